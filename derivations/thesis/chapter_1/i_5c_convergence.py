"""How the terms of the dispersion relations fall off."""

import sympy as sp
from sympy import I, Rational, besselj, cos, exp, hankel2, pi, sqrt

from derivations.thesis.chapter_1.harmonics import printed_quotients, without_constants
from derivations.thesis.chapter_1.i_2_boundary import axial_wavenumber
from derivations.thesis.chapter_1.i_4a_separation import radial_wavenumber
from derivations.thesis.chapter_1.i_5a_approximations import SECTION as SECTION
from derivations.thesis.chapter_1.i_5a_approximations import singular_centre, uniform_centre
from derivations.thesis.chapter_1.i_5b_variational import singular_average, uniform_average
from derivations.thesis.entry import Entry, NotChecked, entry, in_words, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.statements import Estimate, Formula, Growth
from derivations.thesis.steps import step
from derivations.thesis.symbols import beta_n, d, gamma, gamma_n, k, l, m, n, z

NOT_CHECKED = [
    NotChecked("Only measurement can tell which approximation is best", "It is an opinion, and no data are given."),
    NotChecked("Solving the dispersion relations takes much work", "It is a remark on the computers of the day."),
]

FAR_OUT = (z >= 100, m >= 0, m <= 1)
FAR_READING = "The = is read as: for the orders 0 and 1 and from z = 100 on, within 1% of the amplitude at 100."


@entry("I.38-radial-wavenumber", "The radial wavenumber in terms of γ")
def radial_in_gamma(radial: sp.Expr = uses(radial_wavenumber), axial: sp.Expr = uses(axial_wavenumber)) -> Formula:
    return Formula(
        beta_n,
        printed=sqrt(k**2 - (-I * gamma + 2 * n * pi / l) ** 2),
        derived=step("put (I.9) into (I.17)", radial.subs(gamma_n, axial)),
    )


@shared
def decaying_root(radial: sp.Expr = uses(radial_in_gamma)) -> sp.Expr:
    """The βₙ of a high harmonic, with the sign that makes its field decay away from the tube."""
    return -I * sqrt(-(radial**2))


@in_words("I.38-radial-growth", "βₙ grows as n")
def radial_growth(radial: sp.Expr = uses(decaying_root)) -> Growth:
    """Its size is followed to ever higher harmonics."""
    return Growth(beta_n, printed=n, derived=radial, variable=n)


@entry("I.38-hankel", "The Hankel function at large argument")
def hankel_far_out() -> Estimate:
    """The printed form is held against the function itself."""
    return Estimate(
        hankel2(m, z),
        printed=sqrt(2 / (pi * z)) * exp(-I * (z - m * pi / 2 - pi / 4)),
        derived=hankel2(m, z),
        where=FAR_OUT,
        tolerance="0.0008",
        absolute=True,
        reading=FAR_READING,
    )


@entry("I.38-bessel", "The Bessel function at large argument")
def bessel_far_out() -> Estimate:
    """The printed form is held against the function itself."""
    return Estimate(
        besselj(m, z),
        printed=sqrt(2 / (pi * z)) * cos(z - m * pi / 2 - pi / 4),
        derived=besselj(m, z),
        where=FAR_OUT,
        tolerance="0.0008",
        absolute=True,
        reading=FAR_READING,
    )


@in_words("I.38-quotients", "The quotients of cylinder functions do not speed up convergence")
def quotient_growth(term: sp.Expr = uses(singular_average), radial: sp.Expr = uses(decaying_root)) -> Growth:
    """The braces of (I.34) are followed to ever higher harmonics."""
    braces = without_constants(term, beta_n) * beta_n
    return Growth(printed_quotients(), printed=sp.S.One, derived=braces.subs(beta_n, radial), variable=n)


def weight_decay(relation: Entry, power: Rational) -> Entry:
    """The entry for the printed claim that the last factor of a dispersion relation falls as this power of n."""

    @entry(f"I.38-factor-of-{relation.id}", f"How the last factor of {relation.id} falls")
    def decay(term: sp.Expr = uses(relation)) -> Growth:
        """The crests of the factor are followed to ever higher harmonics."""
        weight = without_constants(term, n)
        return Growth(weight, printed=n**-power, derived=weight, variable=n, where=[d < l])

    return decay


singular_centre_weight = weight_decay(singular_centre, Rational(1, 2))
singular_average_weight = weight_decay(singular_average, Rational(1))
uniform_centre_weight = weight_decay(uniform_centre, Rational(1))
uniform_average_weight = weight_decay(uniform_average, Rational(2))


def term_decay(relation: Entry, power: Rational) -> Entry:
    """The entry for the printed claim that the terms of a dispersion relation fall as this power of n."""

    @entry(f"I.38-terms-of-{relation.id}", f"How the terms of {relation.id} fall")
    def decay(term: sp.Expr = uses(relation), radial: sp.Expr = uses(decaying_root)) -> Growth:
        """The crests of the term are followed to ever higher harmonics, with βₙ as (I.17) gives it."""
        return Growth(term, printed=n**-power, derived=term.subs(beta_n, radial), variable=n, where=[d < l])

    return decay


singular_centre_terms = term_decay(singular_centre, Rational(3, 2))
singular_average_terms = term_decay(singular_average, Rational(2))
uniform_centre_terms = term_decay(uniform_centre, Rational(2))
uniform_average_terms = term_decay(uniform_average, Rational(3))


@in_words("I.38-real-wavenumber", "βₙ is real for a surface wave")
def real_radial_wavenumber(radial: sp.Expr = uses(radial_wavenumber)) -> Formula:
    """(I.17) is squared for a harmonic that is slower than light."""
    size = sp.Abs(k**2 - gamma_n**2)
    return Formula(
        beta_n**2,
        printed=size,
        derived=step("square (I.17)", radial**2),
        where=[gamma_n**2 > k**2],
        reading="A real βₙ has a square that equals its own modulus.",
        erratum=Slip(correct=-size, why="βₙ is imaginary, and σₙ = jβₙ is real. Section I.6 has it right."),
    )
