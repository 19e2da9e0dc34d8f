"""Values of entries: defaults, settings, sweeps, refusals, and the command."""

import csv
import json
import shlex
from decimal import Context, Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.core.function import AppliedUndef

from derivations import entry_evaluator, evaluate
from derivations.cli.main import main
from derivations.reference.values.formulas import spelling
from derivations.reference.values.settings import read_value
from derivations.reference.values.subjects import running
from derivations.testing import angles, geometries
from derivations.thesis import catalogue
from derivations.thesis.statements import Checked
from numerics.antenna.geometry import Guide
from numerics.antenna.line_model import one_slot
from numerics.errors import InputError, NotConverged
from numerics.value import Value

few = settings(max_examples=max(settings().max_examples // 4, 1))


@pytest.fixture
def run(capsys):
    def command(words, status=0):
        assert main(["eval", *shlex.split(words)]) == status
        out, err = capsys.readouterr()
        assert not (out if status else err)
        return err if status else out

    return command


def scalars(result):
    return [result] if isinstance(result, Value) else [value for part in result for value in scalars(part)]


@pytest.mark.parametrize(
    ("id", "expected"),
    [
        ("II.68c", "89.87683267952354969637597"),
        ("II.55", "174.6535541805816055276570"),
        ("II.25", "0.01334938992922469855987402"),
        ("II.52-amplitude", "-0.5738402958004050753494604"),
        ("II.67", "0.3713225677234621429427798"),
    ],
)
def test_the_corrected_model_to_every_digit(id, expected):
    assert str(evaluate(id, 25)) == expected


SOMEWHERE = {"l": "20mm", "theta": "0.5deg", "rho": "5mm", "z": "0.3mm", "z_prime": "0.1mm", "gamma": "250j", "m": 1}
ELSEWHERE = {
    "I.38-hankel": {"z": 150},
    "I.38-bessel": {"z": 150},
    "I.39": {"z": "1-2j"},
    "I.42-fast-harmonic": {"gamma": "50j", "n": 0},
    "II.78": {"gamma": "1+2j"},
}


def test_every_entry_has_a_value_or_says_why_not():
    valued = 0
    for entry in catalogue.entries():
        statement = entry.statement
        try:
            missing = spelling(entry, frozenset()).missing
        except InputError as reason:
            assert "has no number" in str(reason)
            assert not isinstance(statement, Checked) or statement.spelled_out(statement.derived).has(AppliedUndef)
            continue
        missing = {*missing, *(symbol.name for symbol in running(entry))}  # Whole sums have tests of their own.
        values = {name: SOMEWHERE.get(name, 2) for name in missing} | ELSEWHERE.get(entry.id, {})
        assert all(v.digits == 6 or v.re == "0" for v in scalars(evaluate(entry.id, 6, **values))), entry.id
        valued += 1
    assert valued > 250


def test_what_is_set_takes_the_place_of_what_would_follow():
    bloch = np.cos(89.85 * 0.02) + 0.5j * np.sin(89.85 * 0.02) / 0.531
    assert complex(evaluate("II.81", l="20mm", Y_s=0.531, beta_1=89.85)) == pytest.approx(bloch, rel=1e-14)
    assert float(evaluate("II.67", a_1=-0.485)) == pytest.approx(0.515 / 0.97, rel=1e-14)
    assert float(evaluate("II.67", Y=0.019278)) == pytest.approx(0.531, rel=0.011)  # The thesis's own Y and Y_s.
    assert float(evaluate("II.25", V_0="2kV")) == pytest.approx(4e6 * 0.01334938992922, rel=1e-12)


@pytest.mark.parametrize(
    "guise", [{"f": "10GHz"}, {"omega": "2*pi*1e10"}, {"k": "2*pi*1e10/299792458"}, {"wavelength": "29.9792458mm"}]
)
def test_any_guise_of_the_frequency_moves_the_others(guise):
    assert str(evaluate("II.67", **guise)) == str(one_slot(Guide(frequency="10GHz"), Fraction(1, 1000))["Y_s"])


def test_the_network_relations_take_a_complex_slot():
    Y_s, turn = 0.371 + 1.066j, 89.85 * 0.02
    line = np.array([[np.cos(turn), 1j * np.sin(turn)], [1j * np.sin(turn), np.cos(turn)]])
    series = np.array([[1, 1 / Y_s], [0, 1]])
    voltage, current = series @ line @ series @ line @ series @ [1, 1]
    at = {"l": "20mm", "Y_s": Y_s, "beta_1": 89.85}
    assert complex(evaluate("II.81", **at)) == pytest.approx(np.trace(series @ line) / 2)
    assert np.cosh(0.02 * complex(evaluate("II.82", **at))) == pytest.approx(np.trace(series @ line) / 2)
    assert complex(evaluate("II.87", **at)) == pytest.approx(voltage / current)


def test_a_second_mode_does_not_change_the_first():
    k = 2 * np.pi * 9.25e9 / 299792458
    assert float(evaluate("II.68c", a="40mm")) == pytest.approx(np.sqrt(k**2 - (2.404825557695773 / 0.04) ** 2))


def test_a_medium_moves_the_wavenumber():
    assert str(evaluate("II.68c", mu="4*1.25663706127e-6", f="4625MHz")) == "89.8768326795"


def test_harmonics_take_the_outgoing_or_the_decaying_root():
    def outside(gamma_n, rho):
        return complex(evaluate("I.18-outside", gamma=f"{gamma_n}j", n=0, l="10mm", rho=rho))

    assert abs(outside(300, "50mm")) < 1e-3 * abs(outside(300, "14mm"))
    assert np.angle(outside(100, "51mm") / outside(100, "50mm")) < 0


def test_removable_singularities_are_taken_by_their_limit():
    assert str(evaluate("II.72", l="lambda_g/2")) == "0.371322567723"  # There t is infinite, and Z_11 is Y_s.
    assert str(evaluate("II.81", l="lambda_g")) == "1.00000000000"
    assert str(evaluate("II.46", d=0)) == str(evaluate("II.46", d="1e-20"))


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("d", "0.1", sp.Rational(1, 10)),
        ("d", "1e-3m", sp.Rational(1, 1000)),
        ("a", "1.4 cm", sp.Rational(7, 500)),
        ("f", "9.25GHz", 9250 * 10**6),
        ("theta", "90°", sp.pi / 2),
        ("theta", "pi/2", sp.pi / 2),
        ("theta", "1/3 deg", sp.pi / 540),
        ("Z_1", "0.2kΩ", 200),
        ("Z_n", "50-20j ohm", 50 - 20 * sp.I),
        ("beta_1", "0.09/mm", 90),
        ("beta_1", "90 1/m", 90),
        ("beta_1", "90 rad/m", 90),
        ("Y", "13mS", sp.Rational(13, 1000)),
        ("a_1", "−0.5", -sp.S.Half),
        ("t", "sqrt(2)*I", sp.sqrt(2) * sp.I),
    ],
)
def test_values_are_read_exactly(name, text, expected):
    assert read_value(name, text) == expected


