"""The pieces of a display put together into equations, each with the conditions and words beside it."""

from dataclasses import dataclass, field

from lark import Token

from derivations.readers.files.displays.items import JOINTS, Item, flat, relations
from derivations.readers.files.displays.lines import EQUALS, Line, Piece, lines_of
from derivations.readers.files.displays.words import Link, is_limiting, is_understood, link_of, properties

_NAMES = ("LETTER", "ROMAN", "WORD")


@dataclass(eq=False)
class Equation:
    """A formula of a display, which may lack a relation sign, and what stands beside it."""

    items: list[Item]
    conditions: list[Token] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    #: What stands beside it, may limit it, and was not understood.
    remarks: list[str] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    link: Link = Link.NONE
    is_implied: bool = False
    #: Whether it is one of several possibilities, as in "x = 1 or x = 2".
    is_alternative: bool = False
    column: int | None = None

    def extend(self, items: list[Item]) -> None:
        """Carry it on. Many authors end a line with the sign that starts the next."""
        is_repeated = bool(items) and items[0].kind in JOINTS and self.items[-1].text == items[0].text
        if items and items[0].kind == self.items[-1].kind == "RELATION":
            self.items.pop()
        elif is_repeated:
            items = items[1:]
        self.items += items

    def add_condition(self, tokens: list[Token]) -> None:
        """Add a condition; in "for integer n" its words have come first."""
        is_new = any(token.type != "WORD" for token in self.conditions) and self.conditions[-1].type != "RELATION"
        self.conditions += [token.update("COMMA", ",") for token in tokens[:is_new]] + tokens


def equations_of(tokens: list[Token], is_document: bool) -> list[Equation]:
    """The equations in the order in which they are to be read: a definition comes before the formula that uses it."""
    assembly = _Assembly(is_document)
    for line in lines_of(tokens):
        assembly.add(line)
    found = assembly.found
    if found:
        assembly.attach_waiting(assembly.current or found[-1])
        shared = found[-1].conditions if "=" not in found[-1].conditions else []
        for equation in found:
            equation.conditions = equation.conditions or shared
    return found


