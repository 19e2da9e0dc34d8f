"""Surface waves: all harmonics are slower than light, so that modified Bessel functions describe them."""

import sympy as sp
from sympy import I, Matrix, besseli, besselj, besselk, exp, hankel2, pi, sqrt

from derivations.thesis.chapter_1.harmonics import ALL_HARMONICS, printed_weights, sigma_n, without_constants
from derivations.thesis.chapter_1.i_1_problem import wavenumber
from derivations.thesis.chapter_1.i_4a_separation import radial_wavenumber
from derivations.thesis.chapter_1.i_4c_fields import outer_fields
from derivations.thesis.chapter_1.i_5a_approximations import singular_centre, uniform_centre
from derivations.thesis.chapter_1.i_5b_variational import singular_hermitian, uniform_hermitian
from derivations.thesis.entry import NotChecked, Section, entry, in_words, ours, shared, uses
from derivations.thesis.errata import Error, Slip
from derivations.thesis.lemmas import Lemma
from derivations.thesis.ranges import Ranges
from derivations.thesis.statements import Bound, Equation, Formula, Growth, Premise, Sign
from derivations.thesis.steps import equate, root, solve, step
from derivations.thesis.symbols import a, beta_n, epsilon, gamma_n, k, m, mu, n, omega, rho

SECTION = Section(
    "I.6",
    "Surface waves",
    "A surface wave clings to the tube and does not radiate, so all its harmonics must be slower than light. The "
    "equation for γ then holds modified Bessel functions, and their Wronskian simplifies it to (I.42). We find that "
    "this sum is positive, and so has no root.",
)
NOT_CHECKED = [NotChecked("Sensiper gives a like equation, and ways to solve it", "It reports the literature.")]

#: The argument of a cylinder function, which the thesis also calls z.
w = sp.Symbol("z")
x = sp.Symbol("x", positive=True)
LOWER_HALF_PLANE = sp.im(w) < 0

I_AS_BESSEL = Lemma(
    "the connection of I with J",
    "DLMF 10.27.6",
    besseli(m, I * w, evaluate=False),
    exp(I * m * pi / 2) * besselj(m, w),
    holds="for whole m",
)
K_AS_HANKEL = Lemma(
    "the connection of K with H⁽²⁾",
    "DLMF 10.27.8",
    besselk(m, I * w),
    -I * pi / 2 * exp(-I * m * pi / 2) * hankel2(m, w),
    holds="for whole m, below the real axis",
    where=[LOWER_HALF_PLANE],
)
SLOPE_OF_I, SLOPE_OF_K = (
    Lemma(
        f"the derivative of {name}",
        "DLMF 10.29.2",
        sp.Derivative(kind(m, x), x),
        m / x * kind(m, x) + way * kind(m + 1, x),
        holds="for positive x",
    )
    for name, kind, way in (("I", besseli, 1), ("K", besselk, -1))
)
CROSS_PRODUCT = Lemma(
    "the cross product of I and K",
    "DLMF 10.28.2",
    besseli(m, x) * besselk(m + 1, x) + besseli(m + 1, x) * besselk(m, x),
    1 / x,
    holds="for positive x",
    parameters=(m, x),
)


@entry("I.39", "Bessel and Hankel functions as modified ones")
def modified_functions(first: Lemma = uses(I_AS_BESSEL), second: Lemma = uses(K_AS_HANKEL)) -> Formula:
    """The connection formulas of I and K are solved for J and H."""
    I_m = besseli(m, I * w, evaluate=False)
    functions = Matrix([besselj(m, w), hankel2(m, w)])
    connections = zip((first, second), functions, strict=True)
    return Formula(
        functions,
        printed=Matrix([exp(-I * m * pi / 2) * I_m, I * 2 / pi * exp(I * m * pi / 2) * besselk(m, I * w)]),
        derived=step(
            "solve the two lemmas for J and H",
            Matrix([root(lemma.left - lemma.right, function) for lemma, function in connections]),
        ),
        where=[LOWER_HALF_PLANE],
        reading="No range is given. It is checked below the real axis, where (I.40) uses it; "
        "the second line fails for π/2 < arg z ≤ π.",
    )


