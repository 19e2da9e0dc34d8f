"""Upright text in a formula, which may be a name, a function, a unit or a remark."""

import re

from lark import Token

_PREFIXED = "m|g|s|A|K|mol|Hz|N|Pa|J|W|C|V|F|S|Wb|T|H|L|l|eV|Wh|Ah|VA|bar|rad|pc|yr|cal|Bq|Gy|Sv|Ω|[Oo]hms?|M|G|B|bit"
_PLAIN = """h|hrs?|min|sec|sr|cd|lm|lx|dB[mWi]?|Np|deg|°[CF]?|Å|atm|[Tt]orr|psi|mmHg|ft|lbf?|lbm|mph|rpm|amu|Da|u|AU|ly
    |ergs?|dynes?|dyn|Btu|BTU|hp|gal|mi|ppm|Jy|days?|years?|hours?|minutes?|seconds?|[Mm]et(?:er|re)s?|[Vv]olts?
    |[Ww]atts?|[Jj]oules?|[Nn]ewtons?|[Kk]elvin|[Aa]mp(?:ere)?s?|degrees?|radians?|grams?|lit(?:er|re)s?|miles?|feet"""
_SYMBOL = rf"(?:[fpnuµmcdhkMGT]?(?:{_PREFIXED})|{_PLAIN})(?![A-Za-z])(?:\^\{{?[-+]?[\d/.]+\}}?)?"
_UNIT = re.compile(rf"(?:1?/)?\(?{_SYMBOL}(?:[ ]*[/·.*]?[ ]*\(?{_SYMBOL}\)?)*", re.VERBOSE)
_PLAINLY_A_UNIT = re.compile(r"kg|[kMG]?Hz|mol|[kMG]?eV|[cmnk]m|dB|.*/.*")
_DIFFERENTIAL = re.compile(r"d[A-Za-z]")
_SPELLED = {r"\mu": "µ", "μ": "µ", r"\upmu": "µ", r"\Omega": "Ω", r"\cdot": "·", r"\AA": "Å", "~": " ", "$": ""}
_SPELLED |= dict.fromkeys((r"\,", r"\;", r"\:", "\\ ", r"\quad", r"\qquad"), " ") | {r"\!": "", r"\_": "_", r"\%": "%"}
_CONNECTIVE = re.compile(
    r"""\W*(?:for|if|when|whenever|where|with|and|or|as|so|at|in|on|is|are|then|thus|hence|but|since|because|by|using
    |from|see|otherwise|else|elsewhere|such|subject|s\.t|i\.e|e\.g|provided|let|we|therefore|exists|und|mit|oder|f.r
    |et|avec|pour|donc|si|para|con)\b|.*:\s*$|\s*\(""",
    re.VERBOSE | re.IGNORECASE,
)
_BEFORE = ("RELATION", "SIGN", "TIMES", "OVER", "OPEN", "LBRACE", "MID")
_AFTER = ("RELATION", "TIMES", "OVER", "UNDERSCORE", "CARET")
_UNSEEN = ("SPACE", "BLANK", "LABEL", "CELL")


def plain(tokens: list[Token]) -> str:
    """Raw tokens as text, with their spaces, and without the commands that only set a font."""
    kept = (_SPELLED.get(token, token) for token in tokens if not re.match(r"\\(?:text|math|rm|it|bf|mbox|em)", token))
    text = re.sub(r"\^\{?\\circ\}?|\\degree", "°", "".join(kept))
    return re.sub(r"\s+", " ", re.sub(r"(\^\{[^{}]*\})|[{}]", lambda braces: braces[1] or "", text))


def names_a_unit(text: str) -> bool:
    """Whether some text is spelled like a unit."""
    return len(text) <= 40 and bool(_UNIT.fullmatch(text))


def is_unit(text: str, before: list[Token], follower: str) -> bool:
    """Whether upright text is a unit, to judge by the tokens before it and the one after it."""
    bare = re.sub(r"(?<=µ) ", "", text.strip(" .,;"))
    if len(bare) > 40 or not _UNIT.fullmatch(bare) or follower in ("_", "(", "[", r"\left", "'"):
        return False
    if (
        bare != "dB"
        and _DIFFERENTIAL.fullmatch(bare)
        and any(token.type == "BIG" or token == "frac" for token in before)
    ):
        return False
    if _PLAINLY_A_UNIT.fullmatch(bare) or any(token.type == "UNIT" for token in before) or _ends_in_number(before):
        return True
    is_apart = text.startswith(" ") or (bool(before) and before[-1].type == "SPACE")
    return is_apart and bool(before) and follower in ("", ",", ".", "\\\\", "=", r"\end", r"\approx", r"\label")


