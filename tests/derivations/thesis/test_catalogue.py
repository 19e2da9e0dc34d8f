import pytest
import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.audit.verifying import show, verify
from derivations.thesis import catalogue
from derivations.thesis.notation import as_text
from derivations.thesis.statements import Checked, Equation, Formula
from numerics.errors import InputError

pytestmark = pytest.mark.xdist_group("whole audit")


@pytest.fixture(scope="module")
def audit():
    return verify()


def test_every_entry_is_settled_and_every_recorded_erratum_is_real(audit):
    assert [finding.id for finding in audit if not finding.is_settled] == []
    recorded = {entry.id for entry in catalogue.entries() if getattr(entry.statement, "erratum", None)}
    assert recorded == {finding.id for finding in audit.errata}


def test_nine_in_ten_of_the_correct_identities_are_proved(audit):
    exact = [f.verdict for f in audit if f.verdict.holds and isinstance(f._entry.statement, (Formula, Equation))]
    assert exact.count("proved") >= 0.9 * len(exact) > 150


def test_every_numbered_equation_is_there_under_a_unique_id():
    numbers = {f"I.{n}" for n in range(1, 46)} | {f"II.{n}" for n in range(1, 88) if n not in (28, 30, 76)}
    labels = {entry.label for entry in catalogue.entries()}
    assert numbers | {"I.11'", "Table I", "Table II", "two-slots"} <= labels
    ids = [entry.id.casefold() for entry in catalogue.entries()]
    assert len(ids) == len(set(ids))


def test_every_checked_entry_says_how_it_is_derived():
    assert [entry.id for entry in catalogue.entries() if not (entry.explanation or entry.steps)] == []


def test_an_inherited_erratum_names_an_earlier_one(audit):
    classes = {finding.id: finding.erratum for finding in audit}
    for finding in audit:
        assert (finding.erratum == "inherited") == (finding.inherited_from is not None)
        assert finding.inherited_from is None or classes[finding.inherited_from] in ("error", "inherited")


def test_the_error_in_the_axial_power_reaches_the_final_numbers():
    finding = show("II.27")
    assert finding.erratum == "error"
    assert {"table-I-total", "II.68a"} <= set(finding.touches)
    assert "a factor 5.76" in finding.counterexample.gap


def test_a_right_formula_names_its_doubtful_premises():
    finding = show("II.81")
    assert finding.verdict == "proved"
    assert {"I.12", "II.68-no-coupling"} <= set(finding.premises)
    assert r"\cosh" in finding._repr_markdown_()


@pytest.mark.parametrize(
    ("name", "some"),
    [
        ("(ii.81)", {"II.81"}),
        ("II.7*", {"II.7", "II.71", "II.79"}),
        ("I.15", {"I.15", "I.16"}),
        ("II.83", {"II.83a", "II.83b"}),
        ("§II.6", {"II.81", "II.87"}),
        ("Table I", {"table-I-total"}),
    ],
)
def test_entries_are_found_by_number_misprint_pattern_and_section(name, some):
    assert some <= {entry.id for entry in catalogue.select([name])}


def test_a_mistyped_id_gets_the_nearest_ones():
    with pytest.raises(InputError, match=r"the nearest are .*II\.81"):
        show("II.811")


@pytest.mark.parametrize(
    ("id", "claim", "verdict"),
    [
        ("II.81", "cosh(gamma*l) = cos(beta_1*l) + I*sin(beta_1*l)/(2*Y_s)", "proved"),
        ("II.81", "cosh(gamma*l) = cos(beta_1*l) - I*sin(beta_1*l)/(2*Y_s)", "refuted"),
        ("II.81", "exp(gamma*l) + exp(-gamma*l) = 2*cos(beta_1*l) + I*sin(beta_1*l)/Y_s", "proved"),
        ("II.81", "cosh(gamma*l) = Z_11/Z_12", "proved"),
        ("II.75", "Z_0 = sqrt((2*Y_s*t + 1)/(2*Y_s*t + t^2))", "proved"),
        ("II.68a", "Y_s = 0.3713", "confirmed"),
        ("II.68a", "Y_s = 0.372", "refuted"),
        (
            "I.42",
            "Sum(besselj(0, n*pi*d/l)^2/(sigma_n^2*besselk(0, sigma_n*a)*besseli(0, sigma_n*a)), (n, -oo, oo)) = 0",
            "proved",
        ),
        (
            "I.42",
            "Sum(besselj(0, n*pi*d/l)^2/(sigma_n*besselk(0, sigma_n*a)*besseli(0, sigma_n*a)), (n, -oo, oo)) = 0",
            "refuted",
        ),
    ],
)
def test_another_reading_is_checked_against_the_derivation(id, claim, verdict):
    assert verify(id, claim=claim)[0].verdict == verdict


@pytest.mark.parametrize(
    ("id", "claim", "cause"),
    [
        ("II.81", "cosh(gamma*l) = cos(beta_2*l)", "did you mean beta_1"),
        ("II.81", "1 = 1", "does not speak of"),
        ("II.81", "__import__('os').getcwd()", "could not read"),
        ("I.1", "k = 1", "is a premise"),
    ],
)
def test_a_reading_that_cannot_be_checked_says_why(id, claim, cause):
    with pytest.raises(InputError, match=cause):
        verify(id, claim=claim)


def test_no_name_means_two_things_in_one_entry():
    """A reading is typed by name, where a symbol I would hide the imaginary unit and a symbol E_z the function."""
    for entry in catalogue.entries():
        if isinstance(entry.statement, Checked):
            line = entry.statement.derived_line
            symbols = line.left.atoms(sp.Symbol) | line.right.atoms(sp.Symbol)
            functions = {call.name for side in (line.left, line.right) for call in side.atoms(AppliedUndef)}
            names = [symbol.name for symbol in symbols] + [*functions, "I", "j"]
            assert len(names) == len(set(names)), entry.id


@pytest.mark.parametrize("id", ["I.10", "I.15", "I.24", "II.20", "II.25", "II.27", "II.57", "II.62", "II.87"])
def test_a_printed_form_pasted_as_a_reading_gets_the_same_verdict(id):
    finding = show(id)
    assert verify(id, claim=as_text(finding._printed_lines[0]))[0].verdict == finding.verdict
