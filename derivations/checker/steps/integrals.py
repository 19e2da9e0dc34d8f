"""One form for integrals and sums that differ only by linearity or by the name of their variable."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import sympy as sp

from derivations.checker.steps.facts import Sides
from derivations.checker.steps.unknowns import BINDING, Call, derivative, flattened, is_unknown, outermost, replaced

_MOST_TERMS = 24


@lru_cache(maxsize=16384)
def by_linearity(expression: sp.Expr) -> sp.Expr:
    """The expression with constant factors outside, and with one integral or sum for each term that is unknown.

    >>> a, x = sp.symbols("a x")
    >>> sorted(map(str, by_linearity(sp.Integral(a * (Call.of("f", x) + x), (x, 0, 1))).args))
    ['a*Integral(f(ξ), (ξ, 0, 1))', 'a*Integral(ξ, (ξ, 0, 1))']
    """
    if not expression.has(sp.Integral, sp.Sum):
        return expression
    return expression.xreplace({part: _linear(part) for part in outermost(expression, (sp.Integral, sp.Sum))})


def _linear(whole: sp.Expr) -> sp.Expr:
    *inner, (variable, *ends) = whole.limits
    body = by_linearity(whole.func(whole.function, *inner) if inner else whole.function)
    terms = [body]
    if is_unknown(whole):
        expanded = sp.Add.make_args(sp.expand(body, deep=False, power_base=False, log=False))
        terms = list(expanded) if len(expanded) <= _MOST_TERMS else terms
    if ends and is_unknown(whole):
        usual = sp.Symbol("ξ" + "′" * len(body.atoms(*BINDING)), **variable.assumptions0)
        terms, variable = [replaced(term, {variable: usual}) for term in terms], usual
    parts = (term.as_independent(variable, as_Add=False) for term in terms)
    return sp.Add(*(factor * _single(whole.func, rest, variable, ends) for factor, rest in parts if factor != 0))


def _single(kind: type, body: sp.Expr, variable: sp.Symbol, ends: list[sp.Expr]) -> sp.Expr:
    if kind is sp.Integral and len(ends) == 2 and not any(end.is_infinite for end in ends):
        if isinstance(body, Call) and body.arguments == (variable,) and body.orders[0]:
            lower = sp.Tuple(body.orders[0] - 1)
            return Call(body.args[0], lower, ends[1]) - Call(body.args[0], lower, ends[0])
        if body == 1:
            return ends[1] - ends[0]
    if kind is sp.Sum and body == 1 and not any(end.is_infinite for end in ends):
        return ends[1] - ends[0] + 1
    return kind(body, (variable, *ends))


def antiderivatives_in(*expressions: sp.Expr) -> set[sp.Integral]:
    """The integrals without limits."""
    return {part for e in expressions for part in e.atoms(sp.Integral) if len(part.limits[-1]) == 1}


def without_antiderivatives(
    pairs: Sequence[Sides], meanings: Mapping[sp.Symbol, Call]
) -> tuple[list[Sides], sp.Symbol] | None:
    """The derivatives of both sides and their variable, if they have no integral without limits. ∫f du is ∫f u′ dx."""
    if not (integrals := antiderivatives_in(*(side for pair in pairs for side in pair))):
        return None
    variables = {flattened(part.limits[-1][0]) for part in integrals}
    bases = {symbol for variable in variables for symbol in meanings.get(variable, variable).free_symbols}
    if len(bases) != 1 or any(len(part.limits) > 1 for part in integrals):
        return None
    [base] = bases
    along = {}
    for part in integrals:
        old = part.limits[0][0]
        new = meanings.get(old, flattened(old))
        along[part] = sp.Integral(replaced(part.function, {old: new}) * derivative(new, base), base)
    slopes = [
        (derivative(left.xreplace(along), base), derivative(right.xreplace(along), base)) for left, right in pairs
    ]
    return None if antiderivatives_in(*(side for pair in slopes for side in pair)) else (slopes, base)
