"""Integrals along lines, over surfaces and through volumes."""

import re
from contextlib import suppress
from itertools import pairwise

import sympy as sp

from derivations.claims.abstract import is_abstract
from derivations.physics import nodes
from derivations.physics.nodes import Rank
from derivations.readers.formulas.arrays import FONT
from derivations.readers.formulas.patterns import operators
from derivations.readers.formulas.patterns.differentials import INTEGRALS
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.quantities.base import KindedCursor, KindedReader, everything
from derivations.readers.quantities.kinds import letter_of

SHAPES = ("sphere", "ball", "circle", "disk", "cube")
_ELEMENTS = {
    **dict.fromkeys(("l", "ell", "r", "L", "x"), "line"),
    **dict.fromkeys(("S", "A", "a", "sigma", "Sigma"), "surface"),
    **dict.fromkeys(("V", "v", "tau"), "volume"),
}
_BY_SIGN = {"iint": "surface", "oiint": "surface", "iiint": "volume"}


def integral(cursor: KindedCursor, node: Node) -> Term:
    """An integral over a region. Any other is read as for numbers, or is an unknown if it holds vectors or fields."""
    reader, before = cursor.reader, [node, *cursor.nodes]
    place = next((place for place, part in enumerate(cursor.nodes) if part.kind in ("differential", "big")), None)
    differential = cursor.nodes[place] if place is not None else node
    element = _element(reader, node, differential) if differential.kind == "differential" else ""
    if place is None or not element:
        return _ordinary(cursor, node, before)
    rest = cursor.nodes[place + 1 :]
    is_vector = reader.kinds.rank(differential.rows[0][0]) is Rank.COLUMN and not differential.marks
    follows = not split(cursor.nodes[:place])[0] or (is_vector and bool(rest) and rest[0].text in ("·", "×"))
    length = (
        operators.integrand_length(rest[: operators.term_length(rest)])
        if follows and rest and rest[0].kind != "sign"
        else 0
    )
    body = cursor.cut(place + 1 + length)
    stand_in = (
        Node("element", at=differential.at)
        if is_vector
        else Node("group", "{", differential.at, ((Node("number", "1"),),))
    )
    body = (*body[:place], stand_in, *body[place + 1 :])
    if place > 1 and len(operators.terms_of(body)) > 1:  # ∫ a + b dV
        body = (operators.bracketed(body[:place]), *body[place:]) if body[place - 1].kind != "times" else body
    was_on_surface, reader.is_on_surface = reader.is_on_surface, element == "surface"
    try:
        inner = reader.expression(body, node.at)
    finally:
        reader.is_on_surface = was_on_surface
    is_primed = differential.rows[0][0].primes or any(part.primes for part in everything(body))
    region = None if is_primed else _region(reader, node.script("sub"), element)
    if region is None or (inner.value.has(nodes.Element) and element == "volume"):
        whole = before[: len(before) - len(cursor.nodes)]
        return reader.linear((*node.marks, differential), inner, [differential.rows[0][0].name], whole)
    is_closed = node.text.startswith("o") or spelled(node.script("sub")).startswith("partial")
    return over(inner, element, region, is_closed)


def over(body: Term, element: str, region: sp.Basic | str, is_closed: bool) -> Term:
    """The integral of a body that holds its direction, if it has one."""
    where = f", {region}" * bool(str(region))
    text = f"{'closed_' * is_closed}{element}_integral({body.text}{where})"
    return Term(nodes.Over(body.value, element, region, int(is_closed)), text)


def _element(reader: KindedReader, sign: Node, differential: Node) -> str:
    variable, sub = differential.rows[0][0], spelled(sign.script("sub"))
    if sign.script("sup") or len(differential.rows[0]) > 1 or not variable.is_name:
        return ""
    if differential.marks:
        is_place = letter_of(variable) in ("r", "x")
        return {"^3": "volume", "^2": "surface"}.get(spelled(differential.marks), "") * is_place
    is_vector, letter = bool(FONT.search(variable.text)), letter_of(variable)
    if not reader.kinds.is_spatial or not (is_vector or sub or sign.text != "int" or letter == "V"):
        return ""
    if letter == "s":
        is_surface = sign.text in _BY_SIGN or re.fullmatch(r"[SA].*|partial(?:V|Omega)", sub)
        return "surface" if is_surface else "line" if re.fullmatch(r"[CcLl].*|[Gg]amma|partial[SA]", sub) else ""
    element = _ELEMENTS.get(letter, "") if is_vector or letter not in ("r", "x") else ""
    if letter in ("r", "x") and re.fullmatch(r"V.*|Omega|Reals.*", sub):
        return ""
    return element if _BY_SIGN.get(sign.text, element) == element else ""


