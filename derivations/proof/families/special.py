"""Special functions in terms of a few others. A rule gives None where it does not apply."""

from collections.abc import Callable

import sympy as sp
from sympy import I, Rational, erf, exp, factorial, gamma, hyper, pi, sqrt

from derivations.proof.families.gamma import can_approach_integers

_HALF = sp.S.Half
_LONGEST_SHIFT = 30


def _shift(z: sp.Expr) -> int:
    """The integer by which a recurrence can move z toward its base value."""
    shift = int(sp.floor(z.as_coeff_Add()[0]))
    return shift if abs(shift) <= _LONGEST_SHIFT else 0


def _binomial(n: sp.Expr, k: sp.Expr) -> sp.Expr | None:
    # At a negative integer n the quotient has a different limit from each direction.
    continuous = (n + 1).is_positive or (k.is_integer and can_approach_integers(n))
    return gamma(n + 1) / (gamma(k + 1) * gamma(n - k + 1)) if continuous else None


def _polygamma(order: sp.Expr, z: sp.Expr) -> sp.Expr | None:
    if not (order.is_Integer and order >= 0) or z.is_number:
        return None
    if z.as_coeff_Add()[1].could_extract_minus_sign() and can_approach_integers(z):
        x = sp.Dummy()
        return (-1) ** order * sp.polygamma(order, 1 - z) - pi * sp.cot(pi * x).diff(x, order).subs(x, z)
    jump = (-1) ** order * factorial(order)
    if _shift(z) > 0:
        return sp.polygamma(order, z - 1) + jump / (z - 1) ** (order + 1)
    return sp.polygamma(order, z + 1) - jump / z ** (order + 1) if _shift(z) < 0 else None


def _uppergamma(s: sp.Expr, z: sp.Expr) -> sp.Expr | None:
    if s.is_number or not _shift(s):
        return None
    if _shift(s) > 0:
        return (s - 1) * sp.uppergamma(s - 1, z) + z ** (s - 1) * exp(-z)
    return (sp.uppergamma(s + 1, z) - z**s * exp(-z)) / s


def _airy(z: sp.Expr, weights: tuple[sp.Expr, sp.Expr], derivative: bool = False) -> sp.Expr:
    """From the two power series at the origin (DLMF 9.4.1–4)."""
    x = sp.Dummy()
    even = hyper([], [Rational(2, 3)], x**3 / 9) / (sp.cbrt(9) * gamma(Rational(2, 3)))
    odd = x * hyper([], [Rational(4, 3)], x**3 / 9) / (sp.cbrt(3) * gamma(Rational(1, 3)))
    return (weights[0] * even + weights[1] * odd).diff(x, int(derivative)).xreplace({x: z})


def _jacobi(n: sp.Expr, a: sp.Expr, b: sp.Expr, x: sp.Expr) -> sp.Expr:
    return gamma(n + a + 1) / (gamma(a + 1) * gamma(n + 1)) * hyper([-n, n + a + b + 1], [a + 1], (1 - x) / 2)


def _gegenbauer(n: sp.Expr, a: sp.Expr, x: sp.Expr) -> sp.Expr:
    return gamma(n + 2 * a) / (gamma(2 * a) * gamma(n + 1)) * hyper([-n, n + 2 * a], [a + _HALF], (1 - x) / 2)


def _laguerre(n: sp.Expr, a: sp.Expr, x: sp.Expr) -> sp.Expr:
    return gamma(n + a + 1) / (gamma(a + 1) * gamma(n + 1)) * hyper([-n], [a + 1], x)


def _hermite(n: sp.Expr, x: sp.Expr) -> sp.Expr | None:
    if _shift(n) > 1:
        return 2 * x * sp.hermite(n - 1, x) - 2 * (n - 1) * sp.hermite(n - 2, x)
    return (2 * x * sp.hermite(n + 1, x) - sp.hermite(n + 2, x)) / (2 * (n + 1)) if _shift(n) < 0 else None


def _chebyshev(n: sp.Expr, x: sp.Expr, second_kind: bool) -> sp.Expr:
    if isinstance(x, sp.cos) and n.is_integer:
        return sp.sin((n + 1) * x.args[0]) / sp.sin(x.args[0]) if second_kind else sp.cos(n * x.args[0])
    return _gegenbauer(n, sp.S.One, x) if second_kind else hyper([-n, n], [_HALF], (1 - x) / 2)


def _binet(n: sp.Expr, sign: int) -> sp.Expr | None:
    return ((1 + sqrt(5)) / 2) ** n + sign * ((1 - sqrt(5)) / 2) ** n if n.is_integer else None


RULES: dict[type, Callable[..., sp.Expr | None]] = {
    sp.factorial: lambda n: gamma(n + 1),
    sp.binomial: _binomial,
    sp.beta: lambda a, b=None: gamma(a) * gamma(b or a) / gamma(a + (b or a)),
    sp.RisingFactorial: lambda x, n: gamma(x + n) / gamma(x) if x.is_positive or can_approach_integers(x) else None,
    sp.FallingFactorial: lambda x, n: _binomial(x, n) and _binomial(x, n) * gamma(n + 1),
    sp.catalan: lambda n: gamma(2 * n + 1) / (gamma(n + 1) * gamma(n + 2)) if n.is_nonnegative else None,
    sp.polygamma: _polygamma,
    sp.harmonic: lambda n, order=1: sp.polygamma(0, n + 1) + sp.EulerGamma if order == 1 else None,
    sp.uppergamma: _uppergamma,
    sp.lowergamma: lambda s, z: gamma(s) - sp.uppergamma(s, z),
    sp.erfc: lambda z: 1 - erf(z),
    sp.erfi: lambda z: -I * erf(I * z, evaluate=False),
    sp.fresnelc: lambda z: sum((1 + j) / 4 * erf(sqrt(pi) * (1 - j) * z / 2) for j in (I, -I)),
    sp.fresnels: lambda z: sum((1 - j) / 4 * erf(sqrt(pi) * (1 - j) * z / 2) for j in (I, -I)),
    sp.airyai: lambda z: _airy(z, (1, -1)),
    sp.airybi: lambda z: _airy(z, (sqrt(3), sqrt(3))),
    sp.airyaiprime: lambda z: _airy(z, (1, -1), derivative=True),
    sp.airybiprime: lambda z: _airy(z, (sqrt(3), sqrt(3)), derivative=True),
    sp.jn: lambda n, z: sqrt(pi / 2) / sqrt(z) * sp.besselj(n + _HALF, z, evaluate=False),
    sp.yn: lambda n, z: sqrt(pi / 2) / sqrt(z) * sp.bessely(n + _HALF, z, evaluate=False),
    sp.legendre: lambda n, x: hyper([-n, n + 1], [1], (1 - x) / 2),
    sp.chebyshevt: lambda n, x: _chebyshev(n, x, second_kind=False),
    sp.chebyshevu: lambda n, x: _chebyshev(n, x, second_kind=True),
    sp.gegenbauer: _gegenbauer,
    sp.jacobi: _jacobi,
    sp.laguerre: lambda n, x: _laguerre(n, sp.S.Zero, x),
    sp.assoc_laguerre: _laguerre,
    sp.hermite: _hermite,
    sp.elliptic_k: lambda m: pi / 2 * hyper([_HALF, _HALF], [1], m),
    sp.elliptic_e: lambda *given: pi / 2 * hyper([-_HALF, _HALF], [1], given[0]) if len(given) == 1 else None,
    sp.fibonacci: lambda n, x=None: None if x is not None or not n.is_integer else _binet(n, -1) / sqrt(5),
    sp.lucas: lambda n: _binet(n, 1),
}
