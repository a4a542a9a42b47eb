import os
import signal

import pytest

from proofcheck import parallel
from proofcheck.commands import sweep


def swept(place, progress=lambda done, total: None):
    result = sweep.Sweep(sweep.chosen(["theorem-1", "claim-2"]), 18, seed=5)
    with place as workers:
        sweep.sweep(result, workers, progress)
    return result.ok, result.readings, result.instances


def test_all_claims_hold_on_every_reading(run):
    ran = run("sweep", "--max-edges", 9, "--json")
    assert (ran.status, ran.json["ok"], ran.json["readings"], ran.json["failures"]) == (0, True, 255, [])
    assert ran.json["instances"]["theorem-1"] == sum(2 ** (m - 2) * m * (m + 1) for m in range(2, 10))


def test_a_wrong_step_fails_the_same_for_any_number_of_workers(edited):
    change = ("proofcheck/graphs/steps.py", "run.s_P < run.m", "run.s_P <= run.m")
    one, three = (
        edited(*change, "sweep", "theorem-1", "--max-edges", "15", "--seed", "1", "--json", "--jobs", n) for n in "13"
    )
    assert one == three
    assert (one.status, len(one.json["failures"][0]["counterexample"]["arcs"])) == (1, 3)


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_counts_each_chunk_once(local_cluster):
    with local_cluster(2) as cluster:
        killed = []

        def kill_one(done, total):
            if done > total // 4 and not killed:
                killed.append(cluster.workers[0].pid)
                os.kill(killed[0], signal.SIGKILL)

        found = swept(parallel.cluster(cluster.scheduler_address), kill_one)
    assert killed
    assert found == swept(parallel.local(1))
    assert found[:2] == (True, 2**17 - 1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["claim-22", "--max-edges", 5], "Did you mean claim-2"),
        (["example-size", "--max-edges", 5], "not about all caterpillars"),
        (["--max-edges", 99], "from 2 to 40"),
        ([], "--max-edges"),
    ],
)
def test_bad_input(run, arguments, words):
    run("sweep", *arguments).refused(words)
