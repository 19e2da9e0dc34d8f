"""Verdicts on approximations, printed numbers and inequalities: claims that hold by a margin."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain

import sympy as sp
from flint import acb, arb

from derivations.checker.budget import attempt
from derivations.checker.claims import Approximation, Claim, Inequality, PrintedNumber, cells
from derivations.checker.comparison import Comparison, Outcome
from derivations.checker.domain import Point
from derivations.checker.result import Result, Verdict
from derivations.checker.shown import percent, relative_gap, show
from derivations.checker.signs import Signs
from derivations.checker.survey import Survey
from derivations.checker.suspects import special_integers
from numerics.errors import NotConverged, Unsupported
from numerics.precision import working_precision
from numerics.program import to_ball

_SIGN_SECONDS = 2.0
_PRECISIONS = (64, 160, 640, 2560)
# Ordinary points, awkward ones, and steps of the climb toward the worst point.
_EFFORT = {"closed": (48, 48, 150), "estimated": (6, 6, 0), "proved": (6, 10, 0)}

#: From the values of both sides and the cell's index: below zero where the claim holds, above where it fails.
Excess = Callable[[acb, acb, int], arb]


@dataclass(frozen=True)
class _Reading:
    point: Point
    index: int
    left: acb
    right: acb
    excess: arb

    @property
    def badness(self) -> float:
        return float(self.excess.mid())


def decide_approximation(claim: Approximation, seconds: float) -> Result:
    """Search the domain for the largest error."""

    def excess(left: acb, right: acb, _: int) -> arb:
        error, allowed = abs(right - left), to_ball(claim.tolerance).real * (1 if claim.absolute else abs(left))
        return (error - allowed) / (error + allowed)

    def error(reading: _Reading) -> str:
        if claim.absolute:
            return str(show(acb(abs(reading.right - reading.left)), 2))
        return percent(relative_gap(reading.left, reading.right))

    tolerance = f"{float(claim.tolerance):g}" if claim.absolute else percent(float(claim.tolerance))
    return _decide(claim, excess, lambda worst: f"the largest error found is {error(worst)}; allowed is {tolerance}")


def decide_printed_number(claim: PrintedNumber, seconds: float) -> Result:
    """The digits may be rounded or cut off: either way each one that is printed is right."""
    places = cells(claim.last_place)

    def excess(left: acb, right: acb, index: int) -> arb:
        place = to_ball(places[index]).real
        units = (left.real - right.real) / place * (-1 if right.real < 0 else 1)
        return (-units - 0.5).max(units - 1).max(abs(left.imag - right.imag) / place - 0.5)

    def verdict(worst: _Reading) -> str:
        if len(places) > 1:
            return f"the worst of {len(places)} cells is off by {percent(relative_gap(worst.left, worst.right))}"
        return f"the value is {show(worst.left)}, and the digits printed are " + (
            "wrong" if worst.excess > 0 else "right"
        )

    return _decide(claim, excess, verdict)


def decide_inequality(claim: Inequality, seconds: float) -> Result:
    """Prove the sign of the difference, and search the domain for the smallest margin."""
    way = -1 if claim.greater else 1

    def excess(left: acb, right: acb, _: int) -> arb:
        if not (left.imag.contains(0) and right.imag.contains(0)):
            return arb(1)
        if (left - right).is_zero():
            return arb(1 if claim.strict else -1)
        return way * (left - right).real / (abs(left) + abs(right))

    proved = attempt(min(seconds / 4, _SIGN_SECONDS), lambda: _sign_follows(claim)) or False
    result = _decide(claim, excess, _describe_margin, ties_hold=proved or not claim.strict, proved=proved)
    if proved and result.verdict is Verdict.REFUTED:
        fault = f"a fault in rederive, please report it: a proof was found, yet it fails {result.counterexample}"
        return Result(claim, Verdict.UNDECIDED, (fault,))
    if proved and result.verdict.holds:
        return Result(claim, Verdict.PROVED, ("the sign of the difference follows from the domain", *result.evidence))
    return result


def _sign_follows(claim: Inequality) -> bool:
    if claim.left.has(sp.Integral, sp.Sum) or claim.right.has(sp.Integral, sp.Sum):
        return False  # SymPy would settle their sign by a quadrature that cannot be trusted.
    signs = Signs(claim.domain, claim.symbols)
    margins = (a - b if claim.greater else b - a for a, b in zip(cells(claim.left), cells(claim.right), strict=True))
    return all(map(signs.positive if claim.strict else signs.nonnegative, map(signs.refine, margins)))


def _describe_margin(worst: _Reading) -> str:
    if not (worst.left.imag.contains(0) and worst.right.imag.contains(0)):
        return "a side is not real"
    return f"at the worst point found the sides are {show(worst.left, 6)} and {show(worst.right, 6)}"


def _decide(
    claim: Claim, excess: Excess, describe: Callable[[_Reading], str], ties_hold: bool = True, proved: bool = False
) -> Result:
    survey = Survey(claim)
    ordinary, awkward, steps = _EFFORT["proved" if proved else "closed" if survey.rigorous else "estimated"]
    try:
        readings = [r for point in survey.sampler.ordinary(ordinary) for r in _read(survey, point, excess)]
    except NotConverged as failure:
        return Result(claim, Verdict.UNDECIDED, (str(failure),))
    if not readings:
        return Result(
            claim, Verdict.UNDECIDED, ("the sides cannot be told apart or have no value at the points tried",)
        )
    # A failure at an ordinary point makes the more telling counterexample.
    if not any(reading.excess > 0 for reading in readings) or isinstance(claim, Approximation):
        integers = special_integers(survey.sampler, survey.expressions, [reading.point for reading in readings[:3]])
        suspects = chain(survey.sampler.awkward(awkward), integers)
        readings += [r for point in suspects for r in _try_to_read(survey, point, excess)]
        readings += _climb(survey, max(readings, key=lambda r: r.badness), excess, steps)
    failures = [reading for reading in readings if reading.excess > 0]
    worst = max(failures or readings, key=lambda reading: reading.badness)
    with working_precision(_PRECISIONS[1]):
        evidence = describe(worst)
    if failures:
        found = survey.counterexample(worst.point, worst.index, Comparison(Outcome.DIFFER, worst.left, worst.right))
        return Result(claim, Verdict.REFUTED, (evidence,), found)
    if not ties_hold and any(reading.excess.contains(0) for reading in readings):
        return Result(claim, Verdict.UNDECIDED, ("the sides may be equal at a point of the domain", evidence))
    searched = [f"{len(readings) // len(survey.cells)} seeded points were tried"] if survey.sampler.free else []
    return Result(claim, Verdict.CONFIRMED, (evidence, *searched))


def _read(survey: Survey, point: Point, excess: Excess) -> list[_Reading]:
    """The cells that have a value at this point, each at the precision that settles it."""
    readings = []
    for index, sides in enumerate(survey.cells):
        for bits in _PRECISIONS[: None if sides.rigorous else 2]:
            left, right = sides.values(point, bits)
            with working_precision(bits):
                reading = _Reading(point, index, left, right, excess(left, right, index))
                if reading.excess.rel_accuracy_bits() > 12:
                    break
        if left.is_finite() and right.is_finite():
            settled = reading.excess.is_finite() and math.isfinite(reading.badness)
            readings.append(reading if settled else _Reading(point, index, left, right, arb(-1, 1)))
    return readings


def _try_to_read(survey: Survey, point: Point, excess: Excess) -> list[_Reading]:
    try:
        return _read(survey, point, excess)
    except Unsupported:
        raise
    except NotConverged:
        return []


def _climb(survey: Survey, worst: _Reading, excess: Excess, steps: int) -> list[_Reading]:
    """Walk from the worst sample toward a worse point, in ever smaller steps."""
    readings = []
    for step in range(steps if survey.sampler.free else 0):
        point = survey.sampler.near(worst.point, 0.3 * 1e-6 ** (step / steps))
        if point is not None:
            readings += (found := _try_to_read(survey, point, excess))
            worst = max([worst, *found], key=lambda reading: reading.badness)
    return readings
