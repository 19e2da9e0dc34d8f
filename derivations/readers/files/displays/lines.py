"""Each line of a display cut into pieces, at its wide spaces, commas, words and arrows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, takewhile

from lark import Token

from derivations.readers.files.displays.items import GAPS, JOINTS, Item, outermost, relations

EQUALS = ("=", "≈", "≡", ":=", "~")
_MARKS = ("COMMA", "SEMICOLON", "STOP", "TEXT", "IMPLIES")
_TRANSFORMS = ("↔", "⊶", "⊷")
_TAG = re.compile(r"\((?P<label>[A-Z]{0,4}\.?\d[\w.']*?)\.?\)|\(?(?:[a-h]|[ivx]{1,4}|[IVX]{1,4})\)|\([*⋆†]+\)")


@dataclass
class Piece:
    """A stretch of a line, and what stands between it and the stretch before."""

    items: list[Item] = field(default_factory=list)
    #: Commas, words and arrows, and the CELL or QUAD of a wide space.
    before: list[Token] = field(default_factory=list)
    #: How many & come before its first relation sign, if that sign is aligned with other lines.
    column: int | None = None
    #: Whether it stood in round brackets beside a formula.
    is_bracketed: bool = False

    def follows(self, *kinds: str) -> bool:
        """Whether a token of one of these kinds comes before it."""
        return any(token.type in kinds for token in self.before)


@dataclass
class Line:
    """The pieces of a line; the last is empty if the line ends with words or a comma."""

    pieces: list[Piece]
    labels: list[str]


def lines_of(tokens: list[Token]) -> Iterator[Line]:
    """The lines of a display."""
    for is_break, group in groupby(outermost(tokens), lambda item: item.kind == "BREAK"):
        if not is_break:
            items = list(group)
            labels = [str(token) for item in items for token in item.tokens if token.type == "LABEL"]
            pieces = _pieces(_with_arrows(_with_colon([item for item in items if item.kind != "LABEL"])))
            yield Line([inner for piece in pieces for inner in _unwrapped(piece, pieces, labels)], labels)


def _with_colon(items: list[Item]) -> list[Item]:
    """The colon of "t = 0: x = 1" ends a caption. That of a ratio or of f: X → Y does not."""
    colons = [place for place, item in enumerate(items) if item.kind == "MID" and item.text == ":"]
    if len(colons) != 1:
        return items
    before, after = items[: colons[0]], items[colons[0] + 1 :]
    is_apart = not after or after[0].kind in (*GAPS, "TEXT") or any(item.kind == "TEXT" for item in before[-2:])
    is_caption = is_apart or bool(relations(before))
    if not is_caption or (after and not set(relations(after)) & set(EQUALS)):
        return items
    return [*before, Item("TEXT", [items[colons[0]].tokens[0].update("TEXT")]), *after]


def _with_arrows(items: list[Item]) -> list[Item]:
    """An arrow that starts a line or stands between two equations says "therefore"; any other is a limit or a map."""
    done = list(items)
    for place, item in enumerate(items):
        if item.kind == "RELATION" and item.text in ("->", *_TRANSFORMS):
            left = [other for other in _stretch(done[:place][::-1], True) if other.kind not in GAPS]
            right = [other for other in _stretch(items[place + 1 :], True) if other.kind not in GAPS]
            states = [bool(set(relations(side)) & {*EQUALS, "<", ">", "<=", ">="}) for side in (left, right)]
            if (states[1] and (states[0] or not left)) or (states[0] and not right):
                is_transform = item.text in _TRANSFORMS and left
                done[place] = Item(kind := "SEMICOLON" if is_transform else "IMPLIES", [item.tokens[0].update(kind)])
    return done


def _stretch(items: list[Item], skips_first_gap: bool = False) -> list[Item]:
    """The items up to the next comma, word or arrow, or wide space that is not next to an operator."""
    taken: list[Item] = []
    for place, item in enumerate(items):
        is_wide = item.kind == "QUAD" and any(other.kind not in GAPS for other in taken)
        after = next((other.kind for other in items[place : place + 9] if other.kind not in GAPS), "")
        is_leading = skips_first_gap and item.kind == "COMMA" and all(other.kind in GAPS for other in taken)
        is_apart = is_wide and after not in JOINTS and taken[-1].kind not in (*JOINTS, *GAPS)
        if (item.kind in _MARKS and not is_leading) or is_apart:
            break
        taken += [item] * (not is_leading)
    return taken


def _pieces(items: list[Item]) -> list[Piece]:
    pieces, cells, place = [Piece()], 0, 0
    while place < len(items):
        piece, item = pieces[-1], items[place]
        gap = list(takewhile(lambda other: other.kind in GAPS, items[place : place + 99]))
        place += len(gap) or 1
        cells += sum(other.kind == "CELL" for other in gap)
        is_script = bool(piece.items) and piece.items[-1].kind in ("CARET", "UNDERSCORE")
        if (item.kind in _MARKS and not is_script) or (gap and (not piece.items or _parts(piece, gap, items[place:]))):
            pieces += [Piece()] * bool(piece.items)
            pieces[-1].before += [other.tokens[0] for other in gap or [item]]
        elif not gap:
            piece.items.append(item)
        elif piece.items[-1].kind not in JOINTS and place < len(items) and items[place].kind not in JOINTS:
            piece.items += [other for other in gap if other.kind == "SPACE"][:1]
        if any(other.kind == "CELL" for other in gap) and pieces[-1].column is None:
            signs = relations([*pieces[-1].items, *items[place : place + 1]])
            if len(signs) == 1 and relations([*pieces[-1].items[-1:], *items[place : place + 1]]):
                pieces[-1].column = cells
    return pieces


def _parts(piece: Piece, gap: list[Item], rest: list[Item]) -> bool:
    """Whether a space ends a piece, and is not mere alignment."""
    kinds = [item.kind for item in gap]
    if not rest or piece.items[-1].kind in JOINTS:  # A line may end in = and still have its number.
        return bool(rest) and (kinds.count("CELL") > 1 or "QUAD" in kinds) and bool(_tag(rest))
    follower = rest[0]
    is_wide = "QUAD" in kinds or "CELL" in kinds
    are_equations = bool(relations(piece.items) and relations(_stretch(rest)))
    if follower.kind == "RELATION":
        return kinds.count("CELL") > 1 and bool(relations(piece.items))
    if follower.kind in JOINTS:
        is_order = follower.kind == "OVER" and len(rest) > 1 and rest[1].kind in ("TIMES", "MID")  # "/ · 2"
        return is_order or (follower.text == "-" and are_equations and (is_wide or len(gap) > 2))
    is_last = all(item.kind in (*GAPS, *_MARKS) for item in rest[1:])
    is_note = follower.text == "(" and is_last and any(item.kind in ("RELATION", "TEXT") for item in follower.inside)
    if follower.kind == "UNIT" or (follower.text == "d" and "CELL" not in kinds and _lacks_a_differential(piece.items)):
        return False
    return is_wide or is_note or (len(gap) > 1 and are_equations) or (len(gap) > 2 and bool(_tag(rest)))


def _lacks_a_differential(items: list[Item]) -> bool:
    signs = sum(item.text.count("i") for item in items if item.kind == "BIG" and item.text.endswith("int"))
    return signs > sum(token == "d" for item in items if item.kind != "GROUP" for token in item.tokens)


def _tag(items: list[Item]) -> re.Match[str] | None:
    return _TAG.fullmatch("".join(token for item in items[:9] for token in item.tokens if token.type != "SPACE"))


def _unwrapped(piece: Piece, line: list[Piece], labels: list[str]) -> list[Piece]:
    """Nothing for an equation's number, and the pieces within for a remark in brackets."""
    if len(line) > 1 and (tag := _tag(piece.items)):
        labels += [tag["label"]] * bool(tag["label"])
        return [Piece(before=piece.before)]
    if len(piece.items) != 1 or piece.items[0].text not in ("(", "[") or piece is line[0]:
        return [piece]
    inside = piece.items[0].inside
    if not any(item.kind in ("RELATION", "TEXT", "UNIT") for item in inside):
        return [piece]
    inner = _pieces(inside)
    inner[0].before[:0] = piece.before
    for part in inner:
        part.is_bracketed = True
    return inner
