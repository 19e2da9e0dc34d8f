"""Working precision without side effects on the caller."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import flint

#: Below this, two wrong estimates could agree by chance.
LEAST_BITS_TO_COMPARE = 64

# python-flint keeps one precision for the whole process, so threads take turns.
_TURN = threading.RLock()
# One mark for each open `working_precision`, outermost first.
_OPEN: list[object] = []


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
        callers, depth, mark = flint.ctx.prec, len(_OPEN), object()
        try:
            _OPEN.append(mark)
            flint.ctx.prec = bits
            yield
        finally:
            # An interrupt can strand an inner one until it is collected, long after the outer one has put things back.
            if _OPEN[depth : depth + 1] == [mark]:
                flint.ctx.prec = callers
                del _OPEN[depth:]
