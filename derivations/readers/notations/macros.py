"""TeX's own layer: tokens, arguments, and the macros that an author defines."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

from lark import Token

from derivations.readers.formulas.syntax import LONGEST_FORMULA, Unreadable, offset

_RAW = re.compile(r"\\[A-Za-z]+|\\.|#[1-9]|\s+|.", re.DOTALL)
_DEEPEST_EXPANSION = 60
_NO_VALUE, _TRUE, _FALSE = r"\NoValue", r"\BooleanTrue", r"\BooleanFalse"
DEFINER = re.compile(
    r"""\\(?:(?:new|renew|provide)(?:command|robustcmd)|DeclareRobustCommand|[gex]?def|let|LetLtxMacro
    |(?:New|Renew|Declare)CommandCopy|(?:New|Renew|Provide|Declare)(?:Expandable)?Document(?:Command|Environment)
    |DeclareMathOperator|DeclarePairedDelimiterX?|(?:re)?newenvironment|(?:New|Renew)Environ)(?![A-Za-z@])""",
    re.VERBOSE,
)
# A definition in these terms is a program about layout. It is left out, so the command keeps its usual meaning.
_PROGRAMMING = re.compile(
    r"""\\(?:\w*@.+|csname|expandafter|if(?:x|num|dim|case|odd|cat|defined|csname)?|setbox|[su]\w*box|ooalign|mathpalette
    |futurelet|catcode|advance|loop|raise|lower|vcenter|mathchar|mathaccent|halign|pgf\w*|tikz\w*|foreach)""",
    re.VERBOSE,
)
_RESERVED = {"\\\\", r"\begin", r"\end", r"\label", r"\tag", r"\left", r"\right", r"\text", r"\par", r"\quad", r"\frac"}
_SPECIFIER = re.compile(r"(?P<kind>[mosgOG]|[rdRD]..|t.)(?:\{(?P<default>(?:[^{}]|\{[^{}]*\})*)\})?")


class EndlessMacro(Unreadable):
    """A macro calls itself, or grows beyond any formula."""


@dataclass(frozen=True)
class Parameter:
    """How a macro takes one argument. By default it takes the next token or group."""

    #: Two brackets, or one character such as the star of a starred command.
    brackets: str = "{}"
    #: What stands for the argument if it is left out; None if it must be there.
    default: tuple[str, ...] | None = None
    #: The tokens that end it, as in ``\\def\\pair#1,#2;``.
    until: tuple[str, ...] = ()


@dataclass(frozen=True)
class Macro:
    """What a command stands for."""

    body: tuple[str, ...]
    parameters: tuple[Parameter, ...] = ()
    #: The tokens that must follow the command, before its first argument.
    opening: tuple[str, ...] = ()
    #: From ``\\let``: the body keeps the meaning that it had then.
    is_final: bool = False


#: By command; an environment has the two entries ``\\begin{name}`` and ``\\end{name}``.
Macros: TypeAlias = dict[str, Macro]


class _Made(Token):
    """A token from a macro's body. Its depth counts the expansions behind it; below 0, it expands no further."""

    __slots__ = ("depth",)
    depth: int


def lex(text: str, start: int = 0) -> list[Token]:
    """The commands, blanks and single characters of a text."""
    return [Token("RAW", match.group(), start + match.start()) for match in _RAW.finditer(text)]


