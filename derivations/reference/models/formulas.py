"""The derived formulas of chapter II on Arb balls, for one guide; or the same, started from the printed numbers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

import sympy as sp
from flint import acb, acb_mat, arb

from derivations.reference.models.problems import Problem
from derivations.thesis.chapter_2 import ii_1c_power, ii_1d_table, ii_3b_power_balance, ii_4a_line_model, ii_4b_numbers
from derivations.thesis.entry import Entry
from derivations.thesis.symbols import DESIGN_POINT, Z_1, Y, Y_s, a, a_1, beta_1, d, f, vacuum
from numerics.antenna.geometry import frequency_text, length_text
from numerics.errors import InputError, NotConverged
from numerics.precision import bits_for, working_precision
from numerics.program import compiled, to_ball
from numerics.value import Value, check_digits, is_settled

Name = TypeVar("Name")

#: Bits beyond the digits asked for: few for the costly integral Y, and many for the closed forms, which may cancel.
_SPARE_BITS = ((20, 96), (52, 1024), (180, 16_384))


@dataclass(frozen=True)
class Point:
    """Exact numbers and balls for the thesis's symbols."""

    values: Mapping[sp.Symbol, sp.Expr | acb]

    def __call__(self, expression: sp.Expr) -> acb:
        return compiled(expression)(self.values)[0]

    def matrix(self, expression: sp.Matrix) -> acb_mat:
        """The value of a matrix."""
        return acb_mat(*expression.shape, compiled(*expression)(self.values))

    def given(self, values: Mapping[sp.Symbol, Fraction | sp.Expr | acb]) -> "Point":
        """The same point with more values."""
        exact = {name: sp.Rational(value) if isinstance(value, Fraction) else value for name, value in values.items()}
        return Point({**self.values, **exact})

    def deriving(self, formulas: Mapping[sp.Symbol, sp.Expr]) -> "Point":
        """The same point with the values of these formulas, in their order, for the symbols that have none yet."""
        point = self
        for symbol, formula in formulas.items():
            if symbol not in point.values:
                point = point.given({symbol: point(formula)})
        return point


class Formulas:
    """The values of the symbols for the guide of a problem and for each of its slots, at the working precision."""

    def __init__(self, problem: Problem, integral_bits: int) -> None:
        self.problem, self._integral_bits = problem, integral_bits
        self._slots: dict[Fraction, Point] = {}

    @cached_property
    def guide(self) -> Point:
        """The medium, the radius, β₁ and Z₁."""
        guide, formulas = self.problem.guide, ii_4b_numbers.of_guide.derived
        point = Point(vacuum(sp.Rational(guide.frequency))).given({a: guide.radius})
        if self.problem.as_printed:
            point = point.given(_printed_guide(self.problem))
        return point.deriving({beta_1: formulas[beta_1], Z_1: formulas[Z_1]})

    def slot(self, width: Fraction) -> Point:
        """The same with d, Y, x, a₁ and Y_s."""
        if width not in self._slots:
            point = self.guide.given({d: width, **(_printed_slot(width) if self.problem.as_printed else {})})
            with working_precision(self._integral_bits):
                point = point.deriving({Y: ii_1c_power.conductance.derived})
            self._slots[width] = point.deriving(
                {
                    ii_3b_power_balance.x: ii_3b_power_balance.coupling.derived,
                    a_1: ii_3b_power_balance.scattered.derived,
                    Y_s: ii_4a_line_model.series_admittance.derived,
                }
            )
        return self._slots[width]

    def pattern_scale(self) -> acb:
        """1, or the printed constant of the far field over the derived one."""
        constant = ii_1c_power.constant
        return to_ball(printed(constant)) / self.guide(constant.derived) if self.problem.as_printed else acb(1)


def settled(problem: Problem, compute: Callable[[Formulas], Mapping[Name, acb | arb]]) -> dict[Name, Value]:
    """Raise the precision until all that is computed rounds to the problem's digits beyond doubt."""
    digits = check_digits(problem.digits)
    for for_integral, for_the_rest in _SPARE_BITS:
        with working_precision(bits_for(digits) + for_the_rest):
            balls = compute(Formulas(problem, bits_for(digits) + for_integral))
        if all(is_settled(ball, digits) for ball in balls.values()):
            break
    values = {name: Value.from_ball(ball, digits, rigorous=False) for name, ball in balls.items()}
    if doubtful := [str(name) for name, value in values.items() if value.digits < digits]:
        raise NotConverged(f"{digits} digits of {', '.join(doubtful[:5])} do not settle")
    return values


def printed(entry: Entry, row: str | None = None) -> sp.Rational:
    """The number that the thesis prints for an entry, or in this row of a column."""
    digits = entry.statement.printed  # type: ignore[attr-defined]
    return sp.Rational(digits[row] if row else digits)


def _printed_guide(problem: Problem) -> dict[sp.Symbol, sp.Expr]:
    radius, frequency = Fraction(DESIGN_POINT[a]), Fraction(DESIGN_POINT[f])
    if (problem.guide.radius, problem.guide.frequency) != (radius, frequency):
        raise InputError(
            f"as-printed: the thesis prints numbers only for a radius of {length_text(radius)} at "
            f"{frequency_text(frequency)}, not for {length_text(problem.guide.radius)} at "
            f"{frequency_text(problem.guide.frequency)}"
        )
    return {beta_1: printed(ii_4b_numbers.phase_figure), Z_1: printed(ii_4b_numbers.impedance_figure)}


def _printed_slot(width: Fraction) -> dict[sp.Symbol, sp.Expr]:
    rows = {Fraction(point[d]): row for row, point in ii_1d_table.WIDTHS.items()}
    if width not in rows:
        raise InputError(f"as-printed: Table I has no width of {length_text(width)}, only {', '.join(rows.values())}")
    numbers = {Y: printed(ii_1d_table.total_column, rows[width])}
    return numbers | {a_1: printed(ii_4b_numbers.amplitude_figure)} if width == Fraction(DESIGN_POINT[d]) else numbers
