"""Abbreviations spelled out in products, transposes and means; and derivatives by the product rule."""

from collections.abc import Callable

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.physics import nodes
from derivations.physics.nodes import Chain, Mean, OutOfReach, Rank, Transpose, rank


def unfolded(expression: sp.Basic, is_complex: bool) -> sp.Basic | None:
    """What an abbreviation at the top of an expression stands for; None if there is none."""
    a, b = (*expression.args, sp.nan, sp.nan)[:2]
    if isinstance(expression, nodes.Commutator):
        return Chain(a, b) - Chain(b, a)
    if isinstance(expression, nodes.Anticommutator):
        return Chain(a, b) + Chain(b, a)
    if isinstance(expression, nodes.Dot):
        return Chain(Transpose(a), b)
    if expression.is_Pow and rank(a) is Rank.COLUMN and b.is_even:
        return Chain(Transpose(a), a) ** (b / 2)
    if isinstance(expression, nodes.Norm):
        turned = nodes.Adjoint(a) if is_complex else Transpose(a)
        square = Chain(a, turned) if rank(a) is Rank.ROW else Chain(turned, a)
        return sp.sqrt(nodes.Trace(square) if rank(a) is Rank.MATRIX else square)
    if isinstance(expression, nodes.Covariance):
        how = expression.args[2:]
        return Mean(Chain(a, Transpose(b)), *how) - Chain(Mean(a, *how), Transpose(Mean(b, *how)))
    if isinstance(expression, sp.Sum) and expression.atoms(AppliedUndef):
        body = expression.function
        for limit in expression.limits:
            body = nodes.Total(body, *limit)
        return body
    return None


def differential(expression: sp.Expr, of_name: Callable[[sp.Expr], sp.Expr | None], is_complex: bool) -> sp.Expr:
    """The first-order change of an expression. ``of_name`` gives that of a name, and None for anything else."""

    def change(part: sp.Expr) -> sp.Expr:
        return differential(part, of_name, is_complex)

    if (known := of_name(expression)) is not None:
        return known
    if (plain := unfolded(expression, is_complex)) is not None:
        return change(plain)
    parts = expression.args
    if expression.is_Add:
        return sp.Add(*map(change, parts))
    is_linear = isinstance(expression, (Transpose, nodes.Conjugate, nodes.Trace, nodes.Total, Mean, nodes.Entry))
    if is_linear:
        return inner if (inner := change(parts[0])) == 0 else expression.func(inner, *parts[1:])
    changes = [change(part) if isinstance(part, sp.Expr) else sp.S.Zero for part in parts]
    changed = [(place, inner) for place, inner in enumerate(changes) if inner != 0]
    if not changed:
        return sp.S.Zero
    if expression.is_Mul or isinstance(expression, (Chain, nodes.Tensor)):
        head = Chain if expression.is_Mul else expression.func
        return sp.Add(*(head(*parts[:place], inner, *parts[place + 1 :]) for place, inner in changed))
    if isinstance(expression, nodes.Determinant):
        return Chain(expression, nodes.Trace(Chain(parts[0] ** -1, changes[0])))
    if any(rank(part) is not Rank.SCALAR for part in parts):
        return _of_matrix_function(expression, changes, change)
    return _by_chain_rule(expression, changed, is_complex)


def _by_chain_rule(expression: sp.Expr, changed: list[tuple[int, sp.Expr]], is_complex: bool) -> sp.Expr:
    parts = expression.args
    if isinstance(expression, nodes.Node) or not (expression.is_Pow or expression.is_Function):
        raise OutOfReach(f"{expression} is not differentiated")
    if isinstance(expression, (sp.Abs, sp.conjugate, sp.re, sp.im)) and is_complex:
        raise OutOfReach(f"{expression} has no complex derivative")
    slots = [sp.Dummy(real=not is_complex or None) for _ in parts]
    general, values = expression.func(*slots), dict(zip(slots, parts, strict=True))
    if isinstance(expression, AppliedUndef):  # Its derivative is a function of its own.
        return sp.Add(*(sp.Function(f"{expression.name}′{place or ''}")(*parts) * inner for place, inner in changed))
    return sp.Add(*(general.diff(slots[place]).xreplace(values) * inner for place, inner in changed))


def _of_matrix_function(expression: sp.Expr, changes: list[sp.Expr], change: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
    base = expression.args[0]
    if expression.is_Pow and expression.exp == -1:
        return -Chain(expression, changes[0], expression)
    if expression.is_Pow and expression.exp.is_Integer:
        return change(Chain(*[base ** sp.sign(expression.exp)] * abs(expression.exp)))
    if isinstance(expression, sp.exp):
        factors = [part for factor in sp.Mul.make_args(base) for part in _factors(factor)]
        if all(change(factor) == 0 for factor in factors if rank(factor) is not Rank.SCALAR):
            return Chain(changes[0], expression)
    raise OutOfReach(f"{expression} is not differentiated")


def _factors(product: sp.Expr) -> tuple[sp.Expr, ...]:
    if not (product.is_Mul or isinstance(product, Chain)):
        return (product,)
    return tuple(part for factor in product.args for part in _factors(factor))
