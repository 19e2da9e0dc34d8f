"""Whole sums and integrals, against the solver's own sum and against SciPy."""

import numpy as np
import pytest
from scipy import integrate, special

from derivations import InputError, entry_evaluator, evaluate
from numerics.antenna.geometry import MU_0, C, Guide
from numerics.antenna.periodic.floquet import harmonic_sum


@pytest.mark.parametrize(("id", "gamma"), [("I.34", 50 + 35j), ("I.32", 250j)])
def test_a_sum_over_the_harmonics_has_the_digits_of_the_solver_s(id, gamma):
    theirs = harmonic_sum(Guide(), "10mm", model=id, gamma=gamma, digits=10)
    assert str(evaluate(id, 10, l="10mm", gamma=gamma)) == str(theirs)


def test_the_sum_of_a_surface_wave_and_one_term_of_it():
    n = np.arange(-100_000, 100_001)
    sigma = np.sqrt((250 + 200 * np.pi * n) ** 2 - (2 * np.pi * 9.25e9 / C) ** 2)
    terms = special.j0(np.pi * n / 10) ** 2 / (sigma**2 * special.i0e(0.014 * sigma) * special.k0e(0.014 * sigma))
    swept = entry_evaluator("I.42").sweep(l=["10mm", "0.5mm"], gamma=250j)
    assert swept[0] == pytest.approx(terms.sum(), rel=1e-5) and np.isnan(swept[1])
    assert float(evaluate("I.42", l="10mm", gamma=250j, n=0)) == pytest.approx(terms[100_000], rel=1e-12)


def test_the_field_of_a_slot_is_the_integral_on_any_path_round_the_branch_points():
    f, k = 9.25e9, 2 * np.pi * 9.25e9 / float(C)

    def integrand(s):
        gamma, slope = s + 30j * np.tanh(s / 50), 1 + 0.6j / np.cosh(s / 50) ** 2
        beta = np.sqrt(k * k - gamma * gamma)
        wave = np.exp(-0.01j * gamma) * special.hankel2(0, 0.02 * beta) / special.hankel2(0, 0.014 * beta)
        return 1j * f / float(MU_0 * C**2) * wave * np.sinc(gamma / (2000 * np.pi)) / beta**2 * slope

    expected, _ = integrate.quad(integrand, -6000, 6000, complex_func=True, points=[-k, 0, k], epsabs=1e-13)
    assert complex(evaluate("II.20", 5, rho="20mm", z="10mm")) == pytest.approx(expected, rel=1e-6)
    with pytest.raises(InputError, match="outside the tube"):
        evaluate("II.20", rho="5mm", z=0)
