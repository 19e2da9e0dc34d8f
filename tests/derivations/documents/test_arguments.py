"""Documents whose lines rest on each other. A line that starts with a mark is a display, and the mark its verdict."""

from pathlib import Path

import pytest

from derivations.documents import unmarked
from derivations.documents.history import History
from derivations.documents.inputs import check, checked_claims
from derivations.documents.memory import Memory
from derivations.readers.files.sources import Source

MARKS = {"+": {"proved", "confirmed"}, "!": {"refuted"}, "=": {"premise"}, "?": {"undecided"}}
MARKS |= {"~": {"premise", "undecided"}}
CASES = dict(case.split("\n", 1) for case in Path(__file__).with_name("arguments.txt").read_text().split("# ")[1:])


def paper(case):
    lines = (rf"\[ {line[2:]} \]" if line[:1] in MARKS else line for line in case.strip().splitlines())
    return Source.of("paper.tex", "\n".join(lines))


def last(case, **options):
    return check(paper(case), **options)[-1]


@pytest.mark.parametrize("name", CASES)
def test_the_last_link_of_each_line_gets_its_verdict(name):
    found = {claim.line: claim for claim in check(paper(CASES[name]))}
    for number, line in enumerate(CASES[name].strip().splitlines(), 1):
        if line[:1] in MARKS:
            assert found[number].verdict in MARKS[line[0]], found[number]


def test_a_step_names_only_the_lines_that_it_needs():
    claim = last("= p = m v\n= F = k x\n= E = m v^2 / 2\n+ E = p^2 / (2 m)")
    assert sorted(line.line for line in claim.follows_from) == [1, 3]


def test_a_step_says_what_it_assumed_and_strictness_assumes_nothing():
    case = "= m v^2 = 2 m g h\n+ v^2 = 2 g h"
    assert last(case).assumed == ("m != 0",)
    assert last(case, strict=True).verdict == "refuted"
    assert last(r"+ \sqrt{a^2 b} = a \sqrt{b}").assumed[0] == "a > 0"
    assert last(r"+ \sqrt{a^2 b} = a \sqrt{b}", strict=True).verdict == "refuted"


def test_a_slip_comes_with_its_repair_and_the_lines_that_it_was_held_against():
    claim = last("= a = 2 b + c\n= d = a - c\nHence\n! d = 3 b")
    assert claim.result.repair.change == "write 2*b for 3*b"
    assert sorted(line.line for line in claim.held_against) == [1, 2]


def test_a_slip_that_is_carried_on_is_reported_once():
    claims = check(paper("= y = (x + 1)^2\nHence\n! y = x^2 + 3 x + 1\n? 2 y = 2 x^2 + 6 x + 2\n? y - 1 = x (x + 3)"))
    assert [claim.verdict for claim in claims] == ["premise", "refuted", "undecided", "undecided"]
    assert [claim.carries.line for claim in claims[2:]] == [3, 3]


def test_a_second_check_searches_only_for_what_changed(monkeypatch):
    case, memory, asked = "= a = 2 b\n+ a^2 = 4 b^2\n= u = 3 w\n+ u^2 = 9 w^2", Memory(), []
    search = unmarked.search
    monkeypatch.setattr(unmarked, "search", lambda question: asked.append(question) or search(question))
    list(checked_claims([paper(case)], (), 20, False, memory=memory))
    asked.clear()
    again = list(checked_claims([paper("Words.\n" + case.replace("9", "18"))], (), 20, False, memory=memory))
    assert len(asked) == 1
    assert [(claim.line, claim.verdict) for _, claim in again[1::2]] == [(3, "proved"), (5, "refuted")]


def test_progress_runs_from_nothing_to_all():
    told = []
    list(checked_claims([paper("= a = b\n+ b = a\n+ 2 a = 2 b")], (), 20, False, progress=lambda *p: told.append(p)))
    assert (told[0], told[-1], sorted(told)) == ((0, 3), (3, 3), told)


def test_workers_give_the_same_records_as_one_process():
    source = paper(CASES["eliminating among several equations"])
    assert repr(check(source, hard_stop=True)) == repr(check(source))


def test_a_fault_in_one_line_does_not_cost_the_others(monkeypatch):
    search = unmarked.search
    monkeypatch.setattr(unmarked, "search", lambda question: 1 / 0 if "b" in question.goal.names else search(question))
    first, second = check(paper("Hence\n? 2 b = b + b\n+ 2 a = a + a"))
    assert (first.verdict, second.verdict) == ("undecided", "proved")
    assert "ZeroDivisionError" in first.result.evidence[0]


def test_a_repair_keeps_the_authors_notation_where_a_quantity_varies():
    claim = last("= \\dot{h} = w\n= y = \\frac{m^2}{h} t\nHence\n! y h = m t")
    assert claim.repaired == "y h = m^2 t"


def test_a_fault_in_keeping_a_line_does_not_cost_the_others(monkeypatch):
    add = History.add
    monkeypatch.setattr(History, "add", lambda self, line: 1 / 0 if "b" in line.names else add(self, line))
    first, second = check(paper("= c = 2 b\n+ 2 a = a + a"))
    assert "ZeroDivisionError" in first.error.reason and second.verdict == "proved"


def test_a_name_that_is_taken_out_of_a_derivative_is_said_to_be_constant():
    assert "g does not depend on x" in last(r"+ \partial_x (f g) = g \partial_x f").assumed
    assert "g does not depend on x" not in last(r"+ \partial_x (f g) = g \partial_x f + f \partial_x g").assumed


@pytest.mark.parametrize("claim", [r"x^{\underline{2}} = x^2", r"x^{\overline{2}} = x^2"])
def test_a_line_by_an_exponent_is_not_passed_over(claim):
    assert check(claim)[0].verdict == "refuted"
