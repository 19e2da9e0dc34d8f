"""The zeros of the Bessel function J, as exact SymPy numbers and as Arb enclosures."""

import math
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import acb, arb, ctx, fmpq

from numerics.errors import NotConverged, Unsupported
from numerics.precision import working_precision

_MAX_ORDER, _MAX_INDEX = 500, 10_000
# For orders ≥ 0, neighbouring zeros lie more than 3 apart, so steps of 3 cannot jump over two of them.
_STEP = 3


class besseljzero(sp.Function):
    """The positive zero j_{ν,m} of J_ν, for an order ν ≥ 0 and an index m = 1, 2, …

    >>> besseljzero(0, 1).evalf(20)
    2.4048255576957727686
    """

    nargs = 2
    is_positive = True

    def _eval_evalf(self, prec: int) -> sp.Float | None:
        order, index = self.args
        if not ((order.is_Rational or order.is_Float) and order >= 0 and index.is_Integer and index > 0):
            return None
        order = sp.Rational(order)
        mantissa, exponent = _zero(fmpq(order.p, order.q), int(index), prec + 10).mid().man_exp()
        return sp.Float(int(mantissa) * sp.Integer(2) ** int(exponent), precision=prec)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        name = "j_{{{},{}}}".format(*map(printer._print, self.args))
        return name if exp is None else f"{name}^{{{exp}}}"

    def _pretty(self, printer: Any) -> Any:
        return printer._print(sp.Symbol("j_{}_{}".format(*self.args)))


def enclose_zero(order: acb, index: acb) -> acb:
    """Enclose j_{ν,m} at the working precision; not finite unless ν ≥ 0 and m is a positive integer."""
    if not (order.imag.is_zero() and order.real >= 0 and index.imag.is_zero() and index.real.is_integer()):
        return acb(math.nan)
    if not index.real > 0:
        return acb(math.nan)
    if not ((order.is_zero() or 1e-300 < order.real <= _MAX_ORDER) and index.real <= _MAX_INDEX):
        raise _beyond_limits()
    # A zero grows with its order, so the ends of the order's ball enclose it.
    ends = order.real.lower(), order.real.upper()
    low, high = (_zero(end.fmpq(), int(index.unique_fmpz()), ctx.prec) for end in ends)
    return acb(low.union(high))


def _beyond_limits() -> Unsupported:
    return Unsupported(f"zeros of J are computed up to order {_MAX_ORDER} and index {_MAX_INDEX}")


@lru_cache(maxsize=4096)
def _zero(order: fmpq, index: int, bits: int) -> arb:
    """Newton's iteration from the zero's bracket, certified by a change of sign inside that bracket."""
    if order > _MAX_ORDER or index > _MAX_INDEX:
        raise _beyond_limits()
    start = _brackets(order, 2 ** index.bit_length())[index - 1]
    low, high = arb(start), arb(start + _STEP)
    with working_precision(bits + 32):
        for _ in range(6):
            middle = (low + high) / 2
            low, high = (middle, high) if _bessel(order, middle) * _bessel(order, low) > 0 else (low, middle)
        x = low
        for _ in range(bits.bit_length() + 1):
            value = _bessel(order, x)
            x = (x - value / (order * value / x - _bessel(order + 1, x))).mid()
        radius = x * arb(2) ** -bits
        if start < x < start + _STEP and _bessel(order, (x - radius).mid()) * _bessel(order, (x + radius).mid()) < 0:
            return arb(x, 2 * radius)
    raise NotConverged(f"zero {index} of J of order {order} could not be enclosed")


@lru_cache(maxsize=256)
def _brackets(order: fmpq, count: int) -> list[int]:
    """Where the steps start that hold the first zeros. J_ν is positive up to ν + 1."""
    starts: list[int] = []
    x = int(order.floor()) + 1
    with working_precision(64):
        while len(starts) < count:
            if (_bessel(order, arb(x + _STEP)) < 0) == (len(starts) % 2 == 0):
                starts.append(x)
            x += _STEP
    return starts


def _bessel(order: fmpq, x: arb) -> arb:
    """J at an exact point, with enough bits to be sure of its sign."""
    bits = ctx.prec
    for doubling in range(8):
        with working_precision(bits << doubling):
            value = x.bessel_j(arb(order))
        if value.rel_accuracy_bits() > 8 and value.rad() < arb(2) ** (8 - bits):
            return value
    raise NotConverged(f"J of order {order} could not be told from zero at {x.str(10)}")
