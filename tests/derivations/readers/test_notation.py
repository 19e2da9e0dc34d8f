import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from derivations.readers.formulas.rows import FormulaReader
from derivations.readers.formulas.scope import Scope, every_reading
from derivations.readers.notations import macros
from derivations.readers.notations.latex import parse_tokens
from derivations.readers.notations.latex_tokens import math_tokens
from derivations.readers.notations.text import parse_text, read_equation, read_expression
from numerics.errors import InputError

x, y, a, k, n, t, gamma = sp.symbols("x y a k n t gamma")
f = sp.Function("f")
whole = sp.Symbol("n", integer=True)


def readings(text, is_latex=True):
    row = parse_tokens(math_tokens(macros.Stream(text, 0, {}))) if is_latex else parse_text(text)
    found = every_reading(lambda choices: FormulaReader(row, Scope(), choices, is_latex).sides(row)[0].value)
    return list(dict.fromkeys(value for value, choices in found if not choices.unlikely))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", sp.S.Half),
        ("6/2/3", 1),
        ("0.1 + 1e-3", sp.Rational(101, 1000)),
        ("2γ² − x·y", 2 * gamma**2 - x * y),
        ("x^2_1", sp.Symbol("x_1") ** 2),
        ("x(x-1)", x * (x - 1)),
        ("f(x)^2", f(x) ** 2),
        ("2^sin(x)", 2 ** sp.sin(x)),
        ("sin²x + sin 2x cos x", sp.sin(x) ** 2 + sp.sin(2 * x) * sp.cos(x)),
        ("|x - |y||", abs(x - abs(y))),
        ("x₁ + x_{1} + x_1", 3 * sp.Symbol("x_1")),
        ("e^(jπ) + 2j", -1 + 2 * sp.I),
        ("gamma gamma(x)", gamma * sp.gamma(x)),
        ("diff(f(x), x, 2)", sp.Derivative(f(x), (x, 2))),
        ("integrate(x, (x, 0, oo))", sp.Integral(x, (x, 0, sp.oo))),
        ("∑_{n=1}^∞ 1/n²", sp.Sum(1 / whole**2, (whole, 1, sp.oo))),
        ("limit(1/x, x, 0)", sp.Limit(1 / x, x, 0, "+-")),
        ("limit(1/x, x, 0, '-')", sp.Limit(1 / x, x, 0, "-")),
        ("hyper([1, 2], [], x)", sp.hyper([1, 2], [], x)),
        ("[[1, 2], [3, x]]^T", sp.ImmutableMatrix([[1, 3], [2, x]])),
    ],
)
def test_plain_text(text, value):
    assert read_expression(text) == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (r"H_n^{(2)}(x)", sp.hankel2(n, x)),
        (r"H_n^{(2)\prime}(x)", sp.Derivative(sp.hankel2(n, x), x)),
        (r"J_0'(ka)", -sp.besselj(1, k * a)),
        (r"J_0^2(x)", sp.besselj(0, x) ** 2),
        (r"\coth x", sp.coth(x)),
        (r"Z_{12} P_{\text{in}}", sp.Symbol("Z_12") * sp.Symbol("P_in")),
        (r"\sin x \cos x", sp.sin(x) * sp.cos(x)),
        (r"\sin x / \cos x", sp.sin(x) / sp.cos(x)),
        (r"\sin^{-1} x", sp.asin(x)),
        (r"\ln x^2", sp.log(x**2)),
        (r"\log_2 8 + \sqrt[3]{27} + \tfrac12 + {1 \over 2} + 1\,000", 1007),
        (r"\left| \frac{x}{2} \right|", abs(x) / 2),
        (r"\frac{d^2}{dx^2} e^{ax}", sp.Derivative(sp.exp(a * x), (x, 2))),
        (r"\int_0^1 10x + 1\,\mathrm{d}x", sp.Integral(10 * x + 1, (x, 0, 1))),
        (r"\int_1^2 \frac{dx}{x} + y", sp.Integral(1 / x, (x, 1, 2)) + y),
        (r"\int_0^1 dx\, x y", sp.Integral(x * y, (x, 0, 1))),
        (r"\sum_{n=1}^k n + n^2 + 1", sp.Sum(whole + whole**2, (whole, 1, k)) + 1),
        (r"\sum_{n=1}^k a_n", sp.Sum(sp.Function("a_")(whole), (whole, 1, k))),
        (r"\lim_{x \to 0^+} x", sp.Limit(x, x, 0, "+")),
        (r"\delta_{kn} F(a, 1; 2; x)", sp.KroneckerDelta(k, n) * sp.hyper([a, 1], [2], x)),
        (r"K(k)", sp.elliptic_k(k**2)),
        (r"{}_2F_1(a, 1; 2; x)", sp.hyper([a, 1], [2], x)),
        (r"\left. t^2 \right|_1^x", x**2 - 1),
        (r"\begin{vmatrix} a & 1 \\ x & y \end{vmatrix}", a * y - x),
        (r"I E x^*", sp.Symbol("I") * sp.Symbol("E") * sp.conjugate(x)),
    ],
)
def test_latex(text, value):
    assert readings(text) == [value]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("1/2x", [x / 2, 1 / (2 * x)]),
        (r"\sin x/2", [sp.sin(x / 2), sp.sin(x) / 2]),
        (r"\ln(1+x)^2", [sp.log(1 + x) ** 2, sp.log((1 + x) ** 2)]),
        (r"K(\frac12)", [sp.elliptic_k(sp.Rational(1, 4)), sp.elliptic_k(sp.S.Half)]),
    ],
)
def test_ambiguous_notation_has_both_readings(text, values):
    assert readings(text) == values


