"""Tries a statement on every run of a model, for every value of its variables, and stops at the first failure."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from proofcheck.evaluator.rows import MOST_TERMS, Evaluator, Rows, spread
from proofcheck.evaluator.values import SAFE, Array, CannotEvaluate, Value, constant, magnitude, taken
from proofcheck.kernel.kernel import mentioned
from proofcheck.kernel.ranges import guard, ranges
from proofcheck.kernel.terms import COMPARISONS, Function, Sort, Term, applications, make, number, split, substitute
from proofcheck.notation.forms import form_of, opened

ROWS_AT_ONCE = 40_000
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
class Searched:
    instances: int  # rows that met the hypothesis
    failure: Failure | None = None


def is_pure(statement: Term, bodies: Mapping[Function, Term]) -> bool:
    """Plain arithmetic, even through definitions, on which all runs agree."""
    near = [application.function for application in applications(statement, ranges(*statement.variables))]
    if any(function not in bodies for function in near):  # the usual case, seen at a glance
        return False
    return all(function in bodies for function in mentioned([statement], bodies))


def window(statement: Term, bodies: Mapping[Function, Term]) -> str:
    """In words, the values tried for variables that have no range of their own."""
    own = [variable for variable in statement.variables if not variable.ranged]
    if not own:
        return ""
    reach = str(_pure_reach(statement)) if is_pure(statement, bodies) else f"(m + {MARGIN})"
    reals = ", real ones in twelfths" if any(variable.sort is Sort.REAL for variable in own) else ""
    return f"{', '.join(v.name for v in own)} within {reach} steps of 0, or twice that from a stated bound{reals}"


def _pure_reach(statement: Term) -> int:
    return PURE_REACH.get(len(statement.variables), 2)


def search(
    statement: Term, evaluator: Evaluator, fixed: Mapping[Term, Fraction] | None = None, most_rows: int = MOST_ROWS
) -> Searched:
    """`fixed` pins some variables. Raises CannotEvaluate rather than look at more than `most_rows` rows."""
    rows, evaluator.terms_left = evaluator.rows(), min(MOST_TERMS, 4 * most_rows)
    reaches: Sequence[int | None] = [None]
    if is_pure(statement, evaluator.bodies):  # small numbers first, as they make the plainest counterexample
        rows, reaches = rows.take(np.arange(1)), sorted({min(MARGIN, _pure_reach(statement)), _pure_reach(statement)})
    for variable, value in (fixed or {}).items():
        if variable.sort is Sort.INT and value.denominator != 1:
            return Searched(0)
        rows = Rows(evaluator, rows.runs, rows.known | {variable: constant(value)})
        if variable.kind and variable.kind.bounds:
            low, high = variable.kind.bounds
            inside = rows.value(make("and", make("<=", low, variable), make("<=", variable, high)))
            rows = rows.take(np.flatnonzero(rows.full(inside.data)))
    for reach in reaches:
        walk = _Walk(statement, most_rows, reach)
        try:
            if fixed or not walk.all_different(rows):
                walk.check(rows)
        except _Failed as failed:
            return Searched(walk.instances, failed.failure)
    return Searched(walk.instances)


def rows_meeting(statement: Term, evaluator: Evaluator, most_rows: int) -> Iterator[Rows]:
    """Each run with all values of the statement's variables that meet its hypotheses."""
    walk, evaluator.terms_left = _Walk(statement, most_rows, None), MOST_TERMS
    with contextlib.suppress(_Failed):
        yield from walk.meeting(evaluator.rows(), walk.hypotheses, statement.variables)


class _Failed(Exception):
    def __init__(self, failure: Failure) -> None:
        self.failure = failure


