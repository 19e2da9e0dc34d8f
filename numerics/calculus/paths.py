"""Integrals off the plain road: along rays in the complex plane, and through poles as principal values."""

import itertools
from functools import lru_cache

import sympy as sp
from flint import acb, arb, ctx

from numerics.calculus.curve import Curve
from numerics.calculus.environment import Environment
from numerics.calculus.integrals import integral
from numerics.calculus.landmarks import Kind, locate, watches
from numerics.calculus.operators import Ray
from numerics.errors import Divergent, NotConverged, Unsupported
from numerics.functions.elementary import is_real
from numerics.precision import working_precision

_GRID = 256
_ALONG, _CENTRE, _START, _STOP = (sp.Dummy(name) for name in ("t", "centre", "start", "stop"))


def along_rays(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr, point: Environment) -> acb:
    """In along the first ray, straight from its origin to that of the second, and out along that."""
    (start, inward), (stop, outward) = _ray(a, b), _ray(b, a)
    if inward is not None and outward is not None and start == stop and inward == -outward and outward.has(sp.I):
        point = point.extended({_CENTRE: _between_poles(f, x, start, point)})
        start = stop = _CENTRE
    try:
        total = integral(f, x, start, stop, point)
        for origin, direction, sign in ((start, inward, -1), (stop, outward, 1)):
            if direction is not None:
                total += sign * integral(_on_ray(f, x, origin, direction), _ALONG, sp.S.Zero, sp.oo, point)
    except Divergent:
        raise NotConverged("an integral has no value on straight lines, and another path may be meant") from None
    return total


def _ray(end: sp.Expr, other: sp.Expr) -> tuple[sp.Expr, sp.Expr | None]:
    """The origin and the direction. ∞ exp(iθ) gives only a direction, so it starts from a finite other end."""
    if end in (sp.oo, -sp.oo):
        return sp.S.Zero, sp.sign(end)
    if not isinstance(end, Ray):
        return end, None
    origin, direction = end.args
    return other if origin == 0 and not (isinstance(other, Ray) or other.is_infinite) else origin, direction


@lru_cache(maxsize=1024)
def _on_ray(f: sp.Expr, x: sp.Symbol, origin: sp.Expr, direction: sp.Expr) -> sp.Expr:
    return f.subs(x, origin + direction * _ALONG) * direction


def _between_poles(f: sp.Expr, x: sp.Symbol, stated: sp.Expr, point: Environment) -> acb:
    """Where a Mellin–Barnes path crosses the real axis: it parts the poles that run left from those that run right."""
    calls = [base for base, power in (part.as_base_exp() for part in sp.Mul.make_args(f)) if power.is_positive]
    lows: list[arb] = []
    highs: list[arb] = []
    for argument in (call.args[0] for call in calls if isinstance(call, sp.gamma) and call.has(x)):
        if (rate := argument.diff(x)).is_Rational:
            (lows if rate > 0 else highs).append(point.value(-argument.subs(x, 0) / rate).real)
    place = point.value(stated)
    if stated != 0 or (all(low < 0 for low in lows) and all(high > 0 for high in highs)):
        return place
    low = max(lows) if lows else min(highs) - 1
    high = min(highs) if highs else low + 1
    if not low < high:
        raise NotConverged("no straight path parts the poles of the gamma functions in an integrand")
    return acb(((low + high) / 2).mid())


def principal_value(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr, point: Environment) -> acb:
    """The integral with each pole, and a range that is infinite both ways, approached evenly from both sides."""
    first, last = point.value(a), point.value(b)
    if not is_real(first, last):
        raise Unsupported("a principal value is taken along the real axis")
    if first.real > last.real:
        return -principal_value(f, x, b, a, point)
    poles = _poles(f, x, first.real, last.real, point)
    marks = [first, *poles, last]
    gaps = [abs(q - p) for p, q in itertools.pairwise(marks) if (q - p).is_finite()]
    reach = acb((min([arb(1), *gaps]) / 3).mid())
    try:
        total, start = acb(0), a
        for pole in poles:
            with working_precision(10 * ctx.prec):
                point = point.extended({_CENTRE: pole, _STOP: pole - reach})
                after = pole + reach
            total += integral(f, x, start, _STOP, point)
            total += integral(_folded(f, x, _CENTRE), _ALONG, sp.S.Zero, _STOP, point.extended({_STOP: reach}))
            point, start = point.extended({_START: after}), _START
        if poles or a != -sp.oo or b != sp.oo:
            return total + integral(f, x, start, b, point)
        return integral(_folded(f, x, sp.S.Zero), _ALONG, sp.S.Zero, sp.oo, point)
    except Divergent:
        raise NotConverged("no principal value was found for an integral") from None


@lru_cache(maxsize=1024)
def _folded(f: sp.Expr, x: sp.Symbol, centre: sp.Expr) -> sp.Expr:
    return f.subs(x, centre + _ALONG) + f.subs(x, centre - _ALONG)


def _poles(f: sp.Expr, x: sp.Symbol, first: arb, last: arb, point: Environment) -> list[acb]:
    """The places in the range where a denominator changes its sign, from left to right."""
    places = [acb(place.mid()) for place in _grid(first, last)]
    found: list[acb] = []
    for watch in watches(f, x):
        if watch.kind is not Kind.ZERO:
            continue
        curve = Curve([watch.part], x, point)
        values = [(place, curve.probe(place)[0]) for place in places]
        signed = [(place, value) for place, value in values if value.is_finite() and not value.contains(0)]
        for (left, before), (right, after) in itertools.pairwise(signed):
            if (before * after.conjugate()).real < 0:
                pole = locate(watch, x, point, left, right)
                found += [pole] * all(abs(pole - other) > arb(2) ** -ctx.prec for other in found)
    return sorted(found, key=lambda pole: pole.real.mid())


def _grid(first: arb, last: arb) -> list[arb]:
    """Places that crowd towards the ends. They are off centre, so that none falls on a round number."""
    stretches = [(arb(k + 0.37) * 8 / _GRID - 4).sinh() for k in range(_GRID)]
    if first.is_finite() and last.is_finite():
        return [first + (last - first) * (1 + stretch.tanh()) / 2 for stretch in stretches]
    if first.is_finite() or last.is_finite():
        end, way = (first, 1) if first.is_finite() else (last, -1)
        return [end + way * stretch.exp() for stretch in stretches][::way]
    return [stretch.sinh() for stretch in stretches]
