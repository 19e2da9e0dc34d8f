"""An assumed field in the slot turns the integral equation into an equation for γ alone."""

from typing import Any

import sympy as sp
from sympy import I, Matrix, besselj, cos, exp, pi, sin, sqrt

from derivations.thesis.chapter_1.harmonics import (
    ALL_HARMONICS,
    SLOT,
    A,
    E_z,
    joined,
    printed_quotients,
    printed_weights,
    without_constants,
    z_prime,
)
from derivations.thesis.chapter_1.i_2_boundary import R, axial_wavenumber, edge_wave, floquet_factor
from derivations.thesis.chapter_1.i_4b_matching import integral_equation
from derivations.thesis.entry import NotChecked, Section, entry, in_words, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lemmas import Lemma
from derivations.thesis.notation import inline
from derivations.thesis.ranges import Ranges, under
from derivations.thesis.statements import Equation, Estimate, Formula, Growth, Premise, Series
from derivations.thesis.steps import equate, solve, step, vanishes
from derivations.thesis.symbols import beta_n, d, gamma, gamma_n, l, n, theta, z

SECTION = Section(
    "I.5",
    "Approximations to the integral equation",
    "The integral equation is not solved. A field is assumed in the slot, singular at the edges or uniform, and "
    "matched at the centre or on average. That gives four equations for γ alone. The thesis compares how fast their "
    "sums converge, and leaves them unsolved.",
)
NOT_CHECKED = [
    NotChecked(
        "The two slot fields give much the same γ",
        "No geometry or size is given. `rederive dispersion` solves (I.31) and (I.32) for any.",
    ),
    NotChecked("The harmonics beyond |n| = l/d may be left out", "It is put forward as a supposition only."),
]

x, u = sp.symbols("x u", real=True)
#: Any real number, which (I.30) calls a.
ANY = sp.Symbol("a", real=True)
BESSEL_INTEGRAL = Lemma(
    "Bessel's integral",
    "DLMF 10.9.1",
    sp.Integral(cos(u * cos(theta)), (theta, 0, pi)),
    pi * besselj(0, u),
    holds="for every u",
    parameters=(u,),
)
#: How closely two things must agree where the thesis says that they agree well.
GOOD_AGREEMENT = "0.05"
#: The factor by which the thesis scales the argument of J₀ to liken it to sin x / x.
SCALE = sp.Rational("0.767")


@entry("I.25-edge", "The field across an edge grows as an inverse square root")
def field_across_edge(near_edge: sp.Expr = uses(edge_wave)) -> Growth:
    """Close to an edge the field is the gradient of a harmonic potential that is zero on both faces."""
    return Growth(
        sp.Symbol("E_z"),
        printed=1 / sqrt(R),
        derived=step("differentiate the potential", near_edge.diff(R)),
        variable=R,
        point=sp.S.Zero,
        relation="∝",
    )


@entry("I.26", "The singular slot field")
def singular_field(factor: sp.Expr = uses(floquet_factor)) -> Premise:
    """The field in the slot is taken to have the singularity of an edge at both ends."""
    return Premise.defining(
        E_z(z),
        A * factor / sqrt((z - d / 2) * (-z - d / 2)),
        reading="The root sign is lost in the transcription; (I.29) has it. The ≪ of the range is read as ≤.",
    )


@entry("I.27", "The uniform slot field")
def uniform_field(factor: sp.Expr = uses(floquet_factor)) -> Premise:
    """The field in the slot is taken to have one amplitude all across."""
    return Premise.defining(E_z(z), A * factor)


@entry("I.28", "The voltage across the slot")
def slot_voltage() -> Premise:
    """It fixes the constant A of an assumed field."""
    return Premise.defining(sp.Symbol("V"), under(SLOT, E_z(z_prime)))


@entry("I.28-centre", "H_φ is matched at the centre of the slot only")
def matching_point() -> Premise:
    """An assumed field cannot meet (I.24) all across the slot."""
    return Premise.defining(z, sp.S.Zero)


@shared
def centre_equation(
    term: sp.Expr = uses(integral_equation),
    centre: sp.Expr = uses(matching_point),
    over: Ranges = uses(integral_equation.ranges),
) -> Matrix:
    """(I.24) at the matching point, as the factor before its integral and the integrand."""
    at_centre = vanishes("take (I.24) at the centre of the slot", term.subs(z, centre), over)
    return Matrix(at_centre.as_independent(z_prime, as_Add=False))


