"""One source, from its first statement to its last."""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING, TypeVar

import sympy as sp

from derivations.checker.steps.facts import Fact, Sides
from derivations.checker.time_limits import OutOfTime, within
from derivations.checker.worker import Worker, fault_in_words
from derivations.claims.abstract import is_abstract
from derivations.claims.result import Verdict
from derivations.documents.chains import Chain
from derivations.documents.context import Context, Pending
from derivations.documents.glossary import Glossary
from derivations.documents.history import History
from derivations.documents.judge import Ruling, undecided
from derivations.documents.memory import Memory
from derivations.documents.records import CheckedClaim, LineReference, ReadingError
from derivations.documents.sources import Said, Sources
from derivations.readers.files.displays.excerpts import link_as_written, on_one_line
from derivations.readers.files.displays.statements import display
from derivations.readers.files.sources import Source
from derivations.readers.formulas.arrays import is_beyond_scalars
from derivations.readers.formulas.assumptions import Assumptions, read_assumptions
from derivations.readers.formulas.definitions import head_of, read_definition
from derivations.readers.formulas.relations import Link, Reading, links_of, readings_of
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.statements import Cue, Hint, Role, Statement
from derivations.readers.formulas.syntax import Row, Unreadable, mentions, rows_within, spelled, split
from derivations.readers.notations.text_units import with_units
from numerics.errors import InputError

if TYPE_CHECKING:
    from derivations.documents.physical import Physical

T = TypeVar("T")
_LEAST_READING_SECONDS = 5.0
# So many records may wait for the workers, which bounds the memory that a long document takes.
_MOST_WAITING = 200


@dataclass(frozen=True)
class _Entry:
    """A record, with the ruling that is still to go into it."""

    frame: CheckedClaim
    pending: Pending | None = None
    #: The line of an assumption or a definition that could not be used, and that the link may need.
    needs: int | None = None
    #: What to tell the reader if it is refuted.
    notes: tuple[str, ...] = ()
    #: Gives the repair of a slip in the author's notation.
    correct: Callable[[Ruling], str] | None = None


