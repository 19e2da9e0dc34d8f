"""Roots of one equation or of several, in doubles."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from derivations.checker.steps.doubles.tape import NoValue, Tape, scale

Point = list[complex]
_ITERATIONS = 30
# Newton's method that is still far off after so many steps is given another start.
_PATIENCE = 10
_SETTLED = 1e-13
# A root that moves the gap less than this, beside the rest of the equation, is only a pole or rounding.
_FIRM = 1e-8


@dataclass(frozen=True, eq=False)
class Row:
    """An equation's tape, and where its unknowns stand in a point."""

    tape: Tape
    places: tuple[int, ...]

    def values(self, point: Point) -> list[complex]:
        """The tape's values at a point."""
        return self.tape.values([point[place] for place in self.places])

    def holds(self, point: Point) -> bool:
        """Whether the equation holds at a point; `NoValue` if a side has no value there."""
        return self.tape.agrees(self.values(point))

    def gradient(self, point: Point, through_calculus: bool = False) -> dict[int, complex]:
        """The slope of the gap by each unknown's place, less those that are zero but for rounding."""
        values = self.values(point)
        slopes = self.tape.slopes(values, through_calculus)
        least = 1e-11 * scale(values, slopes)
        pairs = zip(self.places, self.tape.gradient(slopes), strict=True)
        return {place: slope for place, slope in pairs if abs(slope) * (abs(point[place]) or 1) > least}

    def degree(self, place: int) -> int:
        """How far from linear the equation is in an unknown; see `Tape.degrees`."""
        return self.tape.degrees[self.places.index(place)]


def root(row: Row, place: int, point: Point, start: complex, known: Sequence[complex] = ()) -> complex | None:
    """A value of one unknown that meets the equation, other than those known, if one is found from this start."""
    inputs, slot = [point[other] for other in row.places], row.places.index(place)

    def gap(z: complex) -> complex:
        inputs[slot] = z
        value = row.tape.values(inputs)[-1]
        for other in known:
            value /= z - other
        return value

    try:
        z = _linear_root(gap) if row.tape.degrees[slot] == 1 else interpolated_root(gap, start)
        for candidate in (0j, z) if abs(z) < 1e-7 * abs(start) else (_tidied(z),):
            inputs[slot] = candidate
            if _is_firm_root(row.tape, inputs, slot):
                return None if any(abs(candidate - other) <= 1e-6 * abs(other) for other in known) else candidate
    except (NoValue, ArithmeticError):
        pass
    return None


def _linear_root(gap: Callable[[complex], complex]) -> complex:
    at_zero = gap(0j)
    if not at_zero:
        return 0j
    z = 1 + 0j
    for _ in range(12):
        change = gap(z) - at_zero
        if abs(change) > 1e-3 * abs(at_zero):
            return -z * at_zero / change
        z = -z * at_zero / change if change else z * 1e12
    return z


def interpolated_root(gap: Callable[[complex], complex], start: complex) -> complex:
    """The zero of the linear fraction through the last three points, again and again. A pole does not throw it off."""
    a, b, c = start * 0.9, start * 1.1, start
    fa, fb, fc = gap(a), gap(b), gap(c)
    for _ in range(_ITERATIONS):
        below = (c - a) * (fb - fc) * fa + (c - b) * (fc - fa) * fb
        if not fc or not below:
            break
        step = (c - a) * (c - b) * fc * (fa - fb) / below
        if abs(step) <= 1e-15 * abs(c):
            break
        try:
            new = gap(c + step)
        except NoValue:
            step /= 2 if abs(step) < 4 * abs(c) else abs(step / c)
            new = gap(c + step)
        a, b, c, fa, fb, fc = b, c, c + step, fb, fc, new
    return c


def _is_firm_root(tape: Tape, inputs: list[complex], slot: int) -> bool:
    try:
        values = tape.values(inputs)
    except NoValue:
        return False
    slopes = tape.slopes(values, through_calculus=tape.degrees[slot] == 3)
    size = scale(values, slopes)
    is_firm = not inputs[slot] or abs(tape.gradient(slopes)[slot] * inputs[slot]) > _FIRM * size
    return is_firm and abs(values[-1]) <= _SETTLED * size * (100 if tape.has_calculus else 1)


def _tidied(z: complex) -> complex:
    if abs(z.imag) <= 1e-13 * abs(z.real):
        whole = round(z.real)
        return complex(whole if whole and abs(z.real - whole) <= 4e-16 * abs(whole) else z.real)
    return z


def solve_together(rows: Sequence[Row], places: Sequence[int], point: Point) -> bool:
    """Newton's method on as many unknowns as equations, from the point as it is and in place."""
    import numpy as np  # It is slow to import, and most steps need none of it.

    column = {place: index for index, place in enumerate(places)}
    first = [abs(point[place]) or 1 for place in places]
    try:
        for iteration in range(_ITERATIONS):
            jacobian, gaps, sizes = np.zeros((len(rows), len(rows)), complex), [], []
            for index, row in enumerate(rows):
                values = row.values(point)
                slopes = row.tape.slopes(values)
                sizes.append(scale(values, slopes))
                gaps.append(values[-1])
                for place, slope in zip(row.places, row.tape.gradient(slopes), strict=True):
                    if place in column:
                        jacobian[index, column[place]] = slope
            if all(abs(gap) <= _SETTLED / 10 * size for gap, size in zip(gaps, sizes, strict=True)):
                if not all(sizes) or not all(point[place] for place in places):
                    return True
                scaled = jacobian * [abs(point[place]) for place in places] / np.array(sizes)[:, None]
                return bool(np.linalg.svd(scaled, compute_uv=False)[-1] > _FIRM)
            if iteration >= _PATIENCE and any(abs(gap) > 1e-3 * size for gap, size in zip(gaps, sizes, strict=True)):
                return False
            for place, step in zip(places, np.linalg.solve(jacobian, gaps).tolist(), strict=True):
                new = point[place] - step
                if not abs(new) < 1e60:
                    return False
                point[place] = 0j if abs(new) < 1e-12 * min(abs(point[place]), first[column[place]]) else _tidied(new)
    except (NoValue, np.linalg.LinAlgError):
        pass
    return False
