import pytest
import sympy as sp
from sympy import I, Q, Rational, besseli, besselj, besselk, bessely, cos, exp, hankel1, hankel2, log, pi, sin, sqrt

from derivations.checker import equality
from derivations.checker.decide import decide
from derivations.claims.domain import Domain
from derivations.claims.kinds import Equality, Equivalence
from numerics.errors import InputError

x, y, z, nu, k = sp.symbols("x y z nu k")
n, m = sp.symbols("n m", integer=True)
p = sp.Symbol("p", positive=True)
f = sp.Function("f")


def verdict(left, right, *conditions):
    return decide(Equality(left, right, domain=Domain(*conditions)), advise=False).verdict


TRUE = [
    ((x**2 - y**2) / (x - y), x + y),
    (sp.tan(x / 2), sin(x) / (1 + cos(x))),
    (sin(x + pi / 4), (sin(x) + cos(x)) / sqrt(2)),
    (cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7), Rational(1, 2)),
    (sin(x + 2 * pi * n) * cos(pi * n) ** 2, sin(x)),
    (sp.sinh(2 * sp.asinh(x)), 2 * x * sqrt(1 + x**2)),
    (sqrt(x**2), x, x > 0),
    (sqrt(1 - cos(x) ** 2), sin(x), x > 0, x < pi),
    (sqrt(1 - k**2), sqrt(1 - k) * sqrt(1 + k), k > 0, k < 1),
    (log(x * y), log(x) + log(y), sp.re(x) > 0, sp.re(y) > 0),
    ((x * y) ** n, x**n * y**n),
    (abs(x * y) ** 2, x * y * sp.conjugate(x * y)),
    (besseli(nu, z) * besselk(nu + 1, z) + besseli(nu + 1, z) * besselk(nu, z), 1 / z),
    (besselj(n + 1, z) * bessely(n, z) - besselj(n, z) * bessely(n + 1, z), 2 / (pi * z)),
    (besselj(1, z) * hankel2(0, z) - besselj(0, z) * hankel2(1, z), -2 * I / (pi * z)),
    (sp.Derivative(z**nu * hankel1(nu, z), z), z**nu * hankel1(nu - 1, z)),
    (hankel2(n, -I * p), 2 / pi * I ** (n + 1) * besselk(n, p)),
    (hankel2(nu, z), 2 * I / pi * exp(I * pi * nu / 2) * besselk(nu, I * z), sp.im(z) < 0),
    (besselj(n, z), exp(-I * pi * n / 2) * besseli(n, I * z)),
    (besselj(Rational(3, 2), p), sqrt(2 / (pi * p)) * (sin(p) / p - cos(p))),
    (abs(hankel2(0, p)) ** 2, besselj(0, p) ** 2 + bessely(0, p) ** 2),
    (sp.Derivative(f(x) * sin(x), x), f(x).diff(x) * sin(x) + f(x) * cos(x)),
    (sp.Integral(f(x) * exp(y - x), (x, 0, 1)), exp(y) * sp.Integral(f(z) / exp(z), (z, 0, 1))),
    (sp.Matrix([[cos(x), sin(x)], [-sin(x), cos(x)]]) ** 2, sp.rot_axis3(2 * x)[:2, :2]),
]
FALSE = [
    (sqrt(x**2), x),
    (sqrt(x**2), x, Q.real(x)),
    (log(x * y), log(x) + log(y)),
    (sqrt(1 / x), 1 / sqrt(x)),  # only on the cut itself
    (hankel2(0, z), 2 * I / pi * besselk(0, I * z)),
    (besselj(nu, z), exp(-I * pi * nu / 2) * besseli(nu, I * z)),
    (sp.S(2) ** -99, sp.S(2) ** -98),
    (sin(x) ** 2 + cos(x) ** 2, 1 + Rational(1, 10**80)),
    (sin(x) ** 2 + cos(x) ** 2, 1 + exp(-1000)),
    (sp.asin(sin(x)), x, x > 0, x < Rational(158, 100)),
    (abs(x - 1000), 1000 - x, x > 0),
    (abs(x - 3) + abs(x - Rational(30001, 10000)), abs(2 * x - Rational(60001, 10000)), Q.real(x)),
    (sp.sinc(pi * (n - m)), 0),
    (sin(1000 * pi * x), 0, Q.real(x)),
    (f(x + y), f(x) + f(y)),
    (sp.erf(20), 1),
    (sp.legendre(nu, -x, evaluate=False), (-1) ** nu * sp.legendre(nu, x)),
    (sp.Sum(1 / sp.factorial(n), (n, 0, 200)), sp.E),
    (sp.Integral(exp(-(x**2)), (x, 0, 14)), sqrt(pi) / 2),
    (sp.Integral(cos(n * x) * cos(12 * x), (x, 0, pi)), 0, n > 0),
    (sp.Max(x, 100 * y), 100 * y, x > 0, y > 1),
    (abs(sin(x) + Rational("0.9999")), sin(x) + Rational("0.9999"), Q.real(x)),
    (sp.Derivative(abs(x), x), 1, Q.real(x)),
    (sp.Integral(sqrt(x**2), (x, -1, 1)) + x, x, x > 0),
]


