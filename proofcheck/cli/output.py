"""Results go to standard output; progress and errors go to standard error."""

import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import TextIO

from proofcheck.errors import BadInput
from proofcheck.stopping import tidied_by
from proofcheck.textfiles import is_closed_pipe
from proofcheck.views.terminal import safe

_SHOW_CURSOR = b"\x1b[?25h\n"


class Status(IntEnum):
    HOLDS = 0
    FAILED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    CRASHED = 70
    INTERRUPTED = 130


def status(ok: bool, failed: bool) -> Status:
    return Status.FAILED if failed else Status.HOLDS if ok else Status.UNDECIDED


def prepare_streams() -> None:
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def write(pieces: Iterable[str], is_file: bool = False) -> bool:
    """False if the reader has stopped early, as `head` does. That is no error, and leaves the exit status alone.

    is_file: it is in a file format, which is UTF-8 whatever the terminal takes.
    """
    if sys.stdout is None:
        raise BadInput("Cannot write the output: standard output is closed.")
    try:
        if is_file and isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
        sys.stdout.writelines(pieces)
        sys.stdout.flush()
    except OSError as error:
        _discard(sys.stdout)
        if not is_closed_pipe(error):
            raise BadInput(f"Cannot write the output: {error.strerror}.") from None
        return False
    return True


def _discard(stream: TextIO) -> None:
    """Or Python would try its buffer again at the end, and change the exit status."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def show(lines: Iterable[str]) -> None:
    write(safe(line) + "\n" for line in lines)


def note(text: str) -> None:
    try:
        print(safe(text), file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call with the work done and the work in all. Draws only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    # Without a thread to refresh it, the bar is safe to have open across a fork.
    bar = Progress(console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False)
    with bar, tidied_by(lambda: os.write(2, _SHOW_CURSOR)):
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)


def announcing(progress: Callable[[int, int], None]) -> Callable[[str, int, int], None]:
    """Each stage is named once, so that a log without the bar also shows how far things are."""
    named: set[str] = set()

    def advance(stage: str, done: int, total: int) -> None:
        if stage not in named:
            named.add(stage)
            note(f"{stage} ...")
        progress(done, total)

    return advance
