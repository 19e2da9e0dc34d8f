"""Claims whose verdict turns on how they are read."""

import pytest

from derivations import check


def verdict(claim):
    (record,) = check(claim)
    return str(record.verdict or "unreadable")


@pytest.mark.parametrize(
    "claim",
    [
        "2.5 10^3 = 2500",
        r"\int x e^x \, dx = x e^x - \int e^x \, dx",
        r"\ifrac{1}{x} \* x \thinspace = 1",
        r"\genfrac{(}{)}{0pt}{}{n}{2} = n (n - 1)/2",
        r"{(a)_2} = a (a + 1)",
        r"\left(\frac{1}{x} \frac{d}{dx}\right)^2 x^6 = 24 x^2",
        r"\ln(x + i0) - \ln(x - i0) = 2 \pi i for x < 0",
        r"\mathbf{M}(a, b, z) = M(a, b, z)/\Gamma(b)",
        r"\mathsf{P}_1^1(x) = -\sqrt{1 - x^2} for -1 < x < 1",
        r"\sqrt{2} = 1.41421\ldots",
        r"1 + 2 + \cdots + n = n (n + 1)/2",
        "x > -2 for x real, (-1) <= x",
    ],
)
def test_it_holds(claim):
    assert verdict(claim) in ("proved", "confirmed")


@pytest.mark.parametrize(
    "claim",
    [
        "integrate(abs(acosh(1.0000001)), (x, 0, 1)) = 0",
        "limit(x floor(erf(30)), x, 1) = 1",
        "diff(f(x) g(x), x) = diff(f(x), x) diff(g(x), x)",
        "diff(u(x) v(x), x) = diff(u(x), x) diff(v(x), x)",
        "f(x + y) = f(x) + f(y)",
        "u(-z) = u(z) for u function",
    ],
)
def test_it_is_refuted(claim):
    assert verdict(claim) == "refuted"


@pytest.mark.parametrize(
    "claim",
    [
        r"\int \frac{dx}{1 + x^2} = -\arctan(1/x)",
        "D(z) + D(-z) = 0",
        "u(-z) = u(z)",
        "f(z) = sin(z)",
        "a_{n+1} = 2 a_n",
        r"\mathsf{Z}^2_\nu(\cos\theta) = 0",
    ],
)
def test_a_jump_or_an_unknown_function_leaves_it_undecided(claim):
    assert verdict(claim) == "undecided"


@pytest.mark.parametrize("claim", [r"\foo x = f o o x", r"\operatorname{foo} x = f o o x", "2 3 = 23"])
def test_it_is_not_read_as_a_product(claim):
    assert verdict(claim) == "unreadable"
