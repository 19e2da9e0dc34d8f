"""What the table says of one function."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Any

import sympy as sp
from flint import acb
from sympy.core.function import ArgumentIndexError

from numerics.functions.heads import Tabulated

Evaluator = Callable[..., acb]
Formula = Callable[..., Any]


class Cut(Enum):
    """Where a function jumps, in the plane of its variable."""

    NONE = ""
    LEFT = "(−∞, 0]"
    LEFT_OF_MINUS_ONE = "(−∞, −1]"
    LEFT_OF_ONE = "(−∞, 1]"
    RIGHT_OF_ONE = "[1, ∞)"
    OUTSIDE = "(−∞, −1], [1, ∞)"
    INSIDE = "[−1, 1]"
    ENDS = "(−∞, 0], [1, ∞)"
    IMAGINARY_OUTSIDE = "±[i, i∞)"
    IMAGINARY_INSIDE = "[−i, i]"
    OTHER = "see the DLMF"


@dataclass(frozen=True, eq=False)
class Row:
    """One function. It has an evaluator of its own, or a formula in other functions, which then gives all the rest."""

    #: Its name and parameters in plain text, as in ``besselj(nu, z)``. A parameter with ``?`` may be left out.
    call: str
    title: str
    #: The section of the DLMF that defines it.
    dlmf: str = ""
    enclose: Evaluator | None = None
    formula: Formula | None = None
    #: Its class, unless that is SymPy's of the same name.
    head: Any = None
    #: Its other names, with spaces between them.
    words: str = ""
    #: How books print it; see `spellings`.
    printed: tuple[str, ...] = ()
    #: Which parameter is the variable.
    variable: int = -1
    #: The derivative by the variable, or a tuple of those by each parameter. Without one, SymPy's rule holds.
    derivative: Formula | None = None
    cut: Cut = Cut.NONE
    #: Its value after m turns around 0, as a function of m and its parameters.
    continued: Formula | None = None
    #: The parameters that are whole numbers when they are written as n, m or l.
    whole: str = ""
    #: The parameters that are real when the function is written as books print it.
    real: str = ""

    def __post_init__(self) -> None:
        if isinstance(self.head, type) and issubclass(self.head, Tabulated):
            self.head.partials = self.partials
            if self.enclose:
                self.head.enclose = self.enclose

    @property
    def name(self) -> str:
        """Its name in plain text."""
        return self.call.partition("(")[0]

    @cached_property
    def parameters(self) -> list[str]:
        """The names of its parameters, in order."""
        return re.findall(r"\w+", self.call)[1:]

    @property
    def function(self) -> Formula:
        """What builds it from SymPy expressions."""
        return self.formula or self.head or getattr(sp, self.name)

    def partials(self, *arguments: sp.Expr) -> list[sp.Expr | None]:
        """The derivative by each argument; None where no formula is known."""
        partials: list[sp.Expr | None] = [None] * len(arguments)
        if self.head is None:
            call = self.function(*arguments, evaluate=False)
            partials = [_sympys_partial(call, place) for place in range(len(arguments))]
        found = self.derivative(*arguments) if self.derivative else None
        if isinstance(found, tuple):
            return [None if partial is None else sp.S(partial) for partial in found]
        if found is not None:
            partials[self.variable] = found
        return partials


def _sympys_partial(call: sp.Expr, place: int) -> sp.Expr | None:
    try:
        partial = call.fdiff(place + 1)
    except (ArgumentIndexError, NotImplementedError):
        return None
    # Those by the parameters of a polynomial are sums up to its degree, which need not be whole.
    return None if partial.has(sp.Derivative, sp.Sum, sp.meijerg) else partial
