"""The command line: arguments in, exit status out."""

from collections.abc import Sequence

from proofcheck.stopping import stopped_by_signals

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    with stopped_by_signals():
        from proofcheck.cli.dispatch import dispatched  # only now, so that Ctrl-C is heard during the imports too

        return dispatched(arguments)
