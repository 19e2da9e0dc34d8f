"""Claims on vectors, matrices, operators, means and units. «a¬b» is right with a, and wrong with b."""

import re

import pytest

from derivations import check

PAIRS = [
    "assume a, b, c vector\ncross(a, cross(b, c)) = dot(a, c)*b «-¬+» dot(a, b)*c",
    "div(cross(E, H)) = dot(H, curl(E)) «-¬+» dot(E, curl(H))",
    r"\nabla \cdot (r \hat{r}) = «3¬4»",
    "flux(r*rhat, sphere(R)) = «4¬2»*pi*R^3",
    "assume E, H vector\nassume mu, epsilon constant\ngiven curl(E) = -mu*diff(H, t)\n"
    "given curl(H) = epsilon*diff(E, t)\ngiven div(E) = 0\nso laplacian(E) = «¬-»mu*epsilon*diff(E, t, 2)",
    "assume A, B matrix\n(A + B)^2 = A^2 + «A*B + B*A¬2*A*B» + B^2",
    "assume A, B, C matrix\ntr(A*B*C) = tr(«C*A*B¬B*A*C»)",
    "assume A matrix\nassume w vector\ngrad(w^T*A*w, w) = «(A + A^T)¬2*A»*w",
    "assume x, p operator\ngiven [x, p] = i*hbar\nso [x, p^2] = «2*¬»i*hbar*p",
    r"\langle u | \hat{C} | v \rangle^* = \langle v | \hat{C}«^\dagger¬» | u \rangle",
    "Var(a*X + b) = a«^2¬»*Var(X)",
    "Var(X + Y) = Var(X) + Var(Y)« + 2*Cov(X, Y)¬»",
    r"\epsilon_{ijk} \epsilon_{ijm} = «2¬3» \delta_{km}",
    "1 kW * 1 h = 3.6 «MJ¬kJ»",
    "given f = 10 GHz\nso c/f ≈ «30¬3» mm",
    r"\frac{12\,\mathrm{V}}{4.0\,\mathrm{k\Omega}} = 3.0\,\mathrm{«mA¬mV»}",
]


def verdict(text):
    return check(text)[-1].verdict


@pytest.mark.parametrize("pair", PAIRS)
def test_the_right_form_holds_and_the_wrong_one_is_refuted(pair):
    right, wrong = (re.sub("«(.*?)¬(.*?)»", group, pair) for group in (r"\1", r"\2"))
    assert verdict(right) in ("proved", "confirmed")
    assert verdict(wrong) == "refuted"


def test_a_premise_is_refuted_by_its_dimensions():
    assert verdict("assume l in m, t in s, g in m/s^2\ngiven t = 2*pi*sqrt(l/g)") == "premise"
    assert verdict("assume l in m, t in s, g in m/s^2\ngiven t = 2*pi*sqrt(g/l)") == "refuted"


def test_an_unknown_function_with_a_hat_is_not_refuted_as_an_operator():
    assert verdict(r"\hat{p}_{0}(x; c) = 1") == "undecided"
