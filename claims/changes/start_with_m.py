from proofcheck.theory import change

change(
    "start-with-m", "Step 2 goes m, k1, m - 1, k1 - 1, ...", "phi(i) = if i % 2 = 0 then m - i/2 else k1 - (i - 1)/2"
)
