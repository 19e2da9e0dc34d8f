"""Named values, and sweeps of them, as a terminal table, CSV and JSON. All numbers are in SI."""

import csv
import sys
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from derivations.reference.cells import TO_KEEP, Cell, Row, cell_text, column_names, lines, needed_digits
from numerics.value import Value


def to_json(thing: Any, digits: int = TO_KEEP) -> Any:
    """Values and fractions as decimal strings, however deep they lie in lists and mappings.

    A fraction whose decimal does not end gets these digits.

    >>> to_json({"d": [Fraction(1, 1000)], "slots": 3})
    {'d': ['0.001'], 'slots': 3}
    """
    if isinstance(thing, Value):
        return thing.to_json()
    if isinstance(thing, Mapping):
        return {name: to_json(each, digits) for name, each in thing.items()}
    if isinstance(thing, list | tuple):
        return [to_json(each, digits) for each in thing]
    return cell_text(thing, max(digits, TO_KEEP)) if isinstance(thing, Fraction) else thing


def print_values(
    values: Row, units: Mapping[str, str] | None = None, notes: Mapping[str, str] | None = None, digits: int = TO_KEEP
) -> None:
    """One line for each value, with its unit and a note.

    >>> print_values({"a": Fraction(7, 500), "slots": 3}, {"a": "m"}, {"a": "default"})
    a     = 0.014 m  default
    slots = 3
    """
    units, notes = units or {}, notes or {}
    longest = max(map(len, values), default=0)
    texts = {name: cell_text(cell, max(digits, TO_KEEP)) for name, cell in values.items()}
    shown = {name: f"{name:{longest}} = {text} {units.get(name, '')}" for name, text in texts.items()}
    _print_aligned([[line.rstrip(), notes.get(name, "")] for name, line in shown.items()])


def print_table(rows: Sequence[Row], units: Mapping[str, str] | None = None) -> None:
    """One line for each row, under headings. No digit is ever wrapped or cut, however narrow the terminal is.

    >>> print_table([{"d": Fraction(1, 1000), "slots": 3}], {"d": "m"})
    d (m)  slots
    0.001  3
    """
    _print_aligned(lines(rows, units or {}))


def print_csv(rows: Sequence[Row], digits: int = TO_KEEP) -> None:
    """A line of names, then one for each row. A column with a complex value becomes NAME_re and NAME_im."""
    names = column_names(rows)
    kept = {name: needed_digits((row.get(name) for row in rows), max(digits, TO_KEEP)) for name in names}
    split = {name for row in rows for name, cell in row.items() if isinstance(cell, Value) and cell.im != "0"}
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(text for name in names for text in ([f"{name}_re", f"{name}_im"] if name in split else [name]))
    for row in rows:
        writer.writerow(text for name in names for text in _fields(row.get(name), name in split, kept[name]))


def _fields(cell: Cell, split: bool, digits: int) -> list[str]:
    if not split:
        return [cell_text(cell, digits)]
    return [cell.re, cell.im] if isinstance(cell, Value) else [cell_text(cell, digits), "" if cell is None else "0"]


def _print_aligned(texts: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for line in texts:
        print("  ".join(text.ljust(width) for text, width in zip(line, widths, strict=True)).rstrip())
