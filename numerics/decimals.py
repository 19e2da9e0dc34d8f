"""Floating-point numbers taken as the decimals that they were written as."""

import sympy as sp

from numerics.errors import Unsupported


def exact_decimal(number: sp.Float) -> sp.Rational:
    """The decimal that a Float was written as: the shortest one that gives it back.

    >>> exact_decimal(sp.Float(0.1)), exact_decimal(sp.Float("0.1", 50))
    (1/10, 1/10)
    """
    if abs(number._mpf_[2]) > 100_000:
        raise Unsupported("the exponent of a floating-point number is too large")
    written = sp.Rational(str(number))
    if number._prec == 53 and sp.Float(written, precision=53) != number and 1e-300 < abs(number) < 1e300:
        return sp.Rational(repr(float(number)))
    return written
