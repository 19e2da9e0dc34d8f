"""Names of vectors and matrices with their indices and arguments, and the marks that hang on them."""

import re

import sympy as sp

from derivations.claims.abstract import is_abstract
from derivations.physics import nodes
from derivations.physics.nodes import Rank, rank
from derivations.physics.problem import POSITIONS
from derivations.readers.formulas import terms
from derivations.readers.formulas.arrays import FONT
from derivations.readers.formulas.functions import FUNCTIONS
from derivations.readers.formulas.names import calls
from derivations.readers.formulas.patterns.labels import label
from derivations.readers.formulas.syntax import Node, Row, Unusual, is_sum, mentions, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS, OPERATORS
from derivations.readers.quantities.base import KindedCursor, KindedReader, everything, head, made
from derivations.readers.quantities.brackets import has_ket
from derivations.readers.quantities.kinds import AXES, key_of, letter_of

_IDENTITIES = ("I", "Ibold", "Ibb", "Ihat", "Ical", "onebb", "Id", "Isf")
_TURNS = {"T": nodes.Transpose, "⊤": nodes.Transpose, "t": nodes.Transpose, "†": nodes.Adjoint, "H": nodes.Adjoint}
_USUAL_ARGUMENTS = ("t", "x", "z", "s", "n", "k", "omega", "tau")
_USUAL_FUNCTIONS = re.compile(r"[fghpFGJLUV]|[LN]cal|ell|delta|sigma|[Pp]si|(?:var)?[Pp]hi|rho")


def array(cursor: KindedCursor, node: Node) -> tuple[Term, Row] | None:
    """The vector or matrix that starts with this name, and the marks that are still to be applied to it."""
    reader, kinds = cursor.reader, cursor.reader.kinds
    kind, marks = kinds.rank(node), node.without("sub", "prime").marks
    if node.name in reader.scope.definitions or node.name in reader.bound:
        return None
    if _is_identity(reader, node):
        return Term(nodes.Identity(), "I"), marks
    if kind is Rank.SCALAR:
        return None
    if kind is Rank.COLUMN and (direction := _direction(reader, node)):
        return direction, marks
    if kinds.is_vector_operator(node) or key_of(node) in kinds.guessed or node.text == "onebold":
        reader.opaque.add(f"what kind of quantity {node.name} is")
    name, arguments = _indexed(reader, node)
    if _is_label(reader, node):
        upper = node.script("sup")
        counted = [part.name for part in everything(upper) if part.name in reader.bound]
        name += f"^{spelled(upper)}" if len(counted) != 1 or len(everything(upper)) > 2 else "^_"
        arguments += map(reader.symbol, counted)
        marks = tuple(mark for mark in marks if mark.rows != (upper,))
    text = node.name if not _is_label(reader, node) else f"{node.name}^{spelled(node.script('sup'))}"
    if cursor.nodes and _takes_arguments(reader, node, cursor.nodes[0]):
        bracket = cursor.take()
        given = [reader.expression(row, bracket.at) for row in split(bracket.rows[0], "comma", "semicolon")]
        arguments += [term.value for term in given]
        text, marks = f"{text}({terms.commas(given)})", (*marks, *bracket.marks)
        if spelled(node.script("sup")) == "-1" and kind is Rank.COLUMN:
            raise Unusual("an inverse function cannot be checked")
    symbol = head(name, kind)
    return Term(nodes.Value(symbol, *arguments) if arguments else symbol, text), marks


def _is_identity(reader: KindedReader, node: Node) -> bool:
    kinds = reader.kinds
    if node.text == "onebold":
        return kinds.is_quantum
    is_size = len(node.script("sub")) <= 1 or "×" in spelled(node.script("sub"))
    if node.text not in _IDENTITIES or not is_size or kinds.rank(node) is Rank.COLUMN:
        return False
    words = {*reader.scope.kinds.get(node.name, "").split()}
    if words & {"inertia", "information", "current", "intensity", "spin"} or (words and not reader.scope.is_document):
        return False
    if node.text == "I" and not reader.is_latex and kinds.is_quantum:  # There it is √−1.
        return False
    others = [other for other in everything(reader.formula) if other.text != node.text]
    return (
        any(kinds.rank(other) is Rank.MATRIX or other.text in ("⟨|", "⊤") or other.kind == "matrix" for other in others)
        or node.text != "I"
    )


