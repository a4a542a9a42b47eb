"""What to tell a reader whose proof is stuck. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from proofcheck.kernel.kernel import mentioned, premise
from proofcheck.kernel.ranges import well_defined
from proofcheck.kernel.terms import Term, applications, conjunction, implication, make, number, split, substitute
from proofcheck.notation.forms import Defined, form_of
from proofcheck.notation.printer import show
from proofcheck.prover.attempt import Attempt
from proofcheck.prover.library import cited
from proofcheck.prover.prover import Prover
from proofcheck.prover.selection import richest
from proofcheck.prover.tactics import Sketch, goals
from proofcheck.theory.claims import Citation, Lemma

MOST_VALUES = 14


@dataclass(frozen=True)
class Advice:
    case: str  # "base" or "step" in an induction, and else empty
    goal: str
    values: dict[str, bool | Fraction]  # on which the facts hold and the goal fails; they refute nothing
    from_library: bool  # the facts are those that a search has, as the lemma cites none
    suggestion: str  # arguments to `lemma` that close it, if the library has any


def advice(lemma: Lemma, prover: Prover) -> Advice | None:
    theory, all_goals = prover.theory, goals(lemma.statement, lemma.induction)
    if searched := prover.found_no_proof(lemma.id):
        sources = prover.offered(lemma.id)
        attempts = {case: richest(goal, sources) for case, goal in all_goals.items()}
    else:
        sources = cited(prover.library, lemma.by or ())
        sketch, _ = prover.tactics.as_cited(lemma, sources, thorough=False)
        attempts = {c: Attempt(goal, sketch.instances[goal], lemma.opaque_rounding) for c, goal in all_goals.items()}
    case = next((case for case, attempt in attempts.items() if attempt.check() != "unsat"), None)
    # These attempts are weaker than the proof that was tried, so the base may have closed there.
    if case == "base" and prover.tactics.closes(lemma.statement, all_goals[case], sources):
        case = "step"
    if case is None:
        return None
    goal = _readable(lemma, case)
    brought = applications(*(premise(*instance) for instance in attempts[case].instances))
    if searched:  # the whole library speaks of much that has no bearing on the goal
        bearing = mentioned([goal], theory.bodies)
        brought = tuple(term for term in brought if term.function in bearing)
    values = attempts[case].model(_worth_showing(goal, brought))
    if searched and any(map(form_of, applications(goal))):
        values = {}  # nothing is known here of what a count or a sum comes to, so its value would be nonsense
    if values and values[goal] and (missing := well_defined(goal)).op != "true":
        goal = missing  # it is an argument that may be out of range
    shown = {show(term): value for term, value in values.items() if term.op in ("var", "app")}
    return Advice(case, show(goal), shown, searched, "" if searched else _suggestion(lemma, prover))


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
    parts = [*goal.variables, *applications(goal), *sorted(brought, key=lambda term: term.size)]
    return [goal, *[part for part in dict.fromkeys(parts) if _can_be_typed(part)][:MOST_VALUES]]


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
