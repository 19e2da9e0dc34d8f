"""Derivatives, integrals, sums, products and limits, left unevaluated for the checker."""

from collections.abc import Callable, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.written import put_in
from derivations.readers.formulas import guards, terms
from derivations.readers.formulas.patterns.compounds import rewritten
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, mentions, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import OPERATORS
from numerics.calculus.operators import Ray

HIGHEST_DERIVATIVE = 50
USUAL_VARIABLES = ("x", "z", "t")
_RANGED = {"Integral": sp.Integral, "Sum": sp.Sum, "Product": sp.Product}


def variable_in(row: Row, at: int) -> str:
    """The name that is all there is in a row."""
    if len(row) != 1 or not row[0].is_name or row[0].without("sub", "prime").marks:
        raise Unusual("a variable is expected here", row[0].at if row else at)
    return row[0].name


def ranged(reader: Reader, kind: str, body: Callable[[], Term], name: str, ends: Sequence[Row]) -> Term:
    """An integral, sum or product over one variable; only an integral may do without ends."""
    variable = reader.symbol(name)
    with reader.binding(name), reader.under_operator():
        inner = body()
    if reader.scope.is_document and inner.value.free_symbols and variable not in inner.value.free_symbols:
        reader.opaque.add(f"how {inner.text} depends on {name}")
    limits = [_end(reader, end) if kind == "Integral" else reader.index(end) for end in ends]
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


def _end(reader: Reader, row: Row) -> Term:
    """An end of an integral, which may lie at infinity in some direction, as c + i∞ does."""
    row = split(row, "relation")[-1]
    if not mentions(row, "oo") or sum(node.kind != "sign" for node in row) == 1:
        return reader.expression(row)
    far = rewritten(row, lambda inner: tuple(Node("letter", "∞", n.at) if n.text == "oo" else n for n in inner))
    term, distance = reader.expression(far), reader.symbol("∞")
    origin, rest = sp.expand_mul(term.value).as_independent(distance, as_Add=True)
    if (direction := sp.expand_mul(rest / distance)).has(distance):
        raise Unreadable("it is not clear in which direction this end lies", row[0].at)
    return Term(Ray(origin, direction), term.text.replace("∞", "oo"))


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
    return Term(value, text + how)


def tending(reader: Reader, body: sp.Expr, variable: sp.Symbol, point: sp.Expr, side: str) -> sp.Expr:
    """The limit of a value; a counter such as n tends to infinity through the whole numbers."""
    if variable in point.free_symbols:
        raise Unusual(f"{variable} cannot tend to a point that depends on {variable}")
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


def derivative(
    reader: Reader, body: Callable[[], Term], orders: Sequence[tuple[str, Term]], is_partial: bool = True
) -> Term:
    """The derivative of a body, so many times by each variable."""
    names = [name for name, _ in orders]
    if defined := [name for name in names if name in reader.scope.definitions and name not in reader.bound]:
        raise Unusual(f"{defined[0]} is defined as an expression, so nothing can be differentiated by it")
    with reader.binding(*names, may_vary=True), reader.under_operator():
        inner = body()
    counts = [(name, _order(reader, order)) for name, order in orders]
    if reader.scope.is_document:
        _refuse_silent_zero(reader, inner, names, is_partial)
    else:
        reader.note_dependence(inner, [reader.symbol(name) for name in names])

    def differentiated(value: sp.Expr) -> sp.Expr:
        for name, count in counts:
            value = reader.varying.derivative(value, name, count, is_partial)
        return value

    by = ", ".join(name if order.value == 1 else f"({name}, {order.text})" for name, order in orders)
    whole = Term(_by_cell(inner.value, differentiated), f"diff({inner.text}, {by})")
    return whole.written_as(_by_cell(inner.written, differentiated))


