"""Lays a labeling out, for SVG and TikZ alike. The path snakes down the page, with its leaves hanging below it."""

from __future__ import annotations

import cmath
import math
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from proofcheck.errors import BadInput, clipped
from proofcheck.graphs.labeling import Labeling
from proofcheck.graphs.verifier import LabeledDigraph
from proofcheck.views.terminal import name_text

Point = tuple[float, float]
CLASSES = ("light", "leaf", "bare", "loaded")
RADIUS, LEAF_RADIUS = 15, 9
ROW_WIDTH = 640
MARGIN, TURN, EDGE, STEM, DIGIT = 12, 24, 42, 42, 7.6
LONGEST_NAME = 32


class Vertex(NamedTuple):
    number: int  # in the labeling; -1 in the legend
    at: Point
    width: float
    height: float
    kind: str
    name: str = ""
    subscript: str = ""
    marked: bool = False


class Arc(NamedTuple):
    points: list[Point]  # from tail to head
    tip: int  # the point that the arrowhead touches; 0 for none
    since: int  # the step that orients it
    marked: bool = False


class Caption(NamedTuple):
    at: Point
    text: str
    kind: str  # label, sum, name or legend
    since: int  # the step after which it is known
    centred: bool = True
    vertex: int = -1  # whose sum it is
    marked: bool = False
    backed: bool = False  # it blanks out the edges behind it


@dataclass
class Drawing:
    width: float = 0
    height: float = 0
    vertices: list[Vertex] = field(default_factory=list)
    arcs: list[Arc] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)


def text_width(text: str) -> float:
    """A generous estimate, since the reader's fonts are unknown."""
    wide = sum(c in "MWmw@%&" or unicodedata.east_asian_width(c) in "WF" for c in text)
    return DIGIT * len(text) + 6 * wide + 2.5 * sum(map(str.isupper, text))


def drawing(labeling: Labeling, most_edges: int, spelled: Callable[[str], str] = str, legend: bool = True) -> Drawing:
    """`spelled` turns a name into what the format can show."""
    if not isinstance(labeling, Labeling):
        raise BadInput("Only the result of label(...) can be drawn.")
    if labeling.run.m > most_edges:
        raise BadInput(f"This drawing takes up to {most_edges:,} edges, not {labeling.run.m:,}. Use DOT or GraphML.")
    return _Layout(labeling, spelled).drawn(legend)


def vertex_name(labeling: Labeling, v: int) -> str:
    return clipped(name_text(labeling.names[v]), LONGEST_NAME)


def ring(graph: LabeledDigraph) -> Drawing:
    """A few vertices on a circle, for a witness that is no run of the algorithm."""
    centre, out = complex(100, 100), Drawing(200, 160)
    ways = [cmath.rect(1, 2 * math.pi * v / len(graph.names) - math.pi / 2) for v in range(len(graph.names))]

    def point(z: complex) -> Point:
        return (centre + z).real, (centre + z).imag

    for v, (way, total) in enumerate(zip(ways, graph.totals, strict=True)):
        out.vertices.append(Vertex(v, point(58 * way), 2 * RADIUS, 2 * RADIUS, "leaf", str(graph.names[v])))
        out.captions.append(Caption(point(88 * way), str(total).replace("-", "−"), "sum", 7, vertex=v))
    for tail, head, label in graph.arcs_named(ways):
        rim = (head - tail) / abs(head - tail) * RADIUS
        out.arcs.append(Arc([point(58 * tail + rim), point(58 * head - rim)], 1, 4))
        out.captions.append(Caption(point(40 * (tail + head)), str(label), "label", 2))
    return out


