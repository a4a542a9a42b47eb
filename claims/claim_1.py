"""Claim 1: its four side notes, and its calculation line by line."""

from proofcheck.theory import chain, lemma, link, section

section("Claim 1")

lemma(
    "two-halves",
    "An integer is its half rounded down plus its half rounded up.",
    "forall n: n = floor(n/2) + ceil(n/2)",
    by=[],
    where="Claim 1, note beside line 2",
    algebra=True,
)
lemma(
    "floor-shift",
    "An integer can move inside a floor.",
    "forall n: forall real x: floor(x) + n = floor(x + n)",
    by=[],
    where="Claim 1, note beside line 3",
)
lemma(
    "floor-as-ceiling",
    "A half rounded down is the half before it rounded up.",
    "forall n: floor(n/2) = ceil((n - 1)/2)",
    by=[],
    where="Claim 1, note beside line 4",
    algebra=True,
)
lemma(
    "ceiling-shift",
    "An integer can move inside a ceiling.",
    "forall n: forall real x: ceil(x) + n = ceil(x + n)",
    by=[],
    where="Claim 1, note beside line 5",
)

# With rounding opaque, a link stands or falls with the side note that the paper gives for it.
chain(
    "claim-1-calculation",
    "m is rewritten until the formulas for k1 and k2 appear.",
    "m",
    link("= m + r - r", "add and take away r", by=[], algebra=True),
    link(
        "= floor((m + r)/2) + ceil((m + r)/2) - r",
        "an integer is the sum of its two rounded halves",
        by=["two-halves at n = m + r"],
        algebra=True,
        opaque_rounding=True,
    ),
    link(
        "= floor((m - r)/2) + ceil((m + r)/2)",
        "-r moves inside the floor",
        by=["floor-shift at x = (m + r)/2, n = -r"],
        algebra=True,
        opaque_rounding=True,
    ),
    link(
        "= ceil((m - r - 1)/2) + ceil((m + r)/2)",
        "a half rounded down is the half before it rounded up",
        by=["floor-as-ceiling at n = m - r"],
        algebra=True,
        opaque_rounding=True,
    ),
    link(
        "= ceil((m - r + 1)/2) + ceil((m + r)/2) - 1",
        "1 moves inside the ceiling",
        by=["ceiling-shift at x = (m - r - 1)/2, n = 1"],
        algebra=True,
        opaque_rounding=True,
    ),
    where="Claim 1, calculation",
)

lemma(
    "claim-1",
    "The two cut points of the label set add up to m. So L1 and L3 are equally large, and the path can take its"
    " labels from them in turn.",
    "k1 + k2 = m",
    by=["claim-1-calculation", "k1", "k2"],
    where="Claim 1",
    main=True,
    algebra=True,
    opaque_rounding=True,
)
