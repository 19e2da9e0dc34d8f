"""The TM0n modes of the closed guide, and their norm. From here on a mode goes as exp(−γₙ z)."""

import sympy as sp
from sympy import I, Integral, Matrix, besselj, exp, pi, sqrt

from derivations.physics.vector_calculus import axial
from derivations.thesis.chapter_1.i_1_problem import ideal_wall
from derivations.thesis.chapter_2.ii_1a_fields import A_z, cylindrical_fields, wave_equation
from derivations.thesis.entry import Section, entry, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lemmas import Lemma
from derivations.thesis.lines import Line
from derivations.thesis.statements import Equation, Formula, Premise
from derivations.thesis.steps import equate, solve, step, vanishes
from derivations.thesis.symbols import a, epsilon, gamma_n, k, m, n, omega, rho, z
from numerics.functions.zeros import besseljzero

SECTION = Section(
    "II.2",
    "The TM0n modes of the closed guide",
    "The circularly symmetric TM modes of the tube without slots are derived and normalised. At the chosen radius and "
    "frequency only the first of them, TM01, propagates.",
)

k_n, d_n, d_m, p, q = sp.symbols("k_n d_n d_m p q", positive=True)
B, Z_n, h_n, e_n, h_n_prime, e_n_prime = sp.symbols("B Z_n h_n e_n h_n_prime e_n_prime")

POTENTIAL = B * besselj(0, k_n * rho) * exp(-gamma_n * z)
ZEROS = {d_n: besseljzero(0, n), d_m: besseljzero(0, m)}
LOW_MODES = [n >= 1, n <= 20]  # Where an integral is sampled; the proofs do not need the upper bound.
J_0, J_1 = (besselj(order, d_n * rho / a) for order in (0, 1))

_J = [besselj(m + step, p * rho) for step in (-1, 0, 1)]
LOMMEL_SQUARE = Lemma(
    "Lommel's integral of a square",
    "DLMF 10.22.5",
    sp.Derivative(rho**2 / 2 * (_J[1] ** 2 - _J[0] * _J[2]), rho),
    rho * _J[1] ** 2,
    holds="for any order m",
    parameters=(m, p),
)
_CROSSED = q * besselj(1, p * rho) * besselj(0, q * rho) - p * besselj(0, p * rho) * besselj(1, q * rho)
LOMMEL_PRODUCT = Lemma(
    "Lommel's integral of a product",
    "DLMF 10.22.4, at the order −1",
    sp.Derivative(rho * _CROSSED / (p**2 - q**2), rho),
    rho * besselj(1, p * rho) * besselj(1, q * rho),
    holds="for different p and q",
    parameters=(p, q),
)


def of_potential(expression: sp.Expr, potential: sp.Expr = POTENTIAL) -> sp.Expr:
    """A result for any A_z, for the potential of one mode, with J₂ removed by the recurrence."""
    recurrence = {besselj(2, k_n * rho): 2 * besselj(1, k_n * rho) / (k_n * rho) - besselj(0, k_n * rho)}
    slopes = {slope: potential.diff(*slope.variables) for slope in expression.atoms(sp.Derivative)}
    return sp.expand(expression.xreplace({**slopes, A_z(rho, z): potential}).xreplace(recurrence))


