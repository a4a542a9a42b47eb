"""Runs work in other processes: on this machine's cores, or on a Dask cluster. Solvers are unsafe under threads."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from proofcheck.errors import BadInput, clipped

CONNECT_SECONDS = 10

Result = TypeVar("Result")
_inherited: Sequence[Callable[[], Any]] = ()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def few_cores() -> int:
    return min(cores(), 4)  # for short work, more would cost memory and save little


def _start_worker(tasks: Sequence[Callable[[], Any]]) -> None:
    global _inherited
    _inherited = tasks
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business


def _perform(place: int) -> Any:
    return _inherited[place]()


@contextmanager
def local(jobs: int, tasks: Sequence[Callable[[], Any]] = ()) -> Iterator[tuple[Executor, int]]:
    """A pool of processes, and their number. Forked ones inherit the `tasks`, which so need no pickling."""
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (tasks,))
    try:
        yield pool, jobs
    except BrokenExecutor:
        raise BadInput("A worker process died, perhaps for want of memory. Try fewer --jobs.") from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def started(tasks: Sequence[Callable[[], Result]], jobs: int) -> Iterator[Iterator[Result]]:
    """The tasks' results in order. They start at once, so the caller can do other work before reading them."""
    if jobs < 2 or len(tasks) < 4 or sys.platform != "linux":
        yield (task() for task in tasks)
        return
    with local(jobs, tasks) as (pool, _):
        yield pool.map(_perform, range(len(tasks)), chunksize=4)


@contextmanager
def cluster(address: str) -> Iterator[tuple[Executor, int]]:
    """Dask runs a lost worker's chunks again elsewhere, and each future still has one result."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise BadInput("--scheduler needs Dask. Install it with: pip install 'dask[distributed]'") from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise BadInput(
            f"No Dask scheduler answers at '{clipped(address)}'. Give its address, tcp://HOST:PORT."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        except TimeoutError:
            raise BadInput(f"The scheduler at {address} has no workers. Start one with 'dask worker'.") from None
        except (KilledWorker, CancelledError, ImportError, OSError) as error:
            problem = f"The cluster could not finish ({type(error).__name__})."
            raise BadInput(f"{problem} Check that it is up, with proofcheck on its scheduler and workers.") from None
