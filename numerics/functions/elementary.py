"""Powers, inverse functions and step functions on Arb balls, with SymPy's conventions."""

import math
from collections.abc import Callable
from functools import reduce

from flint import acb, arb

NO_VALUE = acb(math.nan, math.nan)


def is_real(*balls: acb) -> bool:
    """Whether the imaginary parts are exactly zero."""
    return all(ball.imag.is_zero() for ball in balls)


def as_integer(ball: acb) -> int | None:
    """The integer that the ball is exactly, if it is one of moderate size."""
    return int(ball.unique_fmpz()) if is_real(ball) and ball.real.is_integer() and abs(ball) < 2**64 else None


def widened(ball: acb, error: arb) -> acb:
    """The ball with an estimated error added to its radius; one that is exactly real stays so."""
    margin = arb(0, error.abs_upper())
    return ball + (acb(margin) if is_real(ball) else acb(margin, margin))


def power(base: acb, exponent: acb) -> acb:
    """The principal power, with 0⁰ = 1 and 0ˣ = 0 for Re x > 0."""
    value = base**exponent
    if value.is_finite() or not (base.is_finite() and base.contains(0) and exponent.real > 0):
        return value
    if base.is_zero():
        return base
    bound = arb(0, (base.abs_upper() ** exponent.real * (arb.pi() * abs(exponent.imag)).exp()).abs_upper())
    return acb(bound, bound)


def of_reciprocal(function: Callable[[acb], acb], at_zero: Callable[[], acb] = lambda: NO_VALUE) -> Callable[..., acb]:
    """z ↦ function(1/z), which is how acot, asec and their kin are defined."""
    return lambda z: at_zero() if z.is_zero() else function(1 / z)


def atan2(y: acb, x: acb) -> acb:
    """The angle of (x, y), continued to complex arguments."""
    if not is_real(x, y):
        return acb(0, -1) * ((x + acb(0, 1) * y) / (x * x + y * y).sqrt()).log()
    return NO_VALUE if x.contains(0) and y.contains(0) else acb(arb.atan2(y.real, x.real))


def floor(z: acb) -> acb:
    """The floor of each part."""
    return acb(z.real.floor(), z.imag.floor())


def heaviside(x: acb, at_zero: acb) -> acb:
    """The unit step."""
    if not (is_real(x) and x.is_finite()):
        return NO_VALUE
    if x.is_zero():
        return at_zero
    return acb(0.5).union(acb(0)).union(acb(1)).union(at_zero) if x.contains(0) else acb(int(x.real > 0))


def kronecker_delta(i: acb, j: acb) -> acb:
    """1 where the arguments are equal, 0 elsewhere."""
    if not (i - j).is_finite():
        return NO_VALUE
    return acb(1) if (i - j).is_zero() else acb(arb(0.5, 0.5)) if i.overlaps(j) else acb(0)


def modulo(x: acb, period: acb) -> acb:
    """The remainder, which has the sign of the period."""
    return x - period * floor(x / period) if is_real(x, period) else NO_VALUE


def extremum(choose: Callable[[arb, arb], arb]) -> Callable[..., acb]:
    """The least or the greatest of real numbers."""
    return lambda *xs: acb(reduce(choose, (x.real for x in xs))) if is_real(*xs) else NO_VALUE
