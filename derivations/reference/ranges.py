"""Lists, and ranges such as 0.1mm:4mm:40, read into exact values."""

import math
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, TypeGuard

from numerics.errors import InputError
from numerics.quantities import Quantities, check_scale, is_listed, listed, read_quantities, read_quantity

MAX_POINTS = 10_000
#: The inner points of a logarithmic range are rounded, to this many digits beyond those that tell them apart.
_SPARE_DIGITS = 5


def is_range(given: object) -> TypeGuard[str]:
    """Whether this is meant as FIRST:LAST:COUNT."""
    return isinstance(given, str) and ":" in given


def is_logarithmic(given: object) -> bool:
    """Whether this is meant as FIRST:LAST:COUNT:log."""
    return is_range(given) and given.rpartition(":")[2].strip().lower() == "log"


def has_several(given: object) -> bool:
    """Whether this is a range, a list, an array or a text with commas."""
    return is_range(given) or is_listed(given)


def read_values(name: str, given: Quantities, unit: str) -> list[Fraction]:
    """Exact SI values from one quantity, a list, a text with commas or a range.

    >>> read_values("width", "1mm, 2mm", "m") == read_values("width", "1mm:2mm:2", "m")
    True
    >>> [float(width) for width in read_values("width", "1mm:10mm:3:log", "m")]
    [0.001, 0.0031623, 0.01]
    """
    if is_range(given):
        return spread(name, given, lambda end: read_quantity(name, end, unit), unit)
    members = listed(given)
    check_length(len(members))
    return read_quantities(name, members, unit)


def spread(name: str, text: str, read: Callable[[str], Any], unit: str | None) -> list[Any]:
    """The values of a range with both ends, which ``read`` turns into exact numbers of any kind."""
    parts = text.split(":")[: -1 if is_logarithmic(text) else None]
    if len(parts) != 3:
        raise InputError(
            f"{name}: {text[:60]!r} is not a range; give FIRST:LAST:COUNT, such as 0.1mm:4mm:40, "
            "with :log after it for equal ratios"
        )
    figures = parts[2].strip()
    count = int(figures) if figures.isdecimal() and len(figures) < 20 else 0
    if not 2 <= count <= MAX_POINTS:
        raise InputError(f"{name}: in FIRST:LAST:COUNT, {figures[:40]!r} is not a whole number from 2 to {MAX_POINTS}")
    first, last = read(parts[0]), read(parts[1])
    if unit is not None:
        check_scale(name, parts[:2], unit)
    if is_logarithmic(text):
        return [first, *(first * factor for factor in _factors(name, first, last, count)), last]
    return [first + (last - first) * step / (count - 1) for step in range(count)]


def _factors(name: str, first: Any, last: Any, count: int) -> list[Fraction]:
    """The inner points of a logarithmic range over the first, as short decimals so that they print exactly."""
    try:
        logarithm = math.log(float(last / first))
    except (TypeError, ValueError, ArithmeticError):
        raise InputError(f"{name}: a logarithmic range needs two real ends of one sign, and neither may be 0") from None
    step = logarithm / (count - 1)
    context = Context(prec=_SPARE_DIGITS + max(0, math.ceil(-math.log10(abs(step) or 1))))
    return [Fraction(context.exp(Decimal(step * place))) for place in range(1, count - 1)]


def check_length(points: int) -> None:
    """Refuse a sweep, over however many ranges, that has too many points."""
    if points > MAX_POINTS:
        raise InputError(f"a sweep is limited to {MAX_POINTS} points, but this one has {points}")
