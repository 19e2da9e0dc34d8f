"""Entries of the catalogue, and how one rests on another."""

import inspect
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from derivations.checker.lemmas import Lemma
from derivations.thesis.statements import Statement


@dataclass(frozen=True)
class Section:
    """A section of the thesis. Each module of the catalogue names its own as ``SECTION``."""

    number: str
    title: str


@dataclass(frozen=True)
class NotChecked:
    """Something in the thesis that cannot be checked, with the reason. Modules list these as ``NOT_CHECKED``."""

    subject: str
    reason: str


class Derivation:
    """A function whose arguments are the derived results that it uses. It runs once, when first needed."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        self.inputs: list[Derivation | Lemma] = [p.default for p in inspect.signature(function).parameters.values()]

    @cached_property
    def outcome(self) -> Any:
        """What the function returns."""
        return self.function(*(source if isinstance(source, Lemma) else source.derived for source in self.inputs))

    @property
    def derived(self) -> Any:
        """What later derivations get."""
        return self.outcome

    def sources(self) -> Iterator["Entry | Lemma"]:
        """The entries and lemmas that this uses, looking through shared derivations."""
        for source in self.inputs:
            yield from [source] if isinstance(source, (Entry, Lemma)) else source.sources()


class Entry(Derivation):
    """One statement of the thesis, under a lasting id."""

    def __init__(
        self,
        function: Callable[..., Statement],
        id: str,
        title: str,
        label: str | None,
        misprint: str,
        inherits: str | None,
    ) -> None:
        super().__init__(function)
        self.id, self.title, self.label, self.misprint, self.inherits = id, title, label, misprint, inherits
        self.explanation = " ".join((function.__doc__ or "").split())

    def __repr__(self) -> str:
        return f"<entry {self.id}>"

    @property
    def section(self) -> Section:
        """The section of the module that holds the entry."""
        section: Section = self.function.__globals__["SECTION"]
        return section

    @property
    def statement(self) -> Statement:
        """What the entry says."""
        statement: Statement = self.outcome
        return statement

    @property
    def derived(self) -> Any:
        return self.statement.derived

    @cached_property
    def depends_on(self) -> list["Entry"]:
        """The entries that this one uses directly."""
        return list(dict.fromkeys(source for source in self.sources() if isinstance(source, Entry)))

    @cached_property
    def ancestors(self) -> frozenset["Entry"]:
        """All entries that this one rests on."""
        return frozenset(self.depends_on).union(*(source.ancestors for source in self.depends_on))

    @cached_property
    def lemmas(self) -> list[Lemma]:
        """The lemmas that this one uses directly."""
        return list(dict.fromkeys(source for source in self.sources() if isinstance(source, Lemma)))


def entry(
    id: str, title: str, *, label: str | None = None, misprint: str = "", inherits: str | None = None
) -> Callable[[Callable[..., Statement]], Entry]:
    """Make a function an entry; its docstring says how the result is derived.

    The label is the thesis's equation number. "II.81" and its parts "II.81a", "II.81b" have it in their id. An
    unnumbered step is named after the number before it, as in "II.71-line", and has none unless one is given.
    ``misprint`` is the number that the thesis prints beside it, if that is another one. ``inherits`` is the id of
    the earlier error behind an inherited one.
    """
    numbered = re.fullmatch(r"(II?\.\d+'?)[a-z]?", id)
    return lambda function: Entry(function, id, title, label or (numbered[1] if numbered else None), misprint, inherits)


def shared(function: Callable[..., Any]) -> Derivation:
    """Make a function a derivation that several entries can use, with no statement of its own."""
    return Derivation(function)


def uses(source: Derivation | Lemma) -> Any:
    """As a default value, stands for the derived result of an earlier entry, or for a lemma."""
    return source
