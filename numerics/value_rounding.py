"""Balls rounded to the decimals that they determine."""

from decimal import Decimal

from flint import acb, arb

from numerics.precision import bits_for, working_precision


def is_settled(ball: acb | arb, digits: int) -> bool:
    """Whether all numbers in the ball round alike, in both parts.

    >>> is_settled(arb("0.12344 +/- 1e-6"), 4), is_settled(arb("0.12345 +/- 1e-6"), 4)
    (True, False)
    """
    with working_precision(enough_bits(ball, digits)):
        return all(part.is_zero() or _is_settled(part, digits) for part in (ball.real, ball.imag))


def _is_settled(part: arb, digits: int) -> bool:
    if not part.is_finite() or part.contains(0):
        return False
    return not (_scaled(part, digits)[0] + 0.5).contains_integer()


def enough_bits(ball: acb | arb, digits: int) -> int:
    """A working precision that loses nothing of the ball or of these digits."""
    return max(ball.bits(), bits_for(digits)) + 128


def _scaled(part: arb, digits: int) -> tuple[arb, int]:
    """The magnitude with this many digits before the point, and the power of ten of its leading digit."""
    size = part.abs_lower()
    with working_precision(enough_bits(part, digits) + int(size.man_exp()[1]).bit_length()):
        exponent = int((size.log() / arb.const_log10()).lower().floor().unique_fmpz())
        scaled = abs(part) * arb(10) ** (digits - 1 - exponent)
        return (scaled / 10, exponent + 1) if scaled >= 10**digits else (scaled, exponent)


def nearest_decimal(part: arb, digits: int) -> tuple[str, int]:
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
