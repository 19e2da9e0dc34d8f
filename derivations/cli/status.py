"""Exit statuses."""

from enum import IntEnum


class Status(IntEnum):
    """What a command tells the shell."""

    WELL = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