def to_the_wall(lommel: Lemma, *values: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """The lemma's integral from the axis to the wall, with its value where dₙ and dₘ are zeros of J₀."""
    chosen = dict(zip(lommel.parameters, values, strict=True))
    primitive, integrand = lommel.left.expr.xreplace(chosen), lommel.right.xreplace(chosen)
    value = primitive.xreplace({rho: a}) - primitive.xreplace({rho: 0})
    whole = Integral(integrand, (rho, 0, a))
    step(f"apply {lommel.name}", value, of=whole)
    return {
        whole: step(
            "use that J₀ is zero at the wall", value.xreplace({besselj(0, zero): 0 for zero in ZEROS}), of=whole
        )
    }


def over_disc(density: sp.Expr) -> sp.Expr:
    """The integral of a circularly symmetric density over the cross-section, with its constants in front."""
    constant, radial = density.as_independent(rho, as_Add=False)
    return 2 * pi * constant * Integral(rho * radial, (rho, 0, a))


@entry("II.29-mode", "Transverse wavenumber of a mode")
def separation(wave: sp.Expr = uses(wave_equation)) -> Formula:
    """A potential that is finite on the axis and goes as exp(−γₙ z) solves (II.8) for one kₙ only."""
    step("try one mode as the potential", POTENTIAL, of=A_z(rho, z))
    condition = vanishes("put it into (II.8), and divide by it", sp.expand(of_potential(wave) / POTENTIAL))
    return Formula(k_n**2, printed=k**2 + gamma_n**2, derived=solve(condition, k_n**2))


@shared
def any_mode(fields: Matrix = uses(cylindrical_fields), square: sp.Expr = uses(separation)) -> Matrix:
    """H_φ, E_ρ and E_z of the mode's potential, in terms of kₙ."""
    of_mode = fields.applyfunc(lambda field: sp.expand(of_potential(field).subs(k**2, k**2 + k_n**2 - square)))
    return step("put the mode's potential into (II.7)", of_mode, of=Matrix(sp.symbols("H_n_phi E_n_rho E_n_z")))


@entry("II.29-wall", "Axial field of a mode at the wall")
def field_at_wall(fields: Matrix = uses(any_mode)) -> Formula:
    return Formula(
        sp.Symbol("E_n_wall"),
        printed=B / (I * omega * epsilon) * k_n**2 * besselj(0, k_n * a) * exp(-gamma_n * z),
        derived=step("take the axial field at ρ = a", fields[2].subs(rho, a)),
    )


@entry("II.31", "The modes that the wall allows")
def transverse_wavenumber(field: sp.Expr = uses(field_at_wall), on_metal: sp.Expr = uses(ideal_wall)) -> Formula:
    """The axial field vanishes on the wall only if its Bessel factor does; dₙ is the n-th zero of J₀."""
    (factor,) = [part for part in sp.Mul.make_args(field - on_metal) if isinstance(part, besselj)]
    zero = besseljzero(factor.order, n).subs(ZEROS[d_n], d_n)
    vanishes("set the field at the wall to zero", factor)
    allowed = solve(equate("let the argument be the n-th zero of J₀", factor.argument, zero), k_n)
    return Formula(k_n, printed=d_n / a, derived=allowed, given=ZEROS, where=[n >= 1])


@shared
def mode(fields: Matrix = uses(any_mode), root: sp.Expr = uses(transverse_wavenumber)) -> Matrix:
    """H_φ, E_ρ and E_z of mode n."""
    return fields.xreplace({k_n: root})


@entry("II.32a", "Magnetic field of a mode")
def magnetic(fields: Matrix = uses(mode)) -> Formula:
    return Formula(
        sp.Symbol("H_n_phi"),
        printed=B * d_n / a * J_1 * exp(-gamma_n * z),
        derived=step("put in (II.31)", fields[0]),
        reading="The index ρ is read as φ.",
    )


@entry("II.32b", "Radial electric field of a mode")
def radial(fields: Matrix = uses(mode)) -> Formula:
    printed = B * I * gamma_n / (omega * epsilon) * d_n / a * J_1 * exp(-gamma_n * z)
    return Formula(
        sp.Symbol("E_n_rho"),
        printed=printed,
        derived=step("put in (II.31)", fields[1]),
        erratum=Slip(correct=-printed, why="The factor is −jγₙ/ωε, as it is in the impedance (II.34)."),
    )


@entry("II.32c", "Axial electric field of a mode")
def longitudinal(fields: Matrix = uses(mode)) -> Formula:
    return Formula(
        sp.Symbol("E_n_z"),
        printed=B / (I * omega * epsilon) * (d_n / a) ** 2 * J_0 * exp(-gamma_n * z),
        derived=step("put in (II.31)", fields[2]),
    )


@entry("II.32-factors", "The mode vectors, and the current and voltage of a mode", label="II.32")
def factors() -> Premise:
    """The other members of the first two lines of (II.32) are definitions.

    They split a transverse field into a mode vector and a current or voltage, or into its value at z = 0 and a wave.
    """
    H, E, current, voltage = sp.symbols("H_n_phi E_n_rho I_n V_n")
    split = [
        (H, h_n_prime * current),
        (H, h_n * exp(-gamma_n * z)),
        (E, e_n_prime * voltage),
        (E, e_n * exp(-gamma_n * z)),
    ]
    return Premise(
        lines=[Line(field, "=", product) for field, product in split],
        reading="The bar with an a below it, under three of the letters, is read as the line that marks a vector.",
    )


@entry("II.33", "The modes are normalised")
def normalisation() -> Premise:
    """B is chosen so that the square of a mode vector has integral one."""
    return Premise(
        lines=[Line(over_disc(sp.Function("h_n_prime")(rho) ** 2), "=", sp.S.One)],
        derived=sp.S.One,
        reading="The integrand is garbled, and is read as hₙ′·hₘ′, as in (II.37).",
    )


@entry("II.33-orthogonal", "Different modes are orthogonal", label="II.33")
def orthogonality(field: sp.Expr = uses(magnetic), lommel: Lemma = uses(LOMMEL_PRODUCT)) -> Formula:
    """For n ≠ m, Lommel's integral leaves only terms with a factor J₀(dₙ) or J₀(dₘ)."""
    shape = field.subs(z, 0)
    overlap = over_disc(shape * shape.subs(d_n, d_m))
    return Formula(
        overlap,
        printed=sp.S.Zero,
        derived=step("put in that value", overlap.xreplace(to_the_wall(lommel, d_n / a, d_m / a))),
    )


@entry("II.34", "Impedance of a mode")
def mode_impedance(E: sp.Expr = uses(radial), H: sp.Expr = uses(magnetic)) -> Formula:
    """It is the ratio of the transverse fields."""
    return Formula(
        Z_n,
        printed=-I * gamma_n / (omega * epsilon),
        derived=step("divide E_ρ by H_φ", E / H),
        reading="E_φ is read as E_ρ, and the script I as γ.",
    )


@shared
def propagation(square: sp.Expr = uses(separation), root: sp.Expr = uses(transverse_wavenumber)) -> sp.Expr:
    """γₙ of a mode above its cut-off, whose phase runs towards +z."""
    gamma_squared = solve(equate("put (II.31) into the equation of kₙ", root**2, square), gamma_n**2)
    return step("take the root whose phase runs towards +z", I * sqrt(sp.expand(-gamma_squared)), of=gamma_n)


@entry("II.34-propagating", "Impedance of a mode that propagates", label="II.34")
def propagating_impedance(impedance: sp.Expr = uses(mode_impedance), constant: sp.Expr = uses(propagation)) -> Formula:
    """The propagation constant is put in. Below cut-off the root is the one with a negative imaginary part."""
    return Formula(
        Z_n,
        printed=sqrt(k**2 - (d_n / a) ** 2) / (omega * epsilon),
        derived=step("put this into (II.34)", impedance.subs(gamma_n, constant)),
        where=[k > d_n / a],
    )


@entry("II.34-mode-vector", "The mode vector")
def raw_shape(field: sp.Expr = uses(magnetic)) -> Formula:
    """It is the magnetic field at z = 0, and eₙ′ has the same size."""
    return Formula(h_n_prime, printed=B * d_n / a * J_1, derived=step("take H_φ at z = 0", field.subs(z, 0)))


@entry("II.35", "Current and voltage of a mode")
def mode_current_and_voltage(
    H: sp.Expr = uses(magnetic),
    E: sp.Expr = uses(radial),
    shape: sp.Expr = uses(raw_shape),
    impedance: sp.Expr = uses(mode_impedance),
    _: None = uses(factors),
) -> Formula:
    return Formula(
        Matrix(sp.symbols("I_n V_n")),
        printed=Matrix([exp(-gamma_n * z), Z_n * exp(-gamma_n * z)]),
        derived=step("divide the fields by the mode vector", Matrix([H, E]) / shape),
        given={Z_n: impedance},
    )


@entry("II.36", "The mode vectors are at right angles")
def right_angle(
    H: sp.Expr = uses(magnetic), E: sp.Expr = uses(radial), line: Matrix = uses(mode_current_and_voltage)
) -> Formula:
    return Formula(
        h_n_prime,
        printed=axial(1).cross(Matrix([e_n_prime, 0, 0])),
        derived=step("divide the magnetic field by the current", Matrix([0, H, 0]) / line[0]),
        given={e_n_prime: E / line[1]},
        reading="aₙ is read as eₙ′, and a_z×eₙ′ is written out in cylindrical components.",
    )


@entry("II.37", "The condition on B")
def norm_condition(shape: sp.Expr = uses(raw_shape), norm: sp.Expr = uses(normalisation)) -> Equation:
    return Equation(
        printed=2 * pi * B**2 * (d_n / a) ** 2 * Integral(J_1**2 * rho, (rho, 0, a)) - 1,
        derived=step("put the mode vector into (II.33)", over_disc(shape**2) - norm),
        unknowns=[B],
        given=ZEROS,
        where=LOW_MODES,
    )


@entry("II.38", "The integral of J₀²")
def known_integral(lommel: Lemma = uses(LOMMEL_SQUARE)) -> Formula:
    ((integral, value),) = to_the_wall(lommel, sp.S.Zero, d_n / a).items()
    return Formula(integral, printed=a**2 / 2 * besselj(1, d_n) ** 2, derived=value, given=ZEROS, where=[n >= 1])


@shared
def inverse_square(condition: sp.Expr = uses(norm_condition)) -> sp.Expr:
    """1/B², from (II.37)."""
    return -condition.coeff(B**2) / condition.subs(B, 0)


@entry("II.38-by-parts", "The condition on B, ready for integration by parts")
def by_parts(inverse: sp.Expr = uses(inverse_square)) -> Formula:
    printed = a / d_n * Integral(J_1 * rho * sp.Derivative(J_0, rho), (rho, 0, a))
    return Formula(
        1 / (2 * pi * B**2 * (d_n / a) ** 2),
        printed=printed,
        derived=step("solve (II.37) for its integral", inverse / (2 * pi * (d_n / a) ** 2)),
        given=ZEROS,
        where=LOW_MODES,
        reading="dρ J₀ is read as the differential of J₀.",
        erratum=Slip(correct=-printed, why="J₀′ is −J₁, so a minus sign is missing. The next line has the right sign."),
    )


@shared
def cross_section(lommel: Lemma = uses(LOMMEL_SQUARE)) -> dict[sp.Expr, sp.Expr]:
    """The integral of ρ J₁(dₙ ρ/a)² over the radius, with its value."""
    return to_the_wall(lommel, sp.S.One, d_n / a)


@entry("II.38-norm", "The condition on B, integrated")
def integrated_norm(inverse: sp.Expr = uses(inverse_square), integral: dict = uses(cross_section)) -> Formula:
    printed = a**2 / 2 * besselj(1, d_n) ** 2
    return Formula(
        1 / (2 * B**2 * (d_n / a) ** 2),
        printed=printed,
        derived=step("put this into (II.37)", inverse.xreplace(integral) / (2 * (d_n / a) ** 2)),
        given=ZEROS,
        where=[n >= 1],
        erratum=Slip(correct=pi * printed, why="The π of the line before is missing on the left. B has it again."),
    )


@entry("II.38-constant", "The constant B")
def constant(value: sp.Expr = uses(integrated_norm)) -> Formula:
    """Of the two roots, the one is taken that makes the mode vector positive at the wall."""
    at_wall = sp.Dummy(positive=True)
    square = 1 / (2 * (d_n / a) ** 2 * value.subs(besselj(1, d_n), at_wall))
    step("solve for B²", square.subs(at_wall, besselj(1, d_n)), of=B**2)
    return Formula(
        B,
        printed=1 / (sqrt(pi) * d_n * besselj(1, d_n)),
        derived=step("take the root", sqrt(square).subs(at_wall, besselj(1, d_n))),
        given=ZEROS,
        where=[n >= 1],
    )


@entry("II.39", "The normalised mode vector")
def mode_shape(shape: sp.Expr = uses(raw_shape), value: sp.Expr = uses(constant)) -> Formula:
    return Formula(
        h_n_prime,
        printed=1 / (a * sqrt(pi)) * J_1 / besselj(1, d_n),
        derived=step("put in B", shape.subs(B, value)),
        given=ZEROS,
        where=[n >= 1],
        reading="κ is read as π, and aₙ′ as eₙ′.",
    )
