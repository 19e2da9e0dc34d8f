"""A routine in C99, with a test that a macro switches on."""

from typing import ClassVar

import sympy as sp
from sympy.printing.c import C99CodePrinter

from derivations.reference.values.export.language import Language, call, decimals, with_exponent

_COMPLEX = "double complex"
_OF_COMPLEX = {"re": "creal", "im": "cimag", "conjugate": "conj", "Abs": "cabs"}
_OF_REAL = {"Abs": "fabs", "besselj": "jn", "bessely": "yn", "re": "creal", "im": "cimag", "conjugate": ""}
#: Neither C nor Fortran has these for complex arguments.
CYLINDER_FUNCTIONS = ("besselj", "bessely", "besseli", "besselk", "hankel1", "hankel2")


class _Printer(C99CodePrinter):
    def _print_AppliedUndef(self, form: sp.Expr) -> str:
        return f"{form.func.__name__}({', '.join(map(self._print, form.args))})"


class C(Language):
    """Every argument is a double or a double complex; several results go into an array."""

    reserved = ("I", "result")
    unit = sp.Symbol("I")
    helpers: ClassVar = {
        "upper": f"/* On a branch cut, the upper side. */\nstatic {_COMPLEX} upper({_COMPLEX} z) "
        "{ return cimag(z) == 0 ? creal(z) : z; }",
        "sinc": "static double sinc(double x) { return x == 0 ? 1 : sin(x) / x; }",
        "csinc": f"static {_COMPLEX} csinc({_COMPLEX} z) {{ return z == 0 ? 1 : csin(z) / z; }}",
        "ipow": f"static {_COMPLEX} ipow({_COMPLEX} z, int n) {{ return n == 1 ? z : z * ipow(z, n - 1); }}",
        **{
            f"c{name}": f"/* C lacks this function: link your own. */\n{_COMPLEX} c{name}(int order, {_COMPLEX} z);"
            for name in CYLINDER_FUNCTIONS
        },
        "besseljzero": "/* C lacks this function: link your own. */\ndouble besseljzero(int order, int index);",
    }

    def printed(self, form: sp.Expr) -> str:
        return " ".join(_Printer({"math_macros": {}}).doprint(form).split())

    def function(self, name: str, real: bool, *arguments: sp.Expr) -> sp.Expr:
        if name in ("besseli", "besselk") and real:
            return call("creal", self.function(name, False, *arguments))
        if name != "upper":
            name = _OF_REAL.get(name, name) if real else _OF_COMPLEX.get(name, f"c{name}")
        return super().function(name, real, *arguments) if name else arguments[0]

    def power(self, base: sp.Expr, exponent: sp.Expr, real: bool) -> sp.Expr:
        if real or exponent in (1, -1):
            return base**exponent if exponent in (1, -1) else call("pow", base, exponent)
        if not exponent.is_Integer:
            return call("cpow", base, exponent)
        self.called.add("ipow")  # cpow goes through a logarithm, and leaves noise in an imaginary part of 0.
        return call("ipow", base, abs(exponent)) ** sp.sign(exponent)

    def source(self) -> str:
        routine, kind = self.routine, _type(self.is_real)
        parameters = [f"{_type(x.is_real)} {name}" for x, name in zip(routine.arguments, self.arguments, strict=True)]
        body = [f"const {_type(real)} {name} = {code};" for name, code, real in self.steps]
        if routine.shape:
            parameters.append(f"{kind} result[{len(self.results)}]")
            body += [f"result[{place}] = {code};" for place, code in enumerate(self.results)]
        else:
            body.append(f"return {self.results[0]};")
        head = f"{'void' if routine.shape else kind} {routine.name}({', '.join(parameters) or 'void'})"
        comment = [*routine.description, "Test it with: cc -DREDERIVE_TEST FILE.c -lm && ./a.out"]
        parts = [
            "\n".join(f"// {line}" for line in comment),
            "#ifndef _XOPEN_SOURCE\n#define _XOPEN_SOURCE 600\n#endif\n#include <complex.h>\n#include <math.h>",
            *self.used_helpers(),
            _block(head, body),
            "#ifdef REDERIVE_TEST\n" + _block("int main(void)", self._test()) + "\n#endif\n",
        ]
        return "\n\n".join(parts)

    def _test(self) -> list[str]:
        name, lines = self.routine.name, [f"{_type(self.is_real)} got[{len(self.results)}];", "int wrong = 0;"]
        for sample in self.routine.samples:
            given = [_literal(*decimals(x)) for x in sample.arguments]
            into, given = ("", [*given, "got"]) if self.routine.shape else ("got[0] = ", given)
            lines.append(f"{into}{name}({', '.join(given)});")
            for place, value in enumerate(sample.results):
                error = f"cabs(got[{place}] - ({_literal(value.re, value.im)}))"
                lines.append(f"wrong |= !({error} <= {sample.tolerance});")
        return [*lines, "return wrong;"]


def _type(real: bool | None) -> str:
    return "double" if real else _COMPLEX


def _literal(real: str, imaginary: str) -> str:
    return with_exponent(real) + (f" + {with_exponent(imaginary)}*I".replace("+ -", "- ") if float(imaginary) else "")


def _block(head: str, lines: list[str]) -> str:
    return "\n".join([head, "{", *(f"    {line}" for line in lines), "}"])
