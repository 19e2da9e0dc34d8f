"""In a document, an equation that is no identity may be a law or an equation to solve, and so no mistake."""

from collections.abc import Callable

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.kinds import Claim, Equality
from derivations.claims.result import Result
from derivations.documents.judge import undecided
from derivations.readers.formulas.guards import CALCULUS
from derivations.readers.formulas.relations import Reading


def premise_reason(reading: Reading) -> str:
    """Why an equation is plainly not meant as an identity, should it fail as one; empty if it may be."""
    left, right = (_unknowns(side, reading) for side in reading.sides)
    if not left and not right:
        return ""
    if left - right and right - left:
        return "it ties independent quantities together"
    if _functions(*reading.sides) and not _transforms_functions(reading):
        return "it is a condition on an unknown function"
    if left == right or reading.sides[0].is_Matrix:
        return "it ties matrices together" * (left != right)
    if reading.relation not in ("=", "≈"):
        return "it is a condition on its symbols" * (not _has_known_functions(reading))
    larger, smaller = reading.sides if left > right else reversed(reading.sides)
    if larger.is_Symbol and smaller.is_number:
        return f"it gives {larger} a value"
    return "it is an equation to solve" * _cannot_cancel(larger, smaller)


def triaged(reading: Reading, result: Result, decide: Callable[[Claim], Result]) -> Result:
    """The verdict on a refuted equation that is not plainly a premise: refuted if it looks like an identity."""
    left, right = (_unknowns(side, reading) for side in reading.sides)
    is_evaluation = any(side.has(*CALCULUS) for side in reading.sides) and 0 not in reading.sides
    is_like_identity = (left == right or is_evaluation) and not _functions(*reading.sides)
    if is_like_identity or result.repair or result.holds_if or (left != right and _is_constant(result.claim, decide)):
        return result
    return undecided(result.claim, f"it may be an equation to solve; as an identity it fails {result.counterexample}")


def _unknowns(side: sp.Expr, reading: Reading) -> set[str]:
    return {symbol.name for symbol in side.free_symbols - reading.domain.pinned.keys()} | _functions(side)


def _functions(*sides: sp.Expr) -> set[str]:
    return {call.name for side in sides for call in side.atoms(AppliedUndef)}


def _transforms_functions(reading: Reading) -> bool:
    """Whether this may be a rule for all functions, like the product rule, and not a differential equation."""
    left, right = reading.sides
    is_rule = any(not part.expr.is_Function for side in (left, right) for part in side.atoms(sp.Derivative))
    return _functions(left) == _functions(right) and (is_rule or left.has(*CALCULUS))


def _has_known_functions(reading: Reading) -> bool:
    calls = sp.Tuple(*reading.sides).atoms(sp.Function)
    return any(call.free_symbols and not isinstance(call, sp.Abs) for call in calls)


def _cannot_cancel(larger: sp.Expr, smaller: sp.Expr) -> bool:
    """Whether a symbol that only one side has could never drop out of it, and is hardly a slip of the pen."""
    extra = larger.free_symbols - smaller.free_symbols
    if larger.has(*CALCULUS, sp.Derivative):
        return False
    is_simple = smaller.is_number or smaller.count_ops() < 2 or len(extra) > 1
    is_expanded = all(not term.has(sp.Add) and term.is_rational_function() for term in sp.Add.make_args(larger))
    return is_simple and (is_expanded or any(larger.count(symbol) == 1 for symbol in extra))


def _is_constant(claim: Claim, decide: Callable[[Claim], Result]) -> bool:
    """Whether the symbols that only one side has do drop out of it, as x does from sin²x + cos²x."""
    twins = {symbol: sp.Symbol(f"{symbol.name}′") for symbol in claim.left.free_symbols ^ claim.right.free_symbols}
    domain = claim.domain.narrowed(*sp.Tuple(*claim.domain.conditions).xreplace(twins))
    difference = claim.left - claim.right
    return bool(twins) and decide(Equality(difference, difference.subs(twins), domain=domain)).verdict.holds
