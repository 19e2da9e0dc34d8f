"""The slot voltage that an incident mode raises, from the balance of power."""

from collections.abc import Callable

import sympy as sp
from sympy import I, Matrix, conjugate, cos, exp, pi, sin, sqrt

from derivations.thesis.chapter_2 import ii_3a_lorentz
from derivations.thesis.chapter_2.ii_1b_far_field import P_str
from derivations.thesis.chapter_2.ii_2a_modes import cross_section, over_disc
from derivations.thesis.chapter_2.ii_2b_waves import forward_mode
from derivations.thesis.chapter_2.ii_3a_lorentz import (
    A_1,
    PHASE_GLYPH,
    A_1_prime,
    V_0_prime,
    Wave,
    a_1_prime,
    launched,
    launched_back,
    single_mode,
    symmetry,
)
from derivations.thesis.entry import entry, shared, uses
from derivations.thesis.statements import Equation, Formula, Growth, Line, Premise
from derivations.thesis.symbols import V_0, Z_1, Y, a, a_1, beta_1, d, phi, rho, z, zeta

SECTION = ii_3a_lorentz.SECTION

x = sp.Symbol("x", real=True)
RADIATED = {P_str: Y * V_0**2}  # This defines Y; its value is needed only for the numbers of (II.68).


@entry("II.48", "Power through a cross-section")
def poynting() -> Premise:
    """It is the flux of the mean Poynting vector; later entries get its density for a wave whose H_φ is real."""
    E, H = sp.symbols("E_rho H_phi")
    flux = sp.Integral(E * conjugate(H) * rho, (rho, 0, a), (phi, 0, 2 * pi))
    return Premise(
        lines=[Line(sp.Symbol("P"), "=", sp.re(flux, evaluate=False) / 2)],
        derived=lambda wave: wave.E.cross(wave.H)[2] / 2,
    )


@shared
def incident_power(
    density: Callable = uses(poynting),
    mode: Matrix = uses(forward_mode),
    first: dict = uses(single_mode),
    integral: dict = uses(cross_section),
) -> sp.Expr:
    """The power of the TM01 mode of amplitude A_1, taken at z = 0, where both of its fields are real."""
    return over_disc(density(Wave.transverse(*mode.subs(z, 0).xreplace(first)))).xreplace(integral)


@entry("II.48-balance", "Balance of power round the slot")
def power_balance(incident: sp.Expr = uses(incident_power), ratio: sp.Expr = uses(symmetry)) -> Equation:
    """What comes in is reflected, passed on or radiated, and power goes as the squared modulus of an amplitude."""
    reflected, transmitted = (incident * wave * conjugate(wave) for wave in (ratio * a_1, 1 + a_1))
    half = Z_1 * A_1**2 / 2
    return Equation(
        printed=half
        - half * a_1 * conjugate(a_1)
        - half * sp.re((1 + a_1) * (1 + conjugate(a_1)), evaluate=False)
        - P_str,
        derived=incident - reflected - transmitted - P_str,
        unknowns=[a_1, P_str],
    )


@entry("II.50", "The abbreviation x")
def coupling() -> Premise:
    """Over the slot width, it is the amplitude that the slot launches per volt."""
    return Premise.defining(x, 2 * sqrt(pi) / (Z_1 * beta_1) * sin(beta_1 * d / 2))


def balancing_voltage(balance: sp.Expr, amplitude: sp.Expr) -> sp.Expr:
    """The slot voltage, other than zero, for which the launched amplitude meets the balance."""
    expanded = sp.expand(balance.xreplace({**RADIATED, a_1: amplitude}) / V_0)
    in_cosines = sp.expand(expanded.xreplace({exp(way * I * zeta): cos(zeta) + way * I * sin(zeta) for way in (1, -1)}))
    constant, slope = in_cosines.subs(V_0, 0), in_cosines.diff(V_0)
    return sp.factor(-constant / slope)


@entry("II.49", "Slot voltage from the balance of power")
def voltage_locus(
    balance: sp.Expr = uses(power_balance), amplitude: sp.Expr = uses(launched), abbreviation: sp.Expr = uses(coupling)
) -> Formula:
    """With (II.46) and P_str = Y V₀², the balance is solved for V₀. It leaves the phase ζ open."""
    return Formula(
        V_0 * exp(I * zeta) / A_1,
        printed=-x * d * cos(zeta) * exp(I * zeta) / (x**2 + Y * d**2 / Z_1),
        derived=balancing_voltage(balance, amplitude * x / abbreviation) * exp(I * zeta) / A_1,
        given={x: abbreviation},
        reading=f"cos β₁ is read as cos ζ. {PHASE_GLYPH}",
    )


