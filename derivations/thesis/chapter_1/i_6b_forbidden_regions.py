"""The values of β at which some harmonic radiates, so that there can be no surface wave."""

import sympy as sp
from sympy import I, Matrix, besselj, bessely, exp, hankel2, pi, sqrt

from derivations.thesis.chapter_1.harmonics import ALL_HARMONICS, sigma_n, z_prime
from derivations.thesis.chapter_1.i_1_problem import free_wavelength
from derivations.thesis.chapter_1.i_2_boundary import axial_wavenumber
from derivations.thesis.chapter_1.i_4a_separation import radial_wavenumber
from derivations.thesis.chapter_1.i_5b_variational import K, K_n, kernel, surface_wave
from derivations.thesis.chapter_1.i_6a_surface_waves import (
    printed_modified,
    slow_axial_wavenumber,
    slow_functions,
    slow_harmonic,
    x,
)
from derivations.thesis.entry import NotChecked, Section, entry, in_words, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lemmas import Lemma
from derivations.thesis.ranges import Ranges
from derivations.thesis.statements import Bound, Formula, Series
from derivations.thesis.steps import equate, root, solve, step
from derivations.thesis.symbols import a, beta, beta_n, gamma, gamma_n, k, l, n, wavelength, z

SECTION = Section(
    "I.6.1",
    "The forbidden regions",
    "Each harmonic is faster than light over some range of the phase constant β, and no surface wave can exist there. "
    "These ranges cover every β once the period reaches half a wavelength.",
)
NOT_CHECKED = [
    NotChecked("The figure of the forbidden regions", "The transcription has no figures."),
    NotChecked("End-fire antennas and other periodic structures have like conditions", "It reports the literature."),
]

REAL_WRONSKIAN = Lemma(
    "the Wronskian of J and Y",
    "DLMF 10.5.2",
    besselj(1, x) * bessely(0, x) - besselj(0, x) * bessely(1, x),
    2 / (pi * x),
    holds="for positive x",
    parameters=(x,),
)


@entry("I.42-kernel", "The kernel of a surface wave")
def surface_kernel(
    term: sp.Expr = uses(kernel),
    slow: dict[sp.Expr, sp.Expr] = uses(slow_functions),
    over: Ranges = uses(kernel.ranges),
) -> Series:
    (I_0, K_0), (I_1, K_1) = map(printed_modified, (0, 1))
    outside = exp(I * gamma_n * (z_prime - z)) / (-I * sigma_n)
    return Series(
        K(z, z_prime),
        printed=(I * K_1 / K_0 - I * I_1 / I_0) * outside,
        derived=step("put these into (I.35)", sp.factor_terms(term.xreplace(slow))),
        printed_over=ALL_HARMONICS,
        over=over,
        reading="The braces round the two quotients are lost in the transcription.",
        erratum=Slip(
            correct=(I * K_1 / K_0 + I * I_1 / I_0) * outside,
            why="The quotients add, as in (I.41) and (I.42). The kernel is Hermitian with either sign.",
        ),
    )


@in_words("I.42-fast-harmonic", "A fast harmonic keeps the kernel from being Hermitian")
def fast_kernel(term: sp.Expr = uses(kernel), wronskian: Lemma = uses(REAL_WRONSKIAN)) -> Bound:
    """At z = z′ a Hermitian kernel is real. Each harmonic with a real βₙ adds an imaginary part, always of one sign."""
    calls = [kind(order, beta_n * a) for kind in (besselj, bessely) for order in (0, 1)]
    real = {call: sp.Dummy(real=True) for call in (*calls, beta_n)}
    in_parts = term.subs(z_prime, z).replace(hankel2, lambda *at: besselj(*at) - I * bessely(*at))
    step("take one term at z′ = z, with J − jY for the Hankel function", in_parts, of=K_n(z, z))
    imaginary = sp.factor(sp.im(in_parts.xreplace(real))).xreplace({name: call for call, name in real.items()})
    step("take the imaginary part; J and Y are real", imaginary)
    left, right = wronskian.at(beta_n * a)
    return Bound(
        sp.im(K_n(z, z), evaluate=False),
        ">",
        printed=sp.S.Zero,
        derived=step(f"apply {wronskian.name}", sp.factor(imaginary / left) * right),
        where=[beta_n > 0],
        reading="(I.37) is said to need a real γₙ and an imaginary βₙ. Here γₙ is real, and βₙ is real too.",
    )


