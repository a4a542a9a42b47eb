"""Tells by trying numbers whether a relation between letters looks like an identity, a slip in one, or a condition."""

import itertools
from collections.abc import Iterator, Mapping
from fractions import Fraction

from proofcheck.kernel.terms import COMPARISONS, Term, number, substitute

HUGE = 10**12
_SMALL = (1, 2, 3, 0, -1, 5, -2, 7)
MOST_TRIES = 60


def _sides(relation: Term, values: Mapping[Term, int]) -> tuple[Fraction, Fraction] | None:
    numbers = {variable: number(value) for variable, value in values.items()}
    left, right = (substitute(side, numbers).value for side in relation.args)
    return None if left is None or right is None else (left, right)


def _small_values(variables: tuple[Term, ...]) -> Iterator[dict[Term, int]]:
    for stride, start in itertools.product(range(len(_SMALL)), repeat=2):
        yield {v: _SMALL[(start + stride * place) % len(_SMALL)] for place, v in enumerate(variables)}


def breaking_values(relation: Term) -> tuple[dict[Term, int], Fraction, Fraction] | None:
    """Small whole numbers at which a comparison fails, with the values of its sides there."""
    if relation.op in COMPARISONS:
        for values in itertools.islice(_small_values(relation.variables), MOST_TRIES):
            if (sides := _sides(relation, values)) and not COMPARISONS[relation.op](*sides):
                return values, *sides
    return None


def looks_like_an_identity(relation: Term) -> bool:
    """Two expressions in the same letters that agree in a leading term. A slip seldom spoils that."""
    if relation.op != "=" or set(relation.args[0].variables) != set(relation.args[1].variables):
        return False
    if any(side.size <= 3 and side.op in ("var", "neg") for side in relation.args) or _are_both_plain(relation):
        return False
    variables = relation.variables
    for large in [*((variable,) for variable in variables), variables]:
        values = {v: (HUGE if v in large else 1) * (place + 2) for place, v in enumerate(variables)}
        sides = _sides(relation, values)
        if sides and abs(sides[0]) > HUGE // 1000 and abs(sides[0] - sides[1]) * 1000 < abs(sides[0]):
            return True
    return False


def _are_both_plain(relation: Term) -> bool:
    """As in x + 1 = x + 2 or 2a + b = b + 3a: there is nothing to work out, and so no room for a slip."""

    def is_plain(term: Term) -> bool:
        if term.op in ("+", "-", "neg"):
            return all(map(is_plain, term.args))
        is_multiple = term.op == "*" and term.args[0].op == "num" and term.args[1].op == "var"
        return is_multiple or not term.args

    return all(map(is_plain, relation.args))


def looks_like_a_condition(relation: Term) -> bool:
    """An equation that picks values out: it ties different letters, or a letter to a number, or is one to solve."""
    if relation.op != "=" or looks_like_an_identity(relation):
        return False
    left, right = relation.args
    if set(left.variables) != set(right.variables):
        return True
    at_zero = _sides(relation, dict.fromkeys(relation.variables, 0))
    return at_zero is not None and at_zero[0] != at_zero[1]
