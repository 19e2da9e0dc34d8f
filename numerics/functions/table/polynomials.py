"""The rows of the orthogonal polynomials and of the classical number sequences."""

import sympy as sp
from flint import acb
from sympy import I, S, exp, factorial, hyper, rf

from numerics.functions import gamma as balls
from numerics.functions.rows import Cut, Evaluator, Formula, Row
from numerics.functions.wrappers import MAX_PARAMETER, is_short_degree, limited, real_where

#: What shows that B_n or E_n is a classical number, and not a coefficient of the author's.
_AMONG_NUMBERS = "beside ! binomial zeta Gamma psi"


def _classical(call: str, title: str, enclose: Evaluator, printed: str, cut: Cut = Cut.NONE, **rest: Formula) -> Row:
    """The degree need not be whole; the cut is that of the function which then results."""
    orders = call.count(",")
    bounded = limited(enclose, orders, MAX_PARAMETER) if orders > 1 else limited(enclose)

    def evaluate(n: acb, *others: acb) -> acb:
        return (enclose if is_short_degree(n) else bounded)(n, *others)

    return Row(call, title, "18.3", evaluate, printed=tuple(printed.split()), cut=cut, whole="n", **rest)  # type: ignore[arg-type]


def _by_formula(call: str, title: str, section: str, printed: str, formula: Formula) -> Row:
    return Row(call, title, section, formula=formula, printed=(f"{printed} shared",), variable=1, whole="n")


def _shifted(polynomial: Formula, letter: str) -> Row:
    call, printed = f"shifted_{polynomial.__name__}(n, x)", f"{letter}_{{n}}^{{*}}(x) shared"
    title = f"{letter}(2x − 1)"
    return Row(call, title, "18.7", formula=lambda n, x: polynomial(n, 2 * x - 1), printed=(printed,), whole="n")


def _laguerre(n: acb, x: acb) -> acb:
    return x.hypgeom_1f1(-n, 1) if n.real < 0 else x.laguerre_l(n)


def _wilson(n: sp.Expr, square: sp.Expr, a: sp.Expr, *others: sp.Expr) -> sp.Expr:
    """Wilson's polynomial, or with one parameter less the continuous dual Hahn polynomial (DLMF 18.26.1, 18.26.2)."""
    root, last = I * sp.sqrt(square), [n + a + sum(others) - 1] * (len(others) == 3)
    series = hyper([-n, *last, a + root, a - root], [a + b for b in others], 1)
    return sp.Mul(*(rf(a + b, n) for b in others)) * series


def _on_quadratic_lattice(x: sp.Expr, c: sp.Expr, d: sp.Expr) -> list[sp.Expr]:
    """−y and y + c + d + 1, where x = y (y + c + d + 1)."""
    middle = (c + d + 1) / 2
    return [middle - sp.sqrt(middle**2 + x), middle + sp.sqrt(middle**2 + x)]


