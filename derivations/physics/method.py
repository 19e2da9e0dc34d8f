"""What the methods have in common: each reduces an equation to scalars, which the checker then decides."""

import random
from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.domain import Domain
from derivations.claims.kinds import Equality
from derivations.claims.result import Result, Verdict
from derivations.physics.elimination import Grounds
from derivations.physics.problem import Problem
from numerics.errors import InputError, NotConverged
from numerics.precision import working_precision
from numerics.program import Program

_BITS = 96


@dataclass(frozen=True)
class Support:
    """Why an equation holds."""

    verdict: Verdict
    evidence: tuple[str, ...]
    grounds: Grounds = field(default_factory=Grounds)
    assumed: tuple[str, ...] = ()
    #: The coordinates that it needs, if these are not the likeliest for its notation.
    frame: str = ""


class Method(ABC):
    """One way to tell whether equations hold wherever the lines of a problem do. It may raise OutOfReach."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def residue(self, left: sp.Expr, right: sp.Expr) -> tuple[list[sp.Expr], Grounds]:
        """Scalars that are all zero if the equation holds."""

    @abstractmethod
    def support(self, left: sp.Expr, right: sp.Expr) -> Support | None:
        """Why the equation holds, if it is found to."""

    @abstractmethod
    def refutation(self, left: sp.Expr, right: sp.Expr) -> Result | None:
        """A case in which the lines hold and the equation fails, if one is found."""

    def vanishing(self, values: list[sp.Expr], domain: Domain) -> Result | None:
        """The checker's result that some scalars are all zero; None unless they are."""
        values = list(dict.fromkeys(value for value in values if value != 0))
        if not values:
            return Result(Equality(sp.S.Zero, sp.S.Zero), Verdict.PROVED, ("the difference is zero",))
        if not may_vanish(values, domain):
            return None
        column = sp.ImmutableMatrix(values)
        try:
            result = self.problem.setting.decide(Equality(column, 0 * column, domain=domain))
        except InputError:
            return None
        return result if result.verdict.holds else None


def may_vanish(values: list[sp.Expr], domain: Domain) -> bool:
    """A glance at one point with positive values, which spares the checker nearly all that is false."""
    whole = sp.Tuple(*values)
    if whole.has(sp.nan, sp.zoo):
        return False
    if domain.pinned or whole.has(sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs, sp.Piecewise):
        return True
    unknown = whole.atoms(AppliedUndef, sp.Derivative)
    if any(not isinstance(part, AppliedUndef) and not isinstance(part.expr, AppliedUndef) for part in unknown):
        return True
    whole = whole.xreplace({part: sp.Symbol(str(part)) for part in unknown})
    point = {symbol: _glance(symbol, domain) for symbol in whole.free_symbols}
    if domain.relations and not domain.admits(point):
        return True
    try:
        with working_precision(_BITS):
            return all(not ball.is_finite() or ball.contains(0) for ball in Program(list(whole))(point))
    except (InputError, NotConverged):
        return True


def _glance(symbol: sp.Symbol, domain: Domain) -> sp.Expr:
    number = random.Random(symbol.name).randint(30, 140)
    return sp.Integer(2 + number % 3) if domain.kind(symbol) == "integer" else sp.Rational(number, 101)
