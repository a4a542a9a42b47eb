"""Ends the program at once on Ctrl-C or SIGTERM, after tidying up.

An exception would not do: a finaliser can swallow it, it can land half way through the start of a worker, and a
second one can cut the tidying short.
"""

import contextlib
import os
import signal
from collections.abc import Callable, Iterator

Action = Callable[[], object]
_tidying: list[Action] = []
_last_words: list[Action] = []


@contextlib.contextmanager
def _listed(action: Action, actions: list[Action]) -> Iterator[None]:
    actions.append(action)
    try:
        yield
    finally:
        actions.remove(action)


def tidied_by(action: Action) -> contextlib.AbstractContextManager[None]:
    """The action is run if a signal ends the program within this block. It must bear being run twice."""
    return _listed(action, _tidying)


def last_words(action: Action) -> contextlib.AbstractContextManager[None]:
    """For work that has something to report if a signal cuts it short. That comes after all the tidying."""
    return _listed(action, _last_words)


@contextlib.contextmanager
def stopped_by_signals() -> Iterator[None]:
    owner = os.getpid()

    def stop(number: int, frame: object) -> None:
        try:
            if os.getpid() == owner:  # and not a worker that has only just been forked
                actions = [*reversed(_tidying), *_last_words[-1:]]
                _last_words.clear()  # a second signal starts this again, and must not repeat them
                for action in actions:
                    with contextlib.suppress(Exception):
                        action()
        finally:
            os._exit(128 + number)

    with last_words(lambda: os.write(2, b"proofcheck: interrupted\n")), contextlib.ExitStack() as stack:
        for number in (signal.SIGINT, signal.SIGTERM):
            # Only the main thread may set a handler, and a signal that the caller ignores stays ignored.
            with contextlib.suppress(ValueError):
                if signal.getsignal(number) is not signal.SIG_IGN:
                    stack.callback(signal.signal, number, signal.signal(number, stop))
        yield
