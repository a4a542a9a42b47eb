"""Refuses a statement that has no value on a real caterpillar, as an argument is out of range."""

from proofcheck.crosscheck.trials import Witness
from proofcheck.errors import BadInput
from proofcheck.judge.tester import Tester
from proofcheck.kernel.terms import TRUE, Term, conjunction, implication, make, split
from proofcheck.theory.claims import Claim


def in_range(statement: Term) -> Term:
    """Fails only where the statement has no value."""
    hypotheses, conclusion = split(statement)
    return implication(conjunction(*hypotheses), make("or", conclusion, TRUE))


def require_in_range(claim: Claim, tester: Tester, joint: str = "=>") -> None:
    """A statement with no value on a real caterpillar is bad input, even if it is false on a smaller one."""
    if claim.statement is not None:
        refuse_out_of_range(claim, tester.labelings_for(claim).run(in_range(claim.statement)).witness, joint)


def refuse_out_of_range(claim: Claim, witness: Witness | None, joint: str = "=>") -> None:
    if witness and witness.out_of_range:
        raise BadInput(": ".join(filter(None, [claim.place.source, witness.range_problem(joint)])))
