"""`explain`: what a reader wants to know about a claim, gathered from its proof and from real runs."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from proofcheck.commands.check_claims import Report, Tightness, check_claims, known
from proofcheck.commands.explain_step import FIGURE_2, STEP_IDS, StepExplanation, explain_step
from proofcheck.crosscheck.trials import Trials, Witness
from proofcheck.graphs.labeling import Labeling
from proofcheck.judge.verdicts import Result
from proofcheck.kernel.terms import Sort, Term, conjunction, conjuncts, implication, make, split
from proofcheck.parallel import one_at_a_time
from proofcheck.theory.claims import Case, Claim, Definition, Origin, Role
from proofcheck.theory.loader import paper

THEOREM = "theorem-1"


@dataclass(frozen=True)
class Ingredient:
    """A claim that a proof uses, with its links if it is a calculation."""

    result: Result
    links: tuple[Result, ...]


@dataclass(frozen=True)
class Explanation:
    result: Result = field(repr=False)
    id: str
    steps: tuple[Ingredient, ...] = field(repr=False)
    uses: tuple[str, ...]
    used_by: tuple[str, ...]
    example: Witness | None = field(repr=False)  # a case that meets the hypothesis, with the values there
    bounds: tuple[Tightness, ...] = field(repr=False)

    def _repr_markdown_(self) -> str:
        claim = self.result.claim
        lines = [f"**{claim.id}** ({self.result.verdict}; {claim.where}). {claim.about}", claim._repr_latex_() or ""]
        for step in self.steps:
            for part in step.links or (step.result,):
                lines.append(f"- {part.claim._repr_latex_() or ''} ({part.claim.about.rstrip('.')})")
        return "\n\n".join(lines)


class Explainer:
    def __init__(self, report: Report) -> None:
        self.report, self.theory, self.results = report, report.theory, report.results

    @cached_property
    def _figure_2(self) -> Trials:
        return self.report.examiner.labelings_for(self.theory.claims[FIGURE_2])

    def whole(self, id: str) -> str:
        """A link stands for its calculation."""
        return self.theory.claims[id].part_of or id

    def uses(self, id: str) -> list[str]:
        """What the proof of a claim draws on, looking through its links. Without a proof, what it cites."""
        used = set()
        for claim in [self.theory.claims[id], *self.theory.parts(id)]:
            proved_from = self.results[claim.id].uses if claim.id in self.results else ()
            used |= {self.whole(name) for name in proved_from or (cited.id for cited in claim.by or ())}
        return [name for name in self.theory.claims if name in used and name != id]

    @cached_property
    def _uses(self) -> dict[str, list[str]]:
        return {id: self.uses(id) for id, claim in self.theory.claims.items() if not claim.part_of}

    def dependencies(self, shown: Callable[[Claim], bool]) -> dict[str, list[str]]:
        """For each shown claim under the theorem, the nearest shown claims under it, less those that others imply."""
        nearest: dict[str, set[str]] = {}
        below: dict[str, set[str]] = {}
        for claim in self.report.examiner.library.closure([THEOREM]):
            if claim.id in self._uses:
                used = self._uses[claim.id]
                near = {id for name in used for id in ([name] if shown(self.theory.claims[name]) else nearest[name])}
                below[claim.id] = near.union(*(below[id] for id in near))
                nearest[claim.id] = near.difference(*(below[id] for id in near))
        kept = [id for id in self.results if id in nearest and shown(self.theory.claims[id])]
        return {id: [name for name in kept if name in nearest[id]] for id in kept}

    def explanation(self, id: str) -> Explanation:
        result, uses = self.results[id], self.uses(id)
        own = result.claim.role is Role.LEMMA and self.theory.parts(id)
        steps = [id] if own else [name for name in uses if _is_step(self.results[name].claim, result.claim)]
        if result.claim.role is Role.CHOICE:
            steps = [part.id for part in self.theory.parts(id)]
        return Explanation(
            result,
            id,
            tuple(Ingredient(self.results[name], self._links(name)) for name in steps),
            tuple(uses),
            tuple(other for other, used in self._uses.items() if id in used or other == result.claim.part_of),
            self._example(result.claim),
            tuple(bound for bound in self.report.bounds if bound.of == id),
        )

    def _links(self, id: str) -> tuple[Result, ...]:
        is_chain = self.results[id].claim.role is Role.LEMMA
        return tuple(self.results[part.id] for part in self.theory.parts(id) if is_chain)

    def _example(self, claim: Claim) -> Witness | None:
        """Figure 2 if it meets the hypothesis, and else a smallest caterpillar that does."""
        if claim.statement is None or isinstance(claim, Case):
            return None
        hypotheses, conclusion = split(claim.statement)
        if isinstance(claim, Definition) and claim.function.sort is Sort.BOOL:
            hypotheses += (claim.function(*claim.function.params),)
            conclusion = conclusion.args[0]
        # Denying the conclusion makes the search stop where it holds, and report the values of its sides.
        apart = [make("!=", a, b) for a, b in itertools.combinations(claim.statement.variables, 2) if a.kind is b.kind]
        for wishes in (apart, []):
            denied = implication(conjunction(*hypotheses, *wishes), make("not", conclusion))
            if found := self._figure_2.run(denied).witness or self.report.examiner.trials.run(denied).witness:
                return found
        return None

    def range_ends(self, kind: str) -> list[Term]:
        """The ends that a class's range claim states. The upper one may be missing."""
        statement = self.theory.claims[f"{kind}-range"].statement
        assert statement is not None
        return [side for bound in conjuncts(split(statement)[1]) for side in bound.args if not side.variables]

    def weight_range(self, kind: str, labeling: Labeling) -> list[tuple[Term, int]]:
        """Those ends, with their values on a labeling."""
        ((_, evaluator),) = Trials.on(self.theory.bodies, labeling.states[0])
        return [(end, int(evaluator.rows().first(end) or 0)) for end in self.range_ends(kind)]


def _is_step(used: Claim, of: Claim) -> bool:
    """Definitions, and our own small lemmas from other sections, are background."""
    return not used.is_premise and (
        used.main or used.place.section == of.place.section or used.place.origin is not Origin.ADDED
    )


@one_at_a_time
def explain(id: str = THEOREM, *, jobs: int = 1) -> Explanation | StepExplanation:
    """One claim in full: its idea, its steps, what it uses and what uses it, an example, and where it is tight."""
    if id in STEP_IDS:
        return explain_step(id)
    known(id, paper())
    return Explainer(check_claims(id, jobs=jobs)).explanation(id)
