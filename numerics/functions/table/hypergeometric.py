"""The rows of the hypergeometric functions, and of the Whittaker, parabolic cylinder and Legendre functions."""

import sympy as sp
from sympy import I, S, exp, hyper, pi, sqrt

from numerics.functions import heads
from numerics.functions import hypergeometric as balls
from numerics.functions.heads import hyperu, pcfu, regularized, rgamma, sine_ratio, spherical_harmonic
from numerics.functions.rows import Cut, Evaluator, Row
from numerics.functions.wrappers import MAX_PARAMETER, limited, real_where

_HALF = S.Half
#: What shows that an italic P or Q is the function off the cut, as in the DLMF, and not Ferrers'.
_OFF_THE_CUT = "beside Psf Qsf Qbold Fbold cosh coth z >1"


def _regularized_slope(p: sp.Integer, *arguments: sp.Expr) -> sp.Expr:
    *parameters, z = arguments
    return sp.Mul(*parameters[:p]) * regularized(p, *(parameter + 1 for parameter in parameters), z)


def _turned_u(m: sp.Expr, a: sp.Expr, b: sp.Expr, z: sp.Expr) -> sp.Expr:
    """DLMF 13.2.12."""
    gained = 2 * pi * I * exp(-pi * I * b * m) * sine_ratio(m, b) * rgamma(1 + a - b) * regularized(1, a, b, z)
    return gained + exp(-2 * pi * I * b * m) * hyperu(a, b, z)


