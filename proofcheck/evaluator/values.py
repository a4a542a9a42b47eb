"""Exact arithmetic and logic on many rows at once.

A number is an array of numerators over one denominator. Each carries a bound on its size, and moves to Python's
unlimited integers before int64 could overflow.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from proofcheck.errors import BadInput
from proofcheck.kernel.terms import COMPARISONS, Sort, Term

Array = NDArray[Any]
SAFE = 2**62


class CannotEvaluate(BadInput):
    """The model has no values for a function, or the work is past a limit."""


class Value(NamedTuple):
    data: Array  # one entry a row, or a single entry for all rows
    bound: int = 1
    denominator: int = 1
    undefined: Array | None = None  # the rows where an argument is out of range


def magnitude(data: Array) -> int:
    return max(int(data.max()), -int(data.min()), 1) if data.size else 1


def constant(value: Fraction) -> Value:
    bound = max(abs(value.numerator), 1)
    return Value(np.array([value.numerator], np.int64 if bound < SAFE else object), bound, value.denominator)


@lru_cache(maxsize=1024)
def numeral(term: Term) -> Value:
    assert term.value is not None
    return constant(term.value)


def fit(data: Array, bound: int) -> Array:
    return data.astype(np.int64 if bound < SAFE else object, copy=False)


def either(a: Array | None, b: Array | None) -> Array | None:
    return b if a is None else a if b is None else a | b


def if_any(undefined: Array) -> Array | None:
    """Where every row has a value, None spares all later work on them."""
    return undefined if undefined.any() else None


def _within(undefined: Array | None, condition: Array, truth: bool) -> Array | None:
    """Those undefined rows where the condition has this truth value, or None if there are none."""
    return None if undefined is None else if_any(undefined & (condition if truth else ~condition))


def taken(value: Value, rows: Array) -> Value:
    data, bound, denominator, undefined = value
    if undefined is not None and len(undefined) > 1:
        undefined = undefined.take(rows)
    return Value(data.take(rows) if len(data) > 1 else data, bound, denominator, undefined)


def whole(value: Value) -> Value:
    """Where a whole number is wanted: over the denominator 1, and undefined in the rows that hold a fraction."""
    if value.denominator == 1:
        return value
    data = fit(value.data, value.bound + value.denominator)
    undefined = either(value.undefined, if_any(data % value.denominator != 0))
    return Value(data // value.denominator, value.bound // value.denominator + 1, 1, undefined)


def _aligned(a: Value, b: Value) -> tuple[Array, Array, int, int]:
    """Both numerators over one denominator, wide enough for their sum; then that sum's bound and the denominator."""
    denominator = math.lcm(a.denominator, b.denominator)
    p, q = denominator // a.denominator, denominator // b.denominator
    bound = a.bound * p + b.bound * q
    x, y = fit(a.data, bound), fit(b.data, bound)
    return x if p == 1 else x * p, y if q == 1 else y * q, bound, denominator


_BINARY = {"+": np.add, "-": np.subtract, "%": np.remainder, "min": np.minimum, "max": np.maximum}


def arithmetic(op: str, values: list[Value]) -> Value:
    a, b = values[0], values[-1]
    if op in COMPARISONS:
        return Value(COMPARISONS[op](*_aligned(a, b)[:2]))
    if op in _BINARY:
        x, y, bound, denominator = _aligned(a, b)
        return Value(_BINARY[op](x, y), bound, denominator)
    if op == "/":
        return arithmetic("*", [a, constant(Fraction(b.denominator, int(b.data[0])))])
    if op == "*":
        bound = a.bound * b.bound
        return Value(fit(a.data, bound) * fit(b.data, bound), bound, a.denominator * b.denominator)
    if op in ("floor", "ceil"):
        x = fit(a.data, a.bound + a.denominator)
        return Value(x // a.denominator if op == "floor" else -(-x // a.denominator), a.bound // a.denominator + 1)
    return Value(a.data if op == "index" else -a.data if op == "neg" else np.abs(a.data), a.bound, a.denominator)


def logical(op: str, values: list[Value]) -> Value:
    """Left to right: an undefined part matters only where the parts before it leave the answer open."""
    first = values[0]
    if op == "not":
        return first._replace(data=~first.data)
    if op == "<=>":
        return Value(first.data == values[1].data, undefined=either(first.undefined, values[1].undefined))
    data, undefined = (~first.data if op == "=>" else first.data), first.undefined
    for value in values[1:]:
        undefined = either(undefined, _within(value.undefined, data, op == "and"))
        data = data & value.data if op == "and" else data | value.data
    return Value(data, undefined=undefined)


def conditional(sort: Sort, condition: Value, then: Value, otherwise: Value) -> Value:
    undefined = condition.undefined
    for value, truth in ((then, True), (otherwise, False)):
        undefined = either(undefined, _within(value.undefined, condition.data, truth))
    if sort is Sort.BOOL:
        return Value(np.where(condition.data, then.data, otherwise.data), undefined=undefined)
    x, y, bound, denominator = _aligned(then, otherwise)
    return Value(np.where(condition.data, x, y), bound, denominator, undefined)
