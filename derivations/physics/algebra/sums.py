"""Sums over an index, means and cells in normal form, by linearity."""

from collections.abc import Iterator
from itertools import permutations
from typing import Protocol

import sympy as sp
from sympy.core.symbol import Str

from derivations.physics import nodes
from derivations.physics.algebra.words import Polynomial, Word, monomials, product_of, scaled, summed
from derivations.physics.nodes import Chain, Mean, OutOfReach, Rank, Total, rank
from derivations.physics.problem import Problem, names_in

Range = tuple[sp.Basic, sp.Basic, sp.Basic]
OPEN = (Str("?"), Str("?"))
_WRITTEN_OUT = 12
_MOST_INDICES = 5


class Normal(Protocol):
    """The normal form, as far as its parts need it."""

    problem: Problem
    is_basis_complete: bool
    dependence: dict[str, set[str]]

    def __call__(self, expression: sp.Expr) -> Polynomial:
        """The normal form."""

    def tidy(self, expression: sp.Expr) -> sp.Expr:
        """The normal form as an expression."""

    def letter(self, atom: sp.Expr) -> Polynomial:
        """Something that is not taken apart."""

    def times(self, first: Polynomial, second: Polynomial) -> Polynomial:
        """The product."""


def with_new_index(total: Total) -> tuple[sp.Basic, ...]:
    """The arguments of a sum, with an index that occurs nowhere else."""
    body, index, *ends = total.args
    fresh = sp.Dummy("i", integer=True)
    return body.xreplace({index: fresh}), fresh, *ends


def total(normal: Normal, body: sp.Expr, index: sp.Symbol, start: sp.Basic, end: sp.Basic) -> Polynomial:
    """Each term becomes a product of sums that cannot be split further, with their indices named in one way."""
    if start.is_Integer and end.is_Integer and end - start < _WRITTEN_OUT:
        return normal(sp.Add(*(body.xreplace({index: sp.Integer(n)}) for n in range(start, end + 1))))
    body, index, *_ = with_new_index(Total(body, index, start, end))
    terms: list[tuple[Word, sp.Expr]] = []
    for word, term in monomials(normal(body)):
        terms += _summed(normal, *_unpacked(word, term, [(index, start, end)])).items()
    return summed(terms)


def _factors(term: sp.Expr) -> Iterator[sp.Expr]:
    for factor in sp.Mul.make_args(term):
        is_repeated = factor.is_Pow and factor.exp.is_Integer and 0 < factor.exp <= _MOST_INDICES
        yield from [factor.base] * int(factor.exp) if is_repeated else [factor]


def _unpacked(word: Word, term: sp.Expr, ranges: list[Range]) -> tuple[Word, list[sp.Expr], list[Range]]:
    """A term with the inner sums that are tied to its index drawn to the front."""
    waiting, factors = list(_factors(term)), []
    while len(word) == 1 and isinstance(word[0], Total):
        body, *own = with_new_index(word[0])
        ranges = [*ranges, tuple(own)]
        waiting += [factor for factor in _factors(body) if rank(factor) is Rank.SCALAR]
        [rest] = [factor for factor in sp.Mul.make_args(body) if rank(factor) is not Rank.SCALAR]
        word = rest.args if isinstance(rest, Chain) else (rest,)
    while waiting:
        factor = waiting.pop()
        indices = {index for index, *_ in ranges}
        # A sum whose range depends on an outer index cannot change places with that one.
        if isinstance(factor, Total) and factor.free_symbols & indices and not sp.Tuple(*factor.args[2:]).has(*indices):
            body, *own = with_new_index(factor)
            ranges = [*ranges, tuple(own)]
            waiting += _factors(body)
        else:
            factors.append(factor)
    return word, factors, ranges


def _nested(body: sp.Expr, ranges: list[Range] | tuple[Range, ...]) -> sp.Expr:
    for own in ranges:
        body = Total(body, *own)
    return body


