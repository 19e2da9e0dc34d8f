"""A line of mathematics as it is shown."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from derivations.claims.kinds import Side


@dataclass(frozen=True)
class Line:
    """One line of mathematics, to be shown and not checked. Text on the right is digits as printed, by row if many.

    Without a relation, the line is its right side alone.
    """

    left: Side
    relation: str
    right: Side | str | Mapping[str, str]

    @property
    def says_nothing(self) -> bool:
        """Whether both sides are the same expression."""
        return bool(self.left == self.right)

    def rows(self) -> list["Line"]:
        """A list of quantities with their values as a line for each; any other line as it is.

        >>> V, I = sp.symbols("V I")
        >>> [row.right for row in Line(sp.Matrix([V, I]), "=", sp.Matrix([1, 2])).rows()]
        [1, 2]
        """
        left, right = self.left, self.right
        if isinstance(left, sp.MatrixBase) and isinstance(right, sp.MatrixBase) and left.shape == right.shape:
            return [Line(name, self.relation, value) for name, value in dict.fromkeys(zip(left, right, strict=True))]
        if isinstance(left, sp.MatrixBase) and right == 0:
            return [Line(name, self.relation, right) for name in left]
        return [self]
