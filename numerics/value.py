"""A computed number, with the digits of it that hold."""

import cmath
import numbers
import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import mpmath
from flint import acb, arb, fmpq
from mpmath.libmp import from_man_exp, fzero

from numerics.errors import InputError, NotConverged
from numerics.precision import working_precision
from numerics.value_formatting import Part, formatted
from numerics.value_rounding import enough_bits, nearest_decimal
from numerics.value_rounding import is_settled as is_settled

MIN_DIGITS, MAX_DIGITS = 5, 1000

#: A ball as whole numbers, which can be pickled: mantissa and exponent of the midpoint and radius of each part.
_Packed = tuple[tuple[int, int], ...]


def check_digits(digits: int, most: int = MAX_DIGITS) -> int:
    """The digits asked for, if they are within the limits.

    >>> check_digits(12)
    12
    """
    if not isinstance(digits, numbers.Integral) or not MIN_DIGITS <= digits <= most:
        raise InputError(f"digits: {digits!r} is not a whole number from {MIN_DIGITS} to {most}")
    return int(digits)


def _both_ways(operation: Callable[[Any, Any], Any]) -> tuple[Callable[["Value", Any], Any], ...]:
    """An arithmetic operator and its reflection."""
    return lambda self, other: _operate(operation, self, other), lambda self, other: _operate(operation, other, self)


def _comparison(operation: Callable[[Any, Any], bool]) -> Callable[["Value", Any], Any]:
    def compare(self: "Value", other: Any) -> Any:
        if not isinstance(other, numbers.Number):
            return NotImplemented
        if self.im != "0":
            raise TypeError(f"{self} is not real, so it has no order; compare its abs() or its .real")
        return operation(self.number, _comparable(other))

    return compare


@dataclass(frozen=True, eq=False)
class Value:
    """A real or complex number whose decimal strings hold only digits that are right.

    Arithmetic carries the error along, so a result shows fewer digits where some were lost.

    >>> value = Value.from_ball(acb(2, 1) / 3, 5)
    >>> print(value, abs(value), f"{1 - value.real:.2f}", value.imag < 0.5)
    0.66667 + 0.33333j 0.74536 0.33 True
    >>> value.to_json()
    {'re': '0.66667', 'im': '0.33333'}
    """

    #: An mpf, or an mpc if there is an imaginary part. It carries guard digits beyond those that hold.
    number: mpmath.mpf | mpmath.mpc = field(repr=False)
    #: The significant digits that hold in the larger part; 0 for a value that cannot be told from zero.
    digits: int
    #: The parts, rounded to nearest. One that cannot be told from zero is "0".
    re: str
    im: str
    #: Contains the true value for certain; None where the error is an estimate.
    enclosure: acb | None = field(default=None, repr=False)
    #: The value with its error, certain or not, and the digits that were asked for.
    _packed: _Packed = field(default=(), repr=False)
    _asked: int = field(default=0, repr=False)

    @classmethod
    def from_ball(cls, ball: acb | arb, digits: int, rigorous: bool = True) -> "Value":
        """Round a ball to these digits, or to as many as it determines."""
        with working_precision(enough_bits(ball, digits)):
            ball = acb(ball)
            if not ball.is_finite():
                raise NotConverged("no finite value was found")
            (re, re_digits), (im, im_digits) = nearest_decimal(ball.real, digits), nearest_decimal(ball.imag, digits)
            held = re_digits if ball.real.abs_upper() >= ball.imag.abs_upper() else im_digits
            while held and not ball.rad() * arb(10) ** held <= 8 * ball.abs_upper():
                held -= 1  # The smaller part is known less well than the larger one.
            packed = tuple(_binary(each) for part in (ball.real, ball.imag) for each in (part.mid(), part.rad()))
        real, imag = from_man_exp(*packed[0]) if re_digits else fzero, from_man_exp(*packed[2])
        number = mpmath.mp.make_mpf(real) if im == "0" else mpmath.mp.make_mpc((real, imag))
        return cls(number, held, re, im, ball if rigorous else None, packed, digits)

    def to_json(self) -> str | dict[str, str]:
        """A decimal string, or the two parts of a complex number."""
        return self.re if self.im == "0" else {"re": self.re, "im": self.im}

    @property
    def real(self) -> "Value":
        """The real part."""
        return computed(lambda z: z.real, self)

    @property
    def imag(self) -> "Value":
        """The imaginary part."""
        return computed(lambda z: z.imag, self)

    def conjugate(self) -> "Value":
        """The complex conjugate."""
        return computed(acb.conjugate, self)

    __add__, __radd__ = _both_ways(operator.add)
    __sub__, __rsub__ = _both_ways(operator.sub)
    __mul__, __rmul__ = _both_ways(operator.mul)
    __truediv__, __rtruediv__ = _both_ways(operator.truediv)
    __pow__, __rpow__ = _both_ways(operator.pow)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __neg__(self) -> "Value":
        return computed(operator.neg, self)

    def __pos__(self) -> "Value":
        return self

    def __abs__(self) -> "Value":
        return computed(abs, self)

    def __eq__(self, other: object) -> bool:
        return bool(self.number == _comparable(other)) if isinstance(other, numbers.Number) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.number)

    def __bool__(self) -> bool:
        return bool(self.number)

    def __str__(self) -> str:
        if self.im == "0":
            return self.re
        return f"{self.re} {'-' if self.im.startswith('-') else '+'} {self.im.lstrip('-')}j"

    def __format__(self, spec: str) -> str:
        """As for a float or a complex, but a precision beyond the digits that hold is cut to those."""
        ball = _ball(self)
        parts = [Part(self.re, ball.real), *([] if self.im == "0" else [Part(self.im, ball.imag)])]
        return formatted(str(self), parts, spec)

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im)) if self.digits > 17 else complex(self.number)

    def __float__(self) -> float:
        if self.im != "0":
            raise TypeError(f"{self} is not real")
        return complex(self).real

    def __int__(self) -> int:
        return int(self.number)

    def __round__(self, places: int | None = None) -> float:
        return round(float(self), places)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.number, self.digits, self.re, self.im, self.enclosure is not None, *_state(self))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """NumPy works on the nearest double."""
        import numpy as np

        if np.dtype(dtype).kind != "O":
            return np.array(_double(self), dtype=dtype)
        boxed = np.empty((), dtype=object)
        boxed[()] = self
        return boxed

    # mpmath's two hooks. Each raises an AttributeError for the other kind of number, as mpmath expects.
    @property
    def _mpf_(self) -> Any:
        return self.number._mpf_

    @property
    def _mpc_(self) -> Any:
        return self.number._mpc_

    def _mpmath_(self, prec: int, rounding: str) -> mpmath.mpf | mpmath.mpc:
        return self.number


