"""The Galerkin equations of a finite row, solved in a time that grows only as the number of slots.

The kernel is a sum of exponentials, so all that the slots on one side do to a slot is in the amplitudes of those
waves. A long row needs no matrix: a product is one pass in each direction, and so is the block LDLᵀ solution.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import pairwise

import numpy as np

from numerics.antenna.galerkin.accuracy import STEERING, Level
from numerics.antenna.galerkin.aperture import basis_size, parity, self_reaction
from numerics.antenna.galerkin.arithmetic import Arithmetic, Array, Doubles, rounded
from numerics.antenna.galerkin.kernel import Kernel, Spectrum
from numerics.antenna.geometry import Guide, Row
from numerics.errors import NotConverged

MAX_UNKNOWNS = 100_000


class _Slot:
    """How a slot of one width meets the waves. As written they run to the right; `parity` turns them round."""

    def __init__(self, arithmetic: Arithmetic, own: Array, sent: Array, received: Array, to_centre: Array) -> None:
        self.parity, self.own, self.to_centre = parity(len(own)), own, to_centre
        #: From the coefficients to the waves at the right edge, and from the waves at the left edge to the reactions.
        self.sent, self.received = sent, received
        self.across = self.to_centre * self.to_centre
        self.react, self.send, self.receive = map(arithmetic.operator, (self.own, self.sent, self.received))

    def in_doubles(self) -> "_Slot":
        return _Slot(Doubles(), *map(rounded, (self.own, self.sent, self.received, self.to_centre)))


@dataclass(frozen=True)
class _Chain:
    """Slots, each with what is left of the waves after the wall that follows it."""

    slots: list[_Slot]
    walls: list[Array]

    def mirrored(self) -> "_Chain":
        return _Chain(self.slots[::-1], self.walls[-2::-1] + self.walls[-1:])

    def in_doubles(self) -> "_Chain":
        slots = {slot: slot.in_doubles() for slot in set(self.slots)}
        return _Chain([slots[slot] for slot in self.slots], [*map(rounded, self.walls)])

    def mirror(self, fields: Sequence[Array]) -> list[Array]:
        """Coefficients or reactions of this chain, as its mirror image has them."""
        return [slot.parity * field for slot, field in zip(self.slots, fields, strict=True)][::-1]

    def from_left(self, fields: Sequence[Array]) -> list[Array]:
        """The reaction of each slot to the fields of those before it."""
        reactions, waves = [], np.zeros((len(self.walls[0]), fields[0].shape[1]), dtype=self.walls[0].dtype)
        for slot, wall, field in zip(self.slots, self.walls, fields, strict=True):
            reactions.append(slot.receive(waves))
            waves = wall * (slot.across * waves + slot.send(field))
        return reactions

    def times(self, fields: Sequence[Array]) -> list[Array]:
        """The Galerkin matrix times these coefficients."""
        image = self.mirrored()
        left, right = self.from_left(fields), image.mirror(image.from_left(self.mirror(fields)))
        return [slot.react(y) + a + b for slot, y, a, b in zip(self.slots, fields, left, right, strict=True)]

    def incident(self) -> tuple[list[Array], Array]:
        """The reactions to TM01 with amplitude 1 at the first centre, and its amplitude at the last centre."""
        reactions, amplitude = [], 1 / self.slots[0].to_centre[0]
        for slot, wall in zip(self.slots, self.walls, strict=True):
            reactions.append(slot.received[:, :1] * amplitude)
            amplitude = amplitude * slot.across[0] * wall[0]
        return reactions, amplitude / self.slots[-1].to_centre[0]

    def solver(self) -> Callable[[Sequence[Array]], list[Array]]:
        """The inverse of `times`, for a chain in doubles."""
        is_short = sum(len(slot.own) for slot in self.slots) < len(self.walls[0])
        return self._by_matrix() if is_short else self._by_waves()

    def _by_matrix(self) -> Callable[[Sequence[Array]], list[Array]]:
        """With fewer unknowns than waves, the Galerkin matrix is the smaller thing to work on."""
        ends = np.cumsum([len(slot.own) for slot in self.slots])
        matrix, waves = np.zeros((ends[-1],) * 2, dtype=complex), self.walls[0][:, :0]
        for slot, wall, end in zip(self.slots, self.walls, ends, strict=True):
            start, reactions = waves.shape[1], slot.received @ waves
            matrix[start:end, :end], matrix[:start, start:end] = np.hstack([reactions, slot.own]), reactions.T
            waves = np.hstack([(wall * slot.across) * waves, wall * slot.sent])
        return lambda reactions: np.split(np.linalg.solve(matrix, rounded(np.vstack(reactions))), ends[:-1])

    def _by_waves(self) -> Callable[[Sequence[Array]], list[Array]]:
        """Block LDLᵀ. It needs no pivots: each leading block is a row that radiates."""
        factors, echo = [], np.zeros((len(self.walls[0]),) * 2, dtype=complex)
        for slot, wall in zip(self.slots, self.walls, strict=True):
            returned = echo @ slot.received.T
            inverse, sent = np.linalg.inv(slot.own - slot.received @ returned), slot.sent - slot.across * returned
            factors.append((slot, wall, inverse, sent))
            if len(factors) < len(self.slots):
                echo *= wall * slot.across
                echo *= (wall * slot.across).T
                echo += (wall * sent) @ inverse @ (wall * sent).T

        def solve(reactions: Sequence[Array]) -> list[Array]:
            fields, waves = [], np.zeros((len(self.walls[0]), reactions[0].shape[1]), dtype=complex)
            for (slot, wall, inverse, sent), reaction in zip(factors, reactions, strict=True):
                fields.append(inverse @ (rounded(reaction) - slot.received @ waves))
                waves = wall * (slot.across * waves + sent @ fields[-1])
            waves = np.zeros_like(waves)
            for (slot, wall, inverse, sent), field in zip(factors[::-1], fields[::-1], strict=True):
                waves = wall * waves
                field -= inverse @ (sent.T @ waves)
                waves = slot.across * waves + slot.received.T @ field
            return fields

        return solve


def solve_row(guide: Guide, row: Row, level: Level) -> tuple[Array, list[Array]]:
    """The scattering matrix, and each slot's coefficients (a column per port) scaled so that a thin slot's is S11."""
    spectrum = Spectrum(guide, level)
    sizes = _basis_sizes(spectrum, row)
    chain = _chain(spectrum, row, sizes)
    steering = _chain(Spectrum(guide, STEERING), row, sizes) if level.is_arb else chain.in_doubles()
    image = chain.mirrored()
    (from_left, through), (from_right, _) = chain.incident(), image.incident()
    incident = [np.hstack(pair) for pair in zip(from_left, image.mirror(from_right), strict=True)]
    fields = [field / spectrum.gamma_1 for field in _refine(chain, steering.solver(), incident, level)]
    (s11, from_2), (from_1, s22) = level.arithmetic.operator(np.vstack(incident).T)(np.vstack(fields))
    return level.arithmetic.array([[s11, through[0] - from_2], [through[0] - from_1, s22]]), fields


def _refine(
    chain: _Chain, solve: Callable[[Sequence[Array]], list[Array]], reactions: list[Array], level: Level
) -> list[Array]:
    """Iterative refinement: only the residuals need the level's arithmetic."""
    corrections = solve(reactions)
    fields = [level.arithmetic.array(correction) for correction in corrections]
    first = last = np.abs(np.vstack(corrections)).max()
    while True:
        corrections = solve([wanted - found for wanted, found in zip(reactions, chain.times(fields), strict=True)])
        fields = [field + correction for field, correction in zip(fields, corrections, strict=True)]
        size = np.abs(np.vstack(corrections)).max()
        if level.is_double or size / last * size / first < 0.1 ** (level.digits + 2):
            return fields
        if not size < last / 10:
            if not level.is_arb:  # Rounding noise, which the ladder sees as the distance to the next run.
                return fields
            raise NotConverged("the equations of the row are too close to singular; move away from the cut-off")
        last = size


