"""One slot and a finite row of slots, by either model."""

from collections.abc import Iterable
from fractions import Fraction
from types import ModuleType
from typing import Any, Unpack, overload

from derivations.reference.models.problems import (
    Options,
    Problem,
    Progress,
    Swept,
    check_model,
    points,
    solve_each,
)
from derivations.reference.models.results import Array, Slot
from derivations.reference.models.sweeps import Sweep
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
from numerics.quantities import Quantities, Quantity, check_scale, listed, read_quantity

MODELS = ("full-wave", "thesis")


class _ArrayOptions(Options, total=False):
    width: Quantities
    load: str | complex
    load_at: Quantity | None


@overload
def slot(*, width: Quantity = ..., sweep: None = None, **options: Unpack[Options]) -> Slot: ...
@overload
def slot(**options: Any) -> Sweep[Slot]: ...
def slot(  # type: ignore[misc]
    *,
    model: str = "full-wave",
    radius: Quantities = DEFAULT_RADIUS,
    frequency: Quantities = DEFAULT_FREQUENCY,
    width: Quantities = DEFAULT_WIDTH,
    digits: int = 12,
    as_printed: bool = False,
    sweep: Swept | None = None,
    progress: Progress | None = None,
) -> Slot | Sweep[Slot]:
    """One slot in an endless tube, by the model "full-wave" or "thesis".

    An array, a list or a range such as "1mm:4mm:4" for the width, the frequency or the radius gives a `Sweep`, as does
    ``sweep=(name, values)``. ``progress`` hears the points done and their total. ``as_printed`` starts the thesis's
    model from its printed numbers.

    >>> print(slot(digits=6).radiated, slot(model="thesis", digits=6).radiated)
    0.195877 0.489095
    """
    check_model(model, MODELS, as_printed=(as_printed, ["thesis"]))
    over, each_point = points(sweep, radius=radius, frequency=frequency, width=width)
    problems = []
    for point in each_point:
        guide = Guide(point["radius"], point["frequency"])
        problems.append(Problem(guide, read_row(guide, 0, read_width(guide, point["width"])), digits, as_printed))
    slots = solve_each(_solver(model).slot, problems, progress)
    return Sweep(slots, over) if over else slots[0]


@overload
def array(positions: Quantities, *, sweep: None = None, **options: Unpack[_ArrayOptions]) -> Array: ...
@overload
def array(positions: Quantities, **options: Any) -> Sweep[Array]: ...
def array(  # type: ignore[misc]
    positions: Quantities,
    *,
    model: str = "full-wave",
    radius: Quantities = DEFAULT_RADIUS,
    frequency: Quantities = DEFAULT_FREQUENCY,
    width: Quantities = DEFAULT_WIDTH,
    load: str | complex | Iterable[str | complex] = "matched",
    load_at: Quantities | None = None,
    digits: int = 12,
    as_printed: bool = False,
    sweep: Swept | None = None,
    progress: Progress | None = None,
) -> Array | Sweep[Array]:
    """Slots at these centres (a list, or FIRST:LAST:COUNT), with one width or one each; the rest is as in `slot`.

    The ``load`` is "matched", "short", "open" or an impedance over Z₁. It stands at the position ``load_at``, or else
    at the last centre; the full-wave model needs it well beyond that. Both can be swept. A list of widths is one for
    each slot, so the width is swept by a range or by ``sweep=("width", values)``.

    >>> print(array("0, 20mm, 40mm", digits=6).S11)
    0.166491 - 0.157927j
    """
    check_model(model, MODELS, as_printed=(as_printed, ["thesis"]))
    centres = read_values("positions", positions, "m")
    if isinstance(load_at, str):
        check_scale("load-at", [*_ends(positions), *_ends(load_at)], "m")
    widths = width if is_range(width) else read_values("width", width, "m")
    given = {"radius": radius, "frequency": frequency, "width": widths, "load": load, "load_at": load_at}
    over, each_point = points(sweep, ["width"], **given)
    problems = []
    for point in each_point:
        if point["load"] == "matched" and point["load_at"] is not None and over != "load":
            raise InputError("load-at: a matched load acts alike wherever it stands; give another, such as short")
        guide = Guide(point["radius"], point["frequency"])
        row = read_row(guide, centres, point["width"])
        to_load = _to_load(guide, row, point["load_at"])
        problems.append(Problem(guide, row, digits, as_printed, load=point["load"], to_load=to_load))
        if point["load"] != "matched":
            _solver(model).check_load(problems[-1])
    arrays = solve_each(_solver(model).array, problems, progress)
    return Sweep(arrays, over) if over else arrays[0]


def _solver(model: str) -> ModuleType:
    """Imported late: the one needs SymPy, and the other SciPy."""
    if model == "thesis":
        from derivations.reference.models import thesis

        return thesis
    from derivations.reference.models import full_wave

    return full_wave


def _ends(quantities: Quantities) -> list[Any]:
    """The members of a list, or the two ends of a range, as they were given."""
    return quantities.split(":")[:2] if is_range(quantities) else listed(quantities)


def _to_load(guide: Guide, row: Row, load_at: Quantity | None) -> Fraction:
    last = row.positions[-1]
    place = last if load_at is None else read_quantity("load-at", load_at, "m")
    if not last <= place <= last + MAX_LENGTH * guide.radius:
        raise InputError(
            f"load-at: {length_text(place)} is {'before the last slot' if place < last else 'out of range'}; "
            f"give a position from {length_text(last)} to {length_text(last + MAX_LENGTH * guide.radius)}"
        )
    return place - last
