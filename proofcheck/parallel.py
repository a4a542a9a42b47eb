"""Runs work in other processes: on this machine's cores, or on a Dask cluster. Solvers are unsafe under threads."""

from __future__ import annotations

import functools
import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Future, ProcessPoolExecutor, as_completed
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple, ParamSpec, TypeVar

from proofcheck.errors import BadInput, clipped
from proofcheck.stopping import tidied_by

CONNECT_SECONDS = 10
PATIENCE_SECONDS = 20  # for a cluster that has lost its scheduler or all its workers
MOST_ON_WINDOWS = 61  # workers in one pool; Python refuses more
START_METHOD = "fork" if sys.platform == "linux" else "spawn"

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_inherited: Sequence[Callable[[], Any]] = ()
_solvers = threading.RLock()


class WorkersLost(BadInput):
    """The work cannot go on. What was done before still holds."""


class Workers(NamedTuple):
    submit: Callable[..., Future[Any]]
    number: int
    result: Callable[[Future[Any]], Any] = Future.result  # waits, but not for ever


def one_at_a_time(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For each public call that may reach a solver. Calls from other threads wait their turn."""

    @functools.wraps(function)
    def locked(*args: Arguments.args, **options: Arguments.kwargs) -> Result:
        with _solvers:
            return function(*args, **options)

    return locked


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def few_cores() -> int:
    return min(cores(), 4)  # for short work, more would cost memory and save little


def _start_worker(tasks: Sequence[Callable[[], Any]]) -> None:
    global _inherited
    _inherited = tasks
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _perform(places: range) -> list[Any]:
    return [_inherited[place]() for place in places]


@contextmanager
def local(jobs: int, tasks: Sequence[Callable[[], Any]] = ()) -> Iterator[Workers]:
    """A pool of processes. Forked ones inherit the `tasks`, which so need no pickling."""
    jobs = min(jobs, MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context(START_METHOD), _start_worker, (tasks,))
    others = set(multiprocessing.active_children())

    def kill() -> None:  # the pool itself cannot stop a busy worker before Python 3.14
        for process in set(multiprocessing.active_children()) - others:
            process.kill()

    try:
        with tidied_by(kill):
            yield Workers(pool.submit, jobs)
    except BaseException as error:
        kill()
        # A worker may have died half way through a message, whose rest the pool would wait for.
        pool._result_queue._writer.close()  # type: ignore[attr-defined]
        if isinstance(error, BrokenExecutor):
            raise WorkersLost("A worker process died, perhaps for want of memory. Try fewer --jobs.") from None
        raise
    finally:
        pool.shutdown()


@contextmanager
def started(
    tasks: Sequence[Callable[[], Result]], jobs: int, busy: bool = False, chunk: int = 4
) -> Iterator[Iterator[Result]]:
    """The tasks' results in order. They start at once, and a `busy` caller keeps one core for other work.

    Terms cannot be pickled, so without fork the tasks run here, one by one.
    """
    if jobs < 2 or len(tasks) < 4 or START_METHOD != "fork":
        yield (task() for task in tasks)
        return
    with local(jobs - busy, tasks) as workers:
        places = range(len(tasks))
        futures = [workers.submit(_perform, places[start : start + chunk]) for start in places[::chunk]]
        yield (result for future in futures for result in future.result())


@contextmanager
def as_finished(tasks: Sequence[Callable[[], Result]], jobs: int) -> Iterator[Iterator[tuple[int, Result]]]:
    """Each task's place and result, as soon as it has one."""
    if jobs < 2 or len(tasks) < 2 or START_METHOD != "fork":
        yield enumerate(task() for task in tasks)
        return
    with local(min(jobs, len(tasks)), tasks) as workers:
        places = {workers.submit(_perform, range(place, place + 1)): place for place in range(len(tasks))}
        yield ((places[future], future.result()[0]) for future in as_completed(places))


@contextmanager
def cluster(address: str) -> Iterator[Workers]:
    """Dask runs a lost worker's chunks again elsewhere, and each future still has one result."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise BadInput("--scheduler needs Dask. Install it with: pip install 'dask[distributed]'") from None
    # These log tracebacks of what we report in one line.
    for name in ("distributed", "distributed.client", "asyncio", "tornado"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise BadInput(
            f"No Dask scheduler answers at '{clipped(address)}'. Give its address, tcp://HOST:PORT."
        ) from None
    try:
        client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        threads = sum(client.nthreads().values())
        # Not through Dask's Executor, which fails if a result is lost with its worker just as it is fetched.
        yield Workers(functools.partial(client.submit, pure=False), threads, functools.partial(_patiently, client))
    except TimeoutError:
        raise BadInput(f"The scheduler at {address} has no workers. Start one with 'dask worker'.") from None
    except BadInput:
        raise
    except Exception as error:
        if not isinstance(error, KilledWorker | CancelledError | ImportError | OSError) and client.status == "running":
            raise
        problem = f"The cluster could not finish ({type(error).__name__})."
        raise WorkersLost(f"{problem} Check that it is up, with proofcheck on its scheduler and workers.") from None
    finally:
        with suppress(OSError):
            client.close(timeout=2)


def _patiently(client: Any, future: Future[Any]) -> Any:
    last_seen = time.monotonic()
    while time.monotonic() - last_seen < PATIENCE_SECONDS:
        with suppress(TimeoutError):
            return future.result(timeout=1)
        with suppress(OSError):
            if client.scheduler and client.sync(client.scheduler.ncores, callback_timeout=2):
                last_seen = time.monotonic()
    problem = f"The cluster has been without its scheduler or any worker for {PATIENCE_SECONDS} seconds."
    raise WorkersLost(f"{problem} Start it again, and repeat the sweep.")
