"""Slips in the text, each twice: what it says or takes for granted, to be refuted, and its repair, to be proved."""

from proofcheck.graphs.orientations import all_failures, cliques, smallest_failure, stars, wheels
from proofcheck.theory import (
    Choices,
    as_printed,
    as_searched,
    computed,
    corrected,
    define,
    erratum,
    lemma,
    section,
    wording,
)

section("Errata", offered=False)
FIGURE_2, ITS_CHOICES = "4,0,0,2,0,1,3", Choices(random_labels=[7, 9, 5, 10])

WHERE = "Introduction, after Conjecture 1"
erratum(
    "every-orientation",
    WHERE,
    "Two tiny orientations of a star and of a clique collide under every labeling.",
    as_searched("every orientation of a star is antimagic", lambda: smallest_failure(stars(9))),
    as_searched("every orientation of a clique is antimagic", lambda: smallest_failure(cliques(6))),
    repair="exclude the directed 2-path and the cyclic triangle",
    repaired=[
        computed(
            "small-orientations",
            "Every orientation of a star with up to 9 leaves, a wheel with up to 7 vertices or a clique with up to 6"
            " is antimagic, unless it is a directed path or cycle on 3 vertices.",
            lambda: [
                graph
                for graph in all_failures([*stars(9), *wheels(7), *cliques(6)])
                if not (len(graph.names) == 3 and len(set(graph.tails)) == len(set(graph.heads)) == len(graph.labels))
            ],
            WHERE,
        )
    ],
)

erratum(
    "empty-interval",
    "Section 2, second paragraph, and step 1",
    "[a, b] is defined only for a <= b, but L2 = [k1 + 1, k2] can be empty.",
    as_printed("k1 + 1 <= k2"),
    repair="allow empty intervals",
    repaired=[
        lemma(
            "l2-may-be-empty",
            "L2 is empty exactly when every edge is on the path, and its ends never cross by more.",
            "k1 <= k2 and (k1 = k2 <=> k = m)",
            by=["l2-size", "path-fits"],
            where="Step 1",
        )
    ],
)

erratum(
    "first-edge",
    "Step 2",
    "The formula is given for 1 <= i < k, which misses the first path edge.",
    as_printed("i < k => 1 <= i < k"),
    repair="give the formula for 0 <= i < k",
    repaired=[
        lemma(
            "formula-from-zero",
            "At i = 0 the formula gives k1, as the text of step 2 asks, so it can cover every path edge.",
            "0 <= i < k => 1 <= phi(i) <= m and (i = 0 => phi(i) = k1)",
            by=["figure-1-start", "path-labels", "cut-points", "claim-1"],
            where="Step 2",
        )
    ],
)

erratum(
    "list-of-sums",
    "Claim 3",
    "The list of path sums below m leaves out that of u_0, which is k1.",
    as_printed("s_P(i) < m => k2 + 1 <= s_P(i) <= m - 1"),
    repair="speak of u_1, ..., u_k",
    repaired=["small-path-sums"],
)

erratum(
    "no-light-vertex",
    "Light vertices",
    "The first and the last light vertex are spoken of when there may be none.",
    as_printed("1 <= n_l"),
    repair="assume n_l >= 1",
    repaired=["first-and-last-light", "first-light-weight", "last-light-weight"],
)

# Nothing of ours uses this, but users' files may.
define(
    "reached(t, n) <=> if n = 0 then false else reached(t, n - 1) or bare(n - 1) and w(n - 1) = t",
    "One of the first n path vertices is bare and has weight t.",
    on="k2 + 2 <= t <= m + k1 and 0 <= n <= k + 1",
)
erratum(
    "bare-extremes",
    "Heavy vertices with no heavy edge",
    "m + k1 and k2 + 2 are called the largest and the smallest weight, but need not occur.",
    as_printed("bare(i) => exists j: bare(j) and w(j) = m + k1"),
    as_printed("bare(i) => exists j: bare(j) and w(j) = k2 + 2"),
    repair="say at most m + k1, at least k2 + 2",
    repaired=["bare-range"],
)

erratum(
    "example-sum",
    "Example",
    "s(u_6) is given as 15, which is its sum within the path.",
    as_printed("s(6) = 15", on=FIGURE_2, choices=ITS_CHOICES),
    repair="write s_P(u_6) = 15",
    repaired=["example-light-sum"],
)

erratum(
    "example-reason",
    "Example",
    "The reason given for u_6 being light is incomplete: the heavy u_7 has a path sum below m too. Step 3 itself"
    " has the full rule.",
    as_printed("deg(i) >= 2 and s_P(i) < m => light(i)", on=FIGURE_2, choices=ITS_CHOICES),
    repair="add that u_6 has one non-path edge",
    repaired=[
        lemma(
            "reason-for-light",
            "A small path sum makes a vertex light if it has just one non-path edge.",
            "deg(i) >= 2 and s_P(i) < m and d(i) = 1 => light(i)",
            by=["light-vertex", "first-end"],
            where="Example",
        )
    ],
)

corrected(
    "small-orientations",
    "l2-may-be-empty",
    "formula-from-zero",
    "small-path-sums",
    "example-light-sum",
    "reason-for-light",
)

wording("The path vertices of degree one are said to have degree one in C; the leaves of C on P are meant.", "Step 3")
wording("The letter s is both the vertex sum and an index.", "Light vertices, and heavy vertices with heavy edges")
wording("j_t stands where u_{j_t} is meant.", "Step 7")
wording("Edges are said to have weights, where their labels are meant.", "Heavy vertices with heavy edges, both cases")
