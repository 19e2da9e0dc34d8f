import cmath
import math
import pickle
import re
from pathlib import Path

import numpy as np
import pytest

from derivations import InputError, Mode, Slot, Sweep, array, dispersion, slot, table
from derivations.reference.models import full_wave
from derivations.reference.models.beams import find_beam
from numerics import Value

FREQUENCIES = np.linspace(9e9, 10e9, 3)


def test_an_array_for_one_argument_sweeps_it():
    slots = slot(frequency=FREQUENCIES, digits=8)
    assert isinstance(slots, Sweep) and slots.over == "frequency" and slots.frequency.tolist() == FREQUENCIES.tolist()
    assert slots.S11.tolist() == [complex(slot(frequency=f, digits=8).S11) for f in FREQUENCIES]
    assert slots.radiated.dtype == float and slots.Y is None and slots.model == "full-wave"
    assert slots[::2].S11.tolist() == slots.S11[::2].tolist() == pickle.loads(pickle.dumps(slots)).S11[::2].tolist()
    assert np.isnan(slots.pattern([0, 90])).tolist() == [[True, False]] * 3
    with pytest.raises(AttributeError, match="Slot has no attribute 'gamma'"):
        _ = slots.gamma


def test_rows_and_modes_are_swept_too():
    assert array([0, 0.02], width=np.array([1e-3, 2e-3]), digits=5).widths[1] == 2 * slot(digits=5).width
    assert array([0, 0.02], radius=[0.014, 0.015], digits=5).voltages.shape == (2, 2)
    assert array([0], model="thesis", load=["open", "matched"], digits=5).radiated == pytest.approx([0, 0.489095], 1e-5)
    modes = dispersion(np.array([0.01, 0.03]), digits=6)
    assert modes.gamma == pytest.approx([49.2479 + 35.3102j, 2.79328 + 77.6025j], rel=1e-5)
    assert modes.beams_deg[-1] == pytest.approx([math.nan, 132.85], abs=0.01, nan_ok=True)
    assert dispersion("1cm", all=True, alpha=(0, 1), beta=(-9, 9)).gamma.shape == (0,)


def test_a_frequency_sweep_is_a_network():
    skrf = pytest.importorskip("skrf")
    rows = array("0, 2cm", width="1mm, 3mm", frequency=skrf.Frequency(9, 10, 3, "GHz"), digits=8)
    network = rows.to_network()
    assert network.f.tolist() == FREQUENCIES.tolist() and network.s[:, 1, 1].tolist() == rows.S22.tolist()
    assert rows.S21_db == pytest.approx(network.s_db[:, 1, 0]) and rows.S22_deg == pytest.approx(network.s_deg[:, 1, 1])
    assert rows.vswr == pytest.approx(network.s_vswr[:, 0, 0]) and rows.return_loss_db == pytest.approx(-rows.S11_db)
    assert array([0], model="thesis", load="short").to_network().nports == 1
    with pytest.raises(InputError, match="over frequency"):
        slot(width=[1e-3, 2e-3], digits=5).to_network()


def test_what_is_infinite_is_none():
    row = array([0], model="thesis", load="open", digits=5)
    assert (row.vswr, str(row.S11_deg), row.S22_db, row.gain_dbi([0, 90])) == (None, "0", None, [None, None])


def test_angles_go_by_name():
    one, mode = slot(digits=8), dispersion("10mm", digits=8)
    assert [*map(str, one.pattern(radians=[math.pi / 6, math.pi]))] == [*map(str, one.pattern(degrees=[30, 180]))]
    assert float(mode.beams_deg[0]) == pytest.approx(math.degrees(mode.beams_rad[0])) and mode.beams_rad == mode.beams
    with pytest.raises(InputError, match="either"):
        one.pattern(30, radians=1)


def test_the_gain_averages_to_the_radiated_share():
    # A thin slot radiates alike both ways. What goes within 10⁻³⁰ of the axis is left out.
    one, theta = slot(width="1um", digits=8), np.geomspace(1e-30, math.pi / 2, 400)
    gains = 10 ** (np.array(one.gain_dbi(radians=theta)) / 10)
    average = np.trapezoid(gains * np.sin(theta) * theta, np.log(theta))
    assert 0.97 < average / float(one.radiated) < 1


def test_the_beam_of_a_uniform_line_source_has_the_textbook_figures():
    beam = find_beam(lambda theta: np.sin(theta) * 10 * np.sinc(20 * np.cos(theta)) ** 2, 20, 0)
    assert [*map(str, beam)] == ["90.000", f"{2 * math.degrees(math.asin(0.44294647 / 20)):.4f}", "13.010", "-13.261"]


@pytest.mark.parametrize("model", ["full-wave", "thesis"])
def test_the_beam_is_the_top_of_the_gain_and_not_the_spike_on_the_axis(model):
    row = array("0:380mm:20", model=model, width="0.1mm", digits=10)
    angle = float(row.beam_angle_deg)
    before, top, after, spike = row.gain_dbi([angle - 0.01, angle, angle + 0.01, 1e-4])
    assert before < top > after and spike > top == pytest.approx(float(row.beam_gain_dbi), abs=1e-5)
    assert slot(model=model, digits=5).beam_angle_deg is None


@pytest.mark.parametrize("load", ["short", "open", "0.5-2j"])
def test_a_load_ends_the_two_port_and_the_far_field_carries_the_rest(load):
    geometry = {"positions": "0, 13mm", "width": "1mm, 3mm", "digits": 10}
    free, row = array(**geometry), array(**geometry, load=load, load_at="90mm")
    wave = {"short": -1, "open": 1}.get(load) or (complex(load) - 1) / (complex(load) + 1)
    wave *= cmath.exp(-2j * float(free.beta_1) * 0.077)
    assert complex(row.S11) == pytest.approx(complex(free.S11 + free.S21**2 * wave / (1 - free.S22 * wave)), rel=1e-12)
    assert row.notes == () and row.S11.digits == 10 and (row.transmitted == 0) == (load != "0.5-2j")
    far_field = full_wave._field_of(row._pattern.args[0], 10)[0]
    assert far_field.power() == pytest.approx(float(row.radiated), rel=1e-9)


def test_a_near_load_costs_digits_and_says_so():
    row = array("0, 20mm", load="short", load_at="45mm")
    assert 4 <= row.S11.digits <= 7 and row.pattern(70)[0].digits <= 7
    assert "evanescent modes have not quite died" in row.notes[0]


def test_results_show_as_tables_in_a_notebook():
    assert "<td>S11</td><td>0.22988 - 0.28000j</td>" in slot(digits=5)._repr_html_()
    assert "<th>harmonic</th>" in dispersion("10mm", digits=5)._repr_html_()
    page = slot(width=np.linspace(1e-3, 2e-3, 4), digits=5)._repr_html_()
    assert page.count("<tr>") == 5 and "<td>0.00133333</td>" in page
    assert "<td>+44.4%</td>" in table("I", width="1mm", digits=5)._repr_html_()


@pytest.mark.parametrize("kind", [Slot, Mode, Value])
def test_the_manual_lists_every_attribute(kind):
    page = (Path(__file__).parents[4] / "docs" / "api.md").read_text(encoding="utf-8")
    names = {name for name in (*dir(kind), *kind.__dataclass_fields__) if not name.startswith("_")}
    assert [name for name in names if not re.search(rf"`(Value\.)?{name}[`(]", page)] == []
