"""Ways out to the edge of a domain, along which a claim may fail beyond the reach of ordinary samples."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations

import sympy as sp

from derivations.claims.domain import Point
from derivations.evidence.sampling import Sampler

#: Tends to infinity along every ray.
T = sp.Dummy("t", positive=True)
_FAR = sp.Integer(10) ** 60
_MOST_PAIRED = 3


@dataclass(frozen=True)
class Ray:
    """A point that moves with T."""

    path: Point
    #: Where it leads, in words.
    end: str
    is_unbounded: bool
    #: The integer symbols that move.
    counters: tuple[sp.Symbol, ...]

    def at(self, distance: sp.Expr, sampler: Sampler) -> Point | None:
        """The point this far out, if it is in the domain."""
        return sampler.complete({symbol: value.xreplace({T: distance}) for symbol, value in self.path.items()})


def rays(sampler: Sampler, start: Point) -> list[Ray]:
    """From a point: each symbol to infinity, to zero and to the ends of its range, and several to infinity at once."""
    moved = (
        Ray({**start, **path}, end, is_unbounded, tuple(x for x in path if sampler.domain.kind(x) == "integer"))
        for path, end, is_unbounded in _moves(sampler, start)
    )
    return [ray for ray in moved if ray.at(_FAR, sampler) is not None]


def _moves(sampler: Sampler, start: Point) -> Iterator[tuple[Point, str, bool]]:
    for x in sampler.free:
        kind = sampler.domain.kind(x)
        for way in (1, -1, *[sp.I, -sp.I] * (kind == "complex")):
            yield {x: way * T}, f"{x} → {way * sp.oo}", True
        ends = [(end.exact, end.way) for end in sampler.ends(x, start)] + [(sp.S.Zero, 1), (sp.S.Zero, -1)]
        for value, way in dict.fromkeys(ends) if kind != "integer" else ():
            yield {x: value + way / T}, f"{x} → {value}", False
    whole = {x: start[x] if sampler.domain.kind(x) == "integer" else start[x] or 1 for x in sampler.free}
    if len(whole) > 1:
        yield {x: value * T for x, value in whole.items()}, f"{', '.join(map(str, whole))} grow together", True
    for x, y in permutations(whole, 2) if len(whole) <= _MOST_PAIRED else ():
        yield {x: whole[x] * T, y: whole[y] / T}, f"{x} grows and {y} shrinks", True
