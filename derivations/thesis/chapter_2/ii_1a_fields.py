"""The fields of an axial vector potential, in spherical and cylindrical coordinates."""

import sympy as sp
from sympy import I, Matrix, cos, cot, diff, exp, sin, sqrt

from derivations.physics.vector_calculus import Coordinates, axial
from derivations.thesis.chapter_1.i_1_problem import circular_symmetry, in_k, time_factor, wavenumber
from derivations.thesis.chapter_1.i_3_maxwell import Maxwell, maxwell
from derivations.thesis.entry import Section, entry, uses
from derivations.thesis.lines import Line
from derivations.thesis.statements import Equation, Formula, Premise
from derivations.thesis.steps import step
from derivations.thesis.symbols import SPHERICAL, Vector, curl, epsilon, k, mu, omega, phi, r, rho, theta, z

SECTION = Section(
    "II.1",
    "The power that one slot radiates",
    "Chapter II starts again, from one slot. With a uniform field in it, a Fourier integral gives the field outside, "
    "and its far form gives the radiated power (II.25). The thesis computes that power and the pattern for a radius "
    "of 14 mm at 9250 MHz. Its part near the axis, (II.27), is too large, and most later numbers inherit this.",
)

x, y = sp.symbols("x y", real=True)
A_x, A_y, A_z, H_phi = sp.symbols("A_x A_y A_z H_phi", cls=sp.Function)

CARTESIAN = Coordinates((x, y, z), (sp.S.One,) * 3)
POTENTIAL = Matrix([A_x(x, y, z), A_y(x, y, z), A_z(x, y, z)])


def in_meridian(expression: sp.Expr | Matrix, potential: Matrix) -> sp.Expr | Matrix:
    """A Cartesian result for this potential, in the half plane φ = 0, where x runs along ρ and y along φ."""
    components = potential.subs(rho, sqrt(x**2 + y**2))
    return expression.xreplace(dict(zip(POTENTIAL, components, strict=True))).doit().subs({y: 0, x: rho}).doit()


@entry("II.1", "Harmonic time dependence, as in chapter I")
def oscillation(factor: sp.Expr = uses(time_factor)) -> Premise:
    """Every field carries this factor."""
    return Premise(lines=[Line(sp.S.Zero, "", factor)], derived=factor)


@entry("II.1-potential", "The magnetic vector potential")
def vector_potential() -> Premise:
    """H has no divergence, so it is the curl of a potential A, whose own divergence is set by the Lorenz gauge."""
    return Premise(lines=[Line(Vector("H"), "=", curl(Vector("A")))], derived=CARTESIAN.curl(POTENTIAL))


@entry("II.2", "Wave equation of the vector potential")
def vector_wave_equation(
    H: Matrix = uses(vector_potential), laws: Maxwell = uses(maxwell), k_medium: sp.Expr = uses(wavenumber)
) -> Equation:
    """Ampère's law gives E. By Faraday's, jωε(E + jωμA) is a gradient, which the gauge makes that of ∇·A."""
    E = laws.electric(H, CARTESIAN)
    step("take the axial field from Ampère's law", E[2], of=sp.Symbol("E_z"))
    curl_free = laws.ampere * (E - laws.faraday * POTENTIAL)
    residual = CARTESIAN.gradient(CARTESIAN.divergence(POTENTIAL)) - curl_free
    A = A_z(x, y, z)
    return Equation(
        printed=diff(A, x, 2) + diff(A, y, 2) + diff(A, z, 2) + k**2 * A,
        derived=step("set jωε(E + jωμA) equal to the gradient of ∇·A", in_k(sp.expand(residual[2]), k_medium)),
        unknowns=(x, y, z),
        reading="The vector equation is written out for one Cartesian component; the other two are alike.",
    )


@entry("II.3", "Wavenumber of the medium, as in chapter I")
def wavenumber_squared(k_medium: sp.Expr = uses(wavenumber)) -> Premise:
    """This repeats (I.1)."""
    return Premise.defining(k**2, k_medium**2)


