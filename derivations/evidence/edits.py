"""The small changes by which a formula usually goes wrong: a sign, a factor, a power, an order, a function."""

from collections.abc import Iterator

import sympy as sp

_WITH_AN_ORDER = (sp.besselj, sp.bessely, sp.besseli, sp.besselk, sp.hankel1, sp.hankel2)
_LOOKALIKES = ((sp.sin, sp.cos), (sp.sinh, sp.cosh), (sp.sin, sp.sinh), (sp.cos, sp.cosh), (sp.hankel1, sp.hankel2))


def edits(expression: sp.Expr) -> Iterator[tuple[str, sp.Expr]]:
    """Each expression that is one small change away, outermost first, with the change in words.

    >>> x = sp.Symbol("x")
    >>> next(edits(1 + sp.sin(x)))
    ('change the sign', -sin(x) - 1)
    """
    yield "change the sign", -expression
    yield "double it", 2 * expression
    yield "halve it", expression / 2
    yield from _inner_edits(expression)


def _inner_edits(node: sp.Basic) -> Iterator[tuple[str, sp.Expr]]:
    yield from _own_edits(node)
    # Of a derivative, integral, sum or limit, only the body is a formula.
    parts = node.args if node.is_Add or node.is_Mul or node.is_Pow or node.is_Function else node.args[:1]
    for place, part in enumerate(parts):
        if isinstance(part, sp.Expr) and not isinstance(node, sp.core.function.AppliedUndef):
            for change, edited in (*_part_edits(node, place, part), *_inner_edits(part)):
                yield change, node.func(*node.args[:place], edited, *node.args[place + 1 :])


def _own_edits(node: sp.Basic) -> Iterator[tuple[str, sp.Expr]]:
    if node.is_Pow and node.exp.is_Rational:
        for exponent in (node.exp + 1, node.exp - 1, -node.exp):
            yield f"write {node.base**exponent} for {node}", node.base**exponent
    if node.is_Mul and (count := node.args[0]).is_Integer:
        for other in filter(None, (count + 1, count - 1)):
            yield f"write {node * other / count} for {node}", node * other / count
    if node.func in _WITH_AN_ORDER:
        for order in (node.order + 1, node.order - 1):
            yield f"write order {order} in {node}", node.func(order, node.argument)
    for pair in _LOOKALIKES:
        if node.func in pair:
            other = pair[1 - pair.index(node.func)]
            yield f"write {other.__name__} in {node}", other(*node.args)


def _part_edits(node: sp.Basic, place: int, part: sp.Expr) -> Iterator[tuple[str, sp.Expr]]:
    is_argument = node.is_Function and place == len(node.args) - 1
    if node.is_Add or is_argument:
        yield f"change the sign of {part}", -part
        yield f"write {2 * part} for {part}", 2 * part
        yield f"write {part / 2} for {part}", part / 2
    if (node.is_Add or node.is_Mul) and not part.is_number and not part.is_Pow:
        yield f"write {part**2} for {part}", part**2
