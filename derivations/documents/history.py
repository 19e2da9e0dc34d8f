"""The lines that went before, as facts that a step can rest on."""

from dataclasses import dataclass, field, replace

import sympy as sp

from derivations.checker.steps import Fact
from derivations.claims.domain import tied_to
from derivations.claims.kinds import Distinction, Equality, Inequality, cells
from derivations.claims.result import Verdict
from derivations.documents.judge import Ruling
from derivations.readers.formulas import guards
from derivations.readers.formulas.reader import COMPARISONS
from derivations.readers.formulas.relations import Reading
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.statements import SO, Statement
from derivations.readers.formulas.syntax import Unreadable
from numerics.errors import InputError

_RECENT = 4


@dataclass
class History:
    """Facts by their labels, the latest ones, and those that were taken as given."""

    labelled: dict[str, Fact] = field(default_factory=dict)
    premises: list[Fact] = field(default_factory=list)
    #: Each line's fact, and whether it stands: it is a premise, or it holds.
    lines: list[tuple[Fact, bool]] = field(default_factory=list)

    def add(self, fact: Fact, labels: tuple[str, ...], is_premise: bool = False, stands: bool = False) -> None:
        """Remember a line."""
        self.labelled |= dict.fromkeys(labels, fact)
        self.lines.append((fact, stands))
        if is_premise:
            self.premises.append(fact)

    def add_line(self, name: str, labels: tuple[str, ...], rulings: list[Ruling], is_whole: bool) -> None:
        """Remember what the links of a line say, less those that are identities and so say nothing."""
        readings = [ruling.reading for ruling in rulings if ruling.is_step or not ruling.result.verdict.holds]
        fact = _fact(name, readings) if is_whole else Fact(name, obstacle="could not be read")
        verdicts = {ruling.result.verdict for ruling in rulings}
        self.add(fact, labels, Verdict.PREMISE in verdicts, verdicts.isdisjoint((Verdict.REFUTED, Verdict.UNDECIDED)))

    def forget(self, names: set[str]) -> None:
        """Drop the premises on these names."""
        self.premises = [fact for fact in self.premises if names.isdisjoint(map(str, fact.symbols))]

    def cited_by(self, statement: Statement, symbols: set[sp.Symbol], scope: Scope) -> list[list[Fact]]:
        """The sets of facts from which a marked step may follow; it fails only if it follows from none."""
        named = [self._find(label, statement.start) for label in statement.sources if label != SO]
        if SO not in statement.sources:
            return [_current(named, scope)]
        if not self.lines:
            raise Unreadable("nothing goes before this step", statement.start)
        previous, stands = self.lines[-1]
        givens = _linked(self.premises, symbols | previous.symbols)
        options = [[previous, *named]]
        if givens and givens != [previous]:
            options.append([*givens, *named, *[previous] * (stands and previous not in givens)])
        return [_current(facts, scope) for facts in options]

    def near(self, symbols: set[sp.Symbol], scope: Scope) -> list[list[Fact]]:
        """The sets of recent facts from which an unmarked equation in these symbols could follow."""
        recent = _current([fact for fact, stands in self.lines[-_RECENT:] if stands and not fact.obstacle], scope)
        related = [fact for fact in recent if fact.symbols & symbols and not _is_special_case(fact)]
        options = [[fact] for fact in reversed(related)] + [related] * (len(related) > 1)
        return [facts for facts in options if symbols and symbols <= set().union(*(fact.symbols for fact in facts))]

    def _find(self, label: str, at: int) -> Fact:
        if label in self.labelled:
            return self.labelled[label]
        if not label.upper().startswith(("I.", "II.")):
            raise Unreadable(f"no earlier line has the label {label}", at)
        from derivations.documents.citations import cited  # The catalogue is slow to load.

        try:
            return cited(label)
        except InputError as error:
            raise Unreadable(str(error), at) from None


def _fact(name: str, readings: list[Reading]) -> Fact:
    zeros: list[sp.Expr] = []
    conditions = [condition for reading in readings for condition in reading.domain.conditions]
    for reading in readings:
        claim = reading.claims[0]
        if reading.is_ambiguous:
            return Fact(name, obstacle="is ambiguous")
        if reading.relation == "=" and isinstance(claim, Equality) and len(reading.claims) == 1:
            zeros += cells(claim.left - claim.right)
        elif isinstance(claim, (Inequality, Distinction)) and not claim.left.is_Matrix:
            conditions.append(COMPARISONS[reading.relation](*reading.sides, evaluate=False))
        else:
            return Fact(name, obstacle="is no exact equation")
    if (signed := sum(reading.has_two_signs for reading in readings)) > 1:  # x = ±2 says that one of the two holds.
        return Fact(name, (sp.Mul(*zeros),), tuple(conditions), "is ambiguous" * (signed != 2 or len(zeros) != 2))
    return Fact(name, tuple(zeros), tuple(conditions))


def _is_special_case(fact: Fact) -> bool:
    """Whether a fact only says x = 0 or the like, from which many a false identity would follow."""
    return all(zero.as_independent(*zero.free_symbols, as_Add=True)[1].is_Symbol for zero in fact.zeros)


def _linked(facts: list[Fact], symbols: set[sp.Symbol]) -> list[Fact]:
    """The facts that share a symbol with these, directly or through each other."""
    symbols = tied_to(symbols, [fact.symbols for fact in facts])
    return [fact for fact in facts if fact.symbols & symbols or fact.obstacle or not fact.zeros]


def _current(facts: list[Fact], scope: Scope) -> list[Fact]:
    """The facts with the definitions that have been made since."""
    updated = []
    for fact in facts:
        known = {symbol: scope.definitions.get(symbol.name) for symbol in fact.symbols}
        values = {symbol: d.readings[0].value for symbol, d in known.items() if d and not d.parameters}
        zeros = tuple(guards.substituted(zero, values) for zero in fact.zeros)
        conditions = tuple(condition for condition in fact.conditions if condition.free_symbols.isdisjoint(values))
        updated.append(replace(fact, zeros=zeros, conditions=conditions))
    return updated
