"""Sums over all vertices. Each splits into the path and the leaves of each path vertex in turn."""

from proofcheck.theory import define, lemma, section

section("Sums over all vertices", offered=False)


def total(name: str, term: str, about: str, last: str = "k + 1") -> None:
    define(f"{name}(n) = if n = 0 then 0 else {name}(n - 1) + {term}", about, on=f"0 <= n <= {last}")


total("s_total", "s(vertex(n - 1))", "The sum of s over the first n vertices.", last="m + 1")
total("os_total", "os(vertex(n - 1))", "The sum of os over the first n vertices.", last="m + 1")
total("s_P_total", "s_P(n - 1)", "The sum of s_P over the first n path vertices.")
total("os_P_total", "os_P(n - 1)", "The sum of os_P over the first n path vertices.")
total("legs_total", "label_sum(n - 1, d(n - 1))", "The sum of the non-path labels at the first n path vertices.")
total("signed_total", "signed_sum(n - 1, d(n - 1))", "What those labels add to the oriented sums there.")
total("deg_total", "deg(vertex(n - 1))", "The sum of the degrees of the first n vertices.", last="m + 1")
total("leaf_total", "(if leaf(vertex(n - 1)) then 1 else 0)", "The number of leaves among them.", last="m + 1")
total("branch_total", "max(0, deg(vertex(n - 1)) - 2)", "By how much their degrees exceed 2.", last="m + 1")

