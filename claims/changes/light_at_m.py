from proofcheck.theory import change

change(
    "light-at-m",
    "Step 3 also calls a vertex light when its path sum equals m.",
    "light(v) <=> on_path(v) and deg(v) >= 2 and s_P(v) <= m and d(v) = 1",
)
