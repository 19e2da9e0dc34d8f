"""Verdicts on asymptotic orders."""

import math
from itertools import pairwise

import sympy as sp
from flint import acb

from derivations.checker.claims import Order
from derivations.checker.comparison import Comparison, Outcome, Sides
from derivations.checker.domain import Point
from derivations.checker.result import Result, Verdict
from derivations.checker.sampling import Sampler
from derivations.checker.survey import Survey
from numerics.precision import working_precision

# The exponent doubles, so that even a logarithm doubles from one window to the next.
_DECADES = (6, 12, 24, 48)
# Enough values, and irregular enough, to meet the crests of an oscillation.
_WINDOW = [sp.Integer(1000 + 7 * i * i + i) / 1000 for i in range(12)]
_PRECISIONS = (256, 1024, 4096)
_STEADY = 1.5
_DRIFTING = 1.9


def decide_order(claim: Order, seconds: float) -> Result:
    """Follow the largest |left/right| through windows ever closer to the point."""
    survey = Survey(claim)
    for others in Sampler(claim.domain, claim.symbols - {claim.variable}).ordinary(3):
        crests = [_crest(survey.cells[0], claim, others, decade) for decade in _DECADES]
        found = [crest for crest in crests if crest is not None]
        if len(found) < len(crests):
            return Result(claim, Verdict.UNDECIDED, (f"the sides have no usable value near {claim.point}",))
        steps = [b[0] - a[0] for a, b in pairwise(found)]
        growing, fading = (all(way * step > math.log(_DRIFTING) for step in steps) for way in (1, -1))
        if growing or (fading and claim.sharp):
            _, point, left, right = found[-1]
            trend = f"their ratio {'grows without bound' if growing else 'tends to zero'}"
            counterexample = survey.counterexample(point, 0, Comparison(Outcome.DIFFER, left, right), trend)
            return Result(claim, Verdict.REFUTED, (f"{trend} as {claim.variable} → {claim.point}",), counterexample)
        drift = found[-1][0] - found[0][0]
        if (abs(drift) if claim.sharp else drift) > math.log(_STEADY):
            return Result(claim, Verdict.UNDECIDED, ("the ratio of the sides neither settles nor clearly drifts",))
    scales = f"10^{_DECADES[0]} to 10^{_DECADES[-1]}"
    bounded = "keeps its size" if claim.sharp else "does not grow"
    evidence = f"the ratio of the sides {bounded} as {claim.variable} → {claim.point}, over scales from {scales}"
    return Result(claim, Verdict.CONFIRMED, (evidence,))


def _crest(sides: Sides, claim: Order, others: Point, decade: int) -> tuple[float, Point, acb, acb] | None:
    """The logarithm of the largest ratio in one window, with where it is met."""
    crests = []
    for place, factor in enumerate(_WINDOW):
        far = factor * 10**decade + place  # The odd units keep an integer variable off any common multiple.
        value = sp.sign(claim.point) * far if claim.point.is_infinite else claim.point + 1 / far
        point = {**others, claim.variable: value}
        for bits in _PRECISIONS:
            left, right = sides.values(point, bits)
            with working_precision(bits):
                ratio = abs(left / right)
                if ratio.is_finite() and ratio.rel_accuracy_bits() > 8:
                    size = -math.inf if ratio.is_zero() else float(ratio.log())
                    crests.append((max(size, -1e300), point, left, right))
                    break
    return max(crests, key=lambda crest: crest[0], default=None)
