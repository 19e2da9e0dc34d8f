"""Lines of mathematics as plain text, as LaTeX, and drawn for the terminal."""

from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter
from sympy.printing.pretty.pretty import PrettyPrinter
from sympy.printing.pretty.stringpict import prettyForm

from derivations.thesis.statements import Line

#: The letter and the superscript of each cylinder function.
CYLINDER_LETTERS = {
    sp.besselj: ("J", ""),
    sp.bessely: ("Y", ""),
    sp.besseli: ("I", ""),
    sp.besselk: ("K", ""),
    sp.hankel1: ("H", "(1)"),
    sp.hankel2: ("H", "(2)"),
}
_LATEX_RELATIONS = {"≈": r"\approx", "≤": r"\le", "≥": r"\ge", "∼": r"\sim", "∝": r"\propto", "→": r"\to", "≪": r"\ll"}
_RAISED = str.maketrans("(12)", "⁽¹²⁾")
_LOWERED = str.maketrans("0123456789+-mn", "₀₁₂₃₄₅₆₇₈₉₊₋ₘₙ", " ")


def primed(name: str) -> str:
    """Names spell a prime as z_prime, which is an identifier; SymPy's printers want zprime."""
    for mark in ("prime", "star"):
        if f"_{mark}" in name:
            head, *rest = name.replace(f"_{mark}", "").split("_")
            name = "_".join([head + mark, *rest])
    return name


class _Latex(LatexPrinter):
    def _deal_with_super_sub(self, string: str, style: str = "plain") -> str:
        return str(super()._deal_with_super_sub(primed(string).replace("star", "^*"), style))


class _Drawn(PrettyPrinter):
    def _print_Symbol(self, symbol: sp.Symbol, bold_name: bool = False) -> prettyForm:
        return super()._print_Symbol(sp.Symbol(primed(symbol.name).replace("star", "*")), bold_name)

    def _print_Function(self, call: sp.Expr, **settings: Any) -> prettyForm:
        if call.func not in CYLINDER_LETTERS or not set(str(call.order)) <= set("0123456789+-mn "):
            return super()._print_Function(call, **settings)
        letter, kind = CYLINDER_LETTERS[call.func]
        name = letter + str(call.order).translate(_LOWERED) + kind.translate(_RAISED)
        return self._helper_print_function(call.func, call.args[1:], func_name=name)


def as_text(line: Line) -> str:
    """On one line, in the notation that ``--claim`` and ``check`` read."""
    right = line.right
    if isinstance(right, Mapping):
        right = "; ".join(f"{digits} ({row})" for row, digits in right.items())
    right = right if isinstance(right, str) else _text(right)
    return f"{_text(line.left)} {line.relation} {right}" if line.relation else right


def as_latex(line: Line) -> str:
    """For a mathematics environment."""
    right = line.right
    if isinstance(right, Mapping):
        rows = r" \\ ".join(rf"\text{{{row}}} & {_latex_digits(digits)}" for row, digits in right.items())
        right = rf"\begin{{array}}{{rl}} {rows} \end{{array}}"
    else:
        right = _latex_digits(right) if isinstance(right, str) else latex(right)
    return (
        f"{latex(line.left)} {_LATEX_RELATIONS.get(line.relation, line.relation)} {right}" if line.relation else right
    )


def latex(expression: sp.Basic) -> str:
    """One expression, with j for the imaginary unit, as in the thesis."""
    return str(_Latex({"imaginary_unit": "j", "ln_notation": True}).doprint(expression))


def drawn(line: Line, width: int) -> str:
    """On several rows, with fraction bars; on one if the drawing would not fit the width."""
    if isinstance(line.right, Mapping):
        return as_text(line)
    printer = _Drawn({"use_unicode": True, "imaginary_unit": "j", "wrap_line": False})
    right = prettyForm(line.right) if isinstance(line.right, str) else printer._print(line.right)
    picture = prettyForm(*printer._print(line.left).right(f" {line.relation} ", right)) if line.relation else right
    return str(picture.render(wrap_line=False, num_columns=None)) if picture.width() <= width else as_text(line)


def _text(expression: sp.Basic) -> str:
    return (
        f"Matrix({expression.tolist()})"
        if isinstance(expression, sp.MatrixBase)
        else str(sp.sstr(expression, full_prec=False))
    )


def _latex_digits(digits: str) -> str:
    mantissa, _, exponent = digits.lower().partition("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}" if exponent else mantissa
