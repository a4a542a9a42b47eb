"""What claims files declare, as data."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.choices import Choices
from proofcheck.graphs.verifier import LabeledDigraph
from proofcheck.logic.kernel import Refused
from proofcheck.logic.printing import show_statement
from proofcheck.logic.scope import Scope
from proofcheck.logic.terms import Function, Term
from proofcheck.logic.typesetting import latex


class Role(StrEnum):
    GIVEN = "given"  # what a caterpillar is
    DEFINITION = "definition"
    RULE = "rule"  # what a free choice must obey
    CHOICE = "choice"  # the rules can be obeyed
    LEMMA = "lemma"
    QUESTION = "question"  # a reader's statement, proved like a lemma
    ASSUMPTION = "assumption"
    TESTED = "tested"
    EXAMPLE = "example"  # a statement about one caterpillar
    COMPUTED = "computed"  # a finite fact outside the notation


class Origin(StrEnum):
    PAPER = "paper"
    TACIT = "used without proof"
    REPAIRED = "repaired"  # the paper's, with a slip put right
    ADDED = "added"


@dataclass(frozen=True)
class Citation:
    id: str
    at: Mapping[Term, Term] | None = None


@dataclass(frozen=True, eq=False)
class Example:
    caterpillar: Caterpillar
    choices: Choices | None = None  # None stands for every choice


Search = Callable[[], list[LabeledDigraph]]  # a finite search, returning the counterexamples it finds


@dataclass(frozen=True, eq=False)
class Claim:
    id: str
    role: Role
    about: str
    statement: Term | None = None
    by: tuple[Citation, ...] | None = ()  # None: search for the facts to cite
    where: str = ""  # in the paper
    origin: Origin = Origin.ADDED
    section: str = ""
    source: str = ""  # file:line
    main: bool = False
    offered: bool = True  # to searches for a proof
    part_of: str = ""  # the calculation or choice that this is one step of
    induction: Term | None = None
    opaque_rounding: bool = False
    algebra: bool = False
    defines: Function | None = None
    witnesses: Mapping[Function, Function] = field(default_factory=dict)
    example: Example | None = None
    search: Search | None = None

    @property
    def text(self) -> str:
        return self.about if self.statement is None else show_statement(self.statement)

    def _repr_latex_(self) -> str | None:
        return None if self.statement is None else f"${latex(self.statement)}$"

    @property
    def is_premise(self) -> bool:
        """Part of the model of the algorithm, and not a statement about it."""
        return self.role in (Role.GIVEN, Role.DEFINITION, Role.RULE)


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
class Anchor:
    """Ties a hypothesis to a place in the paper's source; see claims/anchors.py."""

    place: tuple[tuple[str, ...], ...]  # all of these, each by the first of its names that the document has
    cue: str
    given: str
    aliases: Mapping[str, str]
    printed: str = ""  # more of the hypothesis, which the paper states as a formula
    integers: str = ""
    reals: str = ""
    on: str = ""
    skip: str = ""
    means: str = ""


@dataclass
class Theory:
    scope: Scope = field(default_factory=Scope)
    functions: list[Function] = field(default_factory=list)  # in the order of their introduction
    bodies: dict[Function, Term] = field(default_factory=dict)
    claims: dict[str, Claim] = field(default_factory=dict)
    errata: list[Erratum] = field(default_factory=list)
    bounds: list[Bound] = field(default_factory=list)
    exercises: list[Exercise] = field(default_factory=list)
    anchors: list[Anchor] = field(default_factory=list)
    cited: dict[str, str] = field(default_factory=dict)  # results that the paper only cites, and where
    wording: dict[str, str] = field(default_factory=dict)  # slips of wording alone, and where

    def copy(self) -> Theory:
        return replace(self, **{name: value.copy() for name, value in vars(self).items()})

    def claim(self, id: str) -> Claim:
        if id not in self.claims:
            hint = nearest(id, self.claims) or " 'proofcheck check --verbose' lists them all."
            raise BadInput(f"There is no claim called '{clipped(id)}'.{hint}")
        return self.claims[id]

    def having(self, *roles: Role) -> list[Claim]:
        return [claim for claim in self.claims.values() if claim.role in roles]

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
                    raise Refused(f"{self.claims[id].source}: These citations go in a circle: {circle}.")
                else:
                    trail[cited] = iter(self.claim(cited).by or ())
        return list(done.values())
