"""Rewrites a term with integers alone, and with =, <= and < as its only comparisons.

A division becomes floor(n/c) for a positive numeral c, which is Coq's `/`. No constant is folded, so the result has the
shape of the statement that a reader knows.
"""

from __future__ import annotations

import math
from functools import cache

from proofcheck.kernel.terms import COMPARISONS, Sort, Term, make, number

ZERO = number(0)


@cache
def lowered(term: Term) -> Term:
    """Of a condition, the same condition. Of a number, its floor."""
    if term.sort is not Sort.BOOL:
        return _quotient(*fraction(term))
    if term.op not in COMPARISONS:
        return make(term.op, *map(lowered, term.args), data=term.data)
    (a, b), _ = _aligned(*term.args)
    if term.op == "!=":
        return make("not", make("=", a, b))
    return make(term.op.replace(">", "<"), b, a) if ">" in term.op else make(term.op, a, b)


def _times(factor: int, term: Term) -> Term:
    return term if factor == 1 else make("*", number(factor), term)


def _quotient(numerator: Term, denominator: int) -> Term:
    return numerator if denominator == 1 else make("floor", make("/", numerator, number(denominator)))


def _aligned(*terms: Term) -> tuple[list[Term], int]:
    parts = [fraction(term) for term in terms]
    common = math.lcm(*(denominator for _, denominator in parts))
    return [_times(common // denominator, numerator) for numerator, denominator in parts], common


@cache
def fraction(term: Term) -> tuple[Term, int]:
    """A whole numerator, and a positive denominator."""
    op, args = term.op, term.args
    if op in ("num", "var", "app"):
        return make(op, *map(lowered, args), data=term.data), 1
    if op in ("index", "floor"):
        return lowered(args[0]), 1
    if op == "/":
        assert args[1].value
        (numerator, denominator), factor = fraction(args[0]), 1 / args[1].value
        return _times(factor.numerator, numerator), denominator * factor.denominator
    if op == "*":
        (a, p), (b, q) = map(fraction, args)
        return make("*", a, b), p * q
    if op == "if":
        cases, denominator = _aligned(*args[1:])
        return make("if", lowered(args[0]), *cases), denominator
    if op in ("+", "-", "neg"):
        parts, denominator = _aligned(*args)
        return make(op, *parts), denominator
    return fraction(_spelled_out(op, *args))


def _spelled_out(op: str, a: Term, b: Term = ZERO) -> Term:
    if op == "ceil":
        return make("neg", make("floor", make("neg", a)))
    if op == "%":
        return make("-", a, make("*", b, make("floor", make("/", a, b))))
    cases = {"abs": (make("neg", a), a), "min": (a, b), "max": (b, a)}[op]
    return make("if", make("<", a, b), *cases)
