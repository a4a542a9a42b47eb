"""Light vertices. The paper's u_{i_s} and u_{i_t} are our i and j, so its s and t are rank(i) and rank(j)."""

from proofcheck.theory import attained, chain, define, lemma, link, section

section("Light vertices", offered=False)

# The paper speaks of the first and the last light vertex. That each number is taken is the pigeonhole principle.
define(
    "ranked_among(t, n) = if n = 0 then 0"
    " else if light(n - 1) and rank(n - 1) = t then n - 1 else ranked_among(t, n - 1)",
    "The light vertex numbered t among the first n path vertices, or 0 if there is none.",
    on="0 <= t <= n_l and 0 <= n <= k + 1",
)
define(
    "ranks_up_to(t, n) = if n = 0 then 0"
    " else ranks_up_to(t, n - 1) + (if light(n - 1) and rank(n - 1) <= t then 1 else 0)",
    "How many light vertices among the first n path vertices are numbered t or less.",
    on="0 <= t <= n_l and 0 <= n <= k + 1",
)
lemma(
    "one-more-rank",
    "Raising t by one counts one more vertex if the search finds one, and none if not.",
    "forall t, n: 1 <= t <= n_l and 0 <= n <= k + 1 => if ranked_among(t, n) = 0"
    " then ranks_up_to(t, n) = ranks_up_to(t - 1, n)"
    " else ranks_up_to(t, n) = ranks_up_to(t - 1, n) + 1"
    " and 0 < ranked_among(t, n) < n and light(ranked_among(t, n)) and rank(ranked_among(t, n)) = t",
    by=["ranked_among", "ranks_up_to", "light-ranks-differ", "light-vertex"],
    induction="n",
)
lemma(
    "all-ranks",
    "No light vertex is numbered 0 or less, and all are numbered n_l or less.",
    "forall n: 0 <= n <= k + 1 => ranks_up_to(0, n) = 0 and ranks_up_to(n_l, n) = lights_before(n)",
    by=["ranks_up_to", "lights_before", "light-rank", "light-labels-fit"],
    induction="n",
)
lemma(
    "few-low-ranks",
    "At most t light vertices are numbered t or less.",
    "forall t: 0 <= t <= n_l => ranks_up_to(t, k + 1) <= t",
    by=["one-more-rank at t = t + 1, n = k + 1", "all-ranks at n = k + 1", "path-fits"],
    induction="t",
)
lemma(
    "few-high-ranks",
    "At most t light vertices have one of the t highest numbers.",
    "forall t: 0 <= t <= n_l => ranks_up_to(n_l - t, k + 1) >= n_l - t",
    by=["one-more-rank at t = n_l - t, n = k + 1", "all-ranks at n = k + 1", "n_l", "path-fits"],
    induction="t",
)

section("Light vertices")

lemma(
    "ranks-fill",
    "So exactly t light vertices are numbered t or less.",
    "forall t: 0 <= t <= n_l => ranks_up_to(t, k + 1) = t",
    by=["few-low-ranks", "few-high-ranks at t = n_l - t", "path-fits"],
)
define("nth_light(t) = ranked_among(t, k + 1)", "The paper's i_t: the t-th light vertex.", on="1 <= t <= n_l")
lemma(
    "every-rank-taken",
    "Each number from 1 to n_l belongs to a light vertex.",
    "forall t: 1 <= t <= n_l => 0 < nth_light(t) <= k and light(nth_light(t)) and rank(nth_light(t)) = t",
    by=["nth_light", "one-more-rank at t = t, n = k + 1", "ranks-fill", "path-fits"],
    where="Step 6",
    tacit=True,
)

lemma(
    "light-weight",
    "The light edge works against the path, so its label is taken off the path weight.",
    "light(i) => w(i) = |w_P(i) - (k2 - rank(i) + 1)|",
    by=["path-vertex-weight", "signed_sum", "signed_sum at n = 0", "inward", "light-label", "light-vertex", "w_P"],
    where="Light vertices, first paragraph",
)
lemma(
    "light-edge-lowers",
    "A light edge leaves its vertex lighter than the path alone would.",
    "light(i) => w(i) < w_P(i)",
    by=["light-weight", "claim-2", "light-rank", "claim-3", "cut-points"],
    where="Step 5, last sentence",
)
chain(
    "light-weights-rise",
    "A later light vertex has no smaller path weight and has less taken off.",
    "w(i)",
    link("= |w_P(i) - (k2 - rank(i) + 1)|", "steps 5 and 6", by=["light-weight"]),
    link("= w_P(i) - (k2 - rank(i) + 1)", "w_P(i) >= k2 by Claim 2", by=["claim-2", "light-rank"]),
    link("<= w_P(j) - (k2 - rank(i) + 1)", "the order of step 6", by=["light-order"]),
    link("= |w_P(j) - (k2 - rank(i) + 1)|", "w_P(j) >= k2 by Claim 2", by=["claim-2", "light-rank"]),
    link("< |w_P(j) - (k2 - rank(j) + 1)|", "s < t, and Claim 2 again", by=["claim-2", "light-rank"]),
    link("= w(j)", "steps 5 and 6", by=["light-weight"]),
    given="light(i) and light(j) and rank(i) < rank(j)",
    where="Light vertices, first calculation",
)
lemma(
    "light-distinct",
    "Light vertices have different weights. Step 6 gives the largest label to the one with the smallest path weight,"
    " so the weights rise strictly in that order.",
    "light(i) and light(j) and i != j => w(i) != w(j)",
    by=["light-weights-rise", "light-ranks-differ"],
    where="Light vertices",
    main=True,
)

lemma(
    "first-light-weight",
    "The first light vertex has weight 0 or 1.",
    "light(i) and rank(i) = 1 => w(i) = |w_P(i) - k2| and (w(i) = 0 or w(i) = 1)",
    by=["light-weight", "claim-2"],
    where="Light vertices, smallest weight",
)
lemma(
    "first-light-smallest",
    "No light vertex weighs less than the first.",
    "light(i) and light(j) and rank(i) = 1 => w(i) <= w(j)",
    by=["light-weights-rise", "light-rank", "light-ranks-differ"],
    where="Light vertices, smallest weight",
)
chain(
    "last-light-weight",
    "Even the last light vertex weighs less than k1.",
    "w(i)",
    link("= |w_P(i) - (k2 - n_l + 1)|", "steps 5 and 6", by=["light-weight"]),
    link("<= |(k2 + 1) - (k2 - n_l + 1)|", "Claim 2", by=["claim-2", "light-rank"]),
    link("<= |(k2 + 1) - (k2 - (k1 - 1) + 1)|", "Claim 3", by=["claim-3", "light-rank"]),
    link("= k1 - 1", "k1 is positive", by=["cut-points"], algebra=True),
    given="light(i) and rank(i) = n_l",
    where="Light vertices, second calculation",
)
lemma(
    "light-range",
    "Light vertices have the smallest weights. The light edge nearly cancels the path weight, and Claim 3 keeps what"
    " is left below k1.",
    "light(i) => 0 <= w(i) <= k1 - 1",
    by=[
        "last-light-weight",
        "light-weights-rise",
        "every-rank-taken at t = n_l",
        "light-rank",
        "path-vertex-weight",
    ],
    where="Light vertices",
    main=True,
)
attained("light-range", "light(i) and w(i) = 0", "light(i) and w(i) = k1 - 1")
