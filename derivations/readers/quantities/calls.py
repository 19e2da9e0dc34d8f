"""Operations that are written as functions: curl(A), tr AB, Var[X], flux(F, sphere(R))."""

import sympy as sp

from derivations.physics import nodes
from derivations.physics.nodes import Rank, rank
from derivations.readers.formulas import terms
from derivations.readers.formulas.arrays import CALLS
from derivations.readers.formulas.rows.base import NO_FACTOR
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.quantities import brackets, derivatives, integrals, sums
from derivations.readers.quantities.base import KindedCursor, KindedReader, made, product

_SCALAR, _VECTOR, _MATRIX = {Rank.SCALAR}, {Rank.COLUMN}, {Rank.MATRIX, Rank.SCALAR}
_ANY = set(Rank)
#: Each operation's node, and the ranks that each of its arguments may have.
_OPERATIONS: dict[str, tuple[type[nodes.Node], *tuple[set[Rank], ...]]] = {
    "grad": (nodes.Gradient, _SCALAR | _VECTOR),
    "div": (nodes.Divergence, _VECTOR),
    "curl": (nodes.Curl, _VECTOR),
    "laplacian": (nodes.Laplacian, _SCALAR | _VECTOR),
    "dot": (nodes.Dot, _VECTOR, _VECTOR),
    "cross": (nodes.Cross, _VECTOR, _VECTOR),
    "norm": (nodes.Norm, _VECTOR | {Rank.ROW}),
    "kron": (nodes.Tensor, _ANY - _SCALAR, _ANY - _SCALAR),
    "transpose": (nodes.Transpose, _ANY),
    "adjoint": (nodes.Adjoint, _ANY),
    "tr": (nodes.Trace, _MATRIX),
    "det": (nodes.Determinant, {Rank.MATRIX}),
    "commutator": (nodes.Commutator, _MATRIX, _MATRIX),
    "anticommutator": (nodes.Anticommutator, _MATRIX, _MATRIX),
    "LeviCivita": (nodes.Epsilon, _SCALAR, _SCALAR, _SCALAR),
}
_ELEMENTS = {"flux": "surface", "circulation": "line"}


def call(cursor: KindedCursor, node: Node) -> tuple[Term, Row] | None:
    """The value of such a function, and the marks that are still to be applied to it."""
    reader, follower = cursor.reader, cursor.peek()
    name = CALLS.get(node.name) or CALLS.get(node.text) or _letter(reader, node, follower)
    if node.text in ("diff", "Derivative") and follower.is_bracket and not reader.is_latex:
        return _derivative(reader, cursor.take()), follower.marks
    is_sum = node.text in ("Sum", "sum") and follower.is_bracket and not reader.is_latex
    if is_sum and (total := sums.called(reader, follower.rows[0])):
        return total, cursor.take().marks
    if (
        not name
        or reader.scope.knows(node.name)
        or follower.kind in NO_FACTOR
        or not (follower.is_bracket or reader.is_latex)
    ):
        return None
    bracket = cursor.take() if follower.is_bracket else None
    if bracket and bracket.marks and name in ("Ebb", "tr", "det") and reader.is_latex and bracket.text == "(":
        is_inside = not spelled(bracket.script("sup")).isdigit() or reader.choices.pick("a power inside", bracket.at)
        if is_inside:  # E(X − μ)², tr(AB)ᵀ
            bracket = Node("group", "(", bracket.at, ((bracket,),))
    marks = (*(bracket.marks if bracket else ()), *(node.without("sub").marks))
    if name in ("Ebb", "Var", "Cov"):
        return _mean(cursor, name, node, bracket), marks
    if name in _ELEMENTS or name.endswith("_integral"):
        return _integral(reader, name, bracket.rows[0] if bracket else (), node.at), marks
    with reader.binding(*"ij" * (name == "LeviCivita")):
        given = (
            [reader.expression(row, node.at) for row in split(bracket.rows[0], "comma")]
            if bracket
            else [_bare(cursor, name)]
        )
    if node.script("sub"):
        raise Unusual(f"{name} with a subscript cannot be checked")
    return _operation(name, given), marks


def _letter(reader: KindedReader, node: Node, follower: Node) -> str:
    """E and V before a bracket are a mean and a variance where the section is about chance."""
    if not reader.kinds.has_means or node.name in reader.bound:
        return ""
    if node.text in ("E", "Ebold", "Esf") and (follower.is_bracket or node.is_upright):
        return "Ebb"
    return "Var" if node.text == "V" and follower.is_bracket and (follower.text == "[" or node.is_upright) else ""


def _bare(cursor: KindedCursor, name: str) -> Term:
    factors = [cursor.factor()]
    while cursor.peek().kind not in NO_FACTOR and not _is_operation(cursor.peek()):
        if name in ("grad", "div", "curl") and (name == "grad" or rank(factors[-1].value) is Rank.COLUMN):
            break
        if name == "Ebb" and cursor.reader.choices.pick("how far a mean reaches", cursor.peek().at):
            break
        factors.append(cursor.factor())
    return product(factors)


