from fractions import Fraction

import mpmath
import pytest

from numerics.antenna.geometry import C, Guide, read_period, read_row, read_width
from numerics.errors import InputError


def test_band_edges_are_the_zeros_of_j0():
    guide = Guide()
    with mpmath.workdps(70):
        for edge in guide.band:
            wavelengths = edge * guide.radius / C
            assert abs(mpmath.besselj(0, 2 * mpmath.pi * wavelengths.numerator / wavelengths.denominator)) < 1e-58


def test_equal_guides_are_equal_however_they_are_written():
    assert {Guide(), Guide(0.014, "9.25 GHz")} == {Guide("1.4cm", 9250000000)}


def test_a_row_is_sorted_and_its_slots_keep_their_widths():
    assert read_row(Guide(), "40mm,0,20mm", "3mm,1mm,2mm") == read_row(Guide(), [0, 0.02, 0.04], [0.001, 0.002, 0.003])


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Guide(frequency="8GHz"), r"frequency: 8 GHz is below the TM01 cut-off.*8\.19589.*18\.81"),
        (lambda: Guide(frequency="19GHz"), "above the TM02 cut-off"),
        (lambda: Guide(frequency="1e999"), "above the TM02 cut-off"),
        (lambda: Guide(radius=0), "radius: 0 mm is not positive"),
        (lambda: read_width(Guide(), "-1mm"), "width: -1 mm is not positive"),
        (lambda: read_width(Guide(), 1), "width: 1 m is out of range.*14 mm"),
        (lambda: read_period(Guide(), "1mm", Fraction(1, 1000)), "period: 1 mm is not above the width"),
        (lambda: read_period(Guide(), 20, Fraction(1, 1000)), "period: 20 m is out of range"),
        (lambda: read_row(Guide(), "0,1mm"), "touch"),
        (lambda: read_row(Guide(), "5mm,0,5mm"), "overlap"),
        (lambda: read_row(Guide(), ""), "0 slots"),
        (lambda: read_row(Guide(), range(2001)), "2001 slots"),
        (lambda: read_row(Guide(), "0,1e4"), "10000 m long"),
        (lambda: read_row(Guide(), "0,1cm,2cm", "1mm,2mm"), "2 widths are given for 3 positions"),
    ],
)
def test_bad_geometry_is_refused_with_its_cause(build, message):
    with pytest.raises(InputError, match=message):
        build()
