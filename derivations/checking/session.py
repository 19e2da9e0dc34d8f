"""One source, from its first statement to its last."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import sympy as sp

from derivations.checker.budget import OutOfTime, within
from derivations.checker.claims import cells
from derivations.checker.result import Verdict
from derivations.checker.sampling import Sampler
from derivations.checking import triage
from derivations.checking.history import History
from derivations.checking.judge import Judge, undecided
from derivations.checking.links import LinkCheck, Ruling
from derivations.checking.records import CheckedClaim, ReadingError
from derivations.checking.steps import Fact
from derivations.checking.worker import Worker
from derivations.readers import definitions
from derivations.readers.assumptions import Assumptions, read_assumptions
from derivations.readers.meaning import COMPARISONS
from derivations.readers.relations import Link, Reading, domain_of, links_of, readings_of
from derivations.readers.scope import Definition, Scope
from derivations.readers.sources import Source
from derivations.readers.statements import Formula, Role, Statement
from derivations.readers.syntax import GREEK, Unreadable, spelled, split
from numerics.errors import InputError

T = TypeVar("T")
_LEAST_READING_SECONDS = 5.0
_NO_NAMES = {"assume", "let", "real", "integer", "in", "and"}


class Session:
    """Walks through a source, keeping its definitions, its assumptions and its earlier lines."""

    def __init__(self, source: Source, scope: Scope, worker: Worker, seconds: float) -> None:
        self.source, self.worker, self.seconds = source, worker, seconds
        self.scope = replace(
            Assumptions().added_to(scope), definitions={}, sequences={}, is_document=source.is_document
        )
        self.history = History()
        #: The names in assumptions and definitions that could not be read, with their lines.
        self.unsettled: dict[str, int] = {}
        #: The symbols of the identities so far. A document that later gives one a value does not define it.
        self.variables: set[str] = set()

    def run(self) -> Iterator[CheckedClaim]:
        """The records of the source, as they are decided."""
        for statement in self.source.statements():
            try:
                yield from self._statement(statement)
            except InputError as error:
                yield self._unreadable(statement, error)
                self._note_failure(statement)

    def _statement(self, statement: Statement) -> Iterator[CheckedClaim]:
        if statement.role is Role.SKIP:
            return
        if statement.failure:
            raise statement.failure
        if statement.role is Role.FORGET:
            names = {spelled(row) for row in split(statement.formula.row, "comma")}
            definitions.forget(self.scope, names)
            self.unsettled = {name: line for name, line in self.unsettled.items() if name not in names}
            self.history.premises = [f for f in self.history.premises if names.isdisjoint(map(str, f.symbols))]
        elif statement.role is Role.ASSUME:
            self.scope = self._in_time(lambda: assumed((statement.formula,), self.scope)).added_to(self.scope)
        else:
            yield from self._chain(*self._with_conditions(statement))

    def _with_conditions(self, statement: Statement) -> tuple[Statement, Assumptions]:
        try:
            return statement, self._in_time(lambda: assumed(statement.conditions, self.scope))
        except Unreadable:
            if statement.role is not Role.UNMARKED:
                raise
        return replace(statement, remark=" ".join(spelled(c.row) for c in statement.conditions)), Assumptions()

    def _chain(self, statement: Statement, local: Assumptions) -> Iterator[CheckedClaim]:
        links = links_of(statement)
        rulings: list[Ruling | None] = []
        has_failed = False
        for place, link in enumerate(links, 1):
            position = (place, len(links)) if len(links) > 1 else None
            frame = replace(self._record(statement, link.sign.at if place > 1 else statement.start), link=position)
            try:
                found = list(self._link(statement, link, local, frame))
            except InputError as error:
                if statement.role is Role.LET and place == 1:
                    raise
                found = [(self._unreadable(statement, error), None)]
                rulings.append(None)
            for record, ruling in found:
                is_first_bad = position and record.verdict is Verdict.REFUTED and not has_failed
                has_failed |= record.verdict is Verdict.REFUTED
                yield (
                    replace(record, notes=("the first bad link of the chain", *record.notes))
                    if is_first_bad
                    else record
                )
                rulings += [ruling] * bool(ruling)
        self._remember(statement, rulings)

    def _link(
        self, statement: Statement, link: Link, local: Assumptions, frame: CheckedClaim
    ) -> Iterator[tuple[CheckedClaim, Ruling | None]]:
        is_first = frame.link is None or frame.link[0] == 1
        if is_first and (statement.role is Role.LET or link.sign.text == ":="):
            self._define(self._definition(statement, link, local, frame.line), link)
            return
        definition = self._new_definition(statement, link, local, frame.line) if is_first else None
        if definition is None or self.scope.knows(definition.name) or definition.parameters:
            rulings = self._rulings(statement, link, local, forgiving=definition is not None)
            if definition is None or not self._overrides(definition, rulings):
                yield from ((self._ruled(frame, statement, ruling), ruling) for ruling in rulings)
                return
        old = self.scope.definitions.get(definition.name)
        self._define(definition, link)
        note = f"redefines {definition.name}, which line {old.line} defined" if old else f"defines {definition.name}"
        yield replace(frame, read_as=_spelled_out(definition), verdict=Verdict.PREMISE, notes=(note,)), None

    def _rulings(self, statement: Statement, link: Link, local: Assumptions, forgiving: bool) -> list[Ruling]:
        def rule(sign: int) -> tuple[LinkCheck, Ruling]:
            readings = self._in_time(lambda: readings_of(link, statement, self.scope, local, sign))
            checker = LinkCheck(statement, self.scope, self.history, Judge(self.worker, self.seconds))
            return checker, checker.rule(readings)

        try:
            checker, upper = rule(1)
        except InputError:
            if forgiving:
                return []
            raise
        if not upper.reading.has_two_signs:
            return [upper]
        lower = rule(-1)[1]
        either = checker.either_sign(upper, lower)
        return [either] if either else [upper, lower]

    def _definition(self, statement: Statement, link: Link, local: Assumptions, line: int) -> Definition:
        return self._in_time(lambda: definitions.read_definition(link, statement, self.scope, local, line))

    def _define(self, definition: Definition, link: Link) -> None:
        self._in_time(lambda: definitions.define(self.scope, definition, link.left))
        self.unsettled.pop(definition.name, None)
        if line := self._unsettled_line(set(), [definition]):
            self.unsettled[definition.name] = line

    def _new_definition(self, statement: Statement, link: Link, local: Assumptions, line: int) -> Definition | None:
        """The definition that an unmarked equation of a document would make, if it has the form of one."""
        head = definitions.head_of(link.left)
        if (
            statement.role is not Role.UNMARKED
            or statement.sources
            or head is None
            or head[0] in ("pi", "e", "oo", "i", "j")
        ):
            return None
        try:
            definition = self._definition(statement, link, local, line)
            definitions.define(
                replace(self.scope, definitions=dict(self.scope.definitions), sequences={}), definition, link.left
            )
        except InputError:
            return None
        is_setting = definition.readings[0].value.is_number and definition.name in self.variables
        return None if is_setting else definition

    def _overrides(self, definition: Definition, rulings: list[Ruling]) -> bool:
        """Whether an equation for a name that has a meaning already gives it a new one."""
        if not rulings:
            return True
        reading, result = rulings[0].reading, rulings[0].result
        if any(ruling.result.verdict.holds for ruling in (rulings[0], *rulings[0].rivals)):
            return False
        is_free = reading.sides[0].is_Symbol or isinstance(reading.sides[0], sp.core.function.AppliedUndef)
        if definition.name not in self.scope.definitions:
            return is_free or result.verdict is Verdict.PREMISE or bool(rulings[0].rivals)
        return reading.sides[0].free_symbols != reading.sides[1].free_symbols or reading.sides[0].is_number

    def _remember(self, statement: Statement, rulings: Sequence[Ruling | None]) -> None:
        name = statement.labels[0] if statement.labels else f"line {self.source.place(statement.start)[0]}"
        found = [ruling for ruling in rulings if ruling]
        needed = [ruling.reading for ruling in found if ruling.is_step or not ruling.result.verdict.holds]
        obstacle = "could not be read" * (None in rulings) or "is ambiguous" * any(r.is_ambiguous for r in needed)
        fact = _fact(name, needed, obstacle)
        verdicts = {ruling.result.verdict for ruling in found}
        stands = not verdicts & {Verdict.REFUTED, Verdict.UNDECIDED}
        self.history.add(fact, statement.labels, is_premise=Verdict.PREMISE in verdicts, stands=stands)
        if not needed:
            self.variables |= {s.name for ruling in found for s in ruling.result.claim.symbols}

    def _note_failure(self, statement: Statement) -> None:
        line = self.source.place(statement.start)[0]
        if statement.role not in (Role.ASSUME, Role.LET):
            fact = Fact(f"line {line}", obstacle="could not be read")
            self.history.add(fact, statement.labels, is_premise=statement.role is Role.GIVEN)
            return
        text = self.source.text[statement.start : statement.end]
        text = "".join(
            f" {GREEK[c]} " if c in GREEK else c
            for c in (text.partition("=")[0] if statement.role is Role.LET else text)
        )
        text = re.sub(r"\(.*", "", text) if statement.role is Role.LET else text
        self.unsettled |= dict.fromkeys(set(re.findall(r"[A-Za-z]+", text)) - _NO_NAMES, line)

    def _unsettled_line(self, symbols: set[sp.Basic], used: Sequence[Definition]) -> int | None:
        """The line of an unreadable assumption or definition that these symbols and definitions may need."""
        values = [term.value for definition in used for term in definition.readings]
        parts = sp.Tuple(*symbols, *values).atoms(sp.Symbol, sp.core.function.AppliedUndef)
        names = {re.split(r"[^A-Za-z]", part.name)[0] for part in (*parts, *used)}
        return min((line for name, line in self.unsettled.items() if name in names), default=None)

    def _ruled(self, frame: CheckedClaim, statement: Statement, ruling: Ruling) -> CheckedClaim:
        reading, result = ruling.reading, ruling.result
        line = self._unsettled_line(set(reading.sides), reading.definitions)
        if line and result.verdict is Verdict.REFUTED:
            result = undecided(result.claim, f"it may need line {line}, which could not be used")
        symbols = result.claim.symbols.union(*(side.free_symbols for side in (*reading.sides, *reading.lost)))
        return replace(
            frame,
            read_as=reading.text,
            domain=result.claim.domain.describe(symbols),
            where=tuple(f"{_spelled_out(definition)} (line {definition.line})" for definition in reading.definitions),
            verdict=result.verdict,
            result=result,
            readings=tuple(self._ruled(frame, statement, rival) for rival in ruling.rivals),
            notes=self._hints(statement, ruling) if result.verdict is Verdict.REFUTED else (),
        )

    def _hints(self, statement: Statement, ruling: Ruling) -> tuple[str, ...]:
        symbols = ruling.result.claim.symbols
        if not symbols and ruling.reading.relation == "=" and re.search(r"\d\.\d", ruling.reading.text):
            return ("a decimal is exact; write ≈ for a rounded one",)
        if statement.role is Role.UNMARKED and symbols:
            return (triage.MARK_IT,)
        if not statement.sources and any(fact.symbols & symbols for fact in self.history.premises[-10:]):
            return ('it was checked as an identity; start it with "so" if it is to follow from what is given',)
        return ()

    def _record(self, statement: Statement, at: int) -> CheckedClaim:
        line = self.source.place(at)[0]
        return CheckedClaim(self.source.name, line, self.source.line(line).rstrip(), labels=statement.labels)

    def _unreadable(self, statement: Statement, error: InputError) -> CheckedClaim:
        at = max(getattr(error, "at", None) or 0, statement.start)
        return replace(self._record(statement, at), error=ReadingError(str(error), self.source.place(at)[1]))

    def _in_time(self, work: Callable[[], T]) -> T:
        try:
            return within(max(self.seconds, _LEAST_READING_SECONDS), work)
        except OutOfTime:
            raise Unreadable("writing it out takes too long") from None


def assumed(formulas: tuple[Formula, ...], scope: Scope) -> Assumptions:
    """What some assumptions say, if there is a point that meets them and those in the scope."""
    found = read_assumptions(formulas, scope)
    symbols = set().union(*(condition.free_symbols for condition in found.conditions))
    if found.conditions:
        Sampler(domain_of(scope.conditions + found.conditions, symbols), symbols).ordinary(1)
    return found


def _spelled_out(definition: Definition) -> str:
    parameters = f"({', '.join(map(str, definition.parameters))})" * bool(definition.parameters)
    return f"{definition.name}{parameters} = {' or '.join(term.text for term in definition.readings)}"


def _fact(name: str, readings: list[Reading], obstacle: str) -> Fact:
    """What some links say, less those that are identities and so say nothing."""
    zeros: list[sp.Expr] = []
    conditions = [condition for reading in readings for condition in reading.domain.conditions]
    for reading in readings:
        left, right = reading.sides if reading.relation != "=" else (reading.claims[0].left, reading.claims[0].right)
        if reading.relation == "=" and len(reading.claims) == 1 and type(reading.claims[0]).__name__ == "Equality":
            zeros += cells(left - right)
        elif reading.relation in COMPARISONS and reading.relation != "=" and not left.is_Matrix:
            conditions.append(COMPARISONS[reading.relation](left, right, evaluate=False))
        else:
            obstacle = obstacle or "is no exact equation"
    signed = [reading for reading in readings if reading.has_two_signs]
    if len(signed) == 2 == len(zeros):  # x = ±2 says that one of the two holds.
        zeros = [zeros[0] * zeros[1]]
    elif len(signed) > 1:
        obstacle = obstacle or "is ambiguous"
    return Fact(name, tuple(zeros), tuple(conditions), obstacle)
