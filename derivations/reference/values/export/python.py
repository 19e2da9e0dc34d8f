"""A routine as a Python module, on mpmath or on NumPy and SciPy."""

import keyword
from typing import ClassVar

import sympy as sp
from sympy.printing.pycode import PythonCodePrinter

from derivations.reference.values.export.language import Language, call, decimals
from derivations.reference.values.export.routines import RESULT_DIGITS, TEST_DIGITS
from numerics.functions.zeros import besseljzero

_ELEMENTARY = ("sqrt", "exp", "log", "sin", "cos", "tan", "sinh", "cosh", "tanh")
_INVERSE = ("asin", "acos", "atan", "asinh")


class _Printer(PythonCodePrinter):
    def _print_AppliedUndef(self, form: sp.Expr) -> str:
        return f"{form.func.__name__}({', '.join(map(self._print, form.args))})"


class _Python(Language):
    reserved = (*keyword.kwlist, "mp", "np", "special")
    unit = sp.Symbol("1j")
    imports: ClassVar[str]
    #: Makes a number of an argument, and an array of the results.
    convert: ClassVar[str]
    test: ClassVar[str]

    def printed(self, form: sp.Expr) -> str:
        return str(_Printer().doprint(form))

    def several(self) -> str:
        raise NotImplementedError

    def literal(self, real: str, imaginary: str) -> str:
        raise NotImplementedError

    def source(self) -> str:
        routine = self.routine
        body = [
            '"""' + routine.description[0],
            "",
            *routine.description[1:],
            '"""',
            *(f"{name} = {self.convert.format(name)}" for name in self.arguments),
            *(f"{name} = {code}" for name, code, _ in self.steps),
            f"return {self.several() if routine.shape else self.results[0]}",
        ]
        function = "\n".join(
            [f"def {routine.name}({', '.join(self.arguments)}):", *(f"    {x}".rstrip() for x in body)]
        )
        rows = "".join(
            f"    ([{', '.join(self.literal(*decimals(x)) for x in sample.arguments)}], "
            f"[{', '.join(self.literal(value.re, value.im) for value in sample.results)}]),\n"
            for sample in routine.samples
        )
        values = f"#: Arguments and results.\nTEST_VALUES = [\n{rows}]"
        test = self.test.format(name=routine.name, flat=self.flat())
        main = f'if __name__ == "__main__":\n    test_{routine.name}()\n'
        return "\n\n\n".join([self.imports, *self.used_helpers(), function, values, test, main])

    def flat(self) -> str:
        return ["[got]", "got", "sum(got, [])"][len(self.routine.shape)]


class Mpmath(_Python):
    """At mpmath's working precision; a vector is a list, and a matrix a list of rows."""

    imports = "from mpmath import mp"
    convert = "mp.convert({})"
    renamed: ClassVar = {
        **{name: f"mp.{name}" for name in (*_ELEMENTARY, *_INVERSE, "sinc", "re", "im", "arg", "besseljzero")},
        **{f"bessel{kind}": f"mp.bessel{kind}" for kind in "jyik"},
        "conjugate": "mp.conj",
        "Abs": "abs",
    }
    helpers: ClassVar = {
        f"hankel{kind}": f'''def hankel{kind}(n, z):
    """Through K where it decays, since J and Y cancel there."""
    if z.imag {side} 0:
        return 2 / mp.pi * mp.mpc(0, {sign}1) ** (n + 1) * mp.besselk(n, {sign}1j * z)
    return mp.hankel{kind}(n, z)'''
        for kind, side, sign in ((1, ">", "-"), (2, "<", ""))
    }
    test = f"""def test_{{name}}():
    with mp.workdps({2 * RESULT_DIGITS}):
        for arguments, results in TEST_VALUES:
            got, expected = {{name}}(*arguments), [mp.convert(x) for x in results]
            size = max(map(abs, expected)) or 1
            assert all(abs(x - y) <= 1e-{RESULT_DIGITS - 2} * size for x, y in zip({{flat}}, expected)), arguments"""

    def constant(self, number: sp.Expr) -> sp.Expr:
        if isinstance(number, besseljzero):
            return call("mp.besseljzero", *number.args)
        if number.is_Integer:
            return number
        if number.is_Rational or number.is_Float:
            return sp.Symbol(f'mp.mpf("{number}")')
        return sp.Symbol({sp.pi: "mp.pi", sp.E: "mp.e", sp.EulerGamma: "mp.euler"}[number])

    def above_the_cut(self, argument: sp.Expr) -> sp.Expr:
        return argument  # mpmath has no signed zero.

    def several(self) -> str:
        width = self.routine.shape[-1]
        rows = [f"[{', '.join(self.results[first : first + width])}]" for first in range(0, len(self.results), width)]
        return rows[0] if len(self.routine.shape) == 1 else f"[{', '.join(rows)}]"

    def literal(self, real: str, imaginary: str) -> str:
        return f'"{_number(real, imaginary)}"'


class Numpy(_Python):
    """Over arrays that broadcast; a vector adds a last axis, and a matrix two."""

    imports = "import numpy as np\nfrom scipy import special"
    convert = "np.asarray({}) * 1.0"
    renamed: ClassVar = {
        **{name: f"np.{name}" for name in (*_ELEMENTARY, "conjugate")},
        **{name: f"np.arc{name[1:]}" for name in _INVERSE},
        **{f"bessel{kind}": f"special.{kind}v" for kind in "jyik"},
        **{name: f"special.{name}" for name in ("hankel1", "hankel2")},
        "re": "np.real",
        "im": "np.imag",
        "Abs": "np.abs",
        "arg": "np.angle",
    }
    helpers: ClassVar = {
        "upper": 'def upper(z):\n    """On a branch cut, the upper side."""\n    return z + 0j',
        "sinc": "def sinc(z):\n    return np.sinc(z / np.pi)",
        "besseljzero": "@np.vectorize\ndef besseljzero(order, index):\n"
        "    return special.jn_zeros(int(order), int(index))[-1]",
    }
    test = f"""def test_{{name}}():
    for arguments, results in TEST_VALUES:
        size = np.abs(results).max() or 1
        assert np.abs(np.ravel({{name}}(*arguments)) - results).max() <= 1e-{TEST_DIGITS} * size, arguments"""

    def cases(self, pieces: list[tuple[sp.Expr, sp.Basic]]) -> sp.Expr:
        (first, condition), *others = pieces
        return call("np.where", sp.Symbol(self.printed(condition)), first, self.cases(others)) if others else first

    def several(self) -> str:
        shape = self.routine.shape
        stacked = f"np.stack(np.broadcast_arrays({', '.join(self.results)}), axis=-1)"
        return stacked if len(shape) == 1 else f"(cells := {stacked}).reshape(cells.shape[:-1] + {shape})"

    def literal(self, real: str, imaginary: str) -> str:
        return _number(real, imaginary)


def _number(real: str, imaginary: str) -> str:
    return real if not float(imaginary) else f"{real}{'' if imaginary.startswith('-') else '+'}{imaginary}j"
