"""The solvers of `numerics.antenna`, with their answers under the names that all models share."""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

import numpy as np
from flint import acb, arb

from derivations.reference.models.problems import Problem, Progress
from derivations.reference.models.results import Array, Mode, Slot
from numerics.antenna.galerkin.accuracy import DOUBLE_DIGITS, MAX_DIGITS, Level
from numerics.antenna.galerkin.arithmetic import Balls
from numerics.antenna.galerkin.kernel import Spectrum
from numerics.antenna.galerkin.weights import Weight
from numerics.antenna.geometry import MU_0, C, Guide, length_text
from numerics.antenna.periodic import modes as roots
from numerics.antenna.periodic import sweeping
from numerics.antenna.periodic.polishing import FIELD_DIGITS
from numerics.antenna.rows import loading, scattering
from numerics.antenna.rows.far_field import FarField
from numerics.parallel import each
from numerics.precision import working_precision
from numerics.value import Value, check_digits

#: The far field is summed in doubles, and its error is estimated from two solutions that are this many digits apart.
_PATTERN_DIGITS, _APART = 8, 2
_ROUNDING = 2.0**-50
_FEWER_DIGITS = (
    "some slot voltages hold fewer digits than were asked for, and 0 stands for one that is too small to tell"
)
_NEAR_LOAD = (
    "the evanescent modes have not quite died at the load, so only the digits that they cannot change are given; "
    "a load beyond {} gives more"
)


def slot(problem: Problem) -> Slot:
    """One slot."""
    solved = scattering.slot(problem.guide, problem.width, digits=problem.digits)
    return Slot(Y_s=solved.admittance, zeta=solved.zeta, **_two_port(problem, solved))


def array(problem: Problem) -> Array:
    """A row of slots, with all coupling inside and outside the tube."""
    if problem.load == "matched":
        return Array(**_two_port(problem, _scattering(problem, problem.digits)))
    solved = _loaded(problem, problem.digits)
    enough = loading.place_for_digits(problem.guide, problem.row, problem.digits)
    is_short = not all(_has_digits(value, problem.digits) for value in solved.values.values())
    notes = (_NEAR_LOAD.format(length_text(max(enough, problem.ending["load_at"]))),) if is_short else ()
    fields: dict[str, Any] = {**_row(problem, solved.voltages, notes), **solved.values}
    return Array(**fields)


def check_load(problem: Problem) -> None:
    """Refuse a load that makes no sense, or that stands where the evanescent modes are strong."""
    loading.check_distance(
        problem.guide, problem.row, _load(problem).distance, check_digits(problem.digits, MAX_DIGITS)
    )


def modes(
    problems: Sequence[Problem], over: str, model: str, near: complex | None, progress: Progress | None
) -> list[Mode]:
    """One mode, followed through tubes that differ in one quantity, and then polished on every core."""
    first, count, tell = problems[0], len(problems), progress or (lambda done, total: None)

    def on_every_core(function: Callable[..., roots.Mode], *columns: Iterable[Any]) -> list[roots.Mode]:
        jobs = list(zip(*columns, strict=False))
        return each(lambda job: function(*job), jobs, lambda done, _: tell(count + done, 2 * count))

    found = sweeping.sweep(
        first.guide,
        over,
        [getattr(problem.guide if over == "frequency" else problem, over) for problem in problems],
        period=first.period,
        width=first.width,
        model=_weight(model),
        near=near,
        digits=first.digits,
        progress=lambda done, total: tell(done, total) if done <= count else None,
        mapper=on_every_core,
    )
    return [_mode(root, model, first.digits) for root in found]


def all_modes(
    problem: Problem, model: str, alpha: tuple[float, float] | None, beta: tuple[float, float] | None
) -> list[Mode]:
    """Every root in a region, by rising α."""
    tube = problem.guide, problem.period, problem.width
    found = roots.all_modes(*tube, model=_weight(model), alpha=alpha, beta=beta, digits=problem.digits)
    return [_mode(root, model, problem.digits) for root in found]


def _weight(model: str) -> str | Weight:
    if model == "full-wave":
        return model
    from derivations.reference.models.relations import weight_of  # Only this needs SymPy.

    return weight_of(model)


@lru_cache(maxsize=4)  # The pattern comes back for the solution of the values.
def _scattering(problem: Problem, digits: int) -> scattering.Scattering:
    return scattering.array(problem.guide, problem.row.positions, problem.row.widths, digits=digits)


@lru_cache(maxsize=4)
def _loaded(problem: Problem, digits: int) -> loading.LoadedScattering:
    return loading.loaded_array(problem.guide, problem.row, _load(problem), digits)


