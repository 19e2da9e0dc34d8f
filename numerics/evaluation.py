"""Any SymPy expression as a function that gives the digits asked for."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import sympy as sp
from flint import acb, arb

from numerics.calculus.environment import Environment, Point
from numerics.calculus.limits import limit_around
from numerics.constructs import exactly
from numerics.errors import Divergent, InputError, NotConverged, Undefined, Unsupported
from numerics.inputs import check_domain, exact_number
from numerics.precision import LEAST_BITS_TO_COMPARE, bits_for, working_precision
from numerics.program import compiled, to_ball
from numerics.value import Value, check_digits, is_settled

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from numerics.sweep import Sweep

_GUARD_BITS = 32
_MAX_CANCELLED_BITS = 16_384


class Evaluator:
    """An expression, ready to be evaluated at exact points or swept over arrays. See `evaluator`."""

    def __init__(self, expression: sp.Expr | sp.MatrixBase, symbols: Sequence[sp.Symbol] | None = None) -> None:
        self.expression = _checked(expression)
        self.symbols = _ordered(self.expression.free_symbols, symbols)
        self._shape: tuple[int, ...] = self.expression.shape if self.expression.is_Matrix else ()
        self._entries: list[sp.Expr] = list(self.expression) if self._shape else [self.expression]
        for entry in self._entries:  # What is unsupported shows now, not at the first call.
            compiled(entry)

    def __repr__(self) -> str:
        return f"evaluator({self.expression}, {list(self.symbols)})"

    def __call__(self, /, *values: object, digits: int = 15, **named: object) -> Any:
        """The `Value` at a point; for a matrix, a list of rows of them."""
        digits = check_digits(digits)
        point = self._point(self._bind(values, named))
        results = [_evaluate(entry, point, digits) for entry in self._entries]
        if not self._shape:
            return results[0]
        rows, columns = self._shape
        return [results[row * columns : (row + 1) * columns] for row in range(rows)]

    def sweep(self, /, *values: "ArrayLike", **named: "ArrayLike") -> "NDArray[Any]":
        """Double-precision values over arrays that broadcast; nan at a pole. A matrix adds two last axes.

        >>> x = sp.Symbol("x")
        >>> evaluator(sp.sin(x) / x).sweep([0, 1]).round(6)
        array([1.      , 0.841471])
        """
        return self._sweep(self._bind(values, named))

    @cached_property
    def _sweep(self) -> "Sweep":
        from numerics.sweep import Sweep  # NumPy and SciPy are slow to import.

        return Sweep(self._entries, self._shape, self.symbols, self._rounded)

    def _rounded(self, entry: sp.Expr, values: Sequence[object]) -> complex:
        """One entry at one point, as the nearest double."""
        point = self._point(values)
        try:
            return complex(_evaluate(entry, point, 17))
        except Undefined:
            return complex("nan")

    def _bind(self, values: Sequence[Any], named: dict[str, Any]) -> list[Any]:
        """The values in the order of the symbols."""
        names = [symbol.name for symbol in self.symbols]
        listed = ", ".join(names) or "none"
        if len(values) > len(names):
            raise InputError(f"{len(values)} values were given, but the symbols are: {listed}")
        rest = names[len(values) :]
        for name in named:
            if name not in names:
                raise InputError(f"{name}: there is no such symbol; the symbols are: {listed}")
            if rest.count(name) != 1:
                raise InputError(f"{name}: given twice, or the name of more than one symbol")
        if missing := [name for name in rest if name not in named]:
            raise InputError(f"{', '.join(missing)}: no value was given")
        return [*values, *(named[name] for name in rest)]

    def _point(self, values: Sequence[object]) -> Point:
        point = {symbol: exact_number(symbol.name, value) for symbol, value in zip(self.symbols, values, strict=True)}
        for symbol, value in point.items():
            check_domain(symbol, value)
        return point


def evaluator(expression: sp.Expr | sp.MatrixBase, symbols: Sequence[sp.Symbol] | None = None) -> Evaluator:
    """Turn an expression into a function of its symbols, which come in the given order or else by name.

    >>> x = sp.Symbol("x")
    >>> f = evaluator((1 - sp.cos(x)) / x**2)
    >>> print(f("1e-10", digits=25), f(x=0, digits=5))
    0.4999999999999999999995833 0.50000
    """
    return Evaluator(expression, symbols)


def _checked(expression: object) -> sp.Expr | sp.MatrixBase:
    if isinstance(expression, sp.MatrixBase):
        return sp.ImmutableMatrix(expression)
    if isinstance(expression, sp.MatrixExpr) and not expression.has(sp.MatrixSymbol):
        return expression.as_explicit()
    if isinstance(expression, sp.Expr) and not expression.is_Matrix:
        return expression
    if isinstance(expression, int | float | complex):
        return exact_number("expression", expression)
    raise InputError(f"expression: {str(expression)[:60]!r} is not a SymPy expression or a matrix of them")


def _ordered(free: set[sp.Symbol], symbols: Sequence[sp.Symbol] | None) -> tuple[sp.Symbol, ...]:
    if symbols is None:
        return tuple(sorted(free, key=str))
    ordered = (symbols,) if isinstance(symbols, sp.Symbol) else tuple(symbols)
    if not all(isinstance(symbol, sp.Symbol) for symbol in ordered) or len(set(ordered)) < len(ordered):
        raise InputError(f"symbols: {symbols!r} is not a list of distinct SymPy symbols")
    if missing := free - set(ordered):
        raise InputError(f"symbols: the expression also holds {', '.join(sorted(map(str, missing)))}")
    return ordered


def _evaluate(expression: sp.Expr, point: Point, digits: int) -> Value:
    """Raise the precision until the rounding is certain, taking the limit where the formula itself has no value."""
    program = compiled(expression)
    first = bits = max(bits_for(digits) + _GUARD_BITS, LEAST_BITS_TO_COMPARE)
    rigorous, by_limit = program.rigorous, False
    while True:
        with working_precision(bits):
            ball = _limit(expression, point) if by_limit else program(point)[0]
            if is_settled(ball, digits):
                return Value.from_ball(ball, digits, rigorous)
            accuracy, unsigned = ball.rel_accuracy_bits(), ball.contains(0)
            if not ball.is_finite():
                most = 4 * first + 256 if rigorous else first + 64
            elif accuracy < first - _GUARD_BITS // 2:
                most = 4 * first + _MAX_CANCELLED_BITS if rigorous else 2 * first + 256
            else:  # Only a tie or a tiny second part is left.
                most = 2 * first + 1024 if rigorous else 2 * first
            if unsigned and ball.is_finite() and first < bits <= 2 * first and exactly(expression, point) == 0:
                return Value.from_ball(acb(0), digits)
            if bits >= most and ball.is_finite():
                return _last_word(_off_the_fence(ball, expression, point), digits, rigorous, bits)
            if bits >= most and _overflows(program.trace(point)[1]):
                raise NotConverged("an intermediate value is infinite, or too large even for its exponent to be held")
        if bits >= most:
            rigorous, by_limit, bits = False, True, first
        else:
            bits = min(bits + max(bits - accuracy, 64) if 0 < accuracy < first - _GUARD_BITS else 2 * bits, most)


def _off_the_fence(ball: acb, expression: sp.Expr, point: Point) -> acb:
    """A ball that straddles a cut or a jump, narrowed if SymPy sees that the point lies exactly on it."""
    exact = exactly(expression, point) if ball.rad() > 1e-9 * ball.abs_upper() else None
    narrowed = ball if exact is None else to_ball(exact)
    return narrowed if narrowed.is_finite() and narrowed.overlaps(ball) else ball


def _overflows(values: list[acb]) -> bool:
    """Arb marks a pole with nan, and an overflow with an infinite radius."""
    first = next(value for value in values if not value.is_finite())
    return not (first.real.mid().is_nan() or first.imag.mid().is_nan())


def _last_word(ball: acb, digits: int, rigorous: bool, bits: int) -> Value:
    """What can be said when more precision is not to be had: the digits, or that this cannot be told from zero."""
    value = Value.from_ball(ball, digits, rigorous)
    if value.digits == digits or (ball.contains(0) and ball.rad() < arb(2) ** -(bits // 2)):
        return value
    raise NotConverged(f"only {value.digits} of {digits} digits hold at a working precision of {bits} bits")


def _limit(expression: sp.Expr, point: Point) -> acb:
    where = ", ".join(f"{s} = {_brief(point[s])}" for s in sorted(expression.free_symbols, key=str))
    place = f" at {where}" if where else ""
    try:
        return limit_around(expression, Environment(point, compiled))
    except Unsupported:
        raise
    except Divergent as reason:
        raise Undefined(f"the expression has no value{place}: {reason}") from None
    except NotConverged:
        raise Undefined(f"the expression has no value{place}, and no limit was found there") from None


def _brief(value: sp.Expr) -> str:
    short = all(max(abs(number.p), number.q) < 10**12 for number in value.atoms(sp.Rational))
    return str(value if short else value.evalf(12))