class Stream:
    """TeX tokens that are taken from the front. Those that a macro gives stand where the macro stood."""

    def __init__(self, text: str, start: int, macros: Macros) -> None:
        if len(text) > LONGEST_FORMULA:
            raise Unreadable(f"the formula is longer than {LONGEST_FORMULA} characters", start)
        self.tokens = deque(lex(text, start))
        self.macros = macros
        #: How many more tokens the macros may make.
        self.budget = 3 * LONGEST_FORMULA

    @classmethod
    def of(cls, tokens: Iterable[Token], macros: Macros) -> "Stream":
        """The stream of these tokens."""
        stream = cls("", 0, macros)
        stream.tokens.extend(tokens)
        return stream

    def __iter__(self) -> Iterator[Token]:
        while self.tokens:
            token = self.tokens.popleft()
            if token.isspace() or (token[0] == "\\" and (self.expand(token) or self._choose(token))):
                continue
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
        """The next token, or the tokens of the next group. If that is never closed, nothing is used up."""
        while self.tokens and self.tokens[0].isspace():
            self.tokens.popleft()
        depth = braces = 0
        for count, text in enumerate(map(str, self.tokens), 1):
            if not braces:
                depth += -1 if depth and text == brackets[1] else text == brackets[0]
            if brackets != "{}":
                braces += (text == "{") - (text == "}")
            if depth <= 0:
                taken = [self.tokens.popleft() for _ in range(count)]
                return taken[1:-1] if taken[0] == brackets[0] else taken
        raise Unreadable(f"the argument of {command} is missing or never closed", offset(command))

    def optional(self, command: Token, brackets: str = "[]") -> list[Token] | None:
        """The argument in these brackets, if one comes next."""
        return self.argument(command, brackets) if self.peek() == brackets[0] else None

    def push(self, tokens: list[Token]) -> None:
        """Put tokens back at the front."""
        self.tokens.extendleft(reversed(tokens))

    def environment(self) -> str:
        """The name in the braces that come next, which stay in the stream."""
        found = re.match(r"\s*\{([^{}]*)\}", "".join(islice(self.tokens, 40)))
        return found[1].strip() if found else ""

    def meaning(self, command: Token) -> Macro | None:
        """The macro that a command just taken calls, if any."""
        if getattr(command, "depth", 0) < 0:
            return None
        return self.macros.get(f"{command}{{{self.environment()}}}" if command in (r"\begin", r"\end") else command)

    def expand(self, command: Token) -> bool:
        """Put what a command just taken stands for at the front, if it is a macro."""
        if (macro := self.meaning(command)) is None:
            return False
        if command in (r"\begin", r"\end"):
            self.argument(command)
        depth = getattr(command, "depth", 0) + 1
        made = self._filled(macro, command, depth)
        self.budget -= len(made) + 1
        if self.budget < 0 or depth > _DEEPEST_EXPANSION:
            raise EndlessMacro(f"the macro {command} expands without end", offset(command))
        self.push(made)
        return True

    def until(self, command: Token, ending: tuple[str, ...]) -> list[Token]:
        """The tokens before an ending that lies outside braces; the ending is used up too."""
        depth, recent = 0, deque[tuple[int, str]](maxlen=len(ending))
        for place, text in enumerate(map(str, self.tokens)):
            if not text.isspace():
                recent.append((place, text))
            if not depth and tuple(seen for _, seen in recent) == ending:
                return [self.tokens.popleft() for _ in range(place + 1)][: recent[0][0]]
            depth += (text == "{") - (text == "}")
        raise Unreadable(f"{command} is never ended by {''.join(ending)}", offset(command))

    def _filled(self, macro: Macro, command: Token, depth: int) -> list[Token]:
        def made(text: str) -> Token:
            token = _Made("RAW", text, offset(command))
            token.depth = -1 if macro.is_final else depth
            return token

        if not all(map(self.skip, macro.opening)):
            raise Unreadable(f"{command} must be followed by {''.join(macro.opening)}", offset(command))
        slots = {}
        for place, parameter in enumerate(macro.parameters, 1):
            if parameter.until:
                slots[f"#{place}"] = self.until(command, parameter.until)
            elif len(parameter.brackets) == 1:
                slots[f"#{place}"] = [made(_TRUE if self.skip(parameter.brackets) else _FALSE)]
            elif parameter.default is None or self.peek() == parameter.brackets[0]:
                slots[f"#{place}"] = self.argument(command, parameter.brackets)
            else:
                slots[f"#{place}"] = list(map(made, parameter.default))
        return [token for text in macro.body for token in (slots[text] if text in slots else [made(text)])]

    def _choose(self, command: Token) -> bool:
        """Carry out the tests that macros make of their arguments and their mode."""
        if test := re.fullmatch(r"\\If(NoValue|Value|Boolean)(TF|T|F)", command):
            given = _text(self.argument(command))
            holds = {"NoValue": given == _NO_VALUE, "Value": given != _NO_VALUE, "Boolean": given == _TRUE}[test[1]]
            self.push({letter: self.argument(command) for letter in test[2]}.get("T" if holds else "F", []))
        elif command in (r"\ifstrempty", r"\ifblank", r"\ifthenelse"):
            value, yes, no = (self.argument(command) for _ in range(3))
            sides = re.fullmatch(r"\\equal\{(.*)\}\{(.*)\}|\\isempty\{(.*)\}", _text(value))
            if command == r"\ifthenelse" and not sides:
                raise Unreadable(r"the test of this \ifthenelse is not understood", offset(command))
            self.push(yes if not value or (sides and sides[1] == sides[2] and not sides[3]) else no)
        elif command == r"\ifmmode":
            branches = self.until(command, (r"\fi",))
            self.push(branches[: next((place for place, t in enumerate(branches) if t == r"\else"), None)])
        elif command == r"\mathchoice":
            displayed, *_ = (self.argument(command) for _ in range(4))
            self.push(displayed)
        else:
            return command in (r"\relax", r"\protect", r"\xspace")
        return True


