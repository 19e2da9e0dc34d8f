"""Integrals, and sums over a range that is only a text, in normal form: by linearity alone."""

import sympy as sp

from derivations.physics import nodes
from derivations.physics.algebra.sums import Normal, with_new_index
from derivations.physics.algebra.words import Polynomial, Word, monomials, product_of, scaled, summed
from derivations.physics.nodes import Chain, Total


def linear(normal: Normal, node: nodes.Linear | nodes.Over) -> Polynomial:
    """Constants come out, on either side, and sums over an index change places with it."""

    def varies(part: sp.Basic) -> bool:
        return normal.problem.varies_under(node, part)

    terms: list[tuple[Word, sp.Expr]] = []
    for word, term in monomials(normal(node.args[0])):
        factors = [factor for factor in sp.Mul.make_args(term) if varies(factor)]
        places = [place for place, letter in enumerate(word) if varies(letter)]
        start, end = (places[0], places[-1] + 1) if places else (0, 0)
        inner = _of_product(normal, node, [*factors, *word[start:end]])
        before, after = (normal(product_of(part)) for part in (word[:start], word[end:]))
        terms += scaled(normal.times(normal.times(before, inner), after), term / sp.Mul(*factors))
    return summed(terms)


def _of_product(normal: Normal, node: nodes.Node, parts: list[sp.Expr]) -> Polynomial:
    for place, part in enumerate(parts):
        if isinstance(part, Total) and not normal.problem.varies_under(node, sp.Tuple(*part.args[2:])):
            body, *own = with_new_index(part)
            return normal(Total(node.func(Chain(*parts[:place], body, *parts[place + 1 :]), *node.args[1:]), *own))
    return normal.letter(node.func(normal.tidy(Chain(*parts)) if parts else sp.S.One, *node.args[1:]))
