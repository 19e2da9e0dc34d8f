"""Floquet waves on the chain of T-sections, and their propagation constant."""

import sympy as sp
from sympy import I, Matrix, cos, cosh, exp, sin, sqrt, tan
from sympy.simplify.fu import TR8

from derivations.thesis.chapter_2 import ii_6_1_periodic_line
from derivations.thesis.chapter_2.ii_4a_line_model import I_1, I_2, V_1, V_2, unit_waves
from derivations.thesis.chapter_2.ii_6_1_periodic_line import (
    ABBREVIATION,
    ELEMENTS,
    Z_11,
    Z_12,
    multiplied_out,
    self_impedance,
    t,
    t_network,
    transfer_impedance,
)
from derivations.thesis.chapter_2.networks import roots
from derivations.thesis.entry import NotChecked, entry, shared, uses
from derivations.thesis.errata import Slip
from derivations.thesis.lines import Line
from derivations.thesis.statements import Equation, Formula, Premise
from derivations.thesis.steps import step, vanishes
from derivations.thesis.symbols import Z_1, Y_s, beta_1, gamma, l, z

SECTION = ii_6_1_periodic_line.SECTION

NOT_CHECKED = [NotChecked("(II.76)", "No equation has this number, as transcribed.")]

k_1, l_1 = sp.symbols("k_1 l_1")
envelope = sp.Function("phi")

STEP = exp(-gamma * l)


@entry("II.75-floquet", "Floquet's theorem for the line")
def floquet() -> Premise:
    """A wave is a function of period l times exp(−γz)."""
    wave = Line(sp.Function("F")(z), "=", envelope(z + l) * exp(-gamma * z))
    return Premise(lines=[wave, Line(envelope(z + l), "=", envelope(z))], derived=wave.right)


def periodic(wave: sp.Expr) -> sp.Expr:
    """The wave with whole periods dropped from the argument of its periodic factor."""
    return wave.replace(envelope, lambda position: envelope(position.subs(l, 0)))


@entry("II.75-wave", "A wave on the periodic line")
def floquet_wave(wave: sp.Expr = uses(floquet)) -> Formula:
    return Formula(
        sp.Function("F")(z),
        printed=envelope(z) * exp(gamma * z),
        derived=step("shift the periodic factor back by one period", periodic(wave)),
        erratum=Slip(
            correct=envelope(z) * exp(-gamma * z),
            why="The exponent lacks the minus sign that it has in the rest of the line and in (II.77).",
        ),
    )


@entry("II.75-two-waves", "Voltage and current as two waves")
def two_waves(waves: Matrix = uses(unit_waves)) -> Formula:
    """They are (II.57) reduced to Z₁, for a wave k towards +z and a wave l towards −z. Port 2 is alike."""
    return Formula(
        Matrix([V_1, I_1]),
        printed=Matrix([k_1 - l_1, k_1 + l_1]),
        derived=step(
            "add the two waves of (II.57) at z = 0", sp.diag(1 / Z_1, 1) * waves.subs(z, 0) * Matrix([k_1, l_1])
        ),
    )


@entry("II.77", "Voltage and current one period further")
def next_port(state: Matrix = uses(two_waves), wave: sp.Expr = uses(floquet_wave)) -> Formula:
    return Formula(
        Matrix([V_2, I_2]),
        printed=Matrix([(k_1 - l_1) * STEP, (k_1 + l_1) * STEP]),
        derived=step(
            "multiply by what a Floquet wave gains in one period",
            state * sp.expand(periodic(wave.subs(z, z + l)) / wave),
        ),
    )


@entry("II.77-two-port", "Voltages of the T-section")
def port_voltages(chain: Matrix = uses(t_network)) -> Formula:
    """The chain equations are solved for the voltages; I₂ flows out."""
    equations = (Matrix([V_1, I_1]) - chain * Matrix([V_2, I_2])).expand()
    step("write out the chain matrix of (II.70)", (chain * Matrix([V_2, I_2])).expand(), of=Matrix([V_1, I_1]))
    (voltages,) = sp.linsolve(list(equations), [V_1, V_2])
    return Formula(
        Matrix([V_1, V_2]),
        printed=Matrix([Z_11 * I_1 - Z_12 * I_2, Z_12 * I_1 - Z_11 * I_2]),
        derived=step("solve for the voltages", Matrix(voltages)),
    )


@entry("II.77-substituted", "The same for a Floquet wave")
def floquet_voltages(
    voltages: Matrix = uses(port_voltages), first: Matrix = uses(two_waves), second: Matrix = uses(next_port)
) -> Formula:
    current = k_1 + l_1
    return Formula(
        Matrix([k_1 - l_1, (k_1 - l_1) * STEP]),
        printed=Matrix([Z_11 * current - Z_12 * current * STEP, Z_12 * current - Z_11 * current * STEP]),
        derived=step("put in the currents of both ports", voltages.xreplace({I_1: first[1], I_2: second[1]})),
    )


@shared
def homogeneous(
    voltages: Matrix = uses(floquet_voltages), first: Matrix = uses(two_waves), second: Matrix = uses(next_port)
) -> Matrix:
    """What must vanish at the two ports, as linear forms in k_1 and l_1."""
    return (voltages - Matrix([first[0], second[0]])).applyfunc(lambda form: sp.expand(form).collect([k_1, l_1]))


@entry("II.77-first", "First equation for the two waves")
def first_equation(forms: Matrix = uses(homogeneous)) -> Equation:
    return Equation(
        printed=k_1 * (Z_11 - Z_12 * STEP - 1) + l_1 * (Z_11 - Z_12 * STEP + 1),
        derived=step("sort the first equation by wave", forms[0]),
        unknowns=[k_1, l_1, gamma],
    )


