"""Hypothesis strategies for geometries that are physical, and that reach the edges of what is allowed.

All values are exact and in SI. They shrink towards the thesis's design point.
"""

import importlib
import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from types import ModuleType
from typing import TYPE_CHECKING

from numerics.antenna.geometry import Guide, Row, read_row, read_width
from numerics.quantities import Quantity, read_quantity

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


@dataclass(frozen=True)
class Geometry:
    """A tube with slots of one width at a period, both in m."""

    guide: Guide
    width: Fraction
    period: Fraction


def hypothesis(part: str = "") -> ModuleType:
    """Hypothesis, or a module of it; imported late, since it is an extra."""
    try:
        return importlib.import_module(f"hypothesis.{part}".rstrip("."))
    except ImportError:
        raise ImportError('the testing tools need Hypothesis; install it with: pip install ".[testing]"') from None


def guides(radius: Quantity | None = None, frequency: Quantity | None = None) -> "SearchStrategy[Guide]":
    """Tubes of 5 mm to 1 m, anywhere in their band and down to a billionth of it from either cut-off.

    A radius or a frequency that is given stays fixed.
    """
    st, design = hypothesis("strategies"), Guide()
    if radius is not None and frequency is not None:
        return st.just(Guide(radius, frequency))
    low, high = (edge * design.radius for edge in design.band)
    shares = st.one_of(_thousandths(1, 999), _tiny(3, 9), _tiny(3, 9).map(lambda gap: 1 - gap))
    products = st.just(design.radius * design.frequency) | shares.map(lambda share: low + share * (high - low))
    if frequency is not None:
        hertz = read_quantity("frequency", frequency, "Hz")
        return products.map(lambda product: Guide(_rounded(product / hertz), hertz))
    radii = st.just(design.radius) | _thousandths(5, 1000)
    radii = radii if radius is None else st.just(read_quantity("radius", radius, "m"))
    return st.builds(lambda metres, product: Guide(metres, _rounded(product / metres)), radii, products)


def widths(guide: Guide) -> "SearchStrategy[Fraction]":
    """Slot widths from 10⁻⁸ radii to one radius."""
    st = hypothesis("strategies")
    shares = st.one_of(st.just(Fraction(1, 14)), _thousandths(1, 1000), _tiny(3, 8))
    return shares.map(lambda share: min(_rounded(share * guide.radius), guide.radius))


def periods(guide: Guide, width: Quantity) -> "SearchStrategy[Fraction]":
    """Periods that leave a wall between the slots, many of them very near a multiple of half the guide wavelength."""
    st, exact = hypothesis("strategies"), read_width(guide, width)
    anywhere = _thousandths(50, 10_000).map(lambda radii: exact + radii * guide.radius)
    half_wave = Fraction(guide.guide_wavelength) / 2
    resonant = st.builds(
        lambda halves, side, gap: _rounded(halves * half_wave * (1 + side * gap)),
        st.integers(1, 4),
        st.sampled_from([1, -1]),
        _tiny(2, 10),
    )
    fits = 2 * exact < half_wave < 45 * guide.radius
    return anywhere | resonant if fits else anywhere


def geometries(
    radius: Quantity | None = None, frequency: Quantity | None = None, width: Quantity | None = None
) -> "SearchStrategy[Geometry]":
    """A guide, a width and a period that go together. What is given stays fixed."""
    st = hypothesis("strategies")

    def of_guide(guide: Guide) -> "SearchStrategy[Geometry]":
        chosen = widths(guide) if width is None else st.just(read_width(guide, width))
        return chosen.flatmap(lambda each: st.builds(Geometry, st.just(guide), st.just(each), periods(guide, each)))

    least = Fraction(0) if width is None else read_quantity("width", width, "m")
    return guides(radius, frequency).filter(lambda guide: guide.radius >= least).flatmap(of_guide)


def rows(guide: Guide, most: int = 6) -> "SearchStrategy[Row]":
    """Rows of one slot or more, with unequal widths and spacings."""
    st = hypothesis("strategies")

    def of_widths(chosen: list[Fraction]) -> "SearchStrategy[Row]":
        steps = st.lists(periods(guide, max(chosen)), min_size=len(chosen) - 1, max_size=len(chosen) - 1)
        return steps.map(lambda each: read_row(guide, list(accumulate(each, initial=Fraction(0))), chosen))

    return st.lists(widths(guide), min_size=1, max_size=most).flatmap(of_widths)


def angles() -> "SearchStrategy[Fraction]":
    """Angles from the axis in degrees, between 0 and 180, with broadside and some very near it and the axis."""
    st = hypothesis("strategies")
    edges = st.builds(lambda edge, gap: abs(edge - gap), st.sampled_from([0, 90, 180]), _tiny(1, 6))
    return st.one_of(st.integers(1, 179).map(Fraction), st.just(Fraction(90)), edges)


def _thousandths(first: int, last: int) -> "SearchStrategy[Fraction]":
    return hypothesis("strategies").integers(first, last).map(lambda count: Fraction(count, 1000))


def _tiny(first: int, last: int) -> "SearchStrategy[Fraction]":
    return hypothesis("strategies").integers(first, last).map(lambda power: Fraction(1, 10**power))


def _rounded(number: Fraction) -> Fraction:
    """To 14 digits, so that a double holds it as it is written."""
    return round(number, 13 - math.floor(math.log10(number)))
