"""Conjugates, real and imaginary parts and moduli, reduced to the conjugates of symbols."""

import sympy as sp

from derivations.proof.signs import Signs

# Real on the real axis and without a cut, so that they commute with conjugation.
_MIRRORED = (sp.exp, sp.sin, sp.cos, sp.tan, sp.cot, sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sinc, sp.gamma, sp.erf)
_HANKEL_TWINS = {sp.hankel1: sp.hankel2, sp.hankel2: sp.hankel1}


class WholeConjugate(sp.Function):
    """A conjugate that cannot be moved further in."""


def conjugate(z: sp.Expr, signs: Signs) -> sp.Expr:
    """The conjugate, moved inward wherever no branch cut forbids it."""
    if z == sp.I:
        return -z
    if isinstance(z, sp.conjugate):
        return z.args[0]
    if signs.real(z):
        return z
    if z.is_Add or z.is_Mul or isinstance(z, _MIRRORED) or (z.is_Pow and (z.exp.is_integer or signs.positive(z.base))):
        return z.func(*(conjugate(part, signs) for part in z.args))
    if z.func in _HANKEL_TWINS and signs.real(z.order) and signs.nonnegative(z.argument):
        return _HANKEL_TWINS[z.func](*z.args)
    if isinstance(z, (sp.besselj, sp.besseli)) and z.order.is_integer:
        return z.func(z.order, conjugate(z.argument, signs))
    return WholeConjugate(z)


def modulus(z: sp.Expr, signs: Signs) -> sp.Expr:
    """|z|, factor by factor."""
    if z.is_Mul:
        return sp.Mul(*(modulus(factor, signs) for factor in z.args))
    if z.is_Pow and z.exp.is_Rational:
        return modulus(z.base, signs) ** z.exp
    if signs.nonnegative(z):
        return z
    if signs.nonnegative(-z):
        return -z
    return Modulus(z)


class Modulus(sp.Function):
    """|z| as the root of z times its conjugate; SymPy's Abs would take itself apart again."""

    is_extended_nonnegative = True


PARTS = {
    sp.conjugate: conjugate,
    sp.re: lambda z, signs: (z + conjugate(z, signs)) / 2,
    sp.im: lambda z, signs: (z - conjugate(z, signs)) / (2 * sp.I),
    sp.Abs: modulus,
}
