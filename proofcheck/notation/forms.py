"""Reads `exists`, `count`, `sum`, `max` and `min` as recursive definitions, as the kernel binds no variables.

`sum(i in [a, b]: E)` becomes three functions, each with E's other variables as parameters:

    term(t)   = E, with a + t for i
    prefix(n) = if n = 0 then 0 else prefix(n - 1) + term(n - 1)
    form      = prefix(max(0, b - a + 1))

Like the parser, this reading is trusted. The evaluator does not use it, so the cross-check tests it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from proofcheck.kernel.kernel import is_recursive
from proofcheck.kernel.ranges import well_defined
from proofcheck.kernel.terms import (
    FALSE,
    INTEGER,
    TRUE,
    Function,
    Sort,
    Term,
    applications,
    conjunction,
    make,
    number,
    substitute,
    variable,
)

N, T = variable("#n"), variable("#t")  # no one can type these names
ZERO, ONE = number(0), number(1)
_FOLD_STEPS: dict[str, Callable[[Term, Term], Term]] = {
    "exists": lambda before, term: make("or", before, term),
    "count": lambda before, term: make("+", before, make("if", term, ONE, ZERO)),
    "sum": lambda before, term: make("+", before, term),
    "max": lambda before, term: make("if", make("=", N, ONE), term, make("max", before, term)),
    "min": lambda before, term: make("if", make("=", N, ONE), term, make("min", before, term)),
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Defined(Function):
    """A function that carries its own definition, and so belongs to any theory that has what it mentions."""

    body: Term = TRUE


@dataclass(frozen=True, eq=False, kw_only=True)
class Form(Defined):
    """Its name is that of its operator. `bound` runs from `low` to `high` in `inside`."""

    bound: Term
    low: Term
    high: Term
    inside: Term
    term: Defined
    is_check: bool  # it stands in no statement, and only asks whether another form has a value


def explicit(name: str, params: tuple[Term, ...], body: Term) -> Defined:
    return Defined(name, params, Sort.BOOL if body.sort is Sort.BOOL else Sort.INT, TRUE, body=body)


def recursive(name: str, params: tuple[Term, ...], start: Term, step: Callable[[Term, Term], Term]) -> Defined:
    """A function of the parameters and of n. `step` gets its value at n - 1, and n - 1."""
    function, previous = Defined(name, (*params, N), start.sort, make("<=", ZERO, N)), make("-", N, ONE)
    body = make("if", make("=", N, ZERO), start, step(function(*params, previous), previous))
    object.__setattr__(function, "body", body)
    return function


def scaled_up(inside: Term) -> tuple[Term, int]:
    """A function gives whole numbers, so a fraction is multiplied inside a form, to be divided again outside."""
    if inside.sort is not Sort.REAL:
        return inside, 1
    return make("floor", make("*", number(_denominator(inside)), inside)), _denominator(inside)


def _denominator(term: Term) -> int:
    """A number whose product with the term is always whole."""
    if term.sort is not Sort.REAL or term.value is not None:
        return term.value.denominator if term.value else 1
    if term.op == "/":
        return _denominator(term.args[0]) * abs(term.args[1].value.numerator if term.args[1].value else 1)
    parts = map(_denominator, term.args)
    return math.prod(parts) if term.op == "*" else math.lcm(*parts)


def bind(op: str, bound: Term, low: Term, high: Term, inside: Term, is_check: bool = False) -> Term:
    """The term for `op(bound in [low, high]: inside)`."""
    free = list(dict.fromkeys([*low.variables, *high.variables, *(v for v in inside.variables if v is not bound)]))
    params = {v: variable(f"#{place}", v.kind or INTEGER) for place, v in enumerate(free)}
    # Primes that `opened` would add are no part of the form, so what is printed with them reads back as the same.
    letter, taken = bound, {v.name for v in free} | _constants(low, high, inside)
    while letter.name.endswith("'") and letter.name[:-1] in taken:
        letter = variable(letter.name[:-1], letter.kind or INTEGER)
    low, high, inside = substitute(low, params), substitute(high, params), substitute(inside, params | {bound: letter})
    return _shared_form(op, letter, low, high, inside, tuple(params.values()), is_check)(*free)


@cache
def _shared_form(
    op: str, bound: Term, low: Term, high: Term, inside: Term, params: tuple[Term, ...], is_check: bool
) -> Form:
    # The recursion sees neither the letters nor their kinds nor the upper end, so forms that differ there share it.
    shifted = _plain(substitute(inside, {bound: T if low is ZERO else make("+", low, T)}))
    used = [v for v in shifted.variables if v is not T]
    plain = tuple(variable(f"#{place}") for place in range(len(used)))
    term = _shared_term(plain, substitute(shifted, dict(zip(used, plain, strict=True))))
    length = make("max", ZERO, make("+", high if low is ZERO else make("-", high, low), ONE))
    needs = TRUE
    if not is_check:
        filled = make("<=", low, high) if op in ("max", "min") else TRUE
        lacks = bind("exists", bound, low, high, make("not", well_defined(inside)), is_check=True)
        valued = TRUE if well_defined(inside) is TRUE else make("not", lacks)
        needs = conjunction(well_defined(low), well_defined(high), filled, valued)
    return Form(
        op,
        params,
        Sort.BOOL if op == "exists" else Sort.INT,
        TRUE,
        needs=needs,
        body=_shared_prefix(op, term)(*used, length),
        bound=bound,
        low=low,
        high=high,
        inside=inside,
        term=term,
        is_check=is_check,
    )


@cache
def _shared_term(params: tuple[Term, ...], body: Term) -> Defined:
    return explicit("term", (*params, T), body)


@cache
def _shared_prefix(op: str, term: Defined) -> Defined:
    params, start = term.params[:-1], FALSE if op == "exists" else ZERO
    return recursive(f"{op}_before", params, start, lambda before, t: _FOLD_STEPS[op](before, term(*params, t)))


def _plain(term: Term) -> Term:
    return _plain(term.args[0]) if term.op == "index" else make(term.op, *map(_plain, term.args), data=term.data)


def form_of(term: Term) -> Form | None:
    return term.data if isinstance(term.data, Form) else None


@cache
def opened(term: Term) -> tuple[Term, Term, Term, Term]:
    """The bound variable, the two ends and the inside of a form, with its arguments put in."""
    form = term.data
    bound, taken = form.bound, {v.name for v in term.variables} | _constants(term)
    while bound.name in taken:
        bound = variable(bound.name + "'", bound.kind)
    values = dict(zip(form.params, term.args, strict=True))
    inside = substitute(form.inside, {**values, form.bound: bound})
    return bound, substitute(form.low, values), substitute(form.high, values), inside


def _constants(*terms: Term) -> set[str]:
    """The names of the constants in the terms, which a bound variable must not take."""
    names: set[str] = set()
    for app in applications(*terms):
        if form := form_of(app):
            names |= _constants(form.low, form.high, form.inside)
        elif not app.args:
            names.add(app.name)
    return names


def rebound(term: Term) -> Term:
    """After a substitution, the term with its forms as the parser would make them."""
    if form_of(term):
        bound, low, high, inside = opened(term)
        return bind(term.name, bound, rebound(low), rebound(high), rebound(inside))
    return make(term.op, *map(rebound, term.args), data=term.data)


def with_insides(*terms: Term) -> Iterator[Term]:
    """The terms, and the parts of every form in them."""
    for term in terms:
        yield term
        yield from with_insides(*(part for app in applications(term) if form_of(app) for part in opened(app)[1:]))


def recurs_inside_a_form(function: Function, body: Term) -> bool:
    return any(is_recursive(function, part) for part in list(with_insides(body))[1:])


class Bodies(dict[Function, Term]):
    """The definitions of a theory, and those that functions carry."""

    def __contains__(self, function: object) -> bool:
        return isinstance(function, Defined) or super().__contains__(function)

    def __missing__(self, function: Function) -> Term:
        if not isinstance(function, Defined):
            raise KeyError(function)
        return function.body

    def copy(self) -> Bodies:
        return Bodies(self)
