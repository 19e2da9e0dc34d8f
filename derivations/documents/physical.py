"""The verdict on a link about vectors, operators, means or units. This is loaded only for a source that has one."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

import sympy as sp

from derivations.checker.decide import decide
from derivations.checker.time_limits import OutOfTime, within
from derivations.checker.worker import fault_in_words
from derivations.claims.abstract import is_abstract
from derivations.claims.domain import domain_of
from derivations.claims.kinds import Claim, Equality, PrintedNumber
from derivations.claims.result import Verdict, weakest
from derivations.documents.chains import Chain
from derivations.documents.context import Context, Pending
from derivations.documents.judge import Ruling, key_of, premise, undecided
from derivations.documents.ledger import Entry, Ledger, line_of
from derivations.documents.records import LineReference
from derivations.documents.unmarked import UnmarkedLink, carrying
from derivations.physics import lines, nodes
from derivations.physics.dimensions import Dimension
from derivations.physics.findings import Finding
from derivations.physics.measures import units, worked_numbers
from derivations.physics.problem import Line, Setting, name_of, names_in
from derivations.readers.formulas.arrays import is_beyond_scalars, is_levi_civita
from derivations.readers.formulas.assumptions import Assumptions
from derivations.readers.formulas.quantities import HIDDEN_PARAMETER
from derivations.readers.formulas.relations import Link, Reading
from derivations.readers.formulas.scope import Scope
from derivations.readers.formulas.statements import SO, Cue, Hint, Role, Statement
from derivations.readers.formulas.syntax import Row, Unreadable, spelled, split
from derivations.readers.notations.text_units import unit_text
from derivations.readers.quantities.base import everything
from derivations.readers.quantities.kinds import Kinds, kinds_of
from derivations.readers.quantities.reader import with_kinds
from numerics.errors import InputError, NotConverged, Stopped

#: The readings of a link in a scope, for the upper or the lower sign of ±.
Read = Callable[[Scope, int], list[Reading]]
_MOST_READINGS = 4
_JUST_BEFORE = 3
_NEARBY_LINES = 100
# For a step, and for a line that is likelier a premise. What follows at all is mostly found within a quarter of that.
_STEP_SECONDS, _PREMISE_SECONDS = 1.2, 0.6
_PRINTED = re.compile(r"-?\d*\.\d+(?:[×·*]10\^-?\d+)?")


@dataclass
class Physical:
    """Rules on the links that are not only about numbers, and keeps what they need from one to the next."""

    ledger: Ledger = field(default_factory=Ledger)
    _kinds: Kinds = field(default_factory=Kinds)
    _section: tuple[Row, ...] | None = None
    #: In a claim file, the formulas that a step may take its kinds from.
    _earlier: list[Row] = field(default_factory=list)
    #: The chain that is going on, its first side, and what befell it.
    _chain: Chain | None = None
    _first: sp.Expr | None = None
    _slip: LineReference | None = None
    _is_loose: bool = False
    _line: int = 0

    def kinds(self, statement: Statement, scope: Scope) -> Kinds:
        """The kinds of a section. In a claim file each formula speaks for itself, but for a step."""
        if not scope.is_document:
            return kinds_of([*self._earlier[-20:] * bool(statement.sources), statement.formula.row], scope)
        if self._section is not scope.section:
            self._section, self._kinds = scope.section, kinds_of(scope.section, scope, self._kinds.is_quantum)
        return self._kinds

    def scope_for(self, statement: Statement, scope: Scope) -> Scope:
        """The scope in which a statement is read with its kinds."""
        return with_kinds(scope, self.kinds(statement, scope))

    def link(
        self, chain: Chain, context: Context, link: Link, local: Assumptions, read: Read, reference: LineReference
    ) -> list[Pending]:
        """The ruling on the next link. What `physics` leaves open in a document may still follow as plain algebra."""
        context = replace(context, scope=replace(local, conditions=[]).added_to(context.scope))
        statement, scope = context.statement, context.scope
        if chain is not self._chain:
            self._chain, self._first, self._slip, self._is_loose = chain, None, None, False
        self.ledger.catch_up(context.history)
        self._line = reference.line
        kinds = self.kinds(statement, scope)
        arrays = replace(scope.quantities, arrays=scope.quantities.arrays | kinds.sure_matrices)
        read_plain = partial(read, replace(scope, quantities=arrays) if scope.is_document else scope)
        readings = self._readings(context, link, kinds, read, read_plain)
        if odd := self._odd_term(context, readings, read_plain):
            return chain.ruled(context, [odd], [], reference)
        if not readings:
            self._first = None
            if step := self._from_arrays(context, partial(read, with_kinds(scope, kinds))):
                return chain.ruled(context, [step], read_plain(1), reference)
            context = replace(context, hides_sums=any(map(is_levi_civita, everything(statement.formula.row))))
            return _without_naming(context, link, chain.link(context, read_plain, reference))
        self._earlier.append(statement.formula.row)
        plain: list[Reading] = []
        with suppress(InputError):
            plain = read_plain(1) if scope.is_document and not readings[0].has_two_signs else []
        rulings = [] if statement.is_inline else [self._rule(context, readings)]
        if readings[0].has_two_signs and rulings:
            rulings = self._with_both_signs(context, rulings[0], read(with_kinds(scope, kinds), -1))
            if rulings[0].result.verdict is Verdict.UNDECIDED and scope.is_document and self._is_unmarked(context):
                with suppress(InputError):
                    self._first = None
                    return chain.link(context, read_plain, reference)
        if plain and (not rulings or self._may_follow(context, rulings[0], plain)):
            found = chain.link(replace(context, hides_sums=_sums_silently(link, readings)), lambda _: plain, reference)
            if rulings and found[0].ruling.result.verdict is Verdict.PREMISE:
                found = [Pending(rulings[0])]
        else:
            found = chain.ruled(context, rulings, plain, reference)
        self.ledger.pass_over(context.history)
        self._remember(context, found[0].ruling if found else None, readings, reference)
        return found

    def _readings(
        self, context: Context, link: Link, kinds: Kinds, read: Read, plain: Callable[[int], list[Reading]]
    ) -> list[Reading]:
        """The readings with kinds; none if the link is only about numbers."""
        scope, row = context.scope, (*link.left, link.sign, *link.right)
        is_worked = self._is_worked_out(context, link)
        rests_on_others = (
            bool(context.statement.sources)
            and not self._is_unmarked(context)
            and any(
                is_abstract(entry.line.left, entry.line.right)
                for entry in self._sources(context, set(), everything=True)
            )
        )
        is_beyond = is_beyond_scalars(row, scope) or kinds.has_arrays(row) or kinds.has_mean(row)
        if not (is_worked or rests_on_others or is_beyond):
            return []
        try:
            readings = read(with_kinds(scope, replace(kinds, has_units=is_worked)), 1)
        except InputError as failure:
            try:
                plain(1)
            except InputError:
                raise failure from None
            if not scope.is_document and kinds.has_arrays(row):
                raise
            return []
        if rests_on_others or any(is_abstract(*reading.sides) for reading in readings):
            return readings
        try:
            return readings if kinds.has_arrays(row) or not plain(1) else []
        except InputError:
            return readings

    def _from_arrays(self, context: Context, read: Callable[[int], list[Reading]]) -> Ruling | None:
        """The ruling on a step about numbers, if it follows from the lines about vectors or operators just before."""
        if not (context.scope.is_document and context.is_announced) or context.statement.is_inline:
            return None
        entries = [entry for entry in self.ledger.standing(context.statement)[-_JUST_BEFORE:] if not entry.slip]
        arrays = [entry for entry in entries if is_abstract(entry.line.left, entry.line.right) and not entry.has_units]
        if not arrays or not self._is_unmarked(context):
            return None
        try:
            reading = read(1)[0]
        except InputError:
            return None
        names = lines.stems(names_in(*reading.sides))
        if (
            reading.relation != "="
            or reading.has_two_signs
            or not names
            or not names <= set().union(*(lines.stems(entry.line.names) for entry in entries))
        ):
            return None
        setting = replace(self._setting(context), seeks_slip=False)
        ruling = self._asked(context, reading, entries, setting, min(context.seconds, _PREMISE_SECONDS))
        is_step = ruling.result.verdict.holds and any(entry.reference in ruling.rests_on for entry in arrays)
        return ruling if is_step and not (context.is_strict and ruling.assumed) else None

    def _is_worked_out(self, context: Context, link: Link) -> bool:
        """Whether a side is a printed number, and lines with units may give the other its value."""
        entries = self.ledger.standing(context.statement) if context.scope.is_document else []
        names = {name for entry in entries if entry.has_units for name in entry.line.names}
        is_printed = bool(_PRINTED.fullmatch(spelled(link.right)))
        return (
            is_printed
            and len(link.left) + len(link.left[0].rows) > 1
            and any(name in spelled(link.left) for name in names)
        )

    @staticmethod
    def _is_unmarked(context: Context) -> bool:
        statement = context.statement
        return statement.role is Role.UNMARKED and set(statement.sources) <= {SO} and not statement.tolerance

    def _may_follow(self, context: Context, ruling: Ruling, plain: list[Reading]) -> bool:
        """Whether the engine for numbers has the last word."""
        if ruling.result.verdict.holds or ruling.carries or not self._is_unmarked(context):
            return False
        return ruling.result.verdict is not Verdict.REFUTED or UnmarkedLink(context).holds(plain[0])

    def _with_both_signs(self, context: Context, upper: Ruling, readings: list[Reading]) -> list[Ruling]:
        rulings = [upper, self._rule(context, readings)]
        verdicts = [ruling.result.verdict for ruling in rulings]
        if all(verdict.holds for verdict in verdicts) or verdicts[0] is verdicts[1] is Verdict.PREMISE:
            return rulings
        return [Ruling(upper.reading, undecided(upper.result.claim, "it was not found to hold for both signs of ±"))]

    def _rule(self, context: Context, readings: list[Reading]) -> Ruling:
        reading = readings[0]
        if context.statement.role is Role.GIVEN or reading.is_remark:
            return Ruling(
                reading, premise(reading.claims[0], reading.obstacle if reading.is_remark else "it is marked as given")
            )
        return self._unmarked(context, readings) if self._is_unmarked(context) else self._marked(context, readings)

    def _marked(self, context: Context, readings: list[Reading]) -> Ruling:
        """A claim holds or fails in all its readings, or is undecided."""
        is_strict = context.is_strict or not context.scope.is_document
        setting = replace(self._setting(context), is_strict=is_strict, is_asserted=True)
        rulings = []
        for reading in (reading for reading in readings if not reading.is_unlikely):
            entries = self._sources(context, reading.symbols) if context.statement.sources else []
            if context.scope.is_document:
                entries = [
                    *(e for e in self.ledger.standing(context.statement) if e.line.left.is_Symbol and not e.slip),
                    *entries,
                ]
            ruling = self._asked(context, reading, entries, setting, context.seconds)
            if ruling.result.verdict is Verdict.REFUTED and (doubt := self._doubt(context, reading)):
                ruling = Ruling(reading, undecided(reading.claims[0], doubt))
            rulings.append(ruling)
        if len({ruling.result.verdict.holds or ruling.result.verdict for ruling in rulings}) == 1:
            result = weakest([ruling.result for ruling in rulings])
            return next(ruling for ruling in rulings if ruling.result is result)
        reason = "the notation has several readings, and their verdicts differ"
        return Ruling(rulings[0].reading, undecided(rulings[0].result.claim, reason), rivals=tuple(rulings))

    def _doubt(self, context: Context, reading: Reading) -> str:
        """Why a claim that fails as it was read may hold as it was meant."""
        if context.statement.sources:
            saids = [said for option in context.sources.of(context.statement, reading.symbols) for said in option]
            if any(
                (not said.readings and said.fact.obstacle)
                or any(r.relation != "=" and not r.sides[1].has(nodes.Unit) for r in said.readings)
                for said in saids
            ):
                return "it may need a line that is no equation, or that could not be read"
        if reading.opaque:
            return f"{min(reading.opaque)} is not certain"
        hatted = {name_of(value) for value in sp.Tuple(*reading.sides).atoms(nodes.Value) if len(value.args) > 1}
        if unknown := sorted(name for name in hatted if "hat" in name and name not in context.scope.kinds):
            return f"{unknown[0]} is not known; say what kind of quantity it is, or define it"
        if "function if it is arbitrary" in reading.obstacle and sp.Tuple(*reading.sides).has(nodes.Total):
            return ""  # Under a sum without a range, x_i can only be arbitrary.
        return (
            reading.obstacle
            if reading.relation == "=" or not sp.Tuple(*reading.sides).has(nodes.Unit, nodes.Rounded)
            else ""
        )

    def _sources(self, context: Context, symbols: set[sp.Symbol], everything: bool = False) -> list[Entry]:
        """What a marked step names, or else the line before it and all that is given."""
        statement, sources = context.statement, context.sources
        saids = [said for option in sources.of(statement, symbols) for said in option]
        if SO in statement.sources and not everything:
            saids = [*sources.premises, *(said for said in saids if said not in sources.premises)]
        entries: list[Entry] = []
        for said in dict.fromkeys(saids):
            pairs = [
                r.sides
                for r in said.readings
                if r.relation in ("=", "≈")
                and not r.has_two_signs
                and (r.relation == "=" or r.sides[1].has(nodes.Unit))
            ]
            for pair in pairs if said.readings else said.fact.pairs:
                entries.append(Entry(line_of(str(said.reference), *pair), said.reference, statement))
        return entries

    def _unmarked(self, context: Context, readings: list[Reading]) -> Ruling:
        standing = self.ledger.standing(context.statement)
        entries = [entry for entry in standing if not entry.slip]
        setting, seconds = (
            self._setting(context),
            min(context.seconds, _STEP_SECONDS if context.is_announced else _PREMISE_SECONDS),
        )
        usual = self._asked(context, readings[0], entries, setting, seconds)
        rulings = [usual]
        quiet = replace(setting, seeks_slip=False)
        for reading in readings[1:_MOST_READINGS] if not usual.result.verdict.holds else ():
            if reading.is_unlikely and usual.result.verdict is not Verdict.REFUTED:
                break
            rulings.append(self._asked(context, reading, entries, quiet, seconds / 2))
        if holding := next((ruling for ruling in rulings if ruling.result.verdict.holds), None):
            supposed = [words for words in holding.assumed if not words.endswith(" constant")]
            if context.is_strict and supposed:
                return Ruling(holding.reading, undecided(holding.result.claim, f"it holds if {'; '.join(supposed)}"))
            return holding
        if usual.result.verdict is not Verdict.REFUTED:
            return usual
        slips = [entry for entry in standing[-12:] if entry.slip]
        if self._slip or (slips and self._asked(context, readings[0], standing, quiet, seconds).result.verdict.holds):
            return carrying(readings[0], self._slip or slips[-1].slip).ruling  # type: ignore[arg-type]
        if self._is_slip(context, usual, [entry for entry in entries if entry.reference in usual.rests_on], self._line):
            return usual
        repair = usual.result.repair
        reason = f"it would follow after one edit: {repair.change}" if repair else "it does not hold for all values"
        return Ruling(usual.reading, (undecided if context.is_announced else premise)(usual.result.claim, reason))

    @staticmethod
    def _is_slip(context: Context, ruling: Ruling, against: Sequence[Entry], line: int) -> bool:
        """Whether a line that fails is a mistake, and not a new case, a definition or a condition."""
        statement, reading = context.statement, ruling.reading
        is_apart = statement.cue is Cue.ASSUMPTION or statement.hints & {Hint.CASE, Hint.ANALOGY, Hint.DEFINES}
        is_measured = sp.Tuple(*reading.sides).has(nodes.Unit, nodes.Rounded)
        if context.place == 1 and is_apart and against:
            return False
        if any(line - definition.line > _NEARBY_LINES for definition in reading.definitions):
            return False  # So long after, the name may have been taken anew.
        if Hint.APPROXIMATES in statement.hints and not is_measured:
            return False
        cited = {*statement.cited}
        values = (e for e in against if is_measured and cited.isdisjoint(e.statement.labels))
        if any(line - e.reference.line > _NEARBY_LINES // 2 for e in values):
            return False  # They may be those of an earlier example.
        if any(e.is_loose and not is_measured for e in against):
            return False
        is_remote = any(
            e.statement.section != statement.section and cited.isdisjoint(e.statement.labels) for e in against
        )
        if ruling.result.repair is None:
            return not (is_remote or reading.opaque)
        return context.is_announced or not is_remote

    def _setting(self, context: Context) -> Setting:
        scope, kinds = context.scope, self.kinds(context.statement, context.scope)
        words = dict(scope.kinds)
        for word, names in (("random", kinds.random), ("field", kinds.fields)):
            words |= {name: f"{words.get(name, '')} {word}" for name in names if "constant" not in words.get(name, "")}
        quantities = scope.quantities.seen_from(context.statement.formula.row)
        dependence = {
            name: on
            for name, on in quantities.dependence.items()
            if HIDDEN_PARAMETER not in on and name not in quantities.inferred
        }
        return Setting(
            partial(decide, seconds=context.seconds, advise=False),
            words,
            is_strict=False,
            is_asserted=False,
            is_consequence=context.is_announced and Hint.DENIES not in context.statement.hints,
            seeks_slip=context.may_refute,
            dependence=dependence,
            is_spatial=kinds.is_spatial,
        )

    @staticmethod
    def _asked(
        context: Context, reading: Reading, entries: Sequence[Entry], setting: Setting, seconds: float
    ) -> Ruling:
        claim = reading.claims[0]
        if isinstance(claim, PrintedNumber):
            claim = Equality(*reading.sides, domain=claim.domain)
        own = line_of("", claim.left, claim.right)
        claim, known = replace(claim, left=own.left, right=own.right), tuple(entry.line for entry in entries)
        if entries and (others := [c for c in context.scope.conditions if not isinstance(c, sp.Eq)]):
            symbols = sp.Tuple(*(side for line in known for side in (line.left, line.right))).free_symbols
            claim = replace(claim, domain=claim.domain.narrowed(*domain_of(others, symbols).conditions))
        question = (claim, known, setting, reading.relation == "≈", seconds)
        key = (key_of(claim), known, repr(replace(setting, decide=decide)), *question[3:])

        def answer() -> Finding:
            try:
                return context.worker.submit(_finding, *question, seconds=seconds).result()
            except (OutOfTime, Stopped) as obstacle:
                return _open(claim, setting, str(obstacle))

        finding = context.memory.recall(key, answer)
        references = {entry.line.name: entry.reference for entry in entries}
        rests_on = tuple(references[name] for name in finding.follows_from if name in references)
        assumed = (*finding.assumed, *reading.assumed)
        return Ruling(
            reading, finding.result, bool(rests_on), assumed=assumed, rests_on=rests_on, repaired=finding.repaired
        )

    def _odd_term(
        self, context: Context, readings: list[Reading], plain: Callable[[int], list[Reading]]
    ) -> Ruling | None:
        """The refutation of a line whose terms differ in dimension, as far as those of its symbols are known."""
        statement, scope = context.statement, context.scope
        if scope.is_document:
            measured = [entry.line for entry in self.ledger.standing(statement) if not entry.slip]
        else:
            measured = [line_of("", *r.sides) for said in context.sources.premises for r in said.readings]
        has_values = any(sp.Tuple(line.left, line.right).has(nodes.Unit) for line in measured)
        if not (scope.units or has_values) or not context.may_refute:
            return None
        readings = [reading for reading in readings or plain(1) if not reading.is_remark]
        declared = {
            name: _dimension(row)
            for name, row in scope.units.items()
            if any(name in names_in(*r.sides) for r in readings)
        }
        is_lenient = scope.is_document and not context.is_strict
        findings = [
            worked_numbers.by_dimensions(r.claims[0], measured[::-1] * has_values, declared, is_lenient)
            for r in readings
        ]
        return Ruling(readings[0], findings[0].result) if findings and findings[0] and all(findings) else None

    def _remember(
        self, context: Context, ruling: Ruling | None, readings: list[Reading], reference: LineReference
    ) -> None:
        """Keep a link as "the first side equals this one", which is what later lines use."""
        statement = context.statement
        reading = ruling.reading if ruling and ruling.reading in readings else readings[0]
        verdict = ruling.result.verdict if ruling else Verdict.PREMISE
        if reading.relation not in ("=", "≈") or reading.has_two_signs or not context.scope.is_document:
            self._first = None
            return
        (left, right), is_first = reading.sides, self._first is None
        self._first = left if self._first is None else self._first
        self._slip = ruling.carries or reference if ruling and (verdict is Verdict.REFUTED or ruling.carries) else None
        has_conditions = bool(statement.remark or context.conditions or statement.prose_conditions)
        self._is_loose |= (
            reading.relation == "≈" or has_conditions or bool(statement.hints & {Hint.APPROXIMATES, Hint.CASE})
        )
        is_identity = ruling is not None and verdict.holds and not ruling.is_step and not right.has(nodes.Unit)
        is_passing = statement.is_inline and statement.cue is not Cue.ASSUMPTION
        if (
            Hint.DENIES in statement.hints
            or (is_identity and is_first)
            or not names_in(self._first, right)
            or (statement.is_inline and Hint.CASE in statement.hints)
        ):
            return
        is_loose = self._is_loose or is_passing or reading.is_ambiguous
        self.ledger.add(self._first, right, reference, statement, is_loose=is_loose, slip=self._slip)


def _sums_silently(link: Link, readings: list[Reading]) -> bool:
    """Whether a link has sums by Einstein's convention."""
    has_sum = any(sp.Tuple(*reading.sides).has(nodes.Total) for reading in readings)
    return has_sum and not any(node.text == "sum" for node in everything((*link.left, *link.right)))


