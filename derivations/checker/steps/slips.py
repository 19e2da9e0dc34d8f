"""The one small edit after which a line holds at the points where it fails: a sign, a factor, a power, a term."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, groupby

import sympy as sp

from derivations.checker.steps.doubles import tape as kinds
from derivations.checker.steps.doubles.newton import Point, Row, interpolated_root
from derivations.checker.steps.doubles.tape import NoValue, Tape, scale
from derivations.checker.steps.findings import Change, Edit
from derivations.checker.steps.solutions import Solutions
from derivations.checker.steps.unknowns import name_of, worked_out

_FACTORS = (-1, 2, sp.S.Half, 3, sp.Rational(1, 3), 4, sp.Rational(1, 4))
_POWERS = (2, sp.S.Half, -1, 3, sp.Rational(1, 3))
_IRRATIONALS = {sp.S.One: 1, sp.I: 1j, sp.pi: math.pi, 1 / sp.pi: 1 / math.pi, sp.sqrt(2): 2**0.5}
_IRRATIONALS |= {sp.sqrt(sp.pi): math.pi**0.5, 1 / sp.sqrt(sp.pi): math.pi**-0.5}
_LOOKALIKES = {sp.sin: (sp.cos, cmath.cos), sp.cos: (sp.sin, cmath.sin)}
_LOOKALIKES |= {sp.sinh: (sp.cosh, cmath.cosh), sp.cosh: (sp.sinh, cmath.sinh)}
_MOST_PLACES = 400


@dataclass(frozen=True)
class _Trial:
    """Another part for one place of the tape. It is built only if its values serve."""

    change: Change
    place: int
    values: Sequence[complex]
    part: Callable[[], sp.Expr]
    ratio: complex | None = None


def edits_that_serve(row: Row, solutions: Solutions, points: Sequence[Point]) -> Iterator[Edit]:
    """The edits after which a goal holds at the first point and at two more, the likeliest first."""
    search = _Search(row, solutions, points)
    if all(_is_constant([values[place] for values in search.values]) for place in row.tape.sides):
        left, right = (search.values[0][place] for place in row.tape.sides)
        if all(_is_constant([point[place] for point in points]) for place in row.places) or not left or not right:
            yield search.as_number(left, right)
            return
    for trials in (search.simple_trials(), search.fitted_trials()):
        serving = sorted(filter(search.serves, trials), key=lambda trial: (trial.change.value, search.size(trial)))
        yield from (_edit(row.tape, trial) for trial in _first_of_each_kind(serving))


def _first_of_each_kind(trials: list[_Trial]) -> Iterator[_Trial]:
    return (next(group) for _, group in groupby(trials, key=lambda trial: trial.change))


class _Search:
    def __init__(self, row: Row, solutions: Solutions, points: Sequence[Point]) -> None:
        self.tape, self.operations, self.solutions, self.points = row.tape, row.tape.operations, solutions, points
        self.row = row
        self.values = [row.values(point) for point in points]
        self.scales = [scale(values, self.tape.slopes(values)) for values in self.values]
        self.places = [place for place in range(len(self.operations) - 1)[-_MOST_PLACES:] if self._is_editable(place)]
        present = {place for other in (row, *solutions.rows) for place in other.places}
        self.quantities = [
            (unknown, [point[place] for point in points])
            for place, unknown in enumerate(solutions.unknowns)
            if place in present and name_of(unknown) and not _is_constant([point[place] for point in points])
        ]

    def _is_editable(self, place: int) -> bool:
        while place in self.tape.parents:
            place = self.tape.parents[place]
            if self.operations[place].kind == kinds.CALCULUS or isinstance(self.operations[place].part, sp.Piecewise):
                return False
        return True

    def _parent_kind(self, place: int) -> int:
        return self.operations[self.tape.parents[place]].kind

    def _takes_a_factor(self, place: int) -> bool:
        """A factor of a product, or of its divisor, is the product's own."""
        parent = self.tape.parents[place]
        is_divisor = self.operations[parent].kind == kinds.WHOLE_POWER and self.operations[parent].detail == -1
        return self.operations[parent].kind != kinds.PRODUCT and not is_divisor

    def _at(self, place: int) -> list[complex]:
        return [values[place] for values in self.values]

    def size(self, trial: _Trial) -> tuple[bool, bool, int]:
        """An edit of the right side comes first, and then that of a small part."""
        is_left = trial.place <= self.tape.sides[0]
        return is_left, trial.ratio is None, len(list(sp.preorder_traversal(self.operations[trial.place].part)))

    def serves(self, trial: _Trial) -> bool:
        """Whether the gap closes at the first point, and at enough others."""
        count = 0
        for index, (values, size, value) in enumerate(zip(self.values, self.scales, trial.values, strict=True)):
            try:
                gap = abs(self.tape.gap_with(values, trial.place, value))
                count += gap <= 1e-10 * size and gap <= 1e-5 * abs(values[-1])
            except NoValue:
                pass
            if index == 0 and not count:
                return False
        return count >= min(3, len(self.values))

    def simple_trials(self) -> Iterator[_Trial]:
        """The edits that can be listed."""
        for place in self.places:
            try:
                yield from self._simple_trials(place)
            except (ArithmeticError, ValueError):
                continue

    def _simple_trials(self, place: int) -> Iterator[_Trial]:
        kind, operands, detail, part = self.operations[place]
        old = self._at(place)
        if self._takes_a_factor(place):
            for factor in _FACTORS:
                yield self._scaled(place, sp.S(factor), complex(factor))
        if kind == kinds.WHOLE_POWER:
            for power in {detail + 1, detail - 1, -detail, detail + 2, detail - 2} - {detail, 0}:
                yield _Trial(Change.POWER, place, [z**power for z in self._at(operands[0])], _raising(part.base, power))
        elif kind != kinds.NUMBER and self._parent_kind(place) != kinds.WHOLE_POWER:
            for power in _POWERS:
                yield _Trial(Change.POWER, place, [z ** float(power) for z in old], _raising(part, power))
        if part.func in _LOOKALIKES:
            other, function = _LOOKALIKES[part.func]
            yield _Trial(Change.FUNCTION, place, [*map(function, self._at(operands[0]))], lambda: other(*part.args))

    def _scaled(self, place: int, factor: sp.Expr, value: complex) -> _Trial:
        parent, part = self.operations[self.tape.parents[place]], self.operations[place].part
        is_exponent = parent.kind == kinds.POWER and parent.operands[1] == place and part.is_number
        change = Change.POWER if is_exponent else Change.SIGN if factor == -1 else Change.FACTOR
        ratio = value if place == self.tape.sides[1] else 1 / value if place == self.tape.sides[0] else None
        return _Trial(change, place, [value * z for z in self._at(place)], lambda: factor * part, ratio)

    def fitted_trials(self) -> Iterator[_Trial]:
        """The edits that are read off the value which a part would need."""
        for place in self.places:
            if self._parent_kind(place) != kinds.PRODUCT or self.operations[place].kind == kinds.UNKNOWN:
                try:
                    yield from self._fitted_trials(place)
                except (NoValue, ArithmeticError):
                    continue

    def _fitted_trials(self, place: int) -> Iterator[_Trial]:
        kind, _, _, part = self.operations[place]
        old = self._at(place)
        is_side = place in self.tape.sides
        if kind == kinds.UNKNOWN and name_of(part):
            # To put the one side for the other would mend any line.
            sides = [self.operations[side].part for side in self.tape.sides] * is_side
            for unknown, values in (pair for pair in self.quantities if pair[0] not in sides):
                yield _Trial(Change.SWAP, place, values, _constant(unknown))
        if self._parent_kind(place) == kinds.PRODUCT:
            return
        if self._parent_kind(place) == kinds.SUM:
            yield _Trial(Change.EXTRA_TERM, place, [0j] * len(old), _constant(sp.S.Zero))
        new = [self._needed(place, index) for index in range(min(2, len(old)))]
        if old[0] and abs(ratio := new[0] / old[0]) > 1e-9:
            yield from self._factor_trials(place, ratio)
        if part != 0 and not (is_side and (abs(new[0]) < 1e-9 * abs(old[0]) or not old[0])):  # That mends any line.
            yield from self._term_trials(place, [needed - z for needed, z in zip(new, old, strict=False)])

    def _factor_trials(self, place: int, ratio: complex) -> Iterator[_Trial]:
        part, old = self.operations[place].part, self._at(place)
        if (factor := _recognised(ratio, 64)) is not None:
            yield self._scaled(place, factor, complex(factor))
        elif place == self.tape.sides[1]:
            yield self._scaled(place, _decimal(ratio), ratio)
        for unknown, values in self.quantities:
            for power in (1, -1, 2, -2):
                if abs(values[0] ** power - ratio) < 1e-8 * abs(ratio):
                    scaled = [z * value**power for z, value in zip(old, values, strict=True)]
                    yield _Trial(Change.SYMBOL_FACTOR, place, scaled, _constant(part * unknown**power))

    def _term_trials(self, place: int, missing: list[complex]) -> Iterator[_Trial]:
        kind, operands, _, part = self.operations[place]
        old = self._at(place)
        if kind == kinds.SUM and len(operands) <= 7:  # SymPy has multiplied out 2(a + b).
            for group in (g for size in range(2, len(operands)) for g in combinations(operands, size)):
                values = [sum(values[operand] for operand in group) for values in self.values]
                if (more := _multiple(missing, values)) is not None and more != -1:
                    terms = sp.Add(*(self.operations[operand].part for operand in group))
                    changed = [z + complex(more) * value for z, value in zip(old, values, strict=True)]
                    yield _Trial(
                        Change.SIGN if more == -2 else Change.FACTOR, place, changed, _constant(part + more * terms)
                    )
        if self._parent_kind(place) != kinds.SUM and (kind != kinds.NUMBER or place not in self.tape.sides):
            for term, values in self._terms(missing):
                yield _Trial(
                    Change.LOST_TERM, place, [z + v for z, v in zip(old, values, strict=True)], _constant(part + term)
                )

    def _needed(self, place: int, index: int) -> complex:
        values = self.values[index]
        return interpolated_root(lambda z: self.tape.gap_with(values, place, z), values[place] or 1 + 0j)

    def _terms(self, missing: list[complex]) -> Iterator[tuple[sp.Expr, list[complex]]]:
        """The terms with these values: a simple multiple of a part of some line, perhaps times or over a quantity."""
        if len(missing) < 2 or not missing[0] or not missing[1]:
            return
        wanted = missing[1] / missing[0]
        for unknown, power, others, other_growth in self._multipliers():
            for part, values, growth in self._parts():
                if abs(growth * other_growth - wanted) < 1e-7 * abs(wanted):
                    product = [value * other for value, other in zip(values, others, strict=True)]
                    if (factor := _multiple(missing, product)) is not None:
                        yield factor * part * unknown**power, [complex(factor) * value for value in product]
                        return

    def _parts(self) -> list[tuple[sp.Expr, list[complex], complex]]:
        if not hasattr(self, "_pool"):
            found: dict[sp.Expr, list[complex]] = {sp.S.One: [1 + 0j] * len(self.points)}
            for row in (self.row, *self.solutions.rows):
                table = [row.values(point) for point in self.points]
                for place, (kind, _, _, part) in enumerate(row.tape.operations):
                    if kind not in (kinds.GAP, kinds.NUMBER) and place not in row.tape.sides[: 2 * (row is self.row)]:
                        found.setdefault(part, [values[place] for values in table])
            self._pool = [(part, values, values[1] / values[0]) for part, values in found.items() if values[0]]
        return self._pool

    def _multipliers(self) -> list[tuple[sp.Expr, int, list[complex], complex]]:
        if not hasattr(self, "_factors"):
            self._factors = [(sp.S.One, 1, [1 + 0j] * len(self.points), 1 + 0j)]
            for unknown, values in (pair for pair in self.quantities if all(pair[1])):
                for power in (1, -1):
                    self._factors.append((unknown, power, [z**power for z in values], (values[1] / values[0]) ** power))
        return self._factors

    def as_number(self, left: complex, right: complex) -> Edit:
        """The edit of a right side that is simply another number."""
        old_left, old_right = (self.operations[place].part for place in self.tape.sides)
        ratio = left / right if right else complex("inf")
        if not left or not right:
            return Edit(Change.NUMBER, "", old_left, old_right + _decimal(left - right), ratio)
        factor = _recognised(ratio, 12)
        words = (
            ""
            if factor is None
            else _words(Change.SIGN if factor == -1 else Change.FACTOR, old_right, factor * old_right)
        )
        return Edit(Change.NUMBER, words, old_left, (_decimal(ratio) if factor is None else factor) * old_right, ratio)


