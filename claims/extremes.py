"""Witnesses for questions about the heaviest vertex."""

from proofcheck.theory import define, lemma, notable, section

section("The heaviest vertex", offered=False)

define(
    "heaviest_among(n) = if n = 0 then 0 else if w(n) > w(heaviest_among(n - 1)) then n else heaviest_among(n - 1)",
    "The heaviest of u_0..u_n.",
    on="0 <= n <= k",
)
lemma(
    "heaviest-search",
    "None of them outweighs it.",
    "forall n: 0 <= n <= k => 0 <= heaviest_among(n) <= n and (i <= n => w(i) <= w(heaviest_among(n)))",
    by=["heaviest_among"],
    induction="n",
)

section("The heaviest vertex")

define("heaviest = heaviest_among(k)", "The path vertex of greatest weight.")
lemma(
    "heaviest-vertex",
    "No vertex at all outweighs it, as u_1 outweighs every leaf.",
    "0 <= heaviest <= k and w(v) <= w(heaviest)",
    by=[
        "heaviest",
        "heaviest-search at i = v, n = k",
        "heaviest-search at i = 1, n = k",
        "heavy-weight at i = 1",
        "path-ends",
        "other-leaf-weight",
        "on_path",
        "cut-points",
        "claim-1",
        "path-fits",
    ],
)

lemma(
    "heaviest-kind",
    "It is heavy, and loaded if any vertex is.",
    "heavy(heaviest) and (n_h > 0 => loaded(heaviest))",
    by=[
        "heaviest-vertex at v = 1",
        "heaviest-vertex at v = last_loaded",
        "some-vertex-is-loaded",
        "heavy-weight at i = 1",
        "path-ends",
        "light-range at i = heaviest",
        "leaf-range at v = heaviest",
        "bare-range at i = heaviest",
        "loaded-range at i = last_loaded",
        "heavy-kinds at i = heaviest",
        "heavy-vertex at i = heaviest",
        "path-leaves at i = heaviest",
        "non-path-edges at i = heaviest",
        "cut-points",
        "claim-1",
        "path-fits",
    ],
)

notable("heaviest")
