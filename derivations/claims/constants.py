"""Signs, floors and comparisons of constants, from Arb. SymPy takes them from a few bits, and can be wrong."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import chain

import sympy as sp
from flint import acb
from mpmath.libmp import NoConvergence
from sympy.core.function import AppliedUndef

from derivations.claims.written import BINDING, called
from numerics.constants import Guarded
from numerics.errors import InputError, NotConverged
from numerics.precision import working_precision
from numerics.program import Program

_BITS = (128, 1024, 8192)
_LONGEST_LOOP = 5000


def enclosures(*constants: sp.Expr) -> Iterator[list[acb]]:
    """Ever tighter rigorous enclosures of some constants; none if Arb has no method."""
    try:
        program = Program(constants)
        for bits in _BITS if program.rigorous and not program.symbols else ():
            with working_precision(bits):
                balls = program({})
            yield balls
    except (NotConverged, InputError):
        return


@lru_cache(maxsize=4096)
def sign_of(constant: sp.Expr) -> int | None:
    """-1, 0 or 1 for a constant that is surely real and surely has that sign.

    >>> sign_of(sp.acosh(1 + sp.Rational(1, 10**7))), sign_of(sp.I)
    (1, None)
    """
    if constant.is_Rational:
        return (constant.p > 0) - (constant.p < 0)
    for [ball] in enclosures(constant):
        if ball.is_finite() and ball.imag.is_zero() and (ball.is_zero() or not ball.contains(0)):
            return (ball.real > 0) - (ball.real < 0)
        if not ball.imag.contains(0):
            break
    return None


def _is_exact(constant: sp.Expr) -> bool:
    """Whether SymPy has a constant's sign and floor by exact arithmetic: a fraction, or one times π or i."""
    return all(term.as_coeff_Mul()[1] in (1, sp.I) for term in sp.Add.make_args(constant)) or (
        constant.as_coeff_Mul()[1] in (sp.pi, sp.pi * sp.I) and abs(constant.as_coeff_Mul()[0]) < 1000
    )


def worked_out(function: Callable[..., sp.Expr], *arguments: sp.Expr) -> sp.Expr:
    """SymPy's value of a function, or the call left standing where Arb does not bear that value out.

    >>> worked_out(sp.floor, sp.sqrt(2)), worked_out(sp.floor, sp.erf(30))
    (1, floor(erf(30)))
    """
    value = function(*arguments)
    if not all(isinstance(part, sp.Expr) and not part.is_Matrix and part.is_number for part in (value, *arguments)):
        return value
    if value.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
        return value
    if value.args != arguments and not all(map(_is_exact, arguments)):
        standing = called(function, *arguments)
        value = value if value == standing or _are_alike(standing, value) else standing
    return value.xreplace({call: _guarded(call) for call in value.atoms(sp.Function) - _within_guards(value)})


def at_point(expression: sp.Basic, point: Mapping[sp.Symbol, sp.Expr]) -> sp.Basic:
    """The expression with values put in, and each constant that this makes held against Arb."""
    if expression.free_symbols.isdisjoint(point):
        return expression
    if expression.is_Symbol or isinstance(expression, (sp.Derivative, *BINDING)) or expression.is_Matrix:
        return expression.subs(point, simultaneous=True)
    parts = [at_point(part, point) for part in expression.args]
    if isinstance(expression, sp.Rel) and (sign := _order_of(*parts)) is not None:
        return expression.func(sign, 0)
    if _would_unfold(expression, parts):
        raise NotConverged("a number is too long to be written out")
    is_call = isinstance(expression, (sp.Function, sp.Max, sp.Min, sp.Pow)) and not isinstance(expression, AppliedUndef)
    return worked_out(expression.func, *parts) if is_call else expression.func(*parts)


def _would_unfold(node: sp.Basic, parts: list[sp.Basic]) -> bool:
    """Whether SymPy would multiply out a power or a factorial of any size, in one step that nothing can stop."""
    if isinstance(node, (sp.Pow, sp.exp)):
        counts = [term.as_coeff_Mul()[0] for term in sp.Add.make_args(parts[-1]) if node.is_Pow or term.has(sp.log)]
        return parts[0] not in (0, 1, -1) and any(abs(count) > _LONGEST_LOOP for count in counts if count.is_Rational)
    is_loop = node.is_Function and not str(type(node).__module__).startswith(
        ("sympy.functions.elementary", "sympy.core")
    )
    return is_loop and any(part.is_Rational and part.q <= 2 and abs(part) > _LONGEST_LOOP for part in parts)


def _order_of(left: sp.Expr, right: sp.Expr) -> int | None:
    return sign_of(left - right) if left.is_number and right.is_number else None


def _are_alike(ours: sp.Expr, theirs: sp.Expr) -> bool:
    """Whether Arb finds two constants equal to many digits, or cannot be asked."""
    is_borne_out = True
    for a, b in enclosures(ours, theirs):
        if not a.overlaps(b):
            return False
        if is_borne_out := not a.is_finite() or a.rel_accuracy_bits() > 60 or a.rad() < 2.0**-1000:
            break
    return is_borne_out


def _within_guards(value: sp.Expr) -> set[sp.Expr]:
    return {call for guard in value.atoms(Guarded) for call in guard.atoms(sp.Function)}


@lru_cache(maxsize=4096)
def _guarded(call: sp.Expr) -> sp.Expr:
    """SymPy reads a constant's sign off its value to two digits. Where that misleads, the sign is stated."""
    if isinstance(call, (sp.exp, sp.floor, sp.ceiling)) or not call.is_number or call.has(*BINDING):
        return call
    balls = (ball for [ball] in enclosures(call) if ball.is_finite())
    if (first := next(balls, None)) is None:
        return call
    ball = next((ball for ball in chain([first], balls) if not ball.contains(0)), first)
    sign = sp.I if not ball.imag.contains(0) else (ball.real > 0) - (ball.real < 0)
    try:
        real, imag = call.evalf(2).as_real_imag()
    except (ArithmeticError, ValueError, TypeError, NoConvergence):
        real = imag = sp.nan
    if not (real.is_Number and imag.is_Number):
        return call
    seen = None if sp.nan in (real, imag) or real.is_infinite else sp.I if imag else sp.sign(real)
    return call if seen == sign != 0 else Guarded(call, sign or Guarded.UNKNOWN)
