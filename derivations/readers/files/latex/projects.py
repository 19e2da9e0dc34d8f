"""A LaTeX file with all that belongs to it. A chapter that is checked alone takes the macros of its book."""

import os
import re
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

from derivations.readers.files.decoding import read_text
from derivations.readers.files.latex.includes import SOURCES, Includes
from derivations.readers.files.latex.scanner import Context, read_latex, read_macros
from derivations.readers.files.manuscripts import Manuscript
from derivations.readers.files.places import FileText
from numerics.errors import InputError

_NAMED_ROOT = re.compile(r"^%+ *!\s*TEX\s+root\s*=\s*(.+?) *$|^ *\\documentclass\[(.+?)\]\{subfiles\}", re.I | re.M)
_CLASS = re.compile(r"^[^%\n]*\\documentclass", re.MULTILINE)
_MACRO_FILE = re.compile(r"_?(?:my)?(?:macros|preamble|defs|commands|newcommands|symbols|header)\.tex", re.IGNORECASE)
_LEVELS, _MOST_CANDIDATES = 2, 200


def read_project(file: FileText, manuscript: Manuscript, path: Path | None) -> None:
    """Read a main file or a chapter. Without a path, nothing is borrowed from files that it does not name."""
    manuscript.folders += [Path(folder) for folder in os.environ.get("TEXINPUTS", "").split(os.pathsep) if folder]
    if path and (_NAMED_ROOT.search(file.text) or not _CLASS.search(file.text)):
        folders = [Path(os.path.normpath(path.parent.joinpath(*[".."] * up))) for up in range(_LEVELS + 1)]
        manuscript.folders += folders[1:]
        root = _root(file.text, path, folders, manuscript)
        manuscript.folders[:0] = [root.parent] if root else []
        opened, manuscript.open = manuscript.open, []
        for lender in [root] if root else [other for other in _sources(path.parent) if _lends(other, path, file.text)]:
            context = Context(Includes(manuscript, stop_at=path.resolve()))
            with suppress(InputError):
                manuscript.follow(lender, SOURCES, partial(read_macros, manuscript=manuscript, context=context))
                manuscript.borrowed.append(str(lender))
        manuscript.open = opened
    read_latex(file, 0, manuscript)


def _lends(other: Path, path: Path, text: str) -> bool:
    return bool(_MACRO_FILE.fullmatch(other.name)) and other.name != path.name and not _includes(text, other)


def _root(text: str, path: Path, folders: list[Path], manuscript: Manuscript) -> Path | None:
    """The main file that the chapter names, or else the nearest one that includes it, directly or through another."""
    if named := _NAMED_ROOT.search(text):
        name = named[1] or named[2]
        if (root := manuscript.find([name, f"{name}.tex"])) and root.resolve() != path.resolve():
            return root
    if _CLASS.search(text):
        return None
    texts = {}
    for other in (other for folder in folders for other in _sources(folder)):
        with suppress(InputError):
            texts[other] = read_text(other)
    parents = [other for other in texts if _includes(texts[other], path)]
    grandparents = [other for other in texts if any(_includes(texts[other], parent) for parent in parents)]
    return next((other for other in parents + grandparents if _CLASS.search(texts[other])), None)


def _includes(text: str, path: Path) -> bool:
    """A line that is commented out counts too: authors do that to the chapters that they are not working on."""
    command = r"\\(?:input|include|subfile|(?:sub)?import\*?\{[^{}]*\})"
    return bool(re.search(rf"{command} *[{{ ](?:[^{{}}\n]*/)?{re.escape(path.stem)}(?:\.tex)?[}}\s]", text))


def _sources(folder: Path) -> list[Path]:
    try:
        return sorted(islice(filter(os.path.isfile, folder.glob("*.tex")), _MOST_CANDIDATES))
    except OSError:
        return []
