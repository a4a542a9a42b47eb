"""Results go to standard output; progress and errors go to standard error."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum

from proofcheck.errors import BadInput
from proofcheck.views.terminal import safe


class Status(IntEnum):
    HOLDS = 0
    FAILED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    CRASHED = 70
    INTERRUPTED = 130


def status(ok: bool, failed: bool) -> Status:
    return Status.FAILED if failed else Status.HOLDS if ok else Status.UNDECIDED


def write(pieces: Iterable[str]) -> bool:
    """False if the reader has stopped early, as `head` does. That is no error, and leaves the exit status alone."""
    try:
        sys.stdout.writelines(pieces)
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise BadInput(f"Cannot write the output: {error.strerror}.") from None
        return False
    return True


def show(lines: Iterable[str]) -> None:
    write(safe(line) + "\n" for line in lines)


def note(text: str) -> None:
    print(safe(text), file=sys.stderr)


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call with the work done and the work in all. Draws only on a terminal."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    # Without a thread to refresh it, the bar is safe to have open across a fork.
    options = {"auto_refresh": False, "transient": True, "redirect_stdout": False, "disable": not console.is_terminal}
    with Progress(console=console, **options) as bar:  # type: ignore[arg-type]
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)
