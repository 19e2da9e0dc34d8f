import math
import pickle
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

from numerics.antenna.galerkin.weights import RELATIONS, Weight
from numerics.antenna.geometry import C, Guide
from numerics.antenna.periodic.floquet import harmonic_sum, summand
from numerics.antenna.periodic.modes import all_modes, dispersion
from numerics.antenna.periodic.sweeping import sweep
from numerics.errors import InputError, NotConverged

GUIDE = Guide()


@st.composite
def tubes(draw):
    radius, ka = draw(st.sampled_from([0.005, 0.014, 0.1])), draw(st.floats(2.45, 5.5))
    guide = Guide(radius, round(ka * C / (2 * math.pi * radius)))
    width = radius * 10 ** draw(st.floats(-3, -0.3))
    special_periods = [n * length / 2 for n in range(1, 7) for length in (guide.wavelength, guide.guide_wavelength)]
    period = st.floats(1.1 * width, 3 * guide.guide_wavelength) | st.sampled_from(special_periods)
    return guide, draw(period), width


def plain_terms(guide, period, gamma, n):
    """The bracket of (I.24) over βₙ, straight from SciPy's J and H."""
    squared = guide.k**2 - (2 * np.pi * n / period - 1j * gamma) ** 2
    beta = np.where(squared.real > 0, np.sqrt(squared), -1j * np.sqrt(-squared))
    x = beta * float(guide.radius)
    return (special.hankel2e(1, x) / special.hankel2e(0, x) - special.jve(1, x) / special.jve(0, x)) / beta


def plain_sum(terms, lengths=(1500, 3000, 6000)):
    """A smooth window removes the oscillating part of the tail, and Richardson's rule the rest."""
    n = np.arange(-lengths[-1], lengths[-1] + 1)
    values = terms(n)
    first, second, third = (values @ (special.erfc(12 * (abs(n) / length - 0.5)) / 2) for length in lengths)
    return (first - 6 * second + 8 * third) / 3


def plain_weight(weight, x):
    return (special.j0(x) if weight.shape == "J0" else np.sinc(x / np.pi)) ** weight.power


@pytest.mark.parametrize(
    ("period", "options", "gamma"),
    [
        ("10mm", {"model": "I.34", "digits": 25}, "49.26721939370234538114235 + 35.37580994803432793868871j"),
        ("10mm", {"digits": 25}, "49.24789477643138072629839 + 35.31019604889412262450805j"),
        ("10mm", {"near": 5 + 190j, "digits": 11}, "5.5960663032 + 193.92889267j"),
        ("20mm", {"digits": 11}, "3.8126050008 + 67.907633061j"),
    ],
)
def test_roots_meet_the_reference(period, options, gamma):
    assert str(dispersion(GUIDE, period, **options).gamma) == gamma


@pytest.mark.parametrize("model", RELATIONS)
@pytest.mark.parametrize(
    ("period", "width", "gamma"), [(0.01, 0.001, 50 + 35j), (0.09, 0.014, 120 - 20j), (0.004, 0.003, 30 + 195j)]
)
def test_a_scalar_relation_is_the_sum_of_its_summands(model, period, width, gamma):
    def terms(n):
        return plain_terms(GUIDE, period, gamma, n) * plain_weight(RELATIONS[model], n * np.pi * width / period)

    assert complex(harmonic_sum(GUIDE, period, width, model=model, gamma=gamma, digits=8)) == pytest.approx(
        plain_sum(terms), rel=1e-7
    )
    for n in (-3, 0, 1, 2):
        value = summand(GUIDE, period, width, model=model, gamma=gamma, n=n, digits=9)
        assert complex(value) == pytest.approx(terms(np.array(n)), rel=1e-9)


def test_a_summand_may_be_real_or_zero():
    assert summand(GUIDE, "10mm", model="I.34", gamma=250j, n=1).im == "0"
    assert str(summand(GUIDE, "10mm", model="I.32", gamma=5 + 5j, n=10)) == "0"


@pytest.mark.parametrize("model", RELATIONS)
def test_a_scalar_root_in_the_first_zone_zeroes_the_plain_sum(model):
    gamma, weight = complex(dispersion(GUIDE, 0.05, 0.004, model=model, digits=9).gamma), RELATIONS[model]
    total = plain_sum(lambda n: plain_terms(GUIDE, 0.05, gamma, n) * plain_weight(weight, n * np.pi * 0.08))
    assert abs(gamma.imag) < np.pi / 0.05
    assert abs(total) < 1e-7 * abs(plain_terms(GUIDE, 0.05, gamma, 1))


