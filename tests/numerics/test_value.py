import pytest
from flint import acb, arb

from numerics.errors import NotConverged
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
