"""A routine as a Fortran 2008 module, with a subroutine that tests it."""

import textwrap
from typing import ClassVar

import sympy as sp
from sympy.printing.fortran import FCodePrinter

from derivations.reference.values.export.c import CYLINDER_FUNCTIONS
from derivations.reference.values.export.language import Language, call, decimals, with_exponent

_REAL, _COMPLEX = "real(dp)", "complex(dp)"
_OF_COMPLEX = {"re": "real", "im": "aimag", "conjugate": "conjg", "Abs": "abs", "sinc": "csinc"}
_LINE = 110


class _Printer(FCodePrinter):
    def _print_AppliedUndef(self, form: sp.Expr) -> str:
        return f"{form.func.__name__}({', '.join(map(self._print, form.args))})"


def _function(name: str, kind: str, value: str, comment: str = "") -> str:
    return f"{comment}{kind} function {name}(z)\n  {kind}, intent(in) :: z\n  {value}\nend function"


class Fortran(Language):
    """Every argument is a real or a complex in double precision; several results are an array."""

    reserved = ("dp", "jj", "cells")
    unit = sp.Symbol("jj")
    helpers: ClassVar = {
        "upper": _function(
            "upper",
            _COMPLEX,
            "upper = merge(cmplx(real(z), 0, dp), z, aimag(z) == 0)",
            "! On a branch cut, the upper side.\n",
        ),
        "arg": f"{_REAL} function arg(z)\n  {_COMPLEX}, intent(in) :: z\n"
        "  arg = atan2(aimag(z), real(z))\nend function",
        **{
            name: _function(name, kind, f"{name} = 1\n  if (z /= 0) {name} = sin(z) / z")
            for name, kind in (("sinc", _REAL), ("csinc", _COMPLEX))
        },
    }

    def is_taken(self, name: str, others: list[str]) -> bool:
        return name.lower() in map(str.lower, others)

    def printed(self, form: sp.Expr) -> str:
        printer = _Printer({"source_format": "free", "standard": 2008, "name_mangling": False})
        return "".join(line.strip().removesuffix("&") for line in printer.doprint(form).splitlines())

    def function(self, name: str, real: bool, *arguments: sp.Expr) -> sp.Expr:
        *orders, z = arguments
        orders = [order if order.is_Integer else call("nint", order) for order in orders]
        if real and name in ("re", "conjugate", "im"):
            return sp.S.Zero if name == "im" else z
        if name == "besseljzero":
            return super().function(name, real, *orders, call("nint", z))
        z = sp.Float(z) if z.is_Integer else z
        if real and name in ("besselj", "bessely"):
            return call(f"bessel_{name[-1]}n", *orders, z)
        if name in CYLINDER_FUNCTIONS or name == "upper":
            value = super().function(name if name == "upper" else f"c{name}", False, *orders, _as_complex(z))
            return call("real", value) if real else value
        return super().function(name if real and name != "Abs" else _OF_COMPLEX.get(name, name), real, z)

    def cases(self, pieces: list[tuple[sp.Expr, sp.Basic]]) -> sp.Expr:
        (first, condition), *others = pieces
        if not others:
            return first
        return call("merge", _as_complex(first), _as_complex(self.cases(others)), sp.Symbol(self.printed(condition)))

    def source(self) -> str:
        routine, name = self.routine, self.routine.name
        size = f"({len(self.results)})" if routine.shape else ""
        pairs = zip(routine.arguments, self.arguments, strict=True)
        body = [
            *(f"{_type(symbol.is_real)}, intent(in) :: {argument}" for symbol, argument in pairs),
            f"{_type(self.is_real)} :: cells{size}",
            *(f"{_type(real)} :: {step}" for step, _, real in self.steps),
            *(f"{step} = {code}" for step, code, _ in self.steps),
            *(f"cells{f'({place})' if size else ''} = {code}" for place, code in enumerate(self.results, 1)),
        ]
        parts = [
            "\n".join(f"! {line}" for line in routine.description),
            _block(f"module {name}_module", self._declarations(), "contains"),
            *self.used_helpers(),
            _block(f"function {name}({', '.join(self.arguments)}) result(cells)", body, "end function"),
            _block(f"subroutine test_{name}()", self._test(), "end subroutine"),
            "end module\n",
        ]
        return "\n\n".join(parts)

    def _declarations(self) -> list[str]:
        lines = ["implicit none", "private", f"public :: {self.routine.name}, test_{self.routine.name}"]
        lines += ["integer, parameter :: dp = kind(1d0)", f"{_COMPLEX}, parameter :: jj = (0d0, 1d0)"]
        lacking = {f"c{name}": _COMPLEX for name in CYLINDER_FUNCTIONS} | {"besseljzero": _REAL}
        for name in sorted(lacking.keys() & self.called):
            lines += [f"! Fortran lacks {name}(order, z): link your own.", f"{lacking[name]}, external :: {name}"]
        return lines

    def _test(self) -> list[str]:
        lines = []
        for sample in self.routine.samples:
            pairs = zip(self.routine.arguments, map(decimals, sample.arguments), strict=True)
            given = ", ".join(with_exponent(x[0], "d") if symbol.is_real else _literal(*x) for symbol, x in pairs)
            expected = ", ".join(_literal(value.re, value.im) for value in sample.results)
            errors = f"abs({self.routine.name}({given}) - [{expected}])"
            lines.append(f"if (.not. all({errors} <= {with_exponent(sample.tolerance, 'd')})) error stop 1")
        return lines


def _as_complex(z: sp.Expr) -> sp.Expr:
    return z if z.func.__name__ == "upper" else call("cmplx", z, sp.Symbol("kind=dp"))


def _type(real: bool | None) -> str:
    return _REAL if real else _COMPLEX


def _literal(real: str, imaginary: str) -> str:
    return f"({with_exponent(real, 'd')}, {with_exponent(imaginary, 'd')})"


def _block(head: str, lines: list[str], end: str) -> str:
    """With `&` at both ends, a line may be cut anywhere."""
    cut = (textwrap.wrap(line, _LINE, drop_whitespace=False, break_on_hyphens=False) for line in lines)
    return "\n".join([head, *("  " + "&\n    &".join(pieces) for pieces in cut), end])