class Session:
    """Walks through a source, keeping its definitions, its assumptions and its earlier lines.

    With ``strict``, a document is held to what it says, as a claim file always is.
    """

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
        own = replace(Assumptions().added_to(scope), definitions={}, sequences={})
        self.glossary = Glossary(replace(own, is_document=source.is_document))
        self.history, self.sources = History(), Sources()
        #: For the lines about vectors, operators, means and units, once there is one.
        self.physical: Physical | None = None
        #: How many statements come before that of the latest record.
        self.done = 0

    def run(self) -> Iterator[CheckedClaim]:
        """The records of the source in their order, as they are decided."""
        statements = self.source.statements()
        places = {(statement.start, statement.end): place for place, statement in enumerate(statements)}
        for entry in _when_ready(self._entries(statements)):
            self.done = max(self.done, places.get(entry.frame.span, 0))
            yield _finished(entry)

    def _entries(self, whole: Sequence[Statement]) -> Iterator[_Entry]:
        for _, group in groupby(whole, key=lambda statement: statement.section):
            statements = list(group)
            self.glossary.enter(statements)
            self._look_for_physics(*self.glossary.scope.section * self.source.is_document)
            for statement in statements:
                with suppress(InputError):
                    self._in_time(partial(self.glossary.hear, statement))
                try:
                    yield from (entry for entry in self._statement(statement) if not statement.is_inline)
                except InputError as error:
                    if not statement.is_inline:
                        yield _Entry(self._unreadable(statement, error))
                        self._note_failure(statement)
                self.history.count += not statement.is_inline

    def _statement(self, statement: Statement) -> Iterator[_Entry]:
        scope = self.glossary.scope
        if statement.role is Role.SKIP:
            return
        if statement.failure:
            raise statement.failure
        if statement.role is Role.FORGET:
            names = {spelled(row) for row in split(statement.formula.row, "comma")}
            for keeper in (self.glossary, self.history, self.sources):
                keeper.forget(names)
            if self.physical:
                self.physical.ledger.forget(names)
        elif statement.role is Role.ASSUME:
            self.glossary.scope = self._in_time(lambda: read_assumptions((statement.formula,), scope)).added_to(scope)
        else:
            yield from self._chain(*self._with_conditions(statement))

    def _look_for_physics(self, *rows: Row, local: Assumptions | None = None) -> None:
        scope = local.added_to(self.glossary.scope) if local else self.glossary.scope
        if self.physical is None and (scope.units or any(is_beyond_scalars(row, scope) for row in rows)):
            from derivations.documents.physical import Physical  # Late: most claims are about plain numbers.

            self.physical = Physical()

    def _with_conditions(self, statement: Statement) -> tuple[Statement, Assumptions]:
        """The statement's own conditions, with those of its sentence that can be used."""
        conditions, scope, local = statement.conditions, self.glossary.scope, Assumptions()
        try:
            local = self._in_time(partial(read_assumptions, conditions, scope, statement)) if conditions else local
        except InputError:
            if statement.role is not Role.UNMARKED:
                raise
            statement, conditions = replace(statement, remark=" ".join(spelled(c.row) for c in conditions)), ()
        for formula in statement.prose_conditions:
            with suppress(InputError):
                local = self._in_time(partial(read_assumptions, (*conditions, formula), scope))
                conditions += (formula,)
        return statement, local

    def _chain(self, statement: Statement, local: Assumptions) -> Iterator[_Entry]:
        if not statement.formula.is_latex:
            row = with_units(statement.formula.row, local.added_to(self.glossary.scope))
            statement = replace(statement, formula=replace(statement.formula, row=row))
        self._look_for_physics(statement.formula.row, local=local)
        links = links_of(statement)
        chain = Chain(statement, self._reference(statement, statement.start))
        errors: set[ReadingError | None] = set()
        for place, link in enumerate(links, 1):
            at = link.sign.at if place > 1 else statement.start
            frame = replace(self._record(statement, at), link=(place, len(links)) if len(links) > 1 else None)
            frame = replace(frame, written=link_as_written(statement, place, self.source.text))
            is_let = statement.role is Role.LET or (link.sign.text == ":=" and statement.role is not Role.UNMARKED)
            if place == 1 and is_let:
                self._define(replace(statement, role=Role.LET), link, local, frame.line)
                continue
            try:
                if place == 1 and (defined := self._matrix_definition(statement, link, local, frame)):
                    yield _Entry(defined)
                    continue
                is_first = all(ruling.result.verdict is not Verdict.REFUTED for ruling in chain.rulings)
                context = self._context(statement, link, place, local)
                read, reference = partial(self._read, link, statement, local), self._reference(statement, at)
                if self.physical:
                    found = self.physical.link(chain, context, link, local, read, reference)
                else:
                    found = chain.link(context, partial(read, context.scope), reference)
            except Exception as fault:  # One line that trips SymPy must not cost the rest of the file.
                error = fault if isinstance(fault, InputError) else Unreadable(fault_in_words(fault))
                if (record := self._unreadable(statement, error)).error not in errors:  # Two links share a side.
                    yield _Entry(record)
                errors.add(record.error)
                chain.broken()
                continue
            for pending in found:
                reading = pending.ruling.reading
                needs = self.glossary.unsettled_line(reading.sides, reading.definitions)
                notes = ("the first bad link of the chain",) * (is_first and len(links) > 1)
                correct = partial(self._corrected, frame.written, statement, self.glossary.scope, local)
                yield _Entry(frame, pending, needs, notes + self._hints(statement, pending.ruling), correct)
        if not statement.is_inline:
            said, is_premise = chain.said()
            self.sources.add(said, statement.labels, is_premise)

    def _context(self, statement: Statement, link: Link, place: int, local: Assumptions) -> Context:
        if link.sign.text == ":=" or (link.sign.text == "≡" and head_of(link.left if place == 1 else link.right)):
            statement, place = replace(statement, cue=Cue.ASSUMPTION, hints=statement.hints | {Hint.DEFINES}), 1
        before = (self.history, self.sources, self.worker, self.memory)
        return Context(
            statement, place, self.glossary.scope, tuple(local.conditions), *before, self.seconds, self.strict
        )

    def _read(self, link: Link, statement: Statement, local: Assumptions, scope: Scope, sign: int) -> list[Reading]:
        return self._in_time(lambda: readings_of(link, statement, scope, local, sign))

    def _corrected(self, written: str, statement: Statement, scope: Scope, local: Assumptions, ruling: Ruling) -> str:
        macros, repair = self.source.macros_at(statement.start), ruling.result.repair
        left = ruling.reading.sides[0]
        sides = ruling.repaired or ((left, repair.right) if repair and ruling.result.claim.left == left else None)
        if not (sides and self.source.is_document and statement.formula.is_latex):
            return ""
        from derivations.documents.corrections import corrected

        if self.physical and is_abstract(*ruling.reading.sides):
            scope = self.physical.scope_for(statement, scope)

        def read(text: str) -> list[Sides]:
            edited = [replace(statement, formula=s.formula) for s in display(text, 0, macros)[:1] if not s.failure]
            return [reading.sides for s in edited for reading in readings_of(links_of(s)[0], s, scope, local)]

        others = tuple(self.source.text[slice(*line.span)] for line in ruling.rests_on)
        with suppress(InputError):
            work = partial(corrected, written, sides, others, read)
            return self.memory.recall((written, sides, others), partial(self._in_time, work))
        return " = ".join(map(sp.latex, sides))

    def _define(self, statement: Statement, link: Link, local: Assumptions, line: int) -> None:
        scope = self.glossary.scope
        if self.physical and is_beyond_scalars(link.right, local.added_to(scope)):
            scope = self.physical.scope_for(statement, local.added_to(scope))
        self._in_time(lambda: self.glossary.define(read_definition(link, statement, scope, local, line), link))

    def _matrix_definition(
        self, statement: Statement, link: Link, local: Assumptions, frame: CheckedClaim
    ) -> CheckedClaim | None:
        """The record of an unmarked line that names a matrix. The reader must know that name, to know its shape."""
        head, scope = head_of(link.left), self.glossary.scope
        if statement.role is not Role.UNMARKED or head is None or link.sign.text not in ("=", "≡", ":="):
            return None
        matrices = [name for name, old in scope.definitions.items() if old.readings[0].value.is_Matrix]
        has_cells = any(node.kind == "matrix" for row in rows_within(link.right) for node in row)
        if mentions(link.right, head[0]) or not (
            has_cells or head[0] in matrices or any(mentions(link.right, name) for name in matrices)
        ):
            return None
        try:
            definition = self._in_time(lambda: read_definition(link, statement, scope, local, frame.line))
        except InputError:
            return None
        old, value = scope.definitions.get(head[0]), definition.readings[0].value
        if (
            old
            and getattr(old.readings[0].value, "shape", ()) == getattr(value, "shape", ())
            and statement.cue is Cue.CONSEQUENCE
        ):
            return None
        if head[0] in matrices or value.is_Matrix:
            self.glossary.forget({head[0]})
            self.history.forget({head[0]})
        if not value.is_Matrix:
            return None
        scope.definitions.pop(head[0], None)
        self.glossary.scope.definitions[head[0]] = definition
        return replace(frame, read_as=str(definition), verdict=Verdict.PREMISE, notes=(f"defines {head[0]}",))

    def _note_failure(self, statement: Statement) -> None:
        text, reference = self.source.text[statement.start : statement.end], self._reference(statement, statement.start)
        if statement.role is Role.ASSUME:
            self.glossary.note_unsettled(text, reference.line)
        elif statement.role is Role.LET or (":=" in text and statement.role is not Role.UNMARKED):
            self.glossary.note_unsettled(re.split(r"[(=]", text)[0], reference.line)
        else:
            said = Said(Fact(name=str(reference), obstacle="could not be read"), reference)
            self.sources.add(said, statement.labels, is_premise=statement.role is Role.GIVEN)

    def _hints(self, statement: Statement, ruling: Ruling) -> tuple[str, ...]:
        reading = ruling.reading
        if statement.role is Role.UNMARKED:
            return ()
        if reading.relation == "=" and re.search(r"\d\.\d", reading.text) and any(s.is_number for s in reading.sides):
            return ("a decimal is exact; write ≈ for a rounded one",)
        if not statement.sources and any(said.fact.symbols & reading.symbols for said in self.sources.premises[-10:]):
            return ('it was checked as an identity; start it with "so" if it is to follow from what is given',)
        return ()

    def _reference(self, statement: Statement, at: int) -> LineReference:
        place, label = self.source.place(at), statement.labels[0] if statement.labels else ""
        return LineReference(place.file, place.line, label, (statement.start, statement.end), place.cell)

    def _record(self, statement: Statement, at: int) -> CheckedClaim:
        place, span = self.source.place(at), (statement.start, statement.end)
        record = CheckedClaim(place.file, place.line, place.text, labels=statement.labels, span=span, cell=place.cell)
        return replace(record, written=on_one_line(self.source.text[slice(*span)]))

    def _unreadable(self, statement: Statement, error: InputError) -> CheckedClaim:
        at = max(getattr(error, "at", None) or 0, statement.start)
        return replace(self._record(statement, at), error=ReadingError(str(error), self.source.place(at).column))

    def _in_time(self, work: Callable[[], T]) -> T:
        try:
            return within(max(self.seconds, _LEAST_READING_SECONDS), work)
        except OutOfTime:
            raise Unreadable("writing it out takes too long") from None
        except RecursionError:
            raise Unreadable("the formula is nested too deeply") from None
        except InputError:
            raise
        except Exception as fault:  # One line that trips SymPy must not cost the rest of the file.
            raise Unreadable(fault_in_words(fault)) from None


