"""The lines that went before, and which of them a new line may rest on."""

import heapq
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.checker.steps.equations import equations_of
from derivations.checker.steps.facts import Fact
from derivations.checker.steps.unknowns import name_of
from derivations.claims.kinds import Distinction, Equality, Inequality, PrintedNumber, cells
from derivations.documents.records import LineReference
from derivations.readers.formulas import guards
from derivations.readers.formulas.reader import BIG_O, COMPARISONS
from derivations.readers.formulas.relations import Reading
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.statements import Statement

# These bounds keep the time for a line the same, however long the document is.
_PER_NAME, _MOST_LINES, _MOST_BOUNDS = 10, 28, 12


@dataclass(eq=False)
class Line:
    """One link of an earlier statement, as something that later lines can rest on."""

    #: One for each plausible reading, the most usual first.
    facts: tuple[Fact, ...]
    reading: Reading
    statement: Statement
    reference: LineReference
    is_premise: bool = False
    #: It holds only nearly, or only in a case. Such a line may bear a step out, but never refutes one.
    is_loose: bool = False
    #: The refuted line that it is, or whose slip it carries on.
    slip: LineReference | None = None
    #: Whether it was found to hold.
    holds: bool = False
    #: Its place among all lines, and the last statement that may use it without citing it.
    number: int = 0
    lasts_until: int | None = None
    #: How many statements went before its own.
    count: int = 0

    @property
    def names(self) -> frozenset[str]:
        """The quantities that it ties together."""
        return self.facts[0].names

    @cached_property
    def head(self) -> sp.Expr | None:
        """The quantity that stands alone on one side."""
        return equations[0].head if len(equations := equations_of(self.facts[0])) == 1 else None

    @cached_property
    def gives_a_value(self) -> bool:
        """Whether it reads x = 3 or the like."""
        return all(equation.gives_a_value for equation in equations_of(self.facts[0]))


@dataclass(frozen=True)
class Bound:
    """An inequality that an earlier statement has made."""

    relation: sp.Basic
    statement: Statement
    reference: LineReference


@dataclass
class History:
    """The lines by their labels and by the names in them."""

    lines: list[Line] = field(default_factory=list)
    bounds: deque[Bound] = field(default_factory=lambda: deque(maxlen=_MOST_BOUNDS))
    #: How many statements have gone by, those within sentences aside.
    count: int = 0
    has_slips: bool = False
    #: The constants of integration.
    arbitrary: set[str] = field(default_factory=set)
    _by_label: dict[str, list[Line]] = field(default_factory=lambda: defaultdict(list))
    _by_name: dict[str, list[Line]] = field(default_factory=lambda: defaultdict(list))

    def add(self, line: Line) -> None:
        """Remember a line. A new value for a quantity ends its old one."""
        is_new_value = line.gives_a_value and line.is_premise and line.lasts_until is None
        line.number, line.count = len(self.lines), self.count
        self.lines.append(line)
        self.has_slips |= line.slip is not None
        for label in line.statement.labels:
            self._by_label[label].append(line)
        if line.is_premise and (name := name_of(line.head) if line.head is not None else ""):
            self._supersede(name, line)
        for name in line.names:
            for old in self._by_name[name][-_PER_NAME:] if is_new_value else ():
                if old.gives_a_value and old.head == line.head:
                    old.lasts_until = -1
            self._by_name[name].append(line)

    def _supersede(self, name: str, line: Line) -> None:
        """u = sin x in a new section ends what earlier sections have said of u and x alone."""
        names = line.names | {f"d{other}" for other in line.names} | self.arbitrary
        for old in self._by_name[name][-3 * _PER_NAME :]:
            if old.statement.section != line.statement.section and old.names <= names:
                old.lasts_until = -1

    def forget(self, names: set[str]) -> None:
        """End the lines on these names."""
        for line in (line for name in names for line in self._by_name.pop(name, ())):
            line.lasts_until = -1
        self.bounds.clear()

    def knows(self, name: str) -> bool:
        """Whether some line has had this name."""
        return bool(self._by_name.get(name))

    def labelled(self, labels: Iterable[str]) -> list[Line]:
        """The lines with some labels, the last link of each first."""
        return [line for label in labels for line in reversed(self._by_label.get(label, ()))]

    def bearing_on(self, names: frozenset[str], statement: Statement, with_slips: bool = False) -> list[Line]:
        """The lines that a statement may rest on: those it cites, then those that share its names, nearest first.

        A line that shares a name only with one of these comes as far behind it as if it were some lines further up.
        """
        found = dict.fromkeys(line for line in self.labelled(statement.cited) if with_slips or not line.slip)
        waiting: list[tuple[float, int]] = []
        met: set[str] = set()

        def meet(new: Iterable[str], distance: float) -> None:
            for name in set(new) - met:
                met.add(name)
                recent = self._by_name.get(name, [])[: -3 * _PER_NAME - 1 : -1]
                usable = (line for line in recent if self._stands(line, statement) and (with_slips or not line.slip))
                for rank, line in zip(range(_PER_NAME), usable, strict=False):
                    foreign = 0 if line.number == len(self.lines) - 1 else len(line.names - names) / len(line.names)
                    heapq.heappush(waiting, (distance + rank + 2 * foreign - 0.5 * (not foreign), -line.number))

        meet(names, 0)
        for line in list(found):
            meet(line.names, 2)
        while waiting and len(found) < _MOST_LINES:
            distance, number = heapq.heappop(waiting)
            if (line := self.lines[-number]) not in found:
                found[line] = None
                meet(line.names, distance + 2)
        return list(found)

    def _stands(self, line: Line, statement: Statement) -> bool:
        if line.lasts_until is not None and line.lasts_until < self.count:
            return False
        return line.statement.section == statement.section or not (line.is_loose or line.gives_a_value)

    def last_bounds(self, symbols: set[sp.Symbol], statement: Statement) -> list[Bound]:
        """The inequalities of the latest other statement of the section that has one on these symbols."""
        others = (b for b in self.bounds if b.statement is not statement and b.statement.section == statement.section)
        found = [bound for bound in others if not symbols.isdisjoint(bound.relation.free_symbols)]
        return [bound for bound in found if bound.statement is found[-1].statement]

    def definitions_of(self, names: frozenset[str], statement: Statement) -> list[Line]:
        """The latest premise that gives each of these names outright, and so on for the names in those."""
        found: dict[str, Line] = {}
        waiting = sorted(names)
        for name in waiting:
            for line in reversed(self._by_name.get(name, [])[-3 * _PER_NAME :]) if name not in found else ():
                is_named = getattr(line.facts[0].pairs[0][0], "name", None) == name and line.head is not None
                if line.is_premise and is_named and self._stands(line, statement):
                    found[name] = line
                    waiting += sorted(line.names)
                    break
        return list(found.values())


