"""∇ in all its roles, and derivatives by a number, a vector or a matrix."""

from collections.abc import Sequence

import sympy as sp

from derivations.physics import nodes
from derivations.physics.nodes import Rank, rank
from derivations.physics.problem import POSITIONS, name_of
from derivations.readers.formulas import terms
from derivations.readers.formulas.patterns import operators
from derivations.readers.formulas.patterns.differentials import with_calculus
from derivations.readers.formulas.rows.base import NO_FACTOR
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.quantities.base import KindedCursor, KindedReader, made, product

_HIGHEST_ORDER = 8


def nabla(cursor: KindedCursor, node: Node) -> Term:
    """A gradient, a divergence, a curl or a Laplacian, with its operand."""
    reader, before = cursor.reader, [node, *cursor.nodes]
    power, sub = spelled(node.script("sup")), node.script("sub")
    sign = cursor.take().text if cursor.peek().kind == "times" and cursor.peek().text in "·×∧" and not power else ""
    if cursor.peek().kind in NO_FACTOR and not (sign and cursor.peek().kind == "sign"):
        if power == "2" and not sub and not node.primes:
            return Term(nodes.Partial("laplacian"), "laplacian")
        return cursor.unknown_since(before, Rank.MATRIX if reader.kinds.is_quantum else Rank.COLUMN)
    operand = _vector(cursor, is_divergence=sign == "·") if sign else _operand(cursor, reaches=bool(sub))
    kind = rank(operand.value)
    if (
        sub
        and not sign
        and not power
        and not node.primes
        and len(sub) == 1
        and reader.kinds.rank(sub[0]) is not Rank.SCALAR
    ):
        return by_array(operand, reader.expression(sub, node.at))
    if (
        sub
        or node.primes
        or power not in ("", "2")
        or (sign and kind is not Rank.COLUMN)
        or kind in (Rank.ROW, Rank.MATRIX)
    ):
        is_vector = sign == "×" or not (sign or power) or (bool(power) and kind is Rank.COLUMN)
        return cursor.unknown_since(before, Rank.COLUMN if is_vector else Rank.SCALAR)
    if sign:
        return made(nodes.Divergence, "div({})", operand) if sign == "·" else made(nodes.Curl, "curl({})", operand)
    arrays = [part for part in operand.value.free_symbols if rank(part) is not Rank.SCALAR]
    if reader.scope.is_document and not reader.kinds.is_spatial and not reader.kinds.is_quantum and (arrays or power):
        point = list(operand.value.args[1:]) if isinstance(operand.value, nodes.Value) else []
        if not power and len(point) == 1 and point[0].is_Symbol and point[0].name not in POSITIONS[:2]:
            return by_array(operand, Term(point[0], str(point[0])))
        if not {part.name for part in arrays} & {*POSITIONS[:2]}:  # By what is not said, and not in three dimensions.
            return cursor.unknown_since(before, Rank.MATRIX if power else Rank.COLUMN)
    return made(nodes.Laplacian, "laplacian({})", operand) if power else made(nodes.Gradient, "grad({})", operand)


def _operand(cursor: KindedCursor, reaches: bool) -> Term:
    """The next factor; ∇fg may also mean ∇(fg)."""
    opening = cursor.peek()
    factors = [cursor.factor()]
    while cursor.peek().kind not in NO_FACTOR and cursor.peek().text != "nabla":
        is_number = all(factor.value.is_number for factor in factors)
        is_open = reaches and (not opening.is_bracket or rank(product(factors).value) is not Rank.SCALAR)
        if not is_number and is_open == cursor.reader.choices.departs(f"the operand at {opening.at}"):
            break
        factors.append(cursor.factor())
    return product(factors)


def _vector(cursor: KindedCursor, is_divergence: bool) -> Term:
    """The factors up to the first vector, as in ∇·εE. Only a divergence reaches over a cross."""
    factors = [cursor.signed(cursor.factor)]
    while rank(factors[-1].value) is not Rank.COLUMN and cursor.peek().kind not in NO_FACTOR:
        factors.append(cursor.factor())
    if cursor.peek().text == "×" and is_divergence and rank(product(factors).value) is Rank.COLUMN:
        cursor.take()
        return made(nodes.Cross, "cross({}, {})", product(factors), _vector(cursor, False))
    return product(factors)


def by_array(body: Term, variable: Term) -> Term:
    """The derivative by a vector or a matrix."""
    if not name_of(variable.value) or rank(variable.value) is Rank.ROW:
        raise Unusual("a derivative by this cannot be checked")
    return made(nodes.Slope, "gradient({}, {})", body, variable)


