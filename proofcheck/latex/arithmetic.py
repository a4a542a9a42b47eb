"""Functions of whole numbers that the notation lacks. Each takes spelled arguments, and gives its value spelled."""

import math

from proofcheck.errors import BadInput
from proofcheck.notation.parser import parse_term
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import MAX_DIGITS

LARGEST_FACTOR_COUNT = 400  # more factors than this give too many digits anyway


def _whole(text: str, what: str) -> int:
    try:
        value = parse_term(text, Scope()).value
    except BadInput:
        value = None
    if value is None or value.denominator != 1:
        raise BadInput(f"Only the {what} of whole numbers is read.")
    return int(value)


def _spelled(value: int | None) -> str:
    if value is None or value >= 10**MAX_DIGITS:
        raise BadInput(f"Numbers may have at most {MAX_DIGITS} digits.")
    return f"(+{value})"


def factorial(text: str) -> str:
    n = _whole(text, "factorial")
    if n < 0:
        raise BadInput("A negative number has no factorial.")
    return _spelled(math.factorial(n) if n <= LARGEST_FACTOR_COUNT else None)


def binomial(top: str, bottom: str) -> str:
    n, k = _whole(top, "binomial coefficient"), _whole(bottom, "binomial coefficient")
    if min(n, k) < 0:
        raise BadInput("Authors differ on binomial coefficients of negative numbers.")
    return _spelled(math.comb(n, k) if min(k, n - k) <= LARGEST_FACTOR_COUNT else None)


def logarithm(base: str, text: str) -> str:
    b, n = _whole(base, "logarithm"), _whole(text, "logarithm")
    if min(b - 1, n) < 1 or b ** (exponent := round(math.log(n, b))) != n:
        raise BadInput("Only logarithms that are whole numbers are read.")
    return _spelled(exponent)


def of_whole_numbers(name: str, texts: list[str]) -> str:
    """`name` is gcd or lcm."""
    values = [_whole(text, name) for text in texts]
    return _spelled(math.gcd(*values) if name == "gcd" else math.lcm(*values))
