"""Ends the command line at once on Ctrl-C or SIGTERM, after tidying up.

An exception would not do: a finaliser can swallow it, and a second one can cut the tidying short.
"""

import contextlib
import os
import signal
from collections.abc import Callable, Iterator

_tidying: list[Callable[[], object]] = []
_may_report: list[bool] = []


@contextlib.contextmanager
def tidied_by(action: Callable[[], object]) -> Iterator[None]:
    """The action is run if a signal ends the process within this block."""
    _tidying.append(action)
    try:
        yield
    finally:
        _tidying.remove(action)


@contextlib.contextmanager
def first_interrupt_raises() -> Iterator[None]:
    """For work that has something to report when it is cut short."""
    _may_report.append(True)
    try:
        yield
    finally:
        _may_report.clear()


@contextlib.contextmanager
def stopped_by_signals() -> Iterator[None]:
    owner = os.getpid()

    def stop(number: int, frame: object) -> None:
        if os.getpid() == owner:  # and not a worker that has only just been forked
            if number == signal.SIGINT and _may_report:
                _may_report.clear()
                raise KeyboardInterrupt
            _tidying.insert(0, lambda: os.write(2, b"proofcheck: interrupted\n"))
            for action in reversed(_tidying):
                with contextlib.suppress(OSError, RuntimeError):
                    action()
        os._exit(128 + number)

    with contextlib.ExitStack() as stack:
        for number in (signal.SIGINT, signal.SIGTERM):
            # Only the main thread may set a handler, and a signal that the caller ignores stays ignored.
            with contextlib.suppress(ValueError):
                if signal.getsignal(number) is not signal.SIG_IGN:
                    stack.callback(signal.signal, number, signal.signal(number, stop))
        yield
