"""Tries a statement on every run of a model, for every value of its variables, and stops at the first failure."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from proofcheck.crosscheck.evaluator import SAFE, Array, CannotEvaluate, Evaluator, Rows, Value, constant, magnitude
from proofcheck.kernel.ranges import guard, meaning
from proofcheck.kernel.terms import COMPARISONS, Sort, Term, applications, make, number, split, substitute

CHUNK = 40_000
MOST_ROWS = 200_000_000
MARGIN = 3
TWELFTHS = 12
PURE_REACH = {0: 0, 1: 500, 2: 60, 3: 12}  # by number of variables, where a statement mentions no function


@dataclass(frozen=True)
class Failure:
    run: int
    bindings: dict[Term, Fraction]
    values: dict[Term, bool | Fraction]  # the two sides of what failed
    out_of_range: Term | None = None  # set if the statement has no value here, rather than the value false


@dataclass(frozen=True)
class Outcome:
    instances: int  # rows that met the hypothesis
    failure: Failure | None = None


def is_pure(statement: Term) -> bool:
    """Plain arithmetic, on which all runs agree."""
    return not applications(meaning(statement))


def window(statement: Term) -> str:
    """In words, the values tried for variables that have no range of their own."""
    own = [variable for variable in statement.variables if variable.kind and not variable.kind.bounds]
    if not own:
        return ""
    reach = str(_pure_reach(statement)) if is_pure(statement) else f"(m + {MARGIN})"
    reals = ", real ones in twelfths" if any(variable.sort is Sort.REAL for variable in own) else ""
    return f"{', '.join(v.name for v in own)} within {reach} steps of 0, or twice that from a stated bound{reals}"


def _pure_reach(statement: Term) -> int:
    return PURE_REACH.get(len(statement.variables), 2)


def search(
    statement: Term, evaluator: Evaluator, fixed: Mapping[Term, Fraction] | None = None, most_rows: int = MOST_ROWS
) -> Outcome:
    """`fixed` pins some variables. Raises CannotEvaluate rather than look at more than `most_rows` rows."""
    rows = evaluator.rows()
    if is_pure(statement):
        rows = rows.take(np.arange(1))
    for variable, value in (fixed or {}).items():
        if variable.sort is Sort.INT and value.denominator != 1:
            return Outcome(0)
        rows = Rows(evaluator, rows.runs, rows.known | {variable: constant(value)})
        if variable.kind and variable.kind.bounds:
            low, high = variable.kind.bounds
            inside = rows.value(make("and", make("<=", low, variable), make("<=", variable, high)))
            rows = rows.take(np.flatnonzero(rows.full(inside.data)))
    walk = _Walk(statement, most_rows)
    try:
        if fixed or not walk.all_different(rows):
            walk.check(rows)
    except _Failed as failed:
        return Outcome(walk.instances, failed.failure)
    return Outcome(walk.instances)


class _Failed(Exception):
    def __init__(self, failure: Failure) -> None:
        self.failure = failure


class _Walk:
    """Goes through the hypotheses left to right, giving a variable its values only when one needs it."""

    def __init__(self, statement: Term, most_rows: int) -> None:
        self.statement, self.rows_left, self.instances = statement, most_rows, 0
        self.hypotheses, self.conclusion = split(statement)
        self.reach = _pure_reach(statement) if is_pure(statement) else None

    def check(self, start: Rows) -> None:
        for rows in self.meeting(start, self.hypotheses, self.statement.variables):
            self.instances += len(rows)
            value = rows.value(self.conclusion)
            wrong = ~value.data if value.undefined is None else ~value.data | value.undefined
            if wrong.any():
                self.fail(rows, wrong, self.conclusion)

    def meeting(self, rows: Rows, hypotheses: tuple[Term, ...], variables: tuple[Term, ...]) -> Iterator[Rows]:
        while len(rows):
            unbound = [v for v in (hypotheses[0].variables if hypotheses else variables) if v not in rows.known]
            if unbound:
                # Those with a range first, even from the next hypothesis: in 0 <= a < d(i), a's bound needs i.
                paired = [
                    v for h in hypotheses[1:2] if unbound[0] in h.args for v in h.variables if v not in rows.known
                ]
                variable = min([*unbound, *paired], key=lambda v: not (v.kind and v.kind.bounds))
                for more in self.expand(rows, variable, hypotheses):
                    yield from self.meeting(more, hypotheses, variables)
                return
            if not hypotheses:
                yield rows
                return
            value = rows.value(hypotheses[0])
            if value.undefined is not None and value.undefined.any():
                self.fail(rows, value.undefined, hypotheses[0])
            if not value.data.all():
                rows = rows.take(np.flatnonzero(rows.full(value.data)))
            hypotheses = hypotheses[1:]

    def expand(self, rows: Rows, variable: Term, hypotheses: tuple[Term, ...]) -> Iterator[Rows]:
        reach = rows.evaluator.model.sizes[rows.runs] + MARGIN if self.reach is None else np.array([self.reach])
        low, high = _bounds(rows, variable, hypotheses)
        counts = rows.full(2 * reach + 1)
        if low is not None and high is not None:
            exact = rows.full(np.maximum(high - low + 1, 0))
            counts = exact if variable.kind and variable.kind.bounds else np.minimum(exact, counts).astype(np.int64)
        ends = np.cumsum(counts)
        self.rows_left -= int(ends[-1])
        if self.rows_left < 0:
            raise CannotEvaluate("there are too many cases to try")
        starts = ends - counts
        cuts = sorted({0, len(rows), *np.searchsorted(ends, np.arange(CHUNK, ends[-1], CHUNK)).tolist()})
        for first, stop in itertools.pairwise(cuts):
            parents = np.repeat(np.arange(first, stop), counts[first:stop])
            if len(parents):
                steps = np.arange(starts[first], ends[stop - 1]) - starts.take(parents)
                if low is not None:
                    data = steps + (low.take(parents) if len(low) > 1 else low)
                elif high is not None:
                    data = rows.full(high)[parents] - steps
                else:  # 0, 1, -1, 2, -2, ...: a small counterexample comes first
                    data = np.where(steps % 2, (steps + 1) // 2, -steps // 2)
                denominator = TWELFTHS if variable.sort is Sort.REAL else 1
                yield rows.expanded(parents, variable, Value(data, magnitude(data), denominator))

    def all_different(self, start: Rows) -> bool:
        """Settle `H(x) and H(y) and x != y => F(x) != F(y)` by sorting. False if that is not the statement's form."""
        if len(self.statement.variables) != 2 or self.conclusion.op != "!=":
            return False
        x, y = self.statement.variables
        own = tuple(h for h in self.hypotheses if y not in h.variables)
        mirrored = {substitute(h, {x: y}) for h in own}
        side = self.conclusion.args[0]
        if (
            not (x.kind is y.kind and x.kind and x.kind.bounds)
            or set(self.hypotheses) != {*own, *mirrored, make("!=", x, y)}
            or tuple(h for h in self.hypotheses if x not in h.variables) != tuple(substitute(h, {x: y}) for h in own)
            or side.variables != (x,)
            or self.conclusion.args[1] is not substitute(side, {x: y})
        ):
            return False
        instances = 0
        try:
            for rows in self.meeting(start, own, (x,)):
                value = rows.value(side)
                span = 2 * value.bound + 1
                if span * len(start) >= SAFE or (value.undefined is not None and value.undefined.any()):
                    return False
                keys = rows.runs * span + value.data.astype(np.int64, copy=False)
                ordered = np.sort(keys)
                if len(twice := np.flatnonzero(ordered[1:] == ordered[:-1])):
                    earlier, later = np.flatnonzero(keys == ordered[twice[0]])[:2, None]
                    second = rows.known[x]._replace(data=rows.known[x].data[later])
                    start = rows.expanded(earlier, y, second)
                    break
                members = np.bincount(rows.runs - rows.runs[0])
                instances += int((members * (members - 1)).sum())
            else:
                start = start.take(np.arange(0))
        except _Failed:
            return False
        self.instances += instances
        self.check(start)
        return True

    def fail(self, rows: Rows, wrong: Array, term: Term) -> None:
        row = rows.take(np.flatnonzero(rows.full(wrong))[:1])
        bindings = {v: Fraction(row.first(v) or 0) for v in self.statement.variables if v in row.known}
        culprit = _culprit(row, term) if row.first(term) is None else None
        shown = _sides(row, term) if culprit is None else culprit.args
        values = {part: value for part in shown if part.value is None and (value := row.first(part)) is not None}
        raise _Failed(Failure(int(row.runs[0]), bindings, values, culprit))


