"""The periodic tube as a chain of T-sections. Impedances are reduced to that of the closed guide."""

from collections.abc import Callable

import sympy as sp
from sympy import I, Matrix, cos, sin, tanh

from derivations.thesis.chapter_2.ii_6_0_several_slots import line, no_coupling, slot
from derivations.thesis.chapter_2.networks import input_impedance, roots
from derivations.thesis.entry import Section, entry, shared, uses
from derivations.thesis.lines import Line
from derivations.thesis.statements import Formula, Premise
from derivations.thesis.steps import equate, root, step
from derivations.thesis.symbols import Y_s, beta_1, l

SECTION = Section(
    "II.6.1",
    "The periodic line",
    "One period of the endless row is reduced to a T-section. Floquet's theorem then gives cosh γl in (II.81), from "
    "which the damping, the phase and the characteristic impedance follow. The algebra holds, but the model does not: "
    "it rests on ζ = 0 and on slots without coupling.",
)


t, Z_l, Z_11, Z_12, Z_0, Z_i, Z_2i, Z_3i = sp.symbols("t Z_l Z_11 Z_12 Z_0 Z_i Z_2i Z_3i")

HALF = beta_1 * l / 2
ABBREVIATION = {t: tanh(I * HALF)}
#: The chain matrix of one period, and its elements.
M, ELEMENTS = sp.Symbol("M", commutative=False), Matrix(2, 2, sp.symbols("M_11 M_12 M_21 M_22"))
LOAD = "The load, transcribed as Z₁, is read as Z_l."


def in_t(expression: sp.Expr) -> sp.Expr:
    """A result for the cell, as a rational function of t."""
    return sp.factor(sp.factor(expression.subs(sin(HALF), -I * t * cos(HALF))).subs(cos(HALF) ** 2, 1 / (1 - t**2)))


@shared
def half_line(chain: Matrix = uses(line)) -> Matrix:
    """The chain matrix of half a period of closed guide."""
    return step("halve the length", chain.subs(l, l / 2), of=sp.Symbol("M_half"))


@entry("II.69", "One period: half a line, the slot, half a line")
def cell(half: Matrix = uses(half_line), series: Matrix = uses(slot), cascade: Callable = uses(no_coupling)) -> Premise:
    """The figure is not transcribed, but the text describes it."""
    guide, gap = sp.symbols("M_half M_slot", commutative=False)
    return Premise(lines=[Line(M, "=", guide * gap * guide)], derived=cascade(half, series, half))


@shared
def multiplied_out(chain: Matrix = uses(cell), half: Matrix = uses(half_line), series: Matrix = uses(slot)) -> Matrix:
    """The chain matrix of one period, element by element."""
    step("write out the three factors of (II.69)", sp.MatMul(*map(sp.ImmutableMatrix, (half, series, half))), of=M)
    return step("multiply them", chain.expand(), of=ELEMENTS)


@entry("II.70", "The T-section that stands for one period")
def t_network() -> Premise:
    """The figure is not transcribed. Its arms are Z₁₁ − Z₁₂ and its leg is Z₁₂."""
    arm, leg = Matrix([[1, Z_11 - Z_12], [0, 1]]), Matrix([[1, 0], [1 / Z_12, 1]])
    return Premise.defining(sp.Symbol("M_T"), (arm * leg * arm).expand())


@entry("II.70-line", "Input impedance of a piece of line")
def loaded_line(chain: Matrix = uses(line)) -> Formula:
    tangent = tanh(I * beta_1 * l, evaluate=False)
    return Formula(
        Z_i,
        printed=(Z_l + tangent) / (Z_l * tangent + 1),
        derived=step("end it in the load, and divide voltage by current", input_impedance(chain, Z_l)),
        reading=LOAD,
    )


@entry("II.71", "Impedance half a period before the load")
def before_load(impedance: sp.Expr = uses(loaded_line)) -> Formula:
    """The load is carried back through half a period of closed guide."""
    return Formula(
        Z_3i,
        printed=(Z_l + t) / (Z_l * t + 1),
        derived=step("halve the length, and write it in t", in_t(impedance.subs(l, l / 2))),
        given=ABBREVIATION,
        reading=f"a_3i is read as Z_3i. {LOAD}",
    )


@entry("II.71-slot", "Impedance just before the slot")
def before_slot(beyond: sp.Expr = uses(before_load), series: Matrix = uses(slot)) -> Formula:
    """The impedance of (II.71) is carried back through the slot."""
    return Formula(
        Z_2i,
        printed=(Z_l * (Y_s + t) + (Y_s * t + 1)) / (Z_l * Y_s * t + Y_s),
        derived=step("add the impedance of the slot", sp.factor(input_impedance(series, beyond))),
        given=ABBREVIATION,
        reading=LOAD,
    )


