"""₂F₁ and ₁F₁ reduced by their contiguous relations and transformations (DLMF 15.5, 15.8.1, 13.3, 13.2.39)."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from derivations.proof.families.bessel import Cylinders
from derivations.proof.field import Ratio
from derivations.proof.reduction import Reduction

_LONGEST_WALK = 12
_z = sp.Dummy("z")


@dataclass(frozen=True)
class _Known:
    """A function with its slope. The parameters are the upper ones and then the lower one."""

    parameters: tuple[sp.Expr, ...]
    z: sp.Expr
    value: Ratio
    slope: Ratio


class Hypergeometrics:
    """Functions whose parameters differ by integers are combinations of the first one met and its derivative."""

    def __init__(self, normal: Reduction, cylinders: Cylinders) -> None:
        self._normal, self._cylinders = normal, cylinders
        self._known: list[_Known] = []

    def __call__(self, call: sp.hyper) -> Ratio:
        normal, z = self._normal, call.argument
        match len(call.ap), len(call.bq):
            case 0, 0:
                return normal(sp.exp(z))
            case 1, 0 if self._off_the_cut(z):
                return normal.power(1 - z, -call.ap[0])
            case 0, 1:
                return normal(sp.gamma(call.bq[0])) * self._cylinders.entire(call.bq[0] - 1, sp.sqrt(z))
            case 1 | 2, 1:
                return self._reduce(call)
        return normal.opaque(call)

    def _reduce(self, call: sp.hyper) -> Ratio:
        normal, parameters = self._normal, (*call.ap, *call.bq)
        for factor, target, z in self._guises(parameters, call.argument):
            for known in self._known:
                if len(known.parameters) == len(target) and normal(known.z).equals(normal(z)):
                    shifts = [normal(new - old).rational() for new, old in zip(target, known.parameters, strict=True)]
                    if all(shift is not None and shift.is_integer and abs(shift) <= _LONGEST_WALK for shift in shifts):
                        return normal(factor) * self._walk(known, shifts).value
        value, slope = normal.opaque(call), normal.opaque(sp.Function("slope")(*parameters, call.argument))
        self._known.append(_Known(parameters, call.argument, value, slope))
        return value

    def _off_the_cut(self, z: sp.Expr) -> bool:
        signs = self._normal.signs
        return signs.positive(1 - z) or signs.positive(1 - abs(z))

    def _guises(self, parameters: tuple[sp.Expr, ...], z: sp.Expr) -> Iterator[tuple[sp.Expr, tuple, sp.Expr]]:
        """The same function as a factor times one with other parameters and argument."""
        yield sp.S.One, parameters, z
        *upper, c = parameters
        if len(upper) == 1:
            if not (upper[0].is_integer and c.is_integer) or c.is_positive:
                yield sp.exp(z), (c - upper[0], c), -z
            return
        yield sp.S.One, (*reversed(upper), c), z
        if self._off_the_cut(z) and not (c.is_integer and not c.is_positive):
            for a, b in (upper, reversed(upper)):
                yield (1 - z) ** (c - a - b), (c - a, c - b, c), z
                yield (1 - z) ** -a, (a, c - b, c), z / (z - 1)
                yield (1 - z) ** -a, (c - b, a, c), z / (z - 1)

    def _walk(self, known: _Known, shifts: list[sp.Integer]) -> _Known:
        # Raising c and lowering the others first keeps c − a from passing through zero.
        moves = sorted(enumerate(shifts), key=lambda move: move[1] * (-1 if move[0] == len(shifts) - 1 else 1))
        for place, shift in moves:
            for _ in range(abs(shift)):
                known = self._step(known, place, int(sp.sign(shift)))
        return known

    def _step(self, known: _Known, place: int, way: int) -> _Known:
        """The neighbour is p F + q F′, and the differential equation gives its slope."""
        p, q = _neighbour(known.parameters, place, way)
        r, s = _second_derivative(known.parameters)

        def combined(of_value: sp.Expr, of_slope: sp.Expr) -> Ratio:
            first, second = (self._normal(weight.xreplace({_z: known.z})) for weight in (of_value, of_slope))
            return first * known.value + second * known.slope

        parameters = tuple(old + way * (index == place) for index, old in enumerate(known.parameters))
        return _Known(parameters, known.z, combined(p, q), combined(p.diff(_z) + q * r, p + q.diff(_z) + q * s))


def _neighbour(parameters: tuple[sp.Expr, ...], place: int, way: int) -> tuple[sp.Expr, sp.Expr]:
    *upper, c = parameters
    if place == len(upper):
        if way < 0:
            return sp.S.One, _z / (c - 1)
        if len(upper) == 1:
            return c / (c - upper[0]), -c / (c - upper[0])
        scale = c / ((c - upper[0]) * (c - upper[1]))
        return scale * (c - sum(upper)), scale * (1 - _z)
    a = upper[place]
    if way > 0:
        return sp.S.One, _z / a
    if len(upper) == 1:
        return 1 - _z / (c - a), _z / (c - a)
    return 1 - upper[1 - place] * _z / (c - a), _z * (1 - _z) / (c - a)


def _second_derivative(parameters: tuple[sp.Expr, ...]) -> tuple[sp.Expr, sp.Expr]:
    """F″ = r F + s F′."""
    *upper, c = parameters
    if len(upper) == 1:
        return upper[0] / _z, 1 - c / _z
    return upper[0] * upper[1] / (_z * (1 - _z)), ((sum(upper) + 1) * _z - c) / (_z * (1 - _z))
