"""Makes small edits of a claim or definition, each of which a sound check should notice, and finds their fate."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from enum import StrEnum

from proofcheck.crosscheck.sample import is_observed
from proofcheck.errors import BadInput
from proofcheck.judge.examiner import Examiner
from proofcheck.kernel.kernel import Refused, check_definition
from proofcheck.kernel.ranges import equation
from proofcheck.kernel.terms import Term, make, number
from proofcheck.notation.printer import show_statement
from proofcheck.prover.library import Library, cited
from proofcheck.theory.claims import Case, Citation, Claim, Definition, Lemma, Role

# Each comparison is turned round, and an inequality also has its strictness changed.
FLIPS = {"=": ["!="], "!=": ["="], "<": [">", "<="], "<=": [">=", "<"], ">": ["<", ">="], ">=": ["<=", ">"]}


def mutants(term: Term) -> Iterator[Term]:
    """The term with one constant shifted by one, or with one comparison flipped."""
    if term.op == "num":
        yield from (number(term.data + 1), number(term.data - 1))
    yield from (make(op, *term.args) for op in FLIPS.get(term.op, ()))
    for place, arg in enumerate(term.args):
        for mutant in mutants(arg):
            try:
                yield make(term.op, *term.args[:place], mutant, *term.args[place + 1 :], data=term.data)
            except BadInput:
                continue  # a divisor became 0, which is no term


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
        self.examiner, self.theory, self.library = examiner, examiner.theory, examiner.library
        self.small = examiner.trials.first()
        self.offered = examiner.prover.offered(without=[id for id, r in examiner.results.items() if not r.holds])

    def fates(self, claim: Claim) -> list[tuple[Fate, str]]:
        assert claim.statement is not None
        if isinstance(claim, Definition):
            bodies = dict.fromkeys(mutants(self.theory.bodies[claim.function]))
            return [(self._definition(claim, body), show_statement(equation(claim.function, body))) for body in bodies]
        judge = self._premise if claim.is_premise else self._claim
        return [(judge(claim, mutant), show_statement(mutant)) for mutant in dict.fromkeys(mutants(claim.statement))]

    def _claim(self, claim: Claim, mutant: Term) -> Fate:
        if isinstance(claim, Case):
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
                witness = self.examiner.vetting.hunt(mutant)
        if witness:
            return Fate.OUT_OF_RANGE if witness.out_of_range else Fate.REFUTED
        return Fate.TRUE if true else Fate.SURVIVED

    def _definition(self, claim: Definition, body: Term) -> Fate:
        try:
            check_definition(claim.function, body)
        except Refused:
            return Fate.PROOF
        mutant, observed = equation(claim.function, body), is_observed(claim.function)
        # A function that obeys the mutated equation is the function which that equation defines.
        differs = self.small.run(mutant).witness
        if not differs and (self._same_proof(claim, mutant) or self._any_proof(claim, mutant)):
            return Fate.EQUIVALENT
        if observed and (differs or self.examiner.trials.run(mutant).witness):
            return Fate.CROSS_CHECK
        if not self._carries(claim, mutant):
            return Fate.PROOF
        return Fate.SURVIVED if observed else Fate.AUXILIARY

    def _premise(self, claim: Claim, mutant: Term) -> Fate:
        if self.examiner.trials.run(mutant).witness:
            return Fate.CROSS_CHECK
        if not self._carries(claim, mutant):
            return Fate.PROOF
        return Fate.WEAKER if self._same_proof(claim, mutant) or self._any_proof(claim, mutant) else Fate.SURVIVED

    def _carries(self, claim: Claim, mutant: Term) -> bool:
        """Whether every proof that cites the claim still closes. Those above see no change."""
        library = Library([*self.library.claims.values(), replace(claim, statement=mutant)])
        users = [c for c in library.every(Lemma) if any(citation.id == claim.id for citation in c.by or ())]
        tactics = self.examiner.prover.tactics
        return all(tactics.as_cited(user, cited(library, user.by or ()), thorough=False)[1] for user in users)

    def _same_proof(self, claim: Claim, mutant: Term) -> bool:
        by = (Citation(claim.id), *(c for c in claim.by or () if self.library.claims[c.id].statement))
        return self._proved(self._as_lemma(claim, mutant, by))

    def _any_proof(self, claim: Claim, mutant: Term) -> bool:
        own = [*(c for c in claim.by or () if self.library.claims[c.id].statement), Citation(claim.id)]
        lemma, prover = self._as_lemma(claim, mutant, None), self.examiner.prover
        for attempt in dict.fromkeys([lemma.induction, None]):
            lemma = replace(lemma, induction=attempt)
            if sketch := prover.tactics.search(lemma, [*self.offered, *cited(self.library, own)], inductions=False):
                return prover.proves(lemma, sketch)
        return False

    def _as_lemma(self, claim: Claim, mutant: Term, by: tuple[Citation, ...] | None) -> Lemma:
        induction = claim.induction if isinstance(claim, Lemma) else None
        return Lemma("mutant", Role.LEMMA, "", statement=mutant, by=by, induction=induction)

    def _proved(self, lemma: Lemma) -> bool:
        return self.examiner.prover.proves(lemma)
