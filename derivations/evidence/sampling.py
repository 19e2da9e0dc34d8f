"""Seeded, well-spread points of a domain. Values are drawn as fractions, which are far quicker than SymPy's numbers."""

import decimal
import math
import random
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

import sympy as sp

from derivations.claims.domain import Domain, Point
from derivations.evidence.landmarks import landmarks
from numerics.errors import InputError

_SEED = 1967
_TRIES = 400
_HAIR = Fraction(1, 10**9)
_FAR = [Fraction(text) for text in ("1/1000000", "1/997", "1/31", "53/7", "317/11", "1009/7")]
_ROUND = [Fraction(text) for text in ("0", "1", "-1", "2", "-2", "1/2", "-1/2", "3", "-3")]
# The axes, where the branch cuts lie, and a hair to either side of them.
_TURNS = ((1, 0), (1, 0), (1, 0), (0, 1), (0, -1), (-1, 0), (1, _HAIR), (1, -_HAIR), (_HAIR, 1), (-_HAIR, 1), (1, 1))
# Every third point has this denominator, or sin(1000πx) would pass for zero.
_PRIME = 7919
_NUDGES = (sp.Rational(9, 10), sp.Rational(11, 10))
_SHORT = decimal.Context(prec=14)

_Draw = Callable[[sp.Symbol, Point], sp.Expr]


class End(NamedTuple):
    """One end of a range, and the way in from it."""

    near: Fraction
    exact: sp.Expr
    way: int


