"""Whether a line holds where some facts do, found out in doubles: it takes a few milliseconds, and proves nothing."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, islice

import sympy as sp

from derivations.checker.steps.accidents import is_an_accident, needs_a_real_part
from derivations.checker.steps.doubles.newton import Point, Row
from derivations.checker.steps.doubles.quadrature import is_quick
from derivations.checker.steps.doubles.tape import NoValue, sparing_arb
from derivations.checker.steps.equations import Equation, System, bearing, equations_of, may_cancel, needed
from derivations.checker.steps.facts import Fact, Sides
from derivations.checker.steps.findings import NOTHING, Change, Edit, Finding, Outcome, Witness
from derivations.checker.steps.integrals import without_antiderivatives
from derivations.checker.steps.limits import Approach, edit_in_a_limit, limit_that_serves
from derivations.checker.steps.ranges import Assumed, Ranges
from derivations.checker.steps.slips import edits_that_serve
from derivations.checker.steps.solutions import Solutions
from derivations.checker.steps.unknowns import BINDING, Unworked, is_unknown, name_of, outermost, replaced, unknowns_in
from derivations.checker.steps.unsaid import least_assumed, whole_numbers
from derivations.checker.steps.written_edits import as_written, edits_within
from numerics.errors import InputError

#: More lines than this often leave only some odd points, at which a wrong line holds too.
MOST_UNPROVED_FACTS = 4
_MOST_EQUATIONS = 20
_EDITS_TRIED, _SLIPS_KEPT = 3, 4
# The nearest facts are used whatever names they have.
_SPARED = 3
# No more equations are taken in after so much work, in operations on doubles. A count is the same on every run.
_MOST_EFFORT = 40_000


@dataclass(frozen=True)
class Question:
    """A line, and the facts that it may rest on, the likeliest first."""

    goal: Fact
    facts: tuple[Fact, ...] = ()
    #: Whether to look for an edit if it fails, and for a limit in which it holds.
    seeks_slip: bool = False
    seeks_limit: bool = False
    #: The sides as they were written, in which a term that cancels or merges can still be edited.
    written: Sides | None = None


@sparing_arb()
def search(question: Question) -> Finding:
    """How the line stands to the facts."""
    alone = _Search(replace(question, facts=()))
    if (identity := alone.step()).holds:
        return identity
    facts = bearing(question.goal, question.facts, _SPARED) if _may_follow(question) else ()
    with sparing_arb(has_facts=True):
        return _among(replace(question, facts=facts), alone, identity)


def _among(question: Question, alone: "_Search", identity: Finding) -> Finding:
    among = _Search(question) if question.facts else alone
    step = among.step() if question.facts else identity
    if step.holds:
        shorter = _with_definitions_only(question).step() if len(step.used) > MOST_UNPROVED_FACTS else step
        return shorter if shorter.holds and len(shorter.used) <= MOST_UNPROVED_FACTS else step
    searches = (alone, among) if among.has_equations else (alone,)
    partly = next((finding for finding in (identity, step) if finding.outcome is Outcome.PARTLY), None)
    if limit := next(filter(None, (one.limit() for one in searches if question.seeks_limit)), None):
        return limit
    slips: list[Finding] = []
    for slip in (slip for one in searches if question.seeks_slip and not partly for slip in one.slips()):
        slips.append(slip)
        is_telling = _is_plain(slip) and (slip.used or among is alone) and not question.seeks_limit
        if len(slips) == _SLIPS_KEPT or is_telling:
            break
    slips.sort(key=lambda slip: not _is_plain(slip))
    found = replace(slips[0], rivals=tuple(slips[1:])) if slips else partly or searches[-1].failure()
    is_homogeneous = any(0 in pair for pair in question.goal.pairs)  # Too many sets of lines would mend such a one.
    is_roundabout = len(found.used) >= MOST_UNPROVED_FACTS - 1 and not _is_plain(found)
    if question.seeks_slip and is_roundabout and not (partly or is_homogeneous):
        other = _with_definitions_only(question)
        if not other.step().holds and (plain := next(filter(_is_plain, other.slips()), None)):
            return plain
    return found


def _is_plain(slip: Finding) -> bool:
    return slip.edit is not None and slip.edit.is_plain


def _with_definitions_only(question: Question) -> "_Search":
    """Among the nearest fact and those that give a name outright. Newer ones may have hidden this short way."""
    nearest, *others = question.facts
    kept = (fact if all(e.head is not None for e in equations_of(fact)) else Fact() for fact in others)
    return _Search(replace(question, facts=(nearest, *kept)))


def _may_follow(question: Question) -> bool:
    """Not if the line is about a quantity that no fact has."""
    goals = equations_of(question.goal)
    names = [name_of(goal.head) for goal in goals if goal.head is not None and not goal.head.args]
    return not any(name and not any(_mentions(fact, name) for fact in question.facts) for name in names)


def _mentions(fact: Fact, name: str) -> bool:
    return name in fact.names or name.rpartition("_")[0] + "_" in fact.names


def _slow_parts(equation: Equation) -> list[sp.Expr]:
    """The integrals, sums and limits of a fact that are not worth working out."""
    parts = _calculus_in(equation.left) + _calculus_in(equation.right)
    is_far = min(equation.sources) >= _SPARED
    return [part for part in parts if part.free_symbols and (is_far or not is_quick(part))]


@lru_cache(maxsize=8192)
def _calculus_in(side: sp.Expr) -> tuple[sp.Expr, ...]:
    return tuple(part for part in outermost(side, BINDING) if not is_unknown(part))


class _Search:
    def __init__(self, question: Question) -> None:
        self.question = question
        goals = equations_of(question.goal)
        system = System(goals, question.facts)
        running: list[sp.Symbol] = []
        if found := without_antiderivatives([(goal.left, goal.right) for goal in system.goals], system.meanings):
            slopes, *running = found
            system = System([Equation(*pair) for pair in slopes], question.facts, meanings=system.meanings)
        self.goals, self.meanings = system.goals, system.meanings
        slow = {part: Unworked(part) for equation in system.equations for part in _slow_parts(equation)}
        self.goals = [goal.with_values(slow) for goal in self.goals]
        self.ranges = Ranges(question.goal.conditions, self.meanings, running)
        pins = self.ranges.domain.pinned.items()
        self.pins = [Equation(*(replaced(side, self.meanings) for side in pin)) for pin in pins]
        self.offered = self._offered([e.with_values(slow) if _slow_parts(e) else e for e in system.equations])
        self.solutions = Solutions(self.goals, [*self.pins, *self.offered], self.ranges)
        self.points: list[Point] = []

    @property
    def has_equations(self) -> bool:
        return any(equation.sources for equation in self.solutions.equations)

    def _offered(self, equations: list[Equation]) -> list[Equation]:
        known = {unknown for equation in (*self.pins, *equations) for unknown in equation.unknowns}
        for goal in self.goals:
            new = [u for u in goal.unknowns if u not in known and not may_cancel(goal, u)]
            if len(new) > self.question.seeks_slip or goal.head in new:
                return []
        # A slip may have lost a symbol of the line before, which would then seem to be of no use.
        own = {unknown for goal in self.goals for unknown in goal.unknowns}
        near = [e for e in equations if max(e.sources) < 2 and not e.by and self.question.seeks_slip]
        near = [e for e in near if len(own.intersection(e.unknowns)) >= max(2, len(e.unknowns) - 2)]
        return needed(equations, [*self.goals, *self.pins, *near])

    def step(self) -> Finding:
        """Take in one equation after another until the goals hold."""
        if found := self._grown(self.offered):
            return found
        if self.solutions.clashing:  # Lines that are beside the point may have crowded out the one that matters.
            own, first = {unknown for goal in self.goals for unknown in goal.unknowns}, self.solutions
            order = sorted(self.offered, key=lambda e: (e not in first.clashing, len(set(e.unknowns) - own)))
            self.solutions = Solutions(self.goals, [*self.pins, *self.offered], self.ranges)
            found, self.solutions = self._grown(order), first
            if found and found.holds:
                return found
        solutions, partly = self.solutions, NOTHING
        self.points = list(solutions.points(3, tries=12))
        others = solutions.points(10, first_seed=12, tries=14, explores=True)
        tried = chain(self.points, others if solutions.has_branches and not solutions.has_calculus else ())
        if whole := whole_numbers(solutions):
            tried = chain(tried, solutions.points(1, Assumed(True, frozenset(solutions.unknowns), whole)))
        for point in islice(filter(solutions.holds, tried), 2):
            if (partly := self._settled(solutions, point)).holds:
                break
        return partly

    def _grown(self, equations: list[Equation]) -> Finding | None:
        solutions = self.solutions
        for pin in self.pins:
            solutions.add(pin)
        room = _MOST_EQUATIONS * len(self.goals)
        for equation in (None, *equations):
            is_met = (equation is None or solutions.add(equation)) and solutions.holds(solutions.point)
            if is_met and (found := self._settled(solutions, solutions.point)).holds:
                return found
            if len(solutions.equations) >= room or solutions.effort > _MOST_EFFORT * len(self.goals):
                break
        return None

    def _narrowed(self, goals: Sequence[Equation], used: list[Equation]) -> Solutions | None:
        """The solutions of some equations alone, under the conditions of their facts too."""
        conditions = [
            c for equation in used for place in equation.sources for c in self.question.facts[place].conditions
        ]
        is_narrower = any(c.is_Relational and c not in self.ranges.conditions for c in conditions)
        if is_narrower and any(e.left.has(sp.Piecewise) or e.right.has(sp.Piecewise) for e in (*goals, *used)):
            return None  # What holds in one range says nothing of the other cases.
        try:
            ranges = Ranges(
                list(dict.fromkeys([*self.ranges.conditions, *conditions])), self.meanings, self.ranges.running
            )
        except InputError:
            return None
        solutions = Solutions(goals, used, ranges)
        for equation in used:
            solutions.add(equation)
        return None if solutions.clashing else solutions

    def _settled(self, wide: Solutions, point: Point) -> Finding:
        """The finding on the fewest equations, given a point of many where the goals hold."""
        used = wide.used_by(wide.goal_rows, point)
        finding = NOTHING
        for equations in (used, wide.equations) if len(used) < len(wide.equations) else (used,):
            if (solutions := self._narrowed(self.goals, equations)) is None:
                continue
            whole = Assumed(True, frozenset(solutions.unknowns), whole_numbers(solutions))
            count = 3 if solutions.has_calculus else 16
            tried = chain([solutions.point], solutions.points(count, explores=True), solutions.points(1, whole))
            if (holding := next(filter(solutions.holds, tried), None)) is None:
                continue
            found, written = least_assumed(solutions, holding), self.question.written or self.question.goal.pairs[0]
            if not found or (found[0].is_real and needs_a_real_part(solutions, found[1][0], written)):
                finding = finding if finding.witness else Finding.on(Outcome.PARTLY, Witness.of(solutions, [holding]))
            elif not is_an_accident(solutions, found[1]):
                return Finding.on(Outcome.FOLLOWS, Witness.of(solutions, found[1], found[0]))
        return finding

    def limit(self) -> Finding | None:
        """The finding that the goals hold as some quantity grows small or large."""
        approach = limit_that_serves(self.solutions, self.points) if self.points else None
        return approach and self._in_a_limit(Outcome.IN_A_LIMIT, approach)

    def _in_a_limit(self, outcome: Outcome, approach: Approach, edit: Edit | None = None) -> Finding:
        wide = self.solutions
        used = {source for equation in wide.used_by(wide.goal_rows, self.points[0]) for source in equation.sources}
        limit = tuple(wide.unknowns[place] for place in approach.places), approach.is_small
        return Finding(outcome, tuple(sorted(used)), Witness.of(wide, approach.points[-1:]), edit, limit=limit)

    def slips(self) -> Iterator[Finding]:
        """The findings that one small edit of the line follows, those that need the fewest facts first."""
        for solutions, points in self._stages():
            with suppress(NoValue):
                for goal, edit, point in islice(self._edits(solutions, points), _EDITS_TRIED):
                    if found := self._held_against(solutions, goal, edit, point):
                        yield found
        is_approximation = self.question.seeks_limit and len(self.goals) == 1 and len(self.points) > 1
        if is_approximation and (near := edit_in_a_limit(self.solutions, self.points)):
            yield self._in_a_limit(Outcome.SLIP, *near)

    def _stages(self) -> Iterator[tuple[Solutions, list[Point]]]:
        """The solutions of ever more equations. A far one may pin the quantities, and so hide a slip."""
        total, last = len(self.solutions.equations), None
        pinned = sum(not equation.sources for equation in self.solutions.equations)
        for count in sorted({min(pinned + more, total) for more in (1, 2, 4, 8, total)}):
            solutions = self.solutions.first(count)
            if not _is_tied(self.goals, solutions.equations):
                continue
            points = self.points if count == total else list(solutions.points(3, tries=9))
            if len(points) >= 3 and (used := solutions.used_by(solutions.goal_rows, points[0])) != last:
                last = used
                if used or not self.has_equations:
                    more = 3 * (solutions.has_branches and not solutions.has_calculus)
                    yield solutions, [*points, *solutions.points(more, first_seed=12, tries=6)]

    def _edits(self, wide: Solutions, points: list[Point]) -> Iterator[tuple[Equation, Edit, Point]]:
        failing = [goal for goal, row in zip(self.goals, wide.goal_rows, strict=True) if not row.holds(points[0])]
        if not failing:
            return
        goal = failing[0]
        if failing[1:]:  # The cells of a matrix, which a sign or a factor before it spoils all at once.
            for edit in edits_that_serve(wide.row(goal), wide, points):
                if edit.ratio and all(_has_ratio(row, edit.ratio, points) for row in wide.goal_rows):
                    yield goal, replace(edit, words=f"multiply the right side by {edit.factor}"), points[0]
            return
        if not self.question.goal.other_sign:
            rows = [wide.row(goal)]
            if self.question.written and (row := as_written(self.question.written, rows[0], wide, points[0])):
                rows.insert(0, row)
            edits = (edit for row in rows for edit in edits_that_serve(row, wide, points))
            for edit in chain(edits, edits_within(goal, wide, points)):
                yield goal, edit, points[0]
            return
        [upper] = System(equations_of(replace(self.question.goal, other_sign=())), (), meanings=self.meanings).goals
        points = list(wide.points(10, explores=True)) if set(upper.unknowns) <= set(wide.unknowns) else []
        for first in range(min(4, len(points))):
            turned = points[first:] + points[:first]
            yield from ((goal, edit, turned[0]) for edit in edits_that_serve(wide.row(upper), wide, turned))

    def _held_against(self, wide: Solutions, goal: Equation, edit: Edit, point: Point) -> Finding | None:
        mended = Equation(edit.left, edit.right)
        if (solutions := self._narrowed([goal, mended], wide.used_by([wide.row(mended)], point))) is None:
            return None
        count = 3 if solutions.has_calculus or not solutions.has_branches else 16
        points = [*solutions.points(3, tries=12), *solutions.points(count - 3, first_seed=12, explores=True)]
        unmended, as_mended = solutions.goal_rows
        good = [point for point in points if as_mended.holds(point)]
        if len(good) < 3 or any(unmended.holds(point) for point in points if point not in good):
            return None
        if not (failing := [point for point in good if not unmended.holds(point)]):
            return None
        if edit.change is not Change.NUMBER and is_an_accident(solutions, good):
            return None
        return Finding.on(Outcome.SLIP, replace(Witness.of(solutions, failing[:3]), goals=(goal,)), edit)

    def failure(self) -> Finding:
        """The finding that the line fails, at a point of the facts that bear on it."""
        wide = self.solutions
        if not self.points:
            return NOTHING
        used = {source for equation in wide.used_by(wide.goal_rows, self.points[0]) for source in equation.sources}
        return Finding(Outcome.FAILS, tuple(sorted(used)), Witness.of(wide, self.points))


def _has_ratio(row: Row, ratio: complex, points: list[Point]) -> bool:
    pairs = ([row.values(point)[side] for side in row.tape.sides] for point in points)
    return all(abs(left - ratio * right) <= 1e-9 * abs(left) for left, right in pairs)


def _is_tied(goals: Sequence[Equation], equations: Sequence[Equation]) -> bool:
    """Whether one edit could mend the goals. It cannot if each side has several unknowns that nothing else has."""
    known = {unknown for equation in equations for unknown in equation.unknowns}
    for goal in goals:
        left, right = set(unknowns_in(goal.left)), set(unknowns_in(goal.right))
        loose = [[u for u in side - known if not may_cancel(goal, u)] for side in (left - right, right - left)]
        if (len(loose[1]) > 1 and (loose[0] or equations)) or (len(loose[0]) > 1 and loose[1]):
            return False
    return True
