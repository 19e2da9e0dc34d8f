"""TeX's own layer: commands, groups and simple macros."""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

from lark import Token

from derivations.readers.formulas.syntax import LONGEST_FORMULA, Unreadable, offset

_RAW = re.compile(r"\\[A-Za-z]+|\\.|#[1-9]|\s+|.", re.DOTALL)
DEFINITION = re.compile(
    r"\\(?:(?:(?:re)?new|provide)command|(?P<operator>DeclareMathOperator)|def)\*?\s*\{?\s*(?P<name>\\[A-Za-z]+)\s*\}?"
    r"\s*(?:\[(?P<count>\d)\]\s*(?:\[(?P<default>[^\]\n]*)\])?|(?P<slots>(?:#\d)+))?\s*(?=\{)"
)
# The commonest commands of the physics and siunitx packages; a document's own definitions replace them.
_BUILT_IN = r"""
\def\abs#1{\left|#1\right|} \def\dd{\,d} \def\differential{\,d} \def\qty{} \def\num#1{#1} \def\ensuremath#1{#1}
\newcommand\dv[3][1]{\frac{d^{#1}#2}{d#3^{#1}}} \newcommand\pdv[3][1]{\frac{\partial^{#1}#2}{\partial#3^{#1}}}
\def\boxed#1{#1} \def\textcolor#1#2{#2} \def\color#1{} \def\phantom#1{} \def\vphantom#1{} \def\hphantom#1{}
\def\hspace#1{\quad} \def\substack#1{#1} \def\smash#1{#1} \def\mathop#1{#1} \def\lefteqn#1{#1} \def\intertext#1{}
\def\stackrel#1#2{#2} \def\overset#1#2{#2} \def\underset#1#2{#2} \def\qq#1{\quad\text{#1}\quad}
"""


@dataclass(frozen=True)
class Macro:
    """What a command stands for."""

    body: tuple[str, ...]
    count: int = 0
    #: The value of the first argument, if that is optional.
    default: tuple[str, ...] | None = None


class Stream:
    """TeX tokens that are taken from the front. Those that a macro gives stand where the macro stood."""

    def __init__(self, text: str, start: int, macros: dict[str, Macro]) -> None:
        if len(text) > LONGEST_FORMULA:
            raise Unreadable(f"the formula is longer than {LONGEST_FORMULA} characters", start)
        self.tokens = deque(Token("RAW", match.group(), start + match.start()) for match in _RAW.finditer(text))
        self._macros = macros
        self._budget = 5 * LONGEST_FORMULA

    def __iter__(self) -> Iterator[Token]:
        while self.tokens:
            token = self.tokens.popleft()
            if token in self._macros:
                self._expand(token)
            elif not token.isspace():
                yield token

    def peek(self) -> str:
        """The next token that is not blank; empty at the end."""
        return next((str(token) for token in self.tokens if not token.isspace()), "")

    def skip(self, expected: str) -> bool:
        """Use up the next token if it is this one."""
        found = self.peek() == expected
        while found and self.tokens.popleft() != expected:
            pass
        return found

    def argument(self, command: Token, brackets: str = "{}") -> list[Token]:
        """The next token, or the tokens of the next group."""
        while self.tokens and self.tokens[0].isspace():
            self.tokens.popleft()
        taken: list[Token] = []
        depth = 0
        while self.tokens:
            taken.append(self.tokens.popleft())
            depth += (taken[-1] == brackets[0]) - (taken[-1] == brackets[1])
            if depth <= 0:
                return taken[1:-1] if taken[0] == brackets[0] else taken
        raise Unreadable(f"the argument of {command} is missing or never closed", offset(command))

    def push(self, tokens: list[Token]) -> None:
        """Put tokens back at the front."""
        self.tokens.extendleft(reversed(tokens))

    def _expand(self, command: Token) -> None:
        macro, at = self._macros[command], offset(command)
        arguments: list[list[Token]] = []
        if macro.default is not None:
            default = [Token("RAW", text, at) for text in macro.default]
            arguments.append(self.argument(command, "[]") if self.peek() == "[" else default)
        arguments += [self.argument(command) for _ in range(macro.count - len(arguments))]
        slots = {f"#{place}": argument for place, argument in enumerate(arguments, 1)}
        expansion = [token for text in macro.body for token in slots.get(text, [Token("RAW", text, at)])]
        self._budget -= len(expansion) + 1
        if self._budget < 0:
            raise Unreadable(f"the macro {command} expands without end", at)
        self.push(expansion)


def define(text: str, match: re.Match[str], macros: dict[str, Macro]) -> int:
    """Record the macro whose definition starts at a match of DEFINITION, and give the offset of its end."""
    body: list[str] = []
    depth = 0
    for token in _RAW.finditer(text, match.end(), match.end() + LONGEST_FORMULA):
        body.append(token.group())
        depth += (body[-1] == "{") - (body[-1] == "}")
        if depth == 0:
            default = None if match["default"] is None else tuple(_RAW.findall(match["default"]))
            count = int(match["count"] or 0) + len(match["slots"] or "") // 2
            macros[match["name"]] = Macro(
                (r"\operatorname", *body) if match["operator"] else (*body[1:-1],), count, default
            )
            return token.end()
    return match.end()


def built_in() -> dict[str, Macro]:
    """The macros that every document starts with."""
    macros: dict[str, Macro] = {}
    for match in DEFINITION.finditer(_BUILT_IN):
        define(_BUILT_IN, match, macros)
    return macros
