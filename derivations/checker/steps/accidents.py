"""Points at which a line holds for a reason that its author cannot have meant, so that a wrong line would hold too."""

import sympy as sp

from derivations.checker.steps.doubles.newton import Point, Row
from derivations.checker.steps.equations import Equation
from derivations.checker.steps.facts import Sides
from derivations.checker.steps.solutions import Solutions
from derivations.checker.steps.unknowns import is_unknown, name_of

# Among so many facts, one slip that went unseen may pin a quantity.
_MANY_FACTS = 3
_ROUNDING = 1e-9


def is_an_accident(solutions: Solutions, points: list[Point]) -> bool:
    """Whether the facts turn every goal into 0 = 0, or pin one of its quantities unasked."""
    if not any(equation.sources for equation in solutions.equations):
        return False
    goals = zip(solutions.goals, solutions.goal_rows, strict=True)
    return all(_is_empty(goal, row, points) for goal, row in goals) or _pins_a_quantity(solutions, points)


def needs_a_real_part(solutions: Solutions, point: Point, written: Sides) -> bool:
    """Whether a goal holds only for real values of what it writes as complex, as z = Re z does."""
    parts = sp.Tuple(*written).atoms(sp.re, sp.im, sp.conjugate)
    named = {getattr(part.args[0], "name", None) for part in parts}
    turned = {
        place: point[place] * (1 + 0.125j)
        for place, unknown in enumerate(solutions.unknowns)
        if name_of(unknown) in named and place not in solutions.pivots and solutions.ranges.of(unknown)[0] == "complex"
    }
    # Re zw = Re z Re w fails only if both are complex.
    moves = [{place: value} for place, value in turned.items()] + [turned] * (len(turned) > 1)
    return any((moved := solutions.moved(point, move)) and not solutions.holds(moved) for move in moves)


def _is_empty(goal: Equation, row: Row, points: list[Point]) -> bool:
    """Both sides vanish, though the line says neither "… = 0" nor, as ψ(0) = ψ(L) does, that two values agree."""
    if goal.left == 0 or goal.right == 0 or (is_unknown(goal.left) and is_unknown(goal.right)):
        return False
    return all(row.values(point)[side] == 0 for point in points for side in row.tape.sides)


def _pins_a_quantity(solutions: Solutions, points: list[Point]) -> bool:
    """y = x² and y = x³ pin x, and then y = x⁵ holds too."""
    goals, equations = solutions.goals, solutions.equations
    if all(len(goal.unknowns) == 1 for goal in goals):
        return False
    heads = [equation.head for equation in equations if equation.head is not None]
    is_long = len({source for equation in equations for source in equation.sources}) >= _MANY_FACTS
    is_long = is_long and all(len(goal.unknowns) > 2 for goal in goals)
    places = {place for row in solutions.goal_rows for place in row.places}
    if any(equation.gives_a_value for equation in equations):  # Then numbers are to be expected, but not zeros.
        unstated = (place for place in places if solutions.unknowns[place] not in heads)
        zeros = [solutions.unknowns[p] for p in unstated if all(abs(point[p]) < _ROUNDING**2 for point in points)]
        calls = (call for goal in goals for call in sp.Tuple(goal.left, goal.right).atoms(sp.sin, sp.cos, sp.exp))
        return bool(zeros) and (is_long or any(not call.args[0].is_Symbol and call.has(*zeros) for call in calls))
    if len(set(heads)) == len(heads) and not is_long:
        return False
    return any(all(abs(abs(point[p]) - abs(points[0][p])) < _ROUNDING for point in points) for p in places)
