from concurrent.futures import ThreadPoolExecutor
from decimal import Context, Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from numerics.errors import Divergent, InputError, NotConverged, Undefined, Unsupported
from numerics.evaluation import evaluator

x, y = sp.symbols("x y")
d, theta = sp.symbols("d theta", positive=True)
n = sp.Symbol("n", integer=True)


@pytest.mark.parametrize(
    "tenth",
    [0.1, "0.1", "1/10", " 1e-1", Fraction(1, 10), Decimal("0.1"), sp.Float(0.1), sp.Rational(1, 10), np.float32(0.1)],
)
def test_a_tenth_is_a_tenth(tenth):
    assert evaluator(x)(tenth, digits=30).re == "0.1" + "0" * 29


@pytest.mark.parametrize("z", [0.5 - 2j, "0.5-2j", "0.5 - 2i", mpmath.mpc(0.5, -2), sp.S.Half - 2 * sp.I])
def test_complex_inputs(z):
    assert evaluator(x)(x=z, digits=5).to_json() == {"re": "0.50000", "im": "-2.0000"}


def test_a_value_serves_as_an_input_and_as_an_mpmath_number():
    root = evaluator(sp.sqrt(x))(2, digits=40)
    assert evaluator(x**2)(root, digits=30).re == "2." + "0" * 29
    assert mpmath.mpf(root) == mpmath.sqrt(2)


@pytest.mark.parametrize("bad", ["abc", "", "nan", float("inf"), "1e999999999", "1/0", None, [1], True, y, sp.oo])
def test_a_bad_input_is_named(bad):
    with pytest.raises(InputError, match=r"^x: "):
        evaluator(x)(bad)


@pytest.mark.parametrize("digits", [4, 1001, 10.5, "12", None])
def test_digits_have_limits(digits):
    with pytest.raises(InputError, match="from 5 to 1000"):
        evaluator(x)(1, digits=digits)


@pytest.mark.parametrize(
    ("values", "named", "message"),
    [((1,), {}, "y: no value"), ((1, 2, 3), {}, "3 values"), ((1, 2), {"z": 1}, "no such"), ((1,), {"x": 1}, "twice")],
)
def test_arguments_must_match_the_symbols(values, named, message):
    with pytest.raises(InputError, match=message):
        evaluator(x + y)(*values, **named)


def test_text_is_not_run_and_unknown_functions_are_refused():
    with pytest.raises(InputError, match="expression"):
        evaluator("x + 1")
    with pytest.raises(Unsupported, match="f"):
        evaluator(sp.Function("f")(x))


@pytest.mark.parametrize(
    ("expression", "point", "expected"),
    [
        ((sp.exp(x) - 1 - x) / x**2, ["1e-300"], "0.50000"),
        (sp.cosh(x) - sp.sinh(x), [1000], "5.0760e-435"),
        (sp.exp(x), [10**10], "1.0778e+4342944819"),
        (sp.sin(d * sp.cos(theta) / 2) ** 2 / sp.cos(theta) ** 2, [3, sp.pi / 2], "2.2500"),
        (sp.sin(n * d) / n, [3, 0], "3.0000"),
        (sp.sin(n * d) / (n * d), [0, 0], "1.0000"),
        (d * sp.log(d) + 1, [0], "1.0000"),
        ((x**2 - y**2) / (x - y), ["0.1", "0.1"], "0.20000"),
        (sp.sin(x), [sp.pi], "0"),
        (10 * x - 1, ["0.1"], "0"),
        (x, ["0.123455"], "0.12346"),
        (x, ["0.123445"], "0.12344"),
        (x + sp.exp(-500), ["0.123445"], "0.12345"),
        (x, ["9.99996"], "10.000"),
        (x / 10, [1], "0.10000"),
        (x, [123456], "1.2346e+5"),
        (sp.exp(sp.I * x), [sp.pi / 2], "0 + 1.0000j"),
        (sp.log(sp.exp(sp.I * x)), [sp.pi], "0 + 3.1416j"),
        (sp.hankel2(0, x), [-60j], "0 + 9.0012e-28j"),
        (sp.hankel1(50, x), [1], "2.9060e-80 - 2.1911e+77j"),
        (sp.sqrt(sp.bessely(0, x)), ["0.5"], "0 + 0.66672j"),
    ],
)
def test_hard_points(expression, point, expected):
    value = evaluator(expression)(*point, digits=5)
    assert (str(value), value.digits) == (expected, 5)