def _summed(normal: Normal, word: Word, factors: list[sp.Expr], ranges: list[Range]) -> Polynomial:
    if any(sp.Tuple(*ends).has(*(index for index, *_ in ranges)) for _, *ends in ranges):
        raise OutOfReach("the range of a sum depends on the index of another")
    if (shorter := _contracted(normal, word, factors, ranges)) is not None:
        return normal(shorter)
    indices = {index for index, *_ in ranges}
    parts = [(factor, factor.free_symbols & indices) for factor in (*factors, product_of(word))]
    found: Polynomial = {(): sp.Mul(*(factor for factor, own in parts[:-1] if not own))}
    if word and not parts[-1][1]:
        found = normal.times(found, {word: sp.S.One})
    while indices:
        group = {min(indices, key=sp.default_sort_key)}
        for _ in parts:
            group = group.union(*(own for _, own in parts if own & group))
        indices -= group
        body = sp.Mul(*(factor for factor, own in parts if own & group))
        found = normal.times(found, _canonical(normal, body, [own for own in ranges if own[0] in group]))
    return found


def _contracted(normal: Normal, word: Word, factors: list[sp.Expr], ranges: list[Range]) -> sp.Expr | None:
    """The term with one sum done, by a Kronecker symbol or by a complete basis."""
    for own in ranges:
        index, others = own[0], [other for other in ranges if other != own]
        for place, factor in enumerate(factors):
            if isinstance(factor, sp.KroneckerDelta) and index in factor.args and (own[1:] == OPEN or own[1] == 1):
                [partner] = set(factor.args) - {index}
                is_inside = all(ends == list(own[1:]) for other, *ends in others if other == partner)
                if partner.is_Symbol and is_inside:
                    rest = Chain(*factors[:place], *factors[place + 1 :], product_of(word))
                    return _nested(rest.xreplace({index: partner}), others)
        if normal.is_basis_complete and (joined := _through_basis([*factors, product_of(word)], index)) is not None:
            return _nested(joined, others)
    return None


def _through_basis(parts: list[sp.Expr], index: sp.Symbol) -> sp.Expr | None:
    """Σ …|i⟩ ⟨i|… is the product of what stands before the ket and after the bra."""
    tied = [part.args if isinstance(part, Chain) else (part,) for part in parts if part.has(index)]
    letters = [(word, place) for word in tied for place, letter in enumerate(word) if letter.has(index)]
    kets = [(word, place) for word, place in letters if nodes.is_ket(word[place])]
    if len(letters) != 2 or len(kets) != 1:
        return None
    [(first, at)], [(second, to)] = kets, [pair for pair in letters if pair not in kets]
    if second[to] != nodes.Adjoint(first[at]) or index not in first[at].args:
        return None
    rest = [part for part in parts if not part.has(index)]
    if len(tied) == 1 and to < at:
        return Chain(*rest, nodes.Trace(Chain(nodes.Identity(), *first[1:-1])))
    if len(tied) == 1:
        return Chain(*rest, *first[:at], *first[to + 1 :], nodes.Identity())
    if to == 0 and at == len(first) - 1:
        return Chain(*rest, *first[:-1], *second[1:])
    if to == 0:  # The ket stands in an open word, and the bra in a closed one.
        return Chain(*rest, *first[:at], *second[1:], *first[at + 1 :])
    return Chain(*rest, *second[:to], *first[:-1], *second[to + 1 :])


def _canonical(normal: Normal, body: sp.Expr, ranges: list[Range]) -> Polynomial:
    if body == 1 and ranges[0][1:] != OPEN:
        return normal(ranges[0][2] - ranges[0][1] + 1)
    if len(ranges) > _MOST_INDICES:
        raise OutOfReach("a sum has too many indices")
    first = max((int(s.name[1:]) for s in body.atoms(sp.Symbol) if s.name.startswith("#")), default=0) + 1
    forms = []
    for order in permutations(ranges):
        names = {own[0]: sp.Symbol(f"#{first + place}", integer=True) for place, own in enumerate(order)}
        renamed = normal.tidy(body.xreplace(names))
        renamed = body.xreplace(names) if renamed.is_Add or renamed.has(Total) else renamed
        forms.append(_nested(renamed, [(names[index], *ends) for index, *ends in order]))
    return normal.letter(min(forms, key=str))


