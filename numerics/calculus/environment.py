"""Where an integral, series or limit is evaluated: the values of its symbols, and the compiler for its parts."""

from collections.abc import Callable, Mapping
from typing import Protocol

import sympy as sp
from flint import acb

Point = Mapping[sp.Symbol, sp.Expr | acb]


class Compiled(Protocol):
    """Expressions that are ready to be evaluated on balls."""

    rigorous: bool

    def __call__(self, point: Point) -> list[acb]:
        """The value of each expression."""

    def fixed_values(self, variable: sp.Symbol, point: Point) -> list[acb]:
        """The intermediate values that do not depend on the variable."""

    def resume(self, fixed: list[acb], variable: sp.Symbol, x: acb, point: Point) -> list[acb]:
        """The value of each expression where the variable is x, given the fixed values."""


Compiler = Callable[..., Compiled]


class Environment(dict[sp.Symbol, sp.Expr | acb]):
    """A point, with the compiler that evaluates other expressions at it."""

    def __init__(self, point: Point, compiled: Compiler) -> None:
        super().__init__(point)
        self.compiled = compiled

    def extended(self, values: Point) -> "Environment":
        """The same, with values for more symbols."""
        return Environment({**self, **values}, self.compiled)

    def value(self, expression: sp.Expr) -> acb:
        """The expression at this point."""
        return self.compiled(expression)(self)[0]