def _is_operation(node: Node) -> bool:
    return node.text in CALLS or node.text == "E" or node.kind in ("big", "word")


def _operation(name: str, given: list[Term]) -> Term:
    if name == "inv" and len(given) == 1 and rank(given[0].value) in _MATRIX:
        return terms.power(given[0], Term(sp.S.NegativeOne, "(-1)"))
    if name == "grad" and len(given) == 2:
        return derivatives.by_array(*given)
    if (
        name == "dot"
        and len(given) == 2
        and isinstance(given[1].value, nodes.Gradient)
        and rank(given[1].value) is Rank.MATRIX
    ):
        return Term(nodes.Along(given[0].value, given[1].value.args[0]), f"dot({terms.commas(given)})")
    node, *ranks = _OPERATIONS.get(name, (nodes.Node, {Rank.MATRIX}))
    if len(given) != len(ranks):
        raise Unusual(f"{name} takes {len(ranks)} argument{'s' * (len(ranks) > 1)}")
    for term, allowed in zip(given, ranks, strict=True):
        is_doubtful = name == "tr" and not term.value.has(
            nodes.Node, nodes.Operator
        )  # It is a matrix that we do not know.
        if (rank(term.value) not in allowed and term.value != 0) or is_doubtful:
            advice = "".join(
                f"; assume {term.text} {min(r.value for r in allowed)}"
                for _ in range(term.value.is_Symbol and not is_doubtful)
            )
            raise Unusual(f"{name} does not take a {rank(term.value).value} such as {term.text}{advice}")
    return made(node, f"{name}({', '.join(['{}'] * len(given))})", *given)


def _mean(cursor: KindedCursor, name: str, node: Node, bracket: Node | None) -> Term:
    reader = cursor.reader
    body, *conditions = split(bracket.rows[0], "bar") if bracket else [()]
    values = [reader.expression(row, node.at) for row in split(body, "comma")] if bracket else [_bare(cursor, "Ebb")]
    if len(conditions) > 1 or len(values) > 1 + (name == "Cov"):
        raise Unusual(f"this {name} cannot be checked")
    rows = [row for condition in conditions for row in split(condition, "comma")]
    sub = node.script("sub")
    if any(
        len(row) != 1 or not row[0].is_name for row in rows
    ):  # Given an event, it is a mean of another distribution.
        if any(part.kind == "letter" and part.name in reader.bound for row in rows for part in row):
            raise Unusual("a mean under this condition cannot be checked")
        sub, rows = (*sub, Node("bar", "|"), *conditions[0]), []
    given = tuple(reader.expression(row, node.at) for row in rows)
    return brackets.mean(reader, values * 2 if name != "Ebb" and len(values) == 1 else values, given, sub)


def _integral(reader: KindedReader, name: str, inside: Row, at: int) -> Term:
    body, *rest = split(inside, "comma")
    place = rest[0] if len(rest) == 1 else ()
    shape = place[0].text if place else ""
    if len(place) == 2 and shape in integrals.SHAPES and place[1].is_bracket:
        region: sp.Basic | str = integrals.simple(shape, size := reader.expression(place[1].rows[0], at).value)
        reader.implied += [size > 0] * bool(size.free_symbols)
        if size.is_number and not size.is_positive:
            raise Unreadable(f"the size of a {shape} must be positive", at)
    elif len(place) == 2 and shape == "boundary" and place[1].is_bracket:
        region = "∂" + spelled(place[1].rows[0])
    elif len(place) == 1 and place[0].is_name:
        region = place[0].name
    else:
        raise Unreadable(f"write {name}(field, region), with a region such as S, boundary(V) or sphere(R)", at)
    field, element = reader.expression(body, at), _ELEMENTS.get(name, name.partition("_")[0])
    if rank(field.value) is Rank.COLUMN and element != "volume":
        field = Term(nodes.Dot(field.value, nodes.Element()), f"dot({field.text}, direction)")
    return integrals.over(field, element, region, is_closed=shape == "boundary")


def _derivative(reader: KindedReader, bracket: Node) -> Term:
    body, *rest = split(bracket.rows[0], "comma")
    rows: list[Row] = []
    orders: list[Row] = []
    for row in rest:
        if rows and spelled(row).isdigit():
            orders[-1] = row
        else:
            variable, *order = split(row[0].rows[0], "comma") if len(row) == 1 and row[0].is_bracket else [row]
            rows.append(variable)
            orders.append(order[0] if order else (Node("number", "1"),))
    if not rows:
        raise Unreadable("diff needs a variable after the expression", bracket.at)
    return derivatives.differentiated(
        reader, reader.expression(body, bracket.at), derivatives.variables(reader, rows, orders)
    )
