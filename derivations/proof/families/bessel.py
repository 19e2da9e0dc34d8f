"""J, Y, H⁽¹⁾, H⁽²⁾, I and K reduced to a basis, by their recurrences, connection formulas and Wronskians.

All six are written as powers and logarithms of z times two functions of w = ±z²/4 that have no branch cut:

    J_ν(z) = (z/2)^ν F_ν(−z²/4)          Y_n(z) = (2/π) (z/2)^n [F_n log(z/2) + G_n](−z²/4)
    I_ν(z) = (z/2)^ν F_ν(+z²/4)          K_n(z) = (−1)^(n+1) (z/2)^n [F_n log(z/2) + G_n](+z²/4)

(DLMF 10.2.2, 10.8.1, 10.25.2, 10.31.1). A connection formula such as that between H⁽²⁾(z) and K(jz) then comes down
to log(jz) = log z + jπ/2, which is used only where the domain keeps it true.
"""

from dataclasses import dataclass, field

import sympy as sp

from derivations.proof.families.gamma import can_approach_integers
from derivations.proof.field import NoNormalForm, Ratio
from derivations.proof.reduction import Reduction
from numerics.functions.zeros import besseljzero

CYLINDER_FUNCTIONS = (sp.besselj, sp.bessely, sp.besseli, sp.besselk, sp.hankel1, sp.hankel2)
_LONGEST_RECURRENCE = 60


@dataclass
class _Ladder:
    """A solution of C(ν−1) = ν C(ν) + w C(ν+1), at the orders base + integer."""

    base: Ratio
    w: Ratio
    rungs: dict[int, Ratio] = field(repr=False)

    def __getitem__(self, step: int) -> Ratio:
        if abs(step) > _LONGEST_RECURRENCE:
            raise NoNormalForm("too high a Bessel order")
        if step not in self.rungs:
            if step > max(self.rungs):
                self.rungs[step] = (self[step - 2] - (self.base + (step - 1)) * self[step - 1]) / self.w
            else:
                self.rungs[step] = (self.base + (step + 1)) * self[step + 1] + self.w * self[step + 2]
        return self.rungs[step]


@dataclass
class _Family:
    """F at the orders ν + integer, and the second solution that goes with it: G_n, or F at −ν + integer."""

    order: sp.Expr
    first: _Ladder
    second: _Ladder


class Cylinders:
    """The cylinder functions of one reduction."""

    def __init__(self, normal: Reduction) -> None:
        self._normal = normal
        self._families: list[_Family] = []

    def __call__(self, call: sp.Expr) -> Ratio:
        normal, (order, z) = self._normal, call.args
        if call.func in (sp.hankel1, sp.hankel2):
            sign = 1 if call.func is sp.hankel1 else -1
            return self._value(sp.besselj, order, z) + normal(sign * sp.I) * self._value(sp.bessely, order, z)
        return self._value(call.func, order, z)

    def entire(self, order: sp.Expr, root_of_w: sp.Expr) -> Ratio:
        """F at this order, which is ₀F₁(; order + 1; w) / Γ(order + 1)."""
        return self._solutions(order, root_of_w)[0]

    def _value(self, kind: type, order: sp.Expr, z: sp.Expr) -> Ratio:
        normal = self._normal
        modified = kind in (sp.besseli, sp.besselk)
        root_of_w = z / 2 if modified else sp.I * z / 2
        if kind in (sp.besselj, sp.besseli):
            return normal.power(z / 2, order) * self.entire(order, root_of_w)
        if order.is_integer:
            first, second = self._solutions(order, root_of_w)
            scale = sp.S.NegativeOne ** (order + 1) if modified else 2 / sp.pi
            return normal(scale) * normal.power(z / 2, order) * (first * normal.logarithm(z / 2) + second)
        if not can_approach_integers(order):
            # What follows reaches integer orders only as a limit, and n/2 cannot approach them.
            return normal.opaque(kind(order, z, evaluate=False))
        regular = sp.besseli if modified else sp.besselj
        plus, minus = self._value(regular, order, z), self._value(regular, -order, z)
        numerator = (minus - plus) * normal(sp.pi / 2) if modified else plus * normal(sp.cos(sp.pi * order)) - minus
        return numerator / normal(sp.sin(sp.pi * order))

    def _solutions(self, order: sp.Expr, root_of_w: sp.Expr) -> tuple[Ratio, Ratio]:
        """F at this order, and G if the order is an integer."""
        normal = self._normal
        w = normal(root_of_w) ** 2
        for family in self._families:
            if family.first.w.equals(w):
                step, mirrored = ((normal(order - sign * family.order)).rational() for sign in (1, -1))
                if step is not None and step.is_integer:
                    return family.first[int(step)], family.second[int(step)]
                if mirrored is not None and mirrored.is_integer:
                    if not order.is_integer:
                        return (family.second[int(mirrored)],) * 2
                    reflection = normal.power(root_of_w, -2 * order)  # C(−n) = wⁿ C(n)
                    return reflection * family.first[-int(mirrored)], reflection * family.second[-int(mirrored)]
        self._families.append(self._family(order - sp.floor(order.as_coeff_Add()[0]), root_of_w, w))
        return self._solutions(order, root_of_w)

    def _family(self, order: sp.Expr, root_of_w: sp.Expr, w: Ratio) -> _Family:
        normal = self._normal
        base = normal(order)
        if order == sp.S.Half:
            root_pi = sp.sqrt(sp.pi)
            rungs = {-1: sp.cosh(2 * root_of_w) / root_pi, 0: sp.sinh(2 * root_of_w) / (root_pi * root_of_w)}
            ladder = _Ladder(base, w, {step: normal(value) for step, value in rungs.items()})
            return _Family(order, ladder, ladder)

        def unknown(name: str, step: int) -> Ratio:
            meaning = sp.Function(name)(order + step, root_of_w**2)
            return normal.field.generator(meaning, w.depends_on() | base.depends_on())

        f0 = normal(sp.S.Zero) if _is_zero_of_j(order, root_of_w) else unknown("F", 0)
        f1 = normal(sp.S.Zero) if _is_zero_of_j(order + 1, root_of_w) else unknown("F", 1)
        free = unknown("G", 0)
        if order.is_integer:
            # The Wronskian (DLMF 10.28.2): F(n) G(n+1) − F(n+1) G(n) = (−1)ⁿ / (2 wⁿ⁺¹).
            wronskian = normal.power(sp.S.NegativeOne, order) / normal.power(root_of_w, 2 * order + 2) / 2
            g0, g1 = (-wronskian / f1, free) if f0.is_zero() else (free, (wronskian + f1 * free) / f0)
            second = _Ladder(base, w, {0: g0, 1: g1})
        else:
            # The Wronskian (DLMF 10.5.1): F(ν) F(−ν−1) − w F(ν+1) F(−ν) = −sin(νπ)/π.
            second = _Ladder(-base, w, {0: free, -1: (w * f1 * free - normal(sp.sin(sp.pi * order) / sp.pi)) / f0})
        return _Family(order, _Ladder(base, w, {0: f0, 1: f1}), second)


def _is_zero_of_j(order: sp.Expr, root_of_w: sp.Expr) -> bool:
    z = -2 * sp.I * root_of_w
    return isinstance(z, besseljzero) and z.args[0] == order
