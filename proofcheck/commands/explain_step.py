"""`explain step-N`: one step of the construction, with the claims that need it."""

from __future__ import annotations

from dataclasses import dataclass

from proofcheck.graphs.labeling import Labeling, label
from proofcheck.graphs.lessons import LESSONS, Lesson
from proofcheck.theory.claims import Choice, Claim
from proofcheck.theory.loader import paper

STEP_IDS = {f"step-{number}": number for number in range(1, len(LESSONS) + 1)}
FIGURE_2 = "case-figure-2"


@dataclass(frozen=True)
class StepExplanation:
    id: str
    number: int
    lesson: Lesson
    definitions: tuple[Claim, ...]  # and rules: the step in the notation
    used_by: tuple[str, ...]  # the claims whose proofs cite one of those
    needed_by: tuple[str, ...]  # the main claims that rest on one
    example: Labeling

    def _repr_markdown_(self) -> str:
        lines = [f"**Step {self.number}. {self.lesson.title}.** {self.lesson.rule}", f"*Why.* {self.lesson.why}"]
        return "\n\n".join([*lines, *(claim._repr_latex_() or "" for claim in self.definitions)])


def explain_step(id: str) -> StepExplanation:
    theory, number = paper(), STEP_IDS[id]
    own = {c.id: c for c in theory.claims.values() if c.is_premise and c.where == f"Step {number}"}
    resting, citing = set(own), []
    for claim in theory.closure(theory.claims):
        # A rule cites the proof that it can be obeyed, but what follows from the rule needs none of that proof.
        cited = set() if claim.is_premise else {citation.id for citation in claim.by or ()}
        if cited & resting or (isinstance(claim, Choice) and any(c.by for c in own.values())):
            resting.add(claim.id)
        if cited & own.keys():
            citing.append(claim.part_of or claim.id)
    main = tuple(claim.id for claim in theory.claims.values() if claim.main and claim.id in resting)
    example = theory.example(FIGURE_2)
    labeling = label(example.caterpillar, choices=example.choices)
    return StepExplanation(
        id, number, LESSONS[number - 1], tuple(own.values()), tuple(dict.fromkeys(citing)), main, labeling
    )
