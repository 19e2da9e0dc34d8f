"""What a document is made of, whatever its format. Offsets are into the whole text of the project."""

from dataclasses import dataclass, field
from typing import TypeAlias

from lark import Token

from derivations.readers.notations.macros import Macros

#: The level of a heading that runs into its text, as that of an example or a theorem does.
RUN_IN = 6


@dataclass(frozen=True)
class Words:
    """Prose without its markup."""

    text: str


@dataclass(frozen=True)
class Break:
    """The end of a paragraph."""

    is_item: bool = False


@dataclass(frozen=True)
class Heading:
    """The title of a section, or of an example, a theorem or the like."""

    title: str
    level: int


@dataclass(frozen=True)
class Ending:
    """The end of the example, theorem or the like that had this title."""

    title: str


@dataclass(frozen=True)
class Reference:
    """A reference in the prose."""

    label: str


@dataclass(frozen=True, eq=False)
class Math:
    """A display, or mathematics within a sentence, with the macros that are in force there."""

    start: int
    end: int
    tokens: list[Token] = field(repr=False)
    macros: Macros = field(repr=False)
    is_display: bool
    #: Those that stand outside the formula, as Markdown's do.
    labels: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Comment:
    """One line of a comment, which may speak to the checker."""

    start: int
    text: str
    macros: Macros = field(repr=False)


@dataclass(frozen=True)
class Claims:
    """The lines of a claim file within a document."""

    start: int
    text: str


@dataclass(frozen=True)
class Unread:
    """Something that may hold formulas and is not read."""

    start: int
    end: int
    reason: str
    #: False if the author has asked for it, as by setting a display as code.
    is_fault: bool = True


Block: TypeAlias = Words | Break | Heading | Ending | Reference | Math | Comment | Claims | Unread
