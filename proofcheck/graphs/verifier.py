"""Judges a labeled digraph from its arcs and labels alone. Shares no code with the seven steps."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from proofcheck.errors import BadInput, clipped, mention

MOST_NAMED = 10
Name = TypeVar("Name")


@dataclass(frozen=True, eq=False)
class LabeledDigraph:
    """Arc e goes from vertex tails[e] to vertex heads[e]. Vertices are places in `names`."""

    names: Sequence[Hashable]
    tails: NDArray[Any]
    heads: NDArray[Any]
    labels: NDArray[Any]

    @staticmethod
    def of(source: Any) -> LabeledDigraph:
        """From a networkx DiGraph with a `label` on each arc, or from (from, to, label) triples."""
        if isinstance(source, LabeledDigraph):
            return source
        places: dict[Hashable, int] = {}
        if hasattr(source, "is_directed"):
            if not source.is_directed():
                raise BadInput("This graph is undirected. Oriented sums need a direction on every edge.")
            places, source = {name: place for place, name in enumerate(source)}, source.edges(data="label")
        ends, labels = [], []
        for arc in source if isinstance(source, Iterable) else [source]:
            whole = isinstance(arc, Sequence | np.ndarray) and len(arc) == 3 and isinstance(arc[2], int | np.integer)
            if not whole or isinstance(arc[2], bool):
                raise BadInput(f"{clipped(repr(arc))} is not an arc. Give (from, to, label), with a whole number last.")
            ends += [places.setdefault(name, len(places)) for name in arc[:2]]
            labels.append(int(arc[2]))
        pairs = np.array(ends, np.int64).reshape(-1, 2)
        return LabeledDigraph(list(places), pairs[:, 0], pairs[:, 1], whole_numbers(labels))

    @property
    def arcs(self) -> list[tuple[Hashable, Hashable, int]]:
        """Each arc as (from, to, label)."""
        return list(self.arcs_named(list(self.names)))

    def arcs_named(self, names: Sequence[Name]) -> Iterator[tuple[Name, Name, int]]:
        """The arcs one by one, with the vertices written as in `names`."""
        for start in range(0, len(self.labels), 1 << 16):
            tails, heads, labels = (
                a[start : start + (1 << 16)].tolist() for a in (self.tails, self.heads, self.labels)
            )
            yield from zip(map(names.__getitem__, tails), map(names.__getitem__, heads), labels, strict=True)

    @property
    def totals(self) -> list[int]:
        """The oriented sums, in the order of `names`."""
        return list(oriented_sums(len(self.names), self.tails, self.heads, self.labels).tolist())

    @property
    def sums(self) -> dict[Hashable, int]:
        """The oriented sum of each vertex, by name."""
        return dict(zip(self.names, self.totals, strict=True))

    def to_networkx(self) -> Any:
        """A DiGraph with `label` on each arc and `sum` on each vertex."""
        import networkx

        graph = networkx.DiGraph()
        graph.add_nodes_from((name, {"sum": total}) for name, total in self.sums.items())
        graph.add_edges_from((tail, head, {"label": label}) for tail, head, label in self.arcs)
        return graph


@dataclass(frozen=True)
class Verification:
    antimagic: bool
    problems: tuple[str, ...]

    def __bool__(self) -> bool:
        return self.antimagic


def whole_numbers(values: list[int]) -> NDArray[Any]:
    try:
        return np.array(values, np.int64)
    except OverflowError:
        return np.array(values, object)


def oriented_sums(order: int, tails: NDArray[Any], heads: NDArray[Any], labels: NDArray[Any]) -> NDArray[Any]:
    """Labels entering less labels leaving, for each of `order` vertices."""
    largest = max(int(labels.max(initial=0)), -int(labels.min(initial=0)))
    labels = labels.astype(np.int64 if largest * len(labels) < 2**62 else object, copy=False)
    sums = np.zeros(order, labels.dtype)
    np.add.at(sums, heads, labels)
    np.subtract.at(sums, tails, labels)
    return sums


def verify(labeling: Any) -> Verification:
    """Whether the labels are 1..m, once each, and all oriented sums differ.

    Takes a Labeling, a networkx DiGraph with a `label` on each arc, or (from, to, label) triples.
    """
    graph = LabeledDigraph.of(labeling)
    problems = (*_label_problems(graph.labels), *_sum_problems(graph))
    return Verification(not problems, problems)


def _listed(items: Sequence[object], total: int) -> str:
    words = [mention(item) for item in items[:MOST_NAMED]]
    if total > MOST_NAMED:
        words.append(f"{total - MOST_NAMED} more")
    return " and ".join([", ".join(words[:-1]), words[-1]]) if len(words) > 1 else words[0]


def _label_problems(labels: NDArray[Any]) -> list[str]:
    m = len(labels)
    inside = (labels >= 1) & (labels <= m)
    valid = (labels if inside.all() else labels[inside]).astype(np.int64, copy=False)
    used = np.zeros(m + 1, bool)
    used[valid] = True
    if used[1:].all():
        return []
    uses = np.bincount(valid, minlength=m + 1)
    repeated = np.flatnonzero(uses > 1)
    problems = [f"label {n} is used {'twice' if uses[n] == 2 else f'{uses[n]} times'}" for n in repeated[:MOST_NAMED]]
    if len(repeated) > MOST_NAMED:
        problems.append(f"{len(repeated) - MOST_NAMED} more labels are repeated")
    for wrong, what in ((labels[~inside], f"outside 1..{m}"), (np.flatnonzero(~used)[1:], "never used")):
        if len(wrong):
            listed = _listed(wrong[:MOST_NAMED].tolist(), len(wrong))
            problems.append(f"label {listed} is {what}" if len(wrong) == 1 else f"labels {listed} are {what}")
    return problems


def _sum_problems(graph: LabeledDigraph) -> list[str]:
    sums = oriented_sums(len(graph.names), graph.tails, graph.heads, graph.labels)
    ordered = np.sort(sums)
    shared = np.unique(ordered[1:][ordered[1:] == ordered[:-1]])
    problems = []
    for total in shared[:MOST_NAMED]:
        vertices = np.flatnonzero(sums == total)
        names = _listed([graph.names[vertex] for vertex in vertices[:MOST_NAMED]], len(vertices))
        problems.append(f"{names} {'both' if len(vertices) == 2 else 'all'} have sum {total}")
    if len(shared) > MOST_NAMED:
        problems.append(f"{len(shared) - MOST_NAMED} more sums are shared")
    return problems
