"""The rows of the elementary functions."""

from functools import partial

import sympy as sp
from flint import acb, arb

from numerics.errors import Unsupported
from numerics.functions import elementary
from numerics.functions.elementary import NO_VALUE, as_integer, of_reciprocal
from numerics.functions.heads import many_valued
from numerics.functions.rows import Cut, Formula, Row
from numerics.functions.wrappers import real_where

_TITLES = {"sin": "sine", "cos": "cosine", "tan": "tangent", "cot": "cotangent", "sec": "secant", "csc": "cosecant"}
_TITLES |= {f"{name}h": f"hyperbolic {title}" for name, title in _TITLES.items()}
CIRCULAR = tuple(_TITLES)

_atanh = real_where(acb.atanh, lambda x: abs(x) < 1)
_INVERSES = {
    "sin": (acb.asin, Cut.OUTSIDE),
    "cos": (acb.acos, Cut.OUTSIDE),
    "tan": (acb.atan, Cut.IMAGINARY_OUTSIDE),
    "cot": (of_reciprocal(acb.atan, lambda: acb.pi() / 2), Cut.IMAGINARY_INSIDE),
    "sec": (of_reciprocal(acb.acos), Cut.INSIDE),
    "csc": (of_reciprocal(acb.asin), Cut.INSIDE),
    "sinh": (acb.asinh, Cut.IMAGINARY_OUTSIDE),
    "cosh": (acb.acosh, Cut.LEFT_OF_ONE),
    "tanh": (_atanh, Cut.OUTSIDE),
    "coth": (of_reciprocal(_atanh, lambda: acb.pi() * 0.5j), Cut.INSIDE),
    "sech": (of_reciprocal(acb.acosh), Cut.ENDS),
    "csch": (of_reciprocal(acb.asinh), Cut.IMAGINARY_INSIDE),
}
# SymPy's rules for these two have the wrong sign in the left half plane.
_SLOPES: dict[str, Formula] = {
    "cosh": lambda z: 1 / (sp.sqrt(z - 1) * sp.sqrt(z + 1)),
    "sech": lambda z: -1 / (z**2 * sp.sqrt(1 / z - 1) * sp.sqrt(1 / z + 1)),
}


def _direct(name: str) -> Row:
    section, words = "4.28" if name.endswith("h") else "4.14", {"csc": "cosec", "csch": "cosech"}.get(name, "")
    return Row(f"{name}(z)", _TITLES[name], section, getattr(acb, name), words=words)


def _inverse(name: str) -> Row:
    (enclose, cut), section = _INVERSES[name], "4.37" if name.endswith("h") else "4.23"
    title, words = f"inverse {_TITLES[name]}", f"arc{name} ar{name}"
    return Row(f"a{name}(z)", title, section, enclose, words=words, cut=cut, derivative=_SLOPES.get(name))


def _general_inverse(name: str) -> Row:
    formula, section = partial(_some_value, getattr(sp, f"a{name}")), "4.37" if name.endswith("h") else "4.23"
    return Row(f"Arc{name}(z)", f"any inverse {_TITLES[name]}", section, formula=formula)


def _some_value(principal: Formula, z: sp.Expr) -> sp.Expr:
    return many_valued(principal(z))


def _no_branch(_: acb) -> acb:
    raise Unsupported("a many-valued function stands here, and the formula does not say which value it takes")


def _lambert_w(z: acb, branch: acb | None = None) -> acb:
    index = 0 if branch is None else as_integer(branch)
    return NO_VALUE if index is None else z.lambertw(index)


