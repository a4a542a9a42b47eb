"""`label`, under the paper's steps or changed ones."""

import os
from collections.abc import Mapping
from typing import Any

from proofcheck.graphs import labeling
from proofcheck.graphs.choices import Choices
from proofcheck.graphs.labeling import Labeling
from proofcheck.graphs.steps import STEPS, Step


def steps_under(change: str | os.PathLike[str] | None) -> Mapping[int, Step]:
    if change is None:
        return STEPS
    # Imported here, as plain labeling needs no claims and should start at once.
    from proofcheck.crosscheck.changed_steps import steps_of
    from proofcheck.parallel import one_at_a_time
    from proofcheck.theory.loader import paper

    return steps_of(one_at_a_time(paper)(change))


def label(
    graph: Any, seed: int | None = None, *, choices: Choices | None = None, change: str | os.PathLike[str] | None = None
) -> Labeling:
    """Orient and label a caterpillar: with the default choices, seeded ones, or given ones.

    Takes a Caterpillar, its leaf counts, or a networkx graph, whose vertex names are kept.
    """
    return labeling.label(graph, seed, choices=choices, steps=steps_under(change))
