"""Derivatives, integrals, sums, products and limits, left unevaluated for the checker."""

from collections.abc import Callable, Sequence

import sympy as sp

from derivations.claims.written import put_in
from derivations.readers.formulas import guards, terms
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unreadable, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import OPERATORS

HIGHEST_DERIVATIVE = 50
USUAL_VARIABLES = ("x", "z", "t")
_RANGED = {"Integral": sp.Integral, "Sum": sp.Sum, "Product": sp.Product}


def variable_in(row: Row, at: int) -> str:
    """The name that is all there is in a row."""
    if len(row) != 1 or not row[0].is_name or row[0].without("sub", "prime").marks:
        raise Unreadable("a variable is expected here", row[0].at if row else at)
    return row[0].name


def ranged(reader: Reader, kind: str, body: Callable[[], Term], name: str, ends: Sequence[Row]) -> Term:
    """An integral, sum or product over one variable; only an integral may do without ends."""
    variable = reader.symbol(name)
    with reader.binding(name):
        inner = body()
    limits = [reader.expression(end) if kind == "Integral" else reader.index(end) for end in ends]
    text = f"{kind}({inner.text}, {f'({name}, {terms.commas(limits)})' if limits else name})"
    values = [limit.value for limit in limits]
    guards.finite(inner.value)
    if any(value.is_Matrix for value in values) or (inner.value.is_Matrix and kind == "Product"):
        raise Unreadable(f"a matrix cannot stand here in a {kind}")
    summand = inner.value
    if kind != "Integral":
        reader.counts_between(*values)
        whole = sp.Symbol(name, integer=True)
        summand, variable = guards.substituted(summand, {variable: whole}), whole
    return Term(_by_cell(summand, lambda cell: _RANGED[kind](cell, (variable, *values))), text)


def limit(reader: Reader, body: Callable[[], Term], name: str, point: Row, side: str = "") -> Term:
    """A limit, from both sides unless one is named, as in 0+ or 0^-."""
    target, written = approach(reader, point)
    side = side or written or "+-"
    with reader.binding(name):
        inner = body()
    value = tending(reader, inner.value, reader.symbol(name), target.value, side)
    how = " [whole numbers]" * any(
        part.args[1].is_integer is True for part in value.atoms(sp.Limit) if part.args[1].name == name
    )
    text = f"Limit({inner.text}, {name}, {target.text}" + ("" if target.value.is_infinite else f", '{side}'") + ")"
    return Term(value, text + how)


def tending(reader: Reader, body: sp.Expr, variable: sp.Symbol, point: sp.Expr, side: str) -> sp.Expr:
    """The limit of a value; a counter such as n tends to infinity through the whole numbers."""
    if variable in point.free_symbols:
        raise Unreadable(f"{variable} cannot tend to a point that depends on {variable}")
    if point is sp.oo and reader.is_counter(variable.name):
        whole = sp.Symbol(variable.name, integer=True, positive=True)
        body, variable = guards.substituted(body, {variable: whole}), whole
    return _by_cell(body, lambda cell: sp.Limit(cell, variable, point, side))


def approach(reader: Reader, point: Row) -> tuple[Term, str]:
    """The point that a variable tends to, and the side that it comes from if that is written."""
    side = ""
    if len(point) > 1 and point[-1].text in ("+", "-"):
        point, side = point[:-1], point[-1].text
    elif point and spelled(point[-1].script("sup")) in ("+", "-"):
        point, side = (*point[:-1], point[-1].without("sup")), spelled(point[-1].script("sup"))
    return reader.expression(point), side


def derivative(reader: Reader, body: Callable[[], Term], orders: Sequence[tuple[str, Term]]) -> Term:
    """The derivative of a body, so many times by each variable."""
    names = [name for name, _ in orders]
    if defined := [name for name in names if name in reader.scope.definitions and name not in reader.bound]:
        raise Unreadable(f"{defined[0]} is defined as an expression, so nothing can be differentiated by it")
    with reader.binding(*names):
        inner = body()
    counts = [(reader.symbol(name), _order(reader, order)) for name, order in orders]
    reader.note_dependence(inner, [variable for variable, _ in counts])
    by = ", ".join(name if order.value == 1 else f"({name}, {order.text})" for name, order in orders)
    whole = Term(_by_cell(inner.value, lambda cell: sp.Derivative(cell, *counts)), f"diff({inner.text}, {by})")
    return whole.written_as(_by_cell(inner.written, lambda cell: sp.Derivative(cell, *counts)))


