"""Points on the solution set of some equations. Each equation fixes one unknown, its pivot; the others are drawn."""

import random
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from itertools import islice

import sympy as sp

from derivations.checker.steps.doubles.newton import Point, Row, root, solve_together
from derivations.checker.steps.doubles.tape import NoValue
from derivations.checker.steps.equations import Equation
from derivations.checker.steps.ranges import Assumed, Ranges, is_positive
from derivations.checker.steps.unknowns import Call, symbols_in

Block = tuple[list[Row], list[int]]
_PIVOTS_TRIED = 3
_STARTS = 3
# Where a root must be found, as one of tan t = t, it is also looked for further out.
_FAR_STARTS = (2.2 + 0j, 4.4 + 0j, 7.6 + 0j, 15 + 0j)


class Solutions:
    """Grows by one equation at a time, and keeps a point at which all of them hold and no quantity is forced to 0."""

    def __init__(
        self, goals: Sequence[Equation], offered: Sequence[Equation], ranges: Ranges, checks_all: bool = False
    ) -> None:
        self.goals, self.ranges = goals, ranges
        unknowns = dict.fromkeys(unknown for equation in (*goals, *offered) for unknown in equation.unknowns)
        for _, about in ranges.relations:
            unknowns |= dict.fromkeys(about) if not unknowns.keys().isdisjoint(about) else {}
        self.unknowns: list[sp.Expr] = list(unknowns)
        self._places = {unknown: place for place, unknown in enumerate(self.unknowns)}
        self._variables = {a for u in self.unknowns if isinstance(u, Call) for a in u.arguments if a.is_Symbol}
        self.goal_rows = [self.row(goal) for goal in goals]
        #: What the goals' functions are taken at. Two definitions of f(x) clash, and do not fix x.
        self._arguments = {s for goal in goals for call in goal.calls for s in symbols_in(call) & self._variables}
        self._in_goals = {place for row in self.goal_rows for place in row.places}
        self.equations: list[Equation] = []
        self.rows: list[Row] = []
        self.pivots: list[int] = []
        #: The equations that could not be met beside those before them.
        self.clashing: list[Equation] = []
        self._zeros: set[int] = set()
        #: About how many operations on doubles have gone into solving.
        self.effort = 0
        #: With ``checks_all``, a point must also meet the equations that fix no unknown.
        self._checks = [self.row(equation) for equation in offered] if checks_all else []
        self.point: Point = next(self._points(None, range(12), False), self._drawn(0, None))

    def row(self, equation: Equation) -> Row:
        """An equation in the unknowns of this set, ready to be evaluated at its points."""
        return Row(equation.tape, tuple(self._places[unknown] for unknown in equation.tape.unknowns))

    def add(self, equation: Equation) -> bool:
        """Take in an equation, unless it says nothing new or cannot be met."""
        row = self.row(equation)
        for point in self._points_with_a_value(row):
            if row.holds(point):
                return False
            try:
                candidates = self._candidates(equation, row, point)
            except NoValue:
                break
            with_zeros = None
            for pivot in candidates[:_PIVOTS_TRIED]:
                if (found := self._with(row, pivot, point)) is not None:
                    zeros = {place for place in (*self.pivots, pivot) if not found[place]} - self._zeros
                    if not zeros:
                        return self._take(equation, row, pivot, found)
                    with_zeros = with_zeros or ((pivot, found, zeros) if self._may_vanish(equation, zeros) else None)
            if with_zeros:
                self._zeros |= with_zeros[2]
                return self._take(equation, row, *with_zeros[:2])
            if not candidates or not self.ranges.conditions:
                break
        self.clashing.append(equation)
        return False

    def first(self, count: int) -> "Solutions":
        """The set as it was when it had so many equations."""
        earlier = copy(self)
        earlier.equations, earlier.rows, earlier.pivots = self.equations[:count], self.rows[:count], self.pivots[:count]
        return earlier

    def holds(self, point: Point) -> bool:
        """Whether all goals hold at a point."""
        return self._meets(self.goal_rows, point)

    @staticmethod
    def _meets(rows: list[Row], point: Point) -> bool:
        try:
            return all(row.holds(point) for row in rows)
        except NoValue:
            return False

    @property
    def has_branches(self) -> bool:
        """Whether a goal may hold at one point and fail at another."""
        is_linear = all(
            len(rows) == 1 and rows[0].degree(places[0]) == 1 for rows, places in blocks(self.rows, self.pivots)
        )
        return not is_linear or any(row.tape.has_branches for row in (*self.goal_rows, *self.rows))

    @property
    def has_calculus(self) -> bool:
        """Whether a point takes long to find."""
        return any(row.tape.has_calculus for row in (*self.goal_rows, *self.rows))

    def _take(self, equation: Equation, row: Row, pivot: int, point: Point) -> bool:
        self.equations.append(equation)
        self.rows.append(row)
        self.pivots.append(pivot)
        self.point = point
        return True

    def _points_with_a_value(self, row: Row) -> Iterator[Point]:
        def candidates() -> Iterator[Point]:
            yield self.point
            yield from self._points(None, range(1, 5), False)

        for point in candidates():
            try:
                row.holds(point)
            except NoValue:
                continue
            yield point

    def _may_vanish(self, equation: Equation, zeros: set[int]) -> bool:
        """A quantity is 0 only where a line says so, or where that comes of a value that some line gives."""
        unknowns = {self.unknowns[place] for place in zeros}
        if equation.by:
            is_stated = equation.head is not None and (not equation.constants or equation.body.has(*equation.by))
            is_stated = is_stated or len(getattr(equation.head, "arguments", ())) > 1
            return unknowns == {equation.head} and (is_stated or len(equation.by) > 1)
        if equation.gives_a_value and equation.body == 0 and not self._is_on_both_sides(equation.head):
            return True
        is_asked = all(goal.gives_a_value and goal.head in unknowns for goal in self.goals)
        return (is_asked and len(unknowns) == 1) or (
            (equation.is_instance or bool(self._zeros)) and not any(map(self._is_on_both_sides, unknowns))
        )

    def _is_on_both_sides(self, unknown: sp.Expr | None) -> bool:
        return any(goal.left.has(unknown) and goal.right.has(unknown) for goal in self.goals)

    def _candidates(self, equation: Equation, row: Row, point: Point) -> list[int]:
        """The unknowns that could be changed to meet an equation, the most natural first."""
        slopes = self.free_slopes(row, point) or self.free_slopes(row, point, through_calculus=True)

        def rank(place: int) -> tuple[object, ...]:
            unknown = self.unknowns[place]
            degree = max(other.degree(place) for other in (row, *self.rows) if place in other.places)
            kind = self.ranges.of(unknown)[0]
            is_head = unknown == equation.head
            order = sum(unknown.orders) if isinstance(unknown, Call) else -1
            is_set = kind == "integer" or unknown in self._variables
            return (
                not is_head,
                is_set,
                place not in row.places,
                degree,
                place not in self._in_goals,
                -order,
                kind != "complex",
            )

        free = (p for p in slopes if self.unknowns[p] not in self._arguments or self.unknowns[p] == equation.head)
        return sorted((p for p in free if self.unknowns[p] not in self.ranges.running), key=rank)

    def free_slopes(self, row: Row, point: Point, through_calculus: bool = False) -> dict[int, complex]:
        """How a gap changes with each drawn unknown, while the pivots follow, less those that do not move it."""
        slopes = row.gradient(point, through_calculus)
        sizes = {place: abs(slope) for place, slope in slopes.items()}
        for weight, gradient in self._weights(slopes, point, through_calculus).values():
            for place, slope in gradient.items():
                slopes[place] = slopes.get(place, 0) - weight * slope
                sizes[place] = sizes.get(place, 0) + abs(weight * slope)
        return {p: slope for p, slope in slopes.items() if p not in self.pivots and abs(slope) > 1e-6 * sizes[p]}

    def _weights(
        self, slopes: dict[int, complex], point: Point, through_calculus: bool
    ) -> dict[int, tuple[complex, dict[int, complex]]]:
        """The equations, each with a weight and its gradient, whose sum has these slopes by the pivots."""
        if slopes.keys().isdisjoint(self.pivots):
            return {}
        import numpy as np  # It is slow to import.

        gradients = [row.gradient(point, through_calculus) for row in self.rows]
        sizes = np.array([abs(point[pivot]) or 1 for pivot in self.pivots])
        matrix = np.array([[gradient.get(pivot, 0) for pivot in self.pivots] for gradient in gradients]) * sizes
        norms = np.abs(matrix).max(axis=1)
        if not norms.all():
            raise NoValue
        try:
            weights = np.linalg.solve(
                (matrix / norms[:, None]).T, [slopes.get(pivot, 0) for pivot in self.pivots] * sizes
            )
        except np.linalg.LinAlgError:
            raise NoValue from None
        least = 1e-9 * np.abs(weights).max()
        return {i: (complex(w / norms[i]), gradients[i]) for i, w in enumerate(weights) if abs(w) > least}

    def used_by(self, rows: Sequence[Row], point: Point) -> list[Equation]:
        """The equations without which some gaps would not stay zero near a point."""
        try:
            used = {i for row in rows for i in self._weights(row.gradient(point, True), point, True)}
        except NoValue:
            return self.equations
        return [equation for index, equation in enumerate(self.equations) if index in used]

    def _with(self, row: Row, pivot: int, start: Point) -> Point | None:
        point = start.copy()
        changed = {pivot}
        for rows, places in blocks([*self.rows, row], [*self.pivots, pivot]):
            if row in rows or any(not changed.isdisjoint(other.places) for other in rows):
                if not self._solve(rows, places, point, None):
                    return None
                changed.update(places)
        return point if self._admits(point, None) else None

    def points(
        self, count: int, assumed: Assumed | None = None, tries: int = 0, first_seed: int = 0, explores: bool = False
    ) -> Iterator[Point]:
        """Seeded points at which the goals have values. To explore is to take any root, not a positive one first."""
        found = self._points(assumed, range(first_seed, first_seed + (tries or 3 * count)), explores)
        return islice((point for point in found if self._meets(self._checks, point)), count)

    def _points(self, assumed: Assumed | None, seeds: range, explores: bool) -> Iterator[Point]:
        order = blocks(self.rows, self.pivots)
        for seed in seeds:
            point = self._drawn(seed, assumed)
            chance = random.Random(seed) if explores else None
            if all(self._solve(rows, places, point, chance, assumed) for rows, places in order):
                is_plain = all(point[place] or place in self._zeros for place in self.pivots)
                if is_plain and self._admits(point, assumed) and self._has_values(point):
                    yield point

    def moved(self, point: Point, values: Mapping[int, complex]) -> Point | None:
        """The point with other values for some drawn unknowns."""
        point = [values.get(place, old) for place, old in enumerate(point)]
        is_solved = all(self._solve(rows, places, point, None) for rows, places in blocks(self.rows, self.pivots))
        return point if is_solved and self._has_values(point) else None

    def _drawn(self, seed: int, assumed: Assumed | None) -> Point:
        return [self.ranges.draw(unknown, seed, assumed) for unknown in self.unknowns]

    def _admits(self, point: Point, assumed: Assumed | None) -> bool:
        if assumed is None and not self.ranges.conditions:
            return True
        return self.ranges.admits(dict(zip(self.unknowns, point, strict=True)), assumed)

    def _has_values(self, point: Point) -> bool:
        try:
            for row in self.goal_rows:
                row.holds(point)
        except NoValue:
            return False
        return True

    def _solve(
        self,
        rows: list[Row],
        places: list[int],
        point: Point,
        chance: random.Random | None,
        assumed: Assumed | None = None,
    ) -> bool:
        cost = sum(row.tape.cost for row in rows)
        if len(rows) == 1:
            self.effort += cost * (3 if rows[0].degree(places[0]) == 1 else 20)
            must_be_positive = assumed is not None and self.unknowns[places[0]] in assumed.positive
            return self._solve_one(rows[0], places[0], point, chance, must_be_positive)
        seeded = chance or random.Random(0)
        first = point.copy()
        for attempt in range(_STARTS):
            for place in places if attempt or chance else ():
                turn = seeded.choice((1, -1)) if attempt < 2 else complex(seeded.gauss(0, 1), seeded.gauss(0, 1))
                point[place] = (first[place] or 1) * turn * seeded.lognormvariate(0, 1)
            self.effort += 15 * cost
            if solve_together(rows, places, point):
                return True
        return False

    def _solve_one(
        self, row: Row, place: int, point: Point, chance: random.Random | None, must_be_positive: bool
    ) -> bool:
        start = point[place] or 0.7 + 0j
        roots: list[complex] = []
        starts = (start,) if row.degree(place) == 1 else (start, -start, 3.1 * abs(start) + 0j, start * (0.4 + 0.9j))
        _, low, high = self.ranges.of(self.unknowns[place])
        for count, start in enumerate((*starts, *_FAR_STARTS * bool(self._checks))):
            if count >= len(starts) and any(roots):
                break
            if (found := root(row, place, point, start, roots)) is not None:
                roots.append(found)
                if chance is None and is_positive(found) and low <= found.real <= high:
                    break
        allowed = [z for z in roots if low <= z.real <= high and (z or place in self._zeros)] or roots
        allowed = list(filter(is_positive, allowed)) if must_be_positive else allowed
        if allowed:
            point[place] = (
                chance.choice(allowed) if chance else min(allowed, key=lambda z: (not is_positive(z), bool(z.imag)))
            )
        return bool(allowed)


def blocks(rows: Sequence[Row], pivots: Sequence[int]) -> list[Block]:
    """The equations with the pivots that they fix, in an order in which most can be solved one at a time."""
    open_places = set(pivots)
    waiting = {row: open_places.intersection(row.places) for row in rows}
    first: list[Block] = []
    last: list[Block] = []
    while row := next((row for row, places in waiting.items() if len(places) == 1), None):
        [place] = waiting.pop(row)
        first.append(([row], [place]))
        open_places.remove(place)
        for places in waiting.values():
            places.discard(place)
    while len(waiting) > 1:
        users = {place: [row for row, places in waiting.items() if place in places] for place in sorted(open_places)}
        lone = next((place for place, found in users.items() if len(found) == 1), None)
        if lone is None:
            break
        last.insert(0, (users[lone], [lone]))
        del waiting[users[lone][0]]
        open_places.remove(lone)
    return first + [(list(waiting), sorted(open_places))] * bool(waiting) + last
