"""What a step is made of: the line to be shown, and the earlier lines that it may rest on."""

from dataclasses import dataclass, field
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef

Sides = tuple[sp.Expr, sp.Expr]


@dataclass(frozen=True)
class Fact:
    """A line as pairs of equal scalars, one for each cell of a matrix, and the conditions under which it was stated."""

    pairs: tuple[Sides, ...] = ()
    conditions: tuple[sp.Basic, ...] = ()
    #: For x = ±y, the pairs with the other sign. Then the one or the other holds.
    other_sign: tuple[Sides, ...] = ()
    #: How messages cite it. Lines that say the same are equal, wherever they stand.
    name: str = field(default="", compare=False)
    #: Why no step can rest on it.
    obstacle: str = ""
    #: For a thesis entry, whose abbreviations may be tied to each other in ways that it does not state.
    is_partial: bool = False

    @cached_property
    def symbols(self) -> set[sp.Symbol]:
        """The symbols that the fact ties together."""
        return set().union(*(side.free_symbols for pair in (*self.pairs, *self.other_sign) for side in pair))

    @cached_property
    def names(self) -> frozenset[str]:
        """The names of its symbols and of its unknown functions."""
        return names_in(*(side for pair in self.pairs for side in pair))


def names_in(*expressions: sp.Basic) -> frozenset[str]:
    """The names of the free symbols and the unknown functions.

    >>> sorted(names_in(sp.Function("f")(sp.Symbol("x"))))
    ['f', 'x']
    """
    parts = (part for e in expressions for part in (*e.free_symbols, *e.atoms(AppliedUndef)))
    return frozenset(str(getattr(part, "name", part)) for part in parts)
