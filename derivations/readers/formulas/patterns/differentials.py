"""Finding the d that is no variable: in d/dx, in dx after an integral sign, and in a differential such as dU = T dS."""

from dataclasses import replace

from derivations.readers.formulas.syntax import GREEK_NAMES, Node, Row, Unreadable, rows_within, spelled, split

#: Ends the name of a rate that something is differentiated by, as in ∂L/∂q̇.
RATE = "˙"
INTEGRALS = {"int": 1, "oint": 1, "iint": 2, "oiint": 2, "iiint": 3}
_ONE = (Node("number", "1"),)


def with_calculus(row: Row) -> list[Node]:
    """The row with "differential" and "derivative" nodes in place of their parts.

    A derivative's text is "d", "partial" or "dot". Its rows are its operand, which is empty if it follows, and then
    each variable and its order. A differential's text is its variable, and its row is what stands after the d.
    """
    if not any(node.kind in ("frac", "over", "big") or node.text == "partial" for node in row):
        return list(row)
    nodes = _slashes([_fraction(node) for node in row])
    found: list[Node] = []
    waiting = 0
    while nodes:
        goes_on = bool(found) and found[-1].kind == "differential" and any(n.kind == "big" for n in found)
        length, operand = _measure(nodes) if waiting or goes_on else (0, ())
        if length:
            name = variable_name(operand) if len(operand) == 1 and not nodes[0].marks else ""
            found.append(Node("differential", name, nodes[0].at, (operand,), nodes[0].marks if length > 1 else ()))
            nodes, waiting = nodes[length:], max(waiting - 1, 0)
            nodes = nodes[1:] if nodes[1:] and nodes[0].kind == "space" and _is_d(nodes[1]) else nodes
            continue
        node = nodes.pop(0)
        waiting += INTEGRALS.get(node.text, 0) if node.kind == "big" else 0
        if waiting and node.kind == "frac" and not node.marks:
            node, moved = _lift_differential(node)
            nodes[:0] = moved
        elif node.text == "partial" and node.script("sub"):
            order = node.script("sup") or _ONE
            letters = (letter for letter in node.script("sub") if letter.kind not in ("comma", "space"))
            node = Node("derivative", "partial", node.at, ((), *(part for x in letters for part in ((x,), order))))
        found.append(node)
    return found


def variable_name(row: Row) -> str:
    """The name that is all there is in a row, which may be a rate such as q̇; otherwise nothing."""
    if len(row) != 1:
        return ""
    if row[0].text == "dot" and row[0].kind == "derivative" and not row[0].marks:
        inner = variable_name(row[0].rows[0])
        return inner and inner + RATE * int(row[0].rows[2][0].text)
    return row[0].name if row[0].is_name and not row[0].without("sub", "prime").marks else ""


def held_names(node: Node) -> tuple[str, ...]:
    """The names that the subscript of a bracket holds fixed, as in (∂S/∂T)_V; none if it gives a point."""
    if node.kind != "group" or len(node.rows[0]) != 1 or not node.script("sub") or node.rows[0][0].kind != "frac":
        return ()
    derivative = _fraction(node.rows[0][0])
    names = [part for part in node.script("sub") if part.kind not in ("comma", "space")]
    if derivative.text != "partial" or not all(part.kind == "letter" for part in names):
        return ()
    is_point = any(part.text == derivative.rows[1][0].text and part.script("sub") for part in names)
    return () if is_point else tuple(part.name for part in names)


def _is_d(node: Node) -> bool:
    return node.is_name and node.text in ("d", "partial") and not node.without("sup").marks


def _is_variable(node: Node) -> bool:
    is_letter = node.kind == "letter" or (node.kind == "word" and node.text in GREEK_NAMES)
    return (is_letter and not _is_d(node)) or (node.kind == "derivative" and node.text == "dot")


def _differential(nodes: list[Node] | Row) -> tuple[int, Node | None]:
    """How many nodes at the start make up something like dx, and its x."""
    first = nodes[0]
    if first.kind == "word" and first.text[0] == "d" and (len(first.text) == 2 or first.text[1:] in GREEK_NAMES):
        return 1, replace(first, text=first.text[1:])
    place = 1 + (len(nodes) > 2 and nodes[1].kind == "space" and (first.is_upright or first.text == "partial"))
    if len(nodes) > place and _is_d(first) and not first.marks and _is_variable(nodes[place]):
        return place + 1, nodes[place]
    return 0, None


def _measure(nodes: list[Node]) -> tuple[int, Row]:
    """How many nodes at the start end an integral, as dx, d³r, dF(x) and d(cos θ) do, and what stands after the d."""
    length, variable = _differential(nodes)
    rest = nodes[max(length, 1) :]
    if variable is not None:
        is_called = variable.text[0] in "FGPmu" and rest[:1] and rest[0].text == "(" and len(rest[0].rows[0]) == 1
        return (length + 1, (variable, rest[0])) if is_called else (length, (variable,))
    if not (rest and _is_d(nodes[0])) or nodes[0].text != "d":
        return 0, ()
    if not nodes[0].is_upright and any(_differential(rest[place:])[0] for place in range(len(rest))):
        return 0, ()  # A distance d inside the integrand.
    length = 1 + (rest[0].kind == "word" and len(rest) > 1)
    is_operand = rest[0].is_bracket or rest[0].is_name or rest[0].kind in ("call", "group")
    return (length + 1, tuple(rest[:length])) if is_operand else (0, ())