@entry("II.4", "Electric field of the vector potential")
def electric_field(
    H: Matrix = uses(vector_potential),
    laws: Maxwell = uses(maxwell),
    wave: sp.Expr = uses(vector_wave_equation),
    k_medium: sp.Expr = uses(wavenumber),
) -> Formula:
    """Ampère's law gives the double curl of A, and the wave equation removes the Laplacian from it."""
    by_ampere = step("take the curl of H, over jωε", laws.electric(H, CARTESIAN))
    zeros = POTENTIAL.applyfunc(lambda A: wave.xreplace({A_z(x, y, z): A, k: k_medium}))
    return Formula(
        Matrix(sp.symbols("E_x E_y E_z")),
        printed=CARTESIAN.gradient(CARTESIAN.divergence(POTENTIAL)) / (I * omega * epsilon)
        - I * omega * mu * POTENTIAL,
        derived=step("add the wave equation (II.2), over jωε", sp.expand(by_ampere + zeros / laws.ampere)),
        reading="The vectors are written out in Cartesian components.",
    )


@entry("II.5", "An axial potential")
def axial_potential(order: sp.Expr = uses(circular_symmetry)) -> Premise:
    """A has a z-component only, the same all round the tube; this gives the TM0n fields, which have no E_φ."""
    return Premise(lines=[Line(POTENTIAL[:2, :], "=", sp.S.Zero)], derived=axial(A_z(rho, z) * exp(-I * order * phi)))


@entry("II.6", "Magnetic field in spherical coordinates")
def spherical_magnetic(H: Matrix = uses(vector_potential), potential: Matrix = uses(axial_potential)) -> Formula:
    A = A_z(r, theta)
    slope, azimuthal = (
        diff(A_z(rho, z), rho),
        step("take the curl of the axial potential", in_meridian(H[1], potential)),
    )
    along_rho = SPHERICAL.gradient(A).dot(Matrix([sin(theta), cos(theta), 0]))
    return Formula(
        sp.Symbol("H_phi"),
        printed=-(sp.Derivative(r * A * sin(theta), r) + sp.Derivative(A * cos(theta), theta)) / r,
        derived=step("write the slope along ρ in r and θ", azimuthal.subs(slope, along_rho)),
        reading="E_φ on the left is read as H_φ. The two stray unit vectors are dropped, as they are before (II.22).",
    )


@entry("II.6-electric", "Electric field in spherical coordinates", label="II.6")
def spherical_electric(laws: Maxwell = uses(maxwell)) -> Formula:
    """Ampère's law for a magnetic field that circles the axis."""
    H = H_phi(r, theta)
    return Formula(
        Matrix(sp.symbols("E_r E_theta")),
        printed=Matrix([diff(H, theta) / r + cot(theta) / r * H, -diff(H, r) - H / r]) / (I * omega * epsilon),
        derived=step("take the curl of H, over jωε", laws.electric(Matrix([0, 0, H]), SPHERICAL)[:2, :]),
        reading="The number II.6 is printed twice. H_ρ is read as H_φ.",
    )


@entry("II.7", "Fields in cylindrical coordinates")
def cylindrical_fields(
    H: Matrix = uses(vector_potential),
    E: Matrix = uses(electric_field),
    potential: Matrix = uses(axial_potential),
    k_medium: sp.Expr = uses(wavenumber),
) -> Formula:
    A, ampere = A_z(rho, z), I * omega * epsilon
    return Formula(
        Matrix(sp.symbols("H_phi E_rho E_z")),
        printed=Matrix([-diff(A, rho), diff(A, z, rho) / ampere, (diff(A, z, 2) + k**2 * A) / ampere]),
        derived=step(
            "put the axial potential into (II.4)", in_k(in_meridian(Matrix([H[1], E[0], E[2]]), potential), k_medium)
        ),
        reading="H_ρ is read as H_φ, and the numerator i as 1.",
    )


@entry("II.8", "Wave equation in cylindrical coordinates")
def wave_equation(wave: sp.Expr = uses(vector_wave_equation), potential: Matrix = uses(axial_potential)) -> Equation:
    A = A_z(rho, z)
    return Equation(
        printed=sp.Derivative(rho * diff(A, rho), rho) / rho + diff(A, z, 2) + k**2 * A,
        derived=step("put the axial potential into (II.2)", sp.expand(in_meridian(wave, potential))),
        unknowns=(rho, z),
    )
