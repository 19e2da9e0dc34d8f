"""Formulas are set as a physicist writes them, and what is set means what was computed."""

import pytest
import sympy as sp

from derivations.thesis.lines import Line
from derivations.thesis.notation import as_latex, drawn, inline
from derivations.thesis.symbols import Y_s, a, a_1, d, epsilon, k, l, mu, n, omega, z


@pytest.mark.parametrize(
    ("expression", "text"),
    [
        (d * k / 2, "kd/2"),
        (sp.sqrt(epsilon / mu) * sp.besselj(0, a * k), "√(ε/μ) J₀(ka)"),
        (1 / (sp.I * omega * epsilon), "1/(jωε)"),
        (z + sp.I / (omega * epsilon), "z − 1/(jωε)"),
        ((-1 - a_1) / (-Y_s - z), "(1 + a₁)/(Y_s + z)"),
        (z + Y_s * (-1 - a_1), "z − Y_s (1 + a₁)"),
        (sp.sinc(n * sp.pi * d / l), "sin(nπd/l)/(nπd/l)"),
        (sp.Rational("0.767") * z, "0.767z"),
        (sp.Mul(189, sp.pi / 180, evaluate=False), "189°"),
        (sp.Symbol("z_start") + sp.Symbol("z_prime"), "z′ + z_start"),
        (sp.EulerGamma, "C₀"),
    ],
)
def test_on_one_line(expression, text):
    assert inline(expression) == text


def test_a_wide_bracket_is_broken_inside():
    line = Line(z, "=", Y_s * sum(sp.cos(i * k * l) for i in range(1, 9)))
    assert max(map(len, drawn(line, 50).splitlines())) <= 50
    assert drawn(line, 50).count("cos") == 8


def test_a_row_that_comes_twice_is_shown_once():
    assert as_latex(Line(sp.Matrix([z, z]), "=", sp.Matrix([l, l]))) == "z = l"
