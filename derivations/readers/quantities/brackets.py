"""Bras and kets, commutators, norms, inner products, means, and matrices that are written out."""

import re

import sympy as sp

from derivations.claims.abstract import is_abstract
from derivations.physics import nodes
from derivations.physics.nodes import Rank, rank
from derivations.readers.formulas import terms
from derivations.readers.formulas.syntax import Node, Row, Unreadable, Unusual, is_sum, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS
from derivations.readers.quantities.base import KindedReader, everything, made, product

_MOST_QUBITS = 4
_EIGENVALUES = re.compile(r"(?:lambda|alpha|beta|omega|hbar|[cmE])(?:_.*)?")


def bracket(reader: KindedReader, node: Node) -> tuple[Term, Row] | None:
    """The value of a bracket that means more than its content, and the marks that are still to be applied to it."""
    inside = node.rows[0]
    items = split(inside, "comma")
    if node.text in ("|⟩", "⟨|"):
        state = ket(reader, inside, node.script("sub"))
        return state if node.text == "|⟩" else _bra(state), node.without("sub").marks
    if node.text == "⟨":
        return _angles(reader, node), node.without("sub").marks
    if (
        node.text in ("‖", "|")
        and len(items) == 1
        and (node.text == "‖" or reader.has_arrays(inside) or "⟨" in spelled(inside))
    ):
        return _size(reader, node)
    if (
        node.text in ("[", "\\{", "{")
        and len(items) == 2
        and all(items)
        and (found := _commutator(reader, node, items))
    ):
        return found
    if node.text == "(" and len(items) == 1 and spelled(node.script("sub")) and reader.has_arrays(inside):
        inner = reader.expression(inside, node.at)
        if rank(inner.value) is not Rank.SCALAR:
            return inner, node.marks
    if node.text == "(" and len(items) == 2 and all(map(has_ket, items)):
        a, b = (reader.expression(item, node.at) for item in items)
        if rank(a.value) is rank(b.value) is Rank.COLUMN:  # The inner product, conjugated in its first slot.
            return product([made(nodes.Adjoint, "({})^†", a), b]), node.marks
    is_list = node.text in "([" and len(items) > 1 and not any(part.kind == "dots" for part in inside)
    if is_list and all(items) and (reader.is_latex or node.text == "(") and not reader.has_arrays(inside):
        cells = [reader.expression(item, node.at) for item in items]
        is_row = any(spelled(mark.rows[0]) in ("T", "⊤") for mark in node.marks if mark.rows)
        reader.opaque |= {"whether a list is a vector"} if len(cells) != 3 else set()
        return grid([cells] if is_row else [[cell] for cell in cells]), node.marks
    return None


def has_ket(row: Row) -> bool:
    """Whether a ket stands anywhere in a row."""
    return any(node.text == "|⟩" for node in everything(row))


def grid(cells: list[list[Term]]) -> Term:
    """The matrix with these cells, which may be blocks."""
    if len({len(row) for row in cells}) != 1:
        raise Unreadable("the rows of the matrix differ in length")
    if len(cells) == len(cells[0]) == 1:
        return cells[0][0]
    value = nodes.Grid(len(cells), len(cells[0]), *(cell.value for row in cells for cell in row))
    return Term(value, "[" + ", ".join(f"[{terms.commas(row)}]" for row in cells) + "]")


def matrix(reader: KindedReader, node: Node) -> Term:
    """A matrix environment. One with dots or gaps in it is an unknown of its shape."""
    rows = [split(row, "cell") for row in node.rows]
    has_dots = any(part.kind == "dots" for part in everything((node.without("sub", "sup"),)))
    if not rows or has_dots or not all(cell for row in rows for cell in row) or len(set(map(len, rows))) > 1:
        width = max(map(len, rows), default=1)
        kind = (
            Rank.MATRIX
            if reader.has_arrays(node.rows[0] if rows else ())
            else Rank.COLUMN
            if width == 1
            else Rank.ROW
            if len(rows) == 1
            else Rank.MATRIX
        )
        return reader.unknown([node.without("sub", "sup")], Rank.SCALAR if node.text == "vmatrix" else kind)
    cells = [[reader.expression(cell, node.at) for cell in row] for row in rows]
    if node.text != "vmatrix":
        return grid(cells)
    if len(cells) == 3 and all(isinstance(cell.value, nodes.Basis) for cell in cells[0]):  # A cross product.
        units, a, b = cells
        minors = [
            terms.total([product([a[j], b[k]]), terms.negative(product([a[k], b[j]]))])
            for j, k in ((1, 2), (2, 0), (0, 1))
        ]
        if not any(cell.value.has(nodes.Partial) for cell in (*a, *b)):
            return terms.total([product(pair) for pair in zip(minors, units, strict=True)])
    if any(rank(cell.value) is not Rank.SCALAR for row in cells for cell in row):
        return reader.unknown([node.without("sub", "sup")], Rank.COLUMN if reader.kinds.is_spatial else Rank.SCALAR)
    return made(nodes.Determinant, "det({})", grid(cells))