def with_field(integrand: sp.Expr, field: sp.Expr, axial: sp.Expr) -> sp.Expr:
    """The integrand for an assumed slot field of amplitude 1, with γₙ spelled out."""
    assumed = field.subs({A: 1, z: z_prime}).replace(
        lambda part: part.is_Pow, lambda power: power.base.expand() ** power.exp
    )
    return joined(integrand.subs({E_z(z_prime): assumed, gamma_n: axial}))


def across_slot(integrand: sp.Expr, slot: Ranges, known: dict[sp.Expr, sp.Expr]) -> sp.Expr:
    """The integral over the slot of an assumed shape times a wave, by way of the range from −1 to 1."""
    ((_, place, start, end, _),) = slot
    # Inside the slot the root in a shape is real.
    integrand = integrand.replace(sp.conjugate, lambda real: real)
    scaled = joined(integrand.subs(place, x * end)) * end
    shape, wave = scaled.as_independent(exp, as_Add=False)
    for plain, transform in known.items():
        if start == -end and not sp.cancel((shape / plain) ** 2).has(x):
            front, rate = scaled.subs(x, 0), sp.expand(wave.diff(x) / (I * wave))
            whole = front * sp.Integral(plain * exp(I * rate * x), (x, -1, 1))
            step(f"substitute {inline(place)} = {inline(x * end)}", whole, of=under(slot, integrand))
            return step("integrate the cosine; the sine is odd", front * transform.subs(u, rate), of=whole)
    return under(slot, integrand)


@entry("I.30", "The integral that gives J₀")
def tabulated_integral(bessel: Lemma = uses(BESSEL_INTEGRAL)) -> Formula:
    whole = sp.Integral(cos(ANY * x) / sqrt(1 - x**2), (x, -1, 1))
    # The sine is positive on the range.
    integrand = (whole.function.subs(x, cos(theta)) * sin(theta)).subs(sqrt(1 - cos(theta) ** 2), sin(theta))
    over_angle = sp.Integral(integrand, (theta, *(sp.acos(end) for end in whole.limits[0][:0:-1])))
    value = bessel.rewrite(step("substitute x = cos θ", over_angle), ANY)
    return Formula(whole, printed=pi * besselj(0, ANY), derived=value, reading="This a is not the radius.")


@shared
def transforms(singular: sp.Expr = uses(tabulated_integral)) -> dict[sp.Expr, sp.Expr]:
    """∫ w(x) exp(jux) dx from −1 to 1 for the two even shapes w, to which only the cosine adds."""
    uniform = sp.integrate(cos(u * x), (x, -1, 1), conds="none")
    return {1 / sqrt(1 - x**2): singular.subs(ANY, u), sp.S.One: uniform.subs(sin(u), u * sp.sinc(u))}


@entry("I.28-integrand", "The integral of (I.24) for the singular field")
def singular_integrand(
    parts: Matrix = uses(centre_equation),
    field: sp.Expr = uses(singular_field),
    axial: sp.Expr = uses(axial_wavenumber),
    over: Ranges = uses(integral_equation.ranges),
) -> Series:
    """The field's factor exp(−γz′) cancels the γ in γₙ. This is the left side of (I.29)."""
    return Series(
        sp.Symbol("F_n"),
        printed=exp(2 * I * n * pi * z_prime / l) / sqrt((d / 2) ** 2 - z_prime**2),
        derived=step(
            "put the field (I.26) with A = 1, and (I.9), into its integral", with_field(parts[1], field, axial)
        ),
        where=[z_prime > -d / 2, z_prime < d / 2],
        printed_over=SLOT,
        over=over[1:],
    )


@entry("I.29", "The value of that integral")
def singular_integral(
    integrand: sp.Expr = uses(singular_integrand),
    known: dict[sp.Expr, sp.Expr] = uses(transforms),
    slot: Ranges = uses(singular_integrand.ranges),
) -> Formula:
    """The slot is scaled to the range from −1 to 1, where the integral is that of (I.30)."""
    return Formula(
        under(slot, integrand),
        printed=sp.S.Zero,
        derived=across_slot(integrand, slot, known),
        erratum=Slip(
            correct=pi * besselj(0, n * pi * d / l),
            why="The = 0 belongs to the whole sum and not to one of its integrals; (I.31) uses the right value.",
        ),
    )


