"""The checker in a process of its own, which can be stopped even in the middle of compiled code."""

import io
import multiprocessing
import pickle
import signal
import sys
from dataclasses import replace
from functools import partial
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, Self

from sympy.functions.special.polynomials import OrthogonalPolynomial

from derivations.checker.decide import ADVICE_SECONDS, decide
from derivations.checker.time_limits import CLOCK_FACTOR
from derivations.claims.kinds import Claim
from derivations.claims.result import Result, Verdict
from numerics.errors import InputError

# After its budget the checker may still spend a little on advice.
_GRACE_SECONDS = 1.0


class Worker:
    """Decides claims one at a time. Without ``hard_stop``, or where processes cannot fork, it does so in this one."""

    def __init__(self, hard_stop: bool) -> None:
        self._forks = hard_stop and sys.platform != "win32"
        self._child: tuple[BaseProcess, Connection] | None = None
        self._is_waiting = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def decide(self, claim: Claim, seconds: float, advise: bool = True) -> Result:
        """The checker's result; undecided if it runs over its time."""
        if not self._forks:
            return _decide(claim, seconds, advise)
        if self._is_waiting:  # A caller's own budget cut the last wait short; that answer must not pass for this one.
            self._stop()
        _, pipe = self._child = self._child or self._start()
        self._is_waiting = True
        try:
            pipe.send_bytes(_packed((claim, seconds, advise)))
            if pipe.poll(CLOCK_FACTOR * seconds + _GRACE_SECONDS + 2 * min(seconds, ADVICE_SECONDS) * advise):
                answer = pipe.recv()
                self._is_waiting = False
                if isinstance(answer, InputError):
                    raise answer
                return replace(answer, claim=claim)
            reason = f"out of time after {seconds:g} s"
        except (pickle.PicklingError, AttributeError):  # A caller's own function class cannot be sent.
            return _decide(claim, seconds, advise)
        except (EOFError, OSError):
            reason = "the checker stopped without an answer; it may have run out of memory"
        self._stop()
        return Result(claim, Verdict.UNDECIDED, (reason,))

    def _start(self) -> tuple[BaseProcess, Connection]:
        context = multiprocessing.get_context("fork")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, ours), daemon=True)
        process.start()
        theirs.close()
        return process, ours

    def _stop(self) -> None:
        if self._child is not None:
            (process, pipe), self._child = self._child, None
            process.kill()
            process.join()
            pipe.close()


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # Rebuilt in the usual way, P_ν(-x) would become (-1)^ν P_ν(x), which holds for a whole degree only.
        is_polynomial = isinstance(value, OrthogonalPolynomial)
        return (partial(value.func, evaluate=False), value.args) if is_polynomial else NotImplemented


def _packed(request: object) -> bytes:
    buffer = io.BytesIO()
    _Pickler(buffer).dump(request)
    return buffer.getvalue()


def _serve(pipe: Connection, parents_end: Connection) -> None:
    parents_end.close()  # So that the pipe ends when the parent does.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    while True:
        try:
            claim, seconds, advise = pipe.recv()
        except EOFError:
            return
        try:
            pipe.send(replace(_decide(claim, seconds, advise), claim=None))  # type: ignore[arg-type]
        except InputError as error:
            pipe.send(InputError(str(error)))


def _decide(claim: Claim, seconds: float, advise: bool) -> Result:
    try:
        return decide(claim, seconds, advise)
    except InputError:
        raise
    except Exception as fault:  # One claim that trips SymPy must not cost the rest of the file.
        reason = f"a fault in rederive, please report it: {type(fault).__name__}: {str(fault)[:200]}"
        return Result(claim, Verdict.UNDECIDED, (reason,))
