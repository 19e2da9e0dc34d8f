"""The periodic tube as a chain of T-sections. Impedances are reduced to that of the closed guide."""

from collections.abc import Callable

import sympy as sp
from sympy import I, Matrix, cos, sin, sqrt, tanh

from derivations.thesis.chapter_2.ii_6_0_several_slots import line, no_coupling, slot
from derivations.thesis.chapter_2.networks import input_impedance, roots
from derivations.thesis.entry import Section, entry, shared, uses
from derivations.thesis.statements import Formula, Line, Premise
from derivations.thesis.symbols import Y_s, beta_1, l

SECTION = Section("II.6.1", "The periodic line")


t, Z_l, Z_11, Z_12, Z_0, Z_i, Z_2i, Z_3i = sp.symbols("t Z_l Z_11 Z_12 Z_0 Z_i Z_2i Z_3i")

ABBREVIATION = {t: tanh(I * beta_1 * l / 2)}
LOAD = "The load, transcribed as Z₁, is read as Z_l."


def in_t(expression: sp.Expr) -> sp.Expr:
    """A result for the cell, as a rational function of t."""
    half = beta_1 * l / 2
    on_circle = {sin(half): -I * t / sqrt(1 - t**2), cos(half): 1 / sqrt(1 - t**2)}
    return sp.factor(expression.subs(on_circle))


@shared
def half_line(chain: Matrix = uses(line)) -> Matrix:
    """The chain matrix of half a period of closed guide."""
    return chain.subs(l, l / 2)


@entry("II.69", "One period: half a line, the slot, half a line")
def cell(half: Matrix = uses(half_line), series: Matrix = uses(slot), cascade: Callable = uses(no_coupling)) -> Premise:
    """The figure is not transcribed, but the text describes it; later entries get its chain matrix."""
    period, guide, gap = sp.symbols("M M_half M_slot", commutative=False)
    return Premise(lines=[Line(period, "=", guide * gap * guide)], derived=cascade(half, series, half))


@entry("II.70", "The T-section that stands for one period")
def t_network() -> Premise:
    """The figure is not transcribed. Its arms are Z₁₁ − Z₁₂ and its leg is Z₁₂; later entries get its chain matrix."""
    arm, leg = Matrix([[1, Z_11 - Z_12], [0, 1]]), Matrix([[1, 0], [1 / Z_12, 1]])
    return Premise.defining(sp.Symbol("M_T"), (arm * leg * arm).expand())


@entry("II.70-line", "Input impedance of a piece of line")
def loaded_line(chain: Matrix = uses(line)) -> Formula:
    """The load is carried back through a length l of closed guide."""
    tangent = tanh(I * beta_1 * l)
    return Formula(
        Z_i, printed=(Z_l + tangent) / (Z_l * tangent + 1), derived=input_impedance(chain, Z_l), reading=LOAD
    )


@entry("II.71", "Impedance half a period before the load")
def before_load(impedance: sp.Expr = uses(loaded_line)) -> Formula:
    """The load is carried back through half a period of closed guide."""
    return Formula(
        Z_3i,
        printed=(Z_l + t) / (Z_l * t + 1),
        derived=in_t(impedance.subs(l, l / 2)),
        given=ABBREVIATION,
        reading=f"a_3i is read as Z_3i. {LOAD}",
    )


@entry("II.71-slot", "Impedance just before the slot")
def before_slot(beyond: sp.Expr = uses(before_load), series: Matrix = uses(slot)) -> Formula:
    """The impedance of (II.71) is carried back through the slot."""
    return Formula(
        Z_2i,
        printed=(Z_l * (Y_s + t) + (Y_s * t + 1)) / (Z_l * Y_s * t + Y_s),
        derived=sp.factor(input_impedance(series, beyond)),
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
        derived=in_t(input_impedance(chain, Z_l)),
        given=ABBREVIATION,
        reading=LOAD,
    )


@entry("II.71-t-section", "Input impedance of the T-section")
def loaded_t_network(chain: Matrix = uses(t_network)) -> Formula:
    """The load is carried back through the T-section."""
    return Formula(
        Z_i,
        printed=((Z_11**2 - Z_12**2) + Z_11 * Z_l) / (Z_11 + Z_l),
        derived=sp.cancel(input_impedance(chain, Z_l)),
        reading=LOAD,
    )


@shared
def t_section(chain: Matrix = uses(cell)) -> Matrix:
    """The impedance matrix of the cell, with both currents flowing in."""
    A, B, C, D = chain
    return (Matrix([[A, A * D - B * C], [1, D]]) / C).applyfunc(in_t)


@entry("II.72", "Self-impedance of the T-section")
def self_impedance(impedances: Matrix = uses(t_section)) -> Formula:
    """It is the input impedance of the cell with its far end open."""
    return Formula(
        Z_11, printed=(Y_s + t + Y_s * t**2) / (2 * Y_s * t + t**2), derived=impedances[0, 0], given=ABBREVIATION
    )


@entry("II.73", "Determinant of the T-section")
def determinant(impedances: Matrix = uses(t_section)) -> Formula:
    """The cell is symmetric, so this is the determinant of its impedance matrix."""
    return Formula(
        Z_11**2 - Z_12**2,
        printed=(2 * Y_s * t + 1) / (2 * Y_s * t + t**2),
        derived=sp.factor(impedances.det("berkowitz")),
        given=ABBREVIATION,
    )


@entry("II.74", "Transfer impedance of the T-section")
def transfer_impedance(impedances: Matrix = uses(t_section)) -> Formula:
    """The chain matrix fixes the sign, which the thesis leaves open here and settles before (II.81)."""
    return Formula(
        Z_12,
        printed=-Y_s * (t**2 - 1) / (2 * Y_s * t + t**2),
        derived=impedances[0, 1],
        given=ABBREVIATION,
        reading="The sign is transcribed as +, and is read as ±: the next sentence drops the plus.",
    )


@entry("II.75", "Characteristic impedance of the slotted line")
def characteristic_impedance(impedance: sp.Expr = uses(loaded_cell)) -> Formula:
    """It is the load that the cell repeats at its input."""
    root, _ = roots(impedance - Z_l, Z_l)
    return Formula(
        Z_0**2, printed=(2 * Y_s * t + 1) / (2 * Y_s * t + t**2), derived=sp.factor(root**2), given=ABBREVIATION
    )
