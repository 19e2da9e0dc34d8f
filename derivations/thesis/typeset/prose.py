"""Sentences with mathematical letters in them, as LaTeX that any engine compiles."""

import re

from derivations.thesis.typeset.letters import GREEK, LOWERED, latex_of_greek

_BELOW = {sign: plain for plain, sign in LOWERED.items()}
_ABOVE = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ", "0123456789+-()n", strict=True))
_SIGNS = {
    "−": "-",
    "′": "'",
    "×": r"\times",
    "·": r"\cdot",
    "∇": r"\nabla",
    "∂": r"\partial",
    "∞": r"\infty",
    "√": r"\surd",
    "∫": r"\int",
    "∬": r"\iint",
    "±": r"\pm",
    "→": r"\to",
    "≤": r"\le",
    "≥": r"\ge",
    "≪": r"\ll",
    "≈": r"\approx",
    "≠": r"\ne",
    "∼": r"\sim",
    "…": r"\dots",
    "§": r"\S",
    "°": r"{}^\circ",
    **{sign: sign for sign in "<>|"},
}
_LETTERS = f"A-Za-z{''.join(GREEK.values())}"
_MARKS = f"{''.join(_BELOW)}{''.join(_ABOVE)}′"
#: A word of letters with a Greek one, a mark or a subscript in it; or a lone letter or sign.
_SUBSCRIPT = rf"_[{_LETTERS}0-9]+(?:,[a-z]+)?"
_MATHEMATICS = re.compile(
    rf"[{_LETTERS}0-9∇∂]*(?:[{''.join(GREEK.values())}{_MARKS}]|{_SUBSCRIPT})(?:[{_LETTERS}0-9{_MARKS}]|{_SUBSCRIPT})*"
    rf"|(?<![\w'\\-])(?:[b-zB-HJ-Z]|a(?=[.:,;]|$)|(?<=of )I|I(?= and K))(?![\w'])"
    rf"|[{re.escape(''.join(_SIGNS))}]"
)
_PART = re.compile(rf"{_SUBSCRIPT}|[{''.join(_BELOW)}]+|[{''.join(_ABOVE)}]+|sinh?|cosh?|TM|.")


def prose(text: str) -> str:
    r"""The sentence as LaTeX.

    >>> print(prose("H_φ falls as 1/ρ², by 5%"))
    $H_{\varphi}$ falls as 1/$\rho^{2}$, by 5\%
    """
    escaped = re.sub(r"[%&#${}]", lambda found: "\\" + found[0], text).replace("^", r"\^{}")
    return _MATHEMATICS.sub(lambda found: f"${_word(found[0])}$", escaped).replace("$$", " ")


def _word(word: str) -> str:
    return re.sub(r" (?![A-Za-z])", "", " ".join(map(_part, _PART.findall(word))))


def _part(part: str) -> str:
    if part[0] == "_":
        words = [rf"\mathrm{{{each}}}" if each.isascii() and each[1:] else _word(each) for each in part[1:].split(",")]
        return f"_{{{','.join(words)}}}"
    if part[0] in _BELOW:
        return f"_{{{''.join(_BELOW[sign] for sign in part).replace('−', '-')}}}"
    if part[0] in _ABOVE:
        return f"^{{{''.join(_ABOVE[sign] for sign in part)}}}"
    return rf"\mathrm{{{part}}}" if len(part) > 1 else latex_of_greek(part) or _SIGNS.get(part, part)
