"""Real labelings, laid out so that the evaluator can read the notation's functions off them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property

import numpy as np

from proofcheck.evaluator.rows import Table
from proofcheck.evaluator.values import Array, magnitude
from proofcheck.graphs.labeling import Labeling, arcs_of, finish, one_of
from proofcheck.graphs.run import Run
from proofcheck.graphs.steps import STEPS, Step, history
from proofcheck.graphs.verifier import oriented_sums
from proofcheck.kernel.terms import Function
from proofcheck.theory.claims import Claim, Definition


class _Batch:
    """A finished batch. Whatever can be is recomputed from arcs and labels, not taken from the steps."""

    def __init__(self, run: Run) -> None:
        self.run = run

    @cached_property
    def arcs(self) -> tuple[Array, Array, Array]:
        tails, heads, labels = arcs_of(self.run)
        shift = np.arange(len(self.run))[:, None] * (self.run.m + 1)
        return (tails + shift).ravel(), (heads + shift).ravel(), labels.ravel()

    @cached_property
    def os(self) -> Array:
        return oriented_sums(len(self.run) * (self.run.m + 1), *self.arcs).reshape(len(self.run), -1)

    def incident(self, values: Array | int) -> Array:
        sums = np.zeros(len(self.run) * (self.run.m + 1), np.int64)
        for ends in self.arcs[:2]:
            np.add.at(sums, ends, values)
        return sums.reshape(len(self.run), -1)

    def each(self, value: int) -> Array:
        return np.full((len(self.run), 1), value)

    def off_path(self, by_edge: Array) -> Array:
        return np.hstack([np.zeros_like(self.run.d), by_edge])

    @property
    def first(self) -> Array:
        return self.run.first - self.run.first[:, :1]


# By name and number of arguments: one row a run, and one column for each value of the last argument.
_COLUMNS: dict[tuple[str, int], Callable[[_Batch], Array]] = {
    ("m", 0): lambda b: b.each(b.run.m),
    ("r", 0): lambda b: np.count_nonzero(b.incident(1) == 1, axis=1, keepdims=True),
    ("k", 0): lambda b: b.each(b.run.k),
    ("k1", 0): lambda b: b.each(b.run.k1),
    ("k2", 0): lambda b: b.each(b.run.k2),
    ("n_l", 0): lambda b: b.run.light.sum(axis=1, keepdims=True),
    ("n_h", 0): lambda b: b.run.loaded.sum(axis=1, keepdims=True),
    ("d", 1): lambda b: b.run.d,
    ("host", 1): lambda b: b.off_path(b.run.on_edges(np.indices(b.run.d.shape)[1])),
    ("slot", 1): lambda b: b.off_path(np.arange(b.run.m - b.run.k) - b.run.on_edges(b.first)),
    ("deg", 1): lambda b: b.incident(1),
    ("leaf", 1): lambda b: b.incident(1) == 1,
    ("phi", 1): lambda b: b.run.phi,
    ("s_P", 1): lambda b: b.run.s_P,
    ("light", 1): lambda b: b.run.light,
    ("heavy", 1): lambda b: b.run.heavy,
    ("bare", 1): lambda b: b.run.heavy & ~b.run.loaded,
    ("loaded", 1): lambda b: b.run.loaded,
    ("forward", 1): lambda b: b.run.forward,
    ("os_P", 1): lambda b: b.run.os_P,
    ("w_P", 1): lambda b: b.run.w_P,
    ("inward", 2): lambda b: b.run.inward,
    ("phi", 2): lambda b: b.run.labels,
    ("rank", 1): lambda b: b.run.rank,
    ("last", 1): lambda b: b.run.last,
    ("w'", 1): lambda b: b.run.w_partial,
    ("edge_label", 1): lambda b: np.hstack([b.each(0), b.arcs[2].reshape(len(b.run), -1)]),
    ("s", 1): lambda b: b.incident(b.arcs[2]),
    ("os", 1): lambda b: b.os,
    ("w", 1): lambda b: np.abs(b.os),
}


def is_observed(function: Function) -> bool:
    """Whether labelings give the function a value of their own, to hold its definition against."""
    return (function.name, len(function.params)) in _COLUMNS


def has_nothing_to_compare(claim: Claim) -> bool:
    """A definition that labelings give no values for could only be held against itself."""
    return isinstance(claim, Definition) and not is_observed(claim.function)


class Sample:
    """Runs of the reference implementation, smallest first."""

    def __init__(self, starts: Iterable[Run], steps: Mapping[int, Step] = STEPS) -> None:
        self.steps = steps
        self.batches = [_Batch(history(start, steps)[-1]) for start in sorted(starts, key=lambda start: start.m)]
        lengths = [len(batch.run) for batch in self.batches]
        self.sizes: Array = np.repeat([batch.run.m for batch in self.batches], lengths)
        self._starts = np.cumsum([0, *lengths])
        self._width = int(self.sizes[-1]) + 1
        self._tables: dict[Function, Table] = {}

    def __len__(self) -> int:
        return len(self.sizes)

    def labeling(self, run: int) -> Labeling:
        place = int(np.searchsorted(self._starts, run, side="right")) - 1
        return finish(one_of(self.batches[place].run, run - self._starts[place]), self.steps)

    def _stacked(self, column: Callable[[_Batch], Array], width: int) -> Array:
        parts = [column(batch) for batch in self.batches]
        if len(parts) == 1 and parts[0].shape[1] == width:
            return parts[0].ravel()
        stacked = np.zeros((len(self), width), bool if parts[0].dtype == bool else np.int64)
        for start, part in zip(self._starts, parts, strict=False):
            stacked[start : start + len(part), : part.shape[1]] = part
        return stacked.ravel()

    @cached_property
    def _first(self) -> Array:
        return self._stacked(lambda batch: batch.first, self._width)

    def table(self, function: Function) -> Table | None:
        if function not in self._tables and is_observed(function):
            width = self._width if function.params else 1
            values = self._stacked(_COLUMNS[function.name, len(function.params)], width)
            # Were `read` to mention self, each sample would linger in a cycle until the collector ran.
            first = self._first if len(function.params) == 2 else values

            def read(runs: Array, *args: Array) -> Array:
                if not args:
                    return values.take(runs)
                row = runs * width
                column = args[0] if len(args) == 1 else first.take(row + args[0], mode="clip") + args[1]
                return np.asarray(values.take(row + column, mode="clip"))

            self._tables[function] = Table(read, magnitude(values))
        return self._tables.get(function)
