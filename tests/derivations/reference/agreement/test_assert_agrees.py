"""assert_agrees passes right code, and catches planted bugs."""

import sys
from functools import partial
from math import cos, pi, sin, sqrt

import mpmath
import numpy as np
import pytest
from scipy import special

from derivations.testing import assert_agrees, guides
from numerics.errors import InputError

C, ZERO = 299792458, 2.404825557695773


def bloch(l, beta_1, Y_s):
    return cos(beta_1 * l) + 0.5j * sin(beta_1 * l) / Y_s


def bloch_in_mpmath(l, beta_1, Y_s):
    return mpmath.cos(beta_1 * l) + 0.5j * mpmath.sin(beta_1 * l) / Y_s


def phase_constant(radius, frequency, zero=ZERO):
    return sqrt((2 * pi * frequency / C) ** 2 - (zero / radius) ** 2)


def surface_term(sigma_n, a, n, d, l):
    return special.j0(pi * d * n / l) ** 2 / (sigma_n**2 * special.i0(a * sigma_n) * special.k0(a * sigma_n))


def far_field(theta, r, a, d, k, omega, epsilon):
    transverse = pi * k * r * np.sin(theta) * special.hankel2(0, a * k * np.sin(theta))
    return -1j * omega * epsilon * np.exp(-1j * k * r) * np.sinc(d * k * np.cos(theta) / (2 * pi)) / transverse


def scattering(a_1, /, a_1_prime):
    return np.array([[-a_1, 1 + a_1_prime], [1 + a_1, -a_1_prime]])


@pytest.mark.parametrize(
    ("function", "id", "options"),
    [
        (bloch, "II.81", {"examples": 8}),
        (bloch_in_mpmath, "II.81", {"examples": 4, "digits": 25}),
        (phase_constant, "II.68c", {"examples": 40}),  # Doubles keep only half their digits near the cut-off.
        (surface_term, "I.42", {"digits": 13}),
        (far_field, "II.22", {"digits": 13}),
        (scattering, "II.62-scattering", {"examples": 3}),
        (lambda l: bloch(l, 89.85, 0.531), "II.81", {"beta_1": 89.85, "Y_s": "0.531"}),
    ],
)
def test_right_code_raises_no_alarm(function, id, options):
    before = mpmath.mp.prec
    assert_agrees(function, id, **{"digits": 15, "examples": 20, **options})
    assert mpmath.mp.prec == before


def complaint(function, id, **options):
    with pytest.raises(AssertionError) as caught:
        assert_agrees(function, id, **options)
    return str(caught.value)


def test_a_wrong_sign_is_reported_with_the_point_and_both_values():
    def conjugated(l, beta_1, Y_s):
        return bloch(l, beta_1, Y_s).conjugate()

    head, point, mine, true = complaint(conjugated, "II.81").splitlines()
    assert head == "conjugated does not agree with II.81 to 10 digits"
    at = {name: float(value) for name, value in (part.split("=") for part in point.removeprefix("  at ").split(", "))}
    assert at["beta_1"] == pytest.approx(89.87683268)  # Shrunk to the design point.
    assert complex(mine.split(":")[1]) == conjugated(**at)
    assert complex(true.split(":")[1].replace(" ", "")) == pytest.approx(bloch(**at), rel=1e-13)


def test_a_bug_that_shows_only_near_the_cut_off_is_found_the_same_way_each_time():
    rounded_zero = partial(phase_constant, zero=2.4048255577)
    assert rounded_zero(0.014, 9.25e9) == pytest.approx(89.8768326795, rel=1e-10)
    assert complaint(rounded_zero, "II.68c", digits=8) == complaint(rounded_zero, "II.68c", digits=8)


@pytest.mark.parametrize(
    ("function", "id", "options", "said"),
    [
        (bloch, "II.81", {"digits": 20}, "to 20 digits"),
        (lambda l, beta_1: bloch(l, beta_1, 0.5) * (1 + 3e-10), "II.81", {"Y_s": 0.5}, "does not agree"),
        (lambda n, d, l: sin(pi * n * d / l) / (pi * n * d / l), "I.38-factor-of-I.32", {}, "ZeroDivisionError"),
        (lambda: float("nan"), "II.68c", {}, "nan"),
        (lambda: None, "II.68c", {}, "None"),
        (lambda: [89.8768326795235] * 2, "II.68c", {}, "the design point"),
    ],
)
def test_other_faults_are_caught(function, id, options, said):
    assert said in complaint(function, id, **options)


@pytest.mark.parametrize(
    ("function", "options", "cause"),
    [
        (lambda l, q: 0, {}, "no symbol 'q'"),
        (lambda Y_s: 0, {}, "needs a value for l"),
        (lambda l: 0, {"a_1": 0.5}, "nothing was compared"),
        (bloch, {"digits": 0}, "digits"),
        (bloch, {"examples": 0}, "examples"),
        (3, {}, "not a function"),
    ],
)
def test_a_test_that_cannot_run_is_no_pass(function, options, cause):
    with pytest.raises(InputError, match=cause):
        assert_agrees(function, "II.81", **{"examples": 3, **options})


def test_a_missing_extra_gives_its_install_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    monkeypatch.setitem(sys.modules, "hypothesis.strategies", None)
    for use in (guides, lambda: assert_agrees(bloch, "II.81")):
        with pytest.raises(ImportError, match=r'pip install "\.\[testing\]"'):
            use()