@pytest.mark.parametrize(("frequency", "period", "width"), [("9.25GHz", 0.15, 0.007), ("17GHz", 0.012, 0.005)])
def test_the_slot_field_solves_the_plain_floquet_equations(frequency, period, width):
    guide = Guide(frequency=frequency)
    mode = dispersion(guide, period, width)
    gamma, orders = complex(mode.gamma), np.arange(len(mode.coefficients))[:, None]

    def reactions(n):
        shapes = special.jv(orders, (2 * np.pi * n / period - 1j * gamma) * width / 2)
        return shapes[:4] * plain_terms(guide, period, gamma, n) * (mode.coefficients @ (1j**orders * shapes))

    assert np.abs(plain_sum(reactions)).max() < 1e-6 * np.abs(reactions(np.arange(-9, 9))).max()
    assert mode.residual < 1e-13


@pytest.mark.parametrize("model", ["full-wave", "I.34", "I.32"])
def test_the_slot_field_is_one_volt_across_the_slot_and_zero_on_the_wall(model):
    mode, angles = dispersion(GUIDE, "20mm", model=model, digits=5), (np.arange(200) + 0.5) * np.pi / 200
    voltage = np.sum(mode.slot_field(5e-4 * np.cos(angles)) * 5e-4 * np.sin(angles)) * np.pi / 200
    assert voltage == pytest.approx(1, rel=1e-3)
    assert mode.slot_field(0.002) == 0


@given(tubes())
def test_every_ordinary_tube_has_a_decaying_mode_in_the_first_zone(tube):
    guide, period, _ = tube
    mode = dispersion(*tube, digits=6)
    gamma = complex(mode.gamma)
    assert gamma.real > 0
    assert abs(gamma.imag) <= math.pi / period
    cosines = {n: (gamma.imag + 2 * math.pi * n / period) / guide.k for n in range(-99, 99)}
    expected = {n: math.acos(cosine) for n, cosine in cosines.items() if abs(cosine) < 1}
    assert {beam.harmonic: float(beam.angle) for beam in mode.beams} == pytest.approx(expected, rel=1e-5)


@settings(max_examples=5)
@given(tubes(), st.sampled_from(["full-wave", "I.34"]))
def test_doubles_and_arb_agree_on_a_root(tube, model):
    guide, period, width = tube
    quick, exact = (dispersion(guide, 1.001 * period, width, model=model, digits=n).gamma for n in (10, 18))
    with localcontext(prec=10):
        assert (Decimal(quick.re), Decimal(quick.im)) == (+Decimal(exact.re), +Decimal(exact.im))


def test_the_mode_becomes_tm01_as_one_over_the_logarithm_of_the_width():
    shifts = [complex(dispersion(GUIDE, "20mm", 10.0**-n, digits=8).gamma) - 1j * GUIDE.beta_1 for n in (6, 8, 10)]
    first, second = (1 / after - 1 / before for before, after in pairwise(shifts))
    assert abs(shifts[0]) > abs(shifts[1]) > abs(shifts[2])
    assert second == pytest.approx(first, rel=0.01)


def test_a_root_beside_a_branch_point_keeps_the_digits_of_its_tiny_attenuation():
    assert dispersion(GUIDE, "60.4mm", digits=8).gamma.re == "5.0363767e-6"


def test_a_root_at_a_branch_point_is_refused():
    with pytest.raises(NotConverged, match="branch point"):
        dispersion(GUIDE, 2 * math.pi / (GUIDE.k - GUIDE.beta_1))


@pytest.mark.parametrize(
    ("frequency", "period", "width"),
    [("9.25GHz", 0.060415, 0.001), ("9.25GHz", 0.0602, 0.007), ("8.3GHz", 0.0386, 0.007)],
)
def test_a_mode_that_passes_a_branch_point_as_the_slots_open_stays_physical(frequency, period, width):
    guide = Guide(frequency=frequency)
    mode = dispersion(guide, period, width, digits=5)
    assert mode.physical
    assert mode.gamma.re == all_modes(guide, period, width, alpha=(0, 3), digits=5)[0].gamma.re


