"""What is exported, in no language yet: a formula, its arguments, and values to test it with."""

import contextlib
import random
from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from derivations.reference.values.formulas import Spelling, names_in, spelling
from derivations.reference.values.points import Point, checked_spelling, evaluator_of
from derivations.reference.values.settings import UNITS, symbol_name
from derivations.reference.values.subjects import subject_of
from derivations.thesis.entry import Entry
from derivations.thesis.statements import Checked
from numerics.errors import InputError, NotConverged
from numerics.functions.zeros import besseljzero
from numerics.value import Value

#: The digits of a test's results, of its arguments, and those that code in doubles must reach.
RESULT_DIGITS, _ARGUMENT_DIGITS, TEST_DIGITS = 20, 6, 9
_TESTS, _TRIES = 3, 60
#: How far a value moves, in powers of ten, where the domain lies away from the design point.
_DECADES = ((-2.5, 0.7), (-2.5, 0.7), (1, 6))
_TYPICAL = {"m": 0.02, "1/m": 200.0}
_GEOMETRY = {"a": 0.014, "f": 9.25e9, "d": 0.001, "l": 0.02}


@dataclass(frozen=True)
class Sample:
    """Exact arguments, and the results for them."""

    arguments: list[sp.Expr]
    results: list[Value]

    @property
    def tolerance(self) -> str:
        """The error that code in doubles may make in any of them."""
        return f"{(max(abs(complex(value)) for value in self.results) or 1) * 0.1**TEST_DIGITS:.1e}"


@dataclass(frozen=True)
class Routine:
    """A function with one result or several; those of a matrix run row by row."""

    entry: Entry
    arguments: list[sp.Symbol]
    results: list[sp.Expr]
    #: Empty for one number.
    shape: tuple[int, ...]
    description: list[str]
    samples: list[Sample]

    @property
    def name(self) -> str:
        """The entry's id as an identifier."""
        return self.entry.id.replace("'", "_prime").replace(".", "_").replace("-", "_")


def routine(entry: Entry, names: Sequence[str]) -> Routine:
    """The formula in these arguments, or without any in its own symbols. The other symbols take their defaults."""
    names = [symbol_name(name) for name in names] or sorted(names_in(subject_of(entry).expression))
    if len(set(names)) < len(names):
        raise InputError(f"an argument is named twice in {', '.join(names)}")
    spelled = checked_spelling(entry, frozenset(names))
    if spelled.expression.has(sp.Integral, sp.Sum):
        hint = f"; make {' and '.join(spelled.integrals)} an argument" if spelled.integrals else ""
        raise InputError(
            f"{entry.id} cannot be exported: it holds an integral or a sum, which a library's rule gets wrong{hint}. "
            "`eval` gives its values"
        )
    inputs = {symbol.name: symbol for symbol in spelled.expression.free_symbols}
    arguments = [_typed(spelled, inputs.get(name, sp.Symbol(name, real=True))) for name in names]
    fixed = {name: spelled.default(name) for name in sorted(inputs.keys() - set(names))}
    by_name = fixed | {symbol.name: symbol for symbol in arguments}
    form = spelled.expression.xreplace({symbol: by_name[name] for name, symbol in inputs.items()})
    form = _in_real_functions(form.replace(_is_j_at_its_zero, lambda _: sp.S.Zero))
    shape = () if not form.is_Matrix else form.shape[:1] if form.cols == 1 else form.shape
    description = [
        f"({entry.id}) {entry.title}",
        f"Gives {spelled.subject.name}{', row by row' if len(shape) == 2 else ''}.",
        *filter(None, [spelled.subject.remark]),
        *([f"Arguments in SI: {', '.join(map(_with_unit, names))}."] if names else []),
        *(f"Fixed: {_with_unit(name)} = {sp.sstr(sp.N(x, 12), full_prec=False)}" for name, x in fixed.items()),
        "The arguments are not checked against the formula's domain.",
    ]
    results = list(form) if shape else [form]
    return Routine(entry, arguments, results, shape, description, _samples(spelled, arguments))


def _is_j_at_its_zero(part: sp.Basic) -> bool:
    """Doubles would leave noise there."""
    at_a_zero = isinstance(part, sp.besselj) and isinstance(part.argument, besseljzero)
    return at_a_zero and part.argument.args[0] == part.order


def _in_real_functions(form: sp.Expr) -> sp.Expr:
    """With J and Y of a real argument wherever they serve, as every language has those. θ lies between 0 and π."""
    form = form.replace(lambda part: isinstance(part, sp.sin) and str(part.args[0]) == "theta", sp.Abs)
    return form.replace(
        lambda part: isinstance(part, sp.hankel2) and part.argument.is_nonnegative,
        lambda part: sp.besselj(*part.args) - sp.I * sp.bessely(*part.args),
    )


def _with_unit(name: str) -> str:
    return f"{name} ({UNITS[name]})" if name in UNITS else name


def _typed(spelled: Spelling, symbol: sp.Symbol) -> sp.Symbol:
    """Real or whole also where only the entry's domain says so."""
    statement = spelled.entry.statement
    if symbol.is_real or symbol.name in spelled.complex or not isinstance(statement, Checked):
        return symbol
    kind = statement.domain.kind(symbol)
    return symbol if kind == "complex" else sp.Symbol(symbol.name, **{kind: True})


def _samples(spelled: Spelling, arguments: list[sp.Symbol]) -> list[Sample]:
    """Seeded points of the domain, as near the design point as the entry lets them be."""
    draw, samples, refusal = random.Random(0), [], ""
    for attempt in range(_TRIES if arguments else 1):
        try:
            values = _drawn(spelled.entry, arguments, draw, wildly=attempt >= 2 * _TESTS)
            point = Point(spelled, values)
            point.check(RESULT_DIGITS)
            function = evaluator_of(spelled.expression)
            found = function(*(point.exact(symbol.name) for symbol in function.symbols), digits=RESULT_DIGITS)
        except (InputError, NotConverged) as error:
            refusal = str(error)
            continue
        results = [found] if isinstance(found, Value) else [cell for row in found for cell in row]
        samples.append(Sample(list(values.values()), results))
        if len(samples) == _TESTS:
            break
    if not samples:
        raise NotConverged(f"no test values were found for {spelled.entry.id}: {refusal}")
    return samples


def _drawn(entry: Entry, arguments: list[sp.Symbol], draw: random.Random, wildly: bool) -> dict[str, sp.Expr]:
    """What follows from the geometry is moved a little from its value there, and the rest is of a typical size."""
    design = {name: sp.Rational(str(value)) for name, value in _GEOMETRY.items()}
    usual = Point(spelling(entry, frozenset(design)), design)
    values = {}
    for symbol in arguments:
        size: complex = _TYPICAL.get(UNITS.get(symbol.name, ""), 1.0) * draw.uniform(0.3, 1)
        with contextlib.suppress(InputError):
            size = complex(usual.value(symbol, _ARGUMENT_DIGITS)) or size
        size *= 10 ** draw.uniform(*draw.choice(_DECADES)) if wildly and draw.random() < 0.4 else draw.uniform(1, 1.1)
        turns = [complex(1, draw.uniform(0.1, 0.4)), *([1, 1j, -1j] if wildly else [])]
        size = size.real if symbol.is_real else size * draw.choice(turns)
        real, imaginary = (sp.Rational(f"{part:.{_ARGUMENT_DIGITS}g}") for part in (size.real, size.imag))
        values[symbol.name] = sp.Integer(draw.randint(1, 3)) if symbol.is_integer else real + sp.I * imaginary
    return values
