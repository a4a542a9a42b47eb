"""Which labelings a statement is tried on, and what comes of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial

import numpy as np

from proofcheck.crosscheck.sample import Sample
from proofcheck.errors import clipped
from proofcheck.evaluator.rows import Evaluator
from proofcheck.evaluator.search import MOST_ROWS, Failure, is_pure, search
from proofcheck.evaluator.values import CannotEvaluate
from proofcheck.graphs.choices import every, seeded
from proofcheck.graphs.enumeration import random_counts, readings
from proofcheck.graphs.labeling import Labeling, start_of
from proofcheck.graphs.run import Run
from proofcheck.graphs.steps import STEPS, Step
from proofcheck.graphs.verifier import LabeledDigraph
from proofcheck.kernel.ranges import guard, ranges
from proofcheck.kernel.terms import Function, Term, conjunction, make, variable
from proofcheck.notation.forms import form_of, opened
from proofcheck.notation.printer import show
from proofcheck.theory.claims import Example


@dataclass(frozen=True)
class Plan:
    """Every reading up to `shapes` edges, with every choice up to `choices` edges, and some larger caterpillars."""

    shapes: int = 12
    choices: int = 9
    seeds: int = 2  # seeded choices a shape, beyond `choices` edges
    larger: Sequence[int] = tuple(range(13, 45))

    def starts(self, m: int, steps: Mapping[int, Step] = STEPS, twins: bool = True) -> Iterator[Run]:
        random = np.random.default_rng(m)
        for counts in readings(m):
            yield every(Run.start(counts), steps) if m <= self.choices else Run.start(counts)
            # Seeded choices also swap twin leaves, which `every` leaves in one order.
            if self.seeds and (twins or m > self.choices):
                yield with_seeds(counts, self.seeds if m > 6 else 8, random)

    def beyond(self) -> Iterator[Run]:
        for m in self.larger:
            random = np.random.default_rng(m)
            yield from (with_seeds(random_counts(m, random)[None], 1, random) for _ in range(2))

    def __str__(self) -> str:
        more = f", and seeded caterpillars up to {max(self.larger)} edges" if self.larger else ""
        choices = f"every choice up to {min(self.choices, self.shapes)} edges"
        beyond = f", {self.seeds} seeded choices a shape beyond" if self.shapes > self.choices else ""
        return f"every caterpillar up to {self.shapes} edges from both ends ({choices}{beyond}){more}"


def with_seeds(counts: np.ndarray, copies: int, random: np.random.Generator) -> Run:
    start = Run.start(np.repeat(counts, copies, axis=0))
    return replace(start, decisions=seeded(start, random))


def example_start(example: Example, twins: bool = True, steps: Mapping[int, Step] = STEPS) -> Run:
    start = start_of(example.caterpillar, choices=example.choices, steps=steps)
    return every(start, steps, twins) if example.choices is None else start


@dataclass(frozen=True)
class Witness:
    """A real labeling on which a statement fails."""

    labeling: Labeling
    bindings: dict[str, Fraction | str]  # a variable over all vertices is bound to a name
    values: dict[str, bool | Fraction]  # the two sides of what failed
    out_of_range: str = ""  # the term that has no value here, if that is the failure
    remedy: str = ""
    guard: str = ""  # a condition under which that term has one
    numbers_only: bool = False  # the statement does not depend on the caterpillar, so any labeling would do
    smallest: bool = False  # everything smaller was tried, with every choice that could matter

    def range_problem(self, joint: str) -> str:
        """`joint` is the sign that is to follow the guard."""
        at = ", ".join(f"{name} = {clipped(str(value))}" for name, value in self.bindings.items())
        place = "" if self.numbers_only else f" on the caterpillar {clipped(str(self.labeling.caterpillar))}"
        if at:
            place += f" at {at}"
        hint = self.guard and f"It needs a guard, as in '{self.guard} {joint} ...'."
        return " ".join(filter(None, [f"{self.out_of_range} has no value{place}.", self.remedy, hint]))

    @classmethod
    def of(cls, sample: Sample, failure: Failure) -> Witness:
        labeling = sample.labeling(failure.run)
        bindings = {v.name: str(labeling.names[int(x)]) if v.opaque else x for v, x in failure.bindings.items()}
        values = {show(term): value for term, value in failure.values.items() if term.op != "var"}
        if failure.out_of_range is None:
            return cls(labeling, bindings, values, smallest=labeling.caterpillar.m == 2)
        return cls(labeling, bindings, values, show(failure.out_of_range), *_remedy(failure.out_of_range))


def _remedy(term: Term) -> tuple[str, str]:
    """A remark and a guard, either of which may be empty."""
    if form_of(term):
        return "Its range is empty there.", show(make("<=", *opened(term)[1:3]))
    if term.variables or term.op != "app":
        return "", show(guard(term))
    function = term.function
    places = (variable(p.name) if p.opaque else p for p in function.params)
    needs = conjunction(ranges(*(p for p in function.params if not p.opaque)), guard(function(*places)))
    return f"{show(function(*function.params))} has one only where {show(needs)}.", ""


@dataclass(frozen=True)
class Trial:
    """What trying a statement on real labelings showed."""

    instances: int = 0
    witness: Witness | None = None
    obstacle: str = ""  # why not everything was tried
    graphs: tuple[LabeledDigraph, ...] = ()  # counterexamples to a fact outside the notation
    vacuous: bool = False  # nothing meets the hypothesis, near or far
    labelings: int = 0  # how many it was tried on
    reached: int = 0  # edges, if there was an obstacle

    @property
    def cut_short(self) -> str:
        extent = f"tried only up to {self.reached} edges" if self.reached else "not tried in full at any size"
        return self.obstacle and f"{extent}: {self.obstacle}"


def _sample_of(plan: Plan, low: int, high: int, steps: Mapping[int, Step]) -> Sample:
    return Sample((start for m in range(low, high + 1) for start in plan.starts(m, steps)), steps)


@lru_cache(maxsize=4)
def _published(plan: Plan, low: int, high: int) -> Sample:
    """A program that asks many questions runs the paper's steps only once."""
    return _sample_of(plan, low, high, STEPS)


