"""Brackets that act on what follows them, as (d/dx + 1)² does, and bars that evaluate what stands before them."""

from collections.abc import Callable
from dataclasses import replace

from derivations.readers.formulas.patterns.differentials import INTEGRALS, with_calculus
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, is_sum, spelled, split

#: How many derivatives an operator may have once it is multiplied out.
_MOST_DERIVATIVES = 64
_HIGHEST_POWER = 12


def term_length(nodes: list[Node] | Row, start: int = 0) -> int:
    """Where the term that starts here ends."""
    before = "sign"
    for place in range(start, len(nodes)):
        if nodes[place].kind == "sign" and before not in ("sign", "times", "over"):
            return place
        before = before if nodes[place].kind == "space" else nodes[place].kind
    return len(nodes)


def terms_of(row: Row) -> list[Row]:
    """The terms of a row, each with its sign."""
    terms, start = [], 0
    while start < len(row):
        end = term_length(row, start)
        terms.append(row[start:end])
        start = end
    return terms


def bracketed(row: Row) -> Node:
    """A row in brackets that are never taken for a function's."""
    return Node("group", "{", row[0].at if row else 0, (row,))


def is_operator(node: Node) -> bool:
    """Whether a bracket holds a derivative that has nothing in it to act on."""
    if node.kind != "group" or node.text not in "([{\\{":
        return False
    if not any(part.kind in ("frac", "over", "derivative", "group") or part.text == "partial" for part in node.rows[0]):
        return False
    nodes = tuple(with_calculus(node.rows[0]))
    if (
        len(nodes) > 1
        and _is_open(nodes[-2])
        and nodes[-1:] == tuple(replace(x, at=nodes[-1].at) for x in nodes[-2].rows[1])
    ):
        return len(nodes) > 2 and bool(node.script("sup"))  # (z d/dz z)ⁿ
    if len(nodes) == 3 and _is_open(nodes[1]) and spelled(nodes[:1]) == spelled(nodes[2:]) and node.script("sup"):
        return True  # ((1 − z) d/dz (1 − z))ⁿ
    return any(_is_open(term[-1]) or is_operator(term[-1]) for term in terms_of(nodes))


def _is_open(node: Node) -> bool:
    return node.kind == "derivative" and not node.rows[0]


def parts_of(operator: Node) -> tuple[Row, Node, Row]:
    """What stands before the one derivative of an operator, the derivative, and what stands after it."""
    nodes = tuple(with_calculus(operator.rows[0]))
    places = [place for place, node in enumerate(nodes) if _is_open(node)]
    if len(places) != 1 or is_sum(nodes) or spelled(nodes[places[0]].rows[2]) != "1" or nodes[places[0]].rows[3:]:
        raise Unusual("this power of an operator cannot be checked", operator.at)
    before = split(nodes[: places[0]])[0]
    is_signed = bool(before) and before[-1].kind == "sign"
    return (*before, *[Node("number", "1")] * is_signed), nodes[places[0]], nodes[places[0] + 1 :]


def integrand_length(nodes: list[Node]) -> int:
    """How many nodes come before the first differential that belongs to an integral further out."""
    depth = 0
    for place, node in enumerate(nodes):
        depth += (node.kind == "big") * INTEGRALS.get(node.text, 0) - (node.kind == "differential")
        if depth < 0:
            return place
    return len(nodes)


def with_signs_at_dots(nodes: list[Node]) -> list[Node]:
    """The nodes with the plus that a sum leaves out beside its dots, as in 1 + x + x² …, and one sign for + − ⋯."""
    done: list[Node] = []
    for node, after in zip(nodes, [*nodes[1:], Node("end")], strict=True):
        if node.kind == "dots":
            while len(done) > 1 and done[-1].kind == done[-2].kind == "sign":
                done.pop()
            is_term = bool(done) and done[-1].kind == "sign"
            is_last = after.kind in ("end", "sign") and bool(done) and done[-1].kind not in ("sign", "times")
            done += [Node("sign", "+", node.at)] * (is_last and is_sum(tuple(done)) and done[-1].kind != "number")
            done += [node, *[Node("sign", "+", node.at)] * (is_term and after.kind not in ("end", "sign"))]
        else:
            done.append(node)
    return done


def applied(operator: Node, operand: Row) -> Row | None:
    """What comes of an operator acting on a row; None unless its power is a small whole number."""
    power = spelled(operator.script("sup")) or "1"
    terms = terms_of(tuple(with_calculus(operator.rows[0])))
    if not power.isdigit() or len(power) > 2:
        return None
    if int(power) > _HIGHEST_POWER or len(terms) ** int(power) > _MOST_DERIVATIVES:
        raise Unreadable("this power of an operator is too high to write out", operator.at)
    for _ in range(int(power)):
        operand = tuple(node for term in terms for node in (*term, bracketed(operand)))
    return operand


def with_evaluations(nodes: list[Node], reaches_further: Callable[[Node], bool]) -> list[Node]:
    """The nodes with a group for each evaluation bar and the term before it, or all the terms before it."""
    done: list[Node] = []
    floor = 0
    for node in nodes:
        if node.kind != "bar" or node.text != "|" or not node.script("sub") or not done:
            done.append(node)
            continue
        before = tuple(done[floor:])
        last = terms_of(before)[-1] if before else ()
        is_closed = any(part.kind == "big" for part in before[: len(before) - len(last)])
        start = len(done) - len(last) + (len(last) > 1 and last[0].kind == "sign")
        if is_sum(before) and not is_closed and reaches_further(node):
            start = floor + (floor > 0 and before[0].kind == "sign")
        body = tuple(part for part in done[start:] if part.kind != "space" or part is not done[-1])
        done[start:] = [replace(node, kind="group", text=".|", rows=(body,))]
        floor = len(done)
    return done
