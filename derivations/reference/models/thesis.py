"""The line model of chapter II with its errata corrected. Every formula is the catalogue's derived one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import sympy as sp
from flint import acb, arb

from derivations.reference.models.formulas import Formulas, settled
from derivations.reference.models.loaded_row import LoadedRow
from derivations.reference.models.loads import read_load
from derivations.reference.models.problems import Problem, Progress, solve_each
from derivations.reference.models.results import Array, Mode, Slot
from derivations.thesis.chapter_2 import (
    ii_1c_power,
    ii_1e_pattern,
    ii_3b_power_balance,
    ii_6_1_periodic_line,
    ii_6_1a_floquet,
)
from derivations.thesis.symbols import V_0, Z_1, Y, Y_s, a_1, beta_1, d, k, l, theta
from numerics.evaluation import Evaluator
from numerics.precision import bits_for, working_precision
from numerics.program import to_ball
from numerics.value import Value

_FAR_FIELD_BITS = 256
_NO_COUPLING = (
    "radiated is the power that the slots' admittances take; the model leaves out coupling, so it is not the integral "
    "of the pattern"
)


def slot(problem: Problem) -> Slot:
    """One slot."""

    def of_one_slot(formulas: Formulas) -> dict[str, acb]:
        point = formulas.slot(problem.width)
        return {
            "Y": point(Y),
            "a_1": point(a_1),
            "Y_s": point(Y_s),
            "zeta": point(ii_3b_power_balance.in_phase.derived),
        }

    values: dict[str, Any] = settled(problem, of_one_slot)
    return Slot(**_two_port(problem), **values)


def array(problem: Problem) -> Array:
    """A row of slots that do not disturb one another, with its load."""
    return Array(**_two_port(problem))


def check_load(problem: Problem) -> None:
    """Refuse a load that makes no sense. In this model it may stand anywhere."""
    read_load(problem.load)


def modes(problems: Sequence[Problem], progress: Progress | None) -> list[Mode]:
    """The decaying root of (II.81) for each tube, with β in the first zone at the start and continuous from there."""
    zones = int(float(settled(replace(problems[0], digits=5), lambda each: {"m": _bloch(each)[1]})["m"]))
    return solve_each(partial(_mode, zones=zones), problems, progress)


def _two_port(problem: Problem) -> dict[str, Any]:
    load = read_load(problem.load)

    def compute(formulas: Formulas) -> dict[Any, acb | arb]:
        row = LoadedRow(formulas, load)
        return {**_closed_tube(formulas), **row.quantities(), **dict(enumerate(row.voltages()))}

    values, voltages = _named_and_numbered(settled(problem, compute))
    return {
        **_heading(problem, *([_NO_COUPLING] if len(problem.row) > 1 else [])),
        "positions": problem.row.positions,
        "widths": problem.row.widths,
        **problem.ending,
        "voltages": tuple(voltages.values()),
        **values,
        "_pattern": partial(_pattern, problem),
        "_far_field": partial(_far_field, problem),
    }


def _pattern(problem: Problem, degrees: Sequence[Fraction]) -> list[Value]:
    """The fields of the slots add, each ahead by kz cos θ. That of one volt is the root of the thesis's pattern X."""
    per_volt, row = _field_per_volt(), problem.row

    def compute(formulas: Formulas) -> dict[Fraction, arb]:
        voltages = LoadedRow(formulas, read_load(problem.load)).voltages()
        places = [to_ball(sp.Rational(position - row.positions[0])) for position in row.positions]
        widths = {width: index for index, width in enumerate(set(row.widths))}
        slots = list(zip(voltages, places, map(widths.__getitem__, row.widths), strict=True))
        powers, round_the_tube = {}, 2 * arb.pi() * formulas.pattern_scale().real
        for angle in degrees:
            point = formulas.guide.given({theta: sp.Rational(angle) * ii_1c_power.DEGREE})
            shapes, phase = [point.given({d: width})(per_volt) for width in widths], point(sp.I * k * sp.cos(theta))
            field = sum(voltage * shapes[kind] * (phase * place).exp() for voltage, place, kind in slots)
            powers[angle] = round_the_tube * (field * field.conjugate()).real
        return powers

    values = settled(problem, compute)
    return [values[angle] for angle in degrees]