def is_equation(reading: Reading) -> bool:
    """Whether a reading says that two finite things are equal, or nearly so."""
    is_finite = not any(side.has(BIG_O) or side in guards.INFINITIES for side in reading.sides)
    is_plain = isinstance(reading.claims[0], (Equality, PrintedNumber)) and not reading.is_remark
    return reading.relation in ("=", "≈") and is_plain and is_finite


def as_fact(reading: Reading, lower: Reading | None = None, conditions: Sequence[sp.Basic] = ()) -> Fact:
    """An equation cell by cell; with ``lower``, which is its reading with the other sign of ±, one of the two."""
    pairs, other = (tuple(zip(*map(cells, r.sides), strict=True)) if r else () for r in (reading, lower))
    return Fact(pairs, tuple(conditions), other)


def as_bound(reading: Reading) -> list[sp.Basic]:
    """A reading as a condition, if it is an inequality between formulas in plain symbols."""
    claim = reading.claims[0]
    if not isinstance(claim, Inequality) or reading.opaque or reading.is_ambiguous or reading.has_two_signs:
        return []
    sides = sp.Tuple(claim.left, claim.right)
    if not sides.free_symbols or sides.has(AppliedUndef, sp.Derivative, *guards.CALCULUS, sp.oo, -sp.oo, sp.I):
        return []
    return [COMPARISONS[reading.relation](claim.left, claim.right, evaluate=False)]


def fact_of(name: str, readings: Sequence[Reading]) -> Fact:
    """What the links of a line say together, for a step that is marked."""
    pairs: list[tuple[sp.Expr, sp.Expr]] = []
    conditions = [condition for reading in readings for condition in reading.domain.conditions]
    for reading in readings:
        claim = reading.claims[0]
        if reading.is_ambiguous:
            return Fact(name=name, obstacle="is ambiguous")
        if reading.relation == "=" and isinstance(claim, Equality) and len(reading.claims) == 1:
            pairs += zip(cells(claim.left), cells(claim.right), strict=True)
        elif isinstance(claim, (Inequality, Distinction)) and not claim.left.is_Matrix:
            conditions.append(COMPARISONS[reading.relation](*reading.sides, evaluate=False))
        else:
            return Fact(name=name, obstacle="is no exact equation")
    if (signed := sum(reading.has_two_signs for reading in readings)) > 1:  # x = ±2 says that one of the two holds.
        if signed != 2 or len(pairs) != 2:
            return Fact(name=name, obstacle="is ambiguous")
        return Fact(tuple(pairs[:1]), tuple(conditions), tuple(pairs[1:]), name)
    return Fact(tuple(pairs), tuple(conditions), name=name)


def up_to_date(fact: Fact, scope: Scope) -> Fact:
    """The fact with the definitions that have been made since."""
    known = {symbol: scope.definitions.get(symbol.name) for symbol in fact.symbols} if scope.definitions else {}
    values = {
        s: d.readings[0].value for s, d in known.items() if d and not d.parameters and not d.readings[0].value.is_Matrix
    }
    if not values:
        return fact
    pairs, other_sign = (
        tuple((guards.substituted(left, values), guards.substituted(right, values)) for left, right in sides)
        for sides in (fact.pairs, fact.other_sign)
    )
    conditions = tuple(condition for condition in fact.conditions if condition.free_symbols.isdisjoint(values))
    return replace(fact, pairs=pairs, other_sign=other_sign, conditions=conditions)
