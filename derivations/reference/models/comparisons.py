"""The models side by side on the thesis's tube, for the premise checks and the figures. Each point is solved once."""

import cmath
import math
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from derivations.reference.models.periodic import dispersion
from derivations.reference.models.relations import weight_of
from derivations.reference.models.results import Slot
from derivations.reference.models.slots import slot
from numerics.antenna.geometry import Guide, read_width
from numerics.antenna.periodic.cell import Cell, Tube

#: Far more than an error in per cent needs.
DIGITS = 8
GUIDE = Guide()
WIDTH = read_width(GUIDE)
MILLIMETRE = Fraction(1, 1000)
#: The thesis names no period. This is about a third of a wavelength, so that only the main harmonic radiates.
PERIOD = 10 * MILLIMETRE


def in_mm(lengths: str) -> tuple[Fraction, ...]:
    """Metres from a list of millimetres.

    >>> in_mm("0.5 2")
    (Fraction(1, 2000), Fraction(1, 500))
    """
    return tuple(Fraction(length) * MILLIMETRE for length in lengths.split())


WIDTHS = in_mm("0.01 0.02 0.05 0.1 0.2 0.5 1 1.5 2 3 4 5 6 7 8 9 10 11 12 13 14")
PERIODS = tuple(length * MILLIMETRE for length in range(5, 91, 5))


@cache
def one_slot(model: str, width: Fraction = WIDTH, frequency: Fraction = GUIDE.frequency) -> Slot:
    """`slot`, to a few digits."""
    return slot(model=model, width=width, frequency=frequency, digits=DIGITS)


@cache
def gamma(model: str, period: Fraction = PERIOD, width: Fraction = WIDTH) -> complex:
    """γ in 1/m of the default mode, with the β nearest to β₁. The model "uncoupled" chains full-wave single slots."""
    if model == "uncoupled":
        return beside(1j * GUIDE.beta_1, _uncoupled(one_slot("full-wave", width), period), period)
    return beside(1j * GUIDE.beta_1, complex(dispersion(period, model=model, width=width, digits=DIGITS).gamma), period)


def beside(target: complex, gamma: complex, period: Fraction) -> complex:
    """The same mode, named after the harmonic that lies nearest to the target."""
    return complex(gamma.real, target.imag + math.remainder(gamma.imag - target.imag, math.tau / period))


def radiated_over_width(widths: Iterable[Fraction] = WIDTHS) -> dict[str, dict[Fraction, float]]:
    """The radiated share by width in m, for "thesis" and "full-wave".

    >>> [round(shares[WIDTH], 3) for shares in radiated_over_width([WIDTH]).values()]
    [0.489, 0.196]
    """
    widths = list(widths)
    return {model: {d: float(one_slot(model, d).radiated) for d in widths} for model in ("thesis", "full-wave")}


def gamma_over_period(periods: Iterable[Fraction] = PERIODS) -> dict[str, dict[Fraction, complex]]:
    """γ by period in m, for "thesis", "uncoupled" and "full-wave"; see `gamma`.

    The full-wave mode is found afresh at each period, and jumps where a harmonic grazes the tube.

    >>> [round(gammas[PERIOD].real) for gammas in gamma_over_period([PERIOD]).values()]
    [99, 28, 49]
    """
    periods = list(periods)
    return {model: {l: gamma(model, l) for l in periods} for model in ("thesis", "uncoupled", "full-wave")}


def _uncoupled(single: Slot, period: Fraction) -> complex:
    """The decaying Bloch wave of a symmetric two-port and a length of closed guide."""
    delay = cmath.exp(-1j * GUIDE.beta_1 * period)
    back, onward = complex(single.S11) * delay, complex(single.S21) * delay
    return cmath.acosh((1 - back**2 + onward**2) / (2 * onward)) / period


class SlowWave(NamedTuple):
    """The equations at a γ = jβ for which every harmonic is slow. At a surface wave, all three would be zero."""

    #: The sum of (I.42) over a², and its least value over all slot fields with the same harmonic n = 0.
    assumed: float
    least: float
    #: The least eigenvalue of the Hermitian Galerkin matrix of (I.24), scaled to a diagonal of ±1.
    eigenvalue: float


def slow_waves(period: Fraction, width: Fraction, shares: Iterable[float]) -> list[SlowWave]:
    """The equations at these shares of the way from β = k to π/l, beyond which they mirror themselves."""
    tubes = [Tube(GUIDE, period, width, weight) for weight in (weight_of("I.34"), None)]
    cells, tube, waves = [Cell(each, each.kernel(each.rough, 0.0)) for each in tubes], tubes[0], []
    for share in shares:
        beta = tube.k + share * (tube.zone / 2 - tube.k)
        assumed, full = (_galerkin_matrix(cell, beta) for cell in cells)
        size, orders = np.sqrt(abs(np.diag(full))), np.arange(len(full))
        main = 1j**orders * special.jv(orders, beta * tube.d / 2)  # Harmonic 0 of each basis function.
        least = 1 / (main @ np.linalg.solve(full, main.conj())).real
        eigenvalue = np.linalg.eigvalsh(full / np.outer(size, size))[0]
        waves.append(SlowWave(float(tube.l * assumed[0, 0].real), float(tube.l * least), float(eigenvalue)))
    return waves


def _galerkin_matrix(cell: Cell, beta: float) -> np.ndarray:
    """The equations for the slot field alone, without the two TM01 waves that the solver adds as unknowns."""
    matrix = cell.system(1j * beta, cell.tube.strip(1j * beta)).matrix()
    return matrix[:-2, :-2] - matrix[:-2, -2:] @ np.linalg.solve(matrix[-2:, -2:], matrix[-2:, :-2])
