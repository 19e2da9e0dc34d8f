import cmath
import math
import pickle
from decimal import Decimal, localcontext
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import acb, arb
from hypothesis import given
from hypothesis import strategies as st

from numerics.errors import NotConverged
from numerics.precision import working_precision
from numerics.value import Value


def test_a_wide_ball_gives_only_the_digits_that_it_determines():
    value = Value.from_ball(arb("3.14159265 +/- 1e-5"), 12)
    assert (value.re, value.digits) == ("3.1416", 5)


def test_noise_in_the_smaller_part_is_not_printed():
    value = Value.from_ball(acb(arb("2 +/- 1e-14"), arb("3e-15 +/- 1e-14")), 8)
    assert (value.to_json(), value.digits, float(value)) == ("2.0000000", 8, 2.0)


def test_a_vague_smaller_part_limits_the_digits():
    assert Value.from_ball(acb(2, arb("0 +/- 1e-3")), 12).digits == 4


def test_a_ball_without_a_value_is_refused():
    with pytest.raises(NotConverged):
        Value.from_ball(1 / acb(0), 12)


def estimate(text, digits=12):
    with working_precision(300):
        return Value.from_ball(acb(*map(arb, text.split(","))), digits, rigorous=False)


SHARE = estimate("0.195877345901234 +/- 1e-15")
WAVE = estimate("0.6 +/- 1e-15, -0.8 +/- 1e-15")


def test_arithmetic_gives_values():
    assert [str(each) for each in (1 - SHARE, abs(WAVE), WAVE.real, WAVE.imag, (WAVE * WAVE.conjugate()) ** 2)] == [
        "0.804122654099",
        "1.00000000000",
        "0.600000000000",
        "-0.800000000000",
        "1.00000000000",
    ]
    assert str(2j / -WAVE) == "1.60000000000 - 1.20000000000j"
    assert (
        str(sum([SHARE, Fraction(1, 2), Decimal("0.25"), np.float32(0.5), mpmath.mpf(-1), np.int8(1)]))
        == "1.44587734590"
    )


def test_arithmetic_keeps_fifty_digits_whatever_the_global_precision():
    with working_precision(200):
        root = Value.from_ball(arb(2).sqrt(), 50)
    tenth = root * 0.1
    assert str(tenth) == "0.14142135623730950488016887242096980785696718753769" and tenth.enclosure is not None
    assert (root * SHARE).enclosure is None and (root * SHARE).digits <= 15


def test_a_lost_digit_is_not_claimed():
    assert str(SHARE - 0.1958773459) == "1.2e-12"
    assert (SHARE - SHARE).digits == 0 and not SHARE - SHARE
    assert str(SHARE - SHARE + 1) == "1.00000000000"
    with pytest.raises(ZeroDivisionError):
        1 / (SHARE - SHARE)


@given(st.fractions(-9, 9, max_denominator=999), st.fractions(1, 9, max_denominator=999), st.integers(0, 12))
def test_every_digit_of_a_result_is_that_of_exact_arithmetic(x, y, closeness):
    def formula(x, y):
        return ((x + y / 10**closeness) * y - x * y) / (y + 1)

    with working_precision(200):
        blurred = [arb(each.numerator) / each.denominator + arb("3e-14 +/- 4e-14") for each in (x, y)]
    result, exact = formula(*(Value.from_ball(ball, 12) for ball in blurred)), formula(x, y)
    with localcontext(prec=max(result.digits, 1)):
        assert result.digits == 0 or Decimal(result.re) == Decimal(exact.numerator) / exact.denominator


def test_values_compare_and_hash_as_numbers():
    half = Value.from_ball(arb(0.5), 8)
    assert 0 < SHARE < half <= Fraction(1, 2) < math.inf and max(SHARE, half) == 0.5 and half in {0.5}
    assert round(SHARE, 2) == 0.2 and pytest.approx(0.19587734) == SHARE and SHARE + math.inf == math.inf
    with pytest.raises(TypeError, match="not real"):
        assert WAVE < 1


@pytest.mark.parametrize("spec", [".3f", "10.2e", "+.4g", ".1%", "<9.3", "08.2f", "f"])
def test_a_value_is_formatted_as_a_float(spec):
    assert format(SHARE, spec) == format(0.195877345901234, spec)


def test_a_format_shows_no_digit_that_does_not_hold():
    assert (f"{SHARE:.20f}", f"{WAVE:.2f}", f"{SHARE:>16}") == ("0.195877345901", "0.60-0.80j", "  0.195877345901")
    assert f"{SHARE * 10**20:.0f}" == "2e+19"
    assert f"{estimate('0.1234567890123456789012345 +/- 1e-30', 25):.22f}" == "0.1234567890123456789012"


def test_numpy_and_mpmath_take_a_value():
    assert np.isclose(WAVE, 0.6 - 0.8j) and np.array([SHARE, WAVE]).dtype == complex and np.angle(WAVE) < 0
    assert (SHARE * np.ones(2)).tolist() == (np.ones(2) * SHARE).tolist() == [float(SHARE)] * 2
    assert complex(mpmath.mpc(WAVE)) == 0.6 - 0.8j and mpmath.mpc(SHARE) == mpmath.mpf(SHARE) == float(SHARE)
    assert mpmath.almosteq(mpmath.exp(WAVE), cmath.exp(WAVE))


def test_a_pickled_value_keeps_its_error_and_its_enclosure():
    third = pickle.loads(pickle.dumps(Value.from_ball(arb(1) / 3, 12)))
    assert (3 * third.enclosure).contains(1) and str(third - 0.3333333333333) == "3.3e-14"
