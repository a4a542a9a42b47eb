"""The hypotheses that the paper gives in prose, for checking its LaTeX source.

Each entry has a place: labels, headings or numbered items, with | before a fallback for a missing label. Its cue is a
few words there, with $ for any formula. It holds from the cue to the end of the paragraph, and for a display that
follows. A cue with an @ holds for that one formula, and an empty cue starts where the place does. `printed` is a
hypothesis that the paper gives as a formula; if that formula is edited, the edit counts.
"""

from proofcheck.theory import anchor

THEOREM = "th:caterpillar|theorem 1"
CLAIM_1, CLAIM_2, CLAIM_3 = "cl:m|claim 1", "cl:constant|claim 2", "cl:light|claim 3"
LIGHT, LEAVES = "light vertices", "vertices of degree one"
BARE, LOADED = "heavy vertices with no incident heavy edge", "heavy vertices with incident heavy edges"
EVEN, ODD = "(m - r) % 2 = 0", "(m - r) % 2 = 1"

anchor([THEOREM], "@ if $m-r$ is even", EVEN)
anchor([THEOREM], "@ if $m-r$ is odd", ODD)
anchor([THEOREM], "$m-r$ is even and @ otherwise", ODD)
anchor([THEOREM], "$m-r$ is odd and @ otherwise", EVEN)
anchor([THEOREM, "item 1"], "where @")
anchor([THEOREM, "item 1"], "the equality")
anchor([THEOREM, "item 2"], "formally", "i < k")

anchor([CLAIM_1], "", integers="n", reals="x")

T = {"i_t": "i", "t": "rank(i)", "i_": "nth_light"}
anchor([CLAIM_2], "", "light(i)", T)
anchor([CLAIM_2], "is an endpoint", "light(i) and i = k", T)
anchor([CLAIM_2], "not an endpoint", "light(i) and 0 < i < k", T)
anchor([CLAIM_2], "$i_t$ is even", "light(i) and 0 < i < k and i % 2 = 0", T)
anchor([CLAIM_2], "$i_t$ is odd", "light(i) and 0 < i < k and i % 2 = 1", T)
anchor([CLAIM_2], "therefore @ for", "light(i)", T)

anchor([CLAIM_3], "")
anchor([CLAIM_3], "any light vertex", "light(i)")
anchor([CLAIM_3], "possible vertex sums")

S_AND_T = {"i_s": "i", "s": "rank(i)", "i_t": "j", "t": "rank(j)", "i_": "nth_light"}
anchor([LIGHT], "of a light vertex $", "light(i)", T)
anchor([LIGHT], "any two light", "light(i) and light(j)", S_AND_T, printed="rank(i) < rank(j)")
anchor([LIGHT], "smallest weight", "light(i) and rank(i) = 1", {"i_1": "i", "i_": "nth_light"})
anchor([LIGHT], "largest weight", "light(i) and rank(i) = n_l", {"i_{n_l}": "i", "i_": "nth_light"})

anchor([LEAVES], "with weight @", means="w(0) = @")
anchor([LEAVES], "$m-r$ is even in which case @", EVEN)
anchor([LEAVES], "belonging to the set @", "not on_path(v)", means="w(v) in @")
anchor([LEAVES], "belong to the set @", "leaf(v)", means="w(v) in @")

anchor([BARE], "are two heavy", "bare(i) and bare(j)", {"j": "i", "j'": "j"}, printed="0 < i < j < k")
for cue in ("belong to @", "lie in @", "the range @", "the interval @"):
    anchor([LIGHT], cue, "light(i)", means="w(i) in @")
    anchor([BARE], cue, "bare(i)", means="w(i) in @")

J, TWO = {"j": "i"}, {"j_s": "i", "j_t": "j", "h_s": "i, last(i)", "h_t": "j, last(j)"}
TWO |= {"s": "rank(i)", "t": "rank(j)"}
anchor([LOADED], "two partial weights", "loaded(i) and loaded(j)", TWO, printed="rank(i) < rank(j)")
anchor([LOADED], "any heavy vertex", "loaded(i)", J)
anchor([LOADED], "in any case", "loaded(i)", J)
for item, printed, edges in (("item 1", "w_P(i) < m", 2), ("item 2", "w_P(i) >= m", 1)):
    case = f"loaded(i) and d(i) >= {edges}"
    anchor([LOADED, item], "", case, J, printed=printed, skip="the hypothesis of this case")
    anchor([LOADED, item], "in this case", case, J, printed=printed)
    anchor([LOADED, item], "at least @", case, printed=printed, means="label_sum(i, d(i)) >= @")

SETS = {"L_1": "[1, k1]", "L_2": "[k1 + 1, k2]", "L_3": "[k2 + 1, m]"}
for cue in ("as an example", "in step 1 we"):
    anchor(["main result"], cue, aliases=SETS, on="case-figure-2")
