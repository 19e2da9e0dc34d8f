"""The files of a project as one text in reading order, and where each offset of it came from."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class Place(NamedTuple):
    """Where an offset lies. Lines and columns count from 1; in a notebook, within the cell."""

    line: int
    column: int
    file: str
    #: The cell of a notebook, counted from 1.
    cell: int | None
    #: The whole line.
    text: str


@dataclass(frozen=True)
class FileText:
    """The text of a file or of a notebook's cell, under the name by which messages cite it."""

    name: str
    text: str
    cell: int | None = None
    first_line: int = 1

    def place(self, offset: int) -> Place:
        """The place of an offset into this text."""
        line = bisect_right(self._starts, offset) - 1
        start, end = self._starts[line], self.text.find("\n", self._starts[line])
        text = self.text[start : None if end < 0 else end].rstrip()
        return Place(self.first_line + line, offset - start + 1, self.name, self.cell, text)

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]


class Splice:
    """One text, into which the files are put where they are included."""

    def __init__(self) -> None:
        self.text = ""
        #: For each stretch: its start here, its file, and its start there.
        self._stretches: list[tuple[int, FileText, int]] = []

    def insert(self, at: int, file: FileText) -> None:
        """Put a file in at an offset. All that follows moves up."""
        cut, size = self._count(at), len(file.text)
        rest = [(start + size, other, local) for start, other, local in self._stretches[cut:]]
        if at < len(self.text):
            start, outer, local = self._stretches[cut - 1]
            rest.insert(0, (at + size, outer, local + at - start))
        self._stretches[cut:] = [(at, file, 0), *rest]
        self.text = self.text[:at] + file.text + self.text[at:]

    def place(self, offset: int) -> Place:
        """The file, the line and the column of an offset."""
        start, file, local = self._stretches[self._count(offset) - 1]
        return file.place(local + offset - start)

    def _count(self, offset: int) -> int:
        return bisect_right(self._stretches, offset, key=lambda stretch: stretch[0])
