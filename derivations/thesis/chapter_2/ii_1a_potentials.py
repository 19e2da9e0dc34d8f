"""The field inside and outside a tube with one slot, as a spectrum of axial waves of the vector potential."""

import sympy as sp
from sympy import I, Integral, Matrix, besselj, diff, exp, hankel2, oo, pi, sqrt

from derivations.checker.lemmas import Lemma
from derivations.claims.domain import Domain
from derivations.claims.kinds import Approximation
from derivations.thesis.chapter_1.i_1_problem import ideal_wall
from derivations.thesis.chapter_2 import ii_1a_fields
from derivations.thesis.chapter_2.ii_1a_fields import A_z, cylindrical_fields, wave_equation, x
from derivations.thesis.entry import entry, shared, uses
from derivations.thesis.statements import Equation, Formula, Line, Premise, Series
from derivations.thesis.symbols import V_0, a, beta_n, d, epsilon, gamma_n, k, omega, rho, z, zeta

SECTION = ii_1a_fields.SECTION

z_prime = sp.Symbol("z_prime", real=True)
E_a, E_wall, E_spectrum = sp.symbols("E_a E_z E", cls=sp.Function)
c, H_int, H_ext = sp.symbols("c H_phi_int H_phi_ext")

WAVE = exp(-I * gamma_n * z)

FOURIER_INVERSION = Lemma(
    "Fourier inversion, on the transform of exp(−z²)",
    "DLMF §1.14(i)",
    Approximation(
        Integral(sqrt(pi) * exp(-(x**2) / 4 - I * x * z), (x, -oo, oo)),
        2 * pi * exp(-(z**2)),
        sp.Rational(1, 10**12),
        domain=Domain(sp.Eq(z, sp.Rational(7, 10))),
    ),
)


def over_spectrum(term: sp.Expr) -> sp.Expr:
    """The integral over all axial wavenumbers."""
    return Integral(term, (gamma_n, -oo, oo))


def over_slot(term: sp.Expr) -> sp.Expr:
    """The integral across the slot."""
    return Integral(term, (z_prime, -d / 2, d / 2))


def over_both(term: sp.Expr) -> sp.Expr:
    """The integral across the slot and over all axial wavenumbers."""
    return over_spectrum(over_slot(term))


def axial_field(wall_field: sp.Expr, mode: sp.Expr, radial_wavenumber: sp.Expr) -> sp.Expr:
    """What (II.14) gives for one axial wave, in terms of β_n."""
    field = wall_field.xreplace({A_z(a, z): mode.subs(rho, a)}).doit()
    return sp.factor_terms(sp.expand(field.subs(k**2, k**2 + beta_n**2 - radial_wavenumber**2)))


@entry("II.9", "The magnetic field is continuous through the slot")
def continuity() -> Premise:
    """No current flows at ρ = a where |z| ≤ d/2; later entries get the jump of H_φ, which is to vanish there."""
    return Premise(lines=[Line(H_int, "=", H_ext)], derived=H_int - H_ext, reading="H_ρ is read as H_φ.")


@entry("II.10", "Axial field on the wall")
def field_on_wall(on_metal: sp.Expr = uses(ideal_wall)) -> Premise:
    """At ρ = a it is the slot's field in the slot, and that of a perfect conductor elsewhere."""
    return Premise.defining(E_wall(z), sp.Piecewise((E_a(z), abs(z) <= d / 2), (on_metal, True)))


@entry("II.11", "The wall field as a Fourier integral")
def synthesis() -> Premise:
    """This defines the spectrum E(γ_n); later entries get the integrand."""
    term = E_spectrum(gamma_n) * WAVE / sqrt(2 * pi)
    return Premise(lines=[Line(E_wall(z), "=", over_spectrum(term))], derived=term)


