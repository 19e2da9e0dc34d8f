"""SymPy's functions on Arb balls, with SymPy's branch cuts."""

from collections.abc import Callable

import sympy as sp
from flint import acb, arb, ctx

from numerics.errors import Unsupported
from numerics.functions import bessel, elementary
from numerics.functions.elementary import NO_VALUE, as_integer, is_real, of_reciprocal
from numerics.functions.zeros import besseljzero, enclose_zero

Function = Callable[..., acb]

# One call into Arb cannot be interrupted, so what could keep it busy for many seconds is refused.
MAX_ORDER = 100_000
_MAX_PARAMETER = 10_000
_MAX_POLYLOG_ORDER = 1000
_MAX_ELLIPTIC_PI_BITS = 800


def _limited(function: Function, orders: int = 1, most: int = MAX_ORDER) -> Function:
    """The function, refusing huge values of its first few arguments."""

    def limited(*arguments: acb) -> acb:
        for order in arguments[:orders]:
            if not order.is_finite():
                return NO_VALUE
            if order.abs_upper() > most:
                raise Unsupported(f"orders and parameters of special functions are limited to {most} in size")
        return function(*arguments)

    return limited


def _real_where(function: Function, condition: Callable[..., bool]) -> Function:
    """The function, without the rounding noise in its imaginary part where real arguments meet the condition."""

    def real_where(*arguments: acb) -> acb:
        value = function(*arguments)
        real = is_real(*arguments) and value.is_finite() and condition(*(argument.real for argument in arguments))
        return acb(value.real) if real else value

    return real_where


def _rising(x: acb, n: acb) -> acb:
    count = as_integer(n)
    if count is not None and -MAX_ORDER < count < 0:
        return 1 / (x + n).rising(-n)
    if count is None and _is_pole(x):
        return (x + n).gamma() * x.rgamma()
    return x.rising(n)


def _falling(x: acb, n: acb) -> acb:
    return _rising(x - n + 1, n)


def _binomial(n: acb, k: acb) -> acb:
    if as_integer(k) is None:
        return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()
    return acb(0) if k.real < 0 else _falling(n, k) / (k + 1).gamma()


def _is_pole(z: acb) -> bool:
    return is_real(z) and z.real.is_integer() and z.real <= 0


def _double_factorial(n: acb) -> acb:
    if not (is_real(n) and n.real.is_integer()):
        return NO_VALUE
    value = 2 ** (n / 2) * (n / 2 + 1).gamma()
    return value if (n.real / 2).is_integer() else value * (2 / acb.pi()).sqrt()


def _polygamma(order: acb, z: acb) -> acb:
    if order.is_zero():
        return z.digamma()
    if as_integer(order) is None or order.real < 0:
        raise Unsupported("polygamma needs a whole order of 0 or more")
    return -order.cos_pi() * (order + 1).gamma() * _zeta(order + 1, z)


def _zeta(s: acb, a: acb | None = None) -> acb:
    if abs(s.imag) > MAX_ORDER or (a is not None and (a.real < -MAX_ORDER or s.real < -_MAX_POLYLOG_ORDER)):
        raise Unsupported("the arguments of the zeta function are too large")
    if a is None:
        return s.zeta()
    value = s.zeta(a)
    return acb(value.real) if is_real(s, a) and (a.real > 0 or s.real.is_integer()) else value


def _harmonic(n: acb, order: acb | None = None) -> acb:
    if n.is_zero():
        return n
    if order is None or order == 1:
        return (n + 1).digamma() + arb.const_euler()
    return _zeta(order) - _zeta(order, n + 1)


def _polylog(s: acb, z: acb) -> acb:
    return _zeta(s) if z == 1 and s.real > 1 else z.polylog(s)


def _lambert_w(z: acb, branch: acb | None = None) -> acb:
    index = 0 if branch is None else as_integer(branch)
    return NO_VALUE if index is None else z.lambertw(index)


def _bernoulli(n: acb, x: acb | None = None) -> acb:
    """B₁ is +1/2, as in SymPy since 1.12."""
    degree = as_integer(n)
    if degree is not None and degree >= 0:
        return n.cos_pi() * arb.bernoulli(degree) if x is None else x.bernoulli_poly(degree)
    return -n * _zeta(1 - n, x)


def _golden(n: acb, sign: int) -> acb:
    """φⁿ ± cos(πn) φ⁻ⁿ, of which the Lucas and Fibonacci numbers are made."""
    growth = ((1 + acb(5).sqrt()) / 2) ** n
    return growth + sign * n.cos_pi() / growth


