import pytest

from proofcheck import STEPS, BadInput, verify, whatif
from tests.conftest import slow

# Fewest edges at which weights collide, and at which oriented sums do.
COLLISIONS = {
    "light-at-m": (3, 3),
    "no-light": (5, 7),
    "start-with-m": (4, 6),
    "flip-light": (5, 7),
    "flip-heavy": (3, 3),
    "light-in-path-order": (10, None),
    "light-reversed": (8, 13),
    "heavy-in-path-order": (4, 7),
    "heavy-reversed": (4, 7),
}


@pytest.mark.parametrize("change", [slow(id) if id == "light-in-path-order" else id for id in COLLISIONS])
def test_smallest_collisions(change):
    weights, sums = COLLISIONS[change]
    found = whatif(change, max_edges=sums or 12, brief=True)
    labeling, ends = found.weights_collide.labeling, found.weights_collide.bindings
    assert len(labeling.arcs) == weights
    assert abs(labeling.sums[ends["u"]]) == abs(labeling.sums[ends["v"]])
    if sums:
        assert len(found.sums_collide.labeling.arcs) == sums
        assert "both have sum" in verify(found.sums_collide.labeling).problems[0]
        assert "theorem-1" in found.broken
    else:
        assert found.sums_collide is None
    assert found.antimagic == ("refuted" if sums else "proved")
    assert found.departures
    assert "claim-1" not in found.broken


@pytest.mark.usefixtures("nearby")
def test_claims_break_in_proof_order_and_others_stand():
    found = whatif("light-at-m", max_edges=6)
    broken = list(found.broken)
    assert broken.index("claim-3") < broken.index("light-range") < broken.index("theorem-1")
    assert {found.verdicts[id] for id in ("claim-1", "labels-bijective", "run-exists", "leaf-range")} == {"proved"}
    assert not found and "refuted" in repr(found)


def test_a_step_of_ones_own():
    assert whatif({5: STEPS[5]}, max_edges=8).broken == {}
    found = whatif({5: lambda run: run.having(inward=True)}, max_edges=8)
    assert list(found.departures) == ["inward"]
    assert not verify(found.sums_collide.labeling).antimagic


@pytest.mark.parametrize("shift", [5, -5])
@pytest.mark.parametrize(("step", "names"), [(1, ["k1", "k2"]), (2, ["phi"]), (6, ["labels"]), (7, ["labels"])])
def test_a_step_that_gives_labels_out_of_range_breaks_the_bijection(step, names, shift):
    def shifted(before):
        run = STEPS[step](before)
        return run.having(**{name: getattr(run, name) + shift for name in names})

    found = whatif({step: shifted}, max_edges=6, brief=True)
    assert found.antimagic == "refuted"
    assert "outside 1.." in " ".join(verify(found.broken["labels-bijective"].labeling).problems)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("flip-lite", "Did you mean flip-light"),
        ({8: STEPS[1]}, "from 1 to 7"),
        ({5: lambda run: None}, "must return"),
        ({5: lambda run: run}, "must set inward"),
        ({2: lambda run: run.having(phi=0.5)}, "whole numbers"),
        ({1: lambda run: run.having(m=99)}, "changes m"),
        ({1: lambda run: run.having(k1=10**30)}, "k1 and k2 to whole numbers"),
    ],
)
def test_a_change_that_cannot_run(change, words):
    with pytest.raises(BadInput, match=words):
        whatif(change, max_edges=5)
