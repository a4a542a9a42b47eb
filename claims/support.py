"""Lemmas that the theorem does not need, but that readers' questions often do."""

from proofcheck.theory import lemma, section

section("Further lemmas")

lemma(
    "light-positions",
    "Light vertices are those from u_{k1+2} on that have one non-path edge.",
    "light(i) <=> i >= k1 + 2 and d(i) = 1",
    by=["light-vertex", "path-sums", "cut-points"],
)
lemma(
    "first-and-last-light",
    "If there are light vertices, one is numbered first and one last.",
    "n_l >= 1 => 0 < nth_light(1) <= k and light(nth_light(1)) and rank(nth_light(1)) = 1"
    " and 0 < nth_light(n_l) <= k and light(nth_light(n_l)) and rank(nth_light(n_l)) = n_l",
    by=["every-rank-taken"],
)
lemma(
    "path-ends",
    "Neither u_0 nor u_1 is light, and u_k is light or heavy exactly when the longest path was cut.",
    "leaf(0) and heavy(1) and (light(k) or heavy(k) <=> (m - r) % 2 = 1)",
    by=["path-leaves", "heavy-vertex", "light-positions", "last-end", "non-path-edges", "path-length", "cut-points"],
)
lemma(
    "light-rank-weight",
    "A light weight is the vertex's number, less one at an odd place.",
    "light(i) => w(i) = rank(i) - i % 2",
    by=["light-weight", "light-rank", "claim-2-even", "claim-2-odd", "claim-2-endpoint", "light-vertex", "path-length"],
)
lemma(
    "path-vertex-sum",
    "The vertex sum of a path vertex, and its weight if it is not light.",
    "s(i) = s_P(i) + label_sum(i, d(i)) and (not light(i) => w(i) = s(i))",
    by=[
        "s",
        "on_path",
        "path-fits",
        "non-path-edges",
        "label_sum",
        "signed_sum",
        "path-vertex-weight",
        "loaded-weight",
        "heavy-path-weight",
        "heavy-vertex",
        "heavy-kinds",
        "first-end",
        "w_P",
        "os_P",
        "s_P",
        "path-labels",
        "cut-points",
    ],
)
lemma(
    "heavy-weight",
    "A heavy vertex weighs its path sum, and more if it is loaded.",
    "heavy(i) => if d(i) = 0 then w(i) = m + k1 + 1 - i else w(i) >= m + 2*k1 + 2 - i",
    by=[
        "heavy-kinds",
        "heavy-vertex",
        "bare-weight",
        "inner-path-sums",
        "loaded-weight",
        "heavy-path-weight",
        "path-sums",
        "heavy-labels-sum",
        "non-path-edges",
        "cut-points",
    ],
)
lemma(
    "few-labels-sum",
    "The sum of the non-path labels, for a vertex with one or two of them.",
    "(d(i) = 1 => label_sum(i, d(i)) = phi(i, 0)) and (d(i) = 2 => label_sum(i, d(i)) = phi(i, 0) + phi(i, 1))",
    by=["label_sum at n = 0", "label_sum at n = 1", "label_sum at n = 2"],
)
lemma(
    "few-labels-signed",
    "What a lone non-path edge adds to the oriented sum, and to the partial weight.",
    "(d(i) = 1 => signed_sum(i, d(i)) = (if inward(i, 0) then phi(i, 0) else -phi(i, 0)))"
    " and (loaded(i) and d(i) = 1 => w'(i) = w_P(i))",
    by=["signed_sum", "signed_sum at n = 0", "w'", "w_P", "early_sum", "early_sum at n = 0", "last-edge"],
)
lemma(
    "heavy-below-light",
    "Light edges use up the top of L2, so heavy labels lie below.",
    "forall a: loaded(i) and 0 <= a < d(i) => phi(i, a) <= k2 - n_l",
    by=[
        "heavy-label",
        "every-rank-taken at t = k2 + 1 - phi(i, a)",
        "light-label",
        "edge-owner",
        "heavy-label-unused at i = i, a = a, j = nth_light(k2 + 1 - phi(i, a)), b = 0",
    ],
)


# Counts. What a reader can say of them involves at most two named vertices, so each lemma sets two aside.
section("Further lemmas", offered=False)
lemma(
    "edges-counted",
    "Every light or loaded vertex has a non-path edge, and u_i and u_j may have more.",
    "forall n: 0 <= n <= k + 1 => edges_before(n) >= lights_before(n) + loaded_before(n)"
    " + (if i < n then max(0, d(i) - 1) else 0) + (if j < n and j != i then max(0, d(j) - 1) else 0)",
    by=["edges_before", "lights_before", "loaded_before", "edge-owner", "non-path-edges"],
    induction="n",
)
lemma(
    "vertices-counted",
    "No vertex is both light and loaded, u_0 is neither, and u_i may be neither.",
    "forall n: 0 <= n <= k + 1 => loaded_before(n) >= 0 and lights_before(n) + loaded_before(n)"
    " <= max(0, n - 1) - (if 0 < i < n and d(i) = 0 then 1 else 0)",
    by=["lights_before", "loaded_before", "edge-owner", "first-end"],
    induction="n",
)
lemma(
    "lights-counted",
    "Light vertices lie past the middle, where u_i may not be light.",
    "forall n: 0 <= n <= k + 1"
    " => lights_before(n) <= max(0, n - k1 - 2) - (if k1 + 2 <= i < n and not light(i) then 1 else 0)",
    by=["lights_before", "light-positions"],
    induction="n",
)
lemma(
    "only-lights-counted",
    "Until a loaded vertex comes, every non-path edge is light.",
    "forall n: 0 <= n <= k + 1 and loaded_before(n) = 0 => edges_before(n) = lights_before(n)",
    by=["edges_before", "lights_before", "loaded_before", "edge-owner", "light-vertex", "three-kinds-of-edge"],
    induction="n",
)

section("Further lemmas")
lemma(
    "edge-count",
    "The non-path edges include one for each light or loaded vertex, and the further ones of u_i and u_j.",
    "m - k >= n_l + n_h + max(0, d(i) - 1) + (if j != i then max(0, d(j) - 1) else 0)",
    by=["edges-counted at n = k + 1", "all-edges", "n_l", "n_h"],
)
lemma(
    "vertex-count",
    "Light and loaded vertices are among u_1..u_k, and a vertex without a non-path edge is neither.",
    "0 <= n_h and n_l + n_h <= k - (if 0 < i and d(i) = 0 then 1 else 0)",
    by=["vertices-counted at n = k + 1", "n_l", "n_h"],
)
lemma(
    "light-gap",
    "Claim 3 is tight only if every vertex from u_{k1+2} on is light.",
    "i >= k1 + 2 and not light(i) => n_l <= k1 - 2",
    by=["lights-counted at n = k + 1", "n_l", "path-length"],
)
lemma(
    "only-light-edges",
    "Without a loaded vertex, all non-path edges are light.",
    "n_h = 0 => n_l = m - k",
    by=["only-lights-counted", "all-edges", "n_l", "n_h", "path-fits"],
)
