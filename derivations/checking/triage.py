"""In a document, an equation that is no identity may be a law or an equation to solve, and so no mistake."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.checker.claims import Claim, Equality
from derivations.checker.result import Result, Verdict
from derivations.readers.guards import CALCULUS
from derivations.readers.relations import Reading

MARK_IT = 'put the comment "rederive: given" before it if it is not meant as an identity'


def premise_reason(reading: Reading) -> str:
    """Why an equation that fails as an identity is plainly not meant as one; empty if it may be."""
    left, right = (_unknowns(side) for side in reading.sides)
    if not left and not right:
        return ""
    if (left - right and right - left) or _functions(reading.sides[0]) != _functions(reading.sides[1]):
        return "it ties independent quantities together"
    if reading.relation not in ("=", "≈"):
        return "it is a condition on its symbols" * (left != right and not _has_functions(reading))
    larger, smaller = reading.sides if left > right else reversed(reading.sides)
    if left != right and not reading.sides[0].is_Matrix and _cannot_cancel(larger, smaller):
        return "it is an equation to solve"
    return ""


def triaged(reading: Reading, result: Result, decide: Callable[[Claim], Result]) -> Result:
    """The verdict on a refuted equation that is not plainly a premise: refuted if it looks like a near miss."""
    left, right = (_unknowns(side) for side in reading.sides)
    is_identity = (
        left == right or result.repair or result.holds_if or any(side.has(*CALCULUS) for side in reading.sides)
    )
    if is_identity or _is_off_by_a_constant(result.claim, decide):
        return result
    reason = f"it is no identity ({result.counterexample}), but may be an equation to solve"
    return replace(result, verdict=Verdict.UNDECIDED, evidence=(reason,), counterexample=None)


def _unknowns(side: sp.Expr) -> set[str]:
    return {symbol.name for symbol in side.free_symbols} | _functions(side)


def _functions(side: sp.Expr) -> set[str]:
    return {call.name for call in side.atoms(AppliedUndef)}


def _has_functions(reading: Reading) -> bool:
    return any(
        not isinstance(call, sp.Abs) and call.free_symbols for side in reading.sides for call in side.atoms(sp.Function)
    )


def _cannot_cancel(larger: sp.Expr, smaller: sp.Expr) -> bool:
    """Whether some symbol that only one side has could never drop out of it."""
    extra = larger.free_symbols - smaller.free_symbols
    if larger.has(*CALCULUS, sp.Derivative):
        return False
    if any(larger.count(symbol) == 1 for symbol in extra):
        return smaller.is_number or larger.is_Atom or smaller.count_ops() < 2 or len(extra) > 1
    is_expanded = all(not term.has(sp.Add) and term.is_rational_function() for term in sp.Add.make_args(larger))
    return is_expanded


def _is_off_by_a_constant(claim: Claim, decide: Callable[[Claim], Result]) -> bool:
    """Whether the symbols that only one side has do drop out of it, as x does from sin²x + cos²x."""
    twins = {symbol: sp.Symbol(f"{symbol.name}′") for symbol in claim.left.free_symbols ^ claim.right.free_symbols}
    domain = claim.domain.narrowed(*(condition.xreplace(twins) for condition in claim.domain.conditions))
    difference = claim.left - claim.right
    return decide(Equality(difference, difference.subs(twins), domain=domain)).verdict.holds
