import os
from itertools import pairwise

import pytest

from numerics.errors import InputError

HEAD = "\\documentclass{article}\n"


@pytest.mark.parametrize(
    "command",
    [
        r"\input{parts/one}",
        r"\input{parts/one.tex}",
        r"\input parts/one ",
        r"\include{parts/one}",
        r"\subfile{parts/one}",
        r"\import{parts/}{one}",
        r"\subimport*{parts/}{one.tex}",
        r"\def\where{parts}\input{\where/one}",
        r"\newcommand\chap[1]{\input{parts/#1}}\chap{one}",
    ],
)
def test_each_formula_is_at_its_own_file_and_line(found, command):
    files = {"main.tex": HEAD + f"\\[a=1\\]\n{command}\n\\[c=3\\]", "parts/one.tex": "\n\n\n\n\\[b=2\\]"}
    assert found(files) == ["main.tex:2 a=1", "parts/one.tex:5 b=2", "main.tex:4 c=3"]


def test_an_imported_file_finds_its_own_neighbours(found):
    files = {"main.tex": HEAD + r"\import{a/}{one}", "a/one.tex": r"\input{two}\[x=1\]", "a/two.tex": r"\[y=2\]"}
    assert found(files) == ["a/two.tex:1 y=2", "a/one.tex:1 x=1"]


def test_the_end_of_a_subfile_is_not_the_end_of_the_book(found):
    part = "\\documentclass[main]{subfiles}\n\\begin{document}\\[b=2\\]\\end{document}"
    files = {"main.tex": HEAD + r"\begin{document}\subfile{part}\[c=3\]\end{document}\[d=4\]", "part.tex": part}
    assert found(files) == ["part.tex:2 b=2", "main.tex:2 c=3"]


def test_local_packages_give_macros(found):
    files = {
        "main.tex": HEAD + r"\usepackage{amsmath,mine}\be \half = \w \ee",
        "mine.sty": r"\RequirePackage{more}\newcommand\be{\begin{equation}}\def\ee{\end{equation}}\def\half{h}",
        "more.sty": r"\RequirePackage{mine}\newcommand{\w}{\omega}",
    }
    assert found(files) == ["main.tex:2 h=omega"]


def test_a_chapter_borrows_the_macros_of_its_book(project, found):
    files = {"ch/one.tex": r"\[\w=1\]", "book.tex": HEAD + r"\def\w{\omega}\include{ch/one}\def\w{x}"}
    assert found(files) == ["ch/one.tex:1 omega=1"]
    assert project(files).borrowed == ("book.tex",)


@pytest.mark.parametrize(
    ("files", "fault"),
    [
        ({}, "main.tex:2 the included file one.tex is not found"),
        ({"one.tex": r"\input{two}", "two.tex": r"\input{one}"}, "two.tex:1 the files include each other in a circle"),
        ({"one.tex": r"\input{main}"}, "one.tex:1 the files include each other in a circle: main.tex → one.tex → main"),
        ({"one": r"\[private=1\]"}, "main.tex:2 one is not followed, as its name does not end in .tex"),
        ({"one.tex": b"\x00\x01\x02\x03\xff" * 99}, "main.tex:2 one.tex is not a text file"),
    ],
)
def test_a_file_that_cannot_be_followed_is_named_and_the_rest_is_read(found, files, fault):
    first, second = found({"main.tex": HEAD + "\\input{one}\n\\[x=1\\]", **files})
    assert first.startswith(fault)
    assert second == "main.tex:3 x=1"


@pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")
def test_neither_a_link_to_another_kind_of_file_nor_a_pipe_is_followed(found, tmp_path):
    (tmp_path / "one.tex").symlink_to("notes.txt")
    os.mkfifo(tmp_path / "two.tex")
    lines = found({"main.tex": HEAD + "\\input{one}\n\\input{two}", "notes.txt": r"\[p=1\]"})
    assert ["not followed" in lines[0], "not found" in lines[1], len(lines)] == [True, True, 2]


def test_includes_that_double_at_each_level_are_cut_short(found):
    files = {f"f{n}.tex": HEAD * (n == 0) + rf"\input{{f{n + 1}}}" * 2 for n in range(25)}
    assert any("a project may have" in line for line in found(files | {"f25.tex": ""}))


@pytest.mark.parametrize(
    "macros",
    [
        r"\def\a{\a}",
        r"\def\a{\a\a}",
        r"\def\a{\b x}\def\b{\a y}",
        r"\def\b#1{\b{#1#1}}\def\a{\b{x}}",
        r"\def\a{\b\b\b\b\b\b\b\b\b}"
        + "".join("\\def\\" + a + "{" + ("\\" + b) * 9 + "}" for a, b in pairwise("bcdefghi")),
    ],
)
@pytest.mark.parametrize("use", [r"\[ \a = 1 \]", r"Some \a words."])
def test_a_macro_without_end_is_refused(found, macros, use):
    first, second = found({"main.tex": HEAD + f"{macros}\n{use}\n\n\\[x=1\\]"})
    assert first.startswith("main.tex:3 the macro")
    assert first.endswith("expands without end")
    assert second == "main.tex:5 x=1"


@pytest.mark.parametrize(
    "display",
    [
        "$$x=1$$",
        r"\begin{equation*}x=1\end{equation*}",
        r"\begin{IEEEeqnarray}{rCl}x&=&1\end{IEEEeqnarray}",
        r"\begin{empheq}[box=\fbox]{align}x&=1\end{empheq}",
        r"\begin{alignat}{2}x&=1\end{alignat}",
        r"\begin{subequations}\begin{gather}x=1\end{gather}\end{subequations}",
        r"\begin{dmath}[label={a}]x=1\end{dmath}",
        r"\beq x=1 \eeq",
        r"\newenvironment{eq}{\[}{\]}\begin{eq}x=1\end{eq}",
        r"\newcommand\eq[1]{\begin{align}#1\end{align}}\eq{x&=1}",
        r"\section{A}\begin{unheardof}x=1\end{unheardof}",
        r"Words\footnote{As in \[x=1\]}",
        r"\begin{figure}\[x=1\]\end{figure}",
    ],
)
def test_every_way_to_open_a_display(found, display):
    assert found({"a.tex": display}) == ["a.tex:1 x=1"]


@pytest.mark.parametrize(
    ("display", "reason"),
    [
        (r"\[ x = 1", "never closed"),
        (r"\begin{align} x = 1", "never closed"),
        (r"\[ x + 1 \]", "no relation sign"),
        (r"\startformula x = \frac12 \stopformula", "stands in no display that is known"),
    ],
)
def test_a_display_that_is_not_read_has_a_reason(found, display, reason):
    first, *_, last = found({"a.tex": display + "\n\n\\section{Next}\\[y=2\\]"})
    assert reason in first
    assert last == "a.tex:3 y=2"


@pytest.mark.parametrize(
    "hidden",
    [r"% \[p=1\]", r"\iffalse\[p=1\]\fi", r"\verb|\[p=1\]|", r"\begin{comment}\[p=1\]\end{comment}", r"a\\[2mm] b"],
)
def test_what_tex_does_not_set_as_a_display_is_none(found, hidden):
    assert found({"a.tex": hidden + "\n\\[x=1\\]"}) == ["a.tex:2 x=1"]


@pytest.mark.parametrize(("name", "advice"), [("a.pdf", "convert it"), ("a.sty", "--macros"), ("a.rst", "convert it")])
def test_other_formats_are_refused(project, name, advice):
    with pytest.raises(InputError, match=advice):
        project({name: "x = 1"})
