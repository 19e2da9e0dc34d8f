"""The three ways in which a printed form can be wrong."""

from dataclasses import dataclass
from typing import Any, ClassVar

CLASSES = {
    "error": "Later results use the wrong form, or it is a final result, so it cannot be put down to the scan",
    "inherited": "Right reasoning from an earlier error",
    "slip": "Local: later results use the right form. Whether print or scan is at fault, the text cannot tell",
}


@dataclass(frozen=True, kw_only=True)
class Erratum:
    """What should have been printed, in the shape of what was; it goes through the same check."""

    kind: ClassVar[str]
    correct: Any
    why: str


class Error(Erratum):
    """A fault of the thesis itself."""

    kind = "error"


class Slip(Erratum):
    """A fault of the print or of the scan, with no consequences."""

    kind = "slip"


class Inherited(Erratum):
    """A consequence of an earlier error, which the entry names as ``inherits``."""

    kind = "inherited"
