"""All roots in a rectangle of the physical sheet, counted by the argument principle before they are looked for."""

import cmath
import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from numerics.antenna.periodic.cell import Cell, Tube
from numerics.antenna.periodic.tracking import MAX_DECAY, Root, muller
from numerics.errors import NotConverged

#: The largest α per radius; the ninth mode of the closed tube lies about here.
_MAX_ALPHA = 30
#: The branch points lie on α = 0, so a search starts this share of min(1/l, 1/a) beside it.
MARGIN = 1e-9


class Box(NamedTuple):
    """A rectangle in γ, by its corners of least and of greatest α and β."""

    low: complex
    high: complex

    def corners(self) -> list[complex]:
        return [self.low, complex(self.high.real, self.low.imag), self.high, complex(self.low.real, self.high.imag)]

    def holds(self, gamma: complex) -> bool:
        return self.low.real <= gamma.real <= self.high.real and self.low.imag <= gamma.imag <= self.high.imag

    def halves(self) -> tuple["Box", "Box"]:
        """Cut off centre, since roots like to lie on lines of symmetry."""
        size = self.high - self.low
        cut = self.low + 0.47 * size
        if size.real > size.imag:
            return Box(self.low, complex(cut.real, self.high.imag)), Box(complex(cut.real, self.low.imag), self.high)
        return Box(self.low, complex(self.high.real, cut.imag)), Box(complex(self.low.real, cut.imag), self.high)


class _RootOnEdge(NotConverged):
    """The argument principle cannot count a root on its path."""


def largest_alpha(tube: Tube) -> float:
    """The α per radius up to which roots can be searched for."""
    return min(_MAX_ALPHA, MAX_DECAY / tube.l / 2)


def roots_in(tube: Tube, box: Box) -> list[Root]:
    """The roots of the physical sheet in a box."""
    return [root for root in _continued_roots(tube, box, 0) if root.is_physical]


def nearest(tube: Tube, target: complex) -> Root:
    """The root nearest to the target, from ever larger squares round it.

    A mode that hugs the light line may lie just across a cut, so such roots count too, as if three times as far away.
    """

    def distance(root: Root) -> float:
        return abs(root.gamma - target) * (1 if root.is_physical else 3)

    reach, limit = min(1, 1 / tube.l) / 16, largest_alpha(tube)
    while reach < max(2 * limit, min(tube.zone, 4 * _MAX_ALPHA)):
        low, high = target - reach * (1 + 1j), target + reach * (1 + 1j)
        box = Box(low, complex(min(high.real, limit), high.imag))
        try:
            best = min(_continued_roots(tube, box, min(2 * box.high.real, tube.zone / 2)), key=distance, default=None)
        except _RootOnEdge:
            reach *= 1.1
            continue
        if best is not None and distance(best) <= reach:
            return best
        reach = 1.05 * distance(best) if best else 3 * reach
    raise NotConverged(f"there is no root near {tube.place(target)}")


def _continued_roots(tube: Tube, box: Box, beyond: float) -> Iterator[Root]:
    """The roots in a box of each strip's equations. These are analytic, also where they reach beyond the strip."""
    low, high = complex(max(box.low.real, MARGIN / max(1, tube.l)), box.low.imag), box.high
    if low.real >= high.real:
        return
    cell = Cell(tube, tube.kernel(tube.rough, high.real))
    for strip in range(tube.strip(complex(high.real, low.imag - beyond)), tube.strip(complex(low.real, high.imag)) + 1):
        bottom = math.hypot(tube.k, low.real) + strip * tube.zone
        top = math.hypot(tube.k, high.real) + (strip + 1) * tube.zone + beyond
        part = Box(complex(low.real, max(low.imag, bottom)), complex(high.real, min(high.imag, top)))
        if part.low.imag < part.high.imag:
            function = cache(partial(cell.determinant, strip=strip, alpha=high.real))
            yield from (Root(tube, gamma, strip) for gamma in _zeros(tube, function, part))


def _zeros(tube: Tube, function: Callable[[complex], complex], box: Box) -> Iterator[complex]:
    """Halve the box until each part counts one zero, which the same contour integral then places roughly."""
    corners = box.corners()
    steps = [step for edge in pairwise([*corners, box.low]) for step in _steps(tube, function, *edge)]
    count = round(sum(change for _, change in steps).imag / (2 * math.pi))
    if count == 0:
        return
    size = abs(box.high - box.low)
    if count == 1:
        guess = sum((place - box.low) * change for place, change in steps) / (2j * math.pi) + box.low
        scale = min(size, Root(tube, guess, 0).scale)
        zero = muller(function, guess, scale / 100, scale * 1e-6, min(size, 1 / tube.l))
        if zero is not None and box.holds(zero.at):
            yield zero.at
            return
    if count < 0 or size < 1e-11 * abs(box.high):
        raise NotConverged(f"the roots near {tube.place(box.low)} cannot be told apart")
    zeros = [zero for half in box.halves() for zero in _zeros(tube, function, half)]
    if len(zeros) != count:
        raise NotConverged(f"the argument principle counts {count} roots in a region, but {len(zeros)} in its halves")
    yield from zeros


def _steps(
    tube: Tube, function: Callable[[complex], complex], start: complex, end: complex
) -> Iterator[tuple[complex, complex]]:
    """Places along an edge with the change of the logarithm, in steps over which the function is nearly linear."""
    middle, length = (start + end) / 2, abs(end - start)
    if length <= 1.5 * Root(tube, middle, 0).scale:
        first, centre, last = function(start), function(middle), function(end)
        if not all(cmath.isfinite(value) and value for value in (first, centre, last)):
            raise _RootOnEdge("the equations have no finite value on the edge of the region; change the region")
        # A zero near the step bends the function or changes it much. A pair of them does at least the first.
        if abs(first + last - 2 * centre) < 0.25 * abs(centre) and abs(last - first) < abs(centre):
            yield middle, cmath.log(last / first)
            return
    if length < 1e-13 * max(abs(middle), 1 / tube.l):
        raise _RootOnEdge(f"a root lies on the edge of the region, at {tube.place(middle)}; change the region")
    yield from _steps(tube, function, start, middle)
    yield from _steps(tube, function, middle, end)
