"""The rows of the elliptic integrals, the theta functions and Jacobi's elliptic functions. All take m = k²."""

from itertools import permutations

import sympy as sp
from flint import acb
from sympy import I, asin, elliptic_e, elliptic_f, elliptic_k, pi, sqrt

from numerics.functions import elliptic as balls
from numerics.functions import heads
from numerics.functions.heads import elliprd, elliprf, elliprj, jacobi_cn, jacobi_dn, jacobi_sn, theta_derivative
from numerics.functions.rows import Cut, Evaluator, Formula, Row
from numerics.functions.wrappers import real_where

_PRINCIPAL: dict[str, Formula] = {"s": jacobi_sn, "c": jacobi_cn, "d": jacobi_dn, "n": lambda z, m: 1}
#: The amplitude at which each function has the value x (DLMF 22.15.12 to 22.15.23).
_AMPLITUDES: dict[str, Formula] = {
    "sn": lambda x, m: asin(x),
    "cn": lambda x, m: sp.acos(x),
    "dn": lambda x, m: asin(sqrt((1 - x**2) / m)),
    "sd": lambda x, m: asin(x / sqrt(1 + m * x**2)),
    "cd": lambda x, m: sp.acos(x * sqrt((1 - m) / (1 - m * x**2))),
    "sc": lambda x, m: sp.atan(x),
    "cs": lambda x, m: pi / 2 - sp.atan(x),
}


def _printed(word: str) -> tuple[str, ...]:
    return f"{word}(z,k)", f"{word}(z|k)", f"{word}(z) m=k"


def _principal(place: int, head: type, derivative: Formula) -> Row:
    word = head.__name__.removeprefix("jacobi_")
    return Row(
        f"jacobi_{word}(z, m)",
        f"Jacobi's {word}",
        "22.2",
        lambda z, m: balls.sn_cn_dn(z, m)[place],
        head=head,
        printed=_printed(word),
        variable=0,
        derivative=derivative,
    )


def _quotient(p: str, q: str) -> Row:
    return Row(
        f"jacobi_{p}{q}(z, m)",
        f"Jacobi's {p}{q}",
        "22.2",
        formula=lambda z, m: _PRINCIPAL[p](z, m) / _PRINCIPAL[q](z, m),
        printed=_printed(p + q),
        variable=0,
    )


def _inverse(p: str, q: str) -> Row:
    def formula(x: sp.Expr, m: sp.Expr) -> sp.Expr:
        return elliptic_f(_AMPLITUDES[p + q](x, m) if p + q in _AMPLITUDES else _AMPLITUDES[q + p](1 / x, m), m)

    call, printed = f"jacobi_arc{p}{q}(z, m)", _printed(f"arc{p}{q}")
    return Row(call, f"inverse of {p}{q}", "22.15", formula=formula, printed=printed, variable=0, cut=Cut.OTHER)


def _carlson(letter: str, parameters: str, enclose: Evaluator, derivative: Formula | None = None) -> Row:
    name = f"ellipr{letter.lower()}"
    return Row(
        f"{name}({', '.join(parameters)})",
        f"Carlson's R_{letter}" + "; a principal value if the last argument is negative" * (letter in "CJ"),
        "19.2" if letter == "C" else "19.16",
        real_where(enclose, lambda *arguments: all(argument >= 0 for argument in arguments)),
        head=getattr(heads, name),
        printed=(f"R_{{{letter}}}({','.join(parameters)})",),
        derivative=derivative,
        cut=Cut.LEFT,
    )


def _bulirsch(call: str, formula: Formula) -> Row:
    word = call.partition("(")[0]
    printed = (call.replace(" ", ""),)
    return Row(f"bulirsch_{call}", f"Bulirsch's {word}", "19.2", formula=formula, printed=printed, cut=Cut.OTHER)


def _tangent_form(x: sp.Expr, kc: sp.Expr) -> tuple[sp.Expr, ...]:
    return sp.S.One, 1 + kc**2 * x**2, 1 + x**2


