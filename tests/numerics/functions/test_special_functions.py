import mpmath
import pytest
import sympy as sp

from numerics.errors import Unsupported
from numerics.functions.zeros import besseljzero
from numerics.precision import working_precision
from numerics.program import Program, to_ball

z = sp.Symbol("z")
third = sp.Rational(1, 3)
ON_AND_OFF_CUTS = [
    sign * value for sign in (1, -1) for value in (third, 7 * third, sp.I / 3, 7 * sp.I / 3, third + sp.I)
]
UNARY = """exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan acot asec acsc asinh acosh atanh
acoth asech acsch sinc gamma loggamma factorial harmonic zeta LambertW erf erfc erfi fresnels fresnelc Ei Si Ci Shi Chi
li airyai airybi airyaiprime airybiprime elliptic_k elliptic_e catalan sign floor ceiling arg"""
WITH_ORDER = (
    "besselj bessely besseli besselk hankel1 hankel2 expint polylog lowergamma uppergamma elliptic_f beta binomial"
)
POLYNOMIALS = "legendre chebyshevt chebyshevu hermite hermite_prob laguerre bernoulli"


def at(expression, point):
    with working_precision(100):
        return Program([expression])(point)[0]


@pytest.mark.parametrize(
    "call",
    [
        *(getattr(sp, name)(z) for name in UNARY.split()),
        *(getattr(sp, name)(sp.Rational(5, 4), z, evaluate=False) for name in WITH_ORDER.split()),
        sp.bessely(1, z),
        sp.besselk(0, z),
        sp.LambertW(z, -1),
        sp.polygamma(2, z),
        sp.hyper([1, third], [sp.Rational(5, 4)], z),
        sp.elliptic_pi(third, z / 3),
        z**third,
        z ** sp.Rational(-3, 2),
        (-2) ** z,
    ],
    ids=str,
)
def test_values_agree_with_sympy_also_on_the_cuts(call):
    for value in ON_AND_OFF_CUTS:
        ball, expected = at(call, {z: value}), complex(call.subs(z, value).evalf(20))
        assert complex(ball) == pytest.approx(expected, rel=1e-13)
        assert ball.imag.is_zero() or not (value.is_real and expected.imag == 0)


n = sp.Symbol("n")


@pytest.mark.parametrize(
    "call",
    [
        *(getattr(sp, name)(n, z) for name in POLYNOMIALS.split()),
        *(function(n, z) for function in (sp.jn, sp.yn, sp.hn1, sp.hn2)),
        *(function(z, n) for function in (sp.rf, sp.ff, sp.binomial)),
        *(function(n) for function in (sp.factorial2, sp.fibonacci, sp.lucas, sp.bernoulli, sp.harmonic)),
        sp.assoc_legendre(n + 1, 1, z),
        sp.assoc_laguerre(n, third, z),
        sp.gegenbauer(n, third, z),
        sp.jacobi(n, third, 2, z),
    ],
    ids=str,
)
def test_whole_orders_agree_with_their_explicit_forms(call):
    for order in map(sp.Integer, (0, 1, 4)):
        explicit = sp.expand_func(call.subs(n, order))
        for value in ON_AND_OFF_CUTS[4:7]:
            ball = at(call, {n: order, z: value})
            assert ball.rad() < 1e-20
            assert ball.overlaps(at(explicit, {z: value}))


@pytest.mark.parametrize("value", [-60 * sp.I, 1 - 30 * sp.I, -1 - 500 * sp.I])
def test_hankel_functions_keep_their_digits_where_they_are_tiny(value):
    with mpmath.workdps(30):
        expected = complex(-2 / mpmath.pi * mpmath.besselk(1, 1j * complex(value)))
    for call, where, result in ((sp.hankel2, value, expected), (sp.hankel1, value.conjugate(), expected.conjugate())):
        with working_precision(200):
            assert complex(Program([call(1, z)])({z: where})[0]) == pytest.approx(result, rel=1e-14, abs=0)


@pytest.mark.parametrize("call", [sp.besselj(z, 1), sp.zeta(sp.S.Half + sp.I * z), sp.polylog(z, 3), besseljzero(0, z)])
def test_what_would_keep_arb_busy_is_refused(call):
    with pytest.raises(Unsupported):
        at(call, {z: sp.Integer(10**9)})


@pytest.mark.parametrize(("order", "index"), [(0, 1), (1, 3), (third, 2), (50, 4), (0, 300)])
def test_zeros_of_j(order, index):
    zero = besseljzero(order, index)
    assert float(zero) == pytest.approx(float(mpmath.besseljzero(float(order), index)), rel=1e-14)
    with working_precision(400):
        assert abs(to_ball(sp.besselj(order, zero))) < 1e-60


def test_a_zero_of_j_is_positive_and_prints_as_in_books():
    assert besseljzero(0, 1).is_positive
    assert sp.latex(besseljzero(0, 1) ** 2) == "j_{0,1}^{2}"
