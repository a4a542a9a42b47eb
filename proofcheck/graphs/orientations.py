"""Which orientations of a small graph have no antimagic labeling."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from proofcheck.graphs.verifier import LabeledDigraph

Edges = list[tuple[int, int]]
GUESSES = 200


def stars(most_leaves: int) -> list[Edges]:
    return [[(0, leaf) for leaf in range(1, n + 1)] for n in range(1, most_leaves + 1)]


def wheels(most_vertices: int) -> list[Edges]:
    rims = range(3, most_vertices)
    return [[edge for v in range(1, rim + 1) for edge in ((0, v), (v, v % rim + 1))] for rim in rims]


def cliques(most_vertices: int) -> list[Edges]:
    return [list(itertools.combinations(range(n), 2)) for n in range(2, most_vertices + 1)]


def failures(edges: Edges) -> Iterator[LabeledDigraph]:
    """Each orientation on which every labeling fails, with one of those labelings."""
    m, ends = len(edges), np.array(edges)
    order = int(ends.max()) + 1
    incidence = np.eye(order)[ends[:, 1]] - np.eye(order)[ends[:, 0]]
    signs = 1.0 - 2 * (np.arange(2**m)[:, None] >> np.arange(m) & 1)
    # A few guesses settle nearly all orientations. Any that are left meet every labeling.
    random = np.random.default_rng(m)
    guesses = (random.permutation(m) + 1 for _ in range(GUESSES))
    for labels in itertools.chain(guesses, itertools.permutations(range(1, m + 1))):
        sums = np.sort(signs @ (incidence * np.array(labels)[:, None]), axis=1)
        signs = signs[(sums[:, 1:] == sums[:, :-1]).any(axis=1)]
        if len(signs) == 0:
            break
    for sign in signs:
        tails, heads = np.where(sign > 0, ends.T, ends.T[::-1])
        yield LabeledDigraph([chr(ord("a") + v) for v in range(order)], tails, heads, np.arange(1, m + 1))


def every_labeling(graph: LabeledDigraph) -> list[LabeledDigraph]:
    return [replace(graph, labels=np.array(labels)) for labels in itertools.permutations(graph.labels.tolist())]


def all_failures(graphs: Iterable[Edges]) -> list[LabeledDigraph]:
    return [failure for edges in graphs for failure in failures(edges)]


def smallest_failure(graphs: Iterable[Edges]) -> list[LabeledDigraph]:
    """The first failure among graphs of rising size, if there is one."""
    return list(itertools.islice((failure for edges in graphs for failure in failures(edges)), 1))
