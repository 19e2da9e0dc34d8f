"""The verdict on a link of a claim file, or on one that a comment marks as a claim, a step or a premise."""

from dataclasses import dataclass, replace

import sympy as sp

from derivations.checker.steps.facts import names_in
from derivations.claims.kinds import Equality
from derivations.claims.result import Verdict, weakest
from derivations.documents.context import Context
from derivations.documents.history import up_to_date
from derivations.documents.judge import Judge, Ruling, premise, undecided
from derivations.documents.sources import Said
from derivations.readers.formulas.relations import Reading
from derivations.readers.formulas.statements import Role
from numerics.functions.special import ROW_OF


@dataclass(frozen=True)
class MarkedLink:
    """Rules on a link with nothing assumed, however many readings it has."""

    context: Context
    judge: Judge

    def rule(self, readings: list[Reading]) -> Ruling:
        """One ruling for all readings: undecided, with each of them, if they disagree."""
        rulings = [self._rule(reading) for reading in readings if not reading.is_unlikely]
        if named := self._by_a_known_function(readings, rulings):
            return named
        if any(ruling.result.verdict is Verdict.REFUTED for ruling in rulings):
            others = [self._rule(reading) for reading in readings if reading.is_unlikely]
            if named := next((ruling for ruling in others if _holds_in_another_family(ruling, rulings)), None):
                return named
            rulings += [ruling for ruling in others if ruling.result.verdict.holds or _may_hold_continued(ruling)]
        if len({ruling.result.verdict.holds or ruling.result.verdict for ruling in rulings}) == 1:
            result = weakest([ruling.result for ruling in rulings])
            return next(ruling for ruling in rulings if ruling.result is result)
        reason = "the notation has several readings, and their verdicts differ"
        return Ruling(rulings[0].reading, undecided(rulings[0].result.claim, reason), rivals=tuple(rulings))

    def _by_a_known_function(self, readings: list[Reading], usual: list[Ruling]) -> Ruling | None:
        """An unknown F(z) is Dawson's if a claim that gives its value holds for that. A mere symmetry does not tell."""
        if any(ruling.result.verdict.holds or " is not known; " not in ruling.reading.obstacle for ruling in usual):
            return None
        if not sp.Tuple(*readings[0].sides).has(
            sp.exp, sp.pi, sp.Sum, sp.Product, sp.Integral, sp.bernoulli, sp.expint
        ):
            return None
        rulings = (self._rule(r) for r in readings if r.is_unlikely and not r.obstacle and not r.is_continued)
        return next((ruling for ruling in rulings if ruling.result.verdict.holds), None)

    def either_sign(self, upper: Ruling, lower: Ruling) -> Ruling | None:
        """A ruling for x = ±y taken as "one sign or the other", if that is or may be what is meant."""
        pairs = list(zip(upper.reading.sides, lower.reading.sides, strict=True))
        if upper.reading.relation != "=" or pairs[0][0].is_Matrix or all(a != b for a, b in pairs):
            return None
        if Verdict.REFUTED not in (upper.result.verdict, lower.result.verdict):
            return None
        reading = with_either_sign(upper.reading, lower.reading)
        either = self._checked(reading)
        if self.context.statement.sources:
            return either
        if not either.result.verdict.holds:
            return None
        reason = "± may mean both signs or one of them, and the verdicts differ"
        return Ruling(reading, undecided(reading.claims[0], reason), rivals=(either, upper, lower))

    def _rule(self, reading: Reading) -> Ruling:
        statement = self.context.statement
        if statement.role is Role.GIVEN:
            return Ruling(reading, premise(reading.claims[0], "it is marked as given"))
        ruling = self._checked(reading)
        if statement.remark and ruling.result.verdict is Verdict.REFUTED:
            reason = f'it fails {ruling.result.counterexample}, but "{statement.remark}" beside it was not read'
            return Ruling(reading, undecided(ruling.result.claim, reason))
        return ruling

    def options(self, reading: Reading) -> list[list[Said]]:
        """The sets of statements that a link may rest on. In a document, each has the definitions that it needs."""
        context = self.context
        options = context.sources.of(context.statement, reading.symbols) if context.statement.sources else [[]]
        for option in options if context.scope.is_document else ():
            names = names_in(*reading.sides).union(*(said.fact.names for said in option))
            lines = context.history.definitions_of(names, context.statement)
            option += [
                Said(line.facts[0], line.reference, (line.reading,))
                for line in lines
                if all(line.reference != said.reference for said in option)
            ]
        return [option for option in options if option]

    def _checked(self, reading: Reading) -> Ruling:
        context = self.context
        options = self.options(reading)
        ruling = Ruling(reading, self.judge.identity(reading, advise=not options))
        if ruling.result.verdict.holds and not reading.lost:  # The earlier lines may make a cancelled divisor zero.
            return ruling
        conditions = [*context.scope.conditions, *context.conditions]
        for option in options:
            facts = [up_to_date(said.fact, context.scope) for said in option]
            result = self.judge.step(reading, facts, conditions, generalizes=context.scope.is_document)
            ruling = Ruling(
                reading, result, is_step=True, rests_on=tuple(dict.fromkeys(said.reference for said in option))
            )
            if result.verdict.holds:
                break
        return ruling


def _holds_in_another_family(ruling: Ruling, usual: list[Ruling]) -> bool:
    """No slip turns a formula on the exponential integral E_n(x) into a true one on Euler's polynomial E_n(x)."""

    def chapters(reading: Reading) -> set[str]:
        calls = sp.Tuple(*reading.sides).atoms(sp.Function)
        return {ROW_OF[call.func].dlmf.partition(".")[0] for call in calls if call.func in ROW_OF} - {"", "4", "5"}

    own, others = chapters(ruling.reading), set().union(*(chapters(other.reading) for other in usual))
    return ruling.result.verdict.holds and bool(own and others) and own.isdisjoint(others)


def _may_hold_continued(ruling: Ruling) -> bool:
    """What fails for principal values is refuted only once it fails on the other sheets too."""
    return ruling.reading.is_continued and ruling.result.verdict is not Verdict.REFUTED


def with_either_sign(upper: Reading, lower: Reading) -> Reading:
    """The reading that one of two holds."""
    product = sp.Mul(*(left - right for left, right in (upper.sides, lower.sides)))
    claim = Equality(product, sp.S.Zero, domain=upper.domain)
    return replace(upper, text=f"{upper.text} or {lower.text}", claims=(claim,))
