"""Questions that need products, closed forms, sums of labels or a `forall` in a hypothesis; and help when stuck."""

import json
import shutil
import signal
import subprocess
import sys

import pytest

from proofcheck import ask, check
from tests.conftest import require

QUICK = [
    "even(k1*(k1 + 1))",
    "forall n: (n^3 - n) % 6 = 0",
    "2*sum(t in [k1 + 1, k2]: t) = (k2 - k1)*(m + 1)",
    "sum(i: if even(i) and i < k then phi(i) else 0) = k1*(k1 + 1)/2",
    "sum(i: if light(i) then phi(i, 0) else 0) = sum(t in [k2 - n_l + 1, k2]: t)",
    "(forall u: deg(u) <= 2) => r = 2",
    "i < j and (forall n in [i, j - 1]: forward(n)) => j - i <= n_l + 1",
]
LONGER = [
    "w(v) <= m*max(u: deg(u))",
    "n_h = 1 and loaded(i) => w(i) = s_P(i) + sum(t in [k1 + 1, k2 - n_l]: t)",
    "sum(v: w(v)) = m*(m + 1) <=> n_l = 0",
    "sum(i: sum(a in [0, d(i) - 1]: phi(i, a))) = sum(t in [k1 + 1, k2]: t)",
    "(forall i: d(i) <= 1) => m - k <= k",
]


@pytest.mark.parametrize("statement", [*QUICK, *(pytest.param(each, marks=pytest.mark.slow) for each in LONGER)])
def test_proved_with_no_hints(statement):
    assert ask(statement).verdict == "proved"


@pytest.mark.parametrize(("statement", "edges"), [("count(u: leaf(u)) != 333", 333), ("sum(u: s(u)) != 10100", 100)])
def test_a_total_that_fails_at_one_size(statement, edges):
    assert ask(statement).counterexample.labeling.caterpillar.m == edges


@pytest.mark.slow
def test_a_sum_of_numbers_that_fails_at_one_size():
    assert ask("forall n: sum(t in [1, n]: t) != 2001000").counterexample.bindings == {"n": 2000}


@pytest.mark.slow
def test_the_new_proofs_replay_in_coq(run, claims_file, tmp_path):
    require(shutil.which("coqc"), "Coq is not installed")
    path = claims_file("\n".join(f"lemma('q{n}', '', {text!r})" for n, text in enumerate(QUICK + LONGER)))
    coq = run("check", path, "--coq", tmp_path / "proof", "--json").json["coq"]
    assert coq["ok"]
    assert {f"q{n}" for n in range(len(QUICK + LONGER))} <= set(coq["replayed"])


@pytest.mark.slow
def test_the_open_conjunct_and_direction_are_named(claims_file):
    hard = "a*a = 2*b*b"  # only at 0, as the square root of 2 is irrational
    source = f"lemma('both', '', 'forall a, b: a*a >= 0 and ({hard} <=> a = 0 and b = 0)')"
    advice = check(claims_file(source)).results["both"].advice
    assert advice.goal == f"{hard} => a = 0"
    assert advice.closed[0] == "a*a >= 0"
    assert f"a = 0 and b = 0 => {hard}" in advice.closed


def test_the_open_case_of_an_induction_is_named_without_being_asked_for(claims_file):
    source = """
define("double(n) = if n = 0 then 1 else 2*double(n - 1)", on="0 <= n")
lemma("never-seven", "", "forall n: 0 <= n => double(n) % 7 != 3")
"""
    advice = check(claims_file(source)).results["never-seven"].advice
    assert (advice.case, advice.variable, advice.closed) == ("step", "n", ("the base of the induction",))


def test_an_interrupted_check_prints_the_verdicts_that_it_has(claims_file):
    path = claims_file(
        """
import os, signal
from proofcheck.prover.prover import Prover
Prover.prepare = lambda *_: os.kill(os.getpid(), signal.SIGINT)
lemma("true", "", "k1 + k2 <= m", by=["claim-1"])
lemma("false", "", "k1 = 1", by=[])
lemma("searched", "", "k1 <= m")
"""
    )
    done = subprocess.run([sys.executable, "-m", "proofcheck", "check", path, "--json"], capture_output=True)
    assert done.returncode == 128 + signal.SIGINT
    verdicts = {claim["id"]: claim["verdict"] for claim in json.loads(done.stdout)["claims"]}
    assert verdicts == {"true": "proved", "false": "refuted"}