def scaling(row: Row, place: int, factor: sp.Expr) -> Edit:
    """The edit that multiplies one part by a number."""
    change = Change.SIGN if factor == -1 else Change.FACTOR
    return _edit(row.tape, _Trial(change, place, (), _constant(factor * row.tape.operations[place].part)))


def _edit(tape: Tape, trial: _Trial) -> Edit:
    """The trial as a change of the line."""
    place, old, new = trial.place, worked_out(tape.operations[trial.place].part), worked_out(trial.part())
    whole = new
    while place not in tape.sides:
        part, parent = tape.operations[place].part, tape.operations[tape.parents[place]]
        if parent.kind in (kinds.SUM, kinds.PRODUCT, kinds.POWER):
            whole = parent.part.func(*(whole if o == place else tape.operations[o].part for o in parent.operands))
        else:
            whole = parent.part.func(*(whole if argument == part else argument for argument in parent.part.args))
        place = tape.parents[place]
    left, right = (worked_out(whole if side == place else tape.operations[side].part) for side in tape.sides)
    words = _words(trial.change, old, new)
    return Edit(trial.change, words, left, right, trial.ratio, old, new, place == tape.sides[0])


def _words(change: Change, old: sp.Expr, new: sp.Expr) -> str:
    if change is Change.SIGN and new == -old:
        return f"change the sign of {old}"
    if change is Change.EXTRA_TERM:
        return f"drop the term {old}"
    if change is Change.LOST_TERM:
        return f"add the term {new - old} to {old}"
    return f"write {_shortened(new)} for {old}"


