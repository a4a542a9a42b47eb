"""What the light and the heavy labels add up to: the light edges take the top of L2, and the heavy ones the rest."""

from proofcheck.theory import define, lemma, section

section("Sums of labels", offered=False)

define(
    "light_total(n) = if n = 0 then 0 else light_total(n - 1) + (if light(n - 1) then phi(n - 1, 0) else 0)",
    "The sum of the light labels at the first n path vertices.",
    on="0 <= n <= k + 1",
)
define(
    "heavy_total(n) = if n = 0 then 0 else heavy_total(n - 1)"
    " + (if loaded(n - 1) then label_sum(n - 1, d(n - 1)) else 0)",
    "The sum of the heavy labels at the first n path vertices.",
    on="0 <= n <= k + 1",
)
define(
    "w_total(n) = if n = 0 then 0 else w_total(n - 1) + w(vertex(n - 1))",
    "The sum of the weights of the first n vertices.",
    on="0 <= n <= m + 1",
)
define(
    "ranked_total(t, n) = if n = 0 then 0"
    " else ranked_total(t, n - 1) + (if light(n - 1) and rank(n - 1) <= t then phi(n - 1, 0) else 0)",
    "The sum of the labels of those light edges among them whose rank is at most t.",
    on="0 <= t <= n_l and 0 <= n <= k + 1",
)

lemma(
    "one-more-light-label",
    "Raising t by one adds the label of the t-th light edge, once its vertex is reached.",
    "forall t, n: 1 <= t <= n_l and 0 <= n <= k + 1"
    " => ranked_total(t, n) = ranked_total(t - 1, n) + (if nth_light(t) < n then k2 - t + 1 else 0)",
    by=[
        "ranked_total",
        "every-rank-taken at t = t",
        "light-label at i = n",
        "light-ranks-differ at i = n, j = nth_light(t)",
    ],
    induction="n",
)
lemma(
    "all-light-labels",
    "No rank is 0, and all are n_l or less.",
    "forall n: 0 <= n <= k + 1 and 0 <= n_l => ranked_total(0, n) = 0 and ranked_total(n_l, n) = light_total(n)",
    by=["ranked_total", "light_total", "light-rank at i = n"],
    induction="n",
)
lemma(
    "top-labels-sum",
    "The first t light edges have the t highest labels of L2.",
    "forall t: 0 <= t <= n_l and 0 <= k => 2*ranked_total(t, k + 1) = t*(2*k2 + 1 - t)",
    by=[
        "one-more-light-label at t = t + 1, n = k + 1",
        "every-rank-taken at t = t + 1",
        "all-light-labels at n = k + 1",
    ],
    induction="t",
)
lemma(
    "light-and-heavy-labels",
    "Every non-path label is light or heavy.",
    "forall n: 0 <= n <= k + 1 => legs_total(n) = light_total(n) + heavy_total(n)",
    by=[
        *["legs_total", "light_total", "heavy_total", "label_sum at i = n, n = 0", "label_sum at i = n, n = 1"],
        *["edge-owner at i = n", "light-vertex at i = n", "non-path-edges at i = n"],
    ],
    induction="n",
)
lemma(
    "one-loaded-so-far",
    "Until a second loaded vertex comes, the first has every heavy label.",
    "forall n: 0 <= n <= k + 1 and loaded(i) => loaded_before(n) >= (if i < n then 1 else 0)"
    " and (loaded_before(n) = (if i < n then 1 else 0) => heavy_total(n) = (if i < n then label_sum(i, d(i)) else 0))",
    by=["heavy_total", "loaded_before", "non-path-edges at i = i"],
    induction="n",
)
lemma(
    "weights-so-far",
    "A weight is less than the vertex sum at a light vertex, and equal to it elsewhere.",
    "forall n: 0 <= n <= m + 1 => 0 <= lights_before(min(n, k + 1)) <= s_total(n) - w_total(n)"
    " and (lights_before(min(n, k + 1)) = 0 => w_total(n) = s_total(n))",
    by=[
        *["w_total", "s_total", "lights_before", "vertex", "on_path", "s", "edge_label", "path-fits"],
        *["path-vertex-sum at i = n", "other-leaf-weight at v = n", "light-range at i = n", "light-vertex at i = n"],
        *["small-path-sums at i = n", "labels-at-least-1 at i = n, n = d(n)", "cut-points"],
    ],
    induction="n",
)

section("Sums of labels")

lemma(
    "light-labels-total",
    "The light edges have the n_l highest labels of L2.",
    "2*light_total(k + 1) = n_l*(2*k2 + 1 - n_l)",
    by=["top-labels-sum at t = n_l", "all-light-labels at n = k + 1", "light-labels-fit", "path-fits"],
)
lemma(
    "heavy-labels-total",
    "The heavy edges have the other labels of L2, from k1 + 1 to k2 - n_l.",
    "2*heavy_total(k + 1) = (m - 2*k1)*(m + 1) - 2*light_total(k + 1)"
    " and legs_total(k + 1) = light_total(k + 1) + heavy_total(k + 1)",
    by=[
        *["light-and-heavy-labels at n = k + 1", "all-totals", "labels-total"],
        *["path-labels-total", "path-fits"],
    ],
)
lemma(
    "only-loaded",
    "If one vertex alone is loaded, it has every heavy label.",
    "n_h = 1 and loaded(i) => label_sum(i, d(i)) = heavy_total(k + 1)",
    by=["one-loaded-so-far at n = k + 1", "n_h", "non-path-edges"],
)
lemma(
    "weights-total",
    "The weights add up to less than the vertex sums, unless no vertex is light.",
    "w_total(m + 1) <= s_total(m + 1) - n_l and (n_l = 0 => w_total(m + 1) = s_total(m + 1))",
    by=["weights-so-far at n = m + 1", "n_l", "path-fits"],
)
