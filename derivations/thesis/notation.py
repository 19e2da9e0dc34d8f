"""Lines of mathematics in the plain text that claims use, as LaTeX, and set for the terminal."""

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from derivations.claims.kinds import Side
from derivations.thesis.lines import Line
from derivations.thesis.ranges import sinc_written_out
from derivations.thesis.typeset.arranging import arranged, digits, relation, words
from derivations.thesis.typeset.layout import Grid, Part, Row


def laid_out(line: Line, flat: bool = False) -> Row:
    """The layout of a line."""
    right: Part
    line = replace(line, left=sinc_written_out(line.left), right=sinc_written_out(line.right))
    if isinstance(line.right, Mapping):
        right = Grid([[words(f"{row}:"), digits(cell)] for row, cell in line.right.items()], "array")
    else:
        right = digits(line.right) if isinstance(line.right, str) else arranged(line.right, flat)
    return Row(arranged(line.left, flat), relation(line.relation), right) if line.relation else Row(right)


def as_text(line: Line) -> str:
    """On one line, in the notation that ``--claim`` and ``check`` read."""
    right = line.right
    if isinstance(right, Mapping):
        right = "; ".join(f"{cell} ({row})" for row, cell in right.items())
    right = right if isinstance(right, str) else _text(right)
    return f"{_text(line.left)} {line.relation} {right}" if line.relation else right


def as_latex(line: Line) -> str:
    """For a mathematics environment; a list of quantities has a row for each."""
    rows = line.rows()
    if len(rows) == 1:
        return laid_out(rows[0]).latex()
    return Grid([[laid_out(row)] for row in rows], "lines").latex()


def looks_alike(one: Line, other: Line) -> bool:
    """Whether a reader would see the same formula."""
    return as_latex(one) == as_latex(other)


def latex(expression: Side) -> str:
    """One expression, with j for the imaginary unit, as in the thesis."""
    return arranged(expression).latex()


def inline(mathematics: Line | Side) -> str:
    """On one line, as it is written by hand.

    >>> inline(sp.exp(-sp.I * sp.Symbol("gamma_n") * sp.Symbol("z_prime")))
    'exp(−jγₙz′)'
    """
    if isinstance(mathematics, Line):
        return ";  ".join(laid_out(row, flat=True).text() for row in mathematics.rows())
    return arranged(mathematics, flat=True).text()


def drawn(line: Line, width: int) -> str:
    """On several rows, with fraction bars, and broken to the width; flat where even that does not fit."""
    blocks = []
    for row in line.rows():
        boxes = [piece.box() for piece in laid_out(row).broken(width - 4)]
        if max(box.width for box in boxes) > width - 4:
            blocks.append(inline(row))
        else:
            pieces = ["\n".join("    " * bool(i) + text for text in box.rows) for i, box in enumerate(boxes)]
            blocks.append(("\n\n" if any(len(box.rows) > 1 for box in boxes) else "\n").join(pieces))
    return ("\n\n" if any("\n" in block for block in blocks) else "\n").join(blocks)


def _text(expression: sp.Basic) -> str:
    if isinstance(expression, sp.MatMul):
        return "*".join(map(_text, expression.args))
    return (
        f"Matrix({expression.tolist()})"
        if isinstance(expression, sp.MatrixBase)
        else str(sp.sstr(expression, full_prec=False))
    )
