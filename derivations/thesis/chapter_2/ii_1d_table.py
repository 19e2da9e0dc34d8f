"""The numerical work on one slot: the trapezoidal rule, Table I, and what is concluded from it."""

from collections.abc import Iterable

import sympy as sp
from sympy import Integral, Matrix, Rational, Sum, pi

from derivations.thesis.chapter_2 import ii_1a_fields
from derivations.thesis.chapter_2.ii_1c_power import DEGREE, conductance, first_degree_power, per_angle
from derivations.thesis.entry import entry, in_words, shared, uses
from derivations.thesis.errata import Error, Inherited, Slip
from derivations.thesis.lines import Line
from derivations.thesis.statements import Bound, Column, Estimate, Formula, Premise, pinned
from derivations.thesis.steps import abridged, step
from derivations.thesis.symbols import DESIGN_POINT, V_0, Y, d, n, theta

SECTION = ii_1a_fields.SECTION

Y_axis, Y_rest = sp.symbols("Y_0_1 Y_1_90", positive=True)
#: The part of Y that one radian of θ holds.
per_radian = sp.Function("y")

MILLIMETRE = Rational(1, 1000)
WIDTHS = {f"{mm} mm": {d: Rational(mm) * MILLIMETRE} for mm in ("0.1", "0.5", "1", "1.5", "2", "2.5", "3", "4")}


def cells(headings: Iterable[str], digits: str, unit: str = "") -> dict[str, str]:
    """A column from its cells in one line, each with this exponent; a dash is an empty cell.

    >>> cells(["1°", "5°"], "1.435 -", "e-3")
    {'1°': '1.435e-3'}
    """
    return {row: cell + unit for row, cell in zip(headings, digits.split(), strict=True) if cell != "-"}


def at_width(expression: sp.Expr, heading: str) -> sp.Expr:
    """The expression for one of the slot widths of Table I."""
    return expression.xreplace(WIDTHS[heading])


@shared
def near_axis(total: sp.Expr = uses(conductance)) -> sp.Expr:
    """The part of Y from 0° to 1°."""
    return Integral(per_angle(total), (theta, 0, DEGREE))


@shared
def off_axis(total: sp.Expr = uses(conductance)) -> sp.Expr:
    """The part of Y from 1° to 90°."""
    return Integral(per_angle(total), (theta, DEGREE, pi / 2))


@entry("II.27-trapezoid", "The trapezoidal rule from 1° to 90°")
def trapezoid() -> Premise:
    """The thesis integrates in steps of 1°; y is the integrand of Y."""
    ends = per_radian(DEGREE) + per_radian(90 * DEGREE)
    rule = DEGREE * (ends / 2 + Sum(per_radian(n * DEGREE), (n, 2, 89)))
    return Premise(lines=[Line(Integral(per_radian(theta), (theta, DEGREE, pi / 2)), "≈", rule)], derived=rule)


@in_words("II.27-four-digits", "The trapezoidal rule gives about four digits")
def trapezoid_accuracy(rule: sp.Expr = uses(trapezoid), total: sp.Expr = uses(conductance)) -> Estimate:
    error = rule - Integral(per_radian(theta), (theta, DEGREE, pi / 2))
    return Estimate(
        sp.Symbol("Y_trapezoid") - Y_rest,
        printed="0",
        derived=abridged("subtract the integral from the sum", error, {per_radian(theta): per_angle(total)}),
        tolerance="0.00001",
        absolute=True,
        where=pinned(DESIGN_POINT),
        reading="About four digits is read as: the error stays within the fourth digit of 0.006065 A/V. The sum is "
        "0.1% high, since the integrand is steep near 1°.",
    )


