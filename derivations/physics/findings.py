"""A verdict on a line, with what it rests on."""

from dataclasses import dataclass

from derivations.claims.kinds import Claim
from derivations.claims.result import Result, Verdict


@dataclass(frozen=True)
class Finding:
    """A result, the lines that it follows from or was held against, and what was assumed for it."""

    result: Result
    follows_from: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()


def premise(claim: Claim, reason: str) -> Finding:
    """The claim is taken as given, for this reason."""
    return Finding(Result(claim, Verdict.PREMISE, (reason,)))


def undecided(claim: Claim, reason: str) -> Finding:
    """There is no verdict, for this reason."""
    return Finding(Result(claim, Verdict.UNDECIDED, (reason,)))