def _shortened(expression: sp.Expr) -> sp.Expr:
    return expression.xreplace({number: sp.Float(number, 4) for number in expression.atoms(sp.Float)})


def _constant(part: sp.Expr) -> Callable[[], sp.Expr]:
    return lambda: part


def _raising(base: sp.Expr, power: sp.Expr | int) -> Callable[[], sp.Expr]:
    return lambda: base**power


def _is_constant(values: Sequence[complex]) -> bool:
    return all(abs(value - values[0]) <= 1e-9 * abs(values[0]) for value in values)


def _multiple(wanted: Sequence[complex], values: Sequence[complex]) -> sp.Expr | None:
    """The simple number by which some values must be multiplied, if it is one number for all."""
    if not all(values) or not wanted[0] or not _is_constant([a / b for a, b in zip(wanted, values, strict=False)]):
        return None
    return _recognised(wanted[0] / values[0], 12)


def _recognised(z: complex, largest: int) -> sp.Expr | None:
    """A simple fraction, perhaps times i, π or a root, that is this double."""
    for constant, value in _IRRATIONALS.items() if 1e-4 < abs(z) < 1e4 else ():
        rest = z / value
        fraction = Fraction(rest.real).limit_denominator(largest)
        if fraction and abs(rest - float(fraction)) < 1e-10 * abs(rest):
            return sp.Rational(fraction.numerator, fraction.denominator) * constant
    return None


def _decimal(z: complex) -> sp.Expr:
    return sp.Float(z.real, 17) + (sp.I * sp.Float(z.imag, 17) if abs(z.imag) > 1e-14 * abs(z) else 0)
