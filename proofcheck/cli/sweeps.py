"""The `sweep` command."""

import contextlib
from argparse import Namespace

from proofcheck.checks import sweeping, workers
from proofcheck.checks.parallel import cores
from proofcheck.cli.output import Status, progress_bar, show, status
from proofcheck.errors import BadInput
from proofcheck.views.as_json import sweep_json
from proofcheck.views.inquiry_text import sweep_lines
from proofcheck.views.labeling_json import dumped


def sweep(options: Namespace) -> Status:
    if options.scheduler is not None and options.jobs:
        raise BadInput("--jobs is for this machine, and --scheduler for a cluster. Give one of them.")
    result = sweeping.Sweep(sweeping.chosen(options.targets), options.max_edges, options.seed)
    place = workers.local(options.jobs or cores()) if options.scheduler is None else workers.cluster(options.scheduler)
    with contextlib.suppress(KeyboardInterrupt), place as (executor, count), progress_bar("Sweeping") as progress:
        sweeping.sweep(result, executor, count, progress)
    show([dumped(sweep_json(result))] if options.json else sweep_lines(result))
    return Status.INTERRUPTED if result.interrupted else status(result.ok, bool(result.failures))
