"""Closed forms of sums and counts of piecewise polynomials. Each is worked out here, and then proved by induction."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from proofcheck.kernel.kernel import Instance, goal, induction_goals, is_recursive, premise
from proofcheck.kernel.ranges import well_defined
from proofcheck.kernel.terms import (
    FALSE,
    TRUE,
    Term,
    applications,
    conjunction,
    conjuncts,
    implication,
    make,
    number,
    split,
    substitute,
    variable,
)
from proofcheck.notation.forms import ONE, ZERO, form_of, opened
from proofcheck.prover.aids import Aid, Sketch, unfolded
from proofcheck.prover.arithmetic.cases import Cases
from proofcheck.prover.arithmetic.linear import is_nonlinear, with_linear_lemma
from proofcheck.prover.arithmetic.lowering import fraction, lowered
from proofcheck.prover.arithmetic.polynomials import (
    Polynomial,
    TooHard,
    Unknowns,
    combination,
    floors_in,
    replaced,
    summed,
    unknown,
)
from proofcheck.prover.arithmetic.products import multiplied
from proofcheck.prover.arithmetic.remainders import floor_facts
from proofcheck.prover.attempt import Attempt, Budget
from proofcheck.prover.expansion import recursion_of
from proofcheck.prover.guesses import as_number
from proofcheck.prover.instances import Source

EFFORT = 12_000  # the budget for one statement
SHORT_EFFORT = 750
MOST_STRIDE = 120
MOST_UNFOLDED = 20


class ClosedForm(NamedTuple):
    value: Term
    instance: Instance  # says that the form has this value


@dataclass(frozen=True)
class _Piece:
    """The places stride*x + offset, for those x that meet the conditions, and what is summed there."""

    summand: Term
    stride: int = 1
    offset: int = 0
    conditions: tuple[Term, ...] = ()


class Sums:
    """Remembers its closed forms. All its work comes out of one budget. A summand may use the `definitions`."""

    def __init__(self, definitions: Iterable[Source] = ()) -> None:
        self.budget, self.cases = Budget(EFFORT), Cases(self.never)
        self.definitions = {source.defines: source.fact for source in definitions if source.defines}
        self._known: dict[tuple[Term, Term], ClosedForm | None] = {}

    def closing(self, term: Term, instances: Sequence[Instance] = ()) -> list[Instance] | None:
        """Instances that close a goal, by arithmetic and these."""
        if any(map(is_nonlinear, [term, *(premise(*instance) for instance in instances)])):
            found = multiplied(term, instances, self.budget, self.cases.context)
            return None if found is None else with_linear_lemma(term, found)
        floors = floor_facts(term, *(premise(*instance) for instance in instances))
        found = Attempt(term, [*instances, *floors], context=self.cases.context).core()
        return None if found is None else [*(instance for instance in found if instance not in floors), *floors]

    def never(self, *conditions: Term) -> bool:
        """Whether a short search through products rules these out. This makes no fact."""
        return self._quickly(implication(conjunction(*conditions), FALSE)) is not None

    def _quickly(self, term: Term) -> list[Instance] | None:
        budget = Budget(allowed := min(SHORT_EFFORT, self.budget.left))
        found = multiplied(term, [], budget, self.cases.context)
        self.budget.left -= allowed - budget.left
        return found

    def closed_forms(self, term: Term, hypotheses: Sequence[Term]) -> dict[Term, ClosedForm]:
        """Of those forms in a term that have one, under the hypotheses."""
        forms = (application for application in applications(term) if form_of(application))
        return {form: found for form in forms if (found := self._closed_form(form, hypotheses))}

    def _closed_form(self, form: Term, hypotheses: Sequence[Term]) -> ClosedForm | None:
        # Under standard names, one proof serves the forms that differ only in their letters.
        standard = {v: variable(f"#v{place}", v.kind) for place, v in enumerate(form.variables) if v.kind}
        bearing = [h for h in hypotheses if set(h.variables) <= standard.keys() and _is_plain(h)]
        key = substitute(form, standard), substitute(conjunction(*bearing), standard)
        if key not in self._known:
            try:
                self._known[key] = self._proved(*key) if form.name in ("sum", "count", "exists") else None
            except TooHard:
                self._known[key] = None
        found, back = self._known[key], {new: old for old, new in standard.items()}
        return found and ClosedForm(substitute(found.value, back), (found.instance[0], back))

    def _proved(self, form: Term, hypothesis: Term) -> ClosedForm:
        (prefix, args, _), (_, low, high, _), t = recursion_of(form), opened(form), variable("#place")
        step = unfolded(form.data.term(*args, t))
        summand, size = substitute(form.data.term.body, step[1]), make("+", make("-", high, low), ONE)
        summand, definitions = self._spelled_out(summand, t)
        inputs = [application for application in applications(summand, size) if not form_of(application)]
        given = conjunction(hypothesis, *map(well_defined, inputs), *map(well_defined, (low, high)))
        inside = conjunction(given, make("<=", ZERO, t), make("<", t, size))
        inner = self.closed_forms(summand, conjuncts(inside))
        summand = replaced(as_number(summand), {part: closed.value for part, closed in inner.items()})
        series = _Series(summand, t, inside, self.cases)

        def says(total: Term, value: Term) -> Term:
            return make("<=>", total, make("<", ZERO, value)) if form.name == "exists" else make("=", total, value)

        so_far = conjunction(given, make("<=", ZERO, t), make("<=", t, size))
        partial = series.before(t, so_far)
        claim = says(prefix(*args, t), partial)
        claim = implication(so_far, conjunction(claim, make("<=", ZERO, partial)) if form.name == "exists" else claim)
        base, rise = induction_goals(claim, t).values()
        next_step = [
            unfolded(prefix(*args, make("+", t, ONE))),
            step,
            *definitions,
            *(c.instance for c in inner.values()),
        ]
        by_induction = self._aid(claim, {base: [unfolded(prefix(*args, t))], rise: next_step}, t)

        value = series.before(size, given)
        statement = implication(conjunction(given, well_defined(form)), says(form, value))
        at_the_end = [unfolded(form), unfolded(prefix(*args, ZERO)), (by_induction, {t: size})]
        lemma = self._aid(statement, {goal(statement): at_the_end})
        return ClosedForm(make("<", ZERO, value) if form.name == "exists" else value, (lemma, {}))

    def _spelled_out(self, term: Term, t: Term) -> tuple[Term, list[Instance]]:
        """With its definition in place of each function of t, and the instances that say so."""
        instances: list[Instance] = []
        while found := next((a for a in applications(term) if t in a.variables and not form_of(a)), None):
            fact, values = (
                self.definitions.get(found.function),
                dict(zip(found.function.params, found.args, strict=True)),
            )
            body = fact and split(fact.statement)[1].args[1]
            if not fact or not body or is_recursive(found.function, body) or len(instances) > MOST_UNFOLDED:
                raise TooHard
            term = replaced(term, {found: substitute(body, values)})
            instances.append((fact, values))
        return term, instances

    def _aid(self, statement: Term, goals: dict[Term, list[Instance]], induction: Term | None = None) -> Aid:
        proofs = {}
        for term, instances in goals.items():
            if (proof := self.closing(term, instances)) is None:
                raise TooHard
            proofs[term] = proof
        return Aid("closed form", statement, sketch=Sketch(induction, proofs))

    def proof(self, statement: Term) -> Sketch | None:
        """Of a statement that needs nothing but arithmetic."""
        hypotheses, conclusion = split(statement)
        # A remainder that does not matter, such as "n odd", leads the search for products astray.
        plainer = implication(conjunction(*itertools.filterfalse(_has_floor, hypotheses)), conclusion)
        is_plainer = _has_floor(statement) and not _has_floor(plainer) and not applications(statement)
        if is_plainer and is_nonlinear(plainer) and (found := self._quickly(plainer)) is not None:
            return Sketch(None, {goal(statement): with_linear_lemma(plainer, found)})
        closed = self.closed_forms(statement, hypotheses)
        instances = [found.instance for found in closed.values()]
        found = self.closing(goal(statement), instances)
        return None if found is None else Sketch(None, {goal(statement): found})


def closed_form_instances(term: Term, definitions: Iterable[Source] = ()) -> dict[Term, Instance]:
    """By form, an instance that gives its closed form, where it has one."""
    found = Sums(definitions).closed_forms(term, ())
    return {form: closed.instance for form, closed in found.items()}


def _has_floor(term: Term) -> bool:
    return bool(floors_in(lowered(term)))


def _is_plain(hypothesis: Term) -> bool:
    return well_defined(hypothesis) is TRUE and not any(map(form_of, applications(hypothesis)))


class _Series:
    """A summand in the place x, cut into pieces on each of which it is one polynomial."""

    def __init__(self, summand: Term, x: Term, inside: Term, cases: Cases) -> None:
        self.x, self.inside, self.cases, self.unknowns = x, lowered(inside), cases, Unknowns()
        numerator, self.denominator = fraction(summand)
        self.pieces = list(self._cut(_Piece(numerator)))

    def _cut(self, piece: _Piece) -> Iterator[_Piece]:
        x, summand = self.x, self.unknowns.tidied(piece.summand)
        place = make("+", make("*", number(piece.stride), x), number(piece.offset))
        given = [*conjuncts(substitute(self.inside, {x: place})), *piece.conditions]
        if divisor := self._divisor(summand):
            if piece.stride * divisor > MOST_STRIDE:
                raise TooHard
            for remainder in range(divisor):
                at = {x: make("+", make("*", number(divisor), x), number(remainder))}
                conditions = tuple(self.unknowns.tidied(substitute(condition, at)) for condition in piece.conditions)
                offset = piece.offset + piece.stride * remainder
                yield from self._cut(_Piece(substitute(summand, at), piece.stride * divisor, offset, conditions))
        elif branches := self.cases.branches(summand, given, [x]):
            for conditions, term in branches:
                yield from self._cut(replace(piece, summand=term, conditions=piece.conditions + conditions))
        elif self._hides_the_place(self.unknowns.polynomial(summand)):
            raise TooHard
        elif summand is not ZERO:
            yield replace(piece, summand=summand)

    def _hides_the_place(self, polynomial: Polynomial) -> bool:
        parts = (self.unknowns.terms[y] for y in polynomial.unknowns)
        return any(self.x in part.variables and part is not self.x for part in parts)

    def _divisor(self, term: Term) -> int:
        """Of a floor that cases by the remainder of x would do away with, or else 0."""
        quotients = (floor.args[0].args for floor in floors_in(term) if self.x in floor.variables)
        return next((c.data for a, c in quotients if not self._hides_the_place(self.unknowns.polynomial(a))), 0)

    def before(self, stop: Term, given: Term) -> Term:
        """The sum over the places from 0 to stop - 1."""
        known, stop_at = conjuncts(lowered(given)), self.unknowns.polynomial(lowered(stop))
        parts: dict[Term, Polynomial] = {}
        for piece in self.pieces:
            for guard, total in self._totals(piece, stop_at, known):
                parts[guard] = parts.get(guard, Polynomial()) + total
        scale = math.lcm(*(total.denominator for total in parts.values()))
        wholes = {guard: self.unknowns.term(total * scale) for guard, total in parts.items() if total}
        value = combination((1, t if guard is TRUE else make("if", guard, t, ZERO)) for guard, t in wholes.items())
        return value if scale * self.denominator == 1 else make("/", value, number(scale * self.denominator))

    def _totals(self, piece: _Piece, stop: Polynomial, known: Sequence[Term]) -> Iterator[tuple[Term, Polynomial]]:
        """What a piece adds, for each way in which its bounds can be the tightest."""
        unknowns, x = self.unknowns, self.unknowns.number(self.x)
        starts, stops = [Polynomial()], [unknowns.floor(stop - piece.offset - 1, piece.stride) + 1]
        guards = [condition for condition in piece.conditions if self.x not in condition.variables]
        for condition in (condition for condition in piece.conditions if condition not in guards):
            gap = unknowns.polynomial(make("-", condition.args[1], condition.args[0]))
            slope = int(gap.get((x,), 0))
            rest = gap - unknown(x) * slope
            if x in rest.unknowns or self._hides_the_place(rest):
                raise TooHard
            if slope:
                starts += [-unknowns.floor(rest, slope)] if slope > 0 else []
                stops += [unknowns.floor(rest, -slope) + 1] if slope < 0 else []
            else:
                guards.append(make("<=", ZERO, unknowns.term(rest)))
        total = summed(unknowns.polynomial(piece.summand), x)
        for (start, latest), (end, earliest) in itertools.product(self._extreme(starts, 1), self._extreme(stops, -1)):
            filled = make("<=", unknowns.term(start), unknowns.term(end))
            if (needed := self.cases.pruned([*guards, *latest, *earliest, filled], known)) is not None:
                yield conjunction(*needed), total.put(x, end) - total.put(x, start)

    def _extreme(self, bounds: list[Polynomial], sign: int) -> Iterator[tuple[Polynomial, list[Term]]]:
        """Each bound, with the conditions that it is the last of the greatest; with sign -1, of the least."""
        for place, bound in enumerate(bounds):
            gaps = [(bound - other) * sign - (at > place) for at, other in enumerate(bounds) if at != place]
            yield bound, [make("<=", ZERO, self.unknowns.term(gap)) for gap in gaps]