def _walls(row: Row) -> list[Fraction]:
    slots = zip(row.positions, row.widths, strict=True)
    return [right - left - (width + other) / 2 for (left, width), (right, other) in pairwise(slots)]


def _basis_sizes(spectrum: Spectrum, row: Row) -> list[int]:
    radius = spectrum.guide.radius
    gaps = pairwise([math.inf, *(float(wall / radius) for wall in _walls(row)), math.inf])
    sizes = [
        basis_size(spectrum.level, float(width / radius), min(beside), spectrum.k)
        for width, beside in zip(row.widths, gaps, strict=True)
    ]
    if sum(sizes) > MAX_UNKNOWNS:
        raise NotConverged(
            f"these digits would take {sum(sizes)} unknowns, and the limit is {MAX_UNKNOWNS}; "
            "ask for fewer digits or slots, or leave more wall between the slots"
        )
    return sizes


def _chain(spectrum: Spectrum, row: Row, sizes: list[int]) -> _Chain:
    radius, walls = spectrum.guide.radius, _walls(row)
    gap = float(min(walls) / radius) if walls else math.inf
    kernel = Kernel(
        spectrum, float(max(row.widths) / radius), gap, float((row.positions[-1] - row.positions[0]) / radius)
    )
    exponents, weights = kernel.waves(gap)
    slots = {}
    for width in set(row.widths):  # A smaller basis is the start of the largest.
        own_sizes = {size for each, size in zip(row.widths, sizes, strict=True) if each == width}
        half_width, most = spectrum.length(width / 2), max(own_sizes)
        own, table = self_reaction(kernel, half_width, most), kernel.arithmetic.scaled_i(most, exponents * half_width)
        to_centre = np.exp(-exponents[:, None] * half_width)
        sent, received = weights[:, None] * table, parity(most) * table.T
        for size in own_sizes:
            slots[width, size] = _Slot(kernel.arithmetic, own[:size, :size], sent[:, :size], received[:size], to_centre)
    wall = cache(lambda length: np.exp(-exponents[:, None] * spectrum.length(length)))
    return _Chain([slots[each] for each in zip(row.widths, sizes, strict=True)], [*map(wall, [*walls, Fraction(0)])])
