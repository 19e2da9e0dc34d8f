"""One mode over a list of periods, widths or frequencies."""

import math
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import repeat

from numerics.antenna.galerkin.accuracy import MAX_DIGITS
from numerics.antenna.galerkin.weights import Weight
from numerics.antenna.geometry import DEFAULT_WIDTH, Guide
from numerics.antenna.periodic.cell import Tube
from numerics.antenna.periodic.modes import Mode, first_root, mode_of, read_tube
from numerics.antenna.periodic.search import nearest
from numerics.antenna.periodic.tracking import Root, between, moved, opened
from numerics.errors import InputError, NotConverged
from numerics.quantities import Quantity
from numerics.value import check_digits

MAX_POINTS = 10_000


def sweep(
    guide: Guide | None,
    over: str,
    values: Iterable[Quantity],
    *,
    period: Quantity | None = None,
    width: Quantity = DEFAULT_WIDTH,
    model: str | Weight = "full-wave",
    near: complex | None = None,
    digits: int = 12,
    progress: Callable[[int, int], None] = lambda done, total: None,
    mapper: Callable[..., Iterable[Mode]] = map,
) -> list[Mode]:
    """The mode of `dispersion` at the first "period", "width" or "frequency", followed through the other values.

    β is carried on beyond the first zone. Where the mode ends at a branch point, or the default mode leaves the
    physical sheet, the sweep takes up another, and the `notes` of that point say so. `progress` hears of each step,
    following and then polishing. The polishing goes through `mapper`, which may be the `map` of a process pool.

    >>> [str(mode.gamma) for mode in sweep(Guide(), "period", ["10mm", "20mm"], digits=5)]
    ['49.248 + 35.310j', '3.8126 + 67.908j']
    """
    digits = check_digits(digits, MAX_DIGITS)
    tubes = _tubes(guide or Guide(), over, list(values), period, width, model)
    roots, notes, modes = [], [], []
    for root, note in _followed(tubes, near):
        roots.append(root)
        notes.append(note)
        progress(len(roots), 2 * len(tubes))
    for mode in mapper(mode_of, roots, repeat(digits), notes):
        modes.append(mode)
        progress(len(tubes) + len(modes), 2 * len(tubes))
    return modes


def _tubes(
    guide: Guide, over: str, values: list[Quantity], period: Quantity | None, width: Quantity, model: str | Weight
) -> list[Tube]:
    if over not in ("period", "width", "frequency"):
        raise InputError(f"over: {over!r} is not period, width or frequency")
    if not 1 <= len(values) <= MAX_POINTS:
        raise InputError(f"values: {len(values)} are given; give 1 to {MAX_POINTS}")
    if over == "period":
        return [read_tube(guide, value, width, model) for value in values]
    if period is None:
        raise InputError(f"period: a sweep in {over} needs one")
    if over == "width":
        return [read_tube(guide, period, value, model) for value in values]
    return [read_tube(Guide(guide.radius, value), period, width, model) for value in values]


def _followed(tubes: list[Tube], near: complex | None) -> Iterator[tuple[Root, tuple[str, ...]]]:
    root = first_root(tubes[0], near)
    yield root, ()
    for tube in tubes[1:]:
        root, notes = _next(root, tube, near is None)
        yield root, notes


def _next(root: Root, goal: Tube, is_default: bool) -> tuple[Root, tuple[str, ...]]:
    """The same mode in the next tube, or another with a note that says why."""
    start, ended = root.tube, False
    # No harmonic may turn far in one leg, or it could pass a branch point unseen.
    turn = max(abs(goal.k * goal.l - start.k * start.l), abs(goal.beta_1 * goal.l - start.beta_1 * start.l))
    legs = 1 + math.floor(2 * turn)
    try:
        for leg in range(1, legs + 1):
            root = moved(root, between(start, goal, Fraction(leg, legs)))
    except NotConverged:
        ended = True
    if not ended and (root.is_physical or not is_default):
        return root, ()
    zones = round((root.gamma.imag - root.tube.beta_1) / root.tube.zone)
    expected = root.gamma + 1j * (goal.beta_1 - root.tube.beta_1 + zones * (goal.zone - root.tube.zone))
    other = opened(goal, expected.imag) if is_default else nearest(goal, expected)
    if not ended and other.strip == root.strip and abs(other.gamma - root.gamma) < 1e-3 * root.scale:
        return root, ()
    cause = "ends at a branch point or at another root" if ended else "leaves the physical sheet"
    successor = "the mode that becomes TM01 as the slots close" if is_default else "the nearest root"
    return other, (f"a different mode: the one followed so far {cause} before this point, and this is {successor}",)
