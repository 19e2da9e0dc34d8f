"""Second routes to the errata of chapter I, and what its inherited errors follow from."""

import mpmath
import pytest
import sympy as sp

from derivations.checker.decide import decide
from derivations.claims.domain import Domain
from derivations.claims.kinds import Equality, Order
from derivations.claims.result import Verdict
from derivations.thesis.chapter_1 import i_2_boundary as boundary
from derivations.thesis.chapter_1 import i_3_maxwell as maxwell
from derivations.thesis.chapter_1 import i_4c_fields as fields
from derivations.thesis.chapter_1 import i_5a_approximations as approximations
from derivations.thesis.chapter_1 import i_5b_variational as variational
from derivations.thesis.chapter_1 import i_6a_surface_waves as surface
from derivations.thesis.chapter_1.harmonics import A, E_z, sigma_n, z_prime
from derivations.thesis.steps import root
from derivations.thesis.symbols import (
    CYLINDRICAL,
    SPHERICAL,
    a,
    beta_n,
    d,
    epsilon,
    gamma,
    gamma_n,
    k,
    l,
    mu,
    n,
    omega,
    phi,
    r,
    rho,
    theta,
    z,
)

MEDIUM = {omega: 2, epsilon: 3, mu: 5, k: 2 * sp.sqrt(15)}


def size(vector, point):
    return max(abs(complex(cell.subs(point))) for cell in vector)


@pytest.mark.parametrize("system", [CYLINDRICAL, SPHERICAL])
def test_gradients_have_no_curl_and_curls_no_divergence(system):
    u, v, w = system.variables
    vector = sp.Matrix([u**2 * sp.sin(v) * w, u * v * w**2, sp.cos(v * w) / u])
    rest = [*system.curl(system.gradient(vector[0])), system.divergence(system.curl(vector))]
    assert [sp.expand(cell) for cell in rest] == [0] * 4


def test_laplacians_agree_with_the_cartesian_one():
    # x²z has the Laplacian 2z.
    cylindrical = CYLINDRICAL.laplacian((rho * sp.cos(phi)) ** 2 * z) - 2 * z
    spherical = SPHERICAL.laplacian((r * sp.sin(theta) * sp.cos(phi)) ** 2 * r * sp.cos(theta)) - 2 * r * sp.cos(theta)
    assert size([cylindrical, spherical], {rho: 2, r: 3, theta: 0.4, phi: 0.7, z: 5}) < 1e-13


def test_the_axial_jump_has_the_sign_of_a_coil():
    # A positive J_φ makes H_z = +J_φ inside a long coil, and nothing outside.
    coil = {boundary.H_z_e: 0, boundary.J_phi: 1}
    assert boundary.axial_jump.derived.subs(coil) == 1
    assert boundary.axial_jump.statement.printed.subs(coil) == -1


def test_the_printed_currents_follow_from_the_printed_jump():
    printed = boundary.axial_jump.statement.printed
    assert boundary.azimuthal_current.function(printed).derived == boundary.azimuthal_current.statement.printed
    series = boundary.axial_jump_series.function(printed, boundary.ring_expansion.derived)
    assert sp.expand(series.derived - series.printed) == 0


def test_the_infinite_field_follows_from_the_printed_component_equations():
    claim = maxwell.radial_vector.function(
        sp.expand(maxwell.component_equations.statement.printed), maxwell.hertz_fields.derived
    )
    assert decide(Order(claim.derived, claim.printed, rho, sp.S.Zero, sharp=True)).verdict.holds


@pytest.mark.parametrize(("order", "solves"), [(0, False), (1, True)])
def test_a_radial_hertz_vector_solves_maxwells_equations_only_with_order_one(order, solves):
    vector = sp.Matrix([sp.besselj(order, sp.sqrt(59) * rho) * sp.exp(-sp.I * z), 0, 0])
    E, H = (maxwell.in_components(field, vector, sp.zeros(3, 1)) for field in maxwell.hertz_fields.derived)
    assert (size(maxwell.maxwell.derived.residuals(E, H), {**MEDIUM, rho: 0.3, z: 0.2}) < 1e-10) == solves


