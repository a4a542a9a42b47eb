"""Exercises for the companion page. The product answers each anew, and the page says so if it disagrees with us."""

from proofcheck.theory import exercise

exercise(
    "Can a vertex end up with weight 0?",
    "ask",
    "w(v) > 0",
    "refuted",
    "Yes. The first light edge takes the label k2, and that can be the whole path weight of its vertex.",
)
exercise(
    "Claim 2 allows two path weights. Which one does a light vertex at an even place have?",
    "ask",
    "light(i) and i % 2 = 0 => w_P(i) = k2 + 1",
    "proved",
    "Always the larger one.",
)
exercise(
    "Can there be a light vertex in the first half of the path?",
    "ask",
    "light(i) => i > k/2",
    "proved",
    "No. Path sums fall by one at each vertex, and drop below m only after the middle.",
)
exercise(
    "Does every caterpillar with at least three leaves have a loaded vertex?",
    "ask",
    "r >= 3 => n_h >= 1",
    "refuted",
    "No. Every edge off the path may be light.",
)
exercise(
    "Suppose that step 6 did not sort. Would the proof survive? Would the theorem?",
    "whatif",
    "light-in-path-order",
    "proved",
    "The proof breaks, as two light weights can tie. The theorem survives, since tied vertices have opposite signs.",
)
