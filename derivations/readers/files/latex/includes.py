"""The commands that bring in other files, and the files that they mean."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from lark import Token

from derivations.readers.files.manuscripts import Manuscript
from derivations.readers.files.places import FileText, Place
from derivations.readers.notations.macros import Stream
from numerics.errors import InputError

SOURCES = (".tex", ".ltx", ".latex")
STYLES = (".sty", ".cls", ".def")
_IMPORTS = (r"\import", r"\subimport", r"\inputfrom", r"\subinputfrom", r"\includefrom", r"\subincludefrom")
INCLUDES = (r"\input", r"\include", r"\subfile", r"\subfileinclude", r"\InputIfFileExists", *_IMPORTS)
PACKAGES = {r"\usepackage": ".sty", r"\RequirePackage": ".sty", r"\documentclass": ".cls", r"\LoadClass": ".cls"}
# Pictures and bibliographies hold no derivation, and the other names belong to TeX's own distribution.
_NO_TEXT = re.compile(
    r".*\.(?:tikz|pgf|(?:pdf|eps|ps)_tex|pdf_t|pstex_t|pdftex_t|bbl)"
    r"|(?:glyphtounicode|xy|xypic|epsf|amssym|pdfcolor|psfig|[Qq]circuit|insbox)(?:\.\w+)?"
)
_WRITTEN = re.compile(r"\\begin *\{(?:verbatimwrite|filecontents)\*?\}(?:\[.*?\])?\{(.*?)\}(.*)\\end", re.DOTALL)
Reader = Callable[[FileText], None]


class Includes:
    """Follows the includes of one project."""

    def __init__(self, manuscript: Manuscript, stop_at: Path | None = None) -> None:
        self.manuscript = manuscript
        #: When a chapter borrows the macros of its book: the chapter, and whether the book has come to it.
        self.stop_at, self.is_done = stop_at, False
        self._packages: set[Path] = set()
        self._written: dict[str, FileText] = {}

    def note_folders(self, text: str) -> None:
        r"""Look also in the folders of an ``\input@path``."""
        for listed in re.findall(r"\\input@path\}?\s*\{((?:\s*\{[^{}]*\}[\s%]*)+)", text):
            names = re.findall(r"\{([^{}]*)\}", listed)
            self.manuscript.folders += [root / name for root in self.manuscript.folders[:1] for name in names]

    def note_written(self, environment: str, place: Place) -> None:
        """Keep the text of a file that the document writes itself."""
        if match := _WRITTEN.match(environment):
            self._written[_key(match[1])] = FileText(place.file, match[2] + "\n", first_line=place.line)

    def follow(self, command: Token, stream: Stream, whole: Reader | None, quietly: Reader) -> None:
        """Have the files after a command read: `whole`, if that is given and they are text, or else `quietly`."""
        stream.skip("*")
        if command in PACKAGES:
            options, names = "".join(stream.optional(command) or []), _name(command, stream).split(",")
            is_part = names == ["subfiles"] and options and len(self.manuscript.open) <= 1 and not self.stop_at
            for name in [] if is_part else names:
                self._package(name.strip() + PACKAGES[command], quietly)
            return
        name = _name(command, stream)
        name = os.path.join(name, _name(command, stream)) if command in _IMPORTS else name
        if _NO_TEXT.fullmatch(name):
            return
        if written := self._written.pop(_key(name), None):
            return (whole or quietly)(written)
        names = [name] if name.lower().endswith(SOURCES) else [f"{name}.tex", name]
        own = [path.parent / n for path in self.manuscript.open[-1:] if command.startswith(r"\sub") for n in names]
        path = next(filter(os.path.isfile, own), None) or self.manuscript.find(names)
        if path is None:
            if command != r"\InputIfFileExists":
                raise self.manuscript.missing(names[bool(Path(name).suffix) * -1])
        elif self.stop_at and path.resolve() == self.stop_at:
            self.is_done = True
        elif path.suffix.lower() in STYLES:
            self.manuscript.follow(path, STYLES, quietly)
        elif whole or command in (r"\input", r"\InputIfFileExists", *_IMPORTS[:4]):
            self.manuscript.follow(path, SOURCES, whole or quietly)

    def _package(self, name: str, quietly: Reader) -> None:
        """A package that is not beside the document is one of TeX's own."""
        if (path := self.manuscript.find([name])) and path.resolve() not in self._packages:
            self._packages.add(path.resolve())
            with suppress(InputError):
                self.manuscript.follow(path, STYLES, quietly)


def _name(command: Token, stream: Stream) -> str:
    """The name of a file, in braces or up to a blank, with the macros in it written out."""
    if stream.peek() == "{":
        tokens = stream.argument(command)
    else:
        tokens = stream.argument(command)
        while stream.tokens and not (stream.tokens[0].isspace() or stream.tokens[0][0] in "\\{}"):
            tokens.append(stream.tokens.popleft())
    inner = Stream.of(tokens, stream.macros)
    name = ""
    while inner.tokens:
        if not inner.expand(token := inner.tokens.popleft()):
            name += token
    return re.sub(r'\\subfix|["{}\0]', "", name).strip()


def _key(name: str) -> str:
    return os.path.normpath(name).removesuffix(".tex")
