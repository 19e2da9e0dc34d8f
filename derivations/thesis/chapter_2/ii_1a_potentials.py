"""The field inside and outside a tube with one slot, as a spectrum of axial waves of the vector potential."""

import sympy as sp
from sympy import I, Matrix, besselj, diff, exp, hankel2, oo, pi, sqrt

from derivations.thesis.chapter_1.harmonics import joined
from derivations.thesis.chapter_1.i_1_problem import ideal_wall
from derivations.thesis.chapter_1.i_4a_separation import finite_on_axis, outgoing_kinds
from derivations.thesis.chapter_2 import ii_1a_fields
from derivations.thesis.chapter_2.ii_1a_fields import A_z, cylindrical_fields, wave_equation
from derivations.thesis.entry import entry, ours, shared, uses
from derivations.thesis.lemmas import Lemma
from derivations.thesis.lines import Line
from derivations.thesis.numerical_checks import inversion_trial
from derivations.thesis.ranges import Ranges, integrated, taken_apart, written
from derivations.thesis.statements import Bound, Equation, Formula, Premise, Series
from derivations.thesis.steps import root, step, vanishes
from derivations.thesis.symbols import V_0, a, beta_n, d, epsilon, gamma_n, k, omega, rho, z, zeta

SECTION = ii_1a_fields.SECTION

z_prime = sp.Symbol("z_prime", real=True)
E_a, E_wall, E_spectrum = sp.symbols("E_a E_z E", cls=sp.Function)
c, H_int, H_ext = sp.symbols("c H_phi_int H_phi_ext")

WAVE = exp(-I * gamma_n * z)

#: The integrals over all axial wavenumbers and across the slot. For printed forms and premises only.
SPECTRUM = integrated(gamma_n, -oo, oo)
SLOT = integrated(z_prime, -d / 2, d / 2)

g = sp.Function("g")
FOURIER_INVERSION = Lemma(
    "Fourier's inversion theorem",
    "DLMF 1.14.1, 1.14.3",
    g(z),
    written(SPECTRUM + integrated(z_prime, -oo, oo), g(z_prime) * exp(I * gamma_n * (z_prime - z)) / (2 * pi)),
    holds="for an absolutely integrable g of bounded variation; at a jump it gives the mean of the two sides",
    check=inversion_trial,
)


def axial_field(wall_field: sp.Expr, mode: sp.Expr, radial_wavenumber: sp.Expr) -> sp.Expr:
    """What (II.14) gives for one axial wave, in terms of βₙ."""
    field = wall_field.xreplace({A_z(a, z): mode.subs(rho, a)}).doit()
    return sp.factor_terms(sp.expand(field.subs(k**2, k**2 + beta_n**2 - radial_wavenumber**2)))


@entry("II.9", "The magnetic field is continuous through the slot")
def continuity() -> Premise:
    """No current flows at ρ = a where |z| ≤ d/2."""
    return Premise(lines=[Line(H_int, "=", H_ext)], derived=H_int - H_ext, reading="H_ρ is read as H_φ.")


@entry("II.10", "Axial field on the wall")
def field_on_wall(on_metal: sp.Expr = uses(ideal_wall)) -> Premise:
    """At ρ = a it is the slot's field in the slot, and that of a perfect conductor elsewhere."""
    on_wall = sp.Piecewise((E_a(z), abs(z) <= SLOT[0].high), (on_metal, True))
    return Premise(lines=[Line(E_wall(z), "=", on_wall)], derived=E_a(z), over=SLOT)


@entry("II.11", "The wall field as a Fourier integral")
def synthesis() -> Premise:
    """This defines the spectrum E(γₙ)."""
    term = E_spectrum(gamma_n) * WAVE / sqrt(2 * pi)
    return Premise(lines=[Line(E_wall(z), "=", written(SPECTRUM, term))], derived=term, over=SPECTRUM)


@entry("II.12", "Spectrum of the wall field")
def analysis(term: sp.Expr = uses(synthesis), inversion: Lemma = uses(FOURIER_INVERSION)) -> Series:
    """Fourier's theorem writes the wall field as an integral over γₙ, whose integrand must be that of (II.11)."""
    whole = step(f"apply {inversion.name}", inversion.right.replace(g, E_wall), of=E_wall(z))
    over, integrand = taken_apart(whole)
    return Series(
        E_spectrum(gamma_n),
        printed=E_wall(z_prime) * exp(I * gamma_n * z_prime) / sqrt(2 * pi),
        printed_over=integrated(z_prime, -oo, oo),
        derived=step("compare its integrand with (II.11)", joined(root(term - integrand, E_spectrum(gamma_n)))),
        over=over[1:],
    )


