"""A user's solver held against `slot`, `array` or `dispersion` at one geometry."""

import contextlib
import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import mpmath
import numpy as np

from derivations.reference.agreement.answers import named_answers, scalars
from derivations.reference.agreement.geometries import Geometry
from derivations.reference.cells import cell_text
from derivations.reference.models.periodic import RELATIONS, dispersion
from derivations.reference.models.problems import UNITS
from derivations.reference.models.slots import array, slot
from derivations.reference.ranges import has_several, is_range
from numerics.antenna.galerkin.accuracy import MAX_DIGITS
from numerics.errors import InputError, NotConverged
from numerics.quantities import read_quantities, read_quantity
from numerics.value import MIN_DIGITS

#: The geometry that each reference takes, and what a solver gives if it returns one bare number.
_REFERENCES: dict[Callable[..., Any], tuple[tuple[str, ...], str]] = {
    slot: (("radius", "frequency", "width"), "S11"),
    array: (("radius", "frequency", "width", "positions"), "S11"),
    dispersion: (("radius", "frequency", "width", "period"), "gamma"),
}
_ALIASES = {"a": "radius", "f": "frequency", "d": "width", "l": "period", "widths": "width"}
_OPTIONS = ("model", "as_printed", "load", "load_at", "near")
_DOUBLE_DIGITS, _GUARD_DIGITS = 15, 10
#: Rounding inside a solver may do as much harm as moving each input by this many units in its last place.
_SAFETY = 64


class SolverComparison:
    """Compares at one geometry after another, and counts those that told something."""

    def __init__(
        self, solver: Callable[..., Any], reference: Any, digits: int, fixed: Mapping[str, Any], returns: Any
    ) -> None:
        if isinstance(reference, functools.partial):
            reference, fixed = reference.func, {**reference.keywords, **fixed}
        if not callable(reference) or reference not in _REFERENCES:
            raise InputError(f"id: {reference!r} is neither an entry's id nor one of slot, array and dispersion")
        if not isinstance(digits, int) or not 1 <= digits <= MAX_DIGITS - 2:
            raise InputError(f"digits: {digits!r} is not a whole number from 1 to {MAX_DIGITS - 2}")
        self._solver, self._reference, self._digits = solver, reference, digits
        geometry, self._usual = _REFERENCES[reference]
        self._returns: Sequence[str] = [returns] if isinstance(returns, str) else list(returns or ())
        self._options = {name: value for name, value in fixed.items() if name in _OPTIONS and _takes(reference, name)}
        self.held, self.bounds = _settings({n: v for n, v in fixed.items() if n not in self._options}, geometry)
        self._parameters = _parameters(solver, geometry, self._options)
        self.names = [name for name in geometry if name in self._parameters and name not in self.held]
        for name in (name for name in geometry if name not in self._parameters):
            if name in self.bounds or (name in ("positions", "period") and name not in self.held):
                raise InputError(f"{name}: the solver has no such parameter; give it one, or hold it with {name}=…")
        self.a_width_a_slot = "width" in self._parameters and self._parameters["width"].name == "widths"
        self._numbers = mpmath.mp.clone()
        self._numbers.dps = max(digits, _DOUBLE_DIGITS) + _GUARD_DIGITS
        self.compared, self.refusal = 0, "none was drawn"

    def complaint(self, geometry: Geometry) -> str | None:
        """How the two disagree; None if they agree, or if the reference has no answer for this geometry."""
        try:
            if "refused" in geometry:
                raise InputError(geometry["refused"])
            expected = self._solve(geometry, self._digits + 2)
        except (InputError, NotConverged) as reason:
            self.refusal = str(reason)
            return None
        self.compared += 1
        try:
            answer = self._call(geometry)
        except Exception as error:  # Whatever the solver raises here, the geometry is what its author needs.
            return f"{self._heading(geometry)}\n  it raised {error!r}"
        named = named_answers(answer, expected, self._returns, self._usual)
        lines = [line for name, got in named.items() for line in self._differences(name, got, expected, geometry)]
        return "\n".join([self._heading(geometry), *lines]) if lines else None

    def _solve(self, geometry: Geometry, digits: int) -> Any:
        return self._reference(**geometry, **self._options, digits=max(digits, MIN_DIGITS))

    def _call(self, geometry: Geometry) -> Any:
        in_doubles = self._digits <= _DOUBLE_DIGITS

        def given(value: Any) -> Any:
            if isinstance(value, tuple):
                return np.array([*map(given, value)])
            return float(value) if in_doubles else mpmath.mpf(value.numerator) / value.denominator

        if self.a_width_a_slot and not isinstance(geometry["width"], tuple):
            geometry = geometry | {"width": (geometry["width"],) * len(geometry.get("positions", [0]))}
        with contextlib.nullcontext() if in_doubles else mpmath.workdps(self._numbers.dps):
            values = {name: given(value) for name, value in geometry.items()} | self._options
            by_place = [values[name] for name, p in self._parameters.items() if p.kind is p.POSITIONAL_ONLY]
            by_name = {p.name: values[name] for name, p in self._parameters.items() if p.kind is not p.POSITIONAL_ONLY}
            return self._solver(*by_place, **by_name)

    def _differences(self, name: str, got: Any, expected: Any, geometry: Geometry) -> list[str]:
        true, mine = scalars(getattr(expected, name), self._numbers), scalars(got, self._numbers)
        assert true is not None
        if mine is None or len(mine) != len(true):
            return [f"  {name} should be {len(true)} number{'s' * (len(true) > 1)}, and is {str(got)[:80]}"]
        if name == "gamma" and expected.model not in RELATIONS and self._numbers.isfinite(mine[0]):
            zone = 2 * self._numbers.pi * geometry["period"].denominator / geometry["period"].numerator
            mine[0] -= 1j * zone * self._numbers.nint((mine[0] - true[0]).imag / zone)  # Another harmonic's name.
        size = max(map(abs, true)) or 1
        error = max((abs(x - y) for x, y in zip(mine, true, strict=True)), key=lambda gap: (gap != gap, gap))
        excess = error - size * self._numbers.mpf(10) ** -self._digits
        if excess <= 0 or (excess < size / 100 and excess <= self._rounding(name, geometry)):
            return []
        shown = self._digits + 2
        texts = [", ".join(_text(x, shown) for x in each) for each in (scalars(got, self._numbers) or (), true)]
        return [f"  {name} is {texts[0]}, and should be {texts[1]} (relative error {float(error / size):.1e})"]

    def _rounding(self, name: str, geometry: Geometry) -> Any:
        """What rounding the inputs does to a quantity. It is much near a cut-off or a resonance, and in a long row."""
        last_place = Fraction(1, 2**53 if self._digits <= _DOUBLE_DIGITS else 10**self._numbers.dps)
        digits = min(max(self._digits + 3, 12), MAX_DIGITS)
        try:
            results = [
                self._solve(geometry | {"frequency": geometry["frequency"] * (1 + _SAFETY * share)}, digits)
                for share in (0, last_place)
            ]
        except (InputError, NotConverged):
            return 0
        before, after = (scalars(getattr(result, name), self._numbers) or [] for result in results)
        return max(abs(x - y) for x, y in zip(before, after, strict=True))

    def _heading(self, geometry: Geometry) -> str:
        def text(value: Any) -> str:
            return f"[{', '.join(map(text, value))}]" if isinstance(value, tuple) else cell_text(value)

        solver = getattr(self._solver, "__name__", "the solver")
        place = ", ".join(f"{name}={text(value)}" for name, value in geometry.items())
        return f"{solver} does not agree with {self._reference.__name__} to {self._digits} digits\n  at {place}"


