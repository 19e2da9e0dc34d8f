import json

import pytest

from numerics.errors import InputError


def notebook(*cells):
    return json.dumps({"cells": [{"cell_type": kind, "source": text.splitlines(True)} for kind, text in cells]})


@pytest.mark.parametrize(
    ("name", "text", "line", "labels"),
    [
        ("a.md", "$$\nx=1\n$$ (eq:a)", 2, ("eq:a",)),
        ("a.md", "```{math}\n:label: eq:a\nx=1\n```", 3, ("eq:a",)),
        ("a.md", ":::{math}\n:label: eq:a\nx=1\n:::", 3, ("eq:a",)),
        ("a.md", "````{note}\n```{math}\nx=1\n```\n````", 3, ()),
        ("a.md", "```math\nx=1\n```", 2, ()),
        ("a.md", "> $$\n> x=1\n> $$", 2, ()),
        ("a.md", "- item\n\n  $$x=1$$", 3, ()),
        ("a.md", "!!! note\n\n    $$x=1$$", 3, ()),
        ("a.md", "It costs $5 or $6.\n\n\\\\[x=1\\\\]", 3, ()),
        ("a.md", "Let {$$}y{/$$} be.\n\n{$$}x=1{/$$}", 3, ()),
        ("a.qmd", "---\ntitle: a\n---\n::: {#thm-a}\n$$x=1$$ {#eq-a}\n:::", 5, ("eq-a",)),
        ("a.Rmd", "```{r}\nd$a <- d$b\n```\n\\begin{equation}\nx=1 (\\#eq:a)\n\\end{equation}", 5, ("eq:a",)),
    ],
)
def test_dialects(project, found, name, text, line, labels):
    assert found({name: text}) == [f"{name}:{line} x=1"]
    assert project({name: text}).statements()[-1].labels == labels


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("```{r}\ncat('$$p=1$$')\n```", "stands in code"),
        ("<!-- $$p=1$$ -->", "commented out"),
        ("Words.\n\n    $$p=1$$", "indented"),
        ("```{eval-rst}\n.. math:: p=1\n```", "reStructuredText is not read"),
        ("$$ p=1\n\nAnd here the words go on.", "never closed"),
        ("{{< include none.md >}}", "none.md is not found"),
        ("{{< include a.md >}}", "in a circle"),
    ],
)
def test_a_display_that_is_not_read_has_a_reason(found, text, reason):
    first, second = found({"a.md": text + "\n\nNext we have\n\n$$x=1$$"})
    assert reason in first
    assert second.endswith(" x=1")


@pytest.mark.parametrize("include", ["{{< include b.md >}}", "```{include} b.md\n```", "```{r, child='b.md'}\n```"])
def test_includes(found, include):
    assert found({"a.qmd": f"$$a=1$$\n\n{include}\n\n$$c=3$$", "b.md": "\n$$b=2$$"})[:2] == [
        "a.qmd:1 a=1",
        "b.md:2 b=2",
    ]


def test_a_notebook_is_read_by_cell(found):
    cells = [("markdown", "$\\newcommand{\\w}{\\omega}$"), ("code", "'$$p=1$$'"), ("markdown", "So\n\n$$\\w=1$$")]
    assert found({"a.ipynb": notebook(*cells, ("code", "%%latex\n\\[y=2\\]"))}) == [
        "a.ipynb[3]:3 omega=1",
        "a.ipynb[4]:2 y=2",
    ]


@pytest.mark.parametrize(
    "text", ['{"cells": [', "[1]", '{"cells": [1]}', '{"cells": [{"cell_type": "raw", "source": 3}]}']
)
def test_a_broken_notebook_is_refused(project, text):
    with pytest.raises(InputError, match=r"a\.ipynb is no notebook"):
        project({"a.ipynb": text})


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.tex", r"\newcommand{\sq}[1]{#1^2}"),
        ("m.json", r'{"\\sq": "#1^2"}'),
        ("m.js", r'window.MathJax = {tex: {macros: {sq: ["#1^2", 1]}}};'),
        ("m.yml", "project:\n  math:\n    '\\sq': '#1^2'\n"),
    ],
)
def test_the_macros_of_a_site(found, name, text):
    assert found({"a.md": r"$$\sq{x}=1$$", name: text}, macros=[name]) == ["a.md:1 x^2=1"]


def test_the_settings_above_a_page_are_found(found):
    assert found({"ch/a.md": r"$$\w=1$$", "myst.yml": "math:\n  '\\w': '\\omega'\n"}) == ["ch/a.md:1 omega=1"]


def test_a_file_without_macros_is_refused(project):
    with pytest.raises(InputError, match="defines no macro"):
        project({"a.md": "$$x=1$$", "m.tex": "nothing"}, macros=["m.tex"])
