"""Hypergeometric functions, and the Legendre and parabolic cylinder functions, on Arb balls."""

import math
from collections.abc import Sequence

from flint import acb

from numerics.errors import Unsupported
from numerics.functions.elementary import NO_VALUE, as_integer, is_real
from numerics.functions.wrappers import MAX_PARAMETER, Evaluator, is_pole, is_short_degree, limited, real_where


def hypergeometric(p: int, q: int, regularized: bool = False) -> Evaluator:
    """pFq, as a function of its upper parameters, its lower ones and z in one row.

    For ₂F₁ there may follow a − b, a − c, b − c and a + b − c. Where one of these is a whole number Arb must take a
    limit, and the balls of a, b and c cannot tell it so.
    """

    def series(*arguments: acb) -> acb:
        upper, lower, z, gaps = (
            list(arguments[:p]),
            list(arguments[p : p + q]),
            arguments[p + q],
            arguments[p + q + 1 :],
        )
        if not regularized and any(map(is_pole, lower)):
            return _finite_sum(upper, lower, z)
        if (p, q) == (2, 1):
            flags = [as_integer(gap) is not None for gap in gaps]
            return z.hypgeom_2f1(*upper, *lower, regularized, *flags)
        if (p, q) in ((0, 1), (1, 1)):
            return (z.hypgeom_1f1 if p else z.hypgeom_0f1)(*upper, *lower, regularized)
        if (p, q) == (1, 0) and not is_pole(upper[0]):
            return (1 - z) ** -upper[0]
        value = z.hypgeom(upper, lower, regularized)
        if p > max(q, 2) and z.is_finite() and abs(z) > 0.9 and not value.is_finite():
            raise Unsupported(f"{p}F{q} is computed only inside the unit circle, or where its series ends")
        return value

    bounded = limited(real_where(series, lambda *arguments: p <= q or arguments[p + q] < 1), p + q, MAX_PARAMETER)

    def evaluate(*arguments: acb) -> acb:
        is_huge = any(parameter.abs_lower() > MAX_PARAMETER for parameter in arguments[: p + q])
        if is_huge and not regularized and any(is_short_degree(-a) for a in arguments[:p]):
            return _finite_sum(arguments[:p], arguments[p : p + q], arguments[p + q])
        return bounded(*arguments)

    return evaluate


def _finite_sum(upper: Sequence[acb], lower: Sequence[acb], z: acb) -> acb:
    """The polynomial, if an upper parameter ends the series before a lower one makes a pole (DLMF 16.2(iv))."""
    ends = [-int(a.unique_fmpz()) for a in upper if is_pole(a)]
    total = term = acb(1) if ends else NO_VALUE
    for k in range(min(ends, default=0)):
        term *= math.prod((a + k for a in upper), start=z) / math.prod((b + k for b in lower), start=acb(k + 1))
        total += term
    return total


def regularized(count: acb, *arguments: acb) -> acb:
    """The regularised pFq, of p, a…, b…, z."""
    p = int(count.unique_fmpz())
    return hypergeometric(p, len(arguments) - p - 1, regularized=True)(*arguments)


def tricomi(a: acb, b: acb, z: acb) -> acb:
    """U(a, b, z)."""
    if z.is_zero() and is_pole(a):
        return a.cos_pi() * b.rising(-a)
    if z.is_zero():
        return (1 - b).gamma() * (a - b + 1).rgamma() if b.real < 1 else NO_VALUE
    return z.hypgeom_u(a, b)


def parabolic_u(a: acb, z: acb) -> acb:
    """U(a, z), through the Hermite function (DLMF 12.7.2)."""
    degree = -a - 0.5
    return 2 ** (-degree / 2) * (-z * z / 4).exp() * (z / acb(2).sqrt()).hermite_h(degree)


def ferrers_p(degree: acb, order: acb, x: acb) -> acb:
    """Ferrers' function of the first kind."""
    return _at_one(degree, order) if x == 1 else x.legendre_p(degree, order)


def legendre_p(degree: acb, order: acb, z: acb) -> acb:
    """Legendre's function of the first kind, off the cut."""
    return _at_one(degree, order) if z == 1 else z.legendre_p(degree, order, type=3)


def _at_one(degree: acb, order: acb) -> acb:
    if order.is_zero():
        return acb(1)
    return acb(0) if order.real < 0 or as_integer(order) is not None else NO_VALUE


def olver_q(degree: acb, order: acb, z: acb) -> acb:
    """Olver's function, which unlike Q has a value at every degree and order (DLMF 14.3.7, 14.3.10)."""
    total = degree + order
    value = (-order).exp_pi_i() * z.legendre_q(degree, order, type=3) * (total + 1).rgamma()
    if value.is_finite() or (z.imag.contains(0) and not z.real > 1):
        return value
    series = (1 / (z * z)).hypgeom_2f1(total / 2 + 1, (total + 1) / 2, degree + 1.5, regularized=True)
    return (
        acb.pi().sqrt()
        * (z - 1) ** (order / 2)
        * (z + 1) ** (order / 2)
        / 2 ** (degree + 1)
        / z ** (total + 1)
        * series
    )


def spherical_harmonic(degree: acb, order: acb, theta: acb, phi: acb) -> acb:
    """Y_{l,m}(θ, φ), with the power of sin θ that makes it entire."""
    l, m = as_integer(degree), as_integer(order)
    if l is None or m is None or l < 0:
        return NO_VALUE
    value = acb.spherical_y(l, m, theta, phi)
    return acb(value.real) if m == 0 and is_real(theta) else value
