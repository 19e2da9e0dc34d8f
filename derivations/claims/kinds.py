"""The kinds of statement that the checker decides."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeAlias

import sympy as sp

from derivations.claims.domain import Domain
from derivations.claims.written import Written, tree_of

Side: TypeAlias = sp.Expr | sp.MatrixBase


@dataclass(frozen=True)
class Claim:
    """A statement about two sides, made at every point of a domain where both have a value."""

    left: Side
    right: Side
    domain: Domain = field(default_factory=Domain, kw_only=True)
    #: The sides before SymPy rewrote them. A side that has since been replaced stands for itself.
    written: tuple[Written | None, Written | None] = field(
        default=(None, None), kw_only=True, repr=False, compare=False
    )

    @property
    def as_written(self) -> tuple[Side, Side]:
        """The sides from which the numbers are taken."""
        return tree_of(self.left, self.written[0]), tree_of(self.right, self.written[1])

    @property
    def relation(self) -> str:
        """The sign that stands between the sides."""
        raise NotImplementedError

    @property
    def symbols(self) -> set[sp.Symbol]:
        """The symbols that the claim is about."""
        return self.left.free_symbols | self.right.free_symbols


@dataclass(frozen=True)
class Equality(Claim):
    """Two scalars, vectors or matrices are equal. A side may hold integrals, sums and limits."""

    relation = "="


@dataclass(frozen=True)
class Antiderivative(Equality):
    """The sides are the slopes of an equation with integrals without limits. What stood beside those has no jump."""

    primitive: sp.Expr
    variable: sp.Symbol


@dataclass(frozen=True)
class Equivalence(Claim):
    """``left = 0`` and ``right = 0`` are one equation, up to a non-zero factor that is free of the unknowns."""

    unknowns: tuple[sp.Symbol, ...]
    relation = "∝"


@dataclass(frozen=True)
class Approximation(Claim):
    """The right side is within a tolerance of the left one, relative to it unless ``absolute``."""

    tolerance: sp.Expr
    absolute: bool = False
    relation = "≈"


@dataclass(frozen=True)
class PrintedNumber(Claim):
    """The right side is the left one, rounded or cut off at ``last_place``. Matrices are compared cell by cell."""

    last_place: Side
    relation = "≈"

    @classmethod
    def of(cls, value: sp.Expr, digits: str, domain: Domain | None = None) -> "PrintedNumber":
        """The claim that a value is printed as these digits.

        >>> PrintedNumber.of(sp.pi, "3.140").last_place
        1/1000
        """
        return cls(value, *read_digits(digits), domain=domain or Domain())


@dataclass(frozen=True)
class Inequality(Claim):
    """Both sides are real, and the left one is the smaller; with ``greater``, the larger."""

    strict: bool = True
    greater: bool = False

    @property
    def relation(self) -> str:
        return (">≥" if self.greater else "<≤")[not self.strict]


@dataclass(frozen=True)
class Distinction(Claim):
    """The two sides are never equal."""

    relation = "≠"


@dataclass(frozen=True)
class Order(Claim):
    """The left side is O(right) as the variable tends to the point; if ``sharp``, it is of no lower order."""

    variable: sp.Symbol
    point: sp.Expr = sp.oo
    sharp: bool = False

    @property
    def relation(self) -> str:
        return "is of the order of" if self.sharp else "is at most of the order of"


def read_digits(digits: str) -> tuple[sp.Rational, sp.Rational]:
    """The exact value of a printed decimal, and one unit of its last place."""
    decimal = Decimal(digits)
    return sp.Rational(*decimal.as_integer_ratio()), sp.Integer(10) ** decimal.as_tuple().exponent


def cells(side: Side) -> list[sp.Expr]:
    """The scalars of a side, row by row."""
    return list(side) if isinstance(side, sp.MatrixBase) else [side]