def _whittaker_m(m: sp.Expr, kappa: sp.Expr, mu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return _whittaker_factor(m, mu, z) * hyper([_HALF + mu - kappa], [1 + 2 * mu], z)


def _whittaker_w(m: sp.Expr, kappa: sp.Expr, mu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return _whittaker_factor(m, mu, z) * _turned_u(m, _HALF + mu - kappa, 1 + 2 * mu, z)


def _whittaker_factor(m: sp.Expr, mu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return exp(2 * pi * I * m * (_HALF + mu)) * exp(-z / 2) * z ** (_HALF + mu)


def _parabolic_v(a: sp.Expr, z: sp.Expr) -> sp.Expr:
    """From its value and its slope at 0 (DLMF 12.2.8, 12.2.9, 12.4.2)."""
    low, high = S.One / 4, S(3) / 4
    even = 2**low * rgamma(high - a / 2) ** 2 * rgamma(low + a / 2) * hyper([a / 2 + low], [_HALF], z**2 / 2)
    odd = 2**high * rgamma(low - a / 2) ** 2 * rgamma(high + a / 2) * hyper([a / 2 + high], [3 * _HALF], z**2 / 2)
    return pi * 2 ** (a / 2) * exp(-(z**2) / 4) * (even + z * odd)


def _parabolic_w(a: sp.Expr, x: sp.Expr) -> sp.Expr:
    """From its value and its slope at 0 (DLMF 12.14.1, 12.14.2, 12.14.8, 12.14.15 and 12.14.16)."""
    low, high = S.One / 4, S(3) / 4
    ratio = sp.Abs(sp.gamma(low + I * a / 2) / sp.gamma(high + I * a / 2))
    even = hyper([low - I * a / 2], [_HALF], I * x**2 / 2)
    odd = x * hyper([high - I * a / 2], [3 * _HALF], I * x**2 / 2)
    return exp(-I * x**2 / 4) * (2**-high * sqrt(ratio) * even - 2**-low / sqrt(ratio) * odd)


def _legendre(head: type, title: str, enclose: Evaluator, *printed: str) -> Row:
    on_the_cut = head in (heads.ferrers_p, heads.ferrers_q)

    def derivative(nu: sp.Expr, mu: sp.Expr, x: sp.Expr) -> sp.Expr:  # DLMF 14.10.4
        step = (nu - mu + 1) * (nu + mu + 1 if head is heads.olver_q else 1)
        return (step * head(nu + 1, mu, x) - (nu + 1) * x * head(nu, mu, x)) / (x**2 - 1)

    def is_real(nu: sp.Expr, mu: sp.Expr, x: sp.Expr) -> bool:
        return abs(x) < 1 if on_the_cut else x > 1 and (head is not heads.legendre_q or mu.is_integer())

    return Row(
        f"{head.__name__}(nu, mu, {'x' if on_the_cut else 'z'})",
        title,
        "14.3",
        limited(real_where(enclose, is_real), 2, MAX_PARAMETER),
        head=head,
        words="assoc_legendre" * (head is heads.ferrers_p),
        printed=printed,
        derivative=derivative,
        cut=Cut.OUTSIDE if on_the_cut else Cut.LEFT_OF_ONE,
        whole="nu mu",
    )


def _harmonic_slopes(n: sp.Expr, m: sp.Expr, theta: sp.Expr, phi: sp.Expr) -> tuple[sp.Expr | None, ...]:
    up, down = (
        sqrt((n - way * m) * (n + way * m + 1)) * exp(-way * I * phi) * spherical_harmonic(n, m + way, theta, phi)
        for way in (1, -1)
    )
    return None, None, (up - down) / 2, I * m * spherical_harmonic(n, m, theta, phi)


ROWS = [
    Row("hyper([a, …], [b, …], z)", "pFq; the cut is that of p = q + 1", "16.2", cut=Cut.RIGHT_OF_ONE),
    Row(
        "hyper_regularized([a, …], [b, …], z)",
        "pFq over Γ(b₁) ⋯ Γ(b_q)",
        "16.2",
        formula=lambda upper, lower, z: regularized(len(upper), *upper, *lower, z),
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row(
        "flat_hyper_regularized(p, a, …, b, …, z)",
        "the same, with p upper parameters",
        "16.2",
        balls.regularized,
        head=regularized,
        derivative=_regularized_slope,
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row("hyp0f1(b, z)", "₀F₁", "16.2", formula=lambda b, z: hyper([], [b], z)),
    Row(
        "hyp1f1(a, b, z)",
        "Kummer's M",
        "13.2",
        formula=lambda a, b, z: hyper([a], [b], z),
        printed=("M(a,b,z)", "F(a;b;z)", "Phi(a,b;z) shared"),
    ),
    Row(
        "olver_m(a, b, z)",
        "M(a, b, z)/Γ(b)",
        "13.2",
        formula=lambda a, b, z: regularized(1, a, b, z),
        printed=("Mbold(a,b,z) shared",),
    ),
    Row(
        "hyp2f1(a, b, c, z)",
        "Gauss's F",
        "15.2",
        formula=lambda a, b, c, z: hyper([a, b], [c], z),
        printed=("F(a,b;c;z)",),
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row(
        "olver_f(a, b, c, z)",
        "F(a, b; c; z)/Γ(c)",
        "15.2",
        formula=lambda a, b, c, z: regularized(2, a, b, c, z),
        printed=("Fbold(a,b;c;z)",),
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row(
        "hyperu(a, b, z)",
        "Tricomi's U",
        "13.2",
        limited(real_where(balls.tricomi, lambda a, b, z: z > 0), 2, MAX_PARAMETER),
        head=hyperu,
        printed=("U(a,b,z) shared", "Psi(a,b;z) shared"),
        derivative=lambda a, b, z: -a * hyperu(a + 1, b + 1, z),
        cut=Cut.LEFT,
        continued=_turned_u,
    ),
    Row(
        "whitm(kappa, mu, z)",
        "Whittaker's M",
        "13.14",
        formula=lambda kappa, mu, z: _whittaker_m(0, kappa, mu, z),
        printed=("M_{kappa,mu}(z) shared",),
        cut=Cut.LEFT,
        continued=_whittaker_m,
    ),
    Row(
        "whitw(kappa, mu, z)",
        "Whittaker's W",
        "13.14",
        formula=lambda kappa, mu, z: _whittaker_w(0, kappa, mu, z),
        printed=("W_{kappa,mu}(z) shared",),
        cut=Cut.LEFT,
        continued=_whittaker_w,
    ),
    Row(
        "pcfu(a, z)",
        "parabolic cylinder function U",
        "12.2",
        limited(real_where(balls.parabolic_u), most=MAX_PARAMETER),
        head=pcfu,
        printed=("U(a,z) shared",),
        derivative=lambda a, z: z / 2 * pcfu(a, z) - pcfu(a - 1, z),
    ),
    Row("pcfv(a, z)", "parabolic cylinder function V", "12.2", formula=_parabolic_v, printed=("V(a,z) shared",)),
    Row(
        "pcfw(a, x)",
        "parabolic cylinder function W, for real a",
        "12.14",
        formula=_parabolic_w,
        printed=("W(a,x) shared",),
        real="a",
    ),
    Row(
        "pcfd(nu, z)",
        "Whittaker's D",
        "12.2",
        formula=lambda nu, z: pcfu(-nu - _HALF, z),
        printed=("D_{nu}(z) beside nu e exp U H He",),
    ),
    _legendre(heads.legendre_p, "Legendre's P off the cut", balls.legendre_p, f"P_{{nu}}^{{mu}}(z) {_OFF_THE_CUT}"),
    _legendre(
        heads.legendre_q,
        "Legendre's Q off the cut",
        lambda nu, mu, z: z.legendre_q(nu, mu, type=3),
        *(f"Q_{{nu}}^{{mu}}(z) {_OFF_THE_CUT}", f"Q_{{nu}}(z) mu=0 {_OFF_THE_CUT}"),
    ),
    _legendre(
        heads.ferrers_p,
        "Ferrers' P, with the factor (−1)ᵐ",
        balls.ferrers_p,
        *("Psf_{nu}^{mu}(x)", "Psf_{nu}(x) mu=0", "P_{nu}^{mu}(x)", "P_{nu}^{(mu)}(x)"),
    ),
    _legendre(
        heads.ferrers_q,
        "Ferrers' Q",
        lambda nu, mu, x: x.legendre_q(nu, mu),
        *("Qsf_{nu}^{mu}(x)", "Qsf_{nu}(x) mu=0", "Q_{nu}^{mu}(x) shared", "Q_{nu}(x) mu=0 shared"),
    ),
    _legendre(heads.olver_q, "Olver's Q", balls.olver_q, "Qbold_{nu}^{mu}(z) shared", "Qbold_{nu}(z) mu=0 shared"),
    Row(
        "spherical_harmonic(l, m, theta, phi)",
        "spherical harmonic",
        "14.30",
        limited(balls.spherical_harmonic, 2, MAX_PARAMETER),
        head=spherical_harmonic,
        words="Ynm",
        printed=("Y_{l,m}(theta,phi)", "Y_{l}^{m}(theta,phi)"),
        variable=2,
        derivative=_harmonic_slopes,
        whole="l m",
        real="theta phi",
    ),
    Row("meijerg([[a, …], [a, …]], [[b, …], [b, …]], z)", "Meijer's G; read, but not evaluated", "16.17"),
    Row("appellf1(a, b, c, d, x, y)", "Appell's F₁; read, but not evaluated", "16.13"),
]
