"""The tokens of a whole LaTeX file: coarser than those of a formula, with comments and verbatim text set apart."""

import re
from collections.abc import Iterable

from lark import Token

_VERBATIM = (
    r"[BL]?[Vv]erbatim\w*|lstlisting|minted|comment|alltt|filecontents|py(?:code|block)|sage(?:silent|block)|asy"
)
_TOKEN = re.compile(
    r"""(?P<RAW>[A-Za-z]{2,}(?:[ ][A-Za-z]{2,})*|[^\\%\s\#])
  | (?P<COMMENT>%[^\n]*)
  | (?P<PAR>[ ]*\n(?:[ ]*\n)+[ ]*)
  | (?P<CODE>\\(?:verb\*?|lstinline(?:\[[^]\n]*\])?|mintinline\{\w*\})(?P<quote>[^\w\s{\[*])[^\n]*?(?P=quote)
      | \\(?:url|href|path|lstinline|mintinline\{\w*\})\{[^{}\n]*\})
  | \\begin[ ]*\{(?P<environment>[^{}\n]{1,40}?)\*?\}
  | \\[A-Za-z@]+|\\.|\#[1-9]|\s+|.""",
    re.VERBOSE | re.DOTALL,
)
_NEW_VERBATIM = re.compile(
    r"^[^%\n]*\\(?:lstnewenvironment|DefineVerbatimEnvironment|excludecomment|newtcblisting)\{(\w+)\}", re.MULTILINE
)


def verbatim_environments(text: str) -> list[str]:
    """The names of the environments that a file declares as code or as comments."""
    return _NEW_VERBATIM.findall(text)


def file_tokens(text: str, start: int, verbatim: Iterable[str] = ()) -> list[Token]:
    """The tokens. A COMMENT and a VERBATIM environment read as a blank, and reach as far as their `end_pos`."""
    is_verbatim = re.compile("|".join([_VERBATIM, *verbatim])).fullmatch
    tokens, place = [], 0
    while match := _TOKEN.match(text, place):
        kind, end = match.lastgroup or "RAW", match.end()
        if kind == "environment":
            closer = is_verbatim(match[kind]) and re.compile(rf"\\end *\{{{match[kind]}\*?\}}").search(text, end)
            kind, end = ("VERBATIM", closer.end()) if closer else ("RAW", place + len(r"\begin"))
        token = Token(kind, text[place:end] if kind in ("RAW", "PAR") else " ", start + place)
        token.end_pos = start + end
        tokens.append(token)
        place = end
    return tokens


def formula_tokens(tokens: Iterable[Token]) -> list[Token]:
    """The tokens as a formula needs them, with each letter apart."""
    fine: list[Token] = []
    for token in tokens:
        if len(token) > 1 and token[0].isalpha():
            fine += [Token("RAW", letter, (token.start_pos or 0) + place) for place, letter in enumerate(token)]
        else:
            fine.append(token if token.type == "RAW" else token.update("RAW"))
    return fine
