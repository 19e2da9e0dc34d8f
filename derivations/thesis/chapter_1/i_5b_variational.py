"""Dispersion relations that weigh the integral equation over the whole slot."""

from functools import partial

import sympy as sp
from sympy import I, Matrix, conjugate, exp

from derivations.thesis.chapter_1.harmonics import (
    ALL_HARMONICS,
    SLOT,
    E_z,
    joined,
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
from derivations.thesis.entry import NotChecked, entry, in_words, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lines import Line
from derivations.thesis.numerical_checks import effect_of_dropping
from derivations.thesis.ranges import Ranges, renamed, under
from derivations.thesis.statements import Equation, Formula, Premise, Series
from derivations.thesis.steps import step, vanishes
from derivations.thesis.symbols import beta, beta_n, d, gamma, gamma_n, l, n, wavelength, z

NOT_CHECKED = [
    NotChecked("Hyneman's formulas agreed with measurements", "It reports the literature, on another guide.")
]

#: The kernel, and its terms n and −n.
K, K_n, K_minus_n = sp.symbols("K K_n K_minus_n", cls=sp.Function)


#: The integral over the point at which the field is matched. For printed forms and premises only.
MATCHED = renamed(SLOT, z_prime, z)


@entry("I.33", "H_φ is matched on average, weighted by the slot's field")
def reaction() -> Premise:
    """The jump of H_φ is to do no work on the field in the slot."""
    work = under(MATCHED, E_z(z) * (H_phi_e - H_phi_i))
    return Premise(lines=[Line(work, "=", sp.S.Zero)], derived=E_z(z), over=MATCHED)


@entry("I.33-short-period", "The period is far shorter than a wavelength")
def short_period() -> Premise:
    """The thesis makes this a condition of (I.33). Then γd tends to zero."""
    return Premise(lines=[Line(l / wavelength, "→", sp.S.Zero)], derived=sp.S.Zero)


@shared
def kernel_term(term: sp.Expr = uses(integral_equation)) -> sp.Expr:
    """What multiplies the slot's field in one term of (I.24)."""
    return term / E_z(z_prime)


@in_words("I.33-stationary", "(I.33) is stationary when the period is short")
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
        derived=step(
            "swap the points, reverse n, and let γd tend to zero",
            joined(limit.xreplace({n: -n, z: z_prime, z_prime: z}) / limit),
        ),
        reading="A quadratic form is stationary at a solution if its kernel is symmetric, so that is what is checked.",
    )


def both_integrals(
    integrand: sp.Expr, over: Ranges, field: sp.Expr, axial: sp.Expr, known: dict[sp.Expr, sp.Expr]
) -> Matrix:
    """A term under a sum and integrals over z and z′, for an assumed field: its constant factor and the integrals."""
    rest, source = integrand.replace(exp, lambda power: sp.expand(exp(power))).as_independent(z_prime)
    constant, test = rest.as_independent(z)
    source, test = with_field(source, field, axial), with_field(test.subs(z, z_prime), field, axial).subs(z_prime, z)
    both = under(over[2:], source) * under(over[1:2], test)
    vanishes(
        "put in the slot field and (I.9); the integrals separate", constant * both.replace(conjugate, sp.Id), over[:1]
    )
    return Matrix([constant, across_slot(source, over[2:], known), across_slot(test, over[1:2], known)])


@shared
def reaction_term(
    weight: sp.Expr = uses(reaction),
    jump: sp.Expr = uses(magnetic_jump),
    matched: Ranges = uses(reaction.ranges),
    of_jump: Ranges = uses(magnetic_jump.ranges),
) -> tuple[sp.Expr, Ranges]:
    """The integrand of (I.33) for one harmonic, and its ranges."""
    over = of_jump[:1] + matched + of_jump[1:]
    return vanishes("put the jump (I.22) into (I.33)", weight * jump, over), over


def short_period_relation(weight: sp.Expr, exact: sp.Expr, over: Ranges, phase: sp.Expr, reading: str = "") -> Equation:
    """The statement that the printed sum is the exact one without γd, and how much that changes."""
    term = exact.subs(gamma, phase / d)
    step("put both values into the sum", exact)
    return dispersion_relation(
        weight,
        step("drop γd, since the period is short", term),
        over,
        reading=reading,
        proviso=partial(effect_of_dropping, exact, term),
    )


@entry("I.34", "Dispersion relation of the singular field, matched on average")
def singular_average(
    work: tuple[sp.Expr, Ranges] = uses(reaction_term),
    field: sp.Expr = uses(singular_field),
    axial: sp.Expr = uses(axial_wavenumber),
    known: dict[sp.Expr, sp.Expr] = uses(transforms),
    phase: sp.Expr = uses(short_period),
) -> Equation:
    """The jump (I.22) is put into (I.33). The integral over z gives J₀(nπd/l − jγd); a short period drops the γd."""
    return short_period_relation(
        printed_weights()[0] ** 2,
        sp.Mul(*both_integrals(*work, field, axial, known)),
        work[1],
        phase,
        reading="The exponent of J₀ is transcribed as e and read as 2, as in the next line. With the weight E_z(−z), "
        "the field of the wave that runs the other way, this form would hold for any period.",
    )


