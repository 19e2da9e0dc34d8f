"""The kernel of (I.24), as a sum of exponentials at a distance and as a series with a logarithm nearby.

Lengths are in radii. A wall field exp(−sz) makes the magnetic field jump by −jωεa·G(s) across the wall, where

    G = K₁(σ)/(σK₀(σ)) + I₁(σ)/(σI₀(σ)),  σ² = −s² − k²,

is the sum of what the outside and the inside contribute. In space the kernel is g(z) = ∫ G(s) exp(−s|z|) ds/2πj along
the imaginary axis. Bent to the right, that path leaves the pole of TM01 and two hyperbolas: one round the branch cut
of the outside, one round the poles of the evanescent modes. On both, the trapezoidal rule converges geometrically.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

import numpy as np
from flint import acb, arb
from scipy import special

from numerics.antenna.galerkin.accuracy import Level
from numerics.antenna.galerkin.arithmetic import Array, Balls, Number, rounded
from numerics.antenna.geometry import C, Guide
from numerics.precision import working_precision

#: The hyperbolas run at 45°, and the integrand is taken to be analytic this far to either side.
_STRIP = 0.9 * math.pi / 4
#: Enough for β₁ to keep its digits as close to a cut-off as a Guide can be told from it.
_CUT_OFF_BITS = 256


@cache
def product_series(i: int) -> Fraction:
    """The coefficient of σ⁻²ⁱ in 2σI₀K₀, DLMF 10.40.6."""
    return Fraction(math.prod(range(1, 2 * i, 2)) ** 3, 8**i * math.factorial(i))


@cache
def _inverse_series(i: int) -> Fraction:
    """The same in 1/(2σI₀K₀)."""
    return Fraction(i == 0) - sum(product_series(j) * _inverse_series(i - j) for j in range(1, i + 1))


class Spectrum:
    """G(s) with its singular points: the branch point jk, and the poles γ₁ = jβ₁ and γ₂ of TM01 and TM02."""

    #: The coefficient of σ⁻²ⁱ in σG/2.
    at_large_sigma = staticmethod(_inverse_series)

    def __init__(self, guide: Guide, level: Level) -> None:
        self.guide, self.level, self.arithmetic = guide, level, level.arithmetic
        bits = level.bits + _CUT_OFF_BITS
        with working_precision(bits):
            jk = 2j * acb.pi() * Balls().number(guide.frequency * guide.radius / C)
            exact = jk, 1j * (-(jk**2) - _zero_of_j0(1, bits) ** 2).sqrt(), (jk**2 + _zero_of_j0(2, bits) ** 2).sqrt()
        self.jk, self.gamma_1, self.gamma_2 = map(self.arithmetic.number, exact)
        self.k = complex(self.jk).imag

    def length(self, metres: Fraction) -> Number:
        """A length in radii."""
        return self.arithmetic.number(metres / self.guide.radius)

    def paths(self, length: float) -> tuple["Hyperbola", ...]:
        """Round the branch cut and round the evanescent modes, for distances up to this length."""
        gamma_2 = self.gamma_2
        return (
            Hyperbola(self.level, self.jk, self.arithmetic.number(1 / max(length, 10)), self.outside),
            Hyperbola(self.level, gamma_2, gamma_2, lambda offset: self.inside(offset + gamma_2)),
        )

    def tm01_weight(self) -> Number:
        """The factor of exp(−γ₁z) in g(z)."""
        return 1 / self.gamma_1

    def outside(self, offset: Array, outgoing: Array | None = None) -> Array:
        """The outside's part of G at s = jk + offset, cut along offset > 0 unless told which σ = jβₙ have Re βₙ > 0."""
        sigma = np.sqrt(-offset) * np.sqrt(offset + 2 * self.jk)
        if outgoing is not None:
            sigma = np.where((rounded(sigma).imag > 0) == outgoing, sigma, -sigma)
        return self.of_sigma(sigma)

    def of_sigma(self, sigma: Array) -> Array:
        """The outside's part of G, once the root σ is chosen."""
        return self.arithmetic.k_ratio(sigma) / sigma

    def inside(self, s: Array) -> Array:
        """The inside's part of G."""
        sigma = np.sqrt((self.jk - s) * (self.jk + s))
        return self.arithmetic.i_ratio(sigma) / sigma


@dataclass(frozen=True)
class Hyperbola:
    """The path s = focus + scale·(sin(π/4 + ju) − 1), with nodes at even steps in u, and the part of G on it."""

    level: Level
    focus: Number
    scale: Number
    #: A function of s − focus.
    integrand: Callable[[Array], Array]

    @cached_property
    def step(self) -> float:
        # A short binary fraction, so that the nodes in u are exact in either arithmetic.
        return math.floor(2**20 * 2 * math.pi * _STRIP / self.level.nepers) / 2**20

    def nodes(self, fastest: float) -> tuple[Array, Array]:
        """The exponents s and the weights of the trapezoidal rule, as far as Re s = fastest."""
        arithmetic = self.level.arithmetic
        last = math.ceil(math.acosh(math.sqrt(2) * (1 + fastest / abs(complex(self.scale)))) / self.step)
        angle = arithmetic.array(1j * self.step * (np.arange(-last, last) + 0.5)) + arithmetic.pi / 4
        offset = (np.sin(angle) - 1) * self.scale
        return offset + self.focus, self.integrand(offset) * np.cos(angle) * (
            self.scale * self.step / 2 / arithmetic.pi
        )

    def poles(self, first: Number, spacing: Number) -> tuple[Array, Array]:
        """Of the poles at first + n·spacing, those that the rule misses, and G times the missed share.

        The share goes smoothly from 1 inside the hyperbola to 0 outside, which makes the rule exact for those poles.
        """
        arithmetic, edge = self.level.arithmetic, math.pi / 4 - _STRIP
        start, scale, height = complex(first - self.focus), abs(complex(self.scale)), complex(spacing).imag
        # They lie within the hyperbola x²/sin²(edge) − y²/cos²(edge) = 1, in units of the scale.
        across = (1 + start.real / scale) / math.sin(edge)
        reach = scale * math.cos(edge) * math.sqrt(max(across, 1) ** 2 - 1)
        n = np.arange(math.floor((-reach - start.imag) / height) + 1, math.ceil((reach - start.imag) / height))
        if not n.size:
            return arithmetic.array([]), arithmetic.array([])
        offset = arithmetic.array(n) * spacing + (first - self.focus)
        inwards = arithmetic.asin(offset / self.scale + 1) - arithmetic.pi / 4
        return offset + self.focus, self.integrand(offset) / (1 + np.exp(inwards * (-2 * arithmetic.pi / self.step)))


