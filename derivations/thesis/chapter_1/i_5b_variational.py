"""Dispersion relations that weigh the integral equation over the whole slot."""

import sympy as sp
from sympy import I, Matrix, conjugate, exp

from derivations.thesis.chapter_1.harmonics import (
    E_z,
    joined,
    over_n,
    over_slot,
    printed_quotients,
    printed_weights,
    sigma_n,
    z_prime,
)
from derivations.thesis.chapter_1.i_2_boundary import H_phi_e, H_phi_i, axial_wavenumber
from derivations.thesis.chapter_1.i_4a_separation import radial_wavenumber
from derivations.thesis.chapter_1.i_4b_matching import integral_equation, magnetic_jump
from derivations.thesis.chapter_1.i_5a_approximations import SECTION as SECTION
from derivations.thesis.chapter_1.i_5a_approximations import (
    across_slot,
    dispersion_relation,
    singular_field,
    transforms,
    uniform_field,
    with_field,
)
from derivations.thesis.entry import NotChecked, entry, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.statements import Equation, Formula, Line, Premise, Series
from derivations.thesis.symbols import beta, beta_n, d, gamma, gamma_n, l, n, wavelength, z

NOT_CHECKED = [
    NotChecked("Hyneman's formulas agreed with measurements", "It reports the literature, on another guide.")
]

#: The kernel, and its terms n and −n.
K, K_n, K_minus_n = sp.symbols("K K_n K_minus_n", cls=sp.Function)


def over_slot_twice(integrand: sp.Expr) -> sp.Expr:
    """The integral over both points of the slot."""
    return sp.Integral(over_slot(integrand), (z, -d / 2, d / 2))


@entry("I.33", "H_φ is matched on average, weighted by the slot's field")
def reaction() -> Premise:
    """The jump of H_φ is to do no work on the field in the slot; later entries get the weight."""
    work = sp.Integral(E_z(z) * (H_phi_e - H_phi_i), (z, -d / 2, d / 2))
    return Premise(lines=[Line(work, "=", sp.S.Zero)], derived=E_z(z))


@entry("I.33-short-period", "The period is far shorter than a wavelength")
def short_period() -> Premise:
    """The thesis makes this a condition of (I.33). Later entries get γd, which then tends to zero."""
    return Premise(lines=[Line(l / wavelength, "→", sp.S.Zero)], derived=sp.S.Zero)


@shared
def kernel_term(term: sp.Expr = uses(integral_equation)) -> sp.Expr:
    """What multiplies the slot's field in one term of (I.24)."""
    return term / E_z(z_prime)


@entry("I.33-stationary", "(I.33) is stationary when the period is short")
def symmetric_kernel(
    term: sp.Expr = uses(kernel_term),
    axial: sp.Expr = uses(axial_wavenumber),
    radial: sp.Expr = uses(radial_wavenumber),
    phase: sp.Expr = uses(short_period),
) -> Formula:
    """Harmonic −n with the points swapped is held against harmonic n, in the limit of a short period."""
    limit = term.subs(beta_n, radial).subs(gamma_n, axial).subs(gamma, phase / d)
    return Formula(
        K_minus_n(z_prime, z) / K_n(z, z_prime),
        printed=sp.S.One,
        derived=joined(limit.xreplace({n: -n, z: z_prime, z_prime: z}) / limit),
        reading="A quadratic form is stationary at a solution if its kernel is symmetric, so that is what is checked.",
    )


def both_integrals(integrand: sp.Expr, field: sp.Expr, axial: sp.Expr, known: dict[sp.Expr, sp.Expr]) -> Matrix:
    """A term in z and z′ for an assumed field, as its constant factor and its integrals over z′ and over z."""
    split = integrand.replace(exp, lambda power: sp.expand(exp(power)))
    rest, source = split.as_independent(z_prime)
    constant, test = rest.as_independent(z)
    integrals = (across_slot(with_field(part, field, axial), known) for part in (source, test.subs(z, z_prime)))
    return Matrix([constant, *integrals])


@shared
def reaction_term(weight: sp.Expr = uses(reaction), jump: sp.Expr = uses(magnetic_jump)) -> sp.Expr:
    """The integrand of (I.33) for one harmonic."""
    return weight * jump


@entry("I.34", "Dispersion relation of the singular field, matched on average")
def singular_average(
    term: sp.Expr = uses(reaction_term),
    field: sp.Expr = uses(singular_field),
    axial: sp.Expr = uses(axial_wavenumber),
    known: dict[sp.Expr, sp.Expr] = uses(transforms),
    phase: sp.Expr = uses(short_period),
) -> Equation:
    """The jump (I.22) is put into (I.33). The integral over z gives J₀(nπd/l − jγd); a short period drops the γd."""
    return dispersion_relation(
        printed_weights()[0] ** 2,
        sp.Mul(*both_integrals(term, field, axial, known)).subs(gamma, phase / d),
        reading="The exponent of J₀ is transcribed as e and read as 2, as in the next line. With the weight E_z(−z), "
        "the field of the wave that runs the other way, this form would hold for any period.",
    )