def _direction(reader: KindedReader, node: Node) -> Term | None:
    """The unit vector of an axis: x̂, î, e_x or a_ρ."""
    kinds, letter, sub = reader.kinds, letter_of(node), spelled(node.script("sub"))
    is_hatted = "hat" in node.text
    if node.primes or node.text[0] in "Δδ":
        return None
    if letter == "n" and reader.is_on_surface:
        return Term(nodes.Element(), "n")
    has_ijk = any(re.fullmatch("[ij](?:hat|bold|vec)+", text) for text in kinds.texts if is_hatted or text[0] == "i")
    axis = ""
    if sub in AXES and (
        letter == "e" or (letter in "aui" and is_hatted) or (letter in "au" and _is_unused(reader, node))
    ):
        axis = sub
    elif not sub and letter in ("i", "j", "k") and has_ijk:
        axis = "xyz"["ijk".index(letter)]
    elif not sub and is_hatted and letter in AXES and kinds.is_spatial:
        is_direction_of_x = (
            letter == "x"
            and not {"yhat", "zhat"} & {FONT.sub("", text) for text in kinds.texts}
            and FONT.search("".join(t for t in kinds.texts if t in ("xbold", "xvec")))
        )
        axis = "" if is_direction_of_x or (letter == "s" and "coordinates" not in reader.scope.kinds) else letter
    return Term(nodes.Basis(axis), f"{axis}hat") if axis else None


def _is_unused(reader: KindedReader, node: Node) -> bool:
    """Whether a_x is a unit vector because a itself is no quantity of the section."""
    rows = reader.scope.section if reader.scope.is_document else (reader.formula,)
    return all(
        spelled(other.script("sub")) in (*AXES, "n", "R")
        for row in rows
        for other in everything(row)
        if other.text == node.text
    )


def _indexed(reader: KindedReader, node: Node) -> tuple[str, list[sp.Expr]]:
    sub = node.script("sub")
    names = [part.name for part in everything(sub) if part.is_name]
    if not reader.is_sequence(node) and not any(name in reader.bound for name in names):
        return node.name, []
    if not all(name in (*INDEX_LETTERS, *reader.bound, *reader.steps) for name in names) or any(
        part.kind == "bar" for part in sub
    ):
        return node.name.replace("_", "˯"), [reader.symbol(name) for name in names if name in reader.bound]
    rows = [(part,) for part in sub] if all(part.is_name for part in sub) else split(sub, "comma")
    return node.text + "'" * node.primes + "_" + "," * (len(rows) - 1), [reader.index(row).value for row in rows]


def _is_label(reader: KindedReader, node: Node) -> bool:
    """Whether the superscript of a vector or matrix belongs to its name."""
    sup = node.script("sup")
    script = spelled(sup)
    if not sup or script.lstrip("-") in ("T", "⊤", "†", "H") or "†" in script:
        return False
    if script == "*":
        return not reader.quantities.is_complex
    if reader.kinds.rank(node) is Rank.COLUMN:
        return script not in ("2", "4")
    if len(sup) == 1 and sup[0].text == "(" and not any(part.kind in ("over", "frac") for part in sup[0].rows[0]):
        return reader.is_latex
    return reader.is_latex and bool(label(node, reader.quantities, reader.usage))


def _takes_arguments(reader: KindedReader, node: Node, bracket: Node) -> bool:
    if bracket.kind != "group" or bracket.text not in "([" or not (inside := bracket.rows[0]) or has_ket(inside):
        return False
    if len(split(inside, "comma", "semicolon")) > 1:
        return bracket.text == "(" and all(split(inside, "comma", "semicolon"))
    is_position = inside[0].text in POSITIONS and (reader.kinds.is_spatial or reader.kinds.is_quantum)
    is_scalar = not reader.has_arrays(inside)
    if len(inside) == 1 and inside[0].kind in ("letter", "word", "number") and not inside[0].script("sup"):
        return is_scalar or is_position or reader.kinds.rank(node) is Rank.COLUMN
    if (
        reader.kinds.rank(node) is Rank.COLUMN
        and not is_scalar
        and not any(part.text in "·⊤" for part in everything(inside) if part.text)
    ):
        return not any(part.script("sup") or part.text in ("‖", "|") for part in inside)
    starts = [part for part in inside[:2] if part.kind != "sign"][:1]
    is_point = is_position or (is_scalar and any(part.text in _USUAL_ARGUMENTS for part in starts))
    return is_point != reader.choices.departs(f"{node.name} before a bracket") if is_scalar else is_point


