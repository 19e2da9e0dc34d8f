"""Points sought out on purpose, where an unproved equality may fail although it holds all around."""

import math
from collections.abc import Iterator, Sequence
from itertools import permutations

import sympy as sp

from derivations.checker.domain import Point
from derivations.checker.landmarks import kinks
from derivations.checker.sampling import Sampler
from numerics.errors import NotConverged
from numerics.precision import working_precision
from numerics.program import Program

_SMALL = (0, 1, -1, 2, -2, 3, 4, 5, 6)
_MOST_CONSTANTS = 8
_MOST_KINKS = 8
_STARTS = 3
_STEPS = 80


def special_integers(sampler: Sampler, expressions: Sequence[sp.Expr], points: Sequence[Point]) -> Iterator[Point]:
    """Each integer symbol small, equal to a constant of the claim, and in a simple relation to each other one."""
    integers = [symbol for symbol in sampler.free if sampler.domain.kind(symbol) == "integer"]
    constants = sorted({abs(c) for e in expressions for c in e.atoms(sp.Integer) if abs(c) > 2})[:_MOST_CONSTANTS]
    values = dict.fromkeys([*map(sp.S, _SMALL), *constants, *(-c for c in constants)])
    moves = [(symbol, value) for symbol in integers for value in values]
    moves += [(m, related) for m, n in permutations(integers, 2) for related in (n, -n, n + 1, 2 * n, 3 * n)]
    seen = list(points)
    for symbol, value in moves:
        moved = (sampler.complete({**point, symbol: value.xreplace(point)}) for point in points)
        point = next((point for point in moved if point is not None), None)
        if point is not None and point not in seen:
            seen.append(point)
            yield point


def across_kinks(sampler: Sampler, expressions: Sequence[sp.Expr], points: Sequence[Point]) -> Iterator[Point]:
    """For each modulus, root, logarithm or case that kept one sign so far, a point where it has the other."""
    for kink in kinks(expressions)[:_MOST_KINKS]:
        is_real = all(sampler.domain.kind(symbol) != "complex" for symbol in kink.free_symbols)
        if is_real and kink.free_symbols <= points[0].keys() and not kink.has(sp.Integral, sp.Sum, sp.Limit):
            try:
                yield from _other_side(sampler, Program([kink]), points)
            except NotConverged:
                continue


def _other_side(sampler: Sampler, kink: Program, points: Sequence[Point]) -> Iterator[Point]:
    def height(point: Point) -> float:
        with working_precision(64):
            value = kink(point)[0]
        return float(value.real) if value.is_finite() else math.nan

    heights = [(height(point), point) for point in points]
    ways = {math.copysign(1, value) for value, _ in heights if value and not math.isnan(value)}
    if len(ways) != 1:
        return
    way = ways.pop()
    for lowest, point in sorted(((way * h, p) for h, p in heights if not math.isnan(h)), key=lambda s: s[0])[:_STARTS]:
        reach = 0.5
        for _ in range(_STEPS):
            step = sampler.near(point, reach)
            if step is not None and way * height(step) < lowest:
                lowest, point, reach = way * height(step), step, min(2 * reach, 2)
            else:
                reach *= 0.85
            if lowest < 0:
                yield point
                return
