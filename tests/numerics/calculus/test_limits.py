import pytest
from sympy import (
    Abs,
    E,
    EulerGamma,
    Limit,
    Rational,
    Symbol,
    atan,
    bessely,
    exp,
    factorial,
    gamma,
    log,
    oo,
    pi,
    sin,
    sqrt,
    sympify,
)

from numerics.errors import Divergent, NotConverged
from numerics.precision import working_precision
from numerics.program import to_ball

x = Symbol("x")


@pytest.mark.parametrize(
    ("f", "target", "side", "expected"),
    [
        ((x - sin(x)) / x**3, 0, "+-", Rational(1, 6)),
        (gamma(x) - 1 / x, 0, "+-", -EulerGamma),
        (Abs(x) / x, 0, "-", -1),
        (x**x, 0, "+", 1),
        (1 + x ** Rational(1, 1000), 0, "+", 1),
        (x * sin(1 / x), 0, "+-", 0),
        (bessely(0, x) / log(x), 0, "+", 2 / pi),
        ((1 + 1 / x) ** x, oo, "-", E),
        (factorial(x) / (sqrt(x) * (x / E) ** x), oo, "-", sqrt(2 * pi)),
        (atan(x + 10**100), -oo, "+", -pi / 2),
    ],
)
def test_the_ball_holds_the_known_value(f, target, side, expected):
    with working_precision(128):
        ball = to_ball(Limit(f, x, target, side))
    assert ball.rad() < 1e-34
    with working_precision(256):
        assert ball.contains(to_ball(sympify(expected)))


@pytest.mark.parametrize(
    ("f", "target", "refusal"),
    [
        (1 / x, 0, Divergent),
        (Abs(x) / x, 0, Divergent),
        (exp(1 / x), 0, Divergent),
        (log(x), oo, Divergent),
        (sin(1 / x), 0, NotConverged),
        (sin(pi * x), oo, NotConverged),
        (1 + log(x) / 10**80, oo, NotConverged),
    ],
)
def test_no_limit_gives_no_value(f, target, refusal):
    with working_precision(128), pytest.raises(refusal):
        to_ball(Limit(f, x, target, "+-"))
