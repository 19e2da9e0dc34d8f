"""From a rough root to the digits asked for."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from flint import acb

from numerics.antenna.accuracy import STEERING, Level, settle
from numerics.antenna.arithmetic import Array, Number, rounded
from numerics.antenna.cell import Cell
from numerics.antenna.tracking import Root, muller
from numerics.errors import NotConverged


@dataclass(frozen=True)
class Solution:
    """A root at one level: γ per radius, the null vector in doubles, and what is left of the equations."""

    gamma: Number
    vector: Array
    residual: float


def polish(root: Root, digits: int) -> tuple[acb, Solution]:
    """γ in 1/m as a ball that settles these digits, and the solution at the level that settled them."""
    tube, solutions = root.tube, list[Solution]()

    def run(level: Level) -> list[Number]:
        start = replace(root, gamma=complex(solutions[-1].gamma)) if solutions else root
        cell = Cell(tube, tube.kernel(level, root.alpha_bound))
        solutions.append(_in_doubles(cell, start) if level.is_double else _in_balls(cell, start, level))
        return [solutions[-1].gamma / level.arithmetic.number(tube.guide.radius)]

    return settle(run, digits, lambda results: {"γ": results[0]})[1][0], solutions[-1]


def _in_doubles(cell: Cell, root: Root) -> Solution:
    solve = partial(
        muller, partial(cell.determinant, strip=root.strip), root.gamma, 1e-4 * root.scale, reach=root.scale / 4
    )
    # Where noise rules out the first tolerance, the ladder sees that noise and goes on to Arb.
    zero = solve(max(1e-10 * root.scale, 1e-14 * abs(root.gamma))) or solve(1e-6 * root.scale)
    if zero is None:
        raise NotConverged(_unsettled(root))
    _, sizes, vectors = np.linalg.svd(cell.system(zero.at, root.strip).matrix())
    return Solution(zero.at, vectors[-1].conj(), float(sizes[-1] / sizes[0]))


def _in_balls(cell: Cell, root: Root, level: Level) -> Solution:
    """Newton's method on γ and the null vector together, where only the residuals need Arb."""
    steering = Cell(root.tube, root.tube.kernel(STEERING, root.alpha_bound), cell.field.size)
    start = _in_doubles(steering, root)
    matrix, nudge = steering.system(start.gamma, root.strip).matrix(), 1e-5 * root.scale
    ahead, behind = (steering.system(start.gamma + sign * nudge, root.strip).times(start.vector) for sign in (1, -1))
    jacobian = np.block([[matrix, (ahead - behind)[:, None] / (2 * nudge)], [start.vector.conj(), 0]])
    inverse = np.linalg.inv(jacobian)[:, :-1]
    unknowns = level.arithmetic.array([*start.vector, start.gamma])
    for _ in range(level.digits):
        residual = rounded(cell.system(unknowns[-1], root.strip).times(unknowns[:-1]))
        step = inverse @ residual
        unknowns = level.arithmetic.array([*map(acb.mid, unknowns - step)])
        if np.abs(step).max() < 0.1**level.digits:
            return Solution(
                unknowns[-1], rounded(unknowns[:-1]), float(np.linalg.norm(residual) / np.linalg.norm(matrix, 2))
            )
        if not abs(step[-1]) < root.scale:
            break
    raise NotConverged(_unsettled(root))


def _unsettled(root: Root) -> str:
    return (
        f"the root near {root.tube.place(root.gamma)} does not settle: "
        "it is too close to a branch point, a cut-off or another root"
    )
