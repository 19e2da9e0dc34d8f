"""What claim files and documents are made of."""

from dataclasses import dataclass, field
from enum import StrEnum

from derivations.readers.formulas.syntax import Row, Unreadable


class Role(StrEnum):
    """What a statement is there for."""

    CLAIM = "check"
    ASSUME = "assume"
    LET = "let"
    GIVEN = "given"
    FORGET = "forget"
    SKIP = "skip"
    #: An equation of a document, which may be a claim, a definition or a premise.
    UNMARKED = ""


@dataclass(frozen=True)
class Formula:
    """A parsed row, and which notation it was written in."""

    row: Row = ()
    is_latex: bool = False


@dataclass(frozen=True)
class Statement:
    """One formula with all that is said about it. Its offsets are into the whole source."""

    role: Role
    start: int
    end: int
    formula: Formula = field(default_factory=Formula)
    conditions: tuple[Formula, ...] = ()
    tolerance: str = ""
    labels: tuple[str, ...] = ()
    #: The labels that it is said to follow from.
    sources: tuple[str, ...] = ()
    #: Words beside the formula that may limit it and were not understood.
    remark: str = ""
    failure: Unreadable | None = None


#: Among a statement's sources: whatever went before it.
SO = "so"
