"""The field in one slot: expanded in a basis, or assumed as the scalar relations do.

The basis is φₘ = Tₘ(x)/(πh√(1 − x²)), where x = z/h and h is half the width, so the first coefficient is the voltage.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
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
    a, b = kernel.series
    bits = kernel.level.bits * kernel.level.is_arb
    # Rounded up, a few tables serve all geometries. In Arb each rung needs its own.
    shape = (len(a), size) if bits else (-(-len(a) // 4) * 4, -(-size // 16) * 16)
    logarithmic, plain = _moments(type(kernel.arithmetic)(), bits, *shape)
    scale = (half_width**2 / 4) ** np.arange(len(a)).astype(a.dtype)
    bands = np.tensordot(a * scale, logarithmic[: len(a), :, :size], 1)
    corner = np.tensordot((a * np.log(half_width / 2) + b) * scale, plain[: len(a), :, :size], 1)
    bands[:, : corner.shape[1]] += corner
    band, row = np.nonzero(np.add.outer(2 * np.arange(len(bands)), np.arange(size)) < size)
    reaction = np.zeros((size, size), dtype=bands.dtype)
    reaction[row, row + 2 * band] = reaction[row + 2 * band, row] = bands[band, row]
    return reaction


@lru_cache(maxsize=32)
def _moments(arithmetic: Arithmetic, bits: int, terms: int, size: int) -> tuple[Array, Array]:
    """The moments of (2(x − y))²ⁿ times ln 2|x − y| = −Σ 2Tₘ(x)Tₘ(y)/m, and times 1. The bits only key the cache."""
    logarithm = [0, *(arithmetic.number(Fraction(-1, 2 * m)) for m in range(1, size + 2 * terms))]
    one = np.array([1] + [0] * (min(size, 2 * terms) + 2 * terms - 1), dtype=object)
    plain = _bands(one, terms)
    return _bands(arithmetic.array(logarithm).real, terms), plain if bits else arithmetic.array(plain).real


def _bands(diagonal: Array, terms: int) -> Array:
    """At [n, k, m], the moment (m, m + 2k) of a diagonal kernel times (2(x − y))²ⁿ. All others are zero or mirrored."""
    moments, size = np.diag(diagonal), len(diagonal) - 2 * terms  # Each factor x − y uses up one row and column.
    bands = np.zeros((terms, terms, size), dtype=diagonal.dtype)
    for n in range(terms):
        for k in range(min(n + 1, (size + 1) // 2)):
            bands[n, k, : size - 2 * k] = moments[:size, :size].diagonal(2 * k)
        moments = _times_difference(_times_difference(moments))
    return bands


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
        self._mirrored = parity(size) * self._table.T

    def own(self, gamma: Number) -> Array:
        """The reaction of the slot to its own field."""
        return self._own

    def transforms(self, gamma: Number, direction: int, more: Array) -> tuple[Array, Array]:
        """What the slot receives of each wave (its exponents, then some more) and sends into it, at the edges."""
        table, mirrored = self._table, self._mirrored
        if len(more):
            rows = self._arithmetic.scaled_i(self.size, more * self._half_width)
            table, mirrored = np.vstack([table, rows]), np.hstack([mirrored, parity(self.size) * rows.T])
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
