"""`find`: a caterpillar that meets a condition, or a proof that there is none."""

from __future__ import annotations

from dataclasses import dataclass

from proofcheck.commands.ask import Answer, answer
from proofcheck.crosscheck.trials import Witness
from proofcheck.display import Shown
from proofcheck.judge.verdicts import Verdict
from proofcheck.kernel.terms import conjunction, conjuncts, implication, make
from proofcheck.notation.parser import parse_condition
from proofcheck.notation.printer import show
from proofcheck.parallel import one_at_a_time
from proofcheck.theory.draft import text
from proofcheck.theory.loader import ChangeName, paper

_VERDICTS = {Verdict.REFUTED: "found", Verdict.PROVED: "impossible"}


@dataclass(frozen=True, repr=False)
class Finding(Shown):
    condition: str  # as it was read
    verdict: str  # found, impossible or undecided
    example: Witness | None
    denial: Answer  # to the statement that nothing meets the condition

    def __bool__(self) -> bool:
        return self.example is not None

    @property
    def smallest(self) -> bool:
        """Whether every smaller caterpillar was tried, with every choice that could matter."""
        return self.example is not None and self.example.smallest


@one_at_a_time
def find(condition: str, *, jobs: int = 1, change: ChangeName | None = None) -> Finding:
    """A caterpillar, with choices and values for the free variables, on which a condition in the notation holds."""
    theory = paper(change)
    term = parse_condition(text(condition, "A condition"), theory.scope)
    *first, last = conjuncts(term) or [term]
    # A guard with => would let any caterpillar meet the condition.
    denial = answer(implication(conjunction(*first), make("not", last)), theory, jobs, joint="and")
    return Finding(show(term), _VERDICTS.get(denial.verdict, "undecided"), denial.counterexample, denial)
