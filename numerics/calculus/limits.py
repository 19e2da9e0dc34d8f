"""Limits, by evaluating so close to the target that nothing changes any more."""

import contextlib
import itertools
from collections.abc import Iterator
from functools import lru_cache

import sympy as sp
from flint import acb, arb, ctx

from numerics.calculus.curve import Curve, sharpen, substitute
from numerics.calculus.environment import Environment
from numerics.errors import Divergent, NotConverged, Unsupported
from numerics.functions.elementary import NO_VALUE, widened

# Distances are multiples of this, so that 1/distance keeps step with no period.
_IRRATIONAL = sp.log(7) / 2
_MAX_BITS = 60_000


def limit(f: sp.Expr, x: sp.Symbol, target: sp.Expr, side: str, point: Environment) -> acb:
    """The limit from above ("+"), below ("-") or both ("+-"), with the estimated error in its radius."""
    if target in (sp.oo, -sp.oo):
        side = "+"
    elif target.has(sp.oo, -sp.oo, sp.zoo):
        raise Unsupported("an infinite target of a limit must be oo or -oo")
    if (target == sp.oo or (target == 0 and side == "+")) and (quicker := _in_its_logarithm(f, x)):
        return limit(*quicker, sp.oo if target == sp.oo else -sp.oo, "+", point)
    return _common([_at_zero(*_approach(f, x, target, sign), point) for sign in side])


@lru_cache(maxsize=1024)
def _in_its_logarithm(f: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Symbol] | None:
    """g(t) and t, if f is g(log x). That has the same limit, and reaches it exponentially sooner."""
    t = sp.Dummy("t")
    g = f.xreplace({sp.log(x): t})
    return (g, t) if g.has(t) and not g.has(x) else None


def limit_around(f: sp.Expr, point: Environment) -> acb:
    """The limit at a point, from several directions within the domain. Whole numbers move only if they must."""
    symbols = sorted(f.free_symbols, key=str)
    bounds = {s for part in f.atoms(sp.Sum, sp.Product) for limit in part.limits for s in sp.Tuple(*limit).free_symbols}
    continuous = [symbol for symbol in symbols if not symbol.is_integer and symbol not in bounds]
    movable = [symbol for symbol in symbols if symbol not in bounds]
    if continuous and continuous != movable:
        with contextlib.suppress(NotConverged):
            return _along_lines(f, continuous, point)
    return _along_lines(f, movable, point)


def _along_lines(f: sp.Expr, moving: list[sp.Symbol], point: Environment) -> acb:
    lines = set()
    for line in range(4 if len(moving) > 1 else 2):
        slopes = []
        for k, symbol in enumerate(moving):
            sign = (-1) ** (line + k * (line // 2))
            if point[symbol] == 0 and (symbol.is_nonnegative or symbol.is_nonpositive):
                sign = 1 if symbol.is_nonnegative else -1
            slopes.append((symbol, sign * sp.Rational(line + 7, 13) ** k))
        lines.add(tuple(slopes))
    return _common([_at_zero(*_on_line(f, slopes), point) for slopes in lines])


@lru_cache(maxsize=1024)
def _on_line(f: sp.Expr, slopes: tuple[tuple[sp.Symbol, sp.Expr], ...]) -> tuple[sp.Expr, sp.Symbol]:
    distance = sp.Dummy("distance", positive=True)
    return f.subs({symbol: symbol + slope * distance for symbol, slope in slopes}, simultaneous=True), distance


def _common(limits: list[acb]) -> acb:
    """The one value that several approaches lead to."""
    if not all(a.overlaps(b) for a, b in itertools.combinations(limits, 2)):
        raise Divergent("its limit depends on the direction of approach")
    return max(limits, key=acb.rad)


@lru_cache(maxsize=1024)
def _approach(f: sp.Expr, x: sp.Symbol, target: sp.Expr, sign: str) -> tuple[sp.Expr, sp.Symbol]:
    distance = sp.Dummy("distance", positive=True)
    step = distance * _IRRATIONAL
    path = sp.sign(target) / step if target.is_infinite else target + (step if sign == "+" else -step)
    return substitute(f, x, path), distance


def _at_zero(f: sp.Expr, distance: sp.Symbol, point: Environment) -> acb:
    """The limit as the distance falls to 0."""
    curve, bits = Curve([f], distance, point), ctx.prec
    first = bits + int(6 * curve.spread()) + 16
    depths = _depths(first)
    values: list[acb] = []
    for depth in depths:
        value = _value_at(curve, depth, bits, values)
        if not value.is_finite():
            break
        values.append(value)
        if len(values) >= 3 and (settled := _settled(values[-3:], bits)) is not None:
            # A drift too slow to have shown yet would show at the remaining depths, where these can be evaluated.
            remote = (curve.probe(_distance(depth))[0] for depth in depths if curve.rigorous)
            if all(settled.overlaps(value) for value in remote if value.is_finite()):
                return settled
            raise NotConverged("a limit drifts too slowly to be followed")
    if len(values) >= 3 and _grows(values, first):
        raise Divergent("its limit is infinite, as at a pole")
    raise curve.refusal or NotConverged("a limit does not settle")


def _depths(first: int) -> Iterator[int]:
    """Exponents of ever smaller distances; the last ones serve limits that are reached like 1/log."""
    yield from (first * factor for factor in (1, 2, 4, 16, 64, 1024))
    yield from (first << (first * factor) for factor in (1, 2, 4))


def _distance(depth: int) -> acb:
    return acb(arb((2 * (depth % 97) + 101, -depth - 8)))


def _value_at(curve: Curve, depth: int, bits: int, earlier: list[acb]) -> acb:
    """The value at one distance, or a ball that is not finite if cancellation cannot be overcome."""
    floor = min((value.abs_upper() for value in earlier), default=arb(2) ** -(4 * bits)) * arb(2) ** -(bits + 8)

    def is_good(value: acb) -> bool:
        return value.rel_accuracy_bits() >= bits + 8 or value.rad() <= max(floor, arb(2) ** -(8 * bits))

    most = min(bits + 12 * depth, _MAX_BITS if curve.rigorous else 12 * bits)
    value = sharpen(lambda: curve.probe(_distance(depth)), is_good, bits + 32, most if depth < most else 2 * bits)[0][0]
    return value if value.is_finite() and is_good(value) else NO_VALUE


def _settled(values: list[acb], bits: int) -> acb | None:
    """The limit, if the changes shrink fast and have fallen below the precision, or the values themselves do so."""
    first, second, third = values
    earlier, later = second - first, third - second
    if not later.abs_lower() * 2**16 <= earlier.abs_upper():
        return None
    small = later.abs_upper() <= max(third.abs_upper(), first.abs_upper()) * arb(2) ** -(bits - 4)
    vanishing = third.contains(0) and later.abs_upper() < arb(2) ** -(4 * bits)
    return widened(third, 4 * abs(later) + abs(third) * arb(2) ** -bits) if small or vanishing else None


def _grows(values: list[acb], bits: int) -> bool:
    """Whether the magnitude rises ever faster, and by more than any constant of the formula could level off."""
    rises = [abs(b) - abs(a) for a, b in itertools.pairwise(values)]
    steady = all(b > a * 0.99 > 0 for a, b in itertools.pairwise(rises))
    return steady and abs(values[-1]) > arb(2) ** (bits // 2) * abs(values[0])
