import json
import re
import shutil
import subprocess
import sys

import pytest

import proofcheck
from proofcheck.families import judging
from proofcheck.families.reader import shipped_properties
from tests.conftest import ROOT, require
from tests.families.conftest import HERE, PATH, SPOKES, WHEEL, results

QUICK = ["path-cordial", "cycle-super-edge-magic", "fan-harmonious", "kmn-orientation", "clique-orientation"]
SLIPS = dict(
    reversed(pair)
    for pair in re.findall(r"# fails first at (.*)\nclaim (\S+):", (HERE / "slips.family").read_text(encoding="utf-8"))
)
FAR_SLIPS = ["slip-bistar-pell-far", "slip-caterpillar-ends"]


def test_some_true_claims():
    assert proofcheck.check(HERE / "true.family", *QUICK).verdicts == dict.fromkeys(QUICK, "proved")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "count"), [("true", 36), ("harder", 11)])
def test_all_true_claims(name, count):
    assert list(proofcheck.check(HERE / f"{name}.family").verdicts.values()) == ["proved"] * count


@pytest.mark.slow
def test_published_claims(shared):
    report = proofcheck.check(shared / "families" / "published.family")
    assert [id for id, result in report.results.items() if not result] == ["tadpole1-graceful"]
    assert report.results["tadpole1-graceful"].counterexample.parameters == {"l": 1, "k": 0}


@pytest.mark.slow
def test_the_families_that_we_ship(run):
    ran = run("check", "families", "--json")
    assert (ran.status, [claim["verdict"] for claim in ran.json["claims"]]) == (0, ["proved"] * 7)


@pytest.mark.parametrize("id", [pytest.param(id, marks=[pytest.mark.slow] * (id in FAR_SLIPS)) for id in SLIPS])
def test_each_slip_fails_where_its_comment_says(id):
    found = proofcheck.check(HERE / "slips.family", id).results[id].counterexample
    assert (", ".join(f"{name} = {n}" for name, n in found.parameters.items()), found.smallest) == (SLIPS[id], True)


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("mean", ["f(u(i)) = i - 1 for 1 <= i <= n"]),
        ("alpha", ["f(u(2i - 1)) = i - 1 for 1 <= i <= (n + 1)/2", "f(u(2i)) = n - i for 1 <= i <= n/2"]),
        ("odd harmonious", ["f(u(i)) = i - 1 for 1 <= i <= n"]),
    ],
)
def test_more_properties_of_paths(name, labels):
    claim = "\n".join([f"{PATH}claim a: path is {name}", *labels])
    assert results(claim)[0].verdict == "proved"
    assert results(claim.replace("= i - 1", "= i"))[0].verdict == "refuted"


def test_vertex_magic_cycles():
    cycle = "graph c(n) for n >= 3\nvertices u(i) for 1 <= i <= n\n"
    cycle += "where u(0) = u(n)\nedges u(i - 1) -- u(i) for 1 <= i <= n"
    labels = """
      f(u(i - 1) -- u(i)) = (i + 1)/2 for i = 1, 3, ..., n
      f(u(i - 1) -- u(i)) = (n + 1 + i)/2 for i = 2, 4, ..., n
      f(u(i)) = 2n - i for 1 <= i < n
      f(u(n)) = 2n"""
    assert results(f"{cycle}\nclaim a: c is vertex-magic for n odd{labels}")[0].verdict == "proved"


def test_no_property_is_known_to_the_code():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "proofcheck" / "families").glob("*.py"))
    assert len(shipped_properties()) == 13
    assert [name for name in shipped_properties() if f'"{name}"' in source] == []


def test_an_own_property_hides_ours_and_is_shown(run, family_file):
    ran = run("check", family_file(f"property antimagic\n  distinct(vertex x: deg(x) + 0*s(x))\n{SPOKES}"))
    assert ran.status == 1
    assert "as line 1 defines it" in ran.out


@pytest.mark.parametrize(
    ("old", "new", "problem", "lines"),
    [
        ("= i for 1 <= i <= n", "= i for 1 <= i < n", "at n = 3, u(1) -- u(3) has no label", (6,)),
        (
            "2n + 1 - i for 1 <= i <= n",
            "2n + 1 - i for 1 <= i <= n\nf(u(2) -- c) = 6",
            "line 10 gives it 5, and line 11 gives it 6",
            (10, 11),
        ),
        ("2n + 1 - i", "2n + 2 - i", "f(c -- u(1)) = 7, |E| = 6", (10,)),
        ("where u(n + 1) = u(1)", "where u(n + 1) = u(n)", "u(3) -- u(4) is a loop", (6,)),
        ("= i for 1 <= i <= n", "= i for 2 <= i <= n + 1", "line 9 labels u(4) -- u(5), which is no edge", (6, 9)),
    ],
)
def test_a_refutation_speaks_in_the_authors_names(old, new, problem, lines):
    found = results(SPOKES.replace(old, new))[0]
    assert problem in found.counterexample.problem
    assert found.counterexample.lines == lines


