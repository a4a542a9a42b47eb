"""Random terms, and a slow exact reading of them to compare with."""

import math
import operator
from fractions import Fraction

from hypothesis import strategies as st

from proofcheck.kernel.terms import COMPARISONS, make, number

NUMERALS = st.integers(-9, 9) | st.integers(-(2**70), 2**70) | st.sampled_from([2**31, 2**62, 2**63 - 1, -(2**63)])
DIVISORS = st.sampled_from([1, 2, 3, 4, -2, -3, 7, Fraction(3, 2), Fraction(-1, 2), 2**64]).map(number)
MEANINGS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "%": operator.mod,
    "neg": operator.neg,
    "abs": abs,
    "index": operator.pos,
    "min": min,
    "max": max,
    "floor": lambda x: Fraction(math.floor(x)),
    "ceil": lambda x: Fraction(math.ceil(x)),
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "not": operator.not_,
    "<=>": operator.eq,
}


def _built(ops, *parts):
    return st.builds(make, st.sampled_from(list(ops)), *parts)


def numbers(atoms, numerals=NUMERALS, products=True):
    def extend(inner):
        return st.one_of(
            _built(["+", "-", "min", "max"], inner, inner),
            _built(["*"], inner, inner if products else numerals.map(number)),
            _built(["/", "%"], inner, DIVISORS if products else st.sampled_from([2, 3]).map(number)),
            _built(["neg", "abs", "floor", "ceil"], inner),
            _built(["if"], _built(COMPARISONS, inner, inner), inner, inner),
        )

    return st.recursive(st.sampled_from(atoms) | numerals.map(number), extend, max_leaves=6)


def conditions(numeric, atoms=()):
    def extend(inner):
        return (
            _built(["and", "or", "=>", "<=>"], inner, inner)
            | _built(["not"], inner)
            | _built(["if"], inner, inner, inner)
        )

    simple = _built(COMPARISONS, numeric, numeric)
    return st.recursive(simple | st.sampled_from(atoms) if atoms else simple, extend, max_leaves=3)


def exactly(term, values, apply=None, named=True):
    def value(part):
        return exactly(part, values, apply, named)

    op, args = term.op, term.args
    if op in ("num", "var"):
        return Fraction(term.data if op == "num" else values[term])
    if op in ("and", "or", "true", "false"):
        return (all if op in ("and", "true") else any)(value(arg) for arg in args)
    if op == "=>":
        return not value(args[0]) or value(args[1])
    if op == "if":
        return value(args[1] if value(args[0]) else args[2])
    if op == "app":
        return apply(term.function.name if named else term.function, *map(value, args))
    return MEANINGS[op](*map(value, args))
