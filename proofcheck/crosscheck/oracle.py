"""Tells the prover what terms come to on small caterpillars, so that it can guess well. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from proofcheck.crosscheck.sample import Sample
from proofcheck.crosscheck.trials import with_seeds
from proofcheck.evaluator.rows import Evaluator
from proofcheck.evaluator.search import rows_meeting
from proofcheck.evaluator.values import Array, CannotEvaluate
from proofcheck.graphs.enumeration import readings
from proofcheck.graphs.steps import STEPS, Step
from proofcheck.kernel.terms import TRUE, Function, Sort, Term, conjunction, implication, make

ORACLE_EDGES = 9
ORACLE_ROWS = 200_000
# With several light vertices in several patterns, which no small caterpillar has.
LONGER = (
    (1, 0, 0, 0, 0, 0, 0, 1, 1, 0, 1, 0, 1),
    (2, 0, 1, 0, 0, 3, 0, 0, 1, 1, 2, 1),
    (1, 2, 0, 0, 0, 0, 0, 0, 1, 0, 1, 1, 0, 2),
    (1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 1, 0, 0, 3),
)


class SmallRuns:
    def __init__(self, bodies: Mapping[Function, Term], steps: Mapping[int, Step] = STEPS) -> None:
        self.bodies, self.steps = bodies, steps

    @cached_property
    def _evaluator(self) -> Evaluator:
        random = np.random.default_rng(0)
        shapes = [counts for m in range(2, ORACLE_EDGES + 1) for counts in readings(m)]
        starts = (with_seeds(counts, 1, random) for counts in [*shapes, *(np.array([row]) for row in LONGER)])
        return Evaluator(Sample(starts, self.steps), self.bodies, lenient=True)

    def __call__(self, hypotheses: Sequence[Term], terms: Sequence[Term]) -> Array:
        """One column a term, and one row for each case that meets the hypotheses. NaN stands for no value."""
        everything = make("and", TRUE, *(t if t.sort is Sort.BOOL else make("=", t, t) for t in terms))
        blocks = [np.empty((0, len(terms)))]
        try:
            for rows in rows_meeting(implication(conjunction(*hypotheses), everything), self._evaluator, ORACLE_ROWS):
                columns = []
                for value in map(rows.value, terms):
                    column = rows.full(value.data).astype(float) / value.denominator
                    columns.append(column if value.undefined is None else np.where(value.undefined, np.nan, column))
                blocks.append(np.column_stack(columns))
        except (CannotEvaluate, RecursionError, OverflowError):
            pass
        return np.vstack(blocks)