def derivative_at(reader: Reader, function: Callable[[Term], Term], argument: Term, order: Term) -> Term:
    """A function's derivative by its own argument, at this argument: what a prime means in J'(ka)."""
    slot = sp.Dummy("t")
    general = function(Term(slot, "\0"))
    count = _order(reader, order)
    by = "" if count == 1 else f", {order.text}"
    if argument.value.is_Symbol and argument.value not in general.value.free_symbols:
        value = guards.substituted(general.value, {slot: argument.value})
        text = f"diff({general.text}, \0{by})".replace("\0", argument.text)
        return Term(_by_cell(value, lambda cell: sp.Derivative(cell, (argument.value, count))), text)
    primes = "'" * count if count in (1, 2, 3) else f"^({order.text})"
    text = general.text.replace("(", f"{primes}(", 1).replace("\0", argument.text)
    return Term(guards.substituted(general.value.diff((slot, count)), {slot: argument.value}), text)


def evaluated(reader: Reader, inner: Term, name: str, point: Term) -> Term:
    """A term at one value of a variable; at infinity, its limit."""
    variable = reader.symbol(name)
    if point.value.is_infinite:
        return Term(sp.Limit(inner.value, variable, point.value), f"Limit({inner.text}, {name}, {point.text})")
    reader.note_dependence_at_point(inner)
    whole = Term(guards.substituted(inner.value, {variable: point.value}), f"subs({inner.text}, {name}, {point.text})")
    return whole.written_as(put_in(inner.written, {variable: point.written}))


def written_as_call(reader: Reader, node: Node, arguments: Sequence[Row]) -> Term:
    """An operator in SymPy's spelling, such as ``integrate(f, (x, 0, 1))``."""
    kind, (first, *rest) = OPERATORS[node.text], arguments
    if not rest:
        raise Unreadable(f"{node.text} needs a variable after the expression", node.at)

    def body() -> Term:
        return reader.expression(first, node.at)

    if kind == "Derivative":
        return derivative(reader, body, _orders(reader, rest, node.at))
    if kind == "Limit" and len(rest) in (2, 3):
        side = spelled(rest[2]).removeprefix("dir=").strip("'\"") if rest[2:] else ""
        if side not in ("", "+", "-", "+-"):
            raise Unreadable("the side of a limit is '+', '-' or '+-'", rest[2][0].at)
        return limit(reader, body, variable_in(rest[0], node.at), rest[1], side)
    if kind == "Subs" and len(rest) == 2:
        name = variable_in(rest[0], node.at)
        with reader.binding(name):
            inner = body()
        return evaluated(reader, inner, name, reader.expression(rest[1], node.at))
    if kind in ("Limit", "Subs"):
        raise Unreadable(f"write {node.text}(expression, variable, point)", node.at)
    is_flat = len(rest) == 3 and len(_tuple(rest[0])) == 1 and len(_tuple(rest[2])) == 1
    return _nested(reader, kind, body, [rest] if is_flat else [_tuple(row) for row in rest], node.at)


def _nested(reader: Reader, kind: str, body: Callable[[], Term], ranges: Sequence[Sequence[Row]], at: int) -> Term:
    if not ranges:
        return body()
    variable, *ends = ranges[-1]
    if len(ends) != 2 and (ends or kind != "Integral"):
        raise Unreadable("a range is written (variable, start, end)", variable[0].at if variable else at)
    return ranged(reader, kind, lambda: _nested(reader, kind, body, ranges[:-1], at), variable_in(variable, at), ends)


def _tuple(row: Row) -> list[Row]:
    return split(row[0].rows[0], "comma") if len(row) == 1 and row[0].is_bracket and not row[0].marks else [row]


def _orders(reader: Reader, rows: Sequence[Row], at: int) -> list[tuple[str, Term]]:
    orders: list[tuple[str, Term]] = []
    for row in rows:
        variable, *count = _tuple(row)
        text = spelled(row) if orders else ""
        if text.isdigit() or (text in ("n", "m", "k") and not reader.choices.pick("order or variable", row[0].at)):
            orders[-1] = (orders[-1][0], reader.expression(row))
        elif len(count) > 1:
            raise Unreadable("a derivative's order is written (variable, order)", row[0].at)
        else:
            orders.append((variable_in(variable, at), reader.expression(count[0], at) if count else terms.ONE))
    return orders


def _order(reader: Reader, order: Term) -> sp.Expr:
    if order.value.is_number and not (order.value.is_Integer and 0 <= order.value <= HIGHEST_DERIVATIVE):
        raise Unreadable(f"the order of a derivative is a whole number from 0 to {HIGHEST_DERIVATIVE}")
    reader.counts_between(sp.S.Zero, order.value)
    return order.value


def _by_cell(value: sp.Expr, operator: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
    return value.applyfunc(operator) if value.is_Matrix else operator(value)