lemma(
    "edges-in-order",
    "The non-path edges of u_i come before those further right.",
    "forall n: 0 <= n <= k + 1 => 0 <= edges_before(n) and (i < n => edges_before(i) + d(i) <= edges_before(n))",
    by=["edges_before", "non-path-edges"],
    induction="n",
)
LEAF = "vertex(k + 1 + edges_before(i) + a)"
lemma(
    "leaf-index",
    "The index of the leaf at the end of a given non-path edge.",
    f"forall a: 0 <= a < d(i) => 0 <= edges_before(i) and k + edges_before(i) + d(i) <= m"
    f" and host({LEAF}) = i and slot({LEAF}) = a",
    by=[
        "vertex",
        "on_path",
        "slot",
        "all-edges",
        f"leaf-address at v = {LEAF}",
        "edges-in-order at n = i",
        "edges-in-order at n = k + 1",
        f"edges-in-order at n = host({LEAF})",
        f"edges-in-order at i = host({LEAF}), n = i",
    ],
)
lemma(
    "leaves-of-one-host",
    "The leaves at u_i have the labels of its edges, with the opposite signs.",
    "forall n: 0 <= n <= d(i)"
    " => label_total(k + edges_before(i) + n) = label_total(k + edges_before(i)) + label_sum(i, n)"
    " and os_total(k + 1 + edges_before(i) + n) = os_total(k + 1 + edges_before(i)) - signed_sum(i, n)",
    by=[
        "label_total",
        "os_total",
        "label_sum",
        "signed_sum",
        "nth_label",
        "edge_label",
        "os",
        "vertex",
        "on_path",
        "leaf-index at a = n",
        "edges-in-order at n = i",
        "edges-in-order at n = k + 1",
        "all-edges",
    ],
    induction="n",
)
lemma(
    "leaves-of-all-hosts",
    "The same, for the leaves at the first n path vertices.",
    "forall n: 0 <= n <= k + 1 => 0 <= edges_before(n) <= m - k"
    " and label_total(k + edges_before(n)) = label_total(k) + legs_total(n)"
    " and os_total(k + 1 + edges_before(n)) = os_total(k + 1) - signed_total(n)",
    by=[
        "legs_total",
        "signed_total",
        "edges_before",
        "non-path-edges at i = n",
        "path-fits",
        "leaf-index at i = n, a = 0",
        "leaves-of-one-host at i = n, n = d(n)",
    ],
    induction="n",
)
lemma(
    "totals-on-the-path",
    "On the path, each sum has its part within the path and its part from the other edges.",
    "forall n: 0 <= n <= k + 1 => s_total(n) = s_P_total(n) + legs_total(n)"
    " and os_total(n) = os_P_total(n) + signed_total(n)",
    by=[
        *["s_total", "os_total", "s_P_total", "os_P_total", "legs_total", "signed_total"],
        *["s", "os", "vertex", "on_path", "path-fits"],
    ],
    induction="n",
)
lemma(
    "path-label",
    "The first k edges are those of the path.",
    "i < k => nth_label(i + 1) = phi(i)",
    by=["nth_label", "edge_label", "vertex", "on_path", "path-fits"],
)
lemma(
    "path-totals",
    "Each path label counts at both its ends: twice in s, and with opposite signs in os.",
    "s_P_total(i + 1) = 2*label_total(i) + (if i < k then phi(i) else 0)"
    " and os_P_total(i + 1) = (if i = k then 0 else if forward(i) then -phi(i) else phi(i))",
    by=["s_P_total", "os_P_total", "label_total", "s_P", "os_P", "path-label", "path-fits"],
    induction="i",
)
lemma(
    "totals-off-the-path",
    "Off the path, a vertex sum is one label.",
    "forall n: 0 <= n <= m - k => s_total(k + 1 + n) - s_total(k + 1) = label_total(k + n) - label_total(k)",
    by=["s_total", "label_total", "nth_label", "edge_label", "s", "vertex", "on_path", "path-fits"],
    induction="n",
)
lemma(
    "pairs-of-path-labels",
    "The path labels, added two at a time.",
    "forall t: 0 <= t <= k1 => label_total(2*t) = t*(k1 + m + 1 - t)",
    by=[
        "label_total",
        "label_total at n = 2*t + 1",
        "path-label at i = 2*t",
        "path-label at i = 2*t + 1",
        "inner-path-sums at i = 2*t + 1",
        "path-length",
        "path-fits",
    ],
    induction="t",
)
lemma(
    "labels-at-least-1",
    "Each of the first n non-path labels at a vertex is at least 1.",
    "forall n: 0 <= n <= d(i) => n <= label_sum(i, n)",
    by=["label_sum", "non-path-labels at a = n", "cut-points"],
    induction="n",
)
# With the product as a total, the solvers need not multiply.
define("m_times(n) = if n = 0 then 0 else m_times(n - 1) + m", "The sum of n labels that are all m.", on="0 <= n")
lemma("multiples-of-m", "That sum is a product.", "forall n: 0 <= n => m_times(n) = n*m", by=["m_times"], induction="n")
lemma(
    "labels-at-most-m",
    "Each of the first n non-path labels at a vertex is at most m.",
    "forall n: 0 <= n <= d(i) => label_sum(i, n) <= m_times(n)",
    by=["label_sum", "m_times", "non-path-labels at a = n", "cut-points", "claim-1"],
    induction="n",
)
lemma(
    "one-host-total",
    "If one vertex has all the non-path edges so far, it has all their labels.",
    "forall n: 0 <= n <= k + 1 and edges_before(n) = (if i < n then d(i) else 0)"
    " => legs_total(n) = (if i < n then label_sum(i, d(i)) else 0)",
    by=[
        "legs_total",
        "edges_before",
        "label_sum",
        "edges-in-order at n = n",
        "edges-in-order at n = i",
        "non-path-edges at i = n",
    ],
    induction="n",
)
lemma(
    "totals-grow",
    "A total of labels is at least each part of it.",
    "forall n: 0 <= n <= k + 1 => 0 <= legs_total(n) and (i < n => label_sum(i, d(i)) <= legs_total(n))"
    " and (if n = 0 then 0 else phi(min(n, k) - 1)) <= label_total(min(n, k))"
    " and (i < n => s_P(i) <= label_total(min(n, k)))",
    by=[
        "legs_total",
        "label_total",
        "label_total at n = n",
        "s_P",
        "path-label at i = n",
        "path-label at i = n - 1",
        "path-labels",
        "cut-points",
        "path-fits",
        "non-path-edges at i = n",
        "labels-at-least-1 at i = n, n = d(n)",
    ],
    induction="n",
)

