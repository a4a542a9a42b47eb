"""The Coq export, on small parts of the proof. `.ci/run` builds the whole of it."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from proofcheck import check
from proofcheck.coq import checking, inferences
from proofcheck.coq.building import Rejection, build
from proofcheck.coq.development import development
from proofcheck.coq.lozano.construction import THEORIES, Construction
from proofcheck.coq.replay import Replay
from tests.conftest import require, slow

OWN = """
define("fun(match) = if match = 0 then 0 else fun(match - 1) + 2", 'Ends *) a "comment (* Axiom', on="0 <= match")
lemma("Lemma", "*) Axiom bad : False. (*", "forall Z: 0 <= Z => fun(Z) = 2*Z")
lemma("a-b", "", "sum(i: d(i)) = m - k")
lemma("a.b", "", "exists n in [1, m]: 2*n = k")
define("half = k/2")
lemma("halved", "", "2*half = k")
define("halves(n) = if n = 0 then 0 else halves(n - 1) + k/2", on="0 <= n")
lemma("one-half", "", "2*halves(1) = k")
lemma("size-of-half", "", "|halves(1)| >= 0")
lemma("square", "", "forall n: n*n >= 0")
lemma("order", "", "forall a, b, c: a <= b and 0 <= c => a*c <= b*c", by=[])
lemma("real", "", "forall real x: floor(x) <= x")
tested("far", "", "m < 10^12")
"""
FAILS_ON = """#!/bin/sh
for file; do :; done
[ "$file" = {file} ] && printf 'File "./{file}", line 2, characters 0-9:\\nError: {error}' && exit 1
: > "${{file}}o"
"""


@pytest.fixture(scope="module")
def exported():
    ids = "path-fits", "path-length"
    prover = check(*ids).examiner.prover
    replay = Replay(Construction(prover), {id: [prover.facts[id]] for id in ids})
    replay.certify(1, lambda done, total: None, lambda lemmas: [])
    return development(replay)


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Leaves one program on the path."""
    require(shutil.which("sh"), "there is no shell")

    def install(name, script):
        program = tmp_path / "bin" / name
        program.parent.mkdir()
        program.write_text(script)
        program.chmod(0o755)
        monkeypatch.setenv("PATH", str(program.parent))

    return install


def texts(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.suffix == ".v"}


@pytest.mark.slow
def test_a_readers_claims_are_replayed_or_listed(coq, run, claims_file, tmp_path):
    ran = run("check", claims_file(OWN), "--coq", tmp_path / "proof", "--json")
    found = ran.json["coq"]
    assert (ran.status, found["assumptions"]) == (0, "Closed under the global context")
    assert {"Lemma", "a-b", "a.b", "square", "order", "halved", "one-half", "size-of-half"} <= set(found["replayed"])
    assert found["not_replayed"] == {"real": "it has a real variable", "far": "it is tested, not proved"}
    assert "(* a-b.\n   sum(i: d(i)) = m - k *)" in texts(tmp_path / "proof")["Claims.v"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "blamed"),
    [
        ("Construction.v", r"\(2 <=\? r\)", "(1 <=? r)", "path-fits"),
        ("Construction.v", r"divide_up \(m - r \+ 1\)", "divide_up (m - r)", "Equations.v"),
        ("Certificates1.v", r"\(Split (\d+) (\(Fails \d+\))", r"(Split \1 (Fails 99)", "path-"),
    ],
    ids=["a weakened given", "a changed definition", "a corrupted tree"],
)
def test_coq_rejects(coq, exported, tmp_path, file, old, new, blamed):
    files = {name: text for name, text in exported.files.items() if name not in ("Statement.v", "Examples.v")}
    files[file], count = re.subn(old, new, files[file], count=1)
    assert count == 1
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    rejection = build(files, tmp_path, 2)
    assert isinstance(rejection, Rejection)
    assert (exported.claim_at(rejection.file, rejection.line) or rejection.file).startswith(blamed)


@pytest.mark.slow
def test_a_rejection_fails_the_command_and_names_the_claim(coq, run, tmp_path, monkeypatch):
    def weakened(replay):
        made = development(replay)
        made.files["Construction.v"] = made.files["Construction.v"].replace("(2 <=? r)", "(1 <=? r)")
        return made

    monkeypatch.setattr(checking, "development", weakened)
    ran = run("check", "path-fits", "--coq", tmp_path)
    assert ran.status == 1 and "Coq REJECTED path-fits" in ran.out