def mean(normal: Normal, body: sp.Expr, given: sp.Tuple, tag: Str) -> Polynomial:
    """Constants come out of a mean, on either side, and sums change places with it."""
    terms: list[tuple[Word, sp.Expr]] = []

    def is_random(part: sp.Basic) -> bool:
        if isinstance(part, Mean) and part.args[2] == tag:
            return any(map(is_random, part.args[1]))
        if part.has(Mean):
            return any(map(is_random, part.args))
        return part not in given and bool(
            names_in(part) & normal.problem.random - {s.name for s in given if s.is_Symbol}
        )

    for word, term in monomials(normal(body)):
        term = term.replace(sp.exp, lambda power: sp.Mul(*map(sp.exp, sp.Add.make_args(power))))
        random = [factor for factor in _factors(term) if is_random(factor)]
        constant = term / sp.Mul(*random)
        if not any(map(is_random, word)) and len(random) == 1 and isinstance(random[0], Chain):
            outer, word, random = word, random[0].args, []
        else:
            outer = ()
        places = [place for place, letter in enumerate(word) if is_random(letter)]
        start, end = (places[0], places[-1] + 1) if places else (0, 0)
        inner = _mean_of(normal, [*random, *word[start:end]], given, tag)
        if outer or word[:start] or word[end:]:
            before, after, beside = (normal(product_of(part)) for part in (word[:start], word[end:], outer))
            inner = normal.times(normal.times(normal.times(before, inner), after), beside)
        terms += scaled(inner, constant)
    return summed(terms)


def _mean_of(normal: Normal, parts: list[sp.Expr], given: sp.Tuple, tag: Str) -> Polynomial:
    if not parts:
        return {(): sp.S.One}
    for place, part in enumerate(parts):
        others = parts[:place] + parts[place + 1 :]
        if isinstance(part, Total):
            body, *own = with_new_index(part)
            return normal(Total(Mean(Chain(*parts[:place], body, *parts[place + 1 :]), given, tag), *own))
        is_finer = isinstance(part, Mean) and part.args[2] == tag and set(given) <= set(part.args[1])
        if is_finer and all(other.free_symbols <= set(part.args[1]) and not other.has(Mean) for other in others):
            return normal(Mean(Chain(*parts[:place], part.args[0], *parts[place + 1 :]), given, tag))
    if len(parts) == 1 and isinstance(parts[0], nodes.Transpose):
        inner = Mean(parts[0].args[0], given, tag)
        return normal.letter(parts[0].func(inner))
    if len(parts) == 1 and isinstance(parts[0], nodes.Trace):
        return normal.letter(nodes.Trace(Mean(parts[0].args[0], given, tag)))
    return normal.letter(Mean(normal.tidy(Chain(*parts)), given, tag))


def entry(normal: Normal, operand: sp.Expr, *indices: sp.Basic) -> Polynomial:
    """A cell of a product is a sum over the inner indices. A cell of a name is that name with indices."""
    terms: list[tuple[Word, sp.Expr]] = []
    if len(indices) != (2 if rank(operand) is Rank.MATRIX else 1) or any(isinstance(i, Str) for i in indices):
        return normal.letter(nodes.Entry(normal.tidy(operand), *indices))
    row, column = (None, *indices) if rank(operand) is Rank.ROW else (*indices, None)[:2]
    for word, factor in normal(operand).items():
        terms += scaled(_cell(normal, word, row, column), factor)
    return summed(terms)


def _cell(normal: Normal, word: Word, row: sp.Basic | None, column: sp.Basic | None) -> Polynomial:
    def of(part: sp.Expr, *indices: sp.Basic | None) -> sp.Expr:
        return nodes.Entry(part, *(index for index in indices if index is not None))

    if not word:
        return normal(sp.KroneckerDelta(row, column))
    if len(word) > 1:
        inner = None if rank(word[0]) is Rank.COLUMN else sp.Dummy("k", integer=True)
        product = of(word[0], row, inner) * of(product_of(word[1:]), inner, column)
        return normal(product if inner is None else Total(product, inner, *OPEN))
    [letter] = word
    if isinstance(letter, (nodes.Transpose, nodes.Conjugate)):
        inner = of(letter.args[0], *((column, row) if isinstance(letter, nodes.Transpose) else (row, column)))
        return normal(inner if type(letter) is nodes.Transpose else nodes.Conjugate(inner))
    return normal.letter(of(letter, row, column))
