"""The potentials fitted to the wall, which gives the integral equation of the slot."""

import sympy as sp
from sympy import I, Matrix, besselj, exp, hankel2

from derivations.thesis.chapter_1.harmonics import (
    ALL_HARMONICS,
    SLOT,
    E_wall,
    E_z,
    joined,
    printed_quotients,
    without_constants,
    z_prime,
)
from derivations.thesis.chapter_1.i_2_boundary import (
    H_phi_e,
    H_phi_i,
    axial_wavenumber,
    azimuthal_field,
    electric_continuity,
    harmonic,
    magnetic_continuity,
    wall_field,
)
from derivations.thesis.chapter_1.i_3_maxwell import field_components, pi_z, pi_z_star
from derivations.thesis.chapter_1.i_4a_separation import SECTION as SECTION
from derivations.thesis.chapter_1.i_4a_separation import A_n_e, A_n_i, B_n_i, in_beta_n, potentials, radial_wavenumber
from derivations.thesis.entry import entry, in_words, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.ranges import Ranges
from derivations.thesis.statements import Equation, Formula, Premise, Series
from derivations.thesis.steps import equate, root, solve, step
from derivations.thesis.symbols import a, beta_n, epsilon, gamma, gamma_n, l, m, omega, rho, z
from numerics.functions.zeros import besseljzero

#: All that changes from one harmonic, or one point of the slot, to the next.
UNKNOWNS = (beta_n, gamma_n, z, z_prime)
FIELDS = Matrix(3, 2, sp.symbols("E_rho_i E_rho_e E_z_i E_z_e H_phi_i H_phi_e"))


def fields_of(components: Matrix, electric: sp.Expr, magnetic: sp.Expr) -> Matrix:
    """The columns E and H of (I.15) for these two potentials."""
    return components.xreplace({pi_z(rho, z): electric, pi_z_star(rho, z): magnetic}).doit()


def printed_source() -> sp.Expr:
    """The integrand that the thesis prints from (I.21) on, with the factor 1/l. For printed forms only."""
    return E_z(z_prime) * exp(I * gamma_n * (z_prime - z)) / l


@entry("I.19-azimuthal-field", "The condition that E_φ vanishes on the cylinder")
def azimuthal_condition(
    components: Matrix = uses(field_components),
    terms: Matrix = uses(potentials),
    value: sp.Expr = uses(azimuthal_field),
    over: Ranges = uses(potentials.ranges),
) -> Equation:
    """The inner potentials give E_φ, which (I.6) fixes at ρ = a."""
    return Equation(
        printed=B_n_i * beta_n * besselj(1, beta_n * a) * exp(-I * gamma_n * z),
        derived=step(
            "apply (I.15) to the inner potentials at ρ = a",
            fields_of(components, *terms[0, :])[1, 0].subs(rho, a) - value,
        ),
        unknowns=[B_n_i, beta_n, gamma_n, z],
        printed_over=ALL_HARMONICS,
        over=over,
        reading="The condition is transcribed with E_ρ and read with E_φ, as in (I.6).",
    )


@in_words("I.19-te-modes", "The TE modes of the closed guide do not notice the slots")
def te_modes(
    condition: sp.Expr = uses(azimuthal_condition),
    components: Matrix = uses(field_components),
    terms: Matrix = uses(potentials),
) -> Formula:
    """At a zero of J₁ the magnetic potential leaves no E_φ on the wall, and no H_φ to drive an axial current."""
    zero = besseljzero(1, sp.Symbol("p", integer=True, positive=True))
    H_phi = fields_of(components, sp.S.Zero, terms[0, 1])[1, 1]
    step("let βₙa be zero number p of J₁", zero / a, of=beta_n)
    return Formula(
        Matrix(sp.symbols("E_phi H_phi")),
        printed=sp.zeros(2, 1),
        derived=Matrix([condition, H_phi]).subs(beta_n, zero / a),
        reading="The text speaks of the n-th zero. Any zero will do for any harmonic, so they are counted by p here. "
        "The wall current is transcribed as running along ρ, which is read as φ.",
    )


@entry("I.20", "The magnetic potential is dropped")
def magnetic_potential() -> Premise:
    """It only yields the TE modes of the closed guide, which are of no interest here."""
    return Premise.defining(sp.Symbol("pi_z_star"), sp.S.Zero)


