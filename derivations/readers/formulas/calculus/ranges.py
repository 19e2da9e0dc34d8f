"""Integrals, sums and products, and the ranges that they run over."""

from collections.abc import Callable, Sequence

import sympy as sp

from derivations.claims.written import put_in
from derivations.readers.formulas import guards, terms
from derivations.readers.formulas.calculus.variables import by_cell, variable_in
from derivations.readers.formulas.functions import call
from derivations.readers.formulas.patterns.compounds import rewritten
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, mentions, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import OPERATORS
from numerics.calculus.operators import Ray

_RANGED = {"Integral": sp.Integral, "Sum": sp.Sum, "Product": sp.Product}


def ranged(reader: Reader, kind: str, body: Callable[[], Term], name: str, ends: Sequence[Row]) -> Term:
    """An integral, sum or product over one variable; only an integral may do without ends."""
    variable = reader.symbol(name)
    with reader.binding(name), reader.under_operator():
        inner = body()
    if reader.scope.is_document and inner.value.free_symbols and variable not in inner.value.free_symbols:
        reader.opaque.add(f"how {inner.text} depends on {name}")
        reader.note_constant(inner, name)
    limits = [_end(reader, end) if kind == "Integral" else reader.index(end) for end in ends]
    text = f"{kind}({inner.text}, {f'({name}, {terms.commas(limits)})' if limits else name})"
    values = [limit.value for limit in limits]
    guards.finite(inner.value)
    if any(value.is_Matrix for value in values) or (inner.value.is_Matrix and kind == "Product"):
        raise Unreadable(f"a matrix cannot stand here in a {kind}")
    summand, tree = inner.value, inner.written
    if kind != "Integral":
        reader.counts_between(*values)
        whole = sp.Symbol(name, integer=True)
        summand, tree, variable = guards.substituted(summand, {variable: whole}), put_in(tree, {variable: whole}), whole
    term = Term(by_cell(summand, lambda cell: _RANGED[kind](cell, (variable, *values))), text)
    if tree.has(sp.Piecewise) or tree.is_Matrix:  # SymPy would rebuild the tree round its cases.
        return term
    ends_as_written = [limit.value if limit.value.is_infinite else limit.written for limit in limits]
    return term.written_as(_RANGED[kind](tree, (variable, *(ends_as_written if kind == "Integral" else values))))


def laplace_transform(reader: Reader, row: Row) -> Term:
    """∫ f(t) exp(−st) dt from 0 to ∞, which is the transform only where that converges."""

    def body() -> Term:
        s, t = (reader.expression((Node("letter", name, row[0].at),)) for name in "st")
        return terms.product([reader.expression(row), call("exp", [terms.negative(terms.product([s, t]))])])

    return ranged(reader, "Integral", body, "t", [(Node("number", "0", row[0].at),), (Node("word", "oo", row[0].at),)])


def _end(reader: Reader, row: Row) -> Term:
    """An end of an integral, which may lie at infinity in some direction, as c + i∞ does."""
    row = split(row, "relation")[-1]
    if not mentions(row, "oo") or sum(node.kind != "sign" for node in row) == 1:
        return reader.expression(row)
    far = rewritten(row, lambda inner: tuple(Node("letter", "∞", n.at) if n.text == "oo" else n for n in inner))
    term, distance = reader.expression(far), reader.symbol("∞")
    reader.met.discard(distance)
    origin, rest = sp.expand_mul(term.value).as_independent(distance, as_Add=True)
    if (direction := sp.expand_mul(rest / distance)).has(distance):
        raise Unreadable("it is not clear in which direction this end lies", row[0].at)
    return Term(Ray(origin, direction), term.text.replace("∞", "oo"))


def summed(reader: Reader, node: Node, read: Callable[[], Term], body: Row) -> Term:
    """The sum or product of a body over the range of its sign, or over one range for each of several indices."""
    if node.text not in ("sum", "prod") or node.primes:
        raise Unusual(f"this {node.text} cannot be checked", node.at)
    ranges = [(index, ends) for part in _stacked(node) for indices, ends in [_range(part, body)] for index in indices]

    def nested(rest: Sequence[tuple[Row, list[Row]]]) -> Term:
        inner = (lambda: nested(rest[1:])) if rest[1:] else read
        return ranged(reader, OPERATORS[node.text], inner, variable_in(rest[0][0], node.at), rest[0][1])

    return nested(ranges)


def _stacked(node: Node) -> list[Node]:
    """One sign for each range in a subscript such as 1 ≤ i ≤ m, 1 ≤ j ≤ n."""
    parts = split(node.script("sub"), "comma")
    if node.script("sup") or len(parts) == 1 or any(len(split(part, "relation")) != 3 for part in parts):
        return [node]
    return [node.without("sub").marked(Node("sub", rows=(part,))) for part in parts]


def _range(node: Node, body: Row) -> tuple[list[Row], list[Row]]:
    sub, sup = node.script("sub"), node.script("sup")
    below, signs = split(sub, "relation"), [part.text for part in sub if part.kind == "relation"]
    infinity = Node("word", "oo", node.at)

    def shifted(row: Row, sign: str, is_strict: bool) -> Row:
        return (*row, Node("sign", sign, node.at), Node("number", "1", node.at)) if is_strict else row

    is_plain = len(split(below[-1], "comma")) == 1
    if signs == ["="] and sup and is_plain and not any(part.text in "±∓" for part in below[1][:1]):
        return split(below[0], "comma"), [below[1], split(sup, "relation")[-1]]
    if signs in ([">="], [">"]) and is_plain and below[1] and not below[1][0].is_name:
        return split(below[0], "comma"), [shifted(below[1], "+", signs == [">"]), sup or (infinity,)]
    if len(signs) == 2 and {*signs} <= {"<", "<="} and is_plain:
        return split(below[1], "comma"), [
            shifted(below[0], "+", signs[0] == "<"),
            shifted(below[2], "-", signs[1] == "<"),
        ]
    if signs == ["in"] and below[1] and below[1][0].text == "Integers" and len(below[1]) == 1 and not below[1][0].marks:
        return split(below[0], "comma"), [(Node("sign", "-", node.at), infinity), (infinity,)]
    guesses = [name for name in "nkmij" if mentions(body, name) and not mentions(sup, name)]
    if not signs and sub and sup and not sub[0].is_name and len(guesses) == 1:  # ∑_0^∞
        return [(Node("letter", guesses[0], node.at),)], [sub, sup]
    raise Unusual(f"the range of this {node.text} is not given in full", node.at)
