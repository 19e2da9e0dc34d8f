"""The functions and constants that have names."""

from collections.abc import Callable, Sequence

import sympy as sp

from derivations.claims.written import called
from derivations.readers.formulas import guards
from derivations.readers.formulas.syntax import Unreadable
from derivations.readers.formulas.terms import Term, commas
from numerics.functions.zeros import besseljzero

CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch")
_SYMPY_NAMES = """exp log sinc atan2 Abs sign re im arg conjugate floor ceiling frac Max Min Mod Heaviside
    KroneckerDelta factorial factorial2 binomial rf ff harmonic bernoulli euler fibonacci lucas catalan
    gamma loggamma digamma trigamma polygamma beta uppergamma lowergamma zeta dirichlet_eta polylog lerchphi LambertW
    erf erfc erfi erfinv erfcinv fresnels fresnelc Ei expint E1 li Li Si Ci Shi Chi
    besselj bessely besseli besselk hankel1 hankel2 jn yn airyai airybi airyaiprime airybiprime
    legendre assoc_legendre chebyshevt chebyshevu hermite hermite_prob laguerre assoc_laguerre gegenbauer jacobi Ynm
    hyper meijerg appellf1 elliptic_k elliptic_e elliptic_f elliptic_pi"""

FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    **{name: getattr(sp, name) for name in (*_SYMPY_NAMES.split(), *CIRCULAR, *(f"a{name}" for name in CIRCULAR))},
    "besseljzero": besseljzero,
    "sqrt": lambda z: guards.raised(z, sp.S.Half),
    "cbrt": lambda z: guards.raised(z, sp.Rational(1, 3)),
    "root": lambda z, n: guards.raised(z, guards.raised(n, sp.S.NegativeOne)),
    "log10": lambda z: sp.log(z, 10),
    "log2": lambda z: sp.log(z, 2),
    "Rational": lambda p, q: p * guards.raised(q, sp.S.NegativeOne),
    "hyp0f1": lambda b, z: sp.hyper([], [b], z),
    "hyp1f1": lambda a, b, z: sp.hyper([a], [b], z),
    "hyp2f1": lambda a, b, c, z: sp.hyper([a, b], [c], z),
    "det": lambda matrix: matrix.det(method="berkowitz"),
    "trace": lambda matrix: matrix.trace(),
    "transpose": lambda matrix: matrix.T,
    "adjoint": lambda matrix: matrix.H,
    "eye": lambda size: sp.ImmutableMatrix(sp.eye(range(guards.LARGEST_DEGREE).index(size))),
}
_ON_MATRICES = ("det", "trace", "transpose", "adjoint")
_ALIASES = {
    **{f"{prefix}{name}": f"a{name}" for name in CIRCULAR for prefix in ("arc", "ar")},
    **{"ln": "log", "Log": "log", "lg": "log10", "abs": "Abs", "sgn": "sign", "Re": "re", "Im": "im", "Arg": "arg"},
    **{"conj": "conjugate", "ceil": "ceiling", "max": "Max", "min": "Min", "tr": "trace", "Tr": "trace"},
    **{"Ai": "airyai", "Bi": "airybi", "cosec": "csc", "cosech": "csch", "Erf": "erf", "Erfc": "erfc"},
    **{"RisingFactorial": "rf", "FallingFactorial": "ff", "lambertw": "LambertW"},
}
FUNCTIONS |= {alias: FUNCTIONS[name] for alias, name in _ALIASES.items()}

CONSTANTS = {
    **{name: getattr(sp, name) for name in ("pi", "oo", "EulerGamma", "Catalan", "GoldenRatio")},
    **dict.fromkeys(("inf", "infinity", "Infinity"), sp.oo),
    "Pi": sp.pi,
}


def call(name: str, arguments: Sequence[Term]) -> Term:
    """A named function of some arguments."""
    name = _ALIASES.get(name, name)
    function, values = FUNCTIONS[name], [argument.value for argument in arguments]
    text = f"{name}({commas(arguments)})"
    if name in ("conjugate", "re", "im") and len(values) == 1 and values[0].is_Matrix:
        return Term(values[0].applyfunc(function), text)
    if name in ("det", "trace") and values[0].is_Matrix and not values[0].is_square:
        raise Unreadable(f"{name} takes a square matrix")
    if any(value.is_Matrix != (name in _ON_MATRICES) for value in values):
        raise Unreadable(f"{name} takes {'a matrix' if name in _ON_MATRICES else 'no matrix'}")
    lists = {"hyper": 2, "meijerg": 2}.get(name, 0)
    if [isinstance(value, sp.Tuple) for value in values] != [place < lists for place in range(len(values))]:
        raise Unreadable(f"{name} takes {'two lists and a number' if lists else 'no list'}")
    try:
        term = Term(guards.applied(function, *values), text)
    except TypeError:
        raise Unreadable(f"{name} does not take {len(values)} argument{'s' * (len(values) != 1)} like these") from None
    if name in (*_ON_MATRICES, "eye"):
        return term
    return term.written_as(called(function, *(argument.written for argument in arguments)))
