"""A lowered condition as z3 is to see it here: logic over atoms, and arithmetic over unknowns that mean nothing."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from proofcheck.kernel.terms import Sort, Term
from proofcheck.prover.attempt import checked

CONNECTIVES = {
    "true": "true",
    "false": "false",
    "not": "not",
    "and": "and",
    "or": "or",
    "=>": "=>",
    "<=>": "=",
    "if": "ite",
}
RESOURCES = 2_000_000
Literal = tuple[Term, bool]
Polynomial = Counter[tuple[int, ...]]  # by the numbers of the unknowns that are multiplied, the coefficient


class NoCertificate(Exception):
    """No certificate was found. The message is the reason."""


def is_atom(term: Term) -> bool:
    return term.sort is Sort.BOOL and term.op not in CONNECTIVES


def is_unknown(term: Term) -> bool:
    return term.sort is Sort.INT and term.op in ("var", "app", "if", "floor")


def outermost(terms: Iterable[Term], wanted: Callable[[Term], bool]) -> list[Term]:
    found = ([term] if wanted(term) else outermost(term.args, wanted) for term in terms)
    return list(dict.fromkeys(itertools.chain(*found)))


class Arithmetic:
    """Tells which conditions cannot hold together. If `linear`, it knows no more of products than Coq's `lia` does."""

    def __init__(self, context: Any, linear: bool) -> None:
        import z3

        self.context, self.linear, self.solver = context, linear, z3.SimpleSolver(ctx=context)
        self.solver.set("rlimit", RESOURCES, "ctrl_c", False)
        self._unknowns: dict[Term, int] = {}
        self._names: dict[Term, str] = {}
        self._switches: dict[Literal, Any] = {}
        self._declared: set[str] = set()
        self._lines: list[str] = []

    def conflict(self, literals: Sequence[Literal]) -> list[Literal] | None:
        """Some that contradict each other and have none to spare; the last are dropped first."""
        kept = self._core(literals)
        for literal in reversed(kept or []):
            if kept and literal in kept:
                kept = self._core([other for other in kept if other != literal]) or kept
        return kept

    def holds(self, condition: Term) -> bool:
        """In the model of the last set of literals that had no conflict."""
        import z3

        return bool(z3.is_true(self.solver.model().eval(self._switches[condition, True], model_completion=True)))

    def know(self, conditions: Iterable[Term]) -> None:
        """To be called with every condition before it is used in a literal."""
        import z3

        names = {condition: self._name(condition) for condition in conditions}
        self.solver.from_string("\n".join(self._lines))
        self._lines.clear()
        for condition, name in names.items():
            switch = z3.Bool(name, self.context)
            self._switches |= {(condition, True): switch, (condition, False): z3.Not(switch)}

    def _core(self, literals: Sequence[Literal]) -> list[Literal] | None:
        switches = [self._switches[literal] for literal in literals]
        answer = checked(self.solver, switches)
        if answer == "unknown":
            raise NoCertificate("its arithmetic is too hard to split into cases")
        if answer == "sat":
            return None
        core = {switch.as_ast().value for switch in self.solver.unsat_core()}
        return [literal for literal, switch in zip(literals, switches, strict=True) if switch.as_ast().value in core]

    def _name(self, condition: Term) -> str:
        if condition not in self._names:
            meaning = ""
            if condition.op in CONNECTIVES:
                parts = " ".join(map(self._name, condition.args))
                meaning = f"({CONNECTIVES[condition.op]} {parts})" if parts else condition.op
            elif condition.op != "app":
                meaning = f"({condition.op} {' '.join(self._sum(self._polynomial(side)) for side in condition.args)})"
            name = self._names[condition] = f"c{len(self._names)}"
            self._lines.append(f"(declare-const {name} Bool)" + (f" (assert (= {name} {meaning}))" if meaning else ""))
        return self._names[condition]

    def _polynomial(self, term: Term) -> Polynomial:
        if term.op == "num":
            return Counter({(): term.data})
        if is_unknown(term):
            return Counter({(self._unknowns.setdefault(term, len(self._unknowns)),): 1})
        total: Polynomial = Counter()
        parts = [self._polynomial(arg) for arg in term.args]
        if term.op == "*":
            for (x, p), (y, q) in itertools.product(parts[0].items(), parts[1].items()):
                total[tuple(sorted(x + y))] += p * q
        else:
            total.update(parts[0] if term.op != "neg" else {})
            (total.update if term.op == "+" else total.subtract)(parts[-1])
        return total

    def _sum(self, polynomial: Polynomial) -> str:
        terms = []
        for unknowns, factor in polynomial.items():
            names = [f"x{unknown}" for unknown in unknowns]
            names = ["_".join(names)] if self.linear and names else names
            self._lines += [
                f"(declare-const {name} Int)" for name in dict.fromkeys(names) if name not in self._declared
            ]
            self._declared.update(names)
            terms.append(f"(* 1 {factor if factor >= 0 else f'(- {-factor})'} {' '.join(names)})")
        return f"(+ 0 0 {' '.join(terms)})"