ROWS = [
    Row(
        "elliptic_k(m)",
        "complete integral K",
        "19.2",
        real_where(acb.elliptic_k, lambda m: m < 1),
        printed=("K(k) shared",),
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row(
        "elliptic_e(phi?, m)",
        "complete and incomplete E",
        "19.2",
        real_where(balls.second_kind, lambda *arguments: arguments[-1] <= 1),
        printed=("E(k) shared", "E(phi,k) shared", "E(phi|k) shared"),
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row(
        "elliptic_f(phi, m)",
        "incomplete F",
        "19.2",
        real_where(acb.elliptic_f, lambda phi, m: m < 1),
        printed=("F(phi,k) shared", "F(phi|k) shared"),
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row(
        "elliptic_pi(n, phi?, m)",
        "complete and incomplete Π",
        "19.2",
        balls.third_kind,
        printed=("Pi(n,k) shared", "Pi(n|k) shared", "Pi(n;phi|k) shared", "Pi(phi,n,k) shared"),
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row(
        "elliptic_d(phi, m)",
        "(F − E)/m",
        "19.2",
        formula=lambda phi, m: (elliptic_f(phi, m) - elliptic_e(phi, m)) / m,
        printed=("D(phi,k) shared",),
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row(
        "complete_elliptic_d(m)",
        "(K − E)/m",
        "19.2",
        formula=lambda m: elliprd(0, 1 - m, 1) / 3,
        printed=("D(k) beside k",),
        cut=Cut.RIGHT_OF_ONE,
    ),
    Row(
        "complementary_k(m)",
        "K(1 − m)",
        "19.2",
        formula=lambda m: elliptic_k(1 - m),
        printed=("K'(k) beside k m",),
        cut=Cut.LEFT,
    ),
    Row(
        "complementary_e(m)",
        "E(1 − m)",
        "19.2",
        formula=lambda m: elliptic_e(1 - m),
        printed=("E'(k) beside k m",),
        cut=Cut.LEFT,
    ),
    _carlson(
        "F",
        "xyz",
        acb.elliptic_rf,
        lambda x, y, z: tuple(-elliprd(*order) / 6 for order in ((y, z, x), (z, x, y), (x, y, z))),
    ),
    _carlson("D", "xyz", acb.elliptic_rd),
    _carlson("G", "xyz", acb.elliptic_rg),
    _carlson("J", "xyzp", balls.carlson_rj),
    _carlson("C", "xy", balls.carlson_rc),
    _bulirsch(
        "cel(kc, p, a, b)", lambda kc, p, a, b: a * elliprf(0, kc**2, 1) + (b - p * a) / 3 * elliprj(0, kc**2, 1, p)
    ),
    _bulirsch("el1(x, kc)", lambda x, kc: x * elliprf(*_tangent_form(x, kc))),
    _bulirsch(
        "el2(x, kc, a, b)",
        lambda x, kc, a, b: (
            a * x * elliprf(*_tangent_form(x, kc)) + (b - a) / 3 * x**3 * elliprd(*_tangent_form(x, kc))
        ),
    ),
    _bulirsch(
        "el3(x, kc, p)",
        lambda x, kc, p: (
            x * elliprf(*_tangent_form(x, kc)) + (1 - p) / 3 * x**3 * elliprj(*_tangent_form(x, kc), 1 + p * x**2)
        ),
    ),
    Row(
        "agm(a, g)",
        "arithmetic-geometric mean",
        "19.8",
        real_where(acb.agm, lambda a, g: a * g > 0),
        head=heads.agm,
        printed=("M(a,g) beside K R",),
        cut=Cut.OTHER,
    ),
    Row(
        "jtheta(j, z, q)",
        "theta function θ_j of the nome q",
        "20.2",
        formula=lambda j, z, q: theta_derivative(0, j, z, sp.log(q) / (pi * I)),
        printed=tuple(f"{word}_{{j}}(z,q) shared" for word in ("theta", "vartheta")),
        variable=1,
    ),
    Row(
        "theta_derivative(r, j, z, tau)",
        "r-th derivative of θ_j(z|τ) by z",
        "20.2",
        balls.theta,
        head=theta_derivative,
        printed=tuple(f"{word}_{{j}}(z|tau) r=0" for word in ("theta", "vartheta")),
        variable=2,
        derivative=lambda r, j, z, tau: (
            *(None, None),
            theta_derivative(r + 1, j, z, tau),
            -I * pi / 4 * theta_derivative(r + 2, j, z, tau),
        ),
    ),
    _principal(0, jacobi_sn, lambda z, m: jacobi_cn(z, m) * jacobi_dn(z, m)),
    _principal(1, jacobi_cn, lambda z, m: -jacobi_sn(z, m) * jacobi_dn(z, m)),
    _principal(2, jacobi_dn, lambda z, m: -m * jacobi_sn(z, m) * jacobi_cn(z, m)),
    *(_quotient(p, q) for p, q in permutations("scdn", 2) if q != "n"),
    *(_inverse(p, q) for p, q in permutations("scdn", 2)),
    Row(
        "jacobi_am(z, m)",
        "amplitude, for a real m and near the real axis",
        "22.16",
        balls.amplitude,
        head=heads.jacobi_am,
        printed=_printed("am"),
        variable=0,
        derivative=jacobi_dn,
    ),
    Row(
        "jacobi_zeta(z, m)",
        "Jacobi's Z",
        "22.16",
        real_where(balls.jacobi_zeta, lambda z, m: m < 1),
        head=heads.jacobi_zeta,
        printed=("Z(z|k) shared",),
        variable=0,
        derivative=lambda z, m: jacobi_dn(z, m) ** 2 - elliptic_e(m) / elliptic_k(m),
    ),
    Row(
        "jacobi_epsilon(z, m)",
        "∫ dn² from 0",
        "22.16",
        formula=lambda z, m: heads.jacobi_zeta(z, m) + z * elliptic_e(m) / elliptic_k(m),
        printed=("Ecal(z,k) shared",),
        variable=0,
    ),
]
