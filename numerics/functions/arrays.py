"""SymPy's functions on arrays of doubles, with SymPy's branch cuts, and the signs that a result has lost its digits."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray
from scipy import special

Array = NDArray[Any]
Ufunc = Callable[..., Array]

# A result this much smaller than what it came from has lost too many digits.
_CANCELLED = 1e-5


class BesselIK(sp.Function):
    """I_μ(z) K_ν(z), of the arguments μ, ν, z."""

    nargs = 3


def _continued(function: Ufunc, onto_cut: Ufunc = lambda z: z + 0j) -> Ufunc:
    """The function in real numbers while that works, else in complex ones, on SymPy's side of its cut."""

    def continued(*arguments: Array) -> Array:
        *orders, z = arguments
        if not np.iscomplexobj(z) and not np.isnan(value := function(*orders, z)).any():
            return value
        return function(*orders, onto_cut(z))

    return continued


def _below_on_the_right(z: Array) -> Array:
    z = z + 0j
    return np.where((z.imag == 0) & (z.real > 0), z.conjugate(), z)


def _left_in_the_lower_half(z: Array) -> Array:
    z = z + 0j
    return np.where((z.real == 0) & (z.imag < 0), -(-z + 0j), z)


def _real_only(function: Ufunc, count: int | None = None) -> Ufunc:
    """The function where all its arguments, or the first few, are real; elsewhere nan, for the exact evaluator."""

    def real_only(*arguments: Array) -> Array:
        real = [np.where(a.imag == 0, a.real, np.nan) if np.iscomplexobj(a) else a for a in arguments[:count]]
        return function(*real, *arguments[len(real) :])

    return real_only


def _cylinder(function: Ufunc) -> Ufunc:
    return _real_only(_continued(function), 1)


def _polynomial(function: Ufunc) -> Ufunc:
    """SciPy uses the stable recurrence only for a degree of integer type."""

    def polynomial(degree: Array, *rest: Array) -> Array:
        whole = (degree == np.floor(degree)) & (degree >= 0) & (degree < 1e5)
        return np.where(whole, function(np.where(whole, degree, 0).astype(int), *rest), np.nan)

    return _real_only(polynomial)


def _i_times_k(mu: Array, nu: Array, z: Array) -> Array:
    product = special.ive(mu, z) * special.kve(nu, z)
    return product * np.exp(np.abs(z.real) - z) if np.iscomplexobj(z) else product


def power(base: Array, exponent: Array) -> Array:
    """The principal power."""
    if exponent.shape == (1,) and not np.iscomplexobj(exponent):
        if exponent[0] == -1:
            return 1 / base
        if exponent[0] == 0.5:
            return _continued(np.sqrt)(base)
        if exponent[0].is_integer() and abs(exponent[0]) < 100:
            return base ** int(exponent[0])
    return _continued(lambda z: z**exponent)(base)


