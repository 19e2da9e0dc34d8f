"""Physical dimensions, and the term of an equation whose dimension is not that of the others."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.physics import nodes

BASE_UNITS = ("kg", "m", "s", "A", "K", "mol", "cd")


@dataclass(frozen=True)
class Dimension:
    """The exponents of the SI base units.

    >>> print(KILOGRAM * METRE / SECOND**2)
    kg m s^-2
    """

    exponents: tuple[Fraction, ...] = (Fraction(0),) * len(BASE_UNITS)

    @classmethod
    def of(cls, unit: nodes.Unit) -> "Dimension":
        """The dimension of a unit."""
        return cls(tuple(Fraction(exponent.p, exponent.q) for exponent in unit.args[2]))

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(a + b for a, b in zip(self.exponents, other.exponents, strict=True)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, power: int | Fraction) -> "Dimension":
        return Dimension(tuple(exponent * power for exponent in self.exponents))

    def __str__(self) -> str:
        pairs = zip(BASE_UNITS, self.exponents, strict=True)
        return " ".join(unit if power == 1 else f"{unit}^{power}" for unit, power in pairs if power) or "1"


ONE = Dimension()
KILOGRAM, METRE, SECOND, AMPERE, KELVIN, MOLE = (
    Dimension(tuple(Fraction(unit == base) for unit in BASE_UNITS)) for base in BASE_UNITS[:6]
)

# These give the dimension of their first argument, and all their arguments must agree.
_KEEPING = (sp.Abs, sp.re, sp.im, sp.conjugate, sp.Max, sp.Min, sp.UnevaluatedExpr)
_KEEPING_NODES = (nodes.Transpose, nodes.Conjugate, nodes.Norm, nodes.Trace, nodes.Entry, nodes.Either, nodes.Value)
_PRODUCTS = (sp.Mul, nodes.Chain, nodes.Tensor, nodes.Dot, nodes.Cross, nodes.Commutator, nodes.Anticommutator)
_PURE = (nodes.Basis, nodes.State, nodes.Identity, nodes.Epsilon, nodes.Element, sp.sign, sp.arg, sp.Heaviside)
_ELEMENTS = {"line": 1, "surface": 2, "volume": 3}


class OddTerm(Exception):
    """A term, its dimension, and the dimension that its place asks for."""

    def __init__(self, term: sp.Basic, dimension: Dimension, wanted: Dimension, place: str) -> None:
        super().__init__(f"{term} has the dimension {dimension}, but {place} {wanted}")
        self.term, self.dimension, self.wanted = term, dimension, wanted


def odd_term(left: sp.Basic, right: sp.Basic, known: Mapping[str, Dimension | None]) -> OddTerm | None:
    """The first term of ``left = right`` whose dimension is surely wrong. Symbols and functions are known by name.

    A term with a name that is not known has no sure dimension, and 0 and ∞ fit any.

    >>> s, v, t = sp.symbols("s v t")
    >>> print(odd_term(s, v * t + v * t**2, {"s": METRE, "v": METRE / SECOND, "t": SECOND}))
    t**2*v has the dimension m s, but the other terms have m
    """
    sides = [list(side) if side.is_Matrix else [side] for side in (left, right)]
    try:
        for a, b in zip(*sides, strict=False):
            _common([*sp.Add.make_args(a), *sp.Add.make_args(b)], known)
    except OddTerm as odd:
        return odd
    return None


def dimension_of(expression: sp.Basic, known: Mapping[str, Dimension | None]) -> Dimension | None:
    """The dimension of an expression, if it has a sure one. Raises OddTerm if its parts do not fit together."""
    if expression.is_Symbol or isinstance(expression, AppliedUndef):
        return known.get(expression.name, ONE if expression.is_integer else None)
    if isinstance(expression, nodes.Unit):
        return Dimension.of(expression)
    if expression.is_Atom:
        return None if expression in (0, sp.oo, -sp.oo) else ONE
    if expression.is_Add or isinstance(expression, _KEEPING):
        return _common(expression.args, known)
    if isinstance(expression, _PRODUCTS):
        return _product([(factor, 1) for factor in expression.args], known)
    if expression.is_Pow:
        return _power(expression.base, expression.exp, known)
    if isinstance(expression, (nodes.Rounded, *_PURE)):  # A decimal may have had its unit left off.
        return None if isinstance(expression, nodes.Rounded) and not expression.args[3] else ONE
    return _of_node(expression, known) if isinstance(expression, nodes.Node) else _of_construct(expression, known)


def _of_construct(expression: sp.Basic, known: Mapping[str, Dimension | None]) -> Dimension | None:
    if isinstance(expression, sp.Derivative):
        orders = [(variable, -count) for variable, count in expression.variable_count]
        return _product([(expression.expr, 1), *orders], known) if all(n.is_Integer for _, n in orders) else None
    if isinstance(expression, (sp.Integral, sp.Sum)):
        for variable, *ends in reversed(expression.limits):  # A bound variable is measured like its limits.
            sized = [end for end in ends if not end.is_number] or [variable]
            known = {**known, variable.name: ONE if isinstance(expression, sp.Sum) else _common(sized, known)}
        return _product([(expression.function, 1), *((variable, 1) for variable in expression.variables)], known)
    if isinstance(expression, (sp.Limit, sp.Subs)):
        return dimension_of(expression.args[0], known)
    if isinstance(expression, sp.Piecewise):
        return _common([value for value, _ in expression.args], known)
    if isinstance(expression, sp.atan2):
        _common(expression.args, known)
        return ONE
    if not expression.is_Function or isinstance(expression, (sp.DiracDelta, sp.floor, sp.ceiling, sp.Mod)):
        return None
    for argument in expression.args:
        found = dimension_of(argument, known)
        if found not in (None, ONE) and not isinstance(expression, sp.log):  # ln b − ln a is sound.
            raise OddTerm(argument, found, ONE, f"the argument of {expression.func.__name__} must have")
    return ONE


def _of_node(node: nodes.Node, known: Mapping[str, Dimension | None]) -> Dimension | None:
    first = node.args[0] if node.args else sp.S.Zero
    if isinstance(node, (*_KEEPING_NODES, nodes.Mean)):
        return dimension_of(first, known)
    if isinstance(node, nodes.Total):
        return dimension_of(first, {**known, node.args[1].name: ONE})
    if isinstance(node, (nodes.Rate, nodes.Slope, nodes.Covariance)):
        return _product([(first, 1), (node.args[1], 1 if isinstance(node, nodes.Covariance) else -1)], known)
    if isinstance(node, nodes.Del):
        inner = _product([(argument, 1) for argument in node.args], known)
        return inner and inner / METRE ** (2 if isinstance(node, nodes.Laplacian) else 1)
    if isinstance(node, nodes.Over):
        inner = dimension_of(first, known)
        return inner and inner * METRE ** _ELEMENTS[node.args[1].name]
    return None


def _product(factors: Sequence[tuple[sp.Basic, int]], known: Mapping[str, Dimension | None]) -> Dimension | None:
    found = [(dimension_of(factor, known), int(power)) for factor, power in factors]
    product = ONE
    for dimension, power in found:
        if dimension is None:
            return None
        product *= dimension**power
    return product


def _power(base: sp.Basic, exponent: sp.Basic, known: Mapping[str, Dimension | None]) -> Dimension | None:
    below, above = dimension_of(base, known), dimension_of(exponent, known)
    if above not in (None, ONE):
        raise OddTerm(exponent, above, ONE, "an exponent must have")
    exponent = exponent.args[0] if isinstance(exponent, nodes.Rounded) else exponent
    if below is None or below == ONE:
        return below
    return below ** Fraction(exponent.p, exponent.q) if exponent.is_Rational else None


def _common(terms: Sequence[sp.Basic], known: Mapping[str, Dimension | None]) -> Dimension | None:
    """The dimension that some terms share. The odd one is in the minority or, in a tie, comes later."""
    found = [(term, dimension) for term in terms if (dimension := dimension_of(term, known)) is not None]
    if not found:
        return None
    usual = Counter(dimension for _, dimension in found).most_common(1)[0][0]
    for term, dimension in found:
        if dimension != usual:
            raise OddTerm(term, dimension, usual, "the other terms have" if len(found) > 2 else "the other term has")
    return usual
