"""Signals, lost workers, threads and broken streams, on real processes."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from proofcheck import parallel
from proofcheck.formats import reader
from proofcheck.graphs import caterpillar
from tests.conftest import slow

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they look for workers in /proc")
COMMAND = [sys.executable, "-m", "proofcheck"]
LONG_SWEEP = ["sweep", "claim-1", "--max-edges", "40", "--jobs", "2"]
TWO_CORES = (
    "import sys, proofcheck.parallel as p; p.cores = lambda: 2; from proofcheck.cli import main; sys.exit(main())"
)


def group(leader):
    """The living processes that a command has started."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, pgid = path.read_text().rpartition(")")[2].split()[:3]
        except OSError:
            continue
        if int(pgid) == leader and state != "Z" and int(path.parent.name) != leader:
            found.append(int(path.parent.name))
    return found


def until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


@pytest.fixture
def working():
    """Starts a command, and gives it once it has workers."""
    processes = []

    def start(*arguments):
        command = [sys.executable, "-c", TWO_CORES, *map(str, arguments)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        heard = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
        processes.append(subprocess.Popen(command, **pipes, text=True, start_new_session=True, preexec_fn=heard))
        until(lambda: group(processes[-1].pid))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.communicate()


def shell(line, folder, **environment):
    line = line.replace("proofcheck", shlex.join(COMMAND))
    return subprocess.run(line, shell=True, cwd=folder, capture_output=True, env=os.environ | environment)


@pytest.mark.parametrize("arguments", [LONG_SWEEP, slow(["check", "--audit"])], ids=["sweep", "audit"])
def test_ctrl_c_twice_ends_everything(working, arguments):
    process = working(*arguments)
    for _ in range(2):
        os.killpg(process.pid, signal.SIGINT)
        time.sleep(0.002)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 130
    until(lambda: not group(process.pid))


def test_ctrl_c_reports_the_sizes_completed(working):
    process = working(*LONG_SWEEP, "--json")
    time.sleep(1)
    os.killpg(process.pid, signal.SIGINT)
    out, err = process.communicate(timeout=60)
    found = json.loads(out)
    assert (process.returncode, err, found["ok"], found["interrupted"]) == (130, "", False, True)
    assert found["readings"] == 2 ** (found["completed_edges"] - 1) - 1


def test_one_ctrl_c_ends_check(working):
    process = working("check")
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate(timeout=60) == ("", "proofcheck: interrupted\n")
    assert process.returncode == 130


def test_ctrl_c_while_a_worker_is_being_started():
    """The pool does not know of that worker yet, so it would be waited for at the exit, for ever."""
    interrupt = "import os, signal; signal.signal(2, signal.default_int_handler); "
    interrupt += "os.register_at_fork(after_in_parent=lambda: os.kill(os.getpid(), 2)); "
    command = [sys.executable, "-c", interrupt + TWO_CORES, *LONG_SWEEP]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (130, "")
    assert "No size is complete" in done.stdout


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_workers_end_with_the_parent_and_nothing_is_left(working, tmp_path, number):
    process = working("report", "-o", tmp_path / "page.html")
    process.send_signal(number)
    process.communicate(timeout=60)
    until(lambda: not group(process.pid))
    assert process.returncode in (143, -9) and not list(tmp_path.iterdir())


@pytest.mark.parametrize("arguments", [LONG_SWEEP, slow(["check"])], ids=["sweep", "check"])
def test_a_killed_worker_gets_a_message(working, arguments):
    process = working(*arguments)
    os.kill(group(process.pid)[0], signal.SIGKILL)
    error = process.communicate(timeout=60)[1]
    assert process.returncode == 2
    assert "A worker process died" in error and "Traceback" not in error


@pytest.mark.slow
@pytest.mark.parametrize("lost", ["worker", "scheduler"])
def test_a_cluster_that_is_lost_is_given_up(run, monkeypatch, local_cluster, lost):
    monkeypatch.setattr(parallel, "PATIENCE_SECONDS", 2)
    with local_cluster(1) as cluster:
        patiently, calls = parallel._patiently, []

        def losing_it(client, future):
            calls.append(future)
            if len(calls) == 6:
                cluster.scale(0)
                if lost == "scheduler":
                    cluster.close()
            return patiently(client, future)

        monkeypatch.setattr(parallel, "_patiently", losing_it)
        ran = run("sweep", "claim-1", "--max-edges", 40, "--scheduler", cluster.scheduler_address, "--json")
    assert ran.status == 2 and ("for 2 seconds" if lost == "worker" else "The cluster") in ran.err
    assert ran.json["completed_edges"] >= 6 and not ran.json["ok"]


@pytest.mark.parametrize(("claim", "rounds"), [("path-fits", 1), slow("claim-2", 4)])
def test_threads_get_right_answers(claim, rounds):
    program = f"""
from concurrent.futures import ThreadPoolExecutor
from proofcheck import ask, check
questions = [f"m + {{n}} > k" if n % 2 else f"m < {{n}}" for n in range(1, {2 * rounds + 1})]
with ThreadPoolExecutor(4) as pool:
    report = pool.submit(check, "{claim}")
    assert [str(a.verdict) for a in pool.map(ask, questions)] == ["proved", "refuted"] * {rounds}
    assert report.result().ok
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.usefixtures("nearby")
def test_without_fork_the_answers_are_the_same(run, monkeypatch):
    commands = [
        ["sweep", "--max-edges", 8, "--jobs", 2, "--change", "no-light", "--json"],
        ["check", "claim-3", "--json"],
    ]
    monkeypatch.setattr(parallel, "cores", lambda: 2)
    forked = [run(*command) for command in commands]
    assert [ran.status for ran in forked] == [1, 0]
    monkeypatch.setattr(parallel, "START_METHOD", "spawn")
    assert [run(*command) for command in commands] == forked


def test_file_formats_are_utf_8_on_any_terminal(tmp_path):
    (tmp_path / "a.csv").write_text("é,Ω\nΩ,c\n", encoding="utf-8")
    picture = shell("proofcheck label a.csv --format svg", tmp_path, PYTHONIOENCODING="cp1252").stdout
    assert {"é", "Ω"} <= {element.text for element in ElementTree.fromstring(picture).iter()}


def test_a_name_for_standard_output_appends(tmp_path):
    shell("echo old > log; proofcheck label 2,1 --format csv -o /dev/stdout >> log; echo end >> log", tmp_path)
    lines = (tmp_path / "log").read_text().splitlines()
    assert (lines[:2], lines[-1]) == (["old", "from,to,label"], "end")


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("proofcheck label 2,1 >&-", 2),
        ("proofcheck label 2,1 >/dev/full", 2),
        ("proofcheck label 2,1 -o a.csv >&- 2>&-", 0),
        ("proofcheck label x,1 2>/dev/full", 2),
        ("proofcheck label x,1 2>&-", 2),
        ("proofcheck label - <&-", 2),
        (f"proofcheck label 2,1 -o {'a' * 300}.csv", 2),
        (f"proofcheck report -o {'a' * 300}.html", 2),
        (f"proofcheck check {'a' * 300}.py", 2),
    ],
    ids=range(9),
)
def test_broken_streams_and_long_names(tmp_path, line, status):
    done = shell(line, tmp_path)
    assert (done.returncode, done.stdout) == (status, b"")
    assert b"Traceback" not in done.stderr


def test_too_many_edges_are_refused_before_they_are_parsed(run, tmp_path, monkeypatch):
    for module in (reader, caterpillar):
        monkeypatch.setattr(module, "MAX_EDGES", 5)
    (tmp_path / "a.txt").write_text("".join(f"v{n} v{n + 1}\n\n" for n in range(5)))
    assert json.loads(run("label", tmp_path / "a.txt", "--json").out)["caterpillar"] == [1, 0, 0, 1]
    (tmp_path / "a.txt").write_text("".join(f"v{n} v{n + 1}\n" for n in range(6)))
    monkeypatch.delattr(reader.edge_lists, "read")
    run("label", tmp_path / "a.txt").refused("limit is 5")
