"""The half of the evidence that comes from real labelings."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from proofcheck.crosscheck.changed_steps import steps_of
from proofcheck.crosscheck.sample import has_nothing_to_compare
from proofcheck.crosscheck.trials import Plan, Trial, Trials, Witness, example_start
from proofcheck.errors import BadInput
from proofcheck.theory.claims import Case, Claim, FiniteFact, Role
from proofcheck.theory.theory import Theory


class Mode(NamedTuple):
    """What becomes of the library, that is, of the claims that the user did not write. It is decided once."""

    as_published: bool  # they are expected to hold; under a change, they stand only once they are proved afresh
    in_full: bool  # they are reported, and so tried in full; under a question, on small cases alone


class Tester:
    def __init__(self, theory: Theory, plan: Plan, mode: Mode) -> None:
        self.theory, self.plan, self.mode, self.steps = theory, plan, mode, steps_of(theory)
        self.trials = self._planned(plan)
        self._shapes = self._planned(replace(plan, choices=0, seeds=0))  # each with the default choices alone
        self._trials: dict[str, Trial] = {}

    def _planned(self, plan: Plan) -> Trials:
        # The paper's steps may not allow the choices of an example that was written for a change.
        left_out = () if self.mode.as_published else self.theory.own
        examples = {repr(case.example): case.example for case in self.theory.every(Case) if case.id not in left_out}
        cases = (example_start(example, twins=False) for example in examples.values() if example.caterpillar.m <= 50)
        return Trials.planned(self.theory.bodies, plan, cases, self.steps)

    @property
    def labelings(self) -> int:
        """The most labelings that a claim was tried on."""
        return max((trial.labelings for trial in self._trials.values()), default=0)

    def labelings_for(self, claim: Claim) -> Trials:
        if isinstance(claim, Case):
            try:
                start = example_start(claim.example, steps=self.steps)
            except BadInput as error:
                raise BadInput(f"{claim.place.source}: Under this change, {error}") from None
            return Trials.on(self.theory.bodies, start, steps=self.steps)
        if self.mode.in_full:
            return self.trials
        trials = (
            self._shapes if claim.statement and not self.theory.depends_on_choices(claim.statement) else self.trials
        )
        return trials if claim.role is Role.QUESTION else trials.first()

    def trial(self, claim: Claim) -> Trial:
        if claim.id not in self._trials:
            self._trials[claim.id] = self._trial(claim)
        return self._trials[claim.id]

    def refute(self, witnesses: Mapping[str, Witness]) -> None:
        """Take note of counterexamples that were found elsewhere, by claim id."""
        self._trials |= {id: Trial(1, witness) for id, witness in witnesses.items()}

    def _trial(self, claim: Claim) -> Trial:
        if isinstance(claim, FiniteFact):
            return Trial(graphs=tuple(claim.search()))
        if has_nothing_to_compare(claim):
            return Trial()
        if claim.statement is None:
            return Trial(self.labelings_for(claim).size())
        return self.labelings_for(claim).run(claim.statement)
