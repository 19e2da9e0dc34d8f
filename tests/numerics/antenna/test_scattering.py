import cmath
import math
import subprocess
import sys
from decimal import Decimal, localcontext
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from numerics.antenna.galerkin.accuracy import STEERING
from numerics.antenna.galerkin.kernel import Spectrum
from numerics.antenna.geometry import MU_0, C, Guide, read_row
from numerics.antenna.rows import coupling
from numerics.antenna.rows.scattering import array, slot
from numerics.errors import InputError, NotConverged

guides = st.builds(
    lambda radius, ka: Guide(radius, round(ka * C / (2 * math.pi * radius))),
    st.sampled_from([0.005, 0.014, 0.1]),
    st.floats(2.42, 5.5),
)
widths = st.floats(-3, -0.3).map(lambda power: 10**power)


@st.composite
def rows(draw):
    guide, shares = draw(guides), draw(st.lists(widths, min_size=2, max_size=4))
    sizes, positions = [share * float(guide.radius) for share in shares], [0.0]
    for left, right in pairwise(sizes):
        wall = draw(st.one_of(st.floats(0.05, 2).map(max(left, right).__mul__), st.floats(0.01, 0.2)))
        positions.append(positions[-1] + (left + right) / 2 + wall)
    return guide, positions, sizes


def parts(value, digits=None):
    with localcontext(prec=digits or value.digits):
        return +Decimal(value.re), +Decimal(value.im)


def test_one_slot_meets_the_reference_to_25_digits():
    result = slot(digits=25)
    assert str(result.S11) == "0.2298781664910753222378965 - 0.2799982538209483227849599j"
    assert str(result.S21) == "0.7701125734907072964901443 + 0.2825000613822318245657215j"


@pytest.mark.parametrize(
    ("width", "share"), [("0.1mm", "0.07875602479"), ("1mm", "0.1958773459"), ("4mm", "0.3689586897")]
)
def test_radiated_share_meets_the_reference(width, share):
    assert str(slot(Guide(), width, digits=10).radiated) == share


def test_three_slots_meet_the_reference():
    result = array(Guide(), "0, 20mm, 40mm", digits=15)
    assert str(result.S11) == "0.166491223851797 - 0.157926747056230j"
    assert str(result.S21) == "-0.520806870076426 - 0.492450024594673j"


def test_a_thin_slot_is_the_series_element_of_the_thesis():
    guide = Guide()
    result = slot(guide, "0.01mm", digits=8)
    a_1, impedance = -complex(result.S11), float(MU_0 * C) * guide.beta_1 / guide.k
    assert complex(result.admittance) == pytest.approx((1 + a_1) / (-2 * a_1), rel=1e-5)
    # (II.46), with ½Z₁A₁² = 1 W.
    assert math.sqrt(math.pi / (2 * impedance)) * complex(result.voltage) == pytest.approx(a_1, rel=1e-5)
    assert float(result.zeta) == pytest.approx(cmath.phase(-a_1), rel=1e-5)
    assert complex(result.admittance).imag > 0, "a gap is a capacitor"


def test_an_array_of_one_is_the_slot_wherever_it_lies():
    alone, row = slot(Guide(), "2mm", digits=8), array(Guide(), ["-3.7 m"], ["2mm"], digits=8)
    assert (row.S11, row.S21, row.S22, row.voltages) == (alone.S11, alone.S21, alone.S22, (alone.voltage,))


@given(rows())
def test_the_far_field_carries_what_the_ports_miss(row):
    result = array(*row, digits=9)
    assert result.far_field_power() == pytest.approx(float(result.radiated), rel=1e-9)


@settings(max_examples=10)
@given(rows())
def test_a_row_is_reciprocal_and_its_mirror_image_swaps_the_ports(row):
    guide, positions, sizes = row
    result, image = array(*row, digits=8), array(guide, [-z for z in positions], sizes, digits=8)
    assert str(result.S12) == str(result.S21) == str(image.S21)
    assert str(result.S22) == str(image.S11)


@settings(max_examples=6)
@given(rows())
def test_doubles_and_arb_agree_on_a_row(row):
    quick, exact = array(*row, digits=10), array(*row, digits=18)
    for name in ("S11", "S21", "S22", "radiated"):
        assert parts(getattr(quick, name)) == parts(getattr(exact, name), 10)
    assert complex(quick.voltages[-1]) == pytest.approx(complex(exact.voltages[-1]), rel=1e-10)


@pytest.mark.parametrize(("edge", "side"), [(0, 1), (1, -1)])
def test_all_digits_hold_a_hair_from_a_cut_off(edge, side):
    guide = Guide(frequency=Guide().band[edge] * (1 + Fraction(side, 10**10)))
    quick, exact = slot(guide), slot(guide, digits=22)
    assert parts(quick.S21) == parts(exact.S21, 12)
    assert quick.far_field_power() == pytest.approx(float(quick.radiated), rel=1e-11)


def test_a_thin_ring_between_two_slots_hardly_shows():
    merged = complex(slot(Guide(), "2.002mm", digits=6).radiated)
    assert complex(array(Guide(), "0, 1.002mm", digits=6).radiated) == pytest.approx(merged, rel=1e-5)


def test_a_long_row_beams_where_its_mode_does():
    result = array(Guide(), [Fraction(n, 50) for n in range(60)], digits=6)
    theta = np.radians(np.arange(5, 175, 0.1))
    beam = theta[np.argmax(result.pattern(theta))]
    assert beam == pytest.approx(math.acos(67.907633 / Guide().k), abs=math.radians(0.3))
    assert result.far_field_power() == pytest.approx(float(result.radiated), rel=1e-6)


def test_the_pattern_keeps_its_shape_and_is_infinite_along_the_tube():
    pattern = slot(digits=5).pattern([[0, 1], [2, math.pi]])
    assert np.isinf(pattern).tolist() == [[True, False], [False, True]]
    with pytest.raises(InputError, match="theta"):
        slot(digits=5).pattern(90)


def test_digits_that_cannot_be_had_are_refused_with_the_cause():
    with pytest.raises(NotConverged, match="wall between two slots is only 1e-06"):
        array(Guide(), "0, 1.000001mm")
    with pytest.raises(InputError, match=r"digits: 101 .* to 100"):
        slot(digits=101)


def test_the_solvers_start_without_sympy():
    solvers = "numerics.antenna.rows.scattering, numerics.antenna.periodic.sweeping"
    script = f"import sys, {solvers}; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_short_row_is_solved_alike_by_its_matrix_and_by_its_waves():
    row = read_row(Guide(), "0, 1.5mm, 30mm", "1mm, 0.5mm, 2mm")
    spectrum = Spectrum(Guide(), STEERING)
    chain = coupling._chain(spectrum, row, [4, 6, 5])
    reactions = chain.incident()[0]
    for solve in (chain._by_matrix(), chain._by_waves()):
        np.testing.assert_allclose(np.vstack(chain.times(solve(reactions))), np.vstack(reactions), rtol=0, atol=1e-12)
