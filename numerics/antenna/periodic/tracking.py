"""Following one root, in doubles, while the tube changes: from closed slots to open ones, or along a sweep."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from numerics.antenna.periodic.cell import Cell, Tube
from numerics.errors import NotConverged

#: The largest α·l. The field of such a mode is gone long before the next slot.
MAX_DECAY = 100
_MAX_TRIALS = 2000
#: Slots thinner than this share of the period and the radius differ only in a logarithm.
_THIN = 1e-5


@dataclass(frozen=True)
class Root:
    """A root γ (per radius) of a tube's equations, as continued from one strip of the physical sheet."""

    tube: Tube
    gamma: complex
    strip: int

    @property
    def is_physical(self) -> bool:
        return self.strip == self.tube.strip(self.gamma)

    @property
    def scale(self) -> float:
        """The distance in γ over which the equations change much."""
        return min(1 / self.tube.l, *(self.tube.to_branch_point(self.gamma, sign) for sign in (1, -1)))

    @property
    def alpha_bound(self) -> float:
        """An α that no search from here will pass."""
        return abs(self.gamma.real) + self.scale

    def zones_above(self, centre: float) -> int:
        """How many zones β lies above (centre − π/l, centre + π/l]."""
        return math.ceil((self.gamma.imag - centre) / self.tube.zone - 0.5 - 1e-14)

    def shifted(self, zones: int) -> "Root":
        """The same mode, named after another of its harmonics."""
        return Root(self.tube, self.gamma + 1j * zones * self.tube.zone, self.strip + zones)


class Zero(NamedTuple):
    """A zero, and the apex of a parabola through the first samples, beyond which the next zero is to be expected."""

    at: complex
    apex: complex


def muller(
    function: Callable[[complex], complex], start: complex, spread: float, tolerance: float, reach: float
) -> Zero | None:
    """The zero that Muller's method finds within reach of the start. Unlike Newton's, it copes with a close pair."""
    points = [start + spread * 1j, start + spread, start]
    values = [function(point) for point in points]
    apex = None
    for _ in range(20):
        (z0, z1, z2), (f0, f1, f2) = points[-3:], values[-3:]
        try:
            chord = (f2 - f1) / (z2 - z1)
            curvature = (chord - (f1 - f0) / (z1 - z0)) / (z2 - z0)
            slope = chord + curvature * (z2 - z1)
            apex = z2 - slope / (2 * curvature) if apex is None else apex
            step = -2 * f2 / slope / (1 + cmath.sqrt(1 - 4 * f2 / slope * curvature / slope))
        except (ZeroDivisionError, OverflowError):
            return None
        if not abs(z2 + step - start) <= reach:
            return None
        if abs(step) <= tolerance:
            return Zero(z2 + step, apex)
        points.append(z2 + step)
        values.append(function(points[-1]))
    return None


def opened(tube: Tube, centre: float = 0.0) -> Root:
    """The mode that becomes TM01 as the slots close, with α ≥ 0 and with β in the zone round a centre."""
    closed = Root(tube, 1j * tube.beta_1, tube.strip(1j * tube.beta_1))
    closed = closed.shifted(-closed.zones_above(centre))
    root = _open(closed)
    zones = root.zones_above(centre)
    if zones and tube.weight:
        # A scalar relation is not periodic in β, so its root in the next zone has to be followed by itself.
        return min(root, _open(closed.shifted(-zones)), key=lambda each: abs(each.gamma.imag - centre))
    return root.shifted(-zones)


def moved(root: Root, goal: Tube) -> Root:
    """The same mode in a tube of a nearby period, width or frequency."""

    def cell(t: float, before: Root) -> Cell:
        tube = between(root.tube, goal, Fraction(t))
        return Cell(tube, tube.kernel(tube.rough, before.alpha_bound))

    return _follow(cell, root, 1.0, keep_physical=False)


def between(first: Tube, last: Tube, t: Fraction) -> Tube:
    """The tube at a share t of the way."""
    frequency = first.guide.frequency + t * (last.guide.frequency - first.guide.frequency)
    period, width = first.period + t * (last.period - first.period), first.width + t * (last.width - first.width)
    return Tube(replace(first.guide, frequency=frequency), period, width, first.weight)


