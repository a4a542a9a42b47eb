"""Caterpillars on which a changed construction is most likely to go wrong. Every claim is tried on each of them.

Each statement says what makes its case special, and holds under every choice unless one is given.
"""

from proofcheck.theory import Choices, example, section, titles

section("Edge cases")

example("case-smallest-path", "The smallest caterpillar.", "m = 2 and k = m and bare(1)", on="2")
example("case-small-star", "The smallest star with an edge off the path.", "m = r and d(1) = 1 and loaded(1)", on="3")
example("case-star", "One vertex carries every edge.", "deg(1) = m and k1 = 1 and n_h = 1", on="6")
example("case-even", "m - r is even, so P is a whole longest path.", "k = m - r + 2 and leaf(k)", on="2,1,2")
example("case-odd", "m - r is odd, so P is cut and ends in a heavy vertex.", "k = m - r + 1 and heavy(k)", on="2,0,1,2")
example("case-empty-l2", "Every edge is on the path, so L2 is empty.", "k1 = k2 and d(i) = 0", on="1,0,0,0,1")
example("case-light-last", "The last path vertex is light.", "light(k) and w_P(k) = k2 + 1", on="1,0,0,1")
example("case-weight-zero", "A light edge cancels the path weight exactly.", "light(5) and w(5) = 0", on="1,0,0,0,2")
example(
    "case-most-light", "As many light vertices as Claim 3 allows.", "n_l = 3 and n_l = k1 - 1", on="1,0,0,0,0,1,1,1"
)
example(
    "case-light-tie",
    "Two light vertices tie in step 6.",
    "light(6) and light(8) and w_P(6) = w_P(8)",
    on="1,0,0,0,0,1,0,1",
)
example(
    "case-heavy-tie",
    "Two loaded vertices tie in step 7.",
    "loaded(1) and loaded(4) and w'(1) = w'(4)",
    on="2,0,0,2",
    choices=Choices(random_labels=[3]),
)
example(
    "case-tight-claim-2",
    "Both values of Claim 2 occur.",
    "w_P(5) = k2 and w_P(6) = k2 + 1 and n_l = 2",
    on="1,0,0,0,1,1",
)
example("case-tight-light", "A light weight meets its upper bound.", "light(4) and w(4) = k1 - 1", on="1,0,0,1")
example("case-tight-leaves", "Leaves meet both of their bounds.", "w(0) = k1 and leaf(k) and w(k) = k2 + 1", on="1,0,1")
example(
    "case-tight-bare",
    "Bare vertices meet both of their bounds.",
    "bare(1) and w(1) = m + k1 and bare(3) and w(3) = k2 + 2",
    on="1,0,1",
)
example("case-tight-loaded", "A loaded weight meets its bound.", "loaded(2) and w(2) = m + k1 + 1", on="1,1")
example(
    "case-tight-two-edges",
    "A loaded weight meets the bound of the first case.",
    "loaded(4) and w_P(4) < m and w(4) = m + k1 + 4",
    on="1,0,0,2",
)
example(
    "case-figure-2",
    "The paper's example has all four classes.",
    "light(6) and leaf(0) and bare(2) and loaded(1)",
    on="4,0,0,2,0,1,3",
    choices=Choices(random_labels=[7, 9, 5, 10]),
)

titles(
    {
        "case-figure-2": "The paper's example",
        "case-smallest-path": "The smallest caterpillar",
        "case-small-star": "A small star",
        "case-star": "A larger star",
        "case-even": "An even longest path",
        "case-odd": "An odd longest path",
        "case-empty-l2": "No edge off the path",
        "case-light-last": "A light last vertex",
        "case-weight-zero": "A weight of 0",
        "case-most-light": "The most light vertices",
        "case-light-tie": "A tie in step 6",
        "case-heavy-tie": "A tie in step 7",
        "case-tight-claim-2": "Both values of Claim 2",
        "case-tight-light": "The largest light weight",
        "case-tight-leaves": "The extreme leaf weights",
        "case-tight-bare": "The extreme bare weights",
        "case-tight-loaded": "The least loaded weight",
        "case-tight-two-edges": "Two small heavy edges",
    }
)
