"""Verdicts on integrals without limits."""

from dataclasses import replace

import sympy as sp

from derivations.checker.equality import decide_equality
from derivations.claims.kinds import Antiderivative
from derivations.claims.result import Result, Verdict
from derivations.evidence.comparison import JUMPING
from derivations.evidence.jumps import jump
from derivations.evidence.survey import Survey
from derivations.proof.continuity import is_regular

_STEPPING = (*JUMPING, sp.frac, sp.Mod, sp.atan2, sp.arg)


def decide_antiderivative(claim: Antiderivative, seconds: float) -> Result:
    """The slopes agree, and on the real line the primitive jumps only where the integrand is unbounded."""
    result, x = decide_equality(claim, seconds), claim.variable
    if not result.verdict.holds or is_regular(claim.primitive, {x}, claim.domain.narrowed(sp.Q.real(x)), smooth=False):
        return result
    symbols = sorted(claim.primitive.free_symbols, key=str)
    real = claim.domain.narrowed(*(sp.Q.real(s) for s in symbols if s == x or not claim.domain.linked([s])[1:]))
    survey = Survey(replace(claim, left=claim.primitive, right=_between_jumps(claim.primitive, x), domain=real))
    for point in survey.sampler.ordinary(3 if symbols[1:] else 1) if survey.rigorous else ():
        if (place := jump(survey.expressions[0], survey.expressions[1], x, survey.sampler, point)) is not None:
            reason = f"the slopes agree, but {claim.primitive} jumps near {x} = {round(place, 9) + 0:.6g}"
            return Result(claim, Verdict.UNDECIDED, (f"{reason}, so it holds only between such jumps",))
    if not survey.rigorous and claim.primitive.has(*_STEPPING):
        return Result(claim, Verdict.UNDECIDED, (f"the slopes agree, but {claim.primitive} may jump",))
    if claim.primitive.has(*_STEPPING):
        return replace(result, verdict=Verdict.CONFIRMED, evidence=("no jump was found", *result.evidence))
    return result


def _between_jumps(primitive: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """The slope, with each step function held at its level."""
    plain = primitive.replace(lambda e: isinstance(e, (sp.frac, sp.Mod)), lambda e: e.rewrite(sp.floor))
    levels = {call: sp.Dummy(real=True) for call in plain.atoms(sp.floor, sp.ceiling, sp.sign, sp.Heaviside)}
    t = sp.Dummy(real=True)
    slope = plain.xreplace(levels).xreplace({x: t}).diff(t)
    return slope.xreplace({t: x}).xreplace({level: call for call, level in levels.items()})
