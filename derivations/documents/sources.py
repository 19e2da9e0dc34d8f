"""What a step that is marked with `so` or `from` rests on: whole statements, and never more than it names."""

from dataclasses import dataclass, field

import sympy as sp

from derivations.checker.steps.facts import Fact
from derivations.claims.domain import tied_to
from derivations.documents.records import LineReference
from derivations.readers.formulas.relations import Reading
from derivations.readers.formulas.statements import SO, Statement
from derivations.readers.formulas.syntax import Unreadable
from numerics.errors import InputError


@dataclass(frozen=True, eq=False)
class Said:
    """What one statement says, less its links that are identities."""

    fact: Fact
    reference: LineReference
    readings: tuple[Reading, ...] = ()
    #: Whether it is a premise, or holds.
    stands: bool = False


@dataclass
class Sources:
    """Statements by their labels, the last one, and those that were taken as given."""

    labelled: dict[str, Said] = field(default_factory=dict)
    premises: list[Said] = field(default_factory=list)
    previous: Said | None = None

    def add(self, said: Said, labels: tuple[str, ...], is_premise: bool) -> None:
        """Remember a statement."""
        self.labelled |= dict.fromkeys(labels, said)
        self.previous = said
        if is_premise:
            self.premises.append(said)

    def forget(self, names: set[str]) -> None:
        """Drop the premises on these names."""
        self.premises = [said for said in self.premises if names.isdisjoint(map(str, said.fact.symbols))]

    def of(self, statement: Statement, symbols: set[sp.Symbol]) -> list[list[Said]]:
        """The sets of statements from which a step may follow; it fails only if it follows from none."""
        named = [self._find(label, statement.start) for label in statement.sources if label != SO]
        if SO not in statement.sources:
            return [named]
        if (previous := self.previous) is None:
            raise Unreadable("nothing goes before this step", statement.start)
        symbols = tied_to(symbols | previous.fact.symbols, [said.fact.symbols for said in self.premises])
        givens = [said for said in self.premises if said.fact.symbols & symbols or not said.fact.pairs]
        options = [[previous, *named]]
        if givens and givens != [previous]:
            options.append([*givens, *named, *[previous] * (previous.stands and previous not in givens)])
        return options

    def _find(self, label: str, at: int) -> Said:
        if label in self.labelled:
            return self.labelled[label]
        if not label.upper().startswith(("I.", "II.")):
            raise Unreadable(f"no earlier line has the label {label}", at)
        from derivations.documents.citations import cited  # The catalogue is slow to load.

        try:
            fact = cited(label)
        except InputError as error:
            raise Unreadable(str(error), at) from None
        return Said(fact, LineReference("", 0, fact.name))
