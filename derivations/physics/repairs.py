"""The one small change after which a line holds: a sign, a factor, a power, or the order of a product."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp

from derivations.claims.abstract import Abstract
from derivations.claims.domain import Domain
from derivations.physics import nodes
from derivations.physics.attempts import Attempt
from derivations.physics.method import Method, Support, may_vanish
from derivations.physics.nodes import OutOfReach, Rank, rank

_FACTOR = sp.Symbol("kappa_0")
_MOST_TERMS, _MOST_EDITS = 14, 30
_USUAL_FACTORS = (sp.S.NegativeOne, sp.Integer(2), sp.S.Half)
_Rebuild = Callable[[sp.Expr], sp.Basic]


@dataclass(frozen=True)
class Mended:
    """A change in words, the sides that it gives, and why these hold."""

    change: str
    left: sp.Expr
    right: sp.Expr
    support: Support


def repairs(attempt: Attempt, left: sp.Expr, right: sp.Expr, is_bold: bool) -> Iterator[Mended]:
    """The changes that mend a line. The bold ones would also turn many a sound premise into an earlier line."""
    sides = sp.Tuple(right, left)
    for method in attempt.methods:
        for change, edited in _candidates(attempt, method, sides, is_bold):
            with suppress(OutOfReach):
                if edited.has(sp.nan, sp.zoo) or not may_vanish(
                    attempt.residue(method, *edited), method.problem.domain
                ):
                    continue
                if support := attempt.support(edited[1], edited[0], [method]):
                    yield Mended(change, edited[1], edited[0], support)


def _candidates(attempt: Attempt, method: Method, sides: sp.Tuple, is_bold: bool) -> Iterator[tuple[str, sp.Tuple]]:
    places = list(_places(sides, lambda whole: whole))
    terms = [(part, rebuild) for part, rebuild, is_term in places if is_term and part != 0]
    for term, rebuild in terms[:_MOST_TERMS]:
        with suppress(OutOfReach):
            for factor in _factors(attempt.residue(method, *rebuild(_FACTOR * term))):
                if _is_small(factor, term, is_bold) and (factor != 0 or term not in sides):
                    yield _in_words(factor, term), rebuild(_scaled(factor, term))
    edits = [(part, new, rebuild) for part, rebuild, _ in places for new in _edits(part, is_bold)]
    for part, new, rebuild in edits[:_MOST_EDITS]:
        yield f"write {new} for {part}", rebuild(new)


def _places(whole: sp.Basic, rebuild: _Rebuild) -> Iterator[tuple[sp.Expr, _Rebuild, bool]]:
    """Each part, outer ones first, with how to put something in its place, and whether it is a term."""
    level: list[tuple[sp.Basic, _Rebuild]] = [(whole, rebuild)]
    while level:
        node, outer = level.pop(0)
        for place in _editable(node):

            def inner(new: sp.Expr, node: sp.Basic = node, outer: _Rebuild = outer, place: int = place) -> sp.Basic:
                return outer(node.func(*node.args[:place], new, *node.args[place + 1 :]))

            is_term = isinstance(node, (sp.Tuple, sp.Add, nodes.Grid)) or (node.is_Function and not node.args[1:])
            is_term |= node.is_Pow and not node.args[0].is_Atom
            yield node.args[place], inner, is_term
            level.append((node.args[place], inner))


def _editable(node: sp.Basic) -> range:
    if isinstance(node, nodes.Grid):
        return range(2, len(node.args))
    if isinstance(node, (nodes.Value, nodes.State, nodes.Basis, nodes.Epsilon, nodes.Partial, sp.KroneckerDelta)):
        return range(0)
    firsts = (sp.Pow, sp.Integral, sp.Sum, sp.Derivative, nodes.Total, nodes.Mean, nodes.Rate, nodes.Slope, nodes.Over)
    if isinstance(node, (*firsts, nodes.Entry, nodes.Linear)):
        return range(1)
    is_open = isinstance(node, (sp.Tuple, sp.Add, sp.Mul, nodes.Node)) or (node.is_Function and node.func.__module__)
    return range(2 if isinstance(node, nodes.Covariance) else len(node.args) if is_open else 0)


def _factors(values: list[sp.Expr]) -> Iterator[sp.Expr]:
    """What the unknown factor may be, if all the values are to be zero."""
    value = min((value for value in values if value.has(_FACTOR)), key=sp.count_ops, default=None)
    if value is None:
        return
    slope = value.diff(_FACTOR)
    if not slope.has(_FACTOR) and sp.count_ops(value) < 150 and (slope := sp.expand(slope)) != 0:
        with suppress(sp.PolynomialError):
            if not (factor := sp.cancel(-value.xreplace({_FACTOR: sp.S.Zero}) / slope)).has(sp.Add):
                yield factor
                return
    for factor in _USUAL_FACTORS:
        if may_vanish([value.xreplace({_FACTOR: factor})], Domain()):
            yield factor


def _is_small(factor: sp.Expr, term: sp.Expr, is_bold: bool) -> bool:
    number, rest = factor.as_coeff_Mul()
    if factor == 1 or not number.is_Rational or max(abs(number.p), number.q) > 16:
        return False
    if factor == 0:
        return is_bold
    base = rest.as_base_exp()[0]
    if base in (1, -1, sp.pi, 2):
        return True
    return abs(number) == 1 and base.is_Symbol and (term.has(base) or (is_bold and base.name.isalnum()))


def _scaled(factor: sp.Expr, term: sp.Expr) -> sp.Expr:
    """The term with the factor taken into the number that it starts with."""
    if isinstance(term, nodes.Chain) and rank(term.args[0]) is Rank.SCALAR and factor != 0:
        return nodes.Chain(factor * term.args[0], *term.args[1:])
    return factor * term


def _in_words(factor: sp.Expr, term: sp.Expr) -> str:
    if factor == 0:
        return f"drop the term {term}"
    return f"change the sign of {term}" if factor == -1 else f"write {_scaled(factor, term)} for {term}"


def _edits(part: sp.Expr, is_bold: bool) -> Iterator[sp.Expr]:
    if isinstance(part, (nodes.Chain, nodes.Tensor)):
        order = [place for place, factor in enumerate(part.args) if rank(factor) is Rank.MATRIX]
        swaps = [{a: b, b: a} for a, b in pairwise(order)]
        for swap in swaps + [dict(zip(order, order[::-1], strict=True))] * (len(order) > 2):
            yield part.func(*(part.args[swap.get(place, place)] for place in range(len(part.args))))
    if part.is_Pow and part.exp.is_Rational and not part.is_number:
        powers = (part.exp + 1, part.exp - 1, -part.exp) if part.exp != -1 or not part.has(Abstract) else ()
        yield from (part.base**power for power in powers if power != 0 and rank(part.base**power) is rank(part))
    if isinstance(part, (nodes.Norm, nodes.Mean)) and rank(part) is Rank.SCALAR:
        yield part**2
    if isinstance(part, (sp.sin, sp.cos)):
        yield (sp.cos if isinstance(part, sp.sin) else sp.sin)(*part.args)
    if is_bold and isinstance(part, nodes.Operator):
        yield from (nodes.Transpose(part), nodes.Adjoint(part))
    if is_bold and (isinstance(part, (nodes.Transpose, sp.conjugate)) and rank(part) is rank(part.args[0])):
        yield part.args[0]
    if is_bold and part.is_Symbol and rank(part) is Rank.SCALAR:
        yield sp.conjugate(part)
