"""One statement, link by link: each is read, ruled on, and remembered for the lines that follow."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import sympy as sp

from derivations.checker.steps.facts import Fact, names_in
from derivations.checker.steps.integrals import antiderivatives_in
from derivations.checker.steps.unknowns import flattened, replaced, restored
from derivations.claims.result import Verdict
from derivations.documents.context import Context, Pending
from derivations.documents.history import Bound, Line, as_bound, as_fact, fact_of, is_equation
from derivations.documents.judge import Ruling
from derivations.documents.marked import MarkedLink
from derivations.documents.records import LineReference
from derivations.documents.sources import Said
from derivations.readers.formulas.relations import Reading
from derivations.readers.formulas.statements import SO, Cue, Hint, Role, Statement

_CONSTANT = re.compile(r"(?:[ABCDK]|c(?=_\d)|c$)(?:_\d)?'*")
#: The readings of a link, for the upper or the lower sign of ±.
Read = Callable[[int], list[Reading]]


@dataclass
class Chain:
    """Rules on the links of a statement in their order."""

    statement: Statement
    reference: LineReference
    rulings: list[Ruling] = field(default_factory=list)
    is_whole: bool = True
    #: The link that begins the run of equal sides which is going on, and what befell the run.
    _first: Reading | None = None
    _slip: LineReference | None = None
    _is_loose: bool = False

    def broken(self) -> None:
        """Note that a link could not be read."""
        self.is_whole, self._first, self._slip = False, None, None

    def link(self, context: Context, read: Read, reference: LineReference) -> list[Pending]:
        """The ruling on the next link, or two for ±."""
        readings = read(1)
        lower = read(-1) if readings[0].has_two_signs else []
        found: list[Pending]
        if self.statement.is_inline:
            found, either = [], lower[0] if lower else None
        elif (
            self.statement.role is Role.UNMARKED
            and set(self.statement.sources) <= {SO}
            and not self.statement.tolerance
        ):
            found, either = self._unmarked(context, readings, lower)
        else:
            found, either = self._marked(context, readings, lower), lower[0] if lower else None
        self.rulings += [pending.ruling for pending in found]
        if context.scope.is_document:
            self._remember(context, found[0].ruling if found else None, readings, either, reference)
        return found

    def ruled(
        self, context: Context, rulings: list[Ruling], readings: list[Reading], reference: LineReference
    ) -> list[Pending]:
        """Take in the rulings on a link that were made elsewhere, with its readings as plain algebra if it has any."""
        self.rulings += rulings
        if readings:
            self._remember(context, replace(rulings[0], reading=readings[0]), readings, None, reference)
        else:
            self._first = None
        return [Pending(ruling) for ruling in rulings]

    def _unmarked(
        self, context: Context, upper: list[Reading], lower: list[Reading]
    ) -> tuple[list[Pending], Reading | None]:
        from derivations.documents.unmarked import UnmarkedLink, carrying

        link = UnmarkedLink(context, first=(self._first or upper[0]).sides[0])
        shares_a_side = bool(lower) and any(a == b for a, b in zip(upper[0].sides, lower[0].sides, strict=True))
        if shares_a_side and is_equation(lower[0]) and not (link.holds(upper[0]) and link.holds(lower[0])):
            return [link.rule(upper, lower[0])], lower[0]
        found = [link.rule(readings) for readings in (upper, lower) if readings]
        ruling = found[0].ruling
        if self._slip and self._first and not ruling.result.verdict.holds:
            past_it = replace(ruling.reading, sides=(self._first.sides[0], ruling.reading.sides[1]))
            if link.holds(past_it):  # The slip is in the side that the two links share.
                found = [carrying(ruling.reading, self._slip)]
        return found, lower[0] if lower and not ruling.result.verdict.holds else None

    def _marked(self, context: Context, upper: list[Reading], lower: list[Reading]) -> list[Pending]:
        link = MarkedLink(context, context.judge())
        rulings = [link.rule(upper)]
        if lower:
            rulings.append(MarkedLink(context, context.judge()).rule(lower))
            rulings = [either] if (either := link.either_sign(*rulings)) else rulings
        may_assume = context.scope.is_document and not context.is_strict and self.statement.role is not Role.GIVEN
        if (
            may_assume
            and len(rulings) == 1
            and not lower
            and not rulings[0].result.verdict.holds
            and is_equation(upper[0])
        ):
            from derivations.documents.unmarked import UnmarkedLink

            options = link.options(upper[0]) or [[]]
            lines = [
                Line((said.fact,), upper[0], self.statement, said.reference) for said in options[-1] if said.fact.pairs
            ]
            lenient = UnmarkedLink(context, lines).rule(upper[:1]).settled()
            rulings = [lenient] if lenient.result.verdict.holds else rulings
        return [Pending(ruling) for ruling in rulings]

    def _remember(
        self,
        context: Context,
        ruling: Ruling | None,
        readings: list[Reading],
        lower: Reading | None,
        reference: LineReference,
    ) -> None:
        """Keep a link as "the first side equals this one", which is what later lines use."""
        statement, reading = self.statement, ruling.reading if ruling and not lower else readings[0]
        verdict = ruling.result.verdict if ruling else Verdict.PREMISE
        if not is_equation(reading):
            self._first = None
            if ruling and verdict is not Verdict.REFUTED and context.may_refute and (bound := as_bound(reading)):
                context.history.bounds.append(Bound(bound[0], statement, reference))
            return
        context.history.arbitrary |= _constants_of_integration(reading, ruling, context)
        is_identity = ruling is not None and verdict.holds and not ruling.is_step and reading.relation == "="
        if self._first is None or getattr(self._first.sides[0], "shape", ()) != getattr(reading.sides[0], "shape", ()):
            self._first, self._slip, self._is_loose = reading, None, False
            if is_identity:
                return
        if ruling is not None and (verdict is Verdict.REFUTED or ruling.carries):
            self._slip = ruling.carries or reference
        self._is_loose |= reading.relation == "≈" or bool(statement.remark) or Hint.APPROXIMATES in statement.hints
        if Hint.DENIES in statement.hints:
            return
        usual = [reading] if verdict.holds else [r for r in readings if not r.is_unlikely and is_equation(r)]
        own = [c for c in (*context.conditions, *reading.domain.conditions) if c not in context.scope.conditions]
        facts = tuple(_at_its_values(self._joined(one, lower), own, str(reference)) for one in usual)
        is_passing = statement.is_inline and (Hint.CASE in statement.hints or statement.cue is not Cue.ASSUMPTION)
        is_loose = self._is_loose or is_passing or any(isinstance(condition, sp.Eq) for condition in own)
        line = Line(
            facts, reading, statement, reference, verdict is Verdict.PREMISE, is_loose, self._slip, verdict.holds
        )
        if statement.is_inline and (Hint.CASE in statement.hints or (is_passing and line.gives_a_value)):
            line.lasts_until = context.history.count
        if line.names:
            context.history.add(line)

    def _joined(self, reading: Reading, lower: Reading | None) -> Fact:
        first = self._first
        if (
            first is not None
            and first.sides[0] != reading.sides[0]
            and first.sides != reading.sides
            and not first.has_two_signs
            and self.rulings[1:]
        ):
            reading = replace(reading, sides=(first.sides[0], reading.sides[1]))
            lower = lower and replace(lower, sides=(first.sides[0], lower.sides[1]))
        return as_fact(reading, lower)

    def said(self) -> tuple[Said, bool]:
        """What the statement says to a marked step, and whether it is a premise."""
        name, verdicts = str(self.reference), {ruling.result.verdict for ruling in self.rulings}
        readings = tuple(r.reading for r in self.rulings if r.is_step or not r.result.verdict.holds)
        fact = fact_of(name, readings) if self.is_whole else Fact(name=name, obstacle="could not be read")
        stands = verdicts.isdisjoint((Verdict.REFUTED, Verdict.UNDECIDED))
        return Said(fact, self.reference, readings, stands), Verdict.PREMISE in verdicts


def _constants_of_integration(reading: Reading, ruling: Ruling | None, context: Context) -> set[str]:
    """The names such as C or A that an integration brings in."""
    is_solution = ruling is not None and ruling.result.evidence[0].startswith("solves")
    is_integral = any(antiderivatives_in(side) for side in reading.sides)
    if not (is_solution or is_integral or context.statement.hints & {Hint.INTEGRATES, Hint.SOLVES}):
        return set()
    return {name for name in names_in(*reading.sides) if _CONSTANT.fullmatch(name)}


def _at_its_values(fact: Fact, conditions: list[sp.Basic], name: str) -> Fact:
    """A line that is stated for t = 0 is kept with that value put in."""
    values = {condition.lhs: condition.rhs for condition in conditions if isinstance(condition, sp.Eq)}
    pairs, other_sign = (tuple(_put_in(pair, values) for pair in sides) for sides in (fact.pairs, fact.other_sign))
    kept = tuple(dict.fromkeys(c for c in conditions if c.free_symbols.isdisjoint(values)))
    return Fact(pairs, kept, other_sign, name)


def _put_in(pair: tuple[sp.Expr, sp.Expr], values: dict[sp.Expr, sp.Expr]) -> tuple[sp.Expr, sp.Expr]:
    if not values:
        return pair
    left, right = (restored(replaced(flattened(side), values)) for side in pair)
    return pair if sp.Tuple(left, right).has(sp.nan, sp.zoo) else (left, right)
