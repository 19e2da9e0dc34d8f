"""A time budget that stops pure-Python work in any thread."""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import TypeVar

from numerics.errors import NotConverged
from numerics.processes import CLOCK_FACTOR, work_time

T = TypeVar("T")
_NAG_SECONDS = 0.1
# A thread that is starting still has its parent's id. It would take an interrupt meant for that, and never start.
_STARTING = threading.Lock()


class OutOfTime(Exception):
    """The work ran past its budget."""


class _Interrupt(BaseException):
    """Not an Exception, so that SymPy's broad handlers let it pass."""


class Budget:
    """Some seconds of processor time, counted from now."""

    def __init__(self, seconds: float) -> None:
        self._work_ends = work_time() + seconds
        self._clock_ends = time.monotonic() + CLOCK_FACTOR * seconds

    @property
    def left(self) -> float:
        """The seconds that are left; negative once they are spent."""
        return min(self._work_ends - work_time(), self._clock_ends - time.monotonic())


@cache
def _hush_lost_interrupts() -> None:
    """One that lands in a destructor is lost and sent again, and one in a constructor trips z3's destructor."""
    report = sys.unraisablehook

    def is_ours(lost: "sys.UnraisableHookArgs") -> bool:
        return isinstance(lost.exc_value, _Interrupt) or getattr(lost.object, "__module__", "") == "z3.z3"

    sys.unraisablehook = lambda lost: None if is_ours(lost) else report(lost)


def within(seconds: float, work: Callable[[], T]) -> T:
    """The result of the work, or OutOfTime. Budgets may nest."""

    class Expired(_Interrupt):
        """A class of its own, so that an inner budget lets it pass."""

    worker = ctypes.c_ulong(threading.get_ident())
    finished = threading.Event()
    running, budget = [True], Budget(seconds)

    def interrupt() -> None:
        patience = seconds
        while not finished.wait(patience) and running[0]:
            patience = max(budget.left, 0.005)
            if budget.left <= 0:
                _hush_lost_interrupts()
                with _STARTING:
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(Expired))
                patience = _NAG_SECONDS  # A destructor or a bare except may have swallowed it.

    watchdog = threading.Thread(target=interrupt, daemon=True)
    try:
        try:
            with _STARTING:
                watchdog.start()
            return work()
        finally:
            running[0] = False
            finished.set()
            if watchdog.is_alive():  # An outer budget may have run out before it was started.
                watchdog.join()
    except Expired:
        raise OutOfTime(f"out of time after {seconds:g} s") from None


def attempt(seconds: float, work: Callable[[], T]) -> T | None:
    """The result of work that we can do without: None if it runs out of time or meets a limit of the numerics."""
    try:
        return within(seconds, work)
    except (OutOfTime, NotConverged, RecursionError):
        return None
