"""Runs the command that the arguments name, and turns whatever goes wrong into an exit status."""

import gc
import os
import sys
import traceback
from collections.abc import Sequence
from importlib import import_module

from proofcheck.cli.arguments import parse_arguments
from proofcheck.cli.output import Status, note, prepare_streams
from proofcheck.errors import BadInput, clipped


def dispatched(arguments: Sequence[str] | None) -> int:
    # Nothing here gains from BLAS threads. They slow the start, and do not mix with fork.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(100_000)  # terms are many and small, and form no cycles worth looking for so often
    bytes(30_000_000)  # once glibc has freed a large block, it stops returning each temporary array to the system
    prepare_streams()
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
    except Exception as error:
        if isinstance(error, OSError) and error.filename:
            note(f"proofcheck: {clipped(str(error.filename), 200)}: {error.strerror}. Check the name.")
            return Status.BAD_INPUT
        note(traceback.format_exc())  # Python's own exit status would read as "refuted"
        return Status.CRASHED
    except KeyboardInterrupt:
        note("proofcheck: interrupted")
        return Status.INTERRUPTED
