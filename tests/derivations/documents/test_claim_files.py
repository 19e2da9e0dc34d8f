import time

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from derivations.checker import worker
from derivations.checker.time_limits import attempt
from derivations.claims.kinds import Equality
from derivations.documents.inputs import check
from derivations.readers.files.sources import Source
from numerics.errors import InputError

HOLDS = [
    "0.1 + 0.2 = 0.3",
    "pi ≈ 3.14",
    "exp(I) ≈ 0.540 + 0.841j",
    "Sum(k, (k, 1, n)) = n(n + 1)/2",
    "limit(1/x^2, x, 0) = oo",
    "Sum(1/n, (n, 1, oo)) = oo",
    "sin(x) = x + O(x^3)",
    "exp(x) != 0",
    "x < x + 1",
    "integrate(x^2, x) = x^3/3 + C",
    "floor(x) = 0 for x in [0, 1)",
    "sqrt(a b) = sqrt(a) sqrt(b) for a, b > 0",
    r"\cos 2\pi n = 1, \quad n = 0, 1, 2, \ldots",
    r"\sum_{i=1}^3 i = 6",
    "let F(t) = integrate(t x, (x, 0, 1)); F(x) = x/2",
    "let a_n = 1/n; a_2 = 1/2",
    "let z = 2w; let w = 3; z = 6",
    "assume x > 0; forget x; assume x < 0; abs(x) = -x",
    r"\newcommand{\sq}[1]{#1^2}; \sq{x} = x x",
    "given p + q = 3; given p - q = 1; so p = 2",
    "assume x > 0; given x^2 = 4; so x = 2",
    "given x^2 = 2; so x = ±sqrt(2)",
    "given x^3 = 2; so x^6 = 4",
    "given y = x^2; so diff(y, x) = 2x",
    "2 Y_s (cosh(gamma l) - cos(beta_1 l)) = j sin(beta_1 l) from II.81",
]
REFUTED = [
    "given sin(x) = 0; so x = 0",
    "pi = 3.14",
    "pi ≈ 3.15",
    "sin(x) = x + O(x^4)",
    "sqrt(x^2) = x + O(x^2) as x -> 0-",
    "limit(abs(x)/x, x, 0) = 1",
    "limit(1/x, x, 0) = oo",
    "Sum(1/n^2, (n, 1, oo)) = oo",
    "sin(x)^2 + cos(x)^2 != 1",
    "f(x + y) = f(x) + f(y)",
    "e^2 = exp(2) for e > 0",
    "given x^2 = 4; so x = 2",
    "given x y = 0; so x = 0",
    "given a = b; so (a + b)(a - b) = b(a - b); so a + b = b",
]
UNDECIDED = [
    "1/2x = x/2",
    "(x + y)^2 = x^2 + 2xy + y^2",
    r"\log 100 = 2",
    "sqrt(x^2) = ±x",
    "cos(x) != x for x real",
    r"Z_0(z) = e^{-z^2/4}",
    r"D_n = \sum_{k=1}^n \frac1k",
    "sin(x) ≈ x",
    "x/x = 1 for x = 0",
    "0/(sin(x)^2 + cos(x)^2 - 1) = 0",
    "integrate(1/x, (x, 0, 1)) - integrate(1/x, (x, 0, 1)) = 0",
    "given x = 0; so x/x = 1",
    "given x = 1; given x = 2; so x = 3",
    "given f(x) = x^2; so f(2) = 4",
    "assume x >> 0; sqrt(x^2) = x",
    "let f(x) = x +; f(2) = 3",
]
UNREADABLE = [
    "x + 1",
    "oo - oo = 0",
    "x = 1 for x > 1, x < 0",
    "x = 1 for x prime",
    "x = 1 for 0 < a, b < 1",
    "x^x^x^x = 1 for x = 9",
    "let f(x) = integrate(t x^x^x^x, (t, 0, 1)); f(9) = 1",
    "[[1, 2], [3, 4]] = 1",
    "x = 1 from nowhere",
    r"\newcommand{\loop}{\loop\loop}; \loop = 1",
]


def last(lines):
    return check(lines.replace("; ", "\n"))[-1]


@pytest.mark.parametrize("lines", HOLDS)
def test_holds(lines):
    assert last(lines).verdict in ("proved", "confirmed")


@pytest.mark.parametrize("lines", REFUTED)
def test_refuted(lines):
    claim = last(lines)
    assert claim.verdict == "refuted"
    assert claim.counterexample is not None


@pytest.mark.parametrize("lines", UNDECIDED)
def test_undecided(lines):
    assert last(lines).verdict == "undecided"


@pytest.mark.parametrize("lines", UNREADABLE)
def test_unreadable_is_no_verdict(lines):
    claim = last(lines)
    assert claim.verdict is None
    assert claim.error.reason


