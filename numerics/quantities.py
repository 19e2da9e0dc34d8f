"""Quantities as people type them, read exactly into SI."""

import numbers
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from numerics.errors import InputError

Quantity = str | int | float | Fraction | Decimal
Quantities = Quantity | Iterable[Quantity]

_PREFIXES = {"p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "c": -2, "": 0, "k": 3, "M": 6, "G": 9, "T": 12}
_SPELLINGS = {"ohm": ("ohm", "Ohm", "\u03a9", "\u2126"), "S": ("S", "A/V"), "Hz": ("Hz", "hz")}
_INCH = Fraction("0.0254")
_MORE = {
    "m": {"in": _INCH, "inch": _INCH, "mil": _INCH / 1000},
    # Nobody means millihertz here, so case can be forgiven.
    "Hz": {"KHz": Fraction(10**3), "mhz": Fraction(10**6), "ghz": Fraction(10**9)},
    "°": {"deg": Fraction(1)},
}
_DECIMAL = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)((?: 1/|\s*)[^\d\s.,]*)\s*")
_LONGEST = 2000
#: How far out of scale a bare number may be. People write the unit once, at the end, so one before it gets less room.
_BEFORE_A_UNIT, _AFTER_A_UNIT = 10, 100


@cache
def unit_sizes(unit: str) -> Mapping[str, Fraction]:
    """Each way to write a multiple of this SI unit, with its size.

    >>> unit_sizes("m")["mil"], unit_sizes("1/m")["/mm"]
    (Fraction(127, 5000000), Fraction(1000, 1))
    """
    if unit == "1/m":
        return {per + name: 1 / size for per in ("/", " 1/", "rad/", "Np/") for name, size in unit_sizes("m").items()}
    spellings = _SPELLINGS.get(unit, (unit,))
    sizes = {prefix + name: Fraction(10) ** power for name in spellings for prefix, power in _PREFIXES.items()}
    return sizes | _MORE.get(unit, {})


def read_quantity(name: str, quantity: Quantity, unit: str) -> Fraction:
    """The exact SI value of a number, or of a text that may carry the unit. A float counts as its shortest decimal.

    >>> read_quantity("radius", "14mm", "m"), read_quantity("width", 0.1, "m"), read_quantity("width", "0.5in", "m")
    (Fraction(7, 500), Fraction(1, 10), Fraction(127, 10000))
    """
    if isinstance(quantity, numbers.Rational):
        return Fraction(int(quantity.numerator), int(quantity.denominator))
    if (parts := _split(quantity)) is None:
        text = str(quantity)[:40]
        raise InputError(f"{name}: {text!r} is not a decimal number, with or without a unit such as {unit}")
    number, written = parts
    if written and written not in unit_sizes(unit):
        others = ", or in or mil" if unit == "m" else ""
        raise InputError(
            f"{name}: {str(quantity)!r} has the unit {written!r}, "
            f"but needs {unit}, with or without an SI prefix{others}"
        )
    return Fraction(number) * unit_sizes(unit).get(written, 1)


def listed(quantities: Quantities) -> list[Any]:
    """The members of a list, an array or a text with commas; a single quantity is a list of one."""
    if isinstance(quantities, str):
        return quantities.split(",") if quantities.strip() else []
    return list(quantities) if is_listed(quantities) else [quantities]  # type: ignore[arg-type]


def is_listed(quantities: object) -> bool:
    """Whether this is a list, an array or a text with commas."""
    if isinstance(quantities, str):
        return "," in quantities
    return isinstance(quantities, Iterable) and getattr(quantities, "ndim", 1) > 0


def read_quantities(name: str, quantities: Quantities, unit: str) -> list[Fraction]:
    """The exact SI values of several quantities that stand side by side."""
    members = listed(quantities)
    values = [read_quantity(name, member, unit) for member in members]
    check_scale(name, members, unit)
    return values


def check_scale(name: str, quantities: Sequence[object], unit: str) -> None:
    """Refuse a bare number that is far out of scale with those that have a unit, as it would be if it had lost it.

    >>> check_scale("positions", ["0", "0.02", "40mm"], "m")
    >>> check_scale("positions", ["0", "20", "40mm"], "m")
    Traceback (most recent call last):
    numerics.errors.InputError: positions: 20 has no unit, so it means 20 m, which is out of scale with 40mm beside it; give each number its unit, as in 20mm
    """  # noqa: E501
    sizes = unit_sizes(unit)
    typed = [(place, *parts) for place, quantity in enumerate(quantities) if (parts := _split(quantity))]
    with_unit = [(abs(Fraction(number)) * sizes[u], place, number, u) for place, number, u in typed if u in sizes]
    if not with_unit:
        return
    last = max(place for _, place, _, _ in with_unit)
    # A lost "mm" makes a number too large, and a lost "GHz" too small.
    is_small = sizes[max(with_unit)[3]] < 1
    scale, _, neighbour, written = max(with_unit) if is_small else min(with_unit, key=lambda each: (not each[0], each))
    scale = scale or sizes[written] * (_BEFORE_A_UNIT if is_small else 1)
    for place, number, own in typed:
        if own or not (size := abs(Fraction(number))) or sizes[written] == 1:
            continue
        if (size / scale if is_small else scale / size) >= (_BEFORE_A_UNIT if place < last else _AFTER_A_UNIT):
            raise InputError(
                f"{name}: {number} has no unit, so it means {number} {unit}, which is out of scale with "
                f"{neighbour}{written} beside it; give each number its unit, as in {number}{written}"
            )


def _split(quantity: object) -> tuple[str, str] | None:
    """The decimal and the unit, which may be empty."""
    text = "" if isinstance(quantity, Fraction) else str(quantity).replace("−", "-")
    match = _DECIMAL.fullmatch(text) if len(text) <= _LONGEST else None
    return (match[1], match[2] if match[2].startswith(" 1/") else match[2].strip()) if match else None