def _ends_in_number(tokens: list[Token]) -> bool:
    """Whether the term that these tokens end with is a number so far."""
    has_digit = False
    for place in range(len(tokens) - 1, -1, -1):
        token = tokens[place]
        is_exponent = place > 0 and tokens[place - 1].type in ("LBRACE", "CARET")
        if token.type in ("RELATION", "BREAK", "QUAD", "COMMA") or (token.type == "SIGN" and not is_exponent):
            break
        if token.type in ("LETTER", "ROMAN", "WORD") and token not in ("pi", "mu"):
            return has_digit and any(other.type == "SPACE" for other in tokens[-1:]) and tokens[-2].type == "NUMBER"
        has_digit |= token.type == "NUMBER"
    return has_digit


def joined_units(tokens: list[Token]) -> list[Token]:
    """The tokens with µ, Ω and the degree sign drawn into the unit that they belong to."""
    done: list[Token] = []
    for token in tokens:
        if token.type == "UNIT" and done[-1:] == ["mu"]:
            token = done.pop().update("UNIT", "µ" + token)
        elif token == "Omega" and done and done[-1].type in ("ROMAN", "UNIT") and done[-1] in ("k", "M", "m", "G"):
            prefix = done.pop()
            token = prefix.update("UNIT", prefix + "Ω")
        elif token.type in ("UNIT", "ROMAN") and token in ("C", "F") and (length := _degree_sign(done)):
            token, done = done[-length].update("UNIT", "°" + token), done[:-length]
        done.append(token)
    return done


def _degree_sign(tokens: list[Token]) -> int:
    """How many tokens at the end make up a degree sign."""
    sign = re.search(r"␣?(?:\{\})?\^(?:∘|\{∘\})␣?$", "".join(token[:1] or "?" for token in tokens[-8:]))
    return len(sign.group()) if sign else 0


def with_names(tokens: list[Token]) -> list[Token]:
    """The tokens with a WORD for each piece of text that stands where a quantity does, as in \\text{area} = ab."""
    seen = [place for place, token in enumerate(tokens) if token.type not in _UNSEEN]
    done, edge = list(tokens), Token("END", "")
    for count, place in enumerate(seen):
        if (text := tokens[place]).type == "TEXT":
            before = tokens[seen[count - 1]] if count else edge
            after = tokens[seen[count + 1]] if count + 1 < len(seen) else edge
            name = re.sub(r"\W+", "_", text).strip("_")
            is_name = name and _is_operand(text, before, after)
            done[place] = text.update("WORD", name) if is_name else text.update(value=text.strip())
    return done


def _is_operand(text: Token, before: Token, after: Token) -> bool:
    is_between = before.type in _BEFORE and after.type in (*_AFTER, "SIGN", "CLOSE")
    if _CONNECTIVE.match(text) and not is_between:
        return False
    if before.type in _BEFORE and before != "->":
        return not (before.type == "LBRACE" and text != text.strip() and after.type not in ("RBRACE", *_AFTER, "SIGN"))
    if after.type in _AFTER and after != "->":
        return before.type not in ("NUMBER", "LETTER", "CLOSE", "RBRACE") or not text.startswith(" ")
    is_word = text.isalnum()
    return (is_word and after.type == "OPEN") or (after.type == "SIGN" and before.type in ("END", "BREAK") and is_word)


def is_phrase(text: str) -> bool:
    """Whether upright mathematics is really prose, as \\mathrm{for\\ all} is."""
    is_words = bool(re.fullmatch(r"[A-Za-z .,:]+", text))
    return (
        is_words
        and (bool(_CONNECTIVE.fullmatch(text.strip())) or bool(re.search(r"\w\w \w\w|:", text)))
        and (not text.startswith("arg"))
        and text.strip() not in ("si", "Si", "in")
    )
