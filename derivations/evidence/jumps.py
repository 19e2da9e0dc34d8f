"""The search for a jump of an antiderivative at a place where its slope is bounded."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

import sympy as sp

from derivations.claims.domain import Point
from derivations.evidence.landmarks import landmarks
from derivations.evidence.sampling import Sampler, to_sympy
from numerics.precision import working_precision
from numerics.program import Program

_CELLS = 120
_REACH = 12
_HALVINGS = 50

_Values = Callable[[Fraction], tuple[complex, complex]]


def jump(primitive: sp.Expr, slope: sp.Expr, x: sp.Symbol, sampler: Sampler, point: Point) -> float | None:
    """A real x in the domain at which the primitive jumps, with the other symbols as in the point."""
    program = Program([primitive, slope])

    def values(place: Fraction) -> tuple[complex, complex]:
        if (there := sampler.complete({**point, x: to_sympy(place)})) is None:
            return math.nan, math.nan
        with working_precision(128):
            height, rise = program(there)
        return complex(height), complex(rise)

    for low, high in _stretches(primitive, x, sampler, point):
        grid = [low + (high - low) * (k + Fraction(3, 7)) / (_CELLS + 1) for k in range(_CELLS + 1)]
        heights = {place: values(place) for place in grid}
        cells = sorted(pairwise(grid), key=lambda cell: -_misfit(cell[0], cell[1], heights[cell[0]], heights[cell[1]]))
        for cell in cells[:8]:
            if (place := _narrowed(values, *cell)) is not None:
                return place
    return None


def _stretches(primitive: sp.Expr, x: sp.Symbol, sampler: Sampler, point: Point) -> list[tuple[Fraction, Fraction]]:
    far = 8 * max(map(abs, landmarks([primitive], x)), default=Fraction(0))
    reaches = [Fraction(_REACH)] + [far] * (far > _REACH)
    return list(dict.fromkeys(sampler.stretch(x, point, reach) for reach in reaches))


def _misfit(a: Fraction, b: Fraction, at_a: tuple[complex, complex], at_b: tuple[complex, complex]) -> float:
    """By how much the rise over a cell exceeds what the slope accounts for, in units of the latter."""
    width = float(b - a)
    share = abs(at_b[0] - at_a[0] - (at_a[1] + at_b[1]) * width / 2) / (width * (1e-9 + abs(at_a[1]) + abs(at_b[1])))
    return share if math.isfinite(share) else 0.0


def _narrowed(values: _Values, a: Fraction, b: Fraction) -> float | None:
    at_a, at_b = values(a), values(b)
    slope = abs(at_a[1]) + abs(at_b[1])
    for _ in range(_HALVINGS):
        if _misfit(a, b, at_a, at_b) < 1e-4:
            return None
        at_middle = values(middle := a + (b - a) * Fraction(499, 1000))
        halves = (a, middle, at_a, at_middle), (middle, b, at_middle, at_b)
        a, b, at_a, at_b = max(halves, key=lambda half: _misfit(*half))
    is_step = abs(at_b[0] - at_a[0]) > 1e-9 * (1 + abs(at_a[0])) and abs(at_a[1]) + abs(at_b[1]) < 10 * slope + 10
    return float(a) if is_step else None
