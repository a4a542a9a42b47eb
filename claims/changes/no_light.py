from proofcheck.theory import change

change("no-light", "Step 3 calls no vertex light.", "light(v) <=> false")
