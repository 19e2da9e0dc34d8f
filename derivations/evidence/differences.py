"""Derivatives by difference quotients, since the proof and the samples would otherwise share SymPy's rules for them."""

import math
from collections.abc import Iterable, Sequence
from itertools import product

import sympy as sp
from flint import acb, arb

from derivations.claims.domain import Point
from numerics.errors import NotConverged
from numerics.precision import working_precision
from numerics.program import compiled, to_ball

_STEP_BITS = 80
_MOST_VALUES = 16
_MOST_DERIVATIVES = 12


def doubtful_derivative(expressions: Iterable[sp.Expr], points: Sequence[Point]) -> sp.Expr | None:
    """A derivative that is not the slope of its function at one of these points."""
    derivatives = sorted(set().union(*(e.atoms(sp.Derivative) for e in expressions)), key=sp.default_sort_key)
    for derivative, point in product(derivatives[:_MOST_DERIVATIVES], points):
        if derivative.free_symbols | set(dict(derivative.variable_count)) <= point.keys():
            try:
                if _differs(derivative, point):
                    return derivative
            except NotConverged:
                continue
    return None


def _differs(derivative: sp.Derivative, point: Point) -> bool:
    counts = derivative.variable_count
    if not all(count.is_Integer for _, count in counts) or math.prod(n + 1 for _, n in counts) > _MOST_VALUES:
        return False
    if not compiled(derivative).rigorous or not compiled(derivative.expr).rigorous:
        return False
    order = int(derivative.derivative_count)
    with working_precision(_STEP_BITS * (order + 2)):
        by_rule = compiled(derivative)(point)[0]
        quotient, finer = (_quotient(derivative, point, arb(2) ** -bits) for bits in (_STEP_BITS - 10, _STEP_BITS))
        # On a jump or a kink the quotients disagree, and say nothing.
        return bool(abs(by_rule - finer) > 1e6 * abs(quotient - finer).upper() + 1e-15 * (1 + abs(by_rule).upper()))


def _quotient(derivative: sp.Derivative, point: Point, step: arb) -> acb:
    counts, total = [(x, int(count)) for x, count in derivative.variable_count], acb(0)
    for places in product(*(range(count + 1) for _, count in counts)):
        moved, weight = dict(point), 1
        for (x, count), place in zip(counts, places, strict=True):
            moved[x] = to_ball(moved[x]) + step * (count - 2 * place) / 2
            weight *= (-1) ** place * math.comb(count, place)
        total += weight * compiled(derivative.expr)(moved)[0]
    return total / step ** int(derivative.derivative_count)