lemma(
    "degrees-so-far",
    "A path vertex has its path edges and d(i) more, and every later vertex is a leaf.",
    "forall n: 0 <= n <= m + 1 => branch_total(n) = deg_total(n) - 2*n + leaf_total(n)"
    " and deg_total(n) = (if n = 0 then 0 else if n <= k then edges_before(n) + 2*n - 1 else m + n - 1)"
    " and leaf_total(n) = (if n <= k then min(n, 1) else n - k + (if d(k) = 0 then 1 else 0))",
    by=[
        *["deg_total", "leaf_total", "branch_total", "leaf", "deg", "vertex", "on_path", "edges_before"],
        *["non-path-edges at i = n", "first-end", "all-edges", "path-fits"],
    ],
    induction="n",
)

section("Sums over all vertices")

lemma(
    "degree-totals",
    "The degrees count each edge twice, there are r leaves, and each leaf beyond two needs a branch.",
    "deg_total(m + 1) = 2*m and leaf_total(m + 1) = r and branch_total(m + 1) = r - 2"
    " and deg_total(k + 1) = m + k and leaf_total(k + 1) = r - (m - k) and branch_total(k + 1) = r - 2",
    by=["degrees-so-far at n = m + 1", "degrees-so-far at n = k + 1", "last-end", "k", "size"],
)
lemma(
    "shortest-path",
    "If the path has just two edges, all others hang from u_1 and u_2.",
    "k = 2 => d(1) + d(2) = m - 2",
    by=[*(f"edges_before at n = {n}" for n in range(4)), "first-end", "all-edges"],
)
lemma(
    "all-totals",
    "Over all vertices, the oriented sums cancel, and the vertex sums count each label twice.",
    "os_total(m + 1) = 0 and os_P_total(k + 1) = 0 and s_total(m + 1) = 2*label_total(m)"
    " and s_P_total(k + 1) = 2*label_total(k) and label_total(m) = label_total(k) + legs_total(k + 1)",
    by=[
        "leaves-of-all-hosts at n = k + 1",
        "totals-on-the-path at n = k + 1",
        "path-totals at i = k",
        "totals-off-the-path at n = m - k",
        "all-edges",
        "path-fits",
    ],
)
lemma(
    "path-labels-total",
    "The path has k1 pairs of labels, worth m + 1 on average.",
    "label_total(k) = k1*(m + 1) and 2*label_total(k) = k*(m + 1)",
    by=["pairs-of-path-labels at t = k1", "path-length", "path-fits"],
)
lemma(
    "only-host",
    "A vertex that has every non-path edge, as in a star or a broom, has every non-path label.",
    "d(i) = m - k => s(i) = s_P(i) + label_total(m) - label_total(k)",
    by=["one-host-total at n = k + 1", "all-totals", "all-edges", "s", "on_path", "path-fits"],
)
lemma(
    "weight-and-sum",
    "A weight is at most the vertex sum, which has each label at most once.",
    "w(v) <= s(v) <= label_total(m)",
    by=[
        "totals-grow at i = v, n = k + 1",
        "all-totals",
        "path-vertex-sum",
        "light-edge-lowers",
        "claim-2",
        "light-vertex",
        "small-path-sums",
        "labels-at-least-1 at i = v, n = d(v)",
        "on_path",
        "other-leaf-weight",
        "s",
        "edge_label",
        "totals-grow at i = 1, n = k + 1",
        "claim-1",
        "cut-points",
        "path-fits",
    ],
)
lemma(
    "degree-bound",
    "Each label at a vertex is at most m.",
    "s(v) <= deg(v)*m",
    by=[
        "s",
        "deg",
        "on_path",
        "s_P",
        "path-labels",
        "multiples-of-m at n = deg(v)",
        "m_times at n = deg(v)",
        "m_times at n = deg(v) - 1",
        "labels-at-most-m at i = v, n = d(v)",
        "non-path-edges",
        "other-leaf-weight",
        "edge_label",
        "cut-points",
        "claim-1",
        "path-fits",
    ],
)
