"""Integrals and sums as linear operators on normal forms."""

import sympy as sp

from derivations.proof.field import Ratio
from derivations.proof.reduction import Reduction


class LinearOperators:
    """Splits an integral or sum over its terms and takes constants out; what remains of each is a generator.

    A single term may diverge where the whole does not. That does no harm: terms that cancel do so under the integral.
    """

    def __init__(self, normal: Reduction) -> None:
        self._normal = normal
        self._known: list[tuple[type, Ratio, Ratio, Ratio, Ratio]] = []
        self._variables: dict[tuple[int, str], sp.Symbol] = {}
        self._depth = 0

    def __call__(self, operator: sp.Integral | sp.Sum) -> Ratio:
        *inner, outer = operator.limits
        if len(outer) != 3:
            return self._normal.opaque(operator)
        bound, low, high = outer
        variable = self._variable(operator.func, low, high)
        body = (operator.func(operator.function, *inner) if inner else operator.function).subs(bound, variable)
        self._depth += 1
        try:
            terms = list(self._normal(body).terms())
        finally:
            self._depth -= 1
        total = self._normal(sp.S.Zero)
        for coefficient, term in terms:
            total += self._apply(operator.func, term, variable, low, high) * self._normal(coefficient)
        return total

    def _variable(self, kind: type, low: sp.Expr, high: sp.Expr) -> sp.Symbol:
        """The same variable for all operators of one depth and range, so that their terms can be compared."""
        signs = self._normal.signs
        fact = "complex"
        if signs.real(low) and signs.real(high):
            fact = "nonnegative" if signs.nonnegative(low) and signs.nonnegative(high) else "real"
        facts = {fact: True}
        if kind is sp.Sum and (low.is_integer or high.is_integer or low.is_infinite):
            facts["integer"] = True
        return self._variables.setdefault((self._depth, str(facts)), sp.Dummy("t", **facts))

    def _apply(self, kind: type, term: Ratio, variable: sp.Symbol, low: sp.Expr, high: sp.Expr) -> Ratio:
        start, end = self._normal(low), self._normal(high)
        if variable not in term.depends_on() and low.is_finite and high.is_finite:
            return term * (end - start + int(kind is sp.Sum))
        for known_kind, known_start, known_end, known_term, value in self._known:
            same_range = known_kind is kind and known_start.equals(start) and known_end.equals(end)
            if same_range and variable not in (factor := term / known_term).depends_on():
                return factor * value
        depends_on = term.depends_on() - {variable} | start.depends_on() | end.depends_on()
        value = self._normal.field.generator(kind(term.expression(), (variable, low, high)), depends_on)
        self._known.append((kind, start, end, term, value))
        return value
