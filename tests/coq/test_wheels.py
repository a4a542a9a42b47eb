"""The engine knows no caterpillar: a theory about wheels is proved, refuted and replayed."""

import itertools

import numpy as np
import pytest

from proofcheck.coq.checking import replay_in_coq
from proofcheck.evaluator.rows import Evaluator, Table
from proofcheck.evaluator.search import rows_meeting, search
from proofcheck.kernel.terms import conjunction, implication, make
from proofcheck.prover.prover import Prover
from proofcheck.theory.loader import loaded
from proofcheck.theory.theory import Theory

WHEELS = """
from proofcheck.theory import declare, define, describe_input, lemma, variables

declare("n")
variables("i j", "rim vertex", "1", "n")
declare("spoke(i)")
describe_input(
    ("size", "The rim has n vertices.", "n >= 3"),
    ("spokes", "The spokes have the labels 1..n, in any order.", "1 <= spoke(i) <= n"),
    ("spokes-differ", "No two have the same.", "i != j => spoke(i) != spoke(j)"),
    where="",
)
define("rim(i) = n + i", "The label of the edge from i to the next rim vertex.")
define("weight(i) = spoke(i) + rim(i) + rim(if i = 1 then n else i - 1)")
define("hub(t) = if t = 0 then 0 else hub(t - 1) + spoke(t)", "The first t spokes, added.", on="0 <= t <= n")

lemma("rim-is-heavy", "", "weight(i) >= 2*n + 4", by=["weight", "rim", "spokes", "size"])
lemma("hub-grows", "", "forall t: 0 <= t <= n => hub(t) >= t", by=["hub", "spokes"], induction="t")
lemma("hub-is-positive", "", "hub(n) >= 3", by=["hub-grows", "size"])
lemma("antimagic", "It is not.", "i != j => weight(i) != weight(j)", by=["weight", "rim", "spokes-differ"])
"""
TRUTHS = ["rim-is-heavy", "hub-grows", "hub-is-positive"]


class Wheels:
    """Each wheel with up to 5 spokes, under each order of their labels."""

    def __init__(self):
        self.spokes = [order for n in (3, 4, 5) for order in itertools.permutations(range(1, n + 1))]
        self.sizes = np.array([len(order) for order in self.spokes])
        self._padded = np.array([(0, *order, 0, 0)[:6] for order in self.spokes])

    def table(self, function):
        reads = {"n": lambda runs: self.sizes[runs], "spoke": lambda runs, i: self._padded[runs, np.clip(i, 0, 5)]}
        return Table(reads[function.name], 5) if function.name in reads else None


@pytest.fixture(scope="module")
def prover(tmp_path_factory):
    file = tmp_path_factory.mktemp("wheels") / "wheels.py"
    file.write_text(WHEELS)
    theory = loaded(file, Theory())

    def values_on_wheels(hypotheses, terms):
        statement = implication(conjunction(*hypotheses), conjunction(*(make("=", t, t) for t in terms)))
        found = rows_meeting(statement, Evaluator(Wheels(), theory.bodies), 100_000)
        return np.concatenate([np.column_stack([rows.full(rows.value(t).data) for t in terms]) for rows in found])

    prover = Prover(theory, values_on_wheels)
    for id in [*TRUTHS, "antimagic"]:
        prover.prove(id)
    return prover


def test_what_is_true_is_proved_and_holds_on_real_wheels(prover):
    evaluator = Evaluator(Wheels(), prover.theory.bodies)
    assert all(map(prover.proved, TRUTHS))
    for id in ["size", "spokes", "spokes-differ", *TRUTHS]:
        outcome = search(prover.theory.claims[id].statement, evaluator)
        assert outcome.failure is None and outcome.instances >= 150


def test_what_is_false_is_refuted_by_a_real_wheel(prover):
    wheels = Wheels()
    failure = search(prover.theory.claims["antimagic"].statement, Evaluator(wheels, prover.theory.bodies)).failure
    spokes, (i, j) = wheels.spokes[failure.run], map(int, failure.bindings.values())
    n = len(spokes)
    weights = {v: spokes[v - 1] + (n + v) + (n + (v - 1 or n)) for v in range(1, n + 1)}
    assert n == 3 and i != j and weights[i] == weights[j] and not prover.proved("antimagic")


def test_coq_replays_the_proofs_and_no_more(coq, prover, tmp_path):
    found = replay_in_coq({id: [prover.facts[id]] for id in [*TRUTHS, "antimagic"]}, prover.defines(), tmp_path)
    assert found.ok and found.replayed == TRUTHS and list(found.left_out) == ["antimagic"]
    assert not any("caterpillar" in path.read_text().lower() for path in tmp_path.glob("*.v"))
