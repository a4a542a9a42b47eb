"""Builds real members of a family, several at once, and finds what keeps one from being a labeled simple graph."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from proofcheck.errors import clipped
from proofcheck.evaluator.rows import Evaluator, Rows, Table, spread
from proofcheck.evaluator.values import SAFE, Array, CannotEvaluate, Value, fit, magnitude
from proofcheck.families.family import ORDER, SIZE, FamilyClaim, Line, Reads
from proofcheck.families.indices import extreme
from proofcheck.kernel.terms import Function, Term

MOST_EDGES = 1_000_000
MOST_SPAN = 4_100_000  # values of one index, for each of the others
MOST_ROWS = 40_000_000  # that lines and statements may run over, in one batch
CHUNK = 100_000
Parameters = tuple[int, ...]
Name = tuple[Any, ...]  # which member, the name's letters, and its indices
Item = tuple[int, ...]  # a vertex, or the two ends of an edge, by number


class TooLarge(CannotEvaluate):
    def __init__(self) -> None:
        super().__init__(f"only members of up to {MOST_EDGES:,} edges are built")


@dataclass
class Flaw(Exception):
    """What is wrong with one member of a batch."""

    member: int
    problem: str
    lines: tuple[int, ...]  # those at fault
    marked: tuple[Item, ...] = ()
    statement: Line | None = None  # the one that fails, if it is no fault of the graph or its labels
    besides: tuple[Flaw, ...] = ()  # a label for something that is not in the member, which may be the cause


def name_text(name: Name) -> str:
    return f"{name[1]}({', '.join(clipped(str(x)) for x in name[2:])})" if name[2:] else str(name[1])


def numbers(rows: Rows, term: Term, line: Line) -> list[int | Fraction]:
    value = valued(rows, term, line)
    numerators, q = rows.full(value.data).tolist(), value.denominator
    return numerators if q == 1 else [Fraction(p, q) if p % q else p // q for p in numerators]


def valued(rows: Rows, term: Term, line: Line) -> Value:
    value = rows.value(term)
    if value.undefined is not None and value.undefined.any():
        member = int(rows.runs[rows.full(value.undefined)][0])
        raise Flaw(member, f"line {line.number} takes a max or a min of nothing", (line.number,))
    return value


def whole_numbers(values: Sequence[int]) -> Value:
    bound = max(1, max(map(abs, values), default=1))
    return Value(np.array(values, np.int64 if bound < SAFE else object), bound)


class Members:
    """Vertices and edges are numbered through the whole batch, member by member. It is a model for the evaluator."""

    def __init__(self, claim: FamilyClaim, parameters: Sequence[Parameters], most_rows: int = MOST_ROWS) -> None:
        self.claim, self.parameters, self.rows_left = claim, parameters, most_rows
        self.sizes: Array = np.zeros(len(parameters), np.int64)
        self.tables: dict[Function, Table] = {}
        self.names: list[Name] = []
        self.ids: dict[Name, int] = {}  # also of the other names that `where` gives
        self.edges: dict[Item, int] = {}  # by its ends in rising order, the line that lists it
        self.labels: dict[Item, tuple[int, int]] = {}  # each with the line that gives it
        self.heads: dict[Item, tuple[int, int]] = {}
        self.pointed_both_ways: set[Item] = set()
        # These two keep a claim from being proved, and refute nothing.
        self.doubts: list[Flaw] = []
        self.strays: dict[int, Flaw] = {}  # by member, the first label for what is not in it

    def table(self, function: Function) -> Table | None:
        return self.tables.get(function)

    def start(self) -> Rows:
        """One row a member."""
        columns = map(whole_numbers, zip(*self.parameters, strict=True))
        known = dict(zip(self.claim.graph.parameters, columns, strict=True))
        return Rows(Evaluator(self, {}, terms_left=self.rows_left), np.arange(len(self.parameters)), known)

    def spanned(self, rows: Rows, variable: Term, low: Value, high: Value) -> Iterator[Rows]:
        bound = low.bound + high.bound + 1
        counts = rows.full(np.maximum(fit(high.data, bound) - fit(low.data, bound) + 1, 0))
        self.rows_left -= sum(counts.tolist())
        if self.rows_left < 0 or counts.max(initial=0) > MOST_SPAN:
            raise TooLarge
        for parents, steps in spread(counts.astype(np.int64), CHUNK):
            values = fit(rows.full(low.data)[parents], bound) + steps
            yield rows.expanded(parents, variable, Value(fit(values, magnitude(values)), magnitude(values)))

    def instances(self, line: Line, rows: Rows | None = None, depth: int = 0) -> Iterator[Rows]:
        """Each member with all values of the line's indices that meet its condition."""
        rows = self.start() if rows is None else rows
        if depth < len(line.ranges):
            x, lows, highs = line.ranges[depth]
            ends = valued(rows, extreme("max", lows), line), valued(rows, extreme("min", highs), line)
            for more in self.spanned(rows, x, *ends):
                yield from self.instances(line, more, depth + 1)
        elif len(kept := np.flatnonzero(rows.full(valued(rows, line.condition, line).data))):
            yield rows.take(kept)

    def count(self, lines: Sequence[Line]) -> int:
        """How many things these lines list."""
        return sum(len(rows) for line in lines for rows in self.instances(line))

    def _said(self, lines: Sequence[Line], *more: Callable[[Line], Term]) -> Iterator[tuple[Any, ...]]:
        """For each instance: its line, its names, and the values of more terms."""
        for line in lines:
            for rows in self.instances(line):
                members, names = rows.runs.tolist(), []
                for name in line.names:
                    indices = (numbers(rows, x, line) for x in name.args)
                    names.append(zip(members, [name.name] * len(rows), *indices, strict=True))
                values = (numbers(rows, term(line), line) for term in more)
                yield from zip([line.number] * len(rows), zip(*names, strict=True), *values, strict=True)

    def text(self, item: Item) -> str:
        return " -- ".join(name_text(self.names[end]) for end in item)

    def member_of(self, item: Item) -> int:
        return int(self.names[item[0]][0])

    @contextmanager
    def naming_strays(self) -> Iterator[None]:
        try:
            yield
        except Flaw as flaw:
            flaw.besides = (self.strays[flaw.member],) if flaw.member in self.strays else ()
            raise

    def build(self) -> None:
        """Raises the first flaw that it meets, which need not be in the first member that has one."""
        graph, listed = self.claim.graph, dict[Name, int]()
        for lines, most in (
            (graph.edges, MOST_EDGES),
            (graph.vertices, 2 * MOST_EDGES),
            (graph.aliases, 2 * MOST_EDGES),
        ):
            if self.count(lines) > most:
                raise TooLarge
        for number, (name,) in self._said(self.claim.graph.vertices):
            if name in listed:
                raise Flaw(name[0], f"the vertex {name_text(name)} is listed twice", (listed[name], number))
            if Fraction in map(type, name):
                raise Flaw(name[0], f"the index of {name_text(name)} is no whole number", (number,))
            listed[name] = number
        self.names = sorted(listed, key=lambda name: name[0])
        self.ids = {name: place for place, name in enumerate(self.names)}
        self._add_other_names()
        self._add_edges()
        for function, members in ((ORDER, (name[0] for name in self.names)), (SIZE, map(self.member_of, self.edges))):
            counts = np.bincount(np.fromiter(members, np.int64), minlength=len(self.parameters))
            self.tables[function] = Table(counts.take, magnitude(counts))
        self.sizes = counts

    def _add_other_names(self) -> None:
        meant: dict[Name, list[tuple[Name, int]]] = {}
        for number, (other, name) in self._said(self.claim.graph.aliases):
            if other in self.ids:
                raise Flaw(other[0], f"{name_text(other)} is a vertex, and so is no other name for one", (number,))
            meant.setdefault(other, []).append((name, number))
        while found := {
            other: self.ids[name]
            for other in meant
            if other not in self.ids
            for name, _ in meant[other]
            if name in self.ids
        }:
            self.ids |= found
        for other, (name, number) in ((each, said) for each in meant for said in meant[each]):
            if name not in self.ids:
                problem = f"{name_text(other)} stands for {name_text(name)}, which is no vertex"
                self.doubts.append(Flaw(other[0], problem, (number,)))
            elif self.ids[name] != self.ids[other]:
                problem = f"{name_text(other)} stands for both {name_text(name)} and {self.text((self.ids[other],))}"
                raise Flaw(other[0], problem, tuple(number for _, number in meant[other]))

    def _add_edges(self) -> None:
        for number, (a, b) in self._said(self.claim.graph.edges):
            x, y = self.ids.get(a), self.ids.get(b)
            ends = (x, y) if x is None or y is None or x < y else (y, x)
            if x is None or y is None or x == y or ends in self.edges:
                edge = f"{name_text(a)} -- {name_text(b)}"
                if x is None or y is None:
                    raise Flaw(
                        a[0], f"{name_text(b if y is None else a)} is no vertex, but an end of {edge}", (number,)
                    )
                problem = f"{edge} is a loop" if x == y else f"{edge} is a double edge: it is listed twice"
                raise Flaw(a[0], problem, (self.edges.get((min(x, y), max(x, y)), number), number))
            self.edges[min(x, y), max(x, y)] = number
        self.edges = dict(sorted(self.edges.items()))

    def label(self, needed: Reads) -> None:
        """Gives the labels and arrows that are needed. Of the other lines, it only checks what they name."""
        for flaw in self.labeling(needed):
            raise flaw

    def labeling(self, needed: Reads) -> Iterator[Flaw]:
        """The same, going on past each flaw."""
        is_read = {1: Reads.VERTEX_LABELS in needed, 2: Reads.EDGE_LABELS in needed}
        arrows = {line.number for line in self.claim.labels if line.is_arrow and Reads.ARROWS in needed}
        for number, names, value in self._said(self.claim.labels, lambda line: line.formula):
            ends = [self.ids.get(name, -1) for name in names]
            item = tuple(sorted(ends))
            if item[0] < 0 or (item[1:] and item not in self.edges):
                what = (
                    f"{' -- '.join(map(name_text, names))}, which is no {'edge' if item[1:] else 'vertex'} of the graph"
                )
                self.strays.setdefault(names[0][0], Flaw(names[0][0], f"line {number} labels {what}", (number,)))
            elif is_read[len(item)]:
                yield from self._give(item, value, number)
                if number in arrows and (first := self.heads.setdefault(item, (ends[1], number)))[0] != ends[1]:
                    self.pointed_both_ways.add(item)
                    problem = f"line {first[1]} points {self.text(item)} one way, and line {number} the other"
                    yield Flaw(names[0][0], problem, (first[1], number), (item,))
        for item in ((x,) for x in range(len(self.names))) if is_read[1] else ():
            if item not in self.labels:
                yield Flaw(self.member_of(item), f"{self.text(item)} has no label", (), (item,))
        for item, number in self.edges.items() if is_read[2] else ():
            if item not in self.labels or (Reads.ARROWS in needed and item not in self.heads):
                lacking, at = ("arrow", self.labels[item][1]) if item in self.labels else ("label", number)
                yield Flaw(self.member_of(item), f"{self.text(item)} has no {lacking}", (at,), (item,))

    def _give(self, item: Item, value: int | Fraction, number: int) -> Iterator[Flaw]:
        if isinstance(value, Fraction):
            problem = f"line {number} gives {self.text(item)} the label {clipped(str(value))}, which is no whole number"
            yield Flaw(self.member_of(item), problem, (number,), (item,))
            return
        first, at = self.labels.setdefault(item, (value, number))
        if first != value:
            both = f"line {at} gives it {clipped(str(first))}, and line {number} gives it {clipped(str(value))}"
            yield Flaw(self.member_of(item), f"{self.text(item)} has two labels: {both}", (at, number), (item,))
