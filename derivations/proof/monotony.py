"""The sign of an expression from its value at one point and the sign of its derivative on either side."""

from collections.abc import Iterator

import sympy as sp

from derivations.claims.constants import at_point
from derivations.claims.domain import Bound, Domain
from derivations.proof.continuity import is_regular, is_sure

_DEEPEST = 8
_MOST_QUESTIONS = 40
_LARGEST = 120


def rises_from_zero(margin: sp.Expr, domain: Domain, strict: bool) -> bool:
    """Whether the margin is surely above zero, or not below it.

    >>> x = sp.Symbol("x")
    >>> rises_from_zero(sp.sin(x) - x + x**3 / 6, Domain(x > 0), strict=True)
    True
    """
    margin = at_point(margin, domain.pinned)
    top, bottom = sp.together(margin).as_numer_denom()
    forms = [margin] + [top] * (not bottom.is_number and is_sure(sp.Lt(0, bottom, evaluate=False), domain))
    return any(_Argument().by_slope(form, domain, strict, _DEEPEST) for form in forms)


class _Argument:
    def __init__(self) -> None:
        self._questions = 0

    def holds(self, margin: sp.Expr, domain: Domain, strict: bool, depth: int) -> bool:
        self._questions += 1
        if self._questions > _MOST_QUESTIONS or margin.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
            return False
        if is_sure((sp.Lt if strict else sp.Le)(0, margin, evaluate=False), domain):
            return True
        return depth > 0 and not margin.is_rational_function() and self.by_slope(margin, domain, strict, depth - 1)

    def by_slope(self, margin: sp.Expr, domain: Domain, strict: bool, depth: int) -> bool:
        if sp.count_ops(margin) > _LARGEST:
            return False
        for x in sorted(margin.free_symbols, key=sp.default_sort_key):
            if domain.kind(x) != "complex":
                for anchor in _anchors(margin, x, domain):
                    if self._from(anchor, margin, x, domain, strict, depth):
                        return True
        return False

    def _from(self, anchor: sp.Expr, margin: sp.Expr, x: sp.Symbol, domain: Domain, strict: bool, depth: int) -> bool:
        """The range of x is widened to an interval, so that the mean value theorem applies."""
        kinds = [sp.Q.real(s) for s in domain.linked(margin.free_symbols) if domain.kind(s) != "complex" and s != x]
        others = Domain(*kinds, *(relation for relation in domain.relations if not relation.has(x)))
        start = at_point(margin, {x: anchor})
        if not self.holds(start, others, False, depth // 3):
            return False
        is_above = strict and self.holds(start, others, True, 0)
        if strict and not is_above and not is_sure(sp.Ne(x, anchor, evaluate=False), domain):
            return False
        t = sp.Dummy("t", real=True)  # Whatever x is, the way from the anchor to it is a real one.
        curve = margin.xreplace({x: t})
        for way in (1, -1):
            if any(bound.value == anchor and bound.is_upper == (way > 0) for bound in domain.bounds(x)):
                continue
            ends = [_inside(t, bound) for bound in domain.bounds(x) if bound.is_upper == (way > 0)]
            closed, inside = (others.narrowed(*ends, r(0, way * (t - anchor))) for r in (sp.Le, sp.Lt))
            if not (is_regular(curve, {t}, closed, smooth=False) and is_regular(curve, {t}, inside)):
                return False
            if not self.holds(way * sp.factor_terms(curve.diff(t)), inside, strict and not is_above, depth):
                return False
        return True


def _anchors(margin: sp.Expr, x: sp.Symbol, domain: Domain) -> Iterator[sp.Expr]:
    """The ends of the range, and the plain points at which the margin vanishes."""
    plain = [sp.S.Zero, sp.S.One, sp.E, *(s for s in margin.free_symbols - {x} if domain.kind(s) != "complex")]
    zeros = [point for point in sorted(plain, key=sp.default_sort_key) if at_point(margin, {x: point}) == 0]
    yield from dict.fromkeys([*zeros, *(bound.value for bound in domain.bounds(x))])


def _inside(t: sp.Symbol, bound: Bound) -> sp.Basic:
    return (sp.Lt if bound.is_strict else sp.Le)(*(t, bound.value)[:: 1 if bound.is_upper else -1])
