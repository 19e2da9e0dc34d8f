"""Claims that fail only where ordinary points do not look, each beside a true one of its kind."""

import pytest

from derivations import check

FALSE = [
    # The sides only touch.
    "(x - pi)^2 > 0 for x real",
    "sin(x) < 1 for 0 < x < 2",
    "x + 2/x > 2*sqrt(2) for x > 0",
    "(a + b)/2 > sqrt(a*b) for a > 0, b > 0",
    "(x - 1.3)^2 + (y - 2.7)^2 > 0 for x real, y real",
    "x^2 + x*y + y^2 > 0 for x real, y real",
    "z^2 + z + 1 != 0",
    "n^2 - 200*n + 10000 > 0 for n natural",
    "sign((x - pi)^2) = 1 for x real",
    "floor(sin(x)^2) = 0 for x real",
    # A narrow or a distant dip.
    "x^4 - 3*x + 2.04426066 >= 0 for x real",
    "(x - pi)^2 >= 10^(-80) for x real",
    "abs(sin(n)) > 10^(-4) for n natural",
    "x < 10^50 for x real",
    "abs(sin(x) + sin(sqrt(2)*x) + 1.99) = sin(x) + sin(sqrt(2)*x) + 1.99 for x real",
    "abs(ln(x) + 200) = 200 + ln(x) for x > 0",
    # A distant or a short branch cut.
    "atan(tan(x/1000)) = x/1000 for x > 0",
    "ln(exp(z/10^6)) = z/10^6",
    "ln(z - 5 - 7*I) - ln(z - 5.01 - 7*I) = ln(5 + 7*I - z) - ln(5.01 + 7*I - z)",
    # One integer.
    "sinc(pi*(3*n - 111)) = 0 for n integer",
    "Sum(cos(2*pi*k*n/17), (k, 0, 16)) = 0 for n natural",
    "integrate(cos((n + 20)*x)*cos(37*x), (x, 0, pi)) = 0 for n natural",
    # An order that shows late.
    "x^1.0001 = O(x) as x -> oo",
    "ln(ln(x)) = O(1) as x -> oo",
    "exp(x/10^60) = O(1) as x -> oo",
    "x^2/10^80 + x^3 = O(x^3) as x -> 0",
    # Beyond the range of doubles.
    "sin(x) = x for 0 < x < 10^(-200)",
    "abs(x - 10^401) = 10^401 - x for x > 10^400",
    # The usual remedy, x > 0, contradicts the assumption.
    "abs(x) = x for x < -1",
]
TRUE = [
    "x + 2/x >= 2*sqrt(2) for x > 0",
    "(a + b)/2 > sqrt(a*b) for a > 0, b > 0, a != b",
    "exp(x) > 1 + x for x real, x != 0",
    "sin(x)/x < 1 for x real",
    "ln(x) < x for x > 10^400",
    "tanh(x) < 1 for x real",
    "x - floor(x) + 1 > 0 for x real",
    "gamma(x) > 0.8856031944108886 for x > 0",
    "ln(x)^10 = O(x^(1/100)) as x -> oo",
    "x^100*exp(-x/10^50) = O(1) as x -> oo",
]


@pytest.mark.parametrize("claim", FALSE)
def test_it_is_refuted(claim):
    assert check(claim)[0].verdict == "refuted"


@pytest.mark.parametrize("claim", TRUE)
def test_it_holds(claim):
    assert check(claim)


def test_a_touch_without_an_exact_form_is_undecided_and_located():
    [found] = check("besselj(0, x)^2 > 0 for x > 0")
    assert found.verdict == "undecided"
    assert "near x = 2.40483" in found.result.evidence[0]


def test_a_part_of_the_range_without_a_method_is_not_passed_over():
    [found] = check("hyper([1, 1, 1], [2, 2], x) < 10 for 0 < x < 1.0001")
    assert found.verdict == "undecided"


def test_sides_that_meet_are_shown_with_their_value():
    [found] = check("x^2 + y != 2 + y for x > 0, y = 1")
    assert str(found.counterexample).endswith("left 3, right 3 (the sides are equal)")
