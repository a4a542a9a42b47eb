"""`check` goes red, or undecided, when it should."""

import pytest

from proofcheck import BadInput, check
from proofcheck.commands.audit import audit
from proofcheck.judge.mutants import Fate
from proofcheck.kernel import solvers
from tests.conftest import slow


def claims(ran):
    return {entry["id"]: entry for entry in ran.json["claims"] + ran.json["definitions"]}


@pytest.mark.usefixtures("nearby")
@pytest.mark.parametrize(
    ("file", "old", "new", "refuted", "smallest"),
    [
        ("claims/claim_3.py", '"n_l <= k1 - 1"', '"n_l <= k1 - 2"', "claim-3", [2]),
        ("claims/steps.py", "s_P(v) < m and", "s_P(v) <= m and", "light", [1, 1]),
        ("claims/steps.py", "k1 - i/2", "k1 - i/3", "phi", [1, 0, 1]),
        ("claims/vocabulary.py", '"2 <= r <= m"', '"2 <= r < m"', "size", [2]),
        slow("proofcheck/graphs/steps.py", "run.s_P < run.m", "run.s_P <= run.m", "light", [1, 1]),
        slow("proofcheck/graphs/steps.py", "(run, run.w_partial)", "(run, -run.w_partial)", "heavy-order", [2, 1]),
    ],
)
def test_a_wrong_claim_definition_or_step(edited, file, old, new, refuted, smallest):
    ran = edited(file, old, new, "check", "theorem-1", "--json")
    assert (ran.status, ran.json["ok"]) == (1, False)
    assert claims(ran)[refuted]["verdict"] == "refuted"
    assert claims(ran)[refuted]["counterexample"]["caterpillar"] == smallest
    assert claims(ran)["theorem-1"]["verdict"] != "proved"


def test_a_wrong_step_refutes_its_definition(edited):
    ran = edited("proofcheck/graphs/steps.py", "run.s_P < run.m", "run.s_P <= run.m", "check", "light", "--json")
    assert (ran.status, claims(ran)["light"]["counterexample"]["caterpillar"]) == (1, [1, 1])


@pytest.mark.usefixtures("nearby")
def test_a_failure_shows_the_caterpillar_the_vertex_and_both_sides(edited):
    ran = edited("claims/claim_2.py", "k2 <= w_P(i) <= k2 + 1", "k2 < w_P(i) <= k2 + 1", "check", "claim-2")
    assert "on the caterpillar 1,0,0,0,2 at i = 5: k2 = 4, w_P(i) = 4" in ran.out


def test_an_existence_proof_that_leans_on_its_rules(edited):
    old = '"light-rank": ["rank0-in-range"]'
    edited("claims/existence.py", old, old[:-1] + ', "light-rank"]', "check").refused("circle", "run-exists")


@pytest.mark.usefixtures("nearby")
@pytest.mark.parametrize(
    ("old", "new"), [('as_printed("k1 + 1 <= k2")', 'as_printed("k1 <= k2")'), ("(k1 = k2 <=> k = m)", "k = m")]
)
def test_a_slip_that_is_not_refuted_or_a_repair_that_fails(edited, old, new):
    ran = edited("claims/errata.py", old, new, "check", "empty-interval")
    assert ran.status == 1
    assert "NOT AS RECORDED" in " ".join(ran.out.split())


@pytest.mark.usefixtures("nearby")
@pytest.mark.parametrize(
    ("solver", "answer", "alarming"),
    [("ask_z3", "unknown", False), ("ask_cvc5", "unknown", False), ("ask_cvc5", "sat", True)],
)
def test_one_solver_alone_proves_nothing(monkeypatch, solver, answer, alarming):
    honest = getattr(solvers, solver)
    monkeypatch.setattr(
        solvers, solver, lambda script, seed: answer if "; two-halves" in script.body else honest(script)
    )
    report = check("claim-2")
    assert [report.verdicts[id] for id in ("claim-1-calculation.2", "claim-1", "claim-2")] == ["undecided"] * 3
    assert report.verdicts["path-length"] == "proved"
    assert (report.ok, report.failed) == (False, alarming)
    assert ("DISAGREE" in report.results["claim-1-calculation.2"].problem) == alarming


def test_a_claim_that_no_labeling_meets_fails_as_vacuous(claims_file):
    report = check(
        claims_file('lemma("empty", "", "light(i) and heavy(i) => m = 0")\nlemma("far", "", "m > 500 => m > 9")')
    )
    assert report.failed
    assert "vacuous" in report.results["empty"].problem
    assert report.verdicts["far"] == "proved"


@pytest.mark.usefixtures("nearby")
@pytest.mark.parametrize("how", ["assume", "tested"])
def test_nothing_on_an_unproved_claim_is_proved(claims_file, how):
    source = f'{how}("trust", "", "k1 + k2 = m")\nlemma("above", "", "k1 = m - k2", by=["trust"])'
    report = check(claims_file(source))
    assert report.verdicts == {"trust": "tested" if how == "tested" else "undecided", "above": "undecided"}


@pytest.mark.usefixtures("nearby")
def test_a_second_description_of_the_input_is_an_assumption(claims_file):
    source = 'from proofcheck.theory.paper_declarations import *\ndescribe_input(("small", "", "m < 10^9"), where="")\n'
    assert check(claims_file(source + 'lemma("above", "", "m <= 10^9", by=["small"])')).verdicts["above"] == "undecided"


def test_circular_citations(claims_file):
    with pytest.raises(BadInput, match="stated before"):
        check(claims_file('lemma("a", "", "m = 0", by=["b"])\nlemma("b", "", "m = 0", by=["a"])'))


@pytest.mark.usefixtures("nearby")
def test_the_audit_passes_a_sound_claim_and_finds_a_needless_citation_and_a_survivor(claims_file):
    source = (
        'lemma("padded", "", "k1 = m - k2", by=["claim-1", "size"])\nlemma("far", "", "m != 10^9 or m >= 10^9", by=[])'
    )
    found = audit(check(claims_file(source)))
    assert "padded cites size, but does not need it" in found.problems
    assert {problem.split()[0] for problem in found.problems} == {"padded", "far:"}
    assert all(found.fates[fate] for fate in (Fate.REFUTED, Fate.TRUE, Fate.CROSS_CHECK, Fate.SURVIVED))
