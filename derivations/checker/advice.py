"""Advice after a refutation: a simple repair, or the assumption that would save the claim."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice

import sympy as sp
from flint import acb

from derivations.checker.equality import decide_equality
from derivations.claims.domain import Point
from derivations.claims.kinds import Equality
from derivations.claims.result import Counterexample, Repair
from derivations.evidence.comparison import Outcome
from derivations.evidence.edits import edits
from derivations.evidence.survey import Survey
from numerics.errors import InputError, NotConverged
from numerics.precision import working_precision
from numerics.program import Program, compiled

_MOST_EDITS = 150
_UNITS = [
    unit * j for j in (1, sp.I) for unit in (1, sp.pi, 1 / sp.pi, sp.sqrt(2), sp.sqrt(sp.pi), sp.pi**2, sp.pi**-2)
]
_BITS = 128


def suggest_repair(claim: Equality, counterexample: Counterexample, seconds: float) -> Repair | None:
    """The first simple change to the right side after which the claim holds."""
    if isinstance(claim.right, sp.MatrixBase):
        return _repair_cell(claim, counterexample, seconds)
    survey = Survey(claim)
    point = {symbol: value for symbol, value in counterexample.point.items() if symbol.is_Symbol}
    try:
        left, right = survey.cells[0].values(point, _BITS)
    except NotConverged:
        return None
    candidates = _factors(claim, point, left, right)
    if not claim.right.has(sp.Integral, sp.Sum, sp.Product, sp.Limit):
        candidates = chain(candidates, islice(edits(claim.right), _MOST_EDITS))
    for change, edited in candidates:
        repaired = replace(claim, right=edited)
        if _fits(repaired, point, left) and decide_equality(repaired, seconds).verdict.holds:
            return Repair(change, edited)
    return None


def saving_assumption(claim: Equality, seconds: float) -> str | None:
    """The weakest of the usual assumptions under which the claim holds."""
    symbols = [s for s in claim.domain.linked(claim.symbols) if s in claim.symbols and s not in claim.domain.pinned]
    loose = [symbol for symbol in symbols if claim.domain.kind(symbol) == "complex"]
    trials = [{f"{s} real": sp.Q.real(s) for s in loose}, {f"{s} > 0": s > 0 for s in symbols if not s.is_positive}]
    for trial in trials:
        if trial and _holds(claim, trial, seconds):
            for name in list(trial):
                fewer = {other: condition for other, condition in trial.items() if other != name}
                trial = fewer if fewer and _holds(claim, fewer, seconds) else trial
            return ", ".join(trial)
    return None


def _holds(claim: Equality, conditions: dict[str, sp.Basic], seconds: float) -> bool:
    try:
        narrowed = replace(claim, domain=claim.domain.narrowed(*conditions.values()))
        return decide_equality(narrowed, seconds).verdict.holds
    except InputError:  # The extra assumption contradicts the user's own.
        return False


def _repair_cell(claim: Equality, counterexample: Counterexample, seconds: float) -> Repair | None:
    assert counterexample.cell is not None
    row, column = counterexample.cell
    cell = replace(claim, left=claim.left[row - 1, column - 1], right=claim.right[row - 1, column - 1])
    repair = suggest_repair(cell, counterexample, seconds)
    if repair is None:
        return None
    right = claim.right.as_mutable()
    right[row - 1, column - 1] = repair.right
    if not decide_equality(replace(claim, right=right), seconds).verdict.holds:
        return None
    return Repair(f"in row {row}, column {column}, {repair.change}", right.as_immutable())


def _fits(claim: Equality, point: Point, left: acb) -> bool:
    """A quick look at the one point, which spares most candidates the full check."""
    if claim.right.has(sp.nan, sp.zoo) or not claim.symbols <= point.keys():
        return False
    if claim.right.atoms(sp.core.function.AppliedUndef):
        return Survey(claim).cells[0].compare(point).outcome is Outcome.AGREE
    with working_precision(_BITS):
        return bool(Program([claim.right])(point)[0].overlaps(left))


def _factors(claim: Equality, point: Point, left: acb, right: acb) -> Iterator[tuple[str, sp.Expr]]:
    """Factors that account for the ratio at this point: a simple constant, perhaps times a power of a symbol."""
    if not (left.is_finite() and right.is_finite()) or left.contains(0) or right.contains(0):
        return
    powers = [symbol**power for power in (1, -1, 2, -2) for symbol in point if point[symbol] != 0]
    for power in (sp.S.One, *powers):
        for unit in _UNITS:
            with working_precision(_BITS):  # A point such as 10⁻²⁰⁰ has powers that doubles cannot hold.
                rest = complex(left / right / compiled(unit * power)(point)[0])
            if 1e-3 < abs(rest) < 1e3:
                guess = Fraction(rest.real).limit_denominator(64)
                if abs(rest - guess) < 1e-13 * abs(rest):
                    factor = sp.Rational(guess.numerator, guess.denominator) * unit * power
                    yield "change the sign" if factor == -1 else f"multiply it by {factor}", factor * claim.right
