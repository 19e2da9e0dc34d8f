"""Working precision without side effects on the caller."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import flint

# python-flint keeps one precision for the whole process, so threads take turns.
_TURN = threading.RLock()


def bits_for(digits: int) -> int:
    """The bits that carry this many decimal digits.

    >>> bits_for(15)
    50
    """
    return math.ceil(digits * math.log2(10))


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Run Arb at this precision, and put the caller's back afterwards."""
    with _TURN:
        callers = flint.ctx.prec
        try:
            flint.ctx.prec = bits
            yield
        finally:
            flint.ctx.prec = callers