class _Walk:
    """Goes through the hypotheses left to right, giving a variable its values only when one needs it."""

    def __init__(self, statement: Term, most_rows: int, reach: int | None) -> None:
        self.statement, self.rows_left, self.instances = statement, most_rows, 0
        self.hypotheses, self.conclusion = split(statement)
        self.reach = reach  # of a variable without a range; by default it goes by the size of the run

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
                variable = min([*unbound, *paired], key=lambda v: not v.ranged)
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
            counts = exact if variable.ranged else np.minimum(exact, counts).astype(np.int64)
        self.rows_left -= int(counts.sum())
        if self.rows_left < 0:
            raise CannotEvaluate("there are too many cases to try")
        for parents, steps in spread(counts, ROWS_AT_ONCE):
            if low is not None:
                data = steps + (low.take(parents) if len(low) > 1 else low)
            elif high is not None:
                data = rows.full(high)[parents] - steps
            else:  # 0, 1, -1, 2, -2, ...: a small counterexample comes first
                data = np.where(steps % 2, (steps + 1) // 2, -steps // 2)
            denominator = TWELFTHS if variable.sort is Sort.REAL else 1
            yield rows.expanded(parents, variable, Value(data, magnitude(data), denominator))

    def all_different(self, start: Rows) -> bool:
        """Settle `H(x) and H(y) and x != y => F(x) != F(y)` by sorting. False if that cannot be done."""
        own = _distinctness_of(self.statement)
        if own is None:
            return False
        (x, y), instances, clash = self.statement.variables, 0, start.take(np.arange(0))
        try:
            for rows in self.meeting(start, own, (x,)):
                value = rows.value(self.conclusion.args[0])
                span = 2 * value.bound + 1
                if span * len(start) >= SAFE or (value.undefined is not None and value.undefined.any()):
                    return False
                keys = rows.runs * span + value.data.astype(np.int64, copy=False)
                ordered = np.sort(keys)
                if len(twice := np.flatnonzero(ordered[1:] == ordered[:-1])):
                    earlier, later = np.flatnonzero(keys == ordered[twice[0]])[:2, None]
                    clash = rows.expanded(earlier, y, taken(rows.known[x], later))
                    break
                members = np.bincount(rows.runs - rows.runs[0])
                instances += int((members * (members - 1)).sum())
        except _Failed:
            return False
        self.instances += instances
        self.check(clash)
        return True

    def fail(self, rows: Rows, wrong: Array, term: Term) -> None:
        row = rows.take(np.flatnonzero(rows.full(wrong))[:1])
        lacking: Term | None
        if row.first(term) is None:
            row, lacking = culprit(row, term)
            shown = () if form_of(lacking) else lacking.args
        else:
            (row, shown), lacking = _telling_parts(row, term), None
        variables = [v for v in [*self.statement.variables, *row.known] if v in row.known and v.op == "var"]
        bindings = {v: Fraction(row.first(v) or 0) for v in variables}
        values = {part: value for part in shown if part.value is None and (value := row.first(part)) is not None}
        raise _Failed(Failure(int(row.runs[0]), bindings, values, lacking))


def _distinctness_of(statement: Term) -> tuple[Term, ...] | None:
    """H(x), if the statement reads `H(x) and H(y) and x != y => F(x) != F(y)`."""
    hypotheses, conclusion = split(statement)
    if len(statement.variables) != 2 or conclusion.op != "!=":
        return None
    (x, y), (left, right) = statement.variables, conclusion.args
    own = tuple(h for h in hypotheses if y not in h.variables)
    mirrored = tuple(substitute(h, {x: y}) for h in own)
    fits = (
        x.kind is y.kind
        and x.kind
        and x.kind.bounds
        and set(hypotheses) == {*own, *mirrored, make("!=", x, y)}
        and tuple(h for h in hypotheses if x not in h.variables) == mirrored
        and left.variables == (x,)
        and right is substitute(left, {x: y})
    )
    return own if fits else None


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


def _first_inside(row: Rows, form: Term, wanted: Callable[[Value], Array | None]) -> Rows | None:
    """The first place in a form's range whose value is wanted."""
    for _, rows in row.over(form):
        if (found := wanted(rows.value(opened(form)[3]))) is not None and found.any():
            return rows.take(np.flatnonzero(rows.full(found))[:1])
    return None


def culprit(row: Rows, term: Term) -> tuple[Rows, Term]:
    """The innermost part that has no value although its arguments have, and where."""
    parts = term.args
    if form_of(term):
        _, low, high, inside = opened(term)
        if place := _first_inside(row, term, lambda value: value.undefined):
            return culprit(place, inside)
        parts = (low, high)
    elif term.op == "if" and (condition := row.first(parts[0])) is not None:
        parts = (parts[1 if condition else 2],)
    elif term.op == "app" and row.first(guard(term)) and (unfolded := row.unfolded(term)):
        parts = (*parts, unfolded)
    return next((culprit(row, part) for part in parts if row.first(part) is None), (row, term))


def _telling_parts(row: Rows, term: Term) -> tuple[Rows, tuple[Term, ...]]:
    """The parts whose values explain the value of a condition. Where something exists, the row also says what."""
    if term.op in COMPARISONS or term.op == "<=>":
        return row, term.args
    if term.op == "and" and not row.first(term):
        return _telling_parts(row, next(part for part in term.args if not row.first(part)))
    if form_of(term) and row.first(term) and opened(term)[0].name not in {v.name for v in row.known}:
        return _telling_parts(_first_inside(row, term, lambda value: value.data) or row, opened(term)[3])
    if term.op not in ("and", "or", "not", "=>"):
        return row, (term,)
    shown: tuple[Term, ...] = ()
    for part in term.args:
        row, sides = _telling_parts(row, part)
        shown += sides
    return row, shown