@entry("I.43", "The conditions for a surface wave")
def surface_conditions(
    radial: sp.Expr = uses(radial_wavenumber),
    slow: sp.Expr = uses(slow_harmonic),
    axial: sp.Expr = uses(axial_wavenumber),
) -> Formula:
    """(I.17) and (I.40) are solved for σₙ. Both it and γₙ must be real."""
    square = solve(equate("square (I.17) and (I.40)", radial**2, slow**2), sigma_n**2)
    return Formula(
        Matrix([sigma_n, gamma_n]),
        printed=Matrix([sqrt(gamma_n**2 - k**2), -I * gamma + 2 * n * pi / l]),
        derived=step("take the root, and repeat (I.9)", Matrix([sqrt(square), axial])),
    )


@entry("I.43-phase-constant", "The axial wavenumbers of a surface wave")
def surface_wavenumber(
    conditions: Matrix = uses(surface_conditions), undamped: sp.Expr = uses(surface_wave)
) -> Formula:
    return Formula(
        gamma_n, printed=beta + 2 * n * pi / l, derived=step("put in γ = jβ", conditions[1].subs(gamma, undamped))
    )


@entry("I.43-slow", "Every harmonic of a surface wave is slow")
def every_harmonic_slow(size: sp.Expr = uses(slow_axial_wavenumber)) -> Bound:
    """|γₙ| is written in terms of a real σₙ."""
    return Bound(abs(gamma_n), ">", printed=k, derived=step("take the root", size))


@shared
def allowed_phases(axial: sp.Expr = uses(surface_wavenumber), size: sp.Expr = uses(slow_axial_wavenumber)) -> Matrix:
    """The two values of β at which harmonic n has the decay rate σₙ: running backward, and forward."""
    return Matrix([root(axial - way * size, beta) for way in (-1, 1)])


@entry("I.44", "The condition on β")
def phase_condition(axial: sp.Expr = uses(surface_wavenumber), phases: Matrix = uses(allowed_phases)) -> Bound:
    """Both values of β that give a real σₙ are put into γₙ; the smaller |γₙ| is taken."""
    return Bound(
        abs(axial),
        ">",
        printed=k,
        derived=step(
            "put in both values of β that give this σₙ", sp.Min(*(abs(axial.subs(beta, phase)) for phase in phases))
        ),
    )


@entry("I.44-forward", "The condition on β where a harmonic runs forward")
def forward_condition(phases: Matrix = uses(allowed_phases)) -> Bound:
    """β is written in terms of a real σₙ. The sign of n, which the thesis takes case by case, plays no part."""
    return Bound(beta, ">", printed=k - n * 2 * pi / l, derived=step("solve for β with γₙ positive", phases[1]))


@entry("I.44-backward", "The condition on β where a harmonic runs backward")
def backward_condition(phases: Matrix = uses(allowed_phases)) -> Bound:
    """β is written in terms of a real σₙ. The sign of n, which the thesis takes case by case, plays no part."""
    return Bound(beta, "<", printed=-k - n * 2 * pi / l, derived=step("solve for β with γₙ negative", phases[0]))


@entry("I.45", "The ends of the region that harmonic n forbids")
def forbidden_region(
    backward: sp.Expr = uses(backward_condition), forward: sp.Expr = uses(forward_condition)
) -> Formula:
    """The two allowed ranges of β end where σₙ reaches zero."""
    return Formula(
        Matrix(sp.symbols("beta_low beta_high")),
        printed=Matrix([-k - n * 2 * pi / l, k - n * 2 * pi / l]),
        derived=step("let σₙ reach zero", Matrix([backward, forward]).subs(sigma_n, 0)),
    )


@entry("I.45-cut-off", "The highest frequency for a surface wave")
def highest_wavenumber(ends: Matrix = uses(forbidden_region)) -> Formula:
    """The gap between two neighbouring forbidden regions shrinks as k grows, and closes here."""
    low, high = ends
    gap = equate("let the regions n and n − 1 touch", low.subs(n, n - 1), high)
    closing = step("solve for k", root(sp.expand(gap), k), of=sp.Symbol("k_max"))
    return Formula(
        sp.Symbol("k_max") / (2 * pi / l),
        printed=sp.Rational(1, 2),
        derived=step("divide by 2π/l", closing / (2 * pi / l)),
        reading="The inequality is checked at its end, so that a weaker one would not pass.",
    )


@entry("I.45-longest-period", "The longest period for a surface wave")
def longest_period(ratio: sp.Expr = uses(highest_wavenumber), length: sp.Expr = uses(free_wavelength)) -> Formula:
    longest = step("solve the cut-off for l", root(k / (2 * pi / l) - ratio, l))
    return Formula(
        sp.Symbol("l_max"),
        printed=wavelength / 2,
        derived=step("write k in the wavelength", longest * wavelength / length),
    )