@in_words("I.20-tm-fields", "The magnetic field runs round the tube, along the slots")
def transverse_magnetic(
    components: Matrix = uses(field_components), magnetic: sp.Expr = uses(magnetic_potential)
) -> Formula:
    """Without the magnetic potential three components vanish, as the introduction says of the TM₀ₙ modes."""
    fields = fields_of(components, pi_z(rho, z), magnetic)
    return Formula(
        Matrix(sp.symbols("H_rho E_phi H_z")),
        printed=sp.zeros(3, 1),
        derived=step("put (I.20) into (I.15)", Matrix([fields[0, 1], fields[1, 0], fields[2, 1]])),
    )


@shared
def free_fields(
    components: Matrix = uses(field_components),
    terms: Matrix = uses(potentials),
    magnetic: sp.Expr = uses(magnetic_potential),
    radial: sp.Expr = uses(radial_wavenumber),
    over: Ranges = uses(potentials.ranges),
) -> Matrix:
    """The rows E_ρ, E_z and H_φ of one harmonic inside and outside, with the amplitudes still open."""
    regions = (fields_of(components, electric, magnetic) for electric in terms[:, 0])
    fields = Matrix([[region[0, 0], in_beta_n(region[2, 0], radial), region[1, 1]] for region in regions]).T
    # SymPy writes the derivative of H₀ with the order −1.
    fields = fields.xreplace({hankel2(-1, beta_n * rho): -hankel2(1, beta_n * rho)})
    return step("apply (I.15) to the potentials (I.19), and use (I.17)", fields, FIELDS, over)


@entry("I.20-wall-field", "The inner axial field on the cylinder")
def inner_wall_field(fields: Matrix = uses(free_fields), over: Ranges = uses(potentials.ranges)) -> Series:
    """(I.15) is applied to the inner potential. The thesis sets this sum equal to (I.10)."""
    return Series(
        E_wall,
        printed=beta_n**2 * A_n_i * besselj(0, beta_n * a) * exp(-I * gamma_n * z),
        derived=step("take the inner E_z at ρ = a", fields[1, 0].subs(rho, a)),
        printed_over=ALL_HARMONICS,
        over=over,
    )


@entry("I.20-amplitude", "Amplitude of an inner harmonic")
def inner_amplitude(
    inside: sp.Expr = uses(inner_wall_field), wall: sp.Expr = uses(wall_field), over: Ranges = uses(wall_field.ranges)
) -> Series:
    """The harmonics are independent, so the two series for the field on the cylinder agree term by term."""
    printed = E_z(z_prime) * exp(I * gamma_n * z_prime) / (beta_n**2 * besselj(0, beta_n * a))
    step("equate term n of the two series", wall, of=inside, over=over[1:])
    return Series(
        A_n_i,
        printed=printed,
        derived=step("solve for the amplitude", joined(root(inside - wall, A_n_i))),
        printed_over=SLOT,
        over=over[1:],
        erratum=Slip(correct=printed / l, why="The factor 1/l is missing; the line before it and (I.21) have it."),
    )


@shared
def amplitudes(
    inner: sp.Expr = uses(inner_amplitude),
    fields: Matrix = uses(free_fields),
    jump: sp.Expr = uses(electric_continuity),
    slot: Ranges = uses(inner_amplitude.ranges),
) -> dict[sp.Symbol, sp.Expr]:
    """The inner amplitude, and the outer one that makes E_z continuous."""
    inside, outside = fields[1, :].subs(rho, a)
    outer = solve(equate("make E_z continuous at ρ = a, term by term", outside, inside + jump), A_n_e)
    return {A_n_i: inner, A_n_e: step("put in the inner amplitude", outer.subs(A_n_i, inner), A_n_e, slot)}


@entry("I.21", "The potentials in terms of the slot's field")
def fitted_potentials(
    terms: Matrix = uses(potentials),
    fitted: dict[sp.Symbol, sp.Expr] = uses(amplitudes),
    harmonics: Ranges = uses(potentials.ranges),
    slot: Ranges = uses(inner_amplitude.ranges),
) -> Series:
    """The outer amplitudes follow from the continuity of E_z, and both sets are put into (I.19)."""
    radial = Matrix([Z(0, beta_n * rho) / (beta_n**2 * Z(0, beta_n * a)) for Z in (besselj, hankel2)])
    return Series(
        Matrix(sp.symbols("pi_z_i pi_z_e")),
        printed=radial * printed_source(),
        derived=step("put both amplitudes into (I.19)", terms[:, 0].xreplace(fitted).applyfunc(joined)),
        printed_over=ALL_HARMONICS + SLOT,
        over=harmonics + slot,
        reading="From here on the transcription often has a script P or another stray glyph for γ.",
    )


