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
    first_mode,
    launched,
    launched_back,
    single_mode,
    symmetry,
)
from derivations.thesis.entry import entry, in_words, shared, uses
from derivations.thesis.lines import Line
from derivations.thesis.statements import Equation, Formula, Growth, Premise
from derivations.thesis.steps import root, step, vanishes
from derivations.thesis.symbols import V_0, Z_1, Y, a, a_1, beta_1, d, phi, rho, z, zeta

SECTION = ii_3a_lorentz.SECTION

x = sp.Symbol("x", real=True)
RADIATED = {P_str: Y * V_0**2}  # This defines Y; its value is needed only for the numbers of (II.68).


@entry("II.48", "Power through a cross-section")
def poynting() -> Premise:
    """It is the flux of the mean Poynting vector."""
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
    first: dict = uses(first_mode),
    integral: dict = uses(cross_section),
) -> sp.Expr:
    """The power of the TM01 mode of amplitude A_1, taken at z = 0, where both of its fields are real."""
    power = over_disc(density(Wave.transverse(*mode.subs(z, 0).xreplace(first)))).xreplace(integral)
    return step("apply (II.48) to the incident mode", power, of=sp.Symbol("P_inp"))


@entry("II.48-balance", "Balance of power round the slot")
def power_balance(
    incident: sp.Expr = uses(incident_power), ratio: sp.Expr = uses(symmetry), _: None = uses(single_mode)
) -> Equation:
    """What comes in is reflected, passed on or radiated, and power goes as the squared modulus of an amplitude."""
    reflected, transmitted = (incident * wave * conjugate(wave) for wave in (ratio * a_1, 1 + a_1))
    step(
        "square the amplitudes of the waves that leave",
        Matrix([reflected, transmitted]),
        Matrix(sp.symbols("P_refl P_transm")),
    )
    half = Z_1 * A_1**2 / 2
    return Equation(
        printed=half
        - half * a_1 * conjugate(a_1)
        - half * sp.re((1 + a_1) * (1 + conjugate(a_1)), evaluate=False)
        - P_str,
        derived=step(
            "take these and the radiated power from the incident one", incident - reflected - transmitted - P_str
        ),
        unknowns=[a_1, P_str],
    )


@entry("II.50", "The abbreviation x")
def coupling() -> Premise:
    """Over the slot width, it is the amplitude that the slot launches per volt."""
    return Premise.defining(x, 2 * sqrt(pi) / (Z_1 * beta_1) * sin(beta_1 * d / 2))


def balancing_voltage(balance: sp.Expr, amplitude: sp.Expr, voltage: sp.Symbol = V_0, name: sp.Symbol = a_1) -> sp.Expr:
    """The slot voltage, other than zero, for which the launched amplitude meets the balance."""
    radiated, guided = sp.expand(-balance.subs(a_1, name)).as_independent(name, as_Add=True)
    short = vanishes("multiply out the balance; the incident power cancels", radiated + sp.factor(guided))
    step("write the launched amplitude with the abbreviation x", amplitude, of=name)
    filled = sp.expand(short.xreplace({P_str: RADIATED[P_str].subs(V_0, voltage), name: amplitude}))
    filled = sp.expand(filled.xreplace({exp(way * I * zeta): cos(zeta) + way * I * sin(zeta) for way in (1, -1)}))
    vanishes("put in that amplitude, and the radiated power, Y times the voltage squared", filled)
    linear = vanishes("divide by the voltage, which is not zero", sp.expand(filled / voltage))
    return step("solve for the voltage", sp.factor(root(linear, voltage)), of=voltage)


@entry("II.49", "Slot voltage from the balance of power")
def voltage_locus(
    balance: sp.Expr = uses(power_balance), amplitude: sp.Expr = uses(launched), abbreviation: sp.Expr = uses(coupling)
) -> Formula:
    """With (II.46) and P_str = Y V₀², the balance is solved for V₀. It leaves the phase ζ open."""
    return Formula(
        V_0 * exp(I * zeta) / A_1,
        printed=-x * d * cos(zeta) * exp(I * zeta) / (x**2 + Y * d**2 / Z_1),
        derived=step(
            "multiply by exp(jζ)/A₁", balancing_voltage(balance, amplitude * x / abbreviation) * exp(I * zeta) / A_1
        ),
        given={x: abbreviation},
        reading=f"cos β₁ is read as cos ζ. {PHASE_GLYPH}",
    )


