"""SymPy's constructors behind limits, since SymPy works out 9^9^9 as soon as it is written down."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from itertools import islice

import sympy as sp
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction
from sympy.functions.special.bessel import BesselBase
from sympy.functions.special.polynomials import OrthogonalPolynomial

from derivations.claims.constants import sign_of, worked_out
from derivations.readers.formulas.syntax import Unreadable

MOST_DIGITS = 4000
LARGEST_EXPONENT = 10**6
LARGEST_COUNT = 1000
LARGEST_DEGREE = 100
MOST_NODES = 20_000
_MOST_DIGITS_UNDER_ROOT = 400  # SymPy looks for its factors.

INFINITIES = (sp.oo, -sp.oo)
CALCULUS = (sp.Integral, sp.Sum, sp.Product, sp.Limit)
# What SymPy does with a large rational argument of these is cheap.
_TAME = (TrigonometricFunction, HyperbolicFunction, BesselBase, sp.erf, sp.erfc, sp.Si, sp.Ci, sp.Ei, sp.li)


class NoValue(Unreadable):
    """An expression divides by zero or stands on a pole."""


def number(digits: str) -> sp.Rational:
    """The exact value of a decimal."""
    mantissa, _, exponent = digits.lower().partition("e")
    if len(exponent) > 8 or len(mantissa) + abs(int(exponent or 0)) > MOST_DIGITS:
        raise _too_large()
    return sp.Rational(*Decimal(digits).as_integer_ratio())


def checked(value: sp.Expr) -> sp.Expr:
    """The value, if it is one and is within the limits."""
    nodes = list(islice(sp.preorder_traversal(value), MOST_NODES + 1))
    if len(nodes) > MOST_NODES:
        raise Unreadable(f"written out, the formula has more than {MOST_NODES} parts")
    if any(node is sp.zoo or node is sp.nan or isinstance(node, sp.AccumBounds) for node in nodes):
        raise NoValue("this has no value: it divides by zero or stands on a pole")
    if any(isinstance(node, sp.Rational) and _digits(node) > MOST_DIGITS for node in nodes):
        raise _too_large()
    return value


def finite(*values: sp.Expr) -> None:
    """Refuse arithmetic with infinity, which SymPy would carry out."""
    if any(value in INFINITIES for value in values):
        raise Unreadable("infinity is not a number to calculate with; write a limit")


def raised(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """The power, if it is of a size that can be worked out."""
    finite(base, exponent)
    if exponent.is_Matrix:
        raise Unreadable("a matrix cannot be an exponent")
    if base.is_Matrix:
        if not exponent.is_Integer or abs(exponent) > LARGEST_DEGREE:
            raise Unreadable(f"the power of a matrix must be a whole number up to {LARGEST_DEGREE}")
        return checked(base**exponent)
    if base is sp.E:
        return applied(sp.exp, exponent)
    if base not in (0, 1, -1):
        size = _size(exponent.as_coeff_Add()[0] or exponent)
        factors = [factor.as_base_exp() for factor in sp.Mul.make_args(base)]
        digits = sum(_digits(b) * _size(e) for b, e in factors if b.is_Rational)
        if size > LARGEST_EXPONENT or size * digits > MOST_DIGITS:
            raise _too_large()
        if exponent.is_Rational and not exponent.is_Integer and digits > _MOST_DIGITS_UNDER_ROOT:
            raise Unreadable(f"a number under a root may have {_MOST_DIGITS_UNDER_ROOT} digits")
    return checked(base**exponent if exponent.is_Integer else worked_out(sp.Pow, base, exponent))


def applied(function: Callable[..., sp.Expr], *arguments: sp.Expr) -> sp.Expr:
    """The function of these arguments, if SymPy can be trusted to build it quickly and rightly."""
    sizes = [_size(argument) for argument in arguments]
    kind = function if isinstance(function, type) else object
    if issubclass(kind, OrthogonalPolynomial):
        if sizes[0] > LARGEST_DEGREE:
            raise Unreadable(f"the degree of a polynomial may be at most {LARGEST_DEGREE}")
        if not all(argument.is_Integer and argument >= 0 for argument in arguments[:1]):
            return function(*arguments, evaluate=False)  # SymPy would take the degree for a whole number.
    elif function in (sp.rf, sp.ff) and not arguments[0].is_number and sizes[-1] > LARGEST_DEGREE:
        raise Unreadable(f"the degree of a polynomial may be at most {LARGEST_DEGREE}")
    elif function is sp.exp:
        for term in sp.Add.make_args(arguments[0]):  # exp(n log 9) becomes 9^n.
            if term.has(sp.log) and _size(term.as_coeff_Mul()[0]) * max(map(_digits, _rationals(term))) > 10**5:
                raise _too_large()
    elif _counts(kind) and any(size > LARGEST_COUNT for size in sizes[: 1 if kind is sp.polylog else None]):
        raise Unreadable(f"a number given to {kind.__name__} may be at most {LARGEST_COUNT}")
    value = checked(worked_out(function, *arguments))
    if value in INFINITIES or (value.is_Mul and any(factor in INFINITIES for factor in value.args)):
        raise NoValue("this has no finite value")
    return value


def compared(relation: type, left: sp.Expr, right: sp.Expr) -> sp.Basic:
    """A condition. One between constants is settled by Arb, or else left standing."""
    if not (left.is_number and right.is_number) or left.is_infinite or right.is_infinite:
        return relation(left, right)
    sign = sign_of(left - right)
    return relation(left, right, evaluate=False) if sign is None else relation(sign, 0)


def substituted(value: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """The value with symbols replaced all at once, within the limits, and with no bound variable captured."""
    values = {symbol: new for symbol, new in values.items() if symbol in value.free_symbols and symbol != new}
    if not values:
        return value
    if value.is_Symbol:
        return values[value]
    if value.is_Matrix:
        return value.applyfunc(lambda cell: substituted(cell, values))
    if isinstance(value, (ExprWithLimits, sp.Limit)):
        return _substituted_under(value, values)
    if isinstance(value, sp.Derivative) and not values.keys().isdisjoint(x for x, _ in value.variable_count):
        value = value.doit(deep=False)
    if isinstance(value, (sp.Derivative, sp.Subs)):
        return checked(value.subs(values, simultaneous=True))
    arguments = [substituted(argument, values) for argument in value.args]
    if value.is_Pow:
        return raised(*arguments)
    if value.is_Function:
        return applied(value.func, *arguments)
    finite(*arguments)
    return checked(value.func(*arguments))


def _substituted_under(value: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    if isinstance(value, sp.Limit):
        body, (variable, *ends) = value.args[0], value.args[1:3]
    else:
        *inner, (variable, *ends) = value.limits
        body = value.func(value.function, *inner) if inner else value.function
        if not ends:
            raise Unreadable("an integral without limits has no value at a point")
    taken = {symbol.name for part in (body, *values.values()) for symbol in part.free_symbols - {variable}}
    taken |= {symbol.name for new in values.values() for symbol in new.free_symbols}
    name = variable.name
    while name in taken:
        name += "'"
    fresh = sp.Symbol(name, **variable.assumptions0)
    body, ends = substituted(body, {**values, variable: fresh}), [substituted(end, values) for end in ends]
    if isinstance(value, sp.Limit):
        return sp.Limit(body, fresh, *ends, value.args[3])
    return value.func(body, (fresh, *ends))


def _counts(kind: type) -> bool:
    """Whether SymPy may work this function out by a loop as long as its argument."""
    if not issubclass(kind, sp.Function) or issubclass(kind, (*_TAME, AppliedUndef)):
        return False
    return not kind.__module__.startswith(("sympy.functions.elementary", "sympy.core"))


def _rationals(value: sp.Expr) -> set[sp.Rational]:
    return {sp.S.One}.union(*(logarithm.atoms(sp.Rational) for logarithm in value.atoms(sp.log)))


def _digits(rational: sp.Rational) -> float:
    return math.log10(max(abs(rational.p), rational.q))


def _size(value: sp.Basic) -> float:
    """The magnitude of a plain number, roughly; zero for anything else."""
    if not getattr(value, "is_number", False) or value in INFINITIES or value.has(*CALCULUS):
        return 0.0
    size = abs(value if value.is_Rational else value.evalf(3, maxn=30))
    if not size.is_Number or size is sp.nan:
        return 0.0
    if size > _LARGEST:
        raise _too_large()
    return float(min(size, 10**300))


_LARGEST = sp.Integer(10) ** MOST_DIGITS


def _too_large() -> Unreadable:
    return Unreadable(f"too large: numbers may have {MOST_DIGITS} digits, and exponents may reach {LARGEST_EXPONENT}")
