"""Runs everything that the companion page shows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from proofcheck.commands.ask import Answer, ask
from proofcheck.commands.check_claims import check_claims
from proofcheck.commands.explain import Explainer
from proofcheck.commands.explain_step import FIGURE_2
from proofcheck.commands.whatif import whatif
from proofcheck.crosscheck.trials import Witness
from proofcheck.graphs.labeling import Labeling, label
from proofcheck.parallel import started
from proofcheck.theory.loader import built_in_changes
from proofcheck.theory.theory import Exercise


@dataclass(frozen=True)
class Exhibit:
    """A caterpillar that the page steps through."""

    title: str
    about: str
    labeling: Labeling


@dataclass(frozen=True)
class Outcome:
    """What the page shows of a change. Unlike all that `whatif` returns, it can come from another process."""

    change: str
    about: str
    antimagic: str
    broken: list[str]
    weights_collide: Witness | None
    sums_collide: Witness | None
    searched_edges: int


@dataclass(frozen=True)
class Solution:
    exercise: Exercise
    answer: Answer | Outcome

    @property
    def as_expected(self) -> bool:
        if isinstance(self.answer, Answer):
            return self.answer.verdict == self.exercise.expected
        return self.answer.antimagic == self.exercise.expected


@dataclass(frozen=True)
class Companion:
    explainer: Explainer
    cases: list[Exhibit]  # Figure 2 first
    changes: list[Outcome]
    solutions: list[Solution]


def _outcome(name: str) -> Outcome:
    found = whatif(name, brief=True)
    collisions = found.weights_collide, found.sums_collide
    return Outcome(name, found.about, found.antimagic, list(found.broken), *collisions, found.searched_edges)


def companion(own: Sequence[Exhibit], jobs: int, progress: Callable[[int, int], None]) -> Companion:
    names, changes = built_in_changes(), dict[str, Outcome]()
    with started([partial(_outcome, name) for name in names], jobs, chunk=1) as outcomes:
        progress(0, len(names) + 1)
        explainer = Explainer(check_claims())
        theory = explainer.theory
        answers = {e.argument: ask(e.argument) for e in theory.exercises if e.command == "ask"}
        for outcome in outcomes:
            changes[outcome.change] = outcome
            progress(len(changes) + 1, len(names) + 1)
    solutions = [
        Solution(e, answers[e.argument] if e.command == "ask" else changes[e.argument]) for e in theory.exercises
    ]
    named = {}
    for id, title in theory.titles.items():
        example = theory.example(id)
        named[id] = Exhibit(title, theory.claims[id].about, label(example.caterpillar, choices=example.choices))
    return Companion(explainer, [named.pop(FIGURE_2), *own, *named.values()], list(changes.values()), solutions)
