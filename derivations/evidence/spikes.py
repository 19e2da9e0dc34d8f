"""The search for a failure too narrow for any sample to meet. Arb's enclosure over a whole stretch cannot miss it."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

import sympy as sp
from flint import acb, arb, fmpq

from derivations.claims.domain import Point
from derivations.evidence.landmarks import landmarks
from derivations.evidence.local_minima import is_tame
from derivations.evidence.margins import MarginSearch
from derivations.evidence.sampling import decade, to_sympy

_CELLS = 48
_HALVINGS = 120
_FOLLOWED = 3
_REACH = 20
_BITS = 192

_Stretch = tuple[Fraction, Fraction]


def seek_spikes(search: MarginSearch, start: Point) -> None:
    """Along each real symbol, keep halving the stretches over which the margin may be lowest."""
    sampler = search.survey.sampler
    for x in sampler.free if is_tame(search.survey.expressions) and not sampler.domain.pinned else ():
        if sampler.domain.kind(x) == "real" and not search.has_failed:
            _along(search, start, x)


def _along(search: MarginSearch, start: Point, x: sp.Symbol) -> None:
    def margin(middle: Fraction, radius: Fraction = Fraction(0)) -> arb:
        ball = acb(arb(fmpq(*middle.as_integer_ratio()), fmpq(*radius.as_integer_ratio())))
        return search.enclosure({**start, x: ball}, _BITS)

    low, high = _range(search, start, x)
    stretches = list(pairwise(low + (high - low) * Fraction(k, _CELLS) for k in range(_CELLS + 1)))
    for _ in range(_HALVINGS if low < high else 0):
        halves: list[_Stretch] = []
        for a, b in _lowest(stretches, margin):
            middle = round((a + b) / 2, 2 - decade(b - a))
            if margin(middle) < 0:
                search.probe(search.survey.sampler.complete({**start, x: to_sympy(middle)}))
            halves += [(a, middle), (middle, b)]
        if search.has_failed or not (stretches := halves):
            return


def _lowest(stretches: list[_Stretch], margin: Callable[[Fraction, Fraction], arb]) -> list[_Stretch]:
    """A few with the lowest bounds, and a few without any, so that a pole does not draw the whole search."""
    balls = {(a, b): margin((a + b) / 2, (b - a) / 2) for a, b in stretches}
    doubtful = [stretch for stretch, ball in balls.items() if ball.is_finite() and not ball >= 0]
    unbounded = [stretch for stretch, ball in balls.items() if not ball.is_finite()]
    by_middle = {stretch: margin(sum(stretch, Fraction(0)) / 2, Fraction(0)) for stretch in unbounded}
    unbounded = sorted((s for s in unbounded if by_middle[s].is_finite()), key=lambda s: by_middle[s].mid())
    return sorted(doubtful, key=lambda stretch: balls[stretch].lower())[:_FOLLOWED] + unbounded[:_FOLLOWED]


def _range(search: MarginSearch, start: Point, x: sp.Symbol) -> _Stretch:
    marks = [abs(mark) for mark in landmarks(search.survey.expressions, x) if abs(mark) < 1000]
    reach = max([Fraction(_REACH), *(2 * mark for mark in marks)])
    return search.survey.sampler.stretch(x, start, reach)
