import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

from derivations.reference.models.periodic import RELATIONS, dispersion
from derivations.reference.models.relations import read_weight, weight_of
from derivations.reference.models.slots import array, slot
from derivations.thesis import catalogue
from derivations.thesis.symbols import DESIGN_POINT, a, beta_n, d, k, l, n
from numerics.antenna.geometry import Guide
from numerics.antenna.periodic import floquet
from numerics.antenna.rows import scattering
from numerics.errors import InputError, Unsupported
from numerics.evaluation import evaluator


def test_the_reference_values_come_through():
    assert str(slot().S11) == "0.229878166491 - 0.279998253821j"
    assert str(array("0:40mm:3").S21) == "-0.520806870076 - 0.492450024595j"
    assert str(dispersion("10mm", model="I.34").gamma) == "49.2672193937 + 35.3758099480j"
    assert str(dispersion("10mm", near="5 + 190i", digits=10).gamma) == "5.596066303 + 193.9288927j"


def test_both_models_describe_the_same_closed_tube():
    thesis, full = (slot(model=model, frequency="8.195894852GHz") for model in ("thesis", "full-wave"))
    assert (thesis.beta_1, thesis.Z_1) != (slot().beta_1, slot().Z_1)
    assert (str(thesis.beta_1), str(thesis.Z_1)) == (str(full.beta_1), str(full.Z_1))


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("harmonic", [-7, -1, 0, 2])
def test_the_solver_sums_the_catalogue_s_summand(relation, harmonic):
    period = sp.Rational(1, 40)
    square = DESIGN_POINT[k] ** 2 - (2 * sp.pi * harmonic / period - sp.I * (9 + 70 * sp.I)) ** 2
    radial = sp.sqrt(square) if complex(square).real > 0 else -sp.I * sp.sqrt(-square)  # Outgoing, or decaying.
    term = evaluator(catalogue.find(relation).derived, [a, d, l, n, beta_n])
    solver = floquet.summand(Guide(), "25mm", model=weight_of(relation), gamma=9 + 70j, n=harmonic)
    assert complex(solver) == pytest.approx(complex(term("0.014", "0.001", period, harmonic, radial)), rel=1e-11)


def test_a_weight_without_a_method_is_not_guessed():
    with pytest.raises(Unsupported):
        read_weight(sp.besselj(0, 2 * n * sp.pi * d / l) / beta_n)


@pytest.mark.parametrize("digits", [5, 9, 12])
def test_every_digit_of_the_pattern_holds(digits):
    degrees = [Fraction("1e-6"), *range(7, 180, 7)]
    better = scattering.array(Guide(), "0,9mm,50mm", "4mm", digits=16).pattern(np.radians(np.array(degrees, float)))
    for shown, power in zip(array("0,9mm,50mm", width="4mm", digits=digits).pattern(degrees), better, strict=True):
        assert shown.digits >= 5 and float(shown.re) == float(f"{power:.{shown.digits - 1}e}")


def test_the_pattern_is_infinite_on_the_axis():
    assert [power is None for power in slot().pattern("0:180:3")] == [True, False, True]


@pytest.mark.parametrize(("period", "width"), [("10mm", "1mm"), ("8mm", "7mm"), ("40mm", "7mm")])
def test_every_digit_of_the_slot_field_holds(period, width):
    best = dispersion(period, width=width, digits=20)
    z = [best.width * share / 100 for share in (-49, -20, 0, 35)]
    for digits in (6, 12):
        for shown, true in zip(
            dispersion(period, width=width, digits=digits).slot_field(z), best.slot_field(z), strict=True
        ):
            assert shown.digits >= digits // 2 - 2
            assert abs(complex(shown) - complex(true)) < 10.0 ** (
                1 + math.floor(math.log10(abs(complex(true)))) - shown.digits
            )


def test_a_sweep_gives_the_single_results_and_tells_its_progress():
    heard = []
    slots = slot(sweep=("width", "1mm:4mm:4"), progress=lambda *step: heard.append(step))
    assert slots == [slot(width=f"{mm}mm") for mm in (1, 2, 3, 4)] and heard[-1] == (4, 4)
    assert pickle.loads(pickle.dumps(slots[2])).pattern(30) == slot(width="3mm").pattern(30)


@pytest.mark.parametrize(("over", "last"), [("period", "12mm"), ("width", "2mm"), ("frequency", "9.5GHz")])
def test_a_dispersion_sweep_follows_the_default_mode(over, last):
    heard, start = [], {"period": "10mm", "width": "1mm", "frequency": "9.25GHz"}
    modes = dispersion("10mm", sweep=(over, [start[over], last]), digits=8, progress=lambda *step: heard.append(step))
    assert [str(mode.gamma) for mode in modes] == [
        str(dispersion(**at, digits=8).gamma) for at in (start, start | {over: last})
    ]
    assert heard == [(done, 4) for done in (1, 2, 3, 4)]


def test_all_roots_come_with_their_beams():
    outside, main = dispersion("10mm", all=True, digits=8)
    assert not outside.beams and main.residual < 1e-9
    assert math.cos(float(main.beams[0])) == pytest.approx(complex(main.gamma).imag / Guide().k)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: slot(model="I.34"), "model: 'I.34' is not one of"),
        (lambda: slot(as_printed=True), "as-printed: it does not apply"),
        (lambda: slot(width="1mm:2mm:3", radius=[1, 2]), "one of them at a time"),
        (lambda: slot(sweep="width"), "not a pair"),
        (lambda: slot(sweep=("period", [1])), "cannot be swept"),
        (lambda: slot(sweep=("width", [])), "no width"),
        (lambda: slot().pattern(181), "from 0 to 180"),
        (lambda: array("0,1cm", load="short"), "too near to the last slot"),
        (lambda: dispersion(), "period: none is given"),
        (lambda: dispersion("1cm", model="thesis", near=0), "near: it does not apply"),
        (lambda: dispersion("1cm", near="north"), "not a complex number"),
        (lambda: dispersion("1cm", all=True, near=1j), "does not go with near"),
        (lambda: dispersion("1cm", alpha=(0, 1)), "alpha: it bounds"),
        (lambda: dispersion("1cm").slot_field("0.5mm"), "not inside the slot"),
        (lambda: dispersion("1cm", model="thesis").slot_field(0), "no slot field"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
