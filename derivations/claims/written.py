"""Formulas as they were written: SymPy trees in which nothing has been worked out.

SymPy rewrites an expression while it builds it, and not always rightly. A proof starts from that rewritten value, so
the numbers that check the proof must not.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanFunction

_TAKE_EVALUATE = (sp.Add, sp.Mul, sp.Pow, sp.Function, sp.Max, sp.Min, Relational, BooleanFunction)
BINDING = (sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs)


@dataclass(frozen=True)
class Written:
    """The tree that a value was made from. It keeps that value, so that it is never taken for another one's tree."""

    value: sp.Expr
    tree: sp.Expr


def tree_of(value: sp.Expr, written: Written | None) -> sp.Expr:
    """The value as it was written, or else as it is."""
    return written.tree if written is not None and written.value == value else value


def unworked(head: type, *parts: sp.Basic) -> sp.Expr:
    """One node over its parts. Only the four operations on fractions are carried out.

    >>> x = sp.Symbol("x")
    >>> unworked(sp.Add, x, x), unworked(sp.Mul, sp.Integer(6), sp.S.Half)
    (x + x, 3)
    """
    if head in (sp.Add, sp.Mul):
        parts = tuple(inner for part in parts for inner in (part.args if part.func is head else [part]))
        if all(part.is_Rational for part in parts):
            return head(*parts)
    if head is sp.Pow and parts[0].is_Rational and parts[0] != 0 and parts[1].is_Integer and abs(parts[1]) <= 400:
        return parts[0] ** parts[1]
    if head is sp.Pow and parts[0] is sp.E:
        return sp.exp(parts[1], evaluate=False)
    return head(*parts, evaluate=False) if issubclass(head, _TAKE_EVALUATE) else head(*parts)


def put_in(tree: sp.Expr, values: Mapping[sp.Basic, sp.Basic]) -> sp.Expr:
    """The tree with some of its parts replaced, and still not worked out."""
    if tree in values:
        return values[tree]
    if tree.is_Matrix:
        return tree.applyfunc(lambda cell: put_in(cell, values))
    if isinstance(tree, BINDING) or (isinstance(tree, sp.Derivative) and not values.keys().isdisjoint(tree.variables)):
        return tree.subs(values, simultaneous=True)
    parts = [put_in(part, values) for part in tree.args]
    return tree if all(new is old for new, old in zip(parts, tree.args, strict=True)) else unworked(tree.func, *parts)


def called(function: Callable[..., sp.Expr], *arguments: sp.Basic) -> sp.Expr:
    """A function of some trees or lists of trees, with none of its rules for special arguments applied."""
    shape = tuple(len(argument) if isinstance(argument, sp.Tuple) else None for argument in arguments)
    general, slots = _general_call(function, shape)
    flat = [part for argument in arguments for part in (argument if isinstance(argument, sp.Tuple) else [argument])]
    return put_in(general, dict(zip(slots, flat, strict=True)))


@lru_cache(maxsize=1024)
def _general_call(function: Callable[..., sp.Expr], shape: tuple[int | None, ...]) -> tuple[sp.Expr, list[sp.Dummy]]:
    arguments = [sp.Dummy() if size is None else sp.Tuple(*(sp.Dummy() for _ in range(size))) for size in shape]
    slots = [part for argument in arguments for part in (argument if isinstance(argument, sp.Tuple) else [argument])]
    return function(*arguments), slots
