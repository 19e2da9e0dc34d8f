"""Case distinctions, settled where the domain leaves only one case."""

import sympy as sp
from sympy.core.relational import Relational

from derivations.proof.signs import Signs


def holds(condition: sp.Basic, signs: Signs) -> bool:
    """Whether the condition surely holds on the whole domain."""
    if isinstance(condition, (sp.And, sp.Or)):
        return (all if isinstance(condition, sp.And) else any)(holds(part, signs) for part in condition.args)
    if not isinstance(condition, Relational):
        return bool(condition == sp.true)
    if isinstance(condition, sp.Eq):
        return bool(sp.expand(condition.lhs - condition.rhs) == 0)
    if isinstance(condition, sp.Ne):
        return signs.nonzero(condition.lhs - condition.rhs)
    margin = condition.gts - condition.lts
    return signs.positive(margin) if isinstance(condition, (sp.Lt, sp.Gt)) else signs.nonnegative(margin)


def one_case(call: sp.Expr, signs: Signs) -> sp.Expr | None:
    """The value of a Piecewise, sign, Heaviside, Min, Max or KroneckerDelta, if only one case can arise."""
    for value, condition in call.rewrite(sp.Piecewise, deep=False).args:
        if holds(condition, signs):
            return value
        if not holds(sp.Not(condition).to_nnf(), signs):
            break
    return None


def has_cases(call: sp.Expr, signs: Signs) -> bool:
    """Whether this is a function that ``one_case`` understands."""
    if isinstance(call, (sp.sign, sp.Heaviside)):
        return bool(call.args[0].is_extended_real) and signs.nonzero(call.args[0])
    return isinstance(call, (sp.Piecewise, sp.Min, sp.Max, sp.KroneckerDelta))
