"""The half of the evidence that comes from real labelings."""

from __future__ import annotations

from collections.abc import Mapping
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
        # The paper's steps may not allow the choices of an example that was written for a change.
        examples = {
            repr(c.example): c.example for c in theory.every(Case) if mode.as_published or c.id not in theory.own
        }
        cases = (example_start(example, twins=False) for example in examples.values() if example.caterpillar.m <= 50)
        self.trials = Trials.planned(theory.bodies, plan, cases, self.steps)
        self._trials: dict[str, Trial] = {}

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
        return self.trials if self.mode.in_full or claim.role is Role.QUESTION else self.trials.first()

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
            return Trial(self.trials.size())
        return self.labelings_for(claim).run(claim.statement)
