"""Takes claims through the kernel. One that fails is assumed, so all above it is still tried but is not proved."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterable
from dataclasses import replace

from proofcheck.kernel.kernel import Fact, Refused, Unproved, mentioned
from proofcheck.kernel.smtlib import Obligation
from proofcheck.prover.aids import Aid, Sketch
from proofcheck.prover.deriving import Deriver
from proofcheck.prover.guesses import Oracle
from proofcheck.prover.instances import Source
from proofcheck.prover.library import Library, cited, offered
from proofcheck.prover.tactics import Tactics
from proofcheck.theory.claims import Choice, Citation, Claim, Definition, Lemma, Role
from proofcheck.theory.theory import Theory


class Prover(Deriver):
    """Its `facts` are by claim id."""

    def __init__(self, theory: Theory, oracle: Oracle) -> None:
        super().__init__()
        self.theory, self.tactics = theory, Tactics(theory, oracle)
        self.library = Library(theory.claims.values())
        self.withheld: set[str] = set()  # from searches, as they were tried and do not stand
        self.sketches: dict[str, Sketch] = {}  # the proofs that searches have found
        self.stuck: dict[str, Unproved | None] = {}  # claims whose own step failed; None if no proof was found to try
        definitions = {claim.function: claim for claim in theory.every(Definition)}
        for function in theory.functions:
            if function in definitions:
                self._introduce(definitions[function])
            else:
                self.kernel.declare(function)
        givens = {claim.id: claim.statement for claim in theory.having(Role.GIVEN) if claim.statement}
        self.facts |= {fact.name: fact for fact in self.kernel.describe(givens)}

    def _introduce(self, claim: Definition) -> None:
        self.define_forms(claim.statement)
        try:
            self.define(claim.id, claim.function, self.theory.bodies[claim.function])
        except Unproved as failure:
            self.kernel.declare(claim.function)
            self.kernel.doubt(claim.id, claim.function)
            self.give_up(claim, failure)

    def proved(self, id: str) -> bool:
        return id in self.facts and self.kernel.proved(self.facts[id])

    def claims_under(self, fact: Fact) -> list[str]:
        """The claims that a proof uses, directly or through a general lemma."""
        below = ([used.name] if self.facts.get(used.name) is used else self.claims_under(used) for used in fact.uses)
        return list(dict.fromkeys(itertools.chain(*below)))

    def obligations(self, fact: Fact) -> list[Obligation]:
        """Those of a proof, after those of the general lemmas that it uses."""
        general = (used for used in fact.uses if self.facts.get(used.name) is not used)
        return list(dict.fromkeys([*itertools.chain(*map(self.obligations, general)), *fact.obligations]))

    def prove(self, id: str) -> None:
        """Make a fact of the claim and of all it cites."""
        for claim in () if id in self.facts else self.library.closure([id]):
            if claim.id not in self.facts and claim.role not in (Role.EXAMPLE, Role.COMPUTED):
                try:
                    self._step(claim)
                except Unproved as failure:
                    self.give_up(claim, failure)
                except Refused as refusal:
                    raise Refused(f"{claim.place.source}: {refusal}") from None

    def give_up(self, claim: Claim, failure: Unproved | None = None) -> None:
        assert claim.statement is not None
        self.define_forms(claim.statement)
        self.stuck[claim.id] = failure
        self.facts[claim.id] = self.kernel.assume(claim.id, claim.statement)

    def abandon(self, lemma: Lemma) -> None:
        """Give up on the lemma's own citations too, so that it rests on none of them."""
        self.library.put(replace(lemma, by=()))
        self.give_up(lemma)

    def found_no_proof(self, id: str) -> bool:
        """There was not even a proof of this lemma to try."""
        return id in self.stuck and self.stuck[id] is None and isinstance(self.library.claims[id], Lemma)

    def _step(self, claim: Claim) -> None:
        if isinstance(claim, Choice):
            governed = [rule for rule in self.theory.having(Role.RULE) if rule.by == (Citation(claim.id),)]
            rules = {rule.id: rule.statement for rule in governed if rule.statement}
            self.define_forms(*rules.values())
            proofs = [self.facts[citation.id] for citation in claim.by or ()]
            # Under another sort key, the rules may no longer speak of a definition that has a witness.
            spoken_of = mentioned(rules.values(), self.theory.bodies)
            witnesses = {function: witness for function, witness in claim.witnesses.items() if function in spoken_of}
            exists, made = self.kernel.choose(claim.id, rules, witnesses, proofs)
            self.facts |= {fact.name: fact for fact in [exists, *made]}
        elif isinstance(claim, Lemma) and claim.by is not None:
            self.facts[claim.id] = self._derived(claim, self.sketches.get(claim.id))
        else:
            self.give_up(claim)

    def prepare(self, lemma: Lemma) -> None:
        """Search for a proof, and note in the library which facts it cites."""
        if sketch := self.search(lemma):
            self.library.put(self.citing(lemma, sketch))
            self.sketches[lemma.id] = sketch

    def citing(self, lemma: Lemma, sketch: Sketch) -> Lemma:
        return replace(lemma, by=self.citations(sketch), induction=sketch.induction)

    def establish(self, lemma: Lemma, sketch: Sketch) -> None:
        """Put the lemma in the library as a fact, if the kernel accepts this proof from facts already made."""
        with contextlib.suppress(Unproved):
            self.facts[lemma.id] = self._derived(lemma, sketch)
            self.library.put(lemma)

    def citations(self, sketch: Sketch) -> tuple[Citation, ...]:
        found = []
        for fact, values in itertools.chain(*sketch.instances.values()):
            if isinstance(fact, Aid):
                found += [Citation(self.definitions[f]) for f in fact.unfolds if f in self.definitions]
                found += self.citations(fact.sketch) if fact.sketch else ()
            else:
                found.append(Citation(fact.name, values))
        return tuple(found)

    def offered(self, before: str = "", without: Iterable[str] = ()) -> list[Source]:
        """What a search may use. Leaning on a claim that fails would spoil a proof that may not need it."""
        failed = (id for id in self.facts if not self.proved(id))
        return offered(self.library, before, {*without, *self.withheld, *failed})

    def search(self, lemma: Lemma) -> Sketch | None:
        """From the claims before the lemma. Those of its own file are proved first, as they may well be false."""
        barred: set[str] = set()
        while True:
            sources = self.offered(lemma.id, barred)
            if not (sketch := self.tactics.search(lemma, sources) or self.tactics.part_by_part(lemma, sources)):
                return None
            beside = [c.id for c in self.citations(sketch) if self.library.claims[c.id].place.file == lemma.place.file]
            for id in beside:
                self._prepare_below(id)
                self.prove(id)
            if all(map(self.proved, beside)):
                return sketch
            barred |= {id for id in beside if not self.proved(id)}

    def _prepare_below(self, id: str) -> None:
        for claim in self.library.closure([id]):
            if isinstance(claim, Lemma) and claim.by is None and claim.id not in self.facts:
                self.prepare(claim)

    def follows(self, lemma: Lemma, citations: Iterable[Citation]) -> bool:
        """Whether z3 gets the lemma from just these citations, matched as they stand. It makes no fact."""
        return self.tactics.as_cited(lemma, cited(self.library, citations), thorough=False)[1]

    def proves(self, lemma: Lemma, sketch: Sketch | None = None) -> bool:
        """Try a lemma that is not in the library, after proving what it cites."""
        for citation in self.citations(sketch) if sketch else lemma.by or ():
            self.prove(citation.id)
        sketch = sketch or self.tactics.as_cited(lemma, cited(self.library, lemma.by or ()), thorough=False)[0]
        try:
            return self.kernel.proved(self._derived(replace(lemma, id=self.numbered(lemma.id)), sketch))
        except (Unproved, Refused):
            return False

    def _derived(self, lemma: Lemma, sketch: Sketch | None) -> Fact:
        if sketch is None:
            sources = cited(self.library, lemma.by or ())
            if matched := self.tactics.as_matched(lemma, sources):
                with contextlib.suppress(Unproved):
                    return self._derived(lemma, matched)
            sketch = self.tactics.as_cited(lemma, sources)[0]
        try:
            return self.derive(lemma.id, lemma.statement, sketch, lemma.opaque_rounding)
        except Unproved as failure:
            is_hard = "sat" not in failure.answers.values() and failure.obligation.goal in sketch.instances
            if not is_hard or lemma.opaque_rounding or not (linear := self.tactics.linearised(sketch)):
                raise
        return self.derive(lemma.id, lemma.statement, linear)
