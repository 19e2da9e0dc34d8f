import cmath
import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from derivations.reference.models.periodic import dispersion
from derivations.reference.models.slots import array, slot
from derivations.thesis.chapter_2 import ii_3b_power_balance
from numerics.antenna import line_model
from numerics.antenna.geometry import Guide, read_row
from numerics.errors import InputError

MM = Fraction(1, 1000)
guides = st.builds(
    lambda radius, share: Guide(radius * MM, Guide(radius * MM, 130e9 / radius).band[0] * (1 + share)),
    st.integers(2, 200),
    st.sampled_from([Fraction(1, 10**12), Fraction(1, 100), Fraction(1, 2), Fraction(129, 100)]),
)
fills = st.sampled_from([Fraction(1, 10**8), Fraction(1, 14), Fraction(1, 2), Fraction(1)])


def thesis(guide, **more):
    return {"model": "thesis", "radius": guide.radius, "frequency": guide.frequency, **more}


def same(result, independent):
    return {name: str(getattr(result, name)) for name in independent} == {n: str(v) for n, v in independent.items()}


def test_the_design_point_has_the_reference_values():
    one = slot(model="thesis", digits=25)
    assert [str(value) for value in (one.beta_1, one.Z_1, one.Y, one.a_1, one.Y_s)] == [
        "89.87683267952354969637597",
        "174.6535541805816055276570",
        "0.01334938992922469855987402",
        "-0.5738402958004050753494604",
        "0.3713225677234621429427798",
    ]


@settings(max_examples=5)
@given(guides, fills, st.integers(1, 179))
def test_one_slot_agrees_with_the_independent_path(guide, fill, degrees):
    width = guide.radius * fill
    one = slot(**thesis(guide, width=width))
    assert same(one, line_model.one_slot(guide, width))
    per_volt = float(line_model.pattern(guide, width, Fraction(degrees)))
    assert float(one.pattern(degrees)[0]) == pytest.approx(math.tau * per_volt * float(one.voltage) ** 2, rel=1e-11)
    assert float(one.Y) * float(one.voltage) ** 2 == pytest.approx(float(one.radiated), rel=1e-11)


@pytest.mark.parametrize(("load", "exact"), [("matched", None), ("short", (0, 0)), ("0.5-2j", ("0.5", -2))])
def test_a_loaded_row_agrees_with_the_independent_path(load, exact):
    positions, widths = "0, 7mm, 42mm, 50mm", "1mm, 2mm, 1mm, 1mm"
    row = array(positions, width=widths, model="thesis", load=load)
    impedance = exact and tuple(map(Fraction, exact))
    assert same(row, line_model.slot_row(Guide(), read_row(Guide(), positions, widths), load=impedance))
    assert float(row.radiated) + float(row.reflected) + float(row.transmitted) == pytest.approx(1, abs=1e-11)


def test_the_second_port_is_the_first_of_the_mirrored_row():
    row, mirrored = (array(z, width="1mm,2mm,1mm", model="thesis") for z in ("0,7mm,42mm", "0,-7mm,-42mm"))
    assert (str(row.S22), str(row.S12)) == (str(mirrored.S11), str(row.S21))
    assert str(row.S22) != str(row.S11)


def test_a_short_a_quarter_wave_on_is_an_open_end():
    quarter = Guide().guide_wavelength / 4
    shorted = array("0,20mm", model="thesis", load="short", load_at=0.02 + quarter)
    opened = array("0,20mm", model="thesis", load="open")
    assert complex(shorted.S11) == pytest.approx(complex(opened.S11), abs=1e-11)
    assert str(opened.voltages[1]) == "0" and opened.S22 is None


def test_a_slot_before_an_open_end_carries_no_current():
    row = array(0, model="thesis", load="open")
    assert (float(row.S11), float(row.radiated), row.Z_i) == (1, 0, None)


def test_a_long_row_decays_as_the_periodic_line():
    row, mode = array("0:4.99:500", model="thesis"), dispersion("10mm", model="thesis")
    assert row.S21.digits == 12 and abs(complex(row.S21)) < 1e-200
    step = complex(row.voltages[101]) / complex(row.voltages[100])
    assert step == pytest.approx(cmath.exp(-complex(mode.gamma) / 100), rel=1e-10)


def test_the_beam_of_a_row_points_where_its_mode_says():
    degrees = np.arange(40, 100)
    row = array("0:1.02:31", model="thesis", digits=5)
    peak = degrees[np.argmax([float(power) for power in row.pattern(degrees.tolist())])]
    assert abs(peak - math.degrees(float(dispersion("34mm", model="thesis").beams[0]))) <= 1.5


def test_the_periodic_line_agrees_with_the_independent_path_also_beside_half_wavelengths():
    half = Fraction("3.14159265358979323846264338") / Fraction(slot(model="thesis", digits=25).beta_1.re)
    periods = [5 * MM, *(turns * half + off for turns in (1, 2, 3) for off in (-MM, -(MM**6), MM**6, MM))]
    for mode in dispersion(model="thesis", sweep=("period", periods)):
        assert same(mode, line_model.periodic_line(Guide(), MM, mode.period))


def test_beta_starts_in_the_first_zone_and_is_then_continuous():
    modes = dispersion(model="thesis", sweep=("period", "50mm:150mm:51"), digits=6)
    phases = [complex(mode.gamma).imag * mode.period for mode in modes]
    assert modes[0] == dispersion("50mm", model="thesis", digits=6) and -math.pi < phases[0] < 0
    assert all(0 < after - before < 1.2 for before, after in pairwise(phases))
    assert all(complex(mode.gamma).real > 0 < complex(mode.Z_0).real for mode in modes)


def test_as_printed_gives_the_printed_figures():
    one = slot(model="thesis", as_printed=True)
    figures = [round(float(value), 3) for value in (one.Y_s, one.reflected, one.transmitted)]
    assert figures == [0.531, 0.235, 0.265] and float(one.Y) == 0.019278
    assert round(float(one.radiated) * float(one.Z_1) / 2, 1) == 43.6
    assert "-0.48259" in one.notes[0]
    assert round(float(one.pattern(90)[0]) / math.tau / float(one.voltage) ** 2, 6) == 0.576e-3  # Table II


def test_the_model_is_the_catalogue_s(monkeypatch):
    entry = ii_3b_power_balance.coupling
    before = float(slot(model="thesis", digits=5).Y_s)
    plain = type(entry).derived.fget
    monkeypatch.setattr(
        type(entry), "derived", property(lambda each: plain(each) * 2 if each is entry else plain(each))
    )
    assert float(slot(model="thesis", digits=5).Y_s) == pytest.approx(before / 4, rel=1e-4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"load": "-1+j"}, "negative resistance"),
        ({"load": "50 ohm"}, "load: '50 ohm' is not"),
        ({"load": "short", "load_at": "5mm"}, "before the last slot"),
        ({"load_at": "50mm"}, "matched load"),
        ({"as_printed": True, "radius": "15mm"}, "only for a radius of 14 mm"),
        ({"as_printed": True, "width": "1.2mm"}, "Table I has no width"),
        ({"digits": 1001}, "digits"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(InputError, match=message):
        array("0,20mm", model="thesis", **options)
