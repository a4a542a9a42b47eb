"""All that the claims files have declared: names, definitions, claims and remarks on the paper."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType
from typing import Any, TypeVar

from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.kernel.kernel import Refused, mentioned
from proofcheck.kernel.terms import Function, Term
from proofcheck.notation.forms import Bodies
from proofcheck.notation.scope import Scope
from proofcheck.theory.claims import Case, Choice, Claim, Example, Role

Kind = TypeVar("Kind", bound=Claim)


@dataclass(frozen=True)
class Erratum:
    id: str
    where: str
    about: str
    printed: tuple[Claim, ...]  # each is expected to be refuted
    repair: str
    repaired: tuple[str, ...]  # ids of the claims that say it right


@dataclass(frozen=True)
class Bound:
    of: str
    hypothesis: Term  # the bound is attained where this holds


@dataclass(frozen=True)
class Exercise:
    question: str
    command: str  # ask or whatif
    argument: str
    expected: str  # the verdict on the statement, or on the theorem after the change
    lesson: str


@dataclass(frozen=True, eq=False)
class Reading:
    """How to judge one formula of the paper's source: under which hypothesis, and with which names."""

    given: str = "true"
    names: Mapping[str, str] = field(default_factory=dict)  # what the paper's symbols stand for
    integers: str = ""
    reals: str = ""
    on: str = ""  # the id of the example that it is about
    means: str = ""  # the statement that a formula without a relation stands for, with @ for itself
    defines: str = ""  # the name that it is the printed definition of


@dataclass(frozen=True, eq=False)
class Passage:
    """Some sentences of the paper's source; see claims/passages.py."""

    name: str
    sentences: int
    judged: Mapping[int, Reading] = field(default_factory=dict)  # by the formula's number in the passage, from 1
    defines: tuple[str, ...] = ()  # names, as in 'k1' or 'phi/2'
    under: tuple[str, ...] = ()  # what its hypotheses draw on: other passages, or names that they define
    repaired: Mapping[int, str] = field(default_factory=dict)  # our own repairs to formulas that are not judged
    figures: tuple[int, ...] = ()  # the drawings and captions that are part of it, counted through the paper from 0
    construction: bool = False  # every link below rests on text that is added in it or after it
    free: bool = False  # neither the theorem nor its proof rests on it


@dataclass(frozen=True)
class Change:
    """What a `change(...)` replaced. The theory holds the new definitions and rules."""

    id: str
    about: str
    source: str  # file:line
    functions: tuple[Function, ...]
    keys: Mapping[int, Term]  # by step, the new sort key, in the variable i
    published: Mapping[str, Term]  # by id, what the replaced definitions and rules said in the paper

    @property
    def terms(self) -> list[Term]:
        """What it puts into the steps: each replaced function, and each new key."""
        return [*(function(*function.params) for function in self.functions), *self.keys.values()]


class Claims:
    """Claims by id, in the order of their declaration."""

    claims: Mapping[str, Claim]

    def claim(self, id: str) -> Claim:
        if id not in self.claims:
            hint = nearest(id, self.claims) or " 'proofcheck check --verbose' lists them all."
            raise BadInput(f"There is no claim called '{clipped(id)}'.{hint}")
        return self.claims[id]

    def having(self, *roles: Role) -> list[Claim]:
        return [claim for claim in self.claims.values() if claim.role in roles]

    def every(self, kind: type[Kind]) -> list[Kind]:
        return [claim for claim in self.claims.values() if isinstance(claim, kind)]

    def parts(self, id: str) -> list[Claim]:
        return [claim for claim in self.claims.values() if claim.part_of == id]

    def closure(self, ids: Iterable[str]) -> list[Claim]:
        """The claims and all that they cite, each after what it cites. Refuses circles."""
        done: dict[str, Claim] = {}
        for root in ids:
            trail = {root: iter(self.claim(root).by or ())}
            while trail:
                id = next(reversed(trail))
                cited = next((c.id for c in trail[id] if c.id not in done), None)
                if cited is None:
                    done[id] = self.claims[trail.popitem()[0]]
                elif cited in trail:
                    circle = " -> ".join([*list(trail)[list(trail).index(cited) :], cited])
                    raise Refused(f"{self.claims[id].place.source}: These citations go in a circle: {circle}.")
                else:
                    trail[cited] = iter(self.claim(cited).by or ())
        return list(done.values())


def _nothing() -> Mapping[Any, Any]:
    return MappingProxyType({})


@dataclass(frozen=True, eq=False)
class Theory(Claims):
    """It never changes. Each declaration makes a new one, and what a prover finds is in its own library."""

    scope: Scope = field(default_factory=Scope)
    functions: tuple[Function, ...] = ()  # in the order of their introduction
    bodies: Mapping[Function, Term] = field(default_factory=lambda: MappingProxyType(Bodies()))
    claims: Mapping[str, Claim] = field(default_factory=_nothing)
    hideable: frozenset[str] = frozenset()  # ids of ours that give way to a user's
    notable: tuple[Term, ...] = ()  # places worth trying as witnesses; a variable is any number
    errata: tuple[Erratum, ...] = ()
    bounds: tuple[Bound, ...] = ()
    exercises: tuple[Exercise, ...] = ()
    passages: tuple[Passage, ...] = ()
    digests: tuple[str, ...] = ()  # of the published sentences, each with those of its formulas
    cited: Mapping[str, str] = field(default_factory=_nothing)  # results that the paper only cites, and where
    wording: Mapping[str, str] = field(default_factory=_nothing)  # slips of wording alone, and where
    titles: Mapping[str, str] = field(default_factory=_nothing)  # of the examples that the page shows, by id
    own: tuple[str, ...] = ()  # the ids that files beyond the paper's declare
    change: Change | None = None

    def extended(self, **more: Any) -> Theory:
        """A theory with more entries in these fields. In a mapping, a key that is there keeps its place."""
        for name, entries in more.items():
            if isinstance(old := getattr(self, name), tuple):
                more[name] = (*old, *entries)
            else:
                (merged := old.copy()).update(entries)
                more[name] = MappingProxyType(merged)
        return replace(self, **more)

    def adding(self, new: Claim) -> Theory:
        """If a user takes a hideable id, our claim keeps its place under a longer one."""
        id, hidden = new.id, f"{new.id} (ours)"

        def renamed(claim: Claim) -> Claim:
            by = claim.by and tuple(replace(cited, id=hidden) if cited.id == id else cited for cited in claim.by)
            return replace(claim, id=hidden if claim.id == id else claim.id, by=by)

        if id in self.hideable:
            claims = {claim.id: claim for claim in map(renamed, self.claims.values())}
            claims[id] = replace(renamed(new), id=id)
            return replace(self, claims=MappingProxyType(claims), hideable=self.hideable - {id})
        if id in self.claims:
            raise BadInput(f"There is already a claim called {id}. Choose another id.")
        return self.extended(claims={id: new})

    def function(self, name: str, arguments: int) -> Function:
        return self.scope.functions[self.scope.resolve(name)][arguments]

    def example(self, id: str) -> Example:
        claim = self.claim(id)
        if not isinstance(claim, Case):
            raise BadInput(f"{id} is no example. Give leaf counts, or an id such as case-figure-2.")
        return claim.example

    def main_ids(self) -> list[str]:
        return [claim.id for claim in self.claims.values() if claim.main]

    def chosen(self) -> set[Function]:
        """The functions that steps 6 and 7 settle."""
        return {function for choice in self.every(Choice) for function in choice.witnesses}

    def depends_on_choices(self, term: Term) -> bool:
        return not self.chosen().isdisjoint(mentioned([term], self.bodies))
