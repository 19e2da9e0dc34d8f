"""The variable of an operator, and operators on the cells of a matrix."""

from collections.abc import Callable

import sympy as sp

from derivations.readers.formulas.syntax import Row, Unusual

USUAL_VARIABLES = ("x", "z", "t")


def variable_in(row: Row, at: int) -> str:
    """The name that is all there is in a row."""
    if len(row) != 1 or not row[0].is_name or row[0].without("sub", "prime").marks:
        raise Unusual("a variable is expected here", row[0].at if row else at)
    return row[0].name


def by_cell(value: sp.Expr, operator: Callable[[sp.Expr], sp.Expr]) -> sp.Expr:
    return value.applyfunc(operator) if value.is_Matrix else operator(value)
