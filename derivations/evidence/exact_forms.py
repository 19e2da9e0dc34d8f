"""The plain exact form, such as π/2 or √2, of a number that is known to many digits."""

from collections.abc import Callable
from fractions import Fraction

import sympy as sp

from derivations.claims.domain import Point

_Map = Callable[[sp.Expr], sp.Expr]
# Each makes a number from a fraction, and has its inverse beside it.
_FORMS: list[tuple[_Map, _Map]] = [
    (lambda q: q, lambda x: x),
    (lambda q: q * sp.pi, lambda x: x / sp.pi),
    (sp.sqrt, lambda x: x**2),
    (lambda q: q * sp.E, lambda x: x / sp.E),
    (sp.exp, sp.log),
    (sp.log, lambda x: sp.exp(min(x, 50))),
]


def recognised(point: Point, digits: int) -> Point:
    """The point with each value that is known to these digits in its plain exact form, where it has one.

    >>> x = sp.Symbol("x")
    >>> recognised({x: sp.Rational("-1.5707963267949")}, 12)
    {x: -pi/2}
    """
    parts = {symbol: value.as_real_imag() for symbol, value in point.items()}
    return {symbol: _plain(real, digits) + sp.I * _plain(imag, digits) for symbol, (real, imag) in parts.items()}


def _plain(value: sp.Expr, digits: int) -> sp.Expr:
    size, tolerance = abs(value).evalf(digits + 10), 10.0**-digits
    if size < tolerance:
        return sp.S.Zero
    for form, inverse in _FORMS:
        image = Fraction(str(sp.N(inverse(size), digits + 10)))
        fraction = image.limit_denominator(10 ** (digits // 3))
        if 0 < abs(fraction) < 10**9 and abs(fraction / image - 1) < tolerance:
            return sp.sign(value) * form(sp.S(fraction))
    return value
