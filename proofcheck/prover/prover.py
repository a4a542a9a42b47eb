"""Takes claims through the kernel. One that fails is assumed, so all above it is still tried but is not proved."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache, partial

from proofcheck.kernel.kernel import Fact, Kernel, Refused, Unproved, goal, induction_goals, premise
from proofcheck.kernel.smtlib import Obligation, translate
from proofcheck.kernel.solvers import ask_z3
from proofcheck.kernel.terms import TRUE, Term
from proofcheck.prover.instances import Source, pick
from proofcheck.prover.selection import select
from proofcheck.theory.claims import Choice, Citation, Claim, Definition, Lemma, Role
from proofcheck.theory.theory import Theory


def goals(claim: Lemma) -> list[Term]:
    if claim.induction is None:
        return [goal(claim.statement)]
    return list(induction_goals(claim.statement, claim.induction).values())


def stand_ins(theory: Theory, citations: Iterable[Citation]) -> list[Source]:
    """Cited claims in the form that the heuristics take. No kernel accepts these."""
    return _sources(theory, citations, lambda id: _stand_in(id, theory.claims[id].statement or TRUE))


_stand_in = lru_cache(maxsize=2048)(Fact)


def _sources(theory: Theory, citations: Iterable[Citation], fact: Callable[[str], Fact]) -> list[Source]:
    sources = []
    for cited in citations:
        claim = theory.claims[cited.id]
        sources.append(Source(fact(cited.id), claim.function if isinstance(claim, Definition) else None, cited.at))
    return sources


def library(theory: Theory, before: str = "", without: Iterable[str] = ()) -> list[Source]:
    """What a search for a proof may use."""
    offered, barred = [], set(without)
    for claim in theory.claims.values():
        if claim.id == before:
            break
        usable = claim.is_premise or (claim.role is Role.LEMMA and not claim.part_of)
        if usable and (claim.offered or isinstance(claim, Definition)) and claim.id not in barred:
            offered.append(claim)
    return stand_ins(theory, (Citation(claim.id) for claim in offered))


def follows(claim: Lemma, citations: Iterable[Citation], theory: Theory) -> bool:
    """Whether z3 gets the claim from just these citations. For audits: it makes no fact."""
    sources = stand_ins(theory, citations)
    for term in goals(claim):
        premises = tuple((fact.name, premise(fact, values)) for fact, values in pick(term, sources))
        if ask_z3(translate(Obligation(claim.id, premises, term, claim.opaque_rounding))) != "unsat":
            return False
    return True


def find_citations(claim: Lemma, sources: list[Source]) -> tuple[Citation, ...] | None:
    found: list[Citation] = []
    for term in goals(claim):
        instances = select(term, sources)
        if instances is None:
            return None
        found += [Citation(fact.name, values) for fact, values in instances]
    return tuple(found)


class Prover:
    def __init__(self, theory: Theory) -> None:
        self.theory, self.kernel = theory, Kernel()
        self.facts: dict[str, Fact] = {}
        self.stuck: dict[str, Unproved | None] = {}  # claims whose own step failed; None if no proof was found to try
        self._numbers = itertools.count()
        definitions = {claim.function: claim for claim in theory.every(Definition)}
        for function in theory.functions:
            if function not in definitions:
                self.kernel.declare(function)
                continue
            claim = definitions[function]
            try:
                self.facts[claim.id] = self.kernel.define(claim.id, function, theory.bodies[function])
            except Unproved as failure:
                self.kernel.declare(function)
                self.kernel.doubt(claim.id, function)
                self.give_up(claim, failure)
        givens = {claim.id: claim.statement for claim in theory.having(Role.GIVEN) if claim.statement}
        self.facts |= {fact.name: fact for fact in self.kernel.describe(givens)}

    def proved(self, id: str) -> bool:
        return id in self.facts and self.kernel.proved(self.facts[id])

    def prove(self, id: str) -> None:
        """Make a fact of the claim and of all it cites."""
        for claim in () if id in self.facts else self.theory.closure([id]):
            if claim.id not in self.facts and claim.role not in (Role.EXAMPLE, Role.COMPUTED):
                try:
                    self._step(claim)
                except Unproved as failure:
                    self.give_up(claim, failure)
                except Refused as refusal:
                    raise Refused(f"{claim.place.source}: {refusal}") from None

    def give_up(self, claim: Claim, failure: Unproved | None = None) -> None:
        assert claim.statement is not None
        self.stuck[claim.id] = failure
        self.facts[claim.id] = self.kernel.assume(claim.id, claim.statement)

    def _step(self, claim: Claim) -> None:
        if isinstance(claim, Choice):
            governed = [rule for rule in self.theory.having(Role.RULE) if rule.by == (Citation(claim.id),)]
            rules = {rule.id: rule.statement for rule in governed if rule.statement}
            proofs = [self.facts[cited.id] for cited in claim.by or ()]
            exists, made = self.kernel.choose(claim.id, rules, claim.witnesses, proofs)
            self.facts |= {fact.name: fact for fact in [exists, *made]}
        elif isinstance(claim, Lemma) and claim.by is not None:
            self.facts[claim.id] = self._derived(claim)
        else:
            self.give_up(claim)

    def prepare(self, claim: Lemma) -> None:
        self.theory.claims[claim.id] = replace(claim, by=self.found(claim))

    def found(self, claim: Lemma) -> tuple[Citation, ...] | None:
        """Search for the facts that a claim should cite."""
        # Leaning on an earlier claim that fails would spoil a proof that may not need it.
        barred = {id for id in self.facts if not self.proved(id)}
        while (found := find_citations(claim, library(self.theory, claim.id, barred))) is not None:
            beside = [cited.id for cited in found if self._file(cited.id) == self._file(claim.id)]
            for id in beside:
                self._prepare_below(id)
                self.prove(id)
            if all(map(self.proved, beside)):
                return found
            barred |= {id for id in beside if not self.proved(id)}
        return None

    def _prepare_below(self, id: str) -> None:
        for claim in self.theory.closure([id]):
            if isinstance(claim, Lemma) and claim.by is None and claim.id not in self.facts:
                self.prepare(claim)

    def _file(self, id: str) -> str:
        return self.theory.claims[id].place.source.rpartition(":")[0]

    def proves(self, lemma: Lemma) -> bool:
        """Try a lemma that is not in the theory, from facts already made."""
        try:
            return self.kernel.proved(self._derived(replace(lemma, id=f"{lemma.id} {next(self._numbers)}")))
        except (Unproved, Refused):
            return False

    def _derived(self, claim: Lemma) -> Fact:
        instances = partial(pick, sources=_sources(self.theory, claim.by or (), self.facts.__getitem__))
        if claim.induction is None:
            return self.kernel.prove(claim.id, claim.statement, instances, claim.opaque_rounding)
        return self.kernel.induct(claim.id, claim.statement, claim.induction, instances)
