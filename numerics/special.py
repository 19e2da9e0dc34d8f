"""SymPy's functions on Arb balls, with SymPy's branch cuts."""

from collections.abc import Callable

import sympy as sp
from flint import acb

from numerics.zeros import besseljzero, enclose_zero

_J = acb(0, 1)


def hankel2(order: acb, z: acb) -> acb:
    """H⁽²⁾, through K in the lower half plane, where J − jY cancels to noise (DLMF 10.27.8)."""
    if z.imag < 0:
        return 2 * _J / acb.pi() * (order / 2).exp_pi_i() * (_J * z).bessel_k(order)
    return z.bessel_j(order) - _J * z.bessel_y(order)


def hankel1(order: acb, z: acb) -> acb:
    """H⁽¹⁾, through K in the upper half plane (DLMF 10.27.8)."""
    if z.imag > 0:
        return -2 * _J / acb.pi() * (-order / 2).exp_pi_i() * (-_J * z).bessel_k(order)
    return z.bessel_j(order) + _J * z.bessel_y(order)


FUNCTIONS: dict[type, Callable[..., acb]] = {
    **{
        getattr(sp, name): getattr(acb, name)
        for name in ("exp", "log", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "coth", "sinc", "asin", "acos")
    },
    **{getattr(sp, name): getattr(acb, name) for name in ("atan", "asinh", "acosh", "atanh", "gamma", "conjugate")},
    sp.re: lambda z: acb(z.real),
    sp.im: lambda z: acb(z.imag),
    sp.arg: lambda z: acb(z.arg()),
    sp.Abs: lambda z: acb(abs(z)),
    sp.besselj: lambda order, z: z.bessel_j(order),
    sp.bessely: lambda order, z: z.bessel_y(order),
    sp.besseli: lambda order, z: z.bessel_i(order),
    sp.besselk: lambda order, z: z.bessel_k(order),
    sp.hankel1: hankel1,
    sp.hankel2: hankel2,
    besseljzero: enclose_zero,
}
