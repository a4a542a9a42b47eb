"""Runs everything that the companion page shows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from proofcheck.commands.ask import Answer, ask
from proofcheck.commands.check_claims import check_claims
from proofcheck.commands.explain import FIGURE_2, Explainer
from proofcheck.commands.whatif import Consequences, whatif
from proofcheck.graphs.labeling import Labeling, label
from proofcheck.theory.claims import Case
from proofcheck.theory.loader import built_in_changes
from proofcheck.theory.theory import Exercise


@dataclass(frozen=True)
class Exhibit:
    """A caterpillar that the page steps through."""

    title: str
    about: str
    labeling: Labeling


@dataclass(frozen=True)
class Solution:
    exercise: Exercise
    answer: Answer | Consequences

    @property
    def as_expected(self) -> bool:
        if isinstance(self.answer, Answer):
            return self.answer.verdict == self.exercise.expected
        return self.answer.antimagic == self.exercise.expected


@dataclass(frozen=True)
class Companion:
    explainer: Explainer
    cases: list[Exhibit]  # Figure 2 first
    changes: list[Consequences]
    solutions: list[Solution]


def _exhibit(case: Case) -> Exhibit:
    title = case.id.removeprefix("case-").replace("-", " ")
    return Exhibit(title, case.about, label(case.example.caterpillar, choices=case.example.choices))


def companion(own: Sequence[Exhibit], jobs: int, progress: Callable[[int, int], None]) -> Companion:
    explainer = Explainer(check_claims(jobs=jobs))
    theory = explainer.theory
    named = {case.id: _exhibit(case) for case in theory.every(Case) if case.id.startswith("case-")}
    total = len(built_in_changes()) + len(theory.exercises)
    changes: dict[str, Consequences] = {}
    solutions: list[Solution] = []
    for name in built_in_changes():
        progress(len(changes), total)
        changes[name] = whatif(name, jobs=jobs, brief=True)
    for exercise in theory.exercises:
        progress(len(changes) + len(solutions), total)
        answer = changes[exercise.argument] if exercise.command == "whatif" else ask(exercise.argument, jobs=jobs)
        solutions.append(Solution(exercise, answer))
    return Companion(explainer, [named.pop(FIGURE_2), *own, *named.values()], list(changes.values()), solutions)
