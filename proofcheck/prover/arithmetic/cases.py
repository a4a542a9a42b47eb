"""Tells quickly which conditions can hold together, and so which branches of a conditional matter."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import Any

from proofcheck.kernel.smtlib import Script
from proofcheck.kernel.solvers import z3_solver
from proofcheck.kernel.terms import COMPARISONS, Sort, Term, make, subterms
from proofcheck.notation.forms import ONE
from proofcheck.prover.arithmetic.linear import Linearised, is_nonlinear
from proofcheck.prover.arithmetic.polynomials import TooHard, replaced
from proofcheck.prover.attempt import checked

MOST_QUESTIONS = 60_000
MOST_KEPT = 150  # conditions in one solver, each of which slows every answer


class Cases:
    """`never` is asked about conditions with products, of which a linear solver knows too little."""

    def __init__(self, never: Callable[..., bool]) -> None:
        self._questions_left, self._never = MOST_QUESTIONS, never
        self._switches: dict[Term, Any] = {}

    @cached_property
    def context(self) -> Any:
        """Its own, so that no earlier work bears on what z3 finds."""
        import z3

        return z3.Context()

    def possible(self, *conditions: Term) -> bool:
        """False only if they surely contradict each other."""
        import z3

        self._questions_left -= 1
        if self._questions_left < 0:
            raise TooHard
        if not 0 < len(self._switches) < MOST_KEPT:
            self._solver, self._translation = z3_solver(Script("QF_UFLIA", ""), context=self.context), Linearised()
            self._switches = {}
        for condition in (condition for condition in conditions if condition not in self._switches):
            name, formula = f"on!{len(self._switches)}", self._translation.formula(condition)
            lines = [*self._translation.declarations, f"(declare-fun {name} () Bool) (assert (=> {name} {formula}))"]
            self._solver.from_string("\n".join(lines))
            self._translation.declarations.clear()
            self._switches[condition] = z3.Bool(name, self.context)
        return checked(self._solver, [self._switches[condition] for condition in conditions]) != "unsat"

    def pruned(self, conditions: Sequence[Term], given: Sequence[Term]) -> list[Term] | None:
        """Without those that follow from the others. None if they cannot hold."""
        kept = list(dict.fromkeys(conditions))
        if not self.possible(*given, *kept):
            return None
        for condition in reversed(kept):
            others = [other for other in kept if other is not condition]
            kept = kept if self.possible(*given, *others, make("not", condition)) else others
        return kept

    def branches(self, term: Term, given: Sequence[Term], xs: Collection[Term]) -> list[tuple[tuple[Term, ...], Term]]:
        """One step towards a lowered term without conditionals: cases, each with what the term then is.

        The cases exclude each other, and those about the xs are bounds, a <= b. Empty if there is no conditional.
        """
        choice = _first_choice(term)
        if choice is None:
            return []
        condition = choice.args[0]
        for denied, branch in ((make("not", condition), 1), (condition, 2)):
            if not self.possible(*given, denied) or (is_nonlinear(denied) and self._never(*given, denied)):
                return [((), replaced(term, {choice: choice.args[branch]}))]
        for atom in (part for part in subterms(condition) if part.op in COMPARISONS):
            sides = [side for side in _sides(atom, xs) if self.possible(*given, *side)]
            if sides[1:] and not any(set(side) <= set(given) for side in sides):
                return [(side, term) for side in sides]
        raise TooHard


def _first_choice(term: Term) -> Term | None:
    choice = next((part for part in subterms(term) if part.op == "if" and part.sort is not Sort.BOOL), None)
    return choice and (_first_choice(choice.args[0]) or choice)


def _sides(comparison: Term, xs: Collection[Term]) -> list[tuple[Term, ...]]:
    a, b = comparison.args
    below, above = make("<=", make("+", a, ONE), b), make("<=", make("+", b, ONE), a)
    if comparison.op != "=":
        return [(comparison,), (above,)] if comparison.op == "<=" else [(below,), (make("<=", b, a),)]
    if any(x in comparison.variables for x in xs):
        return [(make("<=", a, b), make("<=", b, a)), (below,), (above,)]
    return [(comparison,), (make("not", comparison),)]
