"""SymPy expressions compiled to straight-line programs on Arb balls."""

import operator
from collections.abc import Callable, Sequence
from functools import lru_cache, partial, reduce

import sympy as sp
from flint import acb, arb, fmpq

from numerics.calculus.environment import Environment, Point
from numerics.constants import Guarded
from numerics.constructs import construct
from numerics.decimals import exact_decimal
from numerics.functions.elementary import NO_VALUE, power
from numerics.functions.special import STEPS, evaluation

#: An operation and the slots of its operands; with None for these, it takes the whole point.
Step = tuple[Callable[..., acb], list[int] | None]

_CONSTANTS: dict[sp.Expr, Callable[[], acb]] = {
    sp.I: lambda: acb(0, 1),
    sp.pi: acb.pi,
    sp.E: lambda: acb(arb.const_e()),
    sp.EulerGamma: lambda: acb(arb.const_euler()),
    sp.Catalan: lambda: acb(arb.const_catalan()),
    sp.GoldenRatio: lambda: (1 + acb(5).sqrt()) / 2,
    sp.oo: lambda: acb(arb.pos_inf()),
    -sp.oo: lambda: acb(arb.neg_inf()),
    sp.zoo: lambda: NO_VALUE,
    sp.nan: lambda: NO_VALUE,
}
# With π kept apart, sin(πn) is exactly 0 and exp(jπn) exactly real.
_OF_HALF_TURNS = {sp.sin: (sp.pi, acb.sin_pi), sp.cos: (sp.pi, acb.cos_pi), sp.exp: (sp.I * sp.pi, acb.exp_pi_i)}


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
        self._steps: list[Step] = []
        self._outputs = [self._slot(expression) for expression in expressions]
        self._varying: dict[sp.Symbol, list[tuple[int, Step]]] = {}

    def __call__(self, point: Point) -> list[acb]:
        """The value of each expression, where the symbols take exact SymPy numbers or balls."""
        return self.trace(point)[0]

    def trace(self, point: Point) -> tuple[list[acb], list[acb]]:
        """The value of each expression, and every intermediate value on the way."""
        values = [to_ball(point[symbol]) for symbol in self.symbols]
        for operation, operands in self._steps:
            values.append(operation(point) if operands is None else operation(*[values[slot] for slot in operands]))
        return [values[slot] for slot in self._outputs], values

    def fixed_values(self, variable: sp.Symbol, point: Point) -> list[acb]:
        """The intermediate values that do not depend on the variable, with no value in the place of the others."""
        varying = {slot for slot, _ in self._steps_with(variable)}
        values = [NO_VALUE if symbol == variable else to_ball(point[symbol]) for symbol in self.symbols]
        for slot, (operation, operands) in enumerate(self._steps, len(values)):
            if slot in varying:
                values.append(NO_VALUE)
            else:
                values.append(operation(point) if operands is None else operation(*[values[i] for i in operands]))
        return values

    def resume(self, fixed: list[acb], variable: sp.Symbol, x: acb, point: Point) -> list[acb]:
        """The value of each expression where the variable is x, given the fixed values."""
        values = fixed.copy()
        if variable in self._slots:
            values[self._slots[variable]] = x
        for slot, (operation, operands) in self._steps_with(variable):
            if operands is None:
                values[slot] = operation({**point, variable: x})
            else:
                values[slot] = operation(*[values[i] for i in operands])
        return [values[slot] for slot in self._outputs]

    def _steps_with(self, variable: sp.Symbol) -> list[tuple[int, Step]]:
        if variable not in self._varying:
            slots = {slot for expression, slot in self._slots.items() if variable in expression.free_symbols}
            steps = enumerate(self._steps, len(self.symbols))
            self._varying[variable] = [(slot, step) for slot, step in steps if slot in slots]
        return self._varying[variable]

    def _slot(self, expression: sp.Expr) -> int:
        if expression not in self._slots:
            self._steps.append(self._step(expression))
            self._slots[expression] = len(self.symbols) + len(self._steps) - 1
        return self._slots[expression]

    def _step(self, expression: sp.Expr) -> Step:
        if expression.func not in STEPS and (found := _operation(expression)):
            return found[0], [self._slot(operand) for operand in found[1]]
        operation, rigorous = construct(expression, compiled)
        self.rigorous &= rigorous
        return lambda point: operation(Environment(point, compiled)), None


@lru_cache(maxsize=2048)
def compiled(*expressions: sp.Expr) -> Program:
    """The program of these expressions, built once."""
    return Program(expressions)


def to_ball(number: sp.Expr | acb) -> acb:
    """Enclose an exact SymPy number at the working precision."""
    if isinstance(number, acb):
        return number
    if number.is_Rational:
        return acb(fmpq(number.p, number.q))
    return compiled(number)({})[0]


def _operation(expression: sp.Expr) -> tuple[Callable[..., acb], Sequence[sp.Expr]] | None:
    """How the expression follows from the values of some operands, if it does."""
    arguments = expression.args
    if expression.is_Rational or expression.is_Float:
        number = exact_decimal(expression) if expression.is_Float else expression
        return partial(acb, fmpq(number.p, number.q)), ()
    if expression in _CONSTANTS:
        return _CONSTANTS[expression], ()
    if expression.is_Add or expression.is_Mul:
        combine = operator.add if expression.is_Add else operator.mul
        return combine if len(arguments) == 2 else lambda *operands: reduce(combine, operands), arguments
    if isinstance(expression, Guarded):
        return operator.pos, arguments[:1]
    if expression.is_Pow:
        return _power(*arguments)
    if expression.func in _OF_HALF_TURNS:
        half_turn, function = _OF_HALF_TURNS[expression.func]
        if set(sp.Mul.make_args(half_turn)) <= set(sp.Mul.make_args(arguments[0])):
            return function, [arguments[0] / half_turn]
    return evaluation(expression)


def _power(base: sp.Expr, exponent: sp.Expr) -> tuple[Callable[..., acb], Sequence[sp.Expr]]:
    if exponent == 2:
        return lambda z: z * z, [base]
    if exponent == -1:
        return partial(operator.truediv, acb(1)), [base]
    if exponent == sp.S.Half:
        return acb.sqrt, [base]
    if exponent.is_Rational and exponent.q <= 2 and abs(exponent.p) < 2**32:
        whole = acb(exponent.p)
        return (lambda z: z**whole) if exponent.q == 1 else (lambda z: z.sqrt() ** whole), [base]
    if base == -1:
        return acb.exp_pi_i, [exponent]
    return power, [base, exponent]
