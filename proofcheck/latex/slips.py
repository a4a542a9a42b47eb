"""Tells a slip from what may be meant: a condition on letters, a rounded number, or one in another unit."""

import itertools
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from proofcheck.errors import BadInput
from proofcheck.kernel.terms import COMPARISONS, Term, number, substitute
from proofcheck.notation.parser import parse_term
from proofcheck.notation.scope import Scope

HUGE = 10**12
_SMALL = (1, 2, 3, 0, -1, 5, -2, 7)
MOST_TRIES = 60


def _sides(relation: Term, values: Mapping[Term, int]) -> tuple[Fraction, Fraction] | None:
    numbers = {variable: number(value) for variable, value in values.items()}
    left, right = (substitute(side, numbers).value for side in relation.args)
    return None if left is None or right is None else (left, right)


def breaking_values(relation: Term) -> tuple[dict[Term, int], Fraction, Fraction] | None:
    """Small whole numbers at which a comparison fails, with the values of its sides there."""
    if relation.op in COMPARISONS:
        for stride, start in itertools.islice(itertools.product(range(len(_SMALL)), repeat=2), MOST_TRIES):
            values = {v: _SMALL[(start + stride * place) % len(_SMALL)] for place, v in enumerate(relation.variables)}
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


_LONE = re.compile(r"(?P<percent>\()?(?:- )?(?P<digits>[0-9]+\.[0-9]+|[0-9]+(?=/100\)))(?(percent)/100\))")
_DECIMAL = re.compile(r"[0-9]+\.([0-9]+)")
_UNITS = {60, 3600, 1024, *(10**power for power in (2, 3, 6, 9, 12))}
LEAST_DIGITS = 3  # a shorter decimal, such as 0.25, is taken to be exact


def last_place(side: str) -> Fraction | None:
    """What the last digit is worth, if the side is just a decimal or a percentage."""
    shown = _LONE.fullmatch(side)
    if shown is None:
        return None
    return Fraction(1, 10 ** len(shown["digits"].partition(".")[2]) * (100 if shown["percent"] else 1))


def roughly_shown(side: str) -> Fraction | None:
    """As last_place, for a side of \\approx. That may have a power of ten, and zeros may only pad a whole number."""
    side, power = re.fullmatch(r"(.*?)(?: \\(?:times|cdot) 10 \^\{((?:- )?[0-9]{1,3})\})?", side).groups("0")  # type: ignore[union-attr]
    whole = re.fullmatch(r"(?:- )?[0-9]+?(0*)", side)
    unit = Fraction(10 ** len(whole[1])) if whole else last_place(side)
    return unit and unit * Fraction(10) ** int(power.replace(" ", ""))


def is_plain(side: str) -> bool:
    """It is one number, with nothing to work out."""
    return bool(re.fullmatch(r"(?:- )?(?:[0-9.]+(?: / [0-9]+)?|\\frac\{[0-9]+\}\{[0-9]+\})", side))


def never_ends(value: Fraction) -> bool:
    """Its decimals go on for ever, so they have to be cut off somewhere."""
    return pow(10, value.denominator.bit_length(), value.denominator) != 0


def fewest_digits(sides: Sequence[str]) -> int:
    """Among the decimals that are worked with and may be rounded ones. 0 if there are none."""
    inputs = [side for side in sides if last_place(side) is None] or sides
    counts = (len(found[0].replace(".", "").lstrip("0")) for found in _DECIMAL.finditer(" ".join(inputs)))
    return min((count for count in counts if count >= LEAST_DIGITS), default=0)


def leeway(sides: Sequence[str]) -> Fraction:
    """How far apart the sides may be, if each of their decimals is off by half its last place."""
    total = Fraction(0)
    for side in sides:
        for found in _DECIMAL.finditer(side):
            moved = f"{side[: found.end()]}5{side[found.end() :]}"
            try:
                before, after = (parse_term(text, Scope()).value for text in (side, moved))
            except BadInput:
                continue
            total += abs(after - before) if before is not None and after is not None else 0
    return total


def in_other_units(left: Fraction, right: Fraction) -> bool:
    """As in 3/4 = 75 (percent), or 7/2 = 3 (with a remainder)."""
    is_whole_part = right.denominator == 1 and abs(left - right) < 1
    return is_whole_part or bool(left and right and {left / right, right / left} & _UNITS)
