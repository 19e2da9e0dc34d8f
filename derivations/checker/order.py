"""Verdicts on asymptotic orders."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from flint import acb, arb

from derivations.checker.tails import exact_limit, suits_gruntz
from derivations.claims.constants import at_point
from derivations.claims.domain import Point
from derivations.claims.kinds import Order
from derivations.claims.result import Result, Verdict
from derivations.evidence.comparison import Comparison, Outcome, Sides, longest_literal
from derivations.evidence.oscillation import FAR, NEAR, Envelope
from derivations.evidence.rays import rays
from derivations.evidence.sampling import Sampler
from derivations.evidence.survey import Survey
from numerics.precision import working_precision

# The exponent doubles, so that even a logarithm doubles from one window to the next.
_DOUBLINGS = (1, 2, 4, 8)
_FIRST_DECADE = 6
# Exponents of 2 at which x^(1/1000) has overtaken log x and log log x doubles. Only powers and logarithms go so far.
_REMOTE = (10**7, 10**14, 10**28, 10**56)
# Enough values, and irregular enough, to meet the crests of an oscillation.
_WINDOW = [sp.Integer(1000 + 7 * i * i + i) / 1000 for i in range(12)]
_PRECISIONS = (256, 1024, 4096)
_STEADY = 1.5
_EXTREME = sp.Integer(997)
_DRIFTING = 1.9


class _Crest(NamedTuple):
    """The logarithm of the largest ratio in one window, with where it is met."""

    height: float
    point: Point
    left: acb
    right: acb


def decide_order(claim: Order, seconds: float) -> Result:
    """Follow the largest |left/right| through windows ever closer to the point."""
    survey = Survey(claim)
    # x/10⁶⁰ shows its order only beyond 10⁶⁰.
    first = max(_FIRST_DECADE, math.ceil(longest_literal(*survey.expressions) * math.log10(2)) + 3)
    sides, remote_values = survey.cells[0], _remote_values(survey, claim)
    windows = [list(_window(claim, first * k)) for k in _DOUBLINGS]
    sampler = Sampler(claim.domain, claim.symbols - {claim.variable})
    for others in sampler.ordinary(3):
        near = _crests(sides, ([{**others, claim.variable: x} for x in window] for window in windows))
        if not near:
            return Result(claim, Verdict.UNDECIDED, (f"the sides have no usable value near {claim.point}",))
        remote = _crests(sides, ([{**others, claim.variable: x}] for x in remote_values))
        heights = [crest.height for crest in remote or near]
        growing, fading = (_drifts(remote or near, way) for way in (1, -1))
        if growing or (fading and claim.sharp):
            _, point, left, right = near[-1]
            trend = f"their ratio {'grows without bound' if growing else 'tends to zero'}"
            counterexample = survey.counterexample(point, 0, Comparison(Outcome.DIFFER, left, right), trend)
            return Result(claim, Verdict.REFUTED, (f"{trend} as {claim.variable} → {claim.point}",), counterexample)
        drift = heights[-1] - heights[0]
        if (abs(drift) if claim.sharp else drift) > math.log(_STEADY):
            return Result(claim, Verdict.UNDECIDED, ("the ratio of the sides neither settles nor clearly drifts",))
        if doubt := _doubt(survey, claim, others):
            return Result(
                claim, Verdict.UNDECIDED, (f"no counterexample was found, but the ratio of the sides {doubt}",)
            )
    if (elsewhere := _unbounded_elsewhere(survey, claim, sampler)) is not None:
        place = ", ".join(f"{symbol} = {value}" for symbol, value in elsewhere.items())
        return Result(claim, Verdict.UNDECIDED, (f"the ratio of the sides seems to grow without bound at {place}",))
    scales = "2^(10^7) to 2^(10^56)" if remote else f"10^{first} to 10^{first * _DOUBLINGS[-1]}"
    bounded = "keeps its size" if claim.sharp else "does not grow"
    evidence = f"the ratio of the sides {bounded} as {claim.variable} → {claim.point}, over scales from {scales}"
    return Result(claim, Verdict.CONFIRMED, (evidence,))


def _drifts(crests: list[_Crest], way: int) -> bool:
    return all(way * (b.height - a.height) > math.log(_DRIFTING) for a, b in pairwise(crests))


def _doubt(survey: Survey, claim: Order, others: Point) -> str:
    """Why the windows may have missed a growth of the ratio."""
    left, right = survey.expressions
    envelope = Envelope(left / right, claim.variable, claim.point, 1, others)
    if not envelope.oscillates:
        return "seems to grow beyond the reach of samples" * _is_unbounded(survey, claim, others)
    near, far = (envelope.at(exponent).abs_upper() for exponent in (NEAR, FAR))
    return "oscillates, and may have crests or poles" * (not (near.is_finite() and far <= _STEADY * near))


def _unbounded_elsewhere(survey: Survey, claim: Order, sampler: Sampler) -> Point | None:
    """Extreme values of the parameters, at which the order shows only far beyond the windows."""
    edges = (ray.at(_EXTREME, sampler) for ray in rays(sampler, sampler.ordinary(1)[0]))
    points = (point for point in (*sampler.awkward(4), *edges) if point is not None)
    return next((point for point in points if _is_unbounded(survey, claim, point)), None)


def _is_unbounded(survey: Survey, claim: Order, others: Point) -> bool:
    points = ([{**others, claim.variable: x}] for x in _remote_values(survey, claim))
    if remote := _crests(survey.cells[0], points):
        return _drifts(remote, 1)
    if not suits_gruntz(sp.Tuple(*survey.expressions).atoms(sp.Function)):
        return False
    left, right = (at_point(side, others) for side in survey.expressions)
    way = "-" if claim.point == sp.oo else "+"
    value = None if right == 0 else exact_limit(sp.Limit(left / right, claim.variable, claim.point, way))
    return value is not None and bool(value.is_infinite)


def _window(claim: Order, decade: int) -> Iterator[sp.Expr]:
    for place, factor in enumerate(_WINDOW):
        far = factor * 10**decade + place  # The odd units keep an integer variable off any common multiple.
        yield sp.sign(claim.point) * far if claim.point.is_infinite else claim.point + 1 / far


def _remote_values(survey: Survey, claim: Order) -> list[acb]:
    """As balls, since they are too long to write out; none for what may oscillate."""
    parts = (part for side in survey.expressions for part in sp.preorder_traversal(side) if part.has(claim.variable))
    if claim.point not in (0, sp.oo) or not all(map(_is_steady, parts)):
        return []
    return [acb(arb((1, exponent if claim.point else -exponent))) for exponent in _REMOTE]


def _is_steady(part: sp.Expr) -> bool:
    return isinstance(part, (sp.Symbol, sp.Add, sp.Mul, sp.log, sp.Abs)) or (part.is_Pow and part.exp.is_Rational)


def _crests(sides: Sides, windows: Iterable[Sequence[Point]]) -> list[_Crest]:
    """One for each window, or none at all if a window has no usable value."""
    crests = []
    for window in windows:
        found = [crest for point in window if (crest := _ratio(sides, point)) is not None]
        if not found:
            return []
        crests.append(max(found, key=lambda crest: crest.height))
    return crests


def _ratio(sides: Sides, point: Point) -> _Crest | None:
    for bits in _PRECISIONS:
        left, right = sides.values(point, bits)
        with working_precision(bits):
            ratio = abs(left / right)
            if ratio.is_finite() and ratio.rel_accuracy_bits() > 8:
                return _Crest(-1e300 if ratio.is_zero() else max(float(ratio.log()), -1e300), point, left, right)
    return None
