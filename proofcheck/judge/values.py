"""Checks that a user's statement or definition has a value: whole where it must be, with each argument in range."""

from __future__ import annotations

from dataclasses import replace

from proofcheck.crosscheck.far_search import hunt
from proofcheck.crosscheck.trials import Witness
from proofcheck.errors import BadInput
from proofcheck.judge.examiner import Examiner, in_range
from proofcheck.prover.mending import Mender
from proofcheck.theory.claims import Claim, Definition, Lemma, Role


def require_value(claim: Claim, examiner: Examiner, mender: Mender | None = None) -> None:
    failure = examiner.prover.stuck.get(claim.id)
    if isinstance(claim, Definition) and failure and "sat" in failure.answers.values():
        problem = f"{claim.function.name} must be a whole number, and its formula may give a fraction."
        raise BadInput(f"{claim.place.source}: {problem} Put floor(...) or ceil(...) round it.")
    require_in_range(claim, examiner)
    if isinstance(claim, Definition) and not _stays_in_range(claim, examiner, mender):
        examiner.prover.kernel.doubt(claim.id, claim.function)


def _stays_in_range(definition: Definition, examiner: Examiner, mender: Mender | None) -> bool:
    """Whether a user's definition is proved to have a value wherever it says it has."""
    # Searched for where the definition stands, so that it cannot lean on later lemmas about itself.
    lemma = Lemma(definition.id, Role.LEMMA, "", statement=in_range(definition.statement), place=definition.place)
    prover = examiner.prover
    sketch = prover.tactics.search(lemma, mender.library()) if mender else prover.search(replace(lemma, by=None))
    if sketch and prover.proves(lemma, sketch):
        return True
    refuse_out_of_range(definition, hunt(lemma.statement, examiner.theory))
    return False


def require_in_range(claim: Claim, examiner: Examiner) -> None:
    """A statement with no value on a real caterpillar is bad input, even if it is false on a smaller one."""
    if claim.statement is not None:
        refuse_out_of_range(claim, examiner.labelings_for(claim).run(in_range(claim.statement)).witness)


def refuse_out_of_range(claim: Claim, witness: Witness | None) -> None:
    if witness and witness.out_of_range:
        source = claim.place.source
        raise BadInput(f"{source}: {witness.range_problem}" if source else witness.range_problem)
