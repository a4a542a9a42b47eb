"""The command line: arguments in, exit status out."""

import gc
from collections.abc import Sequence
from contextlib import nullcontext

from proofcheck.stopping import stopped_by_signals

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Without `arguments` this is the program, which a signal ends on the spot. With them, signals are the caller's."""
    with stopped_by_signals() if arguments is None else nullcontext():
        from proofcheck.cli.dispatch import dispatched  # only now, so that Ctrl-C is heard during the imports too

        status = dispatched(arguments)
        if arguments is None:
            gc.freeze()  # or the exit would look through all that was made, for garbage
        return status