#: Functions that jump, so that a ball around the jump does not tell their value.
STEPS = [
    Row("sign(z)", "z/|z|, and 0 at 0", enclose=acb.sgn, words="sgn"),
    Row("floor(z)", "floor", enclose=elementary.floor),
    Row("ceiling(z)", "ceiling", enclose=lambda z: -elementary.floor(-z), words="ceil"),
    Row("frac(z)", "fractional part", enclose=lambda z: z - elementary.floor(z)),
    Row("Mod(x, p)", "remainder, with the sign of p", enclose=elementary.modulo),
    Row("Heaviside(x, h?)", "unit step; h, or else 1/2, at 0", enclose=elementary.heaviside, variable=0),
    Row("KroneckerDelta(j, k)", "Kronecker's delta", enclose=elementary.kronecker_delta),
]

ROWS = [
    Row("exp(z)", "exponential", "4.2", acb.exp),
    Row(
        "log(z, b?)",
        "natural logarithm, or that to base b",
        "4.2",
        lambda z, base=None: z.log() if base is None else z.log() / base.log(),
        words="ln Log",
        variable=0,
        cut=Cut.LEFT,
    ),
    Row("log10(z)", "logarithm to base 10", "4.2", formula=lambda z: sp.log(z, 10), words="lg", cut=Cut.LEFT),
    Row("log2(z)", "logarithm to base 2", "4.2", formula=lambda z: sp.log(z, 2), cut=Cut.LEFT),
    Row("any_log(z)", "any logarithm", "4.2", formula=partial(_some_value, sp.log), printed=("Ln(z)",)),
    Row("sqrt(z)", "square root", "4.2", formula=sp.sqrt, cut=Cut.LEFT),
    Row("cbrt(z)", "principal cube root", "4.2", formula=sp.cbrt, cut=Cut.LEFT),
    Row("root(z, n)", "principal n-th root", "4.2", formula=lambda z, n: z ** (1 / n), variable=0, cut=Cut.LEFT),
    Row("Rational(p, q)", "p/q", formula=lambda p, q: p / q),
    *map(_direct, CIRCULAR),
    *map(_inverse, CIRCULAR),
    *map(_general_inverse, CIRCULAR),
    Row("many_valued(w)", "any value whose principal one is w", enclose=_no_branch, head=many_valued),
    Row("sinc(z)", "sin(z)/z", enclose=acb.sinc),
    Row("atan2(y, x)", "angle of the point (x, y)", enclose=elementary.atan2),
    Row(
        "gudermannian(x)",
        "Gudermannian",
        "4.23",
        formula=lambda x: 2 * sp.atan(sp.tanh(x / 2)),
        printed=("gd(x)",),
        cut=Cut.OTHER,
    ),
    Row(
        "inverse_gudermannian(x)",
        "inverse Gudermannian",
        "4.23",
        formula=lambda x: 2 * sp.atanh(sp.tan(x / 2)),
        printed=("gd^{-1}(x)",),
        cut=Cut.OTHER,
    ),
    Row(
        "LambertW(z, k?)",
        "Lambert's W, on branch k",
        "4.13",
        _lambert_w,
        words="lambertw",
        printed=("W(z) shared", "W_{0}(z) shared", "W_{-1}(z) k=-1 shared", "W_{k}(z) beside exp e ln"),
        variable=0,
        cut=Cut.OTHER,
    ),
    Row("Abs(z)", "modulus", enclose=lambda z: acb(abs(z)), words="abs"),
    Row("re(z)", "real part", enclose=lambda z: acb(z.real), words="Re"),
    Row("im(z)", "imaginary part", enclose=lambda z: acb(z.imag), words="Im"),
    Row(
        "arg(z)",
        "phase, in (−π, π]",
        enclose=lambda z: NO_VALUE if z.contains(0) else acb(z.arg()),
        words="Arg",
        printed=("ph(z)",),
        cut=Cut.LEFT,
    ),
    Row("conjugate(z)", "complex conjugate", enclose=acb.conjugate, words="conj"),
    Row("Min(x, …)", "least", enclose=elementary.extremum(arb.min), words="min"),
    Row("Max(x, …)", "greatest", enclose=elementary.extremum(arb.max), words="max"),
    *STEPS,
]
