"""Runs everything that the companion page shows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from proofcheck.checks.asking import Answer, ask
from proofcheck.checks.checking import check_claims
from proofcheck.checks.explaining import FIGURE_2, Explainer
from proofcheck.checks.theory import Exercise
from proofcheck.checks.whatif import Consequences, whatif
from proofcheck.graphs.changes import CHANGES
from proofcheck.graphs.labeling import Labeling, label


@dataclass(frozen=True)
class Case:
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
        return ("refuted" if self.answer.sums_collide else "tested") == self.exercise.expected


@dataclass(frozen=True)
class Companion:
    explainer: Explainer
    cases: list[Case]  # Figure 2 first
    changes: list[Consequences]
    solutions: list[Solution]


def companion(own: Sequence[Case], jobs: int, progress: Callable[[int, int], None]) -> Companion:
    explainer = Explainer(check_claims(jobs=jobs))
    theory = explainer.theory
    named = {
        id: Case(id.removeprefix("case-").replace("-", " "), claim.about, label(one.caterpillar, choices=one.choices))
        for id, claim in theory.claims.items()
        if id.startswith("case-") and (one := claim.example)
    }
    total = len(CHANGES) + len(theory.exercises)
    changes: dict[str, Consequences] = {}
    solutions: list[Solution] = []
    for name in CHANGES:
        progress(len(changes), total)
        changes[name] = whatif(name, jobs=jobs, brief=True)
    for exercise in theory.exercises:
        progress(len(changes) + len(solutions), total)
        answer = changes[exercise.argument] if exercise.command == "whatif" else ask(exercise.argument, jobs=jobs)
        solutions.append(Solution(exercise, answer))
    return Companion(explainer, [named.pop(FIGURE_2), *own, *named.values()], list(changes.values()), solutions)