@few
@given(geometries(), angles(), st.sampled_from(["II.25", "II.23", "II.72", "II.82", "II.87", "II.62-scattering"]))
def test_n_digits_are_twice_as_many_rounded(geometry, degrees, id):
    at = {"a": geometry.guide.radius, "f": geometry.guide.frequency, "d": geometry.width, "l": geometry.period}
    at |= {"theta": f"{degrees}deg", "r": 10} if id == "II.23" else {}
    for short, long in zip(scalars(evaluate(id, 9, **at)), scalars(evaluate(id, 18, **at)), strict=True):
        assert [Decimal(short.re), Decimal(short.im)] == [Context(9).create_decimal(p) for p in (long.re, long.im)]


@few
@given(geometries(), st.sampled_from(["II.81", "II.72", "II.82", "II.87", "II.84"]))
def test_numpy_agrees_with_mpmath(geometry, id):
    at = {"a": geometry.guide.radius, "f": geometry.guide.frequency, "d": geometry.width}
    periods = float(geometry.period) * np.array([1, 1.37, 2])
    exact = [[complex(value) for value in scalars(evaluate(id, 17, l=period, **at))] for period in periods]
    loss = (geometry.guide.k / geometry.guide.beta_1) ** 2  # Doubles lose this much near the cut-off.
    assert entry_evaluator(id).sweep(l=periods, **at).reshape(3, -1) == pytest.approx(np.array(exact), rel=1e-9 * loss)


def test_a_numpy_sweep_broadcasts_and_has_nan_outside_the_domain():
    swept = entry_evaluator("II.81").sweep(l=np.array([[0.0005], [0.02]]), f=["5GHz", "9250MHz", "20GHz"])
    assert np.isnan(swept).tolist() == [[True, True, True], [True, False, True]]
    assert swept[1, 1] == pytest.approx(complex(evaluate("II.81", l=0.02)), rel=1e-13)
    assert entry_evaluator("II.62-scattering").sweep(d="1mm:2mm:3").shape == (3, 2, 2)
    with pytest.raises(InputError, match="below the TM01 cut-off"):
        entry_evaluator("II.81").sweep(l=[0.02], f="5GHz")


