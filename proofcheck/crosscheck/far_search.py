"""Looks for a counterexample far beyond the small caterpillars. Only a real labeling counts as one."""

from __future__ import annotations

import bisect
import contextlib
import itertools
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial

import numpy as np

from proofcheck.crosscheck.changed_steps import steps_of
from proofcheck.crosscheck.shapes import cut_down, tailored
from proofcheck.crosscheck.trials import Trials, Witness, with_seeds
from proofcheck.evaluator.search import is_pure
from proofcheck.evaluator.values import CannotEvaluate
from proofcheck.graphs.caterpillar import Array
from proofcheck.graphs.enumeration import random_counts, readings
from proofcheck.graphs.run import Run
from proofcheck.kernel.kernel import goal, mentioned
from proofcheck.kernel.terms import COMPARISONS, Term, applications, make, number, subterms
from proofcheck.notation.forms import with_insides
from proofcheck.notation.parser import parse_term
from proofcheck.prover.arithmetic.sums import closed_form_instances
from proofcheck.prover.attempt import Attempt
from proofcheck.prover.instances import Source, index_terms
from proofcheck.prover.selection import richest
from proofcheck.theory.theory import Theory

FAR_EDGES = 1_000_000
FAR_ROWS = 5_000_000
SEEDED_SIZES = (*range(13, 100), *range(100, 400, 7))
MOST_CUTS = 150
MOST_GAPS = 2
EXTREMES = 5
EVERY_SHAPE = range(13, 17)  # edges
# A model obeys only the lemmas that were at hand, so the real caterpillar may have a few more edges or leaves.
NUDGES = ((0, 0), (0, 0), (0, 0), (0, 1), (0, -1), (2, 0), (4, 0))


def hunt(statement: Term, theory: Theory, facts: Sequence[Source]) -> Witness | None:
    """The facts guide the first guesses."""
    random = np.random.default_rng(0)
    for counts, fixed in _after_models(statement, theory, facts, random):
        own = {variable: value for variable, value in fixed.items() if not variable.ranged}
        trials = _trials(theory, counts, random)
        for pinned in (fixed, own) if own != fixed else (fixed,):
            if witness := trials.run(statement, pinned, FAR_ROWS).witness:
                return witness
    if is_pure(statement, theory.bodies):
        return None
    cut_short = 0
    for starts in _starts(statement, theory, random):
        trial = Trials.on(theory.bodies, *starts, steps=steps_of(theory)).run(statement, None, FAR_ROWS)
        if trial.witness:
            return _shrunk(statement, theory, trial.witness, random)
        cut_short += bool(trial.cut_short)
        if cut_short == 2:
            break
    return None


def _starts(statement: Term, theory: Theory, random: np.random.Generator) -> Iterator[list[Run]]:
    if crossings := list(_crossings(statement, theory, random)):
        yield [with_seeds(counts[None], 1, random) for counts in crossings]
    for sizes in _far_sizes(statement, *_changed(theory)):
        yield [with_seeds(counts[None], 1, random) for m in sizes for counts in _shapes(m, random)]
    yield [with_seeds(counts, 1, random) for m in EVERY_SHAPE for counts in readings(m)]


