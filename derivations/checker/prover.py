"""Exact proof that expressions are zero on a domain."""

from collections.abc import Sequence

import sympy as sp

from derivations.checker.domain import Domain
from derivations.checker.exponentials import Subdivide
from derivations.checker.field import NoNormalForm
from derivations.checker.normal_form import NormalForm
from derivations.checker.signs import Signs

_RESTARTS = 12


def prove_zero(differences: Sequence[sp.Expr], domain: Domain) -> list[str] | None:
    """The evidence that each difference is zero wherever it has a value in the domain, or None if we find no proof.

    >>> x = sp.Symbol("x")
    >>> prove_zero([sp.cosh(x) ** 2 - sp.sinh(x) ** 2 - 1], Domain())
    ['the difference reduces to zero exactly, by exponentials']
    """
    signs = Signs(domain, set().union(*(difference.free_symbols for difference in differences)))
    methods: dict[str, None] = {}
    for difference in differences:
        used = _reduces_to_zero(signs.refine(difference), signs)
        if used is None:
            return None
        methods |= used
    return [f"the difference reduces to zero exactly, by {'; '.join(methods) or 'rational arithmetic'}"]


def _reduces_to_zero(difference: sp.Expr, signs: Signs) -> dict[str, None] | None:
    if difference == 0:
        return {}
    subdivisions: dict[str, int] = {}
    for _ in range(_RESTARTS):
        try:
            normal = NormalForm(signs, subdivisions)
            return normal.methods if normal(difference).is_zero() else None
        except Subdivide:
            continue
        except (NoNormalForm, RecursionError):
            break
    return None