def _load(problem: Problem) -> loading.Load:
    from derivations.reference.models.loads import read_load  # These need SymPy.
    from numerics.program import to_ball

    with working_precision(Level(Balls(), 2 * MAX_DIGITS).bits):
        voltage, current = map(to_ball, read_load(problem.load))
    return loading.Load(voltage, current, problem.to_load)


def _has_digits(value: Value, digits: int) -> bool:
    """Whether both parts hold them, or are exactly zero."""
    parts = (len(Decimal(part).as_tuple().digits) for part in (value.re, value.im) if part != "0")
    return value.digits == digits and all(held == digits for held in parts)


def _two_port(problem: Problem, solved: scattering.Scattering) -> dict[str, Any]:
    waves = {name: getattr(solved, name) for name in ("S11", "S21", "S12", "S22", "radiated")}
    return _row(problem, solved.voltages) | waves


def _row(problem: Problem, voltages: tuple[Value, ...], notes: tuple[str, ...] = ()) -> dict[str, Any]:
    is_short = any(voltage.digits < problem.digits for voltage in voltages)
    return {
        "model": "full-wave",
        "notes": notes or ((_FEWER_DIGITS,) if is_short else ()),
        **_closed_tube(problem.guide, problem.digits),
        **problem.ending,
        "positions": problem.row.positions,
        "widths": problem.row.widths,
        "voltages": voltages,
        "_pattern": partial(_pattern, problem),
        "_far_field": partial(_far_field, problem),
    }


def _mode(root: roots.Mode, model: str, digits: int) -> Mode:
    return Mode(
        model=model,
        **_closed_tube(root.guide, digits),
        width=root.width,
        period=root.period,
        gamma=root.gamma,
        beams={beam.harmonic: beam.angle for beam in root.beams},
        residual=root.residual,
        notes=root.notes,
        _slot_field=partial(_slot_field, root, digits),
    )


@lru_cache(maxsize=16)
def _closed_tube(guide: Guide, digits: int) -> dict[str, Any]:
    level = Level(Balls(), 2 * digits)
    with working_precision(level.bits):
        spectrum = Spectrum(guide, level)
        beta_1 = (spectrum.gamma_1 / level.arithmetic.number(guide.radius)).imag
        Z_1 = (level.arithmetic.number(MU_0 * C) * spectrum.gamma_1 / spectrum.jk).real
    values = {name: Value.from_ball(ball, digits, rigorous=False) for name, ball in (("beta_1", beta_1), ("Z_1", Z_1))}
    return {"radius": guide.radius, "frequency": guide.frequency, **values}


def _pattern(problem: Problem, degrees: Sequence[Fraction]) -> list[Value]:
    theta = np.radians([float(angle) for angle in degrees])
    own = min(problem.digits, DOUBLE_DIGITS)
    other = _PATTERN_DIGITS if own >= _PATTERN_DIGITS + _APART else own + _APART
    (coarse, _), (fine, doubt) = (_field_of(problem, digits) for digits in sorted((own, other)))
    powers = fine.pattern(theta)
    # The coarse one also gets other angles, by a rounding error, which tells beside the axis and beside a null.
    errors = 8 * abs(powers - coarse.pattern(theta * (1 - _ROUNDING))) + powers * 0.1 ** (_PATTERN_DIGITS + 2 * _APART)
    errors += 2 * doubt * np.sqrt(powers * np.maximum(powers, 1))
    digits = min(problem.digits, _PATTERN_DIGITS)
    return [Value.from_ball(arb(*pair), digits, rigorous=False) for pair in zip(powers, errors, strict=True)]


def _far_field(problem: Problem) -> tuple[Callable[[Any], Any], float]:
    field, doubt = _field_of(problem, DOUBLE_DIGITS if problem.digits >= DOUBLE_DIGITS else _PATTERN_DIGITS + _APART)
    return field.pattern, doubt


def _field_of(problem: Problem, digits: int) -> tuple[FarField, float]:
    if problem.load == "matched":
        return _scattering(problem, digits).far_field, 0.0
    solved = _loaded(problem, digits)
    return solved.far_field, solved.doubt


def _slot_field(root: roots.Mode, digits: int, z: Sequence[Fraction]) -> list[Value]:
    """γ is stationary, so the field that goes with it has only half of its digits."""
    held, values = min(digits, FIELD_DIGITS) // 2, []
    for place, field in zip(z, root.slot_field([float(place) for place in z]), strict=True):
        inside = float(1 - (2 * place / root.width) ** 2)
        error = arb(0, (0.1 ** (held + 1) + _ROUNDING / inside) / (float(root.width) * math.sqrt(inside)))
        values.append(Value.from_ball(acb(complex(field)) + acb(error, error), held, rigorous=False))
    return values
