"""A theory stays as it was loaded, whatever is proved in it."""

from collections.abc import Mapping
from dataclasses import FrozenInstanceError

import pytest

from proofcheck.judge.examiner import Examiner
from proofcheck.notation.parser import parse
from proofcheck.theory.loader import loaded


def test_no_field_can_be_written_to(theory):
    for name, value in vars(theory).items():
        with pytest.raises(FrozenInstanceError):
            setattr(theory, name, value)
        if isinstance(value, Mapping):
            with pytest.raises(TypeError):
                value["new"] = None
        elif name not in ("scope", "change"):
            assert isinstance(value, tuple | frozenset)


def test_what_is_found_goes_to_the_prover(theory, claims_file):
    scope = theory.scope.copy()
    mine = loaded(claims_file('define("twice(n) = 2*n")\nlemma("searched", "", "twice(k1) = k")'), theory)
    assert theory.scope == scope and "searched" not in theory.claims
    scope, examiner = mine.scope.copy(), Examiner(mine, questions_only=True)
    question = examiner.question(parse("forall n: twice(n) != 1", mine.scope))
    assert all(examiner.settle([mine.claims["searched"], question]))
    assert examiner.library.claims["searched"].by and mine.claims["searched"].by is None
    assert mine.scope == scope and question.id not in mine.claims


@pytest.mark.usefixtures("nearby")
def test_an_examiner_vets_definitions_unasked(theory, claims_file):
    path = claims_file('define("g = if m > 10^9 then phi(k) else 0")\nlemma("z", "", "g - g = 0", by=[])')
    result = Examiner(loaded(path, theory), questions_only=True).examine(["z"])[-1]
    assert (result.verdict, result.blocked_by) == ("undecided", ("g",))
