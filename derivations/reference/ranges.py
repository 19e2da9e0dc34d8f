"""Ranges such as 0.1mm:4mm:40, read into exact values."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeGuard

from numerics.errors import InputError
from numerics.quantities import read_quantity

MAX_POINTS = 10_000


def is_range(given: object) -> TypeGuard[str]:
    """Whether this is meant as FIRST:LAST:COUNT."""
    return isinstance(given, str) and ":" in given


def read_range(name: str, text: str, unit: str) -> list[Fraction]:
    """Evenly spaced quantities in SI, with both ends.

    >>> read_range("width", "1mm:2mm:3", "m")
    [Fraction(1, 1000), Fraction(3, 2000), Fraction(1, 500)]
    """
    return spread(name, text, lambda end: read_quantity(name, end, unit))


def spread(name: str, text: str, read: Callable[[str], Any]) -> list[Any]:
    """Evenly spaced values between two ends, which ``read`` turns into exact numbers of any kind."""
    parts = text.split(":")
    if len(parts) != 3:
        raise InputError(f"{name}: {text[:60]!r} is not a range; give FIRST:LAST:COUNT, such as 0.1mm:4mm:40")
    figures = parts[2].strip()
    count = int(figures) if figures.isdecimal() and len(figures) < 20 else 0
    if not 2 <= count <= MAX_POINTS:
        raise InputError(f"{name}: in FIRST:LAST:COUNT, {figures[:40]!r} is not a whole number from 2 to {MAX_POINTS}")
    first, last = read(parts[0]), read(parts[1])
    return [first + (last - first) * step / (count - 1) for step in range(count)]


def check_length(points: int) -> None:
    """Refuse a sweep, over however many ranges, that has too many points."""
    if points > MAX_POINTS:
        raise InputError(f"a sweep is limited to {MAX_POINTS} points, but this one has {points}")
