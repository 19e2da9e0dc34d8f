"""Expressions over NumPy arrays, with the points where doubles cannot be trusted handed to the exact evaluator."""

import math
import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from numerics.errors import InputError
from numerics.functions.arrays import UFUNCS, BesselIK, doubts, power
from numerics.inputs import exact_number
from numerics.precision import working_precision
from numerics.program import to_ball
from numerics.value import Value

Array = NDArray[Any]

MAX_POINTS = 20_000_000
MAX_EXACT_POINTS = 1_000_000
_CHUNK = 16_384  # Intermediate arrays of this length stay in the processor's cache.
_DOMAINS: dict[str, Callable[[Array], Any]] = {
    "real": lambda x: x.imag == 0 if np.iscomplexobj(x) else np.True_,
    "nonnegative": lambda x: x.real >= 0,
    "nonpositive": lambda x: x.real <= 0,
    "integer": lambda x: x.real == np.floor(x.real),
    "even": lambda x: x.real % 2 == 0,
    "odd": lambda x: x.real % 2 == 1,
    "imaginary": lambda x: x.real == 0,
}


class Sweep:
    """Evaluates the entries of an expression over arrays of values, one array for each symbol."""

    def __init__(
        self,
        entries: Sequence[sp.Expr],
        shape: tuple[int, ...],
        symbols: Sequence[sp.Symbol],
        exact: Callable[[sp.Expr, Sequence[object]], complex],
    ) -> None:
        self._entries, self._shape, self._symbols, self._exact = entries, shape, symbols, exact
        self._plans = [_plan(entry.replace(lambda part: part.is_Mul, _pair_i_with_k)) for entry in entries]

    def __call__(self, values: Sequence[Any]) -> Array:
        """The values, in the shape that the arrays broadcast to."""
        given = [_as_array(symbol, value) for symbol, value in zip(self._symbols, values, strict=True)]
        try:
            shape = np.broadcast_shapes(*(array.shape for array in given))
        except ValueError:
            raise InputError(f"the shapes {[array.shape for array in given]} do not broadcast") from None
        if (size := math.prod(shape)) > MAX_POINTS:
            raise InputError(f"a sweep is limited to {MAX_POINTS} points, but this one has {size}")
        columns = {}
        for symbol, array in zip(self._symbols, given, strict=True):
            doubles = _as_doubles(symbol, array)
            columns[symbol] = doubles.reshape(1) if doubles.size == 1 else np.broadcast_to(doubles, shape).reshape(-1)
        originals = [np.broadcast_to(array, shape).flat for array in given]
        results = []
        for entry, plan in zip(self._entries, self._plans, strict=True):
            result, doubtful = _run(plan, columns, size)
            results.append(self._mend(entry, result, np.flatnonzero(doubtful), originals))
        return (np.stack(results, axis=-1) if self._shape else results[0]).reshape(shape + self._shape)

    def _mend(self, entry: sp.Expr, result: Array, indices: Array, originals: Sequence[Any]) -> Array:
        if len(indices) > MAX_EXACT_POINTS:
            raise InputError(f"{len(indices)} points need the exact evaluator, but the limit is {MAX_EXACT_POINTS}")
        exact = np.array([self._exact(entry, [flat[i] for flat in originals]) for i in indices], dtype=complex)
        if exact.imag.any():
            result = result.astype(complex)
        result[indices] = exact if np.iscomplexobj(result) else exact.real
        return result


def _as_array(symbol: sp.Symbol, value: Any) -> Array:
    try:
        return np.asarray(value, dtype=object if isinstance(value, Value) else None)  # A Value keeps its digits.
    except ValueError:
        raise InputError(f"{symbol}: the rows of the array differ in length") from None


def _as_doubles(symbol: sp.Symbol, array: Array) -> Array:
    if array.dtype.kind not in "iufc":
        doubles = [_double(exact_number(symbol.name, value)) for value in array.flat]
        return np.array(doubles).reshape(array.shape)
    return array.astype(complex if array.dtype.kind == "c" else float, copy=False)


def _double(number: sp.Expr) -> complex:
    """The nearest double; nan for a number that is too small for one, so that the exact evaluator takes over."""
    for bits in (128, 4096):
        with working_precision(bits):
            ball = to_ball(number)
            if ball.is_zero() or (ball.rel_accuracy_bits() > 60 and abs(ball) > 1e-300):
                return float(ball.real) if ball.imag.is_zero() else complex(ball)
    return math.nan


def _pair_i_with_k(product: sp.Expr) -> sp.Expr:
    """The product with I and K of one argument joined, since apart they overflow and underflow."""
    powers = product.as_powers_dict()
    for i in (base for base in powers if isinstance(base, sp.besseli)):
        for k in (base for base in powers if isinstance(base, sp.besselk)):
            if i.argument == k.argument and powers[i] == powers[k] and powers[i].is_Integer:
                joined = BesselIK(i.order, k.order, i.argument) ** powers[i]
                return product / i ** powers[i] / k ** powers[i] * joined
    return product


#: The parts of an expression, operands first, each with the function that gives it from its arguments.
Plan = dict[sp.Expr, tuple[Callable[..., Any] | None, tuple[sp.Expr, ...]]]


def _plan(expression: sp.Expr) -> Plan | None:
    """None if some part has no counterpart on arrays, as an integral has not."""
    plan: Plan = {}

    def add(part: sp.Expr) -> bool:
        if part.is_Symbol:
            plan[part] = None, ()
        elif not part.free_symbols:
            constant = np.array([_double(part)])
            plan[part] = lambda: constant, ()
        elif part not in plan:
            if (function := _function(part)) is None or not all(map(add, part.args)):
                return False
            plan[part] = function, part.args
        return True

    return plan if add(expression) else None


def _function(part: sp.Expr) -> Callable[..., Any] | None:
    if part.is_Add:
        return lambda *terms: reduce(operator.add, terms)
    if part.is_Mul:  # Single numbers and real arrays first, which keeps the costly complex products few.
        return lambda *factors: reduce(operator.mul, sorted(factors, key=lambda factor: factor.nbytes))
    return power if part.is_Pow else UFUNCS.get((part.func, len(part.args)))


def _run(plan: Plan | None, columns: dict[sp.Symbol, Array], size: int) -> tuple[Array, Array]:
    """The values in doubles, and which of them are in doubt."""
    result, doubtful = np.zeros(size), np.full(size, plan is None)
    for symbol, x in columns.items():
        for key in _DOMAINS.keys() & {key for key, holds in symbol.assumptions0.items() if holds}:
            if not np.all(inside := _DOMAINS[key](x)):
                doubtful |= ~inside
    for start in range(0, size if plan else 0, _CHUNK):
        chunk = slice(start, start + _CHUNK)
        values = {symbol: column if len(column) == 1 else column[chunk] for symbol, column in columns.items()}
        outcome = _run_chunk(plan or {}, values, doubtful[chunk])
        if np.iscomplexobj(outcome) and not np.iscomplexobj(result):
            result = result.astype(complex) if start else np.empty(size, complex)
        result[chunk] = outcome
    return result, doubtful


def _run_chunk(plan: Plan, values: dict[sp.Expr, Array], doubtful: Array) -> Array:
    troubles: list[str] = []
    with np.errstate(all="call", call=lambda trouble, _: troubles.append(trouble)):
        for part, (function, arguments) in plan.items():
            if function is not None:
                troubles.clear()
                operands = [values[argument] for argument in arguments]
                values[part] = function(*operands)
                for doubt in doubts(part, values[part], operands, bool(troubles)):
                    doubtful |= doubt
        doubtful |= ~np.isfinite(values[part])
    return values[part]
