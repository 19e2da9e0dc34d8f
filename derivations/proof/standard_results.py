"""Integrals and series that SymPy cannot reach, or only slowly, as cited lemmas."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import sympy as sp
from sympy import Integral, Sum, besseli, besselj, besselk, cos, cosh, exp, gamma, log, oo, pi, sin, sqrt

from derivations.proof.cases import holds
from derivations.proof.signs import Signs

_x = sp.Dummy("x", real=True)
_n = sp.Dummy("n", integer=True)
_a, _b, _c = sp.symbols("a b c")


@dataclass(frozen=True)
class StandardResult:
    """operator = value, under conditions on the parameters a, b and c."""

    name: str
    citation: str
    operator: sp.Expr
    value: sp.Expr
    conditions: tuple[sp.Basic, ...] = ()


def _integrals() -> Iterator[StandardResult]:
    x, a, b, c, re = _x, _a, _b, _c, sp.re

    def result(name: str, dlmf: str, body: sp.Expr, ends: tuple, value: sp.Expr, *where: sp.Basic) -> StandardResult:
        return StandardResult(name, f"DLMF {dlmf}", Integral(body, (x, *ends)), value, where)

    half_line, line, quarter = (0, oo), (-oo, oo), (0, pi / 2)
    euler = gamma((a + 1) / c) / (c * b ** ((a + 1) / c))
    yield result("Euler's integral", "5.9.1", x**a * exp(-b * x**c), half_line, euler, re(a) > -1, re(b) > 0, c > 0)
    gauss = sqrt(pi / a) * exp(b**2 / (4 * a) + c)
    yield result("Gauss's integral", "7.7.3", exp(-a * x**2 + b * x + c), line, gauss, re(a) > 0)
    wave = sqrt(pi / a) * exp(-(b**2) / (4 * a))
    yield result("Gauss's integral", "7.7.3", exp(-a * x**2) * cos(b * x), line, wave, re(a) > 0)
    yield result("Gauss's integral", "7.7.3", exp(-a * x**2) * cos(b * x), half_line, wave / 2, re(a) > 0)
    for function, top in ((cos, a), (sin, b)):
        body, value = exp(-a * x) * function(b * x), top / (a**2 + b**2)
        yield result("a Laplace transform", "4.26.7–8", body, half_line, value, re(a) > abs(sp.im(b)))
    beta = sp.beta(a + 1, b + 1)
    yield result("the beta integral", "5.12.1", x**a * (1 - x) ** b, (0, 1), beta, re(a) > -1, re(b) > -1)
    wallis = sp.beta((a + 1) / 2, (b + 1) / 2) / 2
    yield result("the beta integral", "5.12.2", sin(x) ** a * cos(x) ** b, quarter, wallis, re(a) > -1, re(b) > -1)
    tail, where = sp.beta((a + 1) / c, -b - (a + 1) / c) / c, (re(a) > -1, c > 0, re(a + 1 + b * c) < 0)
    yield result("the beta integral", "5.12.3", x**a * (1 + x**c) ** b, half_line, tail, *where)
    yield result("the sine integral's limit", "6.2.14", sin(a * x) / x, half_line, pi / 2, a > 0)
    bose = gamma(a + 1) * sp.zeta(a + 1)
    yield result("Riemann's integral", "25.5.1", x**a / (exp(x) - 1), half_line, bose, re(a) > 0)
    for function in (cos, sin):
        yield result("Bessel's integral", "10.9.1", cos(a * function(x)), (0, pi), pi * besselj(0, a))
    bessel = pi * besselj(b, a)
    yield result("Bessel's integral", "10.9.2", cos(b * x - a * sin(x)), (0, pi), bessel, sp.Q.integer(b))
    yield result("Poisson's integral", "10.9.4", cos(a * x) / sqrt(1 - x**2), (-1, 1), pi * besselj(0, a))
    for turns in (1, 2):
        yield result("an integral for I₀", "10.32.1", exp(a * cos(x)), (0, turns * pi), turns * pi * besseli(0, a))
    yield result("an integral for K₀", "10.32.9", exp(-a * cosh(x)), half_line, besselk(0, a), re(a) > 0)
    yield result("Weber's integral", "10.22.41", besselj(a, b * x), half_line, 1 / b, re(a) > -1, b > 0)
    lipschitz = 1 / sqrt(a**2 + b**2)
    yield result(
        "Lipschitz's integral", "10.22.49", exp(-a * x) * besselj(0, b * x), half_line, lipschitz, a > 0, b > 0
    )
    yield result("Legendre's K", "19.2.8", 1 / sqrt(1 - a * sin(x) ** 2), quarter, sp.elliptic_k(a), a < 1)
    yield result("Legendre's E", "19.2.8", sqrt(1 - a * sin(x) ** 2), quarter, sp.elliptic_e(a), a < 1)


def _series() -> Iterator[StandardResult]:
    n, a, b = _n, _a, _b

    def result(name: str, dlmf: str, term: sp.Expr, first: int, value: sp.Expr, *where: sp.Basic) -> StandardResult:
        return StandardResult(name, f"DLMF {dlmf}", Sum(term, (n, first, oo)), value, where)

    yield result("Riemann's series", "25.2.1", n**a, 1, sp.zeta(-a), sp.re(a) < -1)
    yield result("the sawtooth's Fourier series", "24.8.2", sin(a * n) / n, 1, (pi - a) / 2, a > 0, a < 2 * pi)
    parabola = pi**2 / 6 - pi * a / 2 + a**2 / 4
    yield result("the parabola's Fourier series", "24.8.1", cos(a * n) / n**2, 1, parabola, a >= 0, a <= 2 * pi)
    yield result("Mercator's series", "4.6.1", a**n / n, 1, -log(1 - a), abs(a) < 1)
    legendre, where = 1 / sqrt(1 - 2 * a * b + b**2), (a >= -1, a <= 1, b > -1, b < 1)
    yield result("Legendre's generating function", "18.12.11", sp.legendre(n, a) * b**n, 0, legendre, *where)
    hermite = sp.hermite(n, a) * b**n / sp.factorial(n)
    yield result("Hermite's generating function", "18.12.15", hermite, 0, exp(2 * a * b - b**2))


@cache
def standard_results() -> list[StandardResult]:
    """All of them; the tests check each one numerically."""
    return [*_integrals(), *_series()]


def look_up(operator: sp.Integral | sp.Sum, signs: Signs) -> tuple[sp.Expr, StandardResult] | None:
    """The value of an integral or sum, if a standard result applies on the whole domain."""
    if len(operator.limits) != 1 or len(operator.limits[0]) != 3:
        return None
    variable, *ends = operator.limits[0]
    constant, body = operator.function.as_independent(variable, as_Add=False)
    wilds = {symbol: sp.Wild(symbol.name, exclude=[variable]) for symbol in (_a, _b, _c)}
    for result in standard_results():
        own, *own_ends = result.operator.limits[0]
        if result.operator.func is not operator.func or own_ends != ends:
            continue
        pattern = result.operator.function.xreplace({own: variable, **wilds})
        found = body.match(pattern)
        if found is None:
            continue
        values = {symbol: found.get(wild, sp.S.Zero) for symbol, wild in wilds.items()}
        # SymPy's matcher takes liberties with powers, so the match is filled in again and compared.
        fits = sp.expand(result.operator.function.xreplace({own: variable, **values}) - body) == 0
        if fits and all(_met(condition, values, signs) for condition in result.conditions):
            return constant * result.value.xreplace(values), result
    return None


def _met(condition: sp.Basic, values: dict[sp.Symbol, sp.Expr], signs: Signs) -> bool:
    if isinstance(condition, sp.AppliedPredicate):
        return bool(values[condition.arguments[0]].is_integer)
    try:
        return holds(condition.xreplace(values), signs)
    except TypeError:  # A side is not real.
        return False