@in_words("I.21-radial-field", "E_ρ is continuous wherever H_φ is")
def radial_follows_azimuthal(components: Matrix = uses(field_components)) -> Formula:
    """By (I.15) E_ρ is the slope of H_φ along z times a constant, the same on both sides of the wall."""
    return Formula(
        sp.Symbol("E_rho") / sp.Function("H_phi")(z).diff(z),
        printed=I / (omega * epsilon),
        derived=step("divide the two rows of (I.15)", components[0, 0] / components[1, 1].diff(z)),
        reading="It is said in words, with H_ρ transcribed for H_φ; the constant is read off the printed (I.15).",
    )


@shared
def fitted_fields(
    fields: Matrix = uses(free_fields), free: Matrix = uses(potentials), fitted: Matrix = uses(fitted_potentials)
) -> Matrix:
    """The same rows in terms of the slot's field: a harmonic's fields scale with its potential."""
    return (fields * sp.diag(fitted[0] / free[0, 0], fitted[1] / free[1, 0])).applyfunc(joined)


@entry("I.22", "The jump of H_φ in terms of the slot's field")
def magnetic_jump(fields: Matrix = uses(fitted_fields), over: Ranges = uses(fitted_potentials.ranges)) -> Series:
    """(I.15) gives H_φ on both sides of the cylinder. The thesis sets the difference equal to (I.11)."""
    inside, outside = step("put in the amplitudes of (I.21), at ρ = a", fields[2, :].subs(rho, a), FIELDS[2, :], over)
    return Series(
        H_phi_e - H_phi_i,
        printed=I * omega * epsilon / beta_n * printed_quotients() * printed_source(),
        printed_over=ALL_HARMONICS + SLOT,
        derived=step("subtract the two", sp.factor_terms(outside - inside)),
        over=over,
    )


@entry("I.23", "H_φ is continuous in every slot")
def continuity_in_slots(
    jump: sp.Expr = uses(magnetic_jump),
    allowed: sp.Expr = uses(magnetic_continuity),
    over: Ranges = uses(magnetic_jump.ranges),
) -> Equation:
    source = E_z(z_prime) * exp(I * gamma_n * z_prime)
    return Equation(
        printed=I * omega * epsilon / l * exp(-I * gamma_n * (z + m * l)) / beta_n * printed_quotients() * source,
        derived=step("take the jump at z + ml, and set it to zero", jump.subs(z, z + m * l) - allowed),
        unknowns=[*UNKNOWNS, m],
        printed_over=ALL_HARMONICS + SLOT,
        over=over,
        reading="A stray = after the first exponential is read as a product, and 1 as l.",
    )


@entry("I.23-shift", "A harmonic m periods further on")
def shifted_harmonic(along: sp.Expr = uses(harmonic)) -> Formula:
    return Formula(
        exp(-I * gamma_n * (z + m * l)),
        printed=exp(-I * gamma_n * z) * exp(-I * gamma_n * m * l),
        derived=step("split the exponential", sp.expand(along.subs(z, z + m * l))),
    )


@in_words("I.23-common-factor", "The shift multiplies all harmonics alike")
def shift_factor(
    shifted: sp.Expr = uses(shifted_harmonic),
    along: sp.Expr = uses(harmonic),
    wavenumber: sp.Expr = uses(axial_wavenumber),
) -> Formula:
    """The part of γₙ that depends on n adds whole turns to the phase."""
    spelled = step("put in (I.9)", joined(shifted / along).subs(gamma_n, wavenumber))
    return Formula(
        exp(-I * gamma_n * m * l),
        printed=exp(-gamma * m * l),
        derived=step("leave out the whole turns", sp.expand(spelled)),
        reading="The factor is said not to depend on n, so it must equal its value for n = 0.",
    )


@entry("I.24", "The integral equation of the slot's field")
def integral_equation(
    in_slots: sp.Expr = uses(continuity_in_slots),
    factor: sp.Expr = uses(shift_factor),
    over: Ranges = uses(continuity_in_slots.ranges),
) -> Equation:
    """H_φ is continuous in every slot. All slots give one equation but for a factor. It holds for |z| ≤ d/2."""
    at_origin = in_slots.subs(m, 0)
    shift = joined(in_slots / at_origin)
    split = step("split off the phase by which slot m lags behind the slot at the origin", at_origin * shift)
    shifted = step("take it out of the sum, since it is the same for every harmonic", split.subs(shift, factor))
    return Equation(
        printed=printed_quotients() / beta_n * E_z(z_prime) * exp(I * gamma_n * (z_prime - z)),
        printed_over=ALL_HARMONICS + SLOT,
        derived=step("divide by all that stands before the sum", without_constants(shifted, *UNKNOWNS)),
        over=over,
        unknowns=UNKNOWNS,
    )
