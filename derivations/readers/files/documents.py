"""The blocks of a document as statements: its displays, its prose, and the comments that speak to the checker."""

import re
from dataclasses import replace

from derivations.readers.files.blocks import Block, Claims, Comment, Ending, Heading, Math, Unread
from derivations.readers.files.claim_files import LineReader, claim_file, is_directive, merged
from derivations.readers.files.displays.equations import Equation
from derivations.readers.files.displays.items import JOINTS, flat, relations
from derivations.readers.files.displays.spans import Spans
from derivations.readers.files.displays.statements import NO_RELATION, cut, for_each_sign, statement_of
from derivations.readers.files.prose.narration import Narration
from derivations.readers.files.prose.passages import bare
from derivations.readers.formulas.statements import Cue, Role, Statement
from derivations.readers.formulas.syntax import Unreadable

_ADDRESSED = re.compile(r"\s*rederive\s*:?\s", re.IGNORECASE)
_BARE_MARK = re.compile(r"(?:check|given|skip|so|forget\s+\S+(?:\s*,\s*\S+)*)\s*")
#: After so many words, a display that starts with "=" may carry on something else than the display before.
_FARTHEST_LINK = 40


def document(blocks: list[Block]) -> list[Statement]:
    """The statements of a document, in the order in which they are to be read."""
    reader = _Reader()
    for block in blocks:
        reader.take(block)
    return reader.finish()


class _Reader:
    def __init__(self) -> None:
        self.narration = Narration()
        #: What a comment has said about the next formula.
        self.mark: Statement | None = None
        #: The equations of the latest display, with their spans and its mark. The next display may carry them on.
        self.waiting: list[tuple[Equation, tuple[int, int], Statement | None]] = []
        self.last: Equation | None = None

    def take(self, block: Block) -> None:
        if isinstance(block, Math) and (block.is_display or self.mark is not None):
            self._display(block)
        elif isinstance(block, Comment):
            self._comment(block)
        elif isinstance(block, Claims):
            self._directives(claim_file(block.text, block.start))
        elif isinstance(block, Unread):
            frame = Statement(
                Role.UNMARKED if block.is_fault else Role.SKIP, block.start, block.end, remark=block.reason
            )
            self._directives(
                [replace(frame, failure=Unreadable(block.reason, block.start) if block.is_fault else None)]
            )
        elif isinstance(block, (Heading, Ending)):
            self._hand_over()
            self.narration.add_title(block)
            self.last = None
        elif not self.waiting or isinstance(block, Math) or re.search(r"\w", getattr(block, "text", "")):
            self._hand_over()
            self.narration.passage.add(block)

    def finish(self) -> list[Statement]:
        if self.mark is not None:
            self._directives([replace(self.mark, failure=Unreadable("no formula follows", self.mark.start))])
        self._hand_over()
        self.narration.close()
        return self.narration.statements

    def _directives(self, statements: list[Statement]) -> None:
        self._hand_over()
        self.narration.add_directives(statements)

    def _comment(self, comment: Comment) -> None:
        text = comment.text.lstrip("% \t")
        addressed = _ADDRESSED.match(text + " ")
        if not (addressed or _BARE_MARK.fullmatch(text) or is_directive(text)):
            return
        text = text[addressed.end() :] if addressed else text
        start, lines = comment.start + len(comment.text) - len(text), LineReader(comment.macros)
        frame, body, _ = lines.frame(text, start, Role.UNMARKED)
        if body.strip():
            self._directives(lines.statements(text, start))
        else:
            self.mark = replace(frame, role=Role.CLAIM) if frame.sources or frame.tolerance else frame

    def _display(self, block: Math) -> None:
        mark, self.mark = self.mark, None
        frame = Statement(Role.UNMARKED, block.start, block.end, labels=block.labels)
        try:
            equations, spans = cut(block.tokens, block.macros), Spans(block.tokens)
        except Unreadable as failure:
            return self._alone(replace(frame, failure=failure), mark)
        if not equations:
            return self._alone(replace(frame, role=Role.SKIP, remark=NO_RELATION), mark)
        equations[0].labels += block.labels
        found = [(equation, spans.around(flat(equation.items)), mark) for equation in equations]
        if self._is_carried_on(equations[0]) and mark is None:
            (more, (_, end), _), (chain, (start, _), first_mark) = found.pop(0), self.waiting.pop()
            chain.extend(more.items)
            chain.add_condition(more.conditions)
            chain.labels += more.labels
            chain.remarks += more.remarks
            self.waiting += [(chain, (start, end), first_mark), *found]
        else:
            self._hand_over()
            self._borrow_left_side(equations[0])
            self.waiting = found
        self.last = self.waiting[-1][0]

    def _is_carried_on(self, equation: Equation) -> bool:
        """Whether a display right after another is only its next line."""
        if not self.waiting or equation.is_implied:
            return False
        first, has_sign = equation.items[0], bool(relations(equation.items))
        is_open = self.waiting[-1][0].items[-1].kind in JOINTS
        return (
            is_open
            or first.kind in ("RELATION", "TIMES")
            or (first.kind == "SIGN" and (first.text == "+" or not has_sign))
        )

    def _borrow_left_side(self, equation: Equation) -> None:
        """A display that starts with "=" after some words has the last side of the chain before as its left side."""
        if equation.items[0].kind == "RELATION" and self.last:
            items = self.last.items[:-1] if self.last.items[-1].kind == "RELATION" else self.last.items
            start = max((place + 1 for place, item in enumerate(items) if item.kind == "RELATION"), default=0)
            equation.items[:0] = items[start:]
            equation.link = equation.link.CONSEQUENCE
            if len(bare(self.narration.passage.text).split()) > _FARTHEST_LINK:
                equation.remarks.append("a left side taken from the display before")

    def _alone(self, statement: Statement, mark: Statement | None) -> None:
        self._hand_over()
        self.narration.add_display([_marked(statement, mark)], [""])
        self.last = None

    def _hand_over(self) -> None:
        if self.waiting:
            found = [
                (statement, " ".join(equation.words))
                for equation, span, mark in self.waiting
                for statement in for_each_sign(_marked(statement_of(equation, span), mark))
            ]
            self.narration.add_display([statement for statement, _ in found], [words for _, words in found])
            self.waiting = []


def _marked(statement: Statement, mark: Statement | None) -> Statement:
    if mark is None or statement.is_inline or statement.role is Role.SKIP:
        return statement
    if mark.role is Role.SKIP:
        return replace(statement, role=Role.SKIP, remark="a comment says to skip it", failure=None)
    is_definition = statement.cue is Cue.ASSUMPTION and mark.role is Role.CLAIM
    return statement if is_definition else merged(mark, statement)