def _takes(function: Callable[..., Any], name: str) -> bool:
    return name in inspect.signature(function).parameters


def _settings(
    fixed: Mapping[str, Any], geometry: Sequence[str]
) -> tuple[Geometry, dict[str, tuple[Fraction, Fraction]]]:
    """The quantities that are held at a value, and those that are kept between two bounds."""
    held: Geometry = {}
    bounds = {}
    for typed, given in fixed.items():
        if (name := _ALIASES.get(typed, typed)) not in geometry:
            raise InputError(f"{typed}: it cannot be set here; choose from {', '.join(geometry)}, or the model")
        unit = UNITS.get(name, "m")
        if is_range(given):
            ends = read_quantities(name, given.split(":"), unit)
            if len(ends) != 2 or ends[0] >= ends[1]:
                raise InputError(f"{name}: {given[:40]!r} is not a rising pair of bounds LOW:HIGH")
            bounds[name] = ends[0], ends[1]
        elif name == "positions" or (name == "width" and "positions" in geometry and has_several(given)):
            held[name] = tuple(read_quantities(name, given, unit))
        else:
            held[name] = read_quantity(name, given, unit)
    return held, bounds


def _parameters(
    solver: Callable[..., Any], geometry: Sequence[str], options: Mapping[str, Any]
) -> dict[str, inspect.Parameter]:
    """The solver's parameters, by the quantity that each stands for. Any other must have a default, and keeps it."""
    try:
        declared = inspect.signature(solver).parameters.values()
    except (TypeError, ValueError):
        raise InputError(f"function: {solver!r} is not a function with named parameters") from None
    found, bound = {}, getattr(solver, "keywords", {})  # What functools.partial has set is not ours to move.
    for parameter in (p for p in declared if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD) and p.name not in bound):
        name = _ALIASES.get(parameter.name, parameter.name)
        if name in geometry or (name in options and name != "model"):
            found[name] = parameter
        elif parameter.default is parameter.empty:
            raise InputError(
                f"function: its parameter {parameter.name} is none of {', '.join(geometry)}, and has no default"
            )
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in declared):
        rest = (name for name in geometry if name not in found and name not in bound)
        found |= {name: inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY) for name in rest}
    return found


def _text(number: Any, digits: int) -> str:
    return str(mpmath.nstr(number, digits)).strip("()")
