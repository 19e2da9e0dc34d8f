"""Formulas in plain text, as people type them."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import sympy as sp
from lark import Token

from derivations.readers.formulas import syntax
from derivations.readers.formulas.functions import FUNCTIONS
from derivations.readers.formulas.rows import FormulaReader
from derivations.readers.formulas.scope import Scope, every_reading
from derivations.readers.formulas.syntax import GREEK, Node, Row, Unreadable, offset
from derivations.readers.notations import fences
from numerics.errors import InputError

#: Other ways to write a sign, in either notation.
SPELLINGS = {
    **dict.fromkeys("−–‐‑", "-"),
    **dict.fromkeys("·⋅∙", "·"),
    **{"∗": "*", "∇": "nabla", "〈": "⟨", "〉": "⟩", "∥": "‖", "⟶": "->"},
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("′’", "'"),
    **dict.fromkeys(("~=", "≃", "≅"), "≈"),
    **{"==": "=", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "→": "->", "∼": "~", "≔": ":=", "+/-": "±"},
    **{"∞": "oo", "√": "sqrt", "∑": "sum", "∏": "prod", "∫": "int", "∂": "partial", "…": "...", "∈": "in"},
    **{"ℝ": "Reals", "ℤ": "Integers", "ℕ": "Naturals", "ℂ": "Complexes"},
    **GREEK,
}
_GREEK = "".join(GREEK)
_LOWERED = "₀-₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼ"
_TOKENS = {
    "BLANK": r"[\s\u200b\u2060\ufeff]+",
    "DOTS": r"\.\.\.|…",
    "NUMBER": r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?",
    "RELATION": r"<=|>=|==|(?<=\s)!=|!=(?!\s)|:=|~=|->|in\b|[=<>≈≃≅≤⩽≥⩾≠→~∼≡≔∈∝≪≫]",
    "NAME": rf"(?:[A-Za-z][A-Za-z0-9]*|[{_GREEK}][0-9]*)(?:(?:_[A-Za-z0-9{_GREEK}]+)+|[{_LOWERED}]+)?|[∞√∂∇ℝℤℕℂ]",
    "QUOTED": r"""(?:'[-+]{1,2}'|"[-+]{1,2}")(?=\s*\))""",
    "BIG": r"[∑∏∫]",
    "RAISED": r"[⁺⁻]?[⁰¹²³⁴-⁹ⁿ]+|[°†ᵀ]|\^†|\^\*(?!\*)",
    "SYMBOL": "[⊤%]",
    "CARET": r"\^(?!†)|\*\*",
    "SIGN": r"\+/-|[-+±∓−–‐‑]",
    "TIMES": r"[*·⋅×∙∗⊗∘]",
    "OVER": r"[/÷∕⁄]",
    "FRACTION": r"[¼-¾⅐-⅞]",
    "OPEN": r"[(\[{⌊⌈⟨〈]",
    "CLOSE": r"[)\]}⌋⌉⟩〉]",
    "BAR": "[|‖∥]",
    "COMMA": ",",
    "SEMICOLON": ";",
    "UNDERSCORE": "_",
    "PRIME": "['′’]",
    "BANG": "!!?",
    "OTHER": ".",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _TOKENS.items()), re.DOTALL)


def read_expression(text: str, names: Mapping[str, sp.Symbol | sp.FunctionClass] | None = None) -> sp.Expr:
    """The expression in a text, where the given names win over the built-in ones.

    >>> read_expression("2γ² + gamma(1/2) - 0.1j")
    2*gamma**2 + sqrt(pi) - I/10
    """
    return _read_sides(text, names or {}, 1)[0]


def read_equation(text: str, names: Mapping[str, sp.Symbol | sp.FunctionClass]) -> tuple[sp.Expr, sp.Expr]:
    """Both sides of ``left = right`` or ``left ≈ right``, where the given names win over the built-in ones.

    >>> read_equation("E = m c^2", {"E": sp.Symbol("E")})
    (E, c**2*m)
    """
    left, right = _read_sides(text, names, 2)
    return left, right


def _read_sides(text: str, names: Mapping[str, sp.Symbol | sp.FunctionClass], count: int) -> list[sp.Expr]:
    try:
        row = parse_text(text)
        relations = [node for node in row if node.kind == "relation"]
        if len(relations) != count - 1 or any(node.text not in ("=", "≈") for node in relations):
            wanted = "an equation, left = right," if count == 2 else "an expression without a relation"
            raise Unreadable(f"{wanted} is expected", relations[-1].at if relations else len(text))
        scope = Scope(names=dict(names))
        readings = every_reading(lambda choices: FormulaReader(row, scope, choices).sides(row))
        first, *others = (sides for sides, choices in readings if not choices.unlikely)
        for other in others:
            if [side.value for side in other] != [side.value for side in first]:
                both = " or ".join(" = ".join(side.text for side in sides) for sides in (first, other))
                raise Unreadable(f"this may mean {both}; add brackets or a *", readings[0][1].at)
    except Unreadable as failure:
        raise InputError(f"could not read {text[:200]!r} at column {(failure.at or 0) + 1}: {failure}") from None
    return [side.value for side in first]


def parse_text(text: str, start: int = 0) -> Row:
    """The row of nodes in a text that begins at this offset of its source."""
    if len(text) > syntax.LONGEST_FORMULA:
        raise Unreadable(f"the formula is longer than {syntax.LONGEST_FORMULA} characters", start)
    return syntax.parse(fences.paired(list(_tokens(text, start))), "text.lark", _Builder)


def _tokens(text: str, start: int) -> Iterator[Token]:
    for match in _TOKEN.finditer(text):
        kind, value, at = str(match.lastgroup), match.group(), start + match.start()
        if kind == "OTHER":
            raise Unreadable(f"the character {value!r} has no meaning in a formula", at)
        if kind == "FRACTION":
            yield from _fraction(value, at)
        elif kind != "BLANK":
            yield Token(kind, value if kind == "NAME" else SPELLINGS.get(value, value).replace("−", "-"), at)


def _fraction(glyph: str, at: int) -> list[Token]:
    top, bottom = unicodedata.normalize("NFKC", glyph).split("⁄")
    parts = (("OPEN", "("), ("NUMBER", top), ("OVER", "/"), ("NUMBER", bottom), ("CLOSE", ")"))
    return [Token(kind, value, at) for kind, value in parts]


def _name(text: str, at: int) -> Node:
    if text.isdigit():
        return Node("number", text, at)
    spelling = "".join(SPELLINGS.get(character, character) for character in text)
    return Node("letter" if len(text) == 1 and text != "√" else "word", spelling, at)


class _Builder(syntax.RowBuilder):
    def name(self, tokens: list[Token]) -> Node:
        text, at = str(tokens[0]), offset(tokens[0])
        if text in FUNCTIONS:
            return Node("word", text, at)
        text = re.sub(f"[{_LOWERED}]+", lambda low: "_" + unicodedata.normalize("NFKC", low.group()), text)
        base, _, sub = text.partition("_")
        node = Node("big", base, at) if base == "lim" else _name(base, at)
        return node.marked(Node("sub", "", at, ((_name(sub, at),),))) if sub else node

    def subscript(self, parts: list[Any]) -> Node:
        atom = parts[1]
        return Node("sub", "", offset(parts[0]), atom.rows if atom.kind == "group" else ((atom,),))

    def marked(self, nodes: list[Node]) -> Node:
        base, mark = nodes
        exponent = mark.rows[0][-1] if mark.text == "open" else None
        if exponent and exponent.kind == "number" and exponent.script("sub"):  # x^2_1 is x_1^2.
            power = replace(mark, rows=((*mark.rows[0][:-1], exponent.without("sub")),))
            return base.marked(*exponent.without("sup", "prime", "bang").marks, power)
        return super().marked(nodes)

    def power(self, parts: list[Any]) -> Node:
        caret, *signs, exponent = parts
        if exponent.kind == "group" and exponent.text == "{" and not exponent.marks and not signs:
            return Node("sup", "", offset(caret), exponent.rows)
        # "open": without braces, the exponent may go on in the row, as it does in 2^sin(x).
        return Node("sup", "open", offset(caret), ((*(self.leaf([sign]) for sign in signs), exponent),))

    def raised(self, tokens: list[Token]) -> Node:
        at = offset(tokens[0])
        if (sign := tokens[0][-1].replace("ᵀ", "⊤")) in "°†⊤*":
            return Node("sup", "", at, ((Node("times" if sign == "*" else "symbol", sign, at),),))
        return Node("sup", "", at, (parse_text(unicodedata.normalize("NFKC", tokens[0]), at),))
