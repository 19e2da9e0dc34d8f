"""The derived fields meet Maxwell's equations and the boundary conditions, by differences of their values."""

import mpmath
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from derivations.reference.values.evaluating import evaluate
from derivations.testing import angles, geometries
from derivations.thesis import catalogue
from derivations.thesis.chapter_1.harmonics import E_z, z_prime
from derivations.thesis.symbols import vacuum
from numerics.evaluation import evaluator

DIGITS = 40
STEP = sp.Rational(1, 10**14)
mp = mpmath.mp.clone()
mp.dps = DIGITS
few = settings(max_examples=max(settings().max_examples // 4, 1))
shares = st.integers(1, 99).map(lambda percent: sp.Rational(percent, 100))


def number(exact):
    return mp.convert(sp.N(exact, DIGITS))


def medium(guide):
    values = {symbol.name: value for symbol, value in vacuum(sp.Rational(guide.frequency)).items()}
    return values, *(1j * number(values["omega"] * values[name]) for name in ("epsilon", "mu"))


def assert_maxwell(fields, rho, z, guide):
    """fields(rho, z) gives E_ρ, E_z and H_φ. All three curl equations of a TM field must hold."""
    _, j_omega_epsilon, j_omega_mu = medium(guide)
    step = STEP * sp.Rational(guide.radius)
    E_rho, E_axial, H = fields(rho, z)
    by_rho = (fields(rho + step, z) - fields(rho - step, z)) / number(2 * step)
    by_z = (fields(rho, z + step) - fields(rho, z - step)) / number(2 * step)
    for terms in (
        [by_z[2], j_omega_epsilon * E_rho],
        [by_rho[2], H / number(rho), -j_omega_epsilon * E_axial],
        [by_z[0], -by_rho[1], j_omega_mu * H],
    ):
        assert abs(sum(terms)) < 1e-15 * max(map(abs, terms))


@few
@given(geometries(), st.integers(1, 4), shares, shares)
def test_the_modes_of_the_closed_guide(geometry, n, across, along):
    guide, a = geometry.guide, sp.Rational(geometry.guide.radius)

    def fields(rho, z):
        at = {"a": a, "f": guide.frequency, "n": n, "rho": rho, "z": z}
        return mp.matrix([evaluate(id, DIGITS, **at).number for id in ("II.32b", "II.32c", "II.32a")])

    assert_maxwell(fields, across * a, along * a, guide)
    on_wall = fields(a * (1 - STEP**2), along * a)
    assert abs(on_wall[1]) < 1e-25 * abs(fields(a / 100, along * a)[1])


@few
@given(geometries(), st.integers(-20, 20), st.integers(1, 10), shares)
def test_a_space_harmonic_on_both_sides_of_the_wall(geometry, phase, damping, share):
    guide, a = geometry.guide, sp.Rational(geometry.guide.radius)
    values, j_omega_epsilon, _ = medium(guide)
    gamma_n = values["k"] * (phase - sp.I * damping) / 10
    values |= {"a": a, "l": geometry.period, "gamma_n": gamma_n, "z_prime": 0}
    values["beta_n"] = -sp.I * sp.sqrt(gamma_n**2 - values["k"] ** 2, evaluate=False)

    def field(*ids):
        forms = sp.Matrix([sp.Matrix([catalogue.find(id).derived]) for id in ids]).subs(E_z(z_prime), 1)
        function = evaluator(forms)

        def at(rho, z):
            point = {**values, "rho": rho, "z": z}
            return mp.matrix([row[0].number for row in function(*(point[s.name] for s in function.symbols), digits=40)])

        return at

    inside, outside = field("I.25a", "I.25b", "I.25c"), field("I.25-outside")
    assert_maxwell(inside, share * a, share * a, guide)
    assert_maxwell(outside, a / share, share * a, guide)
    # E_z passes the wall unbroken, and H_φ jumps by the kernel of (I.24).
    jump = outside(a, 0) - inside(a, 0)
    assert abs(jump[1]) < 1e-30 * abs(inside(a, 0)[1])
    kernel = evaluate("I.35", DIGITS, z=0, **{name: values[name] for name in ("a", "gamma_n", "beta_n", "z_prime")})
    assert abs(jump[2] * number(values["l"]) / (j_omega_epsilon * kernel.number) - 1) < 1e-30


@few
@given(geometries(), angles())
def test_the_far_field_is_an_outgoing_wave_that_carries_the_pattern(geometry, degrees):
    guide = geometry.guide
    _, j_omega_epsilon, j_omega_mu = medium(guide)
    r, step = 1000 * sp.Rational(guide.radius), STEP * sp.Rational(guide.radius)
    at = {"a": guide.radius, "f": guide.frequency, "d": geometry.width, "theta": f"{degrees}deg"}

    def r_times_fields(r):
        return mp.matrix([evaluate(id, DIGITS, r=r, **at).number for id in ("II.23", "II.22")]) * number(r)

    (E, H), slopes = r_times_fields(r), (r_times_fields(r + step) - r_times_fields(r - step)) / number(2 * step)
    assert abs(slopes[0] / (j_omega_mu * H) + 1) < 1e-15 and abs(slopes[1] / (j_omega_epsilon * E) + 1) < 1e-15
    flux = (E * H.conjugate()).real / 2 * mp.sinpi(number(sp.Rational(degrees) / 180))
    assert float(flux) == pytest.approx(float(evaluate("II.29-pattern", 15, **at)), rel=1e-13)