@entry("II.77-second", "Second equation for the two waves")
def second_equation(forms: Matrix = uses(homogeneous)) -> Equation:
    return Equation(
        printed=k_1 * (Z_12 - Z_11 * STEP - STEP) + l_1 * (Z_12 - Z_11 * STEP),
        derived=step("sort the second equation by wave", forms[1]),
        unknowns=[k_1, l_1, gamma],
        erratum=Slip(
            correct=k_1 * (Z_12 - Z_11 * STEP - STEP) + l_1 * (Z_12 - Z_11 * STEP + STEP),
            why="The factor of l₁ lacks its last term, +exp(−γl). The determinant (II.78) includes it.",
        ),
    )


@entry("II.78", "Condition for a Floquet wave")
def floquet_condition(first: sp.Expr = uses(first_equation), second: sp.Expr = uses(second_equation)) -> Equation:
    return Equation(
        printed=2 * Z_12 * exp(-2 * gamma * l) - 4 * Z_11 * STEP + 2 * Z_12,
        derived=step(
            "set the determinant of the two equations to zero",
            sp.expand(Matrix([first, second]).jacobian([k_1, l_1]).det("berkowitz")),
        ),
        unknowns=[gamma],
    )


def solved_for(power: sp.Expr, condition: sp.Expr) -> Formula:
    """The statement that exp(−γl) or exp(γl) is one of the two roots that the thesis prints for both."""
    unknown = sp.Dummy()
    smaller, larger = roots(condition.subs(gamma, sp.log(unknown) * gamma / power.exp), unknown)
    return Formula(
        Matrix([power, power]),
        printed=Matrix(
            [Z_11 / Z_12 + way / (4 * Z_12) * sqrt((4 * Z_11) ** 2 - 4 * (2 * Z_12) ** 2) for way in (1, -1)]
        ),
        derived=step("solve the quadratic", Matrix([larger, smaller])),
        reading="The rows are the upper and the lower sign of ±.",
    )


@entry("II.79", "Gain of a Floquet wave in one period")
def gain(condition: sp.Expr = uses(floquet_condition)) -> Formula:
    """The condition is solved as a quadratic in exp(−γl)."""
    return solved_for(STEP, condition)


@entry("II.79-inverse", "Its inverse")
def inverse_gain(condition: sp.Expr = uses(floquet_condition)) -> Formula:
    """The condition is solved as a quadratic in exp(γl). One wave takes the opposite sign here to that in (II.79)."""
    return solved_for(1 / STEP, condition)


@entry("II.80", "Bloch relation in terms of t")
def bloch_in_t(
    gains: Matrix = uses(gain), own: sp.Expr = uses(self_impedance), transfer: sp.Expr = uses(transfer_impedance)
) -> Formula:
    """cosh γl is the mean of a gain and its inverse, which is the other root."""
    mean = step("take the mean of the two roots", sp.cancel(sum(gains) / 2))
    return Formula(
        cosh(gamma * l),
        printed=-(Y_s * (1 + t**2) + t) / (Y_s * (t**2 - 1)),
        derived=step("put in (II.72) and (II.74)", sp.factor(mean.xreplace({Z_11: own, Z_12: transfer}))),
        given=ABBREVIATION,
        reading="The = between Z₁₁/Z₁₂ and ± is lost. Of ± the minus is taken, as the thesis goes on to do.",
    )


@entry("II.80-no-slots", "The sign, from the tube without slots")
def without_slots(relation: sp.Expr = uses(bloch_in_t)) -> Formula:
    """Without slots Y_s is infinite. The minus sign of (II.80) then gives the phase of the closed guide."""
    square, limit = tan(beta_1 * l / 2) ** 2, sp.cancel(relation.subs(Y_s, 1 / Y_s)).subs(Y_s, 0)
    step("let Y_s grow without bound", limit, of=cosh(gamma * l))
    return Formula(
        Matrix([cosh(gamma * l)] * 3),
        printed=Matrix([-(1 + t**2) / (t**2 - 1), -(1 - square) / (-1 - square), cos(beta_1 * l)]),
        derived=Matrix([limit] * 3),
        given=ABBREVIATION,
        reading="The rows are the three forms that the thesis prints, each with the minus of its ±.",
    )


@entry("II.81", "Bloch relation of the slotted line")
def bloch_relation(chain: Matrix = uses(multiplied_out), wave: sp.Expr = uses(floquet_wave)) -> Formula:
    """After one period a Floquet wave is the same but for a factor, which is an eigenvalue of the chain matrix."""
    elements = step("write them in the whole angle", chain.applyfunc(lambda each: sp.expand(TR8(each))), of=ELEMENTS)
    determinant = ELEMENTS.det()
    one = step("take their determinant", sp.expand(TR8(sp.expand(elements.det()))), of=determinant)
    factor = sp.expand(wave / periodic(wave.subs(z, z + l)))
    condition = (ELEMENTS[0, 0] - factor) * (ELEMENTS[1, 1] - factor) - ELEMENTS[0, 1] * ELEMENTS[1, 0]
    vanishes("let exp(γl), by which the input of a period exceeds its output, be an eigenvalue", condition)
    quadratic = vanishes("multiply out, and put in the determinant", sp.expand(condition - determinant + one))
    mean = sp.expand((factor + 1 / factor) / 2 - quadratic / (2 * factor))
    step("divide by 2 exp(γl)", sp.factor(mean))
    return Formula(
        cosh(gamma * l),
        printed=cos(beta_1 * l) + I / (2 * Y_s) * sin(beta_1 * l),
        derived=step("put in the two elements", mean.xreplace(dict(zip(ELEMENTS, elements, strict=True)))),
    )
