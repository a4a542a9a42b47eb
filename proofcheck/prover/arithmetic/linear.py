"""Problems with products as linear ones, in which each monomial is one more unknown.

A solver then answers quickly and repeatably, and what it proves is true of real products too.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from proofcheck.kernel.kernel import Instance, premise
from proofcheck.kernel.smtlib import Translation
from proofcheck.kernel.terms import (
    REAL,
    Sort,
    Term,
    applications,
    conjunction,
    implication,
    make,
    number,
    subterms,
    variable,
)
from proofcheck.notation.forms import ONE, ZERO
from proofcheck.prover.aids import Aid, plain_lemma
from proofcheck.prover.arithmetic.lowering import fraction, lowered
from proofcheck.prover.arithmetic.polynomials import Monomial, Polynomial, Unknowns, combination


def is_product(term: Term) -> bool:
    return term.op == "*" and all(arg.value is None for arg in term.args)


@lru_cache(maxsize=65536)
def is_nonlinear(term: Term) -> bool:
    return is_product(term) or any(map(is_nonlinear, term.args))


def has_reals(*terms: Term) -> bool:
    return any(v.sort is Sort.REAL for term in terms for v in term.variables)


class Linearised(Translation):
    def __init__(self, opaque_rounding: bool = False) -> None:
        super().__init__(opaque_rounding)
        self.unknowns = Unknowns()
        self.monomials: dict[Monomial, str] = {}  # the constant that stands for each

    def _translate(self, term: Term) -> Any:
        if not is_product(term):
            return super()._translate(term)
        if has_reals(term):
            return self.number(variable(f"#{len(self._numbers)}", REAL))
        numerator, denominator = fraction(term)
        text = self.text(self.unknowns.polynomial(numerator))
        return self.number(ONE)._replace(numerator=text, denominator=denominator)

    def text(self, polynomial: Polynomial) -> str:
        parts = (f"(* {c if c > 0 else f'(- {-c})'} {self.name(m) if m else 1})" for m, c in polynomial.items())
        return f"(+ 0 0 {' '.join(parts)})"

    def name(self, monomial: Monomial) -> str:
        if monomial not in self.monomials:
            self.monomials[monomial] = name = "x!" + "!".join(map(str, monomial))
            self.declarations.append(f"(declare-fun {name} () Int)")
            if len(monomial) > 1:
                for x in monomial:
                    self.name((x,))
            else:
                term = self.unknowns.terms[monomial[0]]
                meaning = self.number(make("if", term, ONE, ZERO) if term.sort is Sort.BOOL else term).numerator
                self.declarations.append(f"(assert (= {name} {meaning}))")
        return self.monomials[monomial]


def with_linear_lemma(goal: Term, instances: Sequence[Instance]) -> list[Instance]:
    """Adds an instance of the lemma that these instances imply the goal, whatever the monomials and applications are.

    The kernel proves that lemma in linear arithmetic. What is left for its non-linear mode is only to multiply out.
    """
    step = implication(conjunction(*(premise(*instance) for instance in instances)), goal)
    if not is_nonlinear(step) or has_reals(step):
        return list(instances)
    abstraction = _Abstraction()
    conclusion = abstraction.of(lowered(step))
    congruences = [abstraction.of(_congruence(*pair)) for pair in _alike(lowered(step))]
    lemma = _linear_lemma(implication(conjunction(*abstraction.identities, *congruences), conclusion))
    values = {stand_in: term for term, stand_in in abstraction.variables.items()}
    return [*instances, *_roundings(step), (lemma, values)]


def _roundings(step: Term) -> Iterator[Instance]:
    """That each floor and ceiling is the lowered one. In non-linear mode, the solvers can miss even this."""
    translation, x, y = Translation(), variable("x", REAL), variable("y", REAL)
    for term in subterms(step):
        term = make("floor", make("/", *term.args)) if term.op == "%" else term
        if term.op in ("floor", "ceil") and translation.number(term) != translation.number(lowered(term)):
            floor = lowered(term).args[0] if term.op == "ceil" else lowered(term)
            if floor.op == "floor":
                sign = "-" if term.op == "ceil" else ""
                yield (
                    plain_lemma("rounding", f"x = {sign}y => {term.op}(x) = {sign}floor(y)"),
                    {x: term.args[0], y: floor.args[0]},
                )


@lru_cache(maxsize=1024)
def _linear_lemma(statement: Term) -> Aid:
    return Aid("linear step", statement)


def _alike(term: Term) -> list[tuple[Term, Term]]:
    return [(a, b) for a, b in itertools.combinations(applications(term), 2) if a.function is b.function]


def _congruence(a: Term, b: Term) -> Term:
    same = conjunction(*(make("=", x, y) for x, y in zip(a.args, b.args, strict=True) if x is not y))
    return implication(same, make("<=>" if a.sort is Sort.BOOL else "=", a, b))


class _Abstraction:
    """Puts a plain variable for each variable, application, product and monomial."""

    def __init__(self) -> None:
        self.variables: dict[Term, Term] = {}
        self.identities: list[Term] = []  # each says what a product is, multiplied out
        self._unknowns = Unknowns()
        self._done: dict[Term, Term] = {}

    def of(self, term: Term) -> Term:
        if term not in self._done:
            self._done[term] = self._abstracted(term)
        return self._done[term]

    def _abstracted(self, term: Term) -> Term:
        if term.op == "app" and term.sort is Sort.BOOL:
            return make("=", self._variable(make("if", term, ONE, ZERO)), number(1))
        if term.op in ("var", "app"):
            return self._variable(term)
        if not is_product(term):
            return make(term.op, *map(self.of, term.args), data=term.data)
        expanded = combination((c, self._monomial(m)) for m, c in self._unknowns.polynomial(term).items())
        if expanded is not self._variable(term):
            self.identities.append(make("=", self._variable(term), expanded))
        return self._variable(term)

    def _monomial(self, monomial: Monomial) -> Term | None:
        if not monomial:
            return None
        product = self._unknowns.product(monomial)
        return self.of(product) if len(monomial) == 1 else self._variable(product)

    def _variable(self, term: Term) -> Term:
        return self.variables.setdefault(term, variable(f"x{len(self.variables)}"))
