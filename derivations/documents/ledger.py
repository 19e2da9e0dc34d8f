"""The earlier lines as `derivations.physics` takes them: those about vectors and units, among those about numbers."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import sympy as sp

from derivations.claims.kinds import cells
from derivations.documents.history import History
from derivations.documents.records import LineReference
from derivations.physics import nodes
from derivations.physics.problem import Line
from derivations.readers.formulas.statements import Statement

_MOST_LINES = 60


@dataclass(frozen=True)
class Entry:
    """An equation that later lines may rest on."""

    line: Line
    reference: LineReference
    statement: Statement
    #: It holds only nearly, or only in a case. Such a line may bear a step out, but never refutes one.
    is_loose: bool = False
    #: The refuted line that it is, or whose slip it carries on.
    slip: LineReference | None = None

    @property
    def has_units(self) -> bool:
        """Whether it has a number with a unit."""
        return bool(sp.Tuple(self.line.left, self.line.right).has(nodes.Unit))


@dataclass
class Ledger:
    """The equations in their order."""

    entries: list[Entry] = field(default_factory=list)
    #: How many lines of the history have been looked at.
    _seen: int = 0

    def add(self, left: sp.Expr, right: sp.Expr, reference: LineReference, statement: Statement, **how: object) -> None:
        """Remember an equation."""
        self.entries.append(Entry(line_of(str(reference), left, right), reference, statement, **how))  # type: ignore[arg-type]

    def catch_up(self, history: History) -> None:
        """Take in the lines about numbers that have gone by."""
        for old in history.lines[self._seen :]:
            fact = old.facts[0]
            if len(fact.pairs) == 1 and not fact.other_sign and old.lasts_until is None:
                is_loose = old.is_loose or len(old.facts) > 1 or bool(old.reading.opaque)
                self.add(*fact.pairs[0], old.reference, old.statement, is_loose=is_loose, slip=old.slip)
        self.pass_over(history)

    def pass_over(self, history: History) -> None:
        """Leave out the latest lines of the history, which are here already in a fuller reading."""
        self._seen = len(history.lines)

    def forget(self, names: set[str]) -> None:
        """End the lines on these names."""
        self.entries = [entry for entry in self.entries if names.isdisjoint(entry.line.names)]

    def standing(self, statement: Statement) -> list[Entry]:
        """What a statement may rest on, the oldest first. The lines that it cites count as the newest."""
        cited = [entry for entry in self.entries if not {*entry.statement.labels}.isdisjoint(statement.cited)]
        recent = (entry for entry in self.entries[-_MOST_LINES:] if entry not in cited)
        return [*(entry for entry in recent if _lasts(entry, statement)), *cited]


def _lasts(entry: Entry, statement: Statement) -> bool:
    is_value = not entry.line.right.free_symbols and entry.line.left.is_Symbol and entry.line.left.is_commutative
    return entry.statement.section == statement.section or not (entry.is_loose or is_value or entry.has_units)


def line_of(name: str, left: sp.Expr, right: sp.Expr) -> Line:
    """An equation, with a matrix that is written out as a node."""
    return Line(name, *_as_nodes(left, right))


def _as_nodes(*sides: sp.Expr) -> Iterator[sp.Expr]:
    return (nodes.Grid(*side.shape, *cells(side)) if side.is_Matrix else side for side in sides)