def ket(reader: KindedReader, label: Row, system: Row = ()) -> Term:
    """The ket with a label. One that holds an index is a member of a family."""
    text = spelled(label).replace("␣", "")
    suffix = f"[{spelled(system)}]".replace("_", "˯") * bool(system)
    shown = f"|{text}>{suffix}"
    if system:
        reader.opaque.add("the order of the systems")
    if (
        re.fullmatch(f"[01]{{1,{_MOST_QUBITS}}}", bits := text.replace(",", ""))
        and reader.kinds.has_qubits
        and not system
    ):
        states = [nodes.State(int(bit)) for bit in bits]
        reader.assumed["|0> and |1> are the basis of a qubit"] = None
        return Term(nodes.Tensor(*states) if states[1:] else states[0], shown)
    if label[1:] and all(node.kind == "letter" for node in label) and not reader.kinds.has_arrays(label):
        is_scaled = len(label) == 2 and label[0].text in ("a", "b", "c", "alpha", "beta", "lambda")
        if is_scaled and (label[1].text in ("psi", "phi", "u", "v", "w") or label[1].text.isupper()):
            return product([reader.expression(label[:1]), ket(reader, label[1:], system)])
    if len(label) > 1 and reader.kinds.rank(label[0]) is Rank.MATRIX and not is_sum(label) and label[1].is_name:
        return product([reader.expression(label[:1]), ket(reader, label[1:], system)])
    indices = (*INDEX_LETTERS, *reader.bound)
    names = [node.name for node in everything(label) if node.is_name]
    items = split(label, "comma")
    is_counted = all(name in indices for name in names) and all(item and item[-1].kind != "sign" for item in items)
    if (
        is_counted
        and all(node.kind in ("letter", "number", "sign", "comma") for node in label)
        and (len(label) == 1 or is_sum(label) or items[1:])
    ):
        return Term(
            nodes.Value(
                nodes.Vector(f"|_{',' * len(items[1:])}>{suffix}"), *(reader.index(item).value for item in items)
            ),
            shown,
        )
    if (
        label
        and label[0].is_name
        and len(label) == 1
        and not label[0].script("sup")
        and (sub := label[0].script("sub"))
    ):
        is_index = all(not node.is_name or node.name in indices for node in sub)
        if is_index and (len(sub) == 1 or is_sum(sub)) and sub[-1].kind in ("letter", "number"):
            family = f"|{label[0].text}{chr(39) * label[0].primes}_>{suffix}"
            return Term(nodes.Value(nodes.Vector(family), reader.index(sub).value), shown)
    if (
        len(label) == 2
        and label[0].is_name
        and label[1].text == "("
        and not label[1].marks
        and not any(name in indices for name in names)
    ):
        arguments = [reader.expression(item, label[1].at).value for item in split(label[1].rows[0], "comma")]
        return Term(nodes.Value(nodes.Vector(f"|{spelled(label[:1]).replace('_', '˯')}>{suffix}"), *arguments), shown)
    if len(label) > 1:
        reader.opaque.add(shown)
    symbol = nodes.Vector(shown.replace("_", "˯"))
    variables = [reader.symbol(name) for name in dict.fromkeys(names) if name in (*reader.bound, "t")]
    return Term(nodes.Value(symbol, *variables) if variables else symbol, shown)


def _bra(state: Term) -> Term:
    is_simple = state.text.startswith("|") and state.text.endswith(">")
    return Term(nodes.Adjoint(state.value), f"<{state.text[1:-1]}|" if is_simple else f"({state.text})^†")


def _angles(reader: KindedReader, node: Node) -> Term:
    parts, items = split(node.rows[0], "bar"), split(node.rows[0], "comma")
    if len(parts) in (2, 3) and all(parts):
        middle = [reader.expression(part, node.at) for part in parts[1:-1]]
        if any(rank(term.value) is Rank.COLUMN or term.value.has(nodes.Partial, nodes.Rate) for term in middle):
            raise Unusual("this matrix element cannot be checked")
        middle = [_with_operators(reader, term) for term in middle]
        sub = node.script("sub")
        return product([_bra(ket(reader, parts[0], sub)), *middle, ket(reader, parts[-1], sub)])
    if len(parts) == 1 and len(items) == 2 and all(items) and not node.script("sub"):
        a, b = (reader.expression(item, node.at) for item in items)
        if rank(a.value) is rank(b.value) is Rank.COLUMN:
            if not reader.quantities.is_complex or not (
                reader.scope.is_document or reader.kinds.is_quantum or _is_complex(reader)
            ):
                return made(nodes.Dot, "dot({}, {})", a, b)
            a, b = (b, a) if reader.choices.pick("which slot is conjugated", node.at) else (a, b)
            return product([made(nodes.Adjoint, "({})^†", a), b])
    if len(parts) > 1 or len(items) > 1 or not node.rows[0]:
        raise Unusual("this bracket cannot be checked", node.at)
    inner = reader.expression(node.rows[0], node.at)
    if reader.kinds.is_quantum and rank(inner.value) is Rank.MATRIX and not inner.value.has(nodes.Partial):
        state = nodes.State(spelled(node.script("sub")))
        if node.script("sub"):
            reader.opaque.add("the state of a mean")
        return Term(nodes.Chain(nodes.Adjoint(state), inner.value, state), f"<{inner.text}>")
    if reader.kinds.is_quantum:  # x and p may be operators without their hats.
        raise Unusual("it is not clear what in this mean is an operator", node.at)
    return mean(reader, [inner], (), node.script("sub"))


