"""The options of `check` for documents."""

import re

import pytest

from derivations.cli import watching
from derivations.cli.main import main

PAPER = "\\[ a = 2 b \\]\nHence\n\\[ a^2 = %s b^2 \\]\n"


@pytest.fixture
def paper(tmp_path):
    return tmp_path / "paper.tex"


def test_fail_on_chooses_what_sets_the_status(paper):
    paper.write_text(PAPER % 4 + r"\[ \mystery{a} = b \]")
    assert main(["check", str(paper)]) == 2
    assert main(["check", str(paper), "--fail-on", "refuted"]) == 0
    paper.write_text(PAPER % 2 + r"\[ \mystery{a} = b \]")
    assert main(["check", str(paper), "--fail-on", "refuted"]) == 1


def test_an_unknown_verdict_to_fail_on_is_named(paper, capsys):
    paper.write_text(PAPER % 4)
    assert main(["check", str(paper), "--fail-on", "refutd"]) == 2
    assert "refutd" in capsys.readouterr().err


def test_macros_come_from_a_file_of_their_own(paper, tmp_path):
    paper.write_text(r"\[ \sq{x + 1} = x^2 + 2 x + 1 \]")
    (macros := tmp_path / "site.tex").write_text(r"\newcommand{\sq}[1]{(#1)^2}")
    assert main(["check", str(paper)]) == 2
    assert main(["check", str(paper), "--macros", str(macros)]) == 0


def test_the_page_shows_the_prose_as_text_and_the_lines_in_order(paper, tmp_path):
    paper.write_text("First <script>alert(1)</script>\n" + PAPER % 2)
    main(["check", str(paper), "--html", str(page := tmp_path / "out.html")])
    body = page.read_text(encoding="utf-8").partition("<body")[2]
    assert "<script>alert" not in body and "&lt;script&gt;alert" in body
    assert re.search("First.*premise.*Hence.*refuted", body, re.DOTALL)


def test_watch_checks_again_after_a_save(paper, monkeypatch, capsys):
    paper.write_text(PAPER % 2)
    pauses = iter([lambda: paper.write_text(PAPER % 4 + "\n"), lambda: None])

    def pause(_):
        if (action := next(pauses, None)) is None:
            raise KeyboardInterrupt
        action()

    monkeypatch.setattr(watching.time, "sleep", pause)
    main(["check", str(paper), "--watch"])
    counts = re.findall(r"2 formulas: .*", capsys.readouterr().out)
    assert counts == ["2 formulas: 1 refuted, 1 premise", "2 formulas: 1 proved, 1 premise"]
