"""The seven steps, slowly, loop by loop, on named vertices."""

import math
from fractions import Fraction


def literal_arcs(counts, choices):
    r = sum(counts)
    m = r + len(counts) - 1
    k = m - r + 2 if (m - r) % 2 == 0 else m - r + 1
    hanging = [0, *counts, 0][: k + 1]
    hanging[1] -= 1
    if (m - r) % 2 == 0:
        hanging[k - 1] -= 1
    leaves = {i: [f"v{i}_{a}" for a in range(hanging[i])] for i in range(k + 1)}

    k1, k2 = math.ceil(Fraction(m - r + 1, 2)), math.ceil(Fraction(m + r, 2)) - 1
    small, large, unused = list(range(1, k1 + 1)), list(range(k2 + 1, m + 1)), list(range(k1 + 1, k2 + 1))
    phi = [(large if i % 2 else small).pop() for i in range(k)]

    light = [i for i in range(1, k + 1) if sum(phi[i - 1 : i + 1]) < m and len(leaves[i]) == 1]
    arcs = [["u0", "u1", phi[0]]]
    for i in range(1, k):
        entering = arcs[-1][1] == f"u{i}"
        ends = [f"u{i}", f"u{i + 1}"]
        arcs.append([*(ends if entering == (i in light) else ends[::-1]), phi[i]])

    def oriented(i):
        return sum(label * ((head == f"u{i}") - (tail == f"u{i}")) for tail, head, label in arcs)

    in_path = [oriented(i) for i in range(k + 1)]
    arc_of = {}
    for i in range(k + 1):
        for leaf in leaves[i]:
            outward = in_path[i] > 0 if i in light else in_path[i] < 0
            arc_of[leaf] = [f"u{i}", leaf, 0] if outward else [leaf, f"u{i}", 0]
            arcs.append(arc_of[leaf])

    def give(leaf, label):
        arc_of[leaf][2] = label
        unused.remove(label)

    tie = list(choices.tie_order).index
    for t, i in enumerate(sorted(light, key=lambda i: (abs(in_path[i]), tie(i))), 1):
        give(leaves[i][0], k2 - t + 1)

    waiting = {i: leaves[i][a] for i, a in choices.last_edges.items()}
    early = [leaf for i in sorted(waiting) for leaf in leaves[i] if leaf != waiting[i]]
    for leaf, label in zip(early, choices.random_labels, strict=True):
        give(leaf, label)
    for i in sorted(waiting, key=lambda i: (abs(oriented(i)), tie(i))):
        give(waiting[i], min(unused))
    return [tuple(arc) for arc in arcs]
