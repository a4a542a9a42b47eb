from proofcheck.theory import change

change("flip-heavy", "Step 5 turns heavy edges the other way.", "inward(i, a) <=> os_P(i) < 0")
