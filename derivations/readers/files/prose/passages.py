"""The prose between two displays as sentences, in which each piece of mathematics is a numbered mark."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from lark import Token

from derivations.readers.files.blocks import Break, Math, Reference, Words
from derivations.readers.files.displays.equations import Equation
from derivations.readers.files.displays.statements import cut
from derivations.readers.formulas.syntax import Row, Unreadable, split
from derivations.readers.notations.latex import parse_tokens
from derivations.readers.notations.latex_tokens import math_tokens
from derivations.readers.notations.macros import Stream

#: Stands for mathematics, and for a reference.
MARK, REFERENCE = r"⟦(\d+)⟧", r"⟪(\d+)⟫"
_SENTENCE_END = re.compile(
    r"(?<!\b[Ee]q)(?<!\b[Ee]qs)(?<!\b[Ee]qn)(?<!\b[Ff]ig)(?<!\bcf)(?<!i\.e)(?<!e\.g)(?<!\bvs)(?<!\bSec)(?<!r\.t)(?<!s\.t)"
    r"[.!?][\"')]*(?:\s+(?![a-z\s])|\s*$)|¶"
)
_LONGEST_INLINE, _LONGEST_SENTENCE = 400, 1000


@dataclass(eq=False)
class Inline:
    """Mathematics within a sentence."""

    block: Math

    @cached_property
    def tokens(self) -> list[Token]:
        """Its tokens, less a closing stop; none if it cannot be read."""
        try:
            tokens = math_tokens(Stream.of(self.block.tokens, self.block.macros)) if self._is_short else []
        except Unreadable:
            return []
        while tokens and tokens[-1].type in ("STOP", "COMMA", "SEMICOLON", "SPACE", "QUAD"):
            tokens.pop()
        return tokens

    @cached_property
    def row(self) -> Row:
        """Its syntax tree; empty if it cannot be read."""
        try:
            return parse_tokens(self.tokens) if self.tokens else ()
        except Unreadable:
            return ()

    @property
    def signs(self) -> list[str]:
        """Its relation signs."""
        has_any = any(token.type == "RELATION" for token in self.tokens)
        return [node.text for node in self.row if node.kind == "relation"] if has_any else []

    @property
    def subjects(self) -> list[Row]:
        """What it speaks of: x and y in "x, y > 0", and k in "0 < k < 1"."""
        sides = split(self.row, "relation")
        is_between = len(sides) == 3 and not any(node.is_name for node in sides[0])
        return [part for part in split(sides[is_between], "comma") if part]

    def equations(self) -> list[Equation]:
        """Its equations, as in a display."""
        try:
            return cut(self.block.tokens, self.block.macros) if self.tokens else []
        except Unreadable:
            return []

    @property
    def _is_short(self) -> bool:
        return len(self.block.tokens) <= _LONGEST_INLINE


@dataclass
class Passage:
    """Words, mathematics and references, from one display or heading to the next."""

    text: str = ""
    inlines: list[Inline] = field(default_factory=list)
    references: list[str] = field(default_factory=list)

    def add(self, block: Words | Break | Reference | Math) -> None:
        """Add a block at the end."""
        if isinstance(block, Words):
            self.text += re.sub(r"\s+", " ", re.sub("[⟦⟧⟪⟫¶]", "", block.text.replace("’", "'")))
        elif isinstance(block, Break):
            self.text += "¶"
        elif isinstance(block, Reference):
            self.text += f"⟪{len(self.references)}⟫"
            self.references.append(block.label)
        else:
            last = "".join(block.tokens[-3:]).rstrip()[-2:]
            stop = last[-1] if re.fullmatch(r"[^\\t.]?[.,;]", last) else ""
            self.text += f"⟦{len(self.inlines)}⟧{stop}"
            self.inlines.append(Inline(block))

    def sentences(self) -> list[str]:
        """The sentences, each with its full stop."""
        ends = [match.end() for match in _SENTENCE_END.finditer(self.text)]
        parts = (self.text[start:end] for start, end in zip([0, *ends], [*ends, None], strict=True))
        sentences = (" ".join(part.replace("¶", "").split()).lstrip(".,;: ") for part in parts)
        return [sentence[-_LONGEST_SENTENCE:] for sentence in sentences if re.search(r"\w", sentence)]

    def cited(self, sentence: str) -> list[str]:
        """The labels that a sentence refers to, by a command or by a number in brackets."""
        found = re.findall(
            rf"{REFERENCE}|\((\d+(?:\.\d+)*[a-z]?)\)|\b[Ee]q(?:uation|n)?s?\.? (\d+(?:\.\d+)*)", sentence
        )
        return [self.references[int(mark)] if mark else number or bare for mark, number, bare in found]


def bare(text: str) -> str:
    """Some prose without its mathematics and references."""
    return " ".join(re.sub(f"{MARK}|{REFERENCE}|¶", " ", text).split())
