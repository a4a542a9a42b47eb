"""Bare vertices: the heavy ones that have no heavy edge."""

from proofcheck.theory import attained, lemma, section

BARE = "Heavy vertices with no heavy edge"
section(BARE)

lemma(
    "heavy-path-weight",
    "The path turns or ends at a heavy vertex, so its labels add up. Step 3 uses the sum, and the proof the weight.",
    "heavy(i) => w_P(i) = s_P(i)",
    by=["w_P", "os_P", "s_P", "forward", "heavy-vertex", "path-labels", "cut-points"],
    where="Heavy vertices with heavy edges, the two cases",
    tacit=True,
)
lemma(
    "bare-turns",
    "A bare vertex has two path edges, and they point in opposite directions.",
    "bare(i) => 0 < i < k and (forward(i - 1) <=> not forward(i))",
    by=["heavy-kinds", "heavy-vertex", "forward"],
    where=f"{BARE}, second sentence",
)
lemma(
    "bare-weight",
    "A bare vertex weighs as much as its two path labels.",
    "bare(i) => w(i) = phi(i - 1) + phi(i)",
    by=["bare-turns", "heavy-kinds", "path-vertex-weight", "signed_sum", "os_P", "path-labels", "cut-points"],
)
lemma(
    "bare-weights-fall",
    "Bare weights fall along the path.",
    "bare(i) and bare(j) and 0 < i < j < k => w(i) > w(j)",
    by=["bare-weight", "inner-path-sums"],
    where=f"{BARE}, third sentence",
)
lemma(
    "bare-ends",
    "The path sums at u_1 and at u_{k-1}, between which all bare weights lie.",
    "phi(0) + phi(1) = m + k1 and phi(k - 2) + phi(k - 1) = k2 + 2",
    by=["figure-1-start", "figure-1-end", "path-fits"],
    where=f"{BARE}, third sentence",
    algebra=True,
)
lemma(
    "bare-range",
    "A bare vertex weighs more than any leaf. The path turns there, so its two labels add up, and such sums fall"
    " from m + k1 at u_1 to k2 + 2 at u_{k-1}.",
    "bare(i) => k2 + 2 <= w(i) <= m + k1",
    by=["bare-weight", "bare-turns", "inner-path-sums", "path-length", "claim-1"],
    where=BARE,
    main=True,
)
lemma(
    "bare-distinct",
    "Bare vertices have different weights. The sum of two neighbouring path labels falls by one at each vertex.",
    "bare(i) and bare(j) and i != j => w(i) != w(j)",
    by=["bare-weights-fall", "bare-turns"],
    where=BARE,
    main=True,
)
attained("bare-range", "bare(i) and w(i) = k2 + 2", "bare(i) and w(i) = m + k1")