@pytest.mark.parametrize("claim", TRUE, ids=str)
def test_true_identities_are_proved(claim):
    assert verdict(*claim) == "proved"


@pytest.mark.parametrize("claim", FALSE, ids=str)
def test_near_misses_are_refuted(claim):
    assert verdict(*claim) == "refuted"


def test_a_proof_that_the_numbers_contradict_is_our_own_fault(monkeypatch):
    monkeypatch.setattr(equality, "prove_zero", lambda *_: ["a wrong proof"])
    result = decide(Equality(sin(x), cos(x)))
    assert result.verdict == "undecided"
    assert "a fault in rederive" in result.evidence[0]


def test_agreement_without_a_proof_is_only_confirmed(monkeypatch):
    monkeypatch.setattr(equality, "prove_zero", lambda *_: None)
    assert verdict(sin(2 * x), 2 * sin(x) * cos(x)) == "confirmed"


def test_a_claim_past_its_budget_is_undecided(monkeypatch):
    def endless(*_):
        while True:
            pass

    monkeypatch.setattr(equality, "Survey", endless)
    result = decide(Equality(x, x), seconds=0.05)
    assert (result.verdict, result.evidence) == ("undecided", ("out of time after 0.05 s",))


@pytest.mark.parametrize(
    ("left", "wrong", "change"),
    [
        (sin(2 * x), -2 * sin(x) * cos(x), "change the sign"),
        (sin(2 * x), sin(x) * cos(x) / pi, "multiply it by 2*pi"),
        ((1 + x) ** 3, 1 + 3 * x + 2 * x**2 + x**3, "write 3*x**2 for 2*x**2"),
        (cos(2 * x), 1 + 2 * sin(x) ** 2, "change the sign of 2*sin(x)**2"),
        (cos(2 * x), 1 - 2 * sin(x) ** 3, "write sin(x)**2 for sin(x)**3"),
    ],
)
def test_a_simple_repair_is_suggested(left, wrong, change):
    assert decide(Equality(left, wrong)).repair.change == change


def test_a_refutation_shows_enough_digits_to_tell_the_sides_apart():
    found = decide(Equality(pi, pi + Rational(1, 10**40))).counterexample
    assert str(found.left).startswith("3.14159265358979323846264338327950288419716")
    assert found.left != found.right


def test_contradictory_assumptions_are_an_error():
    with pytest.raises(InputError, match="no point meets"):
        verdict(x, x, x > 1, x < 0)


@pytest.mark.parametrize(
    ("right", "expected"),
    [(y * (x**2 - 1), "proved"), (x - 1, "refuted"), (sin(x) ** 2 + cos(x) ** 2 - 1, "refuted")],
)
def test_equations_are_equivalent_only_up_to_a_non_zero_factor(right, expected):
    assert decide(Equivalence(2 * x**2 - 2, right, (x,))).verdict == expected
