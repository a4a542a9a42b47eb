"""Draws any small graph: the best of a few seeded layouts, spread until its labels can be slid clear of each other."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from proofcheck.errors import BadInput, clipped
from proofcheck.formats.annotated import MOST_DRAWN, TOO_MANY_TO_DRAW, Annotated, Part
from proofcheck.views import svg, tikz
from proofcheck.views.drawing import (
    DIGIT,
    LONGEST_NAME,
    MARGIN,
    RADIUS,
    Arc,
    Caption,
    Drawing,
    Point,
    Vertex,
    text_width,
)
from proofcheck.views.terminal import name_text

Points = NDArray[Any]  # as complex numbers
LINE = 18  # the height of a caption
WIDEST = 8000  # well within TeX's dimensions
HIDES, CROSSED = 10_000, 10  # what a place for a caption costs; other preferences are less
_ALONG = np.linspace(0.14, 0.86, 37)
_AROUND = np.exp(2j * np.pi * np.arange(96) / 32)  # three times round, each further out
_FURTHER = np.repeat([1, 1.3, 1.7], 32)


def picture(graph: Annotated, format: str) -> str:
    title = name_text(graph.title)
    if format == "tikz":
        return tikz.tikz_picture(laid_out(graph, tikz.spelled), title)
    return "\n".join(svg.svg_lines(laid_out(graph), title)) + "\n"


def laid_out(graph: Annotated, spelled: Callable[[str], str] = str) -> Drawing:
    if max(len(graph.names), len(graph.arrows)) > MOST_DRAWN:
        raise BadInput(TOO_MANY_TO_DRAW)
    sketch = _Sketch(graph, spelled)
    at = min(map(sketch.spread, _layouts(len(graph.names), sketch.ends)), key=sketch.score)
    for attempt in range(16):
        scene, worst = sketch.drawn(at)
        if worst < (CROSSED if attempt < 4 else HIDES) or _extent(at) * 1.15 > WIDEST:
            break
        at = at * 1.15
    return scene


def _layouts(order: int, ends: Points) -> Iterator[Points]:
    import networkx as nx  # slow to import

    plain = nx.empty_graph(order)
    plain.add_edges_from(ends.tolist())
    layouts = [nx.circular_layout(plain)]
    if order > 2:
        # Springs between all pairs, with these weights, rest at the distances in the graph.
        distances = np.minimum(nx.floyd_warshall_numpy(plain), order)
        distances[distances == order] = max(distances[distances < order].max(), order**0.5 / 2) + 1
        springs = nx.from_numpy_array(np.maximum(distances, 1) ** -3.0 - np.eye(order))
        starts = [nx.spectral_layout(springs), *[None] * min(12, 300 // order)]
        layouts += [nx.spring_layout(springs, pos=at, iterations=200, seed=seed) for seed, at in enumerate(starts)]
    for layout in layouts:
        at = np.array([complex(*layout[v]) for v in range(order)])
        at -= at.sum() / max(order, 1)
        at = at * np.exp(-0.5j * np.angle((at**2).sum()))  # its long axis is level
        yield -at if at[:1].real.sum() > 0 else at  # and it begins at the left


def _extent(at: Points) -> float:
    return 2 * float(abs(at).max(initial=0))


def _pairs(zs: Points) -> list[Point]:
    return [(z.real, z.imag) for z in zs.tolist()]


class _Sketch:
    """A box is its centre and its half size, each as a complex number."""

    def __init__(self, graph: Annotated, spelled: Callable[[str], str]) -> None:
        self.graph, self.spelled, self.ends = graph, spelled, np.array(graph.edges.ends, int).reshape(-1, 2)
        self.beside, self.along = self._captions(graph.vertices), self._captions(graph.edges)
        names = [spelled(clipped(name_text(name), LONGEST_NAME)) for name in graph.names]
        self.inside = names
        if "label" in graph.vertices.columns:  # as papers draw it: the label in the vertex, and the name outside
            self.inside = [row[0].text for row in self.beside]
            self.beside = [
                [Caption((0, 0), x, "name", 0, backed=True), *row[1:]]
                for x, row in zip(names, self.beside, strict=True)
            ]
        self.halves = np.array([max(RADIUS, text_width(text) / 2 + 6) for text in self.inside])

    def _captions(self, part: Part) -> list[list[Caption]]:
        def caption(key: str, place: int) -> Caption:
            text = clipped(str(part.cells(place).get(key, "?")), LONGEST_NAME).replace("-", "−")
            kind = "label" if key == "label" else "sum"
            return Caption((0, 0), text, kind, 0, marked=place in part.marked, backed=True)

        return [[caption(key, place) for key in part.columns] for place in range(len(part.ends))]

    def _rims(self, at: Points) -> Points:
        """Where each edge leaves its two vertices, which have straight sides and round ends."""
        way = at[self.ends[:, ::-1]] - at[self.ends]
        way /= abs(way)
        flat, x, y = self.halves[self.ends] - RADIUS, abs(way.real), np.maximum(abs(way.imag), 1e-9)
        on_end = flat * x + np.sqrt(np.maximum(RADIUS**2 - (flat * y) ** 2, 0))
        return np.asarray(at[self.ends] + way * np.where(RADIUS * x / y <= flat, RADIUS / y, on_end))

    def spread(self, at: Points) -> Points:
        """Just so large that vertices are clear of each other and of edges, and an edge has room for its label."""
        tails, heads = at[self.ends].T
        with np.errstate(divide="ignore", invalid="ignore"):
            apart = (self.halves[:, None] + self.halves + 12) / abs(at[:, None] - at)
            np.fill_diagonal(apart, 0)
            foot = tails + (heads - tails) * np.clip(((at[:, None] - tails) / (heads - tails)).real, 0, 1)
            clear = (self.halves[:, None] + 6) / abs(at[:, None] - foot)
            clear[self.ends.T, np.arange(len(self.ends))] = 0
            room = (self.halves[self.ends].sum(axis=1) + [_width(row) + 40 for row in self.along]) / abs(heads - tails)
        scale = max(np.nan_to_num(need, nan=np.inf).max(initial=1) for need in (apart, clear, room))
        return np.asarray(at * min(scale, WIDEST / max(_extent(at), 1)))

    def score(self, at: Points) -> float:
        """Short edges are good, and few crossings. In a layout that had to be kept from growing, things overlap."""
        tails, heads = at[self.ends].T
        sides = [((ends[:, None] - tails) * (heads - tails).conj()).imag for ends in (tails, heads)]
        parted = sides[0] * sides[1] < -1e-3
        size, crossings = (
            float(abs(heads - tails).max(initial=0)) + _extent(at) / 100,
            int((parted & parted.T).sum()) / 2,
        )
        return np.inf if _extent(at) > WIDEST - 1 else size * float(np.sqrt(1 + crossings))

    def drawn(self, at: Points) -> tuple[Drawing, float]:
        """And the cost of its worst caption."""
        graph, rims, costs, captions = self.graph, self._rims(at), [0.0], []
        middles, reach = rims.mean(axis=1), (rims[:, 1] - rims[:, 0]) / 2
        tips = (rims[:, 1] - 5 * reach / abs(reach))[np.array(graph.arrows, bool)]
        centres, sizes = np.append(at, tips), np.append(self.halves + RADIUS * 1j, np.full(len(tips), 5 + 5j))

        def place(row: list[Caption], places: Points, cost: Points, own: int = -1) -> None:
            nonlocal centres, sizes
            size = complex(_width(row) + 1, LINE) / 2
            gap, room = places[:, None] - centres, sizes + size
            cost = cost + HIDES * ((abs(gap.real) < room.real) & (abs(gap.imag) < room.imag)).sum(axis=1)
            gap = places[:, None] - middles
            for half, price in ((size, CROSSED), (size + 7 + 7j, 0.5)):  # an edge runs through it, or just past it
                met = abs((gap * reach.conj()).imag) < abs(reach.real) * half.imag + abs(reach.imag) * half.real
                met &= (abs(gap.real) < abs(reach.real) + half.real) & (abs(gap.imag) < abs(reach.imag) + half.imag)
                cost += price * (met & (np.arange(len(rims)) != own)).sum(axis=1)
            best = complex(places[cost.argmin()])
            centres, sizes = np.append(centres, best), np.append(sizes, size)
            costs.append(cost.min())
            for before, caption in enumerate(row):
                x = best.real - _width(row) / 2 + _width(row[:before]) + _width([caption]) / 2
                captions.append(caption._replace(at=(x, best.imag)))

        for e in (e for e in np.argsort(abs(reach), kind="stable").tolist() if self.along[e]):
            place(self.along[e], rims[e, 0] + 2 * reach[e] * _ALONG, abs(_ALONG - 0.5), e)
        for v, row in ((v, row) for v, row in enumerate(self.beside) if row):
            x, y = self.halves[v] + _width(row) / 2 + 1, RADIUS + LINE / 2 + 0.5
            around = _FURTHER * _AROUND / np.maximum(abs(_AROUND.real) / x, abs(_AROUND.imag) / y)
            towards = at[self.ends[:, ::-1][self.ends == v]] - at[v]
            nearness = (_AROUND[:, None] * (towards / abs(towards)).conj()).real.max(axis=1, initial=-1)
            place(row, at[v] + around, (nearness + 1) / 4 + abs(around) / (x + y) / 4 + 4 * (_FURTHER - 1))

        corners = np.concatenate([centres - sizes, centres + sizes, [0]])
        low = complex(corners.real.min(), corners.imag.min()) - MARGIN * (1 + 1j)
        scene = Drawing(corners.real.max() - low.real + MARGIN, corners.imag.max() - low.imag + MARGIN)
        for v, (point, half) in enumerate(zip(_pairs(at - low), self.halves.tolist(), strict=True)):
            marked = v in graph.vertices.marked
            scene.vertices.append(Vertex(v, point, 2 * half, 2 * RADIUS, "leaf", self.inside[v], marked=marked))
        for e, ends in enumerate(rims - low):
            scene.arcs.append(Arc(_pairs(ends), int(graph.arrows[e]), 0, e in graph.edges.marked))
        scene.captions = [each._replace(at=(each.at[0] - low.real, each.at[1] - low.imag)) for each in captions]
        self._legend(scene)
        return scene, max(costs)

    def _legend(self, scene: Drawing) -> None:
        parts = {"at a vertex": self.graph.vertices, "on an edge": self.graph.edges}
        notes = [(f"{where}: {part.term}", "sum") for where, part in parts.items() if part.term]
        for text, kind in [*notes, (self.graph.problem, "legend")]:
            for line in textwrap.wrap(
                self.spelled(clipped(name_text(text), 300)), int(max(scene.width, 300) / DIGIT) - 4
            ):
                scene.captions.append(Caption((MARGIN, scene.height + 4), line, kind, 0, centred=False))
                scene.width, scene.height = max(scene.width, text_width(line) + 2 * MARGIN), scene.height + LINE


def _width(row: list[Caption]) -> float:
    return sum(text_width(caption.text) + 8 for caption in row)
