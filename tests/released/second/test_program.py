"""A program written against the Python names of 567555a."""

import proofcheck
from tests.released.second.observed import CHANGE, HERE


def test_the_names_are_there():
    assert {"change", "find"} <= set(proofcheck.__all__)


def test_a_result_is_true_only_if_it_holds():
    assert proofcheck.ask("k1 + k2 = m") and proofcheck.check("two-halves")
    assert not proofcheck.ask("k1 = k2")


def test_find():
    found = proofcheck.find(condition="light(i) and w(i) = 0", jobs=1, change=None)
    assert (found.verdict, bool(found), type(found.smallest)) == ("found", True, bool)
    assert found.example.labeling.sums[f"u{found.example.bindings['i']}"] == 0
    assert isinstance(found.example.values, dict)
    none = proofcheck.find("m < 2")
    assert (none.verdict, none.example, bool(none)) == ("impossible", None, False)


def test_a_change_by_file_or_by_name():
    assert proofcheck.check("still-one-edge", change=CHANGE).verdicts["still-one-edge"] == "proved"
    assert "light" in proofcheck.label("1,0,0,1").classes.values()
    assert "light" not in proofcheck.label("1,0,0,1", change="no-light").classes.values()
    assert proofcheck.ask("n_l = 0", change="no-light").verdict == "proved"


def test_whatif():
    found = proofcheck.whatif(str(CHANGE), max_edges=6)
    assert (found.antimagic, found.verdicts["theorem-1"], found.verdicts["claim-1"]) == ("refuted", "refuted", "proved")
    assert all(witness.labeling.arcs for witness in found.departures.values())


def test_a_step_is_explained():
    step = proofcheck.explain("step-4")
    assert step.used_by and step.needed_by


def test_counts_and_sums():
    expected = dict.fromkeys(["leaves", "balance", "some-leaf"], "proved") | {"no-two-light": "refuted"}
    expected |= dict.fromkeys(["forms", "ranges", "spellings"], "computed")
    verdicts = proofcheck.check(HERE / "counts.py").verdicts
    assert {id: verdicts[id] for id in expected} == expected


def test_the_latex_comments():
    report = proofcheck.check(HERE / "opted_in.tex")
    verdicts = [(link.line, link.verdict) for link in report.links]
    assert verdicts == [(4, "proved"), (7, "refuted"), (10, "proved"), (12, "computed")]
    assert [skipped.line for skipped in report.skipped] == [12]
