"""The introduction: one remark to check, and the results that it only cites."""

from proofcheck.theory import lemma, only_cited, section

section("Introduction", offered=False)

lemma(
    "bipartite-remark",
    "Point all edges of an antimagic bipartite graph the same way. One side's sums are negated, and all stay distinct.",
    "forall a, b: a >= 0 and b >= 0 and a != b => -a != -b and -a != b and a != -b",
    by=[],
    where="Introduction, after Conjecture 1",
)

FIRST, THIRD, LAST = "Introduction, first paragraph", "Introduction, after Conjecture 1", "Introduction, last paragraph"
only_cited("Regular graphs of degree two or more are antimagic.", FIRST)
only_cited("Trees on four or more vertices, at most one of them of degree two, are antimagic.", FIRST)
only_cited("All orientations of dense graphs, and of larger stars, wheels and cliques, are antimagic.", THIRD)
only_cited("Connected regular graphs and biregular bipartite graphs have antimagic orientations.", THIRD)
only_cited("Caterpillars with certain numbers of leaves or certain degrees are antimagic.", LAST)
