"""Signs, floors and comparisons of constants, from Arb. SymPy takes them from a few bits, and can be wrong."""

from collections.abc import Callable, Iterator
from functools import lru_cache

import sympy as sp
from flint import acb

from derivations.claims.written import called
from numerics.errors import InputError, NotConverged
from numerics.precision import working_precision
from numerics.program import Program

_BITS = (128, 1024, 8192)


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


def is_exact(constant: sp.Expr) -> bool:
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
    if not all(isinstance(part, sp.Expr) and not part.is_Matrix for part in (value, *arguments)):
        return value
    if all(not argument.is_number or is_exact(argument) for argument in arguments) or value.args == arguments:
        return value
    standing = called(function, *arguments)
    if value == standing or not standing.is_number or value.has(sp.zoo, sp.nan, sp.oo, -sp.oo):
        return value
    is_borne_out = True
    for ours, theirs in enclosures(standing, value):
        if not ours.overlaps(theirs):
            return standing
        is_borne_out = ours.is_exact() or ours.rel_accuracy_bits() > 60 or ours.rad() < 2.0**-1000
        if is_borne_out:
            break
    return value if is_borne_out else standing
