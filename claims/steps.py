"""The seven steps. Steps 1 to 5 are definitions. Steps 6 and 7 leave choices, so they are rules."""

from proofcheck.theory import declare, define, rule, section

section("The seven steps")
SUMS = "Section 2, first paragraph"

define("k1 = ceil((m - r + 1)/2)", "L1 = [1, k1] holds the small path labels.", where="Step 1", tex="k_1")
define(
    "k2 = ceil((m + r)/2) - 1",
    "L2 = [k1 + 1, k2] is for non-path edges, and L3 = [k2 + 1, m] holds the large path labels.",
    where="Step 1",
    tex="k_2",
)

define(
    "phi(i) = if i % 2 = 0 then k1 - i/2 else m - (i - 1)/2",
    "The label of the path edge from u_i to the next vertex.",
    on="i < k",
    where="Step 2",
    tex=r"\phi",
)
define(
    "s_P(i) = (if i > 0 then phi(i - 1) else 0) + (if i < k then phi(i) else 0)",
    "The vertex sum within the path.",
    where=SUMS,
    tex="s_P(u_i)",
)

define(
    "light(v) <=> on_path(v) and deg(v) >= 2 and s_P(v) < m and d(v) = 1",
    "A light vertex has a small path sum and exactly one non-path edge.",
    where="Step 3",
)
define(
    "heavy(v) <=> on_path(v) and deg(v) >= 2 and not light(v)",
    "Every other path vertex that is no leaf is heavy.",
    where="Step 3",
)
define("bare(v) <=> heavy(v) and d(v) = 0", "A heavy vertex without a heavy edge.")
define("loaded(v) <=> heavy(v) and d(v) > 0", "A heavy vertex with a heavy edge.")

define(
    "forward(i) <=> if i = 0 then true else if light(i) then forward(i - 1) else not forward(i - 1)",
    "The path edge after u_i points away from u_0. The direction is kept at a light vertex and turns at a heavy one.",
    on="i < k",
    where="Step 4",
)
define(
    "os_P(i) = (if i > 0 then (if forward(i - 1) then phi(i - 1) else -phi(i - 1)) else 0)"
    " + (if i < k then (if forward(i) then -phi(i) else phi(i)) else 0)",
    "The oriented sum within the path: what enters, less what leaves.",
    where=SUMS,
    tex=r"\vec{s}_{\vec{P}}(u_i)",
)
define("w_P(i) = |os_P(i)|", "The weight within the path.", where=SUMS, tex=r"w_{\vec{P}}(u_i)")

define(
    "inward(i, a) <=> if light(i) then os_P(i) < 0 else os_P(i) > 0",
    "A non-path edge points at u_i: against the path sum if u_i is light, and with it if u_i is heavy.",
    on="0 <= a < d(i)",
    where="Step 5",
)

# What steps 6 and 7 choose: each vertex's t in its ordering, the heavy edge left for last, and the labels.
declare("rank(i)", on="light(i) or loaded(i)")
declare("last(i)", on="loaded(i)")
declare("phi(i, a)", on="0 <= a < d(i)", tex=r"\phi")

define(
    "lights_before(n) = if n = 0 then 0 else lights_before(n - 1) + (if light(n - 1) then 1 else 0)",
    "The number of light vertices among the first n path vertices.",
    on="0 <= n <= k + 1",
)
define("n_l = lights_before(k + 1)", "The number of light vertices.", where="Step 6", tex="n_l")
rule("light-rank", "Light vertices are numbered from 1 to n_l.", "light(i) => 1 <= rank(i) <= n_l", "Step 6")
rule(
    "light-ranks-differ",
    "No two light vertices have the same number.",
    "light(i) and light(j) and i != j => rank(i) != rank(j)",
    "Step 6",
)
rule(
    "light-order",
    "Light vertices are numbered by rising path weight.",
    "light(i) and light(j) and rank(i) < rank(j) => w_P(i) <= w_P(j)",
    "Step 6",
)
rule("light-label", "The t-th light edge gets k2 - t + 1.", "light(i) => phi(i, 0) = k2 - rank(i) + 1", "Step 6")

