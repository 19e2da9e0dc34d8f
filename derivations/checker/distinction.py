"""Verdicts on claims that two sides are never equal."""

from dataclasses import replace

import sympy as sp

from derivations.checker.equality import decide_equality
from derivations.checker.inequalities import decide_inequality
from derivations.claims.kinds import Distinction, Equality, Inequality
from derivations.claims.result import Counterexample, Result, Verdict
from derivations.evidence.decimals import show
from derivations.evidence.survey import Survey


def decide_distinction(claim: Distinction, seconds: float) -> Result:
    """Samples can show that two sides meet, but only a proof that they never do."""
    equality = Equality(claim.left, claim.right, domain=claim.domain)
    if decide_equality(equality, seconds).verdict is Verdict.PROVED:
        return Result(claim, Verdict.REFUTED, ("the sides are equal everywhere",), _meeting(equality, {}))
    distance = Inequality(sp.S.Zero, sp.Abs(claim.left - claim.right), domain=claim.domain)
    result = replace(decide_inequality(distance, seconds), claim=claim)
    if result.counterexample is not None:
        return replace(result, counterexample=_meeting(equality, result.counterexample.point))
    if result.verdict is Verdict.CONFIRMED and distance.symbols - claim.domain.pinned.keys():
        reason = "the sides differ at the points tried, but no proof was found that they never meet"
        return Result(claim, Verdict.UNDECIDED, (reason,))
    return result


def _meeting(equality: Equality, found: dict[sp.Expr, sp.Expr]) -> Counterexample:
    survey = Survey(equality)
    point = {**survey.sampler.ordinary(1)[0], **found}  # A symbol may have cancelled in the distance.
    value = show(survey.cells[0].values(point, 160)[0])
    return Counterexample(point, value, value, "the sides are equal")
