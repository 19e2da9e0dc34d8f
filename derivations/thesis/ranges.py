"""The sums and integrals round a term: their limits are derived, and compared with the printed ones."""

from itertools import groupby
from typing import Any, NamedTuple

import sympy as sp

from derivations.claims.kinds import Side
from derivations.thesis.symbols import n


class Range(NamedTuple):
    """One sum or integral without what stands under it."""

    operator: type
    variable: sp.Symbol
    low: sp.Expr
    high: sp.Expr
    #: What the differential carries with it, such as the a of a dφ.
    element: sp.Expr = sp.S.One


#: The outermost comes first.
Ranges = tuple[Range, ...]


def summed(variable: sp.Symbol, low: sp.Expr | int, high: sp.Expr | int) -> Ranges:
    """A sum."""
    return (Range(sp.Sum, variable, sp.S(low), sp.S(high)),)


def integrated(variable: sp.Symbol, low: sp.Expr | int, high: sp.Expr | int, element: sp.Expr = sp.S.One) -> Ranges:
    """An integral."""
    return (Range(sp.Integral, variable, sp.S(low), sp.S(high), element),)


def renamed(ranges: Ranges, old: sp.Symbol, new: sp.Symbol) -> Ranges:
    """The same ranges with another letter for one variable."""
    return tuple(each._replace(variable=new) if each.variable == old else each for each in ranges)


def under(ranges: Ranges, term: Side) -> Side:
    """The whole sum or integral, with all of the term inside; of a matrix, that of each cell."""
    if isinstance(term, sp.MatrixBase):
        return term.applyfunc(lambda cell: under(ranges, cell))
    for operator, variable, low, high, element in reversed(ranges):
        term = operator(term * element, (variable, low, high))
    return term


def written(ranges: Ranges, term: Side) -> Side:
    """The same as one writes it, with each factor before the signs that it does not concern.

    >>> n, z, l, beta_n = sp.symbols("n z l beta_n")
    >>> written(summed(n, 0, 9) + integrated(z, 0, 1), beta_n * z / l)
    Integral(z, (z, 0, 1))*Sum(beta_n, (n, 0, 9))/l
    """
    if isinstance(term, sp.MatrixBase):
        return term.applyfunc(lambda cell: written(ranges, cell))
    for _, alike in groupby(reversed(ranges), key=lambda each: each.operator):
        group = tuple(alike)[::-1]
        term = sinc_written_out(term) * sp.prod(each.element for each in group)
        varying = [symbol for symbol in term.free_symbols if any(_varies(symbol, each.variable) for each in group)]
        front, inside = term.as_independent(*varying, as_Add=False) if varying else (1, term)
        term = front * under(tuple(each._replace(element=sp.S.One) for each in group), inside)
    return term


def sinc_written_out(side: Any) -> Any:
    """With sin x / x written out, so that its x cancels; only the weight of harmonic n stays in one piece."""
    if not isinstance(side, (sp.Expr, sp.MatrixBase)):
        return side
    return side.xreplace({call: sp.sin(*call.args) / call.args[0] for call in side.atoms(sp.sinc) if not call.has(n)})


def _varies(symbol: sp.Symbol, variable: sp.Symbol) -> bool:
    """Letters hide what they depend on: βₙ on n and on γₙ, a spectrum on γₙ, a field on the place."""
    hidden = {
        "n": "_n" in symbol.name,
        "gamma_n": symbol.name in ("beta_n", "c", "c_ext"),
        "z": symbol.name.startswith(("E_", "H_")),
        "theta": symbol.name in ("S", "X", "E_1", "gamma"),
    }
    return symbol == variable or hidden.get(variable.name, False)


def taken_apart(whole: sp.Expr) -> tuple[Ranges, sp.Expr]:
    """The ranges and the term of a product that ends in sums and integrals.

    >>> n, l = sp.symbols("n l")
    >>> taken_apart(sp.Sum(n, (n, 0, 9)) / l)[1]
    n/l
    """
    front, inside = whole.as_independent(sp.Sum, sp.Integral, as_Add=False)
    if not isinstance(inside, (sp.Sum, sp.Integral)) or any(len(limit) != 3 for limit in inside.limits):
        return (), whole
    inner, term = taken_apart(inside.function)
    return (*(Range(inside.func, *limit) for limit in reversed(inside.limits)), *inner), front * term
