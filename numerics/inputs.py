"""Numbers as callers give them, read exactly and held against a symbol's assumptions."""

import numbers
import re
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

import sympy as sp

from numerics.decimals import exact_decimal
from numerics.errors import InputError, Undefined
from numerics.value import Value

MAX_EXPONENT = 10_000
_DECIMAL = r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_COMPLEX = re.compile(rf"([+-]?{_DECIMAL}(?=[+-]))?([+-]?)({_DECIMAL})?[ij]")
# The first of these that a value breaks is the one to be named.
_PLAIN_ASSUMPTIONS = ("real", "integer", "positive", "negative", "nonnegative", "nonpositive", "even", "odd")


def exact_number(name: str, value: object) -> sp.Expr:
    """The value as an exact SymPy number. A float counts as its shortest decimal.

    >>> exact_number("x", 0.1), exact_number("x", "1/3"), exact_number("x", "2-0.5j")
    (1/10, 1/3, 2 - I/2)
    """
    if isinstance(value, sp.Expr):
        if value.free_symbols or value.is_Matrix or value.has(sp.oo, -sp.oo, sp.zoo, sp.nan):
            raise _not_a_number(name, value)
        return value.xreplace({number: exact_decimal(number) for number in value.atoms(sp.Float)})
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return sp.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, Value):
        return exact_number(name, value.number)
    if hasattr(value, "man_exp") and isinstance(value, numbers.Real):  # An mpf of any mpmath context.
        return _binary(name, value)
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return exact_number(name, value.real) + sp.I * exact_number(name, value.imag)
    if isinstance(value, str | Decimal | numbers.Real):
        return _from_text(name, str(value))
    raise _not_a_number(name, value)


def _binary(name: str, value: Any) -> sp.Rational:
    mantissa, exponent = value.man_exp
    if (not mantissa and exponent) or abs(exponent + int(mantissa).bit_length()) > 3.33 * MAX_EXPONENT:
        raise _not_a_number(name, value)
    return (-1 if value < 0 else 1) * sp.Integer(abs(int(mantissa))) * sp.Integer(2) ** exponent


def _from_text(name: str, text: str) -> sp.Expr:
    if len(text) > MAX_EXPONENT:
        raise InputError(f"{name}: a number is limited to {MAX_EXPONENT} characters, but this one has {len(text)}")
    plain = re.sub(r"\s*([+/-])\s*", r"\1", text.strip().replace("−", "-"))
    try:
        if match := _COMPLEX.fullmatch(plain):
            return _decimal(match[1] or "0") + sp.I * _decimal(match[2] + (match[3] or "1"))
        numerator, slash, denominator = plain.partition("/")
        return _decimal(numerator, denominator) if slash else _decimal(numerator)
    except (InvalidOperation, ZeroDivisionError):
        raise _not_a_number(name, text) from None


def _decimal(numerator: str, denominator: str = "1") -> sp.Rational:
    above, below = Decimal(numerator), Decimal(denominator)
    if not all(part.is_finite() and abs(part.adjusted()) <= MAX_EXPONENT for part in (above, below)):
        raise InvalidOperation
    return sp.Rational(*(Fraction(above) / Fraction(below)).as_integer_ratio())


def _not_a_number(name: str, value: object) -> InputError:
    return InputError(f"{name}: {str(value)[:40]!r} is not a finite number with an exponent within ±{MAX_EXPONENT}")


def check_domain(symbol: sp.Symbol, value: sp.Expr) -> None:
    """Refuse a value that breaks the symbol's assumptions. Zero passes as the edge of a positive or negative range."""
    assumed = symbol.assumptions0
    if value == 0 and (assumed.get("real") or assumed.get("zero") is False) and not assumed.get("odd"):
        return
    for key in (*_PLAIN_ASSUMPTIONS, *assumed):
        if key in assumed and getattr(value, f"is_{key}", None) is (not assumed[key]):
            shown = value if value.is_Integer and abs(value) < 10**12 else sp.sstr(value.evalf(12), full_prec=False)
            raise Undefined(
                f"{symbol}: {shown} is outside the domain, as {symbol} is {'' if assumed[key] else 'not '}{key}"
            )
