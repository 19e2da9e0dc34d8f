"""Splitting a principal logarithm over a product, only as far as the domain allows."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp

from derivations.proof.signs import Signs

# An open end of a range of phases is written as a closed one, a hair inside.
_HAIR = Fraction(1, 10**30)
_ANY_PHASE = (-1 + _HAIR, Fraction(1))
_ANY_BRANCH = (-1 / _HAIR, 1 / _HAIR)
_SQUARES: tuple[tuple[type, Callable[[sp.Expr], tuple[sp.Expr, sp.Expr]]], ...] = (
    (sp.cos, lambda x: (sp.cos(x) ** 2, 1 - sp.sin(x) ** 2)),
    (sp.sin, lambda x: (sp.sin(x) ** 2, 1 - sp.cos(x) ** 2)),
    (sp.tan, lambda x: (sp.tan(x) ** 2, 1 / sp.cos(x) ** 2 - 1)),
    (sp.cosh, lambda x: (sp.cosh(x) ** 2, sp.sinh(x) ** 2 + 1)),
    (sp.sinh, lambda x: (sp.sinh(x) ** 2, sp.cosh(x) ** 2 - 1)),
    (sp.cos, lambda x: (sp.cos(x), 2 * sp.cos(x / 2) ** 2 - 1)),
    (sp.cos, lambda x: (sp.cos(x), 1 - 2 * sp.sin(x / 2) ** 2)),
)
_LARGEST_TO_FACTOR = 80


class WholeLog(sp.Function):
    """A principal logarithm that is not to be split."""


@dataclass(frozen=True)
class _Part:
    """A factor, one of its logarithms, and the range of that logarithm's imaginary part in units of π."""

    factor: sp.Expr
    logarithm: sp.Expr
    low: Fraction
    high: Fraction

    def __pow__(self, exponent: sp.Rational) -> "_Part":
        low, high = sorted(end * Fraction(exponent.p, exponent.q) for end in (self.low, self.high))
        return _Part(self.factor**exponent, exponent * self.logarithm, low, high)


def split_logarithm(argument: sp.Expr, signs: Signs, any_branch: bool = False) -> sp.Expr:
    """log(argument) as a sum; with ``any_branch``, up to a multiple of 2πj."""
    parts = list(_parts(argument, signs))
    if any_branch:
        return sp.Add(*(part.logarithm for part in parts))
    turning = [part for part in parts if part.low or part.high]
    modulus = sp.Add(*(part.logarithm for part in parts if part not in turning))
    return modulus + _principal(turning).logarithm


def _principal(parts: list[_Part]) -> _Part:
    """The principal logarithm of a product: the sum of its parts if their phases cannot cross the cut."""
    product = sp.Mul(*(part.factor for part in parts))
    low, high = sum((part.low for part in parts), Fraction()), sum((part.high for part in parts), Fraction())
    turns = -((1 - high) // 2)
    if low - 2 * turns <= -1:
        return _Part(product, WholeLog(product), *_ANY_PHASE)
    logarithm = sp.Add(*(part.logarithm for part in parts)) - 2 * sp.pi * sp.I * turns
    return _Part(product, logarithm, low - 2 * turns, high - 2 * turns)


def _parts(argument: sp.Expr, signs: Signs, factored: bool = False) -> Iterator[_Part]:
    if argument.is_Mul:
        for factor in argument.args:
            yield from _parts(factor, signs, factored)
    elif argument.is_Rational and argument:
        yield from _rational_parts(argument)
    elif argument.is_Pow and argument.exp.is_Rational:
        yield from _power_parts(argument.base, argument.exp, signs, factored)
    elif argument.is_Add and not factored:
        yield from _parts(_factor(argument), signs, factored=True)
    else:
        yield _irreducible(argument, signs)


def _rational_parts(number: sp.Rational) -> Iterator[_Part]:
    for prime, power in sp.factorrat(abs(number), limit=10**4).items():
        yield _Part(sp.S(prime), WholeLog(prime), Fraction(), Fraction()) ** sp.S(power)
    if number < 0:
        yield _turn(Fraction(1))


def _power_parts(base: sp.Expr, exponent: sp.Rational, signs: Signs, factored: bool) -> Iterator[_Part]:
    parts = list(_parts(base, signs, factored))
    if not exponent.is_Integer:
        turning = [part for part in parts if part.low or part.high]
        parts = [part for part in parts if part not in turning] + [_principal(turning)]
    for part in parts:
        if exponent.is_even and part.low != part.high and signs.real(part.factor):
            part = _Part(abs(part.factor), WholeLog(abs(part.factor)), Fraction(), Fraction())
        yield part**exponent


def _irreducible(factor: sp.Expr, signs: Signs) -> _Part:
    if factor == sp.I:
        return _turn(Fraction(1, 2))
    base, exponent = factor.as_base_exp()
    if exponent != 1 and signs.nonnegative(base):
        logarithm = exponent * split_logarithm(base, signs) if base != sp.E else exponent
        angle = sp.im(exponent * sp.log(base))
        if (angle / sp.pi).is_Rational:
            return _Part(factor, logarithm, *[Fraction(*(angle / sp.pi).as_numer_denom())] * 2)
        if signs.positive(sp.pi + angle) and signs.nonnegative(sp.pi - angle):
            return _Part(factor, logarithm, *_ANY_PHASE)
        return _Part(factor, logarithm, *_ANY_BRANCH)
    if signs.nonnegative(factor):
        return _Part(factor, sp.S.One if factor == sp.E else WholeLog(factor), Fraction(), Fraction())
    if signs.nonnegative(-factor):
        return _Part(factor, WholeLog(-factor) + sp.I * sp.pi, Fraction(1), Fraction(1))
    return _Part(factor, WholeLog(factor), *_phases(factor, signs))


def _phases(factor: sp.Expr, signs: Signs) -> tuple[Fraction, Fraction]:
    if signs.real(factor):
        return Fraction(), Fraction(1)
    low, high = _ANY_PHASE
    if not factor.is_polynomial():
        return low, high
    real, imaginary = factor.as_real_imag()
    if signs.positive(real):
        low, high = Fraction(-1, 2) + _HAIR, Fraction(1, 2) - _HAIR
    if signs.positive(imaginary):
        low, high = max(low, _HAIR), min(high, 1 - _HAIR)
    if signs.positive(-imaginary):
        high = min(high, -_HAIR)
    return low, high


def _turn(phase: Fraction) -> _Part:
    angle = sp.I * sp.pi * sp.Rational(phase.numerator, phase.denominator)
    return _Part(sp.exp(angle), angle, phase, phase)


def _factor(total: sp.Expr) -> sp.Expr:
    """The factors of a sum, seeing through 1 − cos²θ and its kin."""
    if sp.count_ops(total) > _LARGEST_TO_FACTOR:
        return total
    for function, identity in _SQUARES:
        squares = dict(identity(*call.args) for call in total.atoms(function))
        if squares and not (product := sp.expand_mul(total.subs(squares))).is_Add:
            return product
    # SymPy's factor rewrites roots and exponentials, so it sees only stand-ins for them.
    hidden = {
        node: sp.Dummy() for node in total.atoms(sp.Function, sp.Pow) if not (node.is_Pow and node.exp.is_Integer)
    }
    hidden[sp.I] = sp.Dummy()  # Over the Gaussian numbers it takes seconds.
    return sp.factor(total.xreplace(hidden)).xreplace({dummy: node for node, dummy in hidden.items()})
