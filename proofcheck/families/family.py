"""A family file as data. This is all that its two readings, `reduction` and `members`, have in common."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Flag, auto
from functools import cache
from typing import NamedTuple

from proofcheck.kernel.terms import INTEGER, TRUE, Function, Kind, Sort, Term, applications, make, substitute, variable
from proofcheck.notation.forms import ZERO, form_of, opened

PARAMETER = Kind("parameter")  # so that no index or bound letter can be taken for one
VERTEX = Kind("vertex", numbered_by=INTEGER)
X, Y = variable("x", VERTEX), variable("y", VERTEX)

VERTEX_LABEL = Function("f", (X,), Sort.INT, TRUE)
EDGE_LABEL = Function("f", (X, Y), Sort.INT, TRUE)
SUM = Function("s", (X,), Sort.INT, TRUE)
ORIENTED_SUM = Function("os", (X,), Sort.INT, TRUE)
DEGREE = Function("deg", (X,), Sort.INT, TRUE)
ORDER = Function("|V|", (), Sort.INT, TRUE)
SIZE = Function("|E|", (), Sort.INT, TRUE)
READINGS = (VERTEX_LABEL, EDGE_LABEL, SUM, ORIENTED_SUM, DEGREE)


@cache
def vertex_name(name: str, indices: int) -> Function:
    """Applied to its indices, it names a vertex."""
    return Function(name, tuple(variable(f"#{place}") for place in range(indices)), Sort.INT, TRUE, gives=VERTEX)


@dataclass(frozen=True, eq=False, kw_only=True)
class Over(Function):
    """`forall`, `count`, `sum` or `distinct`, as its name says, over all vertices or all edges."""

    bound: tuple[Term, ...]  # a vertex, or the two ends of an edge; no other form binds these variables
    inside: Term
    text: str  # of the inside, as it was typed


def over(op: str, bound: tuple[Term, ...], inside: Term, text: str = "") -> Term:
    free = tuple(v for v in inside.variables if v not in bound)
    sort = Sort.BOOL if op in ("forall", "distinct") else Sort.INT
    return Over(op, free, sort, TRUE, bound=bound, inside=inside, text=text)(*free)


def inside_of(term: Term) -> Term:
    return substitute(term.data.inside, dict(zip(term.function.params, term.args, strict=True)))


def turned(term: Term) -> Term:
    """The inside of a form over edges, with the two ends changing places."""
    return substitute(inside_of(term), dict(zip(term.data.bound, reversed(term.data.bound), strict=True)))


@cache
def as_count(term: Term) -> Term:
    """A `forall` or a `distinct` within a larger statement, said by counting."""
    bound, inside = term.data.bound, inside_of(term)
    if term.name == "forall":
        return make("=", over("count", bound, make("not", make("and", inside, turned(term)))), ZERO)
    others = tuple(variable(f"{v.name}'", VERTEX) for v in bound)
    alike = over("count", others, make("=", inside, substitute(inside, dict(zip(bound, others, strict=True)))))
    return make("=", over("sum", bound, alike), (SIZE if bound[1:] else ORDER)())


def all_applications(term: Term) -> list[Term]:
    """Those inside its forms too."""
    found = list(applications(term))
    for application in applications(term):
        if isinstance(application.data, Over):
            found += all_applications(inside_of(application))
        elif form_of(application):
            found += [inner for part in opened(application)[1:] for inner in all_applications(part)]
    return found


class Reads(Flag):
    """What a statement needs of a labeling."""

    NOTHING = 0
    VERTEX_LABELS = auto()
    EDGE_LABELS = auto()
    ARROWS = auto()


_READS = {
    VERTEX_LABEL: Reads.VERTEX_LABELS,
    EDGE_LABEL: Reads.EDGE_LABELS,
    SUM: Reads.EDGE_LABELS,
    ORIENTED_SUM: Reads.EDGE_LABELS | Reads.ARROWS,
}


def reads(*terms: Term) -> Reads:
    needed = Reads.NOTHING
    for application in (application for term in terms for application in all_applications(term)):
        needed |= _READS.get(application.function, Reads.NOTHING)
    return needed


class Range(NamedTuple):
    """Bounds on an index, in the parameters and the indices before it. The line's condition still applies."""

    letter: Term
    lows: tuple[Term, ...]
    highs: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Line:
    """What a line says for each value of its indices that meets its condition. Of several items, each has its own."""

    number: int  # 0 for a line of a property that we ship
    text: str
    ranges: tuple[Range, ...] = ()
    condition: Term = TRUE
    names: tuple[Term, ...] = ()  # a vertex; the ends of an edge; or in `where`, the other name and the vertex
    formula: Term = TRUE  # a label, or a statement
    is_arrow: bool = False

    @property
    def indices(self) -> tuple[Term, ...]:
        return tuple(span.letter for span in self.ranges)


@dataclass(frozen=True, eq=False)
class Graph:
    name: str
    text: str  # of its first line
    parameters: tuple[Term, ...]
    vertices: tuple[Line, ...]
    edges: tuple[Line, ...]
    aliases: tuple[Line, ...]


class Property(NamedTuple):
    name: str
    lines: tuple[Line, ...]  # with those of the properties that it names
    number: int  # of its first line, or 0 if we ship it


class Names(NamedTuple):
    known: Mapping[str, Term]  # parameters and abbreviations
    vertices: Mapping[str, list[int]]  # each with the numbers of indices that it comes with
    given: Term = TRUE  # the graph's condition on its parameters


@dataclass(frozen=True, eq=False)
class FamilyClaim:
    id: str
    file: str
    number: int
    text: str
    graph: Graph
    condition: Term  # on the parameters: the graph's and the claim's own
    property: Property
    labels: tuple[Line, ...]
    lemmas: tuple[Line, ...]  # the `so` lines
    names: Names


@dataclass(frozen=True, eq=False)
class Assertion:
    """What gets a verdict: a claim's property, or one of its `so` lines."""

    id: str
    claim: FamilyClaim
    lines: tuple[Line, ...]
    is_lemma: bool

    @property
    def reads(self) -> Reads:
        return reads(*(line.formula for line in self.lines))


def assertions(claim: FamilyClaim) -> list[Assertion]:
    lemmas = (Assertion(f"{claim.id}.{place}", claim, (line,), True) for place, line in enumerate(claim.lemmas, 1))
    return [Assertion(claim.id, claim, claim.property.lines, False), *lemmas]
