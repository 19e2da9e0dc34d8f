"""The independent path on its own: reference values, the laws of networks, scaling, and scikit-rf."""

import subprocess
import sys
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np
import pytest
from flint import arb
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from numerics.antenna import line_networks as networks
from numerics.antenna.geometry import Guide, Row, read_period, read_row, read_width
from numerics.antenna.line_model import one_slot, pattern, periodic_line, slot_row
from numerics.antenna.line_slot import Mode, Slot
from numerics.antenna.strategies import angles, geometries, guides, rows
from numerics.precision import working_precision

MM = Fraction(1, 1000)
few = settings(max_examples=max(settings().max_examples // 4, 1))
guides_with_rows = guides().flatmap(lambda guide: st.tuples(st.just(guide), rows(guide, most=3)))


def test_the_corrected_model_to_every_digit():
    values = one_slot(Guide(), MM, 25)
    assert {name: str(values[name]) for name in ("beta_1", "Z_1", "Y", "a_1", "Y_s")} == {
        "beta_1": "89.87683267952354969637597",
        "Z_1": "174.6535541805816055276570",
        "Y": "0.01334938992922469855987402",
        "a_1": "-0.5738402958004050753494604",
        "Y_s": "0.3713225677234621429427798",
    }
    with working_precision(80):
        assert Slot(Guide(), MM).within(arb.pi() / 180).overlaps(arb("0.0006094931 +/- 5e-11"))


def test_it_shares_nothing_with_the_symbolic_path():
    code = "import sys, numerics.antenna.line_model; print({'sympy', 'derivations'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


@few
@given(geometries())
def test_the_power_that_the_line_loses_is_what_the_slot_radiates(geometry):
    with working_precision(96):
        slot = Slot(geometry.guide, geometry.width)
        S = networks.scattering(networks.series(slot.Y_s))
        incident, slot_voltage = slot.Z_1 / 2, slot.Z_1 * abs(1 + S[0, 0] - S[1, 0]) / slot.turns
        balance = abs(S[0, 0]) ** 2 + abs(S[1, 0]) ** 2 + slot.Y * slot_voltage**2 / incident
        assert abs(balance - 1) < 1e-15


def test_the_pattern_adds_up_to_the_power_in_a_cone():
    nodes, weights = np.polynomial.legendre.leggauss(24)
    with working_precision(64):
        slot = Slot(Guide("12mm", "15GHz"), 5 * MM)
        pattern_sum = sum(w * float(slot.pattern(arb(1 + x / 2))) for x, w in zip(nodes, weights, strict=True)) / 2
        assert 2 * np.pi * pattern_sum == pytest.approx(float(slot.within(arb(1.5)) - slot.within(arb(0.5))), rel=1e-12)


@few
@given(guides_with_rows)
def test_a_row_is_reciprocal_and_passive(case):
    guide, row = case
    mirrored = Row(tuple(-position for position in reversed(row.positions)), row.widths[::-1])
    forth, back = slot_row(guide, row), slot_row(guide, mirrored)
    assert str(forth["S21"]) == str(back["S21"])
    S11, S21, S22 = complex(forth["S11"]), complex(forth["S21"]), complex(back["S11"])
    assert np.linalg.norm([[S11, S21], [S21, S22]], 2) <= 1 + 1e-12
    assert float(forth["radiated"]) == pytest.approx(1 - abs(S11) ** 2 - abs(S21) ** 2, abs=1e-12)


def test_a_shorted_row_radiates_all_that_it_does_not_reflect():
    values = slot_row(Guide(), read_row(Guide(), "0,20mm,50mm"), load=(Fraction(0), Fraction(0)))
    assert float(values["radiated"]) == pytest.approx(1 - abs(complex(values["S11"])) ** 2, rel=1e-12)


@few
@given(geometries(), angles(), st.sampled_from([Fraction(1, 8), Fraction(1000)]))
def test_results_scale_with_size_and_frequency(geometry, degrees, scale):
    guide, width, period = geometry.guide, geometry.width, geometry.period
    model = Guide(guide.radius * scale, guide.frequency / scale)
    line, scaled = periodic_line(guide, width, period), periodic_line(model, width * scale, period * scale)
    assert str(line["Z_0"]) == str(scaled["Z_0"])
    assert complex(line["gamma"]) == pytest.approx(complex(scaled["gamma"]) * float(scale), rel=1e-12)
    assert complex(line["gamma"]).real > 0 and complex(line["Z_0"]).real > 0
    assert str(pattern(guide, width, degrees)) == str(pattern(model, width * scale, 180 - degrees))


@few
@given(geometries())
def test_n_digits_are_twice_as_many_rounded(geometry):
    short, long = (one_slot(geometry.guide, geometry.width, digits) for digits in (8, 16))
    assert [Decimal(v.re) for v in short.values()] == [Context(8).create_decimal(v.re) for v in long.values()]


def waveguide(guide):
    skrf = pytest.importorskip("skrf")
    band = skrf.Frequency.from_f([float(guide.frequency)], unit="Hz")
    return pytest.importorskip("skrf.media").CircularWaveguide(band, r=float(guide.radius), mode_type="tm", m=0, n=1)


def cut_off_loss(guide):
    """The factor by which the nearness of the cut-off magnifies an error in scikit-rf's constants and doubles."""
    return (guide.k / guide.beta_1) ** 2


@given(guides())
def test_scikit_rf_agrees_on_the_closed_guide(guide):
    outside, tolerance = waveguide(guide), 1e-11 * cut_off_loss(guide)
    with working_precision(96):
        mode = Mode(guide)
    assert complex(mode.gamma) == pytest.approx(outside.gamma[0], rel=tolerance)
    assert complex(mode.impedance) == pytest.approx(outside.z0[0], rel=tolerance + 1e-9)


@few
@given(guides_with_rows)
def test_scikit_rf_agrees_on_cascades(case):
    guide, row = case
    tube = waveguide(guide)
    slots = [tube.resistor(tube.z0[0].real / float(one_slot(guide, width)["Y_s"])) for width in row.widths]
    network = slots[0]
    for left, right, slot in zip(row.positions, row.positions[1:], slots[1:], strict=False):
        network = network ** tube.line(float(right - left), unit="m") ** slot
    values, tolerance = slot_row(guide, row), 1e-9 * cut_off_loss(guide)
    assert [complex(values["S11"]), complex(values["S21"])] == pytest.approx(network.s[0, :, 0], abs=tolerance)


def test_the_bloch_wave_is_an_eigenvector_of_the_cell():
    with working_precision(96):
        chain = networks.cell(arb(0.37), arb(2))
        per_period, impedance = networks.bloch_wave(chain, arb(2))
        voltage, current = networks.fed(chain, impedance)
        assert abs(current - per_period.exp()) < 1e-20 and abs(voltage / current - impedance) < 1e-20


@given(geometries())
def test_drawn_geometries_are_valid(geometry):
    assert read_period(geometry.guide, geometry.period, read_width(geometry.guide, geometry.width)) == geometry.period


@pytest.mark.parametrize(
    "edge",
    [
        lambda g: g.guide.frequency / g.guide.band[0] < 1 + 1e-6,
        lambda g: g.guide.frequency / g.guide.band[1] > 1 - 1e-6,
        lambda g: g.width < 1e-6 * g.guide.radius,
        lambda g: abs(np.sin(g.guide.beta_1 * float(g.period))) < 1e-6 and g.period > g.guide.guide_wavelength / 4,
    ],
    ids=["TM01 cut-off", "TM02 cut-off", "narrow slot", "half waves"],
)
def test_the_strategies_reach_the_edges(edge):
    assert edge(find(geometries(), edge, settings=settings(max_examples=200, phases=[Phase.generate])))
