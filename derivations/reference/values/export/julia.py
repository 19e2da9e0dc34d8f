"""A routine in Julia, with a function that tests it."""

from typing import ClassVar

import sympy as sp
from sympy.printing.julia import JuliaCodePrinter

from derivations.reference.values.export.c import CYLINDER_FUNCTIONS
from derivations.reference.values.export.language import Language, decimals, with_exponent


class _Printer(JuliaCodePrinter):
    def _print_AppliedUndef(self, form: sp.Expr) -> str:
        return f"{form.func.__name__}({', '.join(map(self._print, form.args))})"


class Julia(Language):
    """Several results are a vector."""

    reserved = ("im",)
    unit = sp.Symbol("im")
    renamed: ClassVar = {
        "re": "real",
        "im": "imag",
        "conjugate": "conj",
        "Abs": "abs",
        "arg": "angle",
        "sinc": "sin_over",
        "hankel1": "hankelh1",
        "hankel2": "hankelh2",
        "besseljzero": "besselj_zero",
    }
    helpers: ClassVar = {
        "besseljzero": "using FunctionZeros",
        "upper": "# On a branch cut, the upper side.\nupper(z) = z + 0.0im",
        "sinc": "sin_over(z) = iszero(z) ? one(z) : sin(z) / z",
    }

    def printed(self, form: sp.Expr) -> str:
        code = " ".join(_Printer().doprint(form).split())
        return code.replace(" .* ", " * ").replace(" ./ ", " / ").replace(" .^ ", "^")  # It is a scalar function.

    def source(self) -> str:
        routine = self.routine
        result = f"[{', '.join(self.results)}]" if routine.shape else self.results[0]
        body = [*(f"{name} = {code}" for name, code, _ in self.steps), f"return {result}"]
        tests = []
        for sample in routine.samples:
            pairs = zip(routine.arguments, sample.arguments, strict=True)
            given = ", ".join(str(x) if symbol.is_integer else _literal(*decimals(x)) for symbol, x in pairs)
            expected = ", ".join(_literal(value.re, value.im) for value in sample.results)
            tests.append(f"@assert all(abs.({routine.name}({given}) .- [{expected}]) .<= {sample.tolerance})")
        parts = [
            "\n".join(f"# {line}" for line in routine.description),
            *(["using SpecialFunctions"] if self.called & set(CYLINDER_FUNCTIONS) else []),
            *self.used_helpers(),
            _function(f"{routine.name}({', '.join(self.arguments)})", body),
            _function(f"test_{routine.name}()", tests),
        ]
        return "\n\n".join(parts) + "\n"


def _literal(real: str, imaginary: str) -> str:
    return f"complex({with_exponent(real)}, {with_exponent(imaginary)})" if float(imaginary) else with_exponent(real)


def _function(head: str, lines: list[str]) -> str:
    return "\n".join([f"function {head}", *(f"    {line}" for line in lines), "end"])
