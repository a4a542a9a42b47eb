"""Finds, among many facts, a few instances that imply a goal. Nothing here is trusted: the kernel checks the result."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from proofcheck.kernel.kernel import Fact, Instance, premise
from proofcheck.kernel.smtlib import Script, Translation
from proofcheck.kernel.solvers import z3_solver
from proofcheck.kernel.terms import Function, Sort, Term, applications, make, number
from proofcheck.prover.aids import Aid
from proofcheck.prover.expansion import spoken_of
from proofcheck.prover.instances import Source, index_terms, pick
from proofcheck.prover.library import is_nonlinear
from proofcheck.prover.products import Linearised, product_facts

MOST_INDICES = 7
MOST_INSTANCES = 2000
FEW_INSTANCES = 250
FEW_FACTS = 3
FRESH_FROM = 100
MOST_MULTIPLIED = 320
GLANCE = 400  # instances; so many are tried with an expansion before the next is made


class Attempt:
    """The goal denied, with each instance behind a switch of its own."""

    def __init__(
        self, goal: Term, instances: Sequence[Instance], opaque_rounding: bool = False, linear: bool = False
    ) -> None:
        import z3

        self.goal, self.instances, self.linear, self.gave_up = goal, instances, linear, False
        self.translation = (Linearised if linear else Translation)(opaque_rounding)
        lines = [f"(assert (not {self.translation.formula(goal)}))"]
        for place, instance in enumerate(instances):
            formula = self.translation.formula(premise(*instance))
            lines.append(f"(declare-fun on!{place} () Bool) (assert (=> on!{place} {formula}))")
        script = Script(self.translation.logic, "\n".join([*self.translation.declarations, *lines]))
        # Whether z3 gives up on a large problem depends on what its context has seen, so those get a new one.
        self.solver = z3_solver(script, context=z3.Context() if len(instances) > FRESH_FROM else None)
        truth = z3.BoolSort(self.solver.ctx)
        self.switches = [z3.Const(f"on!{place}", truth) for place in range(len(instances))]

    def check(self, places: Sequence[int] | None = None, *more: Any) -> str:
        import z3

        on = [*(self.switches if places is None else (self.switches[place] for place in places)), *more]
        # Solver.check would sort-check each switch in Python, which takes longer than the solving.
        array = (z3.Ast * len(on))(*(switch.as_ast() for switch in on))
        answer = z3.Z3_solver_check_assumptions(self.solver.ctx.ref(), self.solver.solver, len(on), array)
        self.gave_up = answer == z3.Z3_L_UNDEF
        return str(z3.CheckSatResult(answer))

    def _core(self) -> list[int]:
        return sorted(map(int, re.findall(r"on!([0-9]+)", self.solver.unsat_core().sexpr())))

    def core(self) -> list[Instance] | None:
        return [self.instances[place] for place in self._core()] if self.check() == "unsat" else None

    def core_of_each(self) -> list[Instance] | None:
        """A few instances that imply the goal, among them at least one of each claim. None if there are none."""
        if self.check() != "unsat":
            return None
        core = set(self._core())
        used = {self.instances[place][0] for place in core}
        firsts = {fact: place for place, (fact, _) in reversed(list(enumerate(self.instances))) if fact not in used}
        core.update(place for fact, place in firsts.items() if not isinstance(fact, Aid))
        return [self.instances[place] for place in sorted(core)]

    def needed(self) -> list[list[Instance]]:
        """Some sets of instances that imply the goal, of facts none of which can be dropped."""
        if self.check() != "unsat":
            return []
        core = self._core()
        facts = list(dict.fromkeys(fact for fact, _ in self.instances))
        if len(self.instances) > FEW_INSTANCES:
            if len(core) > FEW_INSTANCES:
                return [[self.instances[place] for place in core]]
            return Attempt(self.goal, [self.instances[place] for place in core], linear=self.linear).needed()[:1]
        # Here it is cheap to let any fact stand in for a dropped one, and to try from both ends.
        return [self._pruned(core, facts), self._pruned(core, facts[::-1])]

    def _pruned(self, core: list[int], facts: list[Fact]) -> list[Instance]:
        allowed = [place for place, (fact, _) in enumerate(self.instances) if fact in facts]
        for fact in facts:
            others = [place for place in allowed if self.instances[place][0] is not fact]
            if not set(core).issubset(others):
                if self.check(others) != "unsat":
                    continue
                core = self._core()
            allowed = others
        return [self.instances[place] for place in core]

    def expression(self, term: Term) -> tuple[Any, int]:
        """A numeric term as a z3 numerator, with its denominator."""
        import z3

        text, denominator, _ = self.translation.number(term)
        known = [line for line in self.translation.declarations if not line.startswith("(assert")]
        script = "\n".join([*known, f"(assert (= {text} {text}))"])
        return z3.parse_smt2_string(script, ctx=self.solver.ctx)[0].arg(0), denominator

    def model(self, terms: Sequence[Term]) -> dict[Term, bool | Fraction]:
        """The terms' values where the instances hold and the goal fails, with small numbers if that can be."""
        import z3

        numeric = [make("if", term, number(1), number(0)) if term.sort is Sort.BOOL else term for term in terms]
        expressions = [self.expression(term) for term in numeric]
        for limit in (12, 60, None):
            small = [z3.And(-limit <= value, value <= limit) for value, _ in expressions] if limit else []
            if self.check(None, *small) == "sat":
                model = self.solver.model()
                found = [(model.eval(value, model_completion=True), denominator) for value, denominator in expressions]
                if any("root" in value.sexpr() for value, _ in found):
                    break
                values = (Fraction(value.as_string()) / denominator for value, denominator in found)
                return {t: bool(v) if t.sort is Sort.BOOL else v for t, v in zip(terms, values, strict=True)}
        return {}

    def guess(
        self, terms: Sequence[Term], least: Term, at_most: int, small: Sequence[Term] = (), limit: int = 0
    ) -> dict[Term, Fraction] | None:
        """The terms' values in a model of the denied goal in which `least` is smallest. A guess refutes nothing.

        In the model, the terms in `small` are at most `limit`.
        """
        size, _ = self.expression(least)
        capped = [self.expression(term)[0] <= limit for term in small]
        model, low, high = None, 0, at_most
        while low <= high:
            middle = high if model is None else min((low + high) // 2, 4 * low + 16)
            if self.gave_up:
                break
            if self.check(None, size <= middle, *capped) == "sat":
                model = self.solver.model()
                high = model.eval(size, model_completion=True).as_long() - 1
            else:
                low = middle + 1
        if model is None:
            return None
        values = {}
        for term in terms:
            numerator, denominator = self.expression(term)
            value = model.eval(numerator, model_completion=True)
            if "root" in value.sexpr():  # an irrational number cannot be tried exactly
                return None
            values[term] = Fraction(value.as_string()) / denominator
        return values


def _symbols(term: Term) -> set[Function]:
    return {application.function for application in applications(term)}


def _indices(goal: Term, sources: Sequence[Source]) -> list[list[Term]]:
    """Ever more places to try lemmas at: the goal's own, those its definitions bring in, notable ones, neighbours."""
    own = [*(variable for variable in goal.variables if variable.kind and variable.kind.bounds), *index_terms(goal)]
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
    return _linear_attempt(goal, pick(goal, sources, indices=places, lean=True)[:MOST_INSTANCES])


def _linear_attempt(goal: Term, instances: list[Instance]) -> Attempt:
    about_products = product_facts(goal, *(premise(*instance) for instance in instances))
    return Attempt(goal, [*about_products, *instances], linear=True)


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


@dataclass
class Budget:
    """How many more instances may be put to the solver. Unlike a clock, it runs out at the same point every time."""

    left: int


def select(
    goal: Term, sources: Sequence[Source], expansions: Iterable[list[Instance]], budget: Budget
) -> list[Instance] | None:
    """Each expansion is a set of instances to have at hand. They take turns, or a wrong one might use up the budget."""
    searches: list[_Search] = []
    for given in expansions if budget.left > 0 else ():
        budget.left += GLANCE if searches else 0
        searches.append(search := _Search(goal, sources, given, budget))
        while search.next_size <= GLANCE:
            if (proof := search.step()) is not None:
                return proof
    while searches and (search := min(searches, key=lambda each: each.next_size)).next_size < math.inf:
        if (proof := search.step()) is not None:
            return proof
    return None


def _facts(instances: list[Instance]) -> int:
    return len({fact for fact, _ in instances if not isinstance(fact, Aid)})


class _Search:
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
        while 0 < len(found) <= 2 and min(map(_facts, found)) > FEW_FACTS and self.next_size <= FEW_INSTANCES:
            found += self._tried(may_multiply=False)
        return min(found, key=_facts, default=None)

    def _tried(self, may_multiply: bool) -> list[list[Instance]]:
        instances, self.pending = self.pending or [], None
        self.tried.append(instances)
        return _proofs(self.goal, self.given, instances, may_multiply, self.budget)


def _proofs(
    goal: Term, given: Sequence[Instance], instances: list[Instance], may_multiply: bool, budget: Budget
) -> list[list[Instance]]:
    budget.left -= len(instances) + len(given)
    attempt = _linear_attempt(goal, [*given, *instances])
    found = attempt.needed()
    if not found and may_multiply and len(instances) <= MOST_MULTIPLIED:
        attempt = Attempt(goal, [*given, *instances])
        found = list(filter(None, [attempt.core()])) if instances or given else attempt.needed()
    budget.left -= MOST_INSTANCES if attempt.gave_up else 0
    return found
