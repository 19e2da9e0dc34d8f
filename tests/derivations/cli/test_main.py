import json
import subprocess
import sys
from pathlib import Path

import pytest

from derivations.cli.main import COMMANDS, main


@pytest.mark.parametrize("words", [["--help"], ["--version"], *([command, "--help"] for command in COMMANDS)])
def test_help_and_version_load_nothing_heavy(words):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "derivations", *words], capture_output=True, text=True
    )
    assert run.returncode == 0
    assert "rederive" in run.stdout
    assert not {"sympy", "numpy", "scipy"} & {line.split("|")[-1].strip() for line in run.stderr.splitlines()}


@pytest.mark.parametrize(
    ("words", "hint"),
    [
        (["verfy"], "did you mean verify"),
        (["verify", "--jsn"], "did you mean --json"),
        (["show", "II.811"], "II.81"),
        (["show"], "required"),
        (["verify", "--claim", "x = 1"], "one entry"),
    ],
)
def test_a_typing_mistake_gets_a_hint_and_status_2(words, hint, capsys):
    assert main(words) == 2
    out, err = capsys.readouterr()
    assert hint in err
    assert not out


def test_verify_writes_the_fixed_keys(capsys):
    assert main(["verify", "II.83", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    right, wrong = document["entries"]
    assert document["schema"] == 1
    assert {"id", "label", "section", "verdict", "printed", "derived", "depends_on"} <= right.keys()
    assert (right["label"], right["verdict"], wrong["label"], wrong["erratum"]) == ("II.83", "proved", "II.83", "error")
    assert wrong["correction"] == wrong["printed"].replace("= -", "= ")
    assert float(wrong["counterexample"]["left"]) == -float(wrong["counterexample"]["right"])


def test_a_refuted_reading_exits_with_1_and_suggests_the_repair(capsys):
    assert main(["verify", "II.81", "--claim", "-cosh(gamma*l) = cos(beta_1*l) + I*sin(beta_1*l)/(2*Y_s)"]) == 1
    assert "change the sign" in capsys.readouterr().out


@pytest.mark.parametrize(("option", "expected"), [([], "cosh(γl)"), (["--latex"], r"\cosh(\gamma l)")])
def test_show_writes_mathematics(option, expected, capsys):
    assert main(["show", "II.81", *option]) == 0
    assert expected in capsys.readouterr().out


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no full device to write to")
@pytest.mark.parametrize("words", [["--version"], ["slot", "--help"], ["slot", "--json"], ["check", "-e", "1 = 2"]])
def test_a_full_disk_is_named_and_refutes_nothing(words):
    with open("/dev/full", "w") as full:
        run = subprocess.run([sys.executable, "-m", "derivations", *words], stdout=full, stderr=subprocess.PIPE)
    assert (run.returncode, run.stderr) == (2, b"rederive: the output cannot be written: No space left on device\n")
