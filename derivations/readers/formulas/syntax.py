"""The shape that both notations are parsed into: rows of nodes, as they stand on the page.

Precedence is left to the next stage, because it depends on what the names mean: compare ``a(x + 1)^2`` with
``f(x + 1)^2``.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any, TypeAlias

from lark import Lark, Token, Transformer, UnexpectedToken
from lark.lexer import Lexer

from numerics.errors import InputError

LONGEST_FORMULA = 10_000
DEEPEST_NESTING = 40

_GREEK_NAMES = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon
    phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega varepsilon vartheta varrho ell hbar"""
GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩϵϑϱℓħ", _GREEK_NAMES.split(), strict=True))
GREEK |= {"ϕ": "phi", "µ": "mu", "ℏ": "hbar", "\u2126": "Omega", "ϵ": "epsilon"}
GREEK_NAMES = {*_GREEK_NAMES.split(), "varphi", "varpi", "varsigma", "varkappa"}

_CLOSERS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "|": "|", "‖": "‖", "⌊": "⌋", "⌈": "⌉", "⟨": "⟩"}
#: Opens a sum that a brace, a box or a stroke gathers. Its author may have meant brackets, or mere decoration.
GATHERED = "⦃"
_CLOSERS[GATHERED] = "⦄"
_HALF_OPEN = {"[)": "[)", "(]": "(]", "]]": "(]", "[[": "[)", "][": "("}
#: A bra, a ket, and what an evaluation bar closes. The text of such a group holds both of its fences.
_UNEVEN = ("⟨|", "|⟩", ".|")

Row: TypeAlias = tuple["Node", ...]


class Unreadable(InputError):
    """A formula cannot be read, for this reason, at this offset into its source."""

    def __init__(self, reason: str, at: int | None = None) -> None:
        super().__init__(reason)
        self.at = at


class Unusual(Unreadable):
    """A construct has a meaning that we cannot calculate with. In a document it is read as an unknown quantity."""


@dataclass(frozen=True)
class Node:
    """One thing in a row: a number, a letter, a word, an operator, or a construct with rows of its own."""

    kind: str
    text: str = ""
    at: int = 0
    rows: tuple[Row, ...] = ()
    #: What hangs on the node, in order: "sub", "sup", "prime" and "bang" nodes.
    marks: Row = ()
    #: Whether a letter is set upright, as the d of a differential or the imaginary unit may be.
    is_upright: bool = False

    @property
    def is_name(self) -> bool:
        """Whether this is a letter or a word."""
        return self.kind in ("letter", "word")

    @property
    def is_bracket(self) -> bool:
        """Whether this is a pair of brackets that may hold a function's arguments."""
        return self.kind == "group" and self.text in ("(", "[", "\\{")

    @property
    def primes(self) -> int:
        """How many primes hang on the node."""
        return sum(mark.kind == "prime" for mark in self.marks)

    @property
    def name(self) -> str:
        """The name with its subscript and primes, such as ``beta_1`` or ``z'``."""
        if not self.marks:
            return self.text
        sub = self.script("sub")
        return self.text + (f"_{spelled(sub)}" if sub else "") + "'" * self.primes

    def script(self, kind: str) -> Row:
        """The row of the "sub" or "sup" mark; empty without one."""
        return next((mark.rows[0] for mark in self.marks if mark.kind == kind), ())

    def without(self, *kinds: str) -> "Node":
        """The node less these kinds of mark."""
        marks = tuple(mark for mark in self.marks if mark.kind not in kinds)
        return self if len(marks) == len(self.marks) else replace(self, marks=marks)

    def marked(self, *marks: "Node") -> "Node":
        """The node with more marks."""
        return replace(self, marks=(*self.marks, *marks))


def spelled(row: Iterable[Node]) -> str:
    """A row as compact text, for names and messages."""
    return "".join(map(_spelled, row))


def _spelled(node: Node) -> str:
    inner = [spelled(row) for row in node.rows]
    if node.kind == "group":
        opener, closer = (node.text, _CLOSERS[node.text]) if node.text in _CLOSERS else (node.text[0], node.text[1:])
        text = inner[0] if opener == "{" else opener + inner[0] + closer
    elif node.kind == "derivative":
        d = "∂" if node.text == "partial" else "d"
        by = "".join(d + x + f"^{n}" * (n != "1") for x, n in zip(inner[1::2], inner[2::2], strict=True))
        text = f"{d}{inner[0]}/{by}"
    elif node.kind == "differential":
        text = f" d{inner[0]}"
    elif node.kind in ("sub", "sup"):
        text = ("_" if node.kind == "sub" else "^") + inner[0]
    else:
        text = f"{node.text or node.kind}({','.join(inner)})" if inner else node.text
    return text + spelled(node.marks)


