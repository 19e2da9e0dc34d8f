import mpmath
import pytest
from sympy import (
    Abs,
    Ci,
    E,
    Heaviside,
    I,
    Integral,
    Max,
    Piecewise,
    Rational,
    S,
    airyai,
    besselj,
    besselk,
    bessely,
    beta,
    cos,
    cosh,
    coth,
    erf,
    exp,
    floor,
    gamma,
    log,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
    sympify,
    tan,
)

from numerics.errors import Divergent, NotConverged
from numerics.evaluation import evaluator
from numerics.precision import working_precision
from numerics.program import Program, to_ball

x, y, z = symbols("x y z")
third, tiny = Rational(1, 3), Rational(1, 10**60)

KNOWN = {
    "polynomial": (x**2, 0, 1, third),
    "reversed": (x, 1, 0, -S.Half),
    "complex path": (exp(x), 0, I, exp(I) - 1),
    "from -oo": (exp(x), -oo, 0, 1),
    "many periods": (cos(1000 * x), 0, 1, sin(1000) / 1000),
    "far peak": (exp(-((x - 1000) ** 2)), -oo, oo, sqrt(pi)),
    "far peak, expanded": (exp(-(x**2) + 2000 * x - 10**6), -oo, oo, sqrt(pi)),
    "second peak": (exp(-(x**2)) + exp(-((x - 10**6) ** 2)), -oo, oo, 2 * sqrt(pi)),
    "peak on a floor": (1 + exp(-(10**12) * (x - third) ** 2), 0, 1, 1 + sqrt(pi) / 10**6),
    "peak at an end": (1 + exp(-(10**12) * x), 0, 1, 1 + Rational(1, 10**12)),
    "root at both ends": (1 / sqrt(1 - x**2), -1, 1, pi),
    "nearly a pole": ((1 - x**2) ** Rational(-99, 100), -1, 1, beta(S.Half, Rational(1, 100))),
    "logarithmic end": (1 / (x * log(x) ** 2), 0, S.Half, 1 / log(2)),
    "logarithmic tail": (1 / (x * log(x) ** 2), 2, oo, 1 / log(2)),
    "root of tan": (sqrt(tan(x)), 0, pi / 2, pi / sqrt(2)),
    "cancelling ends": (1 / log(x) + 1 / (1 - x), 0, 1, S.EulerGamma),
    "inner root": (1 / sqrt(Abs(x - third)), 0, 1, 2 * sqrt(third) + 2 * sqrt(2 * third)),
    "inner double zero": (log(1 + cos(x)), 0, 4 * pi, -4 * pi * log(2)),
    "kinks": (Abs(sin(x)), 0, 10, 7 + cos(10)),
    "kinks without end": (exp(-x) * Abs(sin(x)), 0, oo, coth(pi / 2) / 2),
    "maximum": (Max(x, third), 0, 1, Rational(5, 9)),
    "steps": (floor(x) + Heaviside(x - 3), 0, Rational(11, 2), 15),
    "narrow window": (Piecewise((10**9, (x > third) & (x < third + Rational(1, 10**9))), (0, True)), 0, 1, 1),
    "through a branch point": (sqrt(x), -1, 1, 2 * third * (1 + I)),
    "across a cut": (log(exp(I * x)), 0, 4, I * (8 - 2 * pi * (4 - pi))),
    "sinc": (sin(x) / x, -oo, oo, pi),
    "sinc squared": (sin(x) ** 2 / x**2, 0, oo, pi / 2),
    "chirp": (sin(x**2), 0, oo, sqrt(pi / 8)),
    "cubic chirp": (cos(x**3 / 3 + x), 0, oo, pi * airyai(1)),
    "exponential chirp": (sin(7 * cosh(x)), 0, oo, pi / 2 * besselj(0, 7)),
    "slow decay": (sin(x) / sqrt(x), 0, oo, sqrt(pi / 2)),
    "Bessel tail": (besselj(0, x), 0, oo, 1),
    "Bessel product": (besselj(1, x) ** 2 / x, 0, oo, S.Half),
    "Hankel transform": (x * besselj(0, 3 * x) / (x**2 + 1), 0, oo, besselk(0, 3)),
    "damped by sech": (cos(2 * x) / cosh(x), 0, oo, pi / 2 / cosh(pi)),
    "Lorentzian": (cos(x) / (1 + x**2), -oo, oo, pi / E),
    "far pole beside the axis": (exp(I * x) / ((x - 100) ** 2 + 1), -oo, oo, pi * exp(100 * I - 1)),
    "beats": (sin(x) * sin(101 * x / 100) / x**2, 0, oo, pi / 2),
    "wave packet": (exp(-(x**2)) * cos(3 * x), -oo, oo, sqrt(pi) * exp(Rational(-9, 4))),
    "oscillating end": (sin(1 / x), 0, 1, sin(1) - Ci(1)),
}


