import pytest

from derivations.readers.files.sources import Source
from derivations.readers.formulas.syntax import spelled


def statements(text):
    return Source.of("a.tex", text.replace("@", r"\[ y = 1 \]")).statements()


def display(text):
    return [statement for statement in statements(text) if not statement.is_inline][-1]


@pytest.mark.parametrize(
    ("words", "cue"),
    [
        ("Hence", "consequence"),
        ("Dividing this by the drag force we have", "consequence"),
        (r"From \eqref{a} we have", "consequence"),
        ("Let $x = 2$. Then,", "consequence"),
        ("Divide by $m$ to clear the fractions.", "consequence"),
        ("With $S$ as defined previously, this can be simplified to", "consequence"),
        ("Thus we define", "assumption"),
        ("Newton's second law gives", "assumption"),
        (r"The $1^{\text{st}}$ law gives", "assumption"),
        ("The Lagrangian is", ""),
        ("So far the energy is", ""),
        ("Daraus folgt", ""),
    ],
)
def test_cues(words, cue):
    assert display(f"{words} @").cue == cue


@pytest.mark.parametrize(
    ("text", "own", "standing"),
    [
        ("For $|q| < 1$, @", ["|q|<1"], []),
        ("We have @ for $|q| < 1$.", ["|q|<1"], []),
        ("Let $a > 0$. Some words. Then @", [], ["a>0"]),
        ("If $a > 0$ it grows. Some words. More words. So @", [], []),
        ("This does not need $a > 0$: @", [], []),
        ("If $a < 0$ or $a > 1$, @", [], []),
    ],
)
def test_conditions(text, own, standing):
    found = display(text)
    assert [spelled(formula.row) for formula in found.prose_conditions] == own
    assert [spelled(formula.row) for formula in found.standing_conditions] == standing


@pytest.mark.parametrize("text", [r"With $\omega = ck$ we get @", r"We get @ where $\omega = ck$ is the frequency."])
def test_a_definition_stands_before_its_display(text):
    assert [spelled(statement.formula.row) for statement in statements(text)] == ["omega=ck", "y=1"]


@pytest.mark.parametrize(
    "text",
    [r"It is tempting to write $a = b$. @", r"\begin{multipleChoice}\choice{$a = b$}\end{multipleChoice} @"],
)
def test_what_the_author_does_not_assert_is_not_taken(text):
    assert len(statements(text)) == 1


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("Let $N$ be an integer. @", {"N integer"}),
        ("@ where $A$ and $B$ are constants.", {"A constant", "B constant"}),
        ("It has the spring constant $k$. @", {"k constant"}),
        (r"Take $x \in \mathbb{R}$. @", {"x real"}),
        ("The heat capacity at constant pressure $c_p$ varies. @", set()),
        ("As it moves with constant velocity, $t$ grows. @", set()),
        ("With the derivative negative, $c$ falls. @", set()),
        ("If $V$ is constant, no work is done. @", set()),
    ],
)
def test_declarations(text, kinds):
    found = {f"{one.name} {one.kind}" for statement in statements(text) for one in statement.declarations}
    assert {kind for kind in found if not kind.endswith("quantity")} == kinds


def test_a_problem_starts_a_section_and_its_solution_does_not():
    first, second, third = (
        s.section for s in statements(r"\section{A} @ \subsection{Solution} @" + "\n\nProblem 2. @")
    )
    assert first == second != third
