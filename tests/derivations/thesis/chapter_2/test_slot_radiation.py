"""Sections II.1 and II.5: reference values, second routes, and that inherited figures do follow from their sources."""

import numpy as np
import pytest
import sympy as sp
from scipy import integrate, special

from derivations.thesis.chapter_2 import ii_1b_far_field as far_field
from derivations.thesis.chapter_2 import ii_1c_power as power
from derivations.thesis.chapter_2 import ii_1d_table as table_one
from derivations.thesis.chapter_2 import ii_1e_pattern as table_two
from derivations.thesis.chapter_2 import ii_5a_two_slots as pair
from derivations.thesis.symbols import DESIGN_POINT, V_0, epsilon, omega, r, theta, zeta
from numerics.precision import working_precision
from numerics.program import Program

K, RADIUS, DEGREE = 2 * np.pi * 9.25e9 / 299792458, 0.014, np.pi / 180
PRINTED_CONSTANT, PRINTED_Y = 8.906e-8, 0.019278


def ball(expression, at=None, bits=64):
    with working_precision(bits):
        return Program([expression])({**DESIGN_POINT, V_0: sp.S.One, **(at or {})})[0]


def printed(entry):
    return {row: float(cell) for row, cell in entry.statement.printed.items()}


def width(heading):
    return float(heading.removesuffix(" mm")) / 1000


def angle(heading):
    return float(heading.removesuffix("°")) * DEGREE


def thesis_pattern(angles, slot):
    """X/V₀² in SciPy, with the constant as printed."""
    bessels = abs(special.hankel2(0, RADIUS * K * np.sin(angles))) ** 2
    aperture = K / 2 * np.sinc(slot * K * np.cos(angles) / (2 * np.pi))
    return PRINTED_CONSTANT / (2 * np.pi) * aperture**2 / (np.sin(angles) * bessels)


def strays(entry, expected, tolerance):
    return [row for row, cell in printed(entry).items() if cell != pytest.approx(expected(row), tolerance, 1e-20)]


def test_radiated_power_meets_the_reference():
    assert ball(power.radiated_power.derived, bits=100).real.str(25, radius=False) == "0.01334938992922469855987402"
    assert float(ball(table_one.near_axis_column.derived).real) == pytest.approx(0.0006094931, abs=5e-11)


def test_far_potential_is_the_limit_of_the_spectral_integral():
    """Far away only the fast waves count, and a smooth window keeps the ends of their range out of it."""
    distance, direction, slot = 40, 1.1, 0.001
    tilt = np.linspace(direction - 0.5, direction + 0.5, 40001)
    axial, radial = K * np.cos(tilt), K * np.sin(tilt)
    outward = special.hankel2(0, radial * distance * np.sin(direction)) / special.hankel2(0, radial * RADIUS)
    waves = (
        outward * np.exp(-1j * axial * distance * np.cos(direction)) * np.sin(axial * slot / 2) / (radial**2 * axial)
    )
    window = np.exp(-(((tilt - direction) / 0.3) ** 8))
    expected = 1j / (np.pi * slot) * integrate.trapezoid(waves * window * radial, tilt)
    at = {r: sp.Integer(distance), theta: sp.Rational(11, 10), zeta: sp.S.Zero}
    assert complex(ball(far_field.far_potential.derived / (omega * epsilon), at)) == pytest.approx(expected, 1e-3)


@pytest.mark.parametrize(("euler", "figure"), [(np.exp(np.euler_gamma), 37.506e-8), (1, 38.391e-8)])
def test_the_printed_coefficient_adds_the_limits_and_needs_eulers_constant(euler, figure):
    bracket = np.pi / 2 + np.arctan(2 / np.pi * np.log(2 / (euler * RADIUS * K * DEGREE)))
    assert PRINTED_CONSTANT * np.pi / 2 * bracket == pytest.approx(figure, 2e-5)


def test_the_small_angle_form_is_worst_at_one_degree():
    ratio = power.small_angle_accuracy.derived
    errors = [abs(complex(ball(ratio, {theta: power.DEGREE / 2**halvings})) - 1) for halvings in range(12)]
    assert errors == sorted(errors, reverse=True)


def test_the_first_column_of_table_one_follows_the_printed_coefficient():
    def inherited(row):
        return 37.50e-8 * (np.sin(width(row) * K / 2) / width(row)) ** 2

    assert strays(table_one.near_axis_column, inherited, 0.007) == []
    assert strays(table_one.near_axis_column, inherited, 0.001) == ["0.1 mm", "0.5 mm", "1 mm", "1.5 mm"]


def test_the_second_column_of_table_one_is_a_sum_with_whole_end_ordinates():
    def rectangles(row):
        return 2 * np.pi * DEGREE * thesis_pattern(np.arange(1, 91) * DEGREE, width(row)).sum()

    assert strays(table_one.off_axis_column, rectangles, 0.002) == []


def test_the_conclusions_from_table_one_follow_from_its_printed_cells():
    near, rest, total = map(printed, (table_one.near_axis_column, table_one.off_axis_column, table_one.total_column))
    assert total == pytest.approx({row: 2 * (near[row] + rest[row]) for row in total})
    changes = {row: 100 * (total[row] / total["2 mm"] - 1) for row in total}
    assert printed(table_one.spread_column) == pytest.approx(changes, abs=0.3)
    assert printed(table_one.typical_value) == pytest.approx(total, rel=0.03)
    assert 2 * near["1 mm"] / total["1 mm"] > table_one.end_fire_share.statement.printed


@pytest.mark.parametrize(
    ("column", "slot", "odd"),
    [
        (table_two.narrowest_pattern, 0.0001, []),
        (table_two.design_pattern, 0.001, ["10°"]),
        (table_two.wide_pattern, 0.002, []),
        (table_two.widest_pattern, 0.004, []),
    ],
)
def test_table_two_follows_the_printed_constant(column, slot, odd):
    assert strays(column, lambda row: thesis_pattern(angle(row), slot), 0.003) == odd


@pytest.mark.parametrize(
    ("column", "spacing", "odd"),
    [
        (pair.half_wave_column, 0.5, ["1°", "5°"]),
        (pair.three_quarter_column, 0.75, ["60°"]),
        (pair.whole_wave_column, 1, ["10°", "20°"]),
    ],
)
def test_the_two_slots_table_follows_the_printed_conductance(column, spacing, odd):
    def inherited(row):
        gain = 4 * np.sin(np.pi * spacing * np.cos(angle(row))) ** 2
        return 1000 * 0.5 / PRINTED_Y * thesis_pattern(angle(row), 0.001) * gain

    assert strays(column, inherited, 0.05) == odd


def test_two_slots_a_wavelength_apart_radiate_nothing_along_the_axis():
    assert 0 < ball(pair.whole_wave_column.derived, {theta: sp.Rational(1, 1000)}).real < 1e-8
