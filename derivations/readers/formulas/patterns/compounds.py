"""Names that are written with several signs: Δx, δx, KE, mass, [A], and x̄ where the bar is no conjugate."""

from collections.abc import Callable
from dataclasses import replace
from itertools import zip_longest

from derivations.readers.formulas.quantities import Quantities
from derivations.readers.formulas.syntax import Node, Row, rows_within, spelled, split

_PREFIXES = {"Delta": "Δ", "delta": "δ"}
_END = Node("end")
#: A bar on these makes a mean or another name, even among complex numbers.
_SELDOM_COMPLEX = {"omega", "Omega", "nu", "tau", "theta", "rho", "sigma", *"tTmnNrJKh"}
_MEANS = ("E", "Ebb", "P", "Pbb", "Var", "Cov", "Pr", "r")  # The last ends an italic Var.
#: The dimensionless numbers of fluid mechanics that are written with two letters.
NUMBERS = frozenset(["Re", "Pr", "Nu", "Gr", "Ra", "Pe", "Sc", "Sh", "Bi", "Fo", "Fr", "Ma", "We", "Kn", "St", "Ro"])


def rewritten(row: Row, change: Callable[[Row], Row]) -> Row:
    """The row with a change made to it and to each row inside it, the innermost first."""

    def inside(node: Node) -> Node:
        if not node.rows and not node.marks:
            return node
        rows, marks = tuple(rewritten(inner, change) for inner in node.rows), tuple(map(inside, node.marks))
        return node if rows == node.rows and marks == node.marks else replace(node, rows=rows, marks=marks)

    return change(tuple(map(inside, row)))


def is_prefix(letter: str, *formulas: Row) -> bool:
    """Whether Δ or δ occurs in some formulas, and always before a letter, so that it is no quantity of its own."""
    pairs = (pair for formula in formulas for row in rows_within(formula) for pair in _neighbours(row))
    followers = [after for node, after in pairs if node.text == letter and not node.marks and not after.is_bracket]
    return bool(followers) and all(_letter_in(follower) for follower in followers)


def _neighbours(row: Row) -> list[tuple[Node, Node]]:
    shown = [node for node in row if node.kind != "space"]
    return list(zip_longest(shown, shown[1:], fillvalue=_END))


def _letter_in(node: Node) -> Node | None:
    """The letter that a node is, or that stands under its dot or bar."""
    if node.text in ("dot", "conjugate") and node.rows and len(node.rows[0]) == 1:
        return _letter_in(node.rows[0][0])
    return node if node.kind == "letter" and node.text not in (*_PREFIXES, "partial", "nabla") else None


def with_increments(row: Row, letter: str = "Delta") -> Row:
    """The row with Δx as one name, unless Δ also stands alone."""

    def prefixed(node: Node, at: int) -> Node:
        if node.kind == "letter":
            return replace(node, text=_PREFIXES[letter] + node.text, at=at, is_upright=False)
        return replace(node, at=at, rows=((prefixed(node.rows[0][0], at),), *node.rows[1:]))

    def joined(inner: Row) -> Row:
        done: list[Node] = []
        for node in inner:
            place = len(done) - 1 - (bool(done) and done[-1].kind == "space")
            if place >= 0 and done[place].text == letter and not done[place].marks and _letter_in(node):
                done[place:] = [prefixed(node, done[place].at)]
            else:
                done.append(node)
        return tuple(done)

    return rewritten(row, joined) if is_prefix(letter, row) else row


def capitals(row: Row) -> list[tuple[int, int]]:
    """Where each run of capital letters such as KE starts and ends. Only its last letter may carry marks."""
    runs, start = [], 0
    for place, node in enumerate((*row, _END)):
        is_capital = node.kind == "letter" and len(node.text) == 1 and node.text.isupper()
        if is_capital and not node.marks:
            continue
        end = place + is_capital
        if 2 <= end - start <= 5:
            runs.append((start, end))
        start = place + 1
    return runs


def touching(row: Row) -> list[tuple[int, int]]:
    """Where each run of Latin letters starts and ends that is typed without a gap, as a word is."""
    runs, start = [], 0
    for place, (node, after) in enumerate(zip(row, (*row[1:], _END), strict=False)):
        if not _is_latin(node):
            start = place + 1
        elif node.marks or not _is_latin(after) or after.at != node.at + 1:
            runs += [(start, place + 1)] * (place > start)
            start = place + 1
    return runs


def _is_latin(node: Node) -> bool:
    return node.kind == "letter" and len(node.text) == 1 and node.text.isascii() and not node.is_upright


def bracketed_name(node: Node) -> str:
    """The name that [A] or [NO_2] makes, if this may be a concentration or a jump and not a mere bracket."""
    if node.kind != "group" or node.text != "[" or node.primes or (node.script("sub") and node.script("sup")):
        return ""
    inside = node.rows[0]
    is_species = all(part.is_name and part.text[0].isupper() for part in inside) and len(inside) < 5
    is_plain = all(spelled(part.script("sup"))[-1:] in "+-" and not part.primes for part in inside)
    is_name = is_plain and bool(inside) and (is_species or (len(inside) == 1 and inside[0].kind == "letter"))
    return f"[{spelled(inside)}]" if is_name and len(split(node.script("sub"), "relation")) == 1 else ""


def with_names(row: Row, quantities: Quantities) -> Row:
    """The row with one node for each name that the census of its section has found to be one."""
    if quantities.has_variations:
        row = with_increments(row, "delta")

    def joined(inner: Row) -> Row:
        nodes = [_without_bar(node, quantities.is_complex) for node in inner]
        if quantities.subscript_variables:
            nodes = [_as_derivative(node, quantities.subscript_variables) for node in nodes]
        if not quantities.words:
            return tuple(nodes)
        for place, node in enumerate(inner):
            is_mean = place > 0 and inner[place - 1].text in _MEANS
            if (name := bracketed_name(node)) in quantities.words and not is_mean:
                nodes[place] = Node("letter", name, node.at, marks=node.marks)
        floor = len(inner)
        for start, end in sorted({*capitals(inner), *touching(inner)}, key=lambda run: (-run[1], run[0])):
            if end <= floor and (word := "".join(node.text for node in inner[start:end])) in quantities.words:
                kind = "letter" if word.isupper() or word in NUMBERS else "word"
                nodes[start:end], floor = [Node(kind, word, inner[start].at, marks=inner[end - 1].marks)], start
        return tuple(nodes)

    return rewritten(row, joined)


def _as_derivative(node: Node, variables: frozenset[str]) -> Node:
    """u_xt or (ρu)_x as a partial derivative."""
    sub = node.script("sub")
    is_field = (node.kind == "letter" and node.text not in (*variables, "partial", "nabla", "D")) or node.is_bracket
    if not (sub and is_field and all(part.name in variables for part in sub)) or node.primes:
        return node
    by = (row for part in sub for row in ((part,), (Node("number", "1", part.at),)))
    return Node("derivative", "partial", node.at, ((replace(node, marks=()),), *by), node.without("sub").marks)


def _without_bar(node: Node, is_complex: bool) -> Node:
    """A letter whose bar is no conjugate, as one name."""
    if node.kind != "call" or node.text != "conjugate" or len(node.rows[0]) != 1 or not node.rows[0][0].is_name:
        return node
    letter = node.rows[0][0]
    if is_complex and letter.text not in _SELDOM_COMPLEX:
        return node
    if letter.script("sup"):  # The mean of x² is not the square of the mean.
        return node
    return replace(letter, kind="letter", text=letter.text + "bar", at=node.at).marked(*node.marks)