_UNARY: dict[type, Ufunc] = {
    **{getattr(sp, name): getattr(np, name) for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{getattr(sp, name): getattr(special, name) for name in ("gamma", "erf", "erfc", "erfi")},
    sp.cot: lambda z: 1 / np.tan(z),
    sp.sec: lambda z: 1 / np.cos(z),
    sp.csc: lambda z: 1 / np.sin(z),
    sp.coth: lambda z: 1 / np.tanh(z),
    sp.sech: lambda z: 1 / np.cosh(z),
    sp.csch: lambda z: 1 / np.sinh(z),
    sp.sinc: lambda z: np.where(z == 0, 1, np.sin(z) / z),
    sp.log: _continued(np.log),
    sp.asin: _continued(np.arcsin, _below_on_the_right),
    sp.acos: _continued(np.arccos, _below_on_the_right),
    sp.atanh: _continued(np.arctanh, _below_on_the_right),
    sp.acosh: _continued(np.arccosh),
    sp.atan: _continued(np.arctan, _left_in_the_lower_half),
    sp.asinh: _continued(np.arcsinh, _left_in_the_lower_half),
    sp.re: np.real,
    sp.im: np.imag,
    sp.Abs: np.abs,
    sp.conjugate: np.conjugate,
    sp.arg: lambda z: np.where(z == 0, np.nan, np.angle(z + 0j)),
    sp.factorial: lambda n: special.gamma(n + 1),
    sp.airyai: _real_only(lambda x: special.airy(x)[0]),
    sp.airybi: _real_only(lambda x: special.airy(x)[2]),
    sp.Si: _real_only(lambda x: special.sici(x)[0]),
    sp.Ci: _real_only(lambda x: np.where(x > 0, special.sici(x)[1], np.nan)),
    sp.Ei: _real_only(special.expi),
    sp.fresnels: _real_only(lambda x: special.fresnel(x)[0]),
    sp.fresnelc: _real_only(lambda x: special.fresnel(x)[1]),
    sp.elliptic_k: _real_only(special.ellipk),
    sp.elliptic_e: _real_only(special.ellipe),
}
_BINARY: dict[type, Ufunc] = {
    sp.besselj: _cylinder(special.jv),
    sp.bessely: _cylinder(special.yv),
    sp.besseli: _cylinder(special.iv),
    sp.besselk: _cylinder(special.kv),
    sp.hankel1: _real_only(lambda order, z: special.hankel1(order, z + 0j), 1),
    sp.hankel2: _real_only(lambda order, z: special.hankel2(order, z + 0j), 1),
    sp.legendre: _polynomial(special.eval_legendre),
    sp.chebyshevt: _polynomial(special.eval_chebyt),
    sp.chebyshevu: _polynomial(special.eval_chebyu),
    sp.hermite: _polynomial(special.eval_hermite),
    sp.laguerre: _polynomial(special.eval_laguerre),
    sp.atan2: _real_only(lambda y, x: np.where((x == 0) & (y == 0), np.nan, np.arctan2(y + 0.0, x))),
    sp.Min: _real_only(np.minimum),
    sp.Max: _real_only(np.maximum),
}
#: By SymPy function and number of arguments.
UFUNCS: dict[tuple[type, int], Ufunc] = {
    **{(function, 1): ufunc for function, ufunc in _UNARY.items()},
    **{(function, 2): ufunc for function, ufunc in _BINARY.items()},
    (BesselIK, 3): _real_only(_continued(_i_times_k), 2),
}

_WITHIN_RANGE = (sp.sin, sp.cos, sp.re, sp.im, sp.Abs, sp.conjugate, sp.arg, sp.Min, sp.Max, sp.atan, sp.atan2)
_WITH_ZEROS = (sp.sin, sp.cos, sp.tan, sp.cot, sp.log, sp.acos, sp.acosh, sp.sinh, sp.cosh, sp.tanh, sp.re, sp.im)
_WITH_POLES = (sp.tan, sp.cot, sp.sec, sp.csc)
_CUT_ON_THE_LEFT = (sp.log, sp.arg, sp.bessely, sp.besselk, sp.hankel1, sp.hankel2, sp.acosh, BesselIK)


def doubts(part: sp.Expr, value: Array, operands: Sequence[Array], signalled: bool) -> Iterator[Array]:
    """Masks of where a result has cancelled, left the range of doubles, or may lie on the wrong side of a cut."""
    if not operands:
        if not np.isfinite(value).all():
            yield ~np.isfinite(value)
        return
    if signalled or (isinstance(part, sp.Function) and not isinstance(part, _WITHIN_RANGE)):
        size = np.abs(value)
        yield ~((size < 1e300) & (size > 1e-300))
    if part.is_Add:
        terms = sorted(operands, key=lambda term: term.nbytes)[:-1]  # To cancel, the last term needs an equal.
        yield np.abs(value) < _CANCELLED * reduce(np.maximum, map(np.abs, terms))
    elif not part.is_Mul:
        yield from _doubts_of_function(part, value, operands)


def _doubts_of_function(part: sp.Expr, value: Array, operands: Sequence[Array]) -> Iterator[Array]:
    z = operands[0 if part.is_Pow else -1]
    if isinstance(part, _WITH_ZEROS):
        size, largest = np.abs(value), 1e6 if part.func in (sp.sin, sp.cos) else 10
        if not size.min() >= _CANCELLED / 10 * min(np.abs(z).max(), largest):  # Seldom, so look before computing.
            small = size < _CANCELLED / 10 * np.minimum(np.abs(z), largest)
            yield (small & (value != 0) if isinstance(part, sp.re | sp.im) else small)
    if isinstance(part, _WITH_POLES):
        yield (np.abs(value * z) > 10 / _CANCELLED)
    if isinstance(part, sp.besselj | sp.bessely):
        yield ((np.abs(value) < _CANCELLED / 10) & (np.abs(z) > np.abs(operands[0])))
    if np.iscomplexobj(z) and (isinstance(part, _CUT_ON_THE_LEFT) or (part.is_Pow and not part.exp.is_Integer)):
        yield ((z.imag != 0) & (np.abs(z.imag) < -1e-12 * z.real))
