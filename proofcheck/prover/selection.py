"""Finds, among many facts, a few instances that imply a goal. Nothing here is trusted: the kernel checks the result."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterable, Iterator, Sequence

from proofcheck.kernel.kernel import Instance, premise
from proofcheck.kernel.terms import Function, Sort, Term, applications, make, number
from proofcheck.prover.arithmetic.linear import has_reals, is_nonlinear, with_linear_lemma
from proofcheck.prover.arithmetic.polynomials import TooHard
from proofcheck.prover.arithmetic.products import multiplied
from proofcheck.prover.attempt import FEW_INSTANCES, Attempt, Budget, claims_among
from proofcheck.prover.expansion import spoken_of
from proofcheck.prover.instances import Source, index_terms, pick

MOST_INDICES = 7
MOST_INSTANCES = 2000
FEW_FACTS = 3
MULTIPLYING = 800  # the budget for products, with each selection
GLANCE = 400  # instances; so many are tried with an expansion before the next is made


def _symbols(term: Term) -> set[Function]:
    return {application.function for application in applications(term)}


def _indices(goal: Term, sources: Sequence[Source]) -> list[list[Term]]:
    """Ever more places to try lemmas at: the goal's own, those its definitions bring in, notable ones, neighbours."""
    own = [*(variable for variable in goal.variables if variable.ranged), *index_terms(goal)]
    own = list(dict.fromkeys(own))
    unfolded = index_terms(*(premise(*i) for i in pick(goal, [source for source in sources if source.defines])))
    # Lemmas without variables speak of notable places, such as the two ends of the path.
    notable = index_terms(*(source.fact.statement for source in sources if not source.fact.statement.variables))
    neighbours = [make(op, index, number(1)) for index in own if index.sort is Sort.INT for op in "+-"]
    wider: list[list[Term]] = [[], unfolded, notable, neighbours]
    found = (tuple(dict.fromkeys([*own, *more]))[: max(MOST_INDICES, len(own))] for more in wider)
    return list(map(list, dict.fromkeys(found)))


def richest(goal: Term, sources: Sequence[Source]) -> Attempt:
    """All that is known about the goal's own places or, if it has none, about the first."""
    places = _indices(goal, sources)[0] or [number(0)]
    return Attempt(goal, pick(goal, sources, indices=places, lean=True)[:MOST_INSTANCES], linear=True)


def _selections(goal: Term, sources: Sequence[Source]) -> Iterator[list[Instance]]:
    """Facts that keep to the goal's own words come first, as they make the proof that a reader expects."""
    own = _symbols(goal)

    def foreign(source: Source) -> int:
        if source.defines:
            return 0 if source.defines in own else 3
        symbols = _symbols(source.fact.statement)
        count = sum(2 if function.params else 1 for function in symbols - own)
        # A lemma without variables costs just one instance.
        is_cheap = not source.fact.statement.variables and any(function.params for function in symbols & own)
        return min(count, 2) if is_cheap else count

    ranked = sorted(sources, key=lambda source: (-foreign(source), -source.fact.statement.size))
    places, everything = _indices(goal, sources), ranked
    if not is_nonlinear(goal):  # a needless product makes a proof that the kernel's solvers may not follow
        ranked = [source for source in ranked if not is_nonlinear(source.fact.statement)]
    yield []
    for most in (0, 2, 4):
        yield pick(goal, [source for source in ranked if foreign(source) <= most], indices=places[0], lean=True)
    yield pick(goal, ranked, indices=places[0], lean=True)
    for indices in places:
        yield pick(goal, everything, indices=indices, lean=True)
    yield pick(goal, ranked, indices=places[0])


def select(
    goal: Term, sources: Sequence[Source], expansions: Iterable[list[Instance]], budget: Budget
) -> list[Instance] | None:
    """Each expansion is a set of instances to have at hand. They take turns, or a wrong one might use up the budget."""
    searches: list[_Widening] = []
    for given in expansions if budget.left > 0 else ():
        budget.left += GLANCE if searches else 0
        searches.append(search := _Widening(goal, sources, given, budget))
        while search.next_size <= GLANCE:
            if (proof := search.step()) is not None:
                return proof
    while searches and (search := min(searches, key=lambda each: each.next_size)).next_size < math.inf:
        if (proof := search.step()) is not None:
            return proof
    return None


class _Widening:
    """Tries ever larger selections of instances beside the given ones."""

    def __init__(self, goal: Term, sources: Sequence[Source], given: list[Instance], budget: Budget) -> None:
        self.goal, self.given, self.budget = goal, given, budget
        self.context = spoken_of(goal, given)
        self.selections = _selections(self.context, sources)
        self.tried: list[list[Instance]] = []
        self.pending: list[Instance] | None = None

    @property
    def next_size(self) -> float:
        """Infinite if there is nothing left that the budget allows."""
        while self.budget.left > 0:
            if self.pending is not None:
                if self.pending not in self.tried and len(self.pending) <= min(self.budget.left, MOST_INSTANCES):
                    return len(self.pending)
                self.budget.left -= len(self.pending) // 4  # picking them was work too
            self.pending = next(self.selections, None)
            if self.pending is None:
                break
        return math.inf

    def step(self) -> list[Instance] | None:
        found = self._tried(is_nonlinear(self.context))
        # A long proof may have a shorter one among more facts.
        while 0 < len(found) <= 2 and (best := min(map(claims_among, found))) > FEW_FACTS:
            if self.next_size > FEW_INSTANCES:
                break
            found += self._tried(may_multiply=False, to_beat=best)
        return min(found, key=claims_among, default=None)

    def _tried(self, may_multiply: bool, to_beat: float = math.inf) -> list[list[Instance]]:
        instances, self.pending = self.pending or [], None
        self.tried.append(instances)
        goal, budget = self.goal, self.budget
        budget.left -= len(instances) + len(self.given)
        attempt = Attempt(goal, [*self.given, *instances], linear=True)
        found = attempt.needed(to_beat)
        if not found and may_multiply and not has_reals(goal):
            with contextlib.suppress(TooHard):
                if (core := multiplied(goal, attempt.instances, Budget(MULTIPLYING))) is not None:
                    found = Attempt(goal, core, linear=True).needed()[:1] or [core]
        # The ring lemmas are about integers, and miss some inequalities that the solvers know.
        if not found and may_multiply and len(instances) <= (FEW_INSTANCES if has_reals(goal) else 0):
            return Attempt(goal, attempt.instances).needed()
        budget.left -= MOST_INSTANCES if attempt.gave_up else 0
        return [with_linear_lemma(goal, proof) for proof in found]
