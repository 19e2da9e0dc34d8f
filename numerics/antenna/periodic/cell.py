"""One period of the endless slotted tube: the equations whose roots are its modes.

Poisson's formula turns the Floquet sum of (I.24) into a sum over the slots, which for each exponential of the kernel is
a geometric series. The poles of that series are the harmonics; the few that lie near a hyperbola enter as the terms
that they are in (I.24). So no tail is cut off, and most Bessel functions do not depend on γ. Lengths are in radii.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from numerics.antenna.galerkin.accuracy import Level
from numerics.antenna.galerkin.aperture import AssumedField, ExpandedField, basis_size
from numerics.antenna.galerkin.arithmetic import Array, Doubles, Number, rounded
from numerics.antenna.galerkin.kernel import Kernel, Spectrum
from numerics.antenna.galerkin.weights import Weight
from numerics.antenna.geometry import Guide, frequency_text, length_text


@dataclass(frozen=True)
class Tube:
    """A periodic tube, in exact metres, and the weight of its scalar relation (None for the full-wave equation)."""

    guide: Guide
    period: Fraction
    width: Fraction
    weight: Weight | None

    @cached_property
    def l(self) -> float:
        return float(self.period / self.guide.radius)

    @cached_property
    def d(self) -> float:
        return float(self.width / self.guide.radius)

    @cached_property
    def gap(self) -> float:
        return float((self.period - self.width) / self.guide.radius)

    @cached_property
    def k(self) -> float:
        return self.guide.k * float(self.guide.radius)

    @property
    def beta_1(self) -> float:
        return self.guide.beta_1 * float(self.guide.radius)

    @property
    def zone(self) -> float:
        """The step in β from one harmonic to the next."""
        return 2 * math.pi / self.l

    @property
    def rough(self) -> Level:
        """Enough to find roots and to tell them apart. Where little wall is left, the sums cancel."""
        return Level(Doubles(), min(14, 7 + max(0, round(math.log10(self.d / self.gap)))))

    def strip(self, gamma: complex) -> int:
        """The strip of the physical sheet that γ is in. In strip m, the forward harmonics n ≥ −m are slow."""
        return math.floor((gamma.imag - math.hypot(self.k, gamma.real)) / self.zone)

    def to_branch_point(self, gamma: complex, direction: int) -> float:
        """The distance from γ to the nearest point where a harmonic grazes the tube forwards (+1) or backwards (−1)."""
        return math.hypot(gamma.real, math.remainder(gamma.imag - direction * self.k, self.zone))

    def place(self, gamma: complex) -> str:
        """A γ per radius in this tube, for a message."""
        return (
            f"γ = {gamma / float(self.guide.radius):.6g} /m (period {length_text(self.period)}, "
            f"width {length_text(self.width)}, {frequency_text(self.guide.frequency)})"
        )

    def kernel(self, level: Level, alpha: float) -> Kernel:
        """The kernel for modes up to this α, which also serves narrower slots."""
        return Kernel(Spectrum(self.guide, level), self.d, self.gap, self.l, alpha * self.l)


class System(NamedTuple):
    """direct + received·sent. The last two unknowns are the TM01 waves that arrive, which keeps their poles out."""

    direct: Array
    received: Array
    sent: Array

    def matrix(self) -> Array:
        matrix = self.direct.copy()
        matrix[:-2, :-2] += self.received @ self.sent
        return matrix

    def times(self, vector: Array) -> Array:
        product = self.direct @ vector
        product[:-2] += self.received @ (self.sent @ vector[:-2])
        return product


class Cell:
    """The equations of a tube at one level, for any γ with α up to the kernel's."""

    def __init__(self, tube: Tube, kernel: Kernel, narrowing: float = 0.0) -> None:
        """The slots act as if narrower still by the factor exp(−narrowing), which is exact for thin slots."""
        self.tube, self._kernel, self._narrowing = tube, kernel, narrowing
        spectrum = kernel.spectrum
        self._l, self._d, self._gap = map(spectrum.length, (tube.period, tube.width, tube.period - tube.width))
        self._exponents, self._weights = kernel.waves(tube.gap)
        self._across_wall, self._across_period = (np.exp(-self._exponents * way) for way in (self._gap, self._l))
        self.field = (
            AssumedField(kernel, self._d / 2, tube.weight, self._exponents)
            if tube.weight
            else ExpandedField(kernel, self._d / 2, basis_size(kernel.level, tube.d, tube.gap, tube.k), self._exponents)
        )
        #: The number of basis functions.
        self.size = self.field.size

    def system(self, gamma: Number, strip: int) -> System:
        """The equations at γ, continued analytically from a strip if γ lies outside it."""
        size, l = self.field.size, self._l
        direct = np.zeros((size + 2, size + 2), dtype=self._weights.dtype)
        direct[:size, :size] = self.field.own(gamma)
        direct[0, 0] += 2 / math.pi * self._narrowing
        received, sent = [], []
        for border, direction in enumerate((1, -1), size):
            shift = direction * gamma
            harmonics, terms = self._harmonics(shift, strip if direction > 0 else None)
            receives, sends = self.field.transforms(gamma, direction, harmonics)
            gain = np.exp(shift * l)
            next_slot, one_less = self._across_wall * gain, 1 - self._across_period * gain
            near_pole = abs(rounded(one_less)) < 0.25
            one_less[near_pole] = -self._kernel.arithmetic.expm1((-self._exponents[near_pole] + shift) * l)
            direct[:size, border] = receives[:, 0] * self._weights[0]
            direct[border, :size] = -sends[0] * next_slot[0]
            direct[border, border] = one_less[0]
            all_slots = self._weights[1:] * next_slot[1:] / one_less[1:]
            received.append(receives[:, 1:])
            sent.append(np.concatenate([all_slots, terms * np.exp(harmonics * self._d) / l])[:, None] * sends[1:])
        return System(direct, np.hstack(received), np.vstack(sent))

    @np.errstate(all="ignore")
    def determinant(self, gamma: complex, strip: int, alpha: float = 0.0) -> complex:
        """Zero at the modes, in doubles. It is rid of its infinities at the branch points, at TM02, and up to alpha."""
        spectrum, l = self._kernel.spectrum, self.tube.l
        matrix = self.system(gamma, strip).matrix()
        matrix[:-2] *= math.pi * np.arange(1, len(matrix) - 1)[:, None]  # The diagonal falls as 1/m.
        singular = np.array([spectrum.jk, spectrum.gamma_2, *_higher_modes(spectrum.k, alpha)])
        return complex(
            np.linalg.det(matrix) * np.prod(np.expm1((gamma - singular) * l) * np.expm1((-gamma - singular) * l))
        )

    def _harmonics(self, shift: Number, strip: int | None) -> tuple[Array, Array]:
        """The exponents of the harmonics that the trapezoidal rule misses, and G times the share that it misses."""
        arithmetic, spectrum = self._kernel.arithmetic, self._kernel.spectrum
        spacing = 2j * arithmetic.pi / self._l
        parts = [path.poles(shift, spacing) for path in self._kernel.paths]
        if strip is not None and complex(shift).real > 0:
            # The kernel is cut straight along β + 2πn/l = k. Harmonics between there and the strip take the other root.
            cut = (spectrum.k - complex(shift).imag) / self.tube.zone
            n = np.arange(min(-strip, math.ceil(cut - 1e-9)), max(-strip, math.ceil(cut + 1e-9)))
            if n.size:
                offset = arithmetic.array(n) * spacing + (shift - spectrum.jk)
                parts.append((offset + spectrum.jk, spectrum.outside(offset, n < -strip) - spectrum.outside(offset)))
        exponents, terms = map(np.concatenate, zip(*parts, strict=True))
        return exponents, terms


def _higher_modes(k: float, alpha: float) -> list[float]:
    """The attenuations of TM03 and up in the closed tube, at least as far as alpha."""
    if alpha == 0:
        return []
    return [
        math.sqrt(zero**2 - k**2) for zero in special.jn_zeros(0, 2 + math.ceil(math.hypot(alpha, k) / math.pi))[2:]
    ]
