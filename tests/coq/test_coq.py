"""The Coq export, on small parts of the proof. `.ci/run` builds the whole of it."""

import re
import shutil
import subprocess
import sys

import pytest

from proofcheck import check
from proofcheck.commands import check_coq
from proofcheck.coq.building import Rejection, build
from proofcheck.coq.development import WRITTEN_BY_HAND, development
from proofcheck.coq.replay import Replay
from tests.conftest import require

OWN = """
define("fun(match) = if match = 0 then 0 else fun(match - 1) + 2", 'Ends *) a "comment (* Axiom', on="0 <= match")
lemma("Lemma", "*) Axiom bad : False. (*", "forall Z: 0 <= Z => fun(Z) = 2*Z")
lemma("a-b", "", "sum(i: d(i)) = m - k")
lemma("a.b", "", "exists n in [1, m]: 2*n = k")
define("half = k/2")
lemma("halved", "", "2*half = k")
lemma("square", "", "forall n: n*n >= 0")
lemma("real", "", "forall real x: floor(x) <= x")
tested("far", "", "m < 10^12")
"""


@pytest.fixture
def coq():
    require(shutil.which("coqc"), "Coq is not installed")


@pytest.fixture(scope="module")
def exported():
    replay = Replay(check("path-fits", "path-length").examiner.prover, ["path-fits", "path-length"])
    replay.certify(1, lambda done, total: None, lambda lemmas: [])
    return development(replay)


def texts(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.suffix == ".v"}


def test_a_readers_claims_are_replayed_or_listed(coq, run, claims_file, tmp_path):
    ran = run("check", claims_file(OWN), "--coq", tmp_path / "proof", "--json")
    found = ran.json["coq"]
    assert (ran.status, found["assumptions"]) == (0, "Closed under the global context")
    assert {"Lemma", "a-b", "a.b", "square", "halved"} <= set(found["replayed"])
    assert found["not_replayed"] == {"real": "it has a real variable", "far": "it is tested, not proved"}
    assert "(* a-b.\n   sum(i: d(i)) = m - k *)" in texts(tmp_path / "proof")["Claims.v"]


@pytest.mark.parametrize(
    ("file", "old", "new", "claim"),
    [
        ("Construction.v", r"\(2 <=\? r\)", "(1 <=? r)", "path-fits"),
        ("Construction.v", r"divide_up \(m - r \+ 1\)", "divide_up (m - r)", ""),
        ("Certificates1.v", r"\(Split (\d+) (\(Fails \d+\))", r"(Split \1 (Fails 99)", "path-"),
    ],
    ids=["a weakened given", "a changed definition", "a corrupted tree"],
)
def test_coq_rejects(coq, exported, tmp_path, file, old, new, claim):
    files = {name: text for name, text in exported.files.items() if name not in ("Statement.v", "Examples.v")}
    files[file], count = re.subn(old, new, files[file], count=1)
    assert count == 1
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    rejection = build(files, tmp_path, 2)
    assert isinstance(rejection, Rejection)
    assert exported.claim_at(rejection.file, rejection.line).startswith(claim)


def test_a_rejection_fails_the_command_and_names_the_claim(coq, run, tmp_path, monkeypatch):
    def weakened(replay):
        made = development(replay)
        made.files["Construction.v"] = made.files["Construction.v"].replace("(2 <=? r)", "(1 <=? r)")
        return made

    monkeypatch.setattr(check_coq, "development", weakened)
    ran = run("check", "path-fits", "--coq", tmp_path)
    assert ran.status == 1 and "Coq REJECTED path-fits" in ran.out


def test_without_coq_the_files_are_written_and_two_exports_are_identical(tmp_path):
    for name in "ab":
        command = [sys.executable, "-m", "proofcheck", "check", "claim-3", "--coq", tmp_path / name]
        done = subprocess.run(command, env={"PATH": ""}, capture_output=True, text=True)
        assert done.returncode == 3 and "install coq" in done.stdout and "coq_makefile" in done.stdout
    assert texts(tmp_path / "a") == texts(tmp_path / "b")
    assert "Lemma claim_3" in texts(tmp_path / "a")["Claims.v"]


def test_it_replaces_only_what_it_wrote(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    (tmp_path / "Mine.v").write_text("mine")
    assert run("check", "path-fits", "--coq", tmp_path).status == 3
    assert run("check", "path-length", "--coq", tmp_path).status == 3
    (tmp_path / "Claims.v").write_text("edited")
    before = texts(tmp_path)
    assert run("check", "path-fits", "--coq", tmp_path).status == 2
    assert texts(tmp_path) == before and before["Mine.v"] == "mine"


def test_the_statement_is_short_and_stands_alone():
    statement = (WRITTEN_BY_HAND / "Statement.v").read_text()
    assert len(statement.splitlines()) < 45 and "Proofcheck" not in statement