def _without_naming(context: Context, link: Link, found: list[Pending]) -> list[Pending]:
    """In λ = c/f ≈ 30 mm the first link only names the number that the others work out, as `let` would."""
    _, *later = split(context.statement.formula.row, "relation")
    is_worked = len(later) > 1 and any(node.kind == "unit" for node in later[-1]) and link.right == later[0]
    is_naming = len(found) == 1 and found[0].job is None and "defines" in found[0].ruling.result.evidence[0]
    return [] if is_worked and is_naming and context.statement.role is Role.UNMARKED else found


def _dimension(row: Row) -> Dimension:
    try:
        return Dimension.of(units.unit(unit_text(row)))
    except InputError as error:
        raise Unreadable(str(error)) from None


def _finding(claim: Claim, known: Sequence[Line], setting: Setting, is_rounded: bool, seconds: float) -> Finding:
    try:
        return within(seconds, lambda: lines.rule(claim, known, setting, is_rounded))
    except OutOfTime as obstacle:
        if known and setting.seeks_slip and not setting.is_asserted:  # A slip in an identity needs none of the lines.
            alone = _finding(claim, (), setting, is_rounded, seconds / 2)
            if alone.result.verdict is Verdict.REFUTED and alone.result.repair:
                return alone
        return _open(claim, setting, str(obstacle))
    except (NotConverged, InputError, nodes.OutOfReach) as obstacle:
        return _open(claim, setting, str(obstacle))
    except RecursionError:
        return _open(claim, setting, "the line is nested too deeply")
    except Exception as fault:  # One line that trips SymPy must not cost the rest of the file.
        return Finding(undecided(claim, fault_in_words(fault)))


def _open(claim: Claim, setting: Setting, reason: str) -> Finding:
    return Finding((undecided if setting.is_asserted or setting.is_consequence else premise)(claim, reason))
