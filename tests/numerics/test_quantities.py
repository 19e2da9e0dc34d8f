from fractions import Fraction

import pytest

from numerics.errors import InputError
from numerics.quantities import read_quantity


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
