"""Takes claims through the kernel. One that fails is assumed, so all above it is still tried but is not proved."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from proofcheck.checks.theory import Citation, Claim, Role, Theory
from proofcheck.logic.instances import Source, pick
from proofcheck.logic.kernel import Fact, Instance, Kernel, Refused, Unproved, goal, induction_goals
from proofcheck.logic.selection import select
from proofcheck.logic.solvers import Solvers
from proofcheck.logic.terms import TRUE, Term


def goals(claim: Claim) -> list[Term]:
    assert claim.statement is not None
    if claim.induction is None:
        return [goal(claim.statement)]
    return list(induction_goals(claim.statement, claim.induction).values())


def stand_ins(theory: Theory, citations: Iterable[Citation]) -> list[Source]:
    """Cited claims in the form that the heuristics take. No kernel accepts these."""
    facts: dict[str, Fact] = {}
    return _sources(theory, citations, lambda id: facts.setdefault(id, Fact(id, theory.claims[id].statement or TRUE)))


def _sources(theory: Theory, citations: Iterable[Citation], fact: Callable[[str], Fact]) -> list[Source]:
    return [Source(fact(cited.id), theory.claims[cited.id].defines, cited.at) for cited in citations]


def library(theory: Theory, before: str = "", without: Iterable[str] = ()) -> list[Source]:
    """What a search for a proof may use: definitions first, as a search drops early facts if it can."""
    offered, barred = [], set(without)
    for claim in theory.claims.values():
        if claim.id == before:
            break
        usable = claim.is_premise or (claim.role is Role.LEMMA and not claim.part_of)
        if usable and (claim.offered or claim.defines) and claim.id not in barred:
            offered.append(claim)
    offered.sort(key=lambda claim: (not claim.is_premise, claim.main))
    return stand_ins(theory, (Citation(claim.id) for claim in offered))


def find_citations(claim: Claim, sources: list[Source]) -> tuple[Citation, ...] | None:
    found: list[Citation] = []
    for term in goals(claim):
        instances = select(term, sources)
        if instances is None:
            return None
        found += [Citation(fact.name, values) for fact, values in instances]
    return tuple(found)


class Prover:
    def __init__(self, theory: Theory, solvers: Solvers | None = None) -> None:
        self.theory, self.kernel = theory, Kernel(solvers)
        self.facts: dict[str, Fact] = {}
        self.stuck: dict[str, Unproved | None] = {}  # claims whose own step failed; None if no proof was found to try
        definitions = {claim.defines: claim for claim in theory.having(Role.DEFINITION)}
        for function in theory.functions:
            if function not in definitions:
                self.kernel.declare(function)
                continue
            claim = definitions[function]
            try:
                self.facts[claim.id] = self.kernel.define(claim.id, function, theory.bodies[function])
            except Unproved as failure:
                self.kernel.declare(function)
                self._give_up(claim, failure)
        givens = {claim.id: claim.statement for claim in theory.having(Role.GIVEN) if claim.statement}
        self.facts |= {fact.name: fact for fact in self.kernel.describe(givens)}

    def proved(self, id: str) -> bool:
        return id in self.facts and self.kernel.proved(self.facts[id])

    def prove(self, id: str) -> None:
        """Make a fact of the claim and of all it cites."""
        for claim in self.theory.closure([id]):
            if claim.id not in self.facts and claim.role not in (Role.EXAMPLE, Role.COMPUTED):
                try:
                    self._step(claim)
                except Unproved as failure:
                    self._give_up(claim, failure)
                except Refused as refusal:
                    raise Refused(f"{claim.source}: {refusal}") from None

    def _give_up(self, claim: Claim, failure: Unproved | None) -> None:
        assert claim.statement is not None
        self.stuck[claim.id] = failure
        self.facts[claim.id] = self.kernel.assume(claim.id, claim.statement)

    def _step(self, claim: Claim) -> None:
        if claim.role is Role.CHOICE:
            governed = [rule for rule in self.theory.having(Role.RULE) if rule.by == (Citation(claim.id),)]
            rules = {rule.id: rule.statement for rule in governed if rule.statement}
            proofs = [self.facts[cited.id] for cited in claim.by or ()]
            exists, made = self.kernel.choose(claim.id, rules, claim.witnesses, proofs)
            self.facts |= {fact.name: fact for fact in [exists, *made]}
        elif claim.role is not Role.LEMMA:
            self._give_up(claim, None)
        elif claim.by is None:
            self._search(claim)
        else:
            self._derive(claim, claim.by)

    def _search(self, claim: Claim) -> None:
        # Leaning on an unproved claim would spoil a proof that may not need it.
        unproved = [id for id in self.facts if not self.proved(id)]
        found = find_citations(claim, library(self.theory, before=claim.id, without=unproved))
        if found is None:
            return self._give_up(claim, None)
        for cited in found:
            self.prove(cited.id)
        self.theory.claims[claim.id] = replace(claim, by=found)
        return self._derive(claim, found)

    def _derive(self, claim: Claim, citations: tuple[Citation, ...]) -> None:
        assert claim.statement is not None
        sources = _sources(self.theory, citations, self.facts.__getitem__)

        def instances(term: Term) -> list[Instance]:
            return pick(term, sources)

        if claim.induction is None:
            fact = self.kernel.prove(claim.id, claim.statement, instances, claim.opaque_rounding)
        else:
            fact = self.kernel.induct(claim.id, claim.statement, claim.induction, instances)
        self.facts[claim.id] = fact
