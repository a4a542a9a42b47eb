"""Lists caterpillars: all of one size, or seeded ones."""

from collections.abc import Iterator

import numpy as np

from proofcheck.graphs.caterpillar import Array


def readings(m: int, start: int = 0, stop: int | None = None) -> Iterator[Array]:
    """Leaf counts of readings number start..stop-1 of the 2^(m-2) with m edges, in batches of equal r.

    The bits of a reading's number, from the highest, say of each edge between the two end edges whether it goes on
    along the spine (0) or is a leaf (1).
    """
    codes = np.arange(start, 2 ** (m - 2) if stop is None else stop)
    leaves = np.bitwise_count(codes)
    for extra in np.flatnonzero(np.bincount(leaves)):
        batch = codes[leaves == extra]
        along = (batch[:, None] >> np.arange(m - 3, -1, -1)) & 1 == 0
        places = np.nonzero(along)[1].reshape(len(batch), m - 2 - extra)
        counts = np.diff(places, axis=1, prepend=-1, append=m - 2) - 1
        counts[:, 0] += 1
        counts[:, -1] += 1
        yield counts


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
