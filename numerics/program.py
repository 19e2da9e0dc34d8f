"""SymPy expressions compiled to straight-line programs on Arb balls."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import partial, reduce

import sympy as sp
from flint import acb, arb, fmpq

from numerics.errors import Unsupported
from numerics.special import FUNCTIONS

_CONSTANTS: dict[sp.Expr, Callable[[], acb]] = {
    sp.I: lambda: acb(0, 1),
    sp.pi: acb.pi,
    sp.E: lambda: acb(arb.const_e()),
    sp.EulerGamma: lambda: acb(arb.const_euler()),
    sp.zoo: lambda: acb(math.nan),
    sp.nan: lambda: acb(math.nan),
}


class Program:
    """Encloses several expressions at once, computing what they share only once.

    A call runs at the current working precision. A pole gives a ball that is not finite.

    >>> from numerics.precision import working_precision
    >>> x = sp.Symbol("x")
    >>> with working_precision(64):
    ...     Program([sp.sin(x) ** 2 + sp.cos(x) ** 2])({x: sp.Rational(1, 10)})[0].contains(1)
    True
    """

    def __init__(self, expressions: Sequence[sp.Expr]) -> None:
        self.symbols: list[sp.Symbol] = sorted(set().union(*(e.free_symbols for e in expressions)), key=str)
        #: False once a radius rests on an error estimate (an integral, a series, a limit) and not on Arb alone.
        self.rigorous = True
        self._slots: dict[sp.Expr, int] = {symbol: slot for slot, symbol in enumerate(self.symbols)}
        self._steps: list[tuple[Callable[..., acb], list[int]]] = []
        self._outputs = [self._slot(expression) for expression in expressions]

    def __call__(self, point: Mapping[sp.Symbol, sp.Expr | acb]) -> list[acb]:
        """The value of each expression, where the symbols take exact SymPy numbers or balls."""
        return self.trace(point)[0]

    def trace(self, point: Mapping[sp.Symbol, sp.Expr | acb]) -> tuple[list[acb], list[acb]]:
        """The value of each expression, and every intermediate value on the way."""
        values = [to_ball(point[symbol]) for symbol in self.symbols]
        for operation, operands in self._steps:
            values.append(operation(*[values[slot] for slot in operands]))
        return [values[slot] for slot in self._outputs], values

    def _slot(self, expression: sp.Expr) -> int:
        if expression not in self._slots:
            operation, operands = _operation(expression)
            self._steps.append((operation, [self._slot(operand) for operand in operands]))
            self._slots[expression] = len(self.symbols) + len(self._steps) - 1
        return self._slots[expression]


def to_ball(number: sp.Expr | acb) -> acb:
    """Enclose an exact SymPy number at the working precision."""
    if isinstance(number, acb):
        return number
    if number.is_Rational:
        return acb(fmpq(number.p, number.q))
    return Program([number])({})[0]


def _operation(expression: sp.Expr) -> tuple[Callable[..., acb], Sequence[sp.Expr]]:
    if expression.is_Rational:
        return partial(to_ball, expression), ()
    if expression in _CONSTANTS:
        return _CONSTANTS[expression], ()
    if expression.is_Add:
        return lambda *terms: reduce(operator.add, terms), expression.args
    if expression.is_Mul:
        return lambda *factors: reduce(operator.mul, factors), expression.args
    if expression.is_Pow:
        return operator.pow, expression.args
    if expression.func in FUNCTIONS:
        return FUNCTIONS[expression.func], expression.args
    raise Unsupported(f"there is no numerical method for {expression.func.__name__}")
