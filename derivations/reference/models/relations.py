"""The scalar relations of chapter I, handed from the catalogue to the solver."""

from functools import cache
from typing import Literal

import sympy as sp

from derivations.thesis import catalogue
from derivations.thesis.symbols import beta_n, d, l, n
from numerics.antenna.galerkin.weights import Weight
from numerics.errors import Unsupported

_X = n * sp.pi * d / l
_SHAPES: dict[Literal["J0", "sinc"], sp.Expr] = {"J0": sp.besselj(0, _X), "sinc": sp.sin(_X) / _X}


@cache
def weight_of(relation: str) -> Weight:
    """The weight that this entry's derived summand gives each harmonic.

    >>> weight_of("I.34")
    Weight(shape='J0', power=2)
    """
    return read_weight(catalogue.find(relation).derived)


def read_weight(summand: sp.Expr) -> Weight:
    """The factor of a summand that is free of βₙ, as one of the weights whose tails the solver can sum."""
    factor = summand.as_independent(beta_n, as_Add=False)[0].replace(sp.sinc, lambda x: sp.sin(x) / x)
    for name, shape in _SHAPES.items():
        for power in (1, 2):
            if not (factor / shape**power).has(n):
                return Weight(name, power)
    raise Unsupported(f"there is no method for a sum with the weight {factor}")
