"""Whether a line holds where some facts do, found out in doubles: it takes a few milliseconds, and proves nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain, islice

import sympy as sp

from derivations.checker.steps.equations import Equation, System, bearing, equations_of, may_cancel, needed
from derivations.checker.steps.facts import Fact
from derivations.checker.steps.findings import NOTHING, Change, Edit, Finding, Outcome, Witness
from derivations.checker.steps.integrals import without_antiderivatives
from derivations.checker.steps.limits import limits_that_serve
from derivations.checker.steps.newton import Point
from derivations.checker.steps.quadrature import is_quick
from derivations.checker.steps.ranges import Assumed, Ranges
from derivations.checker.steps.slips import edits_that_serve
from derivations.checker.steps.solutions import Solutions
from derivations.checker.steps.tape import NoValue, sparing_arb
from derivations.checker.steps.unknowns import BINDING, Unworked, is_unknown, name_of, outermost, replaced
from derivations.checker.steps.unsaid import least_assumed, whole_numbers
from numerics.errors import InputError

_MOST_EQUATIONS = 20
_EDITS_TRIED = 3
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


@sparing_arb()
def search(question: Question) -> Finding:
    """How the line stands to the facts."""
    alone = _Search(replace(question, facts=()))
    if (identity := alone.step()).holds:
        return identity
    facts = bearing(question.goal, question.facts, _SPARED) if _may_follow(question) else ()
    among = _Search(replace(question, facts=facts)) if facts else alone
    step = among.step() if facts else identity
    if step.holds:
        return step
    searches = (alone, among) if among.has_equations else (alone,)
    partly = next((finding for finding in (identity, step) if finding.outcome is Outcome.PARTLY), None)
    limits = (one.limit() for one in searches if question.seeks_limit)
    slips = (one.slip() for one in searches if question.seeks_slip and not partly)
    return next(filter(None, chain(limits, slips)), None) or partly or searches[-1].failure()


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
        if slopes := without_antiderivatives([(goal.left, goal.right) for goal in system.goals], system.meanings):
            system = System([Equation(*pair) for pair in slopes], question.facts, meanings=system.meanings)
        self.goals, self.meanings = system.goals, system.meanings
        slow = {part: Unworked(part) for equation in system.equations for part in _slow_parts(equation)}
        self.goals = [goal.with_values(slow) for goal in self.goals]
        self.ranges = Ranges(question.goal.conditions, self.meanings)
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
        try:
            ranges = Ranges(list(dict.fromkeys([*self.ranges.conditions, *conditions])), self.meanings)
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
            if not (found := least_assumed(solutions, holding)):
                finding = finding if finding.witness else Finding.on(Outcome.PARTLY, Witness.of(solutions, [holding]))
            elif not _is_an_accident(solutions, found[1]):
                return Finding.on(Outcome.FOLLOWS, Witness.of(solutions, found[1], found[0]))
        return finding

    def limit(self) -> Finding | None:
        """The finding that the goals hold as some quantity grows small or large."""
        wide = self.solutions
        for place, is_small, point in islice(limits_that_serve(wide, self.points), 1) if self.points else ():
            finding = Finding.on(Outcome.IN_A_LIMIT, Witness.of(wide, [point]))
            used = {source for equation in wide.used_by(wide.goal_rows, self.points[0]) for source in equation.sources}
            return replace(finding, used=tuple(sorted(used)), limit=(wide.unknowns[place], is_small))
        return None

    def slip(self) -> Finding | None:
        """The finding that one small edit of the line follows."""
        if len(self.points) < 3:
            return None
        try:
            for goal, edit, point in islice(self._edits(), _EDITS_TRIED):
                if found := self._held_against(goal, edit, point):
                    return found
        except NoValue:
            pass
        return None

    def _edits(self) -> Iterator[tuple[Equation, Edit, Point]]:
        wide, points = self.solutions, self.points
        failing = [goal for goal, row in zip(self.goals, wide.goal_rows, strict=True) if not row.holds(points[0])]
        if len(failing) != 1:
            return
        if not self.question.goal.other_sign:
            yield from ((failing[0], edit, points[0]) for edit in edits_that_serve(wide.row(failing[0]), wide, points))
            return
        [upper] = System(equations_of(replace(self.question.goal, other_sign=())), (), meanings=self.meanings).goals
        points = list(wide.points(10, explores=True))
        for first in range(min(4, len(points))):
            turned = points[first:] + points[:first]
            yield from ((failing[0], edit, turned[0]) for edit in edits_that_serve(wide.row(upper), wide, turned))

    def _held_against(self, goal: Equation, edit: Edit, point: Point) -> Finding | None:
        mended = Equation(edit.left, edit.right)
        used = self.solutions.used_by([self.solutions.row(mended)], point)
        if (solutions := self._narrowed([goal, mended], used)) is None:
            return None
        count = 3 if solutions.has_calculus or not solutions.has_branches else 24
        points = [*solutions.points(3, tries=12), *solutions.points(count - 3, first_seed=12, explores=True)]
        as_written, as_mended = solutions.goal_rows
        good = [point for point in points if as_mended.holds(point)]
        if len(good) < 3 or any(map(as_written.holds, points)):
            return None
        if edit.change is not Change.NUMBER and _is_an_accident(solutions, good):
            return None
        return Finding.on(Outcome.SLIP, replace(Witness.of(solutions, good[:3]), goals=(goal,)), edit)

    def failure(self) -> Finding:
        """The finding that the line fails, at a point of the facts that bear on it."""
        wide = self.solutions
        if not self.points:
            return NOTHING
        used = {source for equation in wide.used_by(wide.goal_rows, self.points[0]) for source in equation.sources}
        return Finding(Outcome.FAILS, tuple(sorted(used)), Witness.of(wide, self.points))


def _is_an_accident(solutions: Solutions, points: list[Point]) -> bool:
    """Whether two definitions of one name pin a goal's quantities, as y = x² and y = x³ do: then y = x⁵ holds too."""
    heads = [equation.head for equation in solutions.equations if equation.head is not None]
    if len(set(heads)) == len(heads) or all(len(goal.unknowns) == 1 for goal in solutions.goals):
        return False
    if any(equation.gives_a_value for equation in solutions.equations):
        return False
    places = {place for row in solutions.goal_rows for place in row.places}
    return any(all(abs(abs(point[p]) - abs(points[0][p])) < 1e-9 for point in points) for p in places)
