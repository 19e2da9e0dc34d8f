"""Sums over an index: with a range, without one, and over the indices that a term repeats."""

from collections import Counter

import sympy as sp

from derivations.physics import nodes
from derivations.physics.nodes import Rank, rank
from derivations.readers.formulas.arrays import is_levi_civita
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, mentions, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.quantities.base import KindedCursor, KindedReader, everything
from derivations.readers.quantities.kinds import carriers, ranges_in

_INDICES = "ijklmnpqrsabc"


def total(cursor: KindedCursor, node: Node) -> Term:
    """A sum with all that it reaches over. One without a range has that of its index elsewhere in the section."""
    reader, before = cursor.reader, [node, *cursor.nodes]
    below, sup = split(node.script("sub"), "relation"), node.script("sup")
    indices = [part for part in below[0] if part.kind not in ("comma", "space")]
    names = [part.name for part in indices if part.is_name] or _running(cursor.nodes[: cursor.term_length()])
    body = cursor.reach(names[0] if names else "")
    if not body:
        raise Unreadable("this sum has nothing after it", node.at)
    signs = [part.text for part in node.script("sub") if part.kind == "relation"]
    is_plain = all(
        part.kind in ("letter", "word") and not part.script("sup") and reader.kinds.rank(part) is Rank.SCALAR
        for part in indices
    )
    with reader.binding(*names), reader.under_operator():
        inner = reader.expression(body, node.at)
    if not names or not is_plain or node.primes or (signs, bool(sup)) not in (([], False), ([], True), (["="], True)):
        return reader.linear(node.marks, inner, names, before[: len(before) - len(cursor.nodes)])
    for name in reversed(names):
        ends = (below[1], split(sup, "relation")[-1]) if signs else _usual_range(reader, name)
        if sup and not signs:
            ends = ends if ends and spelled(ends[1]) == spelled(sup) else ((Node("number", "1"),), sup)
        if ends and any(mentions(end, name) for end in ends):
            return cursor.unknown_since(before, rank(inner.value))
        limits = [reader.index(end) for end in ends or ()]
        if ends and not signs:
            reader.assumed[f"{name} runs from {limits[0].text} to {limits[1].text}"] = None
        if reader.symbol(name) not in inner.value.free_symbols and inner.value.free_symbols:
            # It depends on the index in a way that is not shown.
            return reader.linear(node.marks, inner, [name], before[: len(before) - len(cursor.nodes)])
        values = [limit.value for limit in limits] or ([1, 3] if reader.kinds.has_epsilon else ["?", "?"])
        if limits:
            reader.counts_between(*values)
        over = f"({name}, {limits[0].text}, {limits[1].text})" if limits else name
        inner = Term(nodes.Total(inner.value, reader.symbol(name), *values), f"Sum({inner.text}, {over})")
    return inner


def _usual_range(reader: KindedReader, index: str) -> tuple[Row, Row] | None:
    """The range that an index has where the same letters carry it. All bare sums of a formula get one, or none."""
    known = reader.kinds.ranges | ranges_in(reader.formula)

    def of(name: str) -> tuple[Row, Row] | None:
        return next((known[name, letter] for letter in carriers(reader.formula, name) if (name, letter) in known), None)

    sums = [node for node in everything(reader.formula) if node.text == "sum" and not node.script("sup")]
    bare = [part.name for node in sums for part in split(node.script("sub"), "relation")[0] if part.is_name]
    return of(index) if all(map(of, bare)) else None


def called(reader: KindedReader, inside: Row) -> Term | None:
    """Sum(x_i, i) in plain text, which has no range."""
    body, *rest = split(inside, "comma")
    if len(rest) != 1 or len(rest[0]) != 1 or not rest[0][0].is_name:
        return None
    with reader.binding(name := rest[0][0].name), reader.under_operator():
        inner = reader.expression(body)
    return Term(nodes.Total(inner.value, reader.symbol(name), "?", "?"), f"Sum({inner.text}, {name})")


