import flint
import pytest
import sympy as sp

from numerics.errors import Unsupported
from numerics.precision import working_precision
from numerics.program import Program

x, y = sp.symbols("x y")
tenth = sp.Rational(1, 10)


def at(expression, value=tenth):
    with working_precision(100):
        return Program([sp.sympify(expression)])({x: value})[0]


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (sp.Float(0.1) * x, tenth**2),
        (sp.Float(0.1 + 0.2), sp.Rational("0.30000000000000004")),
        (0**x, 0),
        (sp.floor(10 * x) + sp.ceiling(30 * x), 4),
        (sp.sign(x - tenth), 0),
        (sp.Heaviside(x - tenth), sp.S.Half),
        (sp.KroneckerDelta(10 * x, 1), 1),
        (sp.Mod(3 * x, tenth) + sp.Mod(x, -3), tenth - 3),
        (sp.Min(x, x**2) + sp.Max(x, 2), tenth**2 + 2),
        (sp.Piecewise((1, x < tenth), (2, x <= tenth), (3, True)), 2),
        (sp.Piecewise((1 / (10 * x - 1), sp.Ne(x, tenth)), (5, True)), 5),
        (sp.Piecewise((1, (x > 1) | (x < 0)), (2, (x > 0) & (x < 1))), 2),
        (sp.Derivative(sp.sin(x), x, 3), -sp.cos(tenth)),
        (sp.Subs(sp.Derivative(sp.besselj(0, y), y), y, 2 * x), -sp.besselj(1, 2 * tenth)),
        (sp.Subs(sp.Derivative(sp.besselj(y, x), y), y, 0), sp.pi / 2 * sp.bessely(0, tenth)),
        (sp.Derivative(sp.Integral(sp.exp(x * y), (y, 0, x)), x), (sp.exp(x**2) / x - 1 / x).diff(x)),
        (sp.sqrt(sp.exp(10 * sp.I * sp.pi * y)).subs(y, sp.floor(10 * x) / 10), sp.I),
        (sp.atan2(-x, -1), sp.atan(tenth) - sp.pi),
    ],
    ids=str,
)
def test_values_at_a_tenth(expression, expected):
    ball = at(expression)
    assert ball.rad() < 1e-24
    assert ball.overlaps(at(expected))


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (1 / x, 0),
        (0**x, -1),
        (sp.gamma(x), -2),
        (sp.Piecewise((1, x > 1)), 0),
        (sp.Piecewise((1, x > 0), (2, True)), sp.I),
    ],
)
def test_where_there_is_no_value_the_ball_is_not_finite(expression, value):
    assert not at(expression, sp.sympify(value)).is_finite()


def test_a_condition_that_stays_open_gives_a_ball_around_both_pieces():
    ball = at(sp.Piecewise((1, sp.sin(x) ** 2 + sp.cos(x) ** 2 > 1), (2, True)))
    assert ball.contains(1)
    assert ball.contains(2)


def test_estimates_are_not_called_rigorous():
    assert Program([sp.Piecewise((sp.sin(x), x > 0), (0, True))]).rigorous
    assert not Program([sp.Piecewise((sp.Integral(y, (y, 0, x)), x > 0), (0, True))]).rigorous


@pytest.mark.parametrize("expression", [sp.Function("f")(x), sp.Integral(x, x), sp.Derivative(sp.Abs(x), x)])
def test_what_has_no_method_is_refused_when_compiled(expression):
    with pytest.raises(Unsupported):
        Program([expression])


def test_a_stranded_inner_precision_does_not_come_back_later():
    before, inner = flint.ctx.prec, working_precision(500)
    with working_precision(200):
        inner.__enter__()
    inner.__exit__(None, None, None)
    assert flint.ctx.prec == before
