"""The algorithm's free choices: by default, seeded, given, or all of them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from proofcheck.errors import BadInput
from proofcheck.graphs.caterpillar import Array
from proofcheck.graphs.run import Decisions, Run
from proofcheck.graphs.steps import STEPS, Step, history, unused_labels


@dataclass(frozen=True)
class Choices:
    """Choices spelled out. Whatever is left out takes its default.

    random_labels: step 7's free labels, for the heavy edges that do not wait, from left to right.
    last_edges: for a loaded vertex i, the a of the heavy edge that waits. By default it is d(i) - 1.
    tie_order: path vertices, the one listed first winning a tie in step 6 or 7. By default the leftmost wins.
    """

    random_labels: Sequence[int] | None = None
    last_edges: Mapping[int, int] = field(default_factory=dict)
    tie_order: Sequence[int] = ()


def given(start: Run, choices: Choices, steps: Mapping[int, Step] = STEPS) -> Decisions:
    """The decisions for one run, or BadInput if the algorithm does not allow these choices."""
    run = history(start, steps)[6]
    last = run.d - 1
    for i, a in choices.last_edges.items():
        if not (_among(i, 0, run.k) and run.loaded[0, i] and _among(a, 0, run.d[0, i] - 1)):
            raise BadInput(f"last_edges has {i!r}: {a!r}. It must map a loaded vertex i to an a with 0 <= a < d(i).")
        last[0, i] = a
    ties = np.argsort(_completed("tie_order", choices.tie_order, 0, run.k, run.k + 1))
    if choices.random_labels is None:
        return Decisions(ties[None], last)
    needed = int((run.d - 1)[run.loaded].sum())
    if len(choices.random_labels) != needed:
        raise BadInput(f"random_labels has {len(choices.random_labels)} labels, but step 7 draws {needed} here.")
    highest = min(run.k2 - int(run.light.sum()), run.k1 + run.m - run.k)
    draw = _completed("random_labels", choices.random_labels, run.k1 + 1, highest, run.m - run.k)
    return Decisions(ties[None], last, draw[None])


def early_edges(run: Run) -> Array:
    """In a finished batch of one, the heavy edges that did not wait."""
    return np.setdiff1d(np.flatnonzero(run.on_edges(run.heavy)), (run.first + run.last)[run.loaded])


def spelled_out(run: Run) -> Choices:
    """The choices that a finished batch of one has made."""
    lasts = {int(i): int(run.last[0, i]) for i in np.flatnonzero(run.loaded & (run.last != run.d - 1))}
    ranked = np.flatnonzero(run.rank)
    return Choices(run.labels[0, early_edges(run)].tolist(), lasts, ranked[np.argsort(run.rank[0, ranked])].tolist())


def _among(value: object, low: int, high: int) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool) and low <= int(value) <= high


def _completed(name: str, values: Sequence[int], low: int, high: int, size: int) -> Array:
    """A permutation of 0..size-1 that starts with the values less `low`."""
    if not all(_among(value, low, high) for value in values) or len(set(values)) < len(values):
        raise BadInput(f"{name} must hold different whole numbers from {low} to {high}.")
    head = np.array(values, np.int64) - low
    return np.concatenate([head, np.delete(np.arange(size), head)])


def seeded(start: Run, random: np.random.Generator) -> Decisions:
    """For each run, any choice that the algorithm allows."""

    def permutations(size: int) -> Array:
        return random.permuted(np.tile(np.arange(size), (len(start), 1)), axis=1)

    return Decisions(
        permutations(start.k + 1), random.integers(np.maximum(start.d, 1)), permutations(start.m - start.k)
    )


def every(start: Run, steps: Mapping[int, Step] = STEPS, twins: bool = False) -> Run:
    """A starting batch with each caterpillar once for each of its choices.

    Choices that differ only by swapping leaves of one vertex count as one, unless `twins` is set.
    """
    run = history(start, steps)[6]
    unused = unused_labels(run.labels, run.k1, run.labels == 0)
    size, hands = run.m - run.k, itertools.permutations if twins else itertools.combinations
    shapes, draws, ties = [], [], []
    for row in range(len(run)):
        lights, loadeds = np.flatnonzero(run.light[row]), np.flatnonzero(run.loaded[row])
        free, sizes = np.flatnonzero(unused[row]).tolist(), (run.d[row, loadeds] - 1).tolist()
        # A changed step 6 may leave too few labels to deal, and the caterpillar must still be tried.
        deals = [[*deal, *sorted(set(range(size)) - set(deal))] for deal in [*_deals(free, sizes, hands)] or [()]]
        others = np.flatnonzero(~run.light[row] & ~run.loaded[row])
        pairs = itertools.product(itertools.permutations(lights), itertools.permutations(loadeds))
        orders = np.argsort([[*first, *second, *others] for first, second in pairs])
        shapes += [row] * (len(deals) * len(orders))
        draws.append(np.repeat(np.array(deals, np.int64).reshape(len(deals), size), len(orders), axis=0))
        ties.append(np.tile(orders, (len(deals), 1)))
    counts, tie, draw = start.counts[shapes], np.concatenate(ties), np.concatenate(draws)
    last = None
    if twins:  # before ties are sifted, as under a change the edge that waits may decide which vertices tie
        lasts = [np.array(list(itertools.product(*map(range, np.maximum(d, 1))))) for d in run.d]
        rows = np.repeat(np.arange(len(shapes)), [len(lasts[shape]) for shape in shapes])
        counts, tie, draw, last = counts[rows], tie[rows], draw[rows], np.concatenate([lasts[s] for s in shapes])
    # Most tie orders change nothing. Keep one run for each outcome.
    done = history(Run.start(counts, Decisions(tie, last, draw)), steps)[-1]
    kept = _distinct_rows(np.hstack([counts, done.labels, done.rank, done.last]))
    return Run.start(counts[kept], Decisions(tie[kept], None if last is None else last[kept], draw[kept]))


def _distinct_rows(table: Array) -> Array:
    """The place of the first of each. Rows compared as strings of bytes sort far faster than by columns."""
    table = np.ascontiguousarray(table, np.int8 if np.abs(table).max() < 128 else np.int64)
    return np.sort(np.unique(table.view(f"S{table.strides[0]}").ravel(), return_index=True)[1])


def effort(start: Run) -> int:
    """At least the number of runs that `every` goes through for one caterpillar, with twins."""
    run = history(start)[3]
    edges: list[int] = run.d[run.loaded].tolist()
    return math.factorial(min(sum(edges), 20)) * math.prod(edges[:20]) * math.factorial(min(int(run.light.sum()), 20))


def _deals(
    labels: list[int], sizes: list[int], hands: Callable[[list[int], int], Iterable[tuple[int, ...]]]
) -> Iterator[tuple[int, ...]]:
    """Every way to deal hands of the given sizes, one after another."""
    if not sizes:
        yield ()
        return
    for hand in hands(labels, sizes[0]):
        for rest in _deals([label for label in labels if label not in hand], sizes[1:], hands):
            yield hand + rest
