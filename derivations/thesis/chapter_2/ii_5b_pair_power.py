"""The power that two slots in antiphase radiate together."""

import sympy as sp
from sympy import I, Integral, Matrix, besselj, cos, exp, pi, sin, sqrt

from derivations.thesis.chapter_1.i_1_problem import free_wavelength
from derivations.thesis.chapter_1.i_5a_approximations import BESSEL_INTEGRAL
from derivations.thesis.chapter_2 import ii_5a_two_slots
from derivations.thesis.chapter_2.ii_1b_far_field import SPHERE, E_theta, P_str, S, flux, plane_wave_density
from derivations.thesis.chapter_2.ii_1c_power import conductance, per_angle
from derivations.thesis.chapter_2.ii_1d_table import per_radian
from derivations.thesis.chapter_2.ii_1e_pattern import X
from derivations.thesis.chapter_2.ii_5a_two_slots import E_1, SPACINGS, field_ratio, gain, in_wavelengths, u
from derivations.thesis.entry import entry, in_words, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lemmas import Lemma
from derivations.thesis.lines import Line
from derivations.thesis.ranges import Ranges, under
from derivations.thesis.statements import Estimate, Formula, Premise, Series, pinned
from derivations.thesis.steps import abridged, step
from derivations.thesis.symbols import DESIGN_POINT, epsilon, gamma, k, l, mu, r, theta, wavelength, z

SECTION = ii_5a_two_slots.SECTION

P_one = sp.Symbol("P_one", positive=True)


@entry("II.68-pair-power", "Radiated power from the pattern of the pair")
def power_from_pattern(element: sp.Expr = uses(flux), over: Ranges = uses(flux.ranges)) -> Series:
    """It is the flux of the power density through a large sphere, as for one slot."""
    return Series(
        P_str,
        printed=S * r**2 * sin(theta) / 2,
        derived=element,
        printed_over=SPHERE,
        over=over,
        erratum=Slip(
            correct=S * r**2 * sin(theta),
            why="S holds the factor 1/2 already, and the formulas that follow have it only once.",
        ),
    )


@entry("II.68-pair-even-pattern", "The pattern of one slot is taken to be flat")
def flat_pattern(element: sp.Expr = uses(power_from_pattern), density: sp.Expr = uses(plane_wave_density)) -> Premise:
    """E₁² r² sin θ, and with it X, is treated as a constant."""
    of_one = element.subs(S, density.subs(E_theta, E_1))
    return Premise(lines=[Line(X, "=", of_one)], derived=of_one)


@entry("II.68-pair-integral", "Power of the pair as an integral")
def pair_integral(
    of_one: sp.Expr = uses(flat_pattern),
    ratio: sp.Expr = uses(field_ratio),
    over: Ranges = uses(power_from_pattern.ranges),
) -> Series:
    """The two fields are added before they are squared."""
    return Series(
        P_str,
        printed=sqrt(epsilon / mu) / 2 * E_1**2 * (1 + exp(I * gamma)) * (1 + exp(-I * gamma)) * r**2 * sin(theta),
        derived=step("multiply the density of one slot by |1 + E₂/E₁|²", of_one * gain(ratio)),
        printed_over=SPHERE,
        over=over,
        given={gamma: k * l * cos(theta) + pi},
        reading="The root sign is read as covering ε/μ.",
    )


@entry("II.68-pair-reduced", "Power of the pair, with the constant taken out")
def reduced_integral(
    term: sp.Expr = uses(pair_integral), of_one: sp.Expr = uses(flat_pattern), over: Ranges = uses(pair_integral.ranges)
) -> Formula:
    """The flat pattern goes before the integral, φ gives 2π, and the constant term of what is left gives π."""
    steady, swinging = sp.expand(term / of_one).as_independent(theta, as_Add=True)
    weight, wave = swinging.as_independent(theta)
    turn, level = under(over[:1], sp.S.One).doit(), under(over[1:], steady).doit()
    front = 2 * pi * r**2 * sqrt(epsilon / mu) * E_1**2 * sin(theta)
    return Formula(
        P_str,
        printed=front * (pi + Integral(cos(theta), (theta, 0, pi))),
        derived=step("integrate what does not change", turn * of_one * (level + weight * under(over[1:], wave))),
        reading="The root sign is read as covering ε/μ.",
        erratum=Slip(
            correct=front * (pi + Integral(cos(k * l * cos(theta) + pi), (theta, 0, pi))),
            why="The cosine is that of the phase difference γ, not of θ; the next line integrates the right one.",
        ),
    )


@entry("II.68-pair-bessel", "J₀ as an integral")
def bessel_integral(lemma: Lemma = uses(BESSEL_INTEGRAL)) -> Formula:
    """The printed integral is computed and compared with the Bessel function."""
    integral, value = lemma.at(z)
    step(f"apply {lemma.name}", value, of=integral)
    return Formula(
        besselj(0, z), printed=Integral(cos(z * cos(u)), (u, 0, pi)) / pi, derived=value / pi, where=[z > -30, z < 30]
    )


@entry("II.68-pair-closed-form", "Power of the pair in closed form")
def pair_power(
    power: sp.Expr = uses(reduced_integral), lemma: Lemma = uses(BESSEL_INTEGRAL), free: sp.Expr = uses(free_wavelength)
) -> Formula:
    """The integral that is left is Bessel's."""
    return Formula(
        P_str,
        printed=2 * pi**2 * r**2 * E_1**2 * sqrt(epsilon / mu) * sin(theta) * (1 - besselj(0, 2 * pi * l / wavelength)),
        derived=step("put in that value", sp.factor_terms(lemma.rewrite(power, k * l))),
        given={wavelength: free},
        reading="The root sign is read as covering ε/μ.",
    )


@shared
def per_slot(power: sp.Expr = uses(pair_power), of_one: sp.Expr = uses(flat_pattern)) -> sp.Expr:
    """The power of the pair over that of one slot, whose flat pattern is taken over π in θ and 2π in φ."""
    return power / (2 * pi**2 * of_one)


@in_words("II.68-pair-first-term", "The first term is twice the power of one slot")
def far_apart(ratio: sp.Expr = uses(per_slot)) -> Formula:
    return Formula(
        P_str / P_one,
        printed=sp.Integer(2),
        derived=step("divide by the power of one slot, and drop J₀", ratio.replace(besselj, lambda *_: 0)),
    )


@in_words("II.68-pair-coincident", "Two slots in one place radiate nothing")
def coincident(ratio: sp.Expr = uses(per_slot)) -> Formula:
    return Formula(P_str / P_one, printed=sp.S.Zero, derived=step("set the spacing to zero", ratio.subs(l, 0)))


@in_words("II.68-pair-coupling", "The closed form gives the order of the coupling")
def coupling(total: sp.Expr = uses(conductance), ratios: dict = uses(in_wavelengths)) -> Estimate:
    """The true pattern is integrated for the three spacings, to see how far the pair departs from two lone slots."""

    def half_sphere(weight: sp.Expr) -> sp.Expr:
        return Integral(per_radian(theta) * weight, (theta, 0, pi / 2))

    departures = Matrix([half_sphere(gain(ratio)) / (2 * half_sphere(sp.S.One)) - 1 for ratio in ratios.values()])
    return Estimate(
        P_str / (2 * P_one) - 1,
        printed=Matrix([-besselj(0, 2 * pi * spacing) for spacing in SPACINGS]),
        derived=abridged("integrate for each spacing", departures, {per_radian(theta): per_angle(total)}),
        tolerance="0.5",
        where=pinned(DESIGN_POINT),
        reading="The right order of magnitude is read as within half of the true departure.",
    )
