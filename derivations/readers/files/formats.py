"""Which format a file is in, and the scanner for each."""

import re
from collections.abc import Iterable
from pathlib import Path

from derivations.readers.files.latex.includes import SOURCES, STYLES
from derivations.readers.files.latex.projects import read_project
from derivations.readers.files.latex.vocabulary import DISPLAYS
from derivations.readers.files.manuscripts import Manuscript
from derivations.readers.files.markdown import notebooks
from derivations.readers.files.markdown.scanner import SUFFIXES, read_markdown
from derivations.readers.files.markdown.sites import read_macro_file, read_site
from derivations.readers.files.places import FileText
from numerics.errors import InputError

_FOREIGN = (".pdf", ".doc", ".docx", ".odt", ".rtf", ".html", ".htm", ".rst", ".org", ".typ", ".lyx", ".adoc", ".nb")
_SIGNS_OF_DOCUMENT = re.compile(rf"^[^#\n]*(?:\$\$|(?<!\\)\\\[|\\begin\{{(?:document|{DISPLAYS.pattern})\}})", re.M)
_SIGNS_OF_LATEX = re.compile(
    r"\\(?:begin|(?:sub)*section|chapter|documentclass|usepackage|input|include|subfile|(?:sub)?import|be[aq]?\b)|\$|\\[\[(]"
)


def refuse_foreign(path: Path) -> None:
    """Say what to do with a file in a format that is not read."""
    if path.suffix.lower() in (*_FOREIGN, *STYLES) and path.exists():
        advice = "give it with --macros" if path.suffix.lower() in STYLES else "convert it, as with Pandoc"
        raise InputError(f"{path} is not LaTeX, Markdown, a notebook or a claim file to check; {advice}")


def format_of(name: str, text: str) -> str:
    """One of claims, notebook, latex and markdown."""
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


def scanned(file: FileText, form: str, path: Path | None, macros: Iterable[Path]) -> Manuscript:
    """A file with all that it includes, after the files of macros."""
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
    return manuscript
