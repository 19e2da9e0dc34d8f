"""The verdict on one claim of any kind, within a time limit."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import sympy as sp

from derivations.checker.advice import saving_assumption, suggest_repair
from derivations.checker.antiderivatives import decide_antiderivative
from derivations.checker.distinction import decide_distinction
from derivations.checker.equality import decide_equality, decide_equivalence
from derivations.checker.inequalities import decide_approximation, decide_inequality, decide_printed_number
from derivations.checker.order import decide_order
from derivations.checker.time_limits import OutOfTime, attempt, within
from derivations.claims import kinds
from derivations.claims.abstract import is_abstract
from derivations.claims.result import Result, Verdict
from numerics.errors import InputError, NotConverged

DEFAULT_SECONDS = 20.0
ADVICE_SECONDS = 2.0

_DECIDERS: dict[type, Callable[[Any, float], Result]] = {
    kinds.Equality: decide_equality,
    kinds.Antiderivative: decide_antiderivative,
    kinds.Equivalence: decide_equivalence,
    kinds.Approximation: decide_approximation,
    kinds.PrintedNumber: decide_printed_number,
    kinds.Inequality: decide_inequality,
    kinds.Distinction: decide_distinction,
    kinds.Order: decide_order,
}


def decide(claim: kinds.Claim, seconds: float = DEFAULT_SECONDS, advise: bool = True) -> Result:
    """The verdict on a claim, within a time budget; with ``advise``, a refutation also says what would mend it.

    >>> x = sp.Symbol("x")
    >>> result = decide(kinds.Equality(sp.sqrt(x**2), x))
    >>> print(result.verdict, "unless", result.holds_if)
    refuted unless x > 0
    """
    if is_abstract(*(side for side in (claim.left, claim.right) if isinstance(side, sp.Basic))):
        return _decide_abstract(claim, seconds)
    claim = _exact(claim)
    try:
        result = within(seconds, lambda: _DECIDERS[type(claim)](claim, seconds))
    except (OutOfTime, NotConverged) as obstacle:
        return Result(claim, Verdict.UNDECIDED, (str(obstacle),))
    except RecursionError:
        return Result(claim, Verdict.UNDECIDED, ("the claim is nested too deeply",))
    if advise and result.verdict is Verdict.REFUTED and isinstance(claim, kinds.Equality):
        return _with_advice(claim, result, min(seconds, ADVICE_SECONDS))
    return result


def _decide_abstract(claim: kinds.Claim, seconds: float) -> Result:
    from derivations.physics.identities import decide_abstract  # Late: most claims are about plain numbers.

    try:
        return within(seconds, lambda: decide_abstract(claim, lambda plain: decide(plain, seconds, advise=False)))
    except (OutOfTime, NotConverged) as obstacle:
        return Result(claim, Verdict.UNDECIDED, (str(obstacle),))
    except RecursionError:
        return Result(claim, Verdict.UNDECIDED, ("the claim is nested too deeply",))


def _exact(claim: kinds.Claim) -> kinds.Claim:
    """Sides of one shape, with every float taken as the decimal that it prints as."""
    sides = []
    for side in (claim.left, claim.right):
        side = sp.sympify(side, strict=True)
        side = side.as_explicit() if side.is_Matrix and not isinstance(side, sp.MatrixBase) else side
        sides.append(side.xreplace({number: sp.Rational(str(number)) for number in side.atoms(sp.Float)}))
    left, right = ("{}×{} matrix".format(*side.shape) if side.is_Matrix else "scalar" for side in sides)
    if left != right:
        raise InputError(f"the left side is a {left}, but the right side is a {right}")
    return replace(claim, left=sides[0], right=sides[1])


def _with_advice(claim: kinds.Equality, result: Result, seconds: float) -> Result:
    counterexample = result.counterexample
    assert counterexample is not None
    repair = attempt(seconds, lambda: suggest_repair(claim, counterexample, seconds))
    return replace(result, repair=repair, holds_if=attempt(seconds, lambda: saving_assumption(claim, seconds)))
