"""The wave equation solved by separation of variables, inside and outside the tube."""

import sympy as sp
from sympy import I, Matrix, besselj, bessely, exp, hankel1, hankel2, pi

from derivations.thesis.chapter_1.harmonics import ALL_HARMONICS, A, joined
from derivations.thesis.chapter_1.i_1_problem import circular_symmetry
from derivations.thesis.chapter_1.i_2_boundary import (
    floquet_factor,
    fourier_wave,
    harmonic,
    k_t,
    radiation_condition,
    wave,
)
from derivations.thesis.chapter_1.i_3_maxwell import eigenvalue, pi_z, printed_wave_operator
from derivations.thesis.entry import Section, entry, in_words, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lemmas import Lemma
from derivations.thesis.lines import Line
from derivations.thesis.notation import inline
from derivations.thesis.numerical_checks import far_form_trial
from derivations.thesis.ranges import Ranges, under
from derivations.thesis.statements import Equation, Formula, Premise, Series
from derivations.thesis.steps import root, step, vanishes
from derivations.thesis.symbols import CYLINDRICAL, beta_n, gamma, gamma_n, k, l, laplacian, m, n, phi, r, rho, z

SECTION = Section(
    "I.4",
    "Solving the wave equation and meeting the boundary conditions",
    "Each harmonic goes as a Bessel function inside the tube and as a Hankel function outside. Only the electric "
    "potential notices the slots. The magnetic field must be continuous through them, which gives the integral "
    "equation (I.24) for the field in a slot and the propagation constant γ.",
)

A_n, A_n_i, A_n_e, B_n_i, B_n_e = sp.symbols("A_n A_n_i A_n_e B_n_i B_n_e")
f, Z_0 = sp.symbols("f Z_0", cls=sp.Function)
s = sp.Symbol("s", positive=True)


def far_form(kind: type[sp.Function], way: int, citation: str) -> Lemma:
    """The lemma that a Hankel function of order zero tends to a cylindrical wave."""
    leading = sp.sqrt(2 / (pi * s)) * exp(way * I * (s - pi / 4))
    return Lemma(
        f"the far form of {inline(kind(0, s)).removesuffix('(s)')}",
        citation,
        kind(0, s),
        leading,
        holds="as s → ∞, with a relative error of the order of 1/s",
        parameters=(s,),
        relation="∼",
        check=far_form_trial,
    )


FIRST_KIND_FAR = far_form(hankel1, 1, "DLMF 10.17.5")
SECOND_KIND_FAR = far_form(hankel2, -1, "DLMF 10.17.6")


@entry("I.14-general", "The scalar wave equation", label="I.14")
def general_wave_equation(factor: sp.Expr = uses(eigenvalue)) -> Formula:
    """The Laplacian is the divergence of the gradient. The whole is zero for a true potential."""
    potential = pi_z(rho, phi, z)
    return Formula(
        laplacian(potential) + k**2 * potential,
        printed=printed_wave_operator(potential) + potential.diff(phi, 2) / rho**2,
        derived=step("take the divergence of the gradient", CYLINDRICAL.laplacian(potential) - factor * potential),
    )


@entry("I.16", "How a space harmonic depends on z", misprint="I.15")
def axial_factor(factor: sp.Expr = uses(floquet_factor), fitting: sp.Expr = uses(fourier_wave)) -> Formula:
    """It is Floquet's factor times a wave that fits the period."""
    return Formula(
        exp(-gamma * z) * exp(-2 * I * pi * n * z / l),
        printed=exp(-I * gamma_n * z),
        derived=step("join the two exponentials", joined(factor * fitting)),
        given={gamma_n: -I * gamma + 2 * n * pi / l},
        reading="The comma between the two factors is read as a product, and 1 as l.",
    )


