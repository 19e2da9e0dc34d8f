"""The figures of the line model for the thesis's tube, with a slot of 1 mm."""

import sympy as sp
from sympy import Matrix, Rational

from derivations.thesis.chapter_2 import ii_4a_line_model
from derivations.thesis.chapter_2.ii_1b_far_field import P_str
from derivations.thesis.chapter_2.ii_1c_power import conductance
from derivations.thesis.chapter_2.ii_2a_modes import ZEROS
from derivations.thesis.chapter_2.ii_2b_waves import phase_constant
from derivations.thesis.chapter_2.ii_3a_lorentz import A_1
from derivations.thesis.chapter_2.ii_3b_power_balance import (
    coupling,
    incident_power,
    radiated,
    reflection,
    scattered,
    x,
)
from derivations.thesis.chapter_2.ii_4a_line_model import line_impedance, series_admittance
from derivations.thesis.entry import entry, in_words, shared, uses
from derivations.thesis.errata import Inherited
from derivations.thesis.statements import Column, Estimate, Number, pinned
from derivations.thesis.steps import abridged, step
from derivations.thesis.symbols import DESIGN_POINT, Z_1, Y, Y_s, a_1, beta_1, d, n
from numerics.functions.zeros import besseljzero

SECTION = ii_4a_line_model.SECTION

#: The first zero of J₀, as the thesis rounds it in (II.42).
ROUNDED_ZERO = {besseljzero(0, 1): "2.405"}

P_inp, P_transm, P_refl = sp.symbols("P_inp P_transm P_refl")


def from_large_Y(correct: object) -> Inherited:
    """The erratum of a figure that rests on the Y of Table I."""
    return Inherited(correct=correct, why="It rests on the Y of Table I, which (II.27) makes 44% too large.")


@shared
def of_guide(impedance: sp.Expr = uses(line_impedance), phase: sp.Expr = uses(phase_constant)) -> dict:
    """Z_1 and β_1 in terms of the radius and the frequency."""
    return {Z_1: impedance, beta_1: phase.subs(ZEROS).subs(n, 1)}


@shared
def of_slot(
    abbreviation: sp.Expr = uses(coupling), guide: dict = uses(of_guide), integral: sp.Expr = uses(conductance)
) -> dict:
    """The same, with x and the integral Y."""
    return {x: abbreviation, **guide, Y: integral}


@entry("II.68a", "Series admittance of the slot", inherits="II.27")
def admittance_figure(
    admittance: sp.Expr = uses(series_admittance), amplitude: sp.Expr = uses(scattered), given: dict = uses(of_slot)
) -> Number:
    derived = step("put (II.52) into (II.67)", sp.factor(admittance.subs(a_1, amplitude)))
    return Number(Y_s, printed="0.531", derived=derived, given=given, erratum=from_large_Y("0.371"))


@entry("II.68b", "Impedance of the TM01 mode, in Ω")
def impedance_figure(guide: dict = uses(of_guide)) -> Number:
    """It is (II.55) for the tube of the design."""
    return Number(Z_1, printed="174.6", derived=step("put in β₁", guide[Z_1].subs(guide)), rounded=ROUNDED_ZERO)


@entry("II.68c", "Phase constant of the TM01 mode, in 1/m")
def phase_figure(phase: sp.Expr = uses(phase_constant)) -> Number:
    """The first zero of J₀ is put into the phase constant of a mode. Near the cut-off its fourth decimal counts."""
    derived = step("take the first mode", phase.subs(ZEROS).subs(n, 1))
    return Number(beta_1, printed="89.85", derived=derived, rounded=ROUNDED_ZERO)


@entry("II.68d", "Amplitude of the waves that the slot launches", inherits="II.27")
def amplitude_figure(amplitude: sp.Expr = uses(scattered), given: dict = uses(of_slot)) -> Number:
    """It is (II.52) with the integral (II.25) for Y."""
    return Number(a_1, printed="-0.485", derived=amplitude, given=given, erratum=from_large_Y("-0.574"))


