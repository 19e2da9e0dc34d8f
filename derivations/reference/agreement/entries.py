"""A user's function held against an entry's formula at one point."""

import contextlib
import inspect
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

import mpmath
import sympy as sp

from derivations.reference.agreement.answers import flat, scalars
from derivations.reference.agreement.entry_points import Trials
from derivations.reference.agreement.rounding import jittered
from derivations.reference.values.defaults import FREQUENCIES
from derivations.reference.values.points import GEOMETRY, Point, checked_spelling, known_names
from derivations.reference.values.settings import by_symbol, symbol_name
from derivations.thesis.entry import Entry
from numerics.errors import InputError, NotConverged, Undefined
from numerics.inputs import exact_number
from numerics.precision import bits_for
from numerics.value import MAX_DIGITS, Value

_DOUBLE_DIGITS, _DOUBLE_BITS = 15, 53
_GUARD_DIGITS = 10
#: Rounding may do this many times the harm that the samples show.
_SAFETY = 64


class EntryComparison:
    """Compares at one point after another, and counts the points that told something."""

    def __init__(self, function: Callable[..., Any], entry: Entry, digits: int, fixed: Mapping[str, sp.Expr]) -> None:
        if not isinstance(digits, int) or not 1 <= digits <= MAX_DIGITS - 2 * _GUARD_DIGITS:
            raise InputError(f"digits: {digits!r} is not a whole number from 1 to {MAX_DIGITS - 2 * _GUARD_DIGITS}")
        self._function, self._digits, self._fixed = function, digits, fixed
        self._parameters = _parameters(function, entry)
        self._in_doubles = digits <= _DOUBLE_DIGITS
        self._bits = _DOUBLE_BITS if self._in_doubles else bits_for(digits + _GUARD_DIGITS)
        self._fine = max(digits, _DOUBLE_DIGITS) + _GUARD_DIGITS + (0 if self._in_doubles else _GUARD_DIGITS)
        self._numbers = mpmath.mp.clone()
        self._numbers.dps = self._fine
        # The function may take the frequency in several guises. They agree, so the formula needs only one.
        names = [*fixed, *self._parameters]
        spare = set(list(dict.fromkeys(name for name in names if name in FREQUENCIES))[1:])
        self._spelled = checked_spelling(entry, frozenset(names) - spare)
        self.trials = Trials(self._spelled, self._parameters.keys() - fixed.keys(), fixed)
        self.compared, self.refusal = 0, "none was drawn"

    def complaint(self, drawn: Point) -> str | None:
        """How the two disagree at this point; None if they agree, or if the formula has no value there."""
        try:
            arguments = {name: self._argument(drawn, name) for name in self._parameters}
            point = Point(self._spelled, {**self._fixed, **{name: _exact(name, x) for name, x in arguments.items()}})
            point.check(self._fine)
            expected = flat(point.result(self._fine))
        except (Undefined, NotConverged) as reason:
            self.refusal = str(reason)
            return None
        self.compared += 1
        try:
            got = self._call(arguments)
        except (ArithmeticError, TypeError, ValueError) as error:
            return self._report(arguments, f"raised {error!r}", expected)
        if len(got) == len(expected) and self._agree(got, expected, point):
            return None
        return self._report(arguments, ", ".join(map(self._text, got)), expected)

    def _argument(self, drawn: Point, name: str) -> Any:
        value = drawn.value(sp.Symbol(name), self._fine)
        if self.trials.is_whole(name):
            return int(value.number)
        if self._in_doubles:
            return float(value) if value.im == "0" and not self.trials.is_complex(name) else complex(value)
        with mpmath.workprec(self._bits):
            return +value.number

    def _call(self, arguments: Mapping[str, Any]) -> list[Any]:
        by_place = [arguments[name] for name, p in self._parameters.items() if p.kind is p.POSITIONAL_ONLY]
        by_name = {p.name: arguments[name] for name, p in self._parameters.items() if p.kind is not p.POSITIONAL_ONLY}
        with contextlib.nullcontext() if self._in_doubles else mpmath.workprec(self._bits):
            return flat(self._function(*by_place, **by_name))

    def _agree(self, got: list[Any], expected: list[Value], point: Point) -> bool:
        if (mine := scalars(got, self._numbers)) is None:
            return False
        true = [self._numbers.convert(value.number) for value in expected]
        largest = max(map(abs, true)) or 1
        tolerance = self._numbers.mpf(10) ** -self._digits
        excess = [abs(x - y) - tolerance * (abs(y) or largest) for x, y in zip(mine, true, strict=True)]
        if all(each <= 0 for each in excess):
            return True
        try:
            samples = [flat(point.spelled_value(f, self._fine)) for f in jittered(self._spelled.expression, self._bits)]
        except (Undefined, NotConverged):
            return False
        moved = [max(abs(y - sample[i].number) for sample in samples) for i, y in enumerate(true)]
        floor = self._numbers.ldexp(1, -self._bits)
        return all(e <= _SAFETY * (m + floor * abs(y)) for e, m, y in zip(excess, moved, true, strict=True))

    def _text(self, number: Any) -> str:
        return mpmath.nstr(number, self._fine) if isinstance(number, mpmath.mpf | mpmath.mpc) else str(number)

    def _report(self, arguments: Mapping[str, Any], got: str, expected: list[Value]) -> str:
        name, id = getattr(self._function, "__name__", "the function"), self._spelled.entry.id
        point = ", ".join(f"{self._parameters[symbol].name}={self._text(value)}" for symbol, value in arguments.items())
        shown = max(self._digits + 2, _DOUBLE_DIGITS)
        true = ", ".join(mpmath.nstr(value.number, shown) for value in expected)
        width = max(len(name), len(id)) + 1
        return (
            f"{name} does not agree with {id} to {self._digits} digits\n  at {point or 'the design point'}\n"
            f"  {name + ':':{width}} {got}\n  {id + ':':{width}} {true}"
        )


def _parameters(function: Callable[..., Any], entry: Entry) -> dict[str, inspect.Parameter]:
    """The parameters to be drawn, by symbol. One that is no symbol must have a default, and keeps it."""
    try:
        declared = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        raise InputError(f"function: {function!r} is not a function with named parameters") from None
    known = {*known_names(entry), *GEOMETRY}
    named = [p for p in declared if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    bound = getattr(function, "keywords", {})  # What functools.partial has set is not ours to move.
    wanted = [p for p in named if p.name not in bound and (p.default is p.empty or symbol_name(p.name) in known)]
    return by_symbol({p.name: p for p in wanted})


def _exact(name: str, argument: Any) -> sp.Expr:
    """The very number that the function gets: a double is not read as a decimal here."""
    if isinstance(argument, float | complex):
        return sp.Rational(Fraction(argument.real)) + sp.I * sp.Rational(Fraction(argument.imag))
    return exact_number(name, argument)
