"""A counterexample is called smallest only where all that is smaller was tried."""

import numpy as np
import pytest

from proofcheck import ask, find, whatif
from proofcheck.crosscheck import smallest as module
from proofcheck.crosscheck.changed_steps import steps_of
from proofcheck.crosscheck.trials import Plan, Trials, with_seeds
from proofcheck.graphs.choices import every
from proofcheck.graphs.run import Run
from proofcheck.graphs.steps import history
from proofcheck.notation.parser import parse
from proofcheck.theory.loader import paper

FALLING = "phi(1,0) > phi(1,1) > phi(1,2) > phi(1,3)"


def settled(text, theory, plan=Plan(7, 7, larger=())):  # noqa: B008
    """The size and the flag, starting from a witness on the star with 7 edges."""
    term = parse(text, theory.scope)
    start = every(Run.start(np.array([[7]])), steps_of(theory), twins=True)
    witness = Trials.on(theory.bodies, start, steps=steps_of(theory)).run(term).witness
    found = module.smallest(term, witness, theory, plan)
    return found.labeling.caterpillar.m, found.smallest


def test_the_star_is_found_with_its_leaves_in_another_order():
    found = find(f"d(1) >= 7 and {FALLING}")
    assert (str(found.example.labeling.caterpillar), found.smallest) == ("9", True)


@pytest.mark.parametrize(
    "text", ["d(1) >= 3 => falls(1) = 0", "d(1) >= 3 => label_sum(1, 1) < k2", "at(u) = 3 and r = m > 4 => w(u) < k2"]
)
def test_twins_are_told_apart_through_definitions(text, claims_file):
    source = """
change("none", "", "k1 = ceil((m - r + 1)/2)")
define("falls(i) = count(a in [1, d(i) - 1]: phi(i, a - 1) > phi(i, a))")
define("at(n) = n")
"""
    assert settled(text, paper(claims_file(source))) == (5, True)


def test_what_was_left_untried_is_admitted(theory, monkeypatch):
    assert settled("m = 7 => phi(1, 0) = 0", theory) == (7, True)
    assert settled("m = 7 => w(1) = 0", theory, Plan(5, 5)) == (7, False)
    assert settled("forall n: m = 7 or n = 1000 => w(1) = 0", theory) == (7, False)
    with monkeypatch.context() as patch:
        patch.setattr(module, "ROWS_A_SIZE", 5)
        assert settled("d(i) > 0 and m = 7 => phi(i, 0) = 0", theory) == (7, False)
    monkeypatch.setattr(module, "TWINS_UP_TO", 5)
    assert settled("m = 7 => phi(1, 0) = 0", theory) == (7, False)
    assert settled("m = 7 => w(u) = 0", theory) == (7, True)


def test_a_change_may_tell_twins_apart(claims_file, monkeypatch):
    path = claims_file('change("odd", "", "inward(i, a) <=> a % 2 = 0")')
    theory, start = paper(path), Run.start(np.array([[3, 4]]))

    def outcomes(runs):
        done = history(runs, steps_of(theory))[-1]
        return set(map(tuple, np.hstack([done.labels, done.rank, done.last]).tolist()))

    seeded = with_seeds(start.counts, 2000, np.random.default_rng(0))
    assert outcomes(seeded) <= outcomes(every(start, steps_of(theory), twins=True))
    monkeypatch.setattr(module, "TWINS_UP_TO", 5)
    assert settled("m = 7 => w(1) = 99", theory) == (7, False)


def test_ask_and_whatif_say_when_there_may_be_a_smaller_one(run):
    assert ask("m < 5").counterexample.smallest
    assert "There may be a smaller" in run("ask", "forall n: m = 5 or n = 1000 => m < 2").out
    found = whatif("light-reversed", max_edges=13, brief=True)
    assert (found.weights_collide.smallest, found.sums_collide.smallest) == (True, False)


def test_the_witnesses_of_errata_and_bounds_are_smallest(report):
    """The page and `check` call them so. Up to this size the trials leave out only the orders of twin leaves."""
    theory = report.theory
    cases = [(parse(f"not ({bound.condition})", theory.scope), bound.witness) for bound in report.bounds]
    general = [result for slip in report.errata for result in slip.printed if result.claim.role.value == "tested"]
    assert general
    for statement, witness in cases + [(result.claim.statement, result.witness) for result in general]:
        found = module.smallest(statement, witness, theory, report.plan)
        assert found.smallest and found.labeling is witness.labeling
