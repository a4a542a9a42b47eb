"""Reduces a statement about every member of a family to obligations in plain arithmetic. This file is trusted.

The vertices and the edges are cut into pieces, on each of which every name and label is one formula. A variable over
vertices or edges then becomes one case for each piece, with that piece's indices as variables. Whatever is only a
guess becomes an obligation: that a case is empty, that indices lie in a range, and what they are for a given name.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeVar

from proofcheck.families.family import (
    DEGREE,
    ORDER,
    ORIENTED_SUM,
    READINGS,
    SIZE,
    SUM,
    Assertion,
    FamilyClaim,
    Line,
    Over,
    Reads,
    as_count,
    inside_of,
    reads,
    turned,
)
from proofcheck.families.indices import ranges_of, solutions
from proofcheck.kernel.terms import (
    FALSE,
    TRUE,
    Function,
    Sort,
    Term,
    conjunction,
    conjuncts,
    implication,
    make,
    number,
    substitute,
    variable,
)
from proofcheck.notation.forms import ONE, ZERO, bind, form_of, opened, scaled_up
from proofcheck.notation.printer import quantifier_of

MOST_RENAMINGS = 4
MOST_OBLIGATIONS = 30_000
Positions = tuple[int, ...]  # some ends of a piece
End = TypeVar("End")
FIRST, SECOND, BOTH = (0,), (1,), (0, 1)


class Irreducible(Exception):
    """The message says why no obligations can be given."""


class Vertex(NamedTuple):
    name: Function
    indices: tuple[Term, ...]


@dataclass(frozen=True, eq=False)
class Piece:
    """Some vertices or edges: one for each value of the indices that meets the condition."""

    line: Line
    indices: tuple[Term, ...]
    condition: Term
    ends: tuple[Vertex, ...]
    labels: Mapping[Positions, Term] = field(default_factory=dict)  # those that are known, of its ends and of itself
    head: int | None = None  # the end that its arrow points at

    def at(self, values: Mapping[Term, Term]) -> Piece:
        def put(terms: Sequence[Term]) -> tuple[Term, ...]:
            return tuple(substitute(term, values) for term in terms)

        ends = tuple(Vertex(end.name, put(end.indices)) for end in self.ends)
        labels = dict(zip(self.labels, put(list(self.labels.values())), strict=True))
        return Piece(self.line, put(self.indices), substitute(self.condition, values), ends, labels, self.head)

    def marked(self, mark: str) -> Piece:
        """With other variables for its indices. No one can type a name with such a mark."""
        return self.at({x: variable(f"{x.name}@{mark}") for x in self.indices})

    def where(self, *conditions: Term) -> Piece:
        return replace(self, condition=conjunction(self.condition, *conditions))

    def ends_at(self, positions: Positions) -> tuple[Vertex, ...]:
        return tuple(self.ends[position] for position in positions)


@dataclass(frozen=True)
class Setting:
    """What is known at some place within a statement."""

    line: Line
    given: Term = TRUE
    depth: int = 0  # how many forms are round it
    vertices: Mapping[Term, Vertex] = field(default_factory=dict)
    labels: Mapping[tuple[Vertex, ...], Term] = field(default_factory=dict)

    def where(self, condition: Term) -> Setting:
        return replace(self, given=conjunction(self.given, condition))

    def within(self, bound: Sequence[Term], piece: Piece) -> Setting:
        labels = {piece.ends_at(at)[::way]: label for at, label in piece.labels.items() for way in (1, -1)}
        vertices = {**self.vertices, **dict(zip(bound, piece.ends, strict=True))}
        given = conjunction(self.given, piece.condition)
        return Setting(self.line, given, self.depth + 1, vertices, {**self.labels, **labels})


class Need(NamedTuple):
    """Why an obligation is there."""

    line: Line
    what: str


def same(these: Sequence[Vertex], those: Sequence[Vertex]) -> Term:
    if [end.name for end in these] != [end.name for end in those]:
        return FALSE
    return equal(*([x for end in ends for x in end.indices] for ends in (these, those)))


def equal(these: Sequence[Term], those: Sequence[Term]) -> Term:
    return conjunction(*(make("=", a, b) for a, b in zip(these, those, strict=True) if a is not b))


def denied(condition: Term) -> Term:
    return TRUE if condition is FALSE else make("not", condition)


def added(terms: Sequence[Term]) -> Term:
    half = len(terms) // 2
    return make("+", added(terms[:half]), added(terms[half:])) if half else terms[0] if terms else ZERO


def pairs(pieces: Sequence[Piece], others: Sequence[Piece]) -> Iterator[tuple[int, int, Term]]:
    """Any two different members of disjoint pieces. `others` are the same pieces, with other variables."""
    for a, b in itertools.combinations_with_replacement(range(len(pieces)), 2):
        if a != b or pieces[a].indices:
            apart = TRUE if a != b else denied(equal(pieces[a].indices, others[b].indices))
            yield a, b, conjunction(pieces[a].condition, others[b].condition, apart)


class Reduction:
    """`possible` tells whether conditions can hold together. It is only a hint."""

    def __init__(self, claim: FamilyClaim, needed: Reads, possible: Callable[..., bool]) -> None:
        self.claim, self.possible = claim, possible
        self.needs: dict[Term, Need] = {}
        self._lookups: dict[tuple[Piece, Positions], tuple[Callable[..., Piece], Term]] = {}
        self.listed_vertices = [self._piece(line) for line in claim.graph.vertices]
        self.aliases = [self._piece(line) for line in claim.graph.aliases]
        self.listed_edges = [case for line in claim.graph.edges for case in self._resolved(self._piece(line))]
        self._require_a_simple_graph()
        self.vertex_labels = self._labels(FIRST) if Reads.VERTEX_LABELS in needed else []
        self.edge_labels = self._labels(BOTH) if Reads.EDGE_LABELS in needed else []
        self.needs_arrows = Reads.ARROWS in needed
        self.vertices, self.edges = self.listed_vertices, self.listed_edges
        if Reads.EDGE_LABELS in needed:
            self.edges = self._labeled(self.edges, BOTH)
        self.edges_with_ends = self.edges  # cut finer, so that the labels of their ends are known too
        if Reads.VERTEX_LABELS in needed:
            self.vertices = self._labeled(self.vertices, FIRST)
            self.edges_with_ends = self._labeled(self._labeled(self.edges, FIRST), SECOND)
        self._of_the_labeling = self.needs

    def obligations(self, assertion: Assertion) -> dict[Term, Need]:
        """If these hold, then every member is a simple graph, has the labels that are read, and meets the lines."""
        self.needs = dict(self._of_the_labeling)
        for line in () if assertion.is_lemma else self.claim.labels:
            for case in self._resolved(self._piece(replace(line, formula=TRUE))):
                self._need(line, "all that it labels is in the graph", case.condition, self._exists(case.ends))
        for line in assertion.lines:
            self._require(line.formula, Setting(line, line.condition))
        return self.needs

    def _need(self, line: Line, what: str, given: Term, conclusion: Term) -> None:
        given = conjunction(self.claim.condition, given)
        for part in (part for part in conjuncts(conclusion) if part not in conjuncts(given)):
            self.needs.setdefault(implication(given, part), Need(line, what))
        if len(self.needs) > MOST_OBLIGATIONS:
            raise Irreducible(f"it has more than {MOST_OBLIGATIONS:,} cases")

    def _can_hold(self, piece: Piece, condition: Term) -> bool:
        """Whether the condition may hold somewhere on the piece. If the hint says no, that must be proved."""
        parts = conjuncts(conjunction(self.claim.condition, piece.condition, condition))
        if condition is not FALSE and self.possible(*parts):
            return True
        self._need(piece.line, "some cases never meet", piece.condition, denied(condition))
        return False

    # The graph.

    def _piece(self, line: Line) -> Piece:
        setting = Setting(line, line.condition)
        ends = tuple(self._named(name, setting) for name in line.names)
        piece = Piece(line, line.indices, line.condition, ends, head=1 if line.is_arrow else None)
        if line.formula is TRUE:
            return piece
        label = self.term(line.formula, setting)
        self._need(line, "its labels are whole", line.condition, equal([label], [_floor(label)]))
        return replace(piece, labels={BOTH[: len(ends)]: label})

    def _named(self, name: Term, setting: Setting) -> Vertex:
        indices = [self.term(x, setting) for x in name.args]
        self._need(setting.line, "its indices are whole", setting.given, equal(indices, list(map(_floor, indices))))
        return Vertex(name.function, tuple(map(_floor, indices)))

    def _inverse(self, piece: Piece, positions: Positions, is_full: bool) -> tuple[Callable[..., Piece], list[Term]]:
        """Guesses the indices from the ends at these positions. With `is_full`, none stays open.

        Gives a function from such ends to the piece at that guess, and the indices that stay open.
        """
        own = [x for end in piece.ends_at(positions) for x in end.indices]
        slots = [variable(f"#slot{place}") for place in range(len(own))]
        guess = solutions(list(zip(own, slots, strict=True)), piece.indices, piece.condition, is_full)
        left = [x for x in piece.indices if x not in guess]
        allowed = {*slots, *left, *self.claim.graph.parameters}
        assert all(value.sort is Sort.INT and allowed.issuperset(value.variables) for value in guess.values())
        assert guess.keys() <= set(piece.indices) and not (is_full and left)

        def at(ends: Sequence[Vertex]) -> Piece:
            there = piece.at(guess).at(dict(zip(slots, (x for end in ends for x in end.indices), strict=True)))
            return there.where(same(there.ends_at(positions), ends))

        return at, left

    def _found(self, piece: Piece, positions: Positions, ends: Sequence[Vertex]) -> Piece:
        """What a piece says of these ends. Its condition is that it says anything."""
        if same(piece.ends_at(positions), ends) is FALSE:
            return replace(piece, condition=FALSE)
        if (piece, positions) not in self._lookups:
            at, _ = self._inverse(piece, positions, is_full=True)
            back = at(piece.ends_at(positions))
            labels = equal(list(back.labels.values()), list(piece.labels.values()))
            self._lookups[piece, positions] = at, conjunction(back.condition, same(back.ends, piece.ends), labels)
        at, says_the_same = self._lookups[piece, positions]
        self._need(piece.line, "its indices can be told from its names", piece.condition, says_the_same)
        return at(ends)

    def _exists(self, ends: Sequence[Vertex]) -> Term:
        pieces, positions = (self.listed_edges, BOTH) if ends[1:] else (self.listed_vertices, FIRST)
        ways = (self._found(piece, positions, way).condition for piece in pieces for way in _both_ways(ends))
        options = [way for way in ways if way is not FALSE]
        return make("or", *options)

    def _resolved(self, piece: Piece, start: int = 0, renamings: int = 0) -> list[Piece]:
        """Cases of a piece, in which its ends from `start` on have their own names and no other."""
        if start == len(piece.ends):
            return [piece]
        if renamings > MOST_RENAMINGS:
            raise Irreducible(f"line {piece.line.number} goes through more than {MOST_RENAMINGS} 'where' lines")
        offers = [self._found(alias, FIRST, piece.ends[start : start + 1]) for alias in self.aliases]
        cases, rest = self._cut(piece, offers, lambda a, b: same(a.ends[1:], b.ends[1:]))
        found = self._resolved(rest, start + 1) if not cases or self._can_hold(piece, rest.condition) else []
        for case, alias in cases:
            renamed = replace(case, ends=(*case.ends[:start], alias.ends[1], *case.ends[start + 1 :]))
            found += self._resolved(renamed, start, renamings + 1)
        return found

    def _cut(
        self, piece: Piece, offers: Sequence[Piece], agree: Callable[[Piece, Piece], Term]
    ) -> tuple[list[tuple[Piece, Piece]], Piece]:
        """Disjoint cases of a piece, each with the first offer that applies there; and the case that none does."""
        live = [offer for offer in offers if self._can_hold(piece, offer.condition)]
        cases = []
        for place, offer in enumerate(live):
            case = piece.where(offer.condition)
            earlier = [other for other in live[:place] if self._can_hold(case, other.condition)]
            for other in earlier:
                what = f"it agrees with line {other.line.number}"
                self._need(offer.line, what, conjunction(case.condition, other.condition), agree(offer, other))
            new = conjunction(*(denied(other.condition) for other in earlier))
            if not earlier or self._can_hold(case, new):
                cases.append((case.where(new), offer))
        return cases, piece.where(*(denied(offer.condition) for offer in live))

    def _require_a_simple_graph(self) -> None:
        for alias in self.aliases:
            self._need(alias.line, "its left side is no vertex", alias.condition, denied(self._exists(alias.ends[:1])))
            self._resolved(replace(alias, ends=alias.ends[:1]))  # which needs all that speak of this name to agree
            for case in self._resolved(alias, start=1):
                self._need(alias.line, "its right side is a vertex", case.condition, self._exists(case.ends[1:]))
        for edge in self.listed_edges:
            for end in edge.ends:
                self._need(edge.line, "the ends of its edges are vertices", edge.condition, self._exists([end]))
            self._need(edge.line, "it has no loop", edge.condition, denied(same(edge.ends[:1], edge.ends[1:])))
        for pieces in (self.listed_vertices, self.listed_edges):
            others = [piece.marked("other") for piece in pieces]
            for a, b, both in pairs(pieces, others):
                for way in _both_ways(others[b].ends):
                    self._need(others[b].line, "it lists nothing twice", both, denied(same(pieces[a].ends, way)))

    # The labeling.

    def _labels(self, positions: Positions) -> list[Piece]:
        """Arrows come first, so that an edge has one if any of its lines gives it."""
        lines = sorted(self.claim.labels, key=lambda line: not line.is_arrow)
        return [
            case for line in lines if len(line.names) == len(positions) for case in self._resolved(self._piece(line))
        ]

    def _labeled(self, pieces: Sequence[Piece], positions: Positions) -> list[Piece]:
        """Cases of the pieces, in which the label at these positions is known."""
        own = BOTH[: len(positions)]

        def agree(a: Piece, b: Piece) -> Term:
            clash = self.needs_arrows and {a.head, b.head} == {0, 1}
            return FALSE if clash else equal([a.labels[own]], [b.labels[own]])

        found = []
        for piece in pieces:
            offers = []
            for line in self.edge_labels if positions is BOTH else self.vertex_labels:
                for head, way in zip((1, 0), _both_ways(piece.ends_at(positions)), strict=False):
                    offers.append(replace(self._found(line, own, way), head=None if line.head is None else head))
            cases, rest = self._cut(piece, offers, agree)
            self._need(piece.line, "all that it names has a label", rest.condition, FALSE)
            for case, offer in cases:
                if offer.head is None and positions is BOTH and self.needs_arrows:
                    self._need(offer.line, "its edges have an arrow", case.condition, FALSE)
                found.append(
                    replace(
                        case,
                        labels={**case.labels, positions: offer.labels[own]},
                        head=offer.head if positions is BOTH else case.head,
                    )
                )
        return found

    # Statements.

    def pieces_under(self, term: Term, mark: object) -> list[Piece]:
        """Those that a form over vertices or edges runs over."""
        edges = self.edges_with_ends if Reads.VERTEX_LABELS in reads(inside_of(term)) else self.edges
        return [piece.marked(str(mark)) for piece in (edges if term.data.bound[1:] else self.vertices)]

    def _require(self, statement: Term, setting: Setting) -> None:
        form = statement.data if isinstance(statement.data, Over) else None
        if statement.op == "and":
            for part in statement.args:
                self._require(part, setting)
        elif statement.op == "=>":
            self._require(statement.args[1], setting.where(self.term(statement.args[0], setting)))
        elif (quantifier := quantifier_of(statement)) and quantifier[0] == "forall":
            _, _, _, inside, within = self._entered(quantifier[1], setting)
            self._require(inside.args[0], within)
        elif form and form.name == "forall":
            for piece in self.pieces_under(statement, setting.depth):
                for bound in _both_ways(form.bound):
                    self._require(inside_of(statement), setting.within(bound, piece))
        elif form and form.name == "distinct":
            pieces, others = (self.pieces_under(statement, f"{setting.depth}{prime}") for prime in ("", "'"))
            values = [self._each_once(statement, setting, piece) for piece in pieces]
            for a, b, both in pairs(pieces, others):
                other = substitute(values[b], dict(zip(pieces[b].indices, others[b].indices, strict=True)))
                self._need(setting.line, "", conjunction(setting.given, both), make("!=", values[a], other))
        else:
            self._need(setting.line, "", setting.given, self.term(statement, setting))

    def _each_once(self, form: Term, setting: Setting, piece: Piece) -> Term:
        """The inside of a form on a piece. On an edge, it must not matter which end is called which."""
        within = setting.within(form.data.bound, piece)
        value, back = self.term(inside_of(form), within), self.term(turned(form), within)
        if value is not back:
            alike = make("<=>" if value.sort is Sort.BOOL else "=", value, back)
            self._need(setting.line, "its term is the same both ways round", within.given, alike)
        return value

    def _entered(self, form: Term, setting: Setting) -> tuple[Term, Term, Term, Term, Setting]:
        """Of a form over integers: a new variable, its two ends, the inside as written, and the setting there."""
        bound, low, high, inside = opened(form)
        x, low, high = variable(f"{bound.name}@{setting.depth}"), self.term(low, setting), self.term(high, setting)
        within = replace(setting, depth=setting.depth + 1).where(_between(low, x, high))
        return x, low, high, substitute(inside, {bound: x}), within

    def term(self, term: Term, setting: Setting) -> Term:
        """The same number or condition, in the parameters and indices alone."""
        if term.data in (ORDER, SIZE):
            pieces = self.listed_vertices if term.data is ORDER else self.listed_edges
            return added([self._total(piece.marked("counted"), ONE) for piece in pieces])
        if isinstance(term.data, Over):
            return self._over(term, setting) if term.sort is Sort.INT else self.term(as_count(term), setting)
        if form_of(term):
            x, low, high, inside, within = self._entered(term, setting)
            if term.name in ("max", "min"):
                self._need(setting.line, f"its {term.name} is of something", setting.given, make("<=", low, high))
            return _bound(term.name, x, low, high, self.term(inside, within))
        if term.data in READINGS or (term.args and term.args[0].opaque):
            return self._at_vertices(term, setting)
        args: list[Term] = []
        for arg in term.args:
            args.append(self.term(arg, setting.where(_guard(term.op, args))))
        return make(term.op, *args, data=term.data)

    def _over(self, form: Term, setting: Setting) -> Term:
        totals = []
        for piece in self.pieces_under(form, setting.depth):
            value = self._each_once(form, setting, piece)
            totals.append(self._total(piece, make("if", value, ONE, ZERO) if form.name == "count" else value))
        return added(totals)

    def _total(self, piece: Piece, summand: Term, indices: Sequence[Term] | None = None, given: Term = TRUE) -> Term:
        """The sum over those values of the indices, by default all, that meet the piece's condition."""
        indices = piece.indices if indices is None else indices
        spans = [(x, lows[0], highs[0]) for x, lows, highs in ranges_of(indices, piece.condition)]
        assert len(spans) == len(indices) and {x for x, _, _ in spans} == set(indices)
        total = summand if piece.condition is TRUE else make("if", piece.condition, summand, ZERO)
        for place, (x, low, high) in reversed(list(enumerate(spans))):
            assert all(y not in (*low.variables, *high.variables) for y, _, _ in spans[place:])
            within = conjunction(given, piece.condition)
            self._need(piece.line, "its indices are in range", within, _between(low, x, high))
            total = _bound("sum", x, low, high, total)
        return total

    def _at_vertices(self, term: Term, setting: Setting) -> Term:
        """A label, a sum or a degree; or whether two vertices are the same."""
        ends = tuple(setting.vertices.get(x) or self._named(x, setting) for x in term.args)
        cases = [Piece(setting.line, (), setting.given, ends)]
        if any(x not in setting.vertices for x in term.args):
            cases = self._resolved(cases[0])
            for case, position in itertools.product(cases, range(len(ends))):
                self._need(setting.line, "it names only vertices", case.condition, self._exists([case.ends[position]]))
        if term.op != "app":
            values = [same(case.ends[:1], case.ends[1:]) for case in cases]
            values = values if term.op == "=" else list(map(denied, values))
        elif term.data in (SUM, ORIENTED_SUM, DEGREE):
            values = [self._incident(term.function, case) for case in cases]
        elif ends in setting.labels:
            return setting.labels[ends]
        else:
            for case in cases if ends[1:] else ():
                self._need(setting.line, "it names only edges", case.condition, self._exists(case.ends))
            positions = BOTH if ends[1:] else FIRST
            cases = self._labeled(cases, positions)
            values = [case.labels[positions] for case in cases]
        # The cases are disjoint and leave nothing out, so the last needs no condition.
        value = values.pop() if values else FALSE if term.sort is Sort.BOOL else ZERO
        for case, other in zip(cases, values, strict=False):
            own = (part for part in conjuncts(case.condition) if part not in conjuncts(setting.given))
            value = make("if", conjunction(*own), other, value)
        return value

    def _incident(self, function: Function, vertex: Piece) -> Term:
        """s, os or deg: each piece of edges is solved for that end, and an index that stays open is summed over."""
        totals = []
        for edge, side in itertools.product(self.listed_edges if function is DEGREE else self.edges, BOTH):
            if edge.ends[side].name is not vertex.ends[0].name:
                continue
            edge = edge.marked("incident")
            at, left = self._inverse(edge, (side,), is_full=False)
            there, back = at(vertex.ends), at(edge.ends[side : side + 1])
            self._need(
                edge.line, "its indices can be told from an end", edge.condition, equal(back.indices, edge.indices)
            )
            if self._can_hold(vertex, there.condition):
                label = ONE if function is DEGREE else there.labels[BOTH]
                leaves = function is ORIENTED_SUM and there.head != side
                totals.append(self._total(there, make("neg", label) if leaves else label, left, vertex.condition))
        return added(totals)


def _floor(term: Term) -> Term:
    return term if term.sort is Sort.INT else make("floor", term)


def _bound(op: str, x: Term, low: Term, high: Term, inside: Term) -> Term:
    inside, scale = scaled_up(inside)
    form = bind(op, x, low, high, inside)
    return form if scale == 1 else make("/", form, number(scale))


def _guard(op: str, before: Sequence[Term]) -> Term:
    """When the next argument is read at all. Only then must its names be vertices."""
    if op == "if" and before:
        return denied(before[0]) if before[1:] else before[0]
    return conjunction(*(before if op in ("and", "=>") else map(denied, before) if op == "or" else ()))


def _between(low: Term, x: Term, high: Term) -> Term:
    return make("and", make("<=", low, x), make("<=", x, high))


def _both_ways(ends: Sequence[End]) -> list[Sequence[End]]:
    return [ends, ends[::-1]] if ends[1:] else [ends]