def _elliptic_e(first: acb, m: acb | None = None) -> acb:
    return first.elliptic_e() if m is None else acb.elliptic_e_inc(first, m)


def _elliptic_pi(n: acb, *rest: acb) -> acb:
    tame = is_real(n, *rest) and n.real < 1 and rest[-1].real < 1
    # Elsewhere Arb integrates numerically.
    if not tame and (ctx.prec > _MAX_ELLIPTIC_PI_BITS or not all(abs(argument) < 50 for argument in (n, *rest))):
        raise Unsupported("unless n, m < 1, elliptic_pi is limited to arguments below 50 and about 200 digits")
    value = acb.elliptic_pi(n, *rest) if len(rest) == 1 else acb.elliptic_pi_inc(n, *rest)
    return acb(value.real) if tame else value


def hypergeometric(p: int, q: int) -> Function:
    """pFq, as a function of its upper parameters, its lower ones and z in one row."""

    def series(*arguments: acb) -> acb:
        z = arguments[-1]
        value = z.hypgeom(list(arguments[:p]), list(arguments[p:-1]))
        if p > max(q, 2) and z.is_finite() and abs(z) > 0.9 and not value.is_finite():
            raise Unsupported(f"{p}F{q} is computed only inside the unit circle, or where its series ends")
        return value

    return _limited(_real_where(series, lambda *arguments: p <= q or arguments[-1] < 1), p + q, _MAX_PARAMETER)


def _half_pi(unit: complex) -> Callable[[], acb]:
    return lambda: acb.pi() / 2 * unit


