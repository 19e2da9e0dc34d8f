"""The operators of calculus in SymPy's spelling, such as ``integrate(f, (x, 0, 1))``."""

from collections.abc import Callable, Sequence

from derivations.readers.formulas import terms
from derivations.readers.formulas.calculus.derivatives import derivative
from derivations.readers.formulas.calculus.limits import evaluated, limit
from derivations.readers.formulas.calculus.ranges import ranged
from derivations.readers.formulas.calculus.variables import variable_in
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unreadable, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import OPERATORS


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
