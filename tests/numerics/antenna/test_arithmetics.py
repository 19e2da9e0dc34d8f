import numpy as np
import pytest
from flint import acb

from numerics.antenna.galerkin.accuracy import ladder
from numerics.antenna.galerkin.arithmetic import Balls, LongDoubles, as_ball
from numerics.antenna.geometry import Guide
from numerics.antenna.periodic import rings
from numerics.antenna.periodic.modes import dispersion
from numerics.antenna.rows.scattering import array
from numerics.precision import working_precision

on_x86 = pytest.mark.skipif(not LongDoubles.is_available, reason="long doubles are plain doubles here")


@on_x86
@pytest.mark.parametrize(
    "function",
    [
        lambda arithmetic, z: arithmetic.k_ratio(z),
        lambda arithmetic, z: arithmetic.i_ratio(z),
        lambda arithmetic, z: arithmetic.scaled_i(12, z)[:, 11],
    ],
)
def test_bessel_functions_in_long_doubles_hold_17_digits(function):
    draw = np.random.default_rng(0)
    for z in 10 ** draw.uniform(-4, 2.3, 60) * np.exp(1j * draw.uniform(-2.6, 2.6, 60)):
        with working_precision(100):
            quick, exact = (as_ball(function(each, each.array([z]))[0]) for each in (LongDoubles(), Balls()))
            assert abs(quick / exact - 1) < 1e-17, z


@on_x86
def test_a_long_double_keeps_its_bits_to_and_from_arb():
    with working_precision(100):
        third = acb(1, 2) / 3
        assert abs(as_ball(LongDoubles().number(third)) - third) < 1e-19


@pytest.mark.parametrize("digits", [5, 10, 12, 15, 16, 40])
def test_no_rung_of_the_ladder_is_coarser_than_the_one_before(digits):
    aims = [level.digits for level in ladder(digits, is_easy=True)]
    assert aims == sorted(set(aims)) and aims[0] >= digits + 2


def test_a_machine_without_long_doubles_gets_the_same_digits(monkeypatch):
    def values():
        return str(array(Guide(), "0, 7mm, 31mm").S11), str(dispersion(Guide(), "41mm", "0.2mm").gamma)

    with_them = values()
    monkeypatch.setattr(LongDoubles, "is_available", False)
    assert values() == with_them


@pytest.mark.parametrize(("frequency", "period", "width"), [("9.25GHz", "1.1mm", "1mm"), ("18GHz", "11mm", "10mm")])
def test_the_ring_current_and_the_slot_field_give_the_same_mode(monkeypatch, frequency, period, width):
    by_current = dispersion(Guide(frequency=frequency), period, width)
    monkeypatch.setattr(rings, "_NARROW", 0)
    by_field = dispersion(Guide(frequency=frequency), period, width)
    assert str(by_current.gamma) == str(by_field.gamma)
    assert by_current.slot_field(2e-4) == pytest.approx(by_field.slot_field(2e-4), rel=1e-8)


def test_nearly_touching_slots_have_the_root_that_the_slot_field_gives_in_arb():
    assert str(dispersion(Guide(), "1.001mm").gamma) == "251.979119322 + 571.538920080j"