def _open(closed: Root) -> Root:
    """Follow the root while the ratio of slot to wall grows from zero."""
    tube = closed.tube
    thin = math.log(min(_THIN, _THIN / tube.l, tube.d / tube.gap))
    kernel = cache(lambda decay: tube.kernel(tube.rough, decay / tube.l))

    def cell(t: float, before: Root) -> Cell:
        # A slot's effect goes as 1/ln(width), which this makes about linear in t.
        openness = math.log(tube.d / tube.gap) - 4 * (1 / t - 1)
        width = tube.width if t == 1 else tube.period / Fraction(1 + math.exp(-max(openness, thin)))
        decay = 4 * math.ceil(before.alpha_bound * tube.l / 4)
        return Cell(replace(tube, width=width), kernel(decay), narrowing=max(0, thin - openness))

    root = _follow(cell, closed, 0.1, keep_physical=True)
    return root if root.gamma.real >= 0 else Root(tube, -root.gamma, tube.strip(-root.gamma))


def _follow(cell: Callable[[float, Root], Cell], root: Root, step: float, keep_physical: bool) -> Root:
    """From t = 0 to 1, in steps that stay short beside the distance to the branch points and to other roots."""
    t, slope = 0.0, 0j
    for _ in range(_MAX_TRIALS):
        goal = min(1.0, t + step)
        if goal - t <= 1e-13 * t or root.scale < 1e-11 * abs(root.gamma) or root.gamma.real * root.tube.l > MAX_DECAY:
            break
        next_cell = cell(goal, root)
        found, strain = _step(next_cell, root, slope * (goal - t))
        step = (goal - t) * min(3, max(0.2, 0.8 / (strain + 1e-9)))
        if strain <= 1:
            slope = (found.gamma * found.tube.l - root.gamma * root.tube.l) / (goal - t)
            t, root = goal, _physical_twin(next_cell, found) if keep_physical and not found.is_physical else found
            if t == 1:
                return root
    raise NotConverged(_lost(root))


def _step(cell: Cell, root: Root, advance: complex) -> tuple[Root, float]:
    """The root in the next cell, and the length of the step as a share of the longest that is safe."""
    old, tube = root.tube, cell.tube
    guess = Root(tube, (root.gamma * old.l + advance) / tube.l, root.strip)
    scale = min(root.scale, guess.scale)
    solve = _solver(cell, root.strip, scale)
    zero = solve(guess.gamma)
    if zero is None:
        return root, 4
    # Beside a multiple of π/l, the next root is this mode running backwards. That is no other mode: take α ≥ 0.
    centre = 0.5j * tube.zone * round(2 * zero.at.imag / tube.zone)
    is_mirrored = abs(zero.apex - centre) < abs(zero.at - zero.apex) / 2 + scale / 100
    gamma = zero.at
    if gamma.real < 0 and is_mirrored and (image := solve(2 * centre - gamma)) and image.at.real > gamma.real:
        gamma = image.at
    to_rival = math.inf if is_mirrored else 2 * abs(zero.at - zero.apex)
    turn = gamma * tube.l - root.gamma * old.l
    grazing = 1j * (tube.k * tube.l - old.k * old.l)
    strains = [
        abs(turn) / tube.l / to_rival,
        2 * abs(gamma - guess.gamma) / min(to_rival, scale),
        *(abs(turn - sign * grazing) / min(1, old.l * old.to_branch_point(root.gamma, sign)) for sign in (1, -1)),
    ]
    return Root(tube, gamma, root.strip if gamma.real > 0 else tube.strip(gamma)), 2 * max(strains)


def _physical_twin(cell: Cell, root: Root) -> Root:
    """A mode with little of the harmonic that has crossed a cut has a root on either sheet. Take the physical one."""
    strip = root.tube.strip(root.gamma)
    # Off the physical sheet a root may run into α = 0, where it ends; before it does, look further afield.
    zero = _solver(cell, strip, root.scale * (1 if root.gamma.real > root.scale / 10 else 10))(root.gamma)
    return Root(root.tube, zero.at, strip) if zero and zero.at.real > 0 and root.tube.strip(zero.at) == strip else root


def _solver(cell: Cell, strip: int, scale: float) -> Callable[[complex], Zero | None]:
    return partial(
        muller, partial(cell.determinant, strip=strip), spread=scale / 100, tolerance=scale * 1e-5, reach=scale
    )


def _lost(root: Root) -> str:
    tube = root.tube
    if root.gamma.real * tube.l > MAX_DECAY:
        cause = f"it decays by more than {MAX_DECAY} nepers a period"
    elif root.scale * tube.l < 1e-4:
        cause = "it is at a branch point, where a harmonic grazes the tube"
    else:
        cause = "it meets another root, and the two cannot be told apart"
    return f"the mode is lost near {tube.place(root.gamma)}: {cause}; move the geometry a little, or name a root"
