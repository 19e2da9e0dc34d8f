"""The rows of the gamma and zeta functions, and of the integrals that are incomplete gamma functions."""

import sympy as sp
from flint import acb, arb
from sympy import I, S, cos, exp, hyper, pi, sin, sqrt

from numerics.functions import gamma as balls
from numerics.functions.heads import barnesg, qpochhammer, regularized, rgamma, sine_ratio, zeta_derivative
from numerics.functions.rows import Cut, Row
from numerics.functions.wrappers import MAX_PARAMETER, MAX_POLYLOG_ORDER, limited, on_the_real_axis, real_where

_HALF = S.Half


def _lower(s: acb, z: acb) -> acb:
    return z if z.is_zero() and s.real > 0 else z.gamma_lower(s)


def _rgamma_slope(z: sp.Expr) -> sp.Expr:
    """In the left half plane by reflection, since −ψ/Γ is ∞ · 0 at the poles."""
    reflected = sp.gamma(1 - z) * (cos(pi * z) - sin(pi * z) * sp.digamma(1 - z) / pi)
    return sp.Piecewise((-rgamma(z) * sp.digamma(z), sp.re(z) > _HALF), (reflected, True), evaluate=False)


def _incomplete_beta(x: sp.Expr, a: sp.Expr, b: sp.Expr) -> sp.Expr:
    return x**a / a * hyper([a, 1 - b], [a + 1], x)


def _sine_integral(a: sp.Expr, z: sp.Expr) -> sp.Expr:
    return z ** (a + 1) / (a + 1) * hyper([(a + 1) / 2], [(a + 3) / 2, 3 * _HALF], -(z**2) / 4)


def _cosine_integral(a: sp.Expr, z: sp.Expr) -> sp.Expr:
    return z**a / a * hyper([a / 2], [a / 2 + 1, _HALF], -(z**2) / 4)


def _repeated_erfc(n: sp.Expr, z: sp.Expr) -> sp.Expr:
    even = rgamma(n / 2 + 1) * hyper([-n / 2], [_HALF], -(z**2))
    odd = 2 * z * rgamma((n + 1) / 2) * hyper([(1 - n) / 2], [3 * _HALF], -(z**2))
    return (even - odd) / 2**n


def _voigt(x: sp.Expr, t: sp.Expr, sign: int) -> sp.Expr:
    plus, minus = (exp(z**2) * sp.erfc(z) for z in ((1 - unit * x) / (2 * sqrt(t)) for unit in (I, -I)))
    return sqrt(pi / t) / 4 * (plus + sign * minus) * (1 if sign > 0 else -I)


