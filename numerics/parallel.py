"""Work spread over every core."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")

# Set in each worker. Forking hands over the function and the items as they are, with no pickling and no new imports.
_job: list[Any] = []


def each(
    function: Callable[[Item], Answer],
    items: Sequence[Item],
    progress: Callable[[int, int], None] | None = None,
    parallel: bool = True,
) -> list[Answer]:
    """The function's answer for each item, in order; in forked workers where that is safe.

    >>> each(abs, [-1, 2, -3])
    [1, 2, 3]
    """
    workers = min(_usable_cores(), len(items)) if parallel else 1
    if workers < 2:
        return _collect(map(function, items), len(items), progress)
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _take_job, (function, items))
    try:
        return _collect(pool.map(_work, range(len(items))), len(items), progress)
    finally:
        pool.shutdown(cancel_futures=True)


def _usable_cores() -> int:
    """One, unless forking is safe: on Linux, with no other thread that might hold a lock."""
    if sys.platform != "linux" or threading.active_count() > 1 or multiprocessing.parent_process() is not None:
        return 1
    return min(len(os.sched_getaffinity(0)), 16)


def _collect(answers: Any, total: int, progress: Callable[[int, int], None] | None) -> list[Any]:
    collected = []
    for answer in answers:
        collected.append(answer)
        if progress is not None:
            progress(len(collected), total)
    return collected


def _take_job(function: Callable[[Any], Any], items: Sequence[Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends a worker without a traceback.
    _job[:] = function, items


def _work(index: int) -> Any:
    function, items = _job
    return function(items[index])