class Trials:
    """Samples that are made when first needed, and tried in order."""

    def __init__(self, bodies: Mapping[Function, Term], samples: Iterable[Callable[[], Sample]]) -> None:
        self.bodies, self._makers = bodies, list(samples)
        self._made: list[tuple[Sample, Evaluator]] = []

    @classmethod
    def planned(
        cls, bodies: Mapping[Function, Term], plan: Plan, more: Iterable[Run] = (), steps: Mapping[int, Step] = STEPS
    ) -> Trials:
        def sizes(low: int, high: int) -> Callable[[], Sample]:
            return (
                partial(_published, plan, low, high) if steps is STEPS else partial(_sample_of, plan, low, high, steps)
            )

        # Most false statements fail on a tiny caterpillar, and then need no more.
        return cls(bodies, [sizes(2, 7), sizes(8, plan.shapes), lambda: Sample([*plan.beyond(), *more], steps)])

    @classmethod
    def on(cls, bodies: Mapping[Function, Term], *starts: Run, steps: Mapping[int, Step] = STEPS) -> Trials:
        return cls(bodies, [lambda: Sample(starts, steps)])

    def __iter__(self) -> Iterator[tuple[Sample, Evaluator]]:
        for place, maker in enumerate(self._makers):
            if place == len(self._made):
                sample = maker()
                self._made.append((sample, Evaluator(sample, self.bodies)))
            yield self._made[place]

    def size(self) -> int:
        return sum(len(sample) for sample, _ in self)

    def first(self) -> Trials:
        """The smallest sample alone."""
        trials = Trials(self.bodies, self._makers[:1])
        trials._made = [next(iter(self))]
        return trials

    def run(self, statement: Term, fixed: Mapping[Term, Fraction] | None = None, most_rows: int = MOST_ROWS) -> Trial:
        instances, labelings, reached, pure = 0, 0, 0, is_pure(statement, self.bodies)
        try:
            for sample, evaluator in self:
                outcome = search(statement, evaluator, fixed, most_rows)
                instances, reached = instances + outcome.instances, int(sample.sizes[-1])
                labelings += len(sample)
                if outcome.failure:
                    witness = replace(Witness.of(sample, outcome.failure), numbers_only=pure)
                    return Trial(instances, witness, labelings=labelings)
                if pure:
                    break
        except (CannotEvaluate, RecursionError) as error:
            reason = error if isinstance(error, CannotEvaluate) else "its definitions are nested too deeply"
            return Trial(instances, obstacle=str(reason), labelings=labelings, reached=reached)
        return Trial(instances, labelings=labelings)