def test_a_failure_far_out_is_built_and_shown_to_be_the_least():
    found = results(SPOKES.replace("= i for 1 <= i <= n", "= i for 1 <= i <= n, i != 5000"))[0].counterexample
    assert (found.parameters, found.smallest) == ({"n": 5000}, True)


def test_a_failure_too_far_out_is_undecided(run, family_file, monkeypatch):
    monkeypatch.setattr(judging, "FAR", 100_000)
    ran = run("check", family_file(SPOKES.replace("= i for 1 <= i <= n", "= i for 1 <= i <= n, i != 10^9")), "--json")
    (claim,) = ran.json["claims"]
    assert (ran.status, claim["verdict"], claim["suggested"]) == (3, "undecided", {"n": 10**9})
    assert "has a label" in claim["open"]["statement"]
    assert "members, up to n = " in claim["tried"]


def test_a_faulty_reduction_cannot_prove_what_a_small_member_breaks(monkeypatch):
    monkeypatch.setattr(judging.Reduction, "obligations", lambda *_: {})
    assert results(SPOKES.replace("2n + 1 - i", "n + i"))[0].verdict == "refuted"


@pytest.mark.parametrize(
    "text",
    [
        SPOKES.replace("is antimagic", "is antimagic for n*n = 2"),
        "graph g(n)\nvertices u(i) for n + 1 <= i <= n\nclaim a: g is antimagic",
        f"{SPOKES}so s(u(i)) = 0 for n < i <= n",
        f"{SPOKES}so n < 3 => s(c) = 0",
    ],
)
def test_what_has_no_instance_is_vacuous(run, family_file, text):
    ran = run("check", family_file(text), "--json")
    assert (ran.status, ran.json["claims"][-1]["verdict"], ran.json["claims"][-1]["vacuous"]) == (1, "undecided", True)


def test_a_first_instance_far_out_is_found():
    assert results(f"{SPOKES}so s(u(i)) = 2n + i for 3000 <= i <= n")[1].verdict == "proved"


def test_a_condition_without_an_index_and_a_parameter_as_one():
    graph = "graph g(n, k) for n >= 2, 1 <= k <= n\nvertices a, c\nvertices u(i) for 1 <= i <= n\n"
    graph += "edges c -- u(i) for 1 <= i <= n\nedges c -- a for n >= 5\n"
    (result,) = results(f"{graph}claim a: g is graceful\nf(a) = 9\nf(c) = 0\nf(u(k)) = k")
    assert "u(2) has no label" in result.counterexample.problem
    assert {"|E| = n for n <= 4", "|E| = n + 1 for n >= 5"} <= set(result.counts)


def test_a_stray_label_is_named_and_keeps_the_claim_from_being_proved():
    (result,) = results(f"{SPOKES}f(u(1) -- u(3)) = 1 for n >= 4")
    assert result.verdict == "undecided"
    assert "at n = 4, line 11 labels u(1) -- u(3), which is no edge" in result.problem


def test_each_so_line_is_judged_on_its_own():
    lemmas = [
        "s(c) = n*(3n + 1)/2",
        "s(u(i)) = n + 3i - 1 for 1 <= i <= n",
        "s(u(0)) = 1",
        "i > 1 => s(u(i - 1)) != s(u(i)) + 9n for 1 <= i <= n",
        "sum(vertex x: deg(x)) = 2|E|",
        "count(edge x -- y: deg(x) = 3) >= 0",
    ]
    found = results(SPOKES.replace("2n + 1 - i", "n + i") + "".join(f"so {lemma}\n" for lemma in lemmas))
    verdicts = ["refuted", "proved", "refuted", "refuted", "proved", "proved", "undecided"]
    assert [result.verdict for result in found] == verdicts
    assert [result.id for result in found[:3]] == ["spokes", "spokes.1", "spokes.2"]
    assert "u(0) is no vertex" in found[3].counterexample.problem
    assert "both ways round" in found[6].problem


def test_a_line_that_stays_open_does_so_each_time():
    far = "so s(c) = n*(3n + 1)/2 + floor(n/10^9)\n"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(judging, "FAR", 100_000)
        assert [result.verdict for result in results(SPOKES + 2 * far)] == ["proved", "undecided", "undecided"]