def definitions(text: str) -> Macros:
    r"""The macros that a text defines.

    >>> "".join(Stream(r"\sq{x + 1}", 0, definitions(r"\newcommand{\sq}[1]{(#1)^2}")))
    '(x+1)^2'
    """
    stream = Stream.of(lex(text), {})
    while stream.tokens:
        if DEFINER.fullmatch(token := stream.tokens.popleft()):
            stream.macros |= definition(token, stream)
    return stream.macros


def definition(command: Token, stream: Stream) -> Macros:
    """What the definition that starts with this command adds to the stream's macros; nothing if it is broken."""
    try:
        stream.skip("*")
        name = _text(stream.argument(command))
        if command in (r"\let", r"\LetLtxMacro") or command.endswith("Copy"):
            stream.skip("=")
            found = _copy(name, _text(stream.argument(command)), stream.macros)
        else:
            found = _defined(name, command, stream)
    except Unreadable:
        return {}
    if "rovide" in command and name in stream.macros:
        return {}
    texts = [text for macro in found.values() for text in macro.body]
    if name in _RESERVED or any(map(_PROGRAMMING.fullmatch, (name, *texts))) or any(key[:1] != "\\" for key in found):
        return {}
    return found


def _copy(name: str, original: str, macros: Macros) -> Macros:
    if original in (r"\relax", r"\undefined"):  # This only makes room for a new definition.
        return {name: Macro((name,), is_final=True)} if name in macros else {}
    return {name: macros.get(original) or Macro((original,), is_final=True)}


def _defined(name: str, command: Token, stream: Stream) -> Macros:
    if command.endswith("def"):
        macro = _primitive(command, stream)
        return {} if command in (r"\edef", r"\xdef") and name in macro.body else {name: macro}
    if command == r"\DeclareMathOperator":
        return {name: Macro((r"\operatorname", "{", *_body(command, stream), "}"))}
    parameters = _specified(_text(stream.argument(command))) if "Document" in command else _counted(command, stream)
    body = _body(command, stream)
    if "Delimiter" in command:
        closer = _body(command, stream)
        inside = _body(command, stream) if command.endswith("X") else ("#1",)
        inside = tuple(f"#{int(t[1]) + 2}" if re.fullmatch(r"#\d", t) else t for t in inside if t != r"\delimsize")
        parameters = (Parameter("*"), Parameter("[]", ()), *(parameters or [Parameter()]))
        return {name: Macro((r"\left", *(body or "."), *inside, r"\right", *(closer or ".")), parameters)}
    if "nviron" not in command:
        return {name: Macro(body, parameters)}
    cut = body.index(r"\BODY") if r"\BODY" in body else len(body)
    ending = body[cut + 1 :] if command.endswith("Environ") else _body(command, stream)
    return {f"\\begin{{{name}}}": Macro(body[:cut], parameters), f"\\end{{{name}}}": Macro(ending)}


def _primitive(command: Token, stream: Stream) -> Macro:
    """What follows the name in a ``\\def``."""
    pattern = "".join(token for token in stream.until(command, ("{",)))
    stream.push([command.update("RAW", "{")])
    opening, *endings = (tuple(t for t in _RAW.findall(part) if not t.isspace()) for part in re.split(r"#\d", pattern))
    return Macro(_body(command, stream), tuple(Parameter(until=ending) for ending in endings), opening)


def _counted(command: Token, stream: Stream) -> tuple[Parameter, ...]:
    """The parameters of ``[2][default]``."""
    count, default = _text(stream.optional(command) or []), stream.optional(command)
    parameters = [Parameter()] * (int(count) if re.fullmatch("[0-9]", count) else 0)
    return tuple(parameters if default is None else [Parameter("[]", _fine(default)), *parameters[1:]])


def _specified(letters: str) -> tuple[Parameter, ...]:
    """The parameters of ``\\NewDocumentCommand``, such as ``s O{1} m``."""
    letters = letters.replace("+", "").replace("!", "")
    if _SPECIFIER.sub("", letters):
        raise Unreadable("these parameters are not understood")
    parameters = []
    for match in _SPECIFIER.finditer(letters):
        kind, default = match["kind"], (_NO_VALUE,) if match["default"] is None else _RAW.findall(match["default"])
        brackets = kind[1:] or {"s": "*", "o": "[]"}.get(kind.lower(), "{}")
        parameters.append(Parameter(brackets, None if kind == "m" else tuple(default)))
    return tuple(parameters)


def _body(command: Token, stream: Stream) -> tuple[str, ...]:
    return _fine(stream.argument(command))


def _fine(tokens: list[Token]) -> tuple[str, ...]:
    """The texts of some tokens, with runs of words taken apart."""
    return tuple(text for token in tokens for text in ([str(token)] if token[0] == "\\" else _RAW.findall(token)))


def _text(tokens: list[Token]) -> str:
    return "".join("".join(tokens).split())
