"""All in a row that is no name: numbers, brackets, fractions, matrices, cases, and the marks that hang on them."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from derivations.readers.formulas import calculus, functions, guards, terms
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unreadable, spelled, split
from derivations.readers.formulas.terms import Term

_ENCLOSING = {"|": "Abs", "‖": "Abs", "⌊": "floor", "⌈": "ceiling"}
_MATRIX_MARKS = {"T": "transpose", "⊤": "transpose", "†": "adjoint"}


def atom(reader: Reader, node: Node) -> tuple[Term, Row]:
    """The value of a node that is no name, and the marks that are still to be applied to it."""
    if node.kind == "number":
        return Term(guards.number(node.text), node.text), node.marks
    if node.kind == "unreadable":
        raise Unreadable(node.text, node.at)
    if node.kind == "group":
        return _group(reader, node)
    if node.kind == "cases":
        return piecewise(reader, [split(row, "cell") for row in node.rows]), node.marks
    if node.kind == "matrix":
        grid = terms.matrix([[reader.expression(cell, node.at) for cell in split(row, "cell")] for row in node.rows])
        return functions.call("det", [grid]) if node.text == "vmatrix" else grid, node.marks
    if node.kind != "frac" and (node.kind != "call" or node.text not in functions.FUNCTIONS):
        raise Unreadable(f"{node.text} cannot be checked")
    parts = [reader.expression(row, node.at) for row in node.rows]
    return reader.divided(*parts) if node.kind == "frac" else functions.call(node.text, parts), node.marks


def _group(reader: Reader, node: Node) -> tuple[Term, Row]:
    items = split(node.rows[0], "comma")
    if node.text == "[" and not reader.is_latex and (len(items) > 1 or spelled(items[0]).startswith("[")):
        nested = all(len(item) == 1 and item[0].text == "[" for item in items)
        grid = [split(item[0].rows[0], "comma") if nested else [item] for item in items]
        return terms.matrix([[reader.expression(cell, node.at) for cell in row] for row in grid]), node.marks
    if node.script("sub") and node.text in ("[", ".|"):
        return _between(reader, node), node.without("sub", "sup").marks
    if "⟨" in node.text or "⟩" in node.text:
        raise Unreadable("bras, kets and means cannot be checked here", node.at)
    inner = reader.expression(node.rows[0], node.at)
    if node.text in _ENCLOSING:
        return functions.call("det" if inner.value.is_Matrix else _ENCLOSING[node.text], [inner]), node.marks
    if inner.rank == terms.Rank.SUM:
        inner = replace(inner, text=f"({inner.text})", rank=terms.Rank.ATOM)
    return inner, node.marks


def _between(reader: Reader, node: Node) -> Term:
    """[F(x)]_a^b, or F(x)|_{x=a}."""
    *variable, start = split(node.script("sub"), "relation")
    with reader.binding(*(calculus.variable_in(row, node.at) for row in variable)):
        inner = reader.expression(node.rows[0], node.at)
    name = calculus.variable_in(variable[0], node.at) if variable else _variable_of(inner).name
    lower = calculus.evaluated(reader, inner, name, reader.expression(start, node.at))
    if not node.script("sup"):
        return lower
    upper = calculus.evaluated(reader, inner, name, reader.expression(split(node.script("sup"), "relation")[-1]))
    return terms.total([reader.keep(upper), terms.negative(reader.keep(lower))])


def _variable_of(term: Term) -> sp.Symbol:
    symbols = term.value.free_symbols
    usual = [symbol for symbol in symbols if len(symbols) == 1 or symbol.name in calculus.USUAL_VARIABLES]
    if len(usual) != 1:
        raise Unreadable(f"it is not clear which variable of {term.text} is meant; name it")
    return usual[0]


def marked(reader: Reader, term: Term, mark: Node, is_bracketed: bool = False) -> Term:
    """A term with one mark applied."""
    if mark.kind == "bang":
        return functions.call("factorial" if mark.text == "!" else "factorial2", [term])
    if mark.kind == "prime":
        return calculus.derivative(reader, lambda: term, [(_variable_of(term).name, terms.ONE)])
    script = spelled(mark.rows[0])
    if mark.kind == "sub" and not is_bracketed:
        raise Unreadable("a subscript can stand only on a name, or on a bracket as in (a)_n", mark.at)
    if mark.kind == "sub":
        return functions.call("rf", [term, reader.index(mark.rows[0])])
    if is_matrix_mark(term, mark):
        return functions.call(_MATRIX_MARKS[script], [term])
    if script == "*":
        return functions.call("conjugate", [term])
    if script == "°":
        return terms.product([term, Term(sp.pi / 180, "pi/180", terms.Rank.PRODUCT)])
    return terms.power(term, reader.expression(mark.rows[0], mark.at))


def is_matrix_mark(term: Term, mark: Node) -> bool:
    """Whether a superscript transposes a matrix."""
    return bool(term.value.is_Matrix) and spelled(mark.rows[0]) in _MATRIX_MARKS


def piecewise(reader: Reader, cases: Sequence[Sequence[Row]]) -> Term:
    """The value that holds under the first condition that is met."""
    pieces, trees, texts = [], [], []
    for case in cases:
        if len(case) != 2:
            raise Unreadable("each case needs a value and a condition")
        value = reader.expression(
            split(case[0], "comma")[0] if case[0][-1:] and case[0][-1].kind == "comma" else case[0]
        )
        condition, text = (sp.true, "True") if spelled(case[1]) == "True" else reader.comparison(case[1])
        reader.note_real(*condition.atoms(sp.Lt, sp.Le, sp.Gt, sp.Ge))
        pieces.append((value.value, condition))
        trees.append((value.written, condition))
        texts.append(f"({value.text}, {text})")
    whole = Term(sp.Piecewise(*pieces), f"Piecewise({', '.join(texts)})")
    return whole if whole.value.is_Matrix else whole.written_as(sp.Piecewise(*trees, evaluate=False))
