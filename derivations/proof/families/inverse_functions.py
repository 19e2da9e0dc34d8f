"""Proof of identities among logarithms and inverse functions, through a function that is one-to-one on their range.

If exp(D) = 1 and D is real, D is zero. If exp(2jD) = 1 and the ranges of the terms keep |D| below π, likewise.
"""

import math

import sympy as sp

from derivations.proof.signs import Signs
from numerics.precision import working_precision
from numerics.program import Program

_INVERSES = (sp.log, sp.asin, sp.acos, sp.atan, sp.acot, sp.asinh, sp.acosh, sp.atanh, sp.acoth)
_HAIR = sp.Rational(1, 10**20)


def exponentiated(difference: sp.Expr, signs: Signs) -> sp.Expr | None:
    """An expression whose vanishing implies that of the difference, and that is free of its outer logarithms."""
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(difference)]
    if not any(isinstance(function, _INVERSES) for _, function in terms):
        return None
    scale = math.lcm(*(coefficient.q for coefficient, function in terms if function != sp.pi))
    if all(_is_real_logarithm(function, signs) for _, function in terms):
        return sp.exp(scale * difference, evaluate=False) - 1
    if _is_below_pi(scale * difference, signs):
        return sp.exp(2 * sp.I * scale * difference, evaluate=False) - 1
    return None


def _is_real_logarithm(call: sp.Expr, signs: Signs) -> bool:
    if isinstance(call, (sp.acosh, sp.atanh, sp.acoth)) and signs.real(x := call.args[0]):
        return signs.nonnegative({sp.acosh: x - 1, sp.atanh: 1 - x**2, sp.acoth: x**2 - 1}[call.func])
    return not call.has(sp.pi) and not isinstance(call, (sp.asin, sp.acos, sp.atan, sp.acot)) and signs.real(call)


def _is_below_pi(total: sp.Expr, signs: Signs) -> bool:
    if total.is_number:
        with working_precision(64):
            return bool(abs(Program([total])({})[0]) < 3)
    low = high = sp.S.Zero
    for term in sp.Add.make_args(total):
        coefficient, function = term.as_coeff_Mul()
        ends = _range(function, signs)
        if ends is None:
            return False
        low, high = low + min(coefficient * end for end in ends), high + max(coefficient * end for end in ends)
    return bool(low > -1 and high < 1)


def _range(call: sp.Expr, signs: Signs) -> tuple[sp.Expr, sp.Expr] | None:
    """In units of π; an end that is not reached lies a hair inside."""
    if call == sp.pi:
        return sp.S.One, sp.S.One
    if (call.is_Symbol or call.is_Add) and signs.real(call):
        return _range_from_domain(call, signs)
    if not isinstance(call, (sp.asin, sp.acos, sp.atan, sp.acot)) or not signs.real(x := call.args[0]):
        return None
    bounded = isinstance(call, (sp.asin, sp.acos))
    if bounded and not signs.nonnegative(1 - x**2):
        return None
    inside = signs.positive(1 - x**2) if bounded else isinstance(call, sp.atan) or signs.nonzero(x)
    quarter = sp.S.Half - _HAIR * int(inside)
    low, high = 0 if signs.nonnegative(x) else -quarter, 0 if signs.positive(-x) else quarter
    return (sp.S.Half - high, sp.S.Half - low) if isinstance(call, sp.acos) else (low, high)


def _range_from_domain(x: sp.Expr, signs: Signs) -> tuple[sp.Expr, sp.Expr] | None:
    marks = [sp.Rational(count, 2) for count in range(-2, 3)]
    lows = [
        mark + _HAIR * int(signs.positive(x - mark * sp.pi)) for mark in marks if signs.nonnegative(x - mark * sp.pi)
    ]
    highs = [
        mark - _HAIR * int(signs.positive(mark * sp.pi - x)) for mark in marks if signs.nonnegative(mark * sp.pi - x)
    ]
    return (max(lows), min(highs)) if lows and highs else None