_atanh = _real_where(acb.atanh, lambda x: abs(x) < 1)
_SAME_NAME = (
    *("exp", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch", "sinc"),
    *("asin", "acos", "atan", "asinh", "acosh", "gamma", "digamma", "erf", "erfc", "erfi"),
)

#: Functions that jump, so that a ball around the jump does not tell their value.
STEPS: dict[type, Function] = {
    sp.sign: acb.sgn,
    sp.floor: elementary.floor,
    sp.ceiling: lambda z: -elementary.floor(-z),
    sp.frac: lambda z: z - elementary.floor(z),
    sp.Mod: elementary.modulo,
    sp.Heaviside: elementary.heaviside,
    sp.KroneckerDelta: elementary.kronecker_delta,
}

FUNCTIONS: dict[type, Function] = {
    **{getattr(sp, name): getattr(acb, name) for name in _SAME_NAME},
    **STEPS,
    sp.re: lambda z: acb(z.real),
    sp.im: lambda z: acb(z.imag),
    sp.arg: lambda z: NO_VALUE if z.contains(0) else acb(z.arg()),
    sp.Abs: lambda z: acb(abs(z)),
    sp.conjugate: acb.conjugate,
    sp.Min: elementary.extremum(arb.min),
    sp.Max: elementary.extremum(arb.max),
    sp.UnevaluatedExpr: lambda z: z,
    sp.log: lambda z, base=None: z.log() if base is None else z.log() / base.log(),
    sp.atanh: _atanh,
    sp.atan2: elementary.atan2,
    sp.acot: of_reciprocal(acb.atan, _half_pi(1)),
    sp.asec: of_reciprocal(acb.acos),
    sp.acsc: of_reciprocal(acb.asin),
    sp.acoth: of_reciprocal(_atanh, _half_pi(1j)),
    sp.asech: of_reciprocal(acb.acosh),
    sp.acsch: of_reciprocal(acb.asinh),
    # Gamma and its kin
    sp.loggamma: acb.lgamma,
    sp.polygamma: _limited(_polygamma),
    sp.trigamma: lambda z: _polygamma(acb(1), z),
    sp.beta: lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(),
    sp.factorial: lambda n: (n + 1).gamma(),
    sp.factorial2: _double_factorial,
    sp.binomial: _binomial,
    sp.RisingFactorial: _rising,
    sp.FallingFactorial: _falling,
    sp.lowergamma: _limited(
        _real_where(lambda s, z: z.gamma_lower(s), lambda s, z: z > 0 or s.is_integer()), most=_MAX_PARAMETER
    ),
    sp.uppergamma: _limited(_real_where(lambda s, z: z.gamma_upper(s), lambda s, z: z > 0)),
    sp.harmonic: _harmonic,
    sp.catalan: lambda n: 4**n * (n + 0.5).gamma() * (n + 2).rgamma() / acb.pi().sqrt(),
    sp.bernoulli: _limited(_bernoulli, most=_MAX_PARAMETER),
    sp.fibonacci: lambda n: _golden(n, -1) / acb(5).sqrt(),
    sp.lucas: lambda n: _golden(n, 1),
    # Zeta and its kin
    sp.zeta: _zeta,
    sp.dirichlet_eta: _limited(acb.dirichlet_eta),
    sp.polylog: _limited(_real_where(_polylog, lambda s, z: z <= 1), most=_MAX_POLYLOG_ORDER),
    sp.LambertW: _lambert_w,
    # Error functions and exponential integrals
    sp.erfinv: lambda x: acb(x.real.erfinv()) if is_real(x) else NO_VALUE,
    sp.erfcinv: lambda x: acb(x.real.erfcinv()) if is_real(x) else NO_VALUE,
    sp.fresnels: acb.fresnel_s,
    sp.fresnelc: acb.fresnel_c,
    sp.Ei: _real_where(acb.ei, lambda x: True),
    sp.expint: _limited(_real_where(lambda s, z: z.expint(s), lambda s, z: z > 0)),
    sp.Si: acb.si,
    sp.Shi: acb.shi,
    sp.Ci: _real_where(acb.ci, lambda x: x > 0),
    sp.Chi: _real_where(acb.chi, lambda x: x > 0),
    sp.li: _real_where(acb.li, lambda x: x >= 0),
    sp.Li: _real_where(lambda z: z.li() - acb(2).li(), lambda x: x >= 0),
    # Airy and Bessel
    sp.airyai: acb.airy_ai,
    sp.airybi: acb.airy_bi,
    sp.airyaiprime: lambda z: z.airy_ai(1),
    sp.airybiprime: lambda z: z.airy_bi(1),
    sp.besselj: _limited(bessel.bessel_j),
    sp.bessely: _limited(bessel.bessel_y),
    sp.besseli: _limited(bessel.bessel_i),
    sp.besselk: _limited(bessel.bessel_k),
    sp.hankel1: _limited(bessel.hankel1),
    sp.hankel2: _limited(bessel.hankel2),
    sp.jn: _limited(bessel.spherical_j),
    sp.yn: _limited(bessel.spherical_y),
    sp.hn1: _limited(lambda n, z: bessel.spherical_j(n, z) + 1j * bessel.spherical_y(n, z)),
    sp.hn2: _limited(lambda n, z: bessel.spherical_j(n, z) - 1j * bessel.spherical_y(n, z)),
    bessel.ScaledBesselK: _limited(lambda order, z: z.bessel_k(order, scaled=True)),
    besseljzero: enclose_zero,
    # Orthogonal polynomials
    sp.legendre: _limited(_real_where(lambda n, x: x.legendre_p(n), lambda n, x: x > -1 or n.is_integer())),
    sp.assoc_legendre: _limited(_real_where(lambda n, m, x: x.legendre_p(n, m), lambda n, m, x: abs(x) < 1), 2),
    sp.chebyshevt: _limited(lambda n, x: x.chebyshev_t(n)),
    sp.chebyshevu: _limited(lambda n, x: x.chebyshev_u(n)),
    sp.hermite: _limited(lambda n, x: x.hermite_h(n)),
    sp.hermite_prob: _limited(lambda n, x: 2 ** (-n / 2) * (x / acb(2).sqrt()).hermite_h(n)),
    sp.laguerre: _limited(lambda n, x: x.hypgeom_1f1(-n, 1) if n.real < 0 else x.laguerre_l(n)),
    sp.assoc_laguerre: _limited(lambda n, a, x: x.laguerre_l(n, a), 2, _MAX_PARAMETER),
    sp.gegenbauer: _limited(lambda n, a, x: x.gegenbauer_c(n, a), 2, _MAX_PARAMETER),
    sp.jacobi: _limited(lambda n, a, b, x: x.jacobi_p(n, a, b), 3, _MAX_PARAMETER),
    # Elliptic integrals, of the parameter m = k²
    sp.elliptic_k: _real_where(acb.elliptic_k, lambda m: m < 1),
    sp.elliptic_e: _real_where(_elliptic_e, lambda *arguments: arguments[-1] <= 1),
    sp.elliptic_f: _real_where(acb.elliptic_f, lambda phi, m: m < 1),
    sp.elliptic_pi: _elliptic_pi,
}
