import math
from functools import partial
from types import SimpleNamespace

import pytest

from derivations import InputError, array, dispersion, slot
from derivations.testing import assert_agrees


def failure(*arguments, **options):
    with pytest.raises(AssertionError) as caught:
        assert_agrees(*arguments, **options)
    return str(caught.value).splitlines()


@pytest.mark.parametrize(
    "answer",
    [
        lambda one: one,
        lambda one: complex(one.S11),
        lambda one: (one.S11, one.S21),
        lambda one: [[one.S11, one.S12], [one.S21, one.S22]],
        lambda one: {"s21": complex(one.S21), "radiated": float(one.radiated)},
        lambda one: SimpleNamespace(S11=one.S11, iterations=3),
    ],
)
def test_a_right_solver_passes_in_any_form(answer):
    assert_agrees(lambda a, f, d: answer(slot(radius=a, frequency=f, width=d, digits=9)), slot, 8, examples=4)


def test_rows_and_modes_are_compared_too():
    def mirrored(positions, widths, frequency):
        return array(-positions, width=widths, frequency=frequency, digits=8).S22

    def next_harmonic(period, width):
        return complex(dispersion(period, width=width, digits=10).gamma) + 2j * math.pi / period

    assert_agrees(mirrored, array, 6, examples=10)
    assert_agrees(next_harmonic, dispersion, 6, examples=6)


def test_the_thesis_fails_at_the_design_point():
    lines = failure(partial(slot, model="thesis", digits=5), slot, 2, returns="radiated")
    assert lines[1:] == [
        "  at radius=0.014, frequency=9250000000, width=0.001",
        "  radiated is 0.4891, and should be 0.1959 (relative error 1.5e+00)",
    ]


def test_a_failure_shrinks_to_round_numbers_and_the_fewest_slots():
    def neighbours_only(positions, width, frequency):
        return array(positions[:2], width=width, frequency=frequency, digits=6).S11

    def narrow_only(width, frequency):
        return slot(width=min(width, 0.0031), frequency=frequency, digits=6).S11

    place = failure(neighbours_only, array, 4)[1]
    assert "frequency=9250000000, width=0.001, positions=[0, " in place and place.count(",") == 5 and len(place) < 85
    assert failure(narrow_only, slot, 4)[1].endswith(("frequency=9250000000, width=0.004", "width=0.01"))


def test_bounds_and_held_values_reach_the_solver():
    seen = []

    def solver(width, frequency, load):
        seen.append((width, frequency, load))
        return array([0], width=width, frequency=frequency, load=load, load_at="0.1", digits=6)

    options = {"frequency": "10GHz", "width": "1mm:2mm", "positions": [0], "load": "short", "load_at": "10cm"}
    assert_agrees(solver, array, 4, examples=5, **options)
    assert len(seen) == 5 and all(1e-3 <= width <= 2e-3 and rest == [1e10, "short"] for width, *rest in seen)


@pytest.mark.parametrize(
    ("solver", "said"),
    [
        (lambda width: {}[0], "it raised KeyError"),
        (lambda width: math.nan, "S11 is nan"),
        (lambda width: None, "is None"),
    ],
)
def test_a_solver_without_a_number_fails(solver, said):
    assert said in failure(solver, slot, 3)[2]


def test_rounding_near_a_cut_off_is_allowed_for():
    def solver(width, frequency):
        return slot(width=width, frequency=math.nextafter(frequency, math.inf)).S21

    assert_agrees(solver, slot, 10, examples=2, returns="S21", frequency="8195894852")


@pytest.mark.parametrize(
    ("solver", "reference", "options", "message"),
    [
        (lambda width: 0, len, {}, "neither an entry's id"),
        (lambda gap: 0, slot, {}, "parameter gap is none of"),
        (lambda width: 0, dispersion, {}, "period: the solver has no such parameter"),
        (lambda width: {"S13": 0}, slot, {}, "has no 'S13'"),
        (lambda width: 0, slot, {"width": "2mm:1mm"}, "rising"),
        (lambda width: 0, slot, {"period": "1cm"}, "cannot be set"),
        (lambda width: 0, slot, {"frequency": "1GHz"}, "nothing was compared.*cut-off"),
        (lambda l: 0, "II.81", {"returns": "S11"}, "returns"),
    ],
)
def test_a_test_that_cannot_tell_is_refused(solver, reference, options, message):
    with pytest.raises(InputError, match=message):
        assert_agrees(solver, reference, 3, examples=3, **options)
