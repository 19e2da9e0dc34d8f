"""What a page shows of one entry or one claim."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from derivations.report.web.mathml import marked, mathml
from derivations.thesis.lines import Line
from derivations.thesis.notation import as_latex, laid_out
from derivations.thesis.typeset.layout import TIMES, Row

#: In characters of the terminal's drawing, which a phone holds about as many of.
_PIECE = 30


@dataclass(frozen=True)
class Display:
    """A formula under a name, typeset, with its source for copying. A narrow page wraps a row between its pieces."""

    name: str
    latex: str
    rows: Sequence[Sequence[Markup]]

    @classmethod
    def of(cls, name: str, formula: Line | str) -> "Display":
        """The formula, a line or LaTeX, as it is."""
        return cls(name, _source(formula), [list(map(mathml, row)) for row in _pieces(formula)])

    @classmethod
    def pair(cls, names: tuple[str, str], wrong: Line | str, right: Line | str) -> list["Display"]:
        """A wrong formula and the right one, with the difference marked."""
        layouts = _pieces(wrong), _pieces(right)
        both = map(iter, marked(*([piece for row in rows for piece in row] for rows in layouts)))
        return [
            cls(name, _source(formula), [[next(pieces) for _ in row] for row in rows])
            for name, formula, rows, pieces in zip(names, (wrong, right), layouts, both, strict=True)
        ]


def _source(formula: Line | str) -> str:
    return formula if isinstance(formula, str) else as_latex(formula)


def _pieces(formula: Line | str) -> list[list[str]]:
    if isinstance(formula, str):
        return [[formula]]
    rows = (laid_out(row).broken(_PIECE) for row in formula.rows())
    return [[Row(*(part for part in piece.parts if part is not TIMES)).latex() for piece in row] for row in rows]


@dataclass(frozen=True)
class Card:
    """Plain text here is escaped by the template."""

    anchor: str
    heading: str
    title: str
    section: str
    verdict: str
    badge: str = ""
    formulas: Sequence[Display] = ()
    notes: Sequence[tuple[str, str]] = ()
    #: Folded away until asked for.
    steps: Sequence[Display] = ()
    details: Sequence[tuple[str, str]] = ()
    links: Sequence[tuple[str, Sequence[str]]] = ()
    #: What must be read in one breath with the verdict.
    caveat: str = ""
