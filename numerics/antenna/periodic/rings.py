"""The periodic tube with the current on its rings as the unknown, for rings that are much narrower than the slots.

There the slot field needs hundreds of basis functions, and its equations lose (slot/ring)² to cancellation. The
current needs a few: ψₘ = √(1 − x²)Uₘ(x)/(πh). It gives the field E_z ∝ (∂² + k²)(q ∗ J), where q has the spectrum
I₀(σ)K₀(σ) = 1/(σ²G). The roots are the same.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from numerics.antenna.galerkin.accuracy import Level
from numerics.antenna.galerkin.arithmetic import Array, Number, rounded
from numerics.antenna.galerkin.kernel import Hyperbola, Kernel, Spectrum, product_series
from numerics.antenna.periodic.cell import Cell, System, Tube

#: Rings narrower than this share of a slot are solved for by their current.
_NARROW = Fraction(1, 8)


def has_narrow_rings(tube: Tube) -> bool:
    """Whether `RingCell` is the better way to the full-wave roots of this tube."""
    return tube.weight is None and tube.period - tube.width < _NARROW * tube.width


class _RingSpectrum(Spectrum):
    """4·I₀(σ)K₀(σ), which falls as 2/σ like G. It has the branch cut of G and no poles."""

    at_large_sigma = staticmethod(product_series)

    def paths(self, length: float) -> tuple[Hyperbola, ...]:
        return super().paths(length)[:1]

    def tm01_weight(self) -> Number:
        return 0

    def of_sigma(self, sigma: Array) -> Array:
        # The Wronskian cancels where Re σ < 0, so go there by K₀(w·exp(±jπ)) = K₀(w) ∓ jπI₀(w).
        arithmetic, rough = self.arithmetic, rounded(sigma)
        left = rough.real < 0
        w = np.where(left, -sigma, sigma)
        product = 1 / (w * (arithmetic.k_ratio(w) + arithmetic.i_ratio(w)))
        if left.any():
            i_0 = arithmetic.scaled_i(1, w[left])[:, 0] * np.exp(w[left])
            product[left] -= arithmetic.array(1j * np.sign(rough.imag[left])) * arithmetic.pi * i_0 * i_0
        return 4 * product


class RingCell(Cell):
    """The equations for the current, at one level and for any γ with α up to a bound."""

    def __init__(self, tube: Tube, level: Level, alpha: float) -> None:
        rings = replace(tube, width=tube.period - tube.width)
        spectrum = _RingSpectrum(tube.guide, replace(level, extra=level.extra + 2))
        super().__init__(rings, Kernel(spectrum, rings.d, rings.gap, rings.l, alpha * rings.l))
        self.size -= 2
        self._scale = (spectrum.jk * spectrum.length(rings.width / 4)) ** 2

    def system(self, gamma: Number, strip: int) -> System:
        """From the equations of q in the basis φₘ, since ψₘ = (φₘ − φₘ₊₂)/2 and ψₘ′ = −(m + 1)φₘ₊₁/h."""
        direct, received, sent = super().system(gamma, strip)
        own = direct[:-2, :-2]
        # No TM01 wave runs from ring to ring, so the last two equations only say that its amplitudes are zero.
        direct = np.eye(self.size + 2, dtype=int).astype(own.dtype)
        direct[:-2, :-2] = _slopes(_slopes(own).T).T + _values(_values(own).T).T * self._scale
        return System(
            direct,
            np.hstack([_slopes(received), _values(received) * self._scale]),
            np.vstack([_slopes(sent.T).T, _values(sent.T).T]),
        )


def _slopes(rows: Array) -> Array:
    return rows[1:-1] * np.arange(1, len(rows) - 1).astype(rows.dtype)[:, None]


def _values(rows: Array) -> Array:
    return rows[:-2] - rows[2:]
