"""The tokens of a display at its outermost level, where all that stands in brackets counts as one item."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import takewhile

from lark import Token

from derivations.readers.formulas.syntax import offset

JOINTS = ("RELATION", "SIGN", "TIMES", "OVER")
GAPS = ("CELL", "QUAD", "SPACE")
_PARTNERS = {"CLOSE": "OPEN", "RBRACE": "LBRACE", "END": "BEGIN"}
_TAKES_ARGUMENT = ("FRAC", "COMMAND", "CARET", "UNDERSCORE", "ROOT")


@dataclass(frozen=True)
class Item:
    """One token, or a GROUP of tokens with its brackets."""

    kind: str
    tokens: list[Token]

    @property
    def text(self) -> str:
        """The token, or the opening bracket."""
        return str(self.tokens[0])

    @property
    def inside(self) -> list["Item"]:
        """The items of a group."""
        return items_of(self.tokens[1:-1]) if self.kind == "GROUP" else []


def items_of(tokens: list[Token]) -> list[Item]:
    """The items. A bracket without a partner is an item of its own, so that it hides nothing."""
    ends: dict[int, int] = {}
    opened: list[int] = []
    for place, token in enumerate(tokens):
        if token.type in _PARTNERS.values():
            opened.append(place)
        elif partner := _PARTNERS.get(token.type):
            while opened and tokens[opened[-1]].type == "OPEN" != partner:
                opened.pop()
            if opened and tokens[opened[-1]].type == partner:
                ends[opened.pop()] = place
    items, place = [], 0
    while place < len(tokens):
        end = ends.get(place, place)
        kind = "GROUP" if end > place else tokens[place].type
        is_script = kind in JOINTS and _awaits_script(tokens[max(place - 1, 0) : place])  # L_+ and z^* join nothing.
        items.append(Item("SCRIPT" if is_script else kind, tokens[place : end + 1]))
        place = end + 1
    return items


def _awaits_script(tokens: list[Token]) -> bool:
    return bool(tokens) and tokens[-1].type in ("CARET", "UNDERSCORE")


def outermost(tokens: list[Token], depth: int = 0) -> list[Item]:
    """The items of a display, less the braces that only hold whole equations together."""
    items, opened = items_of([token for token in tokens if token.type != "BLANK"]), []
    for place, item in enumerate(items):
        before = [other.kind for other in items[max(0, place - 2) : place]]
        after = items[place + 1].kind if place + 1 < len(items) else ""
        is_argument = before[-1:] in ([kind] for kind in _TAKES_ARGUMENT) or before == ["FRAC", "GROUP"]
        is_free = item.kind == "GROUP" and not is_argument and after not in ("CARET", "UNDERSCORE")
        if is_free and item.tokens[0].type == "LBRACE" and len(item.tokens) == 2:
            continue
        if is_free and depth < 5 and _only_gathers(item, before[-1:]):
            opened += outermost(item.tokens[1:-1], depth + 1)
        else:
            opened.append(item)
    return _with_decimal_signs(opened)


def _only_gathers(group: Item, before: list[str]) -> bool:
    kinds = {item.kind for item in group.inside}
    if group.tokens[0].type == "LBRACE":
        return "INFIX" not in kinds and (bool(kinds & {"RELATION", "IMPLIES"}) or kinds <= {*GAPS, "TEXT", "SIGN"})
    is_first = not before or before[0] in (*GAPS, "BREAK", "IMPLIES", "TEXT")
    return group.text in (r"\{", "cases") and is_first and {"RELATION", "BREAK"} <= kinds and "MID" not in kinds


def _with_decimal_signs(items: list[Item]) -> list[Item]:
    """The items with the kind POINT for each full stop or comma that stands within a formula."""
    done = list(items)
    for place, item in enumerate(items):
        after = items[place + 1].kind if place + 1 < len(items) else "BREAK"
        if item.kind == "STOP" and after not in (*GAPS, "BREAK", "TEXT", "IMPLIES", "LABEL", "COMMA", "STOP"):
            done[place] = Item("POINT", item.tokens)
        elif item.kind == "COMMA" and (sign := _decimal_comma(items, place)):
            done[place] = Item("POINT", sign)
    return done


def _decimal_comma(items: list[Item], place: int) -> list[Token]:
    """The comma of 0,485 as a point. That of the list 0,1,2 stays, and that of 2,405 is in doubt."""
    comma = items[place].tokens[0]
    before = _digits(reversed(items[max(0, place - 30) : place]), comma)
    after = _digits(items[place + 1 : place + 30], comma)
    around = [*items[max(place - len(before) - 1, 0) : place], *items[place + 1 : place + len(after) + 2]]
    if not (before and after) or (place > len(before) and around[0].kind in ("CARET", "UNDERSCORE")):
        return []
    if any(item.kind == "COMMA" for item in around):
        is_grouped = len(after) == 3 and len(before) <= 3 and after.startswith("0")
        return [comma.update("UNKNOWN", "a comma between digits")] * is_grouped
    if len(before + after) == 2 or (len(after) == 3 and before != "0"):
        is_pair = len(before + after) == 2 and int(after) == int(before) + 1  # i = 1,2
        return [] if is_pair else [comma.update("UNKNOWN", "a comma between digits")]
    return [comma.update("STOP", ".")]


def _digits(items: Iterable[Item], neighbour: Token) -> str:
    """The digits that these items start with, if they touch the neighbour."""
    digits = list(takewhile(lambda item: item.kind == "NUMBER", items))
    touches = digits and abs(offset(digits[0].tokens[0]) - offset(neighbour)) == 1
    return "".join(item.text for item in digits) if touches else ""


def relations(items: Iterable[Item]) -> list[str]:
    """The relation signs among some items."""
    return [item.text for item in items if item.kind == "RELATION"]


def flat(items: Iterable[Item]) -> list[Token]:
    """The tokens, less the line breaks and the alignment within brackets. A sign repeated over a break counts once."""
    kept: list[Token] = []
    matrices, is_broken = 0, False
    for token in (token for item in items for token in item.tokens):
        matrices += (token.type == "BEGIN") - (token.type == "END")
        if not matrices and (token.type in ("BREAK", "CELL", "LABEL") or (is_broken and token.type in GAPS)):
            is_broken |= token.type == "BREAK"
            continue
        if not (is_broken and token.type in JOINTS and kept[-1:] == [token] and not _awaits_script(kept[-2:-1])):
            kept.append(token)
        is_broken = False
    return kept