@in_words("I.34-uniform", "For the uniform field, (I.34) has the square of sin x / x for J₀²")
def uniform_average(
    work: tuple[sp.Expr, Ranges] = uses(reaction_term),
    field: sp.Expr = uses(uniform_field),
    axial: sp.Expr = uses(axial_wavenumber),
    known: dict[sp.Expr, sp.Expr] = uses(transforms),
    phase: sp.Expr = uses(short_period),
) -> Equation:
    exact = sp.Mul(*both_integrals(*work, field, axial, known))
    return short_period_relation(printed_weights()[1] ** 2, exact, work[1], phase)


@entry("I.35", "The kernel of the integral equation")
def kernel(term: sp.Expr = uses(kernel_term), over: Ranges = uses(integral_equation.ranges)) -> Series:
    return Series(
        K(z, z_prime),
        printed=printed_quotients() / beta_n * exp(I * gamma_n * (z_prime - z)),
        derived=step("take the sum of (I.24) inside the integral, and leave out the slot's field", term),
        printed_over=ALL_HARMONICS,
        over=over[:1],
    )


@entry("I.35-equation", "The integral equation written with its kernel")
def kernel_equation(over: Ranges = uses(integral_equation.ranges)) -> Premise:
    """This defines the kernel K: it is (I.24) with the sum taken inside the integral."""
    term = E_z(z_prime) * K(z, z_prime)
    return Premise(lines=[Line(under(over[1:], term), "=", sp.S.Zero)], derived=term, over=over[1:])


@entry("I.36", "The Hermitian form of the integral equation")
def hermitian_form(equation: sp.Expr = uses(kernel_equation), slot: Ranges = uses(kernel_equation.ranges)) -> Equation:
    """The equation holds at each z, so it is weighted with the conjugate field at z and integrated."""
    return Equation(
        printed=conjugate(E_z(z_prime)) * E_z(z) * K(z, z_prime),
        derived=step("weight it with the conjugate field, and integrate", conjugate(E_z(z)) * equation),
        unknowns=[z, z_prime],
        printed_over=MATCHED + SLOT,
        over=renamed(slot, z_prime, z) + slot,
        where=[z > -d / 2, z < d / 2, z_prime > -d / 2, z_prime < d / 2],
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
    slow = step("put in an imaginary βₙ = −jσₙ", term.subs(beta_n, -I * sigma_n))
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
def hermitian_term(
    form: sp.Expr = uses(hermitian_form),
    term: sp.Expr = uses(kernel),
    harmonics: Ranges = uses(kernel.ranges),
    twice: Ranges = uses(hermitian_form.ranges),
) -> tuple[sp.Expr, Ranges]:
    """The integrand of (I.36) for one harmonic, and its ranges."""
    over = harmonics + twice
    return vanishes("put the kernel (I.35) into (I.36)", form.subs(K(z, z_prime), term), over), over


@entry("I.38", "Dispersion relation of a surface wave with the singular field")
def singular_hermitian(
    form: tuple[sp.Expr, Ranges] = uses(hermitian_term),
    field: sp.Expr = uses(singular_field),
    axial: sp.Expr = uses(axial_wavenumber),
    known: dict[sp.Expr, sp.Expr] = uses(transforms),
    undamped: sp.Expr = uses(surface_wave),
) -> Equation:
    """For an imaginary γ the two integrals of (I.36) are each other's conjugates."""
    integrals = both_integrals(*form, field.subs(gamma, undamped), axial.subs(gamma, undamped), known)
    return dispersion_relation(
        printed_weights()[0] ** 2, step("put both values into the sum", sp.Mul(*integrals)), form[1]
    )


@in_words("I.38-uniform", "For the uniform field, (I.38) has the square of sin x / x for J₀²")
def uniform_hermitian(
    form: tuple[sp.Expr, Ranges] = uses(hermitian_term),
    field: sp.Expr = uses(uniform_field),
    axial: sp.Expr = uses(axial_wavenumber),
    known: dict[sp.Expr, sp.Expr] = uses(transforms),
    undamped: sp.Expr = uses(surface_wave),
) -> Equation:
    """For an imaginary γ the two integrals of (I.36) are each other's conjugates."""
    integrals = both_integrals(*form, field.subs(gamma, undamped), axial.subs(gamma, undamped), known)
    return dispersion_relation(
        printed_weights()[1] ** 2, step("put both values into the sum", sp.Mul(*integrals)), form[1]
    )
