"""Whether two sides meet as some quantities grow small or large, as they do when a term is dropped after ≈."""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import sympy as sp

from derivations.checker.steps.doubles import tape as kinds
from derivations.checker.steps.doubles.newton import Point, Row
from derivations.checker.steps.doubles.tape import NoValue
from derivations.checker.steps.findings import Edit
from derivations.checker.steps.slips import scaling
from derivations.checker.steps.solutions import Solutions
from derivations.checker.steps.unknowns import unknowns_in

_MOST_QUANTITIES, _MOST_IN_PAIRS = 10, 5
_FACTORS = tuple(map(sp.S, (-1, 2, "1/2", 3, "1/3", 4, "1/4")))


class Approach(NamedTuple):
    """The places of some drawn unknowns, whether they grow small or else large, and two points on the way."""

    places: tuple[int, ...]
    is_small: bool
    points: list[Point]


def limit_that_serves(solutions: Solutions, starts: list[Point]) -> Approach | None:
    """A limit in which the goals hold.

    The gap must vanish faster than every term that the right side keeps: 1 + x is no approximation of √(1 + x).
    """
    for approach in _approaches(solutions, starts[0]):
        if _compares_two_limits(solutions, approach):
            continue
        ways = (_approached(solutions, start, approach.places, approach.is_small) for start in starts[:2])
        if all(way and all(_closes(row, way) for row in solutions.goal_rows) for way in ways):
            return approach
    return None


def edit_in_a_limit(solutions: Solutions, starts: list[Point]) -> tuple[Approach, Edit] | None:
    """A limit in which a goal would hold if one term of its right side had another sign or factor."""
    [row] = solutions.goal_rows
    for approach in _approaches(solutions, starts[0]):
        other = _approached(solutions, starts[1], approach.places, approach.is_small)
        for place, factor in ((place, factor) for place in _terms(row) for factor in _FACTORS) if other else ():
            if all(way and _closes(row, way, place, complex(factor), 0.004) for way in (approach.points, other)):
                return approach, scaling(row, place, factor)
    return None


def _compares_two_limits(solutions: Solutions, approach: Approach) -> bool:
    """Whether each side has a small quantity of its own. So cos x ≈ cos y would hold."""
    moving = {solutions.unknowns[place] for place in approach.places}
    sides = ([moving.intersection(unknowns_in(side)) for side in (e.left, e.right)] for e in solutions.goals)
    return any(left and right and left.isdisjoint(right) for left, right in sides)


def _approaches(solutions: Solutions, start: Point) -> Iterator[Approach]:
    try:
        places = list(dict.fromkeys(p for row in solutions.goal_rows for p in solutions.free_slopes(row, start)))
    except NoValue:
        return
    singles = [((place,), is_small) for is_small in (True, False) for place in places[:_MOST_QUANTITIES]]
    for moving, is_small in (*singles, *((pair, True) for pair in combinations(places[:_MOST_IN_PAIRS], 2))):
        if points := _approached(solutions, start, moving, is_small):
            yield Approach(moving, is_small, points)


def _approached(solutions: Solutions, start: Point, places: tuple[int, ...], is_small: bool) -> list[Point]:
    points = [start]
    for size in (1e-2, 1e-3) if is_small else (20.0, 200.0) if _grows_fast(solutions) else (1e2, 1e3):
        values = {place: complex(size * (1, 0.375)[count]) for count, place in enumerate(places)}
        ranges = {place: solutions.ranges.of(solutions.unknowns[place]) for place in places}
        is_inside = all(
            low < values[p].real < high and (k != "integer" or size > 1) for p, (k, low, high) in ranges.items()
        )
        if not is_inside or (moved := solutions.moved(points[-1], values)) is None:
            return []
        points.append(moved)
    return points[1:]


def _grows_fast(solutions: Solutions) -> bool:
    return any(op.kind in (kinds.FUNCTION, kinds.SPECIAL) for row in solutions.goal_rows for op in row.tape.operations)


def _terms(row: Row) -> list[int]:
    """The places of the right side and of the terms in it."""
    left, right = row.tape.sides
    return [right, *(o for op in row.tape.operations[left + 1 :] if op.kind == kinds.SUM for o in op.operands)]


def _closes(row: Row, way: list[Point], place: int | None = None, factor: complex = 1, most: float = 0.08) -> bool:
    """Whether the gap dwindles beside the smallest term of the right side, if one part is multiplied by a factor."""
    shares = []
    try:
        for point in way:
            values = row.values(point)
            slopes = row.tape.slopes(values)
            least = min(abs(values[term] * slopes[term]) for term in _terms(row))
            if place is not None and (left := abs(values[row.tape.sides[0]])):
                least = min(least, left)  # An edit that only shrinks the right side brings it no nearer to the left.
            gap = values[-1] if place is None else row.tape.gap_with(values, place, factor * values[place])
            shares.append(abs(gap) / least if least else float("inf"))
    except NoValue:
        return False
    return shares[1] < 1e-7 or shares[1] < min(most, shares[0] / 2.5)
