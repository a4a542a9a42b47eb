"""Takes obligations through the kernel. Nothing here is trusted: `holds` asks the kernel."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from proofcheck.kernel.kernel import Fact, Unproved, goal
from proofcheck.kernel.terms import Term, applications, conjunction, conjuncts, implication, make, number, split
from proofcheck.prover.aids import Sketch
from proofcheck.prover.arithmetic.linear import is_nonlinear
from proofcheck.prover.arithmetic.polynomials import TooHard, replaced
from proofcheck.prover.arithmetic.sums import Sums
from proofcheck.prover.attempt import Attempt
from proofcheck.prover.deriving import Deriver

EFFORT = 200_000  # for all of a claim
EFFORT_EACH = 15_000
BATCH = 1500  # small linear obligations go to the solvers together, up to this size
MOST_FAILED_BATCHES = 2  # after which each goes alone, within the effort


class Arithmetic:
    """The proofs of one claim and its `so` lines."""

    def __init__(self, name: str) -> None:
        self.name, self.deriver, self.sums, self.effort_left = name, Deriver(), Sums(), EFFORT
        self.cases = self.sums.cases
        self.facts: dict[Term, Fact] = {}  # by obligation, a fact that has it as a conjunct
        self._failed: set[Term] = set()
        self._failed_batches = 0

    def holds(self, obligation: Term) -> bool:
        fact = self.facts.get(obligation)
        return fact is not None and self.deriver.kernel.proved(fact) and obligation in conjuncts(fact.statement)

    def unproved(self, obligations: Iterable[Term]) -> Iterator[Term]:
        """Proves the obligations, the cheap ones first, and gives those that stay open as it meets them."""
        waiting = dict.fromkeys(obligation for obligation in obligations if not self.holds(obligation))
        plain = [o for o in waiting if not applications(o) and not is_nonlinear(o) and o not in self._failed]
        for batch in _batches(plain):
            if self._failed_batches < MOST_FAILED_BATCHES:
                self._derive(conjunction(*batch), Sketch(None, {goal(conjunction(*batch)): []}))
                self._failed_batches += not self.holds(batch[0])
            yield from (obligation for obligation in batch if not self._prove(obligation))
            for obligation in batch:
                del waiting[obligation]
        yield from (obligation for obligation in waiting if not self._prove(obligation))

    def _prove(self, obligation: Term) -> bool:
        if not self.holds(obligation) and obligation not in self._failed:
            with self._effort():
                if sketch := self.sums.proof(obligation):
                    self._derive(obligation, sketch)
            self._failed |= set() if self.holds(obligation) else {obligation}
        return self.holds(obligation)

    @contextlib.contextmanager
    def _effort(self) -> Iterator[None]:
        allowed = self.sums.budget.left = min(EFFORT_EACH, self.effort_left)
        with contextlib.suppress(TooHard):
            yield
        self.effort_left -= allowed - self.sums.budget.left

    def _derive(self, statement: Term, sketch: Sketch) -> None:
        with contextlib.suppress(Unproved):
            fact = self.deriver.derive(self.deriver.numbered(self.name), statement, sketch)
            self.facts |= dict.fromkeys(conjuncts(statement), fact)

    def never(self, condition: Term) -> bool:
        """Whether products rule it out. This makes no fact."""
        with self._effort():
            return self.sums.never(condition)
        return False

    def in_closed_form(self, term: Term, hypotheses: Sequence[Term]) -> Term:
        """With a closed form for each sum that has one."""
        with self._effort():
            return replaced(
                term, {form: found.value for form, found in self.sums.closed_forms(term, hypotheses).items()}
            )
        return term

    def suggestion(self, obligation: Term, parameters: Sequence[Term], at_most: int) -> tuple[int, ...] | None:
        """Parameters with a small sum, at which a solver thinks that an obligation fails."""
        hypotheses, conclusion = split(obligation)
        plain = self.in_closed_form(implication(conjunction(*hypotheses), conclusion), hypotheses)
        if applications(plain):
            return None
        total = number(0)
        for parameter in parameters:
            total = make("+", total, parameter)
        values: dict[Term, Fraction] | None = Attempt(plain, [], context=self.cases.context).guess(
            parameters, total, at_most
        )
        return None if values is None else tuple(int(values[parameter]) for parameter in parameters)


def _batches(obligations: Sequence[Term]) -> Iterator[list[Term]]:
    batch: list[Term] = []
    for obligation in obligations:
        if batch and sum(other.size for other in batch) + obligation.size > BATCH:
            yield batch
            batch = []
        batch.append(obligation)
    if batch:
        yield batch
