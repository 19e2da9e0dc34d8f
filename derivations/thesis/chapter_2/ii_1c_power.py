"""The radiated power of one slot, and its closed form near the axis."""

import sympy as sp
from sympy import EulerGamma, Float, Integral, Matrix, atan, besselj, bessely, cos, exp, log, oo, pi, sin, sqrt

from derivations.thesis.chapter_2 import ii_1a_fields
from derivations.thesis.chapter_2.ii_1b_far_field import OFF_AXIS, P_str, S, flux, power_density
from derivations.thesis.entry import entry, in_words, shared, uses
from derivations.thesis.errata import Error, Slip
from derivations.thesis.lines import Line
from derivations.thesis.ranges import Ranges, integrated, taken_apart, under, written
from derivations.thesis.statements import Estimate, Formula, Growth, Number, Premise, Series, pinned
from derivations.thesis.steps import abridged, step
from derivations.thesis.symbols import DESIGN_POINT, V_0, Y, a, d, epsilon, f, k, mu, theta

SECTION = ii_1a_fields.SECTION

C, x, theta_1, gamma_E, P_axis = sp.symbols("C x theta_1 gamma_E P_0_1", positive=True)
u_1 = sp.Symbol("u_1", real=True)
integrand = sp.Function("f")

#: From the axis to θ₁. For printed forms only.
NEAR_AXIS = integrated(theta, 0, theta_1)
DEGREE = pi / 180
AT_ONE_DEGREE = pinned({**DESIGN_POINT, theta: DEGREE})
EULER = {gamma_E: exp(EulerGamma)}
_LOST_GAMMA = "The constant C_E of (II.26) is missing; the number in (II.27) was found with it."


def without_sinc(expression: sp.Expr) -> sp.Expr:
    """The expression with sinc written out, as the thesis has it."""
    return expression.replace(sp.sinc, lambda angle: sin(angle) / angle)


def per_angle(total: sp.Expr) -> sp.Expr:
    """A multiple of the integral (II.25) per radian of θ, written with sinc so that it has a value at θ = π/2."""
    angle = d * k * cos(theta) / 2
    return total.replace(Integral, lambda shape, _: shape.subs(sin(angle), angle * sp.sinc(angle)))


def _printed_integrand() -> sp.Expr:
    argument = a * k * sin(theta)
    bessels = besselj(0, argument) ** 2 + bessely(0, argument) ** 2
    return sin(d * k / 2 * cos(theta)) ** 2 / (sin(theta) * cos(theta) ** 2 * bessels)


@entry("II.25", "Power radiated by one slot")
def radiated_power(
    element: sp.Expr = uses(flux), density: sp.Expr = uses(power_density), sphere: Ranges = uses(flux.ranges)
) -> Formula:
    """The power density of the far field is integrated over a large sphere round the slot."""
    term = without_sinc(element.subs(S, density))
    step("put in the power density; r² cancels, so every large sphere gives the same", term, P_str, sphere)
    turn = under(sphere[:1], sp.S.One)
    turn = step("integrate over φ, on which nothing depends", turn.doit(), of=turn)
    return Formula(
        P_str,
        printed=sqrt(epsilon / mu) * 4 / (pi * k**2 * d**2) * V_0**2 * Integral(_printed_integrand(), (theta, 0, pi)),
        derived=step("gather the constants", written(sphere[1:], turn * term)),
    )


@shared
def front_factor(power: sp.Expr = uses(radiated_power)) -> sp.Expr:
    """What stands before the integral sign in (II.25)."""
    return power.as_independent(Integral)[0]


@shared
def bare_integrand(power: sp.Expr = uses(radiated_power), front: sp.Expr = uses(front_factor)) -> sp.Expr:
    """The integrand f(θ) of (II.25)."""
    return per_angle(power) / front


@shared
def from_axis(power: sp.Expr = uses(radiated_power)) -> Ranges:
    """The range of (II.25), cut off at θ₁."""
    ((whole,), _) = taken_apart(power)
    return (whole._replace(high=theta_1),)


@entry("II.25-broadside", "The integrand is finite at θ = π/2")
def broadside(term: sp.Expr = uses(bare_integrand)) -> Formula:
    """The zeros of the sine and of cos θ cancel."""
    printed = (d * k / 2) ** 2 / (besselj(0, a * k) ** 2 + bessely(0, a * k) ** 2)
    return Formula(
        integrand(pi / 2),
        printed=printed,
        derived=step("let θ reach π/2, where sin x / x is 1", term.subs(theta, pi / 2)),
    )


@in_words("II.25-axis", "The integrand is infinite on the axis")
def on_axis(term: sp.Expr = uses(bare_integrand)) -> Growth:
    """Its size is followed toward θ = 0 at the design point."""
    return Growth(
        integrand(theta),
        printed=1 / (theta * log(theta) ** 2),
        derived=term,
        variable=theta,
        point=sp.S.Zero,
        where=pinned(DESIGN_POINT),
        reading="The thesis says infinite yet integrable, and refers to (II.26), which gives this order.",
    )