@entry("I.16-product", "The potential with its variables separated")
def separated(along: sp.Expr = uses(harmonic)) -> Formula:
    """A space harmonic is multiplied by a wave that closes round the tube and by an unknown function of ρ."""
    across = f(rho) * exp(-I * m * phi)
    return Formula(
        sp.Symbol("pi_z"),
        printed=across * exp(-gamma_n * z),
        derived=step("multiply the three factors", across * along),
        erratum=Slip(
            correct=across * exp(-I * gamma_n * z), why="The last exponent lacks its j; (I.16) and (I.18) have it."
        ),
    )


@entry("I.16-radial-equation", "The equation of the radial factor")
def radial_equation(equation: sp.Expr = uses(general_wave_equation), product: sp.Expr = uses(separated)) -> Equation:
    """The product is put into the wave equation, and its factors in φ and z are divided out."""
    inserted = step("put in the product", sp.factor_terms(equation.subs(pi_z(rho, phi, z), product).doit()))
    return Equation(
        printed=rho * sp.Derivative(rho * f(rho).diff(rho), rho) + ((k**2 - gamma_n**2) * rho**2 - m**2) * f(rho),
        derived=step("divide by the exponentials and multiply by ρ²", sp.expand(inserted * rho**2 * f(rho) / product)),
        unknowns=[rho],
    )


@entry("I.17", "Radial wavenumber of a space harmonic")
def radial_wavenumber(equation: sp.Expr = uses(radial_equation)) -> Formula:
    """The radial equation must be Bessel's equation in βₙρ."""
    bessel = rho**2 * f(rho).diff(rho, 2) + rho * f(rho).diff(rho) + (beta_n**2 * rho**2 - m**2) * f(rho)
    vanishes("write down Bessel's equation in βₙρ", bessel)
    square = step("compare the two equations", sp.expand(root(sp.expand(equation - bessel), beta_n**2)), of=beta_n**2)
    return Formula(
        beta_n,
        printed=sp.sqrt(k**2 - gamma_n**2),
        derived=step("take the root", sp.sqrt(square)),
        reading="Both roots solve the equation. For a slow harmonic (I.40) takes the one that decays outward.",
    )


def in_beta_n(expression: sp.Expr, radial: sp.Expr) -> sp.Expr:
    """The expression with k² removed in favour of βₙ², given the derived result of (I.17)."""
    return sp.expand_mul(expression.subs(k**2, root(radial**2 - beta_n**2, k**2)))


@in_words("I.17-cylinder-functions", "Bessel and Hankel functions solve the radial equation")
def cylinder_functions(equation: sp.Expr = uses(radial_equation), radial: sp.Expr = uses(radial_wavenumber)) -> Formula:
    """The equation gives f from its derivatives; each of the four kinds, put in, must come out again."""
    kinds = Matrix([kind(m, beta_n * rho) for kind in (besselj, bessely, hankel1, hankel2)])
    plain, derivatives = in_beta_n(equation, radial).as_independent(sp.Derivative)
    from_equation = step("solve the radial equation for f", -derivatives / sp.expand(plain / f(rho)), of=f(rho))
    return Formula(
        Matrix([f(rho)] * 4),
        printed=kinds,
        derived=kinds.applyfunc(lambda Z: from_equation.subs(f(rho), Z).doit()),
    )


@entry("I.17-symmetric", "A circularly symmetric solution")
def symmetric_solution(product: sp.Expr = uses(separated), order: sp.Expr = uses(circular_symmetry)) -> Premise:
    """Z₀ is a name for any solution of the radial equation at the order zero, which the symmetry calls for."""
    return Premise.defining(
        sp.Symbol("pi_z_n"), product.subs({m: order, f(rho): sp.Function(f"Z_{order}")(beta_n * rho)})
    )


@entry("I.18", "The general symmetric solution", misprint="I.13")
def general_solution(solution: sp.Expr = uses(symmetric_solution), over: Ranges = uses(fourier_wave.ranges)) -> Premise:
    """The harmonics are taken to be complete, so any solution is a sum of them, each with an amplitude of its own."""
    return Premise(lines=[Line(sp.Symbol("pi_z"), "=", under(over, A_n * solution))], derived=A_n * solution, over=over)


