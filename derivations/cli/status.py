"""Exit statuses."""

from collections.abc import Iterable
from enum import IntEnum


class Status(IntEnum):
    """What a command tells the shell."""

    WELL = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3

    @classmethod
    def of(cls, unsettled: Iterable[str]) -> "Status":
        """The status for the verdicts that are not well: a refutation outranks an undecided."""
        verdicts = set(unsettled)
        return cls.REFUTED if "refuted" in verdicts else cls.UNDECIDED if verdicts else cls.WELL
