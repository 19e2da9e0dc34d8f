"""Exact rational functions over generators, some of which are roots of a known polynomial."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

_CAPACITY = 96
_MOST_TERMS = 20_000


class NoNormalForm(Exception):
    """The expression is too large for the prover, or divides by something that is always zero."""


@cache
def _ring() -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("g", _CAPACITY), "lex")


@dataclass(frozen=True)
class Generator:
    """One indeterminate: what it stands for, and the symbols on which it depends."""

    meaning: sp.Expr
    depends_on: frozenset[sp.Symbol]


class Field:
    """Hands out generators, and reduces polynomials by the relations among them.

    Newer generators come earlier in the lexicographic order, so that the relation of a root, whose coefficients are
    older than the root, leads with the root's own power.
    """

    def __init__(self) -> None:
        self.generators: dict[int, Generator] = {}
        self._relations: dict[int, tuple[int, fmpq_mpoly]] = {}

    def constant(self, value: sp.Rational | int) -> "Ratio":
        """A rational number."""
        value = sp.Rational(value)
        return Ratio(self, _ring().constant(fmpq(value.p, value.q)), _ring().constant(1))

    def generator(self, meaning: sp.Expr, depends_on: frozenset[sp.Symbol] = frozenset()) -> "Ratio":
        """A new indeterminate."""
        index = _CAPACITY - 1 - len(self.generators)
        if index < 0:
            raise NoNormalForm(f"more than {_CAPACITY} distinct functions")
        self.generators[index] = Generator(meaning, depends_on)
        return self.element(_ring().gen(index))

    def element(self, polynomial: fmpq_mpoly) -> "Ratio":
        """A reduced polynomial as a member of the field."""
        return Ratio(self, polynomial, _ring().constant(1))

    def relate(self, root: "Ratio", vanishing: "Ratio") -> None:
        """Record that a polynomial, monic in the newest generator, is zero."""
        (index,) = root.indices()
        self._relations = {index: (vanishing.top.degrees()[index], vanishing.top), **self._relations}

    def reduce(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """The remainder by all relations."""
        if len(polynomial) > _MOST_TERMS:
            raise NoNormalForm(f"more than {_MOST_TERMS} terms")
        if self._relations and not polynomial.is_constant():
            degrees = polynomial.degrees()
            for index, (degree, relation) in self._relations.items():
                if degrees[index] >= degree:
                    polynomial %= relation
                    degrees = polynomial.degrees()
        return polynomial

    def ratio(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> "Ratio":
        """The quotient in lowest terms."""
        top, bottom = self.reduce(top), self.reduce(bottom)
        if bottom.is_zero():
            raise NoNormalForm("a division by zero")
        if not bottom.is_constant():
            common = top.gcd(bottom)
            top, bottom = self._clear_roots(top / common, bottom / common)
        scale = bottom.leading_coefficient()
        return Ratio(self, top / scale, bottom / scale)

    def _clear_roots(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """Move a root that divides the denominator up, so that 1/j and −j are written alike."""
        for index, (_, relation) in self._relations.items():
            power = bottom.term_content().degrees()[index]
            if power > 0:
                root = _ring().gen(index)
                cofactor, rest = divmod(relation, root)  # root · cofactor = −rest
                top = self.reduce(top * cofactor**power)
                bottom = self.reduce(bottom / root**power * (-rest) ** power)
                if bottom.is_zero():
                    raise NoNormalForm("a division by zero")
                common = top.gcd(bottom)
                top, bottom = top / common, bottom / common
        return top, bottom


@dataclass(frozen=True, eq=False)
class Ratio:
    """A member of a field. Zero is recognised for sure; other equal members may be written differently."""

    field: Field
    top: fmpq_mpoly
    bottom: fmpq_mpoly

    def __add__(self, other: "Ratio | int") -> "Ratio":
        other = self._lift(other)
        if self.bottom == other.bottom:
            return self.field.ratio(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return self.field.ratio(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __neg__(self) -> "Ratio":
        return Ratio(self.field, -self.top, self.bottom)

    def __sub__(self, other: "Ratio | int") -> "Ratio":
        return self + -other

    def __mul__(self, other: "Ratio | int") -> "Ratio":
        other = self._lift(other)
        return self.field.ratio(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: "Ratio | int") -> "Ratio":
        other = self._lift(other)
        return self.field.ratio(self.top * other.bottom, self.bottom * other.top)

    def __pow__(self, exponent: int) -> "Ratio":
        if exponent < 0:
            return (self._lift(1) / self) ** -exponent
        if exponent < 2:
            return self if exponent else self._lift(1)
        half = self ** (exponent // 2)  # By squaring, so that the size limit is met in time.
        return half * half * self if exponent % 2 else half * half

    def _lift(self, other: "Ratio | int") -> "Ratio":
        return other if isinstance(other, Ratio) else self.field.constant(other)

    def is_zero(self) -> bool:
        """Whether this is zero."""
        return bool(self.top.is_zero())

    def equals(self, other: "Ratio") -> bool:
        """Whether the two are surely equal."""
        if self.bottom == other.bottom:
            return bool(self.top == other.top)
        return bool(self.field.reduce(self.top * other.bottom - other.top * self.bottom).is_zero())

    def rational(self) -> sp.Rational | None:
        """The value, if it is a rational number."""
        if not (self.top.is_constant() and self.bottom.is_constant()):
            return None
        return sp.S.Zero if self.is_zero() else _rational(self.top.leading_coefficient())

    def indices(self) -> list[int]:
        """The generators that occur."""
        top, bottom = self.top.degrees(), self.bottom.degrees()
        return [index for index in self.field.generators if top[index] > 0 or bottom[index] > 0]

    def depends_on(self) -> frozenset[sp.Symbol]:
        """The symbols that the value may depend on."""
        return frozenset().union(*(self.field.generators[index].depends_on for index in self.indices()))

    def terms(self) -> Iterator[tuple[sp.Rational, "Ratio"]]:
        """Rational coefficients, each with a monomial over the denominator, that add up to this."""
        whole, rest = divmod(self.top, self.bottom)
        for part, bottom in ((whole, _ring().constant(1)), (rest, self.bottom)):
            for powers, coefficient in part.terms():
                yield _rational(coefficient), self.field.ratio(_ring().term(1, powers), bottom)

    def is_monomial(self) -> bool:
        """Whether this is a product of powers of generators."""
        return len(self.top) == len(self.bottom) == 1

    def expression(self) -> sp.Expr:
        """Back in SymPy, by the meaning of each generator."""
        meanings = {index: self.field.generators[index].meaning for index in self.indices()}
        top, bottom = (
            sp.Add(*(_rational(c) * sp.Mul(*(m ** int(p[i]) for i, m in meanings.items())) for p, c in part.terms()))
            for part in (self.top, self.bottom)
        )
        return top / bottom


def _rational(number: fmpq) -> sp.Rational:
    return sp.Rational(int(number.p), int(number.q))
