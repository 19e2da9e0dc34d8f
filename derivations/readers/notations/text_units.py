"""Units in plain text, where nothing but their place tells the m of 3 m from a mass."""

import re
from collections.abc import Iterator
from dataclasses import replace

from derivations.readers.formulas.patterns.compounds import rewritten
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.syntax import Node, Row, rows_within, spelled
from derivations.readers.notations.upright import names_a_unit


def with_units(row: Row, scope: Scope) -> Row:
    """The row with a "unit" node for each unit after a number.

    A name that the formula also uses elsewhere is no unit. One letter is a unit only among other units: beside a
    longer one such as kg, in a file that has one, or beside another such letter in a formula with a decimal or
    with no other name.
    """
    marked = _marked(row)
    units = {node.text for node in _nodes(marked) if node.kind == "unit"}
    if not units:
        return row
    others = _names(marked)
    if any(scope.knows(unit) or unit in others or {*unit} <= others for unit in units):
        return row
    is_worked = (
        not others or "m/s" in spelled(row) or any(node.kind == "number" and "." in node.text for node in _nodes(row))
    )
    if any(map(_is_plain, units)) or (is_worked and len(units) > 1):
        return marked
    rows = [_marked(other) for other in scope.section]
    has_units = any(node.kind == "unit" and _is_plain(node.text) for other in rows for node in _nodes(other))
    return marked if (has_units or scope.units) and all(units.isdisjoint(_names(other)) for other in rows) else row


def unit_text(row: Row) -> str:
    """The text of a unit that was parsed as a formula."""
    return " ".join(spelled([replace(node, text=_spelling(node))]) for node in row)


def _is_plain(unit: str) -> bool:
    return len(unit) > 1 or unit in "Ω°"


def _nodes(row: Row) -> Iterator[Node]:
    return (node for inner in rows_within(row) for node in inner)


def _names(row: Row) -> set[str]:
    is_assumption = any(node.kind == "relation" and node.text == "in" for node in row)
    names = {node.name for node in _nodes(row[:1] if is_assumption else row) if node.is_name}
    return names - {"pi", "sqrt"}


def _spelling(node: Node) -> str:
    return {"Omega": "Ω", "mu": "µ"}.get(node.text, node.text)


def _marked(row: Row) -> Row:
    return rewritten(row, _in_row) if any(node.kind == "number" for node in _nodes(row)) else row


def _in_row(row: Row) -> Row:
    done: list[Node] = []
    for node in row:
        before = done[-1] if done else Node("start")
        text = _spelling(node)
        is_prefix = before.is_name and _spelling(before) in "µkM" and node.at == before.at + 1  # kΩ is two tokens.
        if is_prefix and len(done) > 1 and done[-2].kind in ("number", "unit", "over"):
            text, node = _spelling(done.pop()) + text, replace(node, at=before.at)
            before = done[-1]
        if before.kind == "number" and spelled(before.marks) == "^°" and text in ("C", "F"):
            done[-1:] = [replace(before, marks=()), Node("unit", "°" + text, node.at)]
            continue
        goes_on = before.kind == "unit" or (
            before.kind in ("over", "times") and [n.kind for n in done[-2:-1]] == ["unit"]
        )
        starts = before.kind == "number" and (node.at > before.at + len(before.text) or len(text) > 2)
        starts |= (
            before.kind == "over"
            and [n.text for n in done[-2:-1]] == ["1"]
            and len(done) > 2
            and done[-3].kind == "number"
        )
        if node.is_name and (starts or goes_on) and not node.without("sup").marks and names_a_unit(text):
            node = replace(node, kind="unit", text=text)
        elif (
            goes_on and before.kind == "over" and node.is_bracket and re.fullmatch(r"[\w*·^-]+", spelled(node.rows[0]))
        ):
            inside = unit_text(node.rows[0])
            node = replace(node, kind="unit", text=inside, rows=()) if names_a_unit(inside) else node
        done.append(node)
    return tuple(done)
