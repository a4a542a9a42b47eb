"""Directions and signs along the path. The paper needs only weights, so none of this is in it."""

from proofcheck.theory import define, lemma, notable, section

section("Signs along the path", offered=False)

lemma(
    "lights-grow",
    "The count of light vertices never falls.",
    "forall n: i < n <= k + 1 => lights_before(i + 1) <= lights_before(n)",
    by=["lights_before"],
    induction="n",
)
define(
    "loaded_among(n) = if n = 0 then 0 else if loaded(n - 1) then n - 1 else loaded_among(n - 1)",
    "The last loaded vertex among the first n path vertices, or 0 if there is none.",
    on="0 <= n <= k + 1",
)
define("last_loaded = loaded_among(k + 1)", "The rightmost loaded vertex, or 0 if there is none.")
lemma(
    "loaded-search",
    "If a loaded vertex is counted, the search finds one.",
    "forall n: 0 <= n <= k + 1 and loaded_before(n) > 0 => 0 <= loaded_among(n) < n and loaded(loaded_among(n))",
    by=["loaded_among", "loaded_before"],
    induction="n",
)

section("Signs along the path")

lemma(
    "lights-so-far",
    "The light vertices up to u_i are among all light vertices, and lie past the middle.",
    "0 <= lights_before(i) <= lights_before(i + 1) <= min(n_l, max(0, i - k1 - 1))",
    by=["lights-grow at n = k + 1", "lights-have-edges", "lights_before", "n_l", "lights-counted at n = i + 1"],
)
lemma(
    "path-direction",
    "The path turns at every vertex that is not light.",
    "i < k => (forward(i) <=> even(i - lights_before(i + 1)))",
    by=["forward", "lights_before", "light-vertex"],
    induction="i",
)
lemma(
    "path-sum-sign",
    "The t-th light vertex along the path has a positive path sum just when t is even. Other vertices alternate.",
    "os_P(i) > 0 <=> if light(i) then even(lights_before(i + 1)) else odd(i - lights_before(i + 1))",
    by=["os_P", "path-direction", "lights_before", "path-labels", "cut-points", "light-vertex", "path-length"],
)
lemma(
    "sum-sign",
    "The other edges never turn the sign of a path sum round.",
    "os(i) = (if os_P(i) > 0 then w(i) else -w(i))",
    by=[
        "w",
        "os",
        "on_path",
        "path-fits",
        "non-path-edges",
        "edge-owner",
        "heavy-edges-add",
        "signed_sum",
        "inward",
        "light-vertex",
        "claim-2",
        "w_P",
        "path-sum-nonzero",
        "non-path-labels",
    ],
)
lemma(
    "some-vertex-is-loaded",
    "If n_h is not 0, here is a loaded vertex.",
    "n_h > 0 => 0 <= last_loaded <= k and loaded(last_loaded)",
    by=["last_loaded", "loaded-search", "n_h", "path-fits"],
)

notable("0", "1", "k", "k - 1", "2", "k - 2", "k1 + 1", "k1 + 2", "nth_light(1)", "nth_light(n_l)", "last_loaded")
