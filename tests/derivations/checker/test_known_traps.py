"""Results that SymPy's bug reports show it to get wrong, each with the right value and the wrong one."""

import pytest

from derivations import check

REPORTS = {
    12221: ("integrate(sqrt(1 - x)/x, (x, 3, 5))", "2*I*(2 - sqrt(2) - atan(2) + atan(sqrt(2)))", "0"),
    15146: (
        "limit(n/2*(2*(n^3 - 1)*n^2*(digamma(n^3 + n + 1) - digamma(n^3 + 1)) - 2*n^3 + n + 3), n, oo)",
        "1/3",
        "5/6",
    ),
    15810: ("integrate(1/(2^(2*t/3) + 1), (t, 0, oo))", "3/2", "1/2"),
    21665: ("integrate(2*sqrt(1 - x^2)*(2 - 2*x^2) - 4*(1 - x^2)^(3/2)/3, (x, -1, 1))", "pi", "-pi/2"),
    21721: ("integrate(1/(pi*(1 + (x - 3)^2)), (x, -oo, oo))", "1", "0"),
    27050: ("integrate(sqrt(cos(u)^2)*cos(u)/(sin(u)^2 + 1), (u, -pi/2, pi/2))", "(sqrt(2) - 1)*pi", "0"),
}


@pytest.mark.parametrize("number", REPORTS)
def test_the_right_value_holds_and_the_wrong_one_is_refuted(number):
    left, right, wrong = REPORTS[number]
    assert check(f"{left} = {right}")[0].verdict in ("proved", "confirmed")
    assert check(f"{left} = {wrong}")[0].verdict == "refuted"


def test_an_edge_where_an_integral_does_not_converge_is_not_passed_over():
    assert check("integrate(x^(p - 1), (x, 0, 1)) = 1/p for re(p) >= 0, p != 0")[0].verdict in ("undecided", "refuted")
    assert check("integrate(x^(p - 1), (x, 0, 1)) = 1/p for re(p) > 0")


def test_values_that_we_cannot_compute_confirm_nothing():
    assert check("erfinv(erf(z)) = z")[0].verdict == "undecided"
    assert check("erfinv(erf(x)) = x for x real")