@entry("II.71-cell", "Input impedance of one period")
def loaded_cell(chain: Matrix = uses(cell)) -> Formula:
    """The load is carried back through the whole cell."""
    return Formula(
        Z_i,
        printed=(Z_l * (Y_s + t + Y_s * t**2) + (2 * Y_s * t + 1))
        / (Z_l * (2 * Y_s * t + t**2) + (Y_s * t**2 + t + Y_s)),
        derived=step("end the cell in the load, and write it in t", in_t(input_impedance(chain, Z_l))),
        given=ABBREVIATION,
        reading=LOAD,
    )


@entry("II.71-t-section", "Input impedance of the T-section")
def loaded_t_network(chain: Matrix = uses(t_network)) -> Formula:
    """The load is carried back through the T-section."""
    return Formula(
        Z_i,
        printed=((Z_11**2 - Z_12**2) + Z_11 * Z_l) / (Z_11 + Z_l),
        derived=step("end it in the load, and divide voltage by current", sp.cancel(input_impedance(chain, Z_l))),
        reading=LOAD,
    )


@shared
def t_section(chain: Matrix = uses(multiplied_out), network: Matrix = uses(t_network)) -> tuple[Matrix, Matrix]:
    """Z₁₁ and Z₁₂ of the T-section that has the chain matrix of the cell, in terms of its elements; and these in t."""
    step("write t for the tangent of half the phase, times j", ABBREVIATION[t], of=t)
    elements = step("write the elements in t", chain.applyfunc(in_t), of=ELEMENTS)
    upper, lower = (network - ELEMENTS)[:, 0]
    step("give the T-section the same first column", network[:, 0], of=ELEMENTS[:, 0])
    (transfer,) = roots(lower, Z_12)
    impedances = Matrix([root(upper.subs(Z_12, transfer), Z_11), transfer])
    return step("solve for its impedances", impedances, of=Matrix([Z_11, Z_12])), elements


def of_cell(impedance: sp.Expr, elements: Matrix) -> sp.Expr:
    """An impedance of the T-section with the elements of the cell put in."""
    return step("put in the elements", sp.cancel(impedance.xreplace(dict(zip(ELEMENTS, elements, strict=True)))))


@entry("II.72", "Self-impedance of the T-section")
def self_impedance(section: tuple = uses(t_section)) -> Formula:
    """A T-section stands for one period if the two have the same chain matrix.

    Both are symmetric and reciprocal, so the first column settles the second.
    """
    (own, _), elements = section
    return Formula(
        Z_11, printed=(Y_s + t + Y_s * t**2) / (2 * Y_s * t + t**2), derived=of_cell(own, elements), given=ABBREVIATION
    )


@entry("II.73", "Determinant of the T-section")
def determinant(section: tuple = uses(t_section)) -> Formula:
    """The cell is symmetric, so this is the determinant of its impedance matrix."""
    (own, transfer), elements = section
    return Formula(
        Z_11**2 - Z_12**2,
        printed=(2 * Y_s * t + 1) / (2 * Y_s * t + t**2),
        derived=of_cell(step("subtract the squares", own**2 - transfer**2), elements),
        given=ABBREVIATION,
    )


@entry("II.74", "Transfer impedance of the T-section")
def transfer_impedance(section: tuple = uses(t_section)) -> Formula:
    """The chain matrix fixes the sign, which the thesis leaves open here and settles before (II.81)."""
    (_, transfer), elements = section
    return Formula(
        Z_12,
        printed=-Y_s * (t**2 - 1) / (2 * Y_s * t + t**2),
        derived=of_cell(transfer, elements),
        given=ABBREVIATION,
        reading="The sign is transcribed as +, and is read as ±: the next sentence drops the plus.",
    )


@entry("II.75", "Characteristic impedance of the slotted line")
def characteristic_impedance(impedance: sp.Expr = uses(loaded_cell)) -> Formula:
    root, _ = roots(equate("let the cell repeat its load", impedance.subs(Z_l, Z_0), Z_0), Z_0)
    return Formula(
        Z_0**2,
        printed=(2 * Y_s * t + 1) / (2 * Y_s * t + t**2),
        derived=step("solve for the square", sp.factor(root**2)),
        given=ABBREVIATION,
    )
