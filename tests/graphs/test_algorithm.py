import networkx as nx
import numpy as np
import pytest
from hypothesis import find, given
from hypothesis import strategies as st

from proofcheck import BadInput, Caterpillar, Choices, label, verify
from proofcheck.strategies import caterpillars, choices, labelings
from tests.graphs.literal import literal_arcs

FIGURE_2 = Caterpillar([4, 0, 0, 2, 0, 1, 3])


def test_figure_2():
    labeling = label(FIGURE_2, choices=Choices(random_labels=[7, 9, 5, 10]))
    path = [(0, 1, 4), (2, 1, 16), (2, 3, 3), (4, 3, 15), (4, 5, 2), (6, 5, 14), (7, 6, 1), (7, 8, 13)]
    assert labeling.arcs[:8] == [(f"u{tail}", f"u{head}", n) for tail, head, n in path]
    assert labeling.arcs[8:] == [
        ("v1_0", "u1", 7),
        ("v1_1", "u1", 9),
        ("v1_2", "u1", 11),
        ("u4", "v4_0", 5),
        ("u4", "v4_1", 6),
        ("v6_0", "u6", 12),
        ("u7", "v7_0", 10),
        ("u7", "v7_1", 8),
    ]
    assert list(labeling.sums.values()) == [-4, 47, -19, 18, -28, 16, -1, -32, 13, -7, -9, -11, 5, 6, -12, 10, 8]
    assert [labeling.classes[f"u{i}"] for i in (0, 1, 2, 6)] == ["leaf", "loaded", "bare", "light"]


def test_the_state_after_each_step_is_kept():
    states = label(FIGURE_2).states
    assert [np.count_nonzero(state.labels) for state in states] == [0, 0, 0, 0, 0, 0, 1, 8]
    assert [state.forward.size for state in states[3:5]] == [0, 8]


@given(st.data(), caterpillars())
def test_agrees_with_the_literal_version(data, caterpillar):
    chosen = data.draw(choices(caterpillar))
    assert label(caterpillar, choices=chosen).arcs == literal_arcs(caterpillar.counts.tolist(), chosen)


@given(labelings(max_edges=25))
def test_labels_the_tree_it_was_given(labeling):
    tree = labeling.to_networkx().to_undirected()
    assert nx.isomorphism.tree_isomorphism(tree, labeling.caterpillar.to_networkx())
    assert nx.diameter(tree) == labeling.run.m - labeling.run.r + 2
    assert verify(labeling).antimagic


def test_seeds_repeat_and_differ():
    assert label(FIGURE_2, seed=7).arcs == label(Caterpillar(np.array(FIGURE_2.counts, np.uint8)), seed=7).arcs
    assert len({tuple(label(FIGURE_2, seed=seed).arcs) for seed in range(10)}) > 5


@pytest.mark.parametrize(
    "options",
    [
        {"choices": Choices([7, 9, 5])},
        {"choices": Choices([7, 7, 5, 10])},
        {"choices": Choices([7, 9, 5, 12])},
        {"choices": Choices(last_edges={6: 0})},
        {"choices": Choices(last_edges={1: 3})},
        {"choices": Choices(tie_order=[9])},
        {"choices": Choices(), "seed": 1},
        {"seed": -1},
        {"seed": 1.5},
    ],
)
def test_choices_that_the_algorithm_does_not_allow(options):
    with pytest.raises(BadInput):
        label(FIGURE_2, **options)


@pytest.mark.parametrize(
    "counts", [[], [1], [0, 2], [2.5], [True, 1], "22", [[2]], np.array([2.0]), [2**63, 2**63], {2}]
)
def test_what_is_no_list_of_leaf_counts(counts):
    with pytest.raises(BadInput):
        Caterpillar(counts)


def test_the_verifier_names_each_problem():
    assert verify([("a", "b", 1), ("b", "c", 2)]).problems == ("a and b both have sum -1",)
    assert verify([("a", "b", 1), ("c", "b", 1)]).problems[:2] == ("label 1 is used twice", "label 2 is never used")
    assert "outside 1..2" in verify([("a", "b", 1), ("c", "b", 2**64 + 2)]).problems[0]
    assert verify(label(FIGURE_2).to_networkx()).antimagic


@pytest.mark.slow
def test_strategies_reach_many_light_vertices():
    assert find(labelings(), lambda labeling: labeling.run.light.sum() >= 5).run.m <= 24


def test_strategies_shrink():
    assert find(caterpillars(), lambda caterpillar: caterpillar.r >= 4).m <= 5
    assert find(caterpillars(), lambda _: True) == Caterpillar([2])
