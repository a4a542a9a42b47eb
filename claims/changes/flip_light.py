from proofcheck.theory import change

change("flip-light", "Step 5 turns light edges the other way.", "inward(i, a) <=> os_P(i) > 0")
