"""Measuring by how much a claim holds or fails at a point."""

from collections.abc import Callable
from dataclasses import dataclass

from flint import acb, arb

from derivations.claims.domain import Point
from derivations.evidence.survey import Survey
from numerics.errors import NotConverged, Unsupported
from numerics.precision import working_precision

_PRECISIONS = (64, 160, 640, 2560)

#: From the values of both sides and the cell's index: the margin, below zero where the claim fails, and its scale.
Margin = Callable[[acb, acb, int], tuple[arb, arb]]


@dataclass(frozen=True)
class Measurement:
    """One cell at one point."""

    point: Point
    index: int
    left: acb
    right: acb
    margin: arb
    fails: bool
    #: By the margin beside its scale. That is constant where one side is zero, so the margin itself comes second.
    badness: tuple[float, float]

    @property
    def is_open(self) -> bool:
        """Whether the margin could not be told from zero."""
        return not self.fails and bool(self.margin.contains(0))


class MarginSearch:
    """Measures one claim's margin, and keeps every measurement. A margin of zero fails a strict claim."""

    def __init__(self, survey: Survey, margin: Margin, strict: bool) -> None:
        self.survey, self._margin, self.strict = survey, margin, strict
        self.measurements: list[Measurement] = []
        self.has_failed = False

    @property
    def worst(self) -> Measurement:
        """The worst failure so far, or else the nearest to one."""
        return max(self.measurements, key=lambda found: (found.fails, found.badness))

    def measure(self, point: Point) -> list[Measurement]:
        """The cells that have a value at this point."""
        cells = (self._measure_cell(point, index) for index in range(len(self.survey.cells)))
        found = [cell for cell in cells if cell is not None]
        self.measurements += found
        self.has_failed |= any(cell.fails for cell in found)
        return found

    def probe(self, point: Point | None) -> list[Measurement]:
        """The same for a point that we can do without, or that lies outside the domain."""
        try:
            return [] if point is None else self.measure(point)
        except Unsupported:  # A part of the domain where we have no method may be one where the claim is false.
            raise
        except NotConverged:
            return []

    def enclosure(self, region: Point, bits: int) -> arb:
        """The margin over a region whose coordinates are balls, for the first cell in which it may be negative."""
        for index, sides in enumerate(self.survey.cells):
            with working_precision(bits):
                margin = self._margin(*sides.values(region, bits), index)[0]
            if not margin >= 0:
                break
        return margin

    def _measure_cell(self, point: Point, index: int) -> Measurement | None:
        sides = self.survey.cells[index]
        for bits in _PRECISIONS[: None if sides.rigorous else 2]:
            left, right = sides.values(point, bits)
            with working_precision(bits):
                margin, scale = self._margin(left, right, index)
                share = margin / scale
            if margin.rel_accuracy_bits() > 12:
                break
        if not (left.is_finite() and right.is_finite()):
            return None
        fails = bool(margin < 0) or (self.strict and margin.is_zero())
        badness = (-float(share), -float(margin)) if share.is_finite() and not margin.contains(0) else (-1.0, 0.0)
        return Measurement(point, index, left, right, margin, fails, badness)
