"""The verdict on a link of a document that no comment marks: an identity, a step, a slip, or else a premise."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.checker.steps.differential_equations import as_solution
from derivations.checker.steps.doubles.tape import NoValue
from derivations.checker.steps.facts import Sides, names_in
from derivations.checker.steps.findings import NOTHING, Change, Finding, Outcome
from derivations.checker.steps.search import Question, search
from derivations.checker.steps.unknowns import BINDING, is_unknown, restored
from derivations.checker.time_limits import attempt
from derivations.checker.worker import fault_in_words
from derivations.claims.domain import domain_of
from derivations.claims.kinds import PrintedNumber
from derivations.claims.result import Repair, Result, Verdict
from derivations.claims.written import tree_of
from derivations.documents import alarms, jobs, rounding
from derivations.documents.context import Context, Pending
from derivations.documents.history import Line, as_bound, as_fact, is_equation, up_to_date
from derivations.documents.judge import Ruling, key_of, premise, undecided
from derivations.documents.marked import with_either_sign
from derivations.documents.records import LineReference
from derivations.readers.formulas.reader import BIG_O
from derivations.readers.formulas.relations import Reading
from derivations.readers.formulas.statements import Cue, Hint
from numerics.errors import InputError

_SEARCH_SECONDS = 2.0
_TOO_SLOW = replace(NOTHING, obstacle="the search for a way to get it ran out of time")


@dataclass(frozen=True)
class Attempt:
    """What doubles say of one reading, against some lines."""

    reading: Reading
    question: Question
    finding: Finding
    #: The lines that the finding rests on, and all that it was given.
    lines: tuple[Line, ...]
    offered: Sequence[Line]

    @property
    def names(self) -> str:
        """Those lines, as messages cite them."""
        return ", ".join(dict.fromkeys(str(line.reference) for line in self.lines))


@dataclass(frozen=True)
class UnmarkedLink:
    """Rules on a link by the order of docs/steps.md. With ``only``, it may rest on those lines alone."""

    context: Context
    only: Sequence[Line] | None = None
    #: The side that its chain begins with.
    first: sp.Expr = sp.S.Zero

    def rule(self, readings: list[Reading], lower: Reading | None = None) -> Pending:
        """The ruling on the reading that holds, if one does; with ``lower``, on "this sign or the other"."""
        if not is_equation(readings[0]):
            return self._other_relation(readings[0])
        usual: list[Attempt] = []
        for attempt_ in self._attempts([r for r in readings if is_equation(r)], lower):
            if attempt_.finding.outcome is Outcome.SOLVES and (refuted := self._slips(attempt_)):
                return refuted
            if found := self._holding(attempt_):
                return found
            usual += [attempt_] * (not attempt_.reading.is_unlikely)
        usual = [self._with_either(one, lower) for one in usual]
        if carried := self._carried(readings[0], lower):
            return carried
        is_wrong = all(one.finding.outcome is not Outcome.PARTLY for one in usual) and self.context.may_refute
        if is_wrong and (refuted := next(filter(None, map(self._slips, usual)), None)):
            return refuted
        return self._unsettled(usual[0], is_plain=len(usual) == 1)

    def holds(self, reading: Reading) -> bool:
        """Whether doubles find that a reading follows."""
        return is_equation(reading) and self._attempt(reading, None, self._lines(reading), False).finding.holds

    def _attempts(self, readings: list[Reading], lower: Reading | None) -> Iterator[Attempt]:
        seeks_slip = self.context.may_refute
        for reading in readings[:1] if lower else readings[:6]:
            lines = self._lines(reading)
            found = self._attempt(reading, lower, lines, seeks_slip and not reading.is_unlikely)
            yield self._with_either(found, lower) if found.finding.holds else found
            if any(len(line.facts) > 1 for line in lines[:8]) and not reading.is_unlikely:
                found = self._attempt(reading, lower, lines, False, variant=-1)
                if found.finding.holds:
                    yield self._with_either(found, lower)

    @staticmethod
    def _with_either(found: Attempt, lower: Reading | None) -> Attempt:
        return replace(found, reading=with_either_sign(found.reading, lower)) if lower else found

    def _lines(self, reading: Reading, with_slips: bool = False) -> list[Line]:
        if self.only is not None:
            return list(self.only)
        return self.context.history.bearing_on(names_in(*reading.sides), self.context.statement, with_slips)

    def _attempt(
        self, reading: Reading, lower: Reading | None, lines: list[Line], seeks_slip: bool, variant: int = 0
    ) -> Attempt:
        context = self.context
        facts = tuple(up_to_date(line.facts[variant], context.scope) for line in lines)
        conditions = [*reading.domain.conditions, *context.scope.conditions, *context.conditions]
        if conditions:
            names = names_in(*reading.sides).union(*(fact.names for fact in facts))
            conditions = list(domain_of(conditions, set(map(sp.Symbol, names))).conditions)
        is_near = reading.relation == "≈" or Hint.APPROXIMATES in context.statement.hints
        question = Question(as_fact(reading, lower, conditions), facts, seeks_slip, is_near, _as_written(reading))
        seconds = min(context.seconds, _SEARCH_SECONDS)
        finding = context.memory.recall(
            (question, seconds), lambda: attempt(seconds, lambda: _search(question)) or _TOO_SLOW
        )
        return Attempt(reading, question, finding, tuple(lines[place] for place in finding.used), lines)

    def _holding(self, found: Attempt) -> Pending | None:
        context, reading, finding = self.context, found.reading, found.finding
        key = (found.question, key_of(reading.claims[0]))
        if finding.outcome is Outcome.SOLVES and context.place > 1 and not any(map(is_unknown, reading.sides)):
            return None  # A later link rewrites the side before it. That both solve one equation is too little.
        if finding.outcome in (Outcome.FOLLOWS, Outcome.SOLVES):
            how = "solves" if finding.outcome is Outcome.SOLVES else "follows from"
            facts = [found.question.facts[place] for place in finding.used]
            ruling = self._ruling(found, Verdict.CONFIRMED, f"{how} {found.names}")
            return context.later(ruling, key, jobs.confirm, reading, context.seconds, finding, facts, context.is_strict)
        if context.is_strict and not isinstance(reading.claims[0], PrintedNumber) and not reading.sides[1].is_number:
            return None
        if finding.outcome is Outcome.IN_A_LIMIT:
            assumed, how = _limit_in_words(finding)
        elif self._error(found) <= self._tolerance(found):
            assumed, how = "", "and so right to the digits printed"
        else:
            return None
        ruling = replace(
            self._ruling(found, Verdict.CONFIRMED, f"follows from {found.names}"), assumed=(assumed,) * bool(assumed)
        )
        return context.later(ruling, key, jobs.measure, reading, context.seconds, finding, how)

    @staticmethod
    def _error(found: Attempt) -> float:
        """By what share the sides differ, if that is the same everywhere."""
        edit = found.finding.edit
        return abs(1 / edit.ratio - 1) if edit is not None and edit.ratio else float("inf")

    def _tolerance(self, found: Attempt) -> float:
        if self.context.is_strict and found.reading.relation == "=":
            return 0.0
        texts = (found.reading.text, *(line.reading.text for line in found.lines))
        return rounding.tolerance(
            found.reading, found.reading.relation == "≈" or any(map(rounding.has_decimals, texts))
        )

    def _ruling(self, found: Attempt, verdict: Verdict, evidence: str) -> Ruling:
        references = tuple(dict.fromkeys(line.reference for line in found.lines))
        result = Result(found.reading.claims[0], verdict, (evidence,))
        assumed = found.reading.assumed if verdict.holds else ()
        return Ruling(found.reading, result, bool(references), rests_on=references, assumed=assumed)

    def _carried(self, reading: Reading, lower: Reading | None) -> Pending | None:
        lines = self._lines(reading, with_slips=True) if self.context.history.has_slips else []
        if not any(line.slip for line in lines[:10]):
            return None
        found = self._attempt(reading, lower, sorted(lines, key=lambda line: not line.slip), False)
        slip = next((line.slip for line in found.lines if line.slip), None)
        return carrying(reading, slip) if found.finding.holds and slip else None

    def _slips(self, found: Attempt) -> Pending | None:
        for finding in (found.finding, *found.finding.rivals):
            lines = tuple(found.offered[place] for place in finding.used)
            if refuted := self._slip(replace(found, finding=finding, lines=lines)):
                return refuted
        return None

    def _slip(self, found: Attempt) -> Pending | None:
        finding, context, reading = found.finding, self.context, found.reading
        if (edit := finding.edit) is None or not alarms.is_slip(finding, reading, found.lines, context):
            return None
        is_rounded = self._tolerance(found) > 0 or reading.relation == "≈"
        if (
            is_rounded
            and not context.is_strict
            and self._error(found) <= max(rounding.ROUGHLY, 3 * self._tolerance(found))
        ):
            return None
        kinds = (Change.SIGN, Change.FACTOR, Change.NUMBER, *[Change.POWER] * (reading.relation == "="))
        if found.question.seeks_limit and edit.change not in kinds:
            return None
        left, right = restored(edit.left), restored(edit.right)
        if context.place > 1 and right == self.first != reading.sides[0]:
            return None  # To mend a = b = c into a = b = a would leave the chain nothing to say.
        if reading.sides[0].is_Matrix and edit.words.startswith("multiply"):
            left, right = reading.sides[0], edit.factor * reading.sides[1]
        repair = Repair(edit.words, right) if edit.words else None
        how = "does not solve" if finding.is_converse else "does not follow from"
        how = f"{how} {found.names}" + (f" with {_limit_in_words(finding)[0]}" if finding.limit else "")
        ruling = self._ruling(found, Verdict.REFUTED, how)
        ruling = replace(ruling, repaired=(left, right) if repair else None)
        return context.later(
            ruling, (found.question, key_of(reading.claims[0])), jobs.refute, reading, context.seconds, finding, repair
        )

    def _unsettled(self, found: Attempt, is_plain: bool) -> Pending:
        """A line that neither follows nor is a slip."""
        context, reading, finding = self.context, found.reading, found.finding
        key = (found.question, key_of(reading.claims[0]))
        may_refute = is_plain and context.may_refute and not found.question.seeks_limit
        if (
            may_refute
            and finding.outcome is Outcome.FAILS
            and alarms.is_miscalculation(finding, reading, found.lines, context)
        ):
            ruling = self._ruling(found, Verdict.REFUTED, "")
            return context.later(ruling, key, jobs.refute, reading, context.seconds, finding, None)
        ruling = Ruling(reading, self._taken(reading, self._reason(found)))
        left, right = (names_in(side) for side in reading.sides)
        has_calculus = any(side.has(*BINDING) for side in reading.sides)
        has_functions = any(side.has(AppliedUndef) for side in reading.sides)
        if finding.outcome is Outcome.OPEN and not left and not right:
            return context.later(ruling, key, jobs.try_identity, reading, context.seconds, False, may_refute)
        if (
            has_calculus
            and (left <= right or right <= left)
            and ((left and right) or not has_functions)
            and (has_functions or finding.outcome is Outcome.OPEN)
        ):
            return context.later(ruling, key, jobs.try_identity, reading, context.seconds, not context.is_strict, False)
        return Pending(ruling)

    def _reason(self, found: Attempt) -> str:
        finding = found.finding
        if finding.obstacle:
            return finding.obstacle
        if finding.outcome is Outcome.PARTLY:
            return (
                f"it holds at only some solutions of {found.names}" if found.lines else "it holds for some values only"
            )
        if self._error(found) < 2 * rounding.ROUGHLY and self._tolerance(found):
            return f"it is off by {self._error(found):.1%}, which may come of rounded numbers"
        if (
            finding.edit
            and finding.edit.words
            and alarms.is_worth_naming(finding, found.reading, found.lines, self.context)
        ):
            how = f"follow from {found.names}" if found.lines else "hold"
            return f"it would {how} after one edit: {finding.edit.words}"
        return "no way was found to get it from the lines before"

    def _taken(self, reading: Reading, reason: str) -> Result:
        """A premise, unless the author calls the line a consequence."""
        context, claim = self.context, reading.claims[0]
        left, right = reading.sides[:: 1 if context.place == 1 else -1]
        is_name = (left.is_Symbol or isinstance(left, AppliedUndef)) and not right.has(left)
        if (
            is_name
            and reading.relation in ("=", "≈")
            and not context.history.knows(left.name)
            and (context.place == 1 or names_in(right))
        ):
            return premise(claim, f"it defines {left.name}")
        if context.place > 1 and left == 0 and self.first.has(sp.Derivative) and names_in(right):
            return premise(claim, "it asks where the derivative vanishes")
        if context.is_announced and Hint.DENIES not in context.statement.hints:
            return undecided(claim, reason)
        is_assumed = context.statement.cue is Cue.ASSUMPTION
        return premise(claim, "the text takes it as given" if is_assumed else reason)

    def _other_relation(self, reading: Reading) -> Pending:
        """An inequality, an order or a limit at infinity is checked by itself."""
        context, claim = self.context, reading.claims[0]
        if reading.is_remark:
            return Pending(Ruling(reading, premise(claim, reading.obstacle)))
        left, right = (names_in(side) - {"O"} for side in reading.sides)
        ruling = Ruling(reading, self._taken(reading, "it is a condition on its quantities, or needs one"))
        is_condition = any(side.is_Symbol for side in reading.sides) and not (left and right)
        is_open = bool(left - right and right - left) or is_condition or bool(reading.opaque)
        if as_bound(reading) and (bounds := context.history.last_bounds(reading.symbols, context.statement)):
            relations = tuple(bound.relation for bound in bounds)
            if reading.symbols <= sp.Tuple(*relations, *reading.domain.conditions).free_symbols:
                key = (key_of(claim), relations, is_open)
                lines = tuple(dict.fromkeys(bound.reference for bound in bounds))
                step = (reading, context.seconds, relations, lines, not is_open, context.is_strict)
                return context.later(ruling, (key, lines), jobs.try_bounds, *step)
        if is_open:
            return Pending(ruling)
        is_closed = not any(side.atoms(AppliedUndef) - side.atoms(BIG_O) for side in reading.sides)
        is_order = any(side.has(BIG_O) for side in reading.sides) and left == right and len(left) == 1 and is_closed
        may_refute = context.may_refute and (is_order or not (left or right))
        may_assume = context.is_announced and not context.is_strict
        question = (tuple(map(key_of, reading.claims)), may_assume, may_refute)
        return context.later(ruling, question, jobs.try_identity, reading, context.seconds, may_assume, may_refute)


def _limit_in_words(finding: Finding) -> tuple[str, str]:
    """What is assumed, and the point where the sides are compared."""
    assert finding.limit is not None and finding.witness is not None
    (unknowns, is_small), point = finding.limit, finding.witness.points[0]
    values = ", ".join(f"{unknown} = {point[unknown].real:g}" for unknown in unknowns)
    return f"{', '.join(map(str, unknowns))} {'small' if is_small else 'large'}", f"at {values}"


def _as_written(reading: Reading) -> Sides | None:
    claim = reading.claims[0]
    if claim.left.is_Matrix or not any(claim.written):
        return None
    return tree_of(claim.left, claim.written[0]), tree_of(claim.right, claim.written[1])


def carrying(reading: Reading, slip: LineReference) -> Pending:
    """The ruling on a line that is wrong only because an earlier one is."""
    return Pending(Ruling(reading, undecided(reading.claims[0], f"it carries on the slip of {slip}"), carries=slip))


def _search(question: Question) -> Finding:
    try:
        finding = search(question)
        if finding.holds or (solution := as_solution(question)) is None:
            return finding
        # A line may solve the equation and still be miscopied from a nearer line, which says more.
        slips = (slip for slip in (finding, *finding.rivals) if slip.edit and slip.edit.is_plain and slip.used)
        return replace(solution, rivals=tuple(slip for slip in slips if min(slip.used) < solution.used[0]))
    except (NoValue, InputError):
        return NOTHING
    except Exception as fault:  # One line that trips SymPy must not cost the rest of the file.
        return replace(NOTHING, obstacle=fault_in_words(fault))
