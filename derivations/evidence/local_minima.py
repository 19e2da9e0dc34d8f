"""The search for the least margin of a claim. Whatever fails on the way stays in the search."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import sympy as sp
from flint import arb
from sympy.functions.elementary.hyperbolic import HyperbolicFunction, InverseHyperbolicFunction
from sympy.functions.elementary.trigonometric import InverseTrigonometricFunction, TrigonometricFunction

from derivations.claims.domain import Point
from derivations.evidence.exact_forms import recognised
from derivations.evidence.margins import MarginSearch
from derivations.evidence.sampling import End, decade, parts_of, to_sympy
from numerics.errors import Unsupported

_SCANNED = 600
_FEWEST_ON_A_LINE = 100
_MOST_DIPS = 8
_MOST_TOUCHES = 3
# A descent that gains nothing in so many steps has found a floor above zero.
_PATIENCE = 40
_MOST_STEPS = 500
_STEP = Fraction(23, 100)
_GOLDEN = Fraction(382, 1000)
_NEAR = [Fraction(1, 10**k) for k in (1, 2, 3, 4, 6, 9, 20, 40, 100)]
_FAR = [Fraction(10**k) for k in (4, 5, 6, 9, 20, 40, 100, 300)]
_TAME = (
    *(sp.exp, sp.log, sp.erf, sp.erfc, sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate, sp.sign, sp.Min, sp.Max),
    *(sp.floor, sp.ceiling, sp.frac, sp.Mod, sp.Piecewise, sp.Heaviside),
    *(TrigonometricFunction, InverseTrigonometricFunction, HyperbolicFunction, InverseHyperbolicFunction),
)
_NO_VALUE = arb.pos_inf()


class _Sample(NamedTuple):
    place: Fraction
    height: arb


def climb(search: MarginSearch, steps: int) -> None:
    """Walk from the worst sample toward a worse point, in ever smaller steps."""
    worst = search.worst
    for step in range(steps if search.survey.sampler.free else 0):
        found = search.probe(search.survey.sampler.near(worst.point, 0.3 * 1e-6 ** (step / steps)))
        worst = max([worst, *found], key=lambda measurement: measurement.badness)


def touches(search: MarginSearch, start: Point) -> Iterator[Point]:
    """The points of the domain where the margin seems to reach zero, in exact form where they have a plain one.

    It scans along each symbol through the start and follows each dip to its bottom, then goes downhill in all at once.
    """
    sampler = search.survey.sampler
    axes = [(s, part) for s in sampler.free for part in range(2 if sampler.domain.kind(s) == "complex" else 1)]
    has_touched = False
    for symbol, part in axes:
        for touch in _on_a_line(search, start, symbol, part, max(_SCANNED // len(axes), _FEWEST_ON_A_LINE)):
            has_touched = True
            yield from _made_exact(search, touch, 40)
    if len(axes) > 1 and not has_touched and not search.has_failed:
        for origin in (start, *sampler.ordinary(2)):
            yield from _downhill(search, origin, axes)


def _made_exact(search: MarginSearch, point: Point, digits: int) -> list[Point]:
    """Nothing if the assumptions leave just this point out, or a side has no value there."""
    exact = search.survey.sampler.complete(recognised(point, digits))
    return [exact] if exact is not None and search.probe(exact) else []


def is_tame(expressions: Iterable[sp.Expr], also: tuple[type, ...] = ()) -> bool:
    """Whether Arb is quick at any size. With ζ, say, one far point could take the whole budget."""
    calls = (call for e in expressions for call in e.atoms(sp.Function, sp.Sum, sp.Product))
    return all(isinstance(call, _TAME + also) for call in calls)


def _height(search: MarginSearch, point: Point | None) -> arb:
    try:
        found = [] if search.has_failed else search.probe(point)
    except Unsupported:  # A scan goes on purpose to sizes that some functions are not computed at.
        return _NO_VALUE
    return min((arb(0) if cell.is_open else cell.margin.mid() for cell in found), default=_NO_VALUE)


def _on_a_line(search: MarginSearch, start: Point, symbol: sp.Symbol, part: int, count: int) -> Iterator[Point]:
    sampler = search.survey.sampler
    is_whole = sampler.domain.kind(symbol) == "integer"
    real, imag = parts_of(start[symbol])

    def point(place: Fraction) -> Point | None:
        return sampler.complete({**start, symbol: to_sympy(*((real, place) if part else (place, imag)))})

    def sample(place: Fraction) -> _Sample:
        return _Sample(place, _NO_VALUE if search.has_failed else _height(search, point(place)))

    places = _places(sampler.ends(symbol, start), is_whole, count, is_tame(search.survey.expressions))
    samples = sorted(map(sample, dict.fromkeys(Fraction(round(place)) if is_whole else place for place in places)))
    triples = zip(samples, samples[1:], samples[2:], strict=False)
    dips = [(a, b, c) for a, b, c in triples if b.height < a.height < _NO_VALUE and b.height <= c.height < _NO_VALUE]
    # Those nearest to zero give the plainest counterexamples, and the deepest are the likeliest to hold one.
    dips = sorted((dip for dip in dips if dip[2].height > 0), key=lambda dip: abs(dip[1].place))
    deepest = sorted(dips[_MOST_TOUCHES:], key=lambda dip: float(dip[1].height / max(dip[0].height, dip[2].height)))
    bottoms = (_zero_at_bottom(sample, *dip, is_whole) for dip in dips[:_MOST_TOUCHES] + deepest[:_MOST_DIPS])
    points = (point(place) for place in bottoms if place is not None)
    return islice(filter(None, points), _MOST_TOUCHES)


def _places(ends: list[End], is_whole: bool, count: int, goes_far: bool) -> list[Fraction]:
    """Evenly spaced values first, since they make the plainest counterexamples; then ever nearer and farther ones."""
    if len(ends) == 2:
        span = ends[1].near - ends[0].near
        inside = [_rounded(ends[0].near + span * k / count, span / count) for k in range(1, count)] if span else []
        return inside + [end.near + end.way * span * near for near in _NEAR for end in ends]
    rays = [(ends[0].near, ends[0].way)] if ends else [(Fraction(0), 1), (Fraction(0), -1)]
    offsets = [k * (Fraction(1) if is_whole else _STEP) for k in range(1, count // len(rays))]
    while offsets[-1] < 2000:
        offsets.append(Fraction(round(offsets[-1] * Fraction(5, 4))))
    offsets += _NEAR + _FAR * goes_far
    return [origin + way * offset for offset in offsets for origin, way in rays]


def _zero_at_bottom(
    sample: Callable[[Fraction], _Sample], a: _Sample, b: _Sample, c: _Sample, is_whole: bool
) -> Fraction | None:
    """Golden section, until the dip is flat. One that reaches zero never is, at any magnification."""
    narrowest, rim = (c.place - a.place) / 10**45, max(a.height, c.height)
    while c.place - a.place > narrowest and b.height > 0:
        reach = _GOLDEN * max(a.place - b.place, c.place - b.place, key=abs)
        place = Fraction(round(b.place + reach)) if is_whole else _rounded(b.place + reach, abs(reach))
        if place == b.place or max(a.height, c.height) < 1.001 * b.height:
            return None
        a, first, second, c = sorted([a, b, sample(place), c])
        a, b, c = (a, first, second) if first.height < second.height else (first, second, c)
    return b.place if 0 <= b.height < 1e-9 * rim else None  # Beside a jump it is not flat either.


def _rounded(value: Fraction, scale: Fraction) -> Fraction:
    return round(value, 2 - decade(scale))


def _downhill(search: MarginSearch, start: Point, axes: list[tuple[sp.Symbol, int]]) -> Iterator[Point]:
    """By Nelder and Mead's simplex, which follows a narrow valley however it bends."""
    from scipy.optimize import OptimizeResult, minimize  # SciPy is slow to load.

    sampler = search.survey.sampler

    def point(places: Iterable[float]) -> Point | None:
        parts = {symbol: [Fraction(0), Fraction(0)] for symbol, _ in axes}
        for (symbol, part), place in zip(axes, places, strict=True):
            parts[symbol][part] = Fraction(
                round(place) if sampler.domain.kind(symbol) == "integer" else f"{place:.13g}"
            )
        return sampler.complete({**start, **{symbol: to_sympy(*both) for symbol, both in parts.items()}})

    def height(places: list[float]) -> float:
        return min(float(_height(search, point(places) if max(map(abs, places)) < 1e30 else None)), 1e300)

    lows: list[float] = []

    def stop_when_settled(intermediate_result: OptimizeResult) -> None:
        lows.append(intermediate_result.fun)
        if search.has_failed or (len(lows) > _PATIENCE and lows[-1] > lows[-_PATIENCE] * (1 - 1e-4)):
            raise StopIteration

    far = Fraction(10**20)
    first = [float(min(max(parts_of(start[symbol])[part], -far), far)) for symbol, part in axes]
    options = {"maxfev": _MOST_STEPS, "xatol": 1e-12, "fatol": 1e-25}
    lowest = minimize(height, first, method="Nelder-Mead", options=options, callback=stop_when_settled)
    if not search.has_failed and lowest.fun < 1e-9 * height(first) and (bottom := point(lowest.x)):
        # On the way to an edge of the domain the margin may tend to zero too, but then it does not rise on every side.
        around = (_height(search, sampler.near(bottom, 1e-3)) for _ in range(16))
        exact = _made_exact(search, bottom, 9)
        if all(100 * lowest.fun < rim < _NO_VALUE for rim in around):
            yield from exact
