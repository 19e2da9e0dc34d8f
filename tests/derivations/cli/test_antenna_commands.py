import csv
import io
import json
import math
import subprocess
import sys

import pytest

from derivations.cli.main import main
from derivations.reference.models import networks, periodic, slots
from derivations.report.files import write_file
from derivations.report.reference import charts, mode_charts, row_charts
from numerics.errors import InputError
from numerics.parallel import usable_cores


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(line, status=0):
        assert main(line.split()) == status
        out, err = capsys.readouterr()
        assert not (status and out)
        return err if status else json.loads(out) if "--json" in line else out

    return command


@pytest.mark.parametrize(
    ("line", "keys"),
    [
        ("slot --model thesis", "beta_1 Z_1 Y a_1 Y_s S11 S21 radiated"),
        ("slot", "S11 S21 radiated Y_s zeta voltage"),
        ("array --positions -1cm,1cm", "S11 S21 S12 S22 radiated"),
        ("array --positions 0,1cm --model thesis --load -2j --load-at 2cm", "S11 S21 radiated Z_i"),
        *((f"dispersion --period 1cm --model {model}", "gamma") for model in periodic.MODELS),
    ],
)
def test_json_has_the_fixed_keys_as_decimal_strings(run, line, keys):
    document = run(f"{line} --json")
    assert document["schema"] == 1 and set(keys.split()) <= set(document["values"])
    for value in document["values"].values():
        assert all(float(part) < 1e3 for part in ([value] if isinstance(value, str) else [value["re"], value["im"]]))


def test_the_terminal_shows_values_and_tables(run):
    out = run("array --positions 0:40mm:3 --pattern 0,90deg --digits 6")
    assert "S11      = 0.166491 - 0.157927j" in out and "0.02          0.001      4.11690 + 2.23619j" in out
    assert "0        inf            inf\n90       0.172369       -4.62511\n" in out
    assert (
        "S11  -12.7852  -43.4878" in out and "vswr           = 1.59564" in out and "beam_angle_deg     = 69.757" in out
    )
    assert "E_z (V/m)" in run("dispersion --period 1cm --field")


def test_a_sweep_has_the_same_numbers_in_every_format(run):
    line = "slot --width 0.1mm,1mm,4mm --digits 10"
    shares = ["0.07875602479", "0.1958773459", "0.3689586897"]
    document = run(f"{line} --json")
    assert [values["radiated"] for values in document["values"]] == shares
    assert [point["inputs"]["width"] for point in document["points"]] == ["0.0001", "0.001", "0.004"]
    assert [row["radiated"] for row in csv.DictReader(io.StringIO(run(f"{line} --csv")))] == shares
    assert [row.split()[-4] for row in run(line).splitlines()[3:]] == shares


def test_all_roots_are_counted_even_if_there_is_none(run):
    assert [root["gamma"]["re"] for root in run("dispersion --period 1cm --all --digits 5 --json")["values"]] == [
        "5.5961",
        "49.248",
    ]
    assert run("dispersion --period 1cm --all --alpha 0:1 --beta -50:50").startswith("0 roots")


def test_a_change_of_mode_is_told_and_breaks_the_line(run):
    assert "Note at 62 mm: a different mode" in run("dispersion --period 60mm,62mm --digits 5")
    modes = periodic.dispersion(sweep=("period", "60mm,62mm"), digits=5)
    alphas = charts.picture([mode_charts.CHARTS["alpha"]], modes).axes[0].lines[0].get_ydata()
    assert [alpha == alpha for alpha in alphas] == [True, False, True]


