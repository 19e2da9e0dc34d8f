"""Special functions that go by a letter with an order: J_n(x), H_0^{(2)}(x), P_l^m(x), Γ(z), K(k)."""

import re
from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from derivations.readers.formulas import terms
from derivations.readers.formulas.functions import call
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Node, Row, Unreadable, rows_within, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS

# Any other letter in a subscript makes it a label: J_z is a current, and P_str a power.
_ORDER_LETTERS = INDEX_LETTERS | {"nu", "mu", "alpha", "beta", "lambda", "a", "b", "p", "q", "v"}

# By letter and number of arguments.
_PLAIN = {("Gamma", 1): "gamma", ("Gamma", 2): "uppergamma", ("gamma", 2): "lowergamma"}
_PLAIN |= {("zeta", 1): "zeta", ("zeta", 2): "zeta"}
# These letters have many other uses, so in a document they are first taken for the author's own functions.
_SHARED = {("psi", 1): "digamma", ("B", 2): "beta", ("W", 1): "LambertW", ("Pi", 2): "elliptic_pi"}
_SHARED |= {("K", 1): "elliptic_k", ("E", 1): "elliptic_e", ("E", 2): "elliptic_e", ("F", 2): "elliptic_f"}
_ORDERED = {"J": "besselj", "Y": "bessely", "I": "besseli", "K": "besselk", "j": "jn", "y": "yn", "Li": "polylog"}
_ORDERED |= {"P": "legendre", "T": "chebyshevt", "U": "chebyshevu", "H": "hermite", "He": "hermite_prob"}
_ORDERED |= {"N": "bessely", "L": "laguerre", "E": "expint"}
_SHARED_ORDERED = ("j", "y", "E")
# By letter and number of upper indices.
_TWICE_ORDERED = {("P", 1): "assoc_legendre", ("P", 2): "jacobi", ("L", 1): "assoc_laguerre", ("C", 1): "gegenbauer"}


def upper_indices(node: Node) -> list[Row]:
    """What stands in a bracketed superscript, as in H^{(2)} or P^{(a,b)}."""
    sup = node.script("sup")
    return split(sup[0].rows[0], "comma") if len(sup) == 1 and sup[0].text == "(" and not sup[0].marks else []


def special_function(reader: Reader, node: Node, arguments: Sequence[Row]) -> tuple[str, list[Term], Node] | None:
    """The function that a letter stands for, its leading arguments, and the node with the marks that are left."""
    if short := re.fullmatch("([JYIK])([01])", node.text):
        node = replace(node, text=short[1]).marked(Node("sub", rows=((Node("number", short[2], node.at),),)))
    order, upper, key = node.script("sub"), upper_indices(node), (node.text, len(arguments))
    if not order:
        if key == ("psi", 1) and len(upper) == 1 and _is_meant(reader, node):
            return "polygamma", [reader.expression(upper[0])], node.without("sup")
        if key in _SHARED and (_elliptic_letter(key, arguments[-1]) or _is_meant(reader, node)):
            return _SHARED[key], [], node
        return (_PLAIN[key], [], node) if key in _PLAIN else None
    if (
        len(arguments) != 1
        or not (_is_order(order) or node.text == "Li")
        or (node.text in _SHARED_ORDERED and not _is_meant(reader, node))
    ):
        return None
    return _ordered_function(reader, node, order, upper)


def _ordered_function(reader: Reader, node: Node, order: Row, upper: list[Row]) -> tuple[str, list[Term], Node] | None:
    sup, bare = node.script("sup"), node.without("sub", "sup")
    if node.text == "H" and len(upper) == 1 and spelled(upper[0]) in ("1", "2"):
        return f"hankel{spelled(upper[0])}", [reader.expression(order)], bare
    if sup and not upper and (node.text, 1) in _TWICE_ORDERED:
        is_power = spelled(sup) == "2" and node.text != "C" and not reader.choices.pick(f"{node.name}^2", node.at)
        upper = [] if is_power else [sup]
    if (node.text, len(upper)) in _TWICE_ORDERED:
        return _TWICE_ORDERED[node.text, len(upper)], [reader.expression(row) for row in (order, *upper)], bare
    if node.text in _ORDERED:
        return _ORDERED[node.text], [reader.expression(order)], node.without("sub")
    return None


def elliptic(reader: Reader, name: str, node: Node, arguments: Sequence[Row]) -> Term:
    """An elliptic integral, whose last argument is the modulus k in most books and the parameter m = k² in SymPy."""
    *others, last = (reader.expression(row) for row in arguments)
    letter = _elliptic_letter((node.text, 1), arguments[-1])
    if letter and not (letter == "k" and last.value.is_Pow and last.value.exp == 2):
        is_modulus = (letter == "k") != reader.choices.departs("elliptic convention")
    else:
        is_modulus = not reader.choices.pick("elliptic convention", node.at)
    return call(name, [*others, terms.power(last, Term(sp.Integer(2), "2")) if is_modulus else last])


def hypergeometric_counts(node: Node, bracket: Node) -> str:
    """The name 2F1 for Gauss's F(a, b; c; z), 1F1 for Kummer's M(a, b, z), and otherwise nothing."""
    separators = "".join(part.text for part in bracket.rows[0] if part.kind in ("comma", "semicolon"))
    return {"F,;;": "2F1", "F;;": "1F1", "M,,": "1F1", "M;;": "1F1"}.get(node.text + separators, "")


def hypergeometric(reader: Reader, node: Node, bracket: Node) -> Term:
    """pFq(a, …; b, …; z), where the numbers p and q say how the arguments divide."""
    *parameters, argument = (row for row in split(bracket.rows[0], "comma", "semicolon") if spelled(row) not in "-")
    p, q = int(node.text[0]), int(node.text[2])
    if len(parameters) != p + q:
        raise Unreadable(f"{node.text} takes {p} + {q} parameters and an argument", bracket.at)
    values = [reader.expression(row) for row in parameters]
    return call("hyper", [terms.listed(values[:p], "[]"), terms.listed(values[p:], "[]"), reader.expression(argument)])


def _is_meant(reader: Reader, node: Node) -> bool:
    return reader.choices.departs(f"{node.text} is special") if reader.scope.is_document else True


def _elliptic_letter(key: tuple[str, int], argument: Row) -> str:
    letters = {node.text for row in rows_within(argument) for node in row if node.is_name} - {"sqrt", "i"}
    return letters.pop() if key[0] in ("K", "E", "F", "Pi") and letters in ({"k"}, {"m"}) else ""


def _is_order(row: Row) -> bool:
    nodes = [node for inner in rows_within(row) for node in inner]
    if any(node.kind in ("comma", "symbol") or (node.is_name and node.text not in _ORDER_LETTERS) for node in nodes):
        return False
    is_word = len(row) > 1 and all(node.is_name for node in row)
    return not is_word and row[-1].kind != "sign" and not re.fullmatch(r"0\d+", spelled(row))
