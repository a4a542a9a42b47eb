"""The facts that a search for a proof may use, in the form that the heuristics take."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from proofcheck.kernel.kernel import Fact
from proofcheck.kernel.terms import TRUE
from proofcheck.prover.instances import Source
from proofcheck.theory.claims import Citation, Claim, Definition, Role
from proofcheck.theory.theory import Claims

_stand_in = lru_cache(maxsize=2048)(Fact)  # no kernel accepts one of these


class Library(Claims):
    """A prover's own copy of the claims, in which a lemma cites what its proof was found to need. Questions join it."""

    def __init__(self, claims: Iterable[Claim]) -> None:
        self.claims: dict[str, Claim] = {claim.id: claim for claim in claims}

    def put(self, claim: Claim) -> None:
        self.claims[claim.id] = claim


def cited(theory: Claims, citations: Iterable[Citation]) -> list[Source]:
    sources = []
    for citation in citations:
        claim = theory.claims[citation.id]
        defines = claim.function if isinstance(claim, Definition) else None
        sources.append(Source(_stand_in(claim.id, claim.statement or TRUE), defines, citation.at))
    return sources


def offered(theory: Claims, before: str = "", without: Iterable[str] = ()) -> list[Source]:
    """Every definition, and the rules and lemmas of the sections that are offered, up to the claim `before`."""
    citations, barred = [], set(without)
    for claim in theory.claims.values():
        if claim.id == before:
            break
        usable = claim.is_premise or (claim.role is Role.LEMMA and not claim.part_of)
        if usable and (claim.offered or isinstance(claim, Definition)) and claim.id not in barred:
            citations.append(Citation(claim.id))
    return cited(theory, citations)