@entry("II.12", "Spectrum of the wall field")
def analysis(term: sp.Expr = uses(synthesis), inversion: Lemma = uses(FOURIER_INVERSION)) -> Series:
    """There and back with bare exponentials multiplies a function by a constant, which the inverse divides out."""
    round_trip = inversion.claim.right.subs(z, 0)
    kernel = (term / E_spectrum(gamma_n)).subs(z, z_prime)
    return Series(
        E_spectrum(gamma_n),
        printed=E_wall(z_prime) * exp(I * gamma_n * z_prime) / sqrt(2 * pi),
        derived=E_wall(z_prime) / (round_trip * kernel),
        under=lambda term: Integral(term, (z_prime, -oo, oo)),
    )


@entry("II.13", "The wall field in terms of the slot field")
def wall_spectrum(
    term: sp.Expr = uses(synthesis), spectrum: sp.Expr = uses(analysis), wall: sp.Expr = uses(field_on_wall)
) -> Series:
    """(II.12) goes into (II.11), and only the slot contributes to it."""
    in_slot = wall.args[0].expr.subs(z, z_prime)
    return Series(
        E_wall(z),
        printed=E_a(z_prime) * exp(I * gamma_n * (z_prime - z)) / (2 * pi),
        derived=term.subs(E_spectrum(gamma_n), spectrum.subs(E_wall(z_prime), in_slot)),
        under=over_both,
    )


@entry("II.14", "The wall field in terms of the potential")
def wall_field(fields: Matrix = uses(cylindrical_fields)) -> Formula:
    """It is E_z of (II.7) at ρ = a."""
    A = A_z(a, z)
    return Formula(
        E_wall(z), printed=(diff(A, z, 2) + k**2 * A) / (I * omega * epsilon), derived=fields[2].subs(rho, a)
    )


@shared
def bessel_equation(wave: sp.Expr = uses(wave_equation)) -> tuple[sp.Expr, sp.Expr]:
    """The order ν and the wavenumber β with which one axial wave obeys f″ + f′/ρ + (β² − ν²/ρ²) f = 0."""
    f = sp.Function("f")(rho)
    radial = sp.expand(wave.xreplace({A_z(rho, z): f * WAVE}).doit() / WAVE)
    rest = sp.expand((radial / radial.coeff(diff(f, rho, 2)) - diff(f, rho, 2) - diff(f, rho) / rho) / f)
    return sqrt(-rest.coeff(rho, -2)), sqrt(rest.coeff(rho, 0))


@entry("II.14-inner-waves", "The inner potential as a sum of axial waves")
def inner_wave(bessel: tuple[sp.Expr, sp.Expr] = uses(bessel_equation)) -> Series:
    """For one axial wave (II.8) is Bessel's equation, and J is its solution that stays finite on the axis."""
    order, _ = bessel
    return Series(
        sp.Symbol("A_z_int"),
        printed=c * besselj(0, beta_n * rho) * exp(-I * gamma_n * z),
        derived=c * besselj(order, beta_n * rho) * WAVE,
        under=over_spectrum,
        reading="The amplitude c depends on γ_n.",
    )


@entry("II.15", "Radial wavenumber of an axial wave")
def radial_wavenumber(bessel: tuple[sp.Expr, sp.Expr] = uses(bessel_equation)) -> Formula:
    """It is read off Bessel's equation, into which (II.8) turns."""
    _, root = bessel
    return Formula(beta_n, printed=sqrt(k**2 - gamma_n**2), derived=root)


@entry("II.16", "Wall field of the inner waves")
def inner_wall_field(
    field: sp.Expr = uses(wall_field), mode: sp.Expr = uses(inner_wave), root: sp.Expr = uses(radial_wavenumber)
) -> Series:
    """Each wave is put into (II.14)."""
    return Series(
        E_wall(z),
        printed=c * beta_n**2 * besselj(0, beta_n * a) * exp(-I * gamma_n * z) / (I * omega * epsilon),
        derived=axial_field(field, mode, root),
        under=over_spectrum,
    )