@in_words("II.50-locus", "The locus of the slot voltage is a mirrored period of a sine")
def locus_shape(voltage: sp.Expr = uses(voltage_locus)) -> Formula:
    """The voltage is taken relative to its extreme at ζ = 0."""
    return Formula(
        V_0 / sp.Symbol("V_max"),
        printed=sp.Abs(cos(zeta)),
        derived=step("divide the modulus of (II.49) by that at ζ = 0", sp.Abs(voltage / voltage.subs(zeta, 0))),
        reading="It runs from 0 to an extreme that is not transcribed. It is read as a polar plot of |cos ζ|, which "
        "is a circle.",
    )


@entry("II.51", "The slot field is in phase with the magnetic field")
def in_phase() -> Premise:
    """The balance of power cannot fix ζ. The thesis chooses zero, as for a resonant slot, and calls this arbitrary."""
    return Premise.defining(zeta, sp.S.Zero)


@entry("II.52", "Slot voltage per unit of incident amplitude")
def slot_voltage(
    balance: sp.Expr = uses(power_balance),
    amplitude: sp.Expr = uses(launched),
    phase: sp.Expr = uses(in_phase),
    abbreviation: sp.Expr = uses(coupling),
) -> Formula:
    """With the phase chosen, the balance of power fixes the slot voltage. The result is (II.49) at ζ = 0."""
    voltage = balancing_voltage(balance, (amplitude * x / abbreviation).subs(zeta, phase))
    top, bottom = sp.fraction(voltage / A_1)
    return Formula(
        V_0 / A_1,
        printed=-x * d / (x**2 + d**2 * Y / Z_1),
        derived=step("divide by A₁, and above and below by Z₁", top / Z_1 / sp.expand(bottom / Z_1)),
        given={x: abbreviation},
    )


@entry("II.52-amplitude", "Amplitude of the launched waves", label="II.52")
def scattered(
    amplitude: sp.Expr = uses(launched),
    voltage: sp.Expr = uses(slot_voltage),
    phase: sp.Expr = uses(in_phase),
    abbreviation: sp.Expr = uses(coupling),
) -> Formula:
    return Formula(
        a_1,
        printed=-(x**2) / (x**2 + d**2 * Y / Z_1),
        derived=step(
            "put the slot voltage into (II.46)",
            (amplitude * x / abbreviation).xreplace({V_0: voltage * A_1, zeta: phase}),
        ),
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
        derived=step("use that both waves are equal", ratio * amplitude),
        given={x: abbreviation},
    )


@in_words("II.52-narrow", "For a narrow slot x is proportional to the width")
def narrow_coupling(abbreviation: sp.Expr = uses(coupling)) -> Growth:
    """So the width all but drops out of (II.52); II.68-width measures what is left."""
    return Growth(x, printed=d, derived=abbreviation, variable=d, point=sp.S.Zero)


@in_words("II.52-other-side", "A mode from the other side is scattered alike")
def scattered_back(
    balance: sp.Expr = uses(power_balance),
    amplitude: sp.Expr = uses(launched_back),
    phase: sp.Expr = uses(in_phase),
    abbreviation: sp.Expr = uses(coupling),
) -> Formula:
    """The balance is solved again, with the amplitude of (II.47)."""
    launched = (amplitude * x / abbreviation).subs(zeta, phase)
    voltage = balancing_voltage(balance.subs(A_1, A_1_prime), launched, V_0_prime, a_1_prime)
    return Formula(
        a_1_prime,
        printed=-(x**2) / (x**2 + d**2 * Y / Z_1),
        derived=step("put that voltage into the amplitude", launched.subs(V_0_prime, voltage)),
        given={x: abbreviation},
    )


@entry("II.53", "Power that the slot radiates")
def radiated(voltage: sp.Expr = uses(slot_voltage), abbreviation: sp.Expr = uses(coupling)) -> Formula:
    return Formula(
        P_str,
        printed=A_1**2 * Y / (x / d + d / x * Y / Z_1) ** 2,
        derived=step("put the slot voltage into YV₀²", RADIATED[P_str].subs(V_0, voltage * A_1)),
        given={x: abbreviation},
    )