def finite_on_axis(order: sp.Expr) -> sp.Expr:
    """The solutions of Bessel's equation in βₙρ that are finite at ρ = 0."""
    kinds = (besselj, bessely)
    limits = Matrix([sp.Limit(kind(order, s), s, 0) for kind in kinds])
    values = step("go to the axis with both solutions", Matrix([kind(order, 0) for kind in kinds]), of=limits)
    return sp.Add(*(kind(order, beta_n * rho) for kind, value in zip(kinds, values, strict=True) if value.is_finite))


@entry("I.18-inside", "The radial function inside the tube")
def inner_function(order: sp.Expr = uses(circular_symmetry)) -> Formula:
    """Of the two independent solutions, those are kept that are finite on the axis."""
    finite = step("keep the one that is finite", finite_on_axis(order))
    return Formula(sp.Function("Z_0_i")(beta_n * rho), printed=besselj(0, beta_n * rho), derived=finite)


@shared
def outgoing_kinds(
    fading: sp.Expr = uses(radiation_condition),
    first: Lemma = uses(FIRST_KIND_FAR),
    second: Lemma = uses(SECOND_KIND_FAR),
) -> list[type[sp.Function]]:
    """The Hankel functions whose form far from the tube meets the radiation condition."""
    outgoing = []
    for lemma in (first, second):
        function, far = lemma.at(k_t * r)
        share = sp.Limit(fading.subs(wave(r), function) / function, r, sp.oo)
        left_over = sp.expand(fading.subs(wave(r), far).doit() / far).subs(r, sp.oo)
        if step(f"put {lemma.name} into the radiation condition", left_over, of=share) == 0:
            outgoing.append(function.func)
    return outgoing


@entry("I.18-outside", "The radial function outside the tube")
def outer_function(kinds: list = uses(outgoing_kinds), order: sp.Expr = uses(circular_symmetry)) -> Formula:
    """Of the two Hankel functions, those are kept whose form far from the tube meets the radiation condition."""
    outgoing = step("keep the one that meets it", sp.Add(*(kind(order, beta_n * rho) for kind in kinds)))
    return Formula(sp.Function("Z_0_e")(beta_n * rho), printed=hankel2(0, beta_n * rho), derived=outgoing)


@entry("I.19", "The potentials inside and outside")
def potentials(
    term: sp.Expr = uses(general_solution),
    inner: sp.Expr = uses(inner_function),
    outer: sp.Expr = uses(outer_function),
    over: Ranges = uses(general_solution.ranges),
) -> Series:
    """Each region takes its own radial function, and each potential its own amplitudes."""
    J, H = besselj(0, beta_n * rho), hankel2(0, beta_n * rho)
    choices = [(A_n_i, inner), (B_n_i, inner), (A_n_e, outer), (B_n_e, outer)]
    return Series(
        Matrix(2, 2, sp.symbols("pi_z_i pi_z_star_i pi_z_e pi_z_star_e")),
        printed=Matrix([[A_n_i * J, B_n_i * J], [A_n_e * H, B_n_e * H]]) * exp(-I * gamma_n * z),
        derived=step(
            "put each radial function into (I.18)",
            Matrix(2, 2, [term.xreplace({A_n: amplitude, Z_0(beta_n * rho): Z}) for amplitude, Z in choices]),
        ),
        printed_over=ALL_HARMONICS,
        over=over,
    )


@entry("I.14-inner-solution", "The inner solution as section I.3 announces it")
def announced_solution(terms: Matrix = uses(potentials)) -> Formula:
    """It is one term of the inner potential (I.19)."""
    across = A * besselj(0, beta_n * rho)
    return Formula(
        sp.Symbol("pi_z"),
        printed=across * exp(-I * beta_n * z),
        derived=step("take one term of (I.19)", terms[0, 0].subs(A_n_i, A)),
        erratum=Slip(
            correct=across * exp(-I * gamma_n * z),
            why="The exponent has the radial wavenumber for the axial one; (I.19) is right.",
        ),
    )
