"""Points at which a user's function is tried against an entry: physical where the thesis says what that is."""

import math
from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import sympy as sp

from derivations.claims.domain import Domain
from derivations.reference.values.defaults import FREQUENCIES
from derivations.reference.values.formulas import Spelling, names_in, spelling
from derivations.reference.values.points import Point
from derivations.reference.values.settings import UNITS
from derivations.thesis.statements import Checked
from numerics.antenna.geometry import C
from numerics.antenna.strategies import Geometry, angles, geometries, hypothesis

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

_MEDIUM = ("epsilon", "mu")


class Trials:
    """Draws a geometry and the free symbols; a parameter such as beta_1 or Y_s then follows from these."""

    def __init__(self, spelled: Spelling, parameters: Collection[str], fixed: Mapping[str, sp.Expr]) -> None:
        self._spelled, self._fixed = spelled, fixed
        statement = spelled.entry.statement
        self._domain = statement.domain if isinstance(statement, Checked) else Domain()
        # What the function does not take stays where it is, if the formula depends on it.
        self._held = (spelled.inputs | fixed.keys()) - set(parameters)
        self._free = self._free_among(sorted(set(parameters) - {"a", "d", "l", *FREQUENCIES, *_MEDIUM}))

    def _free_among(self, names: list[str]) -> list[str]:
        """Those without a meaning, with a mere default, or with a meaning that needs what is not drawn."""
        bare = spelling(self._spelled.entry, frozenset({"a", "d", "l", "f"}))
        made_of = {name: names_in(bare.spell(sp.Symbol(name))) for name in names}
        loose = {name for inputs in made_of.values() for name in inputs - bare.chosen if bare.default(name) is None}
        return [name for name in names if name in made_of[name] or (made_of[name] & loose) - set(names)]

    def points(self) -> "SearchStrategy[Point]":
        """Points at which every parameter has a value."""
        held = Point(self._spelled, self._fixed)

        def kept(name: str, *guises: str) -> Fraction | None:
            return Fraction(held.value(sp.Symbol(name), 15).re) if self._held & {name, *guises} else None

        return geometries(kept("a"), kept("f", *FREQUENCIES), kept("d")).flatmap(self._at)

    def _at(self, geometry: Geometry) -> "SearchStrategy[Point]":
        guide = geometry.guide
        drawn = {"a": guide.radius, "f": guide.frequency, "d": geometry.width, "l": geometry.period}
        if self._fixed.keys() & set(FREQUENCIES):
            del drawn["f"]

        def point(free: dict[str, sp.Expr]) -> Point:
            values = {name: sp.Rational(value) for name, value in drawn.items()} | free | dict(self._fixed)
            return Point(spelling(self._spelled.entry, frozenset(values)), values)

        sizes = {"m": guide.radius, "1/m": 6 * guide.frequency / C}
        free = {name: self._values(name, sizes.get(UNITS.get(name, ""), Fraction(1))) for name in self._free}
        return hypothesis("strategies").fixed_dictionaries(free).map(point)

    def _values(self, name: str, size: Fraction) -> "SearchStrategy[sp.Expr]":
        st, symbol = hypothesis("strategies"), self._symbol(name)
        bounds = [bound for bound in self._domain.bounds(symbol) if bound.value.is_number]
        lowest = max((float(bound.value) for bound in bounds if not bound.is_upper), default=None)
        highest = min((float(bound.value) for bound in bounds if bound.is_upper), default=None)
        if name == "theta":
            return angles().map(lambda degrees: sp.Rational(degrees) * sp.pi / 180)
        if self.is_whole(name):
            return _steps(lowest, highest, Fraction(1), 3)
        reals = _steps(lowest, highest, Fraction(f"{float(size):.0e}") / 100, 300)
        # An amplitude of zero tests nothing, and on the negative real axis libraries differ about their branch cuts.
        parts = reals.filter(lambda value: value != 0)
        if self._domain.kind(symbol) == "real":
            return reals if UNITS.get(name) in ("m", "rad") and not symbol.is_nonzero else parts
        return st.one_of(parts.map(abs), parts.map(sp.I.__mul__), st.builds(lambda x, y: x + sp.I * y, parts, parts))

    def is_whole(self, name: str) -> bool:
        """Whether a parameter counts something."""
        return name == "n" or self._domain.kind(self._symbol(name)) == "integer"

    def is_complex(self, name: str) -> bool:
        """Whether a parameter is drawn from the complex plane, so that it is complex even on the real axis."""
        return name in self._free and self._domain.kind(self._symbol(name)) == "complex"

    def _symbol(self, name: str) -> sp.Symbol:
        return next((symbol for symbol in self._spelled.symbols if symbol.name == name), sp.Symbol(name))


def _steps(lowest: float | None, highest: float | None, step: Fraction, reach: int) -> "SearchStrategy[Any]":
    """Multiples of a step between the bounds; an open end lies this many steps from zero or from the other end."""
    first = None if lowest is None else math.ceil(lowest / step)
    last = None if highest is None else math.floor(highest / step)
    first = min(last or 0, 0) - reach if first is None else first
    last = max(first, 0) + reach if last is None else last
    return hypothesis("strategies").integers(first, last).map(lambda count: sp.Rational(count * step))
