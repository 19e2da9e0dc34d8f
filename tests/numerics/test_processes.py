import multiprocessing
import os
import threading

import pytest
import sympy as sp

from derivations import check
from numerics import processes
from numerics.errors import InputError, Stopped
from numerics.parallel import each
from numerics.precision import working_precision
from numerics.processes import Process


def verdict(text):
    return str(check(text, hard_stop=True)[0].verdict)


@pytest.fixture(params=["copy", "fresh interpreter"])
def process(request, monkeypatch):
    if request.param != "copy":
        monkeypatch.setattr(processes, "may_fork", lambda: False)
    process = Process()
    yield process
    process.stop()


def test_a_process_gives_answers_and_failures_and_is_ended_inside_compiled_code(process):
    written = sp.Abs(sp.Add(1, 1, evaluate=False), evaluate=False)
    process.ask(list, [written])
    assert process.answer() == [written]
    process.ask(int, "x")
    with pytest.raises(ValueError, match="invalid literal"):
        process.answer()
    process.ask(pow, 7, 10**9, seconds=0.1)
    with pytest.raises(Stopped, match="out of time"):
        process.answer()


def test_a_process_that_dies_is_not_called_late(process):
    process.ask(os._exit, 3)
    with pytest.raises(Stopped, match="without an answer"):
        process.answer()


def test_a_hard_stop_works_while_another_thread_evaluates():
    started, done = threading.Event(), threading.Event()

    def evaluate():
        with working_precision(100):
            started.set()
            done.wait(0.3)

    thread = threading.Thread(target=evaluate)
    thread.start()
    started.wait()
    assert verdict("x + x = 2x") == "proved"
    done.set()
    thread.join()


def test_a_hard_stop_works_in_a_pool():
    with multiprocessing.Pool(1) as pool:
        assert pool.map(verdict, ["x + x = 2x", "x + x = 3x"]) == ["proved", "refuted"]


def test_of_several_failures_the_first_item_s_is_raised():
    def refuse(item):
        if item > 1:
            raise InputError(f"item {item}")
        return item

    with pytest.raises(InputError, match="item 2"):
        each(refuse, range(9))