class _Layout:
    def __init__(self, labeling: Labeling, spelled: Callable[[str], str]) -> None:
        run = labeling.run
        self.labeling, self.k, self.out = labeling, run.k, Drawing()
        self.sums = [str(total).replace("-", "−") for total in labeling.sums.values()]
        self.leaves = [range(run.k + 1 + a, run.k + 1 + a + d) for a, d in zip(run.first[0], run.d[0], strict=True)]
        self.shapes = [self._shape(v, kind, spelled(vertex_name(labeling, v))) for v, kind in enumerate(labeling.kinds)]

    def _shape(self, v: int, kind: str, name: str) -> Vertex:
        if self.labeling.has_own_names:
            return Vertex(v, (0, 0), max(2 * RADIUS, text_width(name) + 12), 2 * RADIUS, kind, name)
        if v > self.k:
            return Vertex(v, (0, 0), 2 * LEAF_RADIUS, 2 * LEAF_RADIUS, kind)
        return Vertex(v, (0, 0), max(2 * RADIUS, 18 + 6 * len(str(v))), 2 * RADIUS, kind, "u", str(v))

    def _room(self, v: int) -> float:
        return max(self.shapes[v].width, text_width(self.sums[v])) + 10

    def _fan(self, i: int) -> float:
        return sum(map(self._room, self.leaves[i]))

    def _reach(self, i: int) -> float:
        """How far a path vertex and its leaves extend to either side."""
        return max(self._room(i), self._fan(i)) / 2

    def _gap(self, i: int) -> float:
        """Between the centres of u_i and the next vertex."""
        edge = max(EDGE, text_width(str(self.labeling.labels[i])) + 20)
        return max(self._reach(i) + self._reach(i + 1), (self.shapes[i].width + self.shapes[i + 1].width) / 2 + edge)

    def _rows(self) -> Iterator[dict[int, float]]:
        """Each row's vertices, with their distances from its start."""
        row = {0: self._reach(0)}
        for i in range(1, self.k + 1):
            x = row[i - 1] + self._gap(i - 1)
            # A little too wide is better than a row of one or two vertices.
            if x + self._reach(i) > ROW_WIDTH and len(row) > 1 and self.k - i > (self._fan(i) + self._fan(self.k) < 99):
                yield row
                row, x = {}, self._reach(i)
            row[i] = x
        yield row

    def drawn(self, legend: bool) -> Drawing:
        rows = list(self._rows())
        spans = [row[max(row)] + self._reach(max(row)) for row in rows]
        inner = max(*spans, 0)
        side = MARGIN + (TURN + text_width(str(self.labeling.run.m))) * (len(rows) > 1)
        self.out.width = max(inner + 2 * side, 440 * legend)
        left, y = (self.out.width - inner) / 2, MARGIN + RADIUS + 18.0
        for number, row in enumerate(rows):
            depth = 0.0
            for i, x in row.items():
                self._place(i, (left + (inner - x if number % 2 else x), y), above=True)
                depth = max(depth, self._hang(i))
                if i > min(row):
                    self._path_edge(i - 1, None)
                elif i:
                    self._path_edge(i - 1, left + inner + TURN / 2 if number % 2 else left - TURN / 2)
            self.out.height = y + max(depth, RADIUS) + MARGIN
            y = self.out.height + RADIUS + 22
        if legend:
            self._legend()
        return self.out

    def _place(self, v: int, at: Point, above: bool) -> None:
        shape = self.shapes[v] = self.shapes[v]._replace(at=at)
        self.out.vertices.append(shape)
        offset = (shape.height / 2 + 11) * (-1 if above else 1)
        self.out.captions.append(Caption((at[0], at[1] + offset), self.sums[v], "sum", 7, vertex=v))

    def _path_edge(self, i: int, turn: float | None) -> None:
        """`turn` is where the edge goes down to the next row, if it does."""
        near, far = self.shapes[i], self.shapes[i + 1]

        def rim(shape: Vertex, towards: float) -> Point:
            return shape.at[0] + (shape.width / 2) * (1 if towards > shape.at[0] else -1), shape.at[1]

        text = str(self.labeling.labels[i])
        if turn is None:
            points = [rim(near, far.at[0]), rim(far, near.at[0])]
            at = (points[0][0] + points[1][0]) / 2, near.at[1] - 11
        else:
            points = [rim(near, turn), (turn, near.at[1]), (turn, far.at[1]), rim(far, turn)]
            at = turn + (text_width(text) / 2 + 5) * (1 if turn > near.at[0] else -1), (near.at[1] + far.at[1]) / 2
        self.out.arcs.append(Arc(points if self.labeling.run.forward[0, i] else points[::-1], len(points) - 1, 4))
        self.out.captions.append(Caption(at, text, "label", 2))

    def _hang(self, i: int) -> float:
        """Draws the leaves of u_i, and says how far down they go. Each edge ends upright, which keeps labels apart."""
        (x, y), fan, depth = self.shapes[i].at, self._fan(i), 0.0
        knee, start = y + RADIUS + (min(12 + fan / 10, 90) if len(self.leaves[i]) > 1 else 2), x - fan / 2
        for v in self.leaves[i]:
            centre, half = start + self._room(v) / 2, self.shapes[v].height / 2
            start += self._room(v)
            self._place(v, (centre, knee + STEM + half), above=False)
            points = [(x, y), (centre, knee), (centre, knee + 3), (centre, knee + STEM)]
            inward = self.labeling.tails[v - 1] == v
            self.out.arcs.append(Arc(points[::-1], 1, 5) if inward else Arc(points, 3, 5))
            label, since = str(self.labeling.labels[v - 1]), 6 if self.shapes[i].kind == "light" else 7
            self.out.captions.append(Caption((centre + 4, knee + STEM / 2 + 1), label, "label", since, centred=False))
            depth = knee + STEM + 2 * half + 19 - y
        return depth

    def _legend(self) -> None:
        x, y = self.out.width / 2 - 200, self.out.height + 12
        for kind in CLASSES:
            self.out.vertices.append(Vertex(-1, (x, y), 14, 14, kind))
            self.out.captions.append(Caption((x + 12, y), kind, "legend", 3, centred=False))
            x += 34 + text_width(kind)
        self.out.captions.append(Caption((x - 4, y), "oriented sum", "sum", 7, centred=False))
        self.out.height = y + 8 + MARGIN
