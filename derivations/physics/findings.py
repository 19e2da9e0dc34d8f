"""A verdict on a line, with what it rests on."""

from dataclasses import dataclass

import sympy as sp

from derivations.claims.kinds import Claim
from derivations.claims.result import Result, Verdict


@dataclass(frozen=True)
class Finding:
    """A result, the lines that it follows from or was held against, and what was assumed for it."""

    result: Result
    follows_from: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    #: Both sides after the repair, which may be one of the left side.
    repaired: tuple[sp.Expr, sp.Expr] | None = None


def premise(claim: Claim, reason: str) -> Finding:
    """The claim is taken as given, for this reason."""
    return Finding(Result(claim, Verdict.PREMISE, (reason,)))


def undecided(claim: Claim, reason: str) -> Finding:
    """There is no verdict, for this reason."""
    return Finding(Result(claim, Verdict.UNDECIDED, (reason,)))
