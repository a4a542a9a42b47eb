"""Builds caterpillars to measure, and cuts them down."""

from collections.abc import Iterator, Mapping

import numpy as np

from proofcheck.graphs.caterpillar import Array


def tailored(
    m: int, r: int, pinned: Mapping[int, int], lights: int | None, loadeds: int | None, random: np.random.Generator
) -> Array | None:
    """Leaf counts with these m, r and values of d(i), and as near the wanted n_l and n_h as comes easily."""
    if not 2 <= r <= m:
        return None
    spine, cut = m - r + 1, (m - r) % 2 == 1
    k = spine + (not cut)
    d = np.zeros(spine + 1, np.int64)
    free = np.arange(spine + 1) > 0
    for i, count in pinned.items():
        if 1 <= i <= spine:
            d[i], free[i] = min(max(count, 0), m), False
    if cut:
        d[k] = max(d[k], 1)
    late = np.arange(spine + 1) >= k // 2 + 2
    if cut and free[k] and lights == 0 and late[k]:
        d[k] = 2

    def fill(places: Array, count: int, wanted: int) -> None:
        empty = random.permutation(np.flatnonzero(places & free & (d == 0)))
        d[empty[: max(0, min(wanted, (m - k - int(d.sum())) // count))]] = count

    def loaded() -> Array:
        return np.where(late, d > 1, d > 0)

    if lights is not None:
        fill(late, 1, lights - int((late & (d == 1)).sum()))
    if loadeds is not None:
        fill(~late, 1, loadeds - int(loaded().sum()))
        fill(late, 2, loadeds - int(loaded().sum()))
    left = m - k - int(d.sum())
    homes = [free & loaded() & (loadeds is not None), free & ~late & (lights is not None), free]
    home = next((np.flatnonzero(places) for places in homes if places.any()), None)
    if left < 0 or (left > 0 and home is None):
        return None
    if home is not None:
        d += np.bincount(random.choice(home[: random.choice([1, len(home)])], left), minlength=spine + 1)
    d[1] += 1
    d[spine] += not cut
    return d[1:]


def cut_down(counts: Array) -> Iterator[Array]:
    """Some caterpillars that are part of this one, the much smaller ones first."""
    length, fullest = len(counts), int(counts.argmax())
    sizes = [1 << power for power in reversed(range(max(length, int(counts.max())).bit_length()))]
    for size in sizes:
        options = [
            np.delete(counts, slice(at, at + size)) for at in (0, (length - size) // 2, length - size) if size < length
        ]
        for place in dict.fromkeys([fullest, 0, length - 1]):
            options.append(counts - size * (np.arange(length) == place))
        for option in options:
            option[[0, -1]] = np.maximum(option[[0, -1]], 1)
            if option.min() >= 0 and 3 <= option.sum() + len(option) < counts.sum() + length:
                yield option
