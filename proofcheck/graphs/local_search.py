"""An antimagic orientation of any simple graph, by local search. It is no part of Lozano's construction."""

from __future__ import annotations

import random
from collections import defaultdict

import numpy as np

from proofcheck.graphs.plain import PlainGraph
from proofcheck.graphs.recognition import require_simple
from proofcheck.graphs.verifier import LabeledDigraph, verify

MOVES, MOVES_PER_EDGE = 50_000, 100
UPHILL = 0.02  # the chance that a move is kept though it adds a collision


class GaveUp(Exception):
    """The search found nothing, which does not show that there is nothing."""


def searched(graph: PlainGraph, seed: int | None = None) -> LabeledDigraph:
    """A labeling that the verifier has confirmed. The same graph and seed give the same one."""
    require_simple(graph, "This is not a simple graph")
    state = _State(graph, random.Random(seed or 0))
    if sum(not edges for edges in state.incident) > 1:
        raise GaveUp("The search cannot part two vertices without an edge, as both have sum 0.")
    moves = MOVES + MOVES_PER_EDGE * len(state.flow)
    if state.improve(moves):
        pairs, flow = graph.pairs, np.array(state.flow, np.int64)
        tails, heads = np.where(flow > 0, pairs.T, pairs.T[::-1])
        if verify(found := LabeledDigraph(list(graph.numbers), tails, heads, np.abs(flow))):
            return found
    raise GaveUp(f"The search gave up after {moves:,} moves. Another --seed may find a labeling.")


class _State:
    """`flow` has each edge's label, negated if the edge points from its second end to its first."""

    def __init__(self, graph: PlainGraph, chance: random.Random) -> None:
        self.chance, self.ends = chance, graph.pairs.tolist()
        self.flow = [chance.choice((label, -label)) for label in range(1, len(self.ends) + 1)]
        chance.shuffle(self.flow)
        self.sums = [0] * len(graph.numbers)
        self.incident: list[list[int]] = [[] for _ in self.sums]
        for e, (a, b) in enumerate(self.ends):
            self.sums[a] -= self.flow[e]
            self.sums[b] += self.flow[e]
            self.incident[a].append(e)
            self.incident[b].append(e)
        self.holders: defaultdict[int, set[int]] = defaultdict(set)  # the vertices with each sum
        for vertex, total in enumerate(self.sums):
            self.holders[total].add(vertex)
        self.collisions = len(self.sums) - len(self.holders)
        self.suspects = list(self.holders)  # every shared sum is among these

    def improve(self, moves: int) -> bool:
        """At a vertex whose sum is shared, turn an arc or swap its label with any other. Undo what makes it worse."""
        chance, flow = self.chance, self.flow
        for _ in range(moves):
            if not self.collisions:
                break
            vertex = chance.choice([v for v in self.holders[self._shared_sum()] if self.incident[v]])
            e, f = chance.choice(self.incident[vertex]), chance.randrange(len(flow))
            before, old = self.collisions, {e: flow[e], f: flow[f]}
            if e == f or chance.random() < 0.25:
                self._set({e: -flow[e]})
            else:
                self._set({e: chance.choice((1, -1)) * flow[f], f: chance.choice((1, -1)) * flow[e]})
            if self.collisions > before and (self.collisions > before + 1 or chance.random() > UPHILL):
                self._set(old)
        return not self.collisions

    def _shared_sum(self) -> int:
        while True:
            place = self.chance.randrange(len(self.suspects))
            if len(self.holders[total := self.suspects[place]]) > 1:
                return total
            self.suspects[place] = self.suspects[-1]
            self.suspects.pop()

    def _set(self, flows: dict[int, int]) -> None:
        for e, flow in flows.items():
            (a, b), change = self.ends[e], flow - self.flow[e]
            self.flow[e] = flow
            if change:
                self._shift(a, -change)
                self._shift(b, change)

    def _shift(self, vertex: int, change: int) -> None:
        left = self.holders[self.sums[vertex]]
        left.remove(vertex)
        self.sums[vertex] += change
        joined = self.holders[self.sums[vertex]]
        self.collisions += bool(joined) - bool(left)
        if joined:
            self.suspects.append(self.sums[vertex])
        joined.add(vertex)
