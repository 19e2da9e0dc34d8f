"""The structure, the medium and the idealisations that the whole thesis makes."""

import sympy as sp
from sympy import I, exp, pi

from derivations.thesis.entry import Section, entry
from derivations.thesis.statements import Line, Premise
from derivations.thesis.symbols import d, epsilon, k, mu, omega, phi, rho, wavelength, z

SECTION = Section("I.1", "The problem")

time = sp.Symbol("t", real=True)


@entry("I.0-ideal-wall", "The wall is a perfect conductor without thickness")
def ideal_wall() -> Premise:
    """The tube is endless, and the tangential electric field vanishes on its metal; later entries get that zero."""
    return Premise.defining(sp.Symbol("E_tangential"), sp.S.Zero)


@entry("I.0-narrow-slot", "The slots are narrow")
def narrow_slot() -> Premise:
    """A slot is far narrower than a wavelength, so that its field is axial; later entries get E_φ, which is zero."""
    return Premise(lines=[Line(d, "≪", wavelength), Line(sp.Symbol("E_phi"), "=", sp.S.Zero)], derived=sp.S.Zero)


@entry("I.0-symmetry", "The fields are the same all round the tube")
def circular_symmetry() -> Premise:
    """Only fields that do not depend on φ are sought; later entries get their azimuthal order, which is zero."""
    return Premise.defining(sp.Symbol("m"), sp.S.Zero)


@entry("I.1", "Wavenumber of the medium")
def wavenumber() -> Premise:
    """One linear, isotropic and lossless medium fills all space; later entries get k in terms of ω, ε and μ."""
    return Premise(
        lines=[Line(k**2, "=", omega**2 * epsilon * mu)],
        derived=omega * sp.sqrt(epsilon * mu),
        reading="The text calls ε the permeability and μ the permittivity. All formulas use them in the usual way.",
    )


@entry("I.1-wavelength", "Wavelength in the medium", label="I.1")
def free_wavelength() -> Premise:
    """A plane wave gains a phase of 2π in one wavelength; later entries get λ in terms of k."""
    return Premise(lines=[Line(k**2, "=", (2 * pi / wavelength) ** 2)], derived=2 * pi / k)


@entry("I.2", "Harmonic time dependence")
def time_factor() -> Premise:
    """A field is the real part of its complex amplitude times this factor."""
    factor = exp(I * omega * time)
    real, amplitude = sp.Function("h")(rho, phi, z, time), sp.Function("H")(rho, phi, z)
    return Premise(lines=[Line(real, "=", sp.re(amplitude * factor, evaluate=False))], derived=factor)


def in_k(expression: sp.Expr | sp.Matrix, k_of_medium: sp.Expr) -> sp.Expr | sp.Matrix:
    """The expression with μ removed in favour of k, given the derived result of (I.1).

    >>> in_k(omega**2 * epsilon * mu, wavenumber.derived)
    k**2
    """
    return expression.subs(mu, mu * k**2 / k_of_medium**2)
