"""Verdicts on equalities, and on equations that are equivalent up to a factor."""

from dataclasses import replace

import sympy as sp

from derivations.checker.budget import attempt
from derivations.checker.claims import Equality, Equivalence, cells
from derivations.checker.closed_forms import WORKABLE
from derivations.checker.comparison import Outcome
from derivations.checker.prover import prove_zero
from derivations.checker.result import Counterexample, Result, Verdict
from derivations.checker.survey import Survey

# How many ordinary and awkward points: beside a proof, and in its place.
_POINTS = {"closed": ((6, 10), (24, 120)), "estimated": ((3, 0), (8, 10))}
_FEWEST_AGREEING = 3
_PROOF_SHARE = 0.4
_CLOSED_FORM_SECONDS = 2.0


def decide_equality(claim: Equality, seconds: float) -> Result:
    """Try for a proof, and sample in any case: lightly beside a proof, searchingly without one."""
    survey = Survey(claim)
    proof = _prove(claim, seconds * _PROOF_SHARE)
    ordinary, awkward = _POINTS["closed" if survey.rigorous else "estimated"][proof is None]
    points = survey.sampler.ordinary(ordinary)
    counterexample = survey.refute(points, searching=proof is None)
    # A region where nothing converges may be one where the claim is false, so only a proof can cover it.
    blind = survey.tally[Outcome.NOT_CONVERGED] > 0
    counterexample = counterexample or survey.refute(survey.sampler.awkward(awkward), searching=proof is None)
    if counterexample is not None:
        return _refuted(survey, counterexample, proof)
    enough = survey.tally[Outcome.AGREE] >= min(_FEWEST_AGREEING, len(points))
    if enough and proof is None and (claim.left.has(*WORKABLE) or claim.right.has(*WORKABLE)):
        proof = _prove(claim, min(seconds * _PROOF_SHARE, _CLOSED_FORM_SECONDS), ask_sympy=True)
    if not enough or (blind and proof is None):
        reason = survey.reasons[0] if survey.reasons else "the sides have no value at the points tried"
        return Result(claim, Verdict.UNDECIDED, (reason,))
    if proof is None:
        return Result(claim, Verdict.CONFIRMED, ("no exact proof was found", survey.summary()))
    return Result(claim, Verdict.PROVED, (*proof, survey.summary()))


def _prove(claim: Equality, seconds: float, ask_sympy: bool = False) -> list[str] | None:
    differences = [left - right for left, right in zip(cells(claim.left), cells(claim.right), strict=True)]
    return attempt(seconds, lambda: prove_zero(differences, claim.domain, ask_sympy))


def _refuted(survey: Survey, counterexample: Counterexample, proof: list[str] | None) -> Result:
    if proof is not None:
        fault = f"a fault in rederive, please report it: a proof was found, yet the values differ {counterexample}"
        return Result(survey.claim, Verdict.UNDECIDED, (fault,))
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
