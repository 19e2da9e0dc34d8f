"""The gamma function reduced by its recurrence, reflection and multiplication formulas (DLMF 5.5)."""

import sympy as sp

from derivations.proof.field import NoNormalForm, Ratio
from derivations.proof.reduction import Reduction

_LONGEST_SHIFT = 100
_MOST_FACTORS = 12


class Gammas:
    """Writes Γ(z) through generators Γ(u + c), with one u for all rational multiples of it and 0 ≤ c < 1."""

    def __init__(self, normal: Reduction) -> None:
        self._normal = normal

    def __call__(self, z: sp.Expr) -> Ratio:
        normal = self._normal
        z = sp.expand(z)
        constant, rest = z.as_coeff_Add()
        if rest == 0:
            mirrored = sp.frac(constant) > sp.S.Half
            return self._reflected(z) if mirrored else self._shifted(rest, constant)
        if rest.could_extract_minus_sign() and can_approach_integers(z):
            return self._reflected(z)
        content, direction = rest.as_content_primitive()
        count = normal.subdivisions.steps(f"gamma {direction}", content, 1, _MOST_FACTORS)
        if count > _MOST_FACTORS:
            return self._shifted(rest, constant)
        product = normal((2 * sp.pi) ** sp.Rational(1 - count, 2)) * normal.power(sp.S(count), z - sp.S.Half)
        for step in range(count):
            product *= self._shifted(sp.expand(rest / count), (constant + step) / count)
        return product

    def _reflected(self, z: sp.Expr) -> Ratio:
        return self._normal(sp.pi / sp.sin(sp.pi * z)) / self(1 - z)

    def _shifted(self, rest: sp.Expr, constant: sp.Rational) -> Ratio:
        shift = int(sp.floor(constant)) - int(rest == 0 and constant.is_integer)
        if abs(shift) > _LONGEST_SHIFT:
            raise NoNormalForm("too long a shift in a gamma function")
        base = rest + constant - shift
        value = self._normal.opaque(call) if isinstance(call := sp.gamma(base), sp.gamma) else self._normal(call)
        for step in range(abs(shift)):
            value = value * self._normal(base + step) if shift > 0 else value / self._normal(base - step - 1)
        return value


def can_approach_integers(z: sp.Expr) -> bool:
    """Whether z is never an integer, or moves continuously, so that a formula with sin πz below holds as a limit."""
    return z.is_integer is False or not all(symbol.is_integer for symbol in z.free_symbols)
