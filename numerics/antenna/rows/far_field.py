"""The far field of known slot fields, (II.21) to (II.25) without their uniform field. It never meets the kernel."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from numerics.antenna.geometry import Guide, Row
from numerics.errors import InputError

_CHUNK = 2000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


@dataclass(frozen=True, eq=False)
class FarField:
    """What a row radiates in double precision, for unit power incident from the left."""

    guide: Guide
    row: Row
    #: For each slot the coefficients of its field, in units of −Z₁A₁/√π.
    fields: list[NDArray[np.complex128]]

    def pattern(self, theta: ArrayLike) -> NDArray[np.float64]:
        """The power per radian of θ, which is measured from +z. It is infinite along the tube, as 1/(θ ln²θ)."""
        angles = np.asarray(theta, dtype=float)
        if not np.all((angles >= 0) & (angles <= math.pi)):
            raise InputError("theta: an angle is not between 0 and π; give radians from the +z axis")
        sine = np.sin(np.minimum(angles, math.pi - angles))
        on_axis = sine == 0
        sine = np.where(on_axis, 1, sine)
        x = self.guide.k * float(self.guide.radius) * sine
        power = self._strength(np.cos(angles)) / (sine * (special.j0(x) ** 2 + special.y0(x) ** 2))
        return np.where(on_axis, np.inf, power)

    def power(self) -> float:
        """The integral of the pattern."""
        ka = self.guide.k * float(self.guide.radius)
        phase = ka + self.guide.k * float(self.row.positions[-1] - self.row.positions[0])
        # Even panels resolve the lobes, and halving ones the logarithm beside the axis.
        even = np.linspace(0, math.pi / 2, 2 + math.ceil(phase / 10))[1:]
        edges = np.concatenate([even[0] * 0.5 ** np.arange(32, 0, -1), even])
        half = np.diff(edges)[:, None] / 2
        theta = edges[:-1, None] + half * (1 + _NODES)
        x = ka * np.sin(theta)
        both_ways = self._strength(np.cos(theta)) + self._strength(-np.cos(theta))
        panels = np.sum(half * _WEIGHTS * both_ways / (np.sin(theta) * (special.j0(x) ** 2 + special.y0(x) ** 2)))
        # Nearer still, J₀ = 1 and Y₀ is a logarithm, so the integral is an arctangent.
        beside_axis = math.pi / 2 * math.atan(-1 / special.y0(ka * edges[0]))
        return float(panels + beside_axis * self._strength(np.array([1.0, -1.0])).sum())

    def _strength(self, cosine: NDArray[np.float64]) -> NDArray[np.float64]:
        """The pattern times sin θ·|H₀(ka sin θ)|²."""
        xi = self.guide.k * cosine.ravel()
        spectrum = np.zeros(len(xi), dtype=complex)
        for width in set(self.row.widths):
            slots = [slot for slot, each in enumerate(self.row.widths) if each == width]
            centres = np.array([float(self.row.positions[slot] - self.row.positions[0]) for slot in slots])
            orders = np.arange(min(len(self.fields[slot]) for slot in slots))
            fields = np.array([self.fields[slot][: len(orders)] for slot in slots]) * 1j**orders
            for start in range(0, len(xi), _CHUNK):
                part = xi[start : start + _CHUNK, None]
                shapes = special.jv(orders, part * float(width / 2))
                spectrum[start : start + _CHUNK] += np.sum(np.exp(1j * part * centres) @ fields * shapes, axis=1)
        return (2 * self.guide.beta_1 / (math.pi**2 * self.guide.k) * np.abs(spectrum) ** 2).reshape(cosine.shape)
