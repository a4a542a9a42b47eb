from proofcheck.theory import change

change("heavy-reversed", "Step 7 sorts by falling partial weight.", heavy_order="-w'(i)")
