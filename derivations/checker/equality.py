"""Verdicts on equalities, and on equations that are equivalent up to a factor."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

import sympy as sp

from derivations.checker.tails import late_turn
from derivations.checker.time_limits import Budget, attempt
from derivations.claims.domain import Point
from derivations.claims.kinds import Equality, Equivalence, cells
from derivations.claims.result import Counterexample, Result, Verdict
from derivations.evidence.comparison import JUMPING, Depth, Outcome
from derivations.evidence.differences import doubtful_derivative
from derivations.evidence.oscillation import unsteady_limit
from derivations.evidence.special_points import (
    across_kinks,
    all_scales,
    around_branch_points,
    near_suspect,
    period_ends,
    resonances,
    special_integers,
    zeros_of_factors,
)
from derivations.evidence.survey import Survey
from derivations.proof.closed_forms import WORKABLE
from derivations.proof.prover import prove_zero
from derivations.proof.signs import Signs

# How many ordinary and awkward points, by whether the sides are closed forms.
_BESIDE_A_PROOF = {True: (6, 10), False: (3, 0)}
_SEARCHING = {True: (24, 120), False: (8, 10)}
_FEWEST_AGREEING = 3
#: So many ordinary points visit every quadrant, and every part of a range.
_FEWEST_ORDINARY = 6
_PROOF_SHARE = 0.4
_WORKING_SHARE = 0.85
_EXTRA_SECONDS = 2.0
_BY_CASES = (*JUMPING, sp.Abs, sp.Max, sp.Min, sp.Mod, sp.frac, sp.re, sp.im, sp.conjugate)


class _Allowance:
    """Time for the searches that a verdict can do without. They must not be what makes a claim run out of it."""

    def __init__(self, budget: Budget, seconds: float) -> None:
        self._budget, self._seconds = budget, seconds

    @property
    def is_half_spent(self) -> bool:
        return self._budget.left < self._seconds * _WORKING_SHARE / 2

    def extra(self, share: float = 1.0) -> float:
        """The seconds for one more search."""
        return max(min(share * _EXTRA_SECONDS, self._seconds * _PROOF_SHARE, self._budget.left * 0.6), 0.01)


def decide_equality(claim: Equality, seconds: float) -> Result:
    """Try for a proof, and sample in any case: lightly beside a proof, searchingly without one."""
    survey, budget = Survey(claim), Budget(seconds * _WORKING_SHARE)
    proof = _prove(claim, seconds * _PROOF_SHARE / (1 if survey.rigorous else 2))
    result = _beside(proof, survey) if proof else _search(claim, survey, _Allowance(budget, seconds))
    if result.verdict is Verdict.UNDECIDED or (proof and not survey.rigorous):
        return result
    return _unless_doubtful(result, survey)


def _unless_doubtful(result: Result, survey: Survey) -> Result:
    """No verdict rests on a derivative that is not the slope, nor on samples of what oscillates or turns late."""
    found = result.counterexample
    points = [found.point] if found else survey.sampler.ordinary(2)
    if derivative := doubtful_derivative(survey.written, points):
        return Result(result.claim, Verdict.UNDECIDED, (f"SymPy's rule for {derivative} does not give its slope",))
    if not found and (limit := unsteady_limit(survey.expressions, points[0])):
        reason = f"no counterexample was found, but {limit} keeps oscillating, and samples may miss its crests or poles"
        return Result(result.claim, Verdict.UNDECIDED, (reason,))
    if result.verdict is not Verdict.PROVED and (
        limit := attempt(2 * _EXTRA_SECONDS, lambda: late_turn(survey.expressions))
    ):
        return Result(result.claim, Verdict.UNDECIDED, (f"{limit} seems to turn beyond the reach of samples",))
    return result


def _beside(proof: list[str], survey: Survey) -> Result:
    claim = survey.claim
    ordinary, awkward = _BESIDE_A_PROOF[survey.rigorous]
    points = survey.sampler.ordinary(ordinary)
    if found := survey.refute(chain(points, survey.sampler.awkward(awkward)), Depth.BESIDE_A_PROOF):
        if claim.as_written != (claim.left, claim.right) and survey.rigorous:
            return _refuted(survey, found)  # The proof is of what SymPy made of the formula.
        fault = f"a fault in rederive, please report it: a proof was found, yet the values differ {found}"
        return Result(claim, Verdict.UNDECIDED, (fault,))
    if survey.tally[Outcome.AGREE] < min(_FEWEST_AGREEING, len(points)):
        return _undecided(survey)
    return Result(claim, Verdict.PROVED, (*proof, survey.summary()))


def _search(claim: Equality, survey: Survey, time: _Allowance) -> Result:
    ordinary, awkward = _SEARCHING[survey.rigorous]
    points, clock = survey.sampler.ordinary(ordinary), Budget(0)
    affordable = (p for k, p in enumerate(points) if survey.rigorous or k < _FEWEST_ORDINARY or not time.is_half_spent)
    found = survey.refute(affordable, Depth.SEARCHING)
    # A region where nothing converges may be one where the claim is false, so only a proof can cover it.
    blind = survey.tally[Outcome.NOT_CONVERGED] > 0
    usual_seconds = -clock.left / max(survey.tally.total(), 1)
    found = found or _seek(survey, points, awkward, time, usual_seconds)
    if found:
        return _refuted(survey, found)
    if survey.tally[Outcome.AGREE] < min(_FEWEST_AGREEING, len(points)):
        return _undecided(survey)
    # So may an edge that the claim includes, as Re p ≥ 0 does.
    blind = blind or any(map(claim.domain.is_on_an_edge, survey.unconverged))
    summary = survey.summary()
    if survey.rigorous and (settled := attempt(time.extra(), lambda: _by_cases(survey))):
        return settled
    is_workable = claim.left.has(*WORKABLE) or claim.right.has(*WORKABLE)
    if is_workable and (proof := _prove(claim, time.extra(), ask_sympy=True)):
        return Result(claim, Verdict.PROVED, (*proof, summary))
    if found := attempt(
        time.extra(0.5 if survey.sampler.free and not survey.rigorous else 1), lambda: _deepen(survey, points)
    ):
        return _refuted(survey, found)
    return _undecided(survey) if blind else Result(claim, Verdict.CONFIRMED, ("no exact proof was found", summary))


def _by_cases(survey: Survey) -> Result | None:
    """Moduli, roots and floors of real polynomials, decided by z3."""
    claim = survey.claim
    both = sp.Tuple(*cells(claim.left), *cells(claim.right))
    is_piecewise = both.has(*_BY_CASES) or any(not power.exp.is_Integer for power in both.atoms(sp.Pow))
    if not (survey.sampler.free and is_piecewise and all(isinstance(c, _BY_CASES) for c in both.atoms(sp.Function))):
        return None
    from derivations.proof.real_arithmetic import holds_throughout  # z3 is slow to load.

    equations = (sp.Eq(*pair, evaluate=False) for pair in zip(cells(claim.left), cells(claim.right), strict=True))
    answer = holds_throughout(sp.And(*equations), claim.domain)
    if answer.holds:
        return Result(claim, Verdict.PROVED, ("z3 finds that no real point breaks it", survey.summary()))
    found = survey.refute(near_suspect(survey.sampler, answer.suspect), Depth.SEARCHING)
    return _refuted(survey, found) if found else None


def _deepen(survey: Survey, points: list[Point]) -> Counterexample | None:
    """Many more digits. A series without parameters has only this one point to be tried at, so it gets the most."""
    is_lone_series = not survey.sampler.free and not any(e.has(sp.Integral, sp.Limit) for e in survey.expressions)
    return survey.refute(points[:2], Depth.DEEP) or survey.refute(points[:1] * is_lone_series, Depth.DEEPEST)


def _seek(
    survey: Survey, points: list[Point], awkward: int, time: _Allowance, usual_seconds: float
) -> Counterexample | None:
    """A failure at one of the points that are likeliest to hide one."""

    def is_positive(form: sp.Expr) -> bool:
        signs = Signs(survey.claim.domain, form.free_symbols)
        return signs.positive(signs.refine(form))

    where = (survey.sampler, survey.expressions, points)
    kinks = across_kinks(*where, is_positive)
    kinks = kinks if survey.rigorous else _while_quick(kinks, time)
    aimed = chain(special_integers(*where), kinks, zeros_of_factors(*where), period_ends(*where))
    drawn = survey.sampler.awkward(awkward)
    if survey.rigorous:
        unlikely = chain(resonances(*where), around_branch_points(*where), all_scales(*where))
        found = survey.refute(chain(drawn, aimed), Depth.SEARCHING)
        return found or attempt(time.extra(), lambda: survey.glance(unlikely))
    each = 4 * usual_seconds + 0.5
    return (
        _unless_slow(survey, aimed, each)
        or attempt(time.extra(), lambda: _unless_slow(survey, drawn, min(each, time.extra(0.25))))
        or attempt(time.extra(), lambda: survey.glance(resonances(*where)))
    )


def _while_quick(points: Iterator[Point], time: _Allowance) -> Iterator[Point]:
    """The points of a search, until it takes too long to find the next."""
    while (point := attempt(time.extra(), lambda: next(points, None))) is not None:
        yield point


def _unless_slow(survey: Survey, points: Iterable[Point], seconds: float) -> Counterexample | None:
    """A point that takes far longer than the ordinary ones is passed over, like one where nothing converges."""
    failures = (attempt(seconds, partial(survey.refute, [point], Depth.AWKWARD)) for point in points)
    return next(filter(None, failures), None)


def _prove(claim: Equality, seconds: float, ask_sympy: bool = False) -> list[str] | None:
    differences = [left - right for left, right in zip(cells(claim.left), cells(claim.right), strict=True)]
    return attempt(seconds, lambda: prove_zero(differences, claim.domain, ask_sympy))


def _undecided(survey: Survey) -> Result:
    reason = survey.reasons[0] if survey.reasons else "the sides have no value at the points tried"
    return Result(survey.claim, Verdict.UNDECIDED, (reason,))


def _refuted(survey: Survey, counterexample: Counterexample) -> Result:
    how = "two disjoint Arb enclosures" if survey.rigorous else "a gap far above the checked error estimate"
    return Result(survey.claim, Verdict.REFUTED, (how,), counterexample)


def decide_equivalence(claim: Equivalence, seconds: float) -> Result:
    """The ratio of the sides is free of the unknowns u exactly if L(u) R(u′) = R(u) L(u′)."""
    twins = {u: sp.Symbol(f"{u.name}′", **u.assumptions0) for u in claim.unknowns}
    domain = claim.domain.narrowed(*(c.xreplace(twins) for c in claim.domain.conditions if isinstance(c, sp.Basic)))
    left, right = claim.left, claim.right
    crossed = Equality(left * right.subs(twins), right * left.subs(twins), domain=domain)
    result = replace(decide_equality(crossed, seconds), claim=claim)
    if result.verdict is Verdict.REFUTED:
        why = "the ratio of the two equations changes with the unknowns: shown are L(u)·R(u′) and R(u)·L(u′)"
        return replace(result, evidence=(why, *result.evidence))
    if not result.verdict.holds:
        return result
    survey = Survey(claim)
    for point in survey.sampler.ordinary(4):
        comparison = survey.cells[0].compare(point)
        values = [value for value in (comparison.left, comparison.right) if value is not None]
        vanishing = sum(value.contains(0) for value in values)
        if vanishing == 1:
            only_one = survey.counterexample(point, 0, comparison, "only one of the equations holds here")
            return Result(claim, Verdict.REFUTED, ("the factor between the equations is zero",), only_one)
    unknowns = ", ".join(map(str, claim.unknowns))
    return replace(result, evidence=(f"the equations differ by a non-zero factor free of {unknowns}", *result.evidence))
