"""The table's evaluators, looked up by SymPy class."""

from collections.abc import Sequence

import sympy as sp

from numerics.functions.bessel import ScaledBesselK
from numerics.functions.heads import ferrers_p, regularized
from numerics.functions.hypergeometric import hypergeometric
from numerics.functions.rows import Evaluator, Row
from numerics.functions.table import ROWS, elementary
from numerics.functions.wrappers import limited

ROW_OF: dict[type, Row] = {row.function: row for row in ROWS if row.formula is None}  # type: ignore[misc]
ROW_OF[sp.assoc_legendre] = ROW_OF[ferrers_p]

#: Functions that jump, so that a ball around the jump does not tell their value.
STEPS: dict[type, Evaluator] = {row.function: row.enclose for row in elementary.STEPS}  # type: ignore[misc]

FUNCTIONS: dict[type, Evaluator] = {
    **{head: row.enclose for head, row in ROW_OF.items() if row.enclose},
    sp.UnevaluatedExpr: lambda z: z,
    ScaledBesselK: limited(lambda order, z: z.bessel_k(order, scaled=True)),
}


def evaluation(call: sp.Expr) -> tuple[Evaluator, Sequence[sp.Expr]] | None:
    """The evaluator of a function in the table, and the operands that it takes."""
    if isinstance(call, sp.hyper):
        upper, lower = call.args[:2]
    elif isinstance(call, regularized):
        upper, lower = call.args[1 : call.args[0] + 1], call.args[call.args[0] + 1 : -1]
    else:
        return (FUNCTIONS[call.func], call.args) if call.func in FUNCTIONS else None
    gaps = []
    if (len(upper), len(lower)) == (2, 1):
        a, b, c = (_collected(parameter) for parameter in (*upper, *lower))
        gaps = [a - b, a - c, b - c, a + b - c]
    evaluator = hypergeometric(len(upper), len(lower), isinstance(call, regularized))
    return evaluator, (*upper, *lower, call.args[-1], *gaps)


def _collected(tree: sp.Expr) -> sp.Expr:
    """A sum as written, with its like terms collected."""
    return sp.expand_mul(tree.func(*map(_collected, tree.args)), deep=False) if tree.is_Add or tree.is_Mul else tree
