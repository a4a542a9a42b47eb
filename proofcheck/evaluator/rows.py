"""Evaluates terms on rows. A row is one run of a model, with a value for each variable."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from proofcheck.evaluator.recursions import Recursion
from proofcheck.evaluator.values import (
    SAFE,
    Array,
    CannotEvaluate,
    Value,
    arithmetic,
    conditional,
    either,
    fit,
    if_any,
    logical,
    magnitude,
    numeral,
    taken,
    whole,
)
from proofcheck.kernel.kernel import is_recursive
from proofcheck.kernel.ranges import guard
from proofcheck.kernel.terms import TRUE, Function, Sort, Term, make, number, substitute
from proofcheck.notation.forms import Defined, form_of, opened

MOST_VALUES = 4000
MOST_TERMS = 30_000_000  # that the forms of one statement may run over
TERMS_AT_ONCE = 500_000
_FOLDS = {"exists": np.logical_or, "count": np.add, "sum": np.add, "max": np.maximum, "min": np.minimum}


class Table(NamedTuple):
    """A function's values. `read(runs, *args)` must accept any arguments; those out of range give junk."""

    read: Callable[..., Array]
    bound: int


class Model(Protocol):
    """Real runs. `sizes` has one entry a run, in rising order, and sets the window of unbounded variables."""

    sizes: Array

    def table(self, function: Function) -> Table | None: ...


def spread(counts: Array, chunk: int) -> Iterator[tuple[Array, Array]]:
    """Each row as often as it counts, with 0, 1, ... beside it. A row is never split between chunks."""
    ends = np.cumsum(counts)
    starts, total = ends - counts, int(ends[-1]) if len(ends) else 0
    cuts = sorted({0, len(counts), *np.searchsorted(ends, np.arange(chunk, total, chunk)).tolist()})
    for first, stop in itertools.pairwise(cuts):
        parents = np.repeat(np.arange(first, stop), counts[first:stop])
        if len(parents):
            yield parents, np.arange(starts[first], ends[stop - 1]) - starts.take(parents)


def _arguments(application: Term) -> dict[Term, Term]:
    """By parameter. A member of an opaque kind that is passed for a plain number is that number from then on."""
    pairs = zip(application.function.params, application.args, strict=True)
    return {param: make("index", arg) if arg.opaque and not param.opaque else arg for param, arg in pairs}


@lru_cache(maxsize=4096)
def _unfolded(application: Term, body: Term) -> Term:
    return substitute(body, _arguments(application))


@lru_cache(maxsize=16384)
def _needed(term: Term) -> Term:
    return guard(term.function(*_arguments(term).values()) if term.op == "app" else term)


