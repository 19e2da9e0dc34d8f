"""The geometries at which a user's solver is tried, and simpler ones near a geometry that fails."""

from collections.abc import Callable, Collection, Iterator, Mapping
from decimal import Context
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any

from numerics.antenna import strategies
from numerics.antenna.geometry import Guide, read_row, read_width
from numerics.errors import InputError

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

#: The radius, the frequency and the width, and a period or positions; exact and in SI. A row may have a width a slot.
Geometry = dict[str, Any]
Bounds = Mapping[str, tuple[Fraction, Fraction]]

_DESIGN = {
    "radius": Guide().radius,
    "frequency": Guide().frequency,
    "width": read_width(Guide()),
    "period": Fraction(1, 100),
}
_MOST_SLOTS, _STEPS, _MOST_DIGITS = 4, 1000, 13


def drawn(names: Collection[str], held: Geometry, bounds: Bounds, a_width_a_slot: bool) -> "SearchStrategy[Geometry]":
    """Geometries in which these names vary: between their bounds if they have any, and else to the edges of the model.

    The bounds of the positions are those of the steps from slot to slot.
    """
    st = strategies.hypothesis("strategies")
    held = {name: _DESIGN[name] for name in ("radius", "frequency", "width") if name not in names} | held

    def value(name: str, otherwise: Callable[[], Any]) -> Any:
        if name not in bounds:
            return st.just(held[name]) if name in held else otherwise()
        low, high = bounds[name]
        return st.integers(0, _STEPS).map(lambda step: low + (high - low) * step / _STEPS)

    def geometry(draw: Any) -> Geometry:
        guide = draw(strategies.guides(*(draw(value(name, st.none)) for name in ("radius", "frequency"))))
        widths = value("width", lambda: strategies.widths(guide))
        found = {"radius": guide.radius, "frequency": guide.frequency}
        if "positions" not in (*names, *held):
            found["width"] = draw(widths)
            if "period" in (*names, *held):
                found["period"] = draw(value("period", lambda: strategies.periods(guide, found["width"])))
            return found
        slots = len(held["positions"]) if "positions" in held else draw(st.integers(1, _MOST_SLOTS))
        is_listed = a_width_a_slot and "width" not in held
        found["width"] = tuple(draw(widths) for _ in range(slots)) if is_listed else draw(widths)
        if "positions" in held:
            return found | {"positions": held["positions"]}
        widest = max(found["width"]) if isinstance(found["width"], tuple) else found["width"]
        steps = value("positions", lambda: strategies.periods(guide, widest))
        return found | {"positions": tuple(accumulate((draw(steps) for _ in range(slots - 1)), initial=Fraction(0)))}

    def unless_refused(draw: Any) -> Geometry:
        """Bounds and held values need not fit what is drawn. The reference then says why."""
        try:
            return geometry(draw)
        except InputError as reason:
            return {"refused": str(reason)}

    return st.composite(unless_refused)()


def simplest(
    geometry: Geometry, names: Collection[str], bounds: Bounds, fails: Callable[[Geometry], object]
) -> Geometry:
    """A geometry that still fails, with as few slots and digits, and as much of the design point, as will do."""
    seen = [geometry]
    while found := next((each for each in _simpler(seen[-1], names, bounds) if each not in seen and fails(each)), None):
        seen.append(found)
    return seen[-1]


def _simpler(geometry: Geometry, names: Collection[str], bounds: Bounds) -> Iterator[Geometry]:
    """Geometries with a slot less, or with a quantity at the design point or with fewer digits; boldest first."""
    if "positions" in names:
        yield from (each for each in _with_a_slot_less(geometry) if _is_within(each, bounds))
    if "radius" in names and geometry["radius"] != _DESIGN["radius"]:
        scaled = _scaled(geometry, _DESIGN["radius"] / geometry["radius"])
        if all(name in names for name in geometry) and _is_within(scaled, bounds):
            yield scaled
    for name in (name for name in geometry if name in names):
        for value in _plainer(geometry[name], _DESIGN.get(name, _DESIGN["period"])):
            if _is_within(candidate := geometry | {name: value}, bounds):
                yield candidate


def _with_a_slot_less(geometry: Geometry) -> Iterator[Geometry]:
    row = read_row(Guide(geometry["radius"], geometry["frequency"]), geometry["positions"], geometry["width"])
    for gone in range(len(row) if len(row) > 1 else 0):
        positions, widths = (each[:gone] + each[gone + 1 :] for each in (row.positions, row.widths))
        width = widths if isinstance(geometry["width"], tuple) else geometry["width"]
        yield geometry | {"positions": tuple(z - positions[0] for z in positions), "width": width}


def _scaled(geometry: Geometry, factor: Fraction) -> Geometry:
    """The same problem at another size."""

    def times(value: Any, factor: Fraction) -> Any:
        return (
            tuple(times(each, factor) for each in value) if isinstance(value, tuple) else _rounded(value * factor, 14)
        )

    return {name: times(value, 1 / factor if name == "frequency" else factor) for name, value in geometry.items()}


def _plainer(value: Any, design: Fraction) -> Iterator[Any]:
    if isinstance(value, tuple):
        for place, member in enumerate(value):
            yield from ((*value[:place], each, *value[place + 1 :]) for each in _plainer(member, design))
    elif value and value != design:
        yield design
        for digits in range(1, _MOST_DIGITS):
            if _rounded(value, digits) == value:
                return
            yield from dict.fromkeys(_rounded(value, digits, way) for way in ("ROUND_DOWN", "ROUND_UP"))


def _is_within(geometry: Geometry, bounds: Bounds) -> bool:
    positions = geometry.get("positions", ())
    steps = tuple(right - left for left, right in pairwise(positions))
    values = {name: each if isinstance(each, tuple) else (each,) for name, each in geometry.items()} | {
        "positions": steps
    }
    in_bounds = all(low <= value <= high for name, (low, high) in bounds.items() for value in values[name])
    return in_bounds and all(step > 0 for step in steps)


def _rounded(exact: Fraction, digits: int, way: str = "ROUND_HALF_EVEN") -> Fraction:
    return Fraction(Context(prec=digits, rounding=way).divide(exact.numerator, exact.denominator))
