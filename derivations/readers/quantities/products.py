"""What ·, × and ⊗ join in a term, and what an operator acts on."""

from collections.abc import Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.physics import nodes
from derivations.physics.nodes import Rank, rank
from derivations.physics.problem import name_of
from derivations.physics.space.operators import WAVE_FUNCTIONS
from derivations.readers.formulas.syntax import Node, Unusual
from derivations.readers.formulas.terms import Term
from derivations.readers.quantities.base import KindedReader, made, product


def joined(reader: KindedReader, runs: list[list[Term]], signs: list[Node]) -> Term:
    """The product of runs of factors with a sign between each two. A cross binds tighter than a dot."""
    for text in ("*", "×", "·", "⊗"):
        places = [place for place, sign in enumerate(signs) if sign.text.replace("∧", "×") == text]
        is_nested = text == "×" and sum(_has_vector(runs[place + 1]) for place in places) > 1
        is_from_right = is_nested and reader.choices.pick("which cross comes first", signs[places[0]].at)
        for count, place in enumerate(places[::-1] if is_from_right else places):
            place -= 0 if is_from_right else count
            runs[place : place + 2] = [_joined(runs[place], signs.pop(place), runs[place + 1])]
    if signs:
        raise Unusual(f"the operation {signs[0].text} cannot be checked", signs[0].at)
    return _acting(reader, runs[0])


def _has_vector(run: Sequence[Term]) -> bool:
    return any(rank(factor.value) is Rank.COLUMN for factor in run)


def _joined(left: list[Term], sign: Node, right: list[Term]) -> list[Term]:
    if sign.text == "⊗":
        a, b = product(left), product(right)
        if Rank.SCALAR in (rank(a.value), rank(b.value)):
            a, b = (
                Term(nodes.chain(term.value, nodes.Identity()), term.text) if term.value == 1 else term
                for term in (a, b)
            )
        if Rank.SCALAR in (rank(a.value), rank(b.value)):
            raise Unusual("it is not clear what this tensor product is of", sign.at)
        return [made(nodes.Tensor, "({} ⊗ {})", a, b)]
    ranks = [[rank(factor.value) for factor in run] for run in (left, right)]
    last = max((place for place, kind in enumerate(ranks[0]) if kind is not Rank.SCALAR), default=None)
    if (
        sign.text == "*"
        or last is None
        or ranks[0][last] is not Rank.COLUMN
        or rank(product(left).value) is Rank.SCALAR
    ):
        return left + right
    end = next(
        (place for place, factor in enumerate(right) if ranks[1][place] is Rank.COLUMN or _is_jacobian(factor)), None
    )
    if end is None or rank(product(right[: end + 1]).value) is Rank.SCALAR:
        if Rank.MATRIX in ranks[1]:
            raise Unusual("this product of a vector and a matrix cannot be checked", sign.at)
        return left + right
    start = max((place + 1 for place, kind in enumerate(ranks[0][:last]) if kind is Rank.COLUMN), default=0)
    a, b = product(left[start:]), product(right[: end + 1])
    if _is_jacobian(right[end]):
        if sign.text != "·":
            raise Unusual("this product with a gradient cannot be checked", sign.at)
        along = Term(nodes.Along(a.value, right[end].value.args[0]), f"dot({a.text}, {right[end].text})")
        return [*left[:start], *right[:end], along, *right[end + 1 :]]
    whole = made(nodes.Dot, "dot({}, {})", a, b) if sign.text == "·" else made(nodes.Cross, "cross({}, {})", a, b)
    return [*left[:start], whole, *right[end + 1 :]]


def _is_jacobian(factor: Term) -> bool:
    return isinstance(factor.value, nodes.Gradient) and rank(factor.value) is Rank.MATRIX


def _acting(reader: KindedReader, factors: list[Term]) -> Term:
    """In Ĥψ the operator acts on the function."""
    operators = [place for place, factor in enumerate(factors) if rank(factor.value) is Rank.MATRIX]
    rest = factors[operators[-1] + 1 :] if operators else []
    is_function = any(
        WAVE_FUNCTIONS.fullmatch(name_of(part))
        for factor in rest
        for part in factor.value.atoms(sp.Symbol, AppliedUndef)
    )
    is_operator = reader.kinds.is_quantum or any(
        "hat" in factors[place].text or "d/d" in factors[place].text for place in operators
    )
    if not is_function or not is_operator or any(rank(factor.value) is not Rank.SCALAR for factor in rest):
        return product(factors)
    start = operators[0]
    if any(rank(factor.value) is not Rank.SCALAR for factor in factors[:start]):
        return product(factors)
    return product(
        [*factors[:start], made(nodes.Acts, "({})({})", product(factors[start : operators[-1] + 1]), product(rest))]
    )
