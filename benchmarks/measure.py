"""Times commands against a baseline in the same run, so that the ratio says little about the machine."""

import os
import subprocess
import sys
import time
from collections.abc import Sequence
from typing import NamedTuple

PYTHON = [sys.executable, "-c"]
PROOFCHECK = [sys.executable, "-m", "proofcheck"]


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process


def cost(command: Sequence[str], repeats: int = 3) -> Cost:
    """The fastest of a few runs. A command that times itself prints its seconds as its only output."""
    costs = []
    for _ in range(repeats):
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
            output = process.stdout.read() if process.stdout else b""
            _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"failed: {' '.join(command)}")
        own = output.strip().replace(b".", b"", 1).isdigit()
        kilobytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
        costs.append(Cost(float(output) if own else time.perf_counter() - start, kilobytes / 1024))
    return min(costs)


def report(work: str, measured: Cost, baseline: Cost, most: float, most_megabytes: float = float("inf")) -> bool:
    ratio = measured.seconds / baseline.seconds
    met = ratio <= most and measured.megabytes <= most_megabytes
    times = f"{measured.seconds:.2f} s / {baseline.seconds:.2f} s = {ratio:.1f} (at most {most:g})"
    print(f"{'ok    ' if met else 'MISSED'} {work}: {times}, {measured.megabytes:.0f} MB", flush=True)
    return met
