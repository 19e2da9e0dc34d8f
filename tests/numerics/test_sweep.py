from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from numerics.errors import InputError, Undefined
from numerics.evaluation import evaluator
from numerics.functions.arrays import UFUNCS, BesselIK

x, y = sp.symbols("x y")
ON_AND_OFF_CUTS = [0.3, -0.3, 2.5, -2.5, 0.3j, -0.3j, 2.5j, -2.5j, 0.5 + 1j, -1.5 - 0.5j, complex(-2.5, -0.0), 1, 0]


def one_by_one(f, *columns):
    def at(*point):
        try:
            return complex(f(*point, digits=17))
        except Undefined:
            return np.nan

    return [at(*point) for point in zip(*columns, strict=True)]


@pytest.mark.parametrize(("function", "count"), [key for key in UFUNCS if key[0] is not BesselIK])
def test_arrays_agree_with_exact_values_also_on_the_cuts(function, count):
    f = evaluator(function(x) if count == 1 else function(y, x), [x, y])
    for points in (ON_AND_OFF_CUTS, ON_AND_OFF_CUTS[:4]):
        for order in (2, -0.25)[:count]:
            expected = one_by_one(f, points, [order] * len(points))
            np.testing.assert_allclose(f.sweep(points, order), expected, rtol=1e-11)


@pytest.mark.parametrize(
    ("expression", "points"),
    [
        (1 / x + x**-2 + x**30, [1, 7, -9]),
        (sp.sqrt(x) + x ** sp.Rational(1, 3) + (-2) ** x, [-8, 0.5, 4]),
        (sp.sqrt(sp.exp(sp.I * sp.pi * x)), [1, -1, 3, 0.5]),
        ((1 - sp.cos(x)) / x**2, [0, 1e-9, 1e-4, 1]),
        (sp.cos(sp.pi / 2 * sp.cos(x)) / sp.sin(x), [0, 1, np.pi]),
        (sp.sin(sp.pi * x) / sp.sin(3 * sp.pi * x), [1, 2, 0.1]),
        (1 / (sp.besseli(0, x) * sp.besselk(0, x)), [1, 705, 1e4, 1e12]),
        (sp.besseli(1, x) * sp.besselk(0, x), [2j, -3, 800 + 800j, -1 - 1j]),
        (sp.exp(x) * sp.besselk(0, x), [1, 705, 2000]),
        (sp.gamma(x + 1) / sp.gamma(x) + sp.sinh(x) / sp.cosh(x), [3, 171.5, 1000]),
        (sp.log(sp.exp(-(x**2))), [1, 40]),
        (sp.hankel2(0, x), [-60j, 1 - 30j]),
        (sp.Integral(sp.exp(-x * y), (y, 0, 1)) + sp.floor(10 * x), [0, 0.3]),
        (1 / x, [0, 2]),
        (x**2, [Fraction(1, 3), "0.1", sp.pi]),
    ],
)
def test_where_doubles_fail_the_exact_value_is_taken(expression, points):
    f = evaluator(expression)
    np.testing.assert_allclose(f.sweep(points), one_by_one(f, points), rtol=1e-10)


def test_arrays_broadcast_and_a_matrix_adds_two_axes():
    values = evaluator(sp.Matrix([[x, 1], [y, sp.I * x * y]])).sweep([[1], [2], [3]], y=[10, 20])
    assert values.shape == (3, 2, 2, 2)
    assert values[2, 1].tolist() == [[3, 1], [20, 60j]]
    assert evaluator(x).sweep([]).shape == (0,)
    assert evaluator(sp.pi).sweep() == np.pi


def test_a_long_sweep_may_turn_complex_late():
    points = np.linspace(5, -1, 50_001)
    np.testing.assert_allclose(evaluator(sp.sqrt(x)).sweep(points), np.sqrt(points + 0j))


def test_the_name_of_a_symbol_is_never_code():
    assert evaluator(sp.Symbol("lambda: 1/0") + 1).sweep([1]) == 2


def test_bad_sweeps_are_refused():
    with pytest.raises(Undefined, match="d is positive"):
        evaluator(sp.Symbol("d", positive=True)).sweep([1, -1])
    with pytest.raises(InputError, match="broadcast"):
        evaluator(x + y).sweep([1, 2], [1, 2, 3])
    with pytest.raises(InputError, match="limited"):
        evaluator(x + y).sweep(np.ones((10**5, 1)), np.ones(10**5))
