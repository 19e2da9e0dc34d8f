"""A LaTeX display taken apart into its equations, their labels, and the conditions beside them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import takewhile

from lark import Token

from derivations.readers.formulas.assumptions import PROPERTIES
from derivations.readers.formulas.statements import SO, Formula, Role, Statement
from derivations.readers.formulas.syntax import Row, Unreadable, offset
from derivations.readers.notations.latex import parse_tokens
from derivations.readers.notations.latex_tokens import math_tokens
from derivations.readers.notations.macros import Macros, Stream

_OPENERS, _CLOSERS = ("OPEN", "LBRACE", "BEGIN"), ("CLOSE", "RBRACE", "END")
_JOINTS = ("RELATION", "SIGN", "TIMES", "OVER")
_SEPARATORS = ("QUAD", "CELL", "COMMA", "SEMICOLON", "TEXT", "IMPLIES", "STOP")
_EQUALS = ("=", "≈", "≡", ":=", "~")
_FILLERS = {"for", "all", "any", "every", "each", "if", "when", "where", "with", "and", "as", "provided", "that", "is"}
_FILLERS |= {"are", "a", "an", "so", "hence", "thus", "then"}
_REASON = re.compile(r"\W*(?:by|using|since|from|see|because)\b")
_TAG = re.compile(r"\(([A-Z]{0,4}\.?\d[\w.']*?)\.?\)")


@dataclass
class _Equation:
    """The tokens of one equation, and of what stands beside it."""

    tokens: list[Token]
    conditions: list[Token] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    is_implied: bool = False


def display(text: str, start: int, macros: Macros) -> list[Statement]:
    """The statements in a display; a formula without a relation sign is none."""
    equations: list[_Equation] = []
    for row in _rows(math_tokens(Stream(text, start, macros))):
        equations += _equations(row) or _hidden_equation(row)
    shared = equations[-1].conditions if equations and "=" not in equations[-1].conditions else []
    return [_statement(equation, equation.conditions or shared) for equation in equations]


def parse_condition(text: str, start: int, macros: Macros) -> Row:
    """The row of an assumption in LaTeX, where words such as "real" need no \\text."""
    words = re.compile(rf"(?<![\\\w{{])({'|'.join(PROPERTIES)}|is|are|and|in)s?\b(?![^{{}}]*\}})")
    tokens = math_tokens(Stream(words.sub(r"\\text{\g<0>}", text), start, macros))
    return parse_tokens([new for token in tokens for new in (_words(token, []) if token.type == "TEXT" else [token])])


def _statement(equation: _Equation, conditions: list[Token]) -> Statement:
    tokens = equation.tokens
    statement = Statement(
        Role.UNMARKED,
        offset(tokens[0]),
        offset(tokens[-1]) + 1,
        labels=tuple(equation.labels),
        sources=(SO,) * equation.is_implied,
        remark=" ".join(equation.remarks),
    )
    try:
        statement = replace(statement, formula=Formula(parse_tokens(tokens), is_latex=True))
    except Unreadable as failure:
        return replace(statement, failure=failure)
    try:
        return replace(statement, conditions=(Formula(parse_tokens(conditions), True),) if conditions else ())
    except Unreadable:
        return replace(statement, remark="".join(conditions))


def _depths(tokens: list[Token]) -> Iterator[tuple[Token, int]]:
    """Each token with the number of brackets that are open before it."""
    depth = 0
    for token in tokens:
        yield token, depth
        depth = max(0, depth + (token.type in _OPENERS) - (token.type in _CLOSERS))


def _relations(tokens: list[Token]) -> list[Token]:
    return [token for token, depth in _depths(tokens) if token.type == "RELATION" and depth == 0]


def _rows(tokens: list[Token]) -> list[list[Token]]:
    """The rows of a display, where a row that only carries on is joined to the one before."""
    lines: list[list[Token]] = [[]]
    matrices = 0
    for token, depth in _depths([token for token in tokens if token.type != "BLANK"]):
        matrices += (token.type == "BEGIN") - (token.type == "END")
        if token.type == "BREAK" and depth == 0:
            lines.append([])
        elif matrices or token.type not in ("BREAK", "CELL") or depth == 0:
            lines[-1] += [token] if lines[-1] or token.type not in ("CELL", "QUAD", "SPACE") else []
    rows: list[list[Token]] = []
    for line in filter(None, map(_without_alignment, lines)):
        last = next((token.type for token in reversed(rows[-1]) if token.type != "LABEL"), "") if rows else ""
        is_new = bool(_relations(line)) and line[0].type not in ("RELATION", "TIMES", "OVER") and last not in _JOINTS
        if rows and (not is_new or not _relations(rows[-1])) and line[0].type != "IMPLIES":
            is_beside = line[0].type not in _JOINTS and last not in _JOINTS
            rows[-1] += [line[0].update("QUAD", "quad")] * is_beside + line[line[0].type == last == "TIMES" :]
        else:
            rows.append(line)
    return rows


def _without_alignment(line: list[Token]) -> list[Token]:
    """The line without the &, wide spaces and empty braces that stand next to an operator."""
    kept: list[Token] = []
    for token, depth in _depths(line):
        if (
            token == "}"
            and kept[-1:] == ["{"]
            and depth == 1
            and (len(kept) < 2 or kept[-2].type in (*_JOINTS, "CELL"))
        ):
            kept[-1] = token.update("EMPTY")
        elif token.type == "UNDERSCORE" and kept and kept[-1].type == "EMPTY":
            kept[-1:] = [token.update("LBRACE", "{"), token.update("RBRACE", "}"), token]
        elif token.type not in ("CELL", "QUAD") or depth or not _follows_operator(kept):
            while kept and not depth and token.type == "RELATION" and kept[-1].type in ("CELL", "QUAD", "SPACE"):
                kept.pop()
            kept.append(token)
    return [token for token in kept if token.type != "EMPTY"]


def _follows_operator(tokens: list[Token]) -> bool:
    return next((token.type in _JOINTS for token in reversed(tokens) if token.type not in ("EMPTY", "SPACE")), True)


def _pieces(row: list[Token]) -> Iterator[tuple[list[Token], Token]]:
    """The stretches of a row, each with the wide space, comma or text that ends it."""
    piece: list[Token] = []
    for place, (token, depth) in enumerate(_depths(row)):
        token = _as_decimal_point(row, place) if token == "," and not depth else token
        is_inside = depth or (piece and piece[-1].type in ("UNDERSCORE", "CARET"))
        is_point = token == "." and _digits(row[place + 1 :], token)
        if token.type in _SEPARATORS and not is_inside and not is_point:
            yield piece, token
            piece = []
        elif token.type != "LABEL" and (piece or token.type != "SPACE"):
            piece.append(token)
    yield piece, Token("END", "")


def _digits(tokens: list[Token], neighbour: Token) -> str:
    """The digits that these tokens start with, if they touch the neighbour."""
    touches = tokens and abs(offset(tokens[0]) - offset(neighbour)) == 1
    digits: Iterator[Token] = takewhile(lambda token: token.type == "NUMBER", tokens)
    return "".join(digits) if touches else ""


def _as_decimal_point(row: list[Token], place: int) -> Token:
    """The comma of 0,485 as a point. That of the list 0,1,2 stays, and that of 2,405 is in doubt."""
    comma = row[place]
    before, after = _digits(row[:place][::-1], comma), _digits(row[place + 1 :], comma)
    is_list = "," in (*row[max(place - len(before) - 1, 0) : place], *row[place + 1 : place + len(after) + 2])
    if not (before and after) or is_list:
        return comma
    if len(before + after) == 2 or (len(after) == 3 and before != "0"):
        return comma.update("UNKNOWN", "a comma between digits")
    return comma.update("STOP", ".")


def _equations(row: list[Token]) -> list[_Equation]:
    found: list[_Equation] = []
    beside = _Equation([], labels=[str(token) for token in row if token.type == "LABEL"])
    is_implied = False
    for piece, end in _pieces(row):
        owner = found[-1] if found else beside
        text = "".join(token for token in piece if token.type != "SPACE").replace("␣", "")
        relations = _relations(piece)
        if tag := _TAG.fullmatch(text):
            owner.labels.append(tag[1])
        elif piece[:1] and piece[0].type == "RELATION" and found:
            owner.tokens += piece
        elif _is_equation(piece, relations, found, row) or (relations and is_implied):
            found.append(_Equation(piece, is_implied=is_implied))
            is_implied = False
        elif piece:
            owner.conditions += [piece[0].update("COMMA", ",")] * _needs_comma(owner.conditions) + piece
        is_implied |= end.type == "IMPLIES"
        if end.type == "TEXT":
            owner = found[-1] if found else beside
            owner.conditions += [word for word in _words(end, owner.remarks) if word.type == "WORD"]
    if found:
        found[0].labels += beside.labels
        found[0].conditions[:0] = beside.conditions + [row[0].update("COMMA", ",")] * bool(
            beside.conditions and found[0].conditions
        )
    return found


def _hidden_equation(row: list[Token]) -> list[_Equation]:
    """A bracket that is never closed hides the relation sign. The row is kept, so that reading it names the bracket."""
    is_open = sum((token.type in _OPENERS) - (token.type in _CLOSERS) for token in row) > 0
    return [_Equation(row)] if is_open and any(token.type == "RELATION" for token in row) else []


def _needs_comma(conditions: list[Token]) -> bool:
    """Whether a new condition starts; in "for integer n" the words have come first."""
    return any(token.type != "WORD" for token in conditions)


def _is_equation(piece: list[Token], relations: list[Token], found: list[_Equation], row: list[Token]) -> bool:
    """Whether a stretch is a statement of its own, and not a condition on the one before it."""
    if not relations:
        return False
    if not any(relation in _EQUALS for relation in relations):
        return not found and not any(relation in _EQUALS for relation in _relations(row)[:2]) and "in" not in relations
    if not found:
        return True
    subject = "".join(piece[: piece.index(relations[0])])
    other_side = found[-1].tokens
    is_setting = len(relations) == 1 and (len(piece) > 1 and piece[1].type in ("RELATION", "UNDERSCORE"))
    is_met = any(
        "".join(other_side[place : place + piece.index(relations[0])]) == subject for place in range(len(other_side))
    )
    is_same_subject = "".join(other_side).startswith(subject + "=")
    return not (is_setting and is_met and not is_same_subject)


def _words(text: Token, remarks: list[str]) -> list[Token]:
    """The words of some prose that state a property. Prose that is more than filler is kept as a remark."""
    words = re.findall(r"[\w-]+", text.lower().replace("non-", "non"))
    if not _REASON.match(text.lower()) and any(
        w.removesuffix("s") not in PROPERTIES and w not in (*_FILLERS, "in") for w in words
    ):
        remarks.append(str(text))
        return []
    kinds = {"in": ("RELATION", "in"), "and": ("COMMA", ",")}
    wanted = [word for word in words if word.removesuffix("s") in PROPERTIES or word in kinds]
    return [] if _REASON.match(text.lower()) else [text.update(*kinds.get(word, ("WORD", word))) for word in wanted]