@dataclass
class Evaluator:
    """Reads a function from the model if it is there, and works it out from its definition if not."""

    model: Model
    bodies: Mapping[Function, Term]
    lenient: bool = False  # give junk for an argument out of range, where that is safe
    recursions: dict[Function, Recursion] = field(default_factory=dict)
    closed_forms: dict[Term, Value] = field(default_factory=dict)  # by run
    terms_left: int = MOST_TERMS

    def body(self, function: Function) -> Term | None:
        return function.body if isinstance(function, Defined) else self.bodies.get(function)

    def rows(self) -> Rows:
        return Rows(self, np.arange(len(self.model.sizes)), {})

    def value(self, term: Term, runs: Array, known: dict[Term, Value]) -> Value:
        return Rows(self, runs, known).value(term)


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
        return Rows(self.evaluator, self.runs.take(rows), {term: taken(v, rows) for term, v in self.known.items()})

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
            return numeral(term)
        if term.op in ("true", "false"):
            return Value(np.array([term is TRUE]))
        if self._parent and self._parent[2] not in term.variables:
            return taken(self._parent[0].value(term), self._parent[1])
        if form_of(term):
            return self._form(term)
        values = [self.value(arg) for arg in term.args]
        if term.op in ("and", "or", "not", "=>", "<=>"):
            return logical(term.op, values)
        if term.op == "if":
            return conditional(term.sort, *values)
        undefined = None
        for value in values:
            undefined = either(undefined, value.undefined)
        is_lenient = self.evaluator.lenient and (term.op != "app" or not self._is_tabulated(term.function))
        if not is_lenient and _needed(term) is not TRUE:
            met = self.value(_needed(term))
            undefined = either(either(undefined, met.undefined), None if met.data.all() else ~met.data)
        result = self._apply(term, values, undefined) if term.op == "app" else arithmetic(term.op, values)
        return result if undefined is None else result._replace(undefined=either(undefined, result.undefined))

    def _is_tabulated(self, function: Function) -> bool:
        body = self.evaluator.body(function)
        return body is not None and is_recursive(function, body) and not self.evaluator.model.table(function)

    def over(self, term: Term) -> Iterator[tuple[Array, Rows]]:
        """The rows of a form's range, a chunk at a time, each with the row here that it comes from."""
        bound, low, high, _ = opened(term)
        first, length = whole(self.value(low)), whole(self.value(make("+", make("-", high, low), number(1))))
        counts = self.full(np.maximum(length.data if length.undefined is None else length.data * ~length.undefined, 0))
        self.evaluator.terms_left -= int(counts.sum(dtype=object if length.bound > 2**32 else np.int64))
        if self.evaluator.terms_left < 0:
            raise CannotEvaluate(f"its {term.name} has too many terms to evaluate")
        size = first.bound + length.bound
        for parents, steps in spread(counts.astype(np.int64), TERMS_AT_ONCE):
            values = fit(taken(first, parents).data, size) + steps
            yield parents, self.expanded(parents, bound, Value(values, min(size, magnitude(values))))

    def _form(self, term: Term) -> Value:
        """Straight from what a sum or the like means, and not from its reading as a recursion."""
        evaluator = self.evaluator
        if term.variables:
            return self._folded(term)
        if term not in evaluator.closed_forms:
            evaluator.closed_forms[term] = evaluator.rows()._folded(term)
        return taken(evaluator.closed_forms[term], self.runs)

    def _folded(self, term: Term) -> Value:
        op, (_, low, high, inside) = term.name, opened(term)
        empty = self.value(make(">", low, high))
        undefined = self.full(empty.data & (op in ("max", "min")))
        undefined = undefined | (False if empty.undefined is None else empty.undefined)
        data, bound = np.zeros(len(self), bool if op == "exists" else np.int64), 1
        for parents, rows in self.over(term):
            value = whole(rows.value(inside))
            starts = np.flatnonzero(np.diff(parents, prepend=-1))
            terms = rows.full(value.data)
            if op != "exists":
                bound = max(bound, value.bound * (len(rows) if op in ("sum", "count") else 1))
                terms, data = fit(terms, bound), fit(data, bound)
            data[parents[starts]] = _FOLDS[op].reduceat(terms, starts)
            if value.undefined is not None:
                undefined[parents[starts]] |= np.logical_or.reduceat(rows.full(value.undefined), starts)
        bound = 1 if op == "exists" else magnitude(data)
        return Value(data if op == "exists" else fit(data, bound), bound, 1, if_any(undefined))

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
            return whole(self.value(inside))
        args = [whole(value).data for value in values]
        if undefined is not None:
            args = [np.where(undefined, 0, arg) for arg in args]
        if any(arg.dtype.hasobject and magnitude(arg) >= SAFE for arg in args):
            raise CannotEvaluate(f"an argument of {function.name} is too large to evaluate")
        args = [arg.astype(np.int64, copy=False) for arg in args]
        if table is not None:
            return Value(table.read(self.runs, *args), table.bound)
        if body is None:
            raise CannotEvaluate(f"real runs give {function.name} no value")
        if function not in evaluator.recursions:
            evaluator.recursions[function] = Recursion(function, body)
        return evaluator.recursions[function].read(evaluator.value, evaluator.model.sizes, self.runs, args)
