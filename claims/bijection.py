"""The labeling is a bijection from the edges to [1, m]. The paper takes this as evident."""

from proofcheck.theory import lemma, section

section("The labels")

lemma(
    "host-search",
    "The search for a leaf's host ends at the path vertex whose leaves include it.",
    "forall n: not on_path(v) and 0 <= n <= k + 1 and index(v) <= k + edges_before(n) => 0 <= host_among(v, n) < n"
    " and 0 < index(v) - k - edges_before(host_among(v, n)) <= d(host_among(v, n))",
    by=["host_among", "edges_before", "on_path"],
    induction="n",
)
lemma(
    "leaf-address",
    "A vertex off the path is the end of one of the non-path edges.",
    "not on_path(v) => 0 <= host(v) <= k and 0 <= slot(v) < d(host(v))",
    by=["host-search", "host", "slot", "all-edges", "path-fits"],
)
lemma(
    "leaf-addresses-differ",
    "Two vertices off the path end different edges.",
    "not on_path(u) and not on_path(v) and u != v => host(u) != host(v) or slot(u) != slot(v)",
    by=["slot"],
)
lemma(
    "lights-have-edges",
    "Each light vertex has a non-path edge of its own.",
    "forall n: 0 <= n <= k + 1 => 0 <= lights_before(n) <= edges_before(n)",
    by=["lights_before", "edges_before", "light-vertex", "non-path-edges"],
    induction="n",
)
lemma(
    "light-labels-fit",
    "L2 has enough labels for the light edges.",
    "0 <= n_l <= m - k",
    by=["lights-have-edges", "n_l", "all-edges", "path-fits"],
    where="Step 6",
    tacit=True,
)
lemma(
    "non-path-labels",
    "Non-path edges have labels in L2.",
    "forall a: 0 <= a < d(i) => k1 + 1 <= phi(i, a) <= k2",
    by=["edge-owner", "light-vertex", "light-label", "light-rank", "light-labels-fit", "l2-size", "heavy-label"],
    where="Step 1",
    tacit=True,
)
lemma(
    "non-path-labels-differ",
    "No two non-path edges share a label.",
    "forall a, b: 0 <= a < d(i) and 0 <= b < d(j) and (i != j or a != b) => phi(i, a) != phi(j, b)",
    by=["edge-owner", "light-vertex", "light-label", "light-ranks-differ", "heavy-label-unused"],
)
lemma(
    "path-labels-differ",
    "No two path edges share a label.",
    "i < k and j < k and i != j => phi(i) != phi(j)",
    by=["phi", "path-labels", "cut-points"],
)
lemma(
    "labels-bijective",
    "The m edges have m different labels between 1 and m. The path takes L1 and L3, and the other edges take L2.",
    "u != 0 and v != 0 => 1 <= edge_label(u) <= m and (u != v => edge_label(u) != edge_label(v))",
    by=[
        "edge_label",
        "on_path",
        "path-labels",
        "path-labels-differ",
        "leaf-address",
        "leaf-addresses-differ",
        "non-path-labels",
        "non-path-labels-differ",
        "cut-points",
        "claim-1",
    ],
    where="Steps 1 to 7",
    tacit=True,
    main=True,
)
