"""The modes of the endless periodic tube, whose fields repeat with the factor exp(−γl), γ = α + jβ."""

import cmath
import math
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from flint import acb
from numpy.typing import ArrayLike, NDArray

from numerics.antenna.galerkin.accuracy import MAX_DIGITS, Level
from numerics.antenna.galerkin.aperture import parity
from numerics.antenna.galerkin.arithmetic import Balls
from numerics.antenna.galerkin.weights import Weight, read_model
from numerics.antenna.geometry import DEFAULT_WIDTH, C, Guide, read_period, read_width
from numerics.antenna.periodic.cell import Tube
from numerics.antenna.periodic.polishing import polish
from numerics.antenna.periodic.search import Box, largest_alpha, nearest, roots_in
from numerics.antenna.periodic.tracking import Root, opened
from numerics.errors import InputError
from numerics.precision import working_precision
from numerics.quantities import Quantity
from numerics.value import Value, check_digits

#: How far from β = 0 a search may go, and how wide it may be, in zones of 2π/l.
MAX_ZONES = 200
MAX_SEARCH_ZONES = 20

_UNPHYSICAL = (
    "this root lies off the physical sheet: a forward harmonic has crossed the light line and keeps the βₙ that it had "
    "before, so the root solves the equations only as continued across their branch cut"
)


@dataclass(frozen=True)
class Beam:
    """A harmonic n that radiates, since |β + 2πn/l| < k, and the angle of its cone from +z in radians."""

    harmonic: int
    angle: Value


@dataclass(frozen=True)
class Mode:
    """A root of (I.24) or of a scalar relation."""

    guide: Guide
    period: Fraction
    width: Fraction
    #: None for the full-wave equation.
    weight: Weight | None
    #: In 1/m.
    gamma: Value
    #: ‖Ax‖/(‖A‖‖x‖) for the discrete equations A and their null vector x, before γ is rounded.
    residual: float
    beams: tuple[Beam, ...]
    #: Whether every fast harmonic (Re βₙ² > 0) is outgoing and every slow one decays away from the tube.
    physical: bool
    #: What a reader has to be told: that the root is not physical, or that a sweep changed modes to get here.
    notes: tuple[str, ...]
    #: The slot field as Σ cₘTₘ(2z/d)/(π√((d/2)² − z²)), the largest cₘ being 1 V; about half of the digits hold.
    coefficients: tuple[complex, ...] = field(repr=False)

    def slot_field(self, z: ArrayLike) -> NDArray[np.complex128]:
        """E_z in V/m at z metres from the centre of a slot; 0 on the wall. A scalar relation gives what it assumes."""
        h, z = float(self.width / 2), np.asarray(z, dtype=float)
        in_slot = np.abs(z) < h
        x = np.where(in_slot, z / h, 0)
        uniform = self.weight is not None and self.weight.shape == "sinc"
        shape = 1 / (2 * h) if uniform else 1 / (math.pi * h * np.sqrt(1 - x * x))
        tilt = (
            np.exp(-complex(self.gamma) * h * x)
            if self.weight
            else np.polynomial.chebyshev.chebval(x, self.coefficients)
        )
        return np.where(in_slot, shape * tilt, 0)


def dispersion(
    guide: Guide | None,
    period: Quantity,
    width: Quantity = DEFAULT_WIDTH,
    *,
    model: str | Weight = "full-wave",
    near: complex | None = None,
    digits: int = 12,
) -> Mode:
    """The mode that becomes TM01 as the slots close, with α ≥ 0 and β in the first zone, or the one nearest to `near`.

    >>> print(dispersion(Guide(), "10mm", digits=6).gamma)
    49.2479 + 35.3102j
    >>> print(dispersion(Guide(), "10mm", near=5 + 190j, digits=6).gamma)
    5.59607 + 193.929j
    """
    digits = check_digits(digits, MAX_DIGITS)
    return mode_of(first_root(read_tube(guide, period, width, model), near), digits)


def all_modes(
    guide: Guide | None,
    period: Quantity,
    width: Quantity = DEFAULT_WIDTH,
    *,
    model: str | Weight = "full-wave",
    alpha: tuple[float, float] | None = None,
    beta: tuple[float, float] | None = None,
    digits: int = 12,
) -> list[Mode]:
    """Every physical root in a region (see `search_region`), by rising α; as many as the argument principle counts.

    >>> [str(mode.gamma) for mode in all_modes(Guide(), "10mm", digits=5)]
    ['5.5961 + 193.93j', '49.248 + 35.310j']
    """
    digits = check_digits(digits, MAX_DIGITS)
    tube = read_tube(guide, period, width, model)
    alphas, betas = search_region(tube.guide, tube.period, alpha, beta)
    # A root on the edge of the zone is counted once, at +π/l. Its rough place may be a little off, hence the slack.
    slack = 1e-5j * tube.zone if beta is None else 0
    low, high = (complex(*corner) * float(tube.guide.radius) + slack for corner in zip(alphas, betas, strict=True))
    return [mode_of(root, digits) for root in sorted(roots_in(tube, Box(low, high)), key=lambda root: root.gamma.real)]


