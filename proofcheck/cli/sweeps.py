"""The `sweep` command."""

from argparse import Namespace

from proofcheck import parallel
from proofcheck.cli.output import Status, progress_bar, show, status
from proofcheck.commands.sweep import ChangeFile, Sweep, chosen, sweep
from proofcheck.errors import BadInput
from proofcheck.formats.labeling_json import dumped
from proofcheck.stopping import last_words
from proofcheck.views.as_json import sweep_json
from proofcheck.views.inquiry_text import sweep_lines


def run_sweep(options: Namespace) -> Status:
    if options.scheduler is not None and options.jobs:
        raise BadInput("--jobs is for this machine, and --scheduler for a cluster. Give one of them.")
    result = Sweep(chosen(options.targets, options.change), options.max_edges, options.seed)
    result.change = None if options.change is None else ChangeFile.named(options.change)
    place = (
        parallel.local(options.jobs or parallel.cores())
        if options.scheduler is None
        else parallel.cluster(options.scheduler)
    )

    def report() -> None:
        show([dumped(sweep_json(result))] if options.json else sweep_lines(result))

    try:
        with last_words(report), place as workers, progress_bar("Sweeping") as progress:
            sweep(result, workers, progress)
    except KeyboardInterrupt:
        pass
    except parallel.WorkersLost:
        report()
        raise
    report()
    return Status.INTERRUPTED if result.interrupted else status(result.ok, bool(result.failures))