@entry("II.13", "The wall field in terms of the slot field")
def wall_spectrum(
    term: sp.Expr = uses(synthesis),
    spectrum: sp.Expr = uses(analysis),
    in_slot: sp.Expr = uses(field_on_wall),
    waves: Ranges = uses(synthesis.ranges),
    slot: Ranges = uses(field_on_wall.ranges),
) -> Series:
    """(II.12) goes into (II.11), and only the slot contributes to it."""
    of_slot = spectrum.subs(E_wall(z_prime), in_slot.subs(z, z_prime))
    step("leave out the metal, where the field is zero", of_slot, E_spectrum(gamma_n), slot)
    return Series(
        E_wall(z),
        printed=E_a(z_prime) * exp(I * gamma_n * (z_prime - z)) / (2 * pi),
        printed_over=SPECTRUM + SLOT,
        derived=step("put this into (II.11)", joined(term.subs(E_spectrum(gamma_n), of_slot))),
        over=waves + slot,
    )


@entry("II.14", "The wall field in terms of the potential")
def wall_field(fields: Matrix = uses(cylindrical_fields)) -> Formula:
    A = A_z(a, z)
    return Formula(
        E_wall(z),
        printed=(diff(A, z, 2) + k**2 * A) / (I * omega * epsilon),
        derived=step("take E_z of (II.7) at ρ = a", fields[2].subs(rho, a)),
    )


@shared
def bessel_equation(wave: sp.Expr = uses(wave_equation), term: sp.Expr = uses(synthesis)) -> tuple[sp.Expr, ...]:
    """One wave of (II.11), and the ν and β with which it obeys f″ + f′/ρ + (β² − ν²/ρ²) f = 0."""
    f, along = sp.Function("f")(rho), term.as_independent(z)[1]
    radial = sp.expand(wave.xreplace({A_z(rho, z): f * along}).doit() / along)
    vanishes("put a function f(ρ) times one axial wave into (II.8), which gives Bessel's equation", radial)
    rest = sp.expand((radial / radial.coeff(diff(f, rho, 2)) - diff(f, rho, 2) - diff(f, rho) / rho) / f)
    return along, sqrt(-rest.coeff(rho, -2)), sqrt(rest.coeff(rho, 0))


@ours("II.15-path", "The path of the integrals over γₙ, and the branch of βₙ")
def path(waves: Ranges = uses(synthesis.ranges)) -> Premise:
    """The thesis states neither. On the real axis lie the branch points ±k and the poles of the travelling modes.

    The least loss in the medium moves those with γₙ > 0 below the axis, and the others above it. So the path passes
    above the first and below the second, through the third and the first quadrant. Where it returns to the axis beyond
    ±k, βₙ is minus j times a positive number. The principal root has plus j there, by which (II.18) would grow with ρ.
    """
    return Premise(lines=[Line(sp.im(beta_n, evaluate=False), "≤", sp.S.Zero)], over=waves)


@entry("II.14-inner-waves", "The inner potential as a sum of axial waves")
def inner_wave(bessel: tuple = uses(bessel_equation), over: Ranges = uses(path.ranges)) -> Series:
    along, order, _ = bessel
    return Series(
        sp.Symbol("A_z_int"),
        printed=c * besselj(0, beta_n * rho) * exp(-I * gamma_n * z),
        printed_over=SPECTRUM,
        derived=step("keep the finite one, and add up all waves", c * finite_on_axis(order) * along),
        over=over,
        reading="The amplitude c depends on γₙ.",
    )


@entry("II.15", "Radial wavenumber of an axial wave")
def radial_wavenumber(bessel: tuple = uses(bessel_equation)) -> Formula:
    return Formula(
        beta_n,
        printed=sqrt(k**2 - gamma_n**2),
        derived=step("read off the wavenumber", bessel[2]),
        reading="The thesis names no branch. It is the root that has no positive imaginary part, as in II.15-path.",
    )


@ours("II.15-branch", "On that path the principal root is the one that decays")
def decaying_branch(radial: sp.Expr = uses(radial_wavenumber), _: None = uses(path)) -> Bound:
    """In the first quadrant βₙ² lies below the real axis, and so does its principal root. The third is alike."""
    p, q = sp.symbols("p q", positive=True)
    square = step("put in γₙ = p + jq", sp.expand((radial**2).subs(gamma_n, p + I * q)), of=beta_n**2)
    below = step("take the imaginary part", sp.im(square))
    return Bound(sp.im(beta_n**2, evaluate=False), "<", printed=sp.S.Zero, derived=below)


@entry("II.16", "Wall field of the inner waves")
def inner_wall_field(
    field: sp.Expr = uses(wall_field),
    mode: sp.Expr = uses(inner_wave),
    root: sp.Expr = uses(radial_wavenumber),
    over: Ranges = uses(inner_wave.ranges),
) -> Series:
    return Series(
        E_wall(z),
        printed=c * beta_n**2 * besselj(0, beta_n * a) * exp(-I * gamma_n * z) / (I * omega * epsilon),
        derived=step("put each wave into (II.14), and use (II.15)", axial_field(field, mode, root)),
        printed_over=SPECTRUM,
        over=over,
    )


@shared
def inner_amplitude(
    of_waves: sp.Expr = uses(inner_wall_field),
    of_slot: sp.Expr = uses(wall_spectrum),
    over: Ranges = uses(wall_spectrum.ranges),
) -> sp.Expr:
    """The c, per unit length of slot, for which (II.16) and (II.13) agree wave by wave."""
    return step("make (II.16) and (II.13) agree wave by wave", joined(of_slot / of_waves.coeff(c)), c, over[1:])


