"""Formulas in LaTeX, as they stand in papers: their tokens tidied, and then parsed."""

import re

from lark import Token

from derivations.readers.formulas import syntax
from derivations.readers.formulas.patterns.compounds import with_increments
from derivations.readers.formulas.syntax import Row, Unreadable, offset, split
from derivations.readers.notations.latex_nodes import LatexBuilder
from derivations.readers.notations.latex_tokens import refuse_unknown

# Tokens are matched by shape: 0 is a digit, and ^ takes one digit as its argument.
_SHAPES = {"NUMBER": "0", "CARET": "^", "UNDERSCORE": "^"}
_DIGITS = r"0{1,3}(?:\{,\}000){2,}|0+(?:␣000(?!0))*"
_DECIMALS = r"(?:\.|\{,\})0+(?:␣(?!00\^)0{2,5})*"
_NUMBER = re.compile(rf"(?P<script>\^0)|(?P<number>(?:{_DIGITS})?(?:(?<!0\{{,\}}000){_DECIMALS})|{_DIGITS})|.")
_SCIENTIFIC = re.compile(r"(?:1|\d*\.\d+)[eE][-+]?\d+|\d+[eE]\d+")
_OTHERWISE = re.compile(r"\W*(?:otherwise|else|elsewhere|sonst|sinon|o\.?[w/]\.?w?)\W*", re.IGNORECASE)
_FILLER = re.compile(r"\W*(?:if|for(?: all)?|when|f.r|falls|wenn|si|pour)\W*", re.IGNORECASE)
_SCRIPTS = ("UNDERSCORE", "CARET")
_STARTS = ("", "SPACE", "RELATION", "SIGN", "TIMES", "OPEN", "LBRACE")


def parse_tokens(tokens: list[Token]) -> Row:
    """The row of nodes that some tokens make."""
    tokens = [token.update("SPACE", "␣") if token.type == "QUAD" else token for token in tokens]
    tokens = _numbers(_single_spaces([token for token in tokens if token.type not in ("BLANK", "LABEL")]))
    tokens = _spaces(_dots(_big_letters(_prose(_exponents(tokens)))))
    refuse_unknown(tokens)
    return with_increments(split(syntax.parse(tokens, "latex.lark", LatexBuilder))[0])


def _single_spaces(tokens: list[Token]) -> list[Token]:
    pairs = zip([Token("START", ""), *tokens], tokens, strict=False)
    return [token for before, token in pairs if token.type != "SPACE" or before.type not in ("SPACE", *_SCRIPTS)]


def _numbers(tokens: list[Token]) -> list[Token]:
    """Join digits into numbers, except where TeX takes one digit as a whole subscript or superscript."""
    shape = "".join(map(_shape, tokens))
    joined: list[Token] = []
    for match in _NUMBER.finditer(shape):
        run = tokens[match.start() : match.end()]
        digits = "".join(run).replace("␣", "")
        if match["script"] and re.match(r"\.?0", shape[match.end() : match.end() + 2]) and _touch(tokens, match.end()):
            raise Unreadable("TeX takes only the first digit here; put the number in braces", offset(run[1]))
        if match["number"] and re.fullmatch(r"[1-9]\d{0,2}\{,\}\d{3}", digits):
            raise Unreadable("this comma may mark thousands or decimals; write a point or nothing", offset(run[0]))
        point = "" if digits.count(",") > 1 or "." in digits else "."
        joined += [run[0].update("NUMBER", digits.replace("{,}", point))] if match["number"] else run
    return joined


def _exponents(tokens: list[Token]) -> list[Token]:
    """Join a number as programs print it, such as 6.02e23 or 1e-3. Only 2e-3 may as well be twice e, less 3."""
    done: list[Token] = []
    for token in tokens:
        done.append(token)
        for run in (done[-3:], done[-4:]) if token.type == "NUMBER" else ():
            is_typed = offset(token) - offset(run[0]) == len("".join(run[:-1]))
            if run[0].type == "NUMBER" and is_typed and _SCIENTIFIC.fullmatch("".join(run)) and len(run) > 2:
                done[-len(run) :] = [run[0].update(value="".join(run))]
                break
    return done


def _touch(tokens: list[Token], place: int) -> bool:
    return offset(tokens[place]) == offset(tokens[place - 1]) + 1


