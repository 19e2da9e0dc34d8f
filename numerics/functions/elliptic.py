"""Elliptic integrals, theta functions and Jacobi's elliptic functions on Arb balls, all of the parameter m = k²."""

from flint import acb, ctx

from numerics.errors import NotConverged, Unsupported
from numerics.functions.elementary import NO_VALUE, as_integer, is_real

_MAX_INTEGRATED_BITS = 800
_MAX_THETA_DERIVATIVE = 100


def second_kind(first: acb, m: acb | None = None) -> acb:
    """E(m) or E(φ, m)."""
    if m is None:
        return acb(1) if first == 1 else first.elliptic_e()
    return acb.elliptic_e_inc(first, m)


def third_kind(n: acb, *rest: acb) -> acb:
    """Π(n, m) or Π(n, φ, m)."""
    tame = is_real(n, *rest) and n.real < 1 and rest[-1].real < 1
    # Elsewhere Arb integrates numerically.
    if not tame and (ctx.prec > _MAX_INTEGRATED_BITS or not all(abs(argument) < 50 for argument in (n, *rest))):
        raise NotConverged("unless n, m < 1, elliptic_pi is limited to arguments below 50 and about 200 digits")
    value = acb.elliptic_pi(n, *rest) if len(rest) == 1 else acb.elliptic_pi_inc(n, *rest)
    return acb(value.real) if tame else value


def carlson_rc(x: acb, y: acb) -> acb:
    """R_C, which for a negative y is a principal value (DLMF 19.2.20)."""
    if is_real(y) and y.real < 0:
        return x.sqrt() / (x - y).sqrt() * acb.elliptic_rc(x - y, -y)
    return acb.elliptic_rc(x, y)


def carlson_rj(x: acb, y: acb, z: acb, p: acb) -> acb:
    """R_J, which for a negative p is a principal value (DLMF 19.20.14)."""
    if is_real(p) and p.real < 0:
        if not (is_real(x, y, z) and all(part.real >= 0 for part in (x, y, z))):
            return NO_VALUE
        x, y, z = sorted((x, y, z), key=lambda part: part.real.mid())
        q, other = -p, z - (z - x) * (z - y) / (z - p)
        root = (x * y * z / (x * y + other * q)).sqrt() * acb.elliptic_rc(x * y + other * q, other * q)
        return ((other - z) * acb.elliptic_rj(x, y, z, other) - 3 * acb.elliptic_rf(x, y, z) + 3 * root) / (q + z)
    is_direct = p.real > 0 and all(part.real >= 0 for part in (x, y, z))
    if not is_direct and ctx.prec > _MAX_INTEGRATED_BITS:
        raise NotConverged("outside the right half plane, R_J is limited to about 200 digits")
    return acb.elliptic_rj(x, y, z, p)


def theta(order: acb, kind: acb, z: acb, tau: acb) -> acb:
    """A derivative of θ_j(z|τ) by z."""
    r, j = as_integer(order), as_integer(kind)
    if r is None or j is None or not (1 <= j <= 4 and 0 <= r <= _MAX_THETA_DERIVATIVE):
        raise Unsupported(f"the theta functions are numbered 1 to 4, with derivatives up to {_MAX_THETA_DERIVATIVE}")
    if not tau.imag > 0:
        return NO_VALUE
    value = (z / acb.pi()).modular_theta(tau, r)[j - 1] / acb.pi() ** r
    return acb(value.real) if is_real(z) and tau.real.is_zero() else value


def _lattice(m: acb) -> tuple[acb, acb]:
    """K and τ. On a cut of K either side will do, since the two values of τ belong to the same m."""
    quarter = m.elliptic_k()
    return quarter, 1j * (1 - m).elliptic_k() / quarter


def sn_cn_dn(z: acb, m: acb) -> tuple[acb, ...]:
    """The three principal functions, as quotients of theta functions (DLMF 22.2.4 to 22.2.6)."""
    if z.is_zero():
        return z, acb(1), acb(1)
    if m.is_zero():
        return z.sin(), z.cos(), acb(1)
    if m == 1:
        return z.tanh(), z.sech(), z.sech()
    quarter, tau = _lattice(m)
    if not (tau.imag > 0 and z.is_finite()):
        return (NO_VALUE,) * 3
    first, second, third, fourth = (z / (2 * quarter)).modular_theta(tau)
    _, second_0, third_0, fourth_0 = acb(0).modular_theta(tau)
    values = third_0 / second_0 * first, fourth_0 / second_0 * second, fourth_0 / third_0 * third
    return tuple(acb((value / fourth).real) if is_real(z, m) else value / fourth for value in values)


def amplitude(z: acb, m: acb) -> acb:
    """am(z), for a real m, in the strip about the real axis that is free of its branch points."""
    if m.is_zero() or z.is_zero():
        return z
    if m.is_finite() and not m.imag.contains(0):
        raise Unsupported("the amplitude is computed only for a real parameter")
    if not is_real(m):
        return NO_VALUE
    sn, cn, _ = sn_cn_dn(z, m)
    if not m.real < 1:
        return sn.asin() if m.real >= 1 and is_real(z) else NO_VALUE
    quarter, tau = _lattice(m)
    mean = acb.pi() * z / (2 * quarter)
    if not abs(mean.imag) < tau.imag * acb.pi().real / 2:
        return NO_VALUE
    value = mean - 1j * ((cn + 1j * sn) * (-1j * mean).exp()).log()
    return acb(value.real) if is_real(z) else value


def jacobi_zeta(z: acb, m: acb) -> acb:
    """Jacobi's Z (DLMF 22.16.30, 22.16.32)."""
    if m.is_zero() or m == 1:
        return m * z.tanh() if m == 1 else m
    quarter, tau = _lattice(m)
    if not (tau.imag > 0 and z.is_finite()):
        return NO_VALUE
    value, slope = ((z / (2 * quarter)).modular_theta(tau, order)[3] for order in (0, 1))
    return slope / value / (2 * quarter)
