"""A program written against the released Python names."""

from fractions import Fraction

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import proofcheck
from proofcheck import STEPS, BadInput, Caterpillar, Choices, Labeling, Run, strategies
from proofcheck.cli import main
from tests.released.observed import HERE

NAMES = "STEPS BadInput Caterpillar Choices Labeling Run ask assume chain check define example explain label lemma link"
NAMES += " tested to_svg to_tikz verify whatif"


def test_the_names_are_there():
    assert set(NAMES.split()) <= set(proofcheck.__all__)
    assert {"caterpillars", "choices", "labelings"} <= set(strategies.__all__)
    assert main(["label", "2"]) == 0


def test_caterpillars():
    shape = Caterpillar([2, 0, 3])
    assert (shape.m, shape.r, list(shape.counts), str(shape)) == (7, 5, [2, 0, 3], "2,0,3")
    assert shape == Caterpillar.parse("3,0,2").reversed()
    assert networkx.is_tree(shape.to_networkx())
    with pytest.raises(BadInput) as error:
        Caterpillar([1])
    assert isinstance(error.value, ValueError)


def test_labelings():
    choices = Choices(random_labels=[7, 9, 5, 10], last_edges={1: 2}, tie_order=[1])
    found = proofcheck.label(graph=Caterpillar([4, 0, 0, 2, 0, 1, 3]), seed=None, choices=choices)
    assert isinstance(found, Labeling)
    assert (found.arcs[0], found.sums["u1"], found.classes["u6"]) == (("u0", "u1", 4), 47, "light")
    assert (found.path, found.caterpillar.m, len(found.states)) == ([f"u{i}" for i in range(9)], 16, 8)
    assert found.to_networkx().edges["u0", "u1"]["label"] == 4
    assert proofcheck.to_svg(labeling=found).startswith("<svg")
    assert found._repr_svg_() == proofcheck.to_svg(found)
    assert "tikzpicture" in proofcheck.to_tikz(labeling=found)
    assert set(proofcheck.label(networkx.path_graph("abc"), 1).sums) == set("abc")


def test_verify():
    good = proofcheck.verify(labeling=proofcheck.label("2,1").to_networkx())
    bad = proofcheck.verify([("a", "b", 1), ("b", "c", 2)])
    assert (good.antimagic, good.problems, bool(good)) == (True, (), True)
    assert (bad.antimagic, bad.problems, bool(bad)) == (False, ("a and b both have sum -1",), False)


def test_check():
    report = proofcheck.check("claim-1", jobs=1)
    assert report.ok is True
    assert report.verdicts["claim-1"] == report.results["claim-1"].verdict == "proved"


def test_a_claims_file():
    report = proofcheck.check(HERE / "my_claims.py")
    proved = ["light-below-leaf", "cited", "at", "small", "small.3", "closed-form", "own-words", "own-variables"]
    expected = dict.fromkeys(proved, "proved") | {"star": "computed", "drawn": "computed", "tried": "tested"}
    expected |= {"trusted": "undecided", "on-trust": "undecided", "false": "refuted"}
    assert {id: report.verdicts[id] for id in expected} == expected
    assert report.ok is False


def test_a_latex_file():
    report = proofcheck.check(str(HERE / "annotated.tex"))
    assert [(link.line, link.verdict) for link in report.links] == [
        *[(line, "proved") for line in (6, 6, 9, 13, 13, 16)],
        (16, "refuted"),
        (19, "computed"),
        (22, "computed"),
    ]
    assert [(skipped.line, skipped.text) for skipped in report.skipped] == [(25, "1 = 2")]
    assert report.ok is False


def test_ask():
    proved = proofcheck.ask(statement="light(i) => w_P(i) >= k2", jobs=1)
    assert (proved.verdict, proved.uses, proved.vacuous, proved.counterexample) == ("proved", ("claim-2",), False, None)
    found = proofcheck.ask("light(i) => w(i) > 0").counterexample
    assert (str(found.labeling.caterpillar), found.bindings) == ("1,0,0,0,2", {"i": Fraction(5)})
    assert found.values == {"w(i)": 0}


def test_whatif():
    found = proofcheck.whatif(change="light-at-m", max_edges=5, jobs=1, brief=False)
    assert "theorem-1" in found.broken
    assert (found.weights_collide.labeling.caterpillar.m, found.sums_collide.labeling.caterpillar.m) == (3, 3)
    assert found.searched_edges == 5


def test_a_step_of_ones_own():
    def all_inward(run):
        assert isinstance(run, Run)
        assert (run.k1 + run.k2, run.k) == (run.m, run.m - run.r + 2 - (run.m - run.r) % 2)
        for by_vertex in (run.d, run.light, run.heavy, run.s_P, run.os_P, run.w_P, run.degree, run.loaded):
            assert by_vertex.shape == (len(run), run.k + 1)
        assert run.phi.shape == run.forward.shape == (len(run), run.k)
        assert (run.at_vertices(run.on_edges(run.d)) == run.d**2).all()
        return STEPS[5](run).having(inward=True)

    found = proofcheck.whatif({5: all_inward}, max_edges=8)
    assert "theorem-1" in found.broken
    last = found.sums_collide.labeling.states[7]
    assert last.inward.all()
    assert last.labels.shape == last.inward.shape
    assert last.rank.shape == last.last.shape == last.w_partial.shape
    assert sorted(STEPS) == [1, 2, 3, 4, 5, 6, 7]


def test_explain():
    found = proofcheck.explain(id="claim-3", jobs=1)
    assert "light-count" in found.uses
    assert "last-light-weight" in found.used_by
    assert found.steps
    assert found.example.values == {"n_l": 1, "k1 - 1": 3}
    assert str(found.bounds[0].witness.labeling.caterpillar) == "1,0,0,1"


@settings(max_examples=10)
@given(st.data())
def test_strategies(data):
    shape = data.draw(strategies.caterpillars(max_edges=9))
    assert shape.m <= 9
    assert proofcheck.verify(proofcheck.label(shape, choices=data.draw(strategies.choices(caterpillar=shape))))
    assert proofcheck.verify(data.draw(strategies.labelings(max_edges=9)))
