from proofcheck.theory import change

change("heavy-in-path-order", "Step 7 does not sort.", heavy_order="i")
