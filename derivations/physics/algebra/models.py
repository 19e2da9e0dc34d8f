"""Samples in which the lines of a problem hold, found by Newton's method, and how a goal fares in them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import sympy as sp
from flint import acb, acb_mat
from sympy.core.function import AppliedUndef

from derivations.claims.result import Counterexample
from derivations.evidence.decimals import describe_gap, show, show_pair
from derivations.evidence.sampling import Sampler
from derivations.physics import nodes
from derivations.physics.algebra import balls
from derivations.physics.algebra.samples import OUTCOME, Sample
from derivations.physics.nodes import OutOfReach, Rank, rank
from derivations.physics.problem import Line, Problem, indices_in
from derivations.physics.shapes import Shapes
from numerics.errors import InputError, NotConverged
from numerics.precision import working_precision
from numerics.program import to_ball

_BITS = 448
_SETTLED, _AGREEING, _APART = 1e-45, 1e-30, 1e-9
_MOST_UNKNOWNS = 90
_MOST_JACOBIANS = 16
_FAILURES = (ZeroDivisionError, NotConverged, InputError)


@dataclass(frozen=True)
class Trial:
    """The two sides in one sample. With no counterexample, they agree."""

    size: int
    counterexample: Counterexample | None


def trials(problem: Problem, shapes: Shapes, left: sp.Expr, right: sp.Expr, sizes: tuple[int, ...]) -> Iterator[Trial]:
    """The goal in a sample of each size, less those in which the lines could not be met or a side has no value."""
    for size in sizes:
        for seed in range(2 if problem.lines else 4):
            with working_precision(_BITS):
                try:
                    sample = Sample(problem, shapes, size, seed, _fixed(problem, size, seed))
                    trial = _compared(sample, left, right) if _meet(sample, problem.lines) else None
                except _FAILURES:
                    continue
            if trial is not None:
                yield trial
                if not problem.lines and seed:
                    break


def _fixed(problem: Problem, size: int, seed: int) -> dict[sp.Symbol, acb]:
    """Values for counts, for indices, and for the symbols that the domain restricts."""
    whole, domain = problem.whole, problem.domain
    scalars = {symbol for symbol in whole.free_symbols if rank(symbol) is Rank.SCALAR}
    ends = [end for part in whole.atoms(nodes.Total) for end in part.args[2:]]
    ends += [limit for part in whole.atoms(sp.Sum) for limit in part.limits]
    ends += [power.exp for power in whole.atoms(sp.Pow) if rank(power.base) is Rank.MATRIX]
    indices = [part.args for part in whole.atoms(sp.KroneckerDelta, nodes.State)] + [
        part.args[1:] for part in whole.atoms(nodes.Entry)
    ]
    indexed = sorted(scalars & (indices_in(whole) | sp.Tuple(*indices).free_symbols), key=str)
    counts = scalars & sp.Tuple(*ends).free_symbols | {s for s in scalars if domain.kind(s) == "integer"}
    point = dict.fromkeys(counts, sp.Integer(size)) | {s: sp.Integer(1 + n * seed % 2) for n, s in enumerate(indexed)}
    restricted = {s for s in scalars if s in domain.pinned or any(s in r.free_symbols for r in domain.relations)}
    if restricted - point.keys() or not domain.admits(point):
        drawn = Sampler(domain, restricted).ordinary(seed + 1)[-1]
        point = {**drawn, **point} if domain.admits({**drawn, **point}) else {**point, **drawn}
    return {symbol: to_ball(value) for symbol, value in point.items()}


def _residuals(sample: Sample, lines: tuple[Line, ...]) -> list[complex]:
    found = []
    for line in lines:
        indices = sorted(indices_in(line.left, line.right), key=str)
        outcomes = range(sample.outcomes if line.names & sample.problem.random else 1) if sample.outcomes > 1 else [0]
        for outcome, *values in product(outcomes, *[range(1, sample.size + 1)] * len(indices)):
            place = {OUTCOME: outcome, **dict(zip(indices, map(acb, values), strict=True))}
            left, right = balls.alike(sample(line.left, place), sample(line.right, place))
            found += balls.cells(left - right)
    return found


def _meet(sample: Sample, lines: tuple[Line, ...]) -> bool:
    """Move the values that the lines mention until these hold to far more digits than are compared."""
    if not lines:
        return True
    import numpy as np  # Late: most claims never need it.

    def as_array(cells: list[acb]) -> np.ndarray:
        values = np.array([complex(cell.mid()) for cell in cells])
        return np.concatenate([values.real, values.imag])

    residuals = _residuals(sample, lines)
    unknowns = [
        (key, cell, unit)
        for key, value in sample.leaves.items()
        for cell in range(len(balls.cells(value)))
        for unit in ((acb(1),) if key in sample.real_leaves else (acb(1), acb(0, 1)))
    ]
    if len(unknowns) > _MOST_UNKNOWNS or sample.problem.whole.has(nodes.Rate):  # At one time only is not enough.
        raise OutOfReach("no example is sought in which these lines hold")
    last, inverse, jacobians, tiny = np.inf, None, 0, acb(2) ** -70
    while (size := np.abs(as_array(residuals)).max()) > _SETTLED:
        if size > last / 1000 or inverse is None:
            if (jacobians := jacobians + 1) > _MOST_JACOBIANS or not size < 1e8 or not unknowns:
                return False
            columns = []
            for key, cell, unit in unknowns:
                old = _moved(sample, key, cell, unit * tiny)
                columns.append(
                    as_array([(a - b) / tiny for a, b in zip(_residuals(sample, lines), residuals, strict=True)])
                )
                sample.leaves[key] = old
            if not np.isfinite(columns).all():
                return False
            inverse = np.linalg.pinv(np.array(columns).T, rcond=min(1e-3, max(1e-11, size)) if size < 1e-2 else 1e-6)
        for (key, cell, unit), step in zip(unknowns, inverse @ as_array(residuals), strict=True):
            _moved(sample, key, cell, -unit * float(step))
        last, residuals = size, _residuals(sample, lines)
    return bool(np.isfinite(size)) and all(1e-4 < abs(balls.norm(value)) < 1e4 for value in sample.leaves.values())


def _moved(sample: Sample, key: str, cell: int, step: acb) -> balls.Ball:
    """Move one cell, and return the value as it was."""
    old = sample.leaves[key]
    cells = balls.cells(old)
    cells[cell] = (cells[cell] + step).mid()
    sample.leaves[key] = acb_mat(old.nrows(), old.ncols(), cells) if isinstance(old, acb_mat) else cells[0]
    return old


def _compared(sample: Sample, left: sp.Expr, right: sp.Expr) -> Trial | None:
    a, b = balls.alike(sample(left, {}), sample(right, {}))
    pairs = list(zip(balls.cells(a), balls.cells(b), strict=True))
    if not all(x.is_finite() and y.is_finite() for x, y in pairs):
        return None
    scale = max(1.0, *(float(abs(x).mid()) for x, _ in pairs))
    for number, (x, y) in enumerate(pairs):
        if abs(x - y) > _APART * scale:
            cell = (number // a.ncols() + 1, number % a.ncols() + 1) if isinstance(a, acb_mat) else None
            x, y = (_blurred(value, scale) for value in (x, y))
            return Trial(sample.size, Counterexample(_point(sample), *show_pair(x, y), describe_gap(x, y), cell))
    return Trial(sample.size, None) if all(abs(x - y) < _AGREEING * scale for x, y in pairs) else None


def _blurred(value: acb, scale: float) -> acb:
    """The value with a radius that covers the error of Newton's method and of differences."""
    radius = acb(0).real.union(1).union(-1) * _AGREEING * scale
    return value + acb(radius, radius)


def _point(sample: Sample) -> dict[sp.Expr, sp.Expr]:
    def number(cell: acb) -> sp.Expr:
        shown = show(_blurred(cell, 1.0), 8)
        return sp.Rational(shown.real) + sp.I * sp.Rational(shown.imag or 0)

    def spelled(value: balls.Ball) -> sp.Expr:
        cells = list(map(number, balls.cells(value)))
        if isinstance(value, acb):
            return cells[0]
        return nodes.Grid(
            value.nrows(), value.ncols(), *(sp.Symbol(str(show(_blurred(x, 1.0), 8))) for x in balls.cells(value))
        )

    names = sample.problem.whole.atoms(sp.Symbol, AppliedUndef)
    counts = {symbol: number(value) for symbol, value in sample.fixed.items() if symbol in names}
    return counts | {sp.Symbol(key): spelled(value) for key, value in sample.leaves.items()}