def test_alpha_is_not_negative_where_a_scalar_root_lies_on_the_edge_of_the_zone():
    guide = Guide("0.1", 2501674970)
    assert float(dispersion(guide, 0.06742926679644748, 0.0001421, model="I.34", digits=5).gamma.re) > 0


def test_a_root_off_the_physical_sheet_says_so():
    mode = dispersion(GUIDE, "1.05mm", digits=5)
    assert not mode.physical
    assert "off the physical sheet" in mode.notes[0]
    assert dispersion(GUIDE, "2mm", digits=5).notes == ()


def test_a_search_counts_past_the_poles_of_the_evanescent_modes():
    found = [complex(mode.gamma) for mode in all_modes(GUIDE, "10mm", alpha=(0, 700), beta=(-50, 250), digits=5)]
    closed = np.sqrt((special.jn_zeros(0, 3)[1:] / 0.014) ** 2 - GUIDE.k**2)
    assert found[:2] == pytest.approx([5.5960663032 + 193.92889267j, 49.247894776 + 35.310196049j], rel=1e-5)
    assert found[2:] == pytest.approx(closed, rel=0.06)


def test_a_region_without_roots_is_empty():
    assert all_modes(GUIDE, "10mm", alpha=(60, 100), beta=(0, 100)) == []


def test_a_sweep_carries_beta_past_the_zone_and_reports_progress():
    heard = []
    modes = sweep(GUIDE, "period", ["30mm", "50mm"], digits=6, progress=lambda *step: heard.append(step))
    folded = complex(dispersion(GUIDE, "50mm", digits=6).gamma)
    assert complex(modes[-1].gamma) == pytest.approx(folded + 2j * math.pi / 0.05, rel=1e-6)
    assert [mode.notes for mode in modes] == [(), ()]
    assert heard == [(1, 4), (2, 4), (3, 4), (4, 4)]


@pytest.mark.parametrize(
    ("over", "values"), [("width", np.linspace(1e-4, 7e-3, 6)), ("frequency", np.linspace(9e9, 12e9, 6))]
)
def test_a_sweep_ends_at_the_same_root_however_long_its_steps(over, values):
    fine, coarse = (sweep(GUIDE, over, points, period="20mm", digits=5)[-1] for points in (values, values[::5]))
    assert str(fine.gamma) == str(coarse.gamma)


def test_a_sweep_says_where_it_changes_modes():
    modes = sweep(GUIDE, "period", ["59mm", "61mm", "62mm"], digits=5)
    assert [len(mode.notes) for mode in modes] == [0, 1, 0]
    assert "a different mode" in modes[1].notes[0]


def test_a_sweep_stays_on_the_second_mode_and_survives_a_process_pool():
    def through_pickle(function, *columns):
        return [
            pickle.loads(pickle.dumps(function(*pickle.loads(pickle.dumps(row)))))
            for row in zip(*columns, strict=False)
        ]

    modes = sweep(GUIDE, "period", ["12mm", "10mm"], near=4 + 193j, digits=6, mapper=through_pickle)
    assert (modes[-1].period, str(modes[-1].gamma)) == (Fraction(1, 100), "5.59607 + 193.929j")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dispersion(GUIDE, "10mm", model="I.33"), "model: 'I.33' is not one of full-wave, I.31"),
        (lambda: dispersion(GUIDE, "10mm", near=-5 + 1j), "near: .* give α from 0"),
        (lambda: dispersion(GUIDE, "10mm", near="fast"), "near: 'fast' is not a complex number"),
        (lambda: all_modes(GUIDE, "10mm", alpha=(5, 1)), "alpha: 5 to 1"),
        (lambda: all_modes(GUIDE, "10mm", beta=(0, math.inf)), "beta: 0 to inf"),
        (lambda: sweep(GUIDE, "radius", [1]), "over: 'radius'"),
        (lambda: sweep(GUIDE, "width", ["1mm"]), "period: a sweep in width needs one"),
        (lambda: sweep(GUIDE, "period", []), "values: 0 are given"),
        (lambda: harmonic_sum(GUIDE, "10mm", model="full-wave", gamma=1), "only a scalar relation"),
        (lambda: Weight("J0", 3), "weight"),
    ],
)
def test_bad_requests_are_refused_with_their_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
