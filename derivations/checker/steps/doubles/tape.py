"""The gap between two sides as a list of operations on doubles, with its slope by each part."""

import cmath
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, lru_cache
from operator import mul
from typing import Any, NamedTuple

import sympy as sp
from flint import acb

from derivations.checker.steps.doubles.quadrature import is_quick, quick_value
from derivations.checker.steps.unknowns import BINDING, is_unknown, replaced, unknowns_in
from numerics.errors import InputError, NotConverged
from numerics.precision import working_precision
from numerics.program import compiled

UNKNOWN, NUMBER, SUM, PRODUCT, WHOLE_POWER, POWER, FUNCTION, SPECIAL, CALCULUS, GAP = range(10)
#: The sides agree if their gap is this small beside all that went into it.
AGREEMENT = 1e-11
_BITS = 60
_MOST_ON_ARB, _MOST_BESIDE_FACTS = 16, 10
_ALLOWANCE: ContextVar[tuple[int, set[object]]] = ContextVar("allowance")
_FUNCTIONS: dict[type, tuple[Callable[[complex], complex], Callable[[complex, complex], complex]]] = {
    sp.exp: (cmath.exp, lambda z, value: value),
    sp.log: (cmath.log, lambda z, value: 1 / z),
    sp.sin: (cmath.sin, lambda z, value: cmath.cos(z)),
    sp.cos: (cmath.cos, lambda z, value: -cmath.sin(z)),
    sp.tan: (cmath.tan, lambda z, value: 1 + value * value),
    sp.sinh: (cmath.sinh, lambda z, value: cmath.cosh(z)),
    sp.cosh: (cmath.cosh, lambda z, value: cmath.sinh(z)),
    sp.tanh: (cmath.tanh, lambda z, value: 1 - value * value),
    sp.cot: (lambda z: 1 / cmath.tan(z), lambda z, value: -1 - value * value),
    sp.sec: (lambda z: 1 / cmath.cos(z), lambda z, value: value * cmath.tan(z)),
    sp.csc: (lambda z: 1 / cmath.sin(z), lambda z, value: -value / cmath.tan(z)),
    sp.Abs: (lambda z: complex(abs(z)), lambda z, value: z.conjugate() / value if value else 1),
    sp.conjugate: (lambda z: z.conjugate(), lambda z, value: 1),
    sp.re: (lambda z: complex(z.real), lambda z, value: 1),
    sp.im: (lambda z: complex(z.imag), lambda z, value: -1j),
}
_ONE_VALUED = (sp.exp, sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinh, sp.cosh, sp.tanh)


class NoValue(Exception):
    """An expression has no value at a point, or none that doubles can hold."""


class Operation(NamedTuple):
    """One node of the expression. Its operands are places earlier on the tape."""

    kind: int
    operands: tuple[int, ...]
    detail: Any
    part: sp.Expr