@entry("II.50-locus", "The locus of the slot voltage")
def locus_shape(voltage: sp.Expr = uses(voltage_locus)) -> Formula:
    """The voltage is taken relative to its extreme at ζ = 0."""
    return Formula(
        sp.Symbol("relative_modulus"),
        printed=sp.Abs(cos(zeta)),
        derived=sp.Abs(voltage / voltage.subs(zeta, 0)),
        reading="The thesis describes a sine period, mirrored in the real axis, from 0 to an extreme that is not "
        "transcribed. It is read as a polar plot of |cos ζ|, which is a circle.",
    )


@entry("II.51", "The slot field is in phase with the magnetic field")
def in_phase() -> Premise:
    """The balance of power cannot fix ζ. The thesis chooses zero, as for a resonant slot, and calls this arbitrary."""
    return Premise.defining(zeta, sp.S.Zero)


@entry("II.52", "Slot voltage per unit of incident amplitude")
def slot_voltage(
    locus: sp.Expr = uses(voltage_locus), phase: sp.Expr = uses(in_phase), abbreviation: sp.Expr = uses(coupling)
) -> Formula:
    """The chosen phase is put into (II.49)."""
    return Formula(
        V_0 / A_1,
        printed=-x * d / (x**2 + d**2 * Y / Z_1),
        derived=(locus / exp(I * zeta)).subs(zeta, phase),
        given={x: abbreviation},
    )


@entry("II.52-amplitude", "Amplitude of the launched waves", label="II.52")
def scattered(
    amplitude: sp.Expr = uses(launched),
    voltage: sp.Expr = uses(slot_voltage),
    phase: sp.Expr = uses(in_phase),
    abbreviation: sp.Expr = uses(coupling),
) -> Formula:
    """The slot voltage is put into (II.46)."""
    return Formula(
        a_1,
        printed=-(x**2) / (x**2 + d**2 * Y / Z_1),
        derived=(amplitude * x / abbreviation).xreplace({V_0: voltage * A_1, zeta: phase}),
        given={x: abbreviation},
    )


@entry("II.52-reflection", "Amplitude of the reflected wave", label="II.52")
def reflection(
    amplitude: sp.Expr = uses(scattered), ratio: sp.Expr = uses(symmetry), abbreviation: sp.Expr = uses(coupling)
) -> Formula:
    """It is the wave launched towards −z."""
    return Formula(
        sp.Symbol("b_1"),
        printed=-1 / (1 + d**2 / x**2 * Y / Z_1),
        derived=ratio * amplitude,
        given={x: abbreviation},
    )


@entry("II.52-narrow", "For a narrow slot x is proportional to the width")
def narrow_coupling(abbreviation: sp.Expr = uses(coupling)) -> Growth:
    """So the width all but drops out of (II.52); II.68-width measures what is left."""
    return Growth(x, printed=d, derived=abbreviation, variable=d, point=sp.S.Zero)


@entry("II.52-other-side", "A mode from the other side is scattered alike")
def scattered_back(
    balance: sp.Expr = uses(power_balance),
    amplitude: sp.Expr = uses(launched_back),
    phase: sp.Expr = uses(in_phase),
    abbreviation: sp.Expr = uses(coupling),
) -> Formula:
    """The balance is solved again, with the amplitude of (II.47)."""
    unprimed = (amplitude * x / abbreviation).xreplace({V_0_prime: V_0, A_1_prime: A_1, zeta: phase})
    return Formula(
        a_1_prime,
        printed=-(x**2) / (x**2 + d**2 * Y / Z_1),
        derived=unprimed.xreplace({V_0: balancing_voltage(balance, unprimed)}),
        given={x: abbreviation},
        reading="The thesis says in words that the same equations hold.",
    )


@entry("II.53", "Power that the slot radiates")
def radiated(voltage: sp.Expr = uses(slot_voltage), abbreviation: sp.Expr = uses(coupling)) -> Formula:
    """The slot voltage is put into P_str = Y V₀²."""
    return Formula(
        P_str,
        printed=A_1**2 * Y / (x / d + d / x * Y / Z_1) ** 2,
        derived=RADIATED[P_str].subs(V_0, voltage * A_1),
        given={x: abbreviation},
    )
