"""Powers of numbers, worked out exactly."""

from fractions import Fraction

from proofcheck.errors import BadInput

MAX_EXPONENT = 400


def exact_power(base: Fraction, exponent: Fraction) -> Fraction:
    """Raises BadInput unless the power is a fraction, and the same for every reader."""
    if max(abs(exponent.numerator), exponent.denominator) > MAX_EXPONENT:
        raise BadInput(f"An exponent may be at most {MAX_EXPONENT}.")
    if base == 0 and exponent <= 0:
        raise BadInput("0 to this power has no agreed value.")
    degree = exponent.denominator
    root = Fraction(_root(abs(base.numerator), degree), _root(base.denominator, degree))
    root = -root if base < 0 else root
    if root**degree != base:
        raise BadInput("This root is not a fraction, and only exact roots are read.")
    return root**exponent.numerator


def _root(number: int, degree: int) -> int:
    """Rounded down."""
    root = 0
    for bit in reversed(range(number.bit_length() // degree + 1)):
        if (root | 1 << bit) ** degree <= number:
            root |= 1 << bit
    return root
