from proofcheck import Choices, assume, chain, define, example, lemma, link, tested

lemma("light-below-leaf", "Light vertices weigh less than leaves.", "light(u) and leaf(v) => w(u) < w(v)")
lemma("cited", "", "k1 = m - k2", by="claim-1", where="mine", tacit=True, main=True, algebra=True)
lemma("at", "", "floor(m/2) + 1 = floor(m/2 + 1)", by=["floor-shift at x = m/2, n = 1"], opaque_rounding=True)
chain(
    "small",
    "A light weight is less than half of m.",
    "w(i)",
    link("< k1", "the light range", by=["light-range"]),
    link("<= m/2", "Claim 1", by=["claim-1", "cut-points"], algebra=True, opaque_rounding=False),
    "< m",
    given="light(i)",
    where="mine",
)

twice = define("twice(n) = if n = 0 then 0 else twice(n - 1) + 2", "Doubling.", on="0 <= n", where="mine", tex="T")
lemma("closed-form", "Adding 2 doubles.", "forall n: 0 <= n => twice(n) = 2*n", by=[twice], induction="n")

# Words that the release left free for users.
define("sum(n) = if n = 0 then 0 else sum(n - 1) + 1", on="0 <= n")
define("count = m + 1")
define("exists(n) <=> n >= 0")
lemma("own-words", "", "forall n: exists(n) => sum(n) = n and count > m", by=["sum", "count", "exists"], induction="n")
lemma("own-variables", "", "forall find, change: find + change = change + find", by=[])

example("star", "The centre of a star takes every label.", "w(1) = 10", on="4")
example("drawn", "", "os(1) = 47", on="4,0,0,2,0,1,3", choices=Choices(random_labels=[7, 9, 5, 10]), where="mine")
tested("tried", "", "w(u) <= s(u)")
assume("trusted", "", "k1 <= m")
lemma("on-trust", "", "k1 < m + 1", by=["trusted"])
lemma("false", "", "m = r")
