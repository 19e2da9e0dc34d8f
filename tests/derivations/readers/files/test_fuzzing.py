"""Random documents never crash the reader or the page. Set REDERIVE_FUZZ to a larger count for a long run."""

import json
import os
import random

import pytest

from derivations.checker.time_limits import within
from derivations.documents.records import Checks
from derivations.readers.files.blocks import Math
from derivations.readers.files.displays.excerpts import link_as_written
from derivations.readers.files.sources import Source
from derivations.report.documents.page import document_page
from derivations.report.documents.review import Review
from numerics.errors import InputError

COUNT = int(os.environ.get("FUZZ", "60"))
PIECES = [
    *r"""x y 1 2,5 = = < + - & \\ { } [ ] ( ) $ $$ \[ \] \( \) ^ _ , . ; : | % # #1 ` ``` ~ é 表 \ \quad \frac \left(
    \right) \text{ \text{for} \text{where} \text{or} \label{a} \tag \eqref{a} \implies \to \approx \begin \end \item
    \begin{align} \end{align} \begin{aligned} \end{aligned} \begin{cases} \end{cases} \begin{numcases} \end{numcases}
    \begin{alignat} \end{alignat} \begin{example} \end{example} \begin{document} \begin{verbatim} \end{verbatim}
    \intertext \intertext{so} \section \section{A} \footnote{ \input \input{part} \import \usepackage \iffalse \fi \def
    \def\a{\a} \def\b#1{#1#1} \def\c{\[} \a \b \c \be \ee \newcommand \newenvironment{e}{\[}{\]} \begin{e} \end{e} \let
    \newtheorem \verb \ensuremath \dv \SI \underbrace \boxed{ <!-- --> ::: :::{math} ```{math} ```{note} ```claims
    {{< >}} {$$} {/$$} :label: > --- where let hence if constant. Problem""".split(),  # noqa: SIM905
    *[" ", "\n", "\n\n", "\n    ", "\n# ", "% rederive: so\n", "% rederive: for\n", "{{< include part.md >}}"] * 2,
    *[r"\[ a = b \]", "$$ a = b $$", r"\begin{align} a &= b \\ &= c \end{align}", " $x > 0$ ", " $u = 2$ "] * 5,
]


def garbled(chance):
    pieces = chance.choices(PIECES, k=chance.randint(1, 30))
    if chance.random() < 0.5:
        pieces.insert(chance.randint(0, len(pieces)), " ".join(["$$", *chance.choices(PIECES[:50], k=8), "$$"]))
    return chance.choice(["", " "]).join(pieces)


def read_and_show(path):
    try:
        source = Source.read(path)
    except InputError:
        return
    statements = source.statements()
    for statement in statements:
        assert 0 <= statement.start <= len(source.text)
        assert source.place(statement.start).line >= 1
        link_as_written(statement, 1, source.text)
    for block in source.blocks or ():
        if isinstance(block, Math) and block.is_display:
            assert any(s.start <= block.end and block.start <= s.end for s in statements), "a display has no statement"
    assert "<script" not in document_page([Review(source, Checks())])


@pytest.mark.parametrize("suffix", [".tex", ".md", ".ipynb"])
def test_random_documents(suffix, tmp_path):
    path = tmp_path / f"paper{suffix}"
    for seed in range(COUNT // (3 if suffix == ".ipynb" else 1)):
        chance = random.Random(f"{suffix} {seed}")
        text = garbled(chance)
        if suffix == ".ipynb":
            text = json.dumps(
                {"cells": [{"cell_type": "markdown", "source": part} for part in (text, garbled(chance))]}
            )
        path.write_text(text, encoding="utf-8")
        for name in ("part.tex", "part.md"):
            (tmp_path / name).write_text(garbled(chance), encoding="utf-8")
        try:
            within(30, lambda: read_and_show(path))
        except BaseException as error:
            error.add_note(f"seed {seed}: {text!r}")
            raise
