"""Finding the d that is no variable: in dx after an integral sign, and in d/dx."""

import re
from dataclasses import replace

from derivations.readers.formulas.syntax import GREEK_NAMES, Node, Row, Unreadable, spelled, split

_ONE = (Node("number", "1"),)


def with_calculus(row: Row) -> list[Node]:
    """The row with "differential" and "derivative" nodes in place of their parts.

    A derivative's rows are its operand, which is empty if it follows, and then each variable and its order.
    """
    nodes = _slashes([_fraction(node) for node in row])
    found: list[Node] = []
    waiting = 0
    while nodes:
        length, variable = _differential(nodes) if waiting else (0, None)
        if variable is not None and not variable.script("sup"):
            found.append(Node("differential", variable.name, nodes[0].at))
            nodes, waiting = nodes[length:], waiting - 1
            continue
        node = nodes.pop(0)
        waiting += node.kind == "big" and node.text == "int"
        if waiting and node.kind == "frac" and not node.marks:
            node, moved = _lift_differential(node)
            nodes[:0] = moved
        elif node.text == "partial" and node.script("sub"):
            order = node.script("sup") or _ONE
            parts = [part for letter in node.script("sub") for part in ((letter,), order)]
            node = Node("derivative", "", node.at, ((), *parts))
        found.append(node)
    return found


def _is_d(node: Node) -> bool:
    return node.is_name and node.text in ("d", "partial") and not node.without("sup").marks


def _differential(nodes: list[Node]) -> tuple[int, Node | None]:
    """How many nodes at the start make up something like dx, and its x."""
    first = nodes[0]
    if first.kind == "word" and first.text[0] == "d" and (len(first.text) == 2 or first.text[1:] in GREEK_NAMES):
        return 1, replace(first, text=first.text[1:])
    if len(nodes) > 1 and _is_d(first) and not first.marks and nodes[1].is_name and not _is_d(nodes[1]):
        return (2, nodes[1]) if nodes[1].kind == "letter" or nodes[1].text in GREEK_NAMES else (0, None)
    return 0, None


def _variables(row: Row) -> list[Row]:
    """Each variable and its order in a denominator such as ∂x²∂y; empty if it is no such thing."""
    nodes = [node for node in row if node.kind != "space"]
    parts: list[Row] = []
    while nodes:
        length, variable = _differential(nodes)
        if variable is None:
            return []
        parts += [(variable.without("sup"),), variable.script("sup") or _ONE]
        nodes = nodes[length:]
    return parts


def _derivative(top: Row, bottom: Row, at: int) -> Node | None:
    parts = _variables(bottom)
    if top and parts and (variable := _differential([top[0]])[1]):
        top = (Node("letter", "d", at), variable, *top[1:])
    if not (top and parts and _is_d(top[0])):
        return None
    orders = [spelled(order) for order in (top[0].script("sup") or _ONE, *parts[1::2])]
    if all(map(str.isdigit, orders)) and int(orders[0]) != sum(map(int, orders[1:])):
        raise Unreadable("the orders above and below the line of this derivative differ", at)
    return Node("derivative", "", at, (split(top[1:])[0], *parts))


def _fraction(node: Node) -> Node:
    derivative = _derivative(*node.rows, node.at) if node.kind == "frac" else None  # type: ignore[call-arg, arg-type]
    return node if derivative is None else derivative.marked(*node.marks)


def _slashes(nodes: list[Node]) -> list[Node]:
    """The nodes with d/dx and dy/dx as derivatives."""
    found: list[Node] = []
    place = 0
    while place < len(nodes):
        node, place = nodes[place], place + 1
        length = _differential(nodes[place : place + 2])[0] if node.kind == "over" and nodes[place:] else 0
        for reach in (2, 1) if length else ():
            top = tuple(found[-reach:])
            is_whole = len(top) == reach and re.fullmatch("letter|word|group", top[-1].kind)
            if is_whole and (derivative := _derivative(top, tuple(nodes[place : place + length]), top[0].at)):
                node, found, place = derivative, found[:-reach], place + length
                break
        found.append(node)
    return found


def _lift_differential(fraction: Node) -> tuple[Node, Row]:
    """A fraction without the dx that ends its numerator, and that dx."""
    top, bottom = fraction.rows
    for length in (2, 1):
        if len(top) >= length and _differential(list(top[-length:]))[0] == length:
            return replace(fraction, rows=(split(top[:-length])[0] or _ONE, bottom)), top[-length:]
    return fraction, ()
