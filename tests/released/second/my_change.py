from proofcheck import change, lemma

change(
    "mine",
    "Step 3 asks for a smaller path sum, and step 7 sorts the other way.",
    "light(v) <=> on_path(v) and deg(v) >= 2 and s_P(v) < m - 1 and d(v) = 1",
    light_order="w_P(i)",
    heavy_order="-w'(i)",
)

lemma("still-one-edge", "A light vertex still has one non-path edge.", "light(i) => d(i) = 1", by=["light"])