def test_the_inner_fields_solve_maxwells_equations_only_with_the_missing_j():
    harmonic = {**MEDIUM, gamma_n: 1, beta_n: sp.sqrt(59), a: 1, l: 1, E_z(z_prime): 1}

    def residual(E_rho):
        E = sp.Matrix([E_rho, 0, fields.inner_axial_field.statement.printed])
        H = sp.Matrix([0, fields.inner_magnetic_field.statement.printed, 0])
        return size(maxwell.maxwell.derived.residuals(E, H).subs(harmonic), {rho: 0.3, z: 0.2, z_prime: 0.1})

    assert residual(fields.inner_radial_field.derived) < 1e-10
    assert residual(fields.inner_radial_field.statement.printed) > 0.1


def test_other_laws_give_other_fields():
    laws = maxwell.maxwell.derived
    assert maxwell.hertz_fields.function(laws._replace(ampere=-laws.ampere)).derived != maxwell.hertz_fields.derived


def across(wavenumber):
    """The transform of the singular shape over a slot of width 1, over π, by quadrature."""
    return mpmath.quad(lambda angle: mpmath.expj(wavenumber * mpmath.cos(angle) / 2), [0, mpmath.pi]) / mpmath.pi


def weight_of(term, field, axial, point):
    parts = variational.both_integrals(
        term, variational.hermitian_term.derived[1], field, axial, approximations.transforms.derived
    )
    return complex((parts[1] * parts[2] / sp.pi**2).subs({d: 1, l: 4, n: 1, **point}))


def test_the_transcribed_hermitian_form_does_not_give_the_printed_weight():
    undamped = {gamma: sp.Rational(7, 10) * sp.I}
    field = approximations.singular_field.derived.subs(undamped)
    axial = boundary.axial_wavenumber.derived.subs(undamped)
    statement = variational.hermitian_form.statement
    transcribed, corrected = (
        weight_of(form.subs(variational.K(z, z_prime), variational.kernel.derived), field, axial, {})
        for form in (statement.printed, statement.erratum.correct)
    )
    assert corrected == pytest.approx(complex(across(mpmath.pi / 2) ** 2))
    assert transcribed == pytest.approx(complex(across(mpmath.pi / 2 + 1.4) ** 2))


def test_the_weighted_average_is_a_square_only_for_a_short_period_or_the_reverse_wave():
    field, axial = approximations.singular_field.derived, boundary.axial_wavenumber.derived
    term, _ = variational.reaction_term.derived
    forward = weight_of(term, field, axial, {gamma: sp.Rational(3, 10)})
    assert forward == pytest.approx(complex(across(mpmath.pi / 2) * across(mpmath.pi / 2 - 0.6j)))
    reverse = term.subs(E_z(z), field.subs({A: 1, z: -z}))
    assert weight_of(reverse, field, axial, {gamma: sp.Rational(3, 10)}) == pytest.approx(
        complex(across(mpmath.pi / 2) ** 2)
    )


def test_the_uniform_weight_has_a_value_at_the_main_harmonic():
    assert variational.uniform_average.derived.subs(n, 0) == variational.singular_average.derived.subs(n, 0)


def test_the_hankel_connection_fails_in_the_second_quadrant():
    statement = surface.modified_functions.statement
    second_quadrant = Domain(sp.Eq(surface.w, -1 + sp.I, evaluate=False))
    assert decide(Equality(statement.name, statement.printed, domain=second_quadrant)).verdict is Verdict.REFUTED


@pytest.mark.parametrize("decay", [0.01, 0.5, 3])
def test_the_unsimplified_terms_of_a_surface_wave_are_those_of_one_sign(decay):
    x = -2j * decay
    braces = mpmath.hankel2(1, x) / mpmath.hankel2(0, x) - mpmath.besselj(1, x) / mpmath.besselj(0, x)
    term = float(surface.surface_relation.derived.subs({a: 2, n: 0, sigma_n: decay}))
    assert term > 0
    assert complex(braces / (-1j * decay)) == pytest.approx(-term / 2)


def test_root_refuses_what_is_not_linear():
    with pytest.raises(ValueError, match="not linear in gamma"):
        root(gamma**2 - 1, gamma)
