"""All entries in the thesis's order, and finding them by id, label, pattern or section."""

import difflib
import importlib
import pkgutil
from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache
from types import ModuleType

from derivations.thesis import chapter_1, chapter_2
from derivations.thesis.entry import Entry, NotChecked, Section
from numerics.errors import InputError


@cache
def _modules() -> list[ModuleType]:
    names = [
        f"{c.__name__}.{module.name}" for c in (chapter_1, chapter_2) for module in pkgutil.iter_modules(c.__path__)
    ]
    return [
        importlib.import_module(name) for name in sorted(names) if name.rpartition(".")[2].startswith(("i_", "ii_"))
    ]


def entries_of(module: ModuleType) -> list[Entry]:
    """The entries that a module defines, in its order."""
    own = [e for e in vars(module).values() if isinstance(e, Entry) and e.function.__module__ == module.__name__]
    return sorted(own, key=lambda entry: entry.function.__code__.co_firstlineno)


@cache
def entries() -> list[Entry]:
    """Every entry; none is derived yet."""
    return [entry for module in _modules() for entry in entries_of(module)]


def not_checked() -> list[tuple[Section, NotChecked]]:
    """What the thesis says that cannot be checked."""
    return [(module.SECTION, row) for module in _modules() for row in getattr(module, "NOT_CHECKED", ())]


def dependants(entry: Entry) -> list[Entry]:
    """The entries that use this one directly."""
    return [other for other in entries() if entry in other.depends_on]


def heirs(entry: Entry) -> list[Entry]:
    """The entries whose printed form inherits this one's error, directly or not."""
    direct = [other for other in entries() if other.inherits == entry.id]
    return in_order([*direct, *(heir for other in direct for heir in heirs(other))])


def in_order(some: Iterable[Entry]) -> list[Entry]:
    """These entries in the thesis's order."""
    wanted = set(some)
    return [entry for entry in entries() if entry in wanted]


def chain(ends: Iterable[Entry]) -> list[Entry]:
    """These entries and all that they rest on, each after those that it uses."""
    return in_order(entry for end in ends for entry in (end, *end.ancestors))


def select(names: Iterable[str]) -> list[Entry]:
    """The entries for some ids, labels, patterns ("II.7*"), chapters ("II") and sections ("§II.4"); all for none."""
    names = list(names)
    return in_order(entry for name in names for entry in _matches(name)) if names else entries()


def find(name: str) -> Entry:
    """The one entry with this id, or failing that with this label."""
    matches = _matches(name)
    exact = [entry for entry in matches if _plain(entry.id) == _plain(name)]
    if len(exact or matches) > 1:
        raise InputError(f"{name} stands for several entries; pick one of {', '.join(e.id for e in matches[:20])}")
    return (exact or matches)[0]


def _plain(name: str) -> str:
    """Case, brackets and the look of a prime do not tell entries apart."""
    return name.strip().strip("()").replace("′", "'").replace(" ", "-").casefold()


def _names(entry: Entry) -> list[str]:
    return [name for name in (entry.id, entry.label, entry.misprint) if name]


def _matches(name: str) -> list[Entry]:
    wanted = _plain(name)
    matches = [entry for entry in entries() if any(fnmatchcase(_plain(own), wanted) for own in _names(entry))]
    section = wanted.removeprefix("§").removeprefix("-")
    matches = matches or [e for e in entries() if f"{_plain(e.section.number)}.".startswith(f"{section}.")]
    if matches:
        return matches
    known = {_plain(own): own for e in entries() for own in (*_names(e), f"§{e.section.number}")}
    nearest = difflib.get_close_matches(wanted, known, n=4, cutoff=0.3)
    hint = f"the nearest are {', '.join(known[near] for near in nearest)}" if nearest else "try II.81, 'II.7*' or §II.4"
    raise InputError(f"no entry or section is called {name[:60]!r}; {hint}")
