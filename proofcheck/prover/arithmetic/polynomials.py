"""Polynomials whose unknowns are terms: variables, applications, floors and conditionals."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache, lru_cache, reduce

from proofcheck.kernel.terms import Term, make, number, subterms

Monomial = tuple[int, ...]  # the numbers of its unknowns, in rising order
Number = int | Fraction
MOST_TERMS = 20_000  # in a product, before like ones are collected


class TooHard(Exception):
    """Beyond the method, or beyond the work that is allowed."""


class Polynomial(dict[Monomial, Number]):
    """By monomial, its coefficient. It is never changed once made.

    SymPy's rings fix their unknowns beforehand, and here new ones keep turning up.
    """

    @classmethod
    def of(cls, terms: Iterable[tuple[Monomial, Number]]) -> Polynomial:
        total: dict[Monomial, Number] = {}
        for monomial, coefficient in terms:
            total[monomial] = total.get(monomial, 0) + coefficient
        return cls(term for term in total.items() if term[1])

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __add__(self, other: Polynomial | Number) -> Polynomial:
        return Polynomial.of([*self.items(), *(other.items() if isinstance(other, Polynomial) else [((), other)])])

    def __neg__(self) -> Polynomial:
        return self * -1

    def __sub__(self, other: Polynomial | Number) -> Polynomial:
        return self + -other

    def __mul__(self, other: Polynomial | Number) -> Polynomial:
        if not isinstance(other, Polynomial):
            return Polynomial.of((monomial, c * other) for monomial, c in self.items())
        if len(self) * len(other) > MOST_TERMS:
            raise TooHard
        return Polynomial.of((times(a, b), c * d) for a, c in self.items() for b, d in other.items())

    @property
    def degree(self) -> int:
        return max(map(len, self), default=0)

    @property
    def unknowns(self) -> list[int]:
        return sorted({x for monomial in self for x in monomial})

    @property
    def denominator(self) -> int:
        return math.lcm(*(c.denominator for c in self.values()))

    def primitive(self) -> Polynomial:
        """The positive multiple whose coefficients are whole, and as small as can be."""
        scale = self.denominator
        common = math.gcd(*(int(c * scale) for c in self.values()))
        return Polynomial((monomial, int(c * scale) // common) for monomial, c in self.items())

    def cofactor(self, x: int) -> Polynomial:
        """The A in x*A + B, where B is free of x."""
        return Polynomial((without(monomial, x), c) for monomial, c in self.items() if x in monomial)

    def put(self, x: int, value: Polynomial) -> Polynomial:
        if not any(x in monomial for monomial in self):
            return self
        return Polynomial(term for term in self.items() if x not in term[0]) + self.cofactor(x).put(x, value) * value

    def divided(self, x: int, root: int) -> tuple[Polynomial, Polynomial]:
        """The quotient and the remainder of the division by x - root."""
        with_x = self.cofactor(x)
        quotient = with_x + with_x.divided(x, root)[0] * root if with_x else with_x
        return quotient, self.put(x, Polynomial() + root)


def unknown(x: int) -> Polynomial:
    return Polynomial({(x,): 1})


def times(a: Monomial, b: Monomial) -> Monomial:
    return tuple(sorted(a + b)) if a and b else a or b


def without(monomial: Monomial, x: int) -> Monomial:
    place = monomial.index(x)
    return monomial[:place] + monomial[place + 1 :]


def tightened(bound: Polynomial) -> Polynomial:
    """The same bound on whole numbers: 2x - 1 >= 0 says x - 1 >= 0."""
    whole = bound.primitive()
    common = math.gcd(*(int(c) for monomial, c in whole.items() if monomial)) or 1
    return Polynomial.of((monomial, c // common) for monomial, c in whole.items())


def summed(polynomial: Polynomial, x: int) -> Polynomial:
    """The F with F(0) = 0 and F(x + 1) - F(x) equal to the polynomial."""
    total = Polynomial()
    while polynomial:
        highest = max(polynomial, key=lambda monomial: monomial.count(x))
        part = Polynomial({times(highest, (x,)): Fraction(polynomial[highest], highest.count(x) + 1)})
        total, polynomial = total + part, polynomial - part.put(x, unknown(x) + 1) + part
    return total


@lru_cache(maxsize=4096)
def factors(polynomial: Polynomial) -> list[Polynomial]:
    """Those that are not constant. The coefficients must be whole."""
    if any(all(monomial == (x,) for monomial in polynomial if x in monomial) for x in polynomial.unknowns):
        return [polynomial]  # an unknown that is multiplied by nothing shows this, and spares importing SymPy
    xs = polynomial.unknowns
    element = _ring(len(xs)).from_dict({tuple(map(monomial.count, xs)): c for monomial, c in polynomial.items()})  # type: ignore[attr-defined]
    return [
        Polynomial((sum(((x,) * e for x, e in zip(xs, es, strict=True)), ()), int(c)) for es, c in factor.items())
        for factor, power in element.factor_list()[1]
        for _ in range(power)
    ]


@cache
def _ring(size: int) -> object:
    import sympy

    return sympy.ring([f"x{place}" for place in range(size)], sympy.ZZ)[0]


class Unknowns:
    """Numbers the unknowns in the order that they are met, and turns lowered terms into polynomials and back."""

    def __init__(self) -> None:
        self.terms: list[Term] = []
        self._polynomials: dict[Term, Polynomial] = {}

    def number(self, term: Term) -> int:
        ((x,),) = self.polynomial(term)
        return x

    def polynomial(self, term: Term) -> Polynomial:
        if term not in self._polynomials:
            self._polynomials[term] = self._expanded(term)
        return self._polynomials[term]

    def _expanded(self, term: Term) -> Polynomial:
        if term.value is not None:
            return Polynomial() + int(term.value)
        if term.op not in ("+", "-", "*", "neg"):
            self.terms.append(term)
            return unknown(len(self.terms) - 1)
        a, b = self.polynomial(term.args[0]), self.polynomial(term.args[-1])
        return a + b if term.op == "+" else a - b if term.op == "-" else a * b if term.op == "*" else -a

    def product(self, monomial: Monomial) -> Term:
        return reduce(lambda a, b: make("*", a, b), (self.terms[x] for x in monomial))

    def term(self, polynomial: Polynomial) -> Term:
        """The coefficients must be whole. What is added comes before what is taken away."""
        order = sorted(polynomial, key=lambda monomial: (polynomial[monomial] < 0, -len(monomial), monomial))
        return combination((polynomial[m], self.product(m) if m else None) for m in order)

    def floor(self, polynomial: Polynomial, divisor: int) -> Polynomial:
        """floor(polynomial/divisor), with as little under the floor as can be."""
        whole = Polynomial.of((monomial, c // divisor) for monomial, c in polynomial.items() if c % divisor == 0)
        rest = polynomial - whole * divisor
        whole, rest = whole + rest.get((), 0) // divisor, rest - rest.get((), 0) // divisor * divisor
        if not rest.degree:
            return whole
        common = math.gcd(divisor, *(int(c) for monomial, c in rest.items() if monomial))
        inner = self.term(Polynomial.of((monomial, c // common) for monomial, c in rest.items()))
        return whole + self.polynomial(make("floor", make("/", inner, number(divisor // common))))

    def tidied(self, term: Term) -> Term:
        """With all that can be taken out from under the floors."""
        for floor in sorted(floors_in(term), key=lambda part: part.depth):
            numerator, divisor = floor.args[0].args
            if (tidy := self.term(self.floor(self.polynomial(numerator), divisor.data))) is not floor:
                return self.tidied(replaced(term, {floor: tidy}))
        return term


def floors_in(*terms: Term) -> list[Term]:
    return [part for part in subterms(*terms) if part.op == "floor"]


def replaced(term: Term, parts: Mapping[Term, Term]) -> Term:
    done = dict(parts)

    def visit(part: Term) -> Term:
        if part not in done:
            done[part] = make(part.op, *map(visit, part.args), data=part.data) if part.args else part
        return done[part]

    return visit(term)


def combination(parts: Iterable[tuple[Number, Term | None]]) -> Term:
    """The sum of each term times its factor. None stands for 1."""
    total = None
    for factor, term in parts:
        size = abs(Fraction(factor))
        part = number(size) if term is None else term if size == 1 else make("*", number(size), term)
        if total is None:
            total = part if factor > 0 else make("neg", part)
        else:
            total = make("+" if factor > 0 else "-", total, part)
    return number(0) if total is None else total
