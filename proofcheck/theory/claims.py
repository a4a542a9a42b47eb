"""A claim, in each of the roles that it can have."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum

from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.choices import Choices
from proofcheck.graphs.verifier import LabeledDigraph
from proofcheck.kernel.terms import Function, Term
from proofcheck.notation.printer import show_statement
from proofcheck.notation.typesetter import latex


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

    @property
    def in_words(self) -> str:
        return "the paper gives no proof" if self is Origin.TACIT else self.value


@dataclass(frozen=True)
class Citation:
    id: str
    at: Mapping[Term, Term] | None = None


@dataclass(frozen=True, eq=False)
class Example:
    caterpillar: Caterpillar
    choices: Choices | None = None  # None stands for every choice


Search = Callable[[], list[LabeledDigraph]]  # a finite search, returning the counterexamples it finds


@dataclass(frozen=True)
class Place:
    """Where a claim comes from."""

    where: str = ""  # in the paper
    origin: Origin = Origin.ADDED
    section: str = ""  # of our claims
    file: str = ""
    line: int = 0

    @property
    def source(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


@dataclass(frozen=True, eq=False)
class Claim:
    """What all claims have. A role that needs more has a class of its own below."""

    id: str
    role: Role
    about: str
    statement: Term | None = None
    by: tuple[Citation, ...] | None = ()  # None: search for the facts to cite
    place: Place = Place()
    main: bool = False  # shown in the short report
    offered: bool = True  # to searches for a proof
    part_of: str = ""  # the calculation or choice that this is one step of

    @property
    def where(self) -> str:
        return self.place.where

    @property
    def text(self) -> str:
        return self.about if self.statement is None else show_statement(self.statement)

    def _repr_latex_(self) -> str | None:
        return None if self.statement is None else f"${latex(self.statement)}$"

    @property
    def is_premise(self) -> bool:
        """Part of the model of the algorithm, and not a statement about it."""
        return self.role in (Role.GIVEN, Role.DEFINITION, Role.RULE)


@dataclass(frozen=True, eq=False, kw_only=True)
class Lemma(Claim):
    """A statement to prove."""

    statement: Term
    induction: Term | None = None  # the variable to do induction on
    opaque_rounding: bool = False  # the solvers know of floor and ceil only what the cited facts say
    algebra: bool = False  # SymPy derives it too


@dataclass(frozen=True, eq=False, kw_only=True)
class Definition(Claim):
    """Its statement is the function's equation."""

    statement: Term
    function: Function


@dataclass(frozen=True, eq=False, kw_only=True)
class Choice(Claim):
    """The rules can be obeyed: each unknown function has a defined one that does so."""

    witnesses: Mapping[Function, Function]


@dataclass(frozen=True, eq=False, kw_only=True)
class Case(Claim):
    """A statement about one caterpillar."""

    statement: Term
    example: Example


@dataclass(frozen=True, eq=False, kw_only=True)
class FiniteFact(Claim):
    """It is outside the notation, and holds if the search finds no counterexample."""

    search: Search
