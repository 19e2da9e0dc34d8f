"""Polynomials in letters that do not commute, and the rules by which earlier lines rewrite them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import sympy as sp

from derivations.physics import nodes
from derivations.physics.elimination import Grounds
from derivations.physics.problem import matched

#: A product of vectors and matrices that cannot be taken apart, in their order.
Word: TypeAlias = tuple[sp.Expr, ...]
#: The scalar factor of each word. The empty word is the identity.
Polynomial: TypeAlias = dict[Word, sp.Expr]


def summed(terms: Iterable[tuple[Word, sp.Expr]]) -> Polynomial:
    """The polynomial with these terms."""
    factors: dict[Word, list[sp.Expr]] = {}
    for word, factor in terms:
        factors.setdefault(word, []).append(factor)
    totals = ((word, sp.Add(*parts)) for word, parts in factors.items())
    return {word: total for word, total in totals if total != 0}


def scaled(polynomial: Polynomial, factor: sp.Expr) -> Iterator[tuple[Word, sp.Expr]]:
    """The terms of a polynomial times a scalar, multiplied out."""
    for word, own in polynomial.items():
        for a in sp.Add.make_args(own):
            for b in sp.Add.make_args(factor):
                yield word, a * b


def monomials(polynomial: Polynomial) -> Iterator[tuple[Word, sp.Expr]]:
    """Each word with each term of its factor."""
    return ((word, term) for word, factor in polynomial.items() for term in sp.Add.make_args(factor))


def product_of(word: Word) -> sp.Expr:
    """A word as an expression."""
    return nodes.Chain(*word) if len(word) > 1 else word[0] if word else sp.S.One


def expression_of(polynomial: Polynomial) -> sp.Expr:
    """A polynomial as an expression."""
    return sp.Add(*(factor * product_of(word) for word, factor in polynomial.items()))


@lru_cache(maxsize=4096)
def _letter_order(letter: sp.Expr) -> tuple[int, str]:
    return len(text := str(letter)), text


def word_order(word: Word) -> tuple[int, list[tuple[int, str]]]:
    """Longer words are larger, so that rewriting ends."""
    return len(word), list(map(_letter_order, word))


@dataclass(frozen=True)
class Rule:
    """A word may be replaced by a polynomial of smaller ones, whatever stands for its indices."""

    word: Word
    value: sp.Expr
    indices: frozenset[sp.Basic]
    grounds: Grounds

    def at(self, word: Word, place: int) -> sp.Expr | None:
        """What replaces the letters from this place on, if they fit."""
        part = word[place : place + len(self.word)]
        if not self.indices:
            return self.value if part == self.word else None
        found: dict[sp.Basic, sp.Basic] = {}
        slots = set(self.indices)
        fits = len(part) == len(self.word) and all(
            matched(a, b, found, slots) for a, b in zip(self.word, part, strict=True)
        )
        return self.value.xreplace(found) if fits else None


def overlaps(first: Rule, second: Rule) -> Iterator[sp.Expr]:
    """Where the end of one rule's word is the start of the other's, the difference of the two rewritings."""
    for length in range(1, min(len(first.word), len(second.word)) + 1):
        if first.word[-length:] == second.word[:length] and (first is not second or length < len(first.word)):
            before, after = first.word[:-length], second.word[length:]
            yield nodes.Chain(first.value, *after) - nodes.Chain(*before, second.value)
