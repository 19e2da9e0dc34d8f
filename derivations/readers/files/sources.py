"""Files as people save them, and where an offset lies in one."""

import codecs
import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from derivations.readers.files.claim_files import claim_file
from derivations.readers.files.documents import document, looks_like_document
from derivations.readers.formulas.statements import Statement
from numerics.errors import InputError

LARGEST_FILE = 2_000_000
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_TEX, _MARKDOWN = (".tex", ".ltx", ".latex"), (".md", ".markdown", ".qmd", ".rmd")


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
class Source:
    """A text with plain line ends and plain spaces, and the name under which messages cite it."""

    name: str
    text: str
    #: Whether it is a list of claims, whatever it looks like.
    is_claims: bool = False

    @classmethod
    def of(cls, name: str, content: str | bytes, is_claims: bool = False) -> "Source":
        """The source with this content, in UTF-8, UTF-16, UTF-32 or Windows-1252.

        >>> Source.of("a.claims", "x²\\u00a0= x·x\\r\\n".encode("cp1252")).text
        'x² = x·x\\n'
        """
        if len(content) > LARGEST_FILE:
            raise InputError(f"{name} is larger than {LARGEST_FILE // 10**6} MB; split it")
        text = content if isinstance(content, str) else _decoded(name, content)
        text = re.sub("\r+\n|[\r\x85\u2028\u2029]", "\n", re.sub("[\ufeff\u200b\u2060\xad\x1a]", "", text))
        return cls(name, re.sub(r"[^\S\n]", " ", text), is_claims)

    @classmethod
    def read(cls, path: Path) -> "Source":
        """The source in a file."""
        try:
            with path.open("rb") as file:
                return cls.of(str(path), file.read(LARGEST_FILE + 1))
        except OSError as error:
            raise InputError(f"{path} cannot be read: {(error.strerror or 'no reason is known').lower()}") from None

    @cached_property
    def is_document(self) -> bool:
        """Whether this is a paper, and not a list of claims."""
        suffix = Path(self.name).suffix.lower()
        if self.is_claims or suffix == ".claims":
            return False
        if suffix in _TEX and not re.search(r"\\begin|\\section|\\documentclass|\$|\\\[", self.text):
            return False  # Bare formulas, one a line.
        return suffix in (*_TEX, *_MARKDOWN) or looks_like_document(self.text)

    def statements(self) -> list[Statement]:
        """What the source says, in order."""
        if not self.is_document:
            return claim_file(self.text)
        suffix = Path(self.name).suffix.lower()
        return document(self.text, suffix in _TEX or (suffix not in _MARKDOWN and "\\begin{document}" in self.text))

    def place(self, offset: int) -> Place:
        """The file, the line and the column of an offset."""
        line = bisect_right(self._starts, offset)
        return Place(line, offset - self._starts[line - 1] + 1, self.name, None, self.line(line).rstrip())

    def line(self, number: int) -> str:
        """The text of a line."""
        end = self._starts[number] - 1 if number < len(self._starts) else len(self.text)
        return self.text[self._starts[number - 1] : end]

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]


def _decoded(name: str, content: bytes) -> str:
    encodings = [encoding for mark, encoding in _MARKS.items() if content.startswith(mark)][:1]
    if not encodings and b"\0" in content:
        encodings = ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
        encodings *= content.count(0) > len(content) // 4
    elif not encodings:
        encodings = ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            if "\0" not in (text := content.decode(encoding)):
                return text
        except UnicodeDecodeError:
            continue
    raise InputError(f"{name} is not a text file in UTF-8, UTF-16 or Windows-1252")
