"""Whether two sides meet as one quantity grows small or large, as they do when a term is dropped after ≈."""

from collections.abc import Iterator

from derivations.checker.steps import tape as kinds
from derivations.checker.steps.newton import Point
from derivations.checker.steps.solutions import Solutions
from derivations.checker.steps.tape import NoValue

_MOST_QUANTITIES = 10


def limits_that_serve(solutions: Solutions, points: list[Point]) -> Iterator[tuple[int, bool, Point]]:
    """Each drawn unknown's place, whether it must be small, and a point where it is.

    The gap must vanish faster than every term that the right side keeps: 1 + x is no approximation of √(1 + x).
    """
    try:
        places = [place for row in solutions.goal_rows for place in solutions.free_slopes(row, points[0])]
    except NoValue:
        return
    for is_small in (True, False):
        for place in list(dict.fromkeys(places))[:_MOST_QUANTITIES]:
            ends = [_approached(solutions, point, place, is_small) for point in points[:1]]
            if ends[0] and all(_approached(solutions, point, place, is_small) for point in points[1:2]):
                yield place, is_small, ends[0]


def _approached(solutions: Solutions, start: Point, place: int, is_small: bool) -> Point | None:
    _, low, high = solutions.ranges.of(solutions.unknowns[place])
    shares, point = [], start
    for size in (1e-2, 1e-3) if is_small else (20.0, 200.0) if _grows_fast(solutions) else (1e2, 1e3):
        if not low < size < high or (moved := solutions.moved(point, place, complex(size))) is None:
            return None
        point = moved
        shares.append(_share(solutions, point))
    return point if shares[1] < 1e-7 or shares[1] < min(0.08, shares[0] / 2.5) else None


def _grows_fast(solutions: Solutions) -> bool:
    return any(op.kind in (kinds.FUNCTION, kinds.SPECIAL) for row in solutions.goal_rows for op in row.tape.operations)


def _share(solutions: Solutions, point: Point) -> float:
    """The gap, beside the smallest term of the right side."""
    shares = []
    for row in solutions.goal_rows:
        values, (left, right) = row.values(point), row.tape.sides
        slopes = row.tape.slopes(values)
        terms = [o for op in row.tape.operations[left + 1 :] if op.kind == kinds.SUM for o in op.operands]
        least = min(abs(values[place] * slopes[place]) for place in (right, *terms))
        shares.append(abs(values[-1]) / least if least else float("inf"))
    return max(shares)
