"""The endless periodic tube, by any model."""

from collections.abc import Sequence
from typing import Literal, Unpack, overload

from derivations.reference.models.problems import Options, Problem, Progress, Sweep, check_model, points
from derivations.reference.models.results import Mode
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
from numerics.quantities import Quantity

RELATIONS = ("I.31", "I.32", "I.34", "I.34-uniform")
MODELS = ("full-wave", "thesis", *RELATIONS)
#: The least and the greatest value in 1/m.
Ends = tuple[float, float]


class _ModeOptions(Options, total=False):
    width: Quantity
    near: str | complex | None


@overload
def dispersion(period: Quantity, **options: Unpack[_ModeOptions]) -> Mode: ...
@overload
def dispersion(period: Quantity | None = None, *, sweep: Sweep, **options: Unpack[_ModeOptions]) -> list[Mode]: ...
@overload
def dispersion(
    period: Quantity,
    *,
    all: Literal[True],
    alpha: Ends | None = None,
    beta: Ends | None = None,
    **options: Unpack[_ModeOptions],
) -> list[Mode]: ...
def dispersion(
    period: Quantity | None = None,
    *,
    model: str = "full-wave",
    radius: Quantity = DEFAULT_RADIUS,
    frequency: Quantity = DEFAULT_FREQUENCY,
    width: Quantity = DEFAULT_WIDTH,
    digits: int = 12,
    as_printed: bool = False,
    near: str | complex | None = None,
    all: bool = False,
    alpha: Ends | None = None,
    beta: Ends | None = None,
    sweep: Sweep | None = None,
    progress: Progress | None = None,
) -> Mode | list[Mode]:
    """The mode that becomes TM01 as the slots close, with α ≥ 0 and β in the first zone, or the root ``near`` a γ.

    The models are "full-wave" (I.24), "thesis" (II.81), "I.31", "I.32", "I.34" and "I.34-uniform". ``all=True`` lists
    every root with ``alpha`` and ``beta`` between their ends: by default α up to 1.5k or 10/l, and the first zone.
    ``sweep=("period", "5mm:30mm:26")`` follows one mode and carries β on; it also takes the width or the frequency.

    >>> print(dispersion("10mm", digits=6).gamma)
    49.2479 + 35.3102j
    """
    searching = ["full-wave", *RELATIONS]
    check_model(model, MODELS, as_printed=(as_printed, ["thesis"]), near=(near, searching), all=(all, searching))
    if all and (sweep or near is not None):
        raise InputError(
            f"all: it searches one region of one tube, so it does not go with {'a sweep' if sweep else 'near'}"
        )
    if not all and (alpha or beta):
        raise InputError(f"{'alpha' if alpha else 'beta'}: it bounds the search for all roots, which is not asked for")
    problems = _problems(sweep, radius, digits, as_printed, frequency=frequency, width=width, period=period)
    if model == "thesis":
        from derivations.reference.models import thesis

        modes = thesis.modes(problems, progress)
    else:
        from derivations.reference.models import full_wave

        if all:
            return full_wave.all_modes(problems[0], model, alpha, beta)
        modes = full_wave.modes(problems, sweep[0] if sweep else "period", model, _read_near(near), progress)
    return modes if sweep else modes[0]


def _problems(
    sweep: Sweep | None, radius: Quantity, digits: int, as_printed: bool, **fixed: Quantity | None
) -> Sequence[Problem]:
    problems = []
    for point in points(sweep, **fixed):
        if point["period"] is None:
            raise InputError("period: none is given, and the thesis has no default; try 10mm")
        guide = Guide(radius, point["frequency"])
        width = read_width(guide, point["width"])
        period = read_period(guide, point["period"], width)
        problems.append(Problem(guide, read_row(guide, 0, width), digits, as_printed, period))
    return problems


def _read_near(near: str | complex | None) -> complex | None:
    try:
        if isinstance(near, str):
            return complex(near.replace("−", "-").replace(" ", "").replace("i", "j"))
        return None if near is None else complex(near)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"near: {str(near)[:40]!r} is not a complex number in 1/m, such as 5.6+194j") from None