@in_words("II.25-symmetry", "The integrand is symmetric about θ = π/2")
def mirror_symmetry(term: sp.Expr = uses(bare_integrand)) -> Formula:
    """θ is replaced by π − θ. The integral is therefore twice that from 0 to π/2."""
    return Formula(
        integrand(pi - theta),
        printed=_printed_integrand(),
        derived=step("put in π − θ for θ", term.subs(theta, pi - theta)),
        where=OFF_AXIS,
    )


@entry("II.25-design", "The tube and the frequency of the numerical work")
def design() -> Premise:
    """All the printed numbers are for this radius and frequency, in metres and hertz, in vacuum."""
    return Premise(lines=[Line(symbol, "=", f"{float(DESIGN_POINT[symbol]):g}") for symbol in (a, f)])


@entry("II.25-small-angles", "Small-angle forms of the factors of the integrand")
def small_angles() -> Estimate:
    """Each factor is held against its small-angle form at 1°, the largest angle at which that is used."""
    argument = a * k * sin(theta)
    exact = Matrix([sin(theta), cos(theta), besselj(0, argument), bessely(0, argument)])
    return Estimate(
        exact,
        printed=Matrix([theta, 1, 1, bessely(0, a * k * theta)]),
        derived=exact,
        tolerance="0.002",
        is_stated=True,
        where=AT_ONE_DEGREE,
        reading="The tolerance is the 0.2% that the thesis claims before (II.27).",
    )


@entry("II.26", "Y₀ of a small argument")
def small_neumann() -> Formula:
    """These are the terms of the series of Y₀ that do not vanish with x."""
    return Formula(
        bessely(0, x),
        printed=-2 / pi * log(2 / (gamma_E * x)),
        derived=step("expand Y₀ about zero", bessely(0, x).nseries(x, n=2).removeO()),
        relation="≈",
        given=EULER,
        reading="It holds for x ≪ 1. The thesis writes N₀ for Y₀. The root sign is read as its constant γ, the "
        "exponential of Euler's constant, which is written C_E here since γ is the propagation constant.",
    )


@entry("II.26-euler", "The constant in Y₀", label="II.26")
def euler_constant(neumann: sp.Expr = uses(small_neumann)) -> Number:
    """At x = 2 the logarithm of (II.26) holds nothing else."""
    return Number(
        log(gamma_E),
        printed="0.5772",
        derived=sp.expand(pi / 2 * neumann.subs(x, 2)),
        reading="ln √x is read as ln C_E.",
    )


@entry("II.26-constant", "The constant before the integral")
def constant(front: sp.Expr = uses(front_factor)) -> Number:
    """It is the factor of (II.25) without V₀²/d², at the design point."""
    return Number(
        C,
        printed="8.906e-8",
        derived=front * d**2 / V_0**2,
        reading="The thesis writes the number itself; here and in the next steps it is called C.",
        erratum=Error(
            correct="8.992e-8",
            why="It is 0.96% too small; c = 3·10⁸ m/s and 120π Ω would give 8.999·10⁻⁸. (II.27) and Table II use it.",
        ),
    )


@entry("II.26-integrand", "The power near the axis")
def small_angle_power(
    term: sp.Expr = uses(bare_integrand),
    front: sp.Expr = uses(front_factor),
    value: sp.Expr = uses(constant),
    over: Ranges = uses(from_axis),
) -> Series:
    """In (II.25), sin θ becomes θ, and cos θ and J₀ take their values on the axis."""
    on_the_axis = {factor: factor.subs(theta, 0) for factor in term.atoms(cos, besselj)}
    return Series(
        P_axis,
        printed=C * V_0**2 / d**2 * sin(d * k / 2) ** 2 / (theta * (1 + bessely(0, a * k * theta) ** 2)),
        derived=step(
            "put in the small-angle forms", without_sinc(front * term.xreplace(on_the_axis).subs(sin(theta), theta))
        ),
        printed_over=NEAR_AXIS,
        over=over,
        where=OFF_AXIS,
        given={C: value},
    )


@entry("II.26-logarithm", "The power near the axis, with Y₀ as a logarithm")
def logarithmic_power(
    term: sp.Expr = uses(small_angle_power),
    neumann: sp.Expr = uses(small_neumann),
    value: sp.Expr = uses(constant),
    over: Ranges = uses(from_axis),
) -> Series:
    denominator = a * k * theta * (1 + 4 / pi**2 * log(2 / (gamma_E * a * k * theta)) ** 2)
    return Series(
        P_axis,
        printed=C * V_0**2 / d**2 * sin(d * k / 2) ** 2 * a * k / denominator,
        derived=step("put in (II.26)", term.replace(bessely, lambda _, argument: neumann.subs(x, argument))),
        printed_over=NEAR_AXIS,
        over=over,
        where=OFF_AXIS,
        given={C: value, **EULER},
        reading="The root sign is read as C_E, and the factor C V₀²/d² is carried over from the line before.",
    )