def _refuse_silent_zero(reader: Reader, inner: Term, names: Sequence[str], is_partial: bool) -> None:
    """A derivative in a document vanishes only if its operand is plainly free of the variable."""
    value, quantities = inner.value, reader.quantities
    members = {call.name.rstrip("_,") for call in value.atoms(AppliedUndef) if call.name.endswith(("_", ","))}
    for name in names:
        variable = reader.varying.value(name)
        if "_" in name and name.partition("_")[0] in members:
            raise Unusual(f"a derivative by {name}, which is one of a sequence, cannot be checked")
        is_along = not is_partial and not value.free_symbols.isdisjoint(variable.free_symbols)
        if value.has(variable) or is_along or not value.free_symbols:
            continue
        calls = value.atoms(AppliedUndef)
        is_spelled_out = not value.is_Symbol and value not in reader.varying.made and is_partial
        is_clear = all(call.name not in reader.opaque and call.name not in quantities.inferred for call in calls)
        is_constant = all(quantities.is_constant(symbol.name) for symbol in value.free_symbols)
        if not (is_constant or (is_clear and (is_spelled_out or reader.used))):
            raise Unusual(f"it is not written how this depends on {name}")
    if is_partial and isinstance(value, AppliedUndef) and any(not x.is_Symbol for x in value.args):
        reader.opaque.add(f"what is held fixed in the derivative of {inner.text}")


def differential(reader: Reader, inner: Term) -> Term:
    """d of a term: its slope by each independent variable, times the differential of that variable."""
    value, quantities = inner.value, reader.quantities
    behind = {symbol for function in reader.varying.made for symbol in function.free_symbols}
    is_all = value.is_Symbol or not reader.scope.is_document
    roots = [s for s in value.free_symbols if is_all or s in behind or s.name in (*quantities.variables, "t")]
    if not roots or value.is_Matrix or (quantities.is_stochastic and value != reader.symbol("t")):
        raise Unusual("it is not clear what changes in this differential")
    reader.opaque.add(text := f"d{inner.within(terms.Rank.ATOM)}")
    slopes = [(1 if value == x else sp.Derivative(value, x)) * sp.Symbol(f"d{x}") for x in sorted(roots, key=str)]
    return Term(sp.Add(*slopes), text)


def derivative_at(reader: Reader, function: Callable[[Term], Term], argument: Term, order: Term) -> Term:
    """A function's derivative by its own argument, at this argument: what a prime means in J'(ka)."""
    slot = sp.Dummy("t")
    general = function(Term(slot, "\0"))
    count = _order(reader, order)
    by = "" if count == 1 else f", {order.text}"
    if argument.value.is_Symbol and argument.value not in general.value.free_symbols:
        value = guards.substituted(general.value, {slot: argument.value})
        text = f"diff({general.text}, \0{by})".replace("\0", argument.text)
        whole = Term(_by_cell(value, lambda cell: sp.Derivative(cell, (argument.value, count))), text)
        tree = put_in(general.written, {slot: argument.value})
        return whole.written_as(_by_cell(tree, lambda cell: sp.Derivative(cell, (argument.value, count))))
    primes = "'" * count if count in (1, 2, 3) else f"^({order.text})"
    text = general.text.replace("(", f"{primes}(", 1).replace("\0", argument.text)
    if not count.is_Integer:
        return Term(sp.Subs(sp.Derivative(general.value, (slot, count)), slot, argument.value), text)
    whole = Term(guards.substituted(general.value.diff((slot, count)), {slot: argument.value}), text)
    if general.value.is_Matrix or general.value.has(AppliedUndef):
        return whole
    return whole.written_as(sp.Subs(sp.Derivative(general.written, (slot, count)), slot, argument.written))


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
        raise Unusual(f"the order of a derivative is a whole number from 0 to {HIGHEST_DERIVATIVE}")
    reader.counts_between(sp.S.Zero, order.value)
    return order.value


def _by_cell(value: sp.Expr, operator: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
    return value.applyfunc(operator) if value.is_Matrix else operator(value)
