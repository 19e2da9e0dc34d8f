"""Integrals and series of elementary functions in doubles, about a hundred times as fast as on Arb."""

from collections.abc import Callable, Mapping
from functools import cache, lru_cache, reduce
from operator import add, mul
from typing import Any

import sympy as sp

from derivations.checker.steps.unknowns import is_unknown

_NAMES = {name: name for name in ("exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh", "conjugate")}
_NAMES |= {"Abs": "abs", "re": "real", "im": "imag", "atan": "arctan"}
_INVERSES = {"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh"}
_MOST_TERMS = 600
_NAN = complex("nan")


@lru_cache(maxsize=4096)
def is_quick(whole: sp.Basic) -> bool:
    """Whether a part is one integral or sum, with limits, of elementary functions."""
    if not isinstance(whole, (sp.Integral, sp.Sum)) or len(whole.limits) != 1 or len(whole.limits[0]) != 3:
        return False
    return all(map(_is_elementary, (whole.function, *whole.limits[0][1:])))


def _is_elementary(part: sp.Basic) -> bool:
    name = type(part).__name__
    is_known = part.is_Add or part.is_Mul or part.is_Pow or name in _NAMES or name in _INVERSES
    return bool(
        is_unknown(part) or (part.is_number and part.is_Atom) or (is_known and all(map(_is_elementary, part.args)))
    )


def quick_value(whole: sp.Expr, values: Mapping[sp.Basic, complex]) -> complex | None:
    """The value of a quick integral or sum; NaN if it plainly has none, and None if it needs more care.

    >>> x, a = sp.symbols("x a")
    >>> round(quick_value(sp.Integral(sp.exp(-a * x), (x, 0, sp.oo)), {a: 4 + 0j}).real, 12)
    0.25
    """
    import numpy as np  # It is slow to import.

    [(variable, *ends)] = whole.limits

    def terms(places: Any) -> Any:
        return _evaluated(whole.function, {**values, variable: places + 0j}) + 0 * places

    with np.errstate(all="ignore"):
        start, end = (complex(_evaluated(side, values)) for side in ends)
        if start.imag or end.imag or np.isnan(start) or np.isnan(end):
            return _NAN
        return (_sum if isinstance(whole, sp.Sum) else _integral)(terms, start.real, end.real)


def _evaluated(part: sp.Basic, values: Mapping[sp.Basic, Any]) -> Any:
    import numpy as np

    if part.is_Atom:
        return np.complex128(values[part]) if part.is_Symbol else np.complex128(_double(part))
    operands, name = [_evaluated(operand, values) for operand in part.args], type(part).__name__
    if part.is_Add or part.is_Mul:
        return reduce(add if part.is_Add else mul, operands)
    if part.is_Pow:
        return operands[0] ** int(part.exp) if part.exp.is_Integer else (operands[0] + 0j) ** operands[1]
    return (
        1 / getattr(np, _INVERSES[name])(*operands)
        if name in _INVERSES
        else getattr(np, _NAMES[name])(operands[0] + 0j)
    )


@lru_cache(maxsize=1024)
def _double(number: sp.Expr) -> complex:
    return complex(float(number)) if number.is_extended_real else complex(number)


def _sum(terms: Callable[[Any], Any], start: float, end: float) -> complex | None:
    import numpy as np

    if not start.is_integer() or end < start:
        return None
    found = terms(np.arange(start, min(end, start + _MOST_TERMS) + 1))
    sizes = np.abs(found)
    if end <= start + _MOST_TERMS:
        return complex(found.sum()) if end.is_integer() else _NAN
    if sizes[-20:].max() <= 1e-18 * sizes.max():
        return complex(found.sum())
    is_growing = not sizes[-20:].max() < 1e300 or sizes[-20:].max() > 0.99 * sizes[:-20].max()
    return _NAN if is_growing and np.isinf(end) and not sizes[20:40].max() < sizes[:20].max() else None


def _integral(terms: Callable[[Any], Any], start: float, end: float) -> complex | None:
    """The double-exponential rule, held against itself with twice the step."""
    import numpy as np

    if start >= end:
        turned = _integral(terms, end, start) if start > end else 0j
        return turned and -turned
    s, slopes = _nodes()
    if np.isinf(start) and np.isinf(end):
        places, weights = np.sinh(s), np.cosh(s) * slopes
    elif np.isinf(start) or np.isinf(end):
        places, weights = start + np.exp(s) if np.isinf(end) else end - np.exp(s), np.exp(s) * slopes
    else:
        offsets = (end - start) / (1 + np.exp(2 * np.abs(s)))
        places, weights = np.where(s < 0, start + offsets, end - offsets), (end - start) / 2 * slopes / np.cosh(s) ** 2
    found = terms(places) * weights
    has_value = np.isfinite(found)
    sizes = np.abs(found[has_value])
    if not has_value[len(s) // 2 - 8 : len(s) // 2 + 8].all() or max(sizes[0], sizes[-1]) > 1e-3 * sizes.max():
        return None if np.isinf([start, end]).any() and sizes.size and sizes.max() < 1e40 else _NAN
    found[~has_value] = 0
    fine, coarse, size = found.sum(), 2 * found[::2].sum(), sizes.sum()
    if abs(fine - coarse) <= 1e-11 * size and max(sizes[0], sizes[-1]) <= 1e-16 * size:
        return 0j if abs(fine) <= 1e-14 * size else complex(fine)
    return None


@cache
def _nodes() -> tuple[Any, Any]:
    import numpy as np

    step = 1 / 64
    t = np.arange(-280, 281) * step
    return np.pi / 2 * np.sinh(t), np.pi / 2 * np.cosh(t) * step