@entry("I.34-uniform", "Dispersion relation of the uniform field, matched on average")
def uniform_average(
    term: sp.Expr = uses(reaction_term),
    field: sp.Expr = uses(uniform_field),
    axial: sp.Expr = uses(axial_wavenumber),
    known: dict[sp.Expr, sp.Expr] = uses(transforms),
    phase: sp.Expr = uses(short_period),
) -> Equation:
    """The jump (I.22) is put into (I.33), both integrals are worked out, and a short period drops γd."""
    integrated = sp.Mul(*both_integrals(term, field, axial, known))
    return dispersion_relation(printed_weights()[1] ** 2, integrated.subs(gamma, phase / d))


@entry("I.35", "The kernel of the integral equation")
def kernel(term: sp.Expr = uses(kernel_term)) -> Series:
    """It is what multiplies the slot's field under the integral of (I.24)."""
    return Series(
        K(z, z_prime),
        printed=printed_quotients() / beta_n * exp(I * gamma_n * (z_prime - z)),
        derived=term,
        under=over_n,
    )


@entry("I.35-equation", "The integral equation written with its kernel")
def kernel_equation(equation: sp.Expr = uses(integral_equation), term: sp.Expr = uses(kernel)) -> Equation:
    """The sum in (I.24) is taken inside the integral, where it is the kernel."""
    return Equation(
        printed=E_z(z_prime) * K(z, z_prime),
        derived=equation / term * K(z, z_prime),
        unknowns=[z, z_prime],
        under=over_slot,
    )


@entry("I.36", "The Hermitian form of the integral equation")
def hermitian_form(equation: sp.Expr = uses(kernel_equation)) -> Equation:
    """The equation holds at each z, so it is weighted with the conjugate field at z and integrated."""
    return Equation(
        printed=conjugate(E_z(z_prime)) * E_z(z) * K(z, z_prime),
        derived=conjugate(E_z(z)) * equation,
        unknowns=[z, z_prime],
        under=over_slot_twice,
        erratum=Slip(
            correct=conjugate(E_z(z)) * E_z(z_prime) * K(z, z_prime),
            why="The star is on the wrong factor. As transcribed the form gives J₀²(nπd/l + βd); "
            "(I.38) has the J₀²(nπd/l) of the right one.",
        ),
    )


@entry("I.36-surface-wave", "A surface wave is not damped")
def surface_wave() -> Premise:
    """Its propagation constant is imaginary."""
    return Premise.defining(gamma, I * beta)


@entry("I.37", "The kernel of a surface wave is Hermitian")
def hermitian_kernel(term: sp.Expr = uses(kernel)) -> Formula:
    """Each term is held against its conjugate with the points swapped, for a real γₙ and an imaginary βₙ."""
    slow = term.subs(beta_n, -I * sigma_n)
    return Formula(
        K_n(z, z_prime),
        printed=conjugate(K_n(z_prime, z)),
        derived=slow,
        given={K_n(z_prime, z): slow.xreplace({z: z_prime, z_prime: z})},
        where=[sp.Q.real(gamma_n)],
        reading="It is stated as the condition for (I.36) to be stationary, and is checked where it is said to hold, "
        "for each term Kₙ of the kernel.",
    )


@shared
def hermitian_term(form: sp.Expr = uses(hermitian_form), term: sp.Expr = uses(kernel)) -> sp.Expr:
    """The integrand of (I.36) for one harmonic."""
    return form.subs(K(z, z_prime), term)


@entry("I.38", "Dispersion relation of a surface wave with the singular field")
def singular_hermitian(
    term: sp.Expr = uses(hermitian_term),
    field: sp.Expr = uses(singular_field),
    axial: sp.Expr = uses(axial_wavenumber),
    known: dict[sp.Expr, sp.Expr] = uses(transforms),
    undamped: sp.Expr = uses(surface_wave),
) -> Equation:
    """For an imaginary γ the two integrals of (I.36) are each other's conjugates."""
    integrals = both_integrals(term, field.subs(gamma, undamped), axial.subs(gamma, undamped), known)
    return dispersion_relation(printed_weights()[0] ** 2, sp.Mul(*integrals))


@entry("I.38-uniform", "Dispersion relation of a surface wave with the uniform field")
def uniform_hermitian(
    term: sp.Expr = uses(hermitian_term),
    field: sp.Expr = uses(uniform_field),
    axial: sp.Expr = uses(axial_wavenumber),
    known: dict[sp.Expr, sp.Expr] = uses(transforms),
    undamped: sp.Expr = uses(surface_wave),
) -> Equation:
    """For an imaginary γ the two integrals of (I.36) are each other's conjugates."""
    integrals = both_integrals(term, field.subs(gamma, undamped), axial.subs(gamma, undamped), known)
    return dispersion_relation(printed_weights()[1] ** 2, sp.Mul(*integrals), reading="It is given in words.")
