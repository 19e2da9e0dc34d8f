"""The thesis's three tables recomputed, for its own tube or another one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial

import sympy as sp
from flint import arb

from derivations.reference.cells import Row
from derivations.reference.notebook import html_notes, html_table
from derivations.reference.ranges import read_values
from derivations.reference.values.formulas import spelling
from derivations.reference.values.points import Point
from derivations.thesis import catalogue
from derivations.thesis.entry import Entry
from derivations.thesis.statements import Column
from derivations.thesis.symbols import DESIGN_POINT, d, theta
from numerics.antenna.geometry import DEFAULT_FREQUENCY, DEFAULT_RADIUS, Guide, length_text, read_width
from numerics.errors import InputError
from numerics.precision import bits_for, working_precision
from numerics.quantities import Quantities, Quantity
from numerics.value import Value, check_digits

_DIGITS_OF_A_DEVIATION, _DIGITS_FOR_A_DEVIATION = 3, 12
#: Each table's label in the catalogue, its title, and the unit of its cells.
_TABLES = {
    "I": ("Table I", "Table I: the power that one slot radiates, per volt squared", "S"),
    "II": ("Table II", "Table II: the pattern of one slot, per volt squared", "S"),
    "two-slots": ("two-slots", "The pattern of two slots in antiphase, for 1 W in each wave", "mW"),
}
# This column is in per cent of the value for a slot of 2 mm, which must fit the tube.
_SPREAD, _SPREAD_REFERENCE = "table-I-spread", Fraction(2, 1000)


@dataclass(frozen=True)
class Cell:
    """One recomputed value. Where the thesis has the same case, also its digits and how far they are off."""

    #: The row's heading, such as "1 mm" or "30°".
    row: str
    #: The slot's width in m, and the angle from the axis in degrees if the value has one.
    width: Fraction
    degrees: Fraction | None
    value: Value
    printed: str | None = None
    #: printed / value − 1, to three digits.
    deviation: Value | None = None


@dataclass(frozen=True)
class TableColumn:
    """The cells of one quantity, and the id of the entry that derives it."""

    id: str
    title: str
    unit: str
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Table:
    """A table for a radius in m and a frequency in Hz."""

    name: str
    title: str
    radius: Fraction
    frequency: Fraction
    columns: tuple[TableColumn, ...]

    def _repr_html_(self) -> str:
        blocks = (html_table(column_rows(each), {"recomputed": each.unit}, each.title) for each in self.columns)
        return html_notes([self.title]) + "".join(blocks)


def table(
    name: str,
    radius: Quantity = DEFAULT_RADIUS,
    frequency: Quantity = DEFAULT_FREQUENCY,
    width: Quantities | None = None,
    digits: int = 12,
) -> Table:
    """Table "I", "II" or "two-slots". One or more widths take the place of the thesis's own.

    >>> (cell,) = table("I", width="1mm", digits=5).columns[2].cells
    >>> print(cell.value, cell.printed, cell.deviation)
    0.013349 1.9278e-2 0.444
    """
    name, guide, digits = _table_name(name), Guide(radius, frequency), check_digits(digits)
    label, title, unit = _TABLES[name]
    entries = [e for e in catalogue.entries() if e.label == label and isinstance(e.statement, Column)]
    printed = _printed_cells(entries) if guide == Guide() else {}
    columns = []
    for entry, heading, rows in _layout(name, entries, guide, _widths(guide, width)):
        cells = []
        for row, at in rows.items():
            case = _width_of(at), _degrees_of(at)
            figures = printed.get((entry.id, *case))
            value = partial(_value, entry, guide, at)
            deviation = None if figures is None else _deviation(figures, value(max(digits, _DIGITS_FOR_A_DEVIATION)))
            cells.append(Cell(row, *case, value(digits), figures, deviation))
        columns.append(TableColumn(entry.id, heading, "%" if entry.id == _SPREAD else unit, tuple(cells)))
    return Table(name, title, guide.radius, guide.frequency, tuple(columns))


Rows = Mapping[str, Mapping[sp.Symbol, sp.Expr]]


def percent(deviation: Value | None) -> str:
    """A deviation in per cent, with its sign.

    >>> percent(Value.from_ball(arb(4) / 9, 3))
    '+44.4%'
    """
    if deviation is None:
        return ""
    return "0%" if deviation.re == "0" else f"{Decimal(deviation.re).scaleb(2):+f}%"


def column_rows(column: TableColumn) -> list[Row]:
    """A column as a table for reading, with the printed cells where there are any."""

    def row(cell: Cell) -> Row:
        own: Row = {"d" if cell.degrees is None else "theta": cell.row, "recomputed": cell.value}
        return own if cell.printed is None else {**own, "printed": cell.printed, "deviation": percent(cell.deviation)}

    return [*map(row, column.cells)]


def _table_name(typed: str) -> str:
    names = {name.casefold(): name for name in _TABLES} | {"1": "I", "2": "II"}
    plain = str(typed).strip().casefold().removeprefix("table").strip(" -")
    if plain not in names:
        raise InputError(f"name: there is no table {str(typed)[:40]!r}; choose from {', '.join(_TABLES)}")
    return names[plain]


def _widths(guide: Guide, width: Quantities | None) -> list[Fraction] | None:
    if width is None:
        return None
    listed = read_values("width", width, "m")
    if not listed:
        raise InputError("width: the list is empty")
    return list(dict.fromkeys(read_width(guide, each) for each in listed))


def _column(entry: Entry) -> Column:
    assert isinstance(entry.statement, Column)
    return entry.statement


def _layout(
    name: str, entries: list[Entry], guide: Guide, widths: list[Fraction] | None
) -> Iterator[tuple[Entry, str, Rows]]:
    """The columns, each with its entry, its title and its rows. A width is a row of Table I and a column elsewhere."""
    own = [(_width_of(at), entry) for entry in entries for at in _column(entry).rows.values()]
    if widths is None:
        fitting = sorted({width for width, _ in own if width <= guide.radius})
        widths = [read_width(guide, width) for width in fitting or [own[0][0]]]
    if name == "I":
        rows = {length_text(width): {d: sp.Rational(width)} for width in widths}
        yield from ((e, e.title, rows) for e in entries if e.id != _SPREAD or guide.radius >= _SPREAD_REFERENCE)
        return
    for width in widths:
        for entry in [dict(own).get(width, entries[0])] if name == "II" else entries:
            rows = {row: {**at, d: sp.Rational(width)} for row, at in _column(entry).rows.items()}
            size = length_text(width)
            yield entry, f"Pattern of a {size} slot" if name == "II" else f"{entry.title}, with slots of {size}", rows


def _width_of(at: Mapping[sp.Symbol, sp.Expr]) -> Fraction:
    return Fraction(str(at.get(d, DESIGN_POINT[d])))


def _degrees_of(at: Mapping[sp.Symbol, sp.Expr]) -> Fraction | None:
    return Fraction(str(at[theta] * 180 / sp.pi)) if theta in at else None


def _printed_cells(entries: list[Entry]) -> dict[tuple[object, ...], str]:
    return {
        (entry.id, _width_of(at), _degrees_of(at)): _column(entry).printed[row]
        for entry in entries
        for row, at in _column(entry).rows.items()
        if row in _column(entry).printed
    }


def _value(entry: Entry, guide: Guide, at: Mapping[sp.Symbol, sp.Expr], digits: int) -> Value:
    values = {"a": sp.Rational(guide.radius), "f": sp.Rational(guide.frequency)} | {s.name: v for s, v in at.items()}
    spelled = spelling(entry, frozenset(values))
    # With the row put in first, a cell that is zero by symmetry is exactly zero.
    value: Value = Point(spelled, values).value(spelled.subject.expression.xreplace(at), digits)
    return value


def _deviation(printed: str, value: Value) -> Value | None:
    if value.re == "0":
        return Value.from_ball(arb(0), _DIGITS_OF_A_DEVIATION) if Fraction(printed) == 0 else None
    with working_precision(bits_for(value.digits) + 64):
        true = arb(value.re) * arb(1, arb(10) ** (1 - value.digits))
        return Value.from_ball(arb(printed) / true - 1, _DIGITS_OF_A_DEVIATION, rigorous=False)
