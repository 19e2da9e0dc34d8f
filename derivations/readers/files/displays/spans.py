"""Where a formula starts and ends in its source, with the commands and braces that left no token of their own."""

import re
from bisect import bisect_left

from lark import Token

from derivations.readers.formulas.syntax import offset

_BEFORE_BRACKET = re.compile(r"\\(?:right|[Bb]igg?[lr]?)")


class Spans:
    """Finds the formulas of one display among its tokens as written."""

    def __init__(self, written: list[Token]) -> None:
        # The tokens of a macro's body all stand at the macro's own offset.
        by_offset = {offset(token): token for token in written if not token.isspace()}
        self.offsets = sorted(by_offset)
        self.tokens = [by_offset[at] for at in self.offsets]

    def around(self, tokens: list[Token]) -> tuple[int, int]:
        """The offsets of the stretch that gave these tokens."""
        offsets = [offset(token) for token in tokens]
        first, last = (min(bisect_left(self.offsets, at), len(self.tokens) - 1) for at in (min(offsets), max(offsets)))
        depth = lowest = 0
        for token in self.tokens[first : last + 1]:
            depth += (token == "{") - (token == "}")
            lowest = min(lowest, depth)
        first, last = self._widened_left(first, -lowest), self._widened_right(last, depth - lowest)
        return self.offsets[first], self.offsets[last] + len(self.tokens[last])

    def _widened_left(self, place: int, unopened: int) -> int:
        start = place
        while unopened and place:
            place -= 1
            unopened += (self.tokens[place] == "}") - (self.tokens[place] == "{")
        if unopened:
            return start
        is_command = place and self.tokens[place - 1][0] == "\\" and self.tokens[place - 1][1:].isalpha()
        return place - bool(is_command and (place < start or _BEFORE_BRACKET.fullmatch(self.tokens[place - 1])))

    def _widened_right(self, place: int, unclosed: int) -> int:
        end, tokens = place, self.tokens
        takes_arguments = tokens[place][0] == "\\" or unclosed > 0
        if _BEFORE_BRACKET.fullmatch(tokens[place]) and place + 1 < len(tokens):
            end = place = place + 1
            takes_arguments = False
        while place + 1 < len(tokens) and (unclosed or (takes_arguments and tokens[place + 1] == "{")):
            place += 1
            unclosed += (tokens[place] == "{") - (tokens[place] == "}")
            end = end if unclosed else place
        return end
