"""The fields in terms of that in the slot, and the charge that they leave on the wall."""

import sympy as sp
from sympy import I, Matrix, besselj, hankel2

from derivations.physics.vector_calculus import axial
from derivations.thesis.chapter_1.harmonics import ALL_HARMONICS, SLOT
from derivations.thesis.chapter_1.i_2_boundary import H_phi_e, H_phi_i, across_wall, axial_current, on_wall
from derivations.thesis.chapter_1.i_4a_separation import SECTION as SECTION
from derivations.thesis.chapter_1.i_4b_matching import fitted_fields, fitted_potentials, printed_source
from derivations.thesis.entry import entry, in_words, uses
from derivations.thesis.errata import Slip
from derivations.thesis.ranges import Ranges
from derivations.thesis.statements import Formula, Series
from derivations.thesis.steps import step
from derivations.thesis.symbols import CYLINDRICAL, Vector, a, beta_n, div, epsilon, gamma_n, omega, rho

E_rho_i, E_rho_e, q = sp.symbols("E_rho_i E_rho_e q")


def printed_fields(Z: type[sp.Function]) -> Matrix:
    """E_ρ, E_z and H_φ as (I.25) prints them, for this kind of cylinder function. For printed forms only."""
    radial = [
        gamma_n / beta_n * Z(1, beta_n * rho),
        Z(0, beta_n * rho),
        I * omega * epsilon / beta_n * Z(1, beta_n * rho),
    ]
    return Matrix(radial) * printed_source() / Z(0, beta_n * a)


@entry("I.25a", "Radial electric field inside the tube")
def inner_radial_field(fields: Matrix = uses(fitted_fields), over: Ranges = uses(fitted_potentials.ranges)) -> Series:
    printed = printed_fields(besselj)[0]
    return Series(
        E_rho_i,
        printed=printed,
        derived=step("put the amplitudes of (I.21) into E_ρ", fields[0, 0]),
        printed_over=ALL_HARMONICS + SLOT,
        over=over,
        erratum=Slip(
            correct=I * printed,
            why="The derivative along z brings a factor j. The conservation of charge, stated next, needs it.",
        ),
    )


@entry("I.25b", "Axial electric field inside the tube")
def inner_axial_field(fields: Matrix = uses(fitted_fields), over: Ranges = uses(fitted_potentials.ranges)) -> Series:
    return Series(
        sp.Symbol("E_z_i"),
        printed=printed_fields(besselj)[1],
        derived=step("put the amplitudes of (I.21) into E_z", fields[1, 0]),
        printed_over=ALL_HARMONICS + SLOT,
        over=over,
    )


@entry("I.25c", "Magnetic field inside the tube")
def inner_magnetic_field(fields: Matrix = uses(fitted_fields), over: Ranges = uses(fitted_potentials.ranges)) -> Series:
    return Series(
        H_phi_i,
        printed=printed_fields(besselj)[2],
        derived=step("put the amplitudes of (I.21) into H_φ", fields[2, 0]),
        printed_over=ALL_HARMONICS + SLOT,
        over=over,
        reading="The left side is transcribed as E_φ and read as H_φ: section I.5.2 cites it as the magnetic field.",
    )


@in_words("I.25-outside", "Outside the tube the fields are (I.25) with Hankel functions")
def outer_fields(fields: Matrix = uses(fitted_fields), over: Ranges = uses(fitted_potentials.ranges)) -> Series:
    return Series(
        Matrix([E_rho_e, sp.Symbol("E_z_e"), H_phi_e]),
        printed=sp.diag(I, 1, 1) * printed_fields(hankel2),
        derived=step("put the amplitudes of (I.21) into the outer fields", fields[:, 1]),
        printed_over=ALL_HARMONICS + SLOT,
        over=over,
        reading="The slip in (I.25a) is not counted again.",
    )


@entry("I.25-charge", "Charge on the wall")
def wall_charge() -> Formula:
    E = across_wall(Matrix([E_rho_i, 0, 0]), Matrix([E_rho_e, 0, 0]))
    return Formula(
        q / epsilon,
        printed=E_rho_e - E_rho_i,
        derived=step("keep the part of ∇·E that lies on the wall", on_wall(CYLINDRICAL.divergence(E))),
        reading="ε₀ is read as the ε of the medium.",
    )


@entry("I.25-conservation", "The fields conserve the charge on the wall")
def charge_conservation(
    fields: Matrix = uses(fitted_fields), current: sp.Expr = uses(axial_current), charge: sp.Expr = uses(wall_charge)
) -> Formula:
    """The current comes from the jump of H_φ and the charge from that of E_ρ, harmonic by harmonic."""
    at_wall = dict(zip((E_rho_i, E_rho_e, H_phi_i, H_phi_e), fields[::2, :].subs(rho, a), strict=True))
    return Formula(
        div(Vector("J")),
        printed=-I * omega * q,
        derived=step(
            "differentiate the jump of H_φ along z, for one harmonic",
            CYLINDRICAL.divergence(axial(current.xreplace(at_wall))),
        ),
        given={q: epsilon * charge.xreplace(at_wall)},
        reading="It is checked under the sum and the integral of (I.25).",
    )