GAMMA = [
    Row("gamma(z)", "gamma function", "5.2", acb.gamma, printed=("Gamma(z)",)),
    Row("rgamma(z)", "1/Γ(z)", "5.2", acb.rgamma, head=rgamma, derivative=_rgamma_slope),
    Row("loggamma(z)", "ln Γ(z), continued from the real axis", "5.4", acb.lgamma, cut=Cut.LEFT),
    Row("digamma(z)", "ψ(z)", "5.2", acb.digamma, printed=("psi(z) shared",)),
    Row("trigamma(z)", "ψ′(z)", "5.15", lambda z: balls.polygamma(acb(1), z)),
    Row("polygamma(n, z)", "n-th derivative of ψ", "5.15", limited(balls.polygamma), printed=("psi^{(n)}(z) shared",)),
    Row("factorial(n)", "n!", "5.4", lambda n: (n + 1).gamma()),
    Row("factorial2(n)", "n!!", "5.4", balls.double_factorial),
    Row("binomial(n, k)", "binomial coefficient", "1.2", balls.binomial),
    Row("rf(a, n)", "Pochhammer's symbol (a)ₙ", "5.2", balls.rising, words="RisingFactorial"),
    Row("ff(a, n)", "falling factorial", "5.2", balls.falling, words="FallingFactorial"),
    Row("beta(a, b)", "beta function", "5.12", balls.beta, printed=("B(a,b) shared",)),
    Row("barnesg(z)", "Barnes' G", "5.17", limited(acb.barnes_g), head=barnesg, printed=("G(z) beside Gamma",)),
    Row("qpochhammer(a, q, n)", "(a; q)ₙ", "5.18", balls.q_pochhammer, head=qpochhammer, whole="n"),
    Row(
        "qgamma(z, q)",
        "q-gamma function",
        "5.18",
        formula=lambda z, q: qpochhammer(q, q, z - 1) * (1 - q) ** (1 - z),
        printed=("Gamma_{q}(z) shared",),
        variable=0,
    ),
    Row(
        "lowergamma(a, z)",
        "lower incomplete gamma function",
        "8.2",
        limited(real_where(_lower, lambda s, z: z > 0 or s.is_integer()), most=MAX_PARAMETER),
        printed=("gamma(a,z)",),
        cut=Cut.LEFT,
        continued=lambda m, a, z: exp(2 * pi * I * m * a) * sp.lowergamma(a, z),
    ),
    Row(
        "uppergamma(a, z)",
        "upper incomplete gamma function",
        "8.2",
        limited(real_where(lambda s, z: z.gamma_upper(s), lambda s, z: z > 0)),
        printed=("Gamma(a,z)",),
        cut=Cut.LEFT,
        continued=lambda m, a, z: (
            exp(2 * pi * I * m * a) * sp.uppergamma(a, z)
            - 2 * pi * I * exp(pi * I * m * a) * sine_ratio(m, a) * rgamma(1 - a)
        ),
    ),
    Row(
        "gamma_star(a, z)",
        "Tricomi's incomplete gamma function",
        "8.2",
        formula=lambda a, z: exp(-z) * regularized(1, 1, a + 1, z),
        printed=("gamma^{*}(a,z)",),
    ),
    Row(
        "gamma_p(a, z)",
        "γ(a, z)/Γ(a)",
        "8.2",
        formula=lambda a, z: z**a * exp(-z) * regularized(1, 1, a + 1, z),
        printed=("P(a,z) shared",),
        cut=Cut.LEFT,
    ),
    Row(
        "gamma_q(a, z)",
        "Γ(a, z)/Γ(a)",
        "8.2",
        formula=lambda a, z: sp.uppergamma(a, z) * rgamma(a),
        printed=("Q(a,z) shared",),
        cut=Cut.LEFT,
    ),
    Row(
        "incomplete_beta(x, a, b)",
        "incomplete beta function",
        "8.17",
        formula=_incomplete_beta,
        printed=("B_{x}(a,b)",),
        variable=0,
        cut=Cut.ENDS,
    ),
    Row(
        "beta_ratio(x, a, b)",
        "the same over B(a, b)",
        "8.17",
        formula=lambda x, a, b: _incomplete_beta(x, a, b) * sp.gamma(a + b) * rgamma(a) * rgamma(b),
        printed=("I_{x}(a,b) shared",),
        variable=0,
        cut=Cut.ENDS,
    ),
]

