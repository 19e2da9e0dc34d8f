"""A checked document as one page: its own text in order, with each verdict beside its line."""

import re
from bisect import bisect_right
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from markupsafe import Markup

from derivations.claims.result import Verdict
from derivations.documents.records import CheckedClaim, Checks, LineReference
from derivations.readers.files.blocks import (
    RUN_IN,
    Block,
    Break,
    Claims,
    Comment,
    Heading,
    Math,
    Reference,
    Unread,
    Words,
)
from derivations.report.documents.review import Review, in_order
from derivations.report.documents.typesetting import Line, lines_of, written_out
from derivations.report.web.mathml import marked, mathml
from derivations.report.web.page import render

_BULLET = "• "


@dataclass(frozen=True)
class Note:
    """What is said of one formula. Its text is plain, and is escaped by the template."""

    verdict: str
    place: str
    reasons: Sequence[str]
    anchor: str = ""
    #: Typeset formulas, each under a name.
    formulas: Sequence[tuple[str, Markup]] = ()
    #: The LaTeX of the repair, to copy.
    repaired: str = ""


@dataclass
class Row:
    """One line of a display. Its sides are MathML, or else plain text."""

    left: str
    right: str
    number: int
    labels: Sequence[str] = ()
    notes: list[Note] = field(default_factory=list)


@dataclass
class Part:
    """A "heading", a "paragraph" or a "display"."""

    kind: str
    words: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    level: int = 0


def document_page(reviews: Sequence[Review]) -> str:
    """The page's HTML."""
    counts = Checks(claim for review in reviews for claim in review.checks).counts
    sheets = [_Sheet(review, number) for number, review in enumerate(reviews, 1)]
    return render("document.html", sheets=sheets, counts={name: count for name, count in counts.items() if count})


class _Sheet:
    """One source, laid out."""

    def __init__(self, review: Review, number: int) -> None:
        self.review, self.source = review, review.source
        self.parts: list[Part] = []
        notes = [self._note(claim, f"f{number}-{place}") for place, claim in enumerate(review.checks, 1)]
        self.findings = [note for note in notes if note.verdict == "refuted"]
        self.unreadable = [note for note in notes if note.verdict == "unreadable"]
        self.assumed = review.assumptions()
        placed = list(zip(self._offsets(), notes, strict=True))
        placed += [(s.place.span[0], Note("skipped", review.lines([s.place]), [s.reason])) for s in review.skipped]
        self._waiting = deque(sorted(placed, key=lambda pair: pair[0]))
        for block in self.source.blocks or ():
            self._add(block)
        self._plain_lines(len(self.source.text) + 1)

    def _offsets(self) -> Iterator[int]:
        """Where each record belongs: at its relation sign, if it has one."""
        signs = {
            (statement.start, statement.end): [node.at for node in statement.formula.row if node.kind == "relation"]
            for statement in self.source.statements()
        }
        for claim in self.review.checks:
            own = signs.get(claim.span, [])[(claim.link or (1,))[0] - 1 :]
            yield max([*own[:1], claim.span[0]])

    def _note(self, claim: CheckedClaim, anchor: str) -> Note:
        review = self.review
        place = review.lines([claim]) + (", link {} of {}".format(*claim.link) if claim.link else "")
        read_as = [f"read as {claim.read_as}"] * bool(claim.read_as)
        if claim.verdict is not Verdict.REFUTED:
            return Note(claim.verdict or "unreadable", place, [*review.reasons(claim), *read_as], anchor)
        assert claim.result is not None
        reasons = [review.headline(claim)]
        formulas: list[tuple[str, Markup]] = []
        if claim.repaired:
            macros = self.source.macros_at(claim.span[0])
            [wrong], [right] = marked(*([written_out(text, macros)] for text in (claim.written, claim.repaired)))
            formulas += [("written", wrong), ("repair", right)]
        elif claim.result.repair:
            reasons.append(f"possible repair: {claim.result.repair.change}")
        formulas += [self._cited(line, claim) for line in in_order(claim.held_against) if self.source.is_document]
        reasons += [f"it fails {claim.counterexample}"] * bool(claim.counterexample)
        reasons += [f"it holds if {claim.result.holds_if}"] * bool(claim.result.holds_if)
        if carriers := review.carriers(claim):
            reasons.append(f"the slip is carried to {review.lines(carriers, claim)}")
        return Note("refuted", place, reasons + read_as * (not claim.repaired), anchor, formulas, claim.repaired)

    def _cited(self, line: LineReference, claim: CheckedClaim) -> tuple[str, Markup]:
        latex = written_out(self.review.written(line), self.source.macros_at(line.span[0]))
        return self.review.lines([line], claim), mathml(latex)

    def _add(self, block: Block) -> None:
        if isinstance(block, Math):
            self._formula(block)
        elif isinstance(block, Words):
            words = self._last("paragraph").words
            if words == [_BULLET] and re.match(r"\s*\d+[.)]", block.text):
                words.clear()  # The item has a number of its own.
            words.append(_printed(block.text))
        elif isinstance(block, Reference):
            self._last("paragraph").words.append(block.label)
        elif isinstance(block, Heading):
            self.parts.append(Part("heading", [_printed(block.title)], level=min(block.level + 1, RUN_IN)))
        elif isinstance(block, (Comment, Claims)):
            self._plain_lines(block.start + len(block.text))
        elif isinstance(block, Unread):
            self._plain_lines(block.end)
        else:
            self.parts.append(Part("paragraph", [_BULLET] * (isinstance(block, Break) and block.is_item)))

    def _formula(self, block: Math) -> None:
        self._plain_lines(block.start)
        lines = lines_of(block.tokens, block.macros)
        if not (block.is_display or (self._waiting and self._waiting[0][0] < block.end)):
            latex = " ".join(line.left + line.right for line in lines)
            self._last("paragraph").words.append(mathml(latex).replace(Markup(' displaystyle="true"'), "", 1))
            return
        rows = [self._row(line, block) for line in lines]
        rows[0].labels = [*block.labels, *rows[0].labels]
        starts = [line.start for line in lines]
        while self._waiting and self._waiting[0][0] < block.end:
            at, note = self._waiting.popleft()
            rows[max(0, bisect_right(starts, at) - 1)].notes.append(note)
        self.parts.append(Part("display", rows=rows))

    def _row(self, line: Line, block: Math) -> Row:
        left, right = (mathml(side) if side else "" for side in (line.left, line.right))
        return Row(left, right, self.source.place(max(line.start, block.start)).line, line.labels)

    def _plain_lines(self, end: int) -> None:
        """What has a verdict before this offset and is no display, such as a claim or a missing file."""
        while self._waiting and self._waiting[0][0] < end:
            at, note = self._waiting.popleft()
            place = self.source.place(at)
            self.parts.append(Part("display", rows=[Row("", place.text, place.line, notes=[note])]))

    def _last(self, kind: str) -> Part:
        if not self.parts or self.parts[-1].kind != kind:
            self.parts.append(Part(kind))
        return self.parts[-1]


def _printed(words: str) -> str:
    """Quotation marks and dashes as TeX prints them."""
    return words.replace("``", '"').replace("''", '"').replace("---", "—").replace("--", "–")
