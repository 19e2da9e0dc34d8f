"""The periodic tube as a chain of T-sections. Impedances are reduced to that of the closed guide."""

import sympy as sp
from sympy import I, Matrix, cos, cosh, sin, sinh, tanh

from derivations.thesis.entry import Section, entry, shared, uses
from derivations.thesis.statements import Formula, Premise
from derivations.thesis.symbols import Y_s, beta_1, gamma, l

SECTION = Section("II.6.1", "The periodic line")

t, Z_l, Z_11, Z_12, Z_0, Z_i, Z_3i = sp.symbols("t Z_l Z_11 Z_12 Z_0 Z_i Z_3i")
ABBREVIATION = {t: tanh(I * beta_1 * l / 2)}


def line(length: sp.Expr) -> Matrix:
    """The chain matrix of a piece of closed guide."""
    phase = I * beta_1 * length
    return Matrix([[cosh(phase), sinh(phase)], [sinh(phase), cosh(phase)]])


def input_impedance(chain: Matrix, load: sp.Expr) -> sp.Expr:
    """What one sees into a two-port that ends in this load."""
    voltage, current = chain * Matrix([load, 1])
    return voltage / current


def in_t(expression: sp.Expr) -> sp.Expr:
    """A result for the cell, as a rational function of t."""
    half = beta_1 * l / 2
    on_circle = {sin(half): -I * t / sp.sqrt(1 - t**2), cos(half): 1 / sp.sqrt(1 - t**2)}
    return sp.factor(expression.subs(on_circle))


@entry("II.69", "One period: half a line, the slot, half a line")
def cell() -> Premise:
    """The slots are taken not to disturb one another, so that each is its own series admittance."""
    slot = Matrix([[1, 1 / Y_s], [0, 1]])
    return Premise(derived=line(l / 2) * slot * line(l / 2))


@entry("II.71", "Impedance half a period before the load")
def before_load() -> Formula:
    """The load is carried back through half a period of closed guide."""
    return Formula(Z_3i, printed=(Z_l + t) / (Z_l * t + 1), derived=in_t(input_impedance(line(l / 2), Z_l)))


@shared
def t_section(chain: Matrix = uses(cell)) -> Matrix:
    """The impedance matrix of the cell, with both currents flowing in."""
    A, _, C, D = chain
    return (Matrix([[A, chain.det()], [1, D]]) / C).applyfunc(in_t)


@entry("II.72", "Self-impedance of the T-section")
def self_impedance(impedances: Matrix = uses(t_section)) -> Formula:
    """It is the input impedance of the cell with its far end open."""
    return Formula(Z_11, printed=(Y_s + t + Y_s * t**2) / (2 * Y_s * t + t**2), derived=impedances[0, 0])


@entry("II.73", "Determinant of the T-section")
def determinant(impedances: Matrix = uses(t_section)) -> Formula:
    """The cell is symmetric, so this is the determinant of its impedance matrix."""
    return Formula(
        Z_11**2 - Z_12**2, printed=(2 * Y_s * t + 1) / (2 * Y_s * t + t**2), derived=sp.factor(impedances.det())
    )


@entry("II.74", "Transfer impedance of the T-section")
def transfer_impedance(impedances: Matrix = uses(t_section)) -> Formula:
    """The chain matrix fixes the sign, which the thesis leaves open here and settles before (II.81)."""
    return Formula(
        Z_12,
        printed=-Y_s * (t**2 - 1) / (2 * Y_s * t + t**2),
        derived=impedances[0, 1],
        reading="The sign is transcribed as +, and is read as ±: the next sentence drops the plus.",
    )


@entry("II.75", "Characteristic impedance of the slotted line")
def characteristic_impedance(chain: Matrix = uses(cell)) -> Formula:
    """It is the load that the cell repeats at its input."""
    root, _ = sp.solve(in_t(input_impedance(chain, Z_0)) - Z_0, Z_0, check=False, simplify=False)
    return Formula(Z_0**2, printed=(2 * Y_s * t + 1) / (2 * Y_s * t + t**2), derived=sp.factor(root**2))


@entry("II.81", "Bloch relation of the slotted line")
def bloch_relation(chain: Matrix = uses(cell)) -> Formula:
    """One period multiplies voltage and current by exp(−γl), so cosh γl is half the trace of its chain matrix."""
    return Formula(
        cosh(gamma * l),
        printed=cos(beta_1 * l) + I / (2 * Y_s) * sin(beta_1 * l),
        derived=sp.expand(chain.trace() / 2),
        steps={"chain matrix of one period": chain},
    )