def test_the_table_is_tidy_and_can_be_pasted_back():
    (result,) = results(SPOKES, with_table=True)
    assert result.counts == ("|V| = n + 1", "|E| = 2n")
    assert result.table == ("s(c) = (3n^2 + n)/2", "s(u(1)) = 3n + 1", "s(u(i)) = 2n + i for 2 <= i <= n")
    assert all(results(SPOKES + "".join(f"so {row}\n" for row in result.counts + result.table)))


def test_a_row_that_is_not_proved_is_not_shown(monkeypatch):
    monkeypatch.setattr(judging.tables, "table", lambda *_: ["s(u(1)) = 3n + 1", "s(c) = (3n^2 + n)/2 + floor(n/900)"])
    assert results(SPOKES, with_table=True)[0].table == ("s(u(1)) = 3n + 1",)


def test_an_open_rim_shows_in_the_counts(run, family_file):
    fan = WHEEL.replace("edges c -- u(i), u(i) -- u(i + 1)", "edges u(i) -- u(i + 1) for 1 <= i < n\nedges c -- u(i)")
    labels = "f(u(i) -- u(i + 1)) = i for 1 <= i < n\nf(c -- u(i)) = 2n - i for 1 <= i <= n"
    ran = run("check", family_file(f"{fan}claim a: wheel is antimagic\n{labels}"))
    assert ran.status == 0
    assert "|V| = n + 1; |E| = 2n - 1" in ran.out


def test_a_failing_assertion_shows_the_counterexample():
    assert "u(1) and u(3) both have s = 14" in repr(proofcheck.check(HERE / "slips.family", "slip-wheel-spokes"))


def test_an_own_id_families_wins(run, claims_file, family_file):
    path = claims_file("lemma('families', '', 'k1 + k2 = m', by=['claim-1'])")
    assert "families" in [claim["id"] for claim in run("check", path, "families", "--json").json["claims"]]
    path = family_file(SPOKES.replace("spokes", "families"))
    assert proofcheck.check(path, "families").verdicts == {"families": "proved"}


def test_in_two_processes_it_shows_progress_and_does_not_load_the_paper():
    script = (
        "import sys; from proofcheck.cli import main; from proofcheck.theory import loader;"
        "status = main(sys.argv[1:]); sys.exit(99 if loader._paper.cache_info().misses else status)"
    )
    wheels = ROOT / "docs" / "examples" / "wheel.family"
    done = subprocess.run([sys.executable, "-c", script, "check", wheels, "--json"], capture_output=True, text=True)
    assert done.returncode == 1
    assert [(claim["id"], claim["verdict"]) for claim in json.loads(done.stdout)["claims"]] == [
        ("spokes", "proved"),
        ("slip", "refuted"),
    ]
    assert "[2/2]" in done.stderr


def test_smtlib_files_are_each_unsatisfiable(run, family_file, tmp_path):
    import z3

    assert run("check", family_file(SPOKES), "--smtlib", tmp_path / "out").status == 0
    files = list((tmp_path / "out").glob("*.smt2"))
    assert len(files) > 10
    for file in files:
        solver = z3.Solver()
        solver.from_string(file.read_text(encoding="utf-8"))
        assert solver.check() == z3.unsat


@pytest.mark.slow
def test_coq_replays_the_families_that_we_ship(run, tmp_path):
    require(shutil.which("coqc"), "Coq is not installed")
    ran = run("check", "families", "--coq", tmp_path)
    assert ran.status == 0
    for words in ("replayed 7 claims", "Closed under the global context", "still ours"):
        assert words in ran.out


def test_a_max_of_nothing_is_not_proved_to_be_anything(monkeypatch):
    monkeypatch.setattr(judging, "FAR", 100_000)
    lemma = results(f"{SPOKES}so max(i in [n, 4999]: i) > 0 => max(i in [n, 4999]: i) > 0")[1]
    assert lemma.verdict != "proved"
    assert results(f"{SPOKES}so n < 5000 => max(i in [n, 4999]: i) > 0 or max(i in [n, 4999]: i) <= 0")[1]


def test_an_index_that_is_halved():
    old, new = "f(c -- u(i)) = 2n + 1 - i for 1 <= i <= n", "f(c -- u(i/2)) = 2n + 1 - i/2 for i = 2, 4, ..., 2n"
    assert old in SPOKES
    assert results(SPOKES.replace(old, new))[0].verdict == "proved"


def test_an_unused_name_with_two_meanings_far_out():
    text = SPOKES.replace("  where", "  where u(0) = c\n  where u(0) = u(1) for n >= 5000\n  where")
    assert results(text)[0].counterexample.parameters == {"n": 5000}
