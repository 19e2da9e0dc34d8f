"""A claim file or a document with all that it includes: its text, its blocks and its statements."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from derivations.readers.files.blocks import Block, Math
from derivations.readers.files.claim_files import claim_file
from derivations.readers.files.decoding import plain_text, read_text
from derivations.readers.files.documents import document
from derivations.readers.files.latex.includes import SOURCES, STYLES
from derivations.readers.files.latex.projects import read_project
from derivations.readers.files.latex.vocabulary import DISPLAYS
from derivations.readers.files.manuscripts import Manuscript
from derivations.readers.files.markdown import notebooks
from derivations.readers.files.markdown.scanner import SUFFIXES, read_markdown
from derivations.readers.files.markdown.sites import read_macro_file, read_site
from derivations.readers.files.places import FileText, Place, Splice
from derivations.readers.formulas.statements import Statement
from derivations.readers.notations.macros import Macros
from numerics.errors import InputError

_FOREIGN = (".pdf", ".doc", ".docx", ".odt", ".rtf", ".html", ".htm", ".rst", ".org", ".typ", ".lyx", ".adoc", ".nb")
_SIGNS_OF_DOCUMENT = re.compile(rf"^[^#\n]*(?:\$\$|(?<!\\)\\\[|\\begin\{{(?:document|{DISPLAYS.pattern})\}})", re.M)
_SIGNS_OF_LATEX = re.compile(
    r"\\(?:begin|(?:sub)*section|chapter|documentclass|usepackage|input|include|subfile|(?:sub)?import|be[aq]?\b)|\$|\\[\[(]"
)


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
        text = plain_text(name, content)
        return cls._scanned(FileText(name, text), "claims" if is_claims else _format(name, text), None, macros)

    @classmethod
    def read(cls, path: Path, macros: Iterable[Path] = ()) -> "Source":
        """The source in a file. The files of `macros` are read first."""
        if path.suffix.lower() in (*_FOREIGN, *STYLES) and path.exists():
            advice = "give it with --macros" if path.suffix.lower() in STYLES else "convert it, as with Pandoc"
            raise InputError(f"{path} is not LaTeX, Markdown, a notebook or a claim file to check; {advice}")
        text = read_text(path)
        return cls._scanned(FileText(str(path), text), _format(path.name, text), path, macros)

    @classmethod
    def _scanned(cls, file: FileText, form: str, path: Path | None, macros: Iterable[Path]) -> "Source":
        manuscript = Manuscript()
        manuscript.folders.append(Path(file.name).parent)
        if path and form in ("markdown", "notebook"):
            read_site(path, manuscript)
        for macro_file in macros:
            before = manuscript.macros
            read_macro_file(macro_file, manuscript)
            if manuscript.macros is before:
                raise InputError(f"{macro_file} defines no macro, with \\newcommand or in a table of MathJax or KaTeX")
        manuscript.open, manuscript.files = [path] if path else [], [*manuscript.files, *([path] if path else [])]
        if form == "claims":
            manuscript.splice.insert(0, file)
        elif form == "latex":
            read_project(file, manuscript, path)
        else:
            for part in [*notebooks.cells(file.name, file.text)] if form == "notebook" else [file]:
                read_markdown(part, len(manuscript.splice.text), manuscript)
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
        return claim_file(self.text, macros=self.macros) if self.blocks is None else document(self.blocks)


def _format(name: str, text: str) -> str:
    suffix = Path(name).suffix.lower()
    if suffix == ".claims":
        return "claims"
    if suffix == ".ipynb" or notebooks.is_notebook(text):
        return "notebook"
    if suffix in SOURCES:
        return "latex" if _SIGNS_OF_LATEX.search(text) else "claims"  # Bare formulas, one a line.
    if suffix in SUFFIXES:
        return "markdown"
    if not _SIGNS_OF_DOCUMENT.search(text):
        return "claims"
    return "latex" if re.search(r"\\(?:begin\{document|section|input|include)\b", text) else "markdown"
