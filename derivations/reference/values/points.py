"""An entry's formula at one point: the values that go in, whether they may, and the values that come out."""

import difflib
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy as sp

from derivations.claims.kinds import Side
from derivations.reference.values.defaults import FREQUENCIES
from derivations.reference.values.formulas import Condition, Spelling, names_in, spelling
from derivations.reference.values.harmonics import harmonic_sum, is_harmonic_sum
from derivations.reference.values.spectral import is_spectral_integral, spectral_integral
from derivations.reference.values.subjects import running
from derivations.thesis.entry import Entry
from derivations.thesis.symbols import a, f, k
from numerics.antenna.geometry import frequency_text, length_text
from numerics.errors import InputError, NotConverged, Undefined
from numerics.evaluation import Evaluator
from numerics.functions.zeros import besseljzero
from numerics.inputs import check_domain, exact_number
from numerics.value import MAX_DIGITS, MIN_DIGITS, Value

#: Any entry takes these, whether they enter its formula or not.
GEOMETRY = ("a", "d", "l", *FREQUENCIES)


def checked_spelling(entry: Entry, names: frozenset[str]) -> Spelling:
    """The entry's formula for these chosen symbols, unless one is unknown, doubled or missing."""
    spelled = spelling(entry, names)
    if idle := sorted(names - spelled.inputs - set(GEOMETRY)):
        known = known_names(entry)
        for name in (name for name in idle if name not in known):
            near = difflib.get_close_matches(name, known, n=1)
            hint = f"did you mean {near[0]}? It takes" if near else "it takes"
            raise InputError(f"{entry.id} has no symbol {name[:40]!r}; {hint} {', '.join(known) or 'none'}")
    guises = [name for name in FREQUENCIES if name in names]
    if len(guises) > 1 and not names_in(spelled.subject.expression) >= set(guises):
        raise InputError(f"the frequency is given twice, as {' and as '.join(guises)}; give one of them")
    if spelled.missing:
        instead = [s.name for s in spelled.symbols if names_in(spelled.spell(s)) & set(spelled.missing) - {s.name}]
        hint = f" (or for what is made of it: {', '.join(dict.fromkeys(instead))})" if instead else ""
        raise InputError(f"{entry.id} needs a value for {', '.join(spelled.missing)}{hint}; give name=value")
    return spelled


def known_names(entry: Entry) -> list[str]:
    """The symbols in the entry's formula and behind it."""
    ways = (spelling(entry, frozenset(chosen)) for chosen in ((), ("beta",), ("alpha", "beta")))
    own = {symbol.name for symbol in (*next(ways).symbols, *running(entry))}
    return sorted(own.union(*({symbol.name for symbol in way.symbols} for way in ways if "gamma" in own)))


@lru_cache(maxsize=4096)
def evaluator_of(form: Side) -> Evaluator:
    """The evaluator of a spelled form, built once."""
    return Evaluator(form)


class Point:
    """Exact values for the chosen symbols of a spelling. A length may still be a multiple of a wavelength."""

    def __init__(self, spelled: Spelling, values: Mapping[str, sp.Expr]) -> None:
        self.spelled, self._given, self._values = spelled, values, dict(values)
        #: The symbols that such a wavelength was found from.
        self.consulted: set[str] = set()

    def __repr__(self) -> str:
        return f"Point({self.spelled.entry.id}, {self._given})"

    def moved(self, values: Mapping[str, sp.Expr]) -> "Point":
        """This point with further or other values."""
        return Point(self.spelled, {**self._given, **values})

    def exact(self, name: str) -> sp.Expr:
        """The value of an input."""
        value = self._values[name] if name in self._values else self.spelled.default(name)
        if value is None:
            raise InputError(f"{self.spelled.entry.id} needs a value for {name}")
        if value.free_symbols:
            form = self.spelled.spell(value)
            self.consulted |= names_in(form)
            self._values[name] = value = form.xreplace({s: self.exact(s.name) for s in form.free_symbols})
        return value

    def value(self, form: Side, digits: int) -> Any:
        """The Value of a form in the entry's symbols; rows of them for a matrix."""
        return self.spelled_value(self.spelled.spell(form), digits)

    def spelled_value(self, form: Side, digits: int) -> Any:
        """The same, for a form that is spelled out already."""
        if is_harmonic_sum(form) or is_spectral_integral(form):
            whole = harmonic_sum if is_harmonic_sum(form) else spectral_integral
            return whole(form, {symbol: self.exact(symbol.name) for symbol in form.free_symbols}, digits)
        function = evaluator_of(form)
        return function(*(self.exact(symbol.name) for symbol in function.symbols), digits=digits)

    def result(self, digits: int) -> Any:
        """The value of the entry's formula."""
        if self.spelled.integrals and not _is_regular(rough := self._with_integrals_held(digits, digits)):
            # A limit would need the integrals to thousands of bits. It is taken with them held, at two precisions.
            if repr(rough) != repr(self._with_integrals_held(min(2 * digits, MAX_DIGITS), digits)):
                raise NotConverged("the limit at this point depends too strongly on the value of an integral")
            return rough
        return self.spelled_value(self.spelled.expression, digits)

    def _with_integrals_held(self, their_digits: int, digits: int) -> Any:
        steps = self.spelled.steps
        held = {n: exact_number(n, self.spelled_value(steps[n], their_digits)) for n in self.spelled.integrals}
        outer = spelling(self.spelled.entry, self.spelled.chosen.union(held))
        return Point(outer, self._values | held).spelled_value(outer.expression, digits)

    def check(self, digits: int, unknown: frozenset[str] = frozenset()) -> None:
        """Refuse a point outside the domain, as far as that can be told without the unknown symbols."""
        for symbol in self.spelled.symbols:
            if symbol.name in self._values and symbol.name not in self.spelled.complex:
                check_domain(symbol, self.exact(symbol.name))
        for condition in self.spelled.conditions:
            if not names_in(condition.margin) & unknown and not self._meets(condition, digits):
                raise Undefined(self._complaint(condition))

    def _meets(self, condition: Condition, digits: int) -> bool:
        try:  # An integral is remembered for each precision, so the digits of the result come cheapest.
            margin = self.spelled_value(condition.margin, digits if condition.margin.has(sp.Integral) else MIN_DIGITS)
        except Undefined:
            return True  # A pole on the way; whether the result has one too is for the evaluator to say.
        return margin.im == "0" and {">": margin.number > 0, ">=": margin.number >= 0, "real": True}[condition.relation]

    def _complaint(self, condition: Condition) -> str:
        if condition.about != ("band",):
            values = (f"{name} = {_brief(self.value(sp.Symbol(name), 9))}" for name in condition.about)
            return f"{', '.join(values)}: {condition.complaint}"
        if self.exact("a") == 0:
            return "radius: 0 mm is not positive"
        radius, frequency, *band = (
            Fraction(self.value(form, 12).re) for form in (a, f, *(besseljzero(0, n) * f / (a * k) for n in (1, 2)))
        )
        return (
            f"frequency: {frequency_text(frequency)} {condition.complaint}; a radius of {length_text(radius)} "
            f"needs a frequency between {frequency_text(band[0])} and {frequency_text(band[1])}"
        )


def _is_regular(result: Any) -> bool:
    """Whether no limit was needed; only then is there an enclosure."""
    return result.enclosure is not None if isinstance(result, Value) else all(map(_is_regular, result))


def _brief(value: Value) -> str:
    return f"{complex(value):.9g}" if value.im != "0" else f"{float(value):.9g}"
