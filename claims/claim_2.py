"""Claim 2: the path weight of a light vertex. The paper's i_t is our i."""

from proofcheck.theory import attained, chain, lemma, link, section

section("Claim 2")

lemma(
    "claim-2-endpoint",
    "A light last vertex has only the last path edge.",
    "light(i) and i = k => k = m - r + 1 and w_P(i) = k2 + 1",
    by=["light-vertex", "last-end", "k", "w_P", "os_P", "figure-1-end", "cut-points"],
    where="Claim 2, endpoint case",
)
lemma(
    "claim-2-difference",
    "The path runs straight through a light vertex, so its two labels count with opposite signs.",
    "light(i) and 0 < i < k => w_P(i) = |phi(i - 1) - phi(i)|",
    by=["w_P", "os_P", "forward"],
    where="Claim 2, first display",
)
chain(
    "claim-2-even",
    "At an even light vertex the two labels differ by k2 + 1.",
    "w_P(i)",
    link("= |(m - ((i - 1) - 1)/2) - (k1 - i/2)|", "steps 2 and 4", by=["claim-2-difference", "phi"]),
    link("= (m - i/2 + 1) - (k1 - i/2)", "k1 is at most m", by=["k1", "size"], algebra=True),
    link("= m - k1 + 1", "i/2 cancels", by=[], algebra=True),
    link("= k2 + 1", "Claim 1", by=["claim-1"], algebra=True),
    given="light(i) and 0 < i < k and i % 2 = 0",
    where="Claim 2, even case",
)
chain(
    "claim-2-odd",
    "At an odd light vertex the two labels differ by k2.",
    "w_P(i)",
    link("= |(k1 - (i - 1)/2) - (m - (i - 1)/2)|", "steps 2 and 4", by=["claim-2-difference", "phi"]),
    link("= |k1 - m|", "(i - 1)/2 cancels", by=[], algebra=True),
    link("= |-k2|", "Claim 1", by=["claim-1"], algebra=True),
    link("= k2", "k2 is positive", by=["cut-points"], algebra=True),
    given="light(i) and 0 < i < k and i % 2 = 1",
    where="Claim 2, odd case",
)
lemma(
    "claim-2",
    "A light vertex has path weight k2 or k2 + 1. The path runs straight through it, so one label is taken from the"
    " other, and neighbouring labels always differ by one of these two amounts. At u_k, the only label is k2 + 1.",
    "light(i) => k2 <= w_P(i) <= k2 + 1",
    by=["claim-2-endpoint", "claim-2-even", "claim-2-odd", "light-vertex"],
    where="Claim 2",
    main=True,
)
attained("claim-2", "light(i) and w_P(i) = k2", "light(i) and w_P(i) = k2 + 1")
