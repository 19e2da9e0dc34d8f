"""From a SymPy expression to its layout."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from derivations.thesis.symbols import Vector
from derivations.thesis.typeset import layout
from derivations.thesis.typeset.layout import GAP, Atom, Call, Fenced, Fraction, Grid, Operator, Part, Power, Root, Row
from derivations.thesis.typeset.letters import LOWERED, letter
from derivations.thesis.typeset.order import (
    CIRCULAR,
    OPERATORS,
    factor_key,
    is_negative,
    is_plain,
    ordered_terms,
    signs_out,
    without_sign,
)

_CYLINDER = {sp.besselj: "J", sp.bessely: "Y", sp.besseli: "I", sp.besselk: "K", sp.hankel1: "H", sp.hankel2: "H"}
_KINDS = {sp.hankel1: ("⁽¹⁾", "^{(1)}"), sp.hankel2: ("⁽²⁾", "^{(2)}")}
_CONSTANTS = {
    sp.I: Atom("j", "j"),
    sp.pi: Atom("π", r"\pi"),
    sp.zoo: Atom("∞", r"\infty"),
    sp.E: Atom("e", "e"),
    sp.oo: Atom("∞", r"\infty"),
    sp.EulerGamma: Atom("C₀", "C_{0}"),
}
_WORDS = {sp.log: "ln", sp.atan: "arctan", sp.acos: "arccos", sp.asinh: "arsinh", sp.re: "Re", sp.im: "Im"}
_LATEX_WORDS = {"sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "ln", "arctan", "arccos", "arg", "min", "max"}
_NABLAS = {
    "curl": Atom("∇×", r"\nabla \times"),
    "div": Atom("∇·", r"\nabla \cdot"),
    "grad": Atom("∇", r"\nabla"),
    "laplacian": Atom("∇²", r"\nabla^{2}"),
}
_VECTOR_PRODUCTS = {"cross": Atom("×", r"\times"), "dot": Atom("·", r"\cdot")}
_RELATIONS = {"≈": r"\approx", "≤": r"\le", "≥": r"\ge", "∼": r"\sim", "∝": r"\propto", "→": r"\to", "≪": r"\ll"}
_RELATIONS |= {"≠": r"\ne"}
_COMPARISONS = {"<=": "≤", ">=": "≥", "!=": "≠", "==": "="}
_COORDINATES = {"x", "y", "z", "rho", "phi", "r", "theta"}
_ONE = Atom("1", "1")
_DEGREE = sp.pi / 180


def relation(sign: str) -> Atom:
    """The sign between two sides."""
    return Atom(f" {sign} ", _RELATIONS.get(sign, sign), 3)


def words(text: str) -> Atom:
    """Words inside a formula."""
    return Atom(text, rf"\text{{{text}}}".replace("°", r"}^\circ\text{").replace(r"\text{}", ""))


def digits(text: str) -> Atom:
    """A decimal as it is written, with its power of ten.

    >>> digits("-37.50e-8").text()
    '−37.50·10⁻⁸'
    """
    mantissa, _, exponent = text.lower().partition("e")
    if not exponent:
        return Atom(mantissa.replace("-", "−"), mantissa)
    power = Power(Atom("10", "10"), digits(str(int(exponent))))
    return Atom(f"{digits(mantissa).text()}·{power.text()}", rf"{mantissa} \cdot {power.latex()}")


def arranged(expression: Any, flat: bool = False) -> Part:
    """The layout of an expression; if ``flat``, as in an exponent, its fractions have slashes.

    >>> k, a, epsilon, mu = sp.symbols("k a epsilon mu", positive=True)
    >>> arranged(sp.sqrt(epsilon / mu) * sp.besselj(0, a * k) ** 2).text()
    '√(ε/μ) J₀²(ka)'
    """
    if isinstance(expression, sp.MatrixBase):
        return Grid([[arranged(cell, flat) for cell in row] for row in expression.tolist()])
    return _arranged(expression, flat)


@lru_cache(maxsize=8192)  # The same factors come back in step after step.
def _arranged(expression: sp.Basic, flat: bool) -> Part:
    if expression in _CONSTANTS:
        return _CONSTANTS[expression]
    for kind, arrange in _ARRANGEMENTS:
        if isinstance(expression, kind):
            return arrange(expression, flat)
    return _by_sympy(expression)


def _by_sympy(expression: sp.Basic) -> Atom:
    return Atom(str(expression), sp.latex(expression, imaginary_unit="j", ln_notation=True))


def _joined(parts: Sequence[Part], sign: Atom) -> Row:
    return Row(*[each for part in parts for each in (sign, part)][1:])


def _sum(total: sp.Expr, flat: bool) -> Part:
    parts: list[Part] = []
    for term in ordered_terms(total):
        signs = (layout.MINUS, layout.PLUS) if parts else (layout.NEGATIVE, None)
        sign = signs[not is_negative(term)]
        parts += [sign] if sign else []
        parts.append(_factor(-term if is_negative(term) else term, flat))
    return Row(*parts)


def _factor(factor: sp.Expr, flat: bool) -> Part:
    return Fenced(arranged(factor, flat)) if factor.is_Add else arranged(factor, flat)


def _side_by_side(factors: Sequence[sp.Expr], flat: bool, alone: bool = False) -> Part:
    """Factors in a row; if they stand ``alone`` above or below a bar, a single sum needs no brackets."""
    if len(factors) == 1 and alone:
        return arranged(factors[0], flat)
    parts: list[Part] = []
    for place, factor in enumerate(factors):
        part = _factor(factor, flat)
        if isinstance(factor, OPERATORS) and place < len(factors) - 1:
            part = Fenced(part)
        if place:
            before = parts[-1].text()
            is_short = is_plain(factors[place - 1]) and "_" not in before and "√" not in before + part.text()
            parts.append(layout.TOUCH if is_short and (is_plain(factor) or factor.is_Add) else GAP)
        parts.append(part)
    return Row(*parts) if parts else _ONE


def _quotient(top: Sequence[sp.Expr], bottom: Sequence[sp.Expr], flat: bool) -> list[Part]:
    if not bottom:
        return [_side_by_side(top, flat)] if top else []
    return [Fraction(_side_by_side(top, flat, alone=True), _side_by_side(bottom, flat, alone=True), flat)]


def _above_and_below(product: sp.Expr) -> tuple[list[sp.Expr], list[sp.Expr], sp.Expr | None]:
    """The factors of the numerator and of the denominator, and what stands under a root that spans both."""
    number, rest = product.as_coeff_Mul()
    if number.is_Rational and number.p > 1 and number.q in (100, 1000):
        number = sp.Float(number)
    sides: tuple[list[sp.Expr], list[sp.Expr]] = ([], [])
    radicand = sp.S.One
    for factor in sp.Mul.make_args(rest):
        base, exponent = (factor.base, factor.exp) if factor.is_Pow else (factor, sp.S.One)
        if abs(exponent) == sp.S.Half and base.is_Atom and base.is_positive:
            is_below = base.is_Integer and number.is_Rational and number.q % base == 0  # SymPy writes √2/2 for 1/√2.
            number, radicand = (
                (number * base, radicand / base) if is_below else (number, radicand * base ** (2 * exponent))
            )
        elif factor != 1:
            sides[is_negative(exponent)].append(base**-exponent if is_negative(exponent) else factor)
    spans = 1 not in sp.fraction(radicand)
    for side, count, under_root in zip(sides, sp.fraction(number), sp.fraction(radicand), strict=True):
        side += [count] * (count != 1)
        side += [sp.Pow(under_root, sp.S.Half, evaluate=False)] * (under_root != 1 and not spans)
        side.sort(key=factor_key)
    sides[1].sort(key=lambda factor: factor.is_Add and factor.has(sp.Function))
    return *sides, radicand if spans else None


def _product(product: sp.Expr, flat: bool) -> Part:
    """Constants in a fraction of their own, then quotients of functions, then waves, sums and integrals."""
    if product.is_Mul and product.args[1:] == (_DEGREE,):
        return Power(arranged(product.args[0]), Atom("°", r"\circ"))
    product = signs_out(product)
    if is_negative(product):
        turned = without_sign(product)
        return Row(layout.NEGATIVE, _factor(-product, flat)) if turned is None else _product(turned, flat)
    if not product.is_commutative and product.is_Mul:
        return _side_by_side(product.args, flat)
    top, bottom, radicand = _above_and_below(product)
    root: list[Part] = [] if radicand is None else [Root(arranged(radicand, flat))]
    if not bottom:
        lead = [factor for factor in top[:1] if root and factor.is_number]
        return _joined([*_quotient(lead, [], flat), *root, *_quotient(top[len(lead) :], bottom, flat)], GAP)
    plain_top, plain_bottom = ([factor for factor in side if is_plain(factor)] for side in (top, bottom))
    trailing = [factor for factor in top if _trails(factor, bool(plain_bottom == bottom), len(top))]
    other_top = [factor for factor in top if factor not in plain_top + trailing]
    other_bottom = [factor for factor in bottom if factor not in plain_bottom]
    if plain_top and plain_bottom and other_bottom and any(factor.has(sp.Function) for factor in other_top):
        quotients = _quotient(plain_top, plain_bottom, flat) + _quotient(other_top, other_bottom, flat)
    else:
        quotients = _quotient(plain_top + other_top, bottom, flat)
    *first, last = [*root, *quotients, *_quotient(trailing, [], flat)]
    return _joined([*(Fenced(part) if flat and isinstance(part, Fraction) else part for part in first), last], GAP)


def _trails(factor: sp.Expr, over_letters: bool, count: int) -> bool:
    """Whether a factor of a numerator stands behind the fraction."""
    if is_plain(factor):
        return False
    base = factor.base if factor.is_Pow and factor.exp.is_Integer else factor
    is_tall = base.has(*OPERATORS, sp.Derivative, sp.sinc) or (base.is_Add and any(sp.denom(t) != 1 for t in base.args))
    if not over_letters:
        return base.has(*OPERATORS) or (count > 1 and (is_tall or isinstance(base, sp.exp)))
    return is_tall or (count > 1 and not base.is_Add)


def _power(power: sp.Pow, flat: bool) -> Part:
    base, exponent = power.args
    if is_negative(exponent):
        return _product(power, flat)
    if exponent == sp.S.Half:
        return Root(arranged(base, flat))
    raised = arranged(exponent, flat=True)
    if exponent.is_Integer and (
        isinstance(base, (*CIRCULAR, sp.log)) or (base.func in _CYLINDER and base.func not in _KINDS)
    ):
        return _function(base, flat, raised)
    body = arranged(base, flat)
    is_closed = base.is_Symbol or base.is_Integer or base is sp.pi or isinstance(body, (Call, Fenced))
    return Power(body if is_closed and not is_negative(base) else Fenced(body), raised)


def _function(call: sp.Expr, flat: bool, power: Part | None = None) -> Part:
    name, arguments = call.func.__name__, call.args
    if call.func in _CYLINDER:
        order, (kind, latex_kind), arguments = (
            arranged(call.order, True),
            _KINDS.get(call.func, ("", "")),
            call.args[1:],
        )
        sign = _CYLINDER[call.func]
        head = Atom(f"{sign}{_lowered(order)}{kind}", f"{sign}_{{{order.latex()}}}{latex_kind}")
    elif name == "besseljzero":
        below = _joined([arranged(argument, True) for argument in arguments], Atom(",", ","))
        return Atom(f"j{_lowered(below)}", f"j_{{{below.latex()}}}")
    elif isinstance(call, (*CIRCULAR, *_WORDS, sp.arg, sp.Min, sp.Max)):
        word = _WORDS.get(type(call), name.lower())
        head = Atom(word, f"\\{word}" if word in _LATEX_WORDS else rf"\operatorname{{{word}}}")
    else:
        return _by_sympy(call)
    named = Power(head, power) if power else head
    if isinstance(call, CIRCULAR) and arguments[0].is_Symbol:
        return Row(named, Atom(" ", ""), arranged(arguments[0]))
    return Call(named, _joined([arranged(argument, flat) for argument in arguments], layout.COMMA))


def _lowered(index: Part) -> str:
    lowered = "".join({**LOWERED, ",": ","}.get(sign, "?") for sign in index.text().replace(" ", ""))
    return f"_({index.text()})" if "?" in lowered else lowered


def _unknown_function(call: AppliedUndef, flat: bool) -> Part:
    """A field of the coordinates is written without them."""
    name = call.func.__name__
    if name in _NABLAS:
        (operand,) = call.args
        is_bare = operand.is_Symbol or (isinstance(operand, AppliedUndef) and operand.name not in _VECTOR_PRODUCTS)
        return Row(_NABLAS[name], arranged(operand, flat) if is_bare else Fenced(arranged(operand, flat)))
    if name in _VECTOR_PRODUCTS:
        return _joined([_factor(side, flat) for side in call.args], _VECTOR_PRODUCTS[name])
    if len(set(call.args)) > 1 and all(str(argument) in _COORDINATES for argument in call.args):
        return letter(name)
    return Call(letter(name), _joined([arranged(argument, True) for argument in call.args], layout.COMMA))


def _derivative(slope: sp.Derivative, flat: bool) -> Part:
    is_named = isinstance(slope.expr, AppliedUndef) and all(str(each) in _COORDINATES for each in slope.expr.args)
    is_ordinary = len(slope.expr.free_symbols) == 1
    sign = Atom("d", r"\mathrm{d}") if is_ordinary else Atom("∂", r"\partial")

    def raised(part: Part, count: sp.Expr) -> Part:
        return part if count == 1 else Power(part, arranged(count))

    below = [Row(sign, raised(arranged(variable), count)) for variable, count in slope.variable_count]
    top = raised(sign, sp.S(slope.derivative_count))
    if is_named:
        return Fraction(Row(top, letter(slope.expr.name)), _joined(below, GAP), flat)
    body = arranged(slope.expr, flat)
    return Row(
        Fraction(top, _joined(below, GAP), flat), Atom(" ", ""), body if isinstance(body, Call) else Fenced(body)
    )


def _operator(whole: sp.Sum | sp.Integral, flat: bool) -> Part:
    body = _factor(whole.function, flat)
    body = Fenced(body) if is_negative(whole.function) else body
    for variable, *ends in whole.limits:
        low, high = [arranged(end, True) for end in ends] if len(ends) == 2 else [layout.TOUCH] * 2
        if isinstance(whole, sp.Sum):
            body = Row(Operator(Atom("Σ", r"\sum"), Row(arranged(variable), Atom("=", "="), low), high), _SPACE, body)
        else:
            differential = Row(Atom(" d", r"\,\mathrm{d}"), arranged(variable))
            sign = Operator(Atom("∫", r"\int"), low, high) if ends else Atom("∮", r"\oint")
            body = Row(sign, _SPACE, body, differential)
    return body


def _limit(limit: sp.Limit, flat: bool) -> Part:
    body, variable, point, _ = limit.args
    approach = Row(arranged(variable), relation("→"), arranged(point, True))
    return Row(Operator(Atom("lim", r"\lim"), approach), _SPACE, _factor(body, flat))


def _cases(cases: sp.Piecewise, flat: bool) -> Part:
    rows = [
        [arranged(v, flat), words("otherwise") if when is sp.true else arranged(when, True)] for v, when in cases.args
    ]
    return Grid(rows, "cases")


def _comparison(comparison: Relational, flat: bool) -> Part:
    sign = relation(_COMPARISONS.get(comparison.rel_op, comparison.rel_op))
    return Row(arranged(comparison.lhs, flat), sign, arranged(comparison.rhs, flat))


def _number(number: sp.Number, flat: bool) -> Part:
    if number.is_Float:
        return digits(sp.sstr(number, full_prec=False))
    if number.is_Integer or number.is_infinite:
        return Row(layout.NEGATIVE, arranged(-number)) if number < 0 else digits(str(number))
    return _product(number, flat)


def _sinc(call: sp.Expr, flat: bool) -> Part:
    angle = arranged(call.args[0], True)
    return Fraction(Call(Atom("sin", r"\sin"), angle), angle, flat)


def _conjugate(call: sp.Expr, flat: bool) -> Part:
    body = arranged(call.args[0], flat)
    if isinstance(body, Call):
        return Call(Power(body.name, Atom("*", "*")), body.arguments)
    return Power(body if call.args[0].is_Symbol else Fenced(body), Atom("*", "*"))


_SPACE = Atom(" ", "")
_ARRANGEMENTS: list[tuple[Any, Callable[[Any, bool], Part]]] = [
    (sp.MatMul, lambda product, flat: _joined([arranged(matrix, flat) for matrix in product.args], GAP)),
    (sp.Symbol, lambda symbol, _: letter(symbol.name, isinstance(symbol, Vector))),
    (sp.Number, _number),
    (sp.Add, _sum),
    (sp.Mul, _product),
    (sp.Pow, _power),
    (sp.exp, lambda call, _: layout.Exponential(arranged(call.exp, True))),
    (sp.Abs, lambda call, flat: Fenced(arranged(call.args[0], flat), "|", "|")),
    (sp.sinc, _sinc),
    (sp.conjugate, _conjugate),
    (sp.Piecewise, _cases),
    (AppliedUndef, _unknown_function),
    ((sp.Function, sp.Min, sp.Max), _function),
    (sp.Derivative, _derivative),
    ((sp.Sum, sp.Integral), _operator),
    (sp.Limit, _limit),
    (Relational, _comparison),
]
