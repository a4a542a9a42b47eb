from proofcheck import define, example, lemma

lemma("leaves", "There are r leaves.", "count(u: leaf(u)) = r")
lemma("balance", "Each arc leaves one vertex and enters another.", "sum(u: os(u)) = 0")
lemma("some-leaf", "", "exists u: leaf(u)")
lemma("no-two-light", "", "count(i: light(i)) < 2")

define("hanging(n) = sum(i in [0, n]: d(i))", on="0 <= n <= k")
example("forms", "", "hanging(k) = 3 and max(u: deg(u)) = 4 and min(i: deg(i)) = 1", on="2,0,3")
example(
    "ranges", "", "sum(a in [1, 0]: a) = 0 and (exists n in [1, m]: n*n = 49) and (forall u: w(u) >= 0)", on="2,0,3"
)
example("spellings", "", r"\#\{u : leaf(u)\} = 5 and \sum_{i=0}^{k} d(i) = 3 and (∃ u: deg(u) = 3)", on="2,0,3")
