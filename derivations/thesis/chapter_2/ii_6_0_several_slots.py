"""What a row of slots is built from: pieces of closed guide, and slots that do not disturb one another."""

import sympy as sp
from sympy import Matrix

from derivations.thesis.chapter_2.ii_4a_line_model import admittances, series_admittance, unit_waves
from derivations.thesis.chapter_2.networks import roots
from derivations.thesis.entry import NotChecked, Section, entry, in_words, shared, uses
from derivations.thesis.lines import Line
from derivations.thesis.statements import Formula, Premise
from derivations.thesis.steps import step
from derivations.thesis.symbols import Z_1, Y_s, a_1, l, z

SECTION = Section(
    "II.6",
    "Several slots",
    "A row of slots is modelled as series admittances joined by pieces of line. The slots are taken not to disturb "
    "one another.",
)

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
    chain = chain.applyfunc(lambda element: sp.expand(element.rewrite(sp.cos)))
    return step("carry both waves of (II.57) back over a length l", chain, of=sp.Symbol("M_line"))


@entry("II.68-no-coupling", "Slots do not disturb one another")
def no_coupling() -> Premise:
    """Coupling by evanescent modes inside the tube and by radiation outside it is left out.

    So each slot keeps its own admittance.
    """
    row, first, second = sp.symbols("M_row M_1 M_2", commutative=False)
    return Premise(lines=[Line(row, "=", first * second)], derived=lambda *parts: sp.prod(parts))


@in_words("II.68-series-slot", "A slot is the admittance Y_s in series")
def slot(matrix: Matrix = uses(admittances), admittance: sp.Expr = uses(series_admittance)) -> Formula:
    (amplitude,) = roots(admittance - Y_s, a_1)
    step("solve (II.67) for a₁", amplitude, of=a_1)
    Y_11, _, Y_21, Y_22 = matrix
    chain = step("turn the admittances into a chain matrix", -Matrix([[Y_22, 1], [matrix.det(), Y_11]]) / Y_21)
    return Formula(
        sp.Symbol("M_slot"),
        printed=Matrix([[1, 1 / Y_s], [0, 1]]),
        derived=step("put in a₁", chain.subs(a_1, amplitude).applyfunc(sp.cancel)),
        reading="Once the thesis calls it a shunt. "
        "A chain matrix gives the input voltage and current from those at the output.",
    )
