"""Exported code compiles, runs, and gives the catalogue's values."""

import shutil
import subprocess

import mpmath
import numpy as np
import pytest

from derivations import InputError, entry_evaluator, evaluate
from derivations.cli.main import main

#: A complex argument, a matrix, a vector, Bessel functions, fixed constants, and a root on its branch cut.
FORMULAS = [
    ("II.81",),
    ("II.62-scattering",),
    ("II.79",),
    ("II.29-pattern",),
    ("II.68c", "a", "f"),
    ("II.82", "Y_s", "beta_1", "l"),
]
COMPILERS = {
    "c": ("cc", "f.c", "", ["-std=c99", "-Wall", "-Werror", "-DREDERIVE_TEST", "-lm"]),
    "fortran": ("gfortran", "f.f90", "use {0}_module\ncall test_{0}()\nend\n", ["-std=f2008"]),
}


def status_of(language, id, source, folder):
    compiler, file, program, flags = COMPILERS[language]
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    (folder / file).write_text(source + program.format(id.replace(".", "_").replace("-", "_")), encoding="utf-8")
    subprocess.run([compiler, file, "-o", "test", *flags], cwd=folder, check=True)
    return subprocess.run([folder / "test"], check=False, capture_output=True).returncode


@pytest.mark.parametrize("language", COMPILERS)
@pytest.mark.parametrize("formula", FORMULAS, ids=" ".join)
def test_compiled_code_passes_its_own_test(language, formula, tmp_path):
    id, *names = formula
    assert status_of(language, id, entry_evaluator(id).source(language, *names), tmp_path) == 0


@pytest.mark.parametrize("language", COMPILERS)
def test_that_test_catches_a_wrong_formula(language, tmp_path):
    source = entry_evaluator("II.81").source(language)
    assert status_of(language, "II.81", source.replace("sin(u1)", "tan(u1)"), tmp_path) == 1


@pytest.mark.parametrize("library", ["mpmath", "numpy"])
@pytest.mark.parametrize("formula", [*FORMULAS, ("I.34", "gamma", "l", "n"), ("I.19-te-modes",)], ids=" ".join)
def test_python_code_passes_its_own_test(library, formula):
    id, *names = formula
    module = {"__name__": "__main__"}
    exec(entry_evaluator(id).source(library, *names), module)
    assert len(module["TEST_VALUES"]) == 3


def test_the_mpmath_function_works_at_any_precision():
    with mpmath.workdps(50):
        value = entry_evaluator("II.68c").function("mpmath", "a", "f")("0.014", 9250000000)
        assert abs(value - evaluate("II.68c", 50).number) < 1e-45


def test_a_hankel_function_that_decays_keeps_its_digits():
    term = entry_evaluator("II.20").function("mpmath", "gamma_n", "rho", "z")
    exact = evaluate("II.20", gamma_n=4000, rho=0.02, z=0.001)
    assert complex(term(4000, 0.02, 0.001)) == pytest.approx(complex(exact), rel=1e-10, abs=0)


def test_the_numpy_function_broadcasts():
    bloch, periods = entry_evaluator("II.81"), np.array([0.01, 0.02])
    assert bloch.function("numpy")(0.531, 89.85, periods) == pytest.approx(
        bloch.sweep(Y_s=0.531, beta_1=89.85, l=periods)
    )
    assert entry_evaluator("II.62-scattering").function("numpy")([-0.5, -0.4, -0.3], -0.5).shape == (3, 2, 2)


def test_the_command_writes_julia(capsys):
    assert main(["export", "II.81", "l", "beta_1", "Y_s", "--to", "julia"]) == 0
    assert "function II_81(l, beta_1, Y_s)\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("id", "words", "cause"),
    [
        ("II.81", ["cobol"], "is not one of mpmath"),
        ("II.81", ["c", "l"], "make Y an argument"),
        ("II.81", ["c", "l", "period"], "named twice"),
        ("II.81", ["c", "l", "x=1"], "has no symbol"),
        ("II.25", ["numpy"], "holds an integral"),
    ],
)
def test_bad_input_names_its_cause(id, words, cause):
    with pytest.raises(InputError, match=cause):
        entry_evaluator(id).source(*words)
