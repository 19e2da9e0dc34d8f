"""The results of `check`: ``file:line: verdict`` for people and editors, and JSON for programs."""

from collections.abc import Iterable
from typing import Any

from derivations.documents.records import CheckedClaim, Checks, LineReference, describe, printable
from derivations.report.counterexamples import counterexample_json
from derivations.report.documents.review import Review, Skipped
from derivations.report.documents.terminal import print_line, print_review

# So many unreadable lines are shown with their text, and so many of them for one reason.
_EXCERPTS, _ALIKE = 10, 2


class Listing:
    """Prints claims as they come. Lines that are unreadable for a reason met often enough are gathered for the end."""

    def __init__(self, verbose: bool, quiet: bool) -> None:
        self._verbose, self._quiet = verbose, quiet
        self._unreadable: dict[tuple[str, str], list[int]] = {}

    def add(self, claim: CheckedClaim) -> None:
        """Print one claim, or hold it back."""
        if self._quiet and claim.is_well:
            return
        if claim.error and not self._verbose:
            lines = self._unreadable.setdefault((claim.file, claim.error.reason), [])
            lines.append(claim.line)
            if len(lines) > _ALIKE:
                return
        print_line(describe(claim, self._verbose, sum(map(len, self._unreadable.values())) <= _EXCERPTS))

    def add_review(self, review: Review) -> None:
        """Print all of one source."""
        if review.source.is_document:
            print_review(review, self._verbose, self._quiet)
        else:
            for claim in review.checks:
                self.add(claim)

    def close(self) -> None:
        """Print what was held back, a line for each reason."""
        for (file, reason), lines in self._unreadable.items():
            if rest := list(dict.fromkeys(lines[_ALIKE:])):
                also = f" (also on lines {', '.join(map(str, rest[1:]))})" if rest[1:] else ""
                print(printable(f"{file}:{rest[0]}: could not read it: {reason}{also}"))


def claims_json(checks: Checks, skipped: Iterable[Skipped] = ()) -> dict[str, Any]:
    """The claims, and apart from them the lines that could not be read and those that were left out."""
    return {
        "claims": [_claim_json(claim) for claim in checks if not claim.error],
        "errors": [
            {**_place(c), "column": c.error.column, "source": c.source, "message": c.error.reason}
            for c in checks
            if c.error
        ],
        "skipped": [{**_place(one.place), "written": one.written, "reason": one.reason} for one in skipped],
        "counts": checks.counts,
    }


def _place(place: CheckedClaim | LineReference) -> dict[str, Any]:
    return {"file": place.file, "line": place.line} | ({} if place.cell is None else {"cell": place.cell})


def _reference(reference: LineReference) -> dict[str, Any]:
    return _place(reference) | {"label": reference.label or None}


def _claim_json(claim: CheckedClaim) -> dict[str, Any]:
    result = claim.result
    body: dict[str, Any] = {
        **_place(claim),
        "source": claim.source,
        "written": claim.written,
        "read_as": claim.read_as,
        "domain": claim.domain,
        "where": claim.where,
        "verdict": claim.verdict,
        "evidence": result.evidence if result else (),
        "labels": claim.labels,
        "link": claim.link and claim.link[0],
        "notes": claim.notes,
        "assumed": claim.assumed,
        "follows_from": [*map(_reference, claim.follows_from)],
    }
    if result and result.counterexample:
        repair = result.repair and {"change": result.repair.change, "right": str(result.repair.right)}
        body |= {
            "counterexample": counterexample_json(result.counterexample),
            "holds_if": result.holds_if,
            "repair": repair,
            "repaired": claim.repaired or None,
            "held_against": [*map(_reference, claim.held_against)],
        }
    if claim.carries:
        body["carries"] = _reference(claim.carries)
    if claim.readings:
        body["readings"] = [_claim_json(rival) for rival in claim.readings]
    return body
