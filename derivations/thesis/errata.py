"""The three ways in which a printed form can be wrong."""

from dataclasses import dataclass, field
from typing import Any, ClassVar


@dataclass(frozen=True, kw_only=True)
class Erratum:
    """What should have been printed, in the shape of what was; it goes through the same check."""

    kind: ClassVar[str]
    correct: Any
    why: str


class Error(Erratum):
    """Later results use the wrong form, or it is a final result, so it cannot be put down to the scan."""

    kind = "error"


class Slip(Erratum):
    """Later results use the right form: a slip of the print or of the scan."""

    kind = "slip"


@dataclass(frozen=True)
class Inherited(Erratum):
    """Right reasoning from an earlier error, named by the id of its entry."""

    kind = "inherited"
    source: str = field(kw_only=False)