def _variables(row: Row) -> list[Row]:
    """Each variable and its order in a denominator such as ∂x²∂y; empty if it is no such thing."""
    nodes = [node for node in row if node.kind != "space"]
    if len(nodes) == 1 and nodes[0].kind == "group" and nodes[0].text in "({" and nodes[0].script("sup"):  # (dx)²
        inner = _variables(nodes[0].rows[0])
        return [inner[0], nodes[0].script("sup")] if len(inner) == 2 else []
    parts: list[Row] = []
    while nodes:
        if len(nodes) > 1 and _is_d(nodes[0]) and nodes[0].marks and not nodes[1].script("sup"):  # ∂²x for ∂x²
            nodes[:2] = [nodes[0].without("sup"), nodes[1].marked(*nodes[0].marks)]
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
    if not top[0].marks and not all(map(str.isdigit, orders)):  # The upper index of ∂/∂x^μ.
        return None
    if orders == ["1", "2"] and spelled(parts[0]).startswith("sigma"):  # By a variance.
        return None
    if all(map(str.isdigit, orders)) and int(orders[0]) != sum(map(int, orders[1:])):
        raise Unreadable("the orders above and below the line of this derivative differ", at)
    return Node("derivative", top[0].text, at, (split(top[1:])[0], *parts))


def _by_logarithm(fraction: Node) -> Node | None:
    """dy/d ln x as x dy/dx."""
    top, bottom = fraction.rows[0], tuple(node for node in fraction.rows[1] if node.kind != "space")
    if len(bottom) != 3 or len(top) < 2 or bottom[1].text not in ("ln", "log") or bottom[1].marks:
        return None
    variable = bottom[2].rows[0] if bottom[2].is_bracket and not bottom[2].marks else bottom[2:]
    if not variable_name(variable) or (slope := _derivative(top, (bottom[0], *variable), fraction.at)) is None:
        return None
    row = (*variable, Node("times", "*", fraction.at), replace(fraction, rows=(top, (bottom[0], *variable)), marks=()))
    return Node("group", "(", slope.at, (row,), fraction.marks)


def _fraction(node: Node) -> Node:
    if node.kind == "frac" and (scaled := _by_logarithm(node)):
        return scaled
    derivative = _derivative(*node.rows, node.at) if node.kind == "frac" else None  # type: ignore[call-arg, arg-type]
    return node if derivative is None else derivative.marked(*node.marks)


def _slashes(nodes: list[Node]) -> list[Node]:
    """The nodes with d/dx and dy/dx as derivatives."""
    found: list[Node] = []
    place = 0
    while place < len(nodes):
        node, place = nodes[place], place + 1
        length = _differential(nodes[place : place + 2])[0] if node.kind == "over" and nodes[place:] else 0
        for reach in (2, 1, 3) if length else ():
            top = tuple(found[-reach:])
            is_whole = len(top) == reach and top[-1].kind in ("letter", "word", "group", "derivative")
            is_whole = is_whole and (reach < 3 or top[-1].is_bracket)
            while is_whole and top[0].marks and _differential([*nodes[place + length :][:2], node])[0]:  # ∂²f/∂x∂y
                length += 2
            if is_whole and (derivative := _derivative(top, tuple(nodes[place : place + length]), top[0].at)):
                node, found, place = derivative, found[:-reach], place + length
                break
        found.append(node)
    return found


def _lift_differential(fraction: Node) -> tuple[Node, Row]:
    """A fraction without the dx or dx dy that ends its numerator, and those differentials."""
    top, bottom = fraction.rows
    moved: Row = ()
    while length := next((n for n in (2, 1) if len(top) >= n and _differential(top[-n:])[0] == n), 0):
        top, moved = split(top[:-length])[0], top[-length:] + moved
    if not moved and len(top) > 1 and top[0].text == "d" and _measure(list(top))[0] == len(top):
        top, moved = (), top
    return (replace(fraction, rows=(top or _ONE, bottom)), moved) if moved else (fraction, ())


def lone_ds(formula: Row) -> list[tuple[Node, Node | None]]:
    """Each plain d that belongs to no derivative or integral, with the node after it if that may be its operand."""
    found: list[tuple[Node, Node | None]] = []
    waiting = [formula] if any(node.text == "d" for row in rows_within(formula) for node in row) else []
    while waiting:
        try:
            nodes = [node for node in with_calculus(waiting.pop()) if node.kind != "space"]
        except Unreadable:
            continue
        for node, after in zip(nodes, [*nodes[1:], Node("end")], strict=False):
            if node.kind == "letter" and node.name == "d":
                is_operand = after.is_bracket or _is_variable(after) or after.text in ("ln", "log")
                found.append((node, after if is_operand and (not node.marks or node.is_upright) else None))
            waiting += [*node.rows, *(mark.rows[0] for mark in node.marks if mark.kind == "sup" and mark.rows[0][1:])]
    return found


def has_lone_differentials(formula: Row, is_d_taken: bool) -> bool:
    """Whether the d of a formula makes differentials, as in T dS = dU, and is no distance or coefficient."""
    ds = lone_ds(formula)
    if any(node.is_upright for node, _ in ds):
        return True
    if not ds or any(after is None for _, after in ds):
        return False
    return not is_d_taken or (len({after.name for _, after in ds if after}) > 1 and ds[0][1].is_name)  # type: ignore[union-attr]