class _Assembly:
    def __init__(self, is_document: bool) -> None:
        self.is_document = is_document
        self.found: list[Equation] = []
        #: The equation that a line without a left side carries on, and the one that this line has last added to.
        self.current: Equation | None = None
        self.owner: Equation | None = None
        #: What has come before its equation.
        self.waiting = Equation([])
        self.link = Link.NONE
        #: Where the equations of the last line that started any begin, and whether that line ended with a stop.
        self.row, self.is_ended = 0, False

    def add(self, line: Line) -> None:
        self.owner = first = None
        self.link = self.link if self.link in (Link.CONSEQUENCE, Link.OR, Link.DEFINITION) else Link.NONE
        for place, piece in enumerate(line.pieces):
            self._take_words(piece)
            if piece.items:
                self._take(piece, line.pieces[place + 1 :])
                first = first or self.owner
        if self.owner is None and self.current and self.link in (Link.CONDITION, Link.REASON, Link.NONE):
            is_caption = any(word.rstrip().endswith(":") for word in self.waiting.words)
            if not (is_caption or self.waiting.is_implied):
                self.attach_waiting(self.current)
        (first or (self.current if any(p.items for p in line.pieces) else None) or self.waiting).labels += line.labels
        if any(piece.items for piece in line.pieces):
            self.is_ended = not line.pieces[-1].items and line.pieces[-1].follows("COMMA", "STOP", "SEMICOLON")

    def attach_waiting(self, equation: Equation) -> None:
        waiting, self.waiting = self.waiting, Equation([])
        equation.add_condition(waiting.conditions)
        equation.labels += waiting.labels
        equation.remarks += waiting.remarks
        equation.words += waiting.words

    def _take_words(self, piece: Piece) -> None:
        for token in piece.before:
            if token.type == "IMPLIES":
                self.waiting.is_implied, self.link = True, Link.CONSEQUENCE
            elif token.type == "TEXT" and self.link is not Link.REASON:
                link = link_of(token)
                leads = self.owner is None or (link in (Link.CONSEQUENCE, Link.AND, Link.OR) and bool(piece.items))
                target = self.waiting if leads or self.owner is None else self.owner
                target.words.append(str(token))
                if not is_understood(token) and (not leads or is_limiting(token)):
                    target.remarks.append(str(token))
                target.conditions += [word for word in properties(token) if word.type == "WORD"]
                if link is Link.REASON and self.owner is None:
                    link = Link.CAPTION  # "By the chain rule, …" leads to the equation.
                if not (link is Link.AND and self.link in (Link.CONDITION, Link.DEFINITION)):
                    self.link = link
            elif token.type in ("QUAD", "CELL") and self.link is Link.CONDITION and not piece.follows("TEXT"):
                self.link = Link.NONE

    def _take(self, piece: Piece, later: list[Piece]) -> None:
        signs = relations(piece.items)
        is_equality = bool(set(signs) & set(EQUALS))
        if self.link is Link.REASON or piece.items[0].kind == "MID" or (self.owner and piece.items[0].kind == "OVER"):
            if is_equality and self.owner and self.is_document and piece.items[0].kind != "RELATION":
                self.found.insert(self.found.index(self.owner), Equation(piece.items, link=Link.REASON))
            self.link = Link.REASON
        elif chain := self._carried_on(piece, later):
            chain.extend(piece.items)
            self.attach_waiting(chain)
            self.owner, self.link = chain, Link.NONE
        elif self._is_formula(piece, later, signs, is_equality):
            self._start(piece)
        elif not (self.owner is None and not signs and later and _is_caption(later[0])):
            target = self.owner or self.waiting
            if not all(item.kind == "UNIT" for item in piece.items) or not piece.is_bracketed:
                target.add_condition(flat(piece.items))

    def _carried_on(self, piece: Piece, later: list[Piece]) -> Equation | None:
        """The equation that a piece belongs to, if it is no formula of its own."""
        chain, first = self.owner or self.current, piece.items[0]
        if chain is None:
            return None
        if first.kind == "RELATION":
            beside = self.found[self.row :]
            aligned = [e for e in beside if e.column == piece.column is not None and e.link is not Link.DEFINITION]
            return aligned[-1] if aligned else chain
        if self.owner or piece.follows("TEXT", "IMPLIES") or self.waiting.is_implied:
            return None
        is_open, has_sign = chain.items[-1].kind in JOINTS, bool(relations(piece.items))
        if is_open and not (piece.column is not None and chain.column is not None and first.kind not in JOINTS):
            return chain
        if first.kind in JOINTS:
            is_indented = piece.follows("CELL", "QUAD") and piece.column is None and chain.column is not None
            is_new = has_sign and first.text in "-±∓" and relations(chain.items) and not is_indented
            return None if is_new or (self.is_ended and has_sign) else chain
        is_factor = not has_sign and piece.follows("CELL", "QUAD") and not self.is_ended and relations(chain.items)
        if is_factor and not any(relations(other.items) for other in later) and first.kind != "DOTS":
            chain.remarks.append("a line that starts with no sign, taken for a factor")
            return chain
        return None

    def _is_formula(self, piece: Piece, later: list[Piece], signs: list[str], is_equality: bool) -> bool:
        """Whether a piece states something of its own, and is no condition on its neighbour."""
        equations_follow = any(set(relations(other.items)) & set(EQUALS) for other in later)
        if not signs:
            return self.owner is None and self.link is not Link.CONDITION and not any(relations(p.items) for p in later)
        if self.link is Link.CONSEQUENCE:
            return True
        if self.link is Link.CONDITION and (self.owner or not self.waiting.conditions or not is_equality):
            return False
        if self.owner is None:
            is_ahead = equations_follow and not later[0].follows("TEXT", "IMPLIES")
            return not (later and _is_caption(later[0])) and (is_equality or not is_ahead)
        if not is_equality:
            return self.link in (Link.AND, Link.OR) and not set(relations(self.owner.items)) & set(EQUALS)
        is_list = bool(later) and later[0].follows("COMMA") and bool(later[0].items) and not relations(later[0].items)
        if self.link in (Link.AND, Link.OR) or not _sets_a_name_of(piece.items, self.owner.items):
            return not (is_list and _is_number(piece.items)) and not (piece.is_bracketed and _is_number(piece.items))
        return self.is_document and not is_list and (self.link is Link.DEFINITION or not _is_number(piece.items))

    def _start(self, piece: Piece) -> None:
        equation, before = Equation(list(piece.items), link=self.link, column=piece.column), self.owner or self.current
        equation.is_implied = is_implied = self.waiting.is_implied
        place = len(self.found)
        if before and self.link is Link.OR and _are_alternatives(before.items, piece.items):
            before.is_alternative = equation.is_alternative = True
        elif before and self.is_document and _explains(equation, before, is_beside=self.owner is not None):
            equation.link, place = Link.DEFINITION, self.found.index(before)
        elif before and not relations(before.items) and not (self.is_ended or is_implied or self.waiting.words):
            equation.remarks.append("the line above, which may belong to it")
        self.row = self.row if self.owner or place < len(self.found) else place
        self.found.insert(place, equation)
        self.attach_waiting(equation)
        if place == len(self.found) - 1:
            self.current = self.owner = equation
        self.owner = self.owner or before
        self.link = Link.DEFINITION if self.link is Link.DEFINITION and self.owner is not equation else Link.NONE


def _explains(equation: Equation, before: Equation, is_beside: bool) -> bool:
    if equation.link is Link.DEFINITION:
        return before.link is not Link.DEFINITION
    is_plain = is_beside and equation.link is Link.NONE and equation.column is None
    return (
        is_plain and _sets_a_name_of(equation.items, before.items) and not _sets_a_name_of(before.items, equation.items)
    )


def _is_caption(follower: Piece) -> bool:
    return any(token == ":" for token in follower.before)


def _subject(items: list[Item]) -> list[Item]:
    return items[: next((place for place, item in enumerate(items) if item.kind == "RELATION"), len(items))]


def _sets_a_name_of(setting: list[Item], formula: list[Item]) -> bool:
    """Whether an equation gives a value to a plain name that a formula with another subject uses."""
    subject = [str(token) for token in flat(_subject(setting))]
    is_name = len(subject) == 1 or (subject[1:2] == ["_"] and len(_subject(setting)) == 3)
    tokens = [str(token) for token in flat(formula)]
    if not is_name or len(relations(setting)) != 1 or subject == [str(token) for token in flat(_subject(formula))]:
        return False
    return any(tokens[place : place + len(subject)] == subject for place in range(len(tokens)))


def _is_number(equation: list[Item]) -> bool:
    """Whether the right side has no letters."""
    value = flat(equation[len(_subject(equation)) :])
    return not any(token.type in _NAMES and token != "pi" for token in value)


def _are_alternatives(first: list[Item], second: list[Item]) -> bool:
    """Whether an "or" offers two solutions, and not the same equation in another form."""
    subjects = ["".join(flat(_subject(items))) for items in (first, second)]
    are_zeros = all("".join(flat(items[len(_subject(items)) :])) == "=0" for items in (first, second))
    is_short = max(len(_subject(items)) for items in (first, second)) <= 3
    return subjects[0] == subjects[1] or (is_short and (are_zeros or (_is_number(first) and _is_number(second))))
