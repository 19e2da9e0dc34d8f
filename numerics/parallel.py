"""Work spread over every core."""

import multiprocessing
import os
import selectors
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from numerics.processes import Process, may_fork

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_MOST_PROCESSES = 16
_FIRST_PROCESS = os.getpid()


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
    answers: dict[int, Answer] = {}
    for index, answer in as_done(function, items, parallel):
        answers[index] = answer
        if progress is not None:
            progress(len(answers), len(items))
    return [answers[index] for index in range(len(items))]


def as_done(
    function: Callable[[Item], Answer], items: Sequence[Item], parallel: bool = True
) -> Iterator[tuple[int, Answer]]:
    """Each item's index and answer, as they come. Of several failures, that of the first item is raised."""
    count = min(usable_cores(), len(items)) if parallel else 1
    if count < 2:
        yield from enumerate(map(function, items))
        return
    processes: list[Process] = []
    try:
        for _ in range(count):
            processes.append(Process(lambda index: function(items[index])))
        yield from _shared_out(processes, iter(range(len(items))))
    finally:
        for process in processes:
            process.stop()


def usable_cores() -> int:
    """One where we cannot fork, or are ourselves one of several workers."""
    if not may_fork() or os.getpid() != _FIRST_PROCESS or multiprocessing.parent_process() is not None:
        return 1
    return min(len(os.sched_getaffinity(0)), _MOST_PROCESSES)


def _shared_out(idle: list[Process], indices: Iterator[int]) -> Iterator[tuple[int, Any]]:
    failures: dict[int, Exception] = {}
    with selectors.DefaultSelector() as busy:

        def give_next(process: Process) -> None:
            if not failures and (index := next(indices, None)) is not None:
                process.ask(None, index)
                busy.register(process, selectors.EVENT_READ, (process, index))

        for process in idle:
            give_next(process)
        while busy.get_map():
            for key, _ in busy.select():
                process, index = key.data
                busy.unregister(process)
                try:
                    answer = process.answer()
                except Exception as failure:
                    failures[index] = failure
                    continue
                give_next(process)
                yield index, answer
    if failures:
        raise failures[min(failures)]
