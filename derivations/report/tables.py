"""A recomputed table of the thesis, for the terminal, as CSV and as JSON."""

from dataclasses import fields
from typing import Any

from derivations.reference.values.tables import Cell, Table, column_rows
from derivations.reference.values.tables import percent as percent
from derivations.report.reference.values import print_csv, print_table, to_json
from numerics.antenna.geometry import frequency_text, length_text


def table_json(table: Table) -> dict[str, Any]:
    """The columns with their cells; a deviation is printed / value − 1."""
    columns = [
        {"id": column.id, "title": column.title, "unit": column.unit, "cells": list(map(_fields, column.cells))}
        for column in table.columns
    ]
    head = {"table": table.name, "title": table.title, "radius": table.radius, "frequency": table.frequency}
    return dict(to_json({**head, "columns": columns}))


def print_table_csv(table: Table) -> None:
    """One line for each cell."""
    print_csv([{"id": c.id, **_fields(cell), "unit": c.unit} for c in table.columns for cell in c.cells])


def print_recomputed(table: Table) -> None:
    """One block for each column."""
    print(table.title)
    print(f"radius {length_text(table.radius)}, frequency {frequency_text(table.frequency)}")
    for column in table.columns:
        print(f"\n{column.title}")
        print_table(column_rows(column), {"recomputed": column.unit})


def _fields(cell: Cell) -> dict[str, Any]:
    return {field.name: getattr(cell, field.name) for field in fields(cell)}
