"""One slot and a finite row of slots, by either model."""

from collections.abc import Iterable
from fractions import Fraction
from types import ModuleType
from typing import Unpack, overload

from derivations.reference.models.problems import (
    Options,
    Problem,
    Progress,
    Sweep,
    check_model,
    points,
    solve_each,
)
from derivations.reference.models.results import Array, Slot
from derivations.reference.ranges import is_range, read_values
from numerics.antenna.geometry import (
    DEFAULT_FREQUENCY,
    DEFAULT_RADIUS,
    DEFAULT_WIDTH,
    MAX_LENGTH,
    Guide,
    Row,
    length_text,
    read_row,
    read_width,
)
from numerics.errors import InputError
from numerics.quantities import Quantity, read_quantity

MODELS = ("full-wave", "thesis")
Quantities = Quantity | Iterable[Quantity]


class _ArrayOptions(Options, total=False):
    width: Quantities
    load: str | complex
    load_at: Quantity | None


@overload
def slot(*, width: Quantity = ..., sweep: None = None, **options: Unpack[Options]) -> Slot: ...
@overload
def slot(*, width: Quantity = ..., sweep: Sweep, **options: Unpack[Options]) -> list[Slot]: ...
def slot(
    *,
    model: str = "full-wave",
    radius: Quantity = DEFAULT_RADIUS,
    frequency: Quantity = DEFAULT_FREQUENCY,
    width: Quantity = DEFAULT_WIDTH,
    digits: int = 12,
    as_printed: bool = False,
    sweep: Sweep | None = None,
    progress: Progress | None = None,
) -> Slot | list[Slot]:
    """One slot in an endless tube, by the model "full-wave" or "thesis".

    ``as_printed`` starts the thesis's model from its printed numbers. ``sweep=("width", "1mm:4mm:4")`` gives a list;
    it also takes the frequency or the radius, and a list of values. ``progress`` hears the points done and their total.

    >>> print(slot(digits=6).radiated, slot(model="thesis", digits=6).radiated)
    0.195877 0.489095
    """
    check_model(model, MODELS, as_printed=(as_printed, ["thesis"]))
    problems = []
    for point in points(sweep, radius=radius, frequency=frequency, width=width):
        guide = Guide(point["radius"], point["frequency"])
        problems.append(Problem(guide, read_row(guide, 0, read_width(guide, point["width"])), digits, as_printed))
    slots = solve_each(_solver(model).slot, problems, progress)
    return slots if sweep else slots[0]


@overload
def array(positions: Quantities, *, sweep: None = None, **options: Unpack[_ArrayOptions]) -> Array: ...
@overload
def array(positions: Quantities, *, sweep: Sweep, **options: Unpack[_ArrayOptions]) -> list[Array]: ...
def array(
    positions: Quantities,
    *,
    model: str = "full-wave",
    radius: Quantity = DEFAULT_RADIUS,
    frequency: Quantity = DEFAULT_FREQUENCY,
    width: Quantities = DEFAULT_WIDTH,
    load: str | complex = "matched",
    load_at: Quantity | None = None,
    digits: int = 12,
    as_printed: bool = False,
    sweep: Sweep | None = None,
    progress: Progress | None = None,
) -> Array | list[Array]:
    """Slots at these centres (a list, or FIRST:LAST:COUNT), with one width or one each; the rest is as in `slot`.

    The thesis's model takes a ``load``: "matched", "short", "open" or an impedance over Z₁. It stands at the position
    ``load_at``, or else at the last centre.

    >>> print(array("0, 20mm, 40mm", digits=6).S11)
    0.166491 - 0.157927j
    """
    own, is_loaded = ["thesis"], load != "matched"
    check_model(model, MODELS, as_printed=(as_printed, own), load=(is_loaded, own), load_at=(load_at, own))
    if not is_loaded and load_at is not None:
        raise InputError("load-at: a matched load acts alike wherever it stands; give another, such as short")
    centres = read_values("positions", positions, "m")
    widths = width if is_range(width) else read_values("width", width, "m")
    problems = []
    for point in points(sweep, radius=radius, frequency=frequency, width=widths):
        guide = Guide(point["radius"], point["frequency"])
        row = read_row(guide, centres, point["width"])
        problems.append(Problem(guide, row, digits, as_printed, load=load, to_load=_to_load(guide, row, load_at)))
    arrays = solve_each(_solver(model).array, problems, progress)
    return arrays if sweep else arrays[0]


def _solver(model: str) -> ModuleType:
    """Imported late: the one needs SymPy, and the other SciPy."""
    if model == "thesis":
        from derivations.reference.models import thesis

        return thesis
    from derivations.reference.models import full_wave

    return full_wave


def _to_load(guide: Guide, row: Row, load_at: Quantity | None) -> Fraction:
    last = row.positions[-1]
    place = last if load_at is None else read_quantity("load-at", load_at, "m")
    if not last <= place <= last + MAX_LENGTH * guide.radius:
        raise InputError(
            f"load-at: {length_text(place)} is {'before the last slot' if place < last else 'out of range'}; "
            f"give a position from {length_text(last)} to {length_text(last + MAX_LENGTH * guide.radius)}"
        )
    return place - last
