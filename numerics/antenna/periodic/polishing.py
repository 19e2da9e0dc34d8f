"""From a rough root to the digits asked for."""

import math
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from flint import acb

from numerics.antenna.galerkin.accuracy import STEERING, Level, settle
from numerics.antenna.galerkin.arithmetic import Array, Doubles, Number, as_ball, rounded
from numerics.antenna.periodic.cell import Cell, System
from numerics.antenna.periodic.rings import RingCell, has_narrow_rings
from numerics.antenna.periodic.tracking import Root, muller
from numerics.errors import NotConverged

#: What a step of Newton's leaves of itself at most: of its part in γ, whose slope is a difference, and of the rest.
_LEFT_OF_GAMMA, _LEFT_OF_VECTOR = 1e-5, 1e-11
#: The slot field has half the digits of γ, and is kept in doubles, so digits of γ beyond these do not improve it.
FIELD_DIGITS = 20


@dataclass(frozen=True)
class Solution:
    """A root at one level: γ per radius, the null vector in doubles, and what is left of the equations."""

    gamma: acb
    vector: Array
    residual: float


class _Steering(NamedTuple):
    """A root in doubles, and the derivative in γ of the equations times its null vector."""

    start: Solution
    slope: Array


def polish(root: Root, digits: int) -> tuple[acb, Solution]:
    """γ in 1/m as a ball that settles these digits, and the solution at the level that settled them."""
    tube, solutions = root.tube, list[Solution]()
    steering = cache(_steering)

    def run(level: Level) -> list[Number]:
        if level is STEERING:
            solutions.append(steering(root).start)
        elif level.is_double:
            start = replace(root, gamma=complex(solutions[-1].gamma)) if solutions else root
            solutions.append(_in_doubles(_cell(root, level), start))
        else:
            cell = _cell(root, level)
            solutions.append(_by_newton(cell, root, level, steering(root), solutions[-1] if solutions else None))
        return [solutions[-1].gamma * tube.guide.radius.denominator / tube.guide.radius.numerator]

    gamma, solution = settle(run, digits, lambda results: {"γ": results[0]}, is_steered=True)[1][0], solutions[-1]
    if has_narrow_rings(tube):  # The vector is the current, and the caller wants the slot field.
        cell = Cell(tube, tube.kernel(Level(Doubles(), min(digits, FIELD_DIGITS) + 8), root.alpha_bound))
        solution = replace(solution, vector=_null_vector(cell.system(complex(solution.gamma), root.strip).matrix()))
    return gamma, solution


def _cell(root: Root, level: Level) -> Cell:
    tube, alpha = root.tube, root.alpha_bound
    return RingCell(tube, level, alpha) if has_narrow_rings(tube) else Cell(tube, tube.kernel(level, alpha))


def _null_vector(matrix: Array) -> Array:
    return np.linalg.svd(matrix)[2][-1].conj()


def _in_doubles(cell: Cell, root: Root) -> Solution:
    solve = partial(
        muller, partial(cell.determinant, strip=root.strip), root.gamma, 1e-4 * root.scale, reach=root.scale / 4
    )
    # Where noise rules out the first tolerance, the ladder sees that noise and goes on to Arb.
    zero = solve(max(1e-10 * root.scale, 1e-14 * abs(root.gamma))) or solve(1e-6 * root.scale)
    if zero is None:
        raise NotConverged(_unsettled(root))
    matrix = cell.system(zero.at, root.strip).matrix()
    vector = _null_vector(matrix)
    return Solution(acb(zero.at), vector, _residual(matrix @ vector, matrix))


def _residual(product: Array, matrix: Array) -> float:
    return float(np.abs(rounded(product)).max() / np.linalg.norm(matrix, np.inf))


def _steering(root: Root) -> _Steering:
    cell = _cell(root, STEERING)
    start, nudge = _in_doubles(cell, root), 1e-5 * root.scale
    ahead, behind = (cell.system(complex(start.gamma) + s * nudge, root.strip).times(start.vector) for s in (1, -1))
    return _Steering(start, (ahead - behind) / (2 * nudge))


def _by_newton(cell: Cell, root: Root, level: Level, steering: _Steering, before: Solution | None) -> Solution:
    """Newton's method on γ and the null vector together, where only the residuals need the level's arithmetic."""
    start, arithmetic = before or steering.start, level.arithmetic
    reference, slope, vector = (
        _resized(each, cell.size) for each in (steering.start.vector, steering.slope, start.vector)
    )
    gamma, vector = arithmetic.number(start.gamma), arithmetic.array(vector / (reference.conj() @ vector))
    system = cell.system(gamma, root.strip)
    matrix = System(*map(rounded, system)).matrix()
    inverse = np.linalg.inv(np.block([[matrix, slope[:, None]], [reference.conj(), 0]]))[:, :-1]
    last = math.inf
    for _ in range(level.digits):
        step = inverse @ rounded(system.times(vector))
        gamma, vector = arithmetic.midpoint(gamma - complex(step[-1])), arithmetic.midpoint(vector - step[:-1])
        left = _LEFT_OF_GAMMA * abs(step[-1]) + _LEFT_OF_VECTOR * np.abs(step).max()
        # Steps that no longer shrink are rounding noise, which the ladder sees as the distance to the next run.
        if left < 0.1**level.digits or (left > last / 10 and not level.is_arb):
            return Solution(as_ball(gamma), rounded(vector), _residual(system.times(vector), matrix))
        if not abs(step[-1]) < root.scale:
            break
        system, last = cell.system(gamma, root.strip), left
    raise NotConverged(_unsettled(root))


def _resized(vector: Array, size: int) -> Array:
    """For a basis of another size. The last two entries belong to the TM01 waves."""
    kept = min(size, len(vector) - 2)
    return np.concatenate([vector[:kept], np.zeros(size - kept), vector[-2:]])


def _unsettled(root: Root) -> str:
    return (
        f"the root near {root.tube.place(root.gamma)} does not settle: "
        "it is too close to a branch point, a cut-off or another root"
    )