def test_an_error_in_a_proof_is_a_rejection(run, stand_in, tmp_path):
    stand_in("coqc", FAILS_ON.format(file="Claims.v", error="Tactic failure."))
    ran = run("check", "path-fits", "--coq", tmp_path / "proof")
    assert ran.status == 1 and "Coq REJECTED" in ran.out and "Tactic failure" in ran.out


@pytest.mark.slow
def test_it_is_no_success_if_only_what_a_claim_cites_is_replayed(coq, run, claims_file, tmp_path):
    claims = claims_file('lemma("real", "", "forall real x: x <= k => x <= m", by=["path-fits"])')
    ran = run("check", claims, "--coq", tmp_path / "proof")
    assert ran.status == 3 and "Coq: replayed 1 claim" in ran.out and "NONE of the claims" in ran.out


@pytest.mark.parametrize("search", [lambda *_: None, lambda *_: min([])], ids=["finds none", "breaks"])
def test_a_claim_without_a_certificate_is_listed(run, tmp_path, monkeypatch, search):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(inferences, "certified", search)
    ran = run("check", "path-fits", "--coq", tmp_path, "--json")
    why = ran.json["coq"]["not_replayed"]["path-fits"]
    assert ran.status == 3 and "certificate" in why and "real" not in why


def test_real_numbers_are_blamed_where_a_proof_needs_them(run, claims_file, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    claims = """
lemma("real", "", "forall real x: x <= k => x <= m", by=["path-fits"])
lemma("whole", "", "k <= m", by=["real at x = k"])
"""
    found = run("check", claims_file(claims), "--coq", tmp_path / "proof", "--json").json["coq"]
    assert found["not_replayed"]["whole"].endswith("about real numbers that it cites (real)")


def test_a_coq_without_its_library_rejects_nothing(coq, run, tmp_path, monkeypatch):
    monkeypatch.setenv("COQLIB", str(tmp_path))
    ran = run("check", "path-fits", "--coq", tmp_path / "proof")
    assert ran.status == 3 and "this Coq does not work" in ran.out and "REJECTED" not in ran.out


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("#!/bin/sh\nkill -9 $$", "killed by signal 9"),
        ("#!/bin/sh\necho Fatal; exit 2", "status 2. Fatal"),
        ("#!/bin/sh\nexit 0", "compiled nothing"),
        ("no program", "could not be started"),
        (FAILS_ON.format(file="Base.v", error="Cannot find a physical path"), "Cannot find"),
        (FAILS_ON.format(file="Claims.v", error="Out of memory."), "Out of memory"),
    ],
    ids=["killed", "crashes", "does nothing", "cannot start", "no standard library", "no memory"],
)
def test_a_coq_that_does_not_work_rejects_nothing(run, stand_in, tmp_path, script, said):
    stand_in("coqc", script)
    ran = run("check", "path-fits", "--coq", tmp_path / "proof", "--json")
    assert (ran.status, ran.json["coq"]["rejected"]) == (3, None) and said in ran.json["coq"]["fault"]


@pytest.mark.slow
def test_rocq_serves_where_there_is_no_coqc(coq, run, stand_in, tmp_path):
    warning = 'File "./Base.v", line 2, characters 5-8:\nWarning: "From Coq" has been replaced by "From Stdlib".'
    compiles = f"PATH='{os.environ['PATH']}' coqc \"$@\" && echo '{warning}' >&2"
    stand_in("rocq", f'#!/bin/sh\n[ "$1" = compile ] && shift && {compiles}')
    ran = run("check", "path-fits", "--coq", tmp_path / "proof")
    assert ran.status == 0 and "Closed under the global context" in ran.out


def test_the_advice_for_rocq_is_rocqs(run, stand_in, tmp_path):
    stand_in("rocq", "#!/bin/sh\nexit 2")
    ran = run("check", "path-fits", "--coq", tmp_path / "proof")
    assert ran.status == 3 and "rocq makefile -f _CoqProject" in ran.out and "coq_makefile" not in ran.out


@pytest.mark.parametrize("id", ["path-fits", slow("claim-3")])
def test_without_coq_the_files_are_written_and_two_exports_are_identical(tmp_path, id):
    for name in "ab":
        command = [sys.executable, "-m", "proofcheck", "check", id, "--coq", tmp_path / name]
        done = subprocess.run(command, env={"PATH": ""}, capture_output=True, text=True)
        assert done.returncode == 3 and "install coq" in done.stdout and "coq_makefile" in done.stdout
    assert texts(tmp_path / "a") == texts(tmp_path / "b")
    assert f"Lemma {id.replace('-', '_')}" in texts(tmp_path / "a")["Claims.v"]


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
    statement = (THEORIES / "Statement.v").read_text()
    assert len(statement.splitlines()) < 45 and "Proofcheck" not in statement
