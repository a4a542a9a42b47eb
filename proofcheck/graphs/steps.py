"""The seven steps of Lozano's algorithm. Each takes the state so far and returns the next."""

from collections.abc import Callable, Mapping
from types import MappingProxyType

import numpy as np

from proofcheck.graphs.caterpillar import Array
from proofcheck.graphs.run import Run, signed

Step = Callable[[Run], Run]


def split_labels(run: Run) -> Run:
    """Step 1: L1 = [1, k1], L2 = [k1 + 1, k2] and L3 = [k2 + 1, m]."""
    return run.having(k1=_half_up(run.m - run.r + 1), k2=_half_up(run.m + run.r) - 1)


def label_path(run: Run) -> Run:
    """Step 2: k1, m, k1 - 1, m - 1, ..."""
    phi = np.empty(run.k, np.int64)
    phi[0::2] = run.k1 - np.arange(run.k // 2)
    phi[1::2] = run.m - np.arange(run.k // 2)
    return run.having(phi=np.broadcast_to(phi, (len(run), run.k)))


def classify(run: Run) -> Run:
    """Step 3: light and heavy vertices."""
    inner = run.degree >= 2
    light = inner & (run.s_P < run.m) & (run.d == 1)
    return run.having(light=light, heavy=inner & ~light)


def orient_path(run: Run) -> Run:
    """Step 4: the direction turns at each heavy vertex."""
    turned = np.logical_xor.accumulate(run.heavy[:, :-1], axis=1)
    return run.having(forward=~turned)


def orient_leaves(run: Run) -> Run:
    """Step 5: a light edge works against its vertex's path sum, and a heavy edge with it."""
    inward = (run.light & (run.os_P < 0)) | (run.heavy & (run.os_P > 0))
    return run.having(inward=run.on_edges(inward))


def label_light_edges(run: Run) -> Run:
    """Step 6: by rising path weight, light edges take k2, k2 - 1, ..."""
    return label_light_edges_by(run, run.w_P)


def label_heavy_edges(run: Run) -> Run:
    """Step 7: all heavy edges but one a vertex are labeled freely, and the last ones by rising partial weight."""
    run = label_early_edges(run)
    return label_last_edges_by(run, run.w_partial)


STEPS: Mapping[int, Step] = MappingProxyType(
    {
        1: split_labels,
        2: label_path,
        3: classify,
        4: orient_path,
        5: orient_leaves,
        6: label_light_edges,
        7: label_heavy_edges,
    }
)


def label_light_edges_by(run: Run, key: Array) -> Run:
    """Step 6, with the light vertices in the order of `key`."""
    vertices, t = _ordered(run, run.light & (run.d > 0), key)
    rank, labels = np.zeros_like(run.d), np.zeros((len(run), run.m - run.k), np.int64)
    rank.ravel()[vertices] = t
    labels.ravel()[run.first.ravel()[vertices]] = run.k2 - t + 1
    return run.having(rank=rank, labels=labels)


def label_early_edges(run: Run) -> Run:
    """The first half of step 7, which also works out the partial weights w'."""
    last = run.d - 1 if run.decisions.last is None else run.decisions.last % np.maximum(run.d, 1)
    labels, waiting = run.labels.copy(), (run.first + last)[run.loaded]
    labels.ravel()[waiting] = 0
    early = labels == 0
    unused = unused_labels(labels, run.k1, early)
    early.ravel()[waiting] = False
    draw = run.decisions.draw
    if draw is None:
        draw = np.broadcast_to(np.arange(run.m - run.k), unused.shape)
    else:
        unused = np.take_along_axis(unused, draw, axis=1)
    drawn = unused & (np.cumsum(unused, axis=1, dtype=np.int32) <= np.count_nonzero(early, axis=1, keepdims=True))
    labels[early] = draw[drawn] + (run.k1 + 1)
    w_partial = np.abs(run.os_P + run.at_vertices(signed(labels, run.inward)))
    return run.having(last=last, labels=labels, w_partial=w_partial)


def label_last_edges_by(run: Run, key: Array) -> Run:
    """The second half of step 7, with the loaded vertices in the order of `key`."""
    vertices, t = _ordered(run, run.loaded, key)
    rank, labels, unused = run.rank.copy(), run.labels.copy(), unused_labels(run.labels, run.k1, run.loaded)
    rank.ravel()[vertices] = t
    labels.ravel()[(run.first + run.last).ravel()[vertices]] = np.nonzero(unused)[1] + (run.k1 + 1)
    return run.having(rank=rank, labels=labels)


def _half_up(n: int) -> int:
    return (n + 1) // 2


def unused_labels(labels: Array, k1: int, takers: Array) -> Array:
    """For each label from k1 + 1 on, whether it is among the lowest free ones, of which each taker gets one."""
    runs, size = labels.shape
    places = labels - k1 if k1 >= 0 else np.where(labels, labels - k1, 0)  # a label 0 stands for none
    unused = np.ones((runs, size + 2), bool)
    np.put_along_axis(unused, np.clip(places, 0, size + 1, out=places), False, axis=1)
    unused = unused[:, 1:-1]
    # Labels are to spare only where a changed step has used one twice, or gone outside L2.
    if np.count_nonzero(unused) > np.count_nonzero(takers):
        unused &= np.cumsum(unused, axis=1) <= np.count_nonzero(takers, axis=1, keepdims=True)
    return unused


def _ordered(run: Run, members: Array, key: Array) -> tuple[Array, Array]:
    """The members, as places in the flattened batch, sorted by run, key and tie-break; and each one's t in its run."""
    vertices = np.flatnonzero(members)
    keys = np.broadcast_to(key, members.shape)[members]
    rows, width = vertices // (run.k + 1), run.k + 1
    ties = vertices - rows * width if run.decisions.ties is None else run.decisions.ties[members]
    low = int(keys.min(initial=0))
    span = int(keys.max(initial=0)) - low + 1
    if keys.dtype.kind == "i" and len(run) * span * width < 2**63:
        order = np.argsort((rows * span + (keys - low)) * width + ties)  # one key sorts much faster than three
    else:
        order = np.lexsort((ties, keys, rows))
    sizes = np.count_nonzero(members, axis=1)
    return vertices[order], np.arange(1, len(vertices) + 1) - np.repeat(np.cumsum(sizes) - sizes, sizes)


def history(start: Run, steps: Mapping[int, Step] = STEPS) -> list[Run]:
    """The state before step 1 and after each step. States share their arrays, so keeping all costs little."""
    states = [start]
    for number in sorted(steps):
        states.append(steps[number](states[-1]))
    return states
