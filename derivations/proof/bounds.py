"""Elementary bounds on functions of a real argument. The tests try each one numerically."""

from collections.abc import Callable
from functools import partial

import sympy as sp

#: From a call and its argument: the condition under which it is real, and what is then true of it.
Bounds = Callable[[sp.Expr, sp.Expr], tuple[sp.Basic, list[sp.Basic]]]

# Left to itself SymPy would settle some of these on sight, or refuse symbols that it takes for complex.
_lt, _le, _eq = (partial(relation, evaluate=False) for relation in (sp.Lt, sp.Le, sp.Eq))
_exp, _sin, _cos = (partial(function, evaluate=False) for function in (sp.exp, sp.sin, sp.cos))
_either = partial(sp.Or, evaluate=False)
_both = partial(sp.And, evaluate=False)


def _exponential(y: sp.Expr, x: sp.Expr) -> tuple[sp.Basic, list[sp.Basic]]:
    bounds = [_lt(0, y), _either(_lt(1 + x, y), _both(_eq(x, 0), _eq(y, 1))), _either(_lt(y * (1 - x), 1), _eq(x, 0))]
    count, unit = x.as_coeff_Mul()
    if x.is_Add:
        bounds.append(_eq(y, sp.Mul(*map(_exp, x.args), evaluate=False)))
    elif count != 1 and unit != 1 and max(abs(count.p), count.q) <= 6:
        powers = sp.Pow(y, count.q, evaluate=False), sp.Pow(_exp(unit), abs(count.p), evaluate=False)
        bounds.append(_eq(*powers) if count > 0 else _eq(sp.Mul(*powers, evaluate=False), 1))
    return sp.true, bounds


def _logarithm(y: sp.Expr, x: sp.Expr) -> tuple[sp.Basic, list[sp.Basic]]:
    return _lt(0, x), [_either(_both(_lt(y, x - 1), _lt(x - 1, x * y)), _both(_eq(x, 1), _eq(y, 0)))]


def _sine(y: sp.Expr, x: sp.Expr) -> tuple[sp.Basic, list[sp.Basic]]:
    below_its_argument = _either(_lt(y**2, x**2), _both(_eq(x, 0), _eq(y, 0)))
    arches = [_either(_le(way * x, 0), _le(sp.pi, way * x), _lt(0, way * y)) for way in (1, -1)]
    return sp.true, [_eq(y**2 + _cos(x) ** 2, 1), below_its_argument, *arches, _either(~_eq(x**2, sp.pi**2), _eq(y, 0))]


def _cosine(y: sp.Expr, x: sp.Expr) -> tuple[sp.Basic, list[sp.Basic]]:
    arch = _either(_lt(sp.pi**2, 4 * x**2), _lt(0, y), _both(_eq(sp.pi**2, 4 * x**2), _eq(y, 0)))
    return sp.true, [_eq(y**2 + _sin(x) ** 2, 1), _le(1 - x**2 / 2, y), arch]


def _levelling_off(level: sp.Expr, slope: sp.Expr) -> Bounds:
    def bounds(y: sp.Expr, x: sp.Expr) -> tuple[sp.Basic, list[sp.Basic]]:
        between = _both(_lt(0, x * y), _lt(y**2, slope**2 * x**2))
        return sp.true, [_lt(-level, y), _lt(y, level), _either(between, _both(_eq(x, 0), _eq(y, 0)))]

    return bounds


KNOWN_BOUNDS: dict[type, Bounds] = {
    sp.exp: _exponential,
    sp.log: _logarithm,
    sp.sin: _sine,
    sp.cos: _cosine,
    sp.atan: _levelling_off(sp.pi / 2, sp.S.One),
    sp.erf: _levelling_off(sp.S.One, sp.Rational(8, 7)),
    sp.floor: lambda y, x: (sp.true, [_le(y, x), _lt(x, y + 1)]),
    sp.ceiling: lambda y, x: (sp.true, [_le(x, y), _lt(y, x + 1)]),
}
#: Rising on the whole real line.
RISING = (sp.exp, sp.atan, sp.erf)
IN_OTHER_TERMS: dict[type, Callable[..., sp.Expr]] = {
    sp.sinh: lambda x: (_exp(x) - _exp(-x)) / 2,
    sp.cosh: lambda x: (_exp(x) + _exp(-x)) / 2,
    sp.tanh: lambda x: (_exp(2 * x) - 1) / (_exp(2 * x) + 1),
    sp.tan: lambda x: _sin(x) / _cos(x),
    sp.cot: lambda x: _cos(x) / _sin(x),
    sp.sec: lambda x: 1 / _cos(x),
    sp.csc: lambda x: 1 / _sin(x),
    sp.erfc: lambda x: 1 - sp.erf(x),
    sp.frac: lambda x: x - sp.floor(x),
    sp.Mod: lambda x, period: x - period * sp.floor(x / period),
}
