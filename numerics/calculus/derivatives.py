"""Derivatives: by the chain rule on the formula as written, and by finite differences where no rule serves."""

import itertools
import math
from collections.abc import Mapping
from functools import lru_cache

import sympy as sp
from flint import acb, acb_poly, arb, ctx

from numerics.calculus.curve import Curve
from numerics.calculus.environment import Environment
from numerics.errors import NotConverged, Unsupported
from numerics.functions.elementary import NO_VALUE, widened
from numerics.functions.special import ROW_OF, STEPS
from numerics.precision import working_precision

MAX_ORDER = 100
_MOST_BITS = 12_000
_NOT_ANALYTIC = (sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate)


class _NoRule(Exception):
    """The table has no formula for this derivative."""


@lru_cache(maxsize=1024)
def differentiated(f: sp.Expr, x: sp.Symbol, order: int) -> sp.Expr | None:
    """A formula for a derivative, if there is one. No function in it is rewritten for its arguments."""
    check_analytic(f, x)
    try:
        for _ in range(order):
            f = _slope(f, x)
    except _NoRule:
        return None
    return f


def check_analytic(f: sp.Expr, x: sp.Symbol) -> None:
    """Refuse to differentiate |z| and the like by a complex variable."""
    if not x.is_real and any(part.has(x) for part in f.atoms(*_NOT_ANALYTIC)):
        raise Unsupported(f"{f} has no derivative by the complex variable {x}")


@lru_cache(maxsize=8192)
def _slope(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    if x not in f.free_symbols or f == x:
        return sp.S(int(f == x))
    if f.is_Add:
        return sp.Add(*(_slope(term, x) for term in f.args))
    if f.is_Mul:
        others = ((sp.Mul(*f.args[:k], *f.args[k + 1 :]), factor) for k, factor in enumerate(f.args))
        return sp.Add(*(_times(rest, _slope(factor, x)) for rest, factor in others))
    if f.is_Pow:
        base, exponent = f.args
        if x in exponent.free_symbols:
            return _times(f, _slope(exponent * sp.log(base, evaluate=False), x))
        return _times(exponent * base ** (exponent - 1), _slope(base, x))
    if isinstance(f, sp.Derivative):
        return _slope(_carried_out(f), x)
    if isinstance(f, sp.hyper):
        return _hypergeometric_slope(f, x)
    if f.func in ROW_OF and f.func not in (*STEPS, *_NOT_ANALYTIC, sp.Max, sp.Min, sp.meijerg):
        return sp.Add(*(_times(_partial(f, k), _slope(part, x)) for k, part in enumerate(f.args) if part.has(x)))
    slope = f.diff(x)
    if slope.has(sp.Derivative):
        raise _NoRule
    return slope


def _carried_out(derivative: sp.Derivative) -> sp.Expr:
    f = derivative.expr
    for x, order in derivative.variable_count:
        if (
            not (x.is_Symbol and order.is_Integer and order <= MAX_ORDER)
            or (f := differentiated(f, x, int(order))) is None
        ):
            raise _NoRule
    return f


def _times(factor: sp.Expr, slope: sp.Expr) -> sp.Expr:
    """The product, multiplied out so that like terms of higher derivatives collect."""
    return sp.Add(*(factor * term for term in sp.Add.make_args(slope) if term != 0))


def _hypergeometric_slope(call: sp.hyper, x: sp.Symbol) -> sp.Expr:
    upper, lower, z = call.args
    if upper.has(x) or lower.has(x):
        raise _NoRule
    shifted = sp.hyper([a + 1 for a in upper], [b + 1 for b in lower], z, evaluate=False)
    return _times(sp.Mul(*upper) / sp.Mul(*lower) * shifted, _slope(z, x))


def _partial(call: sp.Expr, place: int) -> sp.Expr:
    # A leading whole number may say how the other arguments divide, so it stays.
    counts = call.args[:1] if call.func.nargs is sp.S.Naturals0 and call.args[0].is_Integer else ()
    slots, partials = _general_partials(call.func, counts, len(call.args))
    if partials[place] is None:
        raise _NoRule
    return _filled(partials[place], dict(zip(slots, call.args, strict=True)))


@lru_cache(maxsize=1024)
def _general_partials(head: type, counts: tuple[sp.Expr, ...], size: int) -> tuple[list[sp.Expr], list[sp.Expr | None]]:
    slots = [*counts, *(sp.Dummy() for _ in range(size - len(counts)))]
    return slots, ROW_OF[head].partials(*slots)


def _filled(form: sp.Expr, values: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    if form in values or not form.args:
        return values.get(form, form)
    parts = [_filled(part, values) for part in form.args]
    return form.func(*parts, evaluate=False) if form.is_Function or form.is_Relational else form.func(*parts)


def by_differences(f: sp.Expr, x: sp.Symbol, inside: sp.Expr, outside: sp.Expr, order: int, point: Environment) -> acb:
    """(outside · d/dx · inside)ⁿ f. Differences to the right and to the left give it twice, and so its error."""
    if order == 0:
        return point.value(f)
    place = point.value(x)
    if not place.is_finite():
        return NO_VALUE
    depth = ctx.prec + 16 + (0 if place.contains(0) else max(0, -int(abs(place).log().mid().floor().unique_fmpz())) * 2)
    if (bits := (order + 1) * depth + 64) > _MOST_BITS:
        raise NotConverged("the order of a derivative is too high for finite differences")
    balls = {symbol: value for symbol, value in point.items() if isinstance(value, acb)}
    centre = point.extended({symbol: ball.mid() for symbol, ball in balls.items()})
    with working_precision(bits):
        curve, place, step = Curve([f, inside, outside], x, centre), centre.value(x), arb(2) ** -depth
        right, left = (_applied(curve, place, way * step, order) for way in (1, -1))
        blur = max((ball.rad() for ball in balls.values()), default=arb(0)) * 2**16 * (1 + abs(right))
        return widened((right + left) / 2, 4 * abs(right - left) + blur)


def _applied(curve: Curve, place: acb, step: arb, order: int) -> acb:
    rows = [curve(place + k * step) for k in range(order + 1)]
    series, inside, outside = (_taylor(list(column), step) for column in zip(*rows, strict=True))
    for left in range(order, 0, -1):
        series = acb_poly((outside * (inside * series).derivative()).coeffs()[:left])
    return series[0]


def _taylor(values: list[acb], step: arb) -> acb_poly:
    coefficients = []
    for k in range(len(values)):
        coefficients.append(values[0] / (step**k * math.factorial(k)))
        values = [after - before for before, after in itertools.pairwise(values)]
    return acb_poly(coefficients)