def enclose(expression, bits, point=None):
    with working_precision(bits):
        return Program([expression])(point or {})[0]


@pytest.mark.parametrize(("bits", "name"), [*((100, name) for name in KNOWN), (20, "slow decay"), (300, "chirp")])
def test_the_ball_holds_the_known_value(name, bits):
    f, a, b, expected = KNOWN[name]
    ball = enclose(Integral(f, (x, a, b)), bits)
    assert ball.rel_accuracy_bits() > bits - 24
    with working_precision(bits + 100):
        assert ball.contains(to_ball(sympify(expected)))


@pytest.mark.parametrize(
    ("integral", "expected"),
    [
        (Integral(x * y * z, (x, 0, y), (y, 0, z), (z, 0, 1)), Rational(1, 48)),
        (Integral(Abs(x - y), (x, 0, 1), (y, 0, 1)), third),
        (Integral(exp(-(x**2) - y**2), (x, 0, oo), (y, 0, oo)), pi / 4),
        (Integral(exp(-(z**2)), (z, 0, z)), sqrt(pi) / 2 * erf(third)),
        (Integral(1 / sqrt(z**2 - x**2), (x, 0, z)), pi / 2),
    ],
)
def test_nested_integrals_and_limits_that_are_symbols(integral, expected):
    ball = enclose(integral, 64, {z: third})
    assert ball.rel_accuracy_bits() > 48
    assert ball.contains(enclose(expected, 200))


@pytest.mark.parametrize("bits", [64, 128])
@pytest.mark.parametrize(
    ("f", "a", "b"),
    [
        (1 / x, 0, 1),
        (1 / x, -1, 1),
        (1 / (x**2 - 2) ** 2, 0, 2),
        (tan(x), 0, 2),
        (1 / (x * log(x)), 2, oo),
        (x / (1 + x**2), -oo, oo),
        (sin(x), 0, oo),
        (sin(x) ** 2 / x, 1, oo),
        (1 / x**2 + tiny / x, 1, oo),
        (sin(x) * (1 / x + tiny), 1, oo),
    ],
)
def test_a_divergent_integral_has_no_value_not_even_a_principal_one(f, a, b, bits):
    with pytest.raises(Divergent):
        enclose(Integral(f, (x, a, b)), bits)


@pytest.mark.parametrize(
    ("f", "a", "b"),
    [(gamma(x), -1.5, -0.5), (Abs(sin(x)) / x, 1, oo), (sin(log(x)) / x, 1, oo), (1 + tiny / (x - third), 0, 1)],
)
def test_what_cannot_be_settled_is_refused(f, a, b):
    with pytest.raises(NotConverged):
        enclose(Integral(f, (x, a, b)), 128)


def test_the_radiation_conductance_of_the_thesis():
    k, a, d = 2 * pi * 9_250_000_000 / 299_792_458, Rational(14, 1000), Rational(1, 1000)
    modulus = besselj(0, k * a * sin(x)) ** 2 + bessely(0, k * a * sin(x)) ** 2
    pattern = sin(k * d * cos(x) / 2) ** 2 / (sin(x) * cos(x) ** 2 * modulus)
    impedance = Rational("1.25663706127e-6") * 299_792_458
    conductance = evaluator(4 / (pi * impedance * (k * d) ** 2) * Integral(pattern, (x, y, z)))
    assert conductance(0, pi, digits=25).re == "0.01334938992922469855987402"
    first, rest = conductance(0, pi / 180).number, conductance(pi / 180, pi / 2).number
    assert mpmath.nstr(first, 7) == "0.0006094931"
    assert float(first + rest) == pytest.approx(0.01334938992922469856 / 2, rel=1e-14)


@pytest.mark.parametrize("bits", [64, 128])
def test_a_pole_counts_however_small_its_residue(bits):
    with pytest.raises(NotConverged):
        enclose(Integral(exp(-x) / (x - 500), (x, 0, oo)), bits)


@pytest.mark.parametrize("amplitude", [exp(-((x / 300) ** 20)), 1 / cosh((x / 100) ** 3)])
def test_a_far_edge_of_the_amplitude_is_not_bypassed_in_the_complex_plane(amplitude):
    whole, head = (enclose(Integral(cos(x) * amplitude, (x, 0, stop)), 128) for stop in (oo, 700))
    assert whole.overlaps(head)


def test_two_steep_steps_between_the_nodes():
    window = exp(-((3 * x) ** 1000)) - exp(-((Rational(301, 100) * x) ** 1000))
    expected = 1 + gamma(Rational(1001, 1000)) / 903
    assert enclose(Integral(1 + window, (x, 0, 1)), 64).contains(enclose(expected, 128))


def test_a_tail_is_not_led_across_a_branch_cut():
    with pytest.raises(NotConverged, match="branch cut"):
        enclose(Integral(exp(I * x) * x**3 / sqrt(x**8 + I), (x, 0, oo)), 128)
