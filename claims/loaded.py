"""Loaded vertices: the heavy ones that have heavy edges. The paper's u_{j_s} and u_{j_t} are our i and j."""

from proofcheck.theory import attained, chain, lemma, link, section

LOADED = "Heavy vertices with heavy edges"
section(LOADED)

lemma(
    "heavy-edges-add",
    "Every heavy edge pushes the oriented sum further from 0.",
    "forall n: loaded(i) and 0 <= n <= d(i) => label_sum(i, n) >= 0"
    " and signed_sum(i, n) = (if os_P(i) > 0 then label_sum(i, n) else -label_sum(i, n))",
    by=["signed_sum", "label_sum", "inward", "edge-owner", "heavy-label", "cut-points"],
    induction="n",
)
lemma(
    "loaded-weight",
    "A loaded vertex weighs its path weight plus all its heavy labels.",
    "loaded(i) => w(i) = w_P(i) + label_sum(i, d(i))",
    by=["heavy-edges-add", "path-vertex-weight", "w_P", "edge-owner"],
    where=f"{LOADED}, first sentence",
)
lemma(
    "early-edges-add",
    "The early edges push the same way, and make up all but the label of the edge that waits.",
    "forall n: loaded(i) and 0 <= n <= d(i) => (if os_P(i) > 0 then early_sum(i, n) >= 0 else early_sum(i, n) <= 0)"
    " and label_sum(i, n) = |early_sum(i, n)| + (if last(i) < n then phi(i, last(i)) else 0)",
    by=["early_sum", "label_sum", "inward", "edge-owner", "last-edge", "heavy-label", "cut-points"],
    induction="n",
)
lemma(
    "last-label-adds",
    "The edge that waits adds its label to the partial weight.",
    "loaded(i) => w(i) = w'(i) + phi(i, last(i))",
    by=["loaded-weight", "early-edges-add", "w'", "w_P", "last-edge"],
    where=f"{LOADED}, calculation",
    tacit=True,
)
chain(
    "loaded-weights-rise",
    "A later loaded vertex has no smaller partial weight and gets a larger last label.",
    "w(i)",
    link("= w'(i) + phi(i, last(i))", "step 5", by=["last-label-adds", "last-edge"]),
    link("< w'(i) + phi(j, last(j))", "step 7 deals the last labels in rising order", by=["last-labels", "last-edge"]),
    link("<= w'(j) + phi(j, last(j))", "the order of step 7", by=["heavy-order", "last-edge"]),
    link("= w(j)", "step 5", by=["last-label-adds", "last-edge"]),
    given="loaded(i) and loaded(j) and rank(i) < rank(j)",
    where=f"{LOADED}, calculation",
)
lemma(
    "loaded-distinct",
    "Loaded vertices have different weights. Step 7 sorts them by partial weight and adds rising labels, so a tie is"
    " broken and no order is overturned.",
    "loaded(i) and loaded(j) and i != j => w(i) != w(j)",
    by=["loaded-weights-rise", "heavy-ranks-differ"],
    where=LOADED,
    main=True,
)

lemma(
    "heavy-labels-sum",
    "One heavy label is at least the smallest of L2, and two are at least the two smallest.",
    "forall n: loaded(i) and 1 <= n <= d(i) => label_sum(i, n) >= (if n = 1 then k1 + 1 else 2*k1 + 3)",
    by=["label_sum", "label_sum at n = 0", "heavy-label", "heavy-label-unused", "cut-points"],
    induction="n",
)
lemma(
    "loaded-cases",
    "A loaded vertex is heavy either for its several edges or for its large path sum.",
    "loaded(i) => w_P(i) < m and d(i) >= 2 or w_P(i) >= m and d(i) >= 1",
    by=["heavy-kinds", "heavy-vertex", "light-vertex", "heavy-path-weight"],
    where=f"{LOADED}, the two cases",
)
lemma(
    "loaded-case-1-parts",
    "In the first case the path gives at least k2 + 1, and the heavy edges at least 2*k1 + 3.",
    "loaded(i) and w_P(i) < m and d(i) >= 2 => w_P(i) >= k2 + 1 and label_sum(i, d(i)) >= 2*k1 + 3",
    by=["heavy-kinds", "heavy-vertex", "heavy-path-weight", "small-path-sums", "heavy-labels-sum"],
    where=f"{LOADED}, case 1",
)
chain(
    "loaded-case-1",
    "Two heavy labels make up for a small path weight.",
    "w(i)",
    link(">= (k2 + k1) + k1 + 4", "add the two bounds", by=["loaded-weight", "loaded-case-1-parts"]),
    link("= m + k1 + 4", "Claim 1", by=["claim-1"], algebra=True),
    given="loaded(i) and w_P(i) < m and d(i) >= 2",
    where=f"{LOADED}, case 1",
)
lemma(
    "loaded-case-2",
    "With a large path weight, one heavy label is enough.",
    "loaded(i) and w_P(i) >= m and d(i) >= 1 => label_sum(i, d(i)) >= k1 + 1 and w(i) >= m + k1 + 1",
    by=["loaded-weight", "heavy-labels-sum", "cut-points"],
    where=f"{LOADED}, case 2",
)
lemma(
    "loaded-range",
    "Loaded vertices have the largest weights. All their labels add up, and step 3 left them either a large path sum"
    " or two heavy edges.",
    "loaded(i) => w(i) >= m + k1 + 1",
    by=["loaded-cases", "loaded-case-1", "loaded-case-2"],
    where=LOADED,
    main=True,
)
attained("loaded-case-1", "loaded(i) and w_P(i) < m and w(i) = m + k1 + 4")
attained("loaded-range", "loaded(i) and w(i) = m + k1 + 1")