@pytest.mark.parametrize("text", [r"x^10", r"\vec a \times \vec b", r"\frac{1}{2", r"\sum_n n", r"\sqrt" * 99 + "2"])
def test_latex_that_would_be_misread_is_refused(text):
    with pytest.raises(InputError):
        readings(text)


def test_given_names_win_over_built_in_ones():
    names = {name: sp.Symbol(name, positive=True) for name in ("gamma", "lambda", "E", "I_1")}
    left, right = read_equation("E lambda ≈ gamma(gamma) + I_1 (1 + x) j", names)
    assert left == names["E"] * names["lambda"]
    assert right == sp.gamma(names["gamma"]) + names["I_1"] * (1 + x) * sp.I


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a = (1", "column 5: this . is never closed"),
        ("a = sinn(x)", "column 5: .* did you mean sin"),
        ("a = 1/2x", "may mean"),
        ("a = 1/(x - x)", "no value"),
        ("a = 1/oo", "infinity"),
        ("a = 9^9^9^9", "too large"),
        ("a = exp(10^9 log(9))", "too large"),
        ("a = 1e999999999", "too large"),
        ("a = factorial(10^9)", "at most 1000"),
        ("a = " + "(" * 99 + "1" + ")" * 99, "nested"),
        ("a = " + "x^" * 2000 + "x", "nested"),
        ("a = " + "1+" * 9000 + "1", "longer"),
        ("a = __import__('os').getcwd()", "column"),
    ],
)
def test_failures_say_where_and_why(text, message):
    with pytest.raises(InputError, match=message):
        read_equation(text, {})


_LEAVES = st.sampled_from([x, y, sp.Symbol("beta_1"), sp.pi, sp.S(2), sp.S(17), sp.Rational(3, 7), -x])
_FUNCTIONS = st.sampled_from([sp.sin, sp.exp, sp.sqrt, sp.cosh, sp.gamma, sp.erf, lambda z: sp.besselj(1, z)])
EXPRESSIONS = st.recursive(
    _LEAVES,
    lambda parts: st.one_of(
        st.builds(lambda u, v: u + v, parts, parts),
        st.builds(lambda u, v: u * v, parts, parts),
        st.builds(lambda u, v: u / (v + y + 1), parts, parts),
        st.builds(lambda u, v: u**v, parts, _LEAVES),
        st.builds(lambda function, u: function(u + x), _FUNCTIONS, parts),
    ),
    max_leaves=8,
).filter(lambda expression: not expression.has(sp.zoo, sp.nan))


def is_same(first, second):
    point = {x: sp.Rational(3, 11), y: sp.Rational(5, 13), sp.Symbol("beta_1"): sp.Rational(7, 17)}
    return first == second or abs((first / second).evalf(30, subs=point) - 1) < 1e-20


@settings(max_examples=60)
@given(EXPRESSIONS)
def test_a_printed_expression_reads_back_equal(expression):
    assert is_same(read_expression(str(expression)), expression)
    assert any(is_same(value, expression) for value in readings(sp.latex(expression)))
