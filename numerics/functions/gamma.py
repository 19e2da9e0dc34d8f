"""Factorials, the gamma and zeta functions and the classical number sequences on Arb balls."""

import math

from flint import acb, acb_series, arb, ctx, fmpz

from numerics.errors import Unsupported
from numerics.functions.elementary import NO_VALUE, as_integer, is_real, widened
from numerics.functions.wrappers import MAX_ORDER, MAX_PARAMETER, MAX_POLYLOG_ORDER, is_pole

_MAX_ZETA_DERIVATIVE = 100


def rising(x: acb, n: acb) -> acb:
    """Pochhammer's symbol."""
    count = as_integer(n)
    if count is not None and -MAX_ORDER < count < 0:
        return 1 / (x + n).rising(-n)
    if count is None and is_pole(x):
        return (x + n).gamma() * x.rgamma()
    return x.rising(n)


def falling(x: acb, n: acb) -> acb:
    """The falling factorial."""
    return rising(x - n + 1, n)


def binomial(n: acb, k: acb) -> acb:
    """The binomial coefficient, which is 0 for a negative whole k."""
    if as_integer(k) is None:
        return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()
    return acb(0) if k.real < 0 else falling(n, k) / (k + 1).gamma()


def double_factorial(n: acb) -> acb:
    """n!! of a whole number."""
    whole = as_integer(n)
    if whole is not None and -1 <= whole <= ctx.prec:
        return acb(math.prod(range(whole, 0, -2)))
    if not (is_real(n) and n.real.is_integer()):
        return NO_VALUE
    value = 2 ** (n / 2) * (n / 2 + 1).gamma()
    return value if (n.real / 2).is_integer() else value * (2 / acb.pi()).sqrt()


def beta(a: acb, b: acb | None = None) -> acb:
    """B(a, b), or B(a, a)."""
    b = a if b is None else b
    return a.gamma() * b.gamma() * (a + b).rgamma()


def q_pochhammer(a: acb, q: acb, n: acb) -> acb:
    """(a; q)_n for any n, and for n = ∞ if |q| < 1."""
    count = as_integer(n)
    if count is not None and abs(count) <= MAX_PARAMETER:
        product = math.prod((1 - a * q**k for k in range(min(count, 0), max(count, 0))), start=acb(1))
        return product if count >= 0 else 1 / product
    if not abs(q) < 1:
        return NO_VALUE
    if n.is_finite():
        return q_pochhammer(a, q, acb(arb.pos_inf())) / q_pochhammer(a * q**n, q, acb(arb.pos_inf()))
    product, term = acb(1), a
    for _ in range(MAX_ORDER if n.real > 0 else 0):
        # The other factors differ from 1 by at most exp(rest) − 1 together.
        if (rest := abs(term) / (1 - abs(q))) < arb(2) ** -ctx.prec:
            return widened(product, 2 * rest * abs(product))
        product, term = product * (1 - term), term * q
    return NO_VALUE


def polygamma(order: acb, z: acb) -> acb:
    """A derivative of ψ."""
    if order.is_zero():
        return z.digamma()
    if order == -1:
        return z.lgamma() - (2 * acb.pi()).log() / 2
    if as_integer(order) is None or order.real < 0:
        raise Unsupported("polygamma needs a whole order of 0 or more")
    return -order.cos_pi() * (order + 1).gamma() * zeta(order + 1, z)


def _refuse_large(s: acb, a: acb | None) -> None:
    if abs(s.imag) > MAX_ORDER or (a is not None and (a.real < -MAX_ORDER or s.real < -MAX_POLYLOG_ORDER)):
        raise Unsupported("the arguments of the zeta function are too large")


def zeta(s: acb, a: acb | None = None) -> acb:
    """Riemann's ζ, or Hurwitz's."""
    _refuse_large(s, a)
    if a is None:
        return s.zeta()
    value = -a.bernoulli_poly(1 - as_integer(s)) / (1 - s) if is_pole(s) else s.zeta(a)  # type: ignore[operator]
    return acb(value.real) if is_real(s, a) and (a.real > 0 or s.real.is_integer()) else value


