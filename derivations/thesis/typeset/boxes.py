"""Rectangles of characters, from which a formula is drawn in the terminal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_TALL = {"(": "⎛⎜⎝", ")": "⎞⎟⎠", "[": "⎡⎢⎣", "]": "⎤⎥⎦", "{": "⎧⎨⎩", "|": "│││", "": "   "}


@dataclass(frozen=True)
class Box:
    """Rows of equal length. The axis is the row on which the neighbours stand."""

    rows: tuple[str, ...]
    axis: int = 0

    @classmethod
    def of(cls, text: str) -> "Box":
        """One row."""
        return cls((text,))

    @property
    def width(self) -> int:
        """In characters."""
        return len(self.rows[0])


def beside(boxes: Iterable[Box]) -> Box:
    """The boxes from left to right, on one axis.

    >>> beside([Box.of("x = "), stacked([Box.of("1"), Box.of("─"), Box.of("2")], 1)]).rows
    ('    1', 'x = ─', '    2')
    """
    boxes = list(boxes) or [Box.of("")]
    above, below = max(box.axis for box in boxes), max(len(box.rows) - box.axis for box in boxes)

    def row(box: Box, height: int) -> str:
        return box.rows[box.axis + height] if 0 <= box.axis + height < len(box.rows) else " " * box.width

    return Box(tuple("".join(row(box, height) for box in boxes) for height in range(-above, below)), above)


def stacked(boxes: Sequence[Box], axis: int | None = None) -> Box:
    """The boxes from top to bottom, centred; the axis is the middle row unless it is given."""
    width = max(box.width for box in boxes)
    rows = tuple(row.center(width) for box in boxes for row in box.rows)
    return Box(rows, len(rows) // 2 if axis is None else axis)


def bracket(sign: str, around: Box) -> Box:
    """A bracket as tall as what it encloses."""
    if len(around.rows) == 1:
        return Box.of(sign)
    top, middle, bottom = tuple(_TALL[sign])
    return Box((top, *middle * (len(around.rows) - 2), bottom), around.axis)
