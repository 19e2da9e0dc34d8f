"""Seeded, well-spread points of a domain."""

import math
import random
from collections.abc import Callable, Iterable, Iterator
from itertools import islice, pairwise

import sympy as sp
from sympy import Rational

from derivations.checker.domain import Domain, Point
from derivations.checker.landmarks import landmarks
from numerics.errors import InputError

_SEED = 1967
_TRIES = 400
_HAIR = Rational(1, 10**9)
_FAR = (Rational(1, 10**6), Rational(1, 997), Rational(1, 31), Rational(53, 7), Rational(317, 11), Rational(1009, 7))
_ROUND = (0, 1, -1, 2, -2, Rational(1, 2), Rational(-1, 2), 3, -3)

_Draw = Callable[[sp.Symbol, Point], sp.Expr]


class Sampler:
    """Draws exact points at which to try some expressions."""

    def __init__(self, domain: Domain, symbols: Iterable[sp.Symbol], expressions: Iterable[sp.Basic] = ()) -> None:
        self.domain = domain
        self._linked = domain.linked(symbols)
        self.free = [symbol for symbol in self._linked if symbol not in domain.pinned]
        self._expressions = [*expressions, *domain.relations]
        self._random = random.Random(_SEED)
        self._drawn = 0
        self._decks: dict[tuple[sp.Symbol, str], list[int]] = {}
        self._landmarks: dict[sp.Symbol, list[sp.Expr]] = {}

    def ordinary(self, count: int) -> list[Point]:
        """Points of moderate size that visit every quadrant, and every part of a range, in turn."""
        points = list(islice(self._points(self._ordinary, count), count))
        points = points or list(islice(self._points(self._awkward, count), count))
        if not points:
            raise InputError(f"no point meets the assumptions together: {self.domain.describe(self._linked)}")
        return points

    def awkward(self, count: int) -> list[Point]:
        """Points on and beside branch cuts, ends and kinks; round, equal, very large and very small values."""
        return list(islice(self._points(self._awkward, count), count)) if self.free else []

    def near(self, point: Point, reach: float) -> Point | None:
        """A point at about this relative distance, or None if the one drawn leaves the domain."""

        def step(symbol: sp.Symbol, _: Point) -> sp.Expr:
            if self.domain.kind(symbol) == "integer":
                return point[symbol] + self._random.choice((-1, 0, 1))
            value = complex(point[symbol])
            size = reach * (abs(value) or 1)
            real, imag = (Rational(f"{x + self._random.gauss(0, size):.14g}") for x in (value.real, value.imag))
            return real if self.domain.kind(symbol) == "real" else real + sp.I * imag

        return self._draw(step, self.free)

    def _points(self, draw: _Draw, count: int) -> Iterator[Point]:
        seen: list[Point] = []
        repeats = 0
        for _ in range(_TRIES + 10 * count):
            order = self._random.sample(self.free, len(self.free))
            point = self._draw(draw, order)
            if point in seen:
                repeats += 1
                if not self.free or repeats > 3 * count:
                    return
            elif point is not None:
                seen.append(point)
                self._drawn += 1
                yield point

    def _draw(self, draw: _Draw, order: list[sp.Symbol]) -> Point | None:
        point: dict[sp.Symbol, sp.Expr] = {}
        for symbol in order:
            for _ in range(8):
                point[symbol] = sp.sympify(draw(symbol, {s: v for s, v in point.items() if s != symbol}), strict=True)
                if self.domain.admits({symbol: point[symbol]}):
                    break
            else:
                return None
        point |= {s: value.xreplace(point) for s, value in self.domain.pinned.items() if s in self._linked}
        return {symbol: point[symbol] for symbol in self._linked} if self.domain.admits(point) else None

    def _deal(self, symbol: sp.Symbol, deck: str, size: int) -> int:
        """Every card of a deck comes up once before any comes up twice."""
        cards = self._decks.setdefault((symbol, deck), [])
        if not cards:
            cards.extend(self._random.sample(range(size), size))
        return cards.pop() % size

    def _range(self, symbol: sp.Symbol, point: Point) -> tuple[sp.Expr, sp.Expr]:
        """The symbol's lowest and highest value beside these others; None for an end that is open."""
        known = {**point, **{s: v for s, v in self.domain.pinned.items() if v.is_number}}
        ends = [(bound.value.xreplace(known), bound.is_upper) for bound in self.domain.bounds(symbol)]
        lows, highs = ([end for end, up in ends if up == upper and end.is_comparable] for upper in (False, True))
        return max(lows, default=None), min(highs, default=None)

    def _ordinary(self, symbol: sp.Symbol, point: Point) -> sp.Expr:
        kind = self.domain.kind(symbol)
        if kind == "complex":
            sector = self._deal(symbol, "sector", 4)
            value = self._size(symbol) * (1 + sp.I * Rational(self._random.randint(2, 30), 10)) * sp.I**sector / 2
            return sp.I * sp.im(value) if symbol.is_imaginary else sp.expand(value)
        low, high = self._range(symbol, point)
        if low is not None and high is not None:
            share = (self._deal(symbol, "part", 6) + self._random.uniform(0.05, 0.95)) / 6
            value = _tidy(low + (high - low) * Rational(share), high - low)
            return sp.floor(value + sp.S.Half) if kind == "integer" else value
        size = self._deal(symbol, "count", 6) if kind == "integer" else self._size(symbol)
        if low is None and high is None:
            return size if self._deal(symbol, "sign", 2) else -size
        end, way = (low, 1) if high is None else (high, -1)
        if kind == "integer":
            return way * (sp.ceiling(way * end) + size)
        return _tidy(end + way * size * max(1, abs(end)), size)

    def _size(self, symbol: sp.Symbol) -> sp.Expr:
        """Between 0.2 and 5; mostly a short decimal, but not always, or sin(1000πx) would pass for zero."""
        size = 0.2 * 25 ** ((self._deal(symbol, "size", 4) + self._random.random()) / 4)
        scale = 7919 if self._drawn % 3 == 2 else 100
        return Rational(round(size * scale) | 1, scale)

    def _awkward(self, symbol: sp.Symbol, point: Point) -> sp.Expr:
        if len(self.free) > 1 and self._random.random() < 0.3:
            return self._ordinary(symbol, point)
        kind = self.domain.kind(symbol)
        value = self._awkward_real(symbol, point)
        if kind == "integer":
            return sp.floor(sp.re(value) + sp.S.Half) + self._random.choice((0, 0, 0, 1, -1))
        if kind == "real":
            return sp.re(value)
        turns = (1, 1, 1, sp.I, -sp.I, -1, 1 + sp.I * _HAIR, 1 - sp.I * _HAIR, sp.I + _HAIR, sp.I - _HAIR, 1 + sp.I)
        return sp.expand(value * turns[self._deal(symbol, "turn", len(turns))])

    def _awkward_real(self, symbol: sp.Symbol, point: Point) -> sp.Expr:
        sign = self._random.choice((1, -1))
        marks = self._marks(symbol)
        low, high = self._range(symbol, point)
        ends = [(end, way) for end, way in ((low, 1), (high, -1)) if end is not None]
        match self._deal(symbol, "way", 8):
            case 0:
                return sp.S(_ROUND[self._deal(symbol, "round", len(_ROUND))])
            case 1:
                return sign * _FAR[self._deal(symbol, "far", len(_FAR))]
            case 2 if point:
                return sign * self._random.choice(list(point.values()))
            case 2 | 3 if ends:
                end, way = ends[self._deal(symbol, "end", len(ends))]
                span = high - low if len(ends) == 2 else max(1, abs(end))
                offset = (0, _HAIR, Rational(1, 500))[self._deal(symbol, "offset", 3)] * span
                return _tidy(end + way * offset, offset) if offset else end
            case 4 | 5 | 6 if marks:
                return marks[self._deal(symbol, "mark", len(marks))]
        return sign * self._size(symbol) if not ends else self._ordinary(symbol, point)

    def _marks(self, symbol: sp.Symbol) -> list[sp.Expr]:
        """The landmarks, a value in each gap between them, and one beyond each end."""
        if symbol not in self._landmarks:
            marks = landmarks(self._expressions, symbol)
            between = [a + (b - a) * Rational(3, 7) for a, b in pairwise(marks)]
            beyond = [end + way * (abs(end) + 1) / 3 for end, way in zip(marks[:1] + marks[-1:], (-1, 1), strict=False)]
            self._landmarks[symbol] = marks + between + beyond
        return self._landmarks[symbol]


def _tidy(value: sp.Expr, scale: sp.Expr) -> sp.Expr:
    """A nearby short decimal: it moves by less than a thousandth of the scale."""
    if not scale.is_positive or (value.is_Rational and value.q % 7919 == 0):
        return value
    unit = sp.Integer(10) ** (math.floor(float(sp.log(scale).evalf()) / math.log(10)) - 3)
    return sp.floor(value / unit + sp.S.Half) * unit