def dispersion_relation(weight: sp.Expr, term: sp.Expr, over: Ranges, **more: Any) -> Equation:
    """The statement that the thesis's sum with this printed weight is the sum of the derived terms."""
    return Equation(
        printed=printed_quotients() / beta_n * weight,
        printed_over=ALL_HARMONICS,
        derived=step("divide by the constants", without_constants(term, beta_n, n)),
        over=over[:1],
        unknowns=[beta_n, n],
        **more,
    )


@entry("I.31", "Dispersion relation of the singular field, matched at the centre")
def singular_centre(
    parts: Matrix = uses(centre_equation),
    integrand: sp.Expr = uses(singular_integrand),
    integral: sp.Expr = uses(singular_integral),
    over: Ranges = uses(integral_equation.ranges),
) -> Equation:
    """With the singular field in the slot, each integral of (I.24) is a Bessel function."""
    vanishes("put in the singular field, whose exp(−γz′) cancels the γ in γₙ", parts[0] * integrand, over)
    return dispersion_relation(printed_weights()[0], step("put in the value (I.29)", parts[0] * integral), over)


@entry("I.32", "Dispersion relation of the uniform field, matched at the centre")
def uniform_centre(
    parts: Matrix = uses(centre_equation),
    field: sp.Expr = uses(uniform_field),
    axial: sp.Expr = uses(axial_wavenumber),
    known: dict[sp.Expr, sp.Expr] = uses(transforms),
    over: Ranges = uses(integral_equation.ranges),
) -> Equation:
    integrand = with_field(parts[1], field, axial)
    vanishes("put in the uniform field, whose exp(−γz′) cancels the γ in γₙ", parts[0] * integrand, over)
    term = step("put that value into the sum", parts[0] * across_slot(integrand, over[1:], known))
    return dispersion_relation(printed_weights()[1], term, over)


@shared
def weights(singular: sp.Expr = uses(singular_centre), uniform: sp.Expr = uses(uniform_centre)) -> Matrix:
    """The last factors of (I.31) and (I.32)."""
    return Matrix([without_constants(term, n) for term in (singular, uniform)])


@in_words("I.32-weights", "J₀(0.767x) agrees well with sin x / x up to |x| = π")
def similar_weights(both: Matrix = uses(weights)) -> Estimate:
    """The factor of (I.31) is written in x = nπd/l, scaled, and followed over the stated range."""
    singular = both[0].subs(d, x * l / (n * pi))
    return Estimate(
        besselj(0, SCALE * x),
        printed=sin(x) / x,
        derived=singular.subs(x, SCALE * x),
        where=[x >= -pi, x <= pi],
        tolerance=GOOD_AGREEMENT,
        absolute=True,
        reading="Good agreement is read as 5% of the peak value, which is 1.",
    )


@entry("I.32-range", "The last harmonic for which the factors agree")
def last_similar_harmonic(both: Matrix = uses(weights)) -> Formula:
    (call,) = both[1].atoms(sp.sinc)
    return Formula(
        n,
        printed=l / d,
        derived=solve(equate("let the argument reach π", call.args[0], pi), n),
        reading="1/d is read as l/d.",
    )


@in_words("I.32-effective-width", "The two fields differ as by a change of the slot's width")
def effective_width(singular: sp.Expr = uses(singular_field), uniform: sp.Expr = uses(uniform_field)) -> Estimate:
    """Near a narrow slot the kernel goes as ln|z − z′|, so a field acts through its mean of ln|z′|, as a width does."""

    def mean_logarithm(field: sp.Expr) -> sp.Expr:
        shape = field.subs({A: 1, gamma: 0, d: 2, z: x})
        return sp.Integral(shape * sp.log(x), (x, 0, 1)) / sp.Integral(shape, (x, 0, 1))

    return Estimate(
        sp.log(sp.Symbol("d_singular") / sp.Symbol("d_uniform")),
        printed=sp.log(SCALE),
        derived=step(
            "subtract the means of ln|x| over the two fields", mean_logarithm(uniform) - mean_logarithm(singular)
        ),
        tolerance=GOOD_AGREEMENT,
        absolute=True,
        reading="The claim is read as: for narrow slots the widths that act alike are in the ratio 0.767, within 5%. "
        "The exact ratio is 2/e.",
    )
