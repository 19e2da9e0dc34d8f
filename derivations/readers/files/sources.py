"""A claim file or a document with all that it includes: its text, its blocks and its statements."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from derivations.readers.files.blocks import Block, Math
from derivations.readers.files.claim_files import claim_file
from derivations.readers.files.decoding import plain_text, read_text
from derivations.readers.files.places import FileText, Place, Splice
from derivations.readers.formulas.statements import Statement
from derivations.readers.notations.macros import Macros


@dataclass(frozen=True, eq=False)
class Source:
    """What is checked as one argument, and the name under which messages cite it."""

    name: str
    splice: Splice = field(repr=False)
    macros: Macros = field(repr=False)
    #: None for a list of claims.
    blocks: list[Block] | None = field(default=None, repr=False)
    #: The files that it was read from, or looked for.
    files: tuple[Path, ...] = ()
    #: Those among them that gave macros although the document does not name them.
    borrowed: tuple[str, ...] = ()

    @classmethod
    def of(cls, name: str, content: str | bytes, is_claims: bool = False, macros: Iterable[Path] = ()) -> "Source":
        """The source with this content. With `is_claims` it is a list of claims, whatever it looks like."""
        file = FileText(name, plain_text(name, content))
        if is_claims and not macros:  # A claim on the command line does without the scanners, which are slow to load.
            splice = Splice()
            splice.insert(0, file)
            return cls(name, splice, {})
        from derivations.readers.files.formats import format_of

        return cls._scanned(file, "claims" if is_claims else format_of(name, file.text), None, macros)

    @classmethod
    def read(cls, path: Path, macros: Iterable[Path] = ()) -> "Source":
        """The source in a file. The files of `macros` are read first."""
        from derivations.readers.files.formats import format_of, refuse_foreign

        refuse_foreign(path)
        text = read_text(path)
        return cls._scanned(FileText(str(path), text), format_of(path.name, text), path, macros)

    @classmethod
    def _scanned(cls, file: FileText, form: str, path: Path | None, macros: Iterable[Path]) -> "Source":
        from derivations.readers.files.formats import scanned

        manuscript = scanned(file, form, path, macros)
        blocks = None if form == "claims" else manuscript.blocks
        files, borrowed = tuple(dict.fromkeys(manuscript.files)), tuple(manuscript.borrowed)
        return cls(file.name, manuscript.splice, manuscript.macros, blocks, files, borrowed)

    @property
    def text(self) -> str:
        """The text of all its files in reading order, with plain line ends and plain spaces."""
        return self.splice.text

    @property
    def is_document(self) -> bool:
        """Whether this is a paper, and not a list of claims."""
        return self.blocks is not None

    def statements(self) -> list[Statement]:
        """What the source says, in order."""
        return list(self._statements)

    def place(self, offset: int) -> Place:
        """The file, the line and the column of an offset."""
        return self.splice.place(offset)

    def macros_at(self, offset: int) -> Macros:
        """The macros that are in force in the formula at an offset."""
        formulas = (block for block in self.blocks or () if isinstance(block, Math))
        return next((block.macros for block in formulas if block.start <= offset < block.end), self.macros)

    def line(self, number: int) -> str:
        """A line of the whole text, counted from 1."""
        return "".join(self.text.split("\n")[number - 1 : number])

    @cached_property
    def _statements(self) -> list[Statement]:
        if self.blocks is None:
            return claim_file(self.text, macros=self.macros)
        from derivations.readers.files.documents import document

        return document(self.blocks)