def _trials(theory: Theory, counts: Array, random: np.random.Generator) -> Trials:
    seeds = min(8, 20_000 // int(counts.sum() + len(counts)))
    starts = [Run.start(counts[None]), *([with_seeds(counts[None], seeds, random)] if seeds else [])]
    return Trials.on(theory.bodies, *starts, steps=steps_of(theory))


def _after_models(
    statement: Term, theory: Theory, facts: Sequence[Source], random: np.random.Generator
) -> Iterator[tuple[Array, Mapping[Term, Fraction]]]:
    """Caterpillars built after the solver's smallest models, each with the model's values for the variables."""
    m, r, n_l, n_h = (parse_term(name, theory.scope) for name in ("m", "r", "n_l", "n_h"))
    if is_pure(statement, theory.bodies):
        if values := Attempt(goal(statement), [*closed_form_instances(statement).values()]).guess(
            statement.variables, number(0), 0
        ):
            yield np.array([2]), values
        return
    d = theory.function("d", 1)
    ranged = [variable for variable in statement.variables if variable.ranged]
    places = list(dict.fromkeys([*ranged, *index_terms(statement)]))
    counted = [term for term in (n_l, n_h) if term in applications(statement)]
    attempt = richest(goal(statement), facts)
    wanted = [m, r, *counted, *statement.variables, *places, *map(d, places)]
    # The lemmas pin down a vertex with few edges exactly, so such a model is the likeliest to be real.
    for most in (0, 1, 2, FAR_EDGES) if places else (0,):
        values = attempt.guess(wanted, m, FAR_EDGES, [d(place) for place in places], most)
        if values is None:
            continue
        pinned = {int(values[place]): int(values[d(place)]) for place in places}
        lights, loadeds = (int(values[term]) if term in counted else None for term in (n_l, n_h))
        for more_edges, more_leaves in NUDGES[: len(NUDGES) if values[m] < 1000 else 3 if values[m] < 10**5 else 1]:
            size = int(values[m]) + more_edges, int(values[r]) + more_leaves
            if (counts := tailored(*size, pinned, lights, loadeds, random)) is not None:
                yield counts, {variable: values[variable] for variable in statement.variables}


def _changed(theory: Theory) -> list[Term]:
    """What a change puts into the steps, through its own definitions too."""
    terms = theory.change.terms if theory.change else []
    return terms + [theory.bodies[f] for f in mentioned(terms, theory.bodies) if f in theory.bodies]


def _far_sizes(*terms: Term) -> Iterator[list[int]]:
    yield from ([m for m in SEEDED_SIZES if low <= m < high] for low, high in ((0, 50), (50, 100), (100, 400)))
    largest = max((n for n in _numbers(*terms) if n <= FAR_EDGES), default=0)
    if largest > 80:
        sizes = {largest, 2 * largest + 2, 4 * largest + 4, *(m for m in (1000, 4000, 16_000) if m < 10 * largest)}
        yield from ([m, m + 1] for m in sorted(sizes) if 80 < m <= FAR_EDGES // 10)


def _numbers(*terms: Term) -> list[int]:
    return [abs(int(term.value)) for term in subterms(*with_insides(*terms)) if term.value is not None]


def _shapes(m: int, random: np.random.Generator) -> Iterator[Array]:
    """A seeded caterpillar, and at every few sizes the extremes."""
    yield random_counts(m, random)
    if m % 5 < 2 or m > 400:
        yield from (counts for kind in range(EXTREMES) if (counts := _extreme(kind, m, random)) is not None)


def _extreme(kind: int, m: int, random: np.random.Generator) -> Array | None:
    """With about m edges: two combs, a path, a star, and the one with the most light vertices."""
    if kind < 2:
        return np.r_[kind + 2, np.full((m - 1) // (kind + 2) - 2, kind + 1), kind + 2]  # type: ignore[no-any-return]
    r, lights = [(2, None), (m, None), (m - 2 * ((m + 1) // 3) + 1, m)][kind - 2]
    return tailored(m, r, {}, lights, None, random)


def _crossings(statement: Term, theory: Theory, random: np.random.Generator) -> Iterator[Array]:
    """A count may meet a number at one size only. So each extreme grows until two sides change places."""
    most = min(8 * max(_numbers(statement), default=0), FAR_EDGES // 5)
    gaps = [make("-", *part.args) for part in subterms(statement) if part.op in COMPARISONS and not part.variables]

    def has_passed(gap: Term, kind: int, start: int, m: int) -> bool:
        shapes = [counts for size in (start, m) if (counts := _extreme(kind, size, random)) is not None]
        starts = (Run.start(counts[None]) for counts in shapes)
        ((_, evaluator),) = Trials.on(theory.bodies, *starts, steps=steps_of(theory))
        signs = np.sign(evaluator.rows().value(gap).data)
        return bool(signs[0] != signs[-1])

    for gap, kind in itertools.product([gap for gap in gaps if _numbers(gap)][:MOST_GAPS], range(EXTREMES)):
        passed = partial(has_passed, gap, kind, EVERY_SHAPE[0])
        with contextlib.suppress(CannotEvaluate):
            if high := next((m for m in (16 << n for n in range(20)) if m < 2 * most and passed(m)), 0):
                size = bisect.bisect_left(range(high), True, max(high // 2, EVERY_SHAPE[0]), key=passed)
                yield from (c for m in range(size - 2, size + 3) if (c := _extreme(kind, m, random)) is not None)


def _shrunk(statement: Term, theory: Theory, witness: Witness, random: np.random.Generator) -> Witness:
    options = cut_down(witness.labeling.caterpillar.counts)
    for _ in range(MOST_CUTS if witness.labeling.caterpillar.m < 5000 else 10):
        if (counts := next(options, None)) is None:
            break
        if found := _trials(theory, counts, random).run(statement, None, FAR_ROWS // 10).witness:
            witness, options = found, cut_down(counts)
    return witness
