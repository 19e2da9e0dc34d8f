"""The verdict on one link of one statement, whatever its role and however many readings it has."""

from dataclasses import dataclass, replace

import sympy as sp

from derivations.claims.kinds import Equality
from derivations.claims.result import Result, Verdict, weakest
from derivations.documents import triage
from derivations.documents.history import History
from derivations.documents.judge import Judge, Ruling, premise, undecided
from derivations.readers.formulas.guards import CALCULUS
from derivations.readers.formulas.relations import Reading
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.statements import Role, Statement


@dataclass(frozen=True)
class LinkCheck:
    """All that is needed to rule on a link."""

    statement: Statement
    scope: Scope
    history: History
    judge: Judge

    def rule(self, readings: list[Reading]) -> Ruling:
        """One ruling for all readings: undecided, with each of them, if they disagree."""
        rulings = [self._rule(reading) for reading in readings if not reading.is_unlikely]
        verdicts = {ruling.result.verdict for ruling in rulings}
        if self.statement.role is not Role.GIVEN and verdicts & {Verdict.REFUTED, Verdict.PREMISE}:
            aside = replace(self, judge=self.judge.briefly()) if self.statement.role is Role.UNMARKED else self
            others = [aside._rule(reading) for reading in readings if reading.is_unlikely]
            rulings += [ruling for ruling in others if ruling.result.verdict.holds]
        kinds = {ruling.result.verdict.holds or ruling.result.verdict for ruling in rulings}
        if len(kinds) == 1:
            result = weakest([ruling.result for ruling in rulings])
            return next(ruling for ruling in rulings if ruling.result is result)
        if Verdict.PREMISE in kinds and Verdict.REFUTED not in kinds:  # Nothing is amiss in either reading.
            return next(ruling for ruling in rulings if ruling.result.verdict.holds or True not in kinds)
        reason = "the notation has several readings, and their verdicts differ"
        return Ruling(rulings[0].reading, undecided(rulings[0].result.claim, reason), rivals=tuple(rulings))

    def either_sign(self, upper: Ruling, lower: Ruling) -> Ruling | None:
        """A ruling for x = ±y taken as "one sign or the other", if that is or may be what is meant."""
        pairs = list(zip(upper.reading.sides, lower.reading.sides, strict=True))
        if upper.reading.relation != "=" or pairs[0][0].is_Matrix or all(a != b for a, b in pairs):
            return None
        if Verdict.REFUTED not in (upper.result.verdict, lower.result.verdict):
            return None
        product = sp.Mul(*(left - right for left, right in (upper.reading.sides, lower.reading.sides)))
        claim = Equality(product, sp.S.Zero, domain=upper.reading.domain)
        reading = replace(upper.reading, text=f"{upper.reading.text} or {lower.reading.text}", claims=(claim,))
        either = self._marked(reading)
        if self.statement.sources:
            return either
        if not either.result.verdict.holds:
            return None
        reason = "± may mean both signs or one of them, and the verdicts differ"
        return Ruling(reading, undecided(claim, reason), rivals=(either, upper, lower))

    def _rule(self, reading: Reading) -> Ruling:
        if self.statement.role is Role.GIVEN:
            return Ruling(reading, premise(reading.claims[0], "it is marked as given"))
        ruling = self._unmarked(reading) if self.statement.role is Role.UNMARKED else self._marked(reading)
        if self.statement.remark and ruling.result.verdict is Verdict.REFUTED:
            reason = f'it fails {ruling.result.counterexample}, but "{self.statement.remark}" beside it was not read'
            return Ruling(reading, undecided(ruling.result.claim, reason))
        return ruling

    def _marked(self, reading: Reading) -> Ruling:
        result = self.judge.identity(reading, advise=not self.statement.sources)
        if not self.statement.sources:
            return Ruling(reading, result)
        options = self.history.cited_by(self.statement, reading.symbols, self.scope)
        if result.verdict.holds and not reading.lost:  # The earlier lines may make a cancelled divisor zero.
            return Ruling(reading, result)
        for facts in options:
            result = self.judge.step(reading, facts)
            if result.verdict.holds:
                break
        return Ruling(reading, result, is_step=True)

    def _unmarked(self, reading: Reading) -> Ruling:
        reason = triage.premise_reason(reading)
        is_costly = any(side.has(*CALCULUS) for side in reading.sides)
        if reason and is_costly:
            return Ruling(reading, premise(reading.claims[0], reason))
        result = (self.judge.briefly() if reason else self.judge).identity(reading, advise=not reason)
        if result.verdict.holds:
            return Ruling(reading, result)
        step = None if is_costly or reading.relation != "=" else self._from_recent_lines(reading)
        has_failed = step is not None and step.verdict is Verdict.REFUTED
        if step is not None and (step.verdict.holds or (has_failed and self.statement.sources)):  # The latter after ⇒.
            return Ruling(reading, step, is_step=True)
        if reason:
            doubt = f"; it {step.evidence[0]}" if step and has_failed else ""
            return Ruling(reading, premise(result.claim, reason + doubt))
        if result.verdict is Verdict.REFUTED:
            result = triage.triaged(reading, result, self.judge.briefly().decide)
        return Ruling(reading, result)

    def _from_recent_lines(self, reading: Reading) -> Result | None:
        result, judge = None, self.judge.briefly()
        for facts in self.history.near(reading.symbols, self.scope):
            result = judge.step(reading, facts)
            if result.verdict.holds:
                break
        return result
