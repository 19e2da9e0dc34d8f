"""A computed number, with the digits of it that hold."""

import numbers
from dataclasses import dataclass, field
from decimal import Decimal

import mpmath
from flint import acb, arb
from mpmath.libmp import from_man_exp

from numerics.errors import InputError, NotConverged
from numerics.precision import bits_for, working_precision

MIN_DIGITS, MAX_DIGITS = 5, 1000


def check_digits(digits: int, most: int = MAX_DIGITS) -> int:
    """The digits asked for, if they are within the limits.

    >>> check_digits(12)
    12
    """
    if not isinstance(digits, numbers.Integral) or not MIN_DIGITS <= digits <= most:
        raise InputError(f"digits: {digits!r} is not a whole number from {MIN_DIGITS} to {most}")
    return int(digits)


@dataclass(frozen=True)
class Value:
    """A real or complex number whose decimal strings hold only digits that are right.

    >>> value = Value.from_ball(acb(2, 1) / 3, 5)
    >>> print(value)
    0.66667 + 0.33333j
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
    enclosure: acb | None = field(default=None, repr=False, compare=False)

    @classmethod
    def from_ball(cls, ball: acb | arb, digits: int, rigorous: bool = True) -> "Value":
        """Round a ball to these digits, or to as many as it determines."""
        with working_precision(_bits(ball, digits)):
            ball = acb(ball)
            if not ball.is_finite():
                raise NotConverged("no finite value was found")
            (re, re_digits), (im, im_digits) = _decimal(ball.real, digits), _decimal(ball.imag, digits)
            held = re_digits if ball.real.abs_upper() >= ball.imag.abs_upper() else im_digits
            while held and not ball.rad() * arb(10) ** held <= 8 * ball.abs_upper():
                held -= 1  # The smaller part is known less well than the larger one.
            real, imag = _binary(ball.real if re_digits else arb()), _binary(ball.imag if im_digits else arb())
        number = mpmath.mp.make_mpf(real) if im == "0" else mpmath.mp.make_mpc((real, imag))
        return cls(number, held, re, im, ball if rigorous else None)

    def to_json(self) -> str | dict[str, str]:
        """A decimal string, or the two parts of a complex number."""
        return self.re if self.im == "0" else {"re": self.re, "im": self.im}

    def __str__(self) -> str:
        if self.im == "0":
            return self.re
        return f"{self.re} {'-' if self.im.startswith('-') else '+'} {self.im.lstrip('-')}j"

    def __complex__(self) -> complex:
        return complex(float(self.re), float(self.im)) if self.digits > 17 else complex(self.number)

    def __float__(self) -> float:
        if self.im != "0":
            raise TypeError(f"{self} is not real")
        return complex(self).real

    def _mpmath_(self, prec: int, rounding: str) -> mpmath.mpf | mpmath.mpc:
        return self.number


def is_settled(ball: acb | arb, digits: int) -> bool:
    """Whether all numbers in the ball round alike, in both parts.

    >>> is_settled(arb("0.12344 +/- 1e-6"), 4), is_settled(arb("0.12345 +/- 1e-6"), 4)
    (True, False)
    """
    with working_precision(_bits(ball, digits)):
        return all(part.is_zero() or _is_settled(part, digits) for part in (ball.real, ball.imag))


def _is_settled(part: arb, digits: int) -> bool:
    if not part.is_finite() or part.contains(0):
        return False
    return not (_scaled(part, digits)[0] + 0.5).contains_integer()


def _bits(ball: acb | arb, digits: int) -> int:
    return max(ball.bits(), bits_for(digits)) + 128


def _scaled(part: arb, digits: int) -> tuple[arb, int]:
    """The magnitude with this many digits before the point, and the power of ten of its leading digit."""
    size = part.abs_lower()
    with working_precision(_bits(part, digits) + int(size.man_exp()[1]).bit_length()):
        exponent = int((size.log() / arb.const_log10()).lower().floor().unique_fmpz())
        scaled = abs(part) * arb(10) ** (digits - 1 - exponent)
        return (scaled / 10, exponent + 1) if scaled >= 10**digits else (scaled, exponent)


def _decimal(part: arb, digits: int) -> tuple[str, int]:
    """The longest rounding, up to these digits, that the ball determines, and its length."""
    if part.contains(0):
        return "0", digits if part.is_zero() else 0
    for held in range(min(digits, max(part.rel_accuracy_bits(), 0) * 302 // 1000 + 2), 0, -1):
        scaled, exponent = _scaled(part, held)
        nearest = (scaled + 0.5).floor().unique_fmpz()
        if nearest is None and scaled.rad() < 1e-9:  # A tie, as far as anyone can tell: to the even neighbour.
            above = (scaled + 0.5).unique_fmpz()
            nearest = above - above % 2
        if nearest is not None:
            figures = str(nearest)
            return _format(part < 0, figures[:held], exponent + len(figures) - held), held
    return "0", 0


def _format(negative: bool, figures: str, exponent: int) -> str:
    sign = "-" if negative else ""
    if -5 <= exponent < len(figures):
        return sign + format(Decimal(f"{figures}e{exponent + 1 - len(figures)}"), "f")
    return f"{sign}{figures[0]}.{figures[1:]}".rstrip(".") + f"e{exponent:+d}"


def _binary(part: arb) -> tuple[int, ...]:
    return from_man_exp(*map(int, part.mid().man_exp()))
