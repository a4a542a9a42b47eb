"""The command line: arguments in, exit status out."""

import gc
import io
import os
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module

from proofcheck.cli.arguments import parse_arguments
from proofcheck.cli.output import Status, note
from proofcheck.errors import BadInput

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    # Nothing here gains from BLAS threads. They slow the start, and do not mix with fork.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # terms are many and small, and form no cycles worth looking for so often
    bytes(30_000_000)  # once glibc has freed a large block, it stops returning each temporary array to the system
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        options = parse_arguments(sys.argv[1:] if arguments is None else arguments)
        module, function = options.run.split(":")
        return int(getattr(import_module(f"proofcheck.cli.{module}"), function)(options))
    except BadInput as error:
        note(f"proofcheck: {error}")
        return Status.BAD_INPUT
    except (MemoryError, RecursionError) as error:
        note(f"proofcheck: This is too large or too deeply nested to work on ({type(error).__name__}). Split it up.")
        return Status.BAD_INPUT
    except Exception:
        traceback.print_exc()  # Python's own exit status would read as "refuted"
        return Status.CRASHED
    except KeyboardInterrupt:
        note("proofcheck: interrupted")
        return Status.INTERRUPTED
