from proofcheck.theory import change

change("light-reversed", "Step 6 sorts by falling path weight.", light_order="-w_P(i)")
