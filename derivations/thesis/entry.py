"""Entries of the catalogue, and how one rests on another."""

import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal

from derivations.thesis.lemmas import Lemma
from derivations.thesis.lines import Line
from derivations.thesis.statements import Checked, Premise, Statement
from derivations.thesis.steps import Record, Step, recording

#: Whether the thesis prints it as a formula or a number, or says it in words, or whether it is our own remark.
Origin = Literal["printed", "words", "ours"]


@dataclass(frozen=True)
class Section:
    """A section of the thesis. Each module of the catalogue names its own as ``SECTION``."""

    number: str
    title: str
    #: What the section sets out to do and finds, for a reader who does not have the thesis.
    account: str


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
    def _run(self) -> tuple[Any, Record]:
        arguments = [source if isinstance(source, Lemma) else source.derived for source in self.inputs]
        with recording() as record:
            return self.function(*arguments), record

    @property
    def outcome(self) -> Any:
        """What the function returns."""
        return self._run[0]

    @cached_property
    def _recorded(self) -> list[Step]:
        return [
            Step(does, self._stage(value) if left is None else Line(left, relation, value))
            for does, left, relation, value in self._run[1].steps
        ]

    @property
    def own_steps(self) -> list[Step]:
        """The steps that the function took."""
        return [step for step in self._recorded if not step.line.says_nothing]

    def _stage(self, value: Any) -> Line:
        if not isinstance(self.outcome, Checked):
            raise ValueError(f"a step of {self.function.__name__} does not say what it gives the value of")
        return self.outcome.stage(value)

    def helpers(self) -> Iterator["Derivation"]:
        """The shared derivations between this one and the entries that it uses, each after those that it needs."""
        for source in self.inputs:
            if not isinstance(source, (Entry, Lemma)):
                yield from source.helpers()
                yield source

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
        origin: Origin,
    ) -> None:
        super().__init__(function)
        self.id, self.title, self.label, self.misprint, self.inherits = id, title, label, misprint, inherits
        self.origin = origin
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
    def ranges(self) -> Derivation:
        """For ``uses``: the derived limits of the sums and integrals that the derived term stands under."""
        return Derivation(lambda _=self: self.statement.over)

    @property
    def steps(self) -> list[Step]:
        """The steps from the entries that this one uses to its result."""
        return [step for each in (*dict.fromkeys(self.helpers()), self) for step in each.own_steps]

    @property
    def is_abridged(self) -> bool:
        """Whether the last step gives the result with names for its big parts."""
        return self._run[1].is_abridged

    @property
    def result(self) -> Sequence[Line]:
        """What the entry hands on to those that use it."""
        statement = self.statement
        if isinstance(statement, Checked):
            line = self._recorded[-1].line if self.is_abridged else statement.derived_line
            return [] if line.says_nothing else [line]
        return statement.lines if isinstance(statement, Premise) else ()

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
    id: str,
    title: str,
    *,
    label: str | None = None,
    misprint: str = "",
    inherits: str | None = None,
    origin: Origin = "printed",
) -> Callable[[Callable[..., Statement]], Entry]:
    """Make a function an entry; its docstring says what its steps do not.

    The label is the thesis's equation number. "II.81" and its parts "II.81a", "II.81b" have it in their id. An
    unnumbered step is named after the number before it, as in "II.71-line", and has none unless one is given.
    ``misprint`` is the number that the thesis prints beside it, if that is another one. ``inherits`` is the id of
    the earlier error behind an inherited one.
    """
    numbered = re.fullmatch(r"(II?\.\d+'?)[a-z]?", id)
    label = label or (numbered[1] if numbered else None)
    return lambda function: Entry(function, id, title, label, misprint, inherits, origin)


#: For a claim that the thesis makes in words. The title says it, and ``printed`` is our reading of it as a formula.
in_words = partial(entry, origin="words")
#: For a remark of our own.
ours = partial(entry, origin="ours")


def shared(function: Callable[..., Any]) -> Derivation:
    """Make a function a derivation that several entries can use, with no statement of its own."""
    return Derivation(function)


def uses(source: Derivation | Lemma) -> Any:
    """As a default value, stands for the derived result of an earlier entry, or for a lemma."""
    return source