def _running(body: list[Node]) -> list[str]:
    """The index of a bare Σ, if its terms show only one."""
    found = {part.name for node in everything(body) for part in node.script("sub") if part.name in tuple("ijkn")}
    return list(found) if len(found) == 1 else []


def letters_in(node: Node) -> list[str]:
    """The indices in the subscript of a component."""
    sub = spelled(node.script("sub")).replace(",", "")
    return list(sub) if 0 < len(sub) <= 3 and all(letter in _INDICES + "123" for letter in sub) else []


def repeated(reader: KindedReader, term: Row) -> list[str]:
    """The indices that a term is summed over by Einstein's convention. Beside δ alone that is one of two readings."""
    counts = Counter(letter for letter in _indices(term) if letter not in reader.bound and not letter.isdigit())
    twice = [letter for letter, count in counts.items() if count == 2]
    if not twice or not reader.has_components or any(node.kind == "big" for node in term):
        return []
    if any(count > 2 for count in counts.values()):
        raise Unusual("an index stands more than twice in one term", term[0].at)
    return (
        twice if reader.kinds.has_epsilon or not reader.choices.pick("repeated indices are summed", term[0].at) else []
    )


def _indices(term: Row) -> list[str]:
    """Those of the factors, and of a bracket those that its first term leaves free."""
    found: list[str] = []
    for node in term:
        found += letters_in(node) * (2 if spelled(node.script("sup")) == "2" else 1) if node.kind != "big" else []
        if node.kind == "derivative":
            found += [row[0].name for row in node.rows[1::2] if row[0].name in tuple(_INDICES)]
        if node.is_bracket and not node.script("sub"):
            inner = Counter(
                _indices(
                    split(
                        node.rows[0][1:] if node.rows[0][:1] and node.rows[0][0].kind == "sign" else node.rows[0],
                        "sign",
                    )[0]
                )
            )
            found += [letter for letter, count in inner.items() if count == 1]
    return found


def summed(reader: KindedReader, term: Term, indices: list[str]) -> Term:
    """A term summed over indices that have no sign of their own."""
    for name in indices:
        ends = (1, 3) if reader.kinds.has_epsilon or not term.value.has(nodes.Entry) else ("?", "?")
        reader.assumed |= {} if reader.kinds.has_epsilon or ends[0] == "?" else {"three dimensions": None}
        term = Term(nodes.Total(term.value, reader.symbol(name), *ends), f"Sum({term.text}, {name})")
    return term


def component(reader: KindedReader, node: Node) -> tuple[Term, Row] | None:
    """ε_ijk, δ_ij, or a cell a_i or A_ij of a vector or matrix that the formula has."""
    letters, marks = letters_in(node), node.without("sub").marks
    if not letters or node.primes or reader.kinds.rank(node) is not Rank.SCALAR:
        return None
    indices = [sp.Integer(letter) if letter.isdigit() else reader.symbol(letter) for letter in letters]
    text = f"{node.text}_({', '.join(letters)})"
    if is_levi_civita(node):
        return Term(nodes.Epsilon(*indices), text), marks
    if node.text == "delta" and len(letters) == 2:
        return Term(sp.KroneckerDelta(*indices), text), marks
    kind = {1: Rank.COLUMN, 2: Rank.MATRIX}.get(len(letters))
    present = {other.name for other in everything(reader.formula) if reader.kinds.rank(other) is kind}
    owner = next((name for font in ("bold", "vec", "") if (name := node.text + font) in present), None)
    is_counted = all(letter.isdigit() or letter in (*"ijklmn", *reader.bound) for letter in letters)
    if kind is None or not is_counted or not (reader.has_components or (owner and not "".join(letters).isdigit())):
        return None
    if reader.kinds.is_quantum and not owner:  # x_i and p_j may be operators.
        return Term(nodes.Value(nodes.Operator(f"{node.text}_"), *indices), text), marks
    array = (
        nodes.Vector(owner or f"{node.text}vec") if kind is Rank.COLUMN else nodes.Operator(owner or f"{node.text}bold")
    )
    return Term(nodes.Entry(array, *indices), text), marks