@entry("II.26-substitution", "The logarithm as the variable of integration")
def substituted_power(
    term: sp.Expr = uses(logarithmic_power), value: sp.Expr = uses(constant), over: Ranges = uses(from_axis)
) -> Series:
    """The integrand stays the same, since dθ/θ is −d ln(1/akθ)."""

    def form(euler: sp.Expr) -> sp.Expr:
        differential = sp.Derivative(log(1 / (a * k * theta)), theta)
        front = C * V_0**2 / d**2 * sin(d * k / 2) ** 2
        return -front * differential / (1 + (2 / pi * log(2 / (euler * a * k * theta))) ** 2)

    return Series(
        P_axis,
        printed=form(sp.S.One),
        derived=term,
        printed_over=NEAR_AXIS,
        over=over,
        where=OFF_AXIS,
        given={C: value, **EULER},
        reading="The factor before the integral is carried over from the lines before and after.",
        erratum=Slip(correct=form(gamma_E), why=_LOST_GAMMA),
    )


@entry("II.26-arctangent", "The power near the axis in closed form")
def closed_form_power(
    term: sp.Expr = uses(substituted_power), neumann: sp.Expr = uses(small_neumann), value: sp.Expr = uses(constant)
) -> Formula:
    """With u the logarithmic form of Y₀, the integrand is a multiple of du/(1 + u²), and u is −∞ on the axis."""
    u, of_theta = sp.Symbol("u", real=True), neumann.subs(x, a * k * theta)
    front, kernel = (term.xreplace({of_theta: u}) / of_theta.diff(theta)).as_independent(u)
    end = step(
        "take the logarithmic form of Y₀ as the variable u, which ends at u₁", of_theta.subs(theta, theta_1), of=u_1
    )
    step("write the integral in u", front * Integral(kernel, (u, -oo, u_1)))
    primitive = front * sp.integrate(kernel, u)

    def form(euler: sp.Expr) -> sp.Expr:
        bracket = atan(2 / pi * log(2 / (euler * a * k * theta_1))) - pi / 2
        return -C * V_0**2 / d**2 * sin(d * k / 2) ** 2 * pi / 2 * bracket

    return Formula(
        P_axis,
        printed=form(sp.S.One),
        derived=step("integrate", sp.factor_terms(primitive.subs(u, end) - primitive.subs(u, -oo))),
        given={C: value, **EULER},
        reading="The bracket is taken between its limits; at θ = 0 the arctangent is π/2.",
        erratum=Slip(correct=form(gamma_E), why=_LOST_GAMMA),
    )


@in_words("II.26-accuracy", "The small-angle form is good to 0.2% up to 1°")
def small_angle_accuracy(power: sp.Expr = uses(radiated_power), term: sp.Expr = uses(logarithmic_power)) -> Estimate:
    """The integrand with (II.26) in it is divided by the exact one at 1°, where the two differ most."""
    small, exact = sp.symbols("p_small p_exact")
    return Estimate(
        small / exact,
        printed="1",
        derived=abridged("divide the two", small / exact, {small: term, exact: per_angle(power)}),
        tolerance="0.002",
        is_stated=True,
        where=AT_ONE_DEGREE,
        reading="The claim is held against the whole integrand, whose error is about twice that of Y₀.",
    )


@entry("II.27", "Power radiated within 1° of the axis")
def first_degree_power(power: sp.Expr = uses(closed_form_power)) -> Estimate:
    """The closed form is taken at θ₁ = 1°, for the thesis's tube and frequency."""
    shape = sin(d * k / 2) ** 2 * V_0**2 / d**2
    return Estimate(
        P_axis,
        printed=Float("37.50e-8") * shape,
        derived=step("take θ₁ = 1°", power.subs(theta_1, DEGREE)),
        tolerance="0.001",
        is_stated=True,
        where=pinned({**DESIGN_POINT, V_0: sp.Integer(10)}),
        reading="The thesis writes its coefficient as 37.50·10⁻⁸. It is tried at the design point with V₀ = 10 V; the "
        "closed form has settled how d and V₀ enter.",
        erratum=Error(
            correct=Float("6.506e-8") * shape,
            why="It is 5.76 times too large. With the constant 8.906·10⁻⁸, 37.50·10⁻⁸ is what results when the two "
            "limits of the arctangent are added instead of subtracted. Table I, and through Y all later numbers, "
            "use it.",
        ),
    )


@entry("II.29", "Radiated power per volt squared")
def conductance(power: sp.Expr = uses(radiated_power)) -> Premise:
    """Y is defined by P_str = Y V₀², so it is (II.25) over V₀²: half the slot's radiation conductance."""
    per_volt_squared = power / V_0**2
    return Premise(
        lines=[Line(Y, "=", per_volt_squared), Line(P_str, "=", Y * V_0**2)],
        derived=per_volt_squared,
        reading="The thesis has no (II.28) and no (II.30).",
    )