def search_region(
    guide: Guide, period: Quantity, alpha: tuple[float, float] | None = None, beta: tuple[float, float] | None = None
) -> tuple[tuple[float, float], tuple[float, float]]:
    """The ranges of α and β in 1/m that `all_modes` searches; by default α up to 1.5k or 10/l, and the first zone.

    >>> [[round(end) for end in ends] for ends in search_region(Guide(), "10mm")]
    [[0, 291], [-314, 314]]
    """
    tube = Tube(guide, read_period(guide, period, Fraction(0)), Fraction(0), None)
    limit, zone = largest_alpha(tube) / float(guide.radius), tube.zone / float(guide.radius)
    alpha, beta = alpha or (0.0, min(1.5 * guide.k, 10 / float(tube.period))), beta or (-zone / 2, zone / 2)
    if not 0 <= alpha[0] < alpha[1] <= limit:
        raise InputError(f"alpha: {alpha[0]:g} to {alpha[1]:g} is not a rising range within 0 to {limit:.6g} /m")
    if not -MAX_ZONES * zone <= beta[0] < beta[1] <= min(MAX_ZONES * zone, beta[0] + MAX_SEARCH_ZONES * zone):
        raise InputError(
            f"beta: {beta[0]:g} to {beta[1]:g} is not a rising range within ±{MAX_ZONES * zone:.6g} /m "
            f"and at most {MAX_SEARCH_ZONES * zone:.6g} /m wide"
        )
    return alpha, beta


def read_tube(guide: Guide | None, period: Quantity, width: Quantity, model: str | Weight) -> Tube:
    """A checked periodic tube."""
    guide = guide or Guide()
    exact = read_width(guide, width)
    return Tube(guide, read_period(guide, period, exact), exact, read_model(model))


def read_gamma(name: str, tube: Tube, gamma: complex) -> complex:
    """A checked γ per radius, from one in 1/m."""
    radius = float(tube.guide.radius)
    try:
        scaled = complex(gamma) * radius
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name}: {gamma!r} is not a complex number such as 5.6+194j") from None
    if not (
        cmath.isfinite(scaled) and 0 <= scaled.real <= largest_alpha(tube) and abs(scaled.imag) <= MAX_ZONES * tube.zone
    ):
        raise InputError(
            f"{name}: {complex(gamma):g} is out of range; give α from 0 to {largest_alpha(tube) / radius:.6g} /m "
            f"(−γ is the same mode running backwards) and β within ±{MAX_ZONES * tube.zone / radius:.6g} /m"
        )
    return scaled


def first_root(tube: Tube, near: complex | None) -> Root:
    """The default root, or the one nearest to a γ in 1/m."""
    return opened(tube) if near is None else nearest(tube, read_gamma("near", tube, near))


def mode_of(root: Root, digits: int, notes: tuple[str, ...] = ()) -> Mode:
    """Bring a rough root to these digits and describe it."""
    tube, (gamma, solution) = root.tube, polish(root, digits)
    physical = Root(tube, complex(solution.gamma), root.strip).is_physical
    coefficients = solution.vector[:-2]
    if gamma.real < 0:  # Not all scalar relations conserve power. Every relation is even in γ, though.
        with working_precision(gamma.bits() + 2):
            gamma, coefficients = -gamma, coefficients * parity(len(coefficients))[:, 0]
    return Mode(
        tube.guide,
        tube.period,
        tube.width,
        tube.weight,
        Value.from_ball(gamma, digits, rigorous=False),
        solution.residual,
        _beams(tube, gamma, digits),
        physical,
        notes if physical else (*notes, _UNPHYSICAL),
        tuple(map(complex, coefficients / max(coefficients, key=abs))),
    )


def _beams(tube: Tube, gamma: acb, digits: int) -> tuple[Beam, ...]:
    beta = float(gamma.imag) * float(tube.guide.radius)
    harmonics = range(math.floor((-tube.k - beta) / tube.zone), math.ceil((tube.k - beta) / tube.zone) + 1)
    with working_precision(Level(Balls(), digits).bits):
        wavelength, period = (Balls().number(length).real for length in (C / tube.guide.frequency, tube.period))
        cosines = {n: (gamma.imag / (2 * acb.pi().real) + n / period) * wavelength for n in harmonics}
        angles = {n: cosine.acos() for n, cosine in cosines.items() if abs(cosine) < 1}
    return tuple(Beam(n, Value.from_ball(angle, digits, rigorous=False)) for n, angle in angles.items())
