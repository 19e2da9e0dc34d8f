"""What a family of functions may ask of the normal form that it serves."""

from typing import Protocol

import sympy as sp

from derivations.proof.field import Field, Ratio
from derivations.proof.signs import Signs
from derivations.proof.subdivisions import Subdivisions


class Reduction(Protocol):
    """One reduction of expressions into a field."""

    field: Field
    signs: Signs
    subdivisions: Subdivisions

    def __call__(self, expression: sp.Expr) -> Ratio:
        """The expression as a member of the field."""

    def power(self, base: sp.Expr, exponent: sp.Expr) -> Ratio:
        """The principal power."""

    def logarithm(self, argument: sp.Expr, any_branch: bool = False) -> Ratio:
        """The principal logarithm; with ``any_branch``, up to a multiple of 2πj."""

    def opaque(self, expression: sp.Basic) -> Ratio:
        """A generator for something that no rule takes apart."""