class Tape:
    """Computes ``left - right``. A part that is written twice is computed twice, so that each can be edited alone.

    >>> x = sp.Symbol("x")
    >>> tape = tape_of(x**2, sp.Integer(4))
    >>> values = tape.values([3 + 0j])
    >>> values[-1], tape.gradient(tape.slopes(values))
    ((5+0j), [(6+0j)])
    """

    def __init__(self, left: sp.Expr, right: sp.Expr) -> None:
        self.unknowns = tuple(dict.fromkeys((*unknowns_in(left), *unknowns_in(right))))
        self.operations: list[Operation] = []
        self.sides = (self._add(left), self._add(right))
        self.operations.append(Operation(GAP, self.sides, None, sp.S.Zero))
        self._inputs = [(place, op.detail) for place, op in enumerate(self.operations) if op.kind == UNKNOWN]
        self._start = [op.detail if op.kind == NUMBER else 0j for op in self.operations]
        self._steps = [(place, *op[:3]) for place, op in enumerate(self.operations) if op.kind > NUMBER]

    def _add(self, part: sp.Expr) -> int:
        kind: int
        operands: Sequence[sp.Expr] = part.args
        detail: Any = None
        if is_unknown(part):
            kind, operands, detail = UNKNOWN, (), self.unknowns.index(part)
        elif part.is_Atom:
            kind, detail = NUMBER, _double(part)
        elif part.is_Add or part.is_Mul:
            kind = SUM if part.is_Add else PRODUCT
        elif part.is_Pow and part.exp.is_Integer:
            kind, operands, detail = WHOLE_POWER, part.args[:1], int(part.exp)
        elif part.is_Pow:
            kind = POWER
        elif part.func in _FUNCTIONS and len(operands) == 1:
            kind, detail = FUNCTION, _FUNCTIONS[part.func]
        else:
            kind = CALCULUS if isinstance(part, BINDING) else SPECIAL
            operands, detail = _by_arb(part)
        self.operations.append(Operation(kind, tuple([self._add(operand) for operand in operands]), detail, part))
        return len(self.operations) - 1

    @cached_property
    def parents(self) -> dict[int, int]:
        """For each place, that of the operation which takes it."""
        return {operand: place for place, op in enumerate(self.operations) for operand in op.operands}

    @cached_property
    def has_branches(self) -> bool:
        """Whether what holds for positive values may fail for others."""
        return any(
            op.kind in (POWER, SPECIAL, CALCULUS) or (op.kind == FUNCTION and op.part.func not in _ONE_VALUED)
            for op in self.operations
        )

    @cached_property
    def has_calculus(self) -> bool:
        """Whether a value takes an integral, a sum or a limit, and so takes long."""
        return any(op.kind == CALCULUS for op in self.operations)

    @cached_property
    def cost(self) -> int:
        """About how many plain operations a value takes."""
        return sum({CALCULUS: 100, SPECIAL: 10}.get(op.kind, 1) for op in self.operations)

    @cached_property
    def degrees(self) -> list[int]:
        """For each unknown, 1 if the gap is linear in it, 2 if it is in a divisor or a whole power, else 3."""
        found: list[dict[int, int]] = []
        for op in self.operations:
            own = {op.detail: 1} if op.kind == UNKNOWN else {}
            least = 1 if op.kind in (SUM, PRODUCT, GAP) else 2 if op.kind == WHOLE_POWER else 3
            for operand in op.operands:
                for unknown, degree in found[operand].items():
                    is_repeated = op.kind == PRODUCT and unknown in own
                    own[unknown] = max(degree, least, own.get(unknown, 0), 2 * is_repeated)
            found.append(own)
        return [found[-1].get(unknown, 3) for unknown in range(len(self.unknowns))]

    def values(self, inputs: Sequence[complex]) -> list[complex]:
        """The value at each place, given those of the unknowns. The last one is the gap."""
        values = self._start.copy()
        for place, unknown in self._inputs:
            values[place] = inputs[unknown]
        return _run(self._steps, values)

    def gap_with(self, values: list[complex], place: int, value: complex) -> complex:
        """The gap if one part had another value."""
        values, steps = values.copy(), []
        values[place] = value
        while place in self.parents:
            place = self.parents[place]
            steps.append((place, *self.operations[place][:3]))
        return _run(steps, values)[-1]

    def slopes(self, values: list[complex], through_calculus: bool = False) -> list[complex]:
        """The derivative of the gap by the value at each place."""
        slopes = [0j] * len(values)
        slopes[-1] = 1 + 0j
        try:
            for place, kind, operands, detail in reversed(self._steps):
                outer, value = slopes[place], values[place]
                if kind == SUM:
                    for operand in operands:
                        slopes[operand] = outer
                elif kind == PRODUCT:
                    for operand in operands:
                        rest = value / values[operand] if value else _rest(values, operands, operand)
                        slopes[operand] = outer * rest
                elif kind == GAP:
                    slopes[operands[0]], slopes[operands[1]] = outer, -outer
                elif kind == WHOLE_POWER:
                    slopes[operands[0]] = outer * detail * values[operands[0]] ** (detail - 1)
                elif kind == FUNCTION:
                    slopes[operands[0]] = outer * detail[1](values[operands[0]], value)
                elif kind == POWER and (base := values[operands[0]]):
                    slopes[operands[0]] = outer * value * values[operands[1]] / base
                    slopes[operands[1]] = outer * value * cmath.log(base + 0j)
                elif kind == SPECIAL or (kind == CALCULUS and through_calculus):
                    _add_quotients(detail, operands, values, slopes, place)
        except (ArithmeticError, ValueError):
            raise NoValue from None
        return slopes

    def gradient(self, slopes: list[complex]) -> list[complex]:
        """The derivative of the gap by each unknown."""
        gradient = [0j] * len(self.unknowns)
        for place, unknown in self._inputs:
            gradient[unknown] += slopes[place]
        return gradient

    def agrees(self, values: list[complex]) -> bool:
        """Whether the gap is zero but for rounding."""
        gap = abs(values[-1])
        return gap <= 1e-14 * abs(values[self.sides[0]]) or gap <= AGREEMENT * scale(values, self.slopes(values))


@lru_cache(maxsize=8192)
def tape_of(left: sp.Expr, right: sp.Expr) -> Tape:
    """The tape of two sides, built once."""
    return Tape(left, right)


@contextmanager
def sparing_arb(has_facts: bool = False) -> Iterator[None]:
    """Within this, only so many integrals, sums and limits are worked out on Arb. Later ones have no value.

    Beside facts, Newton's method may lead anywhere, and so none is worked out that doubles have given up on.
    """
    token = _ALLOWANCE.set((_MOST_BESIDE_FACTS if has_facts else _MOST_ON_ARB, set()))
    try:
        yield
    finally:
        _ALLOWANCE.reset(token)


