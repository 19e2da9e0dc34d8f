"""The field in one slot: expanded in a basis, or assumed as the scalar relations do.

The basis is φₘ = Tₘ(x)/(πh√(1 − x²)), where x = z/h and h is half the width, so the first coefficient is the voltage.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import count, islice

import numpy as np

from numerics.antenna.galerkin.accuracy import Level
from numerics.antenna.galerkin.arithmetic import Arithmetic, Array, Number
from numerics.antenna.galerkin.kernel import Kernel
from numerics.antenna.galerkin.weights import Weight
from numerics.errors import NotConverged

MAX_BASIS = 600


def basis_size(level: Level, width: float, gap: float, wavenumber: float) -> int:
    """The functions needed where the field is singular at the next slot's edge, and a diameter off the axis."""
    nearest = min(math.acosh(1 + 2 * gap / width), math.asinh(4 / width))
    if level.nepers > 2 * nearest * MAX_BASIS:
        raise NotConverged(
            f"the wall between two slots is only {gap / width:.2g} of their width, so these digits would take over "
            f"{MAX_BASIS} basis functions; ask for fewer digits or leave more wall"
        )
    return level.terms(math.exp(nearest), wavenumber * width / 2) + 1 + level.extra


def parity(size: int) -> Array:
    """(−1)ᵐ as a column, which mirrors a field in the centre of its slot."""
    return 1 - 2 * (np.arange(size)[:, None] % 2)


def self_reaction(kernel: Kernel, half_width: Number, size: int) -> Array:
    """∬ φₘ(z) g(z − z′) φₙ(z′) over one slot, term by term from the series of g, so without a quadrature."""
    arithmetic, (a, b) = kernel.arithmetic, kernel.series
    # From ln|x − y| = −ln 2 − Σ 2Tₘ(x)Tₘ(y)/m. Each factor x − y uses up one row and column.
    padded = size + 2 * len(a)
    logarithm = arithmetic.array(
        [np.log(half_width / 2), *(arithmetic.number(Fraction(-1, 2 * m)) for m in range(1, padded))]
    )
    moments = np.zeros((padded, padded), dtype=logarithm.dtype)
    for a_n, b_n in zip(a[::-1], b[::-1], strict=True):
        moments = _times_difference(_times_difference(moments)) * (half_width**2 / 4)
        moments[np.diag_indices_from(moments)] += logarithm[: len(moments)] * a_n
        moments[0, 0] += b_n
    return moments


def _times_difference(moments: Array) -> Array:
    """The moments of a kernel times 2(x − y), since 2x·Tₘ = Tₘ₊₁ + T|ₘ₋₁|."""
    below = np.abs(np.arange(len(moments) - 1) - 1)
    return moments[1:, :-1] + moments[below, :-1] - moments[:-1, 1:] - moments[:-1, below]


class ExpandedField:
    """Galerkin's method: the basis functions also test the equation."""

    def __init__(self, kernel: Kernel, half_width: Number, size: int, exponents: Array) -> None:
        self._arithmetic, self._half_width, self.size = kernel.arithmetic, half_width, size
        self._own = self_reaction(kernel, half_width, size)
        self._table = self._arithmetic.scaled_i(size, exponents * half_width)

    def own(self, gamma: Number) -> Array:
        """The reaction of the slot to its own field."""
        return self._own

    def transforms(self, gamma: Number, direction: int, more: Array) -> tuple[Array, Array]:
        """What the slot receives of each wave (its exponents, then some more) and sends into it, at the edges."""
        table = np.vstack([self._table, self._arithmetic.scaled_i(self.size, more * self._half_width)])
        mirrored = parity(self.size) * table.T
        return (mirrored, table) if direction > 0 else (table.T, mirrored.T)


class AssumedField:
    """The field (I.26) or (I.27), tested in the middle of the slot or with the same shape times exp(+γz)."""

    size = 1

    def __init__(self, kernel: Kernel, half_width: Number, weight: Weight, exponents: Array) -> None:
        self._kernel, self._half_width, self._weight, self._exponents = kernel, half_width, weight, exponents

    def own(self, gamma: Number) -> Array:
        """The mean of g(z)·cosh γz over the distances z from the field to the test, term by term."""
        arithmetic, span = self._kernel.arithmetic, self._weight.power * self._half_width
        terms = 1 + self._kernel.level.terms(math.inf, 2 * abs(complex(gamma * span)))
        cosh = np.cumprod(arithmetic.array([1, *(gamma**2 / (2 * n * (2 * n - 1)) for n in range(1, terms))]))
        a, b = (np.convolve(series, cosh) for series in self._kernel.series)
        moments = islice(_distance_moments(self._weight), len(a))
        plain, logarithmic = (
            arithmetic.array([*map(arithmetic.number, column)]) for column in zip(*moments, strict=True)
        )
        scale = np.log(span / 2**self._weight.power if self._weight.shape == "J0" else span)
        return arithmetic.array([[np.polyval((plain * (a * (logarithmic + scale) + b))[::-1], span**2)]])

    def transforms(self, gamma: Number, direction: int, more: Array) -> tuple[Array, Array]:
        """As for an expanded field; here the whole weight goes with what is sent."""
        s, h, power = np.concatenate([self._exponents, more]), self._half_width, self._weight.power
        weight = scaled_weight(self._kernel.arithmetic, self._weight, (s - direction * gamma) * h)
        sent = weight * np.exp((s * (power - 2) - direction * power * gamma) * h)
        return np.ones((1, len(s)), dtype=s.dtype), sent[:, None]


def scaled_weight(arithmetic: Arithmetic, weight: Weight, z: Array) -> Array:
    """The weight at nπd/l = −jz, times exp(−power·z)."""
    return (arithmetic.scaled_i(1, z)[:, 0] if weight.shape == "J0" else arithmetic.scaled_sinhc(z)) ** weight.power


def _distance_moments(weight: Weight) -> Iterator[tuple[Fraction, Fraction]]:
    """For distances scaled to |x| ≤ 1: the mean of x²ⁿ, and that of x²ⁿ ln|x| over it, less a J0's −ln 2 per power."""
    plain, logarithmic = Fraction(1), Fraction(0)
    for p in count(1, 2):
        if weight.shape == "J0":  # The difference of two cosines is a product of two sines, hence the power.
            yield plain**weight.power, logarithmic * weight.power
            plain, logarithmic = plain * p / (p + 1), logarithmic + Fraction(1, p * (p + 1))
        elif weight.power == 1:
            yield Fraction(1, p), Fraction(-1, p)
        else:
            yield Fraction(2, p * (p + 1)), -Fraction(1, p) - Fraction(1, p + 1)
