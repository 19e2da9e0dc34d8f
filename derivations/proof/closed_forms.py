"""Closed forms for the integrals, sums and limits in an expression, from standard results and from SymPy."""

import sympy as sp

from derivations.proof.side_conditions import has_no_exceptions, is_one_piece
from derivations.proof.signs import Signs
from derivations.proof.standard_results import look_up

_OPERATORS = {sp.Integral: "integration", sp.Sum: "summation", sp.Product: "products", sp.Limit: "limits"}
WORKABLE = (*_OPERATORS, sp.hyper)
# What SymPy raises, beside NotImplementedError, when one of its algorithms gives up.
GIVING_UP = (
    NotImplementedError,
    ValueError,
    TypeError,
    AttributeError,
    ArithmeticError,
    sp.PolynomialError,
    sp.PoleError,
)


def work_out(expression: sp.Expr, signs: Signs, ask_sympy: bool) -> tuple[sp.Expr, list[str]]:
    """The expression with a closed form for whatever has one, and where each came from."""
    sources: dict[str, None] = {}

    def closed(operator: sp.Expr) -> sp.Expr:
        if isinstance(operator, (sp.Integral, sp.Sum)) and (found := look_up(operator, signs)):
            value, result = found
            sources[f"uses the lemma '{result.name}' ({result.citation})"] = None
            return value
        if not ask_sympy or not has_no_exceptions(operator, signs):
            return operator
        try:
            value = sp.hyperexpand(operator) if isinstance(operator, sp.hyper) else operator.doit()
        except GIVING_UP:
            return operator
        if value == operator or value.has(sp.meijerg, sp.AccumBounds) or not is_one_piece(operator, value, signs):
            return operator
        sources[f"uses SymPy's {_OPERATORS.get(operator.func, 'hypergeometric tables')}"] = None
        return sp.unpolarify(value.replace(sp.exp_polar, sp.exp))

    return expression.replace(lambda node: isinstance(node, WORKABLE), closed), list(sources)
