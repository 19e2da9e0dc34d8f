"""What a row of slots is built from: pieces of closed guide, and slots that do not disturb one another."""

import sympy as sp
from sympy import Matrix

from derivations.thesis.chapter_2.ii_4a_line_model import admittances, series_admittance, unit_waves
from derivations.thesis.chapter_2.networks import roots
from derivations.thesis.entry import NotChecked, Section, entry, shared, uses
from derivations.thesis.statements import Formula, Line, Premise
from derivations.thesis.symbols import Z_1, Y_s, a_1, l, z

SECTION = Section("II.6", "Several slots")

NOT_CHECKED = [
    NotChecked(
        "The power taken by the admittances is not the power radiated",
        "It is a caution about the premise II.68-no-coupling, and gives no figure.",
    )
]


@shared
def line(waves: Matrix = uses(unit_waves)) -> Matrix:
    """The reduced chain matrix of a length l of closed guide: it carries both waves of (II.57) from z = l to z = 0."""
    reduced = sp.diag(1 / Z_1, 1) * waves
    chain = reduced.subs(z, 0) * reduced.adjugate().subs(z, l) / reduced.det()
    return chain.applyfunc(lambda element: sp.expand(element.rewrite(sp.cos)))


@entry("II.68-no-coupling", "Slots do not disturb one another")
def no_coupling() -> Premise:
    """Coupling by evanescent modes inside the tube and by radiation outside it is left out.

    So each slot keeps its own admittance; later entries get the rule that chain matrices in a row multiply.
    """
    row, first, second = sp.symbols("M M_1 M_2", commutative=False)
    return Premise(lines=[Line(row, "=", first * second)], derived=lambda *parts: sp.prod(parts))


@entry("II.68-series-slot", "Chain matrix of one slot")
def slot(matrix: Matrix = uses(admittances), admittance: sp.Expr = uses(series_admittance)) -> Formula:
    """The admittance matrix is turned into a chain matrix, and a₁ is removed by (II.67)."""
    (amplitude,) = roots(admittance - Y_s, a_1)
    Y_11, _, Y_21, Y_22 = matrix
    chain = -Matrix([[Y_22, 1], [matrix.det(), Y_11]]) / Y_21
    return Formula(
        sp.Symbol("M_slot"),
        printed=Matrix([[1, 1 / Y_s], [0, 1]]),
        derived=chain.subs(a_1, amplitude).applyfunc(sp.cancel),
        reading="The thesis says in words that a slot is the admittance Y_s in series. Once it calls it a shunt.",
    )
