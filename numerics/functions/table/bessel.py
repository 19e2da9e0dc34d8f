"""The rows of the Airy and Bessel functions and of their relatives."""

from functools import partial

import sympy as sp
from flint import acb, arb
from sympy import I, Rational, S, besseli, besselj, besselk, bessely, cos, exp, hankel1, hankel2, pi, sqrt

from numerics.functions import bessel as balls
from numerics.functions import heads
from numerics.functions.heads import regularized, sine_ratio, turns
from numerics.functions.rows import Cut, Evaluator, Formula, Row
from numerics.functions.wrappers import limited
from numerics.functions.zeros import airy_zero, bessel_zero, besseljzero

_HALF = S.Half


def _phase(m: sp.Expr, nu: sp.Expr) -> sp.Expr:
    return exp(2 * pi * I * m * nu)


# After m whole turns (DLMF 10.11.1 to 10.11.4, 10.34.1, 10.34.2).
def _turned_j(m: sp.Expr, nu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return _phase(m, nu) * besselj(nu, z)


def _turned_y(m: sp.Expr, nu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return _phase(-m, nu) * bessely(nu, z) + 2 * I * sine_ratio(2 * m, nu) * cos(pi * nu) * besselj(nu, z)


def _turned_h1(m: sp.Expr, nu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return sine_ratio(1 - 2 * m, nu) * hankel1(nu, z) - exp(-pi * I * nu) * sine_ratio(2 * m, nu) * hankel2(nu, z)


def _turned_h2(m: sp.Expr, nu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return sine_ratio(1 + 2 * m, nu) * hankel2(nu, z) + exp(pi * I * nu) * sine_ratio(2 * m, nu) * hankel1(nu, z)


def _turned_i(m: sp.Expr, nu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return _phase(m, nu) * besseli(nu, z)


def _turned_k(m: sp.Expr, nu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return _phase(-m, nu) * besselk(nu, z) - pi * I * sine_ratio(2 * m, nu) * besseli(nu, z)


def _cylinder(name: str, title: str, section: str, enclose: Evaluator, turned: Formula, *printed: str) -> Row:
    return Row(f"{name}(nu, z)", title, section, limited(enclose), printed=printed, cut=Cut.LEFT, continued=turned)


def _spherical(name: str, title: str, *printed: str, **method: Formula) -> Row:
    return Row(f"{name}(n, z)", title, "10.47", printed=printed, whole="n", **method)  # type: ignore[arg-type]


def _spherical_hankel(unit: complex) -> Evaluator:
    """Far from the real axis j ± iy cancels, so there it goes by the Hankel function."""

    def enclose(n: acb, z: acb) -> acb:
        if z.imag.contains(0):
            return balls.spherical_j(n, z) + unit * balls.spherical_y(n, z)
        return (acb.pi() / 2).sqrt() / z.sqrt() * (balls.hankel1 if unit == 1j else balls.hankel2)(n + 0.5, z)

    return limited(enclose)


def _kelvin(name: str, regular: bool, weight: sp.Expr, beside: str = "") -> Row:
    """One part of exp(νπi/2) I_ν(x exp(πi/4)), or of exp(−νπi/2) K_ν(x exp(πi/4)) (DLMF 10.61.1, 10.61.2)."""

    def formula(nu: sp.Expr, x: sp.Expr) -> sp.Expr:
        turned, way = (_turned_i, 1) if regular else (_turned_k, -1)
        above, below = (
            exp(2 * pi * I * way * h * nu) * turned(turns(x, h), nu, x * exp(pi * I * h))
            for h in (Rational(1, 4), Rational(-1, 4))
        )
        return weight * above + weight.conjugate() * below

    printed = (f"{name}_{{nu}}(x)", f"{name}(x) nu=0{beside}")
    return Row(f"kelvin_{name}(nu, x)", f"Kelvin's {name}", "10.61", formula=formula, printed=printed, cut=Cut.LEFT)


def _struve(sign: int, nu: sp.Expr, z: sp.Expr) -> sp.Expr:
    return (z / 2) ** (nu + 1) * regularized(1, 1, 3 * _HALF, nu + 3 * _HALF, sign * z**2 / 4)


def _anger_parts(nu: sp.Expr, z: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The even and the odd series in Anger's and Weber's functions (DLMF 11.10.10, 11.10.11)."""
    even, odd = (regularized(1, 1, middle + nu / 2, middle - nu / 2, -(z**2) / 4) for middle in (1, 3 * _HALF))
    return even, z / 2 * odd


def _anger(nu: sp.Expr, z: sp.Expr) -> sp.Expr:
    even, odd = _anger_parts(nu, z)
    return sp.cos(pi * nu / 2) * even + sp.sin(pi * nu / 2) * odd


def _weber(nu: sp.Expr, z: sp.Expr) -> sp.Expr:
    even, odd = _anger_parts(nu, z)
    return sp.sin(pi * nu / 2) * even - sp.cos(pi * nu / 2) * odd


def _struve_row(letter: str, title: str, sign: int, less: Formula = lambda *_: 0) -> Row:
    return Row(
        f"struve{letter.lower()}(nu, z)",
        title,
        "11.2",
        formula=lambda nu, z: _struve(sign, nu, z) - less(0, nu, z),
        printed=(f"{letter}bold_{{nu}}(z) shared",),
        cut=Cut.LEFT,
        continued=lambda m, nu, z: _phase(m, nu) * _struve(sign, nu, z) - less(m, nu, z),
    )


def _scorer(z: sp.Expr) -> sp.Expr:
    """The solution of w″ − zw = 1/π that starts flat from 0."""
    return z**2 / (2 * pi) * sp.hyper([1], [Rational(4, 3), Rational(5, 3)], z**3 / 9)


def _imaginary_order(letter: str, function: Formula, factor: Formula = lambda _: 1) -> Row:
    return Row(
        f"bessel{letter.lower()}_tilde(nu, x)",
        f"real {letter} of imaginary order",
        "10.24" if letter in "JY" else "10.45",
        formula=lambda nu, x: factor(pi * nu / 2) * (function(I * nu, x) + function(-I * nu, x)) / 2,
        printed=(f"{letter}tilde_{{nu}}(x) shared",),
        cut=Cut.LEFT,
    )


def _zero_row(kind: str, head: type) -> Row:
    title = f"m-th zero of {kind}".replace("'", "′")
    printed = (f"{kind.lower()}_{{nu,m}} {'shared' if kind[0] == 'J' else 'beside Y J j'}",)
    return Row(
        f"{head.__name__}(nu, m)", title, "10.21", partial(bessel_zero, kind), head=head, printed=printed, whole="m"
    )


ROWS = [
    Row("airyai(z)", "Airy's Ai", "9.2", acb.airy_ai, words="Ai"),
    Row("airybi(z)", "Airy's Bi", "9.2", acb.airy_bi, words="Bi"),
    Row("airyaiprime(z)", "Ai′", "9.2", lambda z: z.airy_ai(1)),
    Row("airybiprime(z)", "Bi′", "9.2", lambda z: z.airy_bi(1)),
    Row(
        "airyaizero(k, d)",
        "k-th zero of Ai (d = 0) or of Ai′ (d = 1)",
        "9.9",
        partial(airy_zero, arb.airy_ai_zero),
        head=heads.airyaizero,
        printed=("a_{k} d=0 beside Ai", "a'_{k} d=1 beside Ai"),
        whole="k",
    ),
    Row(
        "airybizero(k, d)",
        "the same of Bi",
        "9.9",
        partial(airy_zero, arb.airy_bi_zero),
        head=heads.airybizero,
        printed=("b_{k} d=0 beside Bi", "b'_{k} d=1 beside Bi"),
        whole="k",
    ),
    Row("scorergi(z)", "Scorer's Gi", "9.12", formula=lambda z: sp.airybi(z) / 3 - _scorer(z), printed=("Gi(z)",)),
    Row("scorerhi(z)", "Scorer's Hi", "9.12", formula=lambda z: 2 * sp.airybi(z) / 3 + _scorer(z), printed=("Hi(z)",)),
    _cylinder("besselj", "Bessel's J", "10.2", balls.bessel_j, _turned_j, "J_{nu}(z)"),
    _cylinder("bessely", "Bessel's Y", "10.2", balls.bessel_y, _turned_y, "Y_{nu}(z)", "N_{nu}(z)"),
    _cylinder("hankel1", "Hankel's H⁽¹⁾", "10.2", balls.hankel1, _turned_h1, "H_{nu}^{(1)}(z)"),
    _cylinder("hankel2", "Hankel's H⁽²⁾", "10.2", balls.hankel2, _turned_h2, "H_{nu}^{(2)}(z)"),
    _cylinder("besseli", "modified Bessel function I", "10.25", balls.bessel_i, _turned_i, "I_{nu}(z)"),
    _cylinder("besselk", "modified Bessel function K", "10.25", balls.bessel_k, _turned_k, "K_{nu}(z)"),
    Row(
        "cylinder_function(A, B, nu, z)",
        "any cylinder function, A J + B Y",
        "10.2",
        formula=lambda a, b, nu, z: a * besselj(nu, z) + b * bessely(nu, z),
        printed=("Ccal_{nu}(z) A=C_J B=C_Y shared", "Dcal_{nu}(z) A=D_J B=D_Y beside Ccal"),
        cut=Cut.LEFT,
        continued=lambda m, a, b, nu, z: a * _turned_j(m, nu, z) + b * _turned_y(m, nu, z),
    ),
    Row(
        "modified_cylinder(A, B, nu, z)",
        "A I + B exp(νπi) K",
        "10.25",
        formula=lambda a, b, nu, z: a * besseli(nu, z) + b * exp(pi * I * nu) * besselk(nu, z),
        printed=("Zcal_{nu}(z) A=Z_I B=Z_K shared",),
        cut=Cut.LEFT,
    ),
    _imaginary_order("J", besselj, sp.sech),
    _imaginary_order("Y", bessely, sp.sech),
    _imaginary_order("I", besseli),
    _imaginary_order("K", besselk),
    _zero_row("J", besseljzero),
    _zero_row("Y", heads.besselyzero),
    _zero_row("J'", heads.besseljprimezero),
    _zero_row("Y'", heads.besselyprimezero),
    _spherical(
        "jn", "spherical Bessel function j", "jsf_{n}(z)", "j_{n}(z) shared", enclose=limited(balls.spherical_j)
    ),
    _spherical(
        "yn", "spherical Bessel function y", "ysf_{n}(z)", "y_{n}(z) shared", enclose=limited(balls.spherical_y)
    ),
    _spherical("hn1", "j + iy", "hsf_{n}^{(1)}(z)", "h_{n}^{(1)}(z) shared", enclose=_spherical_hankel(1j)),
    _spherical("hn2", "j − iy", "hsf_{n}^{(2)}(z)", "h_{n}^{(2)}(z) shared", enclose=_spherical_hankel(-1j)),
    _spherical(
        "spherical_i1",
        "modified spherical function i⁽¹⁾",
        *("isf_{n}^{(1)}(z)", "i_{n}^{(1)}(z) shared", "isf_{n}(z)"),
        formula=lambda n, z: sqrt(pi) / 2 * (z / 2) ** n * regularized(0, n + 3 * _HALF, z**2 / 4),
    ),
    _spherical(
        "spherical_i2",
        "modified spherical function i⁽²⁾",
        *("isf_{n}^{(2)}(z)", "i_{n}^{(2)}(z) shared"),
        formula=lambda n, z: sqrt(pi) / 2 * (z / 2) ** (-n - 1) * regularized(0, _HALF - n, z**2 / 4),
    ),
    _spherical(
        "spherical_k",
        "modified spherical function k",
        *("ksf_{n}(z)", "k_{n}(z) shared"),
        formula=lambda n, z: sqrt(pi / 2) / sqrt(z) * besselk(n + _HALF, z),
    ),
    _kelvin("ber", True, _HALF),
    _kelvin("bei", True, -I / 2),
    _kelvin("ker", False, _HALF, " beside kei ber bei K pi"),
    _kelvin("kei", False, -I / 2),
    _struve_row("H", "Struve's H", -1),
    _struve_row("L", "Struve's L", 1),
    _struve_row("K", "Struve's H less Y", -1, _turned_y),
    _struve_row("M", "Struve's L less I", 1, _turned_i),
    Row("angerj(nu, z)", "Anger's J", "11.10", formula=_anger, printed=("Jbold_{nu}(z) shared",)),
    Row("webere(nu, z)", "Weber's E", "11.10", formula=_weber, printed=("Ebold_{nu}(z) shared",)),
    Row(
        "sine_ratio(k, nu)",
        "sin(kνπ)/sin(νπ)",
        enclose=limited(balls.sine_ratio),
        head=sine_ratio,
    ),
    Row(
        "sheet_index(z, h)",
        "how often z exp(πih) has wound past the cut",
        enclose=balls.turns,
        head=turns,
        derivative=lambda z, h: (0, 0),
    ),
]