@entry("II.68e", "Incident power, in W per A²")
def incident_figure(power: sp.Expr = uses(incident_power), guide: dict = uses(of_guide)) -> Number:
    """It is (II.48) for the incident mode."""
    return Number(P_inp / A_1**2, printed="87.3", derived=power / A_1**2, given=guide, rounded=ROUNDED_ZERO)


@entry("II.68f", "Radiated power, in W per A²", inherits="II.27")
def radiated_figure(power: sp.Expr = uses(radiated), given: dict = uses(of_slot)) -> Number:
    """It is (II.53) with the integral (II.25) for Y."""
    return Number(P_str / A_1**2, printed="43.6", derived=power / A_1**2, given=given, erratum=from_large_Y("42.7"))


@entry("II.68g", "Share of the power that passes the slot", inherits="II.27")
def transmitted_share(amplitude: sp.Expr = uses(scattered), given: dict = uses(of_slot)) -> Number:
    """The wave beyond the slot has the amplitude 1 + a₁, which is real."""
    return Number(
        P_transm / P_inp,
        printed="0.265",
        derived=step("square 1 + a₁", sp.factor(1 + amplitude) ** 2),
        given=given,
        reading="W_inp is read as P_inp.",
        erratum=from_large_Y("0.182"),
    )


@entry("II.68h", "Share of the power that is reflected", inherits="II.27")
def reflected_share(amplitude: sp.Expr = uses(reflection), given: dict = uses(of_slot)) -> Number:
    """The reflected wave has the amplitude b₁, which is real."""
    return Number(
        P_refl / P_inp,
        printed="0.235",
        derived=step("square b₁", amplitude**2),
        given=given,
        erratum=from_large_Y("0.329"),
    )


@entry("II.68i", "Share of the power that is radiated")
def radiated_share(
    power: sp.Expr = uses(radiated), incident: sp.Expr = uses(incident_power), given: dict = uses(of_slot)
) -> Number:
    return Number(
        P_str / P_inp,
        printed="0.5",
        derived=step("divide (II.53) by the incident power", power / incident),
        given=given,
        reading="The fraction 1/2 is read as a figure of one digit. The model cannot radiate more than a half.",
    )


@in_words("II.68-quarters", "A quarter of the power is reflected, and a quarter passes", inherits="II.27")
def quarters(
    reflected: sp.Expr = uses(reflected_share), passed: sp.Expr = uses(transmitted_share), given: dict = uses(of_slot)
) -> Estimate:
    """The two shares are held against these round fractions."""
    return Estimate(
        Matrix([P_refl, P_transm]) / P_inp,
        printed=Matrix([Rational(1, 4), Rational(1, 4)]),
        derived=Matrix([reflected, passed]),
        tolerance="0.07",
        given=given,
        where=pinned(DESIGN_POINT),
        reading="We allow the 7% by which the thesis's own 0.235 and 0.265 are rounded to 1/4.",
        erratum=from_large_Y(Matrix([Rational(1, 3), Rational(2, 11)])),
    )


@in_words("II.68-width", "The figures hardly depend on the slot width")
def any_width(passed: sp.Expr = uses(transmitted_share), given: dict = uses(of_slot)) -> Column:
    """The share that passes, which is the most sensitive of the figures, is divided by its value for 1 mm."""
    widths = {f"{width} mm": {d: Rational(width) / 1000} for width in ("0.01", "2", "4")}
    at_1mm = {symbol: sp.Symbol(f"{symbol}_1mm") for symbol in (x, Y)}
    reference, width = sp.symbols("P_transm_1mm d_1mm")
    known = {P_transm: passed, reference: passed.xreplace({**at_1mm, d: width})}
    of_1mm = {name: given[symbol].xreplace({d: width}) for symbol, name in at_1mm.items()}
    return Column(
        P_transm / reference,
        printed=dict.fromkeys(widths, "1"),
        derived=abridged("divide the two", P_transm / reference, known=known),
        rows=widths,
        tolerance="0.05",
        given={**of_1mm, width: DESIGN_POINT[d], **given},
        reading="A few per cent up to 4 mm is read as 5% at these widths. The thesis concludes that the width cannot "
        "set the radiated power. That rests on the premise (II.51); in the full-wave model the share grows with it.",
    )
