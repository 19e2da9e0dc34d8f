"""The least that must be assumed, of what authors leave unsaid, for a goal to hold on a whole solution set."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from derivations.checker.steps.doubles.newton import Point
from derivations.checker.steps.doubles.tape import NoValue, tape_of
from derivations.checker.steps.equations import Equation
from derivations.checker.steps.ranges import Assumed, is_positive
from derivations.checker.steps.solutions import Solutions
from derivations.checker.steps.unknowns import derivative, unknowns_in

_INDICES = frozenset("nmklN")
_FEWEST_POINTS = 3
_PRINCIPAL = {sp.asin: (-sp.pi / 2, sp.pi / 2), sp.atan: (-sp.pi / 2, sp.pi / 2), sp.acos: (0, sp.pi)}


def least_assumed(solutions: Solutions, holding: Point) -> tuple[Assumed, list[Point]] | None:
    """The assumptions, and points that meet them, given one point where the goals hold; None if none serve."""
    if not solutions.has_branches:
        points = _holding(solutions, Assumed(), 3)
        return (Assumed(), points) if points else None
    count = 3 if solutions.has_calculus else 10
    for assumed in _ladder(solutions, holding):
        if points := _holding(solutions, assumed, count):
            if _picks_the_other_root(solutions, assumed):
                continue
            if solutions.has_calculus or not assumed.positive:
                return assumed, points
            lighter = _lightened(solutions, assumed)
            others = _holding(solutions, lighter, 2 * count)
            return (lighter, others) if others else (assumed, points)
    return None


def _picks_the_other_root(solutions: Solutions, assumed: Assumed) -> bool:
    """From v² = a², v = −a holds if v > 0 > a. Nobody leaves that unsaid where both may be positive."""
    own = frozenset(unknown for goal in solutions.goals for unknown in goal.unknowns)
    if not assumed.positive or own <= assumed.positive:
        return False
    defined = {equation.head for equation in solutions.equations}
    for positive in (own | (assumed.positive - defined), own):  # The signs of far quantities may not fit with these.
        if points := list(solutions.points(1, replace(assumed, positive=positive))):
            return not solutions.holds(points[0])
    return False


def whole_numbers(solutions: Solutions) -> frozenset[sp.Expr]:
    """The letters that count, if a goal has something like cos nπ or (−1)ⁿ."""
    parts = (part for goal in solutions.goals for part in sp.Tuple(goal.left, goal.right).atoms(sp.Function, sp.Pow))
    periodic = [part for part in parts if (part.base == -1 if part.is_Pow else part.has(sp.pi))]
    return frozenset(u for part in periodic for u in unknowns_in(part) if u.is_Symbol and u.name in _INDICES)


def _ladder(solutions: Solutions, holding: Point) -> Iterator[Assumed]:
    values = dict(zip(solutions.unknowns, holding, strict=True))
    whole = frozenset(u for u in whole_numbers(solutions) if values[u] == round(values[u].real))
    if not solutions.has_calculus:
        yield Assumed()
        yield Assumed(is_real=True)
    best = max(
        (holding, *(point for point in solutions.points(0 if solutions.has_calculus else 8) if solutions.holds(point))),
        key=lambda point: sum(map(is_positive, point)),
    )
    values = dict(zip(solutions.unknowns, best, strict=True))
    positive = Assumed(True, frozenset(unknown for unknown, value in values.items() if is_positive(value)))
    if solutions.has_calculus:  # Points are too dear to drop the assumptions one at a time.
        yield replace(positive, positive=frozenset(unknown for unknown in positive.positive if unknown.is_Symbol))
    yield positive
    if margins := tuple(part for part in _under_roots(solutions) if _is_positive_at(part, values)):
        yield replace(positive, margins=margins)
    if principal := tuple(margin for goal in solutions.goals for margin in _principal_range(goal)):
        yield Assumed(is_real=True, margins=principal)
        yield replace(positive, margins=principal)
    if whole:
        yield Assumed(whole=whole)
        yield replace(positive, whole=whole)


def _under_roots(solutions: Solutions) -> list[sp.Expr]:
    sides = sp.Tuple(*(side for e in (*solutions.goals, *solutions.equations) for side in (e.left, e.right)))
    parts = {part.args[0] for part in sides.atoms(sp.Pow, sp.log) if not (part.is_Pow and part.exp.is_Integer)}
    known = set(solutions.unknowns)
    return sorted((part for part in parts if part.has(sp.Add) and known.issuperset(unknowns_in(part))), key=str)


def _principal_range(goal: Equation) -> tuple[sp.Expr, ...]:
    """What must be positive for θ to be arcsin u, and not just any angle whose sine is u."""
    inverses = sp.Tuple(goal.left, goal.right).atoms(*_PRINCIPAL)
    if len(inverses) != 1:
        return ()
    [inverse], slot = inverses, sp.Dummy()
    gap = (goal.left - goal.right).xreplace({inverse: slot})
    if (slope := derivative(gap, slot)).has(slot) or slope == 0:
        return ()
    angle, (low, high) = -gap.xreplace({slot: 0}) / slope, _PRINCIPAL[inverse.func]
    return (angle - low, high - angle) if unknowns_in(angle) else ()


def _is_positive_at(part: sp.Expr, values: dict[sp.Expr, complex]) -> bool:
    tape = tape_of(part, sp.S.Zero)
    try:
        return bool(tape.unknowns) and is_positive(tape.values([values[unknown] for unknown in tape.unknowns])[-1])
    except NoValue:
        return False


def _holding(solutions: Solutions, assumed: Assumed, count: int) -> list[Point]:
    """Points on all branches that are found, or none if a goal fails at one of them."""
    points = []
    for point in solutions.points(count, assumed, tries=(4 if solutions.has_calculus else 8) * count, explores=True):
        if not solutions.holds(point):
            return []
        points.append(point)
    return points if len(points) >= _FEWEST_POINTS else []


def _lightened(solutions: Solutions, assumed: Assumed) -> Assumed:
    for place, unknown in reversed(list(enumerate(solutions.unknowns))):
        if unknown in assumed.positive:
            without = replace(assumed, positive=assumed.positive - {unknown})
            others = (p for p in solutions.points(14, without, tries=30, explores=True) if not is_positive(p[place]))
            if all(map(solutions.holds, others)):
                assumed = without
    is_idle = not assumed.margins and _holding(solutions, replace(assumed, is_real=False), 10)
    return replace(assumed, is_real=False) if is_idle else assumed
