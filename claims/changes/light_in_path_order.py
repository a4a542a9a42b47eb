"""Step 6 needs no sort. Two light weights can then tie, but the tied vertices have opposite signs."""

from proofcheck.theory import change, lemma

change("light-in-path-order", "Step 6 does not sort.", light_order="i")

lemma(
    "lower-ranks-lie-left",
    "The light vertices numbered up to rank(i) are those up to u_i.",
    "forall n: light(i) and 0 <= n <= k + 1 => ranks_up_to(rank(i), n) = lights_before(min(n, i + 1))",
    by=["ranks_up_to", "lights_before", "light-rank", "light-order", "light-ranks-differ"],
    induction="n",
)
lemma(
    "rank-is-place",
    "So the t-th light vertex along the path is numbered t.",
    "light(i) => rank(i) = lights_before(i + 1)",
    by=["lower-ranks-lie-left at n = k + 1", "ranks-fill at t = rank(i)", "light-rank"],
)
lemma(
    "light-sum",
    "The t-th light vertex has weight t or t - 1, with the sign of (-1)^t.",
    "light(i) => os(i) = (if even(rank(i)) then rank(i) - i % 2 else i % 2 - rank(i))",
    by=["rank-is-place", "light-rank-weight", "path-sum-sign", "sum-sign"],
)
lemma(
    "light-sums-differ",
    "Only neighbours in that order can tie in weight, and their signs are opposite.",
    "light(i) and light(j) and i != j => os(i) != os(j)",
    by=["light-sum", "light-rank", "light-ranks-differ"],
)
