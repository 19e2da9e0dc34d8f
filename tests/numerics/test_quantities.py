from fractions import Fraction

import pytest

from numerics.errors import InputError
from numerics.quantities import read_quantities, read_quantity


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [("14mm", "m", Fraction(14, 1000)), ("9.25 GHz", "Hz", 9_250_000_000), ("1e-3", "m", Fraction(1, 1000))],
)
def test_quantities_are_read_exactly(text, unit, value):
    assert read_quantity("x", text, unit) == value


@pytest.mark.parametrize("text", ["14 GHz", "1,5mm", "nan", "", "1e999999999"])
def test_a_bad_quantity_is_named(text):
    with pytest.raises(InputError, match="radius"):
        read_quantity("radius", text, "m")


def test_inches_and_mils_are_exact():
    assert read_quantities("x", "1in, 40 mil, 0.5inch", "m") == [*map(Fraction, ("0.0254", "0.001016", "0.0127"))]


@pytest.mark.parametrize(
    ("given", "unit", "bare"),
    [
        ("0,20,40mm", "m", "20"),
        ("0mm,20,40", "m", "20"),
        ("-20,0,20mm", "m", "-20"),
        ("1,100mm", "m", "1"),
        ("0,1,2in", "m", "1"),
        ("10mm,20", "m", "20"),
        ([0, 20, "40mm"], "m", "20"),
        ("9,25GHz", "Hz", "9"),
        ("9GHz,9500", "Hz", "9500"),
    ],
)
def test_a_number_that_has_lost_its_unit_is_refused(given, unit, bare):
    with pytest.raises(InputError, match=f"x: {bare} has no unit, so it means {bare} {unit}, which is out of scale"):
        read_quantities("x", given, unit)


@pytest.mark.parametrize(
    ("given", "unit", "second"),
    [
        ("0,0.02,40mm", "m", "0.02"),
        ("0,20,40", "m", "20"),
        ("1mm,0.02", "m", "0.02"),
        ("0mm,0.2", "m", "0.2"),
        ("0,1e-6,1mm", "m", "1e-6"),
        ("0,20,0.5m", "m", "20"),
        ("9GHz,9.5e9", "Hz", "9.5e9"),
    ],
)
def test_a_bare_number_that_fits_is_in_si(given, unit, second):
    assert read_quantities("x", given, unit)[1] == Fraction(second)
