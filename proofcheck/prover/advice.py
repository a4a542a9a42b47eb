"""What to tell a reader whose proof is stuck. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from proofcheck.kernel.kernel import goal, mentioned, premise
from proofcheck.kernel.ranges import well_defined
from proofcheck.kernel.terms import (
    INTEGER,
    Term,
    applications,
    conjunction,
    implication,
    make,
    number,
    split,
    substitute,
)
from proofcheck.notation.forms import Defined, form_of
from proofcheck.notation.printer import show
from proofcheck.prover.aids import Sketch
from proofcheck.prover.arithmetic.linear import is_nonlinear
from proofcheck.prover.attempt import Attempt
from proofcheck.prover.instances import Source
from proofcheck.prover.library import cited
from proofcheck.prover.prover import Prover
from proofcheck.prover.selection import richest
from proofcheck.prover.tactics import MOST_PARTS, Tactics, goals, parts
from proofcheck.theory.claims import Citation, Lemma

MOST_VALUES = 14


@dataclass(frozen=True)
class Advice:
    case: str  # "base" or "step" in an induction, and else empty
    goal: str
    values: dict[str, bool | Fraction]  # on which the facts hold and the goal fails; they refute nothing
    from_library: bool  # the facts are those that a search has, as the lemma cites none
    suggestion: str  # arguments to `lemma` that close it, if the library has any
    closed: tuple[str, ...] = ()  # the other parts, which were tried and do follow
    variable: str = ""  # of the induction


def advice(lemma: Lemma, prover: Prover) -> Advice | None:
    searched = prover.found_no_proof(lemma.id)
    sources = prover.offered(lemma.id) if searched else cited(prover.library, lemma.by or ())
    opening = _Opening(lemma, sources, prover.tactics, searched)
    if not opening.narrowed():
        return None
    goal, attempt = opening.statement, opening.attempt()
    brought = applications(*(premise(*instance) for instance in attempt.instances))
    if searched:  # the whole library speaks of much that has no bearing on the goal
        bearing = mentioned([goal], prover.theory.bodies)
        brought = tuple(term for term in brought if term.function in bearing)
    values = attempt.model(_worth_showing(goal, brought))
    if searched and (is_nonlinear(goal) or any(map(form_of, applications(goal)))):
        values = {}  # nothing is known here of what a product or a sum comes to, so its value would be nonsense
    if values and values[goal] and (missing := well_defined(goal)).op != "true":
        goal = missing  # it is an argument that may be out of range
    shown = {show(term): value for term, value in values.items() if term.op in ("var", "app")}
    suggestion, n = "" if searched else _suggestion(lemma, prover), opening.lemma.induction
    return Advice(opening.case, show(goal), shown, searched, suggestion, tuple(opening.closed), n.name if n else "")


class _Opening:
    """Narrows a stuck lemma down to the case of an induction, and then to the part, that is really open."""

    def __init__(self, lemma: Lemma, sources: list[Source], tactics: Tactics, searched: bool) -> None:
        self.lemma, self.sources, self.tactics, self.searched = lemma, sources, tactics, searched
        self.statement, self.goal, self.case, self.closed = lemma.statement, goal(lemma.statement), "", list[str]()

    def attempt(self) -> Attempt:
        if self.searched:
            return richest(self.goal, self.sources)
        sketch, _ = self.tactics.as_cited(self.lemma, self.sources, thorough=False)
        instances = sketch.instances[goals(self.lemma.statement, self.lemma.induction)[self.case]]
        return Attempt(self.goal, instances, self.lemma.opaque_rounding)

    def narrowed(self) -> bool:
        """False if nothing seems open."""
        if self.lemma.induction:
            self._take_case()
        self._take_part()
        if self.searched and not self.lemma.induction:
            for n in self.tactics.inductive(self.statement)[:1]:
                if n.kind is INTEGER and self._closes(goals(self.statement, n)["base"]):
                    self.lemma = replace(self.lemma, statement=self.statement, induction=n)
                    self._take_case()
        return self.attempt().check() != "unsat"

    def _closes(self, term: Term) -> bool:
        return self.tactics.closes(self.lemma.statement, term, self.sources)

    def _take_case(self) -> None:
        cases = goals(self.lemma.statement, self.lemma.induction)
        self.case = "step" if self._closes(cases["base"]) else "base"
        self.statement, self.goal = _readable(self.lemma, self.case), cases[self.case]
        other = "base" if self.case == "step" else "step" if self._closes(cases["step"]) else ""
        self.closed += [f"the {other} of the induction"] if other else []

    def _take_part(self) -> None:
        smaller, hypotheses = parts(self.statement), conjunction(*split(self.goal)[0])
        if not 1 < len(smaller) <= MOST_PARTS:
            return
        as_goals = {part: implication(hypotheses, part) if self.case else goal(part) for part in smaller}
        if self.searched and not self.case:
            still_open = [part for part in smaller if not self.tactics.search_part(self.lemma, part, self.sources)]
        else:
            still_open = [part for part in smaller if not self._closes(as_goals[part])]
        if still_open:
            shared = len(split(self.statement)[0])
            self.closed += [show(_under(part, shared)) for part in smaller if part not in still_open]
            self.statement, self.goal = still_open[0], as_goals[still_open[0]]


def _under(part: Term, shared: int) -> Term:
    """Without the first hypotheses, which all parts have."""
    hypotheses, conclusion = split(part)
    return implication(conjunction(*hypotheses[shared:]), conclusion)


def _readable(lemma: Lemma, case: str) -> Term:
    """The goal without the ranges of its variables and arguments."""
    statement, n = lemma.statement, lemma.induction
    if n is None:
        return statement
    if case == "base":
        hypotheses, conclusion = split(statement)
        return implication(conjunction(make("<=", n, number(0)), *hypotheses), conclusion)
    following = substitute(statement, {n: make("+", n, number(1))})
    return make("=>", make("and", make("<=", number(0), n), statement), following)


def _worth_showing(goal: Term, brought: Sequence[Term]) -> list[Term]:
    """The goal and its parts first, then what the facts bring in."""
    terms = [*goal.variables, *applications(goal), *sorted(brought, key=lambda term: term.size)]
    return [goal, *[part for part in dict.fromkeys(terms) if _can_be_typed(part)][:MOST_VALUES]]


def _can_be_typed(term: Term) -> bool:
    return all(form_of(part) or not isinstance(part.data, Defined) for part in applications(term))


def _suggestion(lemma: Lemma, prover: Prover) -> str:
    """The reader's own citations are kept where they can be, as the lemma may mean to show how it follows."""
    plain = replace(lemma, by=None, opaque_rounding=False)
    sketch = prover.search(plain) or (prover.search(replace(plain, induction=None)) if lemma.induction else None)
    if sketch is None:
        return ""
    needed = _ids(sketch, prover)
    own = [c.id for c in lemma.by or () if prover.proved(c.id)]
    induction = f', induction="{sketch.induction.name}"' if sketch.induction else ""
    for ids in ([*dict.fromkeys([*own, *needed])], needed):
        attempt = replace(plain, induction=sketch.induction)
        for id in [id for id in ids if id not in own]:  # drop what the reader's own citations make needless
            fewer = [other for other in ids if other != id]
            ids = fewer if prover.follows(attempt, map(Citation, fewer)) else ids
        as_typed, closed = prover.tactics.as_cited(attempt, cited(prover.library, map(Citation, ids)))
        if closed and prover.proves(attempt, as_typed):  # z3 alone found it, and cvc5 must follow
            return "by=[" + ", ".join(f'"{id}"' for id in ids) + f"]{induction}"
    return f"by=None{induction}" if prover.proves(plain, sketch) else ""


def _ids(sketch: Sketch, prover: Prover) -> list[str]:
    used = {citation.id for citation in prover.citations(sketch)}
    return [id for id in prover.library.claims if id in used]
