"""What `verify` and `show` print."""

import json
import re
import shutil
import subprocess

import pytest

from derivations import check, verify
from derivations.cli.main import main
from derivations.report.entry_terminal import print_entry
from derivations.thesis import catalogue
from derivations.thesis.symbols import d, l

pytestmark = pytest.mark.xdist_group("whole audit")


@pytest.fixture
def printed(capsys):
    def run(command):
        assert main(command.split()) == 0
        return capsys.readouterr().out

    return run


def test_the_summary_is_short_and_names_every_error(printed):
    summary = printed("verify")
    assert len(summary.splitlines()) <= 80 and summary.startswith(f"{len(verify())} entries")
    assert all(f"\n{finding.id} " in summary for finding in verify().errata if finding.erratum == "error")
    assert "II.51" in summary and "verify --all" in summary


def test_all_lists_every_entry(printed):
    assert {finding.id for finding in verify()} <= set(printed("verify --all").split())


def test_four_in_five_proved_entries_show_a_step():
    shows = [bool(finding.steps) for finding in verify() if finding.verdict == "proved"]
    assert sum(shows) >= 0.8 * len(shows)


@pytest.mark.parametrize("id", ["I.24", "I.31", "I.42", "II.25", "II.52", "II.72", "II.81"])
def test_the_main_results_are_worked_out_to_the_printed_form(printed, id):
    entry = next(entry for entry in json.loads(printed(f"show {id} --json"))["entries"] if entry["id"] == id)
    assert len(entry["steps"]) >= 3 and set(entry["steps"][0]) == {"does", "gives", "gives_latex"}
    assert entry["steps"][-1]["gives_latex"] == entry["printed_latex"]


def test_no_internal_name_reaches_the_reader(capsys):
    for finding in verify():
        print_entry(finding, as_latex=False)
    spelled = r"\b(?:alpha|beta|gamma|sigma|theta|rho|epsilon|omega|zeta|sqrt|bessel\w+|hankel\d|oo|Dummy)(?:_\w+)?\b"
    assert (
        re.findall(rf"{spelled}|\w+_(?:prime|star|plus|minus)\w*|[a-z]{{3,}}_\w+|[βγ]_n", capsys.readouterr().out) == []
    )


def test_a_chain_has_each_entry_after_those_that_it_uses(printed):
    text = "\n" + printed("show I.42 --chain")
    places = {entry: text.index(f"\n{entry.id}  ") for entry in catalogue.chain([catalogue.find("I.42")])}
    assert all(places[source] < place for entry, place in places.items() for source in entry.depends_on)
    assert text.count("Lemma: the cross product of I and K") == 1


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex on PATH")
def test_the_chain_of_the_whole_thesis_compiles(printed, tmp_path):
    (tmp_path / "all.tex").write_text(printed("show * --chain --latex"), encoding="utf-8")
    run = subprocess.run(["pdflatex", "-interaction=nonstopmode", "all.tex"], cwd=tmp_path, capture_output=True)
    assert run.returncode == 0, re.findall(rb"(?m)^!.*\n.*", run.stdout)


def test_what_a_verdict_neglects_stands_beside_it(printed):
    assert re.search(r"proved, only after γd is dropped, which moves the\s+root γ by [\d.]+%", printed("show I.34"))
    assert "The algebra holds, but the model does not" in printed("show II.81")


def test_rounded_inputs_and_our_own_tolerances_make_no_errors():
    phase, digits = verify("II.68c")[0], verify("II.27-four-digits")[0]
    assert phase.verdict == digits.verdict == "confirmed"
    assert "2.405" in phase.proviso and "89.8768" in phase.proviso


def test_words_and_our_remarks_get_no_printed_formula(printed):
    words, ours = printed("show I.42-roots"), printed("show I.42-terms")
    assert "says this in words" in words and "Our reading" in words and "Printed" not in words
    assert "This remark is ours" in ours and "Printed" not in ours
    assert "which we chose" in printed("show II.29-pattern-flat")


def test_counterexamples_lie_on_a_tube_that_could_be_built():
    points = [finding.counterexample.point for finding in verify().errata]
    assert sum(d in point and l in point for point in points) >= 3
    assert all(point.get(d, 0.001) < point.get(l, 0.01) < 0.1 for point in points)


@pytest.mark.parametrize("entry", ["I.42", "II.25", "II.81"])
def test_a_chain_passes_as_a_document(printed, tmp_path, entry):
    (tmp_path / "chain.tex").write_text(printed(f"show {entry} --chain --latex"), encoding="utf-8")
    records = check(tmp_path / "chain.tex")
    assert len(records) > 50
    assert [record for record in records if record.error or record.verdict == "refuted"] == []


def test_a_slip_in_a_chain_is_caught(printed, tmp_path):
    text = printed("show II.81 --chain --latex")
    last = text[text.rindex(r"\section", 0, text.index("M_{11}")) :]
    right, wrong = (rf"\cos(\beta_{{1}} l) {sign} \frac{{j}}{{2 Y_{{s}}}} \, \sin(\beta_{{1}} l) \tag" for sign in "+-")
    (tmp_path / "end.tex").write_text(last.replace(right, wrong), encoding="utf-8")
    assert [record.verdict for record in check(tmp_path / "end.tex")][-1] == "refuted"
