"""Finds, among many facts, a few instances that imply a goal. Nothing here is trusted: the kernel checks the result."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from proofcheck.logic.instances import Source, index_terms, pick
from proofcheck.logic.kernel import Instance, premise
from proofcheck.logic.smtlib import Script, Translation
from proofcheck.logic.solvers import z3_solver
from proofcheck.logic.terms import Sort, Term, make, number

MOST_INDICES = 8
MOST_INSTANCES = 4000


class Attempt:
    """The goal denied, with each instance behind a switch of its own."""

    def __init__(self, goal: Term, instances: Sequence[Instance]) -> None:
        import z3

        self.instances, self.translation = instances, Translation()
        lines = [f"(assert (not {self.translation.formula(goal)}))"]
        for place, instance in enumerate(instances):
            formula = self.translation.formula(premise(*instance))
            lines.append(f"(declare-fun on!{place} () Bool) (assert (=> on!{place} {formula}))")
        self.solver = z3_solver(Script(self.translation.logic, "\n".join([*self.translation.declarations, *lines])))
        self.switches = [z3.Bool(f"on!{place}") for place in range(len(instances))]

    def check(self, places: Sequence[int] | None = None, *more: Any) -> str:
        import z3

        on = [*(self.switches if places is None else (self.switches[place] for place in places)), *more]
        # Solver.check would sort-check each switch in Python, which takes longer than the solving.
        array = (z3.Ast * len(on))(*(switch.as_ast() for switch in on))
        answer = z3.Z3_solver_check_assumptions(self.solver.ctx.ref(), self.solver.solver, len(on), array)
        return str(z3.CheckSatResult(answer))

    def _core(self) -> list[int]:
        return sorted(int(switch.decl().name()[3:]) for switch in self.solver.unsat_core())

    def needed(self) -> list[Instance] | None:
        """Instances that imply the goal, of facts none of which can be dropped. Early facts are dropped first."""
        if self.check() != "unsat":
            return None
        core, allowed = self._core(), list(range(len(self.instances)))
        for fact in dict.fromkeys(fact for fact, _ in self.instances):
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
        return z3.parse_smt2_string("\n".join([*known, f"(assert (= {text} {text}))"]))[0].arg(0), denominator

    def guess(self, terms: Sequence[Term], least: Term, at_most: int) -> dict[Term, Fraction] | None:
        """The terms' values in a model of the denied goal in which `least` is smallest. A guess refutes nothing."""
        size, _ = self.expression(least)
        model, low, high = None, 0, at_most
        while low <= high:
            middle = high if model is None else min((low + high) // 2, 4 * low + 16)
            if self.check(None, size <= middle) == "sat":
                model = self.solver.model()
                high = model.eval(size, model_completion=True).as_long() - 1
            else:
                low = middle + 1
        if model is None:
            return None
        values = {}
        for term in terms:
            numerator, denominator = self.expression(term)
            text = model.eval(numerator, model_completion=True).sexpr()
            if "root" not in text:  # an irrational number cannot be tried exactly
                values[term] = Fraction(model.eval(numerator, model_completion=True).as_string()) / denominator
        return values


def attempts(goal: Term, sources: Sequence[Source], most: int = 4) -> Iterator[Attempt]:
    """Ever larger sets of instances: at the goal's own indices, then at those that its definitions bring in, ..."""
    ranged = [variable for variable in goal.variables if variable.kind and variable.kind.bounds]
    own = [*ranged, *index_terms(goal)]
    unfolded = index_terms(*(premise(*i) for i in pick(goal, [source for source in sources if source.defines])))
    # Lemmas without variables speak of notable places, such as the two ends of the path.
    notable = index_terms(*(source.fact.statement for source in sources if not source.fact.statement.variables))
    neighbours = [make(op, index, number(1)) for index in own if index.sort is Sort.INT for op in "+-"]
    tried = []
    for wider in ([], unfolded, [*unfolded, *notable], neighbours)[:most]:
        indices = list(dict.fromkeys([*own, *wider]))[: MOST_INDICES + len(own) // 2]
        if indices not in tried:
            tried.append(indices)
            instances = pick(goal, sources, rounds=2, indices=indices)
            if len(instances) <= MOST_INSTANCES:
                yield Attempt(goal, instances)


def select(goal: Term, sources: Sequence[Source]) -> list[Instance] | None:
    if Attempt(goal, []).check() == "unsat":
        return []
    return next((found for attempt in attempts(goal, sources) if (found := attempt.needed()) is not None), None)