@in_words("II.27-method", "The method gives the total to 0.1%")
def method_accuracy(
    closed: sp.Expr = uses(first_degree_power), rule: sp.Expr = uses(trapezoid), total: sp.Expr = uses(conductance)
) -> Estimate:
    """The closed form up to 1° and the trapezoidal sum beyond it are divided by the integral, at the design point."""
    near, beyond = sp.symbols("Y_closed Y_trapezoid")
    whole = sp.Add(*(Integral(per_radian(theta), (theta, *ends)) for ends in ((0, DEGREE), (DEGREE, pi / 2))))
    parts = {per_radian(theta): per_angle(total), near: closed / V_0**2, beyond: rule}
    return Estimate(
        sp.Symbol("Y_method") / Y,
        printed="1",
        derived=abridged("divide their sum by the integral", (near + beyond) / whole, parts),
        tolerance="0.001",
        is_stated=True,
        where=pinned(DESIGN_POINT),
        reading="This judges the method. The totals that are printed are held to the same 0.1% in Table I.",
    )


@entry("table-I-near-axis", "Y from 0° to 1°", label="Table I", inherits="II.27")
def near_axis_column(part: sp.Expr = uses(near_axis)) -> Column:
    """(II.25) is integrated as it stands, without the small-angle forms."""
    return Column(
        Y_axis,
        printed=cells(WIDTHS, "3.501 3.501 3.501 3.495 3.480 3.453 3.425 3.350", "e-3"),
        derived=part,
        rows=WIDTHS,
        tolerance="0.001",
        is_stated=True,
        erratum=Inherited(
            correct=cells(WIDTHS, "6.114 6.109 6.095 6.071 6.038 5.995 5.944 5.814", "e-4"),
            why="Every cell is 5.7 to 5.8 times too large. They follow the printed (II.27) to 0.1% from 2 mm up, and "
            "fall short of it by 0.1% to 0.6% for the narrower slots.",
        ),
    )


@entry("table-I-off-axis", "Y from 1° to 90°", label="Table I")
def off_axis_column(part: sp.Expr = uses(off_axis)) -> Column:
    """(II.25) is integrated, and held to the 0.1% that the thesis claims for the total."""
    return Column(
        Y_rest,
        printed=cells(WIDTHS, "6.149 6.143 6.138 6.110 6.108 6.084 6.056 5.978", "e-3"),
        derived=part,
        rows=WIDTHS,
        tolerance="0.001",
        is_stated=True,
        erratum=Error(
            correct=cells(WIDTHS, "6.075 6.073 6.065 6.053 6.035 6.013 5.986 5.918", "e-3"),
            why="Every cell is 0.9% to 1.2% too large, although the thesis's constant is 1% too small. A sum that "
            "gives the ordinates at 1° and 90° full weight instead of half matches the cells to 0.2%.",
        ),
    )


@entry("table-I-total", "Y over all directions", label="Table I", inherits="II.27")
def total_column(near: sp.Expr = uses(near_axis), rest: sp.Expr = uses(off_axis)) -> Column:
    """The integrand is symmetric, so the total is twice the sum of the two parts."""
    return Column(
        Y,
        printed=cells(WIDTHS, "1.9300 1.9288 1.9278 1.9210 1.9176 1.9074 1.8962 1.8656", "e-2"),
        derived=abridged(
            "add the two parts, for both halves", 2 * (Y_axis + Y_rest), known={Y_axis: near, Y_rest: rest}
        ),
        rows=WIDTHS,
        tolerance="0.001",
        is_stated=True,
        erratum=Inherited(
            correct=cells(WIDTHS, "1.3373 1.3367 1.3349 1.3320 1.3278 1.3226 1.3161 1.2999", "e-2"),
            why="Every cell is 44% too large, and is exactly twice the sum of the two printed before it.",
        ),
    )


def over_that_of(heading: str, name: sp.Symbol, total: sp.Expr) -> tuple[sp.Expr, dict[sp.Expr, sp.Expr]]:
    """Y over its value for one width, under this name, and what the two letters stand for."""
    return Y / name, {Y: total, name: at_width(total, heading)}


