"""Floating-point numbers taken as the decimals that they were written as."""

import sympy as sp

from numerics.errors import Unsupported

_SMALLEST = sp.Float(10) ** -30000


def exact_decimal(number: sp.Float) -> sp.Rational:
    """The decimal that a Float was written as: the shortest one that gives it back.

    >>> exact_decimal(sp.Float(0.1)), exact_decimal(sp.Float("0.1", 50))
    (1/10, 1/10)
    """
    if not (number.is_zero or _SMALLEST < abs(number) < 1 / _SMALLEST):
        raise Unsupported("the exponent of a floating-point number is too large")
    written = sp.Rational(str(number))
    # Floats are equal only at equal precision, so this asks for a double that 15 digits do not give back.
    if 1e-300 < abs(number) < 1e300 and sp.Float(float(number)) == number != sp.Float(written, precision=53):
        return sp.Rational(repr(float(number)))
    return written
