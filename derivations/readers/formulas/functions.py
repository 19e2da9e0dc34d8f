"""The functions and constants that have names: the rows of the table, applied to terms."""

from collections.abc import Callable, Sequence
from functools import cache

import sympy as sp

from derivations.claims.written import called, unworked
from derivations.readers.formulas import guards
from derivations.readers.formulas.syntax import Unreadable
from derivations.readers.formulas.terms import Term, commas
from numerics.functions.heads import many_valued, turns
from numerics.functions.rows import Cut, Formula, Row
from numerics.functions.table import ROWS, elementary

CIRCULAR = elementary.CIRCULAR
_ROWS = {name: row for row in ROWS for name in (row.name, *row.words.split())}
_OF_MATRICES: dict[str, Callable[..., sp.Expr]] = {
    "det": lambda matrix: matrix.det(method="berkowitz"),
    **dict.fromkeys(("trace", "tr", "Tr"), lambda matrix: matrix.trace()),
    "transpose": lambda matrix: matrix.T,
    "adjoint": lambda matrix: matrix.H,
}
_WITH_LISTS = ("hyper", "hyper_regularized", "meijerg")

FUNCTIONS: dict[str, Callable[..., sp.Expr]] = {
    **{name: row.function for name, row in _ROWS.items()},
    **_OF_MATRICES,
    "eye": lambda size: sp.ImmutableMatrix(sp.eye(range(guards.LARGEST_DEGREE).index(size))),
}

CONSTANTS = {
    **{name: getattr(sp, name) for name in ("pi", "oo", "EulerGamma", "Catalan", "GoldenRatio")},
    **dict.fromkeys(("inf", "infinity", "Infinity"), sp.oo),
    "Pi": sp.pi,
}


def call(name: str, arguments: Sequence[Term]) -> Term:
    """A named function of some arguments."""
    row, values = _ROWS.get(name), [argument.value for argument in arguments]
    name = row.name if row else {"tr": "trace", "Tr": "trace"}.get(name, name)
    text = f"{name}({commas(arguments)})"
    if name in ("conjugate", "re", "im") and len(values) == 1 and values[0].is_Matrix:
        return Term(values[0].applyfunc(FUNCTIONS[name]), text)
    _check_kinds(name, values)
    try:
        if row is None:
            return Term(guards.applied(FUNCTIONS[name], *values), text)
        return _on_another_sheet(row, arguments, text) or _applied(row.function, arguments, text)
    except TypeError:
        raise Unreadable(f"{name} does not take {len(values)} argument{'s' * (len(values) != 1)} like these") from None


def _check_kinds(name: str, values: Sequence[sp.Expr]) -> None:
    if name in ("det", "trace") and values[0].is_Matrix and not values[0].is_square:
        raise Unreadable(f"{name} takes a square matrix")
    if any(value.is_Matrix != (name in _OF_MATRICES) for value in values):
        raise Unreadable(f"{name} takes {'a matrix' if name in _OF_MATRICES else 'no matrix'}")
    lists = 2 * (name in _WITH_LISTS)
    if [isinstance(value, sp.Tuple) for value in values] != [place < lists for place in range(len(values))]:
        raise Unreadable(f"{name} takes {'two lists and a number' if lists else 'no list'}")


def _applied(function: Formula, arguments: Sequence[Term], text: str) -> Term:
    values = [argument.value for argument in arguments]
    if isinstance(function, type) or any(isinstance(value, sp.Tuple) for value in values):
        term = Term(guards.applied(function, *values), text)
    else:
        general, slots = _general(function, len(values))
        term = Term(guards.substituted(general, dict(zip(slots, values, strict=True))), text)
    if any(value in guards.INFINITIES for value in values):  # Then a limit is meant, which no ball can give.
        return term
    return term.written_as(called(function, *(argument.written for argument in arguments)))


@cache
def _general(formula: Formula, count: int) -> tuple[sp.Expr, list[sp.Dummy]]:
    slots = [sp.Dummy() for _ in range(count)]
    return formula(*slots), slots


def _on_another_sheet(row: Row, arguments: Sequence[Term], text: str) -> Term | None:
    """f(z exp(πih)) is f continued along the turn, as the handbooks mean it. Elementary functions stay principal."""
    if row in elementary.ROWS or not (row.continued or row.cut in (Cut.LEFT, Cut.LEFT_OF_ONE)) or row.variable != -1:
        return None
    *parameters, argument = arguments
    start, half_turns = _turning(argument.written)
    if half_turns == 0 or (row.name in ("besselj", "besseli") and parameters and parameters[0].value.is_Integer):
        return None
    count = Term(turns(start.doit(deep=True), half_turns), "").written_as(unworked(turns, start, half_turns))
    if row.continued:
        return None if count.value == 0 else _applied(row.continued, [count, *arguments], text)
    if (half_turns.is_Rational and abs(half_turns) < 1) or row.name == "loggamma":
        return None
    return _applied(many_valued, [_applied(row.function, arguments, text)], text)


def _turning(tree: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """z and h, where the tree is z exp(πih) and h is a fraction or holds only names."""
    half_turns, others = sp.S.Zero, []
    for factor in sp.Mul.make_args(tree):
        share = sp.expand_mul(factor.args[0].doit() / (sp.pi * sp.I)) if isinstance(factor, sp.exp) else sp.I
        if share.has(sp.I, sp.pi):
            others.append(factor)
        else:
            half_turns += share
    return unworked(sp.Mul, *others) if len(others) > 1 else sp.Mul(*others), half_turns
