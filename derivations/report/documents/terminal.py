"""A checked document in the terminal: the findings, then what is left open, then what was assumed."""

import sys
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher

from derivations.claims.result import Verdict
from derivations.documents.records import CheckedClaim, LineReference, printable
from derivations.report.documents.review import Review, in_order, where

_WIDTH, _LONGEST_EXCERPT, _LABEL = 120, 300, 13


def print_review(review: Review, verbose: bool, quiet: bool) -> None:
    """With ``verbose`` every line follows with its evidence; ``quiet`` leaves out what was assumed."""
    paragraphs = [list(_finding(review, claim)) for claim in review.of(Verdict.REFUTED)]
    if verbose:
        paragraphs.append(list(_every_line(review)))
    else:
        paragraphs += [list(_unreadable(review)), list(_left_open(review, quiet))]
    if not quiet:
        paragraphs.append(list(_assumed(review)))
    if not (quiet or len(review.checks) or review.skipped):
        paragraphs.append([f"{review.source.name} has no displayed formula"])
    for paragraph in filter(None, paragraphs):
        for line in paragraph:
            print_line(printable(line))
        print()


def print_line(line: str) -> None:
    """On a terminal, the verdict after a ``file:line:`` is in its colour."""
    verdict = next((verdict for verdict in Verdict if f": {verdict}" in line.partition("\n")[0]), None)
    if verdict and sys.stdout.isatty() and not line.startswith(" "):
        from derivations.report.console import console, styled

        before, _, after = line.partition(f": {verdict}")
        console().print(f"{before}: ", styled(verdict), after, sep="", soft_wrap=True)
    else:
        print(line, flush=True)


def _finding(review: Review, claim: CheckedClaim) -> Iterator[str]:
    assert claim.result is not None
    yield f"{where(claim)}: refuted: {review.headline(claim)}"
    yield _field("written", claim.written)
    if claim.repaired:
        yield _field("repair", claim.repaired)
        yield from _pointer(claim.written, claim.repaired)
    elif claim.result.repair:
        yield _field("repair", claim.result.repair.change)
    for reference in in_order(claim.held_against):
        yield _field(review.lines([reference], claim), _shortened(review.written(reference)))
    if claim.counterexample:
        yield _field("values", claim.counterexample.describe())
    if claim.result.holds_if:
        yield _field("holds if", claim.result.holds_if)
    if carriers := review.carriers(claim):
        yield _field("carried to", review.lines(carriers, claim))
    if not claim.repaired:
        yield _field("read as", claim.read_as)


def _pointer(written: str, repaired: str) -> Iterator[str]:
    """Carets under the change, if it is in one place and the line is short enough not to wrap."""
    changes = [code for code in SequenceMatcher(None, written, repaired, False).get_opcodes() if code[0] != "equal"]
    if changes and changes[-1][4] - changes[0][3] < 20 and len(repaired) + _LABEL + 4 <= _WIDTH:
        yield _field("", " " * changes[0][3] + "^" * max(1, changes[-1][4] - changes[0][3]))


def _unreadable(review: Review) -> Iterator[str]:
    for reason, (first, *rest) in review.grouped(lambda claim: [claim.error.reason] if claim.error else []).items():
        assert first.error is not None
        yield f"{where(first)}:{first.error.column}: could not read it: {reason}"
        yield f"    {_shortened(first.written, _WIDTH - 4)}"
        if others := [claim for claim in rest if where(claim) != where(first)]:
            yield from _wrapped(f"also on {review.lines(others, first)}")


def _left_open(review: Review, quiet: bool) -> Iterator[str]:
    if undecided := [claim for claim in review.of(Verdict.UNDECIDED) if not claim.carries]:
        yield f"Undecided in {review.source.name} (-v says why):"
        yield from _wrapped(review.lines(undecided))
    if not quiet and review.skipped:
        places: dict[str, list[LineReference]] = defaultdict(list)
        for skipped in review.skipped:
            places[skipped.reason].append(skipped.place)
        yield f"Skipped in {review.source.name}:"
        for reason, lines in places.items():
            yield from _wrapped(f"{review.lines(lines)}: {reason}")


def _assumed(review: Review) -> Iterator[str]:
    items = [f"{text} ({lines})" for lines, text in review.assumptions().items()]
    if premises := review.of(Verdict.PREMISE):
        items.insert(0, f"as premises: {review.lines(premises)}")
    if review.source.borrowed:
        items.append(f"the macros of {', '.join(review.source.borrowed)}")
    if items:
        yield f"Assumed in {review.source.name}:"
        yield from (line for item in items for line in _wrapped(item))


def _every_line(review: Review) -> Iterator[str]:
    entries = [(s.place.span, [f"{where(s.place)}: skipped: {s.written}", f"    {s.reason}"]) for s in review.skipped]
    for claim in review.checks:
        link = " (link {} of {})".format(*claim.link) if claim.link else ""
        column = f":{claim.error.column}" if claim.error else ""
        lines = [f"{where(claim)}{column}: {claim.verdict or 'could not read it'}{link}: {claim.written}"]
        lines += [f"    read as {claim.read_as}" + f"  [{claim.domain}]" * bool(claim.domain)] * bool(claim.read_as)
        entries.append((claim.span, lines + [f"    {reason}" for reason in review.reasons(claim)]))
    return (line for _, lines in sorted(entries, key=lambda entry: entry[0]) for line in lines)


def _field(name: str, text: str) -> str:
    return f"    {name + '  ':{_LABEL}}{text}"


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, _WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 6, break_on_hyphens=False)


def _shortened(text: str, most: int = _LONGEST_EXCERPT) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