def _region(reader: KindedReader, sub: Row, element: str) -> sp.Basic | str | None:
    """A shape with its size, from r = R, r < R or the prose; else the name of an arbitrary region."""
    sides = split(sub, "relation")
    if len(sides) == 2:
        radius = re.sub(r"[|‖]|bold|vec", "", spelled(sides[0]))
        is_inside = next(part.text for part in sub if part.kind == "relation") != "="
        shape = {
            ("line", False): "circle",
            ("surface", False): "sphere",
            ("surface", True): "disk",
            ("volume", True): "ball",
        }.get((element, is_inside))
        is_round = radius == "r" or (radius == "rho" and shape in ("circle", "disk"))
        if not is_round or shape is None or any(part.text[:1] == ">" for part in sub):
            return None
        return simple(shape, reader.expression(sides[1], sub[0].at).value)
    name = spelled(sub).replace("partial", "∂")
    words = reader.scope.kinds.get(name.removeprefix("∂"), "").split()
    shapes = [word for word in words if word in SHAPES]
    sizes = [word.partition("=")[2] for word in words if word.startswith("size=")] + ["1"] * ("unit" in words)
    if len(shapes) == len(sizes) == 1:
        reader.assumed[
            f"{name.removeprefix('∂')} lies round the origin"
            if shapes[0] != "cube"
            else f"{name.removeprefix('∂')} has a corner at the origin"
        ] = None
        reader.opaque.add(f"where {name} lies")
        return simple(shapes[0], sp.Integer(sizes[0]) if sizes[0].isdigit() else reader.symbol(sizes[0]))
    return name if len(sides) == 1 else None


def simple(shape: str, size: sp.Expr) -> sp.Tuple:
    """A region of a known shape."""
    return sp.Tuple(sp.core.symbol.Str(shape), size)


def _ordinary(cursor: KindedCursor, node: Node, before: list[Node]) -> Term:
    reader = cursor.reader
    try:
        term = cursor.integral(node)
    except Unreadable as failure:
        if not reader.scope.is_document or len(cursor.nodes) == len(before) - 1:
            raise Unusual(str(failure), failure.at) from None
        return _linear(reader, before[: len(before) - len(cursor.nodes)])
    is_varying = any(reader.dependence.get(symbol.name) for symbol in term.value.free_symbols)
    is_open = any(len(limit) == 1 for part in term.value.atoms(sp.Integral) for limit in part.limits)
    if is_abstract(term.value) or (reader.scope.is_document and (is_varying or is_open)):
        return _linear(reader, before[: len(before) - len(cursor.nodes)])
    return term


def _linear(reader: KindedReader, whole: list[Node]) -> Term:
    """An integral that has been passed over, with the signs that open it and as many differentials."""
    count = next((place for place, node in enumerate(whole) if node.kind not in ("big", "space")), len(whole))
    signs, rest = whole[:count], whole[count:]
    differentials = [node for node in rest if node.kind == "differential"]
    variables = [part.name for node in differentials for part in everything(node.rows[0]) if part.is_name]
    body = [
        Node("element", at=node.at) if before.kind == "times" and reader.has_arrays([node]) else node
        for before, node in pairwise((whole[0], *rest))
        if node.kind != "differential" or (before.kind == "times" and reader.has_arrays([node]))
    ]
    is_plain = all(node.text in INTEGRALS for node in signs if node.kind == "big") and bool(differentials)
    if is_plain and not any(node.text in INTEGRALS for node in rest):
        with suppress(Unreadable), reader.binding(*(name for name in variables if not reader.is_array(name))):
            inner = reader.expression(split(body)[0] or (Node("number", "1"),))
            if inner.value.has(nodes.Element) or not reader.has_arrays(differentials):
                return reader.linear((*signs[0].marks, *signs[1:], *differentials), inner, variables, whole)
    return reader.unknown(whole, None if reader.kinds.is_spatial and reader.has_arrays(rest) else Rank.SCALAR)
