"""Tools to property-test your own code against the catalogue. They need the extra ``testing``."""

import random
from collections.abc import Callable
from typing import Any

from derivations.reference.agreement.comparing import Comparison
from derivations.reference.values.points import Point
from derivations.reference.values.settings import by_symbol, read_value
from derivations.thesis import catalogue
from numerics.antenna.strategies import Geometry, angles, geometries, guides, hypothesis, periods, rows, widths
from numerics.errors import InputError

__all__ = ["Geometry", "angles", "assert_agrees", "geometries", "guides", "periods", "rows", "widths"]

_MOST_SHRINKS = 150


def assert_agrees(
    function: Callable[..., Any], id: str, /, digits: int = 10, *, examples: int = 50, seed: int = 0, **fixed: object
) -> None:
    """Raise an AssertionError, with a simple point and both values, unless the function computes the entry's formula.

    The function's parameters are named after the thesis's symbols, and get values in SI: floats, or mpmath numbers if
    more than 15 digits are asked for. Other symbols keep their defaults, or the values that are given as keywords.
    Where rounding alone would spoil the digits, as near a cut-off, that much more is allowed.

    >>> from math import cos, sin
    >>> assert_agrees(lambda l, beta_1, Y_s: cos(beta_1 * l) + 0.5j * sin(beta_1 * l) / Y_s, "II.81", examples=5)
    """
    __tracebackhide__ = True
    library = hypothesis()
    if not isinstance(examples, int) or examples < 1:
        raise InputError(f"examples: {examples!r} is not a whole number above 0")
    values = {name: read_value(name, value) for name, value in by_symbol(fixed).items()}
    comparison = Comparison(function, catalogue.find(id), digits, values)
    complaints: dict[str, str | None] = {}
    last_try = float("inf")

    def disagrees(point: Point) -> bool:
        nonlocal last_try
        if repr(point) not in complaints and len(complaints) < last_try:
            complaints[repr(point)] = comparison.complaint(point)
            if complaints[repr(point)]:
                last_try = min(last_try, len(complaints) + _MOST_SHRINKS)
        return bool(complaints.get(repr(point)))

    settings = library.settings(
        max_examples=examples,
        database=None,
        derandomize=False,
        deadline=None,
        phases=[library.Phase.generate, library.Phase.shrink],
    )
    try:
        simplest = library.find(comparison.trials.points(), disagrees, settings=settings, random=random.Random(seed))
    except library.errors.NoSuchExample:
        if not comparison.compared:
            raise InputError(f"nothing was compared, as no point lay in the domain: {comparison.refusal}") from None
        return
    raise AssertionError(complaints[repr(simplest)])