@shared
def inner_amplitude(of_waves: sp.Expr = uses(inner_wall_field), of_slot: sp.Expr = uses(wall_spectrum)) -> sp.Expr:
    """The c, per unit length of slot, for which (II.16) and (II.13) agree wave by wave."""
    return of_slot / of_waves.coeff(c)


@entry("II.16-amplitude", "Amplitude of the inner waves")
def amplitude_condition(amplitude: sp.Expr = uses(inner_amplitude)) -> Series:
    """The two forms of the wall field, (II.13) and (II.16), must agree wave by wave."""
    left = c * beta_n**2 * besselj(0, beta_n * a) / (I * omega * epsilon)
    return Series(
        left,
        printed=E_a(z_prime) * exp(I * gamma_n * z_prime) / (2 * pi),
        derived=left.subs(c, amplitude),
        under=over_slot,
        reading="η is read as π.",
    )


@entry("II.17", "Potential inside the tube")
def inner_potential(mode: sp.Expr = uses(inner_wave), amplitude: sp.Expr = uses(inner_amplitude)) -> Series:
    """The inner waves get the amplitudes that the wall field calls for."""
    radial = besselj(0, beta_n * rho) / (beta_n**2 * besselj(0, beta_n * a))
    return Series(
        sp.Symbol("A_z_int"),
        printed=I * omega * epsilon / (2 * pi) * E_a(z_prime) * radial * exp(-I * gamma_n * (z - z_prime)),
        derived=mode.subs(c, amplitude),
        under=over_both,
        reading="η is read as π.",
    )


@entry("II.18", "Potential outside the tube")
def outer_potential(
    bessel: tuple[sp.Expr, sp.Expr] = uses(bessel_equation),
    field: sp.Expr = uses(wall_field),
    of_slot: sp.Expr = uses(wall_spectrum),
) -> Series:
    """H⁽²⁾ solves Bessel's equation with an outgoing wave, and each wave is scaled to the wall field (II.13)."""
    order, root = bessel
    mode = hankel2(order, beta_n * rho) * WAVE
    radial = hankel2(0, beta_n * rho) / (beta_n**2 * hankel2(0, beta_n * a))
    return Series(
        sp.Symbol("A_z_ext"),
        printed=I * omega * epsilon / (2 * pi) * E_a(z_prime) * radial * exp(-I * gamma_n * (z - z_prime)),
        derived=mode * of_slot / axial_field(field, mode, root),
        under=over_both,
        reading="η is read as π.",
    )


@entry("II.18-integral-equation", "Integral equation for the slot field", label="II.18")
def integral_equation(
    jump: sp.Expr = uses(continuity),
    fields: Matrix = uses(cylindrical_fields),
    inner: sp.Expr = uses(inner_potential),
    outer: sp.Expr = uses(outer_potential),
) -> Equation:
    """The magnetic fields of (II.17) and (II.18) must meet in the slot, for all |z| ≤ d/2."""
    inside, outside = (fields[0].xreplace({A_z(rho, z): A}).doit().subs(rho, a) for A in (inner, outer))
    outside = outside.subs(hankel2(-1, beta_n * a), -hankel2(1, beta_n * a))
    ratios = besselj(1, beta_n * a) / besselj(0, beta_n * a) - hankel2(1, beta_n * a) / hankel2(0, beta_n * a)
    return Equation(
        printed=E_a(z_prime) / beta_n * ratios * exp(-I * gamma_n * (z - z_prime)),
        derived=sp.factor_terms(jump.subs({H_int: inside, H_ext: outside})),
        unknowns=(gamma_n, beta_n, z_prime),
        under=over_both,
        reading="II.18 is printed twice; section II.3 cites this one as (II.18′). The prime on γ_n is stray.",
    )


@entry("II.19", "A uniform slot field")
def slot_field() -> Premise:
    """The integral equation is left unsolved, and the field in the narrow slot is taken to be uniform."""
    return Premise.defining(E_a(z_prime), V_0 / d * exp(I * zeta))
