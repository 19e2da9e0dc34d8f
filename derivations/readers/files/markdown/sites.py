"""The macros that a site gives to all its pages, in the settings of MathJax, KaTeX, MyST, Jupyter Book or Quarto."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from derivations.readers.files.decoding import read_text
from derivations.readers.files.latex.includes import SOURCES, STYLES
from derivations.readers.files.latex.scanner import read_macros
from derivations.readers.files.manuscripts import Manuscript
from derivations.readers.files.places import FileText
from derivations.readers.notations.macros import definitions
from numerics.errors import InputError

_SETTINGS = ("myst.yml", "_config.yml", "_quarto.yml", "_output.yml", "conf.py")
_LEVELS = 4
_TABLE = re.compile(r"""^(?P<indent> *)[^\n]*?\b(?:[Mm]acros|math)["']? *[:=] *(?P<brace>\{|$)""", re.MULTILINE)
_STRING = r""""(?P<double>(?:[^"\\\n]|\\.)*)"|'(?P<single>(?:[^'\n]|'')*)'"""
_ENTRY = re.compile(
    rf"""["']?\\{{0,2}}(?P<name>[A-Za-z]+)["']? *:\s*(?:macro: *|[\[-]\s*)?(?P<raw>r)?(?:{_STRING}|(?P<bare>\\.*))"""
)


def read_site(path: Path, manuscript: Manuscript) -> None:
    """Take the macros from the settings in the nearest folder above a page that has any."""
    for up in range(_LEVELS + 1):
        folder = Path(os.path.normpath(path.parent.joinpath(*[".."] * up)))
        if found := [folder / name for name in _SETTINGS if os.path.isfile(folder / name)]:
            manuscript.folders.append(folder)
            for settings in found:
                before = manuscript.macros
                with suppress(InputError):
                    read_macro_file(settings, manuscript)
                manuscript.borrowed += [str(settings)] * (manuscript.macros != before)
            return


def read_macro_file(path: Path, manuscript: Manuscript) -> None:
    """Take the macros from a file of LaTeX definitions, or of settings."""
    text = read_text(path)
    manuscript.files.append(path)
    manuscript.open.append(path)
    if path.suffix.lower() in (*SOURCES, *STYLES):
        read_macros(FileText(str(path), text), manuscript)
    else:
        read_settings(text, manuscript, is_table=path.suffix.lower() in (".json", ".yml", ".yaml") and _is_flat(text))
    manuscript.open.pop()


def _is_flat(text: str) -> bool:
    """Whether a file is nothing but a table of macros."""
    entries = [line for line in text.splitlines() if ":" in line]
    return not _TABLE.search(text) and "\\" in text and all(_ENTRY.search(line) for line in entries)


def read_settings(text: str, manuscript: Manuscript, is_table: bool = False) -> None:
    """Take the macros from YAML, JSON or a script, and from the LaTeX that it names. Nothing is run."""
    text = re.sub(r"^ *(?:#(?!\d)|//).*", "", text, flags=re.MULTILINE)
    for name in re.findall(r"[\w./-]+\.(?:tex|sty)\b", text):
        if path := manuscript.find([name]):
            with suppress(InputError):
                manuscript.follow(path, (*SOURCES, *STYLES), partial(read_macros, manuscript=manuscript))
    entries = [entry for table in ([text] if is_table else _tables(text)) for entry in _ENTRY.finditer(table)]
    written = [text.replace("\\\\", "\\") if "\\\\newcommand" in text else text, *map(_as_latex, entries)]
    if found := definitions("\n".join(written)):
        manuscript.macros = manuscript.macros | found


def _tables(text: str) -> Iterator[str]:
    for head in _TABLE.finditer(text):
        if head["brace"]:
            table = re.compile(rf"(?:{_STRING}|[^}}])*").match(text, head.end())
        else:
            table = re.compile(rf"(?:\n(?:{head['indent']} .*| *$))*", re.MULTILINE).match(text, head.end())
        yield table[0] if table else ""


def _as_latex(entry: re.Match[str]) -> str:
    body = entry["double"] or entry["single"] or entry["bare"] or ""
    if not entry["raw"] and (entry["double"] or re.search(r"\\\\[A-Za-z]", body)):
        body = body.replace("\\\\", "\\")
    count = max(map(int, re.findall(r"#(\d)", body)), default=0)
    return f"\\newcommand\\{entry['name']}[{count}]{{{body}}}"
