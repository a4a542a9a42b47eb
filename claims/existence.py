"""Steps 6 and 7 can always be carried out. Without this, all that rests on their rules might be about nothing.

The witnesses are one way to choose: the rightmost heavy edge waits, the others take the lowest labels from left to
right, and a tie goes to the left.
"""

from proofcheck.theory import choose, define, lemma, section

section("A run exists", offered=False)

define("last0(i) = d(i) - 1", "The rightmost heavy edge waits.", on="loaded(i)")
define(
    "early_before(n) = if n = 0 then 0 else early_before(n - 1) + (if loaded(n - 1) then d(n - 1) - 1 else 0)",
    "The number of heavy edges that do not wait, at the first n path vertices.",
    on="0 <= n <= k + 1",
)
define("dealt(i, a) = k1 + 1 + early_before(i) + a", "The label of a heavy edge that does not wait.")
define(
    "early_sum0(i, n) = if n = 0 then 0 else early_sum0(i, n - 1)"
    " + (if n - 1 = last0(i) then 0 else if inward(i, n - 1) then dealt(i, n - 1) else -dealt(i, n - 1))",
    "What those labels add to the oriented sum.",
    on="loaded(i) and 0 <= n <= d(i)",
)
define("w0'(i) = |os_P(i) + early_sum0(i, d(i))|", "The partial weight under these choices.", on="loaded(i)")
define(
    "ahead(j, i) <=> light(j) and light(i) and (w_P(j) < w_P(i) or w_P(j) = w_P(i) and j < i)"
    " or loaded(j) and loaded(i) and (w0'(j) < w0'(i) or w0'(j) = w0'(i) and j < i)",
    "u_j comes before u_i in the ordering of step 6 or of step 7.",
)
define(
    "count_ahead(i, n) = if n = 0 then 0 else count_ahead(i, n - 1) + (if ahead(n - 1, i) then 1 else 0)",
    "How many of the first n path vertices come before u_i.",
    on="(light(i) or loaded(i)) and 0 <= n <= k + 1",
)
define("rank0(i) = count_ahead(i, k + 1) + 1", "A vertex is numbered by counting.", on="light(i) or loaded(i)")
define(
    "phi0(i, a) = if light(i) then k2 - rank0(i) + 1"
    " else if a = last0(i) then k1 + early_before(k + 1) + rank0(i) else dealt(i, a)",
    "L2 is used from the bottom by early edges, then by those that waited, and from the top by light edges.",
    on="0 <= a < d(i)",
)

lemma(
    "count-in-class",
    "A vertex counts only others of its own class.",
    "forall n: (light(i) or loaded(i)) and 0 <= n <= k + 1 => 0 <= count_ahead(i, n)"
    " <= (if light(i) then lights_before(n) else loaded_before(n)) - (if i < n then 1 else 0)",
    by=["count_ahead", "ahead", "lights_before", "loaded_before", "edge-owner"],
    induction="n",
)
lemma(
    "count-grows",
    "A later vertex counts all that an earlier one counts, and the earlier one too.",
    "forall n: (light(i) or loaded(i)) and ahead(i, j) and 0 <= n <= k + 1"
    " => count_ahead(i, n) + (if i < n then 1 else 0) <= count_ahead(j, n)",
    by=["count_ahead", "ahead", "edge-owner"],
    induction="n",
)
lemma(
    "rank0-in-range",
    "Counting gives numbers from 1 to the size of the class.",
    "light(i) or loaded(i) => 1 <= rank0(i) <= (if light(i) then n_l else n_h)",
    by=["rank0", "count-in-class", "n_l", "n_h"],
)
lemma(
    "rank0-in-order",
    "Counting respects the order.",
    "ahead(i, j) => rank0(i) < rank0(j)",
    by=["rank0", "count-grows at n = k + 1", "ahead"],
)
lemma(
    "three-kinds-of-edge",
    "A non-path edge is early, or waits, or is light.",
    "forall n: 0 <= n <= k + 1 => edges_before(n) = early_before(n) + loaded_before(n) + lights_before(n)"
    " and early_before(n) >= 0 and loaded_before(n) >= 0",
    by=[
        "edges_before",
        "early_before",
        "loaded_before",
        "lights_before",
        "edge-owner",
        "light-vertex",
        "non-path-edges",
    ],
    induction="n",
)
lemma(
    "l2-is-used-up",
    "The three kinds of edge together need exactly the labels of L2.",
    "k1 + early_before(k + 1) + n_h + n_l = k2",
    by=["three-kinds-of-edge", "all-edges", "n_l", "n_h", "l2-size", "path-fits"],
)
lemma(
    "deals-do-not-overlap",
    "The labels dealt to a vertex come before those dealt further right.",
    "forall n: loaded(i) and i < n <= k + 1 => early_before(i) + d(i) - 1 <= early_before(n)",
    by=["early_before", "edge-owner"],
    induction="n",
)
lemma(
    "phi0-blocks",
    "Early edges, waiting edges and light edges get three separate blocks of L2.",
    "forall a: 0 <= a < d(i) => if light(i) then k2 - n_l < phi0(i, a) <= k2"
    " else if a = last0(i) then k1 + early_before(k + 1) < phi0(i, a) <= k2 - n_l"
    " else k1 < phi0(i, a) <= k1 + early_before(k + 1)",
    by=[
        "phi0",
        "dealt",
        "last0",
        "rank0-in-range",
        "l2-is-used-up",
        "deals-do-not-overlap at n = k + 1",
        "three-kinds-of-edge at n = i",
        "edge-owner",
    ],
)
lemma(
    "rank0-differ",
    "Of two vertices of a class, one comes first.",
    "(light(i) and light(j) or loaded(i) and loaded(j)) and i != j => rank0(i) != rank0(j)",
    by=["rank0-in-order", "ahead"],
)

BLOCKS_IN_ORDER = ["phi0-blocks", "l2-is-used-up", "three-kinds-of-edge at n = k + 1", "n_h"]

choose(
    "run-exists",
    "Steps 6 and 7 can always be carried out. Numbering vertices by counting and dealing labels from left to right"
    " obeys all their rules.",
    witnesses={"rank": "rank0", "last": "last0", "phi/2": "phi0", "early_sum": "early_sum0", "w'": "w0'"},
    by={
        "light-rank": ["rank0-in-range"],
        "light-ranks-differ": ["rank0-differ"],
        "light-order": ["rank0-in-order", "ahead"],
        "light-label": ["phi0", "light-vertex"],
        "last-edge": ["last0", "edge-owner"],
        "heavy-label": [*BLOCKS_IN_ORDER, "light-labels-fit"],
        "heavy-label-unused": [
            *BLOCKS_IN_ORDER,
            "edge-owner",
            "phi0",
            "dealt",
            "last0",
            "rank0-differ",
            "deals-do-not-overlap at i = i, n = j",
            "deals-do-not-overlap at i = j, n = i",
        ],
        "heavy-rank": ["rank0-in-range", "edge-owner"],
        "heavy-ranks-differ": ["rank0-differ"],
        "heavy-order": ["rank0-in-order", "ahead"],
        "last-labels": ["phi0", "last0", "edge-owner"],
        "early_sum": ["early_sum0", "phi0", "edge-owner"],
        "w'": ["w0'", "edge-owner"],
    },
    where="Steps 6 and 7",
)
