"""Derivatives in normal form: by a scalar, and the gradient by a vector or a matrix."""

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.physics import nodes
from derivations.physics.algebra.sums import Normal, with_new_index
from derivations.physics.algebra.unfolding import differential
from derivations.physics.algebra.words import Polynomial, monomials, product_of
from derivations.physics.nodes import Chain, OutOfReach, Rank, Transpose, rank
from derivations.physics.problem import name_of


def rate(normal: Normal, body: sp.Expr, variable: sp.Expr) -> Polynomial:
    """The derivative by a scalar, which may be one member of a sequence."""
    by = name_of(variable)

    def of_name(part: sp.Expr) -> sp.Expr | None:
        if part == variable:
            return sp.S.One
        if isinstance(part, (AppliedUndef, nodes.Entry)) and part.func == variable.func and not variable.is_Symbol:
            pairs = list(zip(part.args, variable.args, strict=False))
            if all(a == b for a, b in pairs if rank(a) is not Rank.SCALAR):
                return sp.Mul(*(sp.KroneckerDelta(a, b) for a, b in pairs if rank(a) is Rank.SCALAR))
        core = part
        while isinstance(core, nodes.Rate):
            core = core.args[0]
        if not name_of(core) and not isinstance(core, nodes.State):
            return None
        if by in normal.dependence.get(name_of(core), ()) or (core.has(variable) and isinstance(core, nodes.Value)):
            return _Settled(part, variable)
        return None if isinstance(part, AppliedUndef) else sp.S.Zero

    if name_of(body) or (isinstance(body, nodes.Rate) and name_of(_core(body))):
        if isinstance(found := of_name(body), _Settled):
            variables = sorted([variable, *_variables(body)], key=str)
            whole = _core(body)
            for one in variables:
                whole = nodes.Rate(whole, one)
            return normal.letter(whole)
        if found is not None:
            return normal(found)
    inner = normal.tidy(body) if body.has(nodes.Rate, nodes.Slope) else body
    change = differential(inner, of_name, normal.problem.is_complex)
    return normal(change.replace(_Settled, nodes.Rate))


class _Settled(nodes.Rate):
    """The derivative of a name, which is not worked out further."""


def _core(expression: sp.Expr) -> sp.Expr:
    return _core(expression.args[0]) if isinstance(expression, nodes.Rate) else expression


def _variables(expression: sp.Expr) -> list[sp.Expr]:
    return [expression.args[1], *_variables(expression.args[0])] if isinstance(expression, nodes.Rate) else []


def slope(normal: Normal, body: sp.Expr, variable: sp.Expr) -> Polynomial:
    """The G for which the change of the body is tr(Gᵀ dX), or for a vector G dx."""
    if not body.has(variable) or any(value.has(variable) and value != variable for value in body.atoms(nodes.Value)):
        return normal.letter(nodes.Slope(normal.tidy(body), variable))
    if normal.problem.is_complex or rank(body) is Rank.MATRIX or body.has(nodes.Rate):
        raise OutOfReach("this derivative by a vector or matrix is not worked out")
    if rank(body) is Rank.ROW:
        return normal(Transpose(nodes.Slope(Transpose(body), variable)))
    step = (nodes.Vector if rank(variable) is Rank.COLUMN else nodes.Operator)("~step")

    def of_name(part: sp.Expr) -> sp.Expr | None:
        return step if part == variable else sp.S.Zero if not part.has(variable) else None

    inner = normal.tidy(body) if body.has(nodes.Slope) else body
    return normal(_factor_of(normal, differential(inner, of_name, False), step))


def _factor_of(normal: Normal, change: sp.Expr, step: sp.Symbol) -> sp.Expr:
    terms = []
    for word, term in monomials(normal(change)):
        if any(letter.has(step) for letter in word):
            if word[-1] != step:
                raise OutOfReach("this Jacobian is not worked out")
            terms.append(Chain(term, *word[:-1], nodes.Identity()))
            continue
        [carrier] = [factor for factor in sp.Mul.make_args(term) if factor.has(step)]
        gradient = _gradient(normal, carrier, step)
        terms.append(Chain(term / carrier, product_of(word), Transpose(gradient) if word else gradient))
    return sp.Add(*terms)


def _gradient(normal: Normal, carrier: sp.Expr, step: sp.Symbol) -> sp.Expr:
    """From a scalar that is linear in the step."""
    if isinstance(carrier, nodes.Total):
        body, *own = with_new_index(carrier)
        return nodes.Total(_factor_of(normal, body, step), *own)
    inside = carrier.args[0] if isinstance(carrier, nodes.Trace) else carrier
    word = inside.args if isinstance(inside, Chain) else (inside,)
    for place, letter in enumerate(word):
        if letter in (step, Transpose(step)):
            rest = Chain(*word[place + 1 :], *word[:place], *[nodes.Identity()] * (len(word) == 1))
            return Transpose(rest) if letter == step else rest
    raise OutOfReach("this gradient is not worked out")