ROWS = [
    _classical(
        "legendre(n, x)",
        "Legendre's P",
        real_where(lambda n, x: x.legendre_p(n), lambda n, x: x > -1 or n.is_integer()),
        "P_{n}(x)",
        Cut.LEFT_OF_MINUS_ONE,
        derivative=lambda n, x: n * (n + 1) / 2 * hyper([1 - n, n + 2], [2], (1 - x) / 2),
    ),
    _classical("chebyshevt(n, x)", "Chebyshev's T", lambda n, x: x.chebyshev_t(n), "T_{n}(x)", Cut.LEFT_OF_MINUS_ONE),
    _classical(
        "chebyshevu(n, x)",
        "Chebyshev's U",
        lambda n, x: x.chebyshev_u(n),
        "U_{n}(x)",
        Cut.LEFT_OF_MINUS_ONE,
        derivative=lambda n, x: n * (n + 1) * (n + 2) / 3 * hyper([1 - n, n + 3], [S(5) / 2], (1 - x) / 2),
    ),
    _shifted(sp.chebyshevt, "T"),
    _shifted(sp.chebyshevu, "U"),
    _shifted(sp.legendre, "P"),
    Row(
        "chebyshevv(n, x)",
        "Chebyshev's V",
        "18.3",
        formula=lambda n, x: hyper([-n, n + 1], [S.Half], (1 - x) / 2),
        printed=("V_{n}(x) beside T U W P cos",),
        whole="n",
    ),
    Row(
        "chebyshevw(n, x)",
        "Chebyshev's W",
        "18.3",
        formula=lambda n, x: (2 * n + 1) * hyper([-n, n + 1], [S(3) / 2], (1 - x) / 2),
        printed=("W_{n}(x) beside T U V P sin",),
        whole="n",
    ),
    _classical("hermite(n, x)", "Hermite's H", lambda n, x: x.hermite_h(n), "H_{n}(x)"),
    _classical(
        "hermite_prob(n, x)", "Hermite's He", lambda n, x: 2 ** (-n / 2) * (x / acb(2).sqrt()).hermite_h(n), "He_{n}(x)"
    ),
    _classical(
        "laguerre(n, x)", "Laguerre's L", _laguerre, "L_{n}(x)", derivative=lambda n, x: -n * hyper([1 - n], [2], x)
    ),
    _classical(
        "assoc_laguerre(n, a, x)",
        "generalised Laguerre polynomial",
        lambda n, a, x: x.laguerre_l(n, a),
        "L_{n}^{(a)}(x) L_{n}^{a}(x)",
    ),
    _classical(
        "gegenbauer(n, a, x)",
        "Gegenbauer's C",
        lambda n, a, x: x.gegenbauer_c(n, a),
        "C_{n}^{(a)}(x) C_{n}^{a}(x)",
        Cut.LEFT_OF_MINUS_ONE,
    ),
    _classical(
        "jacobi(n, a, b, x)",
        "Jacobi's P",
        lambda n, a, b, x: x.jacobi_p(n, a, b),
        "P_{n}^{(a,b)}(x)",
        Cut.LEFT_OF_MINUS_ONE,
    ),
    _by_formula(
        "hahn(n, x, a, b, N)",
        "Hahn's Q",
        "18.20",
        "Q_{n}(x;a,b,N)",
        lambda n, x, a, b, size: hyper([-n, n + a + b + 1, -x], [a + 1, -size], 1),
    ),
    _by_formula(
        "krawtchouk(n, x, p, N)",
        "Krawtchouk's K",
        "18.20",
        "K_{n}(x;p,N)",
        lambda n, x, p, size: hyper([-n, -x], [-size], 1 / p),
    ),
    _by_formula(
        "meixner(n, x, b, c)",
        "Meixner's M",
        "18.20",
        "M_{n}(x;b,c)",
        lambda n, x, b, c: hyper([-n, -x], [b], 1 - 1 / c),
    ),
    _by_formula(
        "charlier(n, x, a)", "Charlier's C", "18.20", "C_{n}(x;a)", lambda n, x, a: hyper([-n, -x], [], -1 / a)
    ),
    _by_formula(
        "continuous_hahn(n, x, a, b, c, d)",
        "continuous Hahn polynomial",
        "18.20",
        "p_{n}(x;a,b,c,d)",
        lambda n, x, a, b, c, d: (
            (I**n * rf(a + c, n) * rf(a + d, n) / factorial(n))
            * hyper([-n, n + a + b + c + d - 1, a + I * x], [a + c, a + d], 1)
        ),
    ),
    _by_formula(
        "meixner_pollaczek(n, x, a, phi)",
        "Meixner–Pollaczek polynomial",
        "18.20",
        "P_{n}^{(a)}(x;phi)",
        lambda n, x, a, phi: (
            rf(2 * a, n) / factorial(n) * exp(I * n * phi) * hyper([-n, a + I * x], [2 * a], 1 - exp(-2 * I * phi))
        ),
    ),
    _by_formula("wilson(n, x, a, b, c, d)", "Wilson's W", "18.26", "W_{n}(x;a,b,c,d)", _wilson),
    _by_formula(
        "continuous_dual_hahn(n, x, a, b, c)", "continuous dual Hahn polynomial", "18.26", "S_{n}(x;a,b,c)", _wilson
    ),
    _by_formula(
        "racah(n, x, a, b, c, d)",
        "Racah's R",
        "18.26",
        "R_{n}(x;a,b,c,d)",
        lambda n, x, a, b, c, d: hyper(
            [-n, n + a + b + 1, *_on_quadratic_lattice(x, c, d)], [a + 1, b + d + 1, c + 1], 1
        ),
    ),
    _by_formula(
        "dual_hahn(n, x, c, d, N)",
        "dual Hahn polynomial",
        "18.26",
        "R_{n}(x;c,d,N)",
        lambda n, x, c, d, size: hyper([-n, *_on_quadratic_lattice(x, c, d)], [c + 1, -size], 1),
    ),
    _by_formula(
        "bessel_polynomial(n, x, a)",
        "Bessel polynomial",
        "18.34",
        "y_{n}(x;a)",
        lambda n, x, a: hyper([-n, n + a - 1], [], -x / 2),
    ),
    Row(
        "bernoulli(n, x?)",
        "Bernoulli polynomial; without x its value at 1, but B_n is that at 0",
        "24.2",
        limited(balls.bernoulli, most=MAX_PARAMETER),
        printed=("B_{n}(x) shared", f"B_{{n}} x=0 {_AMONG_NUMBERS}"),
        derivative=lambda n, x=None: None if x is None else n * sp.bernoulli(n - 1, x),
        whole="n",
    ),
    Row(
        "euler(n, x?)",
        "Euler polynomial; without x the Euler number",
        "24.2",
        limited(balls.euler, most=MAX_PARAMETER),
        printed=("E_{n}(x) beside B binomial", f"E_{{n}} {_AMONG_NUMBERS}"),
        derivative=lambda n, x=None: None if x is None else n * sp.euler(n - 1, x),
        whole="n",
    ),
    Row(
        "harmonic(n, s?)", "harmonic number", "25.11", balls.harmonic, printed=("H_{n} beside psi zeta ln",), whole="n"
    ),
    Row("catalan(n)", "Catalan number", "26.5", balls.catalan),
    Row("fibonacci(n, x?)", "Fibonacci number or polynomial", "26.11", balls.fibonacci),
    Row("lucas(n)", "Lucas number", enclose=balls.lucas),
]
