"""Limits, and the value of a term at a point."""

from collections.abc import Callable

import sympy as sp

from derivations.claims.written import put_in
from derivations.readers.formulas import guards
from derivations.readers.formulas.calculus.variables import by_cell
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Row, Unusual, spelled
from derivations.readers.formulas.terms import Term


def limit(reader: Reader, body: Callable[[], Term], name: str, point: Row, side: str = "") -> Term:
    """A limit, from both sides unless one is named, as in 0+ or 0^-."""
    target, written = approach(reader, point)
    side = side or written or "+-"
    with reader.binding(name):
        inner = body()
    value = tending(reader, inner.value, reader.symbol(name), target.value, side)
    if reader.scope.is_document and inner.value.free_symbols and reader.symbol(name) not in inner.value.free_symbols:
        raise Unusual(f"it is not written how this depends on {name}")
    how = " [whole numbers]" * any(
        part.args[1].is_integer is True for part in value.atoms(sp.Limit) if part.args[1].name == name
    )
    text = f"Limit({inner.text}, {name}, {target.text}" + ("" if target.value.is_infinite else f", '{side}'") + ")"
    if not isinstance(value, sp.Limit):
        return Term(value, text + how)
    tree = put_in(inner.written, {reader.symbol(name): value.args[1]})
    return Term(value, text + how).written_as(sp.Limit(tree, *value.args[1:]))


def tending(reader: Reader, body: sp.Expr, variable: sp.Symbol, point: sp.Expr, side: str) -> sp.Expr:
    """The limit of a value; a counter such as n tends to infinity through the whole numbers."""
    if variable in point.free_symbols:
        raise Unusual(f"{variable} cannot tend to a point that depends on {variable}")
    if point is sp.oo and reader.is_counter(variable.name):
        whole = sp.Symbol(variable.name, integer=True, positive=True)
        body, variable = guards.substituted(body, {variable: whole}), whole
    return by_cell(body, lambda cell: sp.Limit(cell, variable, point, side))


def approach(reader: Reader, point: Row) -> tuple[Term, str]:
    """The point that a variable tends to, and the side that it comes from if that is written."""
    side = ""
    if len(point) > 1 and point[-1].text in ("+", "-"):
        point, side = point[:-1], point[-1].text
    elif point and spelled(point[-1].script("sup")) in ("+", "-"):
        point, side = (*point[:-1], point[-1].without("sup")), spelled(point[-1].script("sup"))
    return reader.expression(point), side


def evaluated(reader: Reader, inner: Term, name: str, point: Term) -> Term:
    """A term at one value of a variable; at infinity, its limit."""
    variable = reader.symbol(name)
    if reader.scope.is_document and inner.value.free_symbols and variable not in inner.value.free_symbols:
        raise Unusual(f"it is not written how this depends on {name}")
    if point.value.is_infinite:
        return Term(sp.Limit(inner.value, variable, point.value), f"Limit({inner.text}, {name}, {point.text})")
    reader.note_dependence_at_point(inner)
    whole = Term(guards.substituted(inner.value, {variable: point.value}), f"subs({inner.text}, {name}, {point.text})")
    return whole.written_as(put_in(inner.written, {variable: point.written}))
