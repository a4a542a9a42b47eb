"""The state of the algorithm, for a batch of caterpillars with the same m and r.

Every array has one row for each run of the batch. Path vertices are columns 0..k and path edges columns 0..k-1.
Non-path edges are columns 0..m-k-1, ordered by the path vertex they hang from.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from proofcheck.graphs.caterpillar import Array


@dataclass(frozen=True, eq=False)
class Decisions:
    """The free choices of a batch, in a form that stays valid whatever the steps do. None means the default."""

    ties: Array | None = None  # by path vertex, a permutation of 0..k: of two that tie, the lower goes first
    last: Array | None = None  # by path vertex: which of its heavy edges waits, modulo their number
    draw: Array | None = None  # a permutation of 0..m-k-1: the order in which labels of L2 are drawn "at random"


def _pending() -> Array:
    return np.empty((0, 0), np.int64)


@dataclass(frozen=True, eq=False)
class Run:
    counts: Array
    m: int
    r: int
    k: int
    d: Array  # by path vertex, its number of non-path edges
    decisions: Decisions
    k1: int = 0  # step 1
    k2: int = 0
    phi: Array = field(default_factory=_pending)  # step 2, by path edge
    light: Array = field(default_factory=_pending)  # step 3, by path vertex
    heavy: Array = field(default_factory=_pending)
    forward: Array = field(default_factory=_pending)  # step 4, by path edge: it points from u_i to u_{i+1}
    inward: Array = field(default_factory=_pending)  # step 5, by non-path edge: it points at the path
    labels: Array = field(default_factory=_pending)  # steps 6 and 7, by non-path edge; 0 while it has none
    rank: Array = field(default_factory=_pending)  # steps 6 and 7, by path vertex; 0 where it has none
    last: Array = field(default_factory=_pending)  # step 7, by path vertex
    w_partial: Array = field(default_factory=_pending)  # step 7, by path vertex: the paper's w'

    @classmethod
    def start(cls, counts: Array, decisions: Decisions | None = None) -> Run:
        """Fix the path P: a longest path, less its last edge if that makes the length even."""
        runs, spine = counts.shape
        r = int(counts[0].sum())
        m = r + spine - 1
        k = m - r + 2 if (m - r) % 2 == 0 else m - r + 1
        d = np.zeros((runs, k + 1), np.int64)
        d[:, 1 : spine + 1] = counts
        d[:, 1] -= 1
        if k > spine:
            d[:, spine] -= 1
        return cls(counts, m, r, k, d, decisions or Decisions())

    def having(self, **changes: Any) -> Run:
        """The next state."""
        run = replace(self, **changes)
        for name, inputs in (("first", ()), ("s_P", ("phi",)), ("os_P", ("phi", "forward"))):
            if name in vars(self) and not changes.keys() & {"d", *inputs}:
                vars(run)[name] = vars(self)[name]
        return run

    def __len__(self) -> int:
        return len(self.counts)

    def on_edges(self, by_vertex: Array) -> Array:
        """For each non-path edge, the entry of the path vertex it hangs from."""
        return np.repeat(by_vertex.ravel(), self.d.ravel()).reshape(len(self), self.m - self.k)

    def at_vertices(self, by_edge: Array) -> Array:
        """For each path vertex, the sum of the entries of its non-path edges."""
        running = np.zeros(by_edge.size + 1, np.int64)
        np.cumsum(by_edge, out=running[1:])
        return np.diff(running[self.first.ravel()], append=running[-1]).reshape(self.d.shape)

    @cached_property
    def first(self) -> Array:
        """By path vertex, where its non-path edges start, counting through the whole batch."""
        ends: Array = np.cumsum(self.d).reshape(self.d.shape)
        return np.subtract(ends, self.d, out=ends)

    @cached_property
    def s_P(self) -> Array:
        sums = np.zeros_like(self.d)
        sums[:, 1:] = self.phi
        sums[:, :-1] += self.phi
        return sums

    @cached_property
    def os_P(self) -> Array:
        flow = signed(self.phi, self.forward)
        sums = np.zeros_like(self.d)
        sums[:, 1:] = flow
        sums[:, :-1] -= flow
        return sums

    @property
    def w_P(self) -> Array:
        return np.abs(self.os_P)

    @property
    def degree(self) -> Array:
        degree = self.d + 2
        degree[:, [0, -1]] -= 1
        return degree

    @property
    def loaded(self) -> Array:
        return self.heavy & (self.d > 0)


def signed(values: Array, positive: Array) -> Array:
    signs: Array = positive.view(np.int8) * np.int8(2) - np.int8(1)
    return values * signs
