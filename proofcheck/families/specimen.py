"""One member of a family, to be written or drawn: its labels, what the property reads, and whether it holds."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from proofcheck.errors import BadInput
from proofcheck.evaluator.values import CannotEvaluate
from proofcheck.families import family
from proofcheck.families.family import Assertion, FamilyClaim, Line, Over, Reads, all_applications, inside_of, reads
from proofcheck.families.inspection import Doubt, Inspection
from proofcheck.families.members import MOST_ROWS, Flaw, Item, Members, Parameters, name_text
from proofcheck.formats.annotated import MOST_DRAWN, TOO_MANY_TO_DRAW, Annotated, Cell, Part
from proofcheck.kernel.terms import Sort, Term, substitute
from proofcheck.notation.printer import show

_SUMS = (family.SUM, family.ORIENTED_SUM)


class Specimen(NamedTuple):
    graph: Annotated | None  # None if it is no simple graph
    holds: bool | None  # None if the statement has no clear meaning here
    flaw: Flaw | None
    remarks: Sequence[str] = ()  # on what the file says of things that are not in this member


def _is_small(members: Members) -> bool:
    graph = members.claim.graph
    return all(members.count(lines) <= MOST_DRAWN for lines in (graph.edges, graph.vertices))


def can_be_drawn(claim: FamilyClaim, parameters: Parameters) -> bool:
    with contextlib.suppress(Flaw, CannotEvaluate):
        if _is_small(Members(claim, [parameters])):
            Members(claim, [parameters]).build()
            return True
    return False


def specimen(assertion: Assertion, parameters: Parameters, title: str, to_draw: bool = False) -> Specimen:
    """Raises CannotEvaluate if it is too large. As in `check`, a fault of the labels refutes no `so` line."""
    claim, faulty = assertion.claim, None if assertion.is_lemma else False
    members = Members(claim, [parameters])
    try:
        if to_draw and not _is_small(Members(claim, [parameters])):
            raise BadInput(TOO_MANY_TO_DRAW)
        members.build()
    except Flaw as flaw:
        return Specimen(None, faulty, flaw)
    flaws = _flaws(members, assertion.reads)
    inspection, holds = Inspection(members), faulty if flaws else True
    members.rows_left = MOST_ROWS
    try:
        for line in () if flaws else assertion.lines:
            inspection.check(line)
    except Flaw as flaw:
        flaws, holds = [flaw], None if isinstance(flaw, Doubt) else False
    # What only another line of the claim reads is shown too, and has no say in the verdict.
    shown, unsure = reads(*(line.formula for line in (*claim.property.lines, *claim.lemmas))), set[Item]()
    if shown != assertion.reads or (flaws and not flaws[0].statement):
        with contextlib.suppress(CannotEvaluate):
            _flaws(members, shown)
            unsure = {item for flaw in _flaws(members, shown & ~Reads.ARROWS) for item in flaw.marked}
    marked = {tuple(sorted(item)) for flaw in flaws for item in flaw.marked}
    in_doubt = {Reads.EDGE_LABELS if item[1:] else Reads.VERTEX_LABELS for item in unsure}
    failing = [flaw.statement for flaw in flaws[:1] if flaw.statement]
    terms = _terms([*failing, *assertion.lines, *claim.property.lines], claim)
    forms = [form for form in terms if not any(labels in reads(form) for labels in in_doubt)]

    def part(items: list[Item], labeled: Reads) -> Part:
        columns: dict[str, Sequence[Cell]] = {}
        if labeled in shown:
            columns["label"] = [
                members.labels[x][0] if x in members.labels and x not in unsure else None for x in items
            ]
        ends = [x[::-1] if members.heads.get(x, (-1,))[0] == x[0] else x for x in items]
        at_fault = frozenset(place for place, item in enumerate(items) if item in marked)
        for form in (form for form in forms if items and len(form.data.bound) == len(items[0])):
            with contextlib.suppress(Flaw, CannotEvaluate, KeyError):  # it has no value, or an arrow is lacking
                values = [x if isinstance(x, int) else str(x) for x in inspection.each_value(form, Line(0, ""))]
                columns["sum" if inside_of(form).data in _SUMS else "value"] = values
                return Part(ends, columns, form.data.text, at_fault)
        return Part(ends, columns, "", at_fault)

    members.rows_left, names = MOST_ROWS, list(map(name_text, members.names))
    parts = part([(x,) for x in range(len(names))], Reads.VERTEX_LABELS), part(list(members.edges), Reads.EDGE_LABELS)
    arrows = [edge in members.heads and edge not in members.pointed_both_ways for edge in members.edges]
    graph = Annotated(title, names, *parts, arrows, flaws[0].problem if flaws else "")
    remarks = [flaw.problem for flaw in (*members.doubts[:1], *members.strays.values())]
    return Specimen(graph, holds, flaws[0] if flaws else None, remarks)


def _flaws(members: Members, needed: Reads) -> list[Flaw]:
    found: list[Flaw] = []
    try:
        found.extend(members.labeling(needed))
    except Flaw as flaw:
        found.append(flaw)
    return found


def _terms(lines: Sequence[Line], claim: FamilyClaim) -> Iterator[Term]:
    """The numbers, other than labels, that these lines read at a vertex or an edge; first those that must differ."""
    applied = [part for line in lines for part in all_applications(line.formula)]
    forms = sorted((part for part in applied if isinstance(part.data, Over)), key=lambda form: form.name != "distinct")

    def within(term: Term, form: Term) -> Iterator[Term]:
        own = set(term.variables) - set(claim.graph.parameters)
        if term.sort is Sort.BOOL or not own <= set(form.data.bound):
            yield from (found for arg in term.args for found in within(arg, form))
        elif own and reads(term) and term.data not in (family.VERTEX_LABEL, family.EDGE_LABEL):
            bound = tuple(x for x in form.data.bound if x in own)
            text = show(substitute(term, dict(zip(bound, (family.X, family.Y), strict=False))))
            text = re.sub(r"#\d+", "", re.sub(r"\bf\(([xy]), ", r"f(\1 -- ", text))
            yield family.over("sum", bound, term, form.data.text if term is inside_of(form) else text)

    yield from (found for form in forms for found in within(inside_of(form), form))
    x = family.X
    yield from (family.over("sum", (x,), part.data(x), f"{part.name}(x)") for part in applied if part.data in _SUMS)