ZETA = [
    Row(
        "zeta(s, a?)",
        "Riemann's and Hurwitz's ζ",
        "25.11",
        balls.zeta,
        printed=("zeta(s)", "zeta(s,a)"),
        variable=0,
        derivative=lambda s, a=S.One: zeta_derivative(1, s, a),
    ),
    Row(
        "zeta_derivative(n, s, a)",
        "n-th derivative of ζ(s, a) by s",
        "25.11",
        balls.zeta_derivative,
        head=zeta_derivative,
        variable=1,
        derivative=lambda n, s, a: zeta_derivative(n + 1, s, a),
    ),
    Row(
        "riemann_xi(s)",
        "Riemann's ξ",
        "25.4",
        formula=lambda s: (s - 1) * sp.gamma(s / 2 + 1) * pi ** (-s / 2) * sp.zeta(s),
        printed=("xi(s) beside zeta Gamma",),
    ),
    Row("dirichlet_eta(s, a?)", "alternating ζ", enclose=limited(balls.eta), variable=0),
    Row(
        "stieltjes(n, a?)",
        "Stieltjes constant",
        "25.2",
        limited(balls.stieltjes, most=MAX_POLYLOG_ORDER),
        printed=("gamma_{n} beside zeta",),
        whole="n",
    ),
    Row(
        "polylog(s, z)",
        "polylogarithm",
        "25.12",
        limited(real_where(balls.polylog, lambda s, z: z <= 1), most=MAX_POLYLOG_ORDER),
        printed=("Li_{s}(z)",),
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row(
        "lerchphi(z, s, a)",
        "Lerch's transcendent",
        "25.14",
        limited(real_where(acb.lerch_phi, lambda z, s, a: z < 1 and a > 0), 3, MAX_POLYLOG_ORDER),
        printed=("Phi(z,s,a) shared",),
        variable=0,
        cut=Cut.RIGHT_OF_ONE,
    ),
]

INTEGRALS = [
    Row(
        "expint(p, z)",
        "generalised exponential integral",
        "8.19",
        limited(real_where(lambda s, z: z.expint(s), lambda s, z: z > 0)),
        printed=("E_{p}(z) shared",),
        cut=Cut.LEFT,
        continued=lambda m, p, z: (
            sp.expint(p, z) + 2 * pi * I * exp(pi * I * m * p) * rgamma(p) * sine_ratio(m, p) * z ** (p - 1)
        ),
    ),
    Row(
        "E1(z)",
        "exponential integral E₁",
        "6.2",
        formula=sp.E1,
        cut=Cut.LEFT,
        continued=lambda m, z: sp.E1(z) - 2 * pi * I * m,
    ),
    Row("Ei(z)", "exponential integral, real on the real axis", "6.2", real_where(acb.ei), cut=Cut.LEFT),
    Row("Ein(z)", "entire exponential integral", "6.2", formula=lambda z: z * hyper([1, 1], [2, 2], -z)),
    Row("li(z)", "logarithmic integral", "6.2", real_where(acb.li, lambda x: x >= 0), cut=Cut.LEFT_OF_ONE),
    Row(
        "Li(z)", "li(z) − li(2)", "", real_where(lambda z: z.li() - acb(2).li(), lambda x: x >= 0), cut=Cut.LEFT_OF_ONE
    ),
    Row("Si(z)", "sine integral", "6.2", acb.si),
    Row("shifted_si(z)", "Si(z) − π/2", "6.2", formula=lambda z: sp.Si(z) - pi / 2, printed=("si(z)",)),
    Row(
        "Ci(z)",
        "cosine integral",
        "6.2",
        real_where(acb.ci, lambda x: x > 0),
        cut=Cut.LEFT,
        continued=lambda m, z: sp.Ci(z) + 2 * pi * I * m,
    ),
    Row(
        "entire_ci(z)",
        "entire cosine integral",
        "6.2",
        formula=lambda z: z**2 / 4 * hyper([1, 1], [2, 2, 3 * _HALF], -(z**2) / 4),
        printed=("Cin(z)",),
    ),
    Row("Shi(z)", "hyperbolic sine integral", "6.2", acb.shi),
    Row(
        "Chi(z)",
        "hyperbolic cosine integral",
        "6.2",
        real_where(acb.chi, lambda x: x > 0),
        cut=Cut.LEFT,
        continued=lambda m, z: sp.Chi(z) + 2 * pi * I * m,
    ),
    Row("lower_si(a, z)", "∫ tᵃ⁻¹ sin t from 0", "8.21", formula=_sine_integral, printed=("Si(a,z)",), cut=Cut.LEFT),
    Row("lower_ci(a, z)", "∫ tᵃ⁻¹ cos t from 0", "8.21", formula=_cosine_integral, printed=("Ci(a,z)",), cut=Cut.LEFT),
    Row(
        "upper_si(a, z)",
        "∫ tᵃ⁻¹ sin t to ∞",
        "8.21",
        formula=lambda a, z: sp.gamma(a) * sin(pi * a / 2) - _sine_integral(a, z),
        printed=("si(a,z)",),
        cut=Cut.LEFT,
    ),
    Row(
        "upper_ci(a, z)",
        "∫ tᵃ⁻¹ cos t to ∞",
        "8.21",
        formula=lambda a, z: sp.gamma(a) * cos(pi * a / 2) - _cosine_integral(a, z),
        printed=("ci(a,z)",),
        cut=Cut.LEFT,
    ),
    Row("erf(z)", "error function", "7.2", acb.erf, words="Erf"),
    Row("erfc(z)", "1 − erf(z)", "7.2", acb.erfc, words="Erfc"),
    Row("erfi(z)", "−i erf(iz)", "", acb.erfi),
    Row(
        "erfinv(x)",
        "inverse of erf",
        "7.17",
        on_the_real_axis(arb.erfinv, "erfinv"),
        words="inverf",
    ),
    Row(
        "erfcinv(x)",
        "inverse of erfc",
        "7.17",
        on_the_real_axis(arb.erfcinv, "erfcinv"),
        words="inverfc",
    ),
    Row("repeated_erfc(n, z)", "n-fold integral of erfc", "7.18", formula=_repeated_erfc, whole="n"),
    Row(
        "faddeeva(z)",
        "Faddeeva's function",
        "7.2",
        formula=lambda z: exp(-(z**2)) * sp.erfc(-I * z),
        printed=("w(z) beside erf erfc erfi",),
    ),
    Row(
        "dawson(z)",
        "Dawson's integral",
        "7.2",
        formula=lambda z: sqrt(pi) / 2 * exp(-(z**2)) * sp.erfi(z),
        printed=("F(z) beside erf erfc erfi",),
    ),
    Row("fresnels(z)", "Fresnel's sine integral", "7.2", acb.fresnel_s, printed=("S(z) beside pi C",)),
    Row("fresnelc(z)", "Fresnel's cosine integral", "7.2", acb.fresnel_c, printed=("C(z) beside pi S",)),
    Row("voigt_u(x, t)", "Voigt's U", "7.19", formula=lambda x, t: _voigt(x, t, 1), printed=("Usf(x,t)",), variable=0),
    Row("voigt_v(x, t)", "Voigt's V", "7.19", formula=lambda x, t: _voigt(x, t, -1), printed=("Vsf(x,t)",), variable=0),
]
