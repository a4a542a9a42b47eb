"""Spreads work over forked processes. Solvers are unsafe under threads, and a fork inherits the loaded claims."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

Result = TypeVar("Result")
_inherited: Sequence[Callable[[], Any]] = ()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def few_cores() -> int:
    return min(cores(), 4)  # for short work, more would cost memory and save little


def leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _inherit(tasks: Sequence[Callable[[], Any]]) -> None:
    global _inherited
    _inherited = tasks
    leave_interrupts_to_parent()


def _perform(place: int) -> Any:
    return _inherited[place]()


@contextmanager
def started(tasks: Sequence[Callable[[], Result]], jobs: int) -> Iterator[Iterator[Result]]:
    """The tasks' results in order. They start at once, so the caller can do other work before reading them."""
    if jobs < 2 or len(tasks) < 4 or sys.platform != "linux":
        yield (task() for task in tasks)
        return
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("fork"), _inherit, (tasks,))
    try:
        yield pool.map(_perform, range(len(tasks)), chunksize=4)
    finally:
        pool.shutdown(cancel_futures=True)
