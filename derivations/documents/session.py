"""One source, from its first statement to its last."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from derivations.checker.steps import Fact
from derivations.checker.time_limits import OutOfTime, within
from derivations.checker.worker import Worker
from derivations.claims.result import Verdict
from derivations.documents.glossary import Glossary
from derivations.documents.history import History
from derivations.documents.judge import Judge, Ruling, undecided
from derivations.documents.links import LinkCheck
from derivations.documents.memory import Memory
from derivations.documents.records import CheckedClaim, ReadingError
from derivations.readers.files.sources import Source
from derivations.readers.formulas.assumptions import Assumptions, read_assumptions
from derivations.readers.formulas.definitions import head_of, read_definition
from derivations.readers.formulas.relations import Link, links_of, readings_of
from derivations.readers.formulas.scope import Definition, Scope
from derivations.readers.formulas.statements import Role, Statement
from derivations.readers.formulas.syntax import Unreadable, spelled, split
from numerics.errors import InputError

T = TypeVar("T")
_LEAST_READING_SECONDS = 5.0


class Session:
    """Walks through a source, keeping its definitions, its assumptions and its earlier lines."""

    def __init__(
        self,
        source: Source,
        scope: Scope,
        worker: Worker,
        seconds: float,
        strict: bool = False,
        memory: Memory | None = None,
    ) -> None:
        self.source, self.worker, self.seconds = source, worker, seconds
        self.strict, self.memory = strict, memory or Memory()
        own = replace(Assumptions().added_to(scope), definitions={}, sequences={}, values={})
        self.glossary = Glossary(replace(own, is_document=source.is_document))
        self.history = History()

    def run(self) -> Iterator[CheckedClaim]:
        """The records of the source, as they are decided."""
        for statement in self.source.statements():
            try:
                yield from self._statement(statement)
            except InputError as error:
                yield self._unreadable(statement, error)
                self._note_failure(statement)

    def _statement(self, statement: Statement) -> Iterator[CheckedClaim]:
        scope = self.glossary.scope
        if statement.role is Role.SKIP:
            return
        if statement.failure:
            raise statement.failure
        if statement.role is Role.FORGET:
            names = {spelled(row) for row in split(statement.formula.row, "comma")}
            self.glossary.forget(names)
            self.history.forget(names)
        elif statement.role is Role.ASSUME:
            self.glossary.scope = self._in_time(lambda: read_assumptions((statement.formula,), scope)).added_to(scope)
        else:
            yield from self._chain(*self._with_conditions(statement))
            self.glossary.see(statement.formula.row)

    def _with_conditions(self, statement: Statement) -> tuple[Statement, Assumptions]:
        try:
            return statement, self._in_time(lambda: read_assumptions(statement.conditions, self.glossary.scope))
        except InputError:
            if statement.role is not Role.UNMARKED:
                raise
        return replace(statement, remark=" ".join(spelled(c.row) for c in statement.conditions)), Assumptions()

    def _chain(self, statement: Statement, local: Assumptions) -> Iterator[CheckedClaim]:
        links = links_of(statement)
        rulings: list[Ruling] = []
        errors: set[ReadingError | None] = set()
        for place, link in enumerate(links, 1):
            frame = self._record(statement, link.sign.at if place > 1 else statement.start)
            frame = replace(frame, link=(place, len(links)) if len(links) > 1 else None)
            if place == 1 and (statement.role is Role.LET or link.sign.text == ":="):
                self._let(replace(statement, role=Role.LET), link, local, frame.line)
                continue
            try:
                found = self._link(statement, link, local, frame, may_define=not rulings and not errors)
            except InputError as error:
                if (record := self._unreadable(statement, error)).error not in errors:  # Two links share a side.
                    yield record
                errors.add(record.error)
                continue
            if isinstance(found, CheckedClaim):
                yield found
                continue
            for ruling in found:
                is_first = all(earlier.result.verdict is not Verdict.REFUTED for earlier in rulings)
                yield self._ruled(frame, statement, ruling, is_first and len(links) > 1)
                rulings.append(ruling)
        self.history.add_line(self._name(statement), statement.labels, rulings, is_whole=not errors)
        identities = [ruling for ruling in rulings if ruling.result.verdict.holds and not ruling.reading.definitions]
        self.glossary.variables |= {s.name for r in identities if not r.is_step for s in r.result.claim.symbols}

    def _let(self, statement: Statement, link: Link, local: Assumptions, line: int) -> None:
        scope = self.glossary.scope
        self._in_time(lambda: self.glossary.define(read_definition(link, statement, scope, local, line), link))

    def _link(
        self, statement: Statement, link: Link, local: Assumptions, frame: CheckedClaim, may_define: bool
    ) -> list[Ruling] | CheckedClaim:
        """The rulings on a link, or the record of the definition that it makes."""
        glossary = self.glossary
        if not (may_define and statement.role is Role.UNMARKED and not statement.sources and glossary.may_define(link)):
            return self._rulings(statement, link, local)
        try:
            definition = self._in_time(lambda: read_definition(link, statement, glossary.scope, local, frame.line))
        except InputError:
            glossary.scope.definitions.pop((head_of(link.left) or ("",))[0], None)  # Its old meaning may be over.
            return self._rulings(statement, link, local)
        if ruling := self._restatement(definition, statement, link, local):
            return [ruling]
        try:
            note = "" if statement.remark and definition.readings[0].value.is_Atom else glossary.adopt(definition, link)
        except InputError:
            note = ""
        if not note:
            return self._rulings(statement, link, local)
        return replace(frame, read_as=str(definition), verdict=Verdict.PREMISE, notes=(note,))

    def _restatement(
        self, definition: Definition, statement: Statement, link: Link, local: Assumptions
    ) -> Ruling | None:
        if not self.glossary.has_meaning(definition):
            return None
        try:
            return self.glossary.restatement(definition, self._rulings(statement, link, local)[0])
        except InputError:
            return None

    def _rulings(self, statement: Statement, link: Link, local: Assumptions) -> list[Ruling]:
        """One ruling, or two for ±."""

        def rule(sign: int) -> tuple[LinkCheck, Ruling]:
            readings = self._in_time(lambda: readings_of(link, statement, self.glossary.scope, local, sign))
            check = LinkCheck(statement, self.glossary.scope, self.history, Judge(self.worker, self.seconds))
            return check, check.rule(readings)

        check, upper = rule(1)
        if not upper.reading.has_two_signs:
            return [upper]
        lower = rule(-1)[1]
        either = check.either_sign(upper, lower)
        return [either] if either else [upper, lower]

    def _note_failure(self, statement: Statement) -> None:
        text, line = self.source.text[statement.start : statement.end], self.source.place(statement.start)[0]
        if statement.role is Role.ASSUME:
            self.glossary.note_unsettled(text, line)
        elif statement.role is Role.LET or ":=" in text:
            self.glossary.note_unsettled(re.split(r"[(=]", text)[0], line)
        else:
            fact = Fact(self._name(statement), obstacle="could not be read")
            self.history.add(fact, statement.labels, is_premise=statement.role is Role.GIVEN)

    def _ruled(self, frame: CheckedClaim, statement: Statement, ruling: Ruling, is_first: bool = False) -> CheckedClaim:
        reading, result = ruling.reading, ruling.result
        if result.verdict is Verdict.REFUTED and (
            line := self.glossary.unsettled_line(reading.sides, reading.definitions)
        ):
            result = undecided(result.claim, f"it may need line {line}, which could not be used")
        notes = ("the first bad link of the chain",) * is_first + self._hints(statement, ruling)
        return replace(
            frame,
            read_as=reading.text,
            domain=result.claim.domain.describe(result.claim.symbols | reading.symbols | reading.cancelled),
            where=tuple(f"{definition} (line {definition.line})" for definition in reading.definitions),
            verdict=result.verdict,
            result=result,
            readings=tuple(self._ruled(frame, statement, rival) for rival in ruling.rivals),
            notes=notes if result.verdict is Verdict.REFUTED else (),
        )

    def _hints(self, statement: Statement, ruling: Ruling) -> tuple[str, ...]:
        reading = ruling.reading
        if reading.relation == "=" and re.search(r"\d\.\d", reading.text) and any(s.is_number for s in reading.sides):
            return ("a decimal is exact; write ≈ for a rounded one",)
        if statement.role is Role.UNMARKED and reading.symbols and not ruling.result.repair:
            return ('put the comment "rederive: given" before it if it is not meant as an identity',)
        if not statement.sources and any(fact.symbols & reading.symbols for fact in self.history.premises[-10:]):
            return ('it was checked as an identity; start it with "so" if it is to follow from what is given',)
        return ()

    def _name(self, statement: Statement) -> str:
        return statement.labels[0] if statement.labels else f"line {self.source.place(statement.start)[0]}"

    def _record(self, statement: Statement, at: int) -> CheckedClaim:
        line = self.source.place(at)[0]
        record = CheckedClaim(self.source.name, line, self.source.line(line).rstrip(), labels=statement.labels)
        span = (statement.start, statement.end)
        return replace(record, written=self.source.text[slice(*span)].strip(), span=span)

    def _unreadable(self, statement: Statement, error: InputError) -> CheckedClaim:
        at = max(getattr(error, "at", None) or 0, statement.start)
        return replace(self._record(statement, at), error=ReadingError(str(error), self.source.place(at)[1]))

    def _in_time(self, work: Callable[[], T]) -> T:
        try:
            return within(max(self.seconds, _LEAST_READING_SECONDS), work)
        except OutOfTime:
            raise Unreadable("writing it out takes too long") from None
        except RecursionError:
            raise Unreadable("the formula is nested too deeply") from None