def test_a_numpy_sweep_takes_the_same_roots_across_the_light_line():
    gammas = 3 + 1j * np.array([-300, -100, 100, 190, 200, 300])
    exact = [complex(evaluate("I.34", 17, gamma=gamma, n=0, l="10mm")) for gamma in gammas]
    assert entry_evaluator("I.34").sweep(gamma=gammas, n=0, l="10mm") == pytest.approx(exact, rel=1e-11)


def test_the_command_shows_the_value_and_what_it_used(run):
    lines = [" ".join(line.split()) for line in run("II.25 --width 1mm --period 3mm").splitlines()]
    assert {"P_str = 0.0133493899292 W", "V_0 = 1 V default", "d = 0.001 m set"} <= set(lines)
    assert "Without effect on this value: l." in lines
    assert "one term of the sum over n" in run("I.42 sigma_n=100 n=0 l=10mm")
    assert "the integrand over gamma_n" in run("II.20 gamma_n=100 rho=20mm z=0")


def test_json_and_csv(run):
    body = json.loads(run("II.81 l=20mm β₁=89.85 Y_s=0.531 --digits 5 --json"))
    assert (body["schema"], body["value"]) == (1, {"re": "-0.22428", "im": "0.91763"})
    assert body["used"]["l"] == {"value": "0.02", "source": "set"}
    body = json.loads(run("II.67 d=1mm:2mm:2 --digits 5 --json"))
    assert body["value"][0] == "0.37132" and body["points"] == [{"d": "0.001"}, {"d": "0.002"}]
    rows = list(csv.reader(run("II.81 l=20mm:30mm:2 Y_s=0.531:1:3 beta_1=89.85 --digits 5 --csv").splitlines()))
    assert rows[:2] == [["l", "Y_s", "value_re", "value_im"], ["0.02", "0.531", "-0.22428", "0.91763"]]
    assert len(rows) == 7
    assert run("II.62-scattering --csv").startswith("value_1_1,value_1_2,value_2_1,value_2_2\n0.573840295800,")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("II.81", "needs a value for l"),
        ("II.81 l=20mm Ys=1", "did you mean Y_s?"),
        ("II.81 l=20mm l=30mm", "given twice"),
        ("II.81 l=20mm --period 20mm", "given twice"),
        ("II.81 l=20mm f=9GHz k=200", "frequency is given twice"),
        ("II.81 l", "not name=value"),
        ("II.81 l=20GHz", "its unit (m)"),
        ("II.81 l=20mm Y_s=1mm", "Y_s has no unit"),
        ("II.81 l=nan", "l: "),
        ("II.81 l=1/0", "l: "),
        ("II.81 'l=open(1)'", "l: "),
        ("II.81 l=20mm Y_s=0", "pole"),
        ("II.81 l=-20mm", "l is positive"),
        ("II.81 l=0.5mm", "overlap"),
        ("II.81 l=20mm a_1=0.5", "only for positive Y_s"),
        ("II.81 l=20mm f=5GHz", "below the TM01 cut-off, so no wave travels; a radius of 14 mm needs"),
        ("II.67 --radius 40mm", "above the TM02 cut-off"),
        ("II.84 l=20mm Y_s=0.4+1j", "Y_s is real"),
        ("II.67 f=9GHz:30GHz:10000", "above the TM02 cut-off"),
        ("II.23 theta=30 r=1", "write 30deg"),
        ("II.23 theta=0 r=1", "theta > 0"),
        ("II.39 n=0 rho=1mm", "from n = 1"),
        ("II.39 n=1.5 rho=1mm", "integer"),
        ("I.42 beta=25 n=0 l=10mm", "only for positive sigma_n"),
        ("I.24", "any function E_z"),
        ("I.3", "premise"),
        ("II.25 d=1mm:2mm", "FIRST:LAST:COUNT"),
        ("II.25 d=1mm:2mm:10001", "from 2 to 10000"),
        ("II.25 d=1mm:2mm:200 a=1:2:200", "limited to 10000 points"),
        ("II.25 --digits 1001", "from 5 to 1000"),
        ("II.25 --csv --json", "choose one"),
        ("II.999", "no entry"),
    ],
)
def test_bad_input_names_its_cause(run, words, cause):
    assert cause in run(words, 2)


def test_no_convergence_is_status_3(run, monkeypatch):
    def gives_up(*_):
        raise NotConverged("only 3 of 12 digits hold")

    monkeypatch.setattr("numerics.evaluation._evaluate", gives_up)
    assert "not converged: only 3" in run("II.25", 3)
