"""The left side of a scalar relation: one of its terms, and their sum."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np
from flint import acb, arb

from numerics.antenna.galerkin.accuracy import MAX_DIGITS, Level, settle
from numerics.antenna.galerkin.aperture import scaled_weight
from numerics.antenna.galerkin.arithmetic import Number
from numerics.antenna.galerkin.kernel import Spectrum
from numerics.antenna.galerkin.weights import Weight
from numerics.antenna.geometry import DEFAULT_WIDTH, Guide
from numerics.antenna.periodic.cell import Cell, Tube
from numerics.antenna.periodic.modes import read_gamma, read_tube
from numerics.errors import InputError
from numerics.quantities import Quantity
from numerics.value import Value, check_digits


def summand(
    guide: Guide | None,
    period: Quantity,
    width: Quantity = DEFAULT_WIDTH,
    *,
    model: str | Weight,
    gamma: complex,
    n: int,
    digits: int = 12,
) -> Value:
    """(1/βₙ)(H₁/H₀ − J₁/J₀)(βₙa) · weight(nπd/l) in m, with the outgoing βₙ if fast and the decaying one if slow.

    The parts of γ (1/m) count as their shortest decimals.

    >>> print(summand(Guide(), "10mm", model="I.34", gamma=50 + 35j, n=1, digits=6))
    -0.00297434 - 0.000244195j
    """
    tube = read_tube(guide, period, width, model)

    def term(weight: Weight, level: Level, gamma: Number) -> Number:
        if weight.shape == "sinc" and n and (n * tube.width / tube.period).denominator == 1:
            return 0
        spectrum, arithmetic = Spectrum(tube.guide, level), level.arithmetic
        shift = arithmetic.array([2j * arithmetic.pi * n / spectrum.length(tube.period)])
        z, s = shift * spectrum.length(tube.width / 2), shift + gamma
        outgoing = np.array([n < -tube.strip(complex(gamma))]) if complex(gamma).real > 0 else None
        kernel = spectrum.outside(s - spectrum.jk, outgoing) + spectrum.inside(s)
        return (kernel * scaled_weight(arithmetic, weight, z) * np.exp(z * weight.power))[0]

    return _in_metres(tube, gamma, digits, term)


def harmonic_sum(
    guide: Guide | None,
    period: Quantity,
    width: Quantity = DEFAULT_WIDTH,
    *,
    model: str | Weight,
    gamma: complex,
    digits: int = 12,
) -> Value:
    """The sum of `summand` over all n, from the equations whose roots `dispersion` finds.

    >>> print(harmonic_sum(Guide(), "10mm", model="I.34", gamma=50 + 35j, digits=6))
    -0.000122798 + 0.0000722355j
    """
    tube = read_tube(guide, period, width, model)

    def total(_: Weight, level: Level, gamma: Number) -> Number:
        kernel = tube.kernel(level, complex(gamma).real)
        matrix = Cell(tube, kernel).system(gamma, tube.strip(complex(gamma))).matrix()
        tm01 = sum(matrix[0, wave] * matrix[wave, 0] / matrix[wave, wave] for wave in (1, 2))
        return (matrix[0, 0] - tm01) * kernel.spectrum.length(tube.period)

    return _in_metres(tube, gamma, digits, total)


def _in_metres(tube: Tube, gamma: complex, digits: int, terms: Callable[[Weight, Level, Number], Number]) -> Value:
    """Settle some terms of Σ G·weight. The thesis's bracket over βₙ is −a·G."""
    digits, weight = check_digits(digits, MAX_DIGITS), tube.weight
    if weight is None:
        raise InputError("model: 'full-wave' is a matrix equation; only a scalar relation has one sum")
    read_gamma("gamma", tube, gamma)
    alpha, beta = (Fraction(str(part)) * tube.guide.radius for part in (complex(gamma).real, complex(gamma).imag))

    def run(level: Level) -> list[Number]:
        number = level.arithmetic.number
        return [-number(tube.guide.radius) * terms(weight, level, number(alpha) + 1j * number(beta))]

    def wanted(results: list[acb]) -> dict[str, acb | arb]:
        # On the imaginary axis of γ, slow harmonics are real: a part that cannot be told from zero is left at that.
        parts = {"the real part": results[0].real, "the imaginary part": results[0].imag}
        return {name: part for name, part in parts.items() if not part.contains(0)} or parts

    return Value.from_ball(settle(run, digits, wanted)[1][0], digits, rigorous=False)