def function_of_arrays(cursor: KindedCursor, node: Node) -> tuple[Term, Row] | None:
    """f(x) for a vector or a matrix x; or the name alone, if it multiplies the bracket."""
    reader, bracket = cursor.reader, cursor.peek()
    is_known = node.kind == "word" and (node.text in FUNCTIONS or node.text in OPERATORS) and calls.is_long(node)
    if (
        not bracket.is_bracket
        or is_known
        or node.name in reader.scope.definitions
        or not reader.has_arrays(bracket.rows[0])
    ):
        return None
    inside, before = bracket.rows[0], [node, *cursor.nodes]
    items = split(inside, "comma", "semicolon")
    is_divided = any(part.kind in ("bar", "relation", "dots") for part in inside)
    is_lone = len(inside) == 1 and inside[0].is_name and not bracket.marks and not inside[0].script("sup")
    is_constant = node.name in ("i", "j", "pi", "hbar", "e") or (len(items) == 2 and all(map(has_ket, items)))
    is_usual = bool(_USUAL_FUNCTIONS.fullmatch(node.text)) and node.name not in reader.usage.values
    is_usual &= node.name in reader.quantities.functions or node.name not in reader.quantities.values
    is_call = is_divided or is_lone or calls.is_long(node) or (len(items) > 1 and bracket.text == "(")
    if not is_call and is_usual and bracket.text == "(":
        is_call = not reader.choices.departs(f"{node.name} is a factor")
        if is_sum(inside):
            reader.opaque.add(f"whether {node.name} is a function")
    if is_constant or not is_call:
        cursor.nodes[cursor.nodes.index(bracket)] = Node("group", "{", bracket.at, ((bracket,),))
        return None
    cursor.take()
    if is_divided or node.without("sub", "prime").marks or not all(items):
        return cursor.unknown_since(before, Rank.SCALAR), ()
    given = [reader.expression(row, bracket.at) for row in items]
    is_matrix = node.text == "diag" or (len(given) == 1 and rank(given[0].value) is Rank.MATRIX and node.text != "rank")
    if is_matrix or calls.is_long(node) or node.text in ("delta", "sigma", "p", "P", "Ncal") or node.primes:
        reader.opaque.add(node.name)
    name, indices = _indexed(reader, node)
    value = nodes.Value(
        head(name, Rank.MATRIX if is_matrix else Rank.SCALAR), *indices, *(term.value for term in given)
    )
    return Term(value, f"{node.name}({terms.commas(given)})"), bracket.marks


def marked(reader: KindedReader, term: Term, mark: Node) -> Term | None:
    """A vector, a matrix or a number made of such, with one mark applied; None for a mere power."""
    kind, script = rank(term.value), spelled(mark.rows[0]) if mark.rows else ""
    if not is_abstract(term.value) and script not in ("⊤", "†"):
        return None
    base = Term(term.value, term.within(terms.Rank.ATOM))
    if mark.kind == "sub" and kind is not Rank.SCALAR:
        return _entry(reader, base, mark.rows[0])
    if mark.kind != "sup":
        if mark.kind == "bang" and kind is Rank.SCALAR:
            return None
        raise Unusual("this mark has no known meaning on a vector, a matrix or a mean", mark.at)
    turn = script.lstrip("-")
    if turn in _TURNS and (
        turn in "⊤†"
        or (kind is not Rank.SCALAR and turn != "t")
        or (turn == "T" and not mentions(reader.formula[:1], "T"))
    ):
        turned = made(_TURNS[turn], "{}^" + turn.replace("⊤", "T"), base)
        turned = (
            Term(sp.conjugate(term.value) if turn == "†" else term.value, turned.text)
            if not is_abstract(term.value)
            else turned
        )
        return terms.power(turned, Term(sp.S.NegativeOne, "(-1)")) if script[0] == "-" else turned
    if "†" in script and mark.rows[0][0].text == "†" and mark.rows[0][1:]:  # a^{†2}
        return terms.power(made(nodes.Adjoint, "{}^†", base), reader.expression(mark.rows[0][1:], mark.at))
    if script == "*":
        is_adjoint = kind is not Rank.SCALAR and not reader.kinds.is_spatial and reader.choices.pick("star", mark.at)
        return made(nodes.Adjoint if is_adjoint else nodes.Conjugate, "{}^†" if is_adjoint else "conjugate({})", base)
    if kind in (Rank.COLUMN, Rank.ROW):
        if kind is Rank.ROW or script not in ("2", "4") or term.value.has(nodes.State) or "|" in term.text[:1]:
            raise Unusual("a vector has no such power", mark.at)
        return Term(nodes.Dot(term.value, term.value) ** (int(script) // 2), f"{base.text}^{script}", terms.Rank.POWER)
    return None


def _entry(reader: KindedReader, term: Term, sub: Row) -> Term:
    script = spelled(sub)
    if script in AXES and script not in reader.bound and rank(term.value) is Rank.COLUMN:
        return Term(nodes.Entry(term.value, script), f"{term.text}_{script}")
    parts = [part for part in sub if part.kind != "comma"]
    parts = [Node("number", digit, sub[0].at) for digit in script] if script.isdigit() else parts
    is_index = all(part.kind == "number" or part.name in (*INDEX_LETTERS, *"pq", *reader.bound) for part in parts)
    if not is_index or len(parts) != (2 if rank(term.value) is Rank.MATRIX else 1):
        raise Unusual("this subscript names no component", sub[0].at)
    return Term(nodes.Entry(term.value, *(reader.index((part,)).value for part in parts)), f"{term.text}_({script})")
