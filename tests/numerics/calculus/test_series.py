import pytest
from sympy import (
    Eq,
    EulerGamma,
    I,
    KroneckerDelta,
    Mod,
    Piecewise,
    Product,
    Rational,
    S,
    Sum,
    besselj,
    binomial,
    cos,
    coth,
    exp,
    factorial,
    floor,
    harmonic,
    log,
    oo,
    pi,
    sin,
    sinh,
    sqrt,
    symbols,
    sympify,
    zeta,
)

from numerics.errors import Divergent, NotConverged, Unsupported
from numerics.precision import working_precision
from numerics.program import Program

n, k, m = symbols("n k m", integer=True)
tiny = Rational(1, 10**60)


def enclose(expression, bits=128, point=None):
    with working_precision(bits):
        return Program([sympify(expression)])(point or {})[0]


@pytest.mark.parametrize(
    ("kind", "term", "start", "expected"),
    [
        (Sum, Rational(9, 10) ** n, 0, 10),
        (Sum, (-100) ** n / factorial(n), 0, exp(-100)),
        (Sum, 1000**n / factorial(n), 0, exp(1000)),
        (Sum, 2**-n + KroneckerDelta(n, 500), 1, 2),
        (Sum, Rational(9999, 10000) ** n / n, 1, log(10000)),
        (Sum, n ** Rational(-11, 10), 1, zeta(Rational(11, 10))),
        (Sum, n ** (-2 - 3 * I), 1, zeta(2 + 3 * I)),
        (Sum, 1 / n - log(1 + 1 / n), 1, EulerGamma),
        (Sum, harmonic(n) / n**2, 1, 2 * zeta(3)),
        (Sum, binomial(2 * n, n) / 4**n / (2 * n + 1), 0, pi / 2),
        (Sum, binomial(S.Half, n), 0, sqrt(2)),
        (Sum, (-1) ** n * log(n) / n, 1, EulerGamma * log(2) - log(2) ** 2 / 2),
        (Sum, sin(n) / n, 1, (pi - 1) / 2),
        (Sum, sin(n / 100) / n, 1, (pi - Rational(1, 100)) / 2),
        (Sum, sin(n) ** 2 / n**2, 1, (pi - 1) / 2),
        (Sum, Mod(n, 2) / n**2, 1, pi**2 / 8),
        (Sum, (-1) ** floor(n / 2) / (2 * n + 1), 0, pi / sqrt(8)),
        (Sum, Sum(1 / k, (k, 1, n)) / 2**n, 1, 2 * log(2)),
        (Sum, 1 / (n**2 + 1), -oo, pi * coth(pi)),
        (Sum, 1 / (n - Rational(2001, 2)) ** 2, -oo, pi**2),
        (Sum, besselj(n, 5) ** 2, -oo, 1),
        (Product, 1 + 1 / n**2, 1, sinh(pi) / pi),
        (Product, cos(2**-n), 1, sin(1)),
        (Product, 1 - Rational(121, 4) / n**2, 1, -2 / (11 * pi)),
    ],
)
def test_the_ball_holds_the_known_value(kind, term, start, expected):
    ball = enclose(kind(term, (n, start, oo)))
    assert ball.rel_accuracy_bits() > 104
    assert ball.contains(enclose(expected, 256))


@pytest.mark.parametrize(
    "term",
    [1 / n, 1 / (n * log(n)), (-1) ** n, sin(n), 2**n, (-1) ** n * n / (n + 1), 1 / n**2 + tiny / n, sin(n) ** 2 / n],
)
def test_a_divergent_series_has_no_value(term):
    with pytest.raises(Divergent):
        enclose(Sum(term, (n, 2, oo)))


def test_terms_that_samples_would_miss_are_not_taken_for_zero():
    with pytest.raises(NotConverged):
        enclose(Sum(Piecewise((1 / n**2, Eq(Mod(n, 1000), 0)), (0, True)), (n, 1, oo)))


def test_a_pole_among_the_terms_leaves_no_value():
    assert not enclose(Sum(1 / (n - 50) ** 2, (n, 1, oo))).is_finite()


@pytest.mark.parametrize("top", [5, 1, 0, -3])
def test_finite_sums_and_products_follow_sympy(top):
    for expression in (Sum(k * n, (k, 1, n), (n, 1, m)), Product(n + S.Half, (n, 1, m))):
        assert Program([expression]).rigorous
        assert enclose(expression, point={m: S(top)}).overlaps(enclose(expression.subs(m, top).doit()))


def test_a_huge_finite_sum_is_refused_at_once():
    with pytest.raises(Unsupported, match="limited"):
        enclose(Sum(sin(n), (n, 1, 10**12)))
