"""Whether a formula shows a vector, an operator, a mean or a unit. Only then is the reader for those loaded."""

import re
from itertools import pairwise

from derivations.claims.abstract import is_abstract
from derivations.readers.formulas.patterns.labels import is_transpose
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.syntax import Node, Row, rows_within, spelled, split
from numerics.functions.spellings import spellings
from numerics.functions.table import ROWS

#: The functions of vectors, matrices and chance, by each of their spellings.
CALLS = {
    spelling: words.split()[0]
    for words in (
        *("grad gradient", "div divergence", "curl rot", "laplacian", "dot", "cross", "norm", "kron"),
        *("transpose", "adjoint dagger", "inv inverse", "tr Tr trace Sp", "det Det"),
        *("commutator comm", "anticommutator", "Var var Vbb", "Cov cov", "Ebb Mean", "LeviCivita"),
        *("flux", "circulation", "line_integral", "surface_integral", "volume_integral"),
    )
    for spelling in words.split()
}
ARRAY_WORDS = frozenset(("matrix", "vector", "operator", "hermitian", "unitary", "invertible"))
FONT = re.compile(r"(?<=[A-Za-z])(?:bold|vec)(?=hat|tilde|bar|bold|vec|$)")
_OF_CELLS = ("transpose", "adjoint", "tr", "det")
_BOLD = [spelling for row in ROWS for spelling in spellings(row) if FONT.search(spelling.text)]
_END = Node("end")


def is_beyond_scalars(row: Row, scope: Scope) -> bool:
    """Whether a formula may need more than the reader of plain numbers and of matrices that are written out."""
    nodes = [pair for inner in rows_within(row) for pair in pairwise((*inner, _END))]
    is_written_out = any(_is_written_out(node, scope) for node, _ in nodes)
    is_t_taken = scope.knows("T") or any(node.name == "T" for node in row) or "T" in spelled(row).replace("^T", "")
    for node, follower in nodes:
        if (_is_array(node, scope) and not _is_bold_function(node, follower, scope)) or _is_construct(
            node, follower, scope
        ):
            return True
        if node.kind != "derivative" and (node.text in CALLS or node.name in CALLS):
            is_call = follower.is_bracket or scope.is_document
            if is_call and not scope.knows(node.name) and not (is_written_out and CALLS.get(node.text) in _OF_CELLS):
                return True
        if not is_written_out and _is_turned(node, scope, is_t_taken):
            return True
    return False


#: Subscripts of ε that are no indices.
_WORDS = ("min", "air", "abs", "rms", "sca")


def is_levi_civita(node: Node) -> bool:
    """Whether this is ε with three indices."""
    sub = spelled(node.script("sub")).replace(",", "")
    return node.text in ("epsilon", "varepsilon") and bool(re.fullmatch("[1-3a-ci-np-s]{3}", sub)) and sub not in _WORDS


def _is_written_out(node: Node, scope: Scope) -> bool:
    if node.kind == "group" and node.text == "[":
        return any(part.kind == "group" and part.text == "[" for part in node.rows[0][:1]) and not scope.is_document
    definition = scope.definitions.get(node.name) if node.is_name else None
    is_named = definition is not None and bool(definition.readings[0].value.is_Matrix)
    return node.kind == "matrix" or node.text in ("Matrix", "eye") or is_named


def _is_array(node: Node, scope: Scope) -> bool:
    if not node.is_name:
        return False
    if definition := scope.definitions.get(node.name):
        return is_abstract(definition.readings[0].value)
    words = scope.kinds.get(node.name, "").split()
    if not ARRAY_WORDS.isdisjoint(words) or (not scope.is_document and {"symmetric", "orthogonal"} & {*words}):
        return True
    if node.kind == "word":
        return node.text == "nabla"
    is_hatted = node.text.endswith("hat") and scope.quantities.has_operators
    return node.text == "nabla" or is_hatted or bool(FONT.search(node.text))


def _is_bold_function(node: Node, bracket: Node, scope: Scope) -> bool:
    """Whether a bold letter is a function of the table, as in 𝐌(a, b, z). In a document a field is likelier."""
    if not bracket.is_bracket or not ARRAY_WORDS.isdisjoint(scope.kinds.get(node.name, "").split()):
        return False
    arguments = [spelled(row) for row in split(bracket.rows[0], "comma", "semicolon")]
    if arguments[1:] and {*arguments} <= {*"xyzt"}:
        return False
    shape = (bool(node.script("sub")), len(arguments))
    fitting = [s for s in _BOLD if s.text == node.text and (bool(s.sub), len(s.inside)) == shape]
    return any(not (scope.is_document and spelling.is_shared) for spelling in fitting)


def _is_construct(node: Node, follower: Node, scope: Scope) -> bool:
    if node.kind == "unit" or (node.kind == "times" and node.text == "⊗") or is_levi_civita(node):
        return True
    if node.kind == "number":
        return follower.text == "Omega" and scope.is_document
    if node.kind == "group":
        items = split(node.rows[0], "comma")
        is_commutator = node.text == "[" and len(items) == 2 and (scope.is_document or "frac(d," in spelled(items[0]))
        return node.text in ("⟨", "⟨|", "|⟩", "‖") or is_commutator
    if node.kind == "big":
        sub, sup = node.script("sub"), node.script("sup")
        if node.text == "sum":
            return not sup or (scope.is_document and spelled(sup) != "oo")
        is_over_space = follower.text == "d" and bool(follower.script("sup"))
        is_over_region = node.text == "int" and not sup and (bool(sub) or is_over_space)
        return node.text in ("oint", "iint", "oiint", "iiint") or is_over_region
    if node.text == "delta" and re.fullmatch("[i-n],?[i-n]", spelled(node.script("sub"))):
        return follower.is_name or spelled(node.script("sub"))[0] == spelled(node.script("sub"))[-1]
    if node.text in ("Sum", "sum") and follower.is_bracket:
        return [len(item) == 1 and item[0].is_name for item in split(follower.rows[0], "comma")[1:]] == [True]
    return is_mean(node, follower, scope.is_document) and not scope.knows("E")


def is_mean(node: Node, follower: Node, is_document: bool) -> bool:
    """Whether this is E[…], or in a document an E(…) that can hardly be an energy or a field."""
    if node.text != "E" or follower.kind != "group":
        return False
    is_random = any(part.kind == "bar" or part.text in ("X", "Y", "E") for part in follower.rows[0])
    return follower.text == "[" or (is_document and follower.text == "(" and is_random)


def _is_turned(node: Node, scope: Scope, is_t_taken: bool) -> bool:
    """Whether a superscript transposes. Outside a document A^T does, and x^T is a power."""
    for mark in node.marks:
        if mark.kind == "sup" and (script := spelled(mark.rows[0]).lstrip("-")):
            if scope.is_document:
                return is_transpose(mark, scope.quantities)
            is_capital = any(character.isupper() for character in spelled([node.without("sup")]))
            return script in ("⊤", "†") or (script == "T" and is_capital and not is_t_taken)
    return False