class Sampler:
    """Draws exact points at which to try some expressions."""

    def __init__(self, domain: Domain, symbols: Iterable[sp.Symbol], expressions: Iterable[sp.Basic] = ()) -> None:
        self.domain = domain
        self._linked = domain.linked(symbols)
        self.free = [symbol for symbol in self._linked if symbol not in domain.pinned]
        self._kinds = {symbol: domain.kind(symbol) for symbol in self.free}
        self._bounds = {symbol: domain.bounds(symbol) for symbol in self.free}
        self._pinned = {symbol: value for symbol, value in domain.pinned.items() if symbol in self._linked}
        self._fixed = {symbol: value for symbol, value in self._pinned.items() if value.is_number}
        self._expressions = [*expressions, *domain.relations]
        self._random = random.Random(_SEED)
        self._drawn = 0
        self._decks: dict[tuple[sp.Symbol, str], list[int]] = {}
        self._landmarks: dict[sp.Symbol, list[Fraction]] = {}

    def ordinary(self, count: int) -> list[Point]:
        """Points of moderate size that visit every quadrant, and every part of a range, in turn."""
        points = list(islice(self._points(self._ordinary, count), count))
        points = points or list(islice(self._points(self._awkward, count), count))
        if not points:
            raise InputError(f"no point meets the assumptions together: {self.domain.describe(self._linked)}")
        return points

    def awkward(self, count: int) -> Iterator[Point]:
        """Points on and beside branch cuts, ends and kinks; round, equal, very large and very small values."""
        return islice(self._points(self._awkward, count), count if self.free else 0)

    def near(self, point: Point, reach: float) -> Point | None:
        """A point at about this relative distance, or None if the one drawn leaves the domain."""

        # Moving few symbols at a time lets a climb slide along the edge of the domain.
        moving = self._random.sample(self.free, self._random.choice((1, len(self.free))))

        def step(symbol: sp.Symbol, _: Point) -> sp.Expr:
            if symbol not in moving:
                return point[symbol]
            if self._kinds[symbol] == "integer":
                return point[symbol] + self._random.choice((-1, 0, 1))
            parts = parts_of(point[symbol])
            size = max(map(abs, parts)) or Fraction(1)
            moved = (part + size * Fraction(self._random.gauss(0, reach)) for part in parts)
            real, imag = (Fraction(_SHORT.divide(part.numerator, part.denominator)) for part in moved)
            return to_sympy(real, imag if self._kinds[symbol] == "complex" else 0)

        return self._draw(step, self.free)

    def _points(self, draw: _Draw, count: int) -> Iterator[Point]:
        seen: set[tuple[sp.Expr, ...]] = set()
        repeats = 0
        for _ in range(_TRIES + 10 * count):
            point = self._draw(draw, self._random.sample(self.free, len(self.free)))
            if point is None:
                continue
            if (values := tuple(point.values())) not in seen:
                seen.add(values)
                self._drawn += 1
                yield point
            elif not self.free or (repeats := repeats + 1) > 3 * count:
                return

    def _draw(self, draw: _Draw, order: list[sp.Symbol]) -> Point | None:
        point: dict[sp.Symbol, sp.Expr] = {}
        for symbol in order:
            tries = (draw(symbol, point) for _ in range(8))
            value = next((value for value in tries if self.domain.admits({symbol: value})), None)
            if value is None:
                return None
            point[symbol] = value
        return self.complete(point)

    def complete(self, point: Point) -> Point | None:
        """The point with its pinned symbols in line with the free ones, or None if it lies outside the domain."""
        point = {**point, **{symbol: value.xreplace(point) for symbol, value in self._pinned.items()}}
        return {symbol: point[symbol] for symbol in self._linked} if self.domain.admits(point) else None

    def _deal(self, symbol: sp.Symbol, deck: str, size: int) -> int:
        """Every card of a deck comes up once before any comes up twice."""
        cards = self._decks.setdefault((symbol, deck), [])
        if not cards:
            cards.extend(self._random.sample(range(size), size))
        return cards.pop() % size

    def ends(self, symbol: sp.Symbol, point: Point) -> list[End]:
        """The ends of the symbol's range beside these other values, the lower one first."""
        ends = []
        for bound in self._bounds[symbol]:
            value = bound.value if bound.value.is_Rational else bound.value.xreplace({**point, **self._fixed})
            if value.is_Rational or value.is_comparable:
                ends.append(End(parts_of(value)[0], value, -1 if bound.is_upper else 1))
        sides = ([end for end in ends if end.way == way] for way in (1, -1))
        return [max(side, key=lambda end: end.way * end.near) for side in sides if side]

    def stretch(self, symbol: sp.Symbol, point: Point, reach: Fraction) -> tuple[Fraction, Fraction]:
        """The symbol's range, cut off at this reach where it has no end."""
        ends = {end.way: end.near for end in self.ends(symbol, point)}
        zero = Fraction(0)
        low = ends.get(1, min(ends.get(-1, zero), zero) - reach)
        return low, ends.get(-1, max(low, zero) + reach)

    def _ordinary(self, symbol: sp.Symbol, point: Point) -> sp.Expr:
        if self._kinds[symbol] != "complex":
            return to_sympy(self._ordinary_real(symbol, self.ends(symbol, point)))
        real = self._size(symbol) / 2
        imag = real * Fraction(self._random.randint(2, 30), 10)
        for _ in range(self._deal(symbol, "quadrant", 4)):
            real, imag = -imag, real
        return self._off_the_edge(symbol, to_sympy(0 if symbol.is_imaginary else real, imag))

    def _off_the_edge(self, symbol: sp.Symbol, value: sp.Expr) -> sp.Expr:
        """Just inside |z| < 1 or Re s > 1, a series converges too slowly for an ordinary point."""
        if not self.domain.relations:
            return value
        admitted = [self.domain.admits({symbol: sp.expand_mul(value * factor)}) for factor in _NUDGES]
        if admitted[0] == admitted[1] or not self.domain.admits({symbol: value}):
            return value
        return sp.expand_mul(value * _NUDGES[admitted[1]])

    def _ordinary_real(self, symbol: sp.Symbol, ends: list[End]) -> Fraction | int:
        is_integer = self._kinds[symbol] == "integer"
        if len(ends) == 2:
            span = ends[1].near - ends[0].near
            value = ends[0].near + span * Fraction(self._deal(symbol, "part", 6) + self._random.uniform(0.05, 0.95)) / 6
            return round(value) if is_integer else self._tidy(value, span)
        size = self._deal(symbol, "count", 6) if is_integer else self._size(symbol)
        if not ends:
            return size if self._deal(symbol, "sign", 2) else -size
        end, _, way = ends[0]
        if is_integer:
            return way * (math.ceil(way * end) + size)
        return self._tidy(end + way * size * max(Fraction(1), abs(end)), size) if end else way * size

    def _size(self, symbol: sp.Symbol) -> Fraction:
        """Between 0.2 and 5."""
        size = 0.2 * 25 ** ((self._deal(symbol, "size", 4) + self._random.random()) / 4)
        scale = _PRIME if self._drawn % 3 == 2 else 100
        return Fraction(round(size * scale) | 1, scale)

    def _tidy(self, value: Fraction, scale: Fraction | int) -> Fraction:
        """A nearby fraction that is short to write: it moves by less than a thousandth of the scale."""
        if scale <= 0:
            return value
        unit = Fraction(10) ** decade(scale)
        unit /= _PRIME if self._drawn % 3 == 2 else 1000
        return round(value / unit) * unit

    def _awkward(self, symbol: sp.Symbol, point: Point) -> sp.Expr:
        if len(self.free) > 1 and self._random.random() < 0.3:
            return self._ordinary(symbol, point)
        kind, ends, way = self._kinds[symbol], self.ends(symbol, point), self._deal(symbol, "way", 8)
        sign = self._random.choice((1, -1))
        if way == 2 and point:
            other = sign * self._random.choice(list(point.values()))
            if kind == "complex" or other.is_Integer or (kind == "real" and other.is_Rational):
                return other
        if way in (2, 3) and ends and kind == "real":
            return self._at_an_end(symbol, ends)
        value = self._awkward_real(symbol, ends, way, sign)
        if kind == "integer":
            return to_sympy(round(value) + self._random.choice((0, 0, 0, 1, -1)))
        real, imag = _TURNS[self._deal(symbol, "turn", len(_TURNS))] if kind == "complex" else (1, 0)
        return to_sympy(value * real, value * imag)

    def _at_an_end(self, symbol: sp.Symbol, ends: list[End]) -> sp.Expr:
        end = ends[self._deal(symbol, "end", len(ends))]
        span = ends[1].near - ends[0].near if len(ends) == 2 else max(Fraction(1), abs(end.near))
        offset = span * (0, _HAIR, Fraction(1, 500))[self._deal(symbol, "offset", 3)]
        return to_sympy(self._tidy(end.near + end.way * offset, offset)) if offset else end.exact

    def _awkward_real(self, symbol: sp.Symbol, ends: list[End], way: int, sign: int) -> Fraction | int:
        if way == 0:
            return _ROUND[self._deal(symbol, "round", len(_ROUND))]
        if way == 1:
            return sign * _FAR[self._deal(symbol, "far", len(_FAR))]
        if way in (2, 3) and ends:
            return self._random.choice(ends).near
        if way in (4, 5, 6) and (marks := self._marks(symbol)):
            return marks[self._deal(symbol, "mark", len(marks))]
        return self._ordinary_real(symbol, ends)

    def _marks(self, symbol: sp.Symbol) -> list[Fraction]:
        """The landmarks, a value in each gap between them, and one beyond each end."""
        if symbol not in self._landmarks:
            marks = landmarks(self._expressions, symbol)
            between = [a + (b - a) * Fraction(3, 7) for a, b in pairwise(marks)]
            beyond = [marks[end] + way * (abs(marks[end]) + 1) / 3 for end, way in ((0, -1), (-1, 1)) if marks]
            self._landmarks[symbol] = marks + between + beyond
        return self._landmarks[symbol]


def decade(size: Fraction | int) -> int:
    """The power of ten of a positive number, which may lie beyond the range of doubles."""
    return math.floor(math.log10(size.numerator) - math.log10(size.denominator))


def to_sympy(real: Fraction | int, imag: Fraction | int = 0) -> sp.Expr:
    """The exact number with these parts."""
    exact = sp.Rational(real.numerator, real.denominator)
    return exact + sp.Rational(imag.numerator, imag.denominator) * sp.I if imag else exact


@lru_cache(maxsize=256)
def parts_of(number: sp.Expr) -> list[Fraction]:
    """The real and imaginary part, to 50 digits if they are not rational."""
    parts = (number, sp.S.Zero) if number.is_Rational else number.as_real_imag()
    return [Fraction(part.p, part.q) if part.is_Rational else Fraction(str(part.evalf(50))) for part in parts]
