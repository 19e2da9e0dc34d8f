"""The mark on what is no plain number: a vector, an operator, a mean, a value with a unit."""

import sympy as sp


class Abstract(sp.Expr):
    """A part of a claim that only ``derivations.physics`` can give a value."""

    __slots__ = ()


def is_abstract(*expressions: sp.Basic) -> bool:
    """Whether any of the expressions has such a part."""
    return any(expression.has(Abstract) for expression in expressions)
