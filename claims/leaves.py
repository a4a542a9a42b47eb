"""Vertices of degree one."""

from proofcheck.theory import attained, lemma, section

section("Vertices of degree one")

lemma(
    "path-leaves",
    "The leaves on the path are u_0 and, if the longest path was not cut, u_k.",
    "leaf(i) <=> i = 0 or i = k and (m - r) % 2 = 0",
    by=["leaf", "path-degree", "first-end", "last-end", "non-path-edges", "path-fits"],
    where="Vertices of degree one, first sentence",
)
lemma(
    "first-leaf-weight",
    "u_0 has only the first path edge.",
    "w(0) = k1",
    by=["path-vertex-weight", "signed_sum", "os_P", "first-end", "figure-1-start", "cut-points", "path-length"],
    where="Vertices of degree one, first sentence",
)
lemma(
    "last-leaf-weight",
    "If u_k is a leaf, it has only the last path edge.",
    "(m - r) % 2 = 0 => w(k) = k2 + 1",
    by=["path-vertex-weight", "signed_sum", "os_P", "last-end", "figure-1-end", "cut-points", "path-length"],
    where="Vertices of degree one, first sentence",
)
lemma(
    "other-leaf-weight",
    "A leaf off the path weighs as much as the label of its edge, which is in L2.",
    "not on_path(v) => w(v) = edge_label(v) and k1 + 1 <= w(v) <= k2",
    by=["w", "os", "edge_label", "on_path", "leaf-address", "non-path-labels", "path-length"],
    where="Vertices of degree one, second sentence",
)
lemma(
    "leaf-range",
    "A leaf weighs as much as its one label. That is k1 or k2 + 1 at an end of the path, and a label of L2 elsewhere.",
    "leaf(v) => k1 <= w(v) <= k2 + 1",
    by=["path-leaves", "first-leaf-weight", "last-leaf-weight", "other-leaf-weight", "on_path", "cut-points"],
    where="Vertices of degree one",
    main=True,
)
lemma(
    "leaf-distinct",
    "Leaves have different weights. Each weighs as much as the label of its own edge, and no label is used twice.",
    "leaf(u) and leaf(v) and u != v => w(u) != w(v)",
    by=[
        "path-leaves",
        "first-leaf-weight",
        "last-leaf-weight",
        "other-leaf-weight",
        "labels-bijective",
        "on_path",
        "cut-points",
    ],
    where="Vertices of degree one",
    main=True,
)
attained("leaf-range", "leaf(v) and w(v) = k1", "leaf(v) and w(v) = k2 + 1")
