"""The commands about graphs."""

import json
from argparse import Namespace

from proofcheck.cli.output import Status, show, status
from proofcheck.graphs import labeling as algorithm
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.verifier import verify
from proofcheck.views.labeling_json import graph_json
from proofcheck.views.labeling_text import labeling_lines, step_sentences


def label(options: Namespace) -> Status:
    labeling = algorithm.label(Caterpillar.parse(options.input), options.seed)
    verification = verify(labeling)
    if options.json:
        steps = {"steps": [step_sentences(labeling, n) for n in range(1, 8)]} if options.steps else {}
        show([json.dumps(graph_json(labeling) | steps)])
    else:
        show(labeling_lines(labeling, verification, options.steps))
    return status(verification.antimagic, not verification.antimagic)