@entry("I.40", "The radial wavenumber of a slow harmonic")
def slow_harmonic() -> Premise:
    """It is imaginary, with σₙ > 0."""
    return Premise.defining(beta_n, -I * sigma_n)


@shared
def slow_functions(
    modified: Matrix = uses(modified_functions), slow: sp.Expr = uses(slow_harmonic)
) -> dict[sp.Expr, sp.Expr]:
    """βₙ and its cylinder functions, on the wall and off it, for a slow harmonic."""
    forms = {
        kind(order, beta_n * radius): form.subs({m: order, w: slow * radius})
        for kind, form in zip((besselj, hankel2), modified, strict=True)
        for order in (0, 1)
        for radius in (a, rho)
    }
    on_wall = [function for function in forms if function.has(a)]
    step("put (I.40) into (I.39)", Matrix([forms[function] for function in on_wall]), of=Matrix(on_wall))
    return {beta_n: slow} | forms


@in_words("I.40-decay", "The field of a surface wave decays exponentially")
def radial_decay(fields: Matrix = uses(outer_fields), slow: dict[sp.Expr, sp.Expr] = uses(slow_functions)) -> Growth:
    """The outer E_z of a slow harmonic is followed away from the tube."""
    return Growth(
        sp.Symbol("E_z_e"),
        printed=exp(-sigma_n * rho) / sqrt(rho),
        derived=without_constants(fields[1].xreplace(slow), rho),
        variable=rho,
        relation="∝",
        reading="The spreading of a cylindrical wave is added to the exponential.",
    )


@in_words("I.40-no-radiation", "A surface wave carries no power away from the tube")
def radial_power(fields: Matrix = uses(outer_fields), slow: dict[sp.Expr, sp.Expr] = uses(slow_functions)) -> Formula:
    """The mean radial flow −Re(E_z H_φ*)/2 is |H_φ|²/2 times the real part of the wave impedance."""
    _, E_z, H_phi = fields.xreplace(slow)
    return Formula(
        sp.Symbol("R_radial"),
        printed=sp.S.Zero,
        derived=step("take the real part of the wave impedance −E_z/H_φ", sp.re(-E_z / H_phi, evaluate=False)),
    )


@shared
def slow_axial_wavenumber(radial: sp.Expr = uses(radial_wavenumber), slow: sp.Expr = uses(slow_harmonic)) -> sp.Expr:
    """|γₙ| of a slow harmonic, from (I.17) and (I.40)."""
    return sqrt(solve(equate("square (I.17) and (I.40)", radial**2, slow**2), gamma_n**2))


@in_words("I.40-phase-velocity", "A surface wave is slower than light")
def phase_velocity(axial: sp.Expr = uses(slow_axial_wavenumber), k_of_medium: sp.Expr = uses(wavenumber)) -> Bound:
    """The phase velocity of a harmonic is ω/|γₙ|."""
    return Bound(
        sp.Symbol("v_n"),
        "<",
        printed=1 / sqrt(epsilon * mu),
        derived=step("divide ω by |γₙ|", omega / axial),
        given={k: k_of_medium},
    )


def in_modified_functions(term: sp.Expr, slow: dict[sp.Expr, sp.Expr]) -> sp.Expr:
    """A term of a dispersion relation for a slow harmonic, without its constant factor."""
    modified = step("put these into the sum", term.xreplace(slow))
    return step("cancel the factors j", without_constants(sp.factor_terms(modified), sigma_n, n))


