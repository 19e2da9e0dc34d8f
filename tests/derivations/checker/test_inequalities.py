import pytest
import sympy as sp
from sympy import Q, Rational, besselj, exp, log, pi, sin, sqrt

from derivations.checker.decide import decide
from derivations.claims.domain import Domain
from derivations.claims.kinds import Approximation, Inequality, Order, PrintedNumber

x = sp.Symbol("x")


@pytest.mark.parametrize(("end", "expected"), [("0.244", "confirmed"), ("0.245", "refuted")])
def test_an_approximation_is_tried_to_the_end_of_its_range(end, expected):
    claim = Approximation(sin(x), x, Rational(1, 100), domain=Domain(x >= 0, x <= Rational(end)))
    assert decide(claim).verdict == expected


@pytest.mark.parametrize(
    ("digits", "expected"),
    [("3.1416", "confirmed"), ("3.1415", "confirmed"), ("3.15", "refuted"), ("3.140", "refuted"), ("-3", "refuted")],
)
def test_printed_digits_may_be_rounded_or_cut_off(digits, expected):
    assert decide(PrintedNumber.of(pi, digits)).verdict == expected


@pytest.mark.parametrize(
    ("left", "right", "strict", "conditions", "expected"),
    [
        (x**2, x, True, [x > 0, x < 1], "proved"),
        (x**2, x, True, [x > 0, x <= 1], "refuted"),
        (0, sp.besseli(0, x) * sp.besselk(0, x), True, [x > 0], "proved"),
        (1 + x, exp(x), False, [Q.real(x)], "proved"),
        (1 + x, exp(x), True, [Q.real(x)], "refuted"),
        (log(x), x / Rational("2.7183"), False, [x > 0], "refuted"),
        (0, x**2, False, [], "refuted"),
    ],
)
def test_inequalities(left, right, strict, conditions, expected):
    assert decide(Inequality(left, right, strict, domain=Domain(*conditions))).verdict == expected


@pytest.mark.parametrize(
    ("left", "right", "point", "sharp", "expected"),
    [
        (besselj(0, x), 1 / sqrt(x), sp.oo, True, "confirmed"),
        (besselj(0, x), 1 / x, sp.oo, False, "refuted"),
        (1 / x**2, 1 / x, sp.oo, False, "confirmed"),
        (1 / x**2, 1 / x, sp.oo, True, "refuted"),
        (x * log(x), x, sp.oo, False, "refuted"),
        (sin(x) - x, x**3, sp.S.Zero, True, "confirmed"),
    ],
)
def test_orders(left, right, point, sharp, expected):
    assert decide(Order(left, right, x, point, sharp)).verdict == expected
