from proofcheck import change

change(
    "late-light",
    "Step 3 asks for a smaller path sum.",
    "light(v) <=> on_path(v) and deg(v) >= 2 and s_P(v) < m - 1 and d(v) = 1",
)
