"""Asks z3 whether instances imply a goal, which of them it needs, and for a model if not. Nothing here is trusted."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from proofcheck.kernel.kernel import Fact, Instance, premise
from proofcheck.kernel.smtlib import Script, Translation
from proofcheck.kernel.solvers import patiently, z3_solver
from proofcheck.kernel.terms import Sort, Term, make, number
from proofcheck.prover.aids import Aid
from proofcheck.prover.arithmetic.linear import Linearised

FEW_INSTANCES = 250
FRESH_FROM = 100


def checked(solver: Any, switches: Sequence[Any]) -> str:
    """As `solver.check(*switches)`, which sort-checks each switch in Python and so takes longer than the solving."""
    import z3

    array = (z3.Ast * len(switches))(*(switch.as_ast() for switch in switches))
    answer = z3.Z3_solver_check_assumptions(solver.ctx.ref(), solver.solver, len(switches), array)
    return str(z3.CheckSatResult(answer))


def claims_among(instances: Sequence[Instance]) -> int:
    return len({fact for fact, _ in instances if not isinstance(fact, Aid)})


@dataclass
class Budget:
    """How many more instances may be put to the solver. Unlike a clock, it runs out at the same point every time."""

    left: int


class Attempt:
    """The goal denied, with each instance behind a switch of its own."""

    def __init__(
        self,
        goal: Term,
        instances: Sequence[Instance],
        opaque_rounding: bool = False,
        linear: bool = False,
        context: Any = None,
    ) -> None:
        import z3

        self.goal, self.instances, self.linear, self.gave_up = goal, instances, linear, False
        self.translation = (Linearised if linear else Translation)(opaque_rounding)
        self.switches: list[Any] = []
        denied = f"(assert (not {self.translation.formula(goal)}))"
        lines = self._switched([self.translation.formula(premise(*instance)) for instance in instances])
        script = Script(self.translation.logic, "\n".join([*self.translation.declarations, denied, *lines]))
        # Whether z3 gives up on a large problem depends on what its context has seen, so those get a new one.
        self.solver = z3_solver(script, context=z3.Context() if len(instances) > FRESH_FROM else context)
        self._declared = len(self.translation.declarations)
        self._add_switches(len(lines))

    def _switched(self, formulas: Sequence[str]) -> list[str]:
        numbered = enumerate(formulas, len(self.switches))
        return [f"(declare-fun on!{place} () Bool) (assert (=> on!{place} {text}))" for place, text in numbered]

    def _add_switches(self, count: int) -> range:
        import z3

        places, truth = range(len(self.switches), len(self.switches) + count), z3.BoolSort(self.solver.ctx)
        self.switches += [z3.Const(f"on!{place}", truth) for place in places]
        return places

    def extend(self, formulas: Sequence[str]) -> range:
        """Add formulas of this translation, and give the places of their switches."""
        declarations = self.translation.declarations[self._declared :]
        self._declared += len(declarations)
        self.solver.from_string("\n".join([*declarations, *self._switched(formulas)]))
        return self._add_switches(len(formulas))

    def work(self) -> int:
        """The steps that z3 has counted so far."""
        return int(dict(list(self.solver.statistics())).get("rlimit count", 0))

    def model_text(self) -> str:
        return str(self.solver.model().sexpr())

    def small_core(self) -> list[int]:
        """After `unsat`, the places of some switches that suffice."""
        core = self._core()
        return self._core() if core[1:] and self.check(core) == "unsat" else core

    def check(self, places: Sequence[int] | None = None, *more: Any) -> str:
        on = self.switches if places is None else [self.switches[place] for place in places]

        def ask(milliseconds: int) -> str:
            if self.translation.nonlinear:
                self.solver.set("timeout", milliseconds)
            return checked(self.solver, [*on, *more])

        answer = patiently(ask)
        self.gave_up = answer == "unknown"
        return answer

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

    def needed(self, to_beat: float = math.inf) -> list[list[Instance]]:
        """Some sets of instances that imply the goal, of facts none of which can be dropped.

        A set that is seen to need `to_beat` claims is of no use, and is pruned no further.
        """
        if self.check() != "unsat":
            return []
        core = self._core()
        facts = list(dict.fromkeys(fact for fact, _ in self.instances))
        if len(self.instances) > FEW_INSTANCES:
            if len(core) > FEW_INSTANCES:
                return [[self.instances[place] for place in core]]
            return Attempt(self.goal, [self.instances[place] for place in core], linear=self.linear).needed(to_beat)[:1]
        # Here it is cheap to let any fact stand in for a dropped one, and to try from both ends.
        first = self._pruned(core, facts, to_beat)
        return [first, self._pruned(core, facts[::-1], min(to_beat, claims_among(first)))]

    def _pruned(self, core: list[int], facts: list[Fact], to_beat: float) -> list[Instance]:
        allowed = [place for place, (fact, _) in enumerate(self.instances) if fact in facts]
        for fact in facts:
            others = [place for place in allowed if self.instances[place][0] is not fact]
            if not set(core).issubset(others):
                if self.check(others) != "unsat":
                    to_beat -= not isinstance(fact, Aid)
                    if to_beat <= 0:
                        break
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
