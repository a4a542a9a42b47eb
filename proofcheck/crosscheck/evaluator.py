"""Evaluates terms exactly, on many rows at once.

A row is one run of a model with a value for each variable. A number is an array of numerators over one denominator.
Each carries a bound on its size, and moves to Python's unlimited integers before int64 could overflow.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from proofcheck.errors import BadInput
from proofcheck.kernel.kernel import is_recursive
from proofcheck.kernel.ranges import domain, guard
from proofcheck.kernel.terms import COMPARISONS, TRUE, Function, Sort, Term, conjuncts, make, number, substitute
from proofcheck.notation.forms import Defined, form_of, opened

Array = NDArray[Any]
SAFE = 2**62
MOST_CELLS = 20_000_000
MOST_STEPS = 20_000
MOST_VALUES = 4000
MOST_TERMS = 30_000_000  # that the forms of one statement may run over
CHUNK = 500_000


class CannotEvaluate(BadInput):
    """The model has no values for a function, or the work is past a limit."""


class Table(NamedTuple):
    """A function's values. `read(runs, *args)` must accept any arguments; those out of range give junk."""

    read: Callable[..., Array]
    bound: int


class Model(Protocol):
    """Real runs. `sizes` has one entry a run, in rising order, and sets the window of unbounded variables."""

    sizes: Array

    def table(self, function: Function) -> Table | None: ...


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
def _numeral(term: Term) -> Value:
    assert term.value is not None
    return constant(term.value)


def _fit(data: Array, bound: int) -> Array:
    return data.astype(np.int64 if bound < SAFE else object, copy=False)


def _either(a: Array | None, b: Array | None) -> Array | None:
    return b if a is None else a if b is None else a | b


def _if_any(undefined: Array) -> Array | None:
    """Where every row has a value, None spares all later work on them."""
    return undefined if undefined.any() else None


def _within(undefined: Array | None, condition: Array, truth: bool) -> Array | None:
    """Those undefined rows where the condition has this truth value, or None if there are none."""
    return None if undefined is None else _if_any(undefined & (condition if truth else ~condition))


def _at(value: Value, rows: Array) -> Value:
    data, bound, denominator, undefined = value
    if undefined is not None and len(undefined) > 1:
        undefined = undefined.take(rows)
    return Value(data.take(rows) if len(data) > 1 else data, bound, denominator, undefined)


def _aligned(a: Value, b: Value) -> tuple[Array, Array, int, int]:
    """Both numerators over one denominator, wide enough for their sum; then that sum's bound and the denominator."""
    denominator = math.lcm(a.denominator, b.denominator)
    p, q = denominator // a.denominator, denominator // b.denominator
    bound = a.bound * p + b.bound * q
    x, y = _fit(a.data, bound), _fit(b.data, bound)
    return x if p == 1 else x * p, y if q == 1 else y * q, bound, denominator


_BINARY = {"+": np.add, "-": np.subtract, "%": np.remainder, "min": np.minimum, "max": np.maximum}


_FOLDS = {"exists": np.logical_or, "count": np.add, "sum": np.add, "max": np.maximum, "min": np.minimum}


def spread(counts: Array, chunk: int) -> Iterator[tuple[Array, Array]]:
    """Each row as often as it counts, with 0, 1, ... beside it. A row is never split between chunks."""
    ends = np.cumsum(counts)
    starts, total = ends - counts, int(ends[-1]) if len(ends) else 0
    cuts = sorted({0, len(counts), *np.searchsorted(ends, np.arange(chunk, total, chunk)).tolist()})
    for first, stop in itertools.pairwise(cuts):
        parents = np.repeat(np.arange(first, stop), counts[first:stop])
        if len(parents):
            yield parents, np.arange(starts[first], ends[stop - 1]) - starts.take(parents)


