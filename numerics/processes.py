"""A second process that does our work and can be stopped at any moment, on any system."""

import faulthandler
import io
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import IO, Any

from numerics.errors import Stopped

#: Limits count processor time, so that a busy machine gives the same results. The clock may run this much longer.
CLOCK_FACTOR = 8

_BORROWED = [0.0]
_SERVE = "import sys; sys.path[:] = sys.argv[1:]; from numerics.processes import serve_parent; serve_parent()"


def work_time() -> float:
    """The processor seconds that this process has used, with those of the answers that it got from others."""
    return time.process_time() + _BORROWED[0]


def may_fork() -> bool:
    """Whether a copy of this process is safe: on Linux, with no other thread that might hold a lock."""
    return sys.platform == "linux" and threading.active_count() == 1


class Process:
    """Answers requests one at a time: a copy of this process where that is safe, and else a fresh interpreter.

    A copy can be given a function of its own, which then need not be pickled.

    >>> process = Process()
    >>> process.ask(divmod, 7, 2)
    >>> process.answer()
    (3, 1)
    >>> process.stop()
    """

    def __init__(self, own: Callable[..., Any] | None = None) -> None:
        self.parent = os.getpid()
        self._seconds: float | None = None
        self._interpreter: subprocess.Popen[bytes] | None = None
        if own is not None or may_fork():
            self._pid, self._requests, self._answers = _forked(own)
            return
        command = [sys.executable, "-c", _SERVE, *sys.path]
        self._interpreter = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self._interpreter.stdin and self._interpreter.stdout
        self._requests, self._answers = self._interpreter.stdin, self._interpreter.stdout

    def fileno(self) -> int:
        """What to wait on for the answer."""
        return self._answers.fileno()

    def ask(self, function: Callable[..., Any] | None, *arguments: Any, seconds: float | None = None) -> None:
        """Have a function, or with None its own, called. The process ends if that takes more than these seconds."""
        self._seconds = seconds
        with suppress(OSError):  # That it has ended shows in the answer.
            _send(self._requests, _packed((function, arguments)), seconds)

    def answer(self) -> Any:
        """What the function gave or raised; Stopped if the process has ended."""
        try:
            packed, used = pickle.load(self._answers)
        except (EOFError, OSError, pickle.UnpicklingError):
            is_late = self._ended() in _TIME_OUTS
            _BORROWED[0] += (self._seconds or 0) * is_late
            raise Stopped(is_late) from None
        _BORROWED[0] += used
        has_failed, value = pickle.loads(packed)
        if has_failed:
            raise value
        return value

    def stop(self) -> None:
        """End the process, whatever it is doing."""
        if self._interpreter is not None:
            self._interpreter.kill()
        elif self._pid:
            os.kill(self._pid, signal.SIGKILL)
        self._ended()
        for pipe in (self._requests, self._answers):
            with suppress(OSError):
                pipe.close()

    def _ended(self) -> int | None:
        if self._interpreter is not None:
            return self._interpreter.wait()
        pid, self._pid = self._pid, 0
        with suppress(ChildProcessError):  # A host program may collect its children itself.
            return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]) if pid else None
        return None


def serve_parent() -> None:
    """The whole life of a fresh interpreter."""
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    _serve(sys.stdin.buffer, answers, None)


def _forked(own: Callable[..., Any] | None) -> tuple[int, IO[bytes], IO[bytes]]:
    (their_requests, requests), (answers, their_answers) = os.pipe(), os.pipe()
    if (pid := os.fork()) == 0:
        try:
            os.close(requests)  # So that the pipe ends when the parent does.
            os.close(answers)
            _serve(os.fdopen(their_requests, "rb"), os.fdopen(their_answers, "wb"), own)
        finally:
            os._exit(0)  # The parent's buffers and exit handlers are not ours to run.
    os.close(their_requests)
    os.close(their_answers)
    return pid, os.fdopen(requests, "wb"), os.fdopen(answers, "rb")


def _serve(requests: IO[bytes], answers: IO[bytes], own: Callable[..., Any] | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then stops us.
    with suppress(EOFError, OSError):
        while True:
            packed, seconds = pickle.load(requests)
            start = work_time()
            _end_after(seconds)
            try:
                function, arguments = pickle.loads(packed)
                packed = _packed((False, (function or own)(*arguments)))  # type: ignore[misc]
            except Exception as failure:
                packed = _packed((True, failure))
            _end_after(None)
            _send(answers, packed, work_time() - start)


if sys.platform == "win32":
    _TIME_OUTS = (1,)

    def _end_after(seconds: float | None) -> None:
        faulthandler.cancel_dump_traceback_later()
        if seconds:
            faulthandler.dump_traceback_later(2 * seconds, exit=True, file=open(os.devnull, "w"))  # noqa: SIM115

else:
    _TIME_OUTS = (-signal.SIGPROF, -signal.SIGALRM)

    def _end_after(seconds: float | None) -> None:
        """The system ends the process, so it need not be running Python code."""
        for name, timer, factor in (
            (signal.SIGPROF, signal.ITIMER_PROF, 1),
            (signal.SIGALRM, signal.ITIMER_REAL, CLOCK_FACTOR),
        ):
            signal.signal(name, signal.SIG_DFL)
            signal.setitimer(timer, min((seconds or 0) * factor, 1e8))


def _send(pipe: IO[bytes], packed: bytes, seconds: float | None) -> None:
    pipe.write(pickle.dumps((packed, seconds)))
    pipe.flush()


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # Rebuilt in the usual way, a formula as written would be worked out, and P_ν(-x) become (-1)^ν P_ν(x).
        sp = sys.modules.get("sympy")
        is_rewritten = sp and isinstance(value, (sp.Add, sp.Mul, sp.Pow, sp.Function, sp.Max, sp.Min, sp.Rel))
        return (partial(value.func, evaluate=False), value.args) if is_rewritten else NotImplemented


def _packed(message: object) -> bytes:
    buffer = io.BytesIO()
    _Pickler(buffer).dump(message)
    return buffer.getvalue()
