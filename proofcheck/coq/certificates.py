"""Finds the case split that proves a goal from hypotheses. One `lia` for a whole obligation is too weak and too slow.

The result is a decision tree. At each leaf, some condition that is known to hold is false under the cases above it.
Besides the hypotheses, known are: what if-then-else and division mean, that equal arguments give equal values, the sign
of a product, and small facts of arithmetic.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from proofcheck.coq.atoms import CONNECTIVES, Arithmetic, NoCertificate, is_atom, is_unknown, outermost
from proofcheck.kernel.terms import FALSE, TRUE, Function, Sort, Term, applications, make, subterms
from proofcheck.prover.arithmetic.lowering import ZERO

MOST_CASES = 20_000


class Why(Enum):
    CONDITIONAL = auto()
    QUOTIENT = auto()
    PRODUCT = auto()
    CONGRUENCE = auto()
    LINEAR = auto()
    NONLINEAR = auto()


class Reason(NamedTuple):
    why: Why
    about: tuple[Term, ...] = ()


class Split(NamedTuple):
    atom: Term
    yes: Tree
    no: Tree


Tree = Split | Term  # a leaf is the condition that fails there


@dataclass(frozen=True)
class Certificate:
    tree: Tree
    used: list[Term]  # the conditions at the leaves, less the denied goal
    reasons: dict[Term, Reason]  # for those that are no hypotheses
    sealed: frozenset[Term] = frozenset()  # conditions that the tree takes for atoms


def certified(hypotheses: Sequence[Term], goal: Term) -> Certificate | None:
    """None if the goal does not follow. Non-linear facts come last, as Coq may or may not prove them in time."""
    import z3

    context, denied = z3.Context(), make("not", goal)  # a context of its own makes the result the same in any process
    stated = list(dict.fromkeys([denied, *hypotheses]))
    evident, signs = list(_evident(stated)), list(_signs(stated))
    if found := _by_detachment(goal, stated, dict(evident), context):
        return found
    for known, linear in ((evident, True), (evident + signs, True), (evident, False)):
        reasons = {condition: reason for condition, reason in known if condition not in stated}
        arithmetic = Arithmetic(context, linear)
        arithmetic.know([*stated, *reasons])
        if needed := arithmetic.conflict([(condition, True) for condition in [*stated, *reasons]]):
            tree = _CaseSplitter([condition for condition, _ in needed], reasons, context, linear).tree()
            return Certificate(tree, [leaf for leaf in dict.fromkeys(_leaves(tree)) if leaf is not denied], reasons)
    return None


def _by_detachment(goal: Term, stated: list[Term], evident: dict[Term, Reason], context: Any) -> Certificate | None:
    """Where a hypothesis says that the others imply the goal, there is no need to look inside them."""
    rules = [condition for condition in stated[1:] if condition is not goal and goal in subterms(condition)]
    if not rules or goal.op != "=>":
        return None
    whole = [part for part in subterms(*rules) if part.op == "=>" and part in (goal, *stated) and part not in rules]
    seals = {part: Function("sealed", (), Sort.BOOL, TRUE)() for part in whole}

    def sealed(condition: Term) -> Term:
        is_open = condition.op in CONNECTIVES and condition not in seals
        return make(condition.op, *map(sealed, condition.args)) if is_open else seals.get(condition, condition)

    meant, learned = {sealed(condition): condition for condition in (*evident, *stated, *whole)}, dict[Term, Reason]()
    conditions, arithmetic = list(map(sealed, (*stated, *evident))), Arithmetic(context, linear=True)
    arithmetic.know(conditions)
    if not (needed := arithmetic.conflict([(condition, True) for condition in conditions])):
        return None

    def opened(tree: Tree) -> Tree:
        if isinstance(tree, Split):
            return Split(meant.get(tree.atom, tree.atom), opened(tree.yes), opened(tree.no))
        return meant.get(tree, tree)

    tree = opened(_CaseSplitter([condition for condition, _ in needed], learned, context, linear=True).tree())
    used = [leaf for leaf in dict.fromkeys(_leaves(tree)) if leaf is not stated[0]]
    return (
        Certificate(tree, used, evident | learned, frozenset(whole)) if all(sealed(c) is c for c in learned) else None
    )


def equal(a: Term, b: Term) -> Term:
    return make("<=>" if a.sort is Sort.BOOL else "=", a, b)


def chained(hypotheses: Sequence[Term], conclusion: Term) -> Term:
    return make("=>", hypotheses[0], chained(hypotheses[1:], conclusion)) if hypotheses else conclusion


def _evident(conditions: Sequence[Term]) -> Iterator[tuple[Term, Reason]]:
    for term in subterms(*conditions):
        if term.op == "if" and term.sort is Sort.INT:
            cases = (equal(term, case) for case in term.args[1:])
            yield make("if", term.args[0], *cases), Reason(Why.CONDITIONAL, term.args)
        if term.op == "floor":
            a, c = term.args[0].args
            low = make("*", c, term)
            yield make("and", make("<=", low, a), make("<", a, make("+", low, c))), Reason(Why.QUOTIENT, (a, c))
    for s, t in itertools.combinations(applications(*conditions), 2):
        if s.function is t.function:
            alike = [equal(a, b) for a, b in zip(s.args, t.args, strict=True) if a is not b]
            yield chained(alike, equal(s, t)), Reason(Why.CONGRUENCE, (s, t))


def _signs(conditions: Sequence[Term]) -> Iterator[tuple[Term, Reason]]:
    """As `product_spec` in Base.v."""
    for term in subterms(*conditions):
        if term.op == "*" and all(outermost([factor], is_unknown) for factor in term.args):
            a, b = term.args
            alike = make("<=>", make("<", ZERO, a), make("<", ZERO, b))
            sign = make("if", alike, make("<", ZERO, term), make("<", term, ZERO))
            has_zero = make("or", equal(a, ZERO), equal(b, ZERO))
            yield make("if", has_zero, equal(term, ZERO), sign), Reason(Why.PRODUCT, term.args)


def _leaves(tree: Tree) -> list[Term]:
    return [*_leaves(tree.yes), *_leaves(tree.no)] if isinstance(tree, Split) else [tree]


def _value(condition: Term, cases: dict[Term, bool]) -> tuple[bool | None, tuple[Term, ...]]:
    """As `partly` in Trees.v: the truth value with the atoms that decide it, or None with those still open."""
    op = condition.op
    if op not in CONNECTIVES:
        return cases.get(condition), (condition,)
    if not condition.args:
        return condition is TRUE, ()
    parts = [_value(arg, cases) for arg in condition.args]
    first, deciding = parts[0]
    if op in ("not", "=>"):
        parts[0] = (None if first is None else not first), deciding
    if op == "not":
        return parts[0]
    if op == "if" and first is not None:
        value, atoms = parts[1 if first else 2]
        return value, atoms if value is None else atoms + deciding
    for part in parts if op in ("and", "or", "=>") else ():
        if part[0] is (op != "and"):
            return part
    if still_open := tuple(atom for value, atoms in parts if value is None for atom in atoms):
        return None, still_open
    return first == parts[1][0] if op == "<=>" else op == "and", tuple(atom for _, atoms in parts for atom in atoms)


class _CaseSplitter:
    """Splits on an atom whose one case fails at once, if there is any, and else on one that a model gets wrong."""

    def __init__(self, conditions: list[Term], reasons: dict[Term, Reason], context: Any, linear: bool) -> None:
        self.conditions, self.reasons, self.cases_left = conditions, reasons, MOST_CASES
        self.learned: list[Term] = []
        self.solvers = {Why.LINEAR: Arithmetic(context, linear=True)}
        if not linear:
            self.solvers[Why.NONLINEAR] = Arithmetic(context, linear=False)
        for solver in self.solvers.values():
            solver.know([*conditions, *outermost(conditions, is_atom)])

    def tree(self) -> Tree:
        return self._below({}, self.conditions)[0]

    def _below(self, cases: dict[Term, bool], conditions: list[Term]) -> tuple[Tree, set[Term]]:
        """A tree for these cases, and those among them that it depends on."""
        self.cases_left -= 1
        if self.cases_left < 0:
            raise NoCertificate(f"its proof has more than {MOST_CASES:,} cases")
        undecided: dict[Term, list[Term]] = {}
        for condition in conditions:
            value, atoms = _value(condition, cases)
            if value is False:
                return condition, set(atoms)
            if value is None:
                undecided[condition] = list(dict.fromkeys(atoms))
        known = len(self.learned)
        forced = self._forced(cases, undecided)
        if not forced and (fact := self._conflict(cases)):
            return fact, set(outermost([fact], is_atom))
        atom, first = forced or (self._wrong_in_the_model(undecided), True)
        trees, needed = {}, set()
        for case in (first, not first):
            trees[case], used = self._below(cases | {atom: case}, [*undecided, *self.learned[known:]])
            if atom not in used:
                return trees[case], used
            needed |= used
        return Split(atom, trees[True], trees[False]), needed - {atom}

    def _forced(self, cases: dict[Term, bool], undecided: dict[Term, list[Term]]) -> tuple[Term, bool] | None:
        for condition, atoms in undecided.items():
            for atom, case in itertools.product(atoms, (True, False)):
                if _value(condition, cases | {atom: case})[0] is False:
                    return atom, case
        return None

    def _wrong_in_the_model(self, undecided: dict[Term, list[Term]]) -> Term:
        solver = list(self.solvers.values())[-1]
        wrong = (atoms for c, atoms in undecided.items() if c not in self.learned and not solver.holds(c))
        return min(wrong, key=len)[0]

    def _conflict(self, cases: dict[Term, bool]) -> Term | None:
        for why, solver in self.solvers.items():
            if literals := solver.conflict(list(cases.items())):
                fact = chained([atom if case else make("not", atom) for atom, case in literals], FALSE)
                self.learned.append(fact)
                self.reasons[fact] = Reason(why)
                return fact
        return None