numbers.Complex.register(Value)


def computed(function: Callable[..., acb | arb], *operands: Any) -> Value:
    """A function of balls, applied to values and exact numbers; a ZeroDivisionError where it has no finite value.

    >>> print(computed(acb.log, Value.from_ball(arb("1.0001 +/- 1e-9"), 8)))
    0.000100
    """
    values = [each for each in operands if isinstance(each, Value)]
    digits = max(value._asked or value.digits for value in values)
    with working_precision(enough_bits(arb(0), digits)):
        result = function(*map(_ball, operands))
    if not result.is_finite():
        raise ZeroDivisionError("the result is infinite, or its divisor cannot be told from zero")
    return Value.from_ball(result, digits, all(value.enclosure is not None for value in values))


def _operate(operation: Callable[[Any, Any], Any], *operands: Any) -> Any:
    if not all(isinstance(each, numbers.Number) for each in operands):
        return NotImplemented
    if any(isinstance(each, float | complex) and not cmath.isfinite(each) for each in operands):
        return operation(*(_double(each) if isinstance(each, Value) else each for each in operands))
    return computed(operation, *operands)


def _ball(number: Any) -> acb:
    """A float counts as its shortest decimal, as everywhere."""
    if isinstance(number, Value):
        return _unpacked(_state(number)[0])
    if isinstance(number, numbers.Rational):
        return acb(fmpq(int(number.numerator), int(number.denominator)))
    if isinstance(number, mpmath.mpf):
        return acb(arb(number))
    if isinstance(number, numbers.Real | Decimal):
        return acb(arb(str(number)))
    return acb(_ball(number.real).real, _ball(number.imag).real)


def _state(value: Value) -> tuple[_Packed, int]:
    """A value that was not made from a ball is taken to be off by a unit in its last digit."""
    if value._packed:
        return value._packed, value._asked
    with working_precision(enough_bits(arb(0), value.digits)):
        parts = (
            arb(text) + arb(0, f"1e{Decimal(text).as_tuple().exponent}" if text != "0" else 0)
            for text in (value.re, value.im)
        )
        return Value.from_ball(acb(*parts), value.digits)._packed, value.digits


def _unpacked(packed: _Packed) -> acb:
    with working_precision(64 + max(mantissa.bit_length() for mantissa, _ in packed)):
        return acb(arb(*packed[:2]), arb(*packed[2:]))


def _restored(number: Any, digits: int, re: str, im: str, rigorous: bool, packed: _Packed, asked: int) -> Value:
    return Value(number, digits, re, im, _unpacked(packed) if rigorous else None, packed, asked)


def _comparable(number: Any) -> Any:
    """mpmath compares exactly, but takes a fraction or a decimal only at its working precision."""
    if isinstance(number, Value):
        return number.number
    if isinstance(number, int | float | complex):
        return number
    with mpmath.workdps(MAX_DIGITS + 50):
        return (
            mpmath.mpf(number.numerator) / number.denominator
            if isinstance(number, numbers.Rational)
            else mpmath.mpmathify(number)
        )


def _double(value: Value) -> float | complex:
    return float(value) if value.im == "0" else complex(value)


def _binary(exact: arb) -> tuple[int, int]:
    mantissa, exponent = exact.man_exp()
    return int(mantissa), int(exponent)
