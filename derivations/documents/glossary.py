"""What the names of a source mean so far, and the conditions that are in force."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.checker.steps.ranges import can_hold
from derivations.readers.formulas import definitions
from derivations.readers.formulas.assumptions import read_assumptions
from derivations.readers.formulas.census import in_section
from derivations.readers.formulas.relations import Link
from derivations.readers.formulas.scope import Definition, Scope
from derivations.readers.formulas.statements import Kind, Statement
from derivations.readers.formulas.syntax import GREEK
from numerics.errors import InputError

_KINDS: dict[Kind, Callable[[sp.Symbol], sp.Basic]] = {
    Kind.INTEGER: lambda symbol: sp.Q.integer(symbol),  # Merely to name Q.integer loads much of SymPy.
    Kind.REAL: lambda symbol: sp.Q.real(symbol),
    Kind.POSITIVE: lambda symbol: symbol > 0,
    Kind.NONNEGATIVE: lambda symbol: symbol >= 0,
    Kind.NEGATIVE: lambda symbol: symbol < 0,
    Kind.NONZERO: lambda symbol: sp.Ne(symbol, 0),
}


@dataclass
class Glossary:
    """The scope of a source, with what else is known about its names."""

    scope: Scope
    #: The letters and words of assumptions and definitions that could not be used, with their lines.
    unsettled: dict[str, int] = field(default_factory=dict)
    #: The conditions that end with the section.
    _passing: list[sp.Basic] = field(default_factory=list)

    def enter(self, statements: Sequence[Statement]) -> None:
        """Begin a section. What the prose of the last one said of sizes and signs ends here."""
        conditions = [condition for condition in self.scope.conditions if condition not in self._passing]
        self._passing = []
        self.scope = in_section(replace(self.scope, conditions=conditions), statements)

    def hear(self, statement: Statement) -> None:
        """Take in what the prose says before a statement, as far as it can be used."""
        for declaration in statement.declarations:
            if declaration.kind in _KINDS and declaration.name not in self.scope.definitions:
                self.suppose(_KINDS[declaration.kind](sp.Symbol(declaration.name)))
        for formula in statement.standing_conditions:
            with suppress(InputError):
                bare = replace(self.scope, conditions=[])
                for condition in read_assumptions((formula,), bare).conditions:
                    self.suppose(condition)

    def suppose(self, condition: sp.Basic) -> None:
        """Put a condition in force for the section. It ends an earlier one of the section that contradicts it."""
        if condition in self.scope.conditions or isinstance(condition, sp.Eq):
            return
        rivals = [old for old in self._passing if not old.free_symbols.isdisjoint(condition.free_symbols)]
        for dropped in ([], rivals):
            conditions = [*(old for old in self.scope.conditions if old not in dropped), condition]
            if can_hold(conditions, condition.free_symbols):
                self._passing = [*(old for old in self._passing if old not in dropped), condition]
                self.scope = replace(self.scope, conditions=conditions)
                return

    def define(self, definition: Definition, link: Link) -> None:
        """Put a definition in force."""
        definitions.define(self.scope, definition, link.left)
        self.unsettled.pop(definition.name, None)
        if line := self.unsettled_line([], [definition]):
            self.unsettled[_stem(definition.name)] = line

    def forget(self, names: set[str]) -> None:
        """Make names new again."""
        definitions.forget(self.scope, names)
        self.unsettled = {name: line for name, line in self.unsettled.items() if name not in names}

    def note_unsettled(self, text: str, line: int) -> None:
        """Note the names in the text of an assumption, or of a definition's left side, that could not be used."""
        spelled_out = "".join(f" {GREEK[character]} " if character in GREEK else character for character in text)
        self.unsettled |= dict.fromkeys(re.findall(r"[A-Za-z]+", spelled_out), line)

    def unsettled_line(self, sides: Iterable[sp.Basic], used: Sequence[Definition]) -> int | None:
        """The line of an unusable assumption or definition that these sides and definitions may need."""
        values = [term.value for definition in used for term in definition.readings]
        names = {_stem(part.name) for part in (*sp.Tuple(*sides, *values).atoms(sp.Symbol, AppliedUndef), *used)}
        return min((line for name, line in self.unsettled.items() if name in names), default=None)


def _stem(name: str) -> str:
    return re.split(r"[^A-Za-z]", name)[0]
