import json
from pathlib import Path

import pytest

from derivations.cli.main import main
from derivations.documents.inputs import check
from derivations.readers.files.sources import Source

pytest_plugins = ["pytester"]
DOCS = Path(__file__).parents[3] / "docs"


def verdicts(text, name="paper.tex"):
    claims = check(Source.of(name, text))
    return ["holds" if claim.verdict and claim.verdict.holds else claim.verdict for claim in claims]


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        (["k = 2a", "k^2 = 4a^2", "k^2 = 2a^2"], ["premise", "holds", "refuted"]),
        ([r"k^2 = \omega^2 \epsilon \mu \quad (\text{I.1})"], ["premise"]),
        (["y^2 - 5y + 6 = 0", "(y-2)(y-3) = 0"], ["premise", "holds"]),
        ([r"\ddot x + x = 0", "f(x) = f(x + 1)"], ["premise", "premise"]),
        ([r"\sin^2 x + \cos^2 x = 2"], ["refuted"]),
        ([r"I = \int_0^1 x\,dx", r"I = \frac13"], ["premise", "refuted"]),
        (["(x+1)^2 = (x+1)(x+1)", "= x^2 + 2x + 1"], ["holds", "holds"]),
        (["f(x) = x^2", r"f(x) = \sin x"], ["premise", "premise"]),
        ([r"q = 1/\lambda", r"\lambda = 0,03", r"q \approx 33.3"], ["premise", "premise", "holds"]),
        (["x + x = 2x", "x = 0", r"\sin 2x = 2\sin x \sin x"], ["holds", "premise", "refuted"]),
        ([r"\sqrt{x^2} = x \quad \text{for $x > 0$}."], ["holds"]),
        ([r"\sqrt{x^2} = x \quad \text{on the right}"], ["holds"]),
        ([r"\nabla \cdot E = 0", "1 = 1"], ["premise", "holds"]),
        ([r"\begin{aligned} x &= 2y & u &= 2x \\ &\quad + y \end{aligned}", "u = 5y"], ["premise"] * 2 + ["holds"]),
    ],
)
def test_unmarked_equations(equations, expected):
    assert verdicts("\n".join(rf"\[ {equation} \]" for equation in equations)) == expected


@pytest.mark.parametrize("broken", [r"\frac{1}{2 = x", "(x + 1 = 3", r"\left( x = x"])
def test_an_equation_with_an_open_bracket_is_not_passed_over(broken):
    assert verdicts(rf"\[ {broken} \] \[ 1 = 1 \]") == [None, "holds"]


def test_comments_mark_the_next_formula():
    paper = r"""
    % let me think; assume nothing
    % rederive: given
    \begin{equation} \tan t = t \label{tan} \end{equation}
    % rederive: from tan
    \[ \tan^2 t = t^2 \]
    % rederive: skip
    \[ 1 = 2 \]
    In a sentence $1 = 2$ is not read, % \[ 1 = 2 \]
    % rederive: check
    but this $z = 2$ is.
    """
    assert verdicts(paper) == ["premise", "holds", "refuted"]


def test_markdown_code_is_not_read():
    page = "<!-- assume x > 0 -->\n`$$1=2$$` costs $5\n```\n$$1=2$$\n```\n$$\\sqrt{x^2} = x$$\n```math\n1=1\n```"
    assert verdicts(page, "page.md") == ["holds", "holds"]


@pytest.mark.parametrize("name", ["claims.md", "examples/bessel.md", "examples/transmission-line.claims"])
def test_the_examples_hold(name):
    assert check(DOCS / name)


def test_the_planted_mistake_is_found():
    assert [(c.line, c.verdict) for c in check(DOCS / "examples/oscillator.tex") if not c.is_well] == [(19, "refuted")]


@pytest.mark.parametrize(
    ("claims", "status"), [(["1 = 1"], 0), (["1/2x = x/2"], 3), (["1/2x = x/2", "1 = 2"], 1), (["1 = 2", "1 = ("], 2)]
)
def test_exit_status(claims, status, capsys):
    assert main(["check", *(word for claim in claims for word in ("-e", claim))]) == status
    assert capsys.readouterr().out.startswith("<claim>:1: ")


def test_json_keeps_unreadable_lines_apart(capsys):
    main(["check", "--json", "-e", "-x = x", "-e", "x = (", "-a", "x > 0"])
    body = json.loads(capsys.readouterr().out)
    [claim], [error] = body["claims"], body["errors"]
    assert (body["schema"], claim["line"], claim["read_as"], claim["verdict"]) == (1, 1, "-x = x", "refuted")
    assert claim["counterexample"]["left"] == "-" + claim["counterexample"]["right"]
    assert (error["line"], error["column"]) == (2, 5)


def test_the_pytest_plugin_collects_only_when_asked(pytester, monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    pytester.makefile(".claims", notes="assume x > 0\nsqrt(x^2) = x\n1 = 2\n1/2x = x/2")
    plugin = ("-p", "derivations.pytest_plugin")
    pytester.runpytest(*plugin).assert_outcomes()
    result = pytester.runpytest(*plugin, "-o", "rederive_files=*.claims")
    result.assert_outcomes(passed=1, failed=2)
    result.stdout.fnmatch_lines(["*notes.claims:3: refuted: 1 = 2"])
