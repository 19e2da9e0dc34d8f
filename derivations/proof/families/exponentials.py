"""Exponentials, roots and roots of unity as powers of a few generators."""

import sympy as sp

from derivations.proof.field import Field, NoNormalForm, Ratio
from derivations.proof.subdivisions import Subdivisions

# exp(x/24) as the generator serves exp(x/2), exp(x/3) and so on without a restart.
_FIRST_SUBDIVISION = 24
_FINEST_SUBDIVISION = 5040
_FINEST_ROOT = 120
_HIGHEST_POWER = 10**5
# √p as a·cos(π/n) + b.
_GAUSS_SUMS: dict[object, tuple[int, int, int]] = {2: (2, 4, 0), 3: (2, 6, 0), 5: (4, 5, -1)}


class Exponentials:
    """Writes exp(Σ cᵢ mᵢ) as Π gᵢ^(cᵢ qᵢ), where gᵢ = exp(mᵢ/qᵢ), with the relations that the mᵢ imply."""

    def __init__(self, field: Field, subdivisions: Subdivisions) -> None:
        self._field = field
        self._subdivisions = subdivisions
        self._generators: list[tuple[Ratio, Ratio]] = []
        self._logarithms: list[tuple[Ratio, Ratio]] = []
        self.pi = field.generator(sp.pi)
        self._half_turn = subdivisions.setdefault("unity", 2)
        self._unity = field.generator(sp.exp(sp.I * sp.pi / self._half_turn))
        cyclotomic = field.constant(0)
        for coefficient in sp.cyclotomic_poly(2 * self._half_turn, polys=True).all_coeffs():
            cyclotomic = cyclotomic * self._unity + int(coefficient)
        field.relate(self._unity, cyclotomic)
        self.j = self.turn(sp.S.Half)
        self._j_pi = self.j * self.pi

    def turn(self, share: sp.Rational) -> Ratio:
        """exp(jπ·share)."""
        return self._unity ** (self._subdivisions.steps("unity", share, 2, _FINEST_ROOT) % (2 * self._half_turn))

    def logarithm(self, argument: Ratio, meaning: sp.Expr) -> Ratio:
        """The principal logarithm of something that cannot be split any further."""
        for known, logarithm in self._logarithms:
            if known.equals(argument):
                return logarithm
        logarithm = self._field.generator(sp.log(meaning), argument.depends_on())
        self._logarithms.append((argument, logarithm))
        return logarithm

    def __call__(self, exponent: Ratio) -> Ratio:
        product = self._field.constant(1)
        for coefficient, monomial in exponent.terms():
            product *= self._power(monomial, coefficient)
        return product

    def _power(self, monomial: Ratio, coefficient: sp.Rational) -> Ratio:
        if abs(coefficient) > _HIGHEST_POWER:
            raise NoNormalForm("too high a power")
        if monomial.equals(self._j_pi):
            return self.turn(coefficient)
        for argument, logarithm in self._logarithms:
            if monomial.equals(logarithm):
                whole = int(sp.floor(coefficient))
                return argument**whole * self._root(argument, logarithm, coefficient - whole)
        key = f"{monomial.top}/{monomial.bottom}"
        turns = (monomial / self._j_pi).expression() if monomial.is_monomial() else sp.nan
        steps = self._subdivisions.steps(
            key, coefficient, 1 if turns.is_integer else _FIRST_SUBDIVISION, _FINEST_SUBDIVISION
        )
        subdivision = self._subdivisions[key]
        generator = self._known(monomial)
        if generator is None:
            generator = self._new(monomial, sp.exp(monomial.expression() / subdivision))
            if turns.is_integer:
                self._field.relate(generator, generator ** (2 * subdivision) - 1)
        return generator ** (steps % (2 * subdivision) if turns.is_integer else steps)

    def _root(self, argument: Ratio, logarithm: Ratio, share: sp.Rational) -> Ratio:
        if not share:
            return self._field.constant(1)
        key = f"root {logarithm.top}"
        steps = self._subdivisions.steps(key, share, 2, _FINEST_ROOT)
        degree = self._subdivisions[key]
        if degree == 2 and (prime := argument.rational()) in _GAUSS_SUMS:
            weight, n, offset = _GAUSS_SUMS[prime]
            if self._half_turn % n == 0:
                return (self.turn(sp.Rational(1, n)) + self.turn(sp.Rational(-1, n))) * weight / 2 + offset
        # The generator is the root times the denominator, which keeps its relation monic.
        bottom = self._field.element(argument.bottom)
        generator = self._known(logarithm)
        if generator is None:
            generator = self._new(logarithm, sp.exp(logarithm.expression() / degree) * bottom.expression())
            self._field.relate(generator, generator**degree - argument * bottom**degree)
        return (generator / bottom) ** steps

    def _known(self, monomial: Ratio) -> Ratio | None:
        alike = (g for m, g in self._generators if m.top == monomial.top and m.bottom == monomial.bottom)
        return next(alike, None)

    def _new(self, monomial: Ratio, meaning: sp.Expr) -> Ratio:
        generator = self._field.generator(meaning, monomial.depends_on())
        self._generators.append((monomial, generator))
        return generator