@pytest.mark.parametrize(
    ("line", "start"),
    [
        ("array --positions 0,2cm --model thesis --plot p.svg", b"<?xml"),
        ("slot --frequency 9GHz:10GHz:2 --plot p.pdf", b"%PDF"),
        ("dispersion --period 1cm --plot p.PNG", b"\x89PNG"),
        ("array --positions 0,2cm --width 1mm:4mm:3:log --pattern --plot p.svg --chart gain,polar", b"<?xml"),
    ],
)
def test_plots_are_written(run, tmp_path, line, start):
    run(f"{line} --digits 5")
    assert [path.read_bytes()[: len(start)] for path in tmp_path.iterdir()] == [start]


def test_a_pattern_goes_with_a_sweep(run):
    line = "array --positions 0:40mm:3 --frequency 9.25GHz,10GHz --pattern 30,70 --digits 6"
    rows = list(csv.DictReader(io.StringIO(run(f"{line} --csv"))))
    assert [(row["frequency"], row["degrees"]) for row in rows[1:3]] == [("9250000000", "70"), ("10000000000", "30")]
    document = run(f"{line} --json")
    assert rows[1]["power"] == document["points"][0]["pattern"][1]["power"] == "0.489980"
    assert document["values"][0]["beam_angle_deg"] == "69.757" and "69.757" in run(line)
    assert "there is no beam" in run("slot --width 1mm,2mm --pattern 90")


def test_swept_inputs_have_the_digits_that_they_need(run):
    line = "slot --width 1mm:8mm:14 --digits 5"
    assert "\n0.00692308  " in run(line) and "\n0.00692307692308," in run(f"{line} --csv")
    assert "\n9.33333e+9  " in run("slot --frequency 9GHz:10GHz:4")
    assert "\n0.00100000033  " in run("slot --width 1mm:1.000001mm:4")


def test_a_logarithmic_range_has_equal_ratios_and_sets_the_axis(run, monkeypatch):
    drawn = []
    monkeypatch.setattr("derivations.report.plots.rendered", lambda picture, _: drawn.append(picture) or b"")
    document = run("slot --width 10um:10mm:4:log --digits 5 --json --plot p.png --log y --chart shares")
    assert [float(point["inputs"]["width"]) for point in document["points"]] == [1e-5, 1e-4, 1e-3, 1e-2]
    assert [(axes.get_xscale(), axes.get_yscale()) for axes in drawn[0].axes] == [("log", "log")]


def test_the_charts_draw_the_values():
    rows = slots.slot(frequency="9GHz,12GHz", digits=5)
    trace = charts.picture([row_charts.OF_A_SWEEP["smith"]], rows).axes[0].lines[0]
    assert list(trace.get_xdata() + 1j * trace.get_ydata()) == list(rows.S11)
    cut = charts.picture([row_charts.OF_A_ROW["polar"]], rows[0]).axes[0].lines[0]
    assert cut.get_ydata()[359] == pytest.approx(float(rows[0].gain_dbi(90)[0]), abs=1e-4)
    modes = periodic.dispersion("20mm", frequency="9.25GHz,9.5GHz", digits=6)
    band = charts.picture([mode_charts.CHARTS["brillouin"]], modes).axes[0].lines[0].get_xydata()
    assert pytest.approx([67.907633 * 0.02 / math.pi, 1.2341872]) in band.tolist()


def test_touchstone_reads_back(run, tmp_path):
    skrf = pytest.importorskip("skrf")
    run("array --positions 0,2cm --width 1mm,3mm --frequency 10GHz:9GHz:3 --touchstone row.s2p")
    network, row = skrf.Network(tmp_path / "row.s2p"), slots.array("0,2cm", width="1mm,3mm", frequency="9GHz")
    assert list(network.f) == [9e9, 9.5e9, 10e9] and f"{row.Z_1} ohm at 9000000000 Hz" in network.comments
    assert list(network.s[0].flat) == pytest.approx([*map(complex, (row.S11, row.S12, row.S21, row.S22))], abs=1e-12)


