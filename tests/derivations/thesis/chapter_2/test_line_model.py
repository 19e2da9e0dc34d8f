"""Second routes to the errata of sections II.2 to II.4 and II.6, and how the printed figures came about."""

import cmath
import math

import numpy as np
import pytest
import sympy as sp
from scipy import integrate, special

from derivations.thesis.catalogue import find
from derivations.thesis.chapter_2.ii_2a_modes import B, d_n
from derivations.thesis.chapter_2.ii_3b_power_balance import x
from derivations.thesis.chapter_2.ii_6_2_finite_row import Z_s
from derivations.thesis.symbols import DESIGN_POINT, Z_1, Y, Y_s, a, a_1, beta, beta_1, d, l, rho, z
from numerics.precision import working_precision
from numerics.program import to_ball


def derived(id, values):
    return complex(find(id).derived.subs(values))


def chain(angle, admittance):
    """Half a period of guide, a slot, and half a period."""
    cos, sin = math.cos(angle / 2), math.sin(angle / 2)
    half = np.array([[cos, 1j * sin], [1j * sin, cos]])
    return half @ np.array([[1, 1 / admittance], [0, 1]]) @ half


@pytest.mark.parametrize(
    ("id", "value"),
    [
        ("II.68a", 0.3713225677234621),
        ("II.68b", 174.6535541805816),
        ("II.68c", 89.87683267952355),
        ("II.68d", -0.5738402958004051),
    ],
)
def test_the_figures_are_the_reference_values(id, value):
    statement = find(id).statement
    with working_precision(64):
        ball = to_ball(statement.spelled_out(statement.derived).xreplace(DESIGN_POINT))
    assert complex(ball) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize("id", ["II.68a", "II.68d", "II.68f", "II.68g", "II.68h"])
def test_the_printed_figures_follow_from_the_Y_of_table_I(id):
    # They do so to 1.1% at worst, where the right Y misses them by 2% to 43%.
    values = {x: find("II.50").derived, Y: 0.019278, Z_1: 174.6, beta_1: 89.85, d: 0.001}
    figure = derived(id, list(values.items()))
    assert figure == pytest.approx(float(find(id).statement.printed), rel=0.011)


def test_the_printed_admittance_follows_from_the_printed_amplitude():
    assert derived("II.67", {a_1: -0.485}) == pytest.approx(0.531, abs=5e-4)


def test_the_printed_shares_round_to_the_printed_quarters():
    shares = [float(find(id).statement.printed) for id in ("II.68h", "II.68g")]
    assert shares == pytest.approx([float(part) for part in find("II.68-quarters").statement.printed], rel=0.07)


def test_the_printed_phase_constant_follows_from_the_rounded_zero():
    phase = find("II.41-phase-constant").derived.subs(d_n, 2.405).subs(DESIGN_POINT)
    assert float(phase) == pytest.approx(89.85, abs=0.005)


@pytest.mark.parametrize("zero", special.jn_zeros(0, 2))
def test_the_mode_vector_has_norm_one_by_quadrature(zero):
    shape = sp.lambdify(rho, find("II.39").derived.subs({d_n: zero, a: 0.7}), "scipy")
    assert integrate.quad(lambda r: 2 * math.pi * r * shape(r) ** 2, 0, 0.7)[0] == pytest.approx(1)


def test_the_forward_mode_carries_its_power_forward():
    gamma_n = find("II.34").derived.free_symbols - DESIGN_POINT.keys()
    values = {**DESIGN_POINT, gamma_n.pop(): 90j, B: 1, d_n: 2.405, rho: 0.01, z: 0}
    assert (derived("II.32b", values) * derived("II.32a", values).conjugate()).real > 0


@pytest.mark.parametrize("angle", [0.4, 2.0, 4.1, 5.9])
def test_damping_and_phase_are_those_of_the_eigenvalue(angle):
    exponent = cmath.log(max(np.linalg.eigvals(chain(angle, 0.371)), key=abs))
    values = {Y_s: 0.371, beta_1: angle, beta: exponent.imag, l: 1}
    assert derived("II.84-damping", values) == pytest.approx(math.sinh(exponent.real))
    assert derived("II.84-most-damping", values) == pytest.approx(exponent.real)


def test_the_printed_damping_follows_from_the_printed_imaginary_part():
    assert find("II.84-damping").statement.printed == find("II.83b").statement.printed / sp.sin(beta * l)


@pytest.mark.parametrize("detuning", [1e-4, 1e-8])
def test_a_slot_takes_no_power_as_the_period_nears_half_a_wavelength(detuning):
    angle = math.pi - detuning
    gains, waves = np.linalg.eig(chain(angle, 0.371))
    voltage, current = chain(angle / 2, math.inf) @ waves[:, np.argmax(abs(gains))]
    assert abs(current / voltage) ** 2 < detuning


def test_three_slots_by_walking_back_from_the_load():
    impedance, tangent = 1 + 2.69, 1j * math.tan(0.8)
    for _ in range(2):
        impedance = 2.69 + (impedance + tangent) / (1 + impedance * tangent)
    assert derived("II.87", {Z_s: 2.69, beta_1: 0.8, l: 1}) == pytest.approx(impedance)


def test_the_bloch_relation_rests_on_the_two_doubtful_premises():
    assert {find("II.51"), find("II.68-no-coupling"), find("II.57"), find("II.67")} <= find("II.81").ancestors
