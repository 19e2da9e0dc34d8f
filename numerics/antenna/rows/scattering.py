"""One slot or a finite row of slots in an endless tube, with TM01 incident: the full-wave solution."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from flint import acb, arb
from numpy.typing import ArrayLike, NDArray

from numerics.antenna.galerkin.accuracy import MAX_DIGITS, Level, settle
from numerics.antenna.galerkin.arithmetic import Balls, Number, as_ball, rounded
from numerics.antenna.galerkin.kernel import Spectrum
from numerics.antenna.geometry import DEFAULT_WIDTH, MU_0, C, Guide, Row, read_row, read_width
from numerics.antenna.rows.coupling import solve_row
from numerics.antenna.rows.far_field import FarField
from numerics.precision import working_precision
from numerics.quantities import Quantities, Quantity
from numerics.value import Value, check_digits


@dataclass(frozen=True)
class Scattering:
    """A row as a two-port of transverse electric fields, with its ports at the first and the last slot's centre."""

    guide: Guide
    row: Row
    S11: Value
    S21: Value
    S12: Value
    S22: Value
    #: The share of the power incident from the left that leaves the tube.
    radiated: Value
    #: ∫E_z dz over each slot from left to right, in peak volts, when 1 W comes from the left with its transverse fields
    #: real and positive at the first centre. Deep in a long row they may hold fewer digits than were asked for.
    voltages: tuple[Value, ...]
    far_field: FarField = field(repr=False, compare=False)

    def pattern(self, theta: ArrayLike) -> NDArray[np.float64]:
        """The share of the incident power radiated per radian of θ, measured from +z; over 2π sin θ, per steradian."""
        return self.far_field.pattern(theta)

    def far_field_power(self) -> float:
        """The integral of the pattern, as a check of `radiated` by another route."""
        return self.far_field.power()


@dataclass(frozen=True)
class SlotScattering(Scattering):
    """One slot, with the quantities that the thesis models."""

    #: Z₁ over the series impedance of the slot's exact T-network; the thesis's Y_s.
    admittance: Value
    voltage: Value
    #: ζ = arg(−V/A₁) in radians. The thesis takes ζ = 0, where its V₀/A₁ of (II.52) is real and negative.
    zeta: Value


def slot(guide: Guide | None = None, width: Quantity = DEFAULT_WIDTH, *, digits: int = 12) -> SlotScattering:
    """The full-wave solution for one slot.

    >>> print(slot(digits=6).S11)
    0.229878 - 0.279998j
    """
    guide = guide or Guide()

    def of_one_slot(results: list[acb]) -> dict[str, acb | arb]:
        s11, s21, _, _, voltage = results
        odd = s11 - s21  # The reflection when the plane of the slot is a short circuit.
        return {"admittance": (1 - odd) / (2 * (1 + odd)), "voltage": voltage, "zeta": (-voltage).arg()}

    row = read_row(guide, 0, read_width(guide, width))
    values, voltages, far_field = _solve(guide, row, digits, of_one_slot)
    return SlotScattering(guide, row, voltages=voltages, far_field=far_field, **values)


def array(
    guide: Guide | None,
    positions: Quantities,
    width: Quantities = DEFAULT_WIDTH,
    *,
    digits: int = 12,
) -> Scattering:
    """The full-wave solution for slots at these centres, with all coupling inside and outside the tube.

    >>> print(array(Guide(), "0, 20mm, 40mm", digits=6).S21)
    -0.520807 - 0.492450j
    """
    guide = guide or Guide()
    row = read_row(guide, positions, width)
    values, voltages, far_field = _solve(guide, row, digits, lambda results: {})
    return Scattering(guide, row, voltages=voltages, far_field=far_field, **values)


def _solve(
    guide: Guide, row: Row, digits: int, more: Callable[[list[acb]], dict[str, acb | arb]]
) -> tuple[dict[str, Value], tuple[Value, ...], FarField]:
    digits = check_digits(digits, MAX_DIGITS)
    fields: list[NDArray[np.complex128]] = []
    volts = one_watt(guide, digits)

    def run(level: Level) -> list[Number]:
        matrix, coefficients = solve_row(guide, row, level)
        fields[:] = [rounded(each[:, 0]) for each in coefficients]
        return [*matrix.T.ravel(), *(volts * as_ball(each[0, 0]) for each in coefficients)]

    def wanted(results: list[acb]) -> dict[str, acb | arb]:
        s11, s21, s12, s22 = results[:4]
        radiated = 1 - (s11 * s11.conjugate() + s21 * s21.conjugate()).real
        return {"S11": s11, "S21": s21, "S12": s12, "S22": s22, "radiated": radiated} | more(results)

    balls, results = settle(run, digits, wanted, is_easy=len(row) == 1)
    values = {name: Value.from_ball(ball, digits, rigorous=False) for name, ball in balls.items()}
    voltages = tuple(Value.from_ball(ball, digits, rigorous=False) for ball in results[4:])
    return values, voltages, FarField(guide, row, fields)


def one_watt(guide: Guide, digits: int) -> acb:
    """The volts that a unit coefficient stands for: −Z₁A₁/√π, where ½Z₁A₁² is 1 W."""
    level = Level(Balls(), 2 * digits)
    with working_precision(level.bits):
        spectrum = Spectrum(guide, level)
        impedance = level.arithmetic.number(MU_0 * C) * spectrum.gamma_1 / spectrum.jk
        return -(2 * impedance / acb.pi()).sqrt()