def test_what_cannot_be_told_from_zero_claims_no_digits():
    value = evaluator(sp.sin(x) ** 2 + sp.cos(x) ** 2 - 1)(1)
    assert (value.re, value.digits) == ("0", 0)
    assert value.enclosure.contains(0)


@pytest.mark.parametrize(
    ("expression", "point", "message"),
    [
        (1 / (x - 1), [1], "at x = 1.*pole"),
        (sp.tan(x), [sp.pi / 2], "pole"),
        (sp.bessely(0, d), [0], "pole"),
        (x / y, [0, 0], "direction"),
        (x * y / (x**2 + y**2), [0, 0], "direction"),
        (sp.sin(1 / x), [0], "no value"),
        (sp.sqrt(d), [-1], "d is positive"),
        (n, ["0.5"], "n is integer"),
        (d, [1j], "d is real"),
    ],
)
def test_a_pole_or_a_point_outside_the_domain_is_named(expression, point, message):
    with pytest.raises(Undefined, match=message):
        evaluator(expression)(*point)


def test_an_overflow_is_not_called_a_pole():
    with pytest.raises(NotConverged, match="too large"):
        evaluator(sp.exp(sp.exp(x)))(10**4)


def test_a_divergent_integral_says_so():
    with pytest.raises(Divergent):
        evaluator(sp.Integral(x**-d, (x, 0, 1)))(1)


def test_only_closed_forms_have_an_enclosure():
    assert evaluator(sp.sqrt(x))(4).enclosure.contains(2)
    assert evaluator(sp.Integral(x, (x, 0, y)))(2).enclosure is None


def test_a_matrix_gives_rows_of_values():
    rows = evaluator(sp.Matrix([[x, 1, 0], [y, x * y, sp.I]]), [y, x])(2, 3, digits=5)
    assert [[complex(value) for value in row] for row in rows] == [[3, 1, 0], [2, 6, 1j]]


def test_a_thousand_digits():
    with mpmath.workdps(1020):
        expected = mpmath.nstr(mpmath.besselj(0, mpmath.mpf(7) / 10), 1000, strip_zeros=False)
    assert evaluator(sp.besselj(0, x))("0.7", digits=1000).re == expected


_TERM = evaluator(sp.besselj(0, y) ** 2 * sp.hankel2(1, x) / (sp.besselk(0, x) * sp.besseli(0, x)))


@given(st.fractions("1/10", 30), st.fractions(-5, 5), st.integers(5, 60))
def test_n_digits_are_2n_digits_rounded(a, b, digits):
    short, long = _TERM(a, b, digits=digits), _TERM(a, b, digits=2 * digits)
    rounded = Context(prec=digits).create_decimal
    assert (Decimal(short.re), Decimal(short.im)) == (rounded(long.re), rounded(long.im))


def test_global_precision_is_neither_used_nor_changed(monkeypatch):
    expected = _TERM(1, 2, digits=40)
    monkeypatch.setattr(flint.ctx, "prec", 10)
    with mpmath.workdps(3):
        assert _TERM(1, 2, digits=40) == expected
        assert (mpmath.mp.dps, flint.ctx.prec) == (3, 10)


def test_threads_do_not_disturb_each_other():
    def at(digits):
        return _TERM(25, 2, digits=digits)

    requests = [5, 200, 30, 90] * 10
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(at, requests)) == list(map(at, requests))
