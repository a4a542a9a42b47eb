"""Proves again what it can of the library under a changed construction. Nothing carries over but by the kernel."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from proofcheck.kernel.terms import Term, applications
from proofcheck.prover.aids import Sketch
from proofcheck.prover.instances import Source
from proofcheck.prover.library import cited, offered
from proofcheck.prover.prover import Prover
from proofcheck.prover.tactics import EFFORT
from proofcheck.theory.claims import Choice, Citation, Claim, Definition, Lemma, Role

MOST_CITED = 24
MOST_FAILURES = 6  # of searches for supporting lemmas; main claims and the user's own always get theirs


class Mender:
    """A claim stands once the kernel has proved it. Only claims that stand are ever cited."""

    def __init__(self, prover: Prover, published: Mapping[str, Term], is_refuted: Callable[[Claim], bool]) -> None:
        """`published` has, by id, what the replaced definitions and rules said before."""
        self.prover, self.library, self.own = prover, prover.library, prover.theory.own
        self.published, self.is_refuted = published, is_refuted
        self._failed: set[str] = set()
        self._tried: set[str] = set()
        choices = [choice.id for choice in self.library.every(Choice)]
        self._on_rules = self.resting_on(choices)
        # What needs no rule comes first, as the proof that a run exists may use it. Then the user's lemmas.
        later = {*self._on_rules, *self.own}
        first = [c.id for c in self.library.closure(self.library.claims) if c.id not in later]
        self.order = [c.id for c in self.library.closure([*first, *choices, *self.own, *self.library.claims])]

    def resting_on(self, ids: Iterable[str]) -> set[str]:
        """These claims, and all that cite one of them, however indirectly."""
        found = set(ids)
        for claim in self.library.closure(self.library.claims):
            if any(citation.id in found for citation in claim.by or ()):
                found.add(claim.id)
        return found

    def standing(self) -> list[Source]:
        return offered(self.library, without=[id for id in self.library.claims if not self.prover.proved(id)])

    def as_published(self, ids: Iterable[str]) -> None:
        """Try each claim with its own citations, once they all stand."""
        for claim in [self.library.claims[id] for id in ids]:
            if (
                claim.id in self._tried
                or claim.id in self.prover.facts
                or claim.by is None
                or not all(self.prover.proved(c.id) for c in claim.by)
            ):
                continue
            self._tried.add(claim.id)
            if isinstance(claim, Choice):
                self.prover.prove(claim.id)
            elif isinstance(claim, Lemma):
                sketch, closed = self.prover.tactics.as_cited(claim, cited(self.library, claim.by), thorough=False)
                if closed:
                    self.prover.establish(claim, sketch)

    def stand_as_published(self, ids: Iterable[str]) -> bool:
        """Whether the claims' own citations prove them, all the way down. It stops at the first that does not stand."""
        needed = {claim.id for claim in self.library.closure(ids) if claim.role not in (Role.EXAMPLE, Role.COMPUTED)}
        for id in filter(needed.__contains__, dict.fromkeys([*self.order, *self.library.claims])):
            self.as_published([id])
            if not self.prover.proved(id):
                return False
        return True

    def mend(self, targets: Sequence[str]) -> None:
        """Search for the proofs that the targets lack. Afterwards, only what stands is offered to other searches."""
        for _ in range(2 if self.own else 1):
            open_targets = [id for id in targets if self._is_open(id)]
            wanted, before = {c.id for c in self.library.closure(open_targets)}, len(self.prover.facts)
            for id in self.order:
                self.as_published([id])
                if id in wanted and self._is_open(id):
                    self._search(id, is_target=id in targets)
            if len(self.prover.facts) == before:
                break
        self.prover.withheld |= {lemma.id for lemma in self.library.every(Lemma) if not self.prover.proved(lemma.id)}

    def lowest_open(self, targets: Sequence[str]) -> list[str]:
        """The lemmas under the targets that are neither proved nor refuted, though all under them are."""
        still = [c for c in self.library.closure(id for id in targets if self._is_open(id)) if self._is_open(c.id)]
        return [c.id for c in still if not any(self._is_open(d.id) for d in self.library.closure([c.id])[:-1])]

    def _is_open(self, id: str) -> bool:
        claim = self.library.claims[id]
        if isinstance(claim, Choice):
            return not self.prover.proved(id)
        return isinstance(claim, Lemma) and id not in self.prover.facts and not self.is_refuted(claim)

    def _search(self, id: str, is_target: bool) -> None:
        lemma = self.library.claims[id]
        has_no_run = id in self._on_rules and not all(self.prover.proved(c.id) for c in self.library.every(Choice))
        if not isinstance(lemma, Lemma) or has_no_run:
            return
        lemma, tactics = replace(lemma, opaque_rounding=False), self.prover.tactics
        helpful = [*self.own, *(self._as_before(citation.id) for citation in lemma.by or ())]
        helpful += [id for citation in lemma.by or () for id in self._new_words(citation.id)]
        own = [Citation(name) for name in helpful if self.prover.proved(name)]
        near = cited(self.library, [*self._usable(lemma.by or ()), *own])
        sketch: Sketch | None = None
        if lemma.by is not None and len(near) <= MOST_CITED:
            attempt, closed = tactics.as_cited(lemma, near, thorough=False, keep_all=False)
            sketch = attempt if closed else None
        # Above a lemma that a search has just failed on, one would fail too, unless the user's lemmas open a way.
        is_hopeless = any(c.id in self._failed for c in lemma.by or ()) and not own and not is_target
        if sketch is None and not is_hopeless and (is_target or len(self._failed) < MOST_FAILURES):
            standing = self.standing()
            sources = [*standing, *(source for source in near if source not in standing)]
            sketch = tactics.search(lemma, sources, id in self.own, EFFORT if is_target else EFFORT // 2)
            self._failed |= {id} if sketch is None else set()
        if sketch:
            self._establish(lemma, sketch)

    def _new_words(self, id: str) -> list[str]:
        """The definitions that a changed definition or rule now speaks of, and did not before."""
        if id not in self.published or (statement := self.library.claims[id].statement) is None:
            return []
        now, before = ({app.function for app in applications(term)} for term in (statement, self.published[id]))
        return [claim.id for claim in self.library.every(Definition) if claim.function in now - before]

    def _as_before(self, id: str) -> str:
        """A change may only reword a definition or a rule. Then the paper's wording is a lemma, and this is its id."""
        name = f"{id} (as published)"
        if id in self.published and name not in self._tried:
            self._tried.add(name)
            lemma = Lemma(name, Role.LEMMA, "The paper's wording still holds.", statement=self.published[id])
            if not self.is_refuted(lemma):
                premises = [Citation(c.id) for c in self.library.having(Role.GIVEN, Role.DEFINITION)]
                tactics = self.prover.tactics
                unfolded, closed = tactics.as_cited(
                    lemma, cited(self.library, premises), thorough=False, keep_all=False
                )
                if sketch := unfolded if closed else tactics.search(lemma, self.standing()):
                    self._establish(lemma, sketch)
        return name

    def _establish(self, lemma: Lemma, sketch: Sketch) -> None:
        self.prover.establish(self.prover.citing(lemma, sketch), sketch)

    def _usable(self, citations: Iterable[Citation], depth: int = 2) -> list[Citation]:
        """The citations, with each broken lemma giving way to what it cited in turn."""
        found: list[Citation] = []
        for citation in citations:
            claim = self.library.claims[citation.id]
            if self.prover.proved(claim.id):
                found.append(citation)
            elif depth and isinstance(claim, Lemma):
                found += self._usable([Citation(below.id) for below in claim.by or ()], depth - 1)
        return [citation for place, citation in enumerate(found) if citation not in found[:place]]
