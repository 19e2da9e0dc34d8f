"""An entry's derived formula over NumPy arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from derivations.reference.ranges import is_range
from derivations.reference.values.formulas import Condition, names_in
from derivations.reference.values.harmonics import is_harmonic_sum
from derivations.reference.values.points import Point, checked_spelling, evaluator_of
from derivations.reference.values.settings import read_range, read_value
from derivations.reference.values.spectral import is_spectral_integral
from derivations.thesis.entry import Entry
from numerics.errors import InputError

_DIGITS = 25  # Of the parts that are the same at every point.
_WHOLE_DIGITS = 15
_ROUNDING = 1e-13


def sweep(entry: Entry, values: Mapping[str, Any]) -> NDArray[Any]:
    """The values in doubles. Single values are refused outside the domain; points of an array give nan there."""
    arrays = {name: _array(name, value) for name, value in values.items() if is_range(value) or _is_listed(value)}
    spelled = checked_spelling(entry, frozenset(values))
    point = Point(spelled, {name: read_value(name, value) for name, value in values.items() if name not in arrays})
    point.check(_DIGITS, unknown=frozenset(arrays))
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        raise InputError(f"the shapes {[array.shape for array in arrays.values()]} do not broadcast") from None
    cells = spelled.expression.shape if spelled.expression.is_Matrix else ()
    result = np.broadcast_to(_swept(spelled.expression, point, arrays), shape + cells).copy()
    for condition in spelled.conditions:
        if names_in(condition.margin) & arrays.keys():
            result[np.broadcast_to(_breaks(condition, _swept(condition.margin, point, arrays)), shape)] = np.nan
    return result[..., 0] if cells[1:] == (1,) else result


def _is_listed(value: object) -> bool:
    return isinstance(value, list | tuple | range) or np.ndim(value) > 0  # type: ignore[arg-type]


def _array(name: str, value: Any) -> NDArray[Any]:
    try:
        array = np.asarray(read_range(name, value) if is_range(value) else value)
    except ValueError as error:
        raise error if isinstance(error, InputError) else InputError(f"{name}: the rows differ in length") from None
    if array.dtype.kind in "iufc":
        return array
    return np.array([read_value(name, each) for each in array.flat], dtype=object).reshape(array.shape)


def _swept(form: sp.Expr, point: Point, arrays: Mapping[str, NDArray[Any]]) -> NDArray[Any]:
    """Integrals and cases have no counterpart on arrays, so they are found first wherever that is quicker."""
    if is_harmonic_sum(form) or is_spectral_integral(form):
        return _one_by_one(form, point, arrays)
    known: dict[sp.Expr, Any] = {}
    for part in form.atoms(sp.Integral, sp.Sum, sp.Piecewise):
        if not _is_bound_in(form, part):
            if not names_in(part) & arrays.keys():
                known[part] = point.spelled_value(part, _DIGITS)
            elif part.is_Piecewise and len(part.args) == 2 and isinstance(part.args[0].cond, sp.Gt):
                (first, case), (second, _) = part.args
                margin, *pieces = (_swept(each, point, arrays) for each in (case.lhs - case.rhs, first, second))
                known[part] = np.where(margin.real > 0, *pieces)
    stand_ins = {part: sp.Symbol(f"part {index}") for index, part in enumerate(known)}
    inputs = {**arrays, **{stand_ins[part].name: value for part, value in known.items()}}
    function = evaluator_of(form.xreplace(stand_ins))
    return function.sweep(*(inputs[s.name] if s.name in inputs else point.exact(s.name) for s in function.symbols))


def _one_by_one(form: sp.Expr, point: Point, arrays: Mapping[str, NDArray[Any]]) -> NDArray[Any]:
    def value(*numbers: Any) -> complex:
        try:
            moved = point.moved({name: read_value(name, x) for name, x in zip(arrays, numbers, strict=True)})
            moved.check(_WHOLE_DIGITS)
            return complex(moved.spelled_value(form, _WHOLE_DIGITS))
        except InputError:
            return np.nan

    values = np.asarray(np.frompyfunc(value, len(arrays), 1)(*arrays.values()) if arrays else value(), dtype=complex)
    return values if values.imag.any() else values.real


def _is_bound_in(form: sp.Expr, part: sp.Expr) -> bool:
    """Whether the part depends on the variable of a sum or an integral around it."""
    around = (whole for whole in form.atoms(sp.Integral, sp.Sum) if whole != part and whole.has(part))
    return any(part.free_symbols & set(whole.variables) for whole in around)


def _breaks(condition: Condition, margin: NDArray[Any]) -> NDArray[np.bool_]:
    not_real = abs(margin.imag) > _ROUNDING * abs(margin.real)
    if condition.relation == "real":
        return not_real
    return not_real | (margin.real <= 0 if condition.relation == ">" else margin.real < 0)
