"""Guesses from real runs, above all where to find what is said to exist. Nothing here is trusted."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from numpy.typing import NDArray

from proofcheck.kernel.terms import Sort, Term, applications, linear_form, make, number, split, substitute, subterms
from proofcheck.notation.forms import ONE, ZERO, form_of, opened, with_insides
from proofcheck.prover.arithmetic.polynomials import replaced
from proofcheck.prover.expansion import Expansion, bounds_needed, needs_witness, recursion_of
from proofcheck.theory.theory import Theory

MOST_WITNESSES = 3
# Given hypotheses and terms, the terms' values in each small case that meets the hypotheses.
Oracle = Callable[[Sequence[Term], Sequence[Term]], NDArray[Any]]


def plain_hypotheses(statement: Term) -> list[Term]:
    return [hypothesis for hypothesis in split(statement)[0] if not any(map(form_of, applications(hypothesis)))]


def as_number(term: Term) -> Term:
    return make("if", term, ONE, ZERO) if term.sort is Sort.BOOL else term


def add_witnesses(statement: Term, expansion: Expansion, theory: Theory, oracle: Oracle) -> None:
    for form, bounds in list(expansion.bounds.items()):
        is_wanted = form not in expansion.settled and any(needs_witness(form, bound) for bound in bounds)
        if is_wanted and form in applications(statement):
            expansion.places |= dict.fromkeys(_nested_witnesses(statement, form, theory, oracle))


def _nested_witnesses(statement: Term, form: Term, theory: Theory, oracle: Oracle) -> Iterator[Term]:
    """For `exists u, v: P`, those for u, and with each of them in its place, those for v."""
    bound, _, _, inside = opened(form)
    for place in witnesses(statement, form, theory, oracle):
        yield place
        there = substitute(inside, {bound: place})
        for inner, side in bounds_needed(there) if form.name == "exists" else ():
            if inner.name == "exists" and needs_witness(inner, side):
                yield from _nested_witnesses(replaced(statement, {form: there}), inner, theory, oracle)


def witnesses(statement: Term, form: Term, theory: Theory, oracle: Oracle) -> list[Term]:
    """A few places such that, in every small case, one of them alone does what the statement needs of the form."""
    bound, low, high, inside = opened(form)
    parts = subterms(*with_insides(statement))
    numbers = [t for t in parts if t.sort is Sort.INT and t.size < 8 and set(t.variables) <= set(statement.variables)]
    numbers = [t for t in numbers if not form_of(t)][:12]
    places = [low, high, *numbers, *_solutions(inside, bound), *(make(op, v, ONE) for v in numbers[:4] for op in "+-")]
    for place in theory.notable:
        places += [
            substitute(place, dict.fromkeys(place.variables, t)) for t in (numbers if place.variables else [ZERO])
        ]
    places = list(dict.fromkeys(places))
    columns = []
    for place in places:
        there = _term_at(form, place)
        alone = replaced(statement, {form: as_number(there) if form.name == "count" else there})
        inside_range = make("and", make("<=", low, place), make("<=", place, high))
        columns += [
            make("and", inside_range, alone),
            make("and", inside_range, there if there.sort is Sort.BOOL else alone),
        ]
    table = oracle(plain_hypotheses(statement), columns) == 1
    suffices, qualifies = table[:, 0::2], table[:, 1::2]
    chosen = _covering(suffices)
    if form.name == "count" and not suffices[:, chosen].any(axis=1).all():  # it takes several places together
        values = oracle(plain_hypotheses(statement), [*places, *columns[:1]])[:, :-1]
        for _ in range(MOST_WITNESSES):
            chosen.append(int(qualifies.sum(axis=0).argmax()))
            qualifies = qualifies & (values != values[:, chosen[-1:]]) if len(values) == len(table) else qualifies
    if form.name in ("max", "min"):  # a weak witness may do in every small case, and yet prove nothing
        attains = oracle(plain_hypotheses(statement), [make("=", form, _term_at(form, place)) for place in places]) == 1
        chosen += _covering(attains)[:2]
    return [places[column] for column in dict.fromkeys(chosen)]


def _covering(table: NDArray[Any]) -> list[int]:
    """A few columns that between them are true in as many rows as can be, the most useful first."""
    chosen: list[int] = []
    while len(chosen) < MOST_WITNESSES and (gains := table.sum(axis=0)).any():
        chosen.append(int(gains.argmax()))
        table = table[~table[:, chosen[-1]]]
    return chosen


def _term_at(form: Term, place: Term) -> Term:
    return form.data.term(*recursion_of(form)[1], make("-", place, opened(form)[1]))  # type: ignore[no-any-return]


def _solutions(inside: Term, bound: Term) -> Iterator[Term]:
    """Where a linear equation in the bound variable holds."""
    for part in subterms(inside):
        if part.op == "=" and (slope := linear_form(gap := make("-", *part.args)).get(bound)):
            yield make("floor", make("/", substitute(gap, {bound: ZERO}), number(-slope)))
