"""Printed numbers and their units."""

import sympy as sp

from derivations.claims.kinds import read_digits
from derivations.physics import nodes
from derivations.physics.measures import units
from derivations.readers.formulas import guards, terms
from derivations.readers.formulas.patterns.compounds import rewritten
from derivations.readers.formulas.syntax import Node, Row, Unreadable, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.quantities.base import KindedCursor, everything
from numerics.errors import InputError


def with_units(row: Row) -> Row:
    """The row with "unit" nodes also for the Ω of 50 Ω, a fraction of units, and upright letters among units."""
    has_units = any(node.kind == "unit" for node in everything(row))
    if any(node.text == "[" and [part.kind for part in node.rows[0]] == ["unit"] for node in everything(row)):
        raise Unreadable("a name in square brackets may be a unit, or stand for the dimension of a quantity")

    def marked(inner: Row) -> Row:
        done: list[Node] = []
        for place, node in enumerate(inner):
            shown = [other for other in done if other.kind != "space"]
            follows = bool(shown) and shown[-1].kind in ("number", "unit")
            is_last = all(other.kind != "letter" for other in inner[place + 1 : place + 2])
            is_apart = has_units or (follows and (done[-1].kind == "space" or len(shown[-1].text) > 1))
            if node.text == "Omega" and follows and is_last and is_apart and not node.script("sub"):
                prefix = Node("unit", "Ω", node.at, marks=node.marks)
                node = prefix
            elif (
                node.kind == "frac"
                and all(_is_units(part) for part in node.rows)
                and spelled(node.rows[1]) != "1"
                and (follows or has_units)
            ):
                top, bottom = (" ".join(map(_text, (n for n in part if n.kind != "space"))) for part in node.rows)
                node = Node("unit", f"{top}/{bottom}", node.at) if not node.marks else node
            elif has_units and _is_upright_unit(node) and (follows or (shown[1:] and shown[-2].kind == "unit")):
                node = Node("unit", node.text, node.at, marks=node.marks)
            done.append(node)
        return tuple(done)

    return rewritten(row, marked)


def _is_upright_unit(node: Node) -> bool:
    is_upright = node.is_upright or node.kind == "word"
    return (
        is_upright
        and not node.script("sub")
        and node.text not in ("d", "e", "i", "j", "min", "sec", "pi")
        and units.is_unit(node.text)
    )


def _is_units(row: Row) -> bool:
    shown = [node for node in row if node.kind not in ("space", "times")]
    return spelled(shown) == "1" or (
        bool(shown) and all(n.kind == "unit" or (n.is_upright and _is_upright_unit(n)) for n in shown)
    )


def _text(node: Node) -> str:
    """A power belongs to the last symbol of a unit, as in m/s²."""
    power = spelled(node.script("sup")).strip("()")
    return node.text + f"^{{{power}}}" * bool(power)


def measure(cursor: KindedCursor, node: Node) -> tuple[Term, Row] | None:
    """A number with its power of ten and its unit; or a unit alone."""
    if node.kind == "unit":
        cursor.nodes.insert(0, node)
        return _with_unit(cursor, terms.ONE), ()
    shown = [part for part in cursor.nodes if part.kind != "space"]
    has_scale = (
        len(shown) > 1
        and shown[0].kind == "times"
        and shown[1].text == "10"
        and bool(shown[1].script("sup"))
        and not node.marks
    )
    has_unit = [part.kind for part in shown[2 * has_scale :][:1]] == ["unit"]
    if node.marks:
        return (
            (_with_unit(cursor, cursor.marked(Term(guards.number(node.text), node.text), node.marks)), ())
            if has_unit
            else None
        )
    sides = [spelled(side).lstrip("-") for side in split(cursor.reader.formula, "relation")]
    is_side = (
        spelled(cursor.row).lstrip("-") in sides
        and len(shown) == 2 * has_scale
        and cursor.row[cursor.row[0].kind == "sign"] == node
    )
    value = guards.number(node.text)
    if value == 0 or not (has_unit or is_side or not node.text.isdigit()):
        return (_with_unit(cursor, Term(value, node.text)), ()) if has_unit else None
    term = Term(nodes.Rounded(value, read_digits(node.text)[1], node.text.lower(), int(has_unit)), node.text)
    if has_scale:
        cursor.take()
        ten = cursor.take()
        term = terms.product([term, cursor.marked(Term(sp.Integer(10), "10"), ten.marks)])
    return _with_unit(cursor, term) if has_unit else term, ()


def _with_unit(cursor: KindedCursor, number: Term) -> Term:
    texts, at = [], cursor.peek().at
    while True:
        shown = [part for part in cursor.nodes if part.kind != "space"][:2]
        if [part.kind for part in shown] in (["over", "unit"], ["times", "unit"]):
            texts.append("/" if cursor.take().kind == "over" else " ")
        elif not shown or shown[0].kind != "unit":
            break
        texts.append(_text(cursor.take()))
    text = " ".join(texts)
    try:
        value = units.quantity(number.value, text)
    except InputError as error:
        raise Unreadable(str(error), at) from None
    spelling = str(units.unit(text))
    return Term(value, spelling if number is terms.ONE else f"({number.text} {spelling})")