define(
    "loaded_before(n) = if n = 0 then 0 else loaded_before(n - 1) + (if loaded(n - 1) then 1 else 0)",
    "The number of loaded vertices among the first n path vertices.",
    on="0 <= n <= k + 1",
)
define("n_h = loaded_before(k + 1)", "The number of loaded vertices.", where="Step 7", tex="n_h")
rule("last-edge", "One heavy edge of each loaded vertex waits.", "loaded(i) => 0 <= last(i) < d(i)", "Step 7")
rule(
    "heavy-label",
    "Heavy edges take labels from L2.",
    "forall a: loaded(i) and 0 <= a < d(i) => k1 + 1 <= phi(i, a) <= k2",
    "Step 7",
)
rule(
    "heavy-label-unused",
    "A heavy edge takes a label that no other non-path edge has.",
    "forall a, b: loaded(i) and 0 <= a < d(i) and 0 <= b < d(j) and (i != j or a != b) => phi(i, a) != phi(j, b)",
    "Step 7",
)
define(
    "early_sum(i, n) = if n = 0 then 0 else early_sum(i, n - 1)"
    " + (if n - 1 = last(i) then 0 else if inward(i, n - 1) then phi(i, n - 1) else -phi(i, n - 1))",
    "What the first n heavy edges of u_i add to its oriented sum, without the one that waits.",
    on="loaded(i) and 0 <= n <= d(i)",
)
define(
    "w'(i) = |os_P(i) + early_sum(i, d(i))|",
    "The partial weight: the weight while one heavy edge still waits.",
    on="loaded(i)",
    where="Step 7",
    tex="w'(u_i)",
)
rule("heavy-rank", "Loaded vertices are numbered from 1 to n_h.", "loaded(i) => 1 <= rank(i) <= n_h", "Step 7")
rule(
    "heavy-ranks-differ",
    "No two loaded vertices have the same number.",
    "loaded(i) and loaded(j) and i != j => rank(i) != rank(j)",
    "Step 7",
)
rule(
    "heavy-order",
    "Loaded vertices are numbered by rising partial weight.",
    "loaded(i) and loaded(j) and rank(i) < rank(j) => w'(i) <= w'(j)",
    "Step 7",
)
rule(
    "last-labels",
    "The waiting edges take the labels that are left, smallest first.",
    "loaded(i) and loaded(j) and rank(i) < rank(j) => phi(i, last(i)) < phi(j, last(j))",
    "Step 7",
)

define(
    "edge_label(v) = if on_path(v) then phi(index(v) - 1) else phi(host(v), slot(v))",
    "Each of the m vertices other than u_0 names one edge, the one towards u_0. This is its label.",
    on="v != 0",
)
define(
    "label_sum(i, n) = if n = 0 then 0 else label_sum(i, n - 1) + phi(i, n - 1)",
    "The sum of the labels of the first n non-path edges of u_i.",
    on="0 <= n <= d(i)",
)
define(
    "signed_sum(i, n) = if n = 0 then 0"
    " else signed_sum(i, n - 1) + (if inward(i, n - 1) then phi(i, n - 1) else -phi(i, n - 1))",
    "What the first n non-path edges of u_i add to its oriented sum.",
    on="0 <= n <= d(i)",
)
define(
    "s(v) = if on_path(v) then s_P(v) + label_sum(v, d(v)) else phi(host(v), slot(v))",
    "The vertex sum.",
    where=SUMS,
    tex="s",
)
define(
    "os(v) = if on_path(v) then os_P(v) + signed_sum(v, d(v))"
    " else if inward(host(v), slot(v)) then -phi(host(v), slot(v)) else phi(host(v), slot(v))",
    "The oriented vertex sum: what enters, less what leaves.",
    where=SUMS,
    tex=r"\vec{s}",
)
define("w(v) = |os(v)|", "The weight.", where=SUMS, tex="w")
