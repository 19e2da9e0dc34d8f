"""The numbered equations in the DLMF's HTML pages, each with its printed conditions and its list of symbols."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_MATH = re.compile(r'<math[^>]*?alttext="([^"]*)".*?</math>', re.DOTALL)
_HEADING = "¶"
_TABLE = re.compile(r'<table class="ltx_equation[^"]*" id="[^"]*">.*?</table>', re.DOTALL)


@dataclass(frozen=True)
class Equation:
    """One formula. Several that share a number get a letter after it."""

    number: str
    latex: str
    #: Prose with its mathematics between dollar signs.
    conditions: tuple[str, ...]
    #: What the page says of each symbol, as in ("z", "complex variable").
    symbols: tuple[tuple[str, str], ...]
    defines: tuple[str, ...]
    #: The prose since the last heading, and that which follows the run of equations that this one stands in.
    before: str
    after: str


def equations(page: Path) -> Iterator[Equation]:
    """The equations of one section."""
    source = _MATH.sub(lambda math: "$" + re.sub(r"%\s*\n", "", math[1]) + "$", page.read_text(encoding="utf-8"))
    tables = list(_TABLE.finditer(source))
    edges = [0, *(edge for table in tables for edge in table.span()), len(source)]
    prose = [_prose(source[start:stop]) for start, stop in zip(edges[::2], edges[1::2], strict=True)]
    before = ""
    for place, table in enumerate(tables):
        before = (before + " " + prose[place]).rpartition(_HEADING)[2]
        after = next((text for text in prose[place + 1 :] if text not in ("", "and", "or")), "")
        for part in re.split(r'(?=<span class="ltx_tag ltx_tag_equation)', table[0])[1:]:
            yield from _numbered(part, before, after)


def _numbered(part: str, before: str, after: str) -> Iterator[Equation]:
    body, _, notes = part.partition('<div class="ltx_metadata')
    number = plain(body[: body.index("</span>")])
    conditions = tuple(plain(text) for text in re.findall(r'<span class="ltx_constraint">(.*?)</td>', body, re.DOTALL))
    formulas = formulas_in(body)
    for letter, latex in zip("abcdefghijklmnopqrstuvwxyz", formulas, strict=False):
        name = number + letter * (len(formulas) > 1)
        defines = tuple(symbol for symbol, _ in _listed(notes, "Defines"))
        yield Equation(name, latex, conditions, _listed(notes, "Symbols"), defines, before, after)


def formulas_in(table: str) -> list[str]:
    """The formula of each row; a row that starts with a relation or a sign goes on from the one before."""
    formulas: list[str] = []
    for row in table.split("<tr"):
        cells = [cell for cell in re.findall(r"<td.*?</td>", row, re.DOTALL) if "ltx_constraint" not in cell]
        parts = (math for cell in cells for math in re.findall(r"\$([^$]*)\$", cell))
        latex = " ".join(html.unescape(part).replace(r"\displaystyle", " ").strip() for part in parts)
        if formulas and re.match(r"[=+]|\\(?:sim|leq|geq)\b", latex):
            formulas[-1] = formulas[-1].rstrip(",") + latex
        elif latex:
            formulas.append(latex)
    parts = (part for formula in formulas for part in re.split(r"(?<=\\right\)),  +|(?<=\}),  +", formula))
    return [re.sub(r"[,.;](?=\}?$)", "", part.strip()) for part in parts]


def _listed(notes: str, heading: str) -> tuple[tuple[str, str], ...]:
    section = re.search(rf"<dt>{heading}:</dt>\s*<dd>(.*?)</dd>", notes, re.DOTALL)
    items = (
        re.findall(r"<(?:a|span)[^>]*>\s*\$([^$]*)\$[^:<]*:(.*?)</(?:a|span)>", section[1], re.DOTALL)
        if section
        else []
    )
    return tuple((html.unescape(symbol), plain(meaning)) for symbol, meaning in items)


def _prose(source: str) -> str:
    source = re.sub(r"<dl>.*?</dl>|<figure.*?</figure>", "", source, flags=re.DOTALL).replace("ⓘ", "")
    return plain(re.sub(r"<h[12] .*?</h[12]>", _HEADING, source, flags=re.DOTALL))


def plain(source: str) -> str:
    """HTML as one line of text."""
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", source)).split())
