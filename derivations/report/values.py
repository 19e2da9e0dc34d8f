"""Named values, and sweeps of them, as a terminal table, CSV and JSON. All numbers are in SI."""

import csv
import sys
from collections.abc import Mapping, Sequence
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from typing import Any, TypeAlias

from numerics.value import Value

#: A computed number, an exact input, a text, or a blank.
Cell: TypeAlias = Value | Fraction | int | str | None
Row: TypeAlias = Mapping[str, Cell]

_DIGITS_OF_AN_ENDLESS_DECIMAL = 20


def cell_text(cell: Cell) -> str:
    """A cell as it is shown; a fraction is shown in full if its decimal ends.

    >>> cell_text(Fraction(7, 500)), cell_text(Fraction(1, 3))
    ('0.014', '0.33333333333333333333')
    """
    if not isinstance(cell, Fraction):
        return "" if cell is None else str(cell)
    context = Context(prec=cell.numerator.bit_length() + cell.denominator.bit_length() + 1)
    decimal = context.divide(Decimal(cell.numerator), Decimal(cell.denominator))
    if context.flags[Inexact]:
        decimal = Context(prec=_DIGITS_OF_AN_ENDLESS_DECIMAL).divide(Decimal(cell.numerator), Decimal(cell.denominator))
    return format(decimal, "f") if -5 <= decimal.adjusted() < 16 else format(decimal.normalize(context), "e")


def to_json(thing: Any) -> Any:
    """Values and fractions as decimal strings, however deep they lie in lists and mappings.

    >>> to_json({"d": [Fraction(1, 1000)], "slots": 3})
    {'d': ['0.001'], 'slots': 3}
    """
    if isinstance(thing, Value):
        return thing.to_json()
    if isinstance(thing, Mapping):
        return {name: to_json(each) for name, each in thing.items()}
    if isinstance(thing, list | tuple):
        return [to_json(each) for each in thing]
    return cell_text(thing) if isinstance(thing, Fraction) else thing


def print_values(values: Row, units: Mapping[str, str] | None = None, notes: Mapping[str, str] | None = None) -> None:
    """One line for each value, with its unit and a note.

    >>> print_values({"a": Fraction(7, 500), "slots": 3}, {"a": "m"}, {"a": "default"})
    a     = 0.014 m  default
    slots = 3
    """
    units, notes = units or {}, notes or {}
    longest = max(map(len, values), default=0)
    shown = {name: f"{name:{longest}} = {cell_text(cell)} {units.get(name, '')}" for name, cell in values.items()}
    _print_aligned([[line.rstrip(), notes.get(name, "")] for name, line in shown.items()])


def print_table(rows: Sequence[Row], units: Mapping[str, str] | None = None) -> None:
    """One line for each row, under headings. No digit is ever wrapped or cut, however narrow the terminal is.

    >>> print_table([{"d": Fraction(1, 1000), "slots": 3}], {"d": "m"})
    d (m)  slots
    0.001  3
    """
    names, units = _names(rows), units or {}
    headings = [f"{name} ({units[name]})" if units.get(name) else name for name in names]
    _print_aligned([headings, *([cell_text(row.get(name)) for name in names] for row in rows)])


def print_csv(rows: Sequence[Row]) -> None:
    """A line of names, then one for each row. A column with a complex value becomes NAME_re and NAME_im."""
    names = _names(rows)
    split = {name for row in rows for name, cell in row.items() if isinstance(cell, Value) and cell.im != "0"}
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(text for name in names for text in ([f"{name}_re", f"{name}_im"] if name in split else [name]))
    for row in rows:
        writer.writerow(text for name in names for text in _fields(row.get(name), name in split))


def _fields(cell: Cell, split: bool) -> list[str]:
    if not split:
        return [cell_text(cell)]
    return [cell.re, cell.im] if isinstance(cell, Value) else [cell_text(cell), "" if cell is None else "0"]


def _names(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(name for row in rows for name in row))


def _print_aligned(lines: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(text.ljust(width) for text, width in zip(line, widths, strict=True)).rstrip())