def _arithmetic(op: str, values: list[Value]) -> Value:
    a, b = values[0], values[-1]
    if op in COMPARISONS:
        return Value(COMPARISONS[op](*_aligned(a, b)[:2]))
    if op in _BINARY:
        x, y, bound, denominator = _aligned(a, b)
        return Value(_BINARY[op](x, y), bound, denominator)
    if op == "/":
        return _arithmetic("*", [a, constant(Fraction(b.denominator, int(b.data[0])))])
    if op == "*":
        bound = a.bound * b.bound
        return Value(_fit(a.data, bound) * _fit(b.data, bound), bound, a.denominator * b.denominator)
    if op in ("floor", "ceil"):
        x = _fit(a.data, a.bound + a.denominator)
        return Value(x // a.denominator if op == "floor" else -(-x // a.denominator), a.bound // a.denominator + 1)
    return Value(a.data if op == "index" else -a.data if op == "neg" else np.abs(a.data), a.bound, a.denominator)


def _logical(op: str, values: list[Value]) -> Value:
    """Left to right: an undefined part matters only where the parts before it leave the answer open."""
    first = values[0]
    if op == "not":
        return first._replace(data=~first.data)
    if op == "<=>":
        return Value(first.data == values[1].data, undefined=_either(first.undefined, values[1].undefined))
    data, undefined = (~first.data if op == "=>" else first.data), first.undefined
    for value in values[1:]:
        undefined = _either(undefined, _within(value.undefined, data, op == "and"))
        data = data & value.data if op == "and" else data | value.data
    return Value(data, undefined=undefined)


def _conditional(sort: Sort, condition: Value, then: Value, otherwise: Value) -> Value:
    undefined = condition.undefined
    for value, truth in ((then, True), (otherwise, False)):
        undefined = _either(undefined, _within(value.undefined, condition.data, truth))
    if sort is Sort.BOOL:
        return Value(np.where(condition.data, then.data, otherwise.data), undefined=undefined)
    x, y, bound, denominator = _aligned(then, otherwise)
    return Value(np.where(condition.data, x, y), bound, denominator, undefined)


@lru_cache(maxsize=4096)
def _unfolded(application: Term, body: Term) -> Term:
    return substitute(body, dict(zip(application.function.params, application.args, strict=True)))


@dataclass
class Evaluator:
    """Reads a function from the model if it is there, and works it out from its definition if not."""

    model: Model
    bodies: Mapping[Function, Term]
    lenient: bool = False  # give junk for an argument out of range, where that is safe
    recursions: dict[Function, _Recursion] = field(default_factory=dict)
    closed_forms: dict[Term, Value] = field(default_factory=dict)  # by run
    terms_left: int = MOST_TERMS

    def body(self, function: Function) -> Term | None:
        return function.body if isinstance(function, Defined) else self.bodies.get(function)

    def rows(self) -> Rows:
        return Rows(self, np.arange(len(self.model.sizes)), {})


class Rows:
    def __init__(self, evaluator: Evaluator, runs: Array, known: dict[Term, Value]) -> None:
        self.evaluator, self.runs, self.known = evaluator, runs, known
        self._values = dict(known)
        self._parent: tuple[Rows, Array, Term] | None = None

    def __len__(self) -> int:
        return len(self.runs)

    def full(self, data: Array) -> Array:
        return data if len(data) == len(self) else np.broadcast_to(data, self.runs.shape)

    def take(self, rows: Array) -> Rows:
        return Rows(self.evaluator, self.runs.take(rows), {term: _at(v, rows) for term, v in self.known.items()})

    def expanded(self, parents: Array, variable: Term, values: Value) -> Rows:
        """Rows that repeat these, with a new variable. What does not depend on it is worked out here, just once."""
        rows = self.take(parents)
        rows.known[variable] = rows._values[variable] = values
        rows._parent = self, parents, variable
        return rows

    def first(self, term: Term) -> bool | Fraction | None:
        """The value on the first row, or None if it has none."""
        value = self.value(term)
        if value.undefined is not None and value.undefined[0]:
            return None
        return bool(value.data[0]) if term.sort is Sort.BOOL else Fraction(int(value.data[0]), value.denominator)

    def value(self, term: Term) -> Value:
        value = self._values.get(term)
        if value is None:
            value = self._values[term] = self._compute(term)
        return value

    def _compute(self, term: Term) -> Value:
        if term.value is not None:
            return _numeral(term)
        if term.op in ("true", "false"):
            return Value(np.array([term is TRUE]))
        if self._parent and self._parent[2] not in term.variables:
            return _at(self._parent[0].value(term), self._parent[1])
        if form_of(term):
            return self._form(term)
        values = [self.value(arg) for arg in term.args]
        if term.op in ("and", "or", "not", "=>", "<=>"):
            return _logical(term.op, values)
        if term.op == "if":
            return _conditional(term.sort, *values)
        undefined = None
        for value in values:
            undefined = _either(undefined, value.undefined)
        is_lenient = self.evaluator.lenient and (term.op != "app" or not self._is_tabulated(term.function))
        if not is_lenient and (needed := guard(term)) is not TRUE and not (met := self.value(needed)).data.all():
            undefined = _either(undefined, ~met.data)
        result = self._apply(term, values, undefined) if term.op == "app" else _arithmetic(term.op, values)
        return result if undefined is None else result._replace(undefined=_either(undefined, result.undefined))

    def _is_tabulated(self, function: Function) -> bool:
        body = self.evaluator.body(function)
        return body is not None and is_recursive(function, body) and not self.evaluator.model.table(function)

    def over(self, term: Term) -> Iterator[tuple[Array, Rows]]:
        """The rows of a form's range, a chunk at a time, each with the row here that it comes from."""
        bound, low, high, _ = opened(term)
        first, length = self.value(low), self.value(make("+", make("-", high, low), number(1)))
        counts = self.full(np.maximum(length.data if length.undefined is None else length.data * ~length.undefined, 0))
        self.evaluator.terms_left -= int(counts.sum(dtype=object if length.bound > 2**32 else np.int64))
        if self.evaluator.terms_left < 0:
            raise CannotEvaluate(f"its {term.name} has too many terms to evaluate")
        size = first.bound + length.bound
        for parents, steps in spread(counts.astype(np.int64), CHUNK):
            values = _fit(_at(first, parents).data, size) + steps
            yield parents, self.expanded(parents, bound, Value(values, min(size, magnitude(values))))

    def _form(self, term: Term) -> Value:
        """Straight from what a sum or the like means, and not from its reading as a recursion."""
        evaluator = self.evaluator
        if term.variables:
            return self._folded(term)
        if term not in evaluator.closed_forms:
            evaluator.closed_forms[term] = evaluator.rows()._folded(term)
        return _at(evaluator.closed_forms[term], self.runs)

    def _folded(self, term: Term) -> Value:
        op, (_, low, high, inside) = term.name, opened(term)
        empty = self.value(make(">", low, high))
        undefined = self.full(empty.data & (op in ("max", "min")))
        undefined = undefined | (False if empty.undefined is None else empty.undefined)
        data, bound = np.zeros(len(self), bool if op == "exists" else np.int64), 1
        for parents, rows in self.over(term):
            value = rows.value(inside)
            starts = np.flatnonzero(np.diff(parents, prepend=-1))
            terms = rows.full(value.data)
            if op != "exists":
                bound = max(bound, value.bound * (len(rows) if op in ("sum", "count") else 1))
                terms, data = _fit(terms, bound), _fit(data, bound)
            data[parents[starts]] = _FOLDS[op].reduceat(terms, starts)
            if value.undefined is not None:
                undefined[parents[starts]] |= np.logical_or.reduceat(rows.full(value.undefined), starts)
        bound = 1 if op == "exists" else magnitude(data)
        return Value(data if op == "exists" else _fit(data, bound), bound, 1, _if_any(undefined))

    def unfolded(self, term: Term) -> Term | None:
        """What an application stands for, if its value comes from an explicit definition."""
        body = self.evaluator.body(term.function)
        if body is None or self.evaluator.model.table(term.function) or is_recursive(term.function, body):
            return None
        return _unfolded(term, body)

    def _apply(self, term: Term, values: list[Value], undefined: Array | None) -> Value:
        function, evaluator = term.function, self.evaluator
        table, body = evaluator.model.table(function), evaluator.body(function)
        if inside := self.unfolded(term):
            if len(self._values) > MOST_VALUES:
                raise CannotEvaluate(f"{function.name} unfolds into too many terms")
            return self.value(inside)
        args = [value.data if value.denominator == 1 else value.data // value.denominator for value in values]
        if undefined is not None:
            args = [np.where(undefined, 0, arg) for arg in args]
        if any(arg.dtype.hasobject and magnitude(arg) >= SAFE for arg in args):
            raise CannotEvaluate(f"an argument of {function.name} is too large to evaluate")
        args = [arg.astype(np.int64, copy=False) for arg in args]
        if table is not None:
            return Value(table.read(self.runs, *args), table.bound)
        if body is None:
            raise CannotEvaluate(f"real labelings give {function.name} no value")
        if function not in evaluator.recursions:
            evaluator.recursions[function] = _Recursion(function, body)
        return evaluator.recursions[function].read(evaluator, self.runs, args)


class _Recursion:
    """A recursive function, tabulated on a box of arguments that grows when a wider one is asked for."""

    def __init__(self, function: Function, body: Term) -> None:
        self.function, self.body = function, body
        self.n = body.args[0].args[0]
        self.axis = function.params.index(self.n)
        self.box: list[tuple[int, int]] = []
        self.values = Value(np.empty(0))

    def read(self, evaluator: Evaluator, runs: Array, args: list[Array]) -> Value:
        wanted = [(int(arg.min(initial=0)), int(arg.max(initial=0))) for arg in args]
        box = [(min(a, c), max(b, d)) for (a, b), (c, d) in zip(wanted, self.box or wanted, strict=True)]
        if box != self.box:
            # Runs come smallest first and arguments grow with them, so room is made for the largest run at once.
            sizes = evaluator.model.sizes
            to_come = int(sizes[-1] - sizes[runs.max(initial=0)])
            roomy = [(low, high + min(high, to_come)) for low, high in box]
            try:
                self.values, self.box = self._tabulate(evaluator, roomy), roomy
            except CannotEvaluate:
                if roomy == box:
                    raise
                self.values, self.box = self._tabulate(evaluator, box), box
        index = [arg - low if low else arg for arg, (low, _) in zip(args, box, strict=True)]
        where = (index.pop(self.axis), runs, *index)
        data, bound, _, undefined = self.values
        cells = where[0]
        for at, length in zip(where[1:], data.shape[1:], strict=True):
            cells = cells * length + at
        return Value(data.take(cells), bound, 1, None if undefined is None else _if_any(undefined.take(cells)))

    def _stays_false(self, condition: Term) -> bool:
        bounded = condition.op in ("<", "<=") and condition.args[0] is self.n
        return self.n not in (condition.args[1] if bounded else condition).variables

    def _tabulate(self, evaluator: Evaluator, box: list[tuple[int, int]]) -> Value:
        others = [(param, span) for param, span in zip(self.function.params, box, strict=True) if param is not self.n]
        shape = (len(evaluator.model.sizes), *(high - low + 1 for _, (low, high) in others))
        steps = box[self.axis][1] + 1
        if steps > MOST_STEPS or steps * math.prod(shape) > MOST_CELLS:
            raise CannotEvaluate(f"{self.function.name} would take too many steps to evaluate")
        runs, *grid = np.indices(shape).reshape(len(shape), -1)
        known = {p: Value(at + low, max(-low, high, 1)) for (p, (low, high)), at in zip(others, grid, strict=True)}
        previous = self.function(*(make("-", p, number(1)) if p is self.n else p for p in self.function.params))
        dtype = bool if self.function.sort is Sort.BOOL else np.int64
        data, undefined = np.zeros((steps, len(runs)), dtype), np.ones((steps, len(runs)), bool)
        # A cell past an upper bound on n stays past it. Dropping it keeps a mix of short and long runs cheap.
        lasting = make("and", *filter(self._stays_false, conjuncts(domain(self.function))))
        rows, cells, bound = Rows(evaluator, runs, known), np.arange(len(runs)), 1
        for n in range(steps):
            now = {self.n: constant(Fraction(n))}
            alive = np.flatnonzero(rows.full(Rows(evaluator, rows.runs, rows.known | now).value(lasting).data))
            if len(alive) < len(cells):
                rows, cells = rows.take(alive), cells[alive]
            if n:
                now[previous] = Value(data[n - 1].take(cells), bound, 1, _if_any(undefined[n - 1].take(cells)))
            value = Rows(evaluator, rows.runs, rows.known | now).value(self.body.args[2 if n else 1])
            whole = value.data // value.denominator if value.denominator > 1 else value.data
            bound = max(bound, magnitude(whole))
            if bound >= SAFE:
                if bound.bit_length() > 4096:
                    raise CannotEvaluate(f"{self.function.name} grows too fast to evaluate")
                data = data.astype(object, copy=False)
            data[n][cells], undefined[n][cells] = whole, False if value.undefined is None else value.undefined
        return Value(data.reshape(steps, *shape), bound, 1, undefined.reshape(steps, *shape))