def _when_ready(entries: Iterator[_Entry]) -> Iterator[_Entry]:
    """The entries in their order. While the workers are busy with one, later ones are read."""
    waiting: deque[_Entry] = deque()
    for entry in entries:
        waiting.append(entry)
        while waiting and (len(waiting) > _MOST_WAITING or not waiting[0].pending or waiting[0].pending.is_ready()):
            yield waiting.popleft()
    yield from waiting


def _finished(entry: _Entry) -> CheckedClaim:
    return entry.frame if entry.pending is None else _ruled(entry, entry.pending.settled())


def _ruled(entry: _Entry, ruling: Ruling) -> CheckedClaim:
    reading, result = ruling.reading, ruling.result
    if result.verdict is Verdict.REFUTED and entry.needs:
        result = undecided(result.claim, f"it may need line {entry.needs}, which could not be used")
    holds, is_refuted = result.verdict.holds, result.verdict is Verdict.REFUTED
    symbols = result.claim.symbols | reading.symbols | reading.cancelled
    if is_abstract(*reading.sides):  # Its other names are not "complex": the evidence says what they are.
        symbols &= sp.Tuple(*result.claim.domain.conditions).free_symbols
    defined = tuple(LineReference(entry.frame.file, definition.line) for definition in reading.definitions)
    return replace(
        entry.frame,
        read_as=reading.text,
        domain=result.claim.domain.describe(symbols),
        where=tuple(f"{definition} (line {definition.line})" for definition in reading.definitions),
        verdict=result.verdict,
        result=result,
        readings=tuple(_ruled(entry, rival) for rival in ruling.rivals),
        notes=entry.notes if is_refuted else (),
        assumed=tuple(dict.fromkeys(ruling.assumed)) if holds else (),
        follows_from=tuple(dict.fromkeys((*ruling.rests_on, *defined))) if holds else (),
        held_against=ruling.rests_on if is_refuted else (),
        carries=ruling.carries,
        repaired=entry.correct(ruling) if is_refuted and entry.correct else "",
    )
