"""A value together with how it was read, since SymPy's own form of it may be past recognition."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum

import sympy as sp

from derivations.claims.written import Written, tree_of, unworked
from derivations.readers.formulas import guards
from derivations.readers.formulas.syntax import Unreadable


class Rank(IntEnum):
    """How tightly a term's text holds together."""

    SUM = 0
    PRODUCT = 1
    POWER = 2
    ATOM = 3


@dataclass(frozen=True)
class Term:
    """A SymPy value, and plain text for it in which every product and bracket is spelled out."""

    value: sp.Expr
    text: str
    rank: Rank = Rank.ATOM
    origin: Written | None = field(default=None, repr=False, compare=False)

    @property
    def written(self) -> sp.Expr:
        """The tree in which nothing is worked out; the value itself where there is none."""
        return tree_of(self.value, self.origin)

    def written_as(self, tree: sp.Expr) -> "Term":
        """The term, with this as its tree."""
        return replace(self, origin=Written(self.value, tree))

    def made_of(self, head: type, *parts: sp.Expr) -> "Term":
        """The term, written as one node over these trees. The algebra of matrices is left to SymPy."""
        return self if any(part.is_Matrix for part in parts) else self.written_as(unworked(head, *parts))

    def within(self, rank: Rank) -> str:
        """The text, in brackets if it holds together less tightly than this."""
        return self.text if self.rank >= rank else f"({self.text})"


ONE = Term(sp.S.One, "1")


def total(terms: Sequence[Term]) -> Term:
    """The sum of the terms."""
    if len(terms) == 1:
        return terms[0]
    values = [term.value for term in terms]
    guards.finite(*values)
    if len({getattr(value, "shape", None) for value in values}) > 1:
        raise Unreadable("a matrix can only be added to a matrix of its own shape")
    value = sum(values[1:], values[0]) if values[0].is_Matrix else sp.Add(*values)
    rest = (f" - {term.text[1:]}" if term.text.startswith("-") else f" + {term.text}" for term in terms[1:])
    whole = Term(guards.checked(value), terms[0].text + "".join(rest), Rank.SUM)
    return whole.made_of(sp.Add, *(term.written for term in terms))


def negative(term: Term) -> Term:
    """The term with a minus sign."""
    return Term(-term.value, "-" + term.within(Rank.PRODUCT), Rank.SUM).made_of(sp.Mul, sp.S.NegativeOne, term.written)


def product(factors: Sequence[Term]) -> Term:
    """The product of the factors, in their order."""
    if len(factors) == 1:
        return factors[0]
    values = [factor.value for factor in factors]
    guards.finite(*values)
    value = sp.Mul(*(value for value in values if not value.is_Matrix))
    for matrix in (value for value in values if value.is_Matrix):
        value = value * matrix
    texts = [factors[0].within(Rank.PRODUCT), *(factor.within(Rank.POWER) for factor in factors[1:])]
    return Term(guards.checked(value), "*".join(texts), Rank.PRODUCT).made_of(sp.Mul, *(f.written for f in factors))


def quotient(top: Term, bottom: Term) -> Term:
    """One term over another."""
    if bottom.value.is_Matrix:
        raise Unreadable("nothing can be divided by a matrix; write its inverse as ^-1")
    guards.finite(top.value)
    value = guards.checked(top.value * guards.raised(bottom.value, sp.S.NegativeOne))
    whole = Term(value, f"{top.within(Rank.PRODUCT)}/{bottom.within(Rank.POWER)}", Rank.PRODUCT)
    return whole.made_of(sp.Mul, top.written, unworked(sp.Pow, bottom.written, sp.S.NegativeOne))


def power(base: Term, exponent: Term) -> Term:
    """One term to the power of another."""
    value = guards.raised(base.value, exponent.value)
    if base.text == "E" and base.value is sp.E:
        whole = Term(value, f"exp({exponent.text})")
    else:
        whole = Term(value, f"{base.within(Rank.ATOM)}^{exponent.within(Rank.ATOM)}", Rank.POWER)
    return whole.made_of(sp.Pow, base.written, exponent.written)


def listed(terms: Sequence[Term], brackets: str = "()") -> Term:
    """A list of terms, such as the limits of an integral."""
    whole = Term(sp.Tuple(*(term.value for term in terms)), brackets[0] + commas(terms) + brackets[1])
    return whole.made_of(sp.Tuple, *(term.written for term in terms))


def matrix(rows: Sequence[Sequence[Term]]) -> Term:
    """The matrix with these cells."""
    if len({len(row) for row in rows}) != 1:
        raise Unreadable("the rows of the matrix differ in length")
    if any(cell.value.is_Matrix for row in rows for cell in row):
        raise Unreadable("the cells of a matrix must be scalars")
    value = sp.ImmutableMatrix([[cell.value for cell in row] for row in rows])
    whole = Term(value, "[" + ", ".join(f"[{commas(row)}]" for row in rows) + "]")
    return whole.written_as(sp.ImmutableMatrix([[cell.written for cell in row] for row in rows]))


def commas(terms: Sequence[Term]) -> str:
    """The texts of some terms, with commas between them."""
    return ", ".join(term.text for term in terms)
