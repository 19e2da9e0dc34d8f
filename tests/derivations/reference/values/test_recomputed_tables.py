"""The thesis's tables, recomputed."""

import csv
import json
from fractions import Fraction

import pytest

from derivations.cli.main import main
from derivations.reference.values.tables import table
from numerics.antenna.geometry import Guide
from numerics.antenna.line_model import one_slot, pattern
from numerics.errors import InputError


def test_table_one_beside_the_printed_cells():
    near, _, total, spread = ({cell.row: cell for cell in column.cells} for column in table("I", digits=7).columns)
    assert len(near) == 8
    assert (str(near["1 mm"].value), near["1 mm"].printed) == ("0.0006094931", "3.501e-3")
    assert str(total["1 mm"].value) == "0.01334939"
    assert str(total["1 mm"].deviation) == f"{0.019278 / 0.01334939 - 1:.3}"
    assert (str(spread["2 mm"].value), str(spread["2 mm"].deviation)) == ("0", "0")


def test_a_cell_that_is_not_printed_is_still_computed():
    columns = table("II", digits=5).columns
    assert [(cell.width, cell.row) for c in columns for cell in c.cells if cell.printed is None] == [
        (Fraction(1, 250), "5°")
    ]
    assert all(abs(float(cell.deviation)) < 0.05 for c in columns for cell in c.cells if cell.printed)


def test_another_geometry_has_no_printed_cells():
    guide, width = Guide("10mm", "15GHz"), Fraction(3, 1000)
    tables = [table(name, "10mm", "15GHz", "3mm") for name in ("I", "II", "two-slots")]
    assert all(cell.printed is cell.deviation is None for t in tables for c in t.columns for cell in c.cells)
    assert str(tables[0].columns[2].cells[0].value) == str(one_slot(guide, width)["Y"])
    assert all(str(cell.value) == str(pattern(guide, width, cell.degrees)) for cell in tables[1].columns[0].cells)


def test_a_width_of_the_thesis_keeps_its_printed_cells():
    same, other = table("II", width="2mm,3mm", digits=5).columns
    assert (same.cells[0].printed, other.cells[0].printed) == ("1.49e-3", None)


def test_a_thin_tube_keeps_the_widths_that_fit():
    columns = table("I", "0.7mm", "200GHz", digits=5).columns
    assert [[cell.row for cell in column.cells] for column in columns] == [["0.1 mm", "0.5 mm"]] * 3


def test_the_command_in_its_three_formats(capsys):
    outputs = []
    for option in ([], ["--json"], ["--csv"]):
        assert main(["table", "two-slots", "--digits", "5", *option]) == 0
        outputs.append(capsys.readouterr().out)
    assert "1° 222.70 146 -34.4%" in [" ".join(line.split()) for line in outputs[0].splitlines()]
    first = {"row": "1°", "width": "0.001", "degrees": "1", "value": "222.70", "printed": "146", "deviation": "-0.344"}
    assert json.loads(outputs[1])["columns"][0]["cells"][0] == first
    assert next(csv.DictReader(outputs[2].splitlines())) == {"id": "table-two-slots-half", **first, "unit": "mW"}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"name": "III"}, "choose from I, II, two-slots"),
        ({"name": "I", "frequency": "5GHz"}, "below the TM01 cut-off"),
        ({"name": "II", "width": "0"}, "not positive"),
        ({"name": "II", "width": []}, "empty"),
        ({"name": "I", "digits": 2}, "from 5 to 1000"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        table(**arguments)
