"""Bessel and Hankel functions on Arb balls, over the whole plane."""

import sympy as sp
from flint import acb

from numerics.functions.elementary import NO_VALUE, as_integer

_J = acb(0, 1)


class ScaledBesselK(sp.Function):
    """exp(z) K_ν(z), which neither oscillates nor decays exponentially."""

    nargs = 2


def bessel_j(order: acb, z: acb) -> acb:
    """J, exactly real where it is real."""
    if z.is_zero() and order.real > 0:
        return z
    return _real_if_real(z.bessel_j(order), order, z, whole_axis=True)


def bessel_i(order: acb, z: acb) -> acb:
    """I, exactly real where it is real."""
    if z.is_zero() and order.real > 0:
        return z
    return _real_if_real(z.bessel_i(order), order, z, whole_axis=True)


def bessel_y(order: acb, z: acb) -> acb:
    """Y, exactly real where it is real."""
    return _real_if_real(z.bessel_y(order), order, z)


def bessel_k(order: acb, z: acb) -> acb:
    """K, exactly real where it is real."""
    return _real_if_real(z.bessel_k(order), order, z)


def hankel2(order: acb, z: acb) -> acb:
    """H⁽²⁾, through K in the lower half plane, where J − jY cancels to noise (DLMF 10.27.8)."""
    if z.imag < 0:
        return 2 * _J / acb.pi() * (order / 2).exp_pi_i() * bessel_k(order, _J * z)
    return bessel_j(order, z) - _J * bessel_y(order, z)


def hankel1(order: acb, z: acb) -> acb:
    """H⁽¹⁾, through K in the upper half plane (DLMF 10.27.8)."""
    if z.imag > 0:
        return -2 * _J / acb.pi() * (-order / 2).exp_pi_i() * bessel_k(order, -_J * z)
    return bessel_j(order, z) + _J * bessel_y(order, z)


def spherical_j(order: acb, z: acb) -> acb:
    """jₙ, as its power series, which has no cut for whole n (DLMF 10.53.1)."""
    if z.real > 0:
        return (acb.pi() / (2 * z)).sqrt() * bessel_j(order + 0.5, z)
    return acb.pi().sqrt() / 2 * (z / 2) ** order * (-z * z / 4).hypgeom_0f1(order + 1.5, regularized=True)


def spherical_y(order: acb, z: acb) -> acb:
    """yₙ (DLMF 10.47.4)."""
    if z.real < 0 and order.imag.is_zero() and order.real.is_integer():
        return -order.cos_pi() * spherical_y(order, -z)
    return (acb.pi() / 2).sqrt() / z.sqrt() * bessel_y(order + 0.5, z)


def sine_ratio(k: acb, order: acb) -> acb:
    """sin(kνπ)/sin(νπ), as a polynomial in cos νπ."""
    count = as_integer(k)
    if count is None:
        return NO_VALUE
    return acb(0) if count == 0 else order.cos_pi().chebyshev_u(abs(count) - 1) * (1 if count > 0 else -1)


def turns(z: acb, half_turns: acb) -> acb:
    """How often z exp(πih) has wound past the cut (−∞, 0] on its way from z."""
    if z.is_zero():
        return z
    lag = (z.arg() - (z * half_turns.exp_pi_i()).arg()) / acb.pi().real + half_turns.real
    count = (lag / 2).unique_fmpz() if lag.rad() < 0.5 else None
    return NO_VALUE if count is None else acb(count)


def _real_if_real(value: acb, order: acb, z: acb, whole_axis: bool = False) -> acb:
    if z.imag.is_zero() and order.imag.is_zero() and (z.real > 0 or (whole_axis and order.real.is_integer())):
        return acb(value.real)
    return value