def derivative(cursor: KindedCursor, node: Node) -> Term:
    """A derivative with its operand, or d/dx as an operator if nothing follows it."""
    reader, (written, *parts) = cursor.reader, node.rows
    if written and len(written) == 1 and written[0].is_name and cursor.nodes and _is_point(cursor.nodes[0]):
        written = (*written, cursor.take())
    if not written and cursor.peek().kind in NO_FACTOR:
        factors = [made(nodes.Partial, "(d/d{})", x) for x in variables(reader, parts[::2], parts[1::2])]
        if any(
            not factor.value.args[0].is_Symbol or rank(factor.value.args[0]) is not Rank.SCALAR for factor in factors
        ):
            raise Unusual("this derivative has nothing to act on", node.at)
        return product(factors)
    body = reader.expression(written, node.at) if written else cursor.operand(node)
    return differentiated(reader, body, variables(reader, parts[::2], parts[1::2]))


def _is_point(node: Node) -> bool:
    if node.kind != "group" or node.text != "(" or node.marks:
        return False
    return all(
        len(item) == 1 and not item[0].script("sup") and item[0].kind in ("letter", "number")
        for item in split(node.rows[0], "comma")
    )


def variables(reader: KindedReader, rows: Sequence[Row], orders: Sequence[Row]) -> list[Term]:
    """The variables of a derivative, each as often as it is taken."""
    found = []
    for row, order in zip(rows, orders, strict=True):
        if not spelled(order).isdigit() or not 0 < int(spelled(order)) <= _HIGHEST_ORDER:
            raise Unusual(f"the order of this derivative is no whole number up to {_HIGHEST_ORDER}")
        with reader.binding(*(node.name for node in row if node.name in ("i", "j"))):
            found += [reader.expression(row)] * int(spelled(order))
    return found


def differentiated(reader: KindedReader, body: Term, by: Sequence[Term]) -> Term:
    """The derivative of a term by one variable after another."""
    for variable in by:
        name, value = name_of(variable.value), body.value
        calls = [
            call for call in value.atoms(nodes.Value, sp.core.function.AppliedUndef) if not name_of(call).endswith("_")
        ]
        is_index = name in tuple("ijklm") or (
            name in tuple("npqrs") and name in reader.bound and value.has(nodes.Entry)
        )
        if is_index and reader.has_components:
            body = Term(nodes.Entry(nodes.Gradient(value), variable.value), f"diff({body.text}, x_{name})")
        elif rank(variable.value) is not Rank.SCALAR:
            body = by_array(body, variable)
        elif not name and not isinstance(variable.value, nodes.Entry):
            raise Unusual("a derivative by this cannot be checked")
        elif name in ("n", "mu", "nu") and reader.kinds.is_spatial:
            raise Unusual("a derivative along a normal or an index cannot be checked")
        elif any(not call.has(variable.value) for call in calls if call == value):
            raise Unusual(f"it is not clear by which argument of {body.text} this derivative is")
        else:
            body = made(nodes.Rate, "diff({}, {})", body, variable)
    return body


def is_operator(node: Node) -> bool:
    """Whether a bracket has a term that ends in ∇ or d/dx, as (∇² + k²) and (v·∇) have."""
    if node.kind != "group" or node.text not in "([{\\{" or len(split(node.rows[0], "comma")) > 1:
        return False
    ends = [term[-1] for term in operators.terms_of(tuple(with_calculus(node.rows[0])))]
    return any(
        end.text == "nabla" or (end.kind == "derivative" and not end.rows[0]) or is_operator(end) for end in ends
    )


def applied(cursor: KindedCursor, bracket: Node) -> Term | None:
    """Such a bracket with the rest of its term, if there is one for it to act on."""
    if cursor.peek().kind in NO_FACTOR and cursor.peek().kind != "times":
        return None
    before = [bracket, *cursor.nodes]
    length = operators.integrand_length(cursor.nodes[: cursor.term_length()])
    is_product = cursor.peek().kind == "times"
    if not is_product:  # In (v·∇)a · b the operator ends with a.
        length = next((place for place, node in enumerate(cursor.nodes[:length]) if node.text in ("·", "×")), length)
    operand = cursor.cut(length)
    if is_operator(operand[-1]) or (operand[-1].kind == "derivative" and not operand[-1].rows[0]):
        cursor.nodes[:0] = operand
        return None
    try:
        row = None if is_product or bracket.script("sub") else operators.applied(bracket, operand)
    except Unreadable:
        row = None
    if row is None:
        return cursor.unknown_since(before)
    inner = cursor.reader.expression(row, bracket.at)
    return Term(inner.value, inner.within(terms.Rank.PRODUCT))
