"""Finds the caterpillar in a graph, or says in the user's names why there is none."""

from collections.abc import Hashable

import numpy as np

from proofcheck.errors import BadInput
from proofcheck.graphs.caterpillar import Array, Caterpillar
from proofcheck.graphs.plain import PlainGraph, quoted

MOST_NAMED = 12


class NoCaterpillar(BadInput):
    """A graph that was read without fault, but is something else."""


class NotSimple(NoCaterpillar):
    """It has a loop, or an edge twice."""


def require_simple(graph: PlainGraph, verdict: str, edges: int | None = None) -> None:
    """Looks at the first `edges` edges, or at all. `verdict` begins the message."""
    names, seen = list(graph.numbers), dict[tuple[int, int], int]()
    for e, (a, b) in enumerate(graph.pairs[:edges].tolist()):
        if a == b:
            raise NotSimple(f"{verdict}: {graph.place(e)} joins {quoted(names[a])} to itself. Remove that loop.")
        if (twin := seen.setdefault((min(a, b), max(a, b)), e)) != e:
            edge, first, second = _listed(names, [a, b], " - "), graph.place(twin), graph.place(e)
            repeats = (
                f"{first} has the edge {edge} twice"
                if first == second
                else f"{second} repeats {first}, the edge {edge}"
            )
            raise NotSimple(f"{verdict}: {repeats}. Give each edge once.")


def recognised(graph: PlainGraph) -> tuple[Caterpillar, list[Hashable]]:
    """The caterpillar, read from the end mentioned first, and its names in the order of a labeling's vertices."""
    names, pairs = list(graph.numbers), graph.pairs
    _require_tree(graph, names, pairs)
    if len(names) < 3:
        few = f"only {len(names)}: {' and '.join(map(quoted, names))}" if names else "none"
        raise NoCaterpillar(f"A caterpillar has at least three vertices, and this graph has {few}.")
    inner = np.bincount(pairs.ravel()) > 1
    on_spine = inner[pairs].all(axis=1)
    spine = _spine(names, inner, pairs[on_spine])
    legs = pairs[~on_spine]
    legs = np.where(inner[legs[:, :1]], legs, legs[:, ::-1])
    position = np.zeros(len(names), np.int64)
    position[spine] = np.arange(len(spine))
    hosts = position[legs[:, 0]]
    counts, leaves = np.bincount(hosts), legs[np.lexsort((legs[:, 1], hosts)), 1]
    # P takes the first leaf at its start and, unless that would make its length odd, the first one left at its end.
    ends = [0] if len(spine) % 2 == 0 else [0, max(1, len(leaves) - counts[-1])]
    order = np.concatenate([leaves[:1], spine, leaves[ends[1:]], np.delete(leaves, ends)])
    return Caterpillar(counts), [names[vertex] for vertex in order.tolist()]


def _listed(names: list[Hashable], vertices: list[int], separator: str = ", ") -> str:
    words = [quoted(names[vertex]) for vertex in vertices[:MOST_NAMED]]
    if len(vertices) > MOST_NAMED:
        words.append(f"... ({len(vertices):,} in all)")
    return separator.join(words)


def _components(size: int, pairs: Array) -> Array:
    """For each vertex, the first vertex of its component."""
    roots = np.arange(size)
    while len(pairs := pairs[pairs[:, 0] != pairs[:, 1]]):
        np.minimum.at(roots, np.maximum(*pairs.T), np.minimum(*pairs.T))
        while not np.array_equal(roots, above := roots[roots]):
            roots = above
        pairs = roots[pairs]
    return roots


def _first_in_a_cycle(size: int, pairs: Array) -> int:
    """The first edge that closes a cycle. There must be one."""
    parent = list(range(size))

    def root(vertex: int) -> int:
        while parent[vertex] != vertex:
            parent[vertex] = vertex = parent[parent[vertex]]
        return vertex

    for e, (a, b) in enumerate(pairs.tolist()):
        a, b = root(a), root(b)
        if a == b:
            return e
        parent[max(a, b)] = min(a, b)
    raise AssertionError("a forest")


def _require_tree(graph: PlainGraph, names: list[Hashable], pairs: Array) -> None:
    roots = _components(len(names), pairs)
    components = np.count_nonzero(roots == np.arange(len(names)))
    if len(pairs) > len(names) - components:
        e = _first_in_a_cycle(len(names), pairs)
        require_simple(graph, "This is not a tree", e + 1)
        raise NoCaterpillar(_cycle(names, pairs, e))
    if components > 1:
        sizes = np.bincount(roots)
        main = int(sizes.argmax())
        stray = np.flatnonzero(roots == roots[roots != main][0]).tolist()
        cut_off = f"{_listed(names, stray)} {'is' if len(stray) == 1 else 'are'} cut off from {quoted(names[main])}"
        hint = graph.hint if 0 in stray else ""
        raise NoCaterpillar(f"This is not a tree: it is not connected, as {cut_off}. {hint or 'Is an edge missing?'}")


def _cycle(names: list[Hashable], pairs: Array, e: int) -> str:
    """Edge e is the first to close a cycle."""
    a, b = pairs[e].tolist()
    neighbours: list[list[int]] = [[] for _ in names]
    for x, y in pairs[:e].tolist():
        neighbours[x].append(y)
        neighbours[y].append(x)
    towards_b, pending = {b: b}, [b]
    while a not in towards_b:
        vertex = pending.pop()
        found = [other for other in neighbours[vertex] if other not in towards_b]
        towards_b |= dict.fromkeys(found, vertex)
        pending += found
    cycle = [a]
    while cycle[-1] != b:
        cycle.append(towards_b[cycle[-1]])
    closed = _listed(names, cycle[::-1], " - ") + f" - {quoted(names[b])}"
    return f"This is not a tree: it has the cycle {closed}. Remove one of its edges."


def _spine(names: list[Hashable], inner: Array, pairs: Array) -> Array:
    degree = np.bincount(pairs.ravel(), minlength=len(names))
    if degree.max() > 2:
        hub = int((degree > 2).argmax())
        branches = pairs[(pairs == hub).any(axis=1)].sum(axis=1) - hub
        count = "three" if len(branches) == 3 else f"{len(branches):,}"
        raise NoCaterpillar(
            f"This is a tree but no caterpillar: {quoted(names[hub])} has {count} neighbours that are not leaves"
            f" ({_listed(names, branches.tolist())}), and a caterpillar allows two."
        )
    # The sum of a vertex's two neighbours, less the one we came from, is the one to go to.
    around = np.zeros(len(names), np.int64)
    np.add.at(around, pairs.ravel(), pairs[:, ::-1].ravel())
    sums, previous, spine = around.tolist(), 0, [int((inner & (degree < 2)).argmax())]
    for _ in range(len(pairs)):
        spine.append(sums[spine[-1]] - previous)
        previous = spine[-2]
    return np.array(spine)
