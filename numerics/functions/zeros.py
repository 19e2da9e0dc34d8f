"""The zeros of the Bessel and Airy functions, as exact SymPy numbers and as Arb enclosures."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy as sp
from flint import acb, arb, ctx, fmpq

from numerics.errors import NotConverged, Unsupported
from numerics.functions.elementary import NO_VALUE, as_integer, is_real
from numerics.precision import working_precision

_MAX_ORDER, _MAX_INDEX = 500, 10_000
# For orders ≥ 0, neighbouring zeros of J, Y, J′ or Y′ lie more than 2 apart, so a step of 2 cannot jump over two.
_STEP = 2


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
        mantissa, exponent = _zero("J", fmpq(order.p, order.q), int(index), prec + 10).mid().man_exp()
        return sp.Float(int(mantissa) * sp.Integer(2) ** int(exponent), precision=prec)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        name = "j_{{{},{}}}".format(*map(printer._print, self.args))
        return name if exp is None else f"{name}^{{{exp}}}"

    def _pretty(self, printer: Any) -> Any:
        return printer._print(sp.Symbol("j_{}_{}".format(*self.args)))


def bessel_zero(kind: str, order: acb, index: acb) -> acb:
    """Enclose a zero of J, Y, J' or Y'; not finite unless ν ≥ 0 and m is a positive integer."""
    number = as_integer(index)
    if not (is_real(order) and order.real >= 0 and number is not None and number > 0):
        return NO_VALUE
    if not ((order.is_zero() or 1e-300 < order.real <= _MAX_ORDER) and number <= _MAX_INDEX):
        raise _beyond_limits()
    if kind == "J'" and order.is_zero():  # Here the origin counts as the first (DLMF 10.21.1).
        return acb(0) if number == 1 else acb(_zero("J", fmpq(1), number - 1, ctx.prec))
    # A zero grows with its order, so the ends of the order's ball enclose it.
    low, high = (_zero(kind, end.fmpq(), number, ctx.prec) for end in (order.real.lower(), order.real.upper()))
    return acb(low.union(high))


def airy_zero(zero: Callable[[int, int], arb], index: acb, derivative: acb) -> acb:
    """Enclose a zero of an Airy function or of its derivative."""
    number, order = as_integer(index), as_integer(derivative)
    return acb(zero(number, order)) if number is not None and number > 0 and order in (0, 1) else NO_VALUE


def _beyond_limits() -> Unsupported:
    return Unsupported(f"zeros of Bessel functions are computed up to order {_MAX_ORDER} and index {_MAX_INDEX}")


@lru_cache(maxsize=4096)
def _zero(kind: str, order: fmpq, index: int, bits: int) -> arb:
    """Newton's iteration from the zero's bracket, certified by a change of sign inside that bracket."""
    if order > _MAX_ORDER or index > _MAX_INDEX:
        raise _beyond_limits()
    start, stop = _brackets(kind, order, 2 ** index.bit_length())[index - 1]

    def value(x: arb) -> arb:
        return _sharp_value(kind, order, x)

    with working_precision(bits + 32):
        low, high, first = start, stop, value(start)
        while 32 * (high - low) > min(low, arb(1)):
            middle = (low * high).sqrt().mid()
            low, high = (middle, high) if value(middle) * first > 0 else (low, middle)
        x = low
        for _ in range(bits.bit_length() + 1):
            x = (x - value(x) / _slope(kind, order, x)).mid()
        radius = x * arb(2) ** -bits
        if start < x < stop and value((x - radius).mid()) * value((x + radius).mid()) < 0:
            return arb(x, 2 * radius)
    raise NotConverged(f"zero {index} of {kind} of order {order} could not be enclosed")


@lru_cache(maxsize=256)
def _brackets(kind: str, order: fmpq, count: int) -> list[tuple[arb, arb]]:
    """The steps that hold the first zeros, none of which lies below ν (DLMF 10.21.3)."""
    steps: list[tuple[arb, arb]] = []
    with working_precision(64):
        x = arb(order).lower() if order > 0 else arb(0.5)
        sign = _sharp_value(kind, order, x) > 0
        while len(steps) < count:
            after = (x + _STEP).floor()
            if (_sharp_value(kind, order, after) > 0) != sign:
                steps.append((x, after))
                sign = not sign
            x = after
    return steps


def _value(kind: str, order: fmpq, x: arb) -> arb:
    function, nu = x.bessel_j if kind[0] == "J" else x.bessel_y, arb(order)
    return nu / x * function(nu) - function(nu + 1) if kind.endswith("'") else function(nu)


def _slope(kind: str, order: fmpq, x: arb) -> arb:
    slope = _sharp_value(kind[0] + "'", order, x)
    if kind.endswith("'"):  # From Bessel's equation.
        return ((arb(order) / x) ** 2 - 1) * _sharp_value(kind[0], order, x) - slope / x
    return slope


def _sharp_value(kind: str, order: fmpq, x: arb) -> arb:
    """The function at an exact point, with enough bits to be sure of its sign."""
    bits = ctx.prec
    for doubling in range(8):
        with working_precision(bits << doubling):
            value = _value(kind, order, x)
        if value.rel_accuracy_bits() > 8 and (value.rad() < arb(2) ** (8 - bits) or value.rel_accuracy_bits() > bits):
            return value
    raise NotConverged(f"{kind} of order {order} could not be told from zero at {x.str(10)}")
