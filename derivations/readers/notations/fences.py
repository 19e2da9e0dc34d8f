"""Which bars and angle signs open, close or divide: |x|, ⟨a|b⟩, |ψ⟩, p(x|y) and F|_0 all use the same stroke."""

from collections.abc import Iterator

from lark import Token

from derivations.readers.formulas.syntax import offset

_OPENERS, _CLOSERS = ("OPEN", "LBRACE", "BEGIN"), ("CLOSE", "RBRACE", "END")
#: A bar, and one that \left has marked as an opener.
_BARS = ("BAR", "LEFT_BAR")
_OPERATORS = ("SIGN", "TIMES", "OVER")
_SEPARATORS = ("COMMA", "SEMICOLON", "RELATION", "MID", "CELL", "BREAK", "QUAD", "IMPLIES", "TEXT", "INFIX")
_BEFORE_OPERAND = (*_OPENERS, *_OPERATORS, *_SEPARATORS, "CARET", "START")
_UNSEEN = ("SPACE", "BLANK", "LABEL")
# A search for a partner gives up after this many tokens, which keeps a formula of nothing but bars quick.
_FARTHEST = 400


def paired(tokens: list[Token]) -> list[Token]:
    """The tokens with each bar as OPEN, CLOSE or, if it has no partner, MID."""
    if not any(token.type in _BARS or token == "<" for token in tokens):
        return tokens
    return _Pairing(tokens).run()


class _Pairing:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = list(tokens)
        self.opened: list[Token] = []
        self.last = Token("START", "")
        self.follows_ket = False

    def run(self) -> list[Token]:
        for place in range(len(self.tokens)):
            token = self.tokens[place]
            if token.type in _BARS:
                role = self._role(place)
                token = self.tokens[place].update(role)
            elif token == "<" and token.type == "RELATION":
                token = self._angle(place)
            if token.type in _OPENERS:
                self.opened.append(token)
                self.follows_ket = self.last == "⟩" if token == "⟨" else self.follows_ket
            elif token.type in _CLOSERS and self.opened:
                self.opened.pop()
            self.tokens[place] = token
            self.last = self.last if token.type in (*_UNSEEN, "DROPPED") else token
        return [token for token in self.tokens if token.type != "DROPPED"]

    def _level(self, start: int) -> Iterator[tuple[int, Token]]:
        """The tokens after a place that stand in the same bracket, and then its closer. Angles are not looked into."""
        depth = 0
        for place in range(start + 1, min(len(self.tokens), start + _FARTHEST)):
            token = self.tokens[place]
            if depth == 0 and token.type not in _UNSEEN:
                yield place, token
            if token not in ("⟨", "⟩"):
                depth += (token.type in _OPENERS) - (token.type in _CLOSERS)
            if depth < 0:
                return

    def _role(self, place: int) -> str:
        bar, top = self.tokens[place], self.opened[-1] if self.opened else ""
        if bar == "‖" and self._is_script(place):  # v_∥
            return "SYMBOL"
        after_operand = self.last.type not in _BEFORE_OPERAND or (self.last.type == "TEXT" and top == str(bar))
        if top == "⟨" and bar == "|" and (after_operand or self._is_label()):
            return "MID" if self._reaches_ket(place) else "CLOSE"
        if top == str(bar) and bar.type == "BAR" and (after_operand or self.last.type in ("SIGN", "TIMES")):
            is_inner = not after_operand and self._has_partner(place)  # |a - |b||, but not |z^*|
            return "OPEN" if is_inner and not self._is_script(place - 1) else "CLOSE"
        if bar.type == "LEFT_BAR":
            return "OPEN"
        if after_operand and self._is_doubled(place):  # R_1 || R_2
            self.tokens[place], self.tokens[place + 1] = bar.update(value="‖"), bar.update("DROPPED")
            return "MID"
        return "OPEN" if self._has_partner(place) else "MID"

    def _is_label(self) -> bool:
        """Whether the last sign is all that a bra holds, as in ⟨+|."""
        return self.last.type in ("SIGN", "RELATION") and self.last in "+-±∓↑↓"

    def _is_script(self, place: int) -> bool:
        return place > 0 and self.tokens[place - 1].type in ("CARET", "UNDERSCORE")

    def _is_doubled(self, place: int) -> bool:
        bars = [at for at, token in self._side(place) if token.type in _BARS]
        touches = bars[:1] == [place + 1] and offset(self.tokens[place + 1]) - offset(self.tokens[place]) <= 1
        return touches and self.tokens[place] == "|" and (len(bars) == 1 or (bool(self.opened) and len(bars) < 3))

    def _side(self, place: int) -> Iterator[tuple[int, Token]]:
        for at, token in self._level(place):
            if token.type in ("RELATION", "IMPLIES"):
                return
            yield at, token

    def _has_partner(self, place: int) -> bool:
        bar, has_relation, angles = self.tokens[place], False, 0
        for at, token in self._level(place):
            if at == place + 1 and token.type in ("UNDERSCORE", "CARET"):
                return False
            if token == "⟩" and not angles:
                return True
            if token.type in _BARS and token == str(bar) and not angles:
                return not has_relation
            if token == ">" and not has_relation and bar == "|" and self._is_ket_label(place, at):
                self.tokens[at] = token.update("CLOSE", "⟩")
                return True
            angles += (token == "⟨") - (token == "⟩")
            has_relation |= token.type in ("RELATION", "IMPLIES")
        return False

    def _is_ket_label(self, place: int, end: int) -> bool:
        """Whether this is |0>, and not the |y > 0 of a condition."""
        follower = next((token for _, token in self._level(end)), Token("END", ""))
        is_closed = follower.type not in ("NUMBER", "LETTER", "FRAC", "COMMAND", "WORD")
        return 1 < end - place <= 7 and is_closed and (not self.opened or self.last.type in _BEFORE_OPERAND)

    def _reaches_ket(self, place: int) -> bool:
        """Whether a bar inside ⟨ divides a bracket such as ⟨a|B|c⟩, and does not end a bra."""
        before = self.tokens[place]
        for count, (_, token) in enumerate(self._level(place)):
            if token == "⟩":
                return True
            starts_term = count == 0 and token.type in _OPERATORS and self.follows_ket
            is_next_ket = token.type in _BARS and before.type in _OPERATORS and before not in ("*", "⋆")
            if token == "⟨" or (token.type in ("RELATION", "BREAK") and token not in "↑↓") or is_next_ket:
                return False
            if starts_term and self.tokens[place + 2 : place + 3] != ["⟩"]:
                return False
            before = token
        return False

    def _angle(self, place: int) -> Token:
        """A < where only an operand can stand opens a mean, as in <x>."""
        token = self.tokens[place]
        if self.last.type not in ("START", "RELATION", *_OPENERS, *_OPERATORS):
            return token
        end = next(((at, other) for at, other in self._level(place) if other.type == "RELATION"), None)
        if end is None or end[1] != ">" or end[0] == place + 1:
            return token
        self.tokens[end[0]] = end[1].update("CLOSE", "⟩")
        return token.update("OPEN", "⟨")
