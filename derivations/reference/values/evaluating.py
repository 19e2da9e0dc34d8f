"""The values of the catalogue's derived formulas, from Python."""

import contextlib
import itertools
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from derivations.reference.ranges import check_length, is_range
from derivations.reference.values.formulas import Spelling, names_in
from derivations.reference.values.points import Point, checked_spelling, known_names
from derivations.reference.values.settings import by_symbol, read_range, read_value
from derivations.reference.values.subjects import Subject, subject_of
from derivations.thesis import catalogue
from numerics.errors import InputError, NotConverged, Undefined
from numerics.value import Value, check_digits

if TYPE_CHECKING:
    from numpy.typing import NDArray


def evaluate(id: str, /, digits: int = 12, **values: object) -> Any:
    """The `Value` of an entry's derived formula; a list for a vector, and a list of rows for a matrix.

    A value is a number, or a text such as "20mm", "30deg", "2+3j" or "pi/2". Symbols that are not set take the
    thesis's design point, or follow from the catalogue. A range "FIRST:LAST:COUNT" gives a list of results.

    >>> print(evaluate("II.81", l="20mm", Y_s=0.531, beta_1=89.85))
    -0.224279533774 + 0.917631689104j
    >>> [str(value) for value in evaluate("II.25", digits=5, d="1mm:4mm:2")]
    ['0.013349', '0.012999']
    """
    done = evaluation(id, values, digits)
    return done.results if done.swept else done.results[0]


class EntryEvaluator:
    """An entry's derived formula as a function of its symbols. See `entry_evaluator`."""

    def __init__(self, id: str) -> None:
        self._entry = catalogue.find(id)
        self.id = self._entry.id
        #: The derived formula, in the thesis's symbols.
        self.expression = subject_of(self._entry).expression

    def __repr__(self) -> str:
        return f"entry_evaluator({self.id!r})"

    @property
    def names(self) -> list[str]:
        """The symbols that can be set: those of the formula, and those that they follow from."""
        return known_names(self._entry)

    def __call__(self, /, digits: int = 12, **values: object) -> Any:
        """What `evaluate` gives."""
        return evaluate(self.id, digits, **values)

    def sweep(self, /, **values: object) -> "NDArray[Any]":
        """Double-precision values over arrays in SI that broadcast; nan at a pole or outside the domain.

        A vector adds a last axis, and a matrix two.
        """
        from derivations.reference.values.sweeping import sweep  # NumPy and SciPy are slow to import.

        return sweep(self._entry, by_symbol(values))

    def function(self, library: str = "mpmath", /, *arguments: str) -> Callable[..., Any]:
        """A plain function on "mpmath" or "numpy", of these symbols or else of those in the formula, by alphabet."""
        from derivations.reference.values.export import exporting

        return exporting.function(self._entry, library, arguments)

    def source(self, language: str, /, *arguments: str) -> str:
        """Such a function with test values, as a file in "mpmath", "numpy", "c", "fortran" or "julia"."""
        from derivations.reference.values.export import exporting

        return exporting.source(self._entry, language, arguments)


def entry_evaluator(id: str) -> EntryEvaluator:
    """An entry's derived formula as a function, to be called at any digits or swept over NumPy arrays.

    >>> bloch = entry_evaluator("II.81")
    >>> print(bloch(l="20mm", digits=5), bloch.sweep(l=[0.01, 0.02]).round(3))
    -0.22480 + 1.3121j [ 0.623+1.054j -0.225+1.312j]
    """
    return EntryEvaluator(id)


@dataclass(frozen=True)
class Used:
    """The value that a symbol had, and where it came from."""

    value: Value | Fraction
    source: str


@dataclass(frozen=True)
class Evaluation:
    """An entry's values at the points of a sweep, or at one point, and what they were found with."""

    id: str
    title: str
    subject: Subject
    digits: int
    swept: tuple[str, ...]
    points: list[Point]
    results: list[Any]

    def settings(self, point: Point) -> dict[str, Value | Fraction]:
        """The swept symbols' values at one point."""
        return {name: _shown(point, name, self.digits) for name in self.swept}

    @property
    def used(self) -> dict[str, Used]:
        """The symbols that are the same at every point: first the inputs, then what follows from them."""
        point, spelled = self.points[0], self.points[0].spelled
        used = {}
        for name in sorted(spelled.inputs - set(self.swept), key=lambda name: (name not in spelled.chosen, name)):
            source = "set" if name in spelled.chosen else spelled.meanings[name].source
            used[name] = Used(_shown(point, name, self.digits), source)
        for name, form in reversed(spelled.steps.items()):
            if not names_in(form) & set(self.swept):
                with contextlib.suppress(Undefined, NotConverged):  # A pole on the way need not be one of the result.
                    used[name] = Used(point.spelled_value(form, self.digits), spelled.meanings[name].source)
        return used

    @property
    def idle(self) -> list[str]:
        """The symbols that were set and do not enter the result."""
        spelled = self.points[0].spelled
        return sorted(spelled.chosen - spelled.inputs - self.points[0].consulted)


def evaluation(
    id: str, values: Mapping[str, object], digits: int, progress: Callable[[int, int], None] | None = None
) -> Evaluation:
    """The entry at every combination of the ranges among the values; the last range runs fastest."""
    entry, digits, values = catalogue.find(id), check_digits(digits), by_symbol(values)
    choices = {
        name: read_range(name, value) if is_range(value) else [read_value(name, value)]
        for name, value in values.items()
    }
    check_length(math.prod(map(len, choices.values())))
    spelled = checked_spelling(entry, frozenset(values))
    points = [Point(spelled, dict(zip(choices, each, strict=True))) for each in itertools.product(*choices.values())]
    if len(points) > 1:
        points[-1].check(digits)  # A range that runs out of the domain is refused before the work, not after it.
    results = []
    for point in points:
        results.append(_result(spelled, point, digits))
        if progress is not None:
            progress(len(results), len(points))
    swept = tuple(name for name, value in values.items() if is_range(value))
    return Evaluation(entry.id, entry.title, spelled.subject, digits, swept, points, results)


def _result(spelled: Spelling, point: Point, digits: int) -> Any:
    point.check(digits)
    try:
        result = point.result(digits)
    except (InputError, NotConverged) as error:
        raise type(error)(f"{spelled.entry.id}: {error}") from None
    is_vector = spelled.expression.is_Matrix and spelled.expression.cols == 1
    return [row[0] for row in result] if is_vector else result


def _shown(point: Point, name: str, digits: int) -> Value | Fraction:
    exact = point.exact(name)
    if exact.is_Rational:
        return Fraction(exact.p, exact.q)
    value: Value = point.spelled_value(exact, digits)
    return value