@entry("II.16-amplitude", "Amplitude of the inner waves")
def amplitude_condition(
    amplitude: sp.Expr = uses(inner_amplitude), over: Ranges = uses(wall_spectrum.ranges)
) -> Series:
    """The two forms of the wall field, (II.13) and (II.16), must agree wave by wave."""
    left = c * beta_n**2 * besselj(0, beta_n * a) / (I * omega * epsilon)
    return Series(
        left,
        printed=E_a(z_prime) * exp(I * gamma_n * z_prime) / (2 * pi),
        derived=step("multiply out", left.subs(c, amplitude)),
        printed_over=SLOT,
        over=over[1:],
        reading="η is read as π.",
    )


@entry("II.17", "Potential inside the tube")
def inner_potential(
    mode: sp.Expr = uses(inner_wave),
    amplitude: sp.Expr = uses(inner_amplitude),
    waves: Ranges = uses(inner_wave.ranges),
    both: Ranges = uses(wall_spectrum.ranges),
) -> Series:
    """The inner waves get the amplitudes that the wall field calls for."""
    radial = besselj(0, beta_n * rho) / (beta_n**2 * besselj(0, beta_n * a))
    return Series(
        sp.Symbol("A_z_int"),
        printed=I * omega * epsilon / (2 * pi) * E_a(z_prime) * radial * exp(-I * gamma_n * (z - z_prime)),
        derived=step("put in that amplitude", joined(mode.subs(c, amplitude))),
        printed_over=SPECTRUM + SLOT,
        over=waves + both[1:],
        reading="η is read as π. The integrand has poles on the real axis, at ±k and at the γₙ of each mode that "
        "travels. The path passes above those with γₙ > 0 and below the others, as II.15-path explains.",
    )


@entry("II.18", "Potential outside the tube")
def outer_potential(
    bessel: tuple = uses(bessel_equation),
    kinds: list = uses(outgoing_kinds),
    field: sp.Expr = uses(wall_field),
    of_slot: sp.Expr = uses(wall_spectrum),
    radial: sp.Expr = uses(radial_wavenumber),
    waves: Ranges = uses(path.ranges),
    both: Ranges = uses(wall_spectrum.ranges),
) -> Series:
    (along, order, _), (kind,), amplitude = bessel, kinds, sp.Symbol("c_ext")
    mode = step("keep the one that meets it", kind(order, beta_n * rho), of=sp.Function("f")(rho)) * along
    on_wall = axial_field(field, mode, radial)
    step("give each wave an amplitude, and put it into (II.14)", amplitude * on_wall, E_wall(z), waves)
    fitted = step("make this agree with (II.13) wave by wave", joined(of_slot / on_wall), amplitude, both[1:])
    quotient = hankel2(0, beta_n * rho) / (beta_n**2 * hankel2(0, beta_n * a))
    return Series(
        sp.Symbol("A_z_ext"),
        printed=I * omega * epsilon / (2 * pi) * E_a(z_prime) * quotient * exp(-I * gamma_n * (z - z_prime)),
        printed_over=SPECTRUM + SLOT,
        derived=step("add up the waves", joined(fitted * mode)),
        over=waves + both[1:],
        reading="η is read as π. The path and the branch of βₙ, which must not have a positive imaginary part, are "
        "those of II.15-path.",
    )


@entry("II.18-integral-equation", "Integral equation for the slot field", label="II.18")
def integral_equation(
    jump: sp.Expr = uses(continuity),
    fields: Matrix = uses(cylindrical_fields),
    inner: sp.Expr = uses(inner_potential),
    outer: sp.Expr = uses(outer_potential),
    over: Ranges = uses(outer_potential.ranges),
) -> Equation:
    """The magnetic fields of (II.17) and (II.18) must meet in the slot, for all |z| ≤ d/2."""
    inside, outside = (fields[0].xreplace({A_z(rho, z): A}).doit().subs(rho, a) for A in (inner, outer))
    outside = outside.subs(hankel2(-1, beta_n * a), -hankel2(1, beta_n * a))
    step("apply (II.7) to both potentials at ρ = a", Matrix([inside, outside]), Matrix([H_int, H_ext]), over)
    ratios = besselj(1, beta_n * a) / besselj(0, beta_n * a) - hankel2(1, beta_n * a) / hankel2(0, beta_n * a)
    return Equation(
        printed=E_a(z_prime) / beta_n * ratios * exp(-I * gamma_n * (z - z_prime)),
        derived=step("set their difference to zero", sp.factor_terms(jump.subs({H_int: inside, H_ext: outside}))),
        unknowns=(gamma_n, beta_n, z_prime),
        printed_over=SPECTRUM + SLOT,
        over=over,
        reading="II.18 is printed twice; section II.3 cites this one as (II.18′). The prime on γₙ is stray.",
    )


@entry("II.19", "A uniform slot field")
def slot_field() -> Premise:
    """The integral equation is left unsolved, and the field in the narrow slot is taken to be uniform."""
    return Premise.defining(E_a(z_prime), V_0 / d * exp(I * zeta))
