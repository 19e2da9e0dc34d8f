"""The endless periodic tube, by any model."""

from typing import Any, Unpack, overload

from derivations.reference.models.problems import Options, Problem, Progress, Swept, check_model, points
from derivations.reference.models.results import Mode
from derivations.reference.models.sweeps import Sweep
from derivations.reference.ranges import has_several
from numerics.antenna.geometry import (
    DEFAULT_FREQUENCY,
    DEFAULT_RADIUS,
    DEFAULT_WIDTH,
    Guide,
    read_period,
    read_row,
    read_width,
)
from numerics.errors import InputError
from numerics.quantities import Quantities, Quantity

RELATIONS = ("I.31", "I.32", "I.34", "I.34-uniform")
MODELS = ("full-wave", "thesis", *RELATIONS)
#: The least and the greatest value in 1/m.
Ends = tuple[float, float]


class _ModeOptions(Options, total=False):
    width: Quantity
    near: str | complex | None


@overload
def dispersion(period: Quantity, **options: Unpack[_ModeOptions]) -> Mode: ...  # type: ignore[overload-overlap]
@overload
def dispersion(period: Quantities | None = None, **options: Any) -> Sweep[Mode]: ...
def dispersion(  # type: ignore[misc]
    period: Quantities | None = None,
    *,
    model: str = "full-wave",
    radius: Quantity = DEFAULT_RADIUS,
    frequency: Quantities = DEFAULT_FREQUENCY,
    width: Quantities = DEFAULT_WIDTH,
    digits: int = 12,
    as_printed: bool = False,
    near: str | complex | None = None,
    all: bool = False,
    alpha: Ends | None = None,
    beta: Ends | None = None,
    sweep: Swept | None = None,
    progress: Progress | None = None,
) -> Mode | Sweep[Mode]:
    """The mode that becomes TM01 as the slots close, with α ≥ 0 and β in the first zone, or the root ``near`` a γ.

    The models are "full-wave" (I.24), "thesis" (II.81), "I.31", "I.32", "I.34" and "I.34-uniform". ``all=True`` lists
    every root with ``alpha`` and ``beta`` between their ends: by default α up to 1.5k or 10/l, and the first zone.
    An array, a list or a range for the period, the width or the frequency follows one mode, and carries β on.

    >>> print(dispersion("10mm", digits=6).gamma)
    49.2479 + 35.3102j
    """
    searching = ["full-wave", *RELATIONS]
    check_model(model, MODELS, as_printed=(as_printed, ["thesis"]), near=(near, searching), all=(all, searching))
    if has_several(radius):
        raise InputError("sweep: radius cannot be swept here; choose from frequency, width, period")
    over, each_point = points(sweep, frequency=frequency, width=width, period=period)
    if all and (over or near is not None):
        raise InputError(
            f"all: it searches one region of one tube, so it does not go with {'a sweep' if over else 'near'}"
        )
    if not all and (alpha or beta):
        raise InputError(f"{'alpha' if alpha else 'beta'}: it bounds the search for all roots, which is not asked for")
    problems = [_problem(radius, digits, as_printed, **point) for point in each_point]
    if model == "thesis":
        from derivations.reference.models import thesis

        modes = thesis.modes(problems, progress)
    else:
        from derivations.reference.models import full_wave

        if all:
            return Sweep(full_wave.all_modes(problems[0], model, alpha, beta))
        modes = full_wave.modes(problems, over or "period", model, _read_near(near), progress)
    return Sweep(modes, over) if over else modes[0]


def _problem(
    radius: Quantity, digits: int, as_printed: bool, frequency: Quantity, width: Quantity, period: Quantity | None
) -> Problem:
    if period is None:
        raise InputError("period: none is given, and the thesis has no default; try 10mm")
    guide = Guide(radius, frequency)
    exact = read_width(guide, width)
    return Problem(guide, read_row(guide, 0, exact), digits, as_printed, read_period(guide, period, exact))


def _read_near(near: str | complex | None) -> complex | None:
    try:
        if isinstance(near, str):
            return complex(near.replace("−", "-").replace(" ", "").replace("i", "j"))
        return None if near is None else complex(near)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"near: {str(near)[:40]!r} is not a complex number in 1/m, such as 5.6+194j") from None
