"""Derivatives, integrals, sums, products and limits, left unevaluated for the checker."""

from derivations.readers.formulas.calculus.call_forms import written_as_call
from derivations.readers.formulas.calculus.derivatives import derivative, derivative_at, differential
from derivations.readers.formulas.calculus.limits import approach, evaluated, limit, tending
from derivations.readers.formulas.calculus.ranges import laplace_transform, ranged, summed
from derivations.readers.formulas.calculus.variables import USUAL_VARIABLES, variable_in

__all__ = [
    "USUAL_VARIABLES",
    "approach",
    "derivative",
    "derivative_at",
    "differential",
    "evaluated",
    "laplace_transform",
    "limit",
    "ranged",
    "summed",
    "tending",
    "variable_in",
    "written_as_call",
]
