"""What a referee asks: counts, sums and witnesses, `find`, and help when a proof is stuck."""

import json

import pytest

from proofcheck import BadInput, ask, check, find, verify
from proofcheck.kernel import solvers
from proofcheck.theory.loader import paper
from tests.released.observed import SAVED


@pytest.mark.parametrize(
    "statement",
    [
        "exists u: w(u) = k1",
        "sum(u: os(u)) = 0",
        "count(u: leaf(u)) = r",
        "forall n in [1, m]: exists u: u != 0 and edge_label(u) = n",
        "n_l = 0 and i < k => (forward(i) <=> even(i))",
        "sum(a in [1, m]: a) = m*(m + 1)/2",
        "sum(a in [3, 2]: 1) = 0",
        "w(u) <= max(v: w(v))",
        "light(i) => count(j: light(j) and rank(j) < rank(i)) < n_l",
        "exists u, v: u != v and leaf(u) and leaf(v)",
        "exists i: heavy(i) and (forall v: w(v) <= w(i))",
        "count(j: j < i and light(j)) = lights_before(i)",
        "count(u: odd(deg(u))) % 2 = 0",
        "count(u: deg(u) >= 3) <= r - 2",
        "r = m => 2*w(1) = m*(m + 1)",
    ],
)
def test_proved_without_hints(statement):
    assert ask(statement).verdict == "proved"


def test_false_questions_are_refuted_on_real_caterpillars(shared):
    rows = [line.split("\t") for line in (shared / "questions.tsv").read_text().splitlines()]
    false = [row[0] for row in rows if row[1:2] == ["false"]]
    assert len(false) == 25
    for statement in false[::3]:
        assert verify(ask(statement).counterexample.labeling).antimagic


@pytest.mark.slow
def test_a_count_that_fails_only_on_large_caterpillars():
    labeling = ask("count(i: bare(i)) < 150").counterexample.labeling
    assert list(labeling.classes.values()).count("bare") >= 150


@pytest.mark.parametrize(
    "statement",
    ["sum(i: phi(i)) > 0", "max(a in [1, n_l]: a) >= 1", "exists i in [0, m]: d(i) = 0", "count(i: rank(i) > 0) >= 0"],
)
def test_a_form_without_a_value_is_bad_input(statement):
    with pytest.raises(BadInput, match="has no value"):
        ask(statement)


def test_a_guard_outside_a_form_counts():
    assert ask("light(i) => count(j: light(j) and rank(j) < rank(i)) = 0").verdict == "refuted"


def test_find(run):
    found = run("find", "n_l = 2 and n_h = 1", "--json")
    assert (found.status, found.json["verdict"], found.json["smallest"]) == (0, "found", True)
    assert list(found.json["example"]["classes"].values()).count("light") == 2
    assert run("find", "light(i) and w(i) = k1").status == 1
    run("find", "light(i) and light(i + 1)").refused("<= k and ...")


@pytest.mark.slow
def test_find_far_out(run):
    assert run("find", "m > 10^12").status == 3
    large = find("n_l = 30")
    assert large and not large.smallest
    assert find("n_l = 10 and n_h = 10")


def test_a_recursion_may_stand_inside_another_call(claims_file):
    source = """
define("size_of(x) = |x|")
define("walk(n) = if n = 0 then 0 else size_of(walk(n - 1)) + 1", on="0 <= n")
lemma("counts", "", "forall n: 0 <= n => walk(n) = n", by=["walk", "size_of"], induction="n")
"""
    assert check(claims_file(source)).verdicts["counts"] == "proved"


def test_a_result_is_true_only_if_it_holds(claims_file):
    assert ask("m > 0")
    assert not ask("m < 0")
    assert not ask("m < 10^12")
    report = check(claims_file('lemma("small", "", "m < 4")'))
    assert not report
    assert not report.results["small"]
    assert "refuted" in repr(report) and "m = 4" in repr(report) and "m = 4" in str(report)


@pytest.mark.usefixtures("nearby")
def test_a_stuck_proof_gets_a_citation_that_closes_it(run, claims_file):
    lemma = 'lemma("below", "", "light(i) and leaf(v) => w(i) < w(v)", {})'
    stuck = run("check", claims_file(lemma.format('by=["light-range"]')))
    assert stuck.status == 3
    assert "Open goal" in stuck.out and "no counterexample" in stuck.out
    suggestion = stuck.out.partition("This closes it: ")[2].partition("\n")[0]
    assert "leaf-range" in suggestion
    mended = run("check", claims_file(lemma.format(suggestion)))
    assert mended.status == 0
    assert "leaf-range" not in mended.out and "lemmas of the library" in mended.out


@pytest.mark.usefixtures("nearby")
def test_nothing_is_said_to_close_a_proof_that_only_one_solver_follows(run, claims_file, monkeypatch):
    path = claims_file('lemma("whole", "", "m - k1 = k2", by=[])')
    assert "This closes it: " in run("check", path).out
    honest = solvers.ask_cvc5
    monkeypatch.setattr(solvers, "ask_cvc5", lambda script, seed: "unknown" if "k2" in script.body else honest(script))
    stuck = run("check", path)
    assert stuck.status == 3 and "Open goal" in stuck.out
    assert "This closes it" not in stuck.out


@pytest.mark.usefixtures("nearby")
def test_a_stuck_induction_names_its_case(run, claims_file):
    source = 'lemma("counted", "", "lights_before(i) >= 0", by=["n_l"], induction="i")'
    assert run("check", claims_file(source), "--json").json["claims"][-1]["stuck"]["case"] == "base"


@pytest.mark.usefixtures("nearby")
def test_a_base_that_closes_is_not_blamed(claims_file):
    straight = "0 <= n and i + n + 1 <= k and (forall t in [i, i + n]: forward(t))"
    source = f'lemma("far", "", "forall n: {straight} => n < 10^12", induction="n")'
    assert check(claims_file(source)).results["far"].advice.case == "step"


def test_a_statement_about_numbers_is_refuted_by_numbers(run, claims_file):
    ran = run("check", claims_file('define("f(n) = n*n")\nlemma("grows", "", "forall n: f(n) > n")'))
    assert "at n = 0" in ran.out and "arcs" not in ran.out


@pytest.mark.usefixtures("nearby")
def test_a_users_names_hide_all_that_came_after_the_first_release(claims_file):
    theory = paper()
    assert set(theory.claims) - theory.hideable == set(json.loads((SAVED / "ids.json").read_text())["claims"])
    source = """
define("sum(a, b) = a + b")
define("vertex(n) = 2*n")
lemma("all-totals", "", "forall count: vertex(count) = sum(count, count)")
lemma("ours-still-works", "", "exists u: u != 0 and edge_label(u) = m")
"""
    assert check(claims_file(source))