def test_a_missing_extra_gives_its_install_command(run, monkeypatch):
    monkeypatch.setattr(networks, "find_spec", lambda name: None)
    assert 'pip install ".[touchstone]"' in run("slot --touchstone one.s2p", 2)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("slot --plot p.txt", "must end in"),
        ("slot --plot nowhere/p.png", "no directory"),
        ("slot --plot folder.png", "not a plain file"),
        (f"slot --plot {'p' * 300}.png", "cannot be written"),
        ("slot --touchstone p.png", ".s2p"),
        ("slot --touchstone p.s2p --width 1mm:2mm:2", "over frequency"),
        ("array --positions 0,20,40mm", "20 has no unit, so it means 20 m"),
        ("array --positions 10:50mm:3", "10 has no unit, so it means 10 m"),
        ("array --positions 0,20mm --load short --load-at 90", "90 has no unit"),
        ("slot --frequency 9:10GHz:3", "9 has no unit, so it means 9 Hz"),
        ("slot --frequency 9,25GHz", "9 has no unit, so it means 9 Hz"),
        ("eval II.67 d=1:4mm:4", "1 has no unit"),
        ("table I --width 1,2mm", "1 has no unit"),
        ("array --positions 0,20mm --load short", "too near to the last slot for the evanescent modes"),
        ("slot --width 0:1mm:3:log", "neither may be 0"),
        ("slot --chart polar", "give --plot"),
        ("slot --plot p.png --chart smith", "choose from gain, polar"),
        ("slot --plot p.png --log", "logarithmic x axis"),
        ("dispersion --period 1cm --width 1mm,2mm --plot p.png --chart brillouin", "choose from alpha, beta"),
        ("slot --width 1mm:2mm:2 --frequency 9GHz:10GHz:2", "one of them at a time"),
        ("slot --frequency 9GHz:19GHz:3", "above the TM02 cut-off"),
        ("slot --json --csv", "choose one"),
        ("array", "positions"),
        ("array --positions 0,0.5mm", "overlap"),
        ("array --positions 0 --model thesis --load short --touchstone p.s2p", "leave out the load"),
        ("dispersion --period 1cm --all --alpha 5", "LOW:HIGH"),
        ("dispersion --period 1cm --all --field", "one root"),
        ("dispersion --period 1cm --radius 13mm:14mm:2", "radius cannot be swept"),
    ],
)
def test_bad_input_is_refused_before_the_computing(run, tmp_path, monkeypatch, line, message):
    monkeypatch.setattr(slots, "solve_each", None)
    (tmp_path / "folder.png").mkdir()
    assert message in run(line, 2) and [path.name for path in tmp_path.iterdir()] == ["folder.png"]


def test_what_does_not_converge_names_its_place(run):
    assert "at 9.25 GHz, width 1 mm" in run("array --positions 0,1.000000001mm", 3)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "p.png"
    write_file(path, b"old")
    monkeypatch.setattr("shutil.copymode", full)
    with pytest.raises(InputError, match="No space"):
        write_file(path, b"new")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_a_full_wave_slot_needs_neither_sympy_nor_matplotlib():
    script = "import sys; from derivations.cli.main import main; main(['slot']); print(*sys.modules)"
    words = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "radiated" in words and not {"sympy", "matplotlib", "skrf"} & set(words)


@pytest.mark.skipif(usable_cores() < 2, reason="the sweep has no workers here")
def test_ctrl_c_ends_a_long_sweep_in_silence():
    script = (
        "import os, signal, sys; from derivations import slot; from derivations.cli import main, slot as command\n"
        "from derivations.cli.antenna import run_two_port\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "interrupt = lambda done, total: os.killpg(0, signal.SIGINT)\n"
        "command.run = lambda given: run_two_port(given, lambda progress, **more: slot(progress=interrupt, **more))\n"
        "sys.exit(main.main(['slot', '--frequency', '9GHz:12GHz:200']))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, start_new_session=True, timeout=120)
    assert (run.returncode, run.stdout, run.stderr) == (130, b"", b"")
