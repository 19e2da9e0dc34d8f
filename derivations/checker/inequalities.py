"""Verdicts on approximations, printed numbers and inequalities: claims that hold by a margin."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import chain, product

import sympy as sp
from flint import acb, arb

from derivations.checker.tails import sign_far_out
from derivations.checker.time_limits import attempt
from derivations.claims.domain import Domain, Point
from derivations.claims.kinds import Approximation, Inequality, PrintedNumber, cells
from derivations.claims.result import Counterexample, Result, Verdict
from derivations.evidence.comparison import Comparison, Outcome
from derivations.evidence.decimals import percent, relative_gap, show
from derivations.evidence.local_minima import climb, is_tame, touches
from derivations.evidence.margins import MarginSearch, Measurement
from derivations.evidence.rays import Ray, rays
from derivations.evidence.special_points import near_suspect, special_integers
from derivations.evidence.spikes import seek_spikes
from derivations.evidence.survey import Survey
from derivations.proof.closed_forms import WORKABLE
from derivations.proof.monotony import rises_from_zero
from derivations.proof.prover import prove_zero
from derivations.proof.signs import Signs
from numerics.errors import NotConverged
from numerics.precision import working_precision
from numerics.program import to_ball

_PROOF_SECONDS = 4.0
_FAR_DECADES = (3, 4, 6, 9, 20, 50, 150, 500, 1500, 4000)
_SCAN_SHARE = 0.25
_MOST_TIES = 4
_TIE_SECONDS = 0.5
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
    search = MarginSearch(Survey(claim), margin, strict=False)
    return _decide(
        search,
        seconds,
        lambda worst: f"the largest error found is {error(worst)}; allowed is {tolerance}",
        lambda left, right: claim.tolerance - abs(right - left if claim.absolute else right / left - 1),
    )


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

    search = MarginSearch(Survey(claim), margin, strict=False)
    return _decide(search, seconds, verdict, lambda left, right: max(places) - abs(left - right))


def decide_inequality(claim: Inequality, seconds: float) -> Result:
    """Prove the sign of the difference, and search the domain for the smallest margin."""
    way = 1 if claim.greater else -1

    def margin(left: acb, right: acb, _: int) -> tuple[arb, arb]:
        if not (left.imag.contains(0) and right.imag.contains(0)):
            return arb(-1), arb(1)
        return way * (left - right).real, abs(left) + abs(right)

    search = MarginSearch(Survey(claim), margin, claim.strict)
    for point in search.survey.sampler.ordinary(4):  # Most false claims fail here, and are spared the provers.
        search.probe(point)
    proof = "" if search.has_failed else attempt(min(seconds / 3, _PROOF_SECONDS), lambda: _proof(claim, search)) or ""
    result = _decide(search, seconds, _describe_margin, lambda left, right: way * (left - right), bool(proof))
    if proof and result.verdict is Verdict.REFUTED:
        fault = f"a fault in rederive, please report it: a proof was found, yet it fails {result.counterexample}"
        return Result(claim, Verdict.UNDECIDED, (fault,))
    return Result(claim, Verdict.PROVED, (proof, *result.evidence)) if proof and result.verdict.holds else result


def _proof(claim: Inequality, search: MarginSearch) -> str:
    """How the inequality follows, if it does. A point that z3 suspects goes to the search."""
    if claim.left.has(*WORKABLE) or claim.right.has(*WORKABLE):
        return ""  # SymPy would settle their sign by a quadrature that cannot be trusted.
    pairs = list(zip(cells(claim.left), cells(claim.right), strict=True))
    margins = [a - b if claim.greater else b - a for a, b in pairs]
    signs = Signs(claim.domain, claim.symbols)
    if all(map(signs.positive if claim.strict else signs.nonnegative, map(signs.refine, margins))):
        return "the sign of the difference follows from the domain"
    if not search.survey.sampler.free:
        return ""
    from derivations.proof.real_arithmetic import holds_throughout  # z3 is slow to load.

    relation = sp.Lt if claim.strict else sp.Le
    answers = [holds_throughout(relation(0, margin, evaluate=False), claim.domain) for margin in margins]
    if all(answer.holds for answer in answers):
        return "z3 finds that no real point breaks it"
    for answer in answers:
        for point in near_suspect(search.survey.sampler, answer.suspect):
            search.probe(point)
    if not search.has_failed and all(rises_from_zero(margin, claim.domain, claim.strict) for margin in margins):
        return "the sign of the difference follows from that of its derivatives"
    return ""


def _describe_margin(worst: Measurement) -> str:
    if not (worst.left.imag.contains(0) and worst.right.imag.contains(0)):
        return "a side is not real"
    return f"at the worst point found the sides are {show(worst.left, 6)} and {show(worst.right, 6)}"


def _decide(
    search: MarginSearch,
    seconds: float,
    describe: Callable[[Measurement], str],
    exact_margin: Callable[[sp.Expr, sp.Expr], sp.Expr],
    proved: bool = False,
) -> Result:
    survey, claim, sampler = search.survey, search.survey.claim, search.survey.sampler
    ordinary, awkward, steps = _EFFORT["proved" if proved else "closed" if survey.rigorous else "estimated"]
    try:
        points = [point for point in sampler.ordinary(ordinary) if search.measure(point)]
    except NotConverged as failure:
        return Result(claim, Verdict.UNDECIDED, (str(failure),))
    if not points:
        return Result(claim, Verdict.UNDECIDED, ("the sides have no value at the points tried",))
    start = search.worst.point
    # A failure at an ordinary point makes the more telling counterexample.
    if not search.has_failed or isinstance(claim, Approximation):
        for point in chain(sampler.awkward(awkward), special_integers(sampler, survey.expressions, points[:3])):
            search.probe(point)
    if not search.has_failed or isinstance(claim, Approximation):
        climb(search, steps)
    doubts = [found.point for found in search.measurements if found.is_open]
    if steps and not search.has_failed:
        attempt(seconds * _SCAN_SHARE, lambda: doubts.extend(touches(search, start)))
        attempt(seconds * _SCAN_SHARE, lambda: seek_spikes(search, start))
    ways_out = [] if proved or search.has_failed else [r for p in points[:2] for r in rays(sampler, p)]
    attempt(seconds * _SCAN_SHARE, lambda: _follow(search, ways_out))
    worst = search.worst
    with working_precision(160):
        evidence = describe(worst)
    if worst.fails:
        return Result(claim, Verdict.REFUTED, (evidence,), _counterexample(survey, worst))
    if search.strict and not proved and (unsettled := _where_sides_meet(search, doubts)):
        return unsettled
    searched = [f"{len(search.measurements) // len(survey.cells)} seeded points were tried"] if sampler.free else []
    if end := _unsettled_end(survey, ways_out, exact_margin):
        reason = f"no counterexample was found, but nor was an argument that it still holds as {end}"
        return Result(claim, Verdict.UNDECIDED, (reason,))
    tails = ["far out it holds by its limits or its period"] * any(ray.is_unbounded for ray in ways_out)
    return Result(claim, Verdict.CONFIRMED, (evidence, *searched, *tails))


def _follow(search: MarginSearch, ways_out: list[Ray]) -> None:
    """Ever farther along each ray, as far as Arb is quick."""
    survey = search.survey
    reach = None if is_tame(survey.expressions, (sp.gamma, sp.factorial)) else 2
    for decade, ray in product(_FAR_DECADES[:reach] if survey.rigorous else (), ways_out):
        if not search.has_failed:
            with suppress(NotConverged):
                search.probe(ray.at(sp.Integer(10) ** decade, survey.sampler))


def _unsettled_end(survey: Survey, ways_out: list[Ray], margin: Callable[[sp.Expr, sp.Expr], sp.Expr]) -> str:
    """Toward infinity the margin must be shown to stay positive; toward a finite end, only not to turn negative."""
    counters = sorted({str(x) for ray in ways_out for x in ray.counters})
    if len(counters) > 1:  # Between the rays lie such pairs as the solutions of Pell's equation.
        return f"{' and '.join(counters)} grow"
    count, is_elementary = len(survey.cells), is_tame(survey.expressions)
    for index, ray in product(range(count), ways_out):
        if ray.is_unbounded or is_elementary:
            sign = sign_far_out(margin(*survey.expressions[index::count]), ray)
            if sign == -1 or (sign is None and ray.is_unbounded):
                return ray.end
    return ""


def _where_sides_meet(search: MarginSearch, doubts: list[Point]) -> Result | None:
    """A strict inequality fails where its sides are equal, and is undecided where they may be."""
    survey = search.survey
    near_ties = [found for found in search.measurements if found.is_open]
    for found in sorted(near_ties, key=lambda found: len(str(found.point)))[:_MOST_TIES]:
        if _is_tie(survey, found):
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


def _is_tie(survey: Survey, found: Measurement) -> bool:
    """Whether the sides are provably equal at this point."""
    left, right = survey.expressions[found.index], survey.expressions[len(survey.cells) + found.index]
    if (left - right).has(sp.Integral, sp.Sum, sp.Product, sp.Limit):
        return False
    there = Domain(*(sp.Eq(symbol, value, evaluate=False) for symbol, value in found.point.items()))
    return attempt(_TIE_SECONDS, lambda: prove_zero([left - right], there)) is not None