@entry("table-I-spread", "Change of Y with the slot width, in per cent", label="Table I", inherits="II.27")
def spread_column(total: sp.Expr = uses(total_column)) -> Column:
    ratio, known = over_that_of("2 mm", sp.Symbol("Y_2mm"), total)
    return Column(
        sp.Symbol("Delta_Y"),
        printed=cells(WIDTHS, "0.5 0.5 0.5 0.3 0 -0.5 -1 -3"),
        derived=abridged("compare with the total for 2 mm", 100 * (ratio - 1), known=known),
        rows=WIDTHS,
        reading="The reference is taken to be the row that is printed as 0%.",
        erratum=Inherited(
            correct=cells(WIDTHS, "0.7 0.7 0.5 0.3 0 -0.4 -0.9 -2.1"),
            why="The cells are the changes of the printed totals, rounded coarsely (to within 0.3). Those give too "
            "much weight to the axis, where the width matters most: at 4 mm the change is −2.1%, not −3%.",
        ),
    )


@in_words("II.27-end-fire", "Over a third of the power leaves within 1° of the axis", inherits="II.27")
def end_fire_share(near: sp.Expr = uses(near_axis_column), total: sp.Expr = uses(total_column)) -> Bound:
    """The first column of Table I, for both ends of the tube, is divided by the total."""
    return Bound(
        2 * Y_axis / Y,
        ">",
        printed=Rational(1, 3),
        derived=abridged("divide both ends by the total", 2 * Y_axis / Y, known={Y_axis: near, Y: total}),
        where=pinned(DESIGN_POINT),
        erratum=Inherited(correct=Rational(9, 100), why="The share is 9.1%; the printed cells give 36%."),
    )


def in_degrees(*angles: sp.Expr | int) -> Matrix:
    """Angles that keep their degrees when they are shown."""
    return Matrix([sp.Mul(angle, DEGREE, evaluate=False) for angle in angles])


@entry("II.27-back-fire", "The matching range of angles at the other end")
def back_fire_range() -> Formula:
    """It is the mirror image of 0° < θ < 1° in the plane of the slot."""
    return Formula(
        Matrix(sp.symbols("theta_from theta_to")),
        printed=in_degrees(189, 190),
        derived=step("mirror the range in θ = 90°", in_degrees(*((pi - end) / DEGREE for end in (DEGREE, 0)))),
        erratum=Slip(correct=in_degrees(179, 180), why="θ ends at 180°, as it does in Table I."),
    )


@entry("II.27-typical", "One value of Y for nearly all widths", inherits="II.27")
def typical_value(total: sp.Expr = uses(total_column)) -> Column:
    """The value is held against the totals for the widths of Table I."""
    return Column(
        Y,
        printed=dict.fromkeys(WIDTHS, "1.9173e-2"),
        derived=abridged("take the total of Table I", sp.Symbol("Y_total"), known={sp.Symbol("Y_total"): total}),
        rows=WIDTHS,
        tolerance="0.03",
        reading="A fair approximation is read as within 3%, the largest change that Table I shows.",
        erratum=Inherited(
            correct=dict.fromkeys(WIDTHS, "1.328e-2"),
            why="It is 44% too large. It is the total for 2 mm, which Table I prints as 1.9176·10⁻².",
        ),
    )


@in_words("II.27-any-width", "The power hardly depends on the slot width")
def power_and_width(total: sp.Expr = uses(total_column)) -> Column:
    """Each total of Table I is divided by that of the narrowest slot."""
    ratio, known = over_that_of("0.1 mm", sp.Symbol("Y_narrowest"), total)
    return Column(
        ratio,
        printed=dict.fromkeys(WIDTHS, "1"),
        derived=abridged("divide by the total for 0.1 mm", ratio, known=known),
        rows=WIDTHS,
        tolerance="0.03",
        reading="Hardly is read as within 3%, the largest change that Table I shows.",
    )
