"""Expressions as functions of one variable, with the other symbols held at a point."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache

import sympy as sp
from flint import acb, arb, ctx

from numerics.calculus.environment import Environment
from numerics.errors import NotConverged
from numerics.functions.elementary import NO_VALUE
from numerics.precision import working_precision

_MAX_SPREAD = 2000.0


class Curve:
    """Evaluates expressions along one variable; what does not depend on it is computed once for each precision."""

    def __init__(self, expressions: Sequence[sp.Expr], variable: sp.Symbol, point: Environment) -> None:
        self._program = point.compiled(*expressions)
        self._variable, self._point, self._count = variable, point, len(expressions)
        self._fixed: dict[int, list[acb]] = {}
        self.rigorous = self._program.rigorous
        #: Whether each value takes an integral or a sum of its own, so that far probes are out of the question.
        self.is_costly = _is_costly(expressions[0], variable)
        #: Why the latest probe that was refused had no value.
        self.refusal: NotConverged | None = None

    def __call__(self, x: acb) -> list[acb]:
        """The value of each expression."""
        return self._program.resume(self._fixed_values(), self._variable, x, self._point)

    def probe(self, x: acb) -> list[acb]:
        """The value of each expression, or no value where it cannot be computed."""
        fixed = self._fixed_values()
        try:
            return self._program.resume(fixed, self._variable, x, self._point)
        except NotConverged as refusal:
            self.refusal = refusal
            return [NO_VALUE] * self._count

    def accurate(self, x: acb, bits: int, most: int) -> acb:
        """The first expression to so many bits, if a working precision up to the given most achieves that."""
        return sharpen(lambda: self.probe(x), lambda value: value.rel_accuracy_bits() >= bits, bits + 32, most)[0][0]

    def spread(self) -> float:
        """The largest |ln c| among the constants: features of the curve lie within a few times this of ln x = 0."""
        sizes = [abs(value) for value in self._fixed_values() if value.is_finite() and not value.contains(0)]
        return min(max((abs(log_size(size)) for size in sizes), default=0.0), _MAX_SPREAD)

    def _fixed_values(self) -> list[acb]:
        bits = ctx.prec
        if bits not in self._fixed:
            self._fixed[bits] = self._program.fixed_values(self._variable, self._point)
        return self._fixed[bits]


@lru_cache(maxsize=1024)
def _is_costly(expression: sp.Expr, variable: sp.Symbol) -> bool:
    return any(variable in part.free_symbols for part in expression.atoms(sp.Integral, sp.Sum, sp.Product, sp.Limit))


def sharpen(
    compute: Callable[[], list[acb]], is_good: Callable[[acb], bool], bits: int, most: int
) -> tuple[list[acb], int]:
    """Raise the precision until the first value is finite and good, or the most is reached; give that precision too."""
    while True:
        if bits == ctx.prec:
            values = compute()
        else:
            with working_precision(bits):
                values = compute()
        if bits >= most or (values[0].is_finite() and is_good(values[0])):
            return values, bits
        bits = min(bits * 3 // 64 * 32 + 32, most)


def log_size(size: arb) -> float:
    """ln of a magnitude, as a float; ±∞ beyond the range of floats."""
    if not size.is_finite():
        return math.inf
    return -math.inf if size.is_zero() else float(size.abs_upper().log())


def substitute(expression: sp.Expr, variable: sp.Symbol, replacement: sp.Expr) -> sp.Expr:
    """The expression with the variable replaced and small polynomials multiplied out, so that 1 − (1 − δ)² is exact."""

    def is_small_polynomial(part: sp.Expr) -> bool:
        if not (part.is_Add and part.free_symbols & replacement.free_symbols and sp.count_ops(part) <= 12):
            return False
        return not part.atoms(sp.Function) and all(power.exp in (2, 3, 4) for power in part.atoms(sp.Pow))

    return expression.subs(variable, replacement).replace(is_small_polynomial, sp.expand)
