"""What `slot`, `array` and `dispersion` are asked, checked in full before any model starts to compute."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypedDict, TypeVar

from derivations.reference.ranges import check_length, has_several, is_range, read_values
from numerics.antenna.geometry import Guide, Row, frequency_text, length_text
from numerics.errors import InputError, NotConverged
from numerics.parallel import each
from numerics.quantities import Quantities, Quantity, listed

Answer = TypeVar("Answer")
Progress = Callable[[int, int], None]
#: The name of a quantity, and its values as a list or as the text FIRST:LAST:COUNT.
Swept = tuple[str, Quantities]

UNITS = {"radius": "m", "frequency": "Hz", "width": "m", "period": "m", "load_at": "m"}


class Options(TypedDict, total=False):
    """The keywords that all three functions take."""

    model: str
    radius: Quantity
    frequency: Quantity
    digits: int
    as_printed: bool
    progress: Progress | None


@dataclass(frozen=True)
class Problem:
    """Slots in a guide. A periodic tube is one slot with a period."""

    guide: Guide
    row: Row
    digits: int
    as_printed: bool = False
    period: Fraction = Fraction(0)
    #: What the row ends in, as it was given, and how far that stands beyond the last centre.
    load: str | complex = "matched"
    to_load: Fraction = Fraction(0)

    @property
    def ending(self) -> dict[str, Any]:
        """The load and its position, as a result has them."""
        return {"load": self.load, "load_at": None if self.load == "matched" else self.row.positions[-1] + self.to_load}

    @property
    def width(self) -> Fraction:
        """That of the first slot."""
        return self.row.widths[0]

    def __str__(self) -> str:
        period = f", period {length_text(self.period)}" if self.period else ""
        return f"{frequency_text(self.guide.frequency)}, width {length_text(self.width)}{period}"


def check_model(model: str, models: Sequence[str], **options: tuple[object, Collection[str]]) -> None:
    """Refuse a model that is not known, and each option that is set although the model is not among its own."""
    if model not in models:
        raise InputError(f"model: {str(model)[:40]!r} is not one of {', '.join(models)}")
    for name, (value, own) in options.items():
        if value is not None and value is not False and model not in own:
            raise InputError(
                f"{name.replace('_', '-')}: it does not apply to the model {model}, only to {', '.join(own)}"
            )


def points(
    sweep: Swept | None, lists: Collection[str] = (), **given: Any
) -> tuple[str | None, list[Mapping[str, Any]]]:
    """The name of the swept quantity, if any, and all the quantities at each point.

    A quantity is swept by ``sweep``, or by having several values. Those among ``lists`` are swept only by a range.

    >>> points(None, width=["1mm"], period="1cm")
    ('width', [{'width': Fraction(1, 1000), 'period': '1cm'}])
    """
    if "frequency" in given:
        given["frequency"] = getattr(given["frequency"], "f", given["frequency"])  # A skrf.Frequency.
    several = {name: x for name, x in given.items() if (is_range(x) if name in lists else has_several(x))}
    if sweep is not None:
        if not isinstance(sweep, tuple | list) or len(sweep) != 2:
            raise InputError(f"sweep: {str(sweep)[:60]} is not a pair of a name and its values")
        if sweep[0] not in list(given):
            raise InputError(f"sweep: {str(sweep[0])[:40]} cannot be swept here; choose from {', '.join(given)}")
        several[sweep[0]] = sweep[1]
    if len(several) > 1:
        raise InputError(f"{' and '.join(several)} each have several values; sweep one of them at a time")
    if not several:
        return None, [given]
    ((name, wanted),) = several.items()
    values = read_values(name.replace("_", "-"), wanted, UNITS[name]) if name in UNITS else listed(wanted)
    check_length(len(values))
    if not values:
        raise InputError(f"sweep: no {name} is given")
    return name, [given | {name: value} for value in values]


def solve_each(
    solve: Callable[[Problem], Answer], problems: Sequence[Problem], progress: Progress | None
) -> list[Answer]:
    """The first answer here, so that the workers inherit what it derived and cached, and the rest on every core."""

    def placed(problem: Problem) -> Answer:
        try:
            return solve(problem)
        except NotConverged as error:
            raise NotConverged(f"at {problem}: {error}") from None

    first = placed(problems[0])
    return [first, *each(placed, problems[1:], progress and (lambda done, total: progress(done + 1, total + 1)))]