def split(row: Iterable[Node], *kinds: str) -> list[Row]:
    """The pieces of a row between nodes of these kinds."""
    pieces: list[list[Node]] = [[]]
    for node in row:
        if node.kind in kinds:
            pieces.append([])
        elif node.kind != "space" or pieces[-1]:
            pieces[-1].append(node)
    return [tuple(piece[:-1] if piece and piece[-1].kind == "space" else piece) for piece in pieces]


def rows_within(row: Row) -> Iterator[Row]:
    """This row and every row inside it."""
    yield row
    for node in row:
        for part in (node, *node.marks):
            for inner in part.rows:
                yield from rows_within(inner)


def mentions(row: Iterable[Node], name: str) -> bool:
    """Whether a name occurs anywhere in a row, subscripts included."""
    return any(node.is_name and node.name == name for inner in rows_within(tuple(row)) for node in inner)


def is_sum(row: Row) -> bool:
    """Whether a row has several terms."""
    return any(node.kind == "sign" for node in row[1:])


def is_call(row: Row) -> bool:
    """Whether a row is like g(a) or h(a, b), which would need no brackets round it as a factor."""
    if len(row) != 2 or row[0].kind != "letter" or not row[1].is_bracket or row[1].marks:
        return False
    return len(row[1].rows[0]) == 1 or any(node.kind == "comma" for node in row[1].rows[0])


class RowBuilder(Transformer):
    """The rules that both grammars share."""

    def row(self, nodes: list[Node]) -> Row:
        return tuple(nodes)

    def leaf(self, tokens: list[Token]) -> Node:
        return Node("bar" if tokens[0].type == "MID" else tokens[0].type.lower(), str(tokens[0]), offset(tokens[0]))

    def group(self, parts: list[Any]) -> Node:
        opener, row, closer = parts
        if opener + closer in _HALF_OPEN and any(node.kind == "comma" for node in row):
            return Node("group", _HALF_OPEN[opener + closer], offset(opener), (row,))
        if opener + closer in _UNEVEN:
            return Node("group", opener + closer, offset(opener), (row,))
        if _CLOSERS.get(opener) != closer:
            raise Unreadable(f"{opener} is closed by {closer}", offset(closer))
        if opener == "|" and len(row) == 1 and row[0].kind == "group" and row[0].text == "|" and not row[0].marks:
            return Node("group", "‖", offset(opener), row[0].rows)
        return Node("group", str(opener), offset(opener), (row,))

    def marked(self, nodes: list[Node]) -> Node:
        if len(nodes[0].marks) >= DEEPEST_NESTING:
            raise Unreadable(f"more than {DEEPEST_NESTING} marks hang on one term", nodes[1].at)
        return nodes[0].marked(*nodes[1:])


def offset(token: Token) -> int:
    """Where a token starts in its source."""
    return token.start_pos or 0


class _Ready(Lexer):
    """Hands Lark the tokens that a notation has prepared."""

    def __init__(self, _: object) -> None:
        pass

    def lex(self, tokens: Any) -> Iterator[Token]:  # type: ignore[override]
        return iter(tokens)


@cache
def _parser(grammar: str, builder: type[RowBuilder]) -> Lark:
    rules = files(builder.__module__.rpartition(".")[0]).joinpath(grammar).read_text(encoding="utf-8")
    return Lark(rules, start="row", parser="lalr", lexer=_Ready, transformer=builder())


def parse(tokens: list[Token], grammar: str, builder: type[RowBuilder]) -> Row:
    """The row that some tokens make under a grammar."""
    try:
        return _shallow(_parser(grammar, builder).parse(_balanced(tokens)))  # type: ignore[arg-type]
    except UnexpectedToken as failure:
        if failure.token.type == "$END":
            raise Unreadable(f"something is missing after {tokens[-1]}", offset(tokens[-1])) from None
        raise Unreadable(f"{failure.token} is not expected here", offset(failure.token)) from None


def _shallow(row: Row) -> Row:
    """The row, unless it nests too deeply even without brackets, as x^x^x^… may."""
    level = list(row)
    for _ in range(DEEPEST_NESTING + 1):
        level = [inner for node in level for part in (node, *node.marks) for inside in part.rows for inner in inside]
    if level:
        raise Unreadable(f"the formula is nested more than {DEEPEST_NESTING} deep", level[0].at)
    return row


def _balanced(tokens: list[Token]) -> list[Token]:
    """The tokens, unless their brackets are too deep or never closed."""
    opened: list[Token] = []
    for token in tokens:
        if token.type in ("OPEN", "LBRACE", "BEGIN"):
            opened.append(token)
        elif token.type in ("CLOSE", "RBRACE", "END"):
            if not opened:
                raise Unreadable(f"{token} closes nothing", offset(token))
            opened.pop()
        if len(opened) > DEEPEST_NESTING:
            raise Unreadable(f"brackets are nested more than {DEEPEST_NESTING} deep", offset(token))
    if opened:
        raise Unreadable(f"this {opened[-1]} is never closed", offset(opened[-1]))
    return tokens
