"""Quantities as people type them, read exactly into SI."""

import numbers
import re
from decimal import Decimal
from fractions import Fraction

from numerics.errors import InputError

Quantity = str | int | float | Fraction | Decimal

_PREFIXES = {"n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "c": -2, "": 0, "k": 3, "M": 6, "G": 9, "T": 12}
_DECIMAL = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?)\s*([^\d\s.,]*)\s*")
_LONGEST = 2000


def read_quantity(name: str, quantity: Quantity, unit: str) -> Fraction:
    """The exact SI value of a number, or of a text that may carry the unit. A float counts as its shortest decimal.

    >>> read_quantity("radius", "14mm", "m"), read_quantity("width", 0.1, "m")
    (Fraction(7, 500), Fraction(1, 10))
    """
    if isinstance(quantity, numbers.Rational):
        return Fraction(int(quantity.numerator), int(quantity.denominator))
    text = str(quantity).replace("−", "-")
    match = _DECIMAL.fullmatch(text) if len(text) <= _LONGEST else None
    if match is None:
        raise InputError(f"{name}: {text[:40]!r} is not a decimal number, with or without a unit such as {unit}")
    powers = {"": 0} | {prefix + unit: power for prefix, power in _PREFIXES.items()}
    if unit == "Hz":  # Nobody means millihertz here, so case can be forgiven.
        powers |= {"hz": 0, "khz": 3, "KHz": 3, "mhz": 6, "Mhz": 6, "ghz": 9, "Ghz": 9}
    if match[2] not in powers:
        raise InputError(f"{name}: {text!r} has the unit {match[2]!r}, but needs {unit}, with or without an SI prefix")
    return Fraction(match[1]) * Fraction(10) ** powers[match[2]]
