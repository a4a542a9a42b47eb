"""The paper's source, passage by passage, for `check FILE.tex`.

We read formulas, not prose. So this table says what the published prose means: which names each passage defines, and
under which hypothesis each of its formulas is stated. It is used only while a passage is as published, which the
digests in published.txt tell. Formulas are numbered from 1 within their passage, and those not listed here are part of
its digest. `python docs/digests.py --show lozano.tex` prints the numbers. A heading counts as a sentence, and so does
each end of a theorem, a proof or the like.
"""

from pathlib import Path

from proofcheck.theory import Reading, passage, published

published(Path(__file__).with_name("published.txt"))

ALWAYS = Reading()
EVEN, ODD = "(m - r) % 2 = 0", "(m - r) % 2 = 1"

passage("the preamble", 1, free=True)
passage("the title", 1, free=True)
passage("the front matter", 11, free=True)
passage("the definition of a labeling", 3)
passage("the introduction", 5, free=True)
passage("the definition of an antimagic orientation", 3)
passage("the middle of the introduction", 10, free=True)
passage("the definition of a caterpillar", 3, defines=("m", "r"))
passage("the end of the introduction", 3, free=True)
passage("the notation for sums and weights", 11, defines=("s", "os", "w", "s_P", "os_P", "w_P"))
passage("the notation for intervals", 1, defines=("[a, b]",), construction=True)
passage("the statement of Theorem 1", 3)

passage(
    "the opening of the proof",
    5,
    {7: Reading(EVEN, defines="k"), 9: Reading(ODD, defines="k")},
    defines=("m", "r", "k"),
    construction=True,
)
passage("the sentence before the steps", 1, construction=True)
passage("step 1", 4, {5: Reading(defines="k1 k2"), 9: ALWAYS}, defines=("k1", "k2"), construction=True)
passage(
    "step 2",
    5,
    {11: Reading("i < k", defines="phi")},
    defines=("phi/1",),
    repaired={10: r"0 \le i < k"},
    figures=(0, 1),
    construction=True,
)
passage("step 3", 5, defines=("light", "heavy"), construction=True)
passage("step 4", 6, defines=("forward",), construction=True)
passage("step 5", 6, defines=("inward",), construction=True)
# A change's sort key speaks only for the sentence that orders the vertices, so that is a passage of its own.
passage("step 6", 2, defines=("light_order", "rank", "n_l", "phi/2"), construction=True)
passage("step 6", 1, defines=("phi/2",), construction=True)
passage("step 7", 3, defines=("phi/2", "last"), construction=True)
passage("step 7", 1, defines=("heavy_order", "n_h", "w'", "phi/2"), construction=True)
passage("step 7", 1, defines=("phi/2", "last"), construction=True)
passage("the paragraph after the steps", 1, defines=("forward", "inward"), construction=True)
passage("the paragraph after the steps", 1, construction=True)

passage("Claim 1", 3, {1: ALWAYS})
passage("the proof of Claim 1", 3, {3: Reading(integers="n", reals="x")})

# The paper's u_{i_t} is our u_i, so its t is rank(i).
T = {"i_t": "i", "t": "rank(i)", "i_": "nth_light"}
LIGHT = Reading("light(i)", T)
INNER = "light(i) and 0 < i < k"
passage("Claim 2", 3, {3: LIGHT}, under=("n_l",))
passage(
    "the proof of Claim 2",
    9,
    {
        5: Reading("light(i) and i = k", T),
        11: Reading(INNER, T),
        13: Reading(f"{INNER} and i % 2 = 0", T),
        15: Reading(f"{INNER} and i % 2 = 1", T),
        16: LIGHT,
    },
    under=("n_l",),
)

passage("Claim 3", 3, {1: ALWAYS})
passage("the proof of Claim 3", 4, {2: Reading("light(i)"), 4: ALWAYS})
passage("the plan of the proof", 4)

S_AND_T = {"i_s": "i", "s": "rank(i)", "i_t": "j", "t": "rank(j)", "i_": "nth_light"}
passage("the heading on light vertices", 1)
passage("the first paragraph on light vertices", 1, {3: LIGHT})
passage(
    "the second paragraph on light vertices",
    5,
    {
        4: Reading("light(i) and light(j) and rank(i) < rank(j)", S_AND_T),
        7: Reading("light(i) and rank(i) = 1", {"i_1": "i", "i_": "nth_light"}),
        8: Reading("light(i) and rank(i) = n_l", {"i_{n_l}": "i", "i_": "nth_light"}),
        9: Reading("light(i)", means="w(i) in @"),
    },
)

passage("the heading on vertices of degree one", 1)
passage(
    "the paragraph on vertices of degree one",
    3,
    {
        2: Reading(means="w(0) = @"),
        5: Reading(EVEN),
        7: Reading("not on_path(v)", means="w(v) in @"),
        8: Reading("leaf(v)", means="w(v) in @"),
    },
)

passage("the heading on heavy vertices without heavy edges", 1)
passage(
    "the paragraph on heavy vertices without heavy edges",
    4,
    {
        12: Reading("bare(i) and bare(j) and 0 < i < j < k", {"j": "i", "j'": "j"}),
        15: Reading("bare(i)", means="w(i) in @"),
    },
)

J = {"j": "i"}
TWO = {"j_s": "i", "j_t": "j", "h_s": "i, last(i)", "h_t": "j, last(j)", "s": "rank(i)", "t": "rank(j)"}
FIRST_CASE, SECOND_CASE = "loaded(i) and d(i) >= 2 and w_P(i) < m", "loaded(i) and d(i) >= 1 and w_P(i) >= m"
AT_LEAST = "label_sum(i, d(i)) >= @"
BOUND = "the lower bound for heavy vertices with heavy edges"
passage("the heading on heavy vertices with heavy edges", 1)
passage(
    "the first paragraph on heavy vertices with heavy edges",
    3,
    {9: Reading("loaded(i) and loaded(j) and rank(i) < rank(j)", TWO)},
)
passage(BOUND, 2, {2: Reading("loaded(i)", J)})
passage(
    "the first case of that bound",
    3,
    {3: Reading(FIRST_CASE, J), 4: Reading(FIRST_CASE, means=AT_LEAST), 6: Reading(FIRST_CASE, J)},
    under=(BOUND,),
)
passage(
    "the second case of that bound",
    3,
    {3: Reading(SECOND_CASE, means=AT_LEAST), 5: Reading(SECOND_CASE, J)},
    under=(BOUND,),
)
passage("the last paragraph of the proof", 2, {1: Reading("loaded(i)", J)}, under=(BOUND,))

FIGURE_2 = Reading(names={"L_1": "[1, k1]", "L_2": "[k1 + 1, k2]", "L_3": "[k2 + 1, m]"}, on="case-figure-2")
passage("the example", 13, dict.fromkeys([1, 2, 5, 6, 8, 9, 10, 15, 28, 29, 30], FIGURE_2), figures=(2,), free=True)