def printed_modified(order: int | sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """I and K of this order on the wall, which the thesis prints without their argument."""
    return besseli(order, sigma_n * a), besselk(order, sigma_n * a)


@entry("I.41", "The dispersion relation in modified Bessel functions")
def modified_relation(
    term: sp.Expr = uses(singular_hermitian),
    slow: dict[sp.Expr, sp.Expr] = uses(slow_functions),
    over: Ranges = uses(singular_hermitian.ranges),
) -> Equation:
    (I_0, K_0), (I_1, K_1) = map(printed_modified, (0, 1))
    return Equation(
        printed=(K_1 / K_0 + I_1 / I_0) / sigma_n * printed_weights()[0] ** 2,
        derived=in_modified_functions(term, slow),
        unknowns=[sigma_n, n],
        printed_over=ALL_HARMONICS,
        over=over,
        reading="The braces round the two quotients are lost in the transcription.",
    )


def wronskian(order: int | sp.Expr) -> sp.Expr:
    """I K′ − I′ K at x, with the derivatives left standing."""
    first, second = besseli(order, x), besselk(order, x)
    return first * sp.Derivative(second, x) - sp.Derivative(first, x) * second


@entry("I.41-wronskian", "The Wronskian of I and K")
def modified_wronskian(
    of_I: Lemma = uses(SLOPE_OF_I), of_K: Lemma = uses(SLOPE_OF_K), product: Lemma = uses(CROSS_PRODUCT)
) -> Formula:
    """Each derivative is a function of the next order plus a term in m/x, and these two terms cancel."""
    whole = wronskian(m)
    slopes = {lemma.left: lemma.right for lemma in (of_I, of_K)}
    crossed = step("put in the two derivatives", sp.expand(whole.xreplace(slopes)), of=whole)
    value = step(f"apply {product.name}", -(-crossed).subs(product.left, product.right), of=whole)
    return Formula(
        sp.Symbol("W"), printed=-1 / (sigma_n * a), derived=step("call it W at x = σₙa", value.subs(x, sigma_n * a))
    )


@entry("I.41-derivatives", "The derivatives of I₀ and K₀")
def modified_derivatives() -> Formula:
    functions = Matrix([besseli(0, x), besselk(0, x)])
    return Formula(
        functions.applyfunc(lambda function: sp.Derivative(function, x)),
        printed=Matrix([besseli(1, x), -besselk(1, x)]),
        derived=step("differentiate", functions.diff(x)),
    )


@entry("I.41-cross-product", "The Wronskian at order zero")
def cross_product(general: sp.Expr = uses(modified_wronskian), slopes: Matrix = uses(modified_derivatives)) -> Formula:
    at_zero = step("take the Wronskian at the order zero", general.subs(sigma_n * a, x), of=wronskian(0))
    known = {sp.Derivative(kind(0, x), x): slope for kind, slope in zip((besseli, besselk), slopes, strict=True)}
    product = -wronskian(0).xreplace(known)
    value = step("put in the derivatives, and change the sign", -at_zero, of=product)
    on_wall = step("take x = σₙa", value.subs(x, sigma_n * a))
    return Formula(product.subs(x, sigma_n * a), printed=1 / (sigma_n * a), derived=on_wall)


def over_one_denominator(term: sp.Expr, product: sp.Expr) -> sp.Expr:
    """A term of the form (I.41) with its quotients added, where I₀K₁ + I₁K₀ has this value."""
    added = step("bring the two quotients over one denominator", sp.factor(term))
    simplified = step(
        "put in the Wronskian for their numerator", added.subs(-wronskian(0).doit().subs(x, sigma_n * a), product)
    )
    return step("multiply by a", without_constants(simplified, sigma_n, n))


def printed_denominator() -> sp.Expr:
    """The denominator of (I.42). For printed forms only."""
    I_0, K_0 = printed_modified(0)
    return sigma_n**2 * K_0 * I_0


def simplified_relation(weight: sp.Expr, derived: sp.Expr, over: Ranges, erratum: Slip | None = None) -> Equation:
    """The statement that (I.42) with this printed weight is the sum of the derived terms."""
    return Equation(
        printed=weight / printed_denominator(),
        derived=derived,
        unknowns=[sigma_n, n],
        printed_over=ALL_HARMONICS,
        over=over,
        erratum=erratum,
    )


@entry("I.42", "The dispersion relation of a surface wave")
def surface_relation(
    term: sp.Expr = uses(modified_relation),
    product: sp.Expr = uses(cross_product),
    over: Ranges = uses(modified_relation.ranges),
) -> Equation:
    """The two quotients of (I.41) add up to a Wronskian over I₀K₀, which leaves one simple term for each harmonic."""
    return simplified_relation(printed_weights()[0] ** 2, over_one_denominator(term, product), over)


@in_words("I.42-uniform", "For the uniform field, (I.42) has the square of sin x / x for J₀²")
def uniform_surface_relation(
    term: sp.Expr = uses(uniform_hermitian),
    slow: dict[sp.Expr, sp.Expr] = uses(slow_functions),
    product: sp.Expr = uses(cross_product),
    over: Ranges = uses(uniform_hermitian.ranges),
) -> Equation:
    """The steps from (I.38) to (I.42) are taken with the other field."""
    derived = over_one_denominator(in_modified_functions(term, slow), product)
    return simplified_relation(printed_weights()[1] ** 2, derived, over)


@in_words("I.42-centre", "Matched at the centre, (I.42) has J₀² for J₀²")
def centre_surface_relation(
    term: sp.Expr = uses(singular_centre),
    slow: dict[sp.Expr, sp.Expr] = uses(slow_functions),
    product: sp.Expr = uses(cross_product),
    over: Ranges = uses(singular_centre.ranges),
) -> Equation:
    """The steps from (I.38) to (I.42) are taken from (I.31)."""
    weight = printed_weights()[0]
    erratum = Slip(
        correct=weight / printed_denominator(),
        why="As transcribed, J₀² is to be replaced by J₀² again. The first power is meant, as in (I.31).",
    )
    return simplified_relation(
        weight**2, over_one_denominator(in_modified_functions(term, slow), product), over, erratum
    )


@in_words("I.42-uniform-centre", "For the uniform field matched at the centre, (I.42) has sin x / x for J₀²")
def uniform_centre_surface_relation(
    term: sp.Expr = uses(uniform_centre),
    slow: dict[sp.Expr, sp.Expr] = uses(slow_functions),
    product: sp.Expr = uses(cross_product),
    over: Ranges = uses(uniform_centre.ranges),
) -> Equation:
    """The steps from (I.38) to (I.42) are taken from (I.32)."""
    return simplified_relation(
        printed_weights()[1], over_one_denominator(in_modified_functions(term, slow), product), over
    )


@ours("I.42-terms", "No term of (I.42) is negative")
def terms_not_negative(term: sp.Expr = uses(surface_relation)) -> Bound:
    """I₀ and K₀ are positive, and the numerator is a square that vanishes only at the zeros of J₀."""
    return Bound(sp.Symbol("T_n"), "≥", printed=sp.S.Zero, derived=step("take term n of (I.42)", term))


@ours("I.42-main-term", "The term n = 0 of (I.42) is positive")
def main_term_positive(term: sp.Expr = uses(surface_relation)) -> Bound:
    """Its numerator is J₀²(0) = 1."""
    main = step("take the term n = 0 of (I.42)", term.subs({n: 0, sigma_n: sp.Symbol("sigma_0", positive=True)}))
    return Bound(sp.Symbol("T_0"), ">", printed=sp.S.Zero, derived=main)


@in_words("I.42-roots", "(I.42) has roots, which are surface waves")
def surface_roots(main: sp.Expr = uses(main_term_positive), other: sp.Expr = uses(terms_not_negative)) -> Sign:
    """No term of the sum is negative, so the sum is at least its term n = 0 and any one other term."""
    return Sign(
        sp.Symbol("T_0") + sp.Symbol("T_n"),
        printed="=",
        derived=step("add the term n = 0 and any other", main + other),
        reading="The thesis expects surface waves, and leaves (I.42) to be solved for them. No term is negative, so "
        "at a root every term must vanish.",
        erratum=Error(
            correct=">",
            why="(I.42) is rightly derived but has no root. Any other slot field also puts a squared modulus in the "
            "numerator, so the tube carries no circularly symmetric TM surface wave. "
            "The thesis did not try to solve it.",
        ),
    )
