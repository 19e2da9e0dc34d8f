"""Balls as decimal text with no doubtful digit, and the gap between two of them in words."""

import math
from decimal import Decimal

from flint import acb, arb

from derivations.claims.result import Shown
from numerics.precision import bits_for, working_precision

_DIGITS = 12
_MOST_DIGITS = 120


def show_pair(left: acb | None, right: acb | None) -> tuple[Shown, Shown]:
    """Both values, with enough digits to tell them apart."""
    digits = _DIGITS
    if left is not None and right is not None and (gap := relative_gap(left, right)) < 1e-9:
        digits = min(4 - math.floor(math.log10(max(gap, 1e-300))), _MOST_DIGITS)
    return show(left, digits), show(right, digits)


def show(value: acb | None, digits: int = _DIGITS) -> Shown:
    """At most this many digits, and fewer if the ball is wider."""
    if value is None:
        return Shown("divergent")
    real, imaginary = _part(value.real, digits), _part(value.imag, digits)
    return Shown(real, None if imaginary == "0" else imaginary)


def relative_gap(reference: acb, value: acb) -> float:
    """|value − reference| / |reference|; infinite if the reference may be zero."""
    with working_precision(64):
        return math.inf if reference.contains(0) else float(abs(value - reference) / abs(reference))


def describe_gap(left: acb | None, right: acb | None) -> str:
    """How the right side compares with the left one."""
    if left is None or right is None or left.contains(0) or right.contains(0):
        return ""
    gap = relative_gap(left, right)
    with working_precision(64):
        if gap < 1e-5:
            return f"off by a relative {show(acb(abs(right - left) / abs(left)), 2)}"
        factor = show(right / left, 4)
        is_plain = factor.imag is None or factor.real == "0"
        return f"a factor {factor}" if gap >= 0.25 and is_plain else f"off by {percent(gap)}"


def percent(share: float) -> str:
    """A share to two digits.

    >>> percent(0.00123), percent(4.7)
    ('0.12%', '470%')
    """
    return f"{Decimal(f'{100 * share:.2g}'):f}%" if 1e-8 < share < 1e4 else f"{100 * share:.1e}%"


def _part(part: arb, digits: int) -> str:
    if part.contains(0):
        return "0"
    with working_precision(bits_for(digits) + 64):
        for count in range(digits, 0, -1):
            texts = {end.str(count, radius=False, more=True) for end in (part.lower(), part.upper())}
            if len(texts) == 1:
                mantissa, mark, exponent = texts.pop().partition("e")
                return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent
    return f"about {part.mid().str(1, radius=False)}"
