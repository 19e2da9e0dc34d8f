"""What it takes for an expression to have no pole, jump or branch point."""

from collections.abc import Iterator
from functools import partial

import sympy as sp

from derivations.claims.domain import Domain
from derivations.proof.signs import Signs

_ENTIRE = (
    *(sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh, sp.sinc, sp.erf, sp.erfc, sp.erfi, sp.Si, sp.Shi),
    *(sp.fresnels, sp.fresnelc, sp.airyai, sp.airybi, sp.airyaiprime, sp.airybiprime),
)
_SMOOTH_IF_REAL = (sp.atan, sp.asinh, sp.tanh, sp.sech)
_SMOOTH_IF_POSITIVE = (sp.log, sp.gamma, sp.factorial, sp.loggamma, sp.Ei, sp.Ci, sp.acot, sp.coth, sp.csch)
_CYLINDER = (sp.besselj, sp.besseli, sp.bessely, sp.besselk)
_lt, _le, _ne = (partial(relation, evaluate=False) for relation in (sp.Lt, sp.Le, sp.Ne))


def is_regular(expression: sp.Expr, variables: set[sp.Symbol], domain: Domain, smooth: bool = True) -> bool:
    """Whether the expression is surely analytic in these variables on the domain, or else merely continuous.

    >>> x = sp.Symbol("x")
    >>> is_regular(sp.sqrt(x), {x}, Domain(x >= 0)), is_regular(sp.sqrt(x), {x}, Domain(x >= 0), smooth=False)
    (False, True)
    """
    nodes = (node for node in sp.preorder_traversal(expression) if not node.free_symbols.isdisjoint(variables))
    conditions = dict.fromkeys(condition for node in nodes for condition in _needs(node, variables, smooth))
    return sp.false not in conditions and all(is_sure(condition, domain) for condition in conditions)


def is_sure(condition: sp.Rel, domain: Domain) -> bool:
    """Whether a relation's sides have a value and it holds, everywhere on the domain."""
    signs = Signs(domain, condition.free_symbols)
    gap = signs.refine(condition.rhs - condition.lhs)
    by_sign = {"<": signs.positive, "<=": signs.nonnegative, "!=": signs.nonzero}[condition.rel_op]
    if by_sign(gap) or gap.is_number:
        return by_sign(gap)
    from derivations.proof.real_arithmetic import holds_throughout  # z3 is slow to load.

    return holds_throughout(condition, domain, as_given=False).holds


def _needs(node: sp.Basic, variables: set[sp.Symbol], smooth: bool) -> Iterator[sp.Basic]:
    if node.is_Symbol or node.is_Add or node.is_Mul or isinstance(node, _ENTIRE):
        return
    x, below = node.args[0], _lt if smooth else _le
    if node.is_Pow:
        if not node.exp.is_Integer:
            yield (below if node.exp.is_positive else _lt)(0, x)
        elif node.exp < 0:
            yield _ne(0, x)
    elif isinstance(node, (sp.Abs, sp.Max, sp.Min)) and not smooth:
        return
    elif isinstance(node, _CYLINDER) and x.free_symbols.isdisjoint(variables):
        yield from [] if x.is_integer and node.func in _CYLINDER[:2] else [_lt(0, node.argument)]
    elif isinstance(node, (sp.asin, sp.acos, sp.atanh)):
        yield (_lt if node.func is sp.atanh else below)(x**2, 1)
    elif isinstance(node, (sp.tan, sp.sec, sp.cot, sp.csc)):
        yield _ne(0, (sp.cos if isinstance(node, (sp.tan, sp.sec)) else sp.sin)(x))
    elif isinstance(node, _SMOOTH_IF_POSITIVE):
        yield _lt(0, x + int(node.func is sp.factorial))
    else:
        yield _le(0, x**2) if isinstance(node, _SMOOTH_IF_REAL) else sp.false
