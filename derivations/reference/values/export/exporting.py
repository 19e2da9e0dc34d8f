"""An entry as source code in a language that is named, or as a Python function."""

from collections.abc import Callable, Sequence
from typing import Any

from derivations.reference.values.export.c import C
from derivations.reference.values.export.fortran import Fortran
from derivations.reference.values.export.julia import Julia
from derivations.reference.values.export.language import Language
from derivations.reference.values.export.python import Mpmath, Numpy
from derivations.reference.values.export.routines import routine
from derivations.thesis.entry import Entry
from numerics.errors import InputError

_PYTHON: dict[str, type[Language]] = {"mpmath": Mpmath, "numpy": Numpy}
_LANGUAGES: dict[str, type[Language]] = {**_PYTHON, "c": C, "fortran": Fortran, "julia": Julia}


def source(entry: Entry, language: str, arguments: Sequence[str]) -> str:
    """A file that holds the function and its test."""
    return _chosen("language", language, _LANGUAGES)(routine(entry, arguments)).source()


def function(entry: Entry, library: str, arguments: Sequence[str]) -> Callable[..., Any]:
    """The function of that file. Its code comes from the catalogue alone: an argument only picks a known symbol."""
    written = _chosen("library", library, _PYTHON)(routine(entry, arguments))
    names: dict[str, Any] = {"__name__": written.routine.name}
    exec(compile(written.source(), f"<{entry.id}>", "exec"), names)
    made: Callable[..., Any] = names[written.routine.name]
    return made


def _chosen(what: str, name: str, choices: dict[str, type[Language]]) -> type[Language]:
    if (key := str(name).lower()) not in choices:
        raise InputError(f"{what}: {str(name)[:40]!r} is not one of {', '.join(choices)}")
    return choices[key]
