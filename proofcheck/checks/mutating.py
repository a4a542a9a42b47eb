"""Finds out what becomes of a mutated claim or definition."""

from __future__ import annotations

from dataclasses import replace
from enum import StrEnum

from proofcheck.checks.examining import Examiner
from proofcheck.checks.hunting import hunt
from proofcheck.checks.proving import find_citations, follows, library, stand_ins
from proofcheck.checks.sample import is_observed
from proofcheck.checks.theory import Citation, Claim, Role
from proofcheck.logic.kernel import Refused, check_definition
from proofcheck.logic.mutation import mutants
from proofcheck.logic.printing import show_statement
from proofcheck.logic.ranges import equation
from proofcheck.logic.terms import Term


class Fate(StrEnum):
    REFUTED = "claims refuted by a real caterpillar"
    OUT_OF_RANGE = "claims with no value on a real caterpillar"
    TRUE = "claims shown to be true too"
    CROSS_CHECK = "definitions and rules that break the cross-check"
    PROOF = "definitions and rules that break the proof"
    EQUIVALENT = "definitions shown equivalent"
    WEAKER = "rules or givens that follow from the originals and carry the same proof"
    AUXILIARY = "definitions of our own aids that carry the same proof"
    SURVIVED = "unexplained"


class Mutator:
    def __init__(self, examiner: Examiner) -> None:
        self.examiner, self.theory = examiner, examiner.theory
        self.small = examiner.trials.first()
        self.library = library(self.theory, without=[id for id, r in examiner.results.items() if not r.holds])

    def fates(self, claim: Claim) -> list[tuple[Fate, str]]:
        assert claim.statement is not None
        if claim.defines:
            bodies = dict.fromkeys(mutants(self.theory.bodies[claim.defines]))
            return [(self._definition(claim, body), show_statement(equation(claim.defines, body))) for body in bodies]
        judge = self._premise if claim.is_premise else self._claim
        return [(judge(claim, mutant), show_statement(mutant)) for mutant in dict.fromkeys(mutants(claim.statement))]

    def _claim(self, claim: Claim, mutant: Term) -> Fate:
        if claim.example:
            trial = self.examiner.labelings_for(claim).run(mutant)
            witness, true = trial.witness, not trial.cut_short
        else:
            # Cheapest first: tiny caterpillars, the same proof, all caterpillars, any proof, far-out ones.
            witness = self.small.run(mutant).witness
            true = not witness and self._same_proof(claim, mutant)
            if not witness and not true:
                witness = self.examiner.trials.run(mutant).witness
                true = not witness and self._any_proof(claim, mutant)
            if not witness and not true:
                witness = hunt(mutant, self.theory)
        if witness:
            return Fate.OUT_OF_RANGE if witness.out_of_range else Fate.REFUTED
        return Fate.TRUE if true else Fate.SURVIVED

    def _definition(self, claim: Claim, body: Term) -> Fate:
        assert claim.defines is not None
        try:
            check_definition(claim.defines, body)
        except Refused:
            return Fate.PROOF
        mutant, observed = equation(claim.defines, body), is_observed(claim.defines)
        # A function that obeys the mutated equation is the function which that equation defines.
        differs = self.small.run(mutant).witness
        if not differs and (self._same_proof(claim, mutant) or self._any_proof(claim, mutant)):
            return Fate.EQUIVALENT
        if observed and (differs or self.examiner.trials.run(mutant).witness):
            return Fate.CROSS_CHECK
        if not self._carries(claim, mutant):
            return Fate.PROOF
        if observed:
            return Fate.SURVIVED
        return Fate.CROSS_CHECK if self._misleads(claim, body) else Fate.AUXILIARY

    def _premise(self, claim: Claim, mutant: Term) -> Fate:
        if self.examiner.trials.run(mutant).witness:
            return Fate.CROSS_CHECK
        if not self._carries(claim, mutant):
            return Fate.PROOF
        return Fate.WEAKER if self._same_proof(claim, mutant) or self._any_proof(claim, mutant) else Fate.SURVIVED

    def _carries(self, claim: Claim, mutant: Term) -> bool:
        """Whether every proof that cites the claim still closes. Those above see no change."""
        theory = replace(self.theory, claims=self.theory.claims | {claim.id: replace(claim, statement=mutant)})
        users = [c for c in theory.having(Role.LEMMA) if any(cited.id == claim.id for cited in c.by or ())]
        return all(follows(user, user.by or (), theory) for user in users)

    def _misleads(self, claim: Claim, body: Term) -> bool:
        """Whether a slip in the text stops being refuted. No proof cites what only the errata use."""
        assert claim.defines is not None
        trials = self.small.under({**self.theory.bodies, claim.defines: body})
        printed = [p.statement for e in self.theory.errata for p in e.printed if p.statement and not p.example]
        before, after = ([t.run(statement).witness for statement in printed] for t in (self.small, trials))
        return any(
            a and not (b and not b.out_of_range and a.labeling.caterpillar == b.labeling.caterpillar)
            for a, b in zip(before, after, strict=True)
        )

    def _same_proof(self, claim: Claim, mutant: Term) -> bool:
        cited = (Citation(claim.id), *(c for c in claim.by or () if self.theory.claims[c.id].statement))
        return self._proved(self._as_lemma(claim, mutant, cited))

    def _any_proof(self, claim: Claim, mutant: Term) -> bool:
        own = [*(c for c in claim.by or () if self.theory.claims[c.id].statement), Citation(claim.id)]
        lemma = self._as_lemma(claim, mutant, None)
        for attempt in dict.fromkeys([lemma.induction, None]):
            lemma = replace(lemma, induction=attempt)
            if (found := find_citations(lemma, [*self.library, *stand_ins(self.theory, own)])) is not None:
                return self._proved(replace(lemma, by=found))
        return False

    def _as_lemma(self, claim: Claim, mutant: Term, by: tuple[Citation, ...] | None) -> Claim:
        return Claim("mutant", Role.LEMMA, "", mutant, by, induction=claim.induction)

    def _proved(self, lemma: Claim) -> bool:
        return self.examiner.prover.proves(lemma)
