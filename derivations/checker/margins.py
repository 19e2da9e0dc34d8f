"""Verdicts on approximations, printed numbers and inequalities: claims that hold by a margin."""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain

import sympy as sp
from flint import acb, arb

from derivations.checker.budget import attempt
from derivations.checker.claims import Approximation, Inequality, PrintedNumber, cells
from derivations.checker.comparison import Comparison, Outcome
from derivations.checker.dips import climb, touches
from derivations.checker.domain import Point
from derivations.checker.gauge import Gauge, Measurement
from derivations.checker.result import Counterexample, Result, Verdict
from derivations.checker.shown import percent, relative_gap, show
from derivations.checker.signs import Signs
from derivations.checker.survey import Survey
from derivations.checker.suspects import special_integers
from derivations.checker.ties import is_tie
from numerics.errors import NotConverged
from numerics.precision import working_precision
from numerics.program import to_ball

_SIGN_SECONDS = 2.0
_SCAN_SHARE = 0.25
_MOST_TIES = 4
# Ordinary points, awkward ones, and steps of the climb toward the worst point.
_EFFORT = {"closed": (48, 48, 150), "estimated": (6, 6, 0), "proved": (6, 10, 0)}


def decide_approximation(claim: Approximation, seconds: float) -> Result:
    """Search the domain for the largest error."""

    def margin(left: acb, right: acb, _: int) -> tuple[arb, arb]:
        error, allowed = abs(right - left), to_ball(claim.tolerance).real * (1 if claim.absolute else abs(left))
        return allowed - error, allowed + error

    def error(found: Measurement) -> str:
        if claim.absolute:
            return str(show(acb(abs(found.right - found.left)), 2))
        return percent(relative_gap(found.left, found.right))

    tolerance = f"{float(claim.tolerance):g}" if claim.absolute else percent(float(claim.tolerance))
    gauge = Gauge(Survey(claim), margin, strict=False)
    return _decide(gauge, seconds, lambda worst: f"the largest error found is {error(worst)}; allowed is {tolerance}")


def decide_printed_number(claim: PrintedNumber, seconds: float) -> Result:
    """The digits may be rounded or cut off: either way each one that is printed is right."""
    places = cells(claim.last_place)

    def margin(left: acb, right: acb, index: int) -> tuple[arb, arb]:
        place = to_ball(places[index]).real
        units = (left.real - right.real) / place * (-1 if right.real < 0 else 1)
        return (units + 0.5).min(1 - units).min(0.5 - abs(left.imag - right.imag) / place), arb(1)

    def verdict(worst: Measurement) -> str:
        if len(places) > 1:
            return f"the worst of {len(places)} cells is off by {percent(relative_gap(worst.left, worst.right))}"
        return f"the value is {show(worst.left)}, and the digits printed are {'wrong' if worst.fails else 'right'}"

    return _decide(Gauge(Survey(claim), margin, strict=False), seconds, verdict)


def decide_inequality(claim: Inequality, seconds: float) -> Result:
    """Prove the sign of the difference, and search the domain for the smallest margin."""
    way = 1 if claim.greater else -1

    def margin(left: acb, right: acb, _: int) -> tuple[arb, arb]:
        if not (left.imag.contains(0) and right.imag.contains(0)):
            return arb(-1), arb(1)
        return way * (left - right).real, abs(left) + abs(right)

    proved = attempt(min(seconds / 4, _SIGN_SECONDS), lambda: _sign_follows(claim)) or False
    result = _decide(Gauge(Survey(claim), margin, claim.strict), seconds, _describe_margin, proved)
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


def _describe_margin(worst: Measurement) -> str:
    if not (worst.left.imag.contains(0) and worst.right.imag.contains(0)):
        return "a side is not real"
    return f"at the worst point found the sides are {show(worst.left, 6)} and {show(worst.right, 6)}"


def _decide(gauge: Gauge, seconds: float, describe: Callable[[Measurement], str], proved: bool = False) -> Result:
    survey, claim, sampler = gauge.survey, gauge.survey.claim, gauge.survey.sampler
    ordinary, awkward, steps = _EFFORT["proved" if proved else "closed" if survey.rigorous else "estimated"]
    try:
        points = [point for point in sampler.ordinary(ordinary) if gauge.measure(point)]
    except NotConverged as failure:
        return Result(claim, Verdict.UNDECIDED, (str(failure),))
    if not points:
        return Result(claim, Verdict.UNDECIDED, ("the sides have no value at the points tried",))
    start = gauge.worst.point
    # A failure at an ordinary point makes the more telling counterexample.
    if not gauge.has_failed or isinstance(claim, Approximation):
        for point in chain(sampler.awkward(awkward), special_integers(sampler, survey.expressions, points[:3])):
            gauge.probe(point)
    if not gauge.has_failed or isinstance(claim, Approximation):
        climb(gauge, steps)
    doubts = [found.point for found in gauge.measurements if found.is_open]
    if steps and not gauge.has_failed:
        attempt(seconds * _SCAN_SHARE, lambda: doubts.extend(touches(gauge, start)))
    worst = gauge.worst
    with working_precision(160):
        evidence = describe(worst)
    if worst.fails:
        return Result(claim, Verdict.REFUTED, (evidence,), _counterexample(survey, worst))
    if gauge.strict and not proved and (unsettled := _where_sides_meet(gauge, doubts)):
        return unsettled
    searched = [f"{len(gauge.measurements) // len(survey.cells)} seeded points were tried"] if sampler.free else []
    return Result(claim, Verdict.CONFIRMED, (evidence, *searched))


def _where_sides_meet(gauge: Gauge, doubts: list[Point]) -> Result | None:
    """A strict inequality fails where its sides are equal, and is undecided where they may be."""
    survey = gauge.survey
    near_ties = [found for found in gauge.measurements if found.is_open]
    for found in sorted(near_ties, key=lambda found: len(str(found.point)))[:_MOST_TIES]:
        if is_tie(survey, found):
            return Result(survey.claim, Verdict.REFUTED, ("the sides are equal",), _counterexample(survey, found))
    if not doubts:
        return None
    place = ", ".join(f"{symbol} = {value.evalf(6)}" for symbol, value in doubts[0].items())
    return Result(survey.claim, Verdict.UNDECIDED, ("the sides may be equal" + (f" near {place}" if place else ""),))


def _counterexample(survey: Survey, found: Measurement) -> Counterexample:
    # The precision that settles the margin may leave a side without a digit.
    left, right = survey.cells[found.index].values(found.point, 2560) if survey.rigorous else (found.left, found.right)
    shown = survey.counterexample(found.point, found.index, Comparison(Outcome.DIFFER, left, right))
    if found.margin.contains(0):
        return replace(shown, left=show(left), right=show(left), gap="the sides are equal")
    return shown
