"""The checker in processes of its own, which can be stopped even in the middle of compiled code."""

import os
import pickle
import select
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Generic, Self, TypeVar

from derivations.checker.decide import ADVICE_SECONDS, decide
from derivations.checker.time_limits import OutOfTime
from derivations.claims.kinds import Claim
from derivations.claims.result import Result, Verdict
from numerics.errors import InputError, Stopped
from numerics.parallel import usable_cores
from numerics.processes import Process

T = TypeVar("T")
# A fresh interpreter has its imports to do, and a job's own limit should come first.
_GRACE_SECONDS = 2.0


@dataclass(eq=False)
class Job(Generic[T]):
    """A call that a worker has been given."""

    worker: "Worker"
    function: Callable[..., T]
    arguments: tuple[Any, ...]
    seconds: float
    #: Once it is done: what it gave, and what it raised.
    outcome: tuple[Any, Exception | None] | None = None

    def done(self) -> bool:
        """Whether the result is there without waiting."""
        self.worker.advance()
        return self.outcome is not None

    def result(self) -> T:
        """What the function gives or raises; OutOfTime if it had to be stopped, and Stopped if its process died."""
        while self.outcome is None:
            self.worker.advance(self)
        value, failure = self.outcome
        if failure is not None:
            raise failure
        return value

    def settle(self, work: Callable[[], T]) -> None:
        """Keep what comes of the work."""
        try:
            self.outcome = work(), None
        except Exception as failure:
            is_late = isinstance(failure, Stopped) and failure.is_late
            self.outcome = None, OutOfTime(f"out of time after {self.seconds:g} s") if is_late else failure


class Worker:
    """Does jobs, in a process for each core. Without ``hard_stop`` it does each in this one, when it is waited for."""

    def __init__(self, hard_stop: bool) -> None:
        self._most = usable_cores() if hard_stop else 0
        self._owner = os.getpid()
        self._idle: list[Process] = []
        self._busy: dict[Process, Job[Any]] = {}
        self._waiting: deque[Job[Any]] = deque()

    def __enter__(self) -> Self:
        # Now, before a time limit starts its thread and rules out the quick way to start.
        self._idle = [Process() for _ in range(self._most)]
        return self

    def __exit__(self, *_: object) -> None:
        for process in (*self._idle, *self._busy):
            process.stop()
        self._idle, self._busy = [], {}

    def decide(self, claim: Claim, seconds: float, advise: bool = True) -> Result:
        """The checker's result; undecided if it runs over its time."""
        allowed = seconds + 2 * min(seconds, ADVICE_SECONDS) * advise
        try:
            result = self.submit(_decide, claim, seconds, advise, seconds=allowed).result()
        except OutOfTime:
            return Result(claim, Verdict.UNDECIDED, (f"out of time after {seconds:g} s",))
        except Stopped as failure:
            return Result(claim, Verdict.UNDECIDED, (str(failure),))
        return replace(result, claim=claim) if self._most else result

    def submit(self, function: Callable[..., T], *arguments: Any, seconds: float) -> Job[T]:
        """Have a module's function called. It should keep to the seconds itself, and is stopped soon after them."""
        job = Job(self, function, arguments, seconds)
        if self._most:
            self._waiting.append(job)
            self.advance()
        return job

    def advance(self, awaited: Job[Any] | None = None) -> None:
        """Take the answers that are there and hand out more jobs. If a job is awaited, wait for one answer."""
        if self._owner != os.getpid():  # We are a copy, and the processes belong to the original.
            self._owner, self._most, self._idle, self._busy = os.getpid(), min(self._most, 1), [], {}
        if awaited is not None and awaited not in self._waiting and awaited not in self._busy.values():
            awaited.settle(lambda: awaited.function(*awaited.arguments))
            return
        for process in self._ready(awaited is not None):
            job = self._busy.pop(process)
            try:
                job.settle(process.answer)
            finally:  # An answer that was half read must not pass for the next one.
                if job.outcome is None or isinstance(job.outcome[1], (OutOfTime, Stopped)):
                    process.stop()
                else:
                    self._idle.append(process)
        while self._waiting and len(self._busy) < self._most:
            self._hand_out(self._waiting.popleft())

    def _ready(self, waits: bool) -> list[Process]:
        if self._most < 2 or not self._busy:  # Only where we can fork can pipes be watched.
            return list(self._busy) * waits
        return select.select(list(self._busy), [], [], None if waits else 0)[0]

    def _hand_out(self, job: Job[Any]) -> None:
        process = self._idle.pop() if self._idle else Process()
        self._busy[process] = job
        try:
            process.ask(job.function, *job.arguments, seconds=job.seconds + _GRACE_SECONDS)
        except (pickle.PicklingError, AttributeError, RecursionError):  # A caller's own function class cannot be sent.
            del self._busy[process]
            self._idle.append(process)


def _decide(claim: Claim, seconds: float, advise: bool) -> Result:
    try:
        return decide(claim, seconds, advise)
    except InputError:
        raise
    except Exception as fault:  # One claim that trips SymPy must not cost the rest of the file.
        return Result(claim, Verdict.UNDECIDED, (fault_in_words(fault),))


def fault_in_words(fault: Exception) -> str:
    """The reason to give for a line on which our own code has failed."""
    return f"a fault in rederive, please report it: {type(fault).__name__}: {str(fault).strip()[:200]}"
