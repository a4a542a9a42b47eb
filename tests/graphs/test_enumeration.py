import itertools

import networkx as nx
import numpy as np
import pytest

from proofcheck import Caterpillar, Choices, label
from proofcheck.graphs.choices import every
from proofcheck.graphs.enumeration import readings
from proofcheck.graphs.labeling import finish, one_of
from proofcheck.graphs.run import Run

UP_TO_ISOMORPHISM = [1, 2, 3, 6, 10, 20, 36, 72, 136, 272, 528, 1056, 2080, 4160]  # OEIS A005418


def listed(m, *span):
    return [tuple(row) for batch in readings(m, *span) for row in batch.tolist()]


def counts_of(tree):
    spine = tree.subgraph(v for v in tree if tree.degree(v) > 1)
    if any(degree > 2 for _, degree in spine.degree):
        return None
    order = nx.dfs_preorder_nodes(spine, min(spine, key=spine.degree))
    counts = tuple(tree.degree(v) - spine.degree(v) for v in order)
    return min(counts, counts[::-1])


@pytest.mark.parametrize(("m", "expected"), list(enumerate(UP_TO_ISOMORPHISM, 2)))
def test_counts(m, expected):
    found = listed(m)
    assert len(found) == len(set(found)) == 2 ** (m - 2)
    assert len({min(counts, counts[::-1]) for counts in found}) == expected


@pytest.mark.parametrize("m", range(2, 12))
def test_agrees_with_the_trees_of_networkx(m):
    trees = {counts_of(tree) for tree in nx.nonisomorphic_trees(m + 1)} - {None}
    assert {min(counts, counts[::-1]) for counts in listed(m)} == trees


def test_chunks_make_up_the_whole():
    assert sorted(listed(9, 0, 50) + listed(9, 50, 128)) == sorted(listed(9))


def test_number_of_runs_up_to_ten_edges():
    assert sum(len(every(Run.start(counts))) for m in range(2, 11) for counts in readings(m)) == 8875


def outcome(labeling):
    """What is left of a labeling when twin leaves may swap."""
    run = labeling.run
    return frozenset(zip(run.on_edges(np.arange(run.k + 1))[0], run.labels[0], strict=True))


@pytest.mark.parametrize("counts", [[3, 1, 3], [2, 0, 0, 2], [1, 0, 0, 0, 0, 1, 0, 1]])
def test_every_choice_is_listed(counts):
    caterpillar, batch = Caterpillar(counts), every(Run.start(np.array([counts])))
    run = label(caterpillar).run
    free = range(run.k1 + 1, run.k2 - run.light.sum() + 1)
    by_hand = {
        outcome(label(caterpillar, choices=Choices(labels, tie_order=order)))
        for labels in itertools.permutations(free, len(free) - int(run.loaded.sum()))
        for order in itertools.permutations(np.flatnonzero(run.d))
    }
    assert {outcome(finish(one_of(batch, row))) for row in range(len(batch))} == by_hand
    assert {outcome(label(caterpillar, seed)) for seed in range(40)} <= by_hand
