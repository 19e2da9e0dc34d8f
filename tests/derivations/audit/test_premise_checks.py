import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from scipy import special

from derivations.audit.premise_checks import CHECKS, checks_on, premise_check, premise_checks
from derivations.reference.models import comparisons
from derivations.thesis import catalogue
from numerics.antenna.geometry import Guide

# The full-wave γ and radiated share are independent reference values; the rest guards against a change.
EXPECTED = {
    "singular_field": (True, "49.25 + 35.31j", "0.093%"),
    "uniform_field": (True, "49.25 + 35.31j", "5.5%"),
    "centre_matching": (True, "49.25 + 35.31j", "0.12%"),
    "ranking": (True, "49.25 + 35.31j", "0.093% by I.34, 0.12% by I.31, 5.5% by I.34-uniform, 14% by I.32"),
    "short_period": (True, "49.25 + 35.31j", "0.093%"),
    "surface_waves": (
        False,
        "1.652, for the slot field that makes it least",
        "there is no root, as the sum stays 1.65 above zero",
    ),
    "uniform_radiation": (True, "0.01334", "0.086%"),
    "zero_phase": (False, "-50.7°", "50.7°"),
    "half_the_power": (False, "0.196", "155%"),
    "no_coupling": (False, "49.25 + 35.31j", "30%"),
    "bloch_relation": (False, "49.25 + 35.31j", "128%"),
}


@pytest.mark.parametrize("name", CHECKS)
def test_each_check_at_the_design_point(name):
    check = premise_check(name)
    assert (check.holds, check.full_wave, check.error) == EXPECTED[name] and type(check.holds) is bool
    assert [catalogue.find(id).id for id in check.ids] == list(CHECKS[name])
    assert pickle.loads(pickle.dumps(check)) == check


def test_the_ranges_come_from_the_sweeps():
    assert "yes at 7 to 14 mm but no at 0.01 to 6 mm" in premise_check("half_the_power").serves
    assert premise_check("surface_waves").serves.startswith("nowhere")
    shares = comparisons.radiated_over_width()["full-wave"]
    assert shares[Fraction(6, 1000)] < 0.5 / 1.1 < shares[Fraction(7, 1000)]
    assert shares[Fraction(4, 1000)] == pytest.approx(0.3689586897, rel=1e-7)


def test_only_attached_checks_are_computed():
    assert checks_on(["II.51", "II.68i", "II.68-width"]) == ["zero_phase", "half_the_power"]
    assert premise_checks(["II.51"]) == [premise_check("zero_phase")]
    script = "import sys, derivations.audit.premise_checks as p; p.premise_checks(['II.72'])"
    script += "; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_the_chain_of_single_slots_is_the_thesis_s_if_they_are_its_slots():
    for period in comparisons.in_mm("10 50"):
        chained = comparisons._uncoupled(comparisons.one_slot("thesis"), period)
        expected = comparisons.gamma_over_period([period])["thesis"][period]
        assert comparisons.beside(expected, chained, period) == pytest.approx(expected, rel=1e-7)


def test_a_slow_wave_has_the_sum_of_I_42_and_no_field_does_much_better():
    radius, period, width, k = 0.014, 0.01, 0.001, Guide().k
    n = np.arange(-20_000, 20_001)
    sigma = radius * np.sqrt(((k + np.pi / period) / 2 + 2 * np.pi * n / period) ** 2 - k**2)
    terms = special.j0(n * np.pi * width / period) ** 2 / (sigma**2 * special.i0e(sigma) * special.k0e(sigma))
    (wave,) = comparisons.slow_waves(comparisons.PERIOD, comparisons.WIDTH, [0.5])
    assert wave.assumed == pytest.approx(terms.sum(), rel=1e-4)
    assert 0.98 * wave.assumed < wave.least < wave.assumed and 0 < wave.eigenvalue < 1