def zeta_derivative(order: acb, s: acb, a: acb) -> acb:
    """A derivative of ζ(s, a) by s."""
    _refuse_large(s, a)
    count = as_integer(order)
    if count is None or not 0 <= count <= _MAX_ZETA_DERIVATIVE:
        raise Unsupported(f"derivatives of the zeta function have whole orders up to {_MAX_ZETA_DERIVATIVE}")
    callers, ctx.cap = ctx.cap, count + 1
    try:
        value = acb_series([s, 1]).zeta(a)[count] * math.factorial(count)
    finally:
        ctx.cap = callers
    return acb(value.real) if is_real(s, a) and a.real > 0 else value


def eta(s: acb, a: acb | None = None) -> acb:
    """The alternating zeta function."""
    if a is None:
        return s.dirichlet_eta()
    if s == 1:
        return (((a + 1) / 2).digamma() - (a / 2).digamma()) / 2
    return (zeta(s, a / 2) - zeta(s, (a + 1) / 2)) / 2**s


def harmonic(n: acb, order: acb | None = None) -> acb:
    """A harmonic number."""
    if n.is_zero():
        return n
    if order is None or order == 1:
        return (n + 1).digamma() + arb.const_euler()
    return zeta(order) - zeta(order, n + 1)


def polylog(s: acb, z: acb) -> acb:
    """Li_s(z)."""
    if z.is_zero():
        return z
    return zeta(s) if z == 1 and s.real > 1 else z.polylog(s)


def stieltjes(n: acb, a: acb | None = None) -> acb:
    """A coefficient of ζ(s, a) at s = 1."""
    index = as_integer(n)
    return NO_VALUE if index is None or index < 0 else acb.stieltjes(index, acb(1) if a is None else a)


def bernoulli(n: acb, x: acb | None = None) -> acb:
    """A Bernoulli number or polynomial. Without x, B₁ is +1/2, as in SymPy since 1.12."""
    degree = as_integer(n)
    if degree is not None and degree >= 0:
        return n.cos_pi() * arb.bernoulli(degree) if x is None else x.bernoulli_poly(degree)
    return -n * zeta(1 - n, x)


def euler(n: acb, x: acb | None = None) -> acb:
    """An Euler number or polynomial."""
    degree = as_integer(n)
    if degree is None or degree < 0:
        return 2 ** (n + 1) * eta(-n, acb(0.5)) if x is None else 2 * eta(-n, x)
    if x is None:
        return acb(fmpz.euler_number(degree))
    return 2 * (x.bernoulli_poly(degree + 1) - 2 ** (n + 1) * (x / 2).bernoulli_poly(degree + 1)) / (n + 1)


def catalan(n: acb) -> acb:
    """A Catalan number."""
    if is_pole(n + 1):
        return acb(-0.5 if n == -1 else 0)
    return binomial(2 * n, n) / (n + 1) if as_integer(n) else 4**n * (n + 0.5).gamma() * (n + 2).rgamma() / _root_pi()


def _root_pi() -> acb:
    return acb.pi().sqrt()


def fibonacci(n: acb, x: acb | None = None) -> acb:
    """A Fibonacci number or polynomial."""
    index = as_integer(n)
    if x is not None:
        return acb(0, 1) ** (n - 1) * (x / 2j).chebyshev_u(n - 1) if index is not None else NO_VALUE
    return acb(arb.fib(index)) if index is not None and index >= 0 else _golden(n, -1) / acb(5).sqrt()


def lucas(n: acb) -> acb:
    """A Lucas number."""
    return fibonacci(n - 1) + fibonacci(n + 1) if as_integer(n) is not None else _golden(n, 1)


def _golden(n: acb, sign: int) -> acb:
    """φⁿ ± cos(πn) φ⁻ⁿ, of which the Lucas and Fibonacci numbers are made."""
    growth = ((1 + acb(5).sqrt()) / 2) ** n
    return growth + sign * n.cos_pi() / growth
