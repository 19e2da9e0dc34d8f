"""The parts of a set formula. Each gives itself as LaTeX, as one line of text, and as a drawing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

from derivations.thesis.typeset.boxes import Box, beside, bracket, stacked

_RAISED = dict(zip("0123456789+−()n*°", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ*°", strict=True))
_LATEX_BRACKETS = {"{": r"\{", "": "."}


class Part(Protocol):
    """Any part of a formula."""

    def latex(self) -> str: ...

    def text(self) -> str: ...

    def box(self) -> Box: ...


@dataclass(frozen=True)
class Atom:
    """A letter, a number or a sign."""

    written: str
    source: str
    #: Whether a formula that is too wide may be broken before it; the highest rank is tried first.
    break_rank: int = 0

    def latex(self) -> str:
        return self.source

    def text(self) -> str:
        return self.written

    def box(self) -> Box:
        return Box.of(self.written)


PLUS, MINUS, NEGATIVE = Atom(" + ", "+", 2), Atom(" − ", "-", 2), Atom("−", "-")
TIMES, COMMA = Atom(" × ", r"\times"), Atom(", ", ",")
#: Between two factors that stand apart, and between two that touch.
GAP, TOUCH = Atom(" ", r"\,", 1), Atom("", "")


class Row:
    """Parts from left to right."""

    def __init__(self, *parts: Part) -> None:
        self.parts: list[Part] = [each for part in parts for each in (part.parts if isinstance(part, Row) else [part])]

    def latex(self) -> str:
        return " ".join(filter(None, (part.latex() for part in self.parts)))

    def text(self) -> str:
        """A slash must not seem to reach over the next factor."""
        pairs = zip(self.parts, [*self.parts[1:], None], strict=False)
        return "".join((Fenced(a) if isinstance(a, Fraction) and b == GAP else a).text() for a, b in pairs)

    def box(self) -> Box:
        return beside(part.box() for part in self.parts)

    def broken(self, width: int) -> list["Row"]:
        """The row in pieces of at most this width, as far as its signs allow."""
        if self.box().width <= width:
            return [self]
        pieces = [Row()]
        opened = Row(
            *(part.opened() if isinstance(part, Fenced) and part.box().width > width else part for part in self.parts)
        )
        for run in opened._runs(3, width):
            if pieces[-1].parts and Row(pieces[-1], run).box().width > width:
                pieces.append(Row(TIMES, *run.parts[1:]) if run.parts[0] == GAP else run)
            else:
                pieces[-1] = Row(pieces[-1], run)
        return pieces

    def _runs(self, rank: int, width: int) -> Iterator["Row"]:
        """The stretches between the signs of this rank; one that is too wide is cut at the next rank."""
        starts = [0] + [i for i, part in enumerate(self.parts) if i and getattr(part, "break_rank", 0) == rank]
        for start, end in zip(starts, [*starts[1:], None], strict=True):
            run = Row(*self.parts[start:end])
            yield from run._runs(rank - 1, width) if rank > 1 and run.box().width > width else [run]


@dataclass(frozen=True)
class Fenced:
    """A part in brackets."""

    body: Part
    opening: str = "("
    closing: str = ")"

    def latex(self) -> str:
        body = self.body.latex()
        opening, closing = (_LATEX_BRACKETS.get(sign, sign) for sign in (self.opening, self.closing))
        is_tall = any(word in body for word in (r"\frac", r"\sum", r"\int", r"\begin", r"\left", "e^"))
        return rf"\left{opening} {body} \right{closing}" if is_tall or opening != "(" else f"({body})"

    def opened(self) -> Part:
        """With brackets of a fixed size, between which a line may be broken."""
        if self.opening != "(":
            return self
        left, right = (r"\biggl(", r"\biggr)") if len(self.body.box().rows) > 1 else "()"
        return Row(Atom("(", left), self.body, Atom(")", right))

    def text(self) -> str:
        return f"{self.opening}{self.body.text()}{self.closing}"

    def box(self) -> Box:
        body = self.body.box()
        return beside([bracket(self.opening, body), body, bracket(self.closing, body)])


def _guarded(part: Part, loose: Sequence[Part]) -> Part:
    """The part, in brackets if it holds one of these signs or ends in a fraction."""
    parts = Row(part).parts
    return Fenced(part) if isinstance(parts[-1], Fraction) or any(each in loose for each in parts) else part


@dataclass(frozen=True)
class Fraction:
    """With a bar, or with a slash if it must stay on the line."""

    top: Part
    bottom: Part
    slashed: bool = False

    def latex(self) -> str:
        return self._with_slash().latex() if self.slashed else rf"\frac{{{self.top.latex()}}}{{{self.bottom.latex()}}}"

    def text(self) -> str:
        return self._with_slash().text()

    def box(self) -> Box:
        if self.slashed:
            return Box.of(self.text())
        top, bottom = self.top.box(), self.bottom.box()
        return stacked([top, Box.of("─" * max(top.width, bottom.width)), bottom], len(top.rows))

    def _with_slash(self) -> Row:
        return Row(_guarded(self.top, (PLUS, MINUS)), Atom("/", "/"), _guarded(self.bottom, (PLUS, MINUS, GAP, TOUCH)))


@dataclass(frozen=True)
class Power:
    """A base with an exponent."""

    base: Part
    exponent: Part

    def latex(self) -> str:
        base = self.base.latex()
        # A second superscript needs braces round the first.
        is_raised = isinstance(self.base, Atom) and ("^" in base or base.endswith("'"))
        return f"{f'{{{base}}}' if is_raised else base}^{{{self.exponent.latex()}}}"

    def text(self) -> str:
        return self.base.text() + self._raised()

    def box(self) -> Box:
        base = self.base.box()
        return beside([base, Box((self._raised(),), base.axis)]) if base.axis else Box.of(self.text())

    def _raised(self) -> str:
        exponent = self.exponent.text()
        if set(exponent) <= _RAISED.keys():
            return "".join(_RAISED[sign] for sign in exponent)
        return f"^{exponent}" if len(exponent) == 1 else f"^({exponent})"


@dataclass(frozen=True)
class Exponential:
    """e to a power, which a terminal cannot raise."""

    exponent: Part

    def latex(self) -> str:
        return f"e^{{{self.exponent.latex()}}}"

    def text(self) -> str:
        return f"exp({self.exponent.text()})"

    def box(self) -> Box:
        return Box.of(self.text())


@dataclass(frozen=True)
class Call:
    """A function with its arguments, which in a terminal stay on the line."""

    name: Part
    arguments: Part

    def latex(self) -> str:
        bracketed = Fenced(self.arguments).latex()
        return self.name.latex() + (r"\!" if bracketed.startswith(r"\left") else "") + bracketed

    def text(self) -> str:
        return f"{self.name.text()}({self.arguments.text()})"

    def box(self) -> Box:
        return Box.of(self.text())


@dataclass(frozen=True)
class Root:
    """A square root."""

    body: Part

    def latex(self) -> str:
        return rf"\sqrt{{{self.body.latex()}}}"

    def text(self) -> str:
        body = self.body.text()
        return f"√{body}" if len(body) == 1 else f"√({body})"

    def box(self) -> Box:
        return Box.of(self.text()) if len(self.text()) < 30 else beside([Box.of("√"), Fenced(self.body).box()])


@dataclass(frozen=True)
class Operator:
    """The sign of a sum, an integral or a limit, with what stands below and above it."""

    sign: Atom
    below: Part
    above: Part = TOUCH

    def latex(self) -> str:
        above = self.above.latex()
        return f"{self.sign.latex()}_{{{self.below.latex()}}}" + (f"^{{{above}}}" if above else "")

    def text(self) -> str:
        return f"{self.sign.text()}[{' … '.join(filter(None, (self.below.text(), self.above.text())))}]"

    def box(self) -> Box:
        return stacked([Box.of(part.text().replace(" ", "")) for part in (self.above, self.sign, self.below)])


@dataclass(frozen=True)
class Grid:
    """A matrix, the cases of a function, or the cells of a table, by the name of LaTeX's environment."""

    rows: Sequence[Sequence[Part]]
    environment: str = "pmatrix"

    def latex(self) -> str:
        rows = [" & ".join(cell.latex() for cell in row) for row in self.rows]
        body = (r" \\[1.2ex] " if any(r"\frac" in row for row in rows) else r" \\ ").join(rows)
        if self.environment == "lines":
            body = r" \\[1.2ex] ".join(rf"\displaystyle {row}" for row in rows)
        name, columns = {"array": ("array", "{rl}"), "lines": ("array", "{l}")}.get(
            self.environment, (self.environment, "")
        )
        return rf"\begin{{{name}}}{columns} {body} \end{{{name}}}"

    def text(self) -> str:
        between = ", " if self.environment == "pmatrix" else " "
        body = "; ".join(between.join(cell.text() for cell in row) for row in self.rows)
        return body if self.environment == "array" else f"[{body}]"

    def box(self) -> Box:
        cells = [[cell.box() for cell in row] for row in self.rows]
        widths = [max(cell.width for cell in column) + 2 for column in zip(*cells, strict=True)]
        rows = [
            beside(Box(tuple(line.center(w) for line in c.rows), c.axis) for c, w in zip(row, widths, strict=True))
            for row in cells
        ]
        if len(rows) == 2 or any(len(row.rows) > 1 for row in rows):
            rows = [each for row in rows for each in (row, Box.of(""))][:-1]
        body = stacked(rows)
        opening, closing = {"pmatrix": "[]", "cases": ("{", ""), "array": ("", "")}[self.environment]
        return beside([bracket(opening, body), body, bracket(closing, body)])