def test_a_claim_is_shown_as_written_with_its_domain():
    [claim] = check("2x - x - x = 0", assume="x > 0")
    assert (claim.read_as, claim.domain) == ("2*x - x - x = 0", "x real, x > 0")


def test_both_readings_are_shown():
    [claim] = check("1/2x = x/2")
    assert [(r.read_as, r.verdict) for r in claim.readings] == [("1/2*x = x/2", "proved"), ("1/(2*x) = x/2", "refuted")]


def test_the_first_bad_link_is_named():
    links = check("1 + 1 = 2\n = 3\n = 4")
    assert [(c.line, c.link, c.verdict, bool(c.notes)) for c in links] == [
        (1, (1, 3), "proved", False),
        (2, (2, 3), "refuted", True),
        (3, (3, 3), "refuted", False),
    ]


def test_an_unreadable_line_does_not_stop_the_rest():
    first, second = check("x = 1 + ? 2\n\n1 = 1")
    assert (first.line, first.error.column, second.line, second.verdict) == (1, 9, 3, "proved")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_files_as_people_save_them(tmp_path, encoding):
    path = tmp_path / "saved.claims"
    path.write_bytes("\r\nassume\u00a0x > 0\r\nsqrt(x²)\u00a0= 2·x – x\r\n".encode(encoding))
    assert [(claim.line, claim.verdict) for claim in check(path)] == [(3, "proved")]


@pytest.mark.parametrize(
    ("content", "message"),
    [(b"\x89PNG\0\1\2\3\4", "not a text file"), (b"#" * 2_000_001, "larger"), (b"", "no claim")],
    ids=["binary", "large", "empty"],
)
def test_files_that_are_refused(tmp_path, content, message):
    (tmp_path / "file.claims").write_bytes(content)
    with pytest.raises(InputError, match=message):
        check(tmp_path / "file.claims")


def test_sympy_expressions_keep_their_assumptions():
    x, p = sp.Symbol("x"), sp.Symbol("p", positive=True)
    assert not check(sp.log(x**2), 2 * sp.log(x))
    assert check(sp.log(x**2), 2 * sp.log(x), assume=x > 0)
    assert check(sp.Eq(sp.log(p**3), 3 * sp.log(p), evaluate=False), "abs(p) = p")
    assert check(x + 1 > x)


@pytest.mark.parametrize("hard_stop", [False, True])
def test_sympy_does_not_take_a_degree_for_whole(hard_stop):
    assert not check("legendre(nu, -x) = (-1)^nu legendre(nu, x)", hard_stop=hard_stop)


def test_a_claim_that_ignores_its_budget_is_stopped(monkeypatch):
    decide = worker.decide
    monkeypatch.setattr(
        worker, "decide", lambda claim, *rest: time.sleep(60) if claim.symbols else decide(claim, *rest)
    )
    monkeypatch.setattr(worker, "_GRACE_SECONDS", 0)
    monkeypatch.setattr(worker, "ADVICE_SECONDS", 0)
    stuck, after = check("x = x\n1 = 1", timeout=1, hard_stop=True)
    assert stuck.result.evidence == ("out of time after 1 s",)
    assert after.verdict == "proved"


def test_an_answer_that_came_too_late_is_not_taken_for_the_next(monkeypatch):
    decide = worker.decide
    monkeypatch.setattr(worker, "decide", lambda claim, *rest: time.sleep(0.3) or decide(claim, *rest))
    with worker.Worker(hard_stop=True) as child:
        assert attempt(0.01, lambda: child.decide(Equality(sp.S(1), sp.S(1)), 5)) is None
        assert child.decide(Equality(sp.S(1), sp.S(2)), 5).verdict == "refuted"


_PIECES = r"""x y 1 0 2.5 e i n = = = < ≈ + - * / ^ _ ( ) ( ) [ ] { } { } | , ' ! ± oo sin f J_0 diff Sum limit O
\frac \sqrt \int \sum \lim \left \right \sin \to \quad \\ & \text{for} \begin{pmatrix} \end{pmatrix}
dx $$ % let assume so given for from"""


@settings(max_examples=80)
@given(st.one_of(st.text(max_size=20), st.lists(st.sampled_from([*_PIECES.split(), "\n"]), max_size=12).map(" ".join)))
def test_any_text_gives_a_reading_or_a_clear_error(text):
    for name, template in (("a.claims", "1 = 1\n{}"), ("a.md", "$$ 1 = 1 $$\n$$ {} $$")):
        for claim in check(Source.of(name, template.format(text)), timeout=1):
            assert claim.error.reason if claim.verdict is None else claim.read_as