def _far_field(problem: Problem) -> tuple[Callable[[Any], Any], float]:
    """The same pattern over an array of radians, in doubles."""
    import numpy as np

    row, shape = problem.row, Evaluator(_field_per_volt())
    with working_precision(_FAR_FIELD_BITS):
        formulas = Formulas(problem, bits_for(17))
        voltages = np.array([*map(complex, LoadedRow(formulas, read_load(problem.load)).voltages())])
        constants = {s.name: float(formulas.guide(s).real) for s in shape.symbols if s not in (theta, d)}
        round_the_tube = math.tau * float(formulas.pattern_scale().real)

    def powers(angles: Any) -> Any:
        shapes = {width: shape.sweep(theta=angles, d=float(width), **constants) for width in set(row.widths)}
        phase = 1j * problem.guide.k * np.cos(angles)
        slots = zip(voltages, row.positions, row.widths, strict=True)
        field = sum(volts * shapes[width] * np.exp(phase * float(z - row.positions[0])) for volts, z, width in slots)
        return round_the_tube * abs(field) ** 2

    return powers, 0.0


def _field_per_volt() -> sp.Expr:
    return sp.sqrt(ii_1e_pattern.pattern.derived / V_0**2)


def _mode(problem: Problem, zones: int) -> Mode:
    """The root whose βl lies this many whole turns below β₁l."""
    line = ii_6_1_periodic_line

    def compute(formulas: Formulas) -> dict[Any, acb | arb]:
        point = formulas.slot(problem.width).given({l: problem.period}).deriving(line.ABBREVIATION)
        per_period, turns = _bloch(formulas)
        gamma = (per_period + 2j * acb.pi() * (turns - zones)) / point(l)
        return {
            **_closed_tube(formulas),
            "gamma": gamma,
            "Y_s": point(Y_s),
            "Z_11": point(line.self_impedance.derived),
            "Z_12": point(line.transfer_impedance.derived),
            "Z_0": point(line.characteristic_impedance.derived).sqrt(),  # The decaying wave carries power onwards.
            **_beams(gamma.imag, point(k).real, 2 * arb.pi() / point(l).real),
        }

    values, beams = _named_and_numbered(settled(problem, compute))
    return Mode(**_heading(problem), width=problem.width, period=problem.period, beams=beams, **values)


def _bloch(formulas: Formulas) -> tuple[acb, arb]:
    """γl with α ≥ 0 and β in the first zone, and the turns that bring βl into the quadrant of β₁l; see (II.83)."""
    point = formulas.slot(formulas.problem.width).given({l: formulas.problem.period})
    per_period = point(ii_6_1a_floquet.bloch_relation.derived).acosh()
    return per_period, ((point(beta_1 * l).real - per_period.imag) / (2 * arb.pi()) + 0.5).floor()


def _beams(beta: arb, wavenumber: arb, zone: arb) -> dict[int, arb]:
    """The angles at which the slots radiate in phase, one for each harmonic that is faster than light."""
    if not beta.is_finite():
        return {}
    first, last = (float((edge - beta) / zone) for edge in (-wavenumber, wavenumber))
    cosines = {n: (beta + n * zone) / wavenumber for n in range(math.floor(first), math.ceil(last) + 1)}
    return {n: cosine.acos() for n, cosine in cosines.items() if not abs(cosine) > 1}


def _named_and_numbered(values: dict[Any, Value]) -> tuple[dict[str, Any], dict[int, Value]]:
    named = {name: value for name, value in values.items() if isinstance(name, str)}
    return named, {number: value for number, value in values.items() if number not in named}


def _closed_tube(formulas: Formulas) -> dict[str, acb]:
    return {"beta_1": formulas.guide(beta_1), "Z_1": formulas.guide(Z_1)}


def _heading(problem: Problem, *notes: str) -> dict[str, Any]:
    return {
        "model": "thesis",
        "radius": problem.guide.radius,
        "frequency": problem.guide.frequency,
        "notes": (*notes, _as_printed(problem)) if problem.as_printed else notes,
    }


def _as_printed(problem: Problem) -> str:
    note = "beta_1, Z_1 and Y are the thesis's printed numbers, errata included, and are taken as exact"
    amplitude = ii_3b_power_balance.scattered.derived

    def both(formulas: Formulas) -> dict[str, acb]:
        point = formulas.slot(problem.width)
        return {"printed": point(a_1), "derived": point(amplitude)}

    values = settled(replace(problem, digits=5), both)
    if values["printed"] == values["derived"]:
        return note
    return f"{note}; so is a_1, for which (II.52) would give {values['derived']} from them"