def _shape(token: Token) -> str:
    is_plain = token in (".", "{", ",", "}", "␣") and token.type not in ("OPEN", "TEXT")
    return _SHAPES.get(token.type, str(token) if is_plain else "?")


def _prose(tokens: list[Token]) -> list[Token]:
    """Text is a label in a script, and a filler or "otherwise" in the condition of a case."""
    kept: list[Token] = []
    scripts: list[str] = []
    for token in tokens:
        before = kept[-1].type if kept else ""
        if token.type == "LBRACE":
            scripts.append(before * (before in _SCRIPTS))
        elif token.type == "RBRACE" and scripts:
            scripts.pop()
        if token.type in ("TEXT", "STOP", "UNKNOWN") and (any(scripts) or before in _SCRIPTS):
            kept += _label(token, is_below="UNDERSCORE" in (*scripts, before))
        elif token.type == "TEXT":
            kept += _words(token)
        elif token.type == "COMMAND" and token == "bold" and [t.type for t in kept[-2:]] == ["CARET", "LBRACE"]:
            kept.append(token.update(value="falling"))  # An underlined exponent.
        else:
            if token.type in _SCRIPTS and before in _STARTS and not _is_lone_sign(kept):  # \,_2F_1
                kept += [token.update("LBRACE", "{"), token.update("RBRACE", "}")]
            while (
                token.type in ("END", "BREAK", "CELL")
                and kept
                and kept[-1].type in ("STOP", "COMMA", "SEMICOLON", "SPACE")
            ):
                kept.pop()
            kept.append(token)
    return kept


def _big_letters(tokens: list[Token]) -> list[Token]:
    """The letters Σ and Π with a range below them stand for the signs of a sum and a product."""
    done = list(tokens)
    for place, token in enumerate(tokens):
        if token.type == "LETTER" and token in ("Sigma", "Pi"):
            below = [after.type for after in tokens[place + 1 : place + 5]]
            if below == ["UNDERSCORE", "LBRACE", "LETTER", "RELATION"] and tokens[place + 4] == "=":
                done[place] = token.update("BIG", "sum" if token == "Sigma" else "prod")
    return done


def _dots(tokens: list[Token]) -> list[Token]:
    """A full stop before a vector or after ∇ is a dot product, unless it is spaced as the end of a sentence."""
    done = list(tokens)
    for place in range(1, len(tokens) - 1):
        before, stop, after = tokens[place - 1 : place + 2]
        if stop.type == "STOP" and before.type in ("LETTER", "RBRACE", "CLOSE", "PRIME"):
            first = tokens[place + 2] if after.type == "LBRACE" and tokens[place + 2 :] else after
            is_vector = first.endswith("bold") or first in ("vec", "hat", "nabla")
            if before == "nabla" or (is_vector and (_touch(tokens, place + 1) or not _touch(tokens, place))):
                done[place] = stop.update("TIMES", "·")
    return done


def _is_lone_sign(tokens: list[Token]) -> bool:
    """Whether the last token is a whole script, as the + of a_+^2 is."""
    return len(tokens) > 1 and tokens[-2].type in _SCRIPTS and tokens[-1].type != "LBRACE"


def _label(token: Token, is_below: bool) -> list[Token]:
    if token.type == "UNKNOWN":
        return [token.update("SYMBOL", token.removeprefix("\\")) if is_below else token]
    return [token.update("WORD", word)] if (word := re.sub(r"\W", "", token)) else []


def _words(text: Token) -> list[Token]:
    if _OTHERWISE.fullmatch(text):
        return [text.update("WORD", "True")]
    return [] if _FILLER.fullmatch(text) else [text]


def _spaces(tokens: list[Token]) -> list[Token]:
    """Keep a space only between two operands, where it may end a function's argument."""
    operands = ("NUMBER", "LETTER", "ROMAN", "WORD", "OPEN", "FRAC", "COMMAND", "ROOT", "LBRACE")
    ends = ("NUMBER", "LETTER", "ROMAN", "CLOSE", "RBRACE", "PRIME", "BANG")
    padded = [Token("START", ""), *tokens, Token("END", "")]
    neighbours = zip(padded, tokens, padded[2:], strict=False)
    return [
        t for before, t, after in neighbours if t.type != "SPACE" or (before.type in ends and after.type in operands)
    ]