class Kernel:
    """g(z) for slots up to a width, with walls between them of at least a gap, and up to a length apart (in radii)."""

    def __init__(self, spectrum: Spectrum, width: float, gap: float, length: float, growth: float = 0.0) -> None:
        self.spectrum, self.level, self.arithmetic = spectrum, spectrum.level, spectrum.arithmetic
        # What the field of a mode can gain from slot to slot adds to the decay that is needed.
        self._nepers = self.level.nepers + growth
        self._reach = max(width, 0.1)
        self.paths = spectrum.paths(length)
        fastest = max(self._nepers / gap, self.level.nepers / complex(self._samples[-1]).real)
        tm01 = self.arithmetic.array([spectrum.gamma_1]), self.arithmetic.array([spectrum.tm01_weight()])
        nodes = [tm01, *(path.nodes(fastest) for path in self.paths)]
        self._exponents, self._weights = map(np.concatenate, zip(*nodes, strict=True))

    def waves(self, gap: float) -> tuple[Array, Array]:
        """The s and w of g(z) = Σ w·exp(−sz) for z ≥ gap. TM01 comes first, and is all that crosses an infinite gap."""
        alive = rounded(self._exponents).real < self._nepers / gap if gap < math.inf else False
        kept = alive | (np.arange(len(self._exponents)) == 0)
        return self._exponents[kept], self._weights[kept]

    @cached_property
    def series(self) -> tuple[Array, Array]:
        """The a and b of g(z) = Σ (aₙ ln|z| + bₙ) z²ⁿ across a slot; it converges up to the diameter of the tube."""
        a = self._logarithmic_part()
        z = self._samples
        exponents = np.outer(z, self._exponents)
        alive = np.outer(rounded(z).real, rounded(self._exponents).real) < self.level.nepers + 3
        waves = np.exp(-exponents, where=alive, out=np.zeros_like(exponents))
        g = self.arithmetic.operator(waves)(self._weights[:, None])[:, 0]
        b = _interpolate(z * z, g - np.polyval(a[::-1], z * z) * np.log(z))
        size = max(len(a), len(b))
        return np.pad(a, (0, size - len(a))), np.pad(b, (0, size - len(b)))

    @cached_property
    def _samples(self) -> Array:
        """The positive Chebyshev points across the widest slot, descending."""
        reach = self._reach
        size = 1 + self.level.terms((2 + math.hypot(2, reach)) / reach, self.spectrum.k * reach)
        return self.arithmetic.array(reach * np.cos((np.arange(size) + 0.5) * math.pi / (2 * size)))

    def _logarithmic_part(self) -> Array:
        """The aₙ, since a term |ξ|^(−2n−1) of G(jξ) at large ξ is the transform of −(−z²)ⁿ ln|z|/(π(2n)!)."""
        size = 1 + self.level.terms(2 / self._reach, self.spectrum.k * self._reach)
        k_squared = -(self.spectrum.jk**2)
        exact = (_large_xi(n, self.spectrum.at_large_sigma) for n in range(size))
        a = [self.arithmetic.array([*map(self.arithmetic.number, row)]) for row in exact]
        return self.arithmetic.array([np.polyval(row, k_squared) for row in a]) / self.arithmetic.pi


@cache
def _large_xi(n: int, at_large_sigma: Callable[[int], Fraction]) -> list[Fraction]:
    """π·aₙ as a polynomial in k², from σ^(−2i−1) = Σ (i + ½)ⱼ/j! · k²ʲ ξ^(−2i−2j−1); the highest power comes first."""
    factor = Fraction(-2 * (-1) ** n, math.factorial(2 * n))
    return [
        factor * at_large_sigma(i) * math.prod(range(2 * i + 1, 2 * n, 2)) / (2 ** (n - i) * math.factorial(n - i))
        for i in range(n + 1)
    ]


def _interpolate(x: Array, y: Array) -> Array:
    """The coefficients of the polynomial through these points, by Newton's divided differences."""
    x, coefficients = x[::-1], y[::-1].copy()
    for order in range(1, len(x)):
        coefficients[order:] = (coefficients[order:] - coefficients[order - 1 : -1]) / (x[order:] - x[:-order])
    for order in range(len(x) - 2, -1, -1):
        coefficients[order:-1] -= coefficients[order + 1 :] * x[order]
    return coefficients


@cache
def _zero_of_j0(index: int, bits: int) -> arb:
    with working_precision(bits):
        zero = arb(special.jn_zeros(0, index)[-1])
        for _ in range(bits.bit_length() - 4):  # Each step of Newton's doubles the bits.
            zero = (zero + zero.bessel_j(0) / zero.bessel_j(1)).mid()
        return zero
