"""Lists caterpillars: all of one size, or seeded ones."""

import math
from collections.abc import Iterator

import numpy as np

from proofcheck.graphs.caterpillar import Array


def readings(m: int, start: int = 0, stop: int | None = None) -> Iterator[Array]:
    """Leaf counts of readings number start..stop-1 of the 2^(m-2) with m edges, in batches of rising r."""
    stop = 2 ** (m - 2) if stop is None else stop
    for extra in range(m - 1):
        total = math.comb(m - 2, extra)
        if max(start, 0) < min(stop, total):
            yield _counts(m, extra, np.arange(max(start, 0), min(stop, total)))
        start, stop = start - total, stop - total


def _counts(m: int, extra: int, ranks: Array) -> Array:
    """Of the m - 2 edges between the end edges, `extra` are leaves and the rest go on along the spine."""
    along = m - 2 - extra
    places = np.empty((along + 2, len(ranks)), np.int64)
    places[0], places[-1] = -2, m - 1
    # The combinatorial number system names each choice of the spine edges by one number.
    ranks = math.comb(m - 2, extra) - 1 - ranks
    for left in range(along, 0, -1):
        below = np.array([math.comb(place, left) for place in range(m - 2)])
        place = np.searchsorted(below, ranks, side="right") - 1
        ranks = ranks - below[place]
        places[along - left + 1] = m - 3 - place
    return np.ascontiguousarray(np.diff(places, axis=0).T - 1)


def random_counts(m: int, random: np.random.Generator) -> Array:
    """One caterpillar with m edges. Uniform ones have few light vertices, so half are made to have many."""
    if random.random() < 0.5:
        spine = int(random.integers(1, m))
        places = random.integers(spine, size=m - 1 - spine)
    else:
        spine = int(random.integers(max(1, m // 2), max(2, 3 * m // 4)))
        singles = min(m - 1 - spine, spine // 2)
        crowded = random.integers((spine + 1) // 2, size=m - 1 - spine - singles)
        places = np.concatenate([spine - 1 - random.permutation(spine // 2 + 1)[:singles], crowded])
    return np.bincount(np.concatenate([places, [0, spine - 1]]), minlength=spine)
