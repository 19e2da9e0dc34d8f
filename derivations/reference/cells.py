"""Computed numbers and exact inputs as the text of a table's cells."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from numerics.value import Value

#: A computed number, an exact input, a text, or a blank.
Cell: TypeAlias = Value | Fraction | int | str | None
Row: TypeAlias = Mapping[str, Cell]

#: The least digits of an input whose decimal does not end: in a table for reading, and in a file.
_TO_READ, TO_KEEP = 6, 12


def cell_text(cell: Cell, digits: int = TO_KEEP) -> str:
    """A cell as it is shown. A fraction is shown in full if its decimal ends, and else to these digits.

    >>> cell_text(Fraction(7, 500)), cell_text(Fraction(1, 3), 6)
    ('0.014', '0.333333')
    """
    if not isinstance(cell, Fraction):
        return "" if cell is None else str(cell)
    context = Context(prec=cell.numerator.bit_length() + cell.denominator.bit_length() + 1)
    decimal = context.divide(Decimal(cell.numerator), Decimal(cell.denominator))
    if context.flags[Inexact]:
        decimal = _rounded(cell, digits)
    return format(decimal, "f") if -5 <= decimal.adjusted() < 16 else format(decimal.normalize(context), "e")


def needed_digits(cells: Iterable[Cell], least: int) -> int:
    """The digits at which the fractions among these cells still show two digits of the smallest step between them.

    >>> needed_digits([1 + Fraction(step, 3 * 10**8) for step in range(3)], 6)
    11
    """
    ordered = sorted({cell for cell in cells if isinstance(cell, Fraction)})
    steps = (max(-low, high) / (high - low) for low, high in pairwise(ordered))
    return max(least, _rounded(max(steps, default=Fraction(1)), 1).adjusted() + 3)


def column_names(rows: Sequence[Row]) -> list[str]:
    """In the order of their first use."""
    return list(dict.fromkeys(name for row in rows for name in row))


def lines(rows: Sequence[Row], units: Mapping[str, str]) -> list[list[str]]:
    """The texts of a table for reading: the headings with their units, and then each row."""
    names = column_names(rows)
    headings = [f"{name} ({units[name]})" if units.get(name) else name for name in names]
    columns = [_column([row.get(name) for row in rows]) for name in names]
    return [headings, *map(list, zip(*columns, strict=True))]


def _column(cells: Sequence[Cell]) -> list[str]:
    """Inputs are rounded to the digits that they need, unless all of them are short decimals."""
    inputs = [cell for cell in cells if isinstance(cell, Fraction)]
    if all(_rounded(cell, TO_KEEP) == cell for cell in inputs) or len(inputs) == 1:
        return [*map(cell_text, cells)]
    digits = needed_digits(inputs, _TO_READ)
    is_large = max(map(abs, inputs)) >= 10**digits  # Zeros before the point would pass for digits.

    def text(cell: Fraction) -> str:
        rounded = _rounded(cell, digits)
        return f"{rounded:.{digits - 1}e}" if is_large else cell_text(Fraction(rounded))

    return [text(cell) if isinstance(cell, Fraction) else cell_text(cell) for cell in cells]


def _rounded(exact: Fraction, digits: int) -> Decimal:
    return Context(prec=digits).divide(Decimal(exact.numerator), Decimal(exact.denominator))
