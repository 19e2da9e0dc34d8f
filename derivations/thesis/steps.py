"""The steps of a derivation, which it records while it computes them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

import sympy as sp

from derivations.claims.kinds import Side
from derivations.thesis.lines import Line
from derivations.thesis.notation import as_latex as line_as_latex
from derivations.thesis.notation import as_text, inline
from derivations.thesis.ranges import Ranges, written

Value = TypeVar("Value", bound=Side)


@dataclass(frozen=True)
class Step:
    """One step of a derivation: what it does, in a few words, and the line that it gives."""

    does: str
    line: Line

    @property
    def gives(self) -> str:
        """The line in the plain text that ``--claim`` reads."""
        return as_text(self.line)

    @property
    def gives_latex(self) -> str:
        """The line as LaTeX."""
        return line_as_latex(self.line)


@dataclass
class Record:
    """What one derivation has done. A step without a left side is about the subject of the entry."""

    steps: list[tuple[str, Side | None, str, Side]] = field(default_factory=list)
    #: Whether the last step gives the result, with names for its big parts.
    is_abridged: bool = False


_RECORD: ContextVar[Record] = ContextVar("record")


@contextmanager
def recording() -> Iterator[Record]:
    """The record of the steps that are taken inside."""
    token = _RECORD.set(record := Record())
    try:
        yield record
    finally:
        _RECORD.reset(token)


def step(does: str, value: Value, of: Side | None = None, over: Ranges = (), relation: str = "=") -> Value:
    """The value, recorded as that of the entry's subject, or of ``of``, where it stands under these ranges.

    >>> x = sp.Symbol("x")
    >>> with recording() as record:
    ...     square = step("multiply out", sp.expand((x + 1) ** 2), of=(x + 1) ** 2)
    >>> record.steps
    [('multiply out', (x + 1)**2, '=', x**2 + 2*x + 1)]
    """
    _RECORD.get(Record()).steps.append((does, of, relation, written(over, value)))
    return value


def vanishes(does: str, value: Value, over: Ranges = ()) -> Value:
    """The value, recorded as being zero."""
    step(does, sp.S.Zero, of=written(over, value))
    return value


def equate(does: str, left: Side, right: Side) -> Side:
    """The difference of the two, which are recorded as being equal."""
    return left - step(does, right, of=left)


def root(expression: sp.Expr, unknown: sp.Expr) -> sp.Expr:
    """The value of the unknown at which an expression that is linear in it vanishes.

    >>> x, y = sp.symbols("x y")
    >>> root(2 * x - y, x)
    y/2
    """
    stand_in = sp.Dummy()
    linear = expression.subs(unknown, stand_in)
    slope = linear.diff(stand_in)
    if slope.has(stand_in):
        raise ValueError(f"{expression} is not linear in {unknown}")
    return -linear.subs(stand_in, 0) / slope


def solve(expression: sp.Expr, unknown: sp.Expr) -> sp.Expr:
    """The same, recorded."""
    return step(f"solve for {inline(unknown)}", root(expression, unknown), of=unknown)


def abridged(
    does: str,
    result: Value,
    parts: Mapping[sp.Expr, sp.Expr] | None = None,
    known: Mapping[sp.Expr, sp.Expr] | None = None,
) -> Value:
    """A result in full, recorded with names for its big parts: letters, or functions such as f(θ).

    The ``parts`` are defined in steps of their own; what is ``known`` has been shown before.
    """
    for name, meaning in (parts or {}).items():
        step(f"write {inline(name)} for short", meaning, of=name)
    step(does, result)
    _RECORD.get(Record()).is_abridged = True
    for name, meaning in reversed([*(known or {}).items(), *(parts or {}).items()]):
        if name.is_Symbol:
            result = result.xreplace({name: meaning})
        else:
            result = result.replace(name.func, sp.Lambda(name.args, meaning))
    return result
