"""The radiation pattern of one slot: Table II, and what is concluded from it."""

import sympy as sp
from sympy import pi

from derivations.thesis.chapter_2 import ii_1a_fields
from derivations.thesis.chapter_2.ii_1b_far_field import P_str, S, flux, power_density
from derivations.thesis.chapter_2.ii_1c_power import DEGREE, conductance, per_angle
from derivations.thesis.chapter_2.ii_1d_table import WIDTHS, at_width, cells
from derivations.thesis.entry import NotChecked, entry, in_words, ours, uses
from derivations.thesis.errata import Inherited
from derivations.thesis.lines import Line
from derivations.thesis.ranges import integrated, taken_apart
from derivations.thesis.statements import Column, Number, Premise, Series
from derivations.thesis.steps import abridged, step
from derivations.thesis.symbols import V_0, theta

SECTION = ii_1a_fields.SECTION

NOT_CHECKED = [
    NotChecked("The sketches of the slotted tube and of the fields at its wall", "The transcription has no figures."),
    NotChecked("Graph I, the pattern of one slot", "It is not transcribed; it plots Table II."),
]

X = sp.Symbol("X", positive=True)
ANGLES = {f"{degrees}°": {theta: degrees * DEGREE} for degrees in (1, 5, *range(10, 100, 10))}


@entry("II.29-pattern", "The radiation pattern X")
def pattern(element: sp.Expr = uses(flux), density: sp.Expr = uses(power_density)) -> Premise:
    """X is the power per radian of θ and of φ."""
    of_slot = element.subs(S, density)
    return Premise(
        lines=[Line(X, "=", of_slot), Line(X, "=", element)], derived=of_slot, reading="3(θ) is read as S(θ)."
    )


def _pattern_column(of_slot: sp.Expr, width: str, printed: str, correct: str, remark: str = "") -> Column:
    rows = {row: {**ANGLES[row], **WIDTHS[width]} for row in ANGLES}
    return Column(
        X / V_0**2,
        printed=cells(ANGLES, printed, "e-3"),
        derived=of_slot / V_0**2,
        rows=rows,
        reading="The cell for 0° is empty, since X is infinite there.",
        erratum=Inherited(
            correct=cells(ANGLES, correct, "e-3"),
            why=f"The cells are 0.7% to 1.2% too small, as the constant is by 0.96%.{remark}",
        ),
    )


@entry("table-II-0.1mm", "Pattern of a 0.1 mm slot", label="Table II", inherits="II.26-constant")
def narrowest_pattern(of_slot: sp.Expr = uses(pattern)) -> Column:
    """X is evaluated at each angle."""
    printed = "1.51 0.800 0.678 0.615 0.595 0.586 0.581 0.579 0.577 0.577 0.577"
    correct = "1.524 0.807 0.684 0.620 0.600 0.591 0.587 0.584 0.583 0.582 0.582"
    return _pattern_column(of_slot, "0.1 mm", printed, correct)


@entry("table-II-1mm", "Pattern of a 1 mm slot", label="Table II", inherits="II.26-constant")
def design_pattern(of_slot: sp.Expr = uses(pattern)) -> Column:
    """X is evaluated at each angle."""
    printed = "1.502 0.796 0.650 0.612 0.593 0.585 0.580 0.578 0.577 0.576 0.576"
    correct = "1.520 0.805 0.682 0.618 0.598 0.590 0.586 0.584 0.582 0.582 0.582"
    stray = " That for 10° is 4.7% too small, a slip of its own: the constant and its neighbours call for 0.676·10⁻³."
    return _pattern_column(of_slot, "1 mm", printed, correct, stray)


@entry("table-II-2mm", "Pattern of a 2 mm slot", label="Table II", inherits="II.26-constant")
def wide_pattern(of_slot: sp.Expr = uses(pattern)) -> Column:
    """X is evaluated at each angle."""
    printed = "1.49 0.790 0.670 0.607 0.590 0.581 0.579 0.576 0.576 0.576 0.576"
    correct = "1.505 0.797 0.676 0.613 0.594 0.587 0.584 0.582 0.582 0.582 0.582"
    return _pattern_column(of_slot, "2 mm", printed, correct)


@entry("table-II-4mm", "Pattern of a 4 mm slot", label="Table II", inherits="II.26-constant")
def widest_pattern(of_slot: sp.Expr = uses(pattern)) -> Column:
    """X is evaluated at each angle."""
    printed = "1.435 - 0.645 0.587 0.572 0.569 0.569 0.571 0.574 0.575 0.576"
    correct = "1.449 0.768 0.652 0.593 0.578 0.574 0.575 0.577 0.579 0.581 0.582"
    return _pattern_column(of_slot, "4 mm", printed, correct)


@entry("II.29-pattern-power", "Radiated power from the pattern")
def power_from_pattern(total: sp.Expr = uses(conductance), of_slot: sp.Expr = uses(pattern)) -> Series:
    return Series(
        P_str,
        printed=2 * pi * X,
        derived=step("write the integrand of (II.25) as a multiple of X", V_0**2 * per_angle(total) / of_slot * X),
        printed_over=integrated(theta, 0, pi),
        over=taken_apart(total)[0],
    )


@in_words("II.29-pattern-width", "The pattern hardly depends on the slot width")
def pattern_and_width(of_slot: sp.Expr = uses(pattern)) -> Column:
    """The pattern of the widest slot of Table II is divided by that of the narrowest, at the table's angles."""
    widest, narrowest = sp.symbols("X_widest X_narrowest")
    known = {widest: at_width(of_slot, "4 mm"), narrowest: at_width(of_slot, "0.1 mm")}
    return Column(
        widest / narrowest,
        printed=dict.fromkeys(ANGLES, "1"),
        derived=abridged("divide the pattern for 4 mm by that for 0.1 mm", widest / narrowest, known=known),
        rows=ANGLES,
        tolerance="0.06",
        reading="Hardly is read as the largest change that Table II shows, 5.2%, rounded up to a whole per cent.",
    )


@in_words("II.29-pattern-flat", "The pattern is nearly flat from 30° to 150°")
def flat_pattern(of_slot: sp.Expr = uses(pattern)) -> Column:
    """X is divided by its value at 90°, at the angles of Table II; the other half is the mirror image."""
    rows = {row: at for row, at in ANGLES.items() if at[theta] >= 30 * DEGREE}
    return Column(
        X / sp.Symbol("X_90"),
        printed=dict.fromkeys(rows, "1"),
        derived=step("divide by the value at 90°", of_slot / of_slot.subs(theta, pi / 2)),
        rows=rows,
        tolerance="0.04",
        reading="Nearly is read as the largest change that Table II shows there, 3.1%, rounded up. X is the power per "
        "radian of θ. The intensity, per steradian, is not flat: at 30° it is twice that at 90° (II.29-intensity).",
    )


@ours("II.29-intensity", "The intensity at 30° is twice that at 90°")
def intensity(of_slot: sp.Expr = uses(pattern)) -> Number:
    """A ring of directions at θ has the solid angle 2π sin θ per radian, so the intensity U is X over sin θ."""
    U = sp.Function("U")
    ratio = U(pi / 6) / U(pi / 2)
    derived = abridged("compare the two directions", ratio, {U(theta): of_slot / sp.sin(theta)})
    return Number(ratio, printed="2.06", derived=derived)
