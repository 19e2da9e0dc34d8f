"""An author's LaTeX made ready for MathML: macros written out, and a display cut into its lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from lark import Token

from derivations.readers.formulas.syntax import Unreadable, offset
from derivations.readers.notations.macros import Macros, Stream, definitions, lex
from derivations.readers.notations.packages import COMMANDS

# The reader drops these, since they mean nothing; a page shows them.
_DRAWN = (r"\underbrace", r"\overbrace", r"\boxed", r"\overset", r"\underset", r"\stackrel", r"\text", r"\frac")
_PLAINER = definitions(r"""
\def\nonumber{} \def\notag{} \def\displaybreak{} \def\ensuremath#1{#1} \def\lefteqn#1{#1} \def\qedhere{} \def\xspace{}
\def\bm{\boldsymbol} \def\mathbbm{\mathbb} \def\mathscr{\mathcal} \def\coloneqq{:=} \def\eqqcolon{=:} \def\dotsc{\dots}
\def\dotsb{\cdots} \def\textnormal{\text} \def\textrm{\text} \def\mbox{\text} \def\emph{\text} \def\index#1{}
\def\eqref#1{\text{(#1)}} \def\ref#1{\text{#1}} \def\si#1{\mathrm{#1}} \def\protect{} \def\relax{} \def\centering{}
""")
_ALIGNMENT = re.compile(r"(?:align(?:ed)?(?:at)?|split|gather(?:ed)?|multlined?|eqnarray|equation|subequations)\*?")
_OPENS, _CLOSES = ("{", r"\left", r"\begin"), ("}", r"\right", r"\end")
_MOST_TOKENS = 50_000


@dataclass(frozen=True)
class Line:
    """One line of a display: where it starts in the source, and its LaTeX before and after the point of alignment."""

    start: int
    left: str
    right: str
    labels: tuple[str, ...] = ()


def written_out(latex: str, macros: Macros) -> str:
    r"""A formula without macros.

    >>> written_out(r"\w^2 \label{a}", definitions(r"\def\w{\omega}"))
    '\\omega ^2'
    """
    return _latex(_expanded(lex(latex), macros))


def lines_of(tokens: list[Token], macros: Macros) -> list[Line]:
    """The lines of a display; at least one."""
    rows: list[list[list[Token]]] = [[[]]]
    depth = 0
    for token in _expanded(tokens, macros):
        if depth == 0 and token in ("\\\\", r"\cr"):
            rows.append([[]])
        elif depth == 0 and token == "&":
            rows[-1].append([])
        else:
            depth = max(0, depth + (token in _OPENS) - (token in _CLOSES))
            rows[-1][-1].append(token)
    lines = []
    for cells in rows:
        labels = tuple(str(token) for cell in cells for token in cell if token.type == "LABEL")
        first, *rest = map(_latex, cells)
        if first or any(rest):
            start = min(offset(token) for cell in cells for token in cell if not token.isspace())
            lines.append(Line(start, *((first, "{}" + _cells(rest)) if rest else ("", first)), labels))
    return lines or [Line(0, "", "")]


def _cells(cells: list[str]) -> str:
    """Every other & parts two equations; in an eqnarray, two stand round one sign."""
    text = cells[0]
    for place, (before, cell) in enumerate(pairwise(cells)):
        is_sign = re.fullmatch(r"[=<>]|\\[a-z]+", before)
        text += (r" \qquad " if place % 2 == 0 and cell and not is_sign else " ") + cell
    return text


def _expanded(tokens: list[Token], macros: Macros) -> list[Token]:
    try:
        return list(_expansion(Stream.of(tokens, _PLAINER | macros)))
    except Unreadable:
        return tokens


def _expansion(stream: Stream) -> Iterator[Token]:
    #: For each open environment, whether it only aligns the lines of the whole display.
    environments: list[bool] = []
    depth = 0
    for _ in range(_MOST_TOKENS):
        if not stream.tokens:
            return
        token = stream.tokens.popleft()
        if token[0] == "\\" and stream.expand(token):
            continue
        if token in (r"\label", r"\tag"):
            stream.skip("*")
            yield Token("LABEL", "".join(stream.argument(token)), offset(token))
        elif token in COMMANDS and token not in _DRAWN:
            stream.push(COMMANDS[token](token, stream))
        elif token == r"\begin" and depth == 0 and _ALIGNMENT.fullmatch(name := stream.environment()):
            environments.append(True)
            for _argument in range(1 + name.rstrip("*").endswith("at")):
                stream.argument(token)
        elif token == r"\end" and environments and environments.pop():
            stream.argument(token)
        else:
            environments += [False] * (token == r"\begin")
            depth += (token in _OPENS) - (token in _CLOSES)
            if token == "\\\\" and stream.tokens and stream.tokens[0] == "[":
                stream.optional(token)
            yield token
    raise Unreadable("written out, the formula is too long")


def _latex(tokens: list[Token]) -> str:
    text = "".join(f"{t} " if t[:1] == "\\" and t[1:].isalpha() else t for t in tokens if t.type != "LABEL")
    text = re.sub(r"\\(begin|end|text[a-z]*|operatorname) +\{", r"\\\1{", " ".join(text.split()))
    text = re.sub(r"\\text\{((?:[^{}]|\{[^{}]*\})*)\}", _with_formulas, text)
    return re.sub(r"\\(begin|end)\{(?:aligned|split)\}", r"\\\1{matrix}", text)


def _with_formulas(text: re.Match[str]) -> str:
    r"""\text{for $x > 0$} as words and then a formula."""
    parts = re.split(r"(?<!\\)\$", text[1])
    return "".join(part if place % 2 else rf"\text{{{part}}}" * bool(part) for place, part in enumerate(parts))
