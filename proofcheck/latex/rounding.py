"""How an equation of numbers that is not exact may still be meant: rounded, or in another unit."""

import re
from collections.abc import Sequence
from fractions import Fraction

from proofcheck.errors import BadInput
from proofcheck.notation.parser import parse_term
from proofcheck.notation.scope import Scope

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


def _digits(decimal: str) -> int:
    return len(decimal.replace(".", "").lstrip("0"))


def fewest_digits(sides: Sequence[str]) -> int:
    """Among the decimals that are worked with and may be rounded ones. 0 if there are none."""
    inputs = [side for side in sides if last_place(side) is None] or sides
    counts = (_digits(found[0]) for found in _DECIMAL.finditer(" ".join(inputs)))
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
