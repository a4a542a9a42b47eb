"""Cases by remainders, which the solvers do not find: for products under a floor, and for many floors together."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from proofcheck.kernel.kernel import Instance, goal
from proofcheck.kernel.terms import Term, applications, conjunction, implication, make, number, variable
from proofcheck.prover.aids import Aid, Sketch, plain_lemma
from proofcheck.prover.arithmetic.linear import has_reals, is_nonlinear, with_linear_lemma
from proofcheck.prover.arithmetic.lowering import lowered
from proofcheck.prover.arithmetic.polynomials import Polynomial, Unknowns, floors_in, unknown

MOST_CASES = 150
FEW_FLOORS = 3
MOST_FLOOR_FACTS = 400
ZERO_FACTOR = "a = 0 => a*b = 0"
_A, _B = variable("a"), variable("b")


def floor_facts(*terms: Term) -> list[Instance]:
    """What each floor is, for each remainder of its variables. Without this, a solver may branch for ever."""
    floors = [floor for floor in floors_in(*map(lowered, terms)) if not applications(floor)]
    if len(floors) <= FEW_FLOORS or has_reals(*terms):
        return []
    moduli, unknowns, found = _periods(*floors), Unknowns(), dict[object, Instance]()
    for floor in (floor for floor in floors if math.prod(moduli[x] for x in floor.variables) <= MOST_CASES):
        numerator, divisor = floor.args[0].args[0], floor.args[0].args[1].data
        lemma = plain_lemma("floor", f"{divisor}*b <= a < {divisor}*b + {divisor} => floor(a/{divisor}) = b")
        for case in itertools.product(*(_cases(x, moduli[x]) for x in floor.variables)):
            value = unknowns.term(_without_floors(floor, dict(zip(floor.variables, case, strict=True)), unknowns))
            found[floor, value] = lemma, {_A: numerator, _B: value}
        for x in floor.variables:
            found[x] = _one_remainder(moduli[x]), {_A: x}
    return list(found.values()) if len(found) <= MOST_FLOOR_FACTS else []


def _periods(*terms: Term) -> dict[Term, int]:
    """For each variable under a floor, the modulus whose remainders settle all floors."""
    found: dict[Term, int] = {}
    for floor in floors_in(*terms):
        numerator, divisor = floor.args[0].args
        inner = _periods(numerator)
        found |= {x: math.lcm(found.get(x, 1), divisor.data * inner.get(x, 1)) for x in numerator.variables}
    return found


def _cases(x: Term, modulus: int) -> list[Term]:
    multiple = make("*", number(modulus), make("floor", make("/", x, number(modulus))))
    return [make("+", multiple, number(remainder)) for remainder in range(modulus)]


@lru_cache(maxsize=64)
def _one_remainder(modulus: int) -> Aid:
    return Aid("remainders", make("or", *(make("=", _A, case) for case in _cases(_A, modulus))))


def _without_floors(term: Term, case: Mapping[Term, Term], unknowns: Unknowns) -> Polynomial:
    if term.op == "floor":
        return unknowns.floor(_without_floors(term.args[0].args[0], case, unknowns), term.args[0].args[1].data)
    if term.op not in ("+", "-", "*", "neg"):
        return unknowns.polynomial(case.get(term, term))
    parts = (unknowns.term(_without_floors(arg, case, unknowns)) for arg in term.args)
    return unknowns.polynomial(make(term.op, *parts))


def remainder_facts(*terms: Term) -> list[Instance]:
    """For the products under the terms' floors."""
    unknowns, found = Unknowns(), dict[object, Instance]()
    for floor in filter(is_nonlinear, floors_in(*map(lowered, terms))):
        numerator, divisor = floor.args[0].args[0], floor.args[0].args[1].data
        for part in _independent_parts(unknowns.polynomial(numerator), divisor):
            xs = part.unknowns
            values = {variable(f"x{place}"): unknowns.terms[x] for place, x in enumerate(xs)}
            general = Polynomial((tuple(map(xs.index, monomial)), c) for monomial, c in part.items())
            for lemma in _lemmas(general, divisor) if divisor ** len(xs) <= MOST_CASES else ():
                found[lemma, *values.values()] = lemma, values
    return list(found.values())


def _independent_parts(polynomial: Polynomial, divisor: int) -> Iterator[Polynomial]:
    """Those with a product, each in unknowns of its own."""
    left = {monomial: c for monomial, c in polynomial.items() if monomial and c % divisor}
    while product := next((monomial for monomial in left if monomial[1:]), None):
        xs, part = set(product), Polynomial()
        while joined := [monomial for monomial in left if not xs.isdisjoint(monomial)]:
            xs.update(*joined)
            part += Polynomial((monomial, left.pop(monomial)) for monomial in joined)
        yield part


def leaves(term: Term, divisor: int, remainder: int) -> Term:
    return make("=", make("%", term, number(divisor)), number(remainder))


@lru_cache(maxsize=64)
def _lemmas(polynomial: Polynomial, divisor: int) -> list[Aid]:
    """That each unknown has one of the remainders, and what the polynomial then leaves."""
    xs = [variable(f"x{x}") for x in polynomial.unknowns]
    some = [Aid("remainders", make("or", *(leaves(x, divisor, r) for r in range(divisor)))) for x in xs]
    cases = itertools.product(range(divisor), repeat=len(xs))
    return [*some, *(_case(polynomial, xs, divisor, remainders) for remainders in cases)]


def _case(polynomial: Polynomial, xs: Sequence[Term], divisor: int, remainders: Sequence[int]) -> Aid:
    """Dividing by each x - r in turn leaves a number, and x - r is a multiple of the divisor."""
    unknowns, instances = Unknowns(), list[Instance]()
    places = list(map(unknowns.number, xs))
    whole, quotient, rest = unknowns.term(polynomial), Polynomial(), polynomial
    for x, remainder in zip(places, remainders, strict=True):
        floor = unknowns.polynomial(make("floor", make("/", xs[x], number(divisor))))
        factor, rest = rest.divided(x, remainder)
        gap = unknowns.term(unknown(x) - floor * divisor - remainder)
        instances.append((plain_lemma("zero factor", ZERO_FACTOR), {_A: gap, _B: unknowns.term(factor)}))
        quotient += floor * factor
    carried, left = divmod(int(rest.get((), 0)), divisor)
    division = plain_lemma("division", f"a = {divisor}*b + {left} => a % {divisor} = {left}")
    instances.append((division, {_A: whole, _B: unknowns.term(quotient + carried)}))
    given = conjunction(*(leaves(x, divisor, r) for x, r in zip(xs, remainders, strict=True)))
    statement = implication(given, leaves(whole, divisor, left))
    return Aid("remainder", statement, sketch=Sketch(None, {goal(statement): with_linear_lemma(statement, instances)}))
