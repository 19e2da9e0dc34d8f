"""What earlier lines have settled, and the choices that a formula's notation leaves open."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import sympy as sp

from derivations.readers.formulas.quantities import Quantities
from derivations.readers.formulas.syntax import Row, Unreadable
from derivations.readers.formulas.terms import Term

T = TypeVar("T")
MOST_READINGS = 64


@dataclass(frozen=True)
class Definition:
    """A name for an expression or, with parameters, for a function."""

    name: str
    parameters: tuple[sp.Symbol, ...]
    #: Several when the notation is ambiguous; the choice is then made wherever the name is used.
    readings: tuple[Term, ...]
    line: int
    #: Conditions that its notation implies, such as a whole number of terms.
    implied: tuple[sp.Basic, ...] = ()

    @cached_property
    def symbols(self) -> set[sp.Symbol]:
        """The symbols that it depends on, besides its parameters."""
        return set().union(*(term.value.free_symbols for term in self.readings)) - set(self.parameters)

    def __str__(self) -> str:
        parameters = f"({', '.join(map(str, self.parameters))})" * bool(self.parameters)
        return f"{self.name}{parameters} = {' or '.join(dict.fromkeys(term.text for term in self.readings))}"


@dataclass
class Scope:
    """The definitions and assumptions in force."""

    #: SymPy objects that a caller has given names to.
    names: dict[str, sp.Symbol | sp.FunctionClass] = field(default_factory=dict)
    definitions: dict[str, Definition] = field(default_factory=dict)
    #: For a definition such as a_n = 1/n, by its letter: its name and its index.
    sequences: dict[str, tuple[str, sp.Symbol]] = field(default_factory=dict)
    #: Numbers that a document has given to symbols in use; they hold only for claims about numbers.
    values: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)
    conditions: list[sp.Basic] = field(default_factory=list)
    #: Names that an assumption has shown to be variables, and names declared as arbitrary functions.
    variables: set[str] = field(default_factory=set)
    functions: set[str] = field(default_factory=set)
    #: In a paper, E(x) is a field sooner than an elliptic integral.
    is_document: bool = False
    #: All formulas of the section or claim file, and what their census shows.
    section: tuple[Row, ...] = ()
    quantities: Quantities = field(default_factory=Quantities)
    #: What assumptions and the prose call a name, such as "matrix hermitian"; under "coordinates", their system.
    kinds: dict[str, str] = field(default_factory=dict)
    #: From ``assume v in m/s``: the unit of a name, as written.
    units: dict[str, Row] = field(default_factory=dict)
    #: Makes the reader of a link or a definition from the arguments of `FormulaReader`, which is the default.
    reader: Callable[..., Any] | None = None

    def knows(self, name: str) -> bool:
        """Whether the user has given this name a meaning, which then wins over a built-in one."""
        return any(name in known for known in (self.names, self.definitions, self.variables, self.functions))


class Choices:
    """One way through the ambiguities of a formula. A question that is asked twice gets the same answer."""

    def __init__(self, answers: dict[str, int] | None = None) -> None:
        self.answers = dict(answers or {})
        #: For each question that was left to its first answer, how many answers it has.
        self.open: dict[str, int] = {}
        #: Whether an answer went against a convention; such a reading matters only if the usual one fails.
        self.unlikely = False
        #: Where the first ambiguity stands.
        self.at: int | None = None

    def pick(self, question: str, at: int, count: int = 2) -> int:
        """The answer to a question whose answers are all plausible."""
        self.at = at if self.at is None else self.at
        return self._answer(question, count)

    def departs(self, convention: str) -> bool:
        """Whether this reading goes against a convention. No reading goes against two."""
        departs = bool(self._answer(convention, 1 if self.unlikely else 2))
        self.unlikely |= departs
        return departs

    def _answer(self, question: str, count: int) -> int:
        if question not in self.answers:
            self.answers[question], self.open[question] = 0, count
        return self.answers[question]


def every_reading(read: Callable[[Choices], T]) -> list[tuple[T, Choices]]:
    """What comes of each way to answer the questions that ``read`` asks, the most usual way first."""
    readings: list[tuple[T, Choices]] = []
    failures: list[Unreadable] = []
    waiting = [Choices()]
    while waiting:
        choices = waiting.pop(0)
        if len(readings) + len(failures) >= MOST_READINGS:
            raise Unreadable(f"the formula has more than {MOST_READINGS} readings; add brackets", choices.at)
        settled = dict(choices.answers)
        try:
            readings.append((read(choices), choices))
        except Unreadable as failure:
            failures.append(failure)
        for question, count in choices.open.items():
            waiting += [Choices(settled | {question: answer}) for answer in range(1, count)]
            settled[question] = 0
    if all(choices.unlikely for _, choices in readings):
        raise failures[0]
    return sorted(readings, key=lambda reading: reading[1].unlikely)