def _bounds(rows: Rows, variable: Term, hypotheses: tuple[Term, ...]) -> tuple[Array | None, Array | None]:
    """The variable's range, or else the bounds that the next hypotheses put on it."""
    if variable.kind and variable.kind.bounds:
        return rows.value(variable.kind.bounds[0]).data, rows.value(variable.kind.bounds[1]).data
    found: dict[str, Array] = {}
    for hypothesis in hypotheses if variable.sort is Sort.INT else ():
        if hypothesis.op not in COMPARISONS or variable not in hypothesis.args:
            break
        op, other = hypothesis.op, hypothesis.args[1]
        if other is variable:
            op, other = op.translate(str.maketrans("<>", "><")), hypothesis.args[0]
        if any(v not in rows.known for v in other.variables):
            continue
        above, below = make("floor", other), make("ceil", other)
        for side, limit in {
            "<": {"high": make("-", below, number(1))},
            "<=": {"high": above},
            "=": {"low": below, "high": above},
            ">=": {"low": below},
            ">": {"low": make("+", above, number(1))},
            "!=": {},
        }[op].items():
            value = rows.value(limit)
            if value.undefined is not None and value.undefined.any():
                return found.get("low"), found.get("high")
            found.setdefault(side, value.data)
    return found.get("low"), found.get("high")


def _culprit(row: Rows, term: Term) -> Term:
    """The innermost part that has no value although its arguments have."""
    parts = term.args
    if term.op == "if" and (condition := row.first(parts[0])) is not None:
        parts = (parts[1 if condition else 2],)
    if term.op == "app" and row.first(guard(term)) and (inside := row.unfolded(term)):
        parts = (*parts, inside)
    return next((_culprit(row, part) for part in parts if row.first(part) is None), term)


def _sides(row: Rows, term: Term) -> tuple[Term, ...]:
    """The parts whose values explain the value of a condition."""
    if term.op in COMPARISONS or term.op == "<=>":
        return term.args
    if term.op == "and" and not row.first(term):
        return _sides(row, next(part for part in term.args if not row.first(part)))
    if term.op in ("and", "or", "not", "=>"):
        return tuple(side for part in term.args for side in _sides(row, part))
    return (term,)
