"""Judges statements on real members directly, and says in the author's names what fails."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, cached_property

import numpy as np

from proofcheck.errors import clipped
from proofcheck.evaluator.rows import Rows, Table
from proofcheck.evaluator.search import culprit
from proofcheck.evaluator.values import Array, Value, fit, magnitude
from proofcheck.families.family import (
    DEGREE,
    EDGE_LABEL,
    ORDER,
    ORIENTED_SUM,
    READINGS,
    SIZE,
    SUM,
    VERTEX,
    VERTEX_LABEL,
    Line,
    Over,
    as_count,
    inside_of,
    turned,
)
from proofcheck.families.members import Flaw, Item, Members, name_text, numbers, whole_numbers
from proofcheck.kernel.terms import FALSE, TRUE, Function, Sort, Term, applications, make, substitute, variable
from proofcheck.notation.forms import ONE, ZERO, bind, form_of, opened
from proofcheck.notation.printer import quantifier_of, show

# On a member, vertices and edges are numbers. An arc is an edge taken one way round: edge e has the arcs 2e and 2e + 1.
_A, _B = variable("a"), variable("b")
_FIRST_VERTEX, _FIRST_EDGE = (Function(name, (), Sort.INT, TRUE) for name in ("first vertex", "first edge"))
_TAIL, _HEAD = (Function(name, (_A,), Sort.INT, TRUE) for name in ("tail", "head"))
_EDGE_BETWEEN = Function("edge between", (_A, _B), Sort.INT, TRUE)  # or -1
_ON_NUMBERS = {function: Function(function.name, (_A,), Sort.INT, TRUE) for function in READINGS}
_ON_NUMBERS[EDGE_LABEL] = replace(_ON_NUMBERS[EDGE_LABEL], where=make("<=", ZERO, _A))
_VERTEX = Function("vertex", (_A,), Sort.INT, make("<=", ZERO, _A))  # of a number that is one
_SYMMETRIC = Function("symmetric", (_A,), Sort.INT, make("=", _A, ZERO))


@cache
def _lookup(name: Function) -> Function:
    """The number of the vertex with these indices, or -1."""
    return replace(name, gives=None)


def _number(vertex: Term) -> Term:
    return variable(f"{vertex.name} by number")


def _span(bound: Sequence[Term], ways: int = 1) -> tuple[Term, Term, Term]:
    """A variable for the vertex or edge that a form binds, and its two ends. With two ways, for the arc."""
    first, count = (_FIRST_EDGE(), SIZE()) if bound[1:] else (_FIRST_VERTEX(), ORDER())
    first, count = (term if ways == 1 else make("+", term, term) for term in (first, count))
    return variable(f"{bound[0].name} by number" + "*" * len(bound[1:])), first, make("-", make("+", first, count), ONE)


def _ends(bound: Sequence[Term], arc: Term) -> dict[Term, Term]:
    return (
        {_number(end): function(arc) for end, function in zip(bound, (_TAIL, _HEAD), strict=True)} if bound[1:] else {}
    )


@cache
def on_numbers(term: Term) -> Term:
    """The same term, as the evaluator can read it off a batch of members."""
    if isinstance(term.data, Over):
        if term.sort is Sort.BOOL:
            return on_numbers(as_count(term))
        return bind(term.name, *_span(term.data.bound), _each_once(term))
    if form_of(term):
        bound, low, high, inside = opened(term)
        return bind(term.name, bound, on_numbers(low), on_numbers(high), on_numbers(inside))
    args = [on_numbers(arg) for arg in term.args]
    if term.kind is VERTEX:
        return _number(term) if term.op == "var" else _VERTEX(_lookup(term.function)(*args))
    if term.data is EDGE_LABEL:
        args = [_EDGE_BETWEEN(*args)]
    return make(term.op, *args, data=_ON_NUMBERS.get(term.data, term.data))


def _each_once(form: Term) -> Term:
    """The inside of a form. On an edge, it has a value only if that is the same both ways round."""
    value, back, x = on_numbers(inside_of(form)), on_numbers(turned(form)), _span(form.data.bound)[0]
    if value is not back:
        differs = make("if", make("<=>" if value.sort is Sort.BOOL else "=", value, back), ZERO, ONE)
        value = make("if", make("=", _SYMMETRIC(differs), ZERO), value, value)
    return substitute(value, _ends(form.data.bound, make("+", x, x)))


def _form_text(form: Over) -> str:
    letters = " -- ".join(x.name.partition("#")[0] for x in form.bound)
    return f"{form.name}({'edge' if form.bound[1:] else 'vertex'} {letters}: {form.text})"


class Doubt(Flaw):
    """The statement has no clear meaning on this member, and so is not refuted by it."""


class Inspection:
    """For a batch that is built and labeled."""

    def __init__(self, members: Members, size: int = 0) -> None:
        self.members, self.size, self.instances = members, size, 0  # the size is the work that it took to build
        self.ends = np.array(list(members.edges), np.int64).reshape(-1, 2)
        members.table = cache(self._table)  # type: ignore[method-assign]

    def _table(self, function: Function) -> Table | None:
        members = self.members
        if function in members.tables:
            return members.tables[function]
        if function in (_FIRST_VERTEX, _FIRST_EDGE):
            counts = members.tables[ORDER if function is _FIRST_VERTEX else SIZE].read(np.arange(len(members.sizes)))
            return Table((np.cumsum(counts) - counts).take, int(counts.sum()) + 1)
        if function in (_VERTEX, _SYMMETRIC):
            return Table(lambda runs, a: a, len(members.names) + 1)
        if function is _EDGE_BETWEEN:
            return Table(self._edges_between, len(self.ends) + 1)
        if function in (_TAIL, _HEAD):
            column = (self.ends if function is _TAIL else self.ends[:, ::-1]).ravel()
        elif function in _ON_NUMBERS.values():
            column = self.column(next(reading for reading in READINGS if _ON_NUMBERS[reading] is function))
        else:
            return Table(lambda runs, *indices: self._numbers(function.name, runs, indices), len(members.names) + 1)
        column = np.append(column, 0)
        return Table(lambda runs, a: np.asarray(column.take(a, mode="clip")), magnitude(column))

    def column(self, reading: Function) -> Array:
        """f, s, os or deg, by the number of the vertex or the edge."""
        members, count = self.members, len(self.members.names)
        if reading is DEGREE:
            return np.bincount(self.ends.ravel(), minlength=count)
        items = [(x,) for x in range(count)] if reading is VERTEX_LABEL else members.edges
        labels = whole_numbers([members.labels[item][0] for item in items])
        if reading not in (SUM, ORIENTED_SUM):
            return labels.data
        sums = fit(np.zeros(count, np.int64), labels.bound * (count + 1))
        heads = np.array([members.heads[edge][0] for edge in members.edges]) if reading is ORIENTED_SUM else None
        for side in self.ends.T:
            signed = labels.data if heads is None else np.where(heads == side, labels.data, -labels.data)
            np.add.at(sums, side, signed.astype(sums.dtype))
        return fit(sums, magnitude(sums))

    def each_value(self, form: Term, line: Line) -> list[int | Fraction]:
        """The inside of a form, at each vertex or edge. Raises a flaw if it has no one value there."""
        (x, low, high), rows = _span(form.data.bound), self.members.start()
        chunks = self.members.spanned(rows, x, rows.value(low), rows.value(high))
        return [value for more in chunks for value in numbers(more, _each_once(form), line)]

    def _numbers(self, letters: str, runs: Array, indices: Sequence[Array]) -> Array:
        columns = (np.broadcast_to(index, runs.shape).tolist() for index in indices)
        names = zip(runs.tolist(), [letters] * len(runs), *columns, strict=True)
        return np.array([self.members.ids.get(name, -1) for name in names], np.int64)

    @cached_property
    def _keys(self) -> Array:
        return np.append(self.ends[:, 0] * len(self.members.names) + self.ends[:, 1], np.iinfo(np.int64).max)

    def _edges_between(self, runs: Array, a: Array, b: Array) -> Array:
        wanted = np.minimum(a, b) * len(self.members.names) + np.maximum(a, b)
        places = np.searchsorted(self._keys, wanted)
        return np.where(self._keys[places] == wanted, places, -1)

    def check(self, line: Line) -> None:
        """Raises a flaw if the line's statement fails on some member."""
        for rows in self.members.instances(line):
            self._check(line.formula, rows, line)

    def _check(self, statement: Term, rows: Rows, line: Line) -> None:
        form = statement.data if isinstance(statement.data, Over) else None
        if statement.op == "and":
            for part in statement.args:
                self._check(part, rows, line)
        elif statement.op == "=>":
            if len(met := np.flatnonzero(self._values(on_numbers(statement.args[0]), rows, line))):
                self._check(statement.args[1], rows.take(met), line)
        elif (quantifier := quantifier_of(statement)) and quantifier[0] == "forall":
            bound, low, high, inside = opened(quantifier[1])
            ends = (whole_numbers(self._values(on_numbers(end), rows, line).tolist()) for end in (low, high))
            for more in self.members.spanned(rows, bound, *ends):
                self._check(inside.args[0], more, line)
        elif form and form.name == "forall":
            for more in self._each(form.bound, rows):
                self._check(inside_of(statement), self._extremes(inside_of(statement), more, line), line)
        elif form and form.name == "distinct":
            self.instances += len(rows)
            self._all_different(statement, rows, line)
        else:
            self.instances += len(rows)
            if len(wrong := np.flatnonzero(~self._values(on_numbers(statement), rows, line))):
                raise self._failure(statement, rows.take(wrong[:1]), line)

    def _each(self, bound: Sequence[Term], rows: Rows) -> Iterator[Rows]:
        """With each vertex, or with each edge both ways round."""
        x, low, high = _span(bound, ways=len(bound))
        for more in self.members.spanned(rows, x, rows.value(low), rows.value(high)):
            ends = {end: more.value(value) for end, value in _ends(bound, x).items()}
            yield Rows(more.evaluator, more.runs, more.known | ends)

    def _extremes(self, statement: Term, rows: Rows, line: Line) -> Rows:
        """Where one side of a comparison is set against all values of the other, only its least and greatest matter."""
        if not (isinstance(statement.data, Over) and statement.name == "forall"):
            return rows
        comparison, inner = inside_of(statement), statement.data.bound
        for own, other in (
            (comparison.args, comparison.args[::-1]) if comparison.op in ("=", "<", "<=", ">", ">=") else ()
        ):
            is_apart = set(other.variables) <= {*inner, *self.members.claim.graph.parameters}
            if is_apart and set(own.variables).isdisjoint(inner) and rows.value(on_numbers(own)).undefined is None:
                order = np.argsort(self._values(on_numbers(own), rows, line), kind="stable")
                firsts = [way[np.unique(rows.runs[way], return_index=True)[1]] for way in (order, order[::-1])]
                return rows.take(np.union1d(*firsts))
        return rows

    def _values(self, term: Term, rows: Rows, line: Line) -> Array:
        value = rows.value(term)
        if value.undefined is None or not value.undefined.any():
            return rows.full(value.data)
        row, lacking = culprit(rows.take(np.flatnonzero(rows.full(value.undefined))[:1]), term)
        member, lines = int(row.runs[0]), (line.number,)
        if lacking.data is _SYMMETRIC:
            raise Doubt(member, "its term is not the same both ways round an edge", lines, statement=line)
        if lacking.data is _ON_NUMBERS[EDGE_LABEL]:
            problem = f"{self.members.text(self._item(row, lacking.args[0].args))} is no edge"
        elif form_of(lacking):
            problem = f"it takes a {lacking.name} of nothing"
        else:
            name = lacking.args[0] if lacking.data is _VERTEX else lacking
            problem = f"{name_text((member, name.name, *map(row.first, name.args)))} is no vertex"
        raise Flaw(member, problem, lines, statement=line)

    def _item(self, row: Rows, ends: Sequence[Term]) -> Item:
        return tuple(int(row.first(end) or 0) for end in ends)

    def _all_different(self, form: Term, rows: Rows, line: Line) -> None:
        (x, low, high), group = _span(form.data.bound), variable("#group")
        rows = Rows(rows.evaluator, rows.runs, rows.known | {group: Value(np.arange(len(rows)), len(rows))})
        for more in self.members.spanned(rows, x, rows.value(low), rows.value(high)):
            values, groups = self._values(_each_once(form), more, line), more.full(more.known[group].data)
            order = np.lexsort((np.unique(values, return_inverse=True)[1], groups))
            if len(twice := np.flatnonzero((values[order][1:] == values[order][:-1]) & (np.diff(groups[order]) == 0))):
                pair = [more.take(order[twice[:1] + step]) for step in (0, 1)]
                ends = _ends(form.data.bound, make("+", x, x)).values() or [x]
                items, inside = tuple(self._item(row, list(ends)) for row in pair), inside_of(form)
                what = inside.name if inside.args == form.data.bound and inside.data in READINGS else form.data.text
                names, value = (
                    " and ".join(map(self.members.text, items)),
                    clipped(str(pair[0].first(_each_once(form)))),
                )
                problem = f"{names} both have {f'{what} =' if len(what) < 30 else 'the value'} {value}"
                raise Flaw(int(pair[0].runs[0]), problem, self._lines(items, inside, line), items, line)

    def _failure(self, statement: Term, row: Rows, line: Line) -> Flaw:
        """With the values of what the statement reads."""
        said = {v.name: row.first(v) for v in row.known if v in (*line.indices, *statement.variables)}
        said = {
            name: value for name, value in said.items() if name not in map(show, self.members.claim.graph.parameters)
        }
        items = []
        for part in applications(statement):
            if part.kind is VERTEX or (value := row.first(on_numbers(part))) is None:
                continue
            if part.data in READINGS:
                items.append(self._item(row, [on_numbers(end) for end in part.args]))
                said[f"{part.name}({self.members.text(items[-1])})"] = value
            else:
                said[_form_text(part.data) if isinstance(part.data, Over) else part.name] = value
        values = ", ".join(f"{name} = {clipped(str(value).lower())}" for name, value in said.items())
        marked = tuple(dict.fromkeys(tuple(sorted(item)) for item in items))
        problem = f"{values}, and so it fails" if values and statement is not FALSE else "it fails"
        return Flaw(int(row.runs[0]), problem, self._lines(marked, statement, line), marked, line)

    def _lines(self, items: Sequence[Item], term: Term, line: Line) -> tuple[int, ...]:
        """Those that give the labels which a term reads at these vertices or edges."""
        read, ends = {part.function for part in applications(term)}, {x for item in items for x in item}
        labeled = [tuple(sorted(item)) for item in items if item[1:] and EDGE_LABEL in read]
        labeled += [(x,) for x in ends if VERTEX_LABEL in read]
        if read & {SUM, ORIENTED_SUM}:
            labeled += map(tuple, self.ends[np.isin(self.ends, list(ends)).any(axis=1)].tolist())
        return (*(self.members.labels[item][1] for item in labeled), line.number)
