"""Facts about the path and its labels, which the paper reads off Figure 1 or uses without proof."""

from proofcheck.theory import define, lemma, section

section("The path")

lemma(
    "path-length",
    "The path has one edge for each label of L1 and of L3.",
    "k = 2*k1",
    by=["k", "k1"],
    where="Step 2",
    tacit=True,
    algebra=True,
)
lemma(
    "l2-size",
    "L2 has one label for each non-path edge.",
    "k2 - k1 = m - k",
    by=["claim-1", "path-length"],
    where="Step 1",
    tacit=True,
    algebra=True,
)
lemma(
    "cut-points", "L1 and L3 are not empty, and do not overlap.", "1 <= k1 <= k2", by=["size", "k1", "k2"], algebra=True
)
lemma("path-fits", "The path has at least two edges, and at most all.", "2 <= k <= m", by=["size", "k"], algebra=True)

lemma(
    "figure-1-start",
    "The first two path labels.",
    "phi(0) = k1 and phi(1) = m",
    by=["phi", "path-fits"],
    where="Figure 1",
    algebra=True,
)
lemma(
    "figure-1-middle",
    "The next two path labels, if the path is that long.",
    "k >= 4 => phi(2) = k1 - 1 and phi(3) = m - 1",
    by=["phi"],
    where="Figure 1",
    algebra=True,
)
lemma(
    "figure-1-end",
    "The last two path labels.",
    "phi(k - 2) = 1 and phi(k - 1) = k2 + 1",
    by=["phi", "path-fits", "path-length", "claim-1"],
    where="Figure 1",
    algebra=True,
)
lemma(
    "path-labels",
    "Path labels come from L1 and L3 in turn.",
    "i < k => if i % 2 = 0 then 1 <= phi(i) <= k1 else k2 + 1 <= phi(i) <= m",
    by=["phi", "path-length", "claim-1"],
    where="Step 2",
    tacit=True,
)
lemma(
    "path-sums",
    "From u_1 on, path sums fall by one at each vertex.",
    "i >= 1 => s_P(i) = m + k1 + 1 - i",
    by=["s_P", "phi", "path-length"],
)
lemma(
    "inner-path-sums",
    "The same, between the ends, where it is plain algebra.",
    "0 < i < k => phi(i - 1) + phi(i) = m + k1 + 1 - i",
    by=["phi"],
    algebra=True,
)

lemma(
    "path-degree",
    "A path vertex has its path edges and d(i) more.",
    "deg(i) = (if i = 0 or i = k then 1 else 2) + d(i)",
    by=["deg", "on_path", "path-fits"],
)
lemma(
    "light-vertex",
    "What step 3 comes to for a light vertex. In particular u_0 is not light.",
    "light(i) <=> i >= 1 and s_P(i) < m and d(i) = 1",
    by=["light", "on_path", "path-degree", "first-end", "path-fits"],
)
lemma(
    "heavy-vertex",
    "The ends of the path are not heavy when they are leaves, and all else is heavy unless light.",
    "heavy(i) <=> not light(i) and i >= 1 and (i < k or d(i) >= 1)",
    by=["heavy", "on_path", "path-degree", "first-end", "non-path-edges", "path-fits"],
    where="Step 3, note on the ends",
)
lemma(
    "heavy-kinds",
    "A heavy vertex is bare or loaded.",
    "(bare(i) <=> heavy(i) and d(i) = 0) and (loaded(i) <=> heavy(i) and d(i) >= 1)",
    by=["bare", "loaded", "path-fits"],
)
lemma(
    "edge-owner",
    "A non-path edge hangs from a light vertex or from a loaded one, never from one that is both.",
    "(d(i) >= 1 <=> light(i) or loaded(i)) and not (light(i) and loaded(i))",
    by=["light-vertex", "heavy-vertex", "heavy-kinds", "first-end"],
    where="Step 5, first sentence",
)
lemma(
    "path-sum-nonzero",
    "An oriented path sum is never 0, so one of the cases of step 5 always applies.",
    "os_P(i) != 0",
    by=["os_P", "path-labels", "cut-points", "path-fits"],
    where="Step 5",
    tacit=True,
)
lemma(
    "path-vertex-weight",
    "The weight of a path vertex, from its path edges and its other edges.",
    "w(i) = |os_P(i) + signed_sum(i, d(i))|",
    by=["w", "os", "on_path", "path-fits", "non-path-edges"],
)

define(
    "spine_before(n) = if n = 0 then 0 else spine_before(n - 1) + (if leaf(n - 1) then 0 else 1)",
    "How many of the first n path vertices are not leaves.",
    on="0 <= n <= k + 1",
)
lemma(
    "spine-count",
    "After u_0, and before u_k, no path vertex is a leaf.",
    "spine_before(i) = max(0, i - 1)",
    by=["spine_before", "leaf", "path-degree", "first-end", "non-path-edges", "path-fits"],
    induction="i",
)
lemma(
    "longest-path",
    "Of the path vertices, m - r + 1 are not leaves. A path has leaves only at its ends, so the one through all these"
    " and on to a leaf at each end is a longest one; the solvers check the count, not this argument.",
    "spine_before(k + 1) + 1 = m - r + 2",
    by=["spine-count", "spine_before", "leaf", "path-degree", "last-end", "k", "size"],
    where="Proof of Theorem 1, first paragraph",
    tacit=True,
)
