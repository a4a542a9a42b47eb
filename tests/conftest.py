import functools
import gc
import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

import proofcheck
from proofcheck import parallel
from proofcheck.cli import main
from proofcheck.commands import ask
from proofcheck.crosscheck import trials
from proofcheck.judge import examiner, vetting
from proofcheck.judge.tester import Tester
from proofcheck.kernel import solvers
from proofcheck.prover.tactics import Tactics
from proofcheck.theory import loader
from proofcheck.theory.loader import paper

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"

SEEDED = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
settings.register_profile("quick", SEEDED, max_examples=25)
settings.register_profile("thorough", SEEDED, max_examples=100)
settings.load_profile("quick")
os.environ["COLUMNS"] = "120"  # text is wrapped to the terminal, and the tests read that text


# tests/released/ is never edited, so its long tests are marked here. Each proves the library under a change.
SLOW_RELEASED = (
    "released/test_commands.py::test_exit_status_and_json_keys[whatif]",
    "released/test_program.py::test_whatif",
    "released/second/test_commands.py::test_exit_status_and_json_keys[whatif]",
    "released/second/test_program.py::test_whatif",
    "released/second/test_program.py::test_a_change_by_file_or_by_name",
)


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: long by nature; run with -m slow")
    gc.set_threshold(100_000)  # as the command line does


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.endswith(SLOW_RELEASED):
            item.add_marker("slow")


def pytest_runtest_logfinish():
    """What outlives a test is mostly kept to the end, and each later collection would walk through it again."""
    gc.collect()
    gc.freeze()


def slow(*values):
    """A long case of a test that has quick ones too."""
    return pytest.param(*values, marks=pytest.mark.slow)


def examples(times):
    """So many times the examples of the Hypothesis profile."""
    return settings(max_examples=round(times * settings().max_examples))


def remembering(function, key):
    known = {}

    def remembered(*args, **options):
        if (found := key(*args, **options)) is None:
            return function(*args, **options)
        if found not in known:
            known[found] = function(*args, **options)
        return known[found]

    return remembered


@pytest.fixture(scope="session", autouse=True)
def remembered_answers():
    """Many tests prove and try the paper's lemmas. The same question gets the same answer, so it is put once."""
    claims = paper().claims
    library = {claim for claim in claims.values() if claim.statement}

    def trial_key(tester, claim):
        if claim in library and tester.mode.as_published:
            return claim, tester.plan, tester.mode

    def sketch_key(tactics, lemma, sources, **options):
        if lemma in library and [source.fact.name for source in sources] == [cited.id for cited in lemma.by]:
            return lemma, *((source.fact, id(source.at)) for source in sources), *options.items()

    def answer_key(term, theory, jobs, joint="=>"):
        if theory.claims is claims:
            return term, jobs, joint, vetting.hunt

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ask, "answer", remembering(ask.answer, answer_key))
        patch.setattr(trials, "_published", functools.cache(trials._published.__wrapped__))
        for name in ("ask_z3", "ask_cvc5"):
            patch.setattr(solvers, name, functools.cache(getattr(solvers, name)))
        patch.setattr(Tester, "_trial", remembering(Tester._trial, trial_key))
        patch.setattr(Tactics, "as_cited", remembering(Tactics.as_cited, sketch_key))
        patch.setattr(parallel, "cores", lambda: 1)  # the tests themselves keep the cores busy
        yield


@pytest.fixture
def nearby(monkeypatch):
    """For tests of what is proved or said, to which only small caterpillars matter."""
    monkeypatch.setattr(examiner, "Plan", lambda: trials.Plan(8, 7, larger=()))
    monkeypatch.setattr(vetting, "hunt", lambda *_: None)


def require(present, reason):
    """Skip for want of something outside the project, except in CI, where everything must run."""
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def pytest_terminal_summary(terminalreporter):
    """One line for each reason to skip, where pytest would give one for each test."""
    reasons = Counter(report.longrepr[2] for report in terminalreporter.stats.get("skipped", []))
    for reason, count in reasons.most_common():
        terminalreporter.line(f"{count} skipped: {reason.removeprefix('Skipped: ')}")


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refused(self, *words):
        assert self.status == 2, self
        assert self.out == ""
        assert self.err.count("proofcheck: ") == 1
        for word in words:
            assert word in self.err


@pytest.fixture(scope="session")
def report():
    return proofcheck.check()


@pytest.fixture
def theory():
    return paper()


@pytest.fixture
def shared():
    require(SHARED.is_dir(), "the paper and other people's samples are not beside this checkout")
    return SHARED


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture
def claims_file(tmp_path):
    def write(source):
        path = tmp_path / "my_claims.py"
        path.write_text("from proofcheck import *\n" + source, encoding="utf-8")
        return path

    return write


@pytest.fixture
def edited(run, tmp_path, monkeypatch):
    """Run the command line on a copy of the claims, or of the whole product, in which one piece of text is replaced."""

    def run_edited(file, old, new, *arguments):
        for folder in {"claims", Path(file).parts[0]}:
            shutil.copytree(ROOT / folder, tmp_path / folder, dirs_exist_ok=True)
        source = (tmp_path / file).read_text(encoding="utf-8")
        assert old in source
        (tmp_path / file).write_text(source.replace(old, new, 1), encoding="utf-8")
        if file.startswith("claims/"):
            with monkeypatch.context() as patch:
                patch.chdir(tmp_path)
                patch.setattr(loader, "claims_folder", lambda: tmp_path / "claims")
                for name in ("_paper", "built_in_changes"):
                    patch.setattr(loader, name, functools.cache(getattr(loader, name).__wrapped__))
                return run(*arguments)
        command = [sys.executable, "-m", "proofcheck", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        return Ran(done.returncode, done.stdout, done.stderr)

    return run_edited


@pytest.fixture
def pdflatex(tmp_path):
    """Compile a document, and give the log."""
    require(shutil.which("pdflatex"), "pdflatex is not installed")

    def compiled(source):
        (tmp_path / "a.tex").write_text(source, encoding="utf-8")
        done = subprocess.run(["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, capture_output=True, input=b"")
        assert done.returncode == 0, done.stdout[-600:]
        return done.stdout.decode(errors="replace")

    return compiled


@pytest.fixture
def local_cluster():
    from distributed import LocalCluster  # slow to import, and few tests need it

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    return lambda workers: LocalCluster(n_workers=workers, threads_per_worker=1, **options)
