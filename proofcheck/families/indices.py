"""Works out the ranges of indices, and solves for them. The reduction has each of these guesses proved."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction

from proofcheck.families.family import Range
from proofcheck.kernel.terms import Sort, Term, conjuncts, linear_form, make, number, substitute
from proofcheck.notation.forms import ONE
from proofcheck.prover.arithmetic.polynomials import combination

Form = dict[Term | None, Fraction]  # a linear form
MOST_BOUNDS = 60


class Unbounded(Exception):
    def __init__(self, letter: Term, side: str) -> None:
        self.letter, self.side = letter, side


def ranges_of(indices: Sequence[Term], condition: Term) -> tuple[Range, ...]:
    """In an order in which each range speaks only of the indices before it."""
    found: list[Range] = []
    left = list(indices)
    while left:
        options = (_range(x, condition, left, is_direct) for is_direct in (True, False) for x in left)
        span = next((span for span in options if span.lows and span.highs), None)
        if span is None:
            raise Unbounded(left[0], "upper" if _range(left[0], condition, left, False).lows else "lower")
        found.append(span)
        left.remove(span.letter)
    return tuple(found)


def _range(x: Term, condition: Term, open_indices: Sequence[Term], is_direct: bool) -> Range:
    """With `is_direct`, a bound is not followed through another index, as that of i is in i < j <= n."""
    forms = [form for part in conjuncts(condition) for form in _nonnegative(part)]
    forms = [form for form in forms if not any(_is_hidden(y, form) for y in open_indices)]
    for y in (y for y in open_indices if y is not x):
        pairs = () if is_direct else itertools.product(forms, repeat=2)
        joined = [_added(a, b, a[y] / -b[y]) for a, b in pairs if a.get(y, 0) > 0 > b.get(y, 0)]
        forms = [*(form for form in forms if y not in form), *joined][:MOST_BOUNDS]
    lows = [rounded("ceil", _solved(form, x)) for form in forms if form.get(x, 0) > 0]
    highs = [rounded("floor", _solved(form, x)) for form in forms if form.get(x, 0) < 0]
    for choice in (part for part in conjuncts(condition) if part.op == "or"):
        spans = [_range(x, option, open_indices, is_direct) for option in choice.args]
        lows += [extreme("min", [span.lows[0] for span in spans])] if all(span.lows for span in spans) else []
        highs += [extreme("max", [span.highs[0] for span in spans])] if all(span.highs for span in spans) else []
    return Range(x, tuple(dict.fromkeys(lows)), tuple(dict.fromkeys(highs)))


def extreme(op: str, terms: Sequence[Term]) -> Term:
    half = len(terms) // 2
    return make(op, extreme(op, terms[:half]), extreme(op, terms[half:])) if half else terms[0]


def _nonnegative(comparison: Term) -> Iterator[Form]:
    if comparison.op in ("<", "<=", "=", ">=", ">"):
        a, b = comparison.args[::-1] if ">" in comparison.op else comparison.args
        is_whole_step = comparison.op in ("<", ">") and a.sort is b.sort is Sort.INT
        yield linear_form(make("-", b, make("+", a, ONE) if is_whole_step else a))
        if comparison.op == "=":
            yield linear_form(make("-", a, b))


def _is_hidden(x: Term, form: Form) -> bool:
    """It stands under a floor, in a product or the like."""
    return any(atom is not None and atom is not x and x in atom.variables for atom in form)


def _added(a: Form, b: Form, factor: Fraction) -> Form:
    total = {atom: a.get(atom, 0) + factor * b.get(atom, 0) for atom in a | b}
    return {atom: coefficient for atom, coefficient in total.items() if coefficient}


def _solved(form: Form, x: Term) -> Term:
    """The x at which the form is 0."""
    parts = [(-c / form[x], atom) for atom, c in form.items() if atom is not x]
    return combination(sorted(parts, key=lambda part: (part[0] < 0, part[1] is None)))


def rounded(op: str, term: Term) -> Term:
    return term if term.sort is Sort.INT else make(op, term)


def solutions(
    equations: Sequence[tuple[Term, Term]], indices: Sequence[Term], condition: Term, is_full: bool
) -> dict[Term, Term]:
    """Values that some of the indices must have if the equations and the condition hold, in terms of the others.

    With `is_full`, those others take their lowest values.
    """
    stated = [part.args for part in conjuncts(condition) if part.op == "="]
    gaps = [make("-", a, b) for a, b in (*equations, *stated)]
    halves = [make("-", a.args[0], b) for a, b in equations if is_full and a.op == "floor"]  # as in u(i/2), for even i
    values: dict[Term, Term] = {}
    for tried in (gaps, gaps + halves):
        while step := _next_solved([linear_form(substitute(gap, values)) for gap in tried], indices, values, condition):
            values = {x: substitute(value, step) for x, value in values.items()} | step
    left = [x for x in indices if x not in values]
    for x, lows, _ in reversed(ranges_of(left, substitute(condition, values))) if is_full else ():
        values = {y: substitute(value, {x: lows[0]}) for y, value in values.items()} | {x: lows[0]}
    return values


def _next_solved(
    forms: list[Form], indices: Sequence[Term], solved: Collection[Term], condition: Term
) -> dict[Term, Term]:
    unknowns = [[x for x in indices if x in form and x not in solved and not _is_hidden(x, form)] for form in forms]
    for form, xs in sorted(zip(forms, unknowns, strict=True), key=lambda pair: len(pair[1])):
        if len(xs) == 2 and (digit := _digit(form, sorted(xs, key=lambda x: abs(form[x])), indices, condition)):
            return digit
        if xs:
            x = min(reversed(xs), key=lambda x: abs(form[x]))
            return {x: rounded("floor", _solved(form, x))}
    return {}


def _digit(form: Form, pair: list[Term], indices: Sequence[Term], condition: Term) -> dict[Term, Term]:
    """In 4i + j with 0 <= j <= 3, the remainder gives j."""
    x, other = pair
    span, base = _range(x, condition, indices, True), abs(form[other] / form[x])
    lows, highs = ([end.value for end in ends if end.value is not None] for ends in (span.lows, span.highs))
    if not lows or not highs or base.denominator != 1 or min(highs) - max(lows) >= base:
        return {}
    rest, low = _solved({atom: c for atom, c in form.items() if atom is not other}, x), number(max(lows))
    return {x: make("+", low, make("%", make("-", rounded("floor", rest), low), number(base)))}


def lowest(x: Term, condition: Term) -> int:
    """A number that x is at least, where the condition holds; or 0."""
    others = [v for v in condition.variables if v is not x]
    return max((int(low.value) for low in _range(x, condition, [x, *others], False).lows if low.value), default=0)