def scale(values: list[complex], slopes: list[complex]) -> float:
    """How far the gap would move if every part of it changed by its own size."""
    return sum(map(abs, map(mul, values, slopes)))


def _run(steps: list[Any], values: list[complex]) -> list[complex]:
    try:
        for place, kind, operands, detail in steps:
            if kind == PRODUCT:
                value = 1 + 0j
                for operand in operands:
                    value *= values[operand]
            elif kind == SUM:
                value = 0j
                for operand in operands:
                    value += values[operand]
            elif kind == WHOLE_POWER:
                value = values[operands[0]] ** detail
            elif kind == GAP:
                value = values[operands[0]] - values[operands[1]]
            elif kind == POWER:
                value = _off_the_cut(values[operands[0]]) ** values[operands[1]]
            elif kind == FUNCTION:
                value = detail[0](_off_the_cut(values[operands[0]]))
            else:
                value = detail(*[values[operand] for operand in operands])
            values[place] = value
        is_finite = abs(values[-1]) < 1e300
    except (ArithmeticError, ValueError):
        raise NoValue from None
    if not is_finite:
        raise NoValue
    return values


def _off_the_cut(z: complex) -> complex:
    """Rounding must not choose the side of the negative axis."""
    return complex(z.real) if abs(z.imag) <= 1e-14 * abs(z.real) else z


def _rest(values: list[complex], operands: tuple[int, ...], without: int) -> complex:
    product = 1 + 0j
    for operand in operands:
        product *= values[operand] if operand != without else 1
    return product


def _add_quotients(
    function: Callable[..., complex],
    operands: tuple[int, ...],
    values: list[complex],
    slopes: list[complex],
    place: int,
) -> None:
    for operand in operands:
        if values[operand] != round(values[operand].real):  # An order or an end of a sum need not have a slope.
            step = 1e-8 * abs(values[operand])
            moved = function(*(values[other] + step * (other == operand) for other in operands))
            slopes[operand] = slopes[place] * (moved - values[place]) / step


def _double(number: sp.Expr) -> complex:
    try:
        return complex(number.p / number.q) if number.is_Rational else complex(number)
    except (OverflowError, TypeError):
        return complex("nan")


@lru_cache(maxsize=2048)
def _by_arb(part: sp.Expr) -> tuple[tuple[sp.Expr, ...], Callable[..., complex]]:
    """The operands of a part that doubles have no function for, and a function of them."""
    is_plain = part.is_Function and all(isinstance(argument, sp.Expr) for argument in part.args)
    operands = tuple(dict.fromkeys(a for a in part.args if unknowns_in(a))) if is_plain else unknowns_in(part)
    slots = [sp.Dummy() for _ in operands]
    stand_ins = dict(zip(operands, slots, strict=True))
    general = part.func(*(stand_ins.get(a, a) for a in part.args)) if is_plain else replaced(part, stand_ins)

    def function(*arguments: complex) -> complex:
        if is_quick(general) and (value := quickly(*arguments)) is not None:
            return value
        if isinstance(part, BINDING) and (allowance := _ALLOWANCE.get(None)) is not None:
            most, asked = allowance
            is_new = (part, arguments) not in asked
            if (is_new and len(asked) >= most) or (is_quick(general) and most < _MOST_ON_ARB):
                raise NoValue
            asked.add((part, arguments))
        return on_arb(*arguments)

    @lru_cache(maxsize=64)
    def quickly(*arguments: complex) -> complex | None:
        values = dict(zip(slots, map(_off_the_cut, arguments), strict=True))
        value = quick_value(general, values)
        return complex("nan") if value is None and any(z.imag for z in values.values()) else value

    @lru_cache(maxsize=256)
    def on_arb(*arguments: complex) -> complex:
        point = {slot: exact_if_whole(_off_the_cut(z)) for slot, z in zip(slots, arguments, strict=True)}
        try:
            with working_precision(_BITS):
                ball = compiled(general)(point)[0]
        except (NotConverged, InputError, TypeError, AttributeError):
            return complex("nan")
        is_sharp = ball.is_finite() and ball.rad() <= 1e-12 * max(ball.abs_upper(), 1e-3)
        return (0j if ball.contains(0) else complex(ball)) if is_sharp else complex("nan")

    return operands, function


def exact_if_whole(z: complex) -> Any:
    """A double as Arb takes it: the end of a sum must be a SymPy integer."""
    return sp.Integer(int(z.real)) if abs(z) < 1e6 and z == round(z.real) else acb(z)
