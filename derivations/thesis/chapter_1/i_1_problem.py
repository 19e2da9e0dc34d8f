"""The structure, the medium and the idealisations that the whole thesis makes."""

import sympy as sp
from sympy import I, exp, pi

from derivations.thesis.entry import NotChecked, Section, entry, in_words, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lines import Line
from derivations.thesis.statements import Formula, Premise
from derivations.thesis.steps import step
from derivations.thesis.symbols import d, epsilon, k, l, m, mu, omega, phi, rho, wavelength, z

SECTION = Section(
    "I.1",
    "The problem",
    "A metal tube is cut all round by narrow slots at equal distances, so that a wave inside it leaks out. Chapter I "
    "seeks the waves that an endless tube of this kind can carry. The wall is taken to be a perfect conductor without "
    "thickness, and the fields to be the same all round.",
)

NOT_CHECKED = [
    NotChecked("The pattern of a longitudinal slot, after Fradin", "It reports the literature, on another antenna."),
    NotChecked("The work of Hyneman, Honey, Sensiper and others", "It reports the literature and gives no formula."),
    NotChecked("Figure 1, the structure", "The transcription has no figures."),
    NotChecked("A thin wall acts much like one without thickness", "No thickness or size of the effect is given."),
]

time = sp.Symbol("t", real=True)


@entry("I.0-ideal-wall", "The wall is a perfect conductor without thickness")
def ideal_wall() -> Premise:
    """The tube is endless, and the tangential electric field vanishes on its metal."""
    return Premise.defining(sp.Symbol("E_tangential"), sp.S.Zero)


@entry("I.0-narrow-slot", "The slots are narrow")
def narrow_slot() -> Premise:
    """A slot is far narrower than a wavelength, so that its field is axial."""
    return Premise(lines=[Line(d, "≪", wavelength), Line(sp.Symbol("E_phi"), "=", sp.S.Zero)], derived=sp.S.Zero)


@entry("I.0-symmetry", "The fields are the same all round the tube")
def circular_symmetry() -> Premise:
    """Only fields that do not depend on φ are sought, so their azimuthal order is zero."""
    component = sp.Function("F")(rho, phi, z)
    return Premise(lines=[Line(component.diff(phi), "=", sp.S.Zero)], derived=sp.S.Zero)


@entry("I.0-slots", "The slots repeat along the tube")
def slot_edges() -> Premise:
    """Slot number m runs from z₁ to z₂: it has the width d and its centre at z = ml."""
    edges = sp.Matrix([m * l - d / 2, m * l + d / 2])
    return Premise.defining(sp.Matrix(sp.symbols("z_1 z_2")), edges)


@in_words("I.0-ring-width", "A metal ring has the width l")
def ring_width(edges: sp.Matrix = uses(slot_edges)) -> Formula:
    """A ring reaches from the end of one slot to the start of the next."""
    start, end = edges
    return Formula(
        sp.Symbol("w"),
        printed=l,
        derived=step("subtract the end of slot m from the start of slot m + 1", sp.expand(start.subs(m, m + 1) - end)),
        reading="The text gives l both as the width of a ring and as the period.",
        erratum=Slip(correct=l - d, why="A period holds a ring and a slot. (I.8) and (I.11) use rings of width l − d."),
    )


@entry("I.1", "Wavenumber of the medium")
def wavenumber() -> Premise:
    """One linear, isotropic and lossless medium fills all space."""
    return Premise(
        lines=[Line(k**2, "=", omega**2 * epsilon * mu)],
        derived=omega * sp.sqrt(epsilon * mu),
        reading="The text calls ε the permeability and μ the permittivity. All formulas use them in the usual way.",
    )


@entry("I.1-wavelength", "Wavelength in the medium", label="I.1")
def free_wavelength() -> Premise:
    """A plane wave gains a phase of 2π in one wavelength."""
    return Premise(lines=[Line(k**2, "=", (2 * pi / wavelength) ** 2)], derived=2 * pi / k)


@entry("I.2", "Harmonic time dependence")
def time_factor() -> Premise:
    """A field is the real part of its complex amplitude times this factor."""
    factor = exp(I * omega * time)
    real, amplitude = sp.Function("H_real")(time), sp.Symbol("H_phasor")
    return Premise(lines=[Line(real, "=", sp.re(amplitude * factor, evaluate=False))], derived=factor)


def in_k(expression: sp.Expr | sp.Matrix, k_of_medium: sp.Expr) -> sp.Expr | sp.Matrix:
    """The expression with μ removed in favour of k, given the derived result of (I.1).

    >>> in_k(omega**2 * epsilon * mu, wavenumber.derived)
    k**2
    """
    return expression.subs(mu, mu * k**2 / k_of_medium**2)
