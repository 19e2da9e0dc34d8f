"""Where a formula in a LaTeX file ends, though macros may stand for its delimiters."""

import re
from collections.abc import Callable
from itertools import islice

from lark import Token

from derivations.readers.files.latex.vocabulary import DISPLAYS, HEADINGS, OPENER
from derivations.readers.formulas.syntax import LONGEST_FORMULA, offset
from derivations.readers.notations.macros import DEFINER, Macro, Macros, Stream

INTERTEXT = (r"\intertext", r"\shortintertext")
_DELIMITER = re.compile(rf"\\(?:begin|end)\{{{DISPLAYS.pattern}\}}|(?<!\\)\\[\])]|\$\$|intertext")


def spelled(token: Token, stream: Stream) -> str:
    r"""A token just taken, with the name that follows a ``\begin`` or an ``\end``."""
    return f"{token}{{{stream.environment()}}}" if token in (r"\begin", r"\end") else str(token)


def opening_arguments(name: str, command: Token, stream: Stream) -> list[Token]:
    """Use up the arguments of a display's environment, and give what the formula starts with."""
    name = name.removesuffix("*")
    if name in ("IEEEeqnarray", "empheq", "dmath", "darray", "dseries"):
        stream.optional(command)
    if name.endswith(("alignat", "IEEEeqnarray", "empheq")):
        stream.argument(command)
    if not name.endswith("numcases"):
        return []
    left = stream.argument(command)
    return [*left, *(Token("RAW", text, offset(command)) for text in (r"\begin", *"{cases}"))] if left else []


def customary_closer(command: Token, stream: Stream) -> str | None:
    r"""``\ee`` for an undefined ``\be``, and so on, if it does follow."""
    if not (match := OPENER.fullmatch(command)) or not (match["rest"] or match["way"] == "BEQ"):
        return None
    closer = "\\" + {"b": "e", "begin": "end", "BEQ": "EEQ"}[match["way"]] + (match["rest"] or "")
    return closer if closer in map(str, islice(stream.tokens, LONGEST_FORMULA)) else None


def formula(closer: str, stream: Stream, aside: Callable[[Token], None]) -> tuple[list[Token], Token] | None:
    """The tokens before the closer or an \\intertext, and that token. If neither comes, the tokens are put back.

    Comments and definitions on the way are handed to `aside`.
    """
    taken: list[Token] = []
    depth, is_inline = 0, closer in ("$", r"\)")
    while stream.tokens and len(taken) < 10 * LONGEST_FORMULA:
        token = stream.tokens.popleft()
        text = spelled(token, stream)
        if token.type == "COMMENT" or (text[0] == "\\" and DEFINER.fullmatch(text)):
            aside(token)
        elif text[0] == "\\" and text != closer and _delimits(stream.meaning(token), stream.macros):
            stream.expand(token)
        elif _closes(text, closer, depth, stream) or (text in INTERTEXT and not is_inline):
            return taken, token
        elif _interrupts(token, text, closer, stream) and (is_inline or "".join(taken).strip()):
            taken.append(token)
            break
        else:
            depth += (text == "{") - (text == "}")
            taken.append(token)
    stream.push(taken)
    return None


def _closes(text: str, closer: str, depth: int, stream: Stream) -> bool:
    if text == "$" and closer == "$$" and stream.tokens and stream.tokens[0] == "$":
        return bool(stream.tokens.popleft())
    if text.startswith(r"\end{") and text.replace("*", "") == closer.replace("*", ""):
        return stream.argument(stream.tokens[0]) is not None
    return text == closer and (depth <= 0 or closer != "$")


def _interrupts(token: Token, text: str, closer: str, stream: Stream) -> bool:
    """Whether this cannot stand in a formula, so that its closer must have been forgotten."""
    if token.type == "PAR":
        return closer in ("$", "$$", r"\)")
    if text.startswith(r"\begin{"):
        return bool(DISPLAYS.fullmatch(text[7:-1]))
    return text in HEADINGS or text == r"\end{document}" or (text == r"\[" and text not in stream.macros)


def _delimits(macro: Macro | None, macros: Macros, depth: int = 3) -> bool:
    """Whether an author's macro opens or closes a formula."""
    if macro is None:
        return False
    if _DELIMITER.search("".join(macro.body)):
        return True
    return depth > 0 and any(_delimits(macros.get(text), macros, depth - 1) for text in set(macro.body))
