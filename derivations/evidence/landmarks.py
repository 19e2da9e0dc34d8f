"""Values of a symbol at which an expression may change its behaviour."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import sympy as sp
from sympy.core.relational import Relational

_KINKED_AT_ZERO = (sp.Abs, sp.sign, sp.Heaviside, sp.log, sp.arg, sp.acot, sp.acsch, sp.atan2)
_KINKED_AT_ONE = (sp.asin, sp.acos, sp.acosh, sp.atanh, sp.acoth, sp.asec, sp.acsc, sp.asech, sp.floor, sp.ceiling)
_HIGHEST_DEGREE = 8


def landmarks(expressions: Iterable[sp.Basic], symbol: sp.Symbol) -> list[Fraction]:
    """The kinks, branch points and unusual constants of some expressions, in rising order.

    >>> x = sp.Symbol("x")
    >>> landmarks([sp.sqrt(x**2 - 4)], x)
    [Fraction(-2, 1), Fraction(2, 1)]
    """
    marks: set[sp.Rational] = set()
    for expression in expressions:
        marks |= _marks(expression).get(symbol, set())
    return sorted(Fraction(mark.p, mark.q) for mark in marks)


def kinks(expressions: Iterable[sp.Basic]) -> list[sp.Expr]:
    """The parts whose sign decides on which side of a kink, jump or branch point the expressions are."""
    nodes = (node for expression in expressions for node in sp.preorder_traversal(expression))
    found = {kink for node in nodes if isinstance(node, sp.Basic) for kink in _kinks(node) if not kink.is_Atom}
    return sorted((kink for kink in found if kink.free_symbols), key=sp.default_sort_key)


@lru_cache(maxsize=4096)
def _marks(node: sp.Basic) -> dict[sp.Symbol, set[sp.Rational]]:
    """The marks of every symbol in this part of an expression."""
    marks: dict[sp.Symbol, set[sp.Rational]] = {node: set()} if node.is_Symbol else {}
    for part in node.args:
        for symbol, found in _marks(part).items():
            marks.setdefault(symbol, set()).update(found)
    scales = list(_scales(node))
    for found in marks.values():
        found.update(scales)
    peaks = [part for part in node.args if part.is_Add] if node.is_Pow or isinstance(node, sp.exp) else []
    for switch in (*_kinks(node), *peaks):
        if len(symbols := list(_marks(switch))) == 1 and symbols[0] in marks:
            marks[symbols[0]].update(_zeros(switch, symbols[0]))
    return marks


def _kinks(node: sp.Basic) -> Iterator[sp.Expr]:
    """Expressions whose zeros are where this node jumps or bends."""
    if isinstance(node, _KINKED_AT_ZERO) or (node.is_Pow and not node.exp.is_Integer):
        yield from (factor.as_base_exp()[0] for factor in sp.Mul.make_args(node.args[0]))
    elif isinstance(node, _KINKED_AT_ONE):
        yield from (node.args[0] - 1, node.args[0], node.args[0] + 1)
    elif isinstance(node, (sp.Min, sp.Max, sp.KroneckerDelta, Relational)):
        yield from (a - b for a, b in combinations(node.args, 2))


def _zeros(switch: sp.Expr, symbol: sp.Symbol) -> list[sp.Rational]:
    if switch == symbol:
        return [sp.S.Zero]
    numerator = switch.replace(lambda e: isinstance(e, (sp.Abs, sp.re, sp.im)), lambda e: e.args[0]).as_numer_denom()[0]
    powers = [p.exp for p in numerator.atoms(sp.Pow) if p.exp.is_Integer]
    if not numerator.is_polynomial(symbol) or max(powers, default=1) > _HIGHEST_DEGREE:
        return []
    coefficients = [_rational(c) for c in sp.Poly(numerator, symbol).all_coeffs()]
    if None in coefficients or not 1 < len(coefficients) <= _HIGHEST_DEGREE + 1:
        return []
    roots = [_rational(root) for root in sp.Poly(coefficients, symbol).real_roots(radicals=False)]
    return [root for root in roots if root is not None]


def _scales(node: sp.Basic) -> Iterator[sp.Rational]:
    """A large or small constant sets a scale on which ordinary points see nothing."""
    for constant in node.args:
        if isinstance(constant, sp.Rational) and constant and not sp.Rational(1, 5) < abs(constant) < 5:
            yield from (constant, -constant, 1 / constant, -1 / constant)


def _rational(number: sp.Expr) -> sp.Rational | None:
    if number.is_Rational:
        return number
    value = number.evalf(30)
    return sp.Rational(str(value)) if value.is_Float else None
