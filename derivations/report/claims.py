"""The results of `check`: ``file:line: verdict`` for people and editors, and JSON for programs."""

import sys
from typing import Any

from derivations.documents.records import CheckedClaim, Checks, describe, printable
from derivations.report.counterexamples import counterexample_json

# So many unreadable lines are shown with their text, and so many of them for one reason.
_EXCERPTS, _ALIKE = 10, 2


class Listing:
    """Prints claims as they come. Lines that are unreadable for a reason met often enough are gathered for the end."""

    def __init__(self, verbose: bool) -> None:
        self._verbose = verbose
        self._unreadable: dict[tuple[str, str], list[int]] = {}

    def add(self, claim: CheckedClaim) -> None:
        """Print one claim, or hold it back."""
        if claim.error and not self._verbose:
            lines = self._unreadable.setdefault((claim.file, claim.error.reason), [])
            lines.append(claim.line)
            if len(lines) > _ALIKE:
                return
        text = describe(claim, self._verbose, sum(map(len, self._unreadable.values())) <= _EXCERPTS)
        if sys.stdout.isatty() and claim.verdict:
            from derivations.report.console import console, styled

            before, _, after = text.partition(f": {claim.verdict}")
            console().print(f"{before}: ", styled(claim.verdict), after, sep="", soft_wrap=True)
        else:
            print(text, flush=True)

    def close(self) -> None:
        """Print what was held back, a line for each reason."""
        for (file, reason), lines in self._unreadable.items():
            if rest := list(dict.fromkeys(lines[_ALIKE:])):
                also = f" (also on lines {', '.join(map(str, rest[1:]))})" if rest[1:] else ""
                print(printable(f"{file}:{rest[0]}: could not read it: {reason}{also}"))


def summary(checks: Checks) -> str:
    """The counts in a line."""
    counts = ", ".join(f"{count} {name}" for name, count in checks.counts.items() if count)
    return f"{len(checks)} claim{'s' * (len(checks) != 1)}: {counts}"


def claims_json(checks: Checks) -> dict[str, Any]:
    """The claims, and apart from them the lines that could not be read."""
    return {
        "claims": [_claim_json(claim) for claim in checks if not claim.error],
        "errors": [
            {"file": c.file, "line": c.line, "column": c.error.column, "source": c.source, "message": c.error.reason}
            for c in checks
            if c.error
        ],
        "counts": checks.counts,
    }


def _claim_json(claim: CheckedClaim) -> dict[str, Any]:
    result = claim.result
    body: dict[str, Any] = {
        "file": claim.file,
        "line": claim.line,
        "source": claim.source,
        "read_as": claim.read_as,
        "domain": claim.domain,
        "where": claim.where,
        "verdict": claim.verdict,
        "evidence": result.evidence if result else (),
        "labels": claim.labels,
        "link": claim.link and claim.link[0],
        "notes": claim.notes,
    }
    if result and result.counterexample:
        repair = result.repair and {"change": result.repair.change, "right": str(result.repair.right)}
        body |= {
            "counterexample": counterexample_json(result.counterexample),
            "holds_if": result.holds_if,
            "repair": repair,
        }
    if claim.readings:
        body["readings"] = [_claim_json(rival) for rival in claim.readings]
    return body
