"""A checked claim in words, as ``file:line: verdict`` with the reasons below it."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from derivations.checker.result import Verdict

if TYPE_CHECKING:
    from derivations.api.checking.records import CheckedClaim

_EXCERPT = 100
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """A user's text without the characters that would steer a terminal."""
    return _CONTROL.sub("?", text)


def describe(claim: "CheckedClaim", verbose: bool = False, with_excerpt: bool = True) -> str:
    """One line for a claim that is well; for any other, indented lines on why follow it."""
    if claim.error:
        head = f"{claim.file}:{claim.line}:{claim.error.column}: could not read it: {claim.error.reason}"
        more = list(_excerpt(claim.source, claim.error.column)) * with_excerpt
    else:
        link = " (link {} of {})".format(*claim.link) if claim.link else ""
        head = f"{claim.file}:{claim.line}: {claim.verdict}{link}: {_reading(claim)}"
        more = list(details(claim, verbose))
    return printable("\n    ".join([head, *more]))


def _reading(claim: "CheckedClaim") -> str:
    return claim.read_as + (f"  [{claim.domain}]" if claim.domain else "")


def details(claim: "CheckedClaim", verbose: bool) -> Iterator[str]:
    """Why the verdict is what it is, line by line."""
    if claim.where and claim.verdict is not Verdict.PREMISE and not claim.readings:
        yield f"where {'; '.join(claim.where)}"
    if result := claim.result:
        is_told = verbose or claim.verdict in (Verdict.UNDECIDED, Verdict.PREMISE)
        steps = [line for line in result.evidence if line.startswith(("follows", "does not follow", "provided"))]
        if evidence := result.evidence if is_told else steps:
            yield "; ".join(evidence)
        if result.counterexample:
            yield str(result.counterexample)
        if result.holds_if:
            yield f"it holds if {result.holds_if}"
        if result.repair:
            yield f"possible repair: {result.repair.change}, to give {result.repair.right}"
    for rival in claim.readings:
        where = f" where {'; '.join(rival.where)}" if rival.where else ""
        yield f"{rival.verdict} if read as {_reading(rival)}{where}"
    yield from claim.notes


def _excerpt(source: str, column: int) -> Iterator[str]:
    start = max(0, column - 1 - _EXCERPT // 2) if len(source) > _EXCERPT else 0
    yield source[start : start + _EXCERPT]
    yield " " * (column - 1 - start) + "^"