def _with_operators(reader: KindedReader, term: Term) -> Term:
    """What stands between a bra and a ket: an operator, even if none shows, unless its letters are for numbers."""
    symbols = term.value.free_symbols
    if rank(term.value) is not Rank.SCALAR or all(_EIGENVALUES.fullmatch(symbol.name) for symbol in symbols):
        return term
    if not term.value.is_Symbol or not reader.scope.is_document:
        raise Unusual("it is not clear what in this matrix element is an operator")
    reader.opaque.add(f"what kind of quantity {term.text} is")
    return Term(nodes.Operator(term.value.name), term.text)


def _is_complex(reader: KindedReader) -> bool:
    return any(
        node.text in ("i", "conjugate", "Re") or spelled(node.script("sup")) == "*"
        for node in everything(reader.formula)
    )


def mean(reader: KindedReader, values: list[Term], given: tuple[Term, ...], sub: Row) -> Term:
    """The expectation of one value, or the covariance of two."""
    tag = spelled(sub)
    if any(node.name in reader.bound for node in everything(sub)):
        raise Unusual("a mean whose distribution changes with an index cannot be checked")
    if tag:
        reader.opaque.add(f"the distribution {tag}")
    how = sp.Tuple(*(term.value for term in given)), tag
    value = (nodes.Covariance if values[1:] else nodes.Mean)(*(term.value for term in values), *how)
    is_variance = len(values) == 2 and values[0] == values[1]
    name = "Var" if is_variance else "Cov" if values[1:] else "E"
    condition = f" | {terms.commas(given)}" * bool(given)
    return Term(value, f"{name}{f'_({tag})' * bool(tag)}[{terms.commas(values[is_variance:])}{condition}]")


def _size(reader: KindedReader, node: Node) -> tuple[Term, Row] | None:
    inner, sub = reader.expression(node.rows[0], node.at), spelled(node.script("sub"))
    kind, marks = rank(inner.value), node.without("sub").marks
    if kind is Rank.SCALAR and node.text == "|" and not sub:
        return (
            (Term(sp.Abs(inner.value, evaluate=False), f"Abs({inner.text})"), marks)
            if is_abstract(inner.value)
            else None
        )
    if kind is Rank.MATRIX and node.text == "|" and not sub and not reader.kinds.is_quantum:
        return made(nodes.Determinant, "det({})", inner), marks
    if kind is Rank.SCALAR or sub not in (("F",) if kind is Rank.MATRIX else ("", "2")):
        raise Unusual("it is not clear which norm this is", node.at)
    return made(nodes.Norm, "norm({})", inner), marks


def _commutator(reader: KindedReader, node: Node, items: list[Row]) -> tuple[Term, Row] | None:
    is_braced = node.text != "["
    if node.text == "{" and reader.is_latex:
        return None
    a, b = (reader.expression(item, node.at) for item in items)
    ranks, sub = {rank(a.value), rank(b.value)}, spelled(node.script("sub"))
    if Rank.MATRIX not in ranks or not ranks <= {Rank.MATRIX, Rank.SCALAR} or sub not in ("", "+", "-"):
        if reader.kinds.is_quantum or is_braced:
            return reader.unknown([node], Rank.MATRIX if reader.kinds.is_quantum else Rank.SCALAR), ()
        return None
    has_number = any(rank(term.value) is Rank.SCALAR and term.value.free_symbols for term in (a, b))
    if has_number and reader.scope.is_document and not sp.Tuple(a.value, b.value).has(nodes.Partial):
        return reader.unknown([node], Rank.MATRIX), ()  # V(x) may be an operator without its hat.
    if is_braced or sub == "+":
        return made(nodes.Anticommutator, "anticommutator({}, {})", a, b), node.without("sub").marks
    return made(nodes.Commutator, "[{}, {}]", a, b), node.without("sub").marks
