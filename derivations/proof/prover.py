"""Exact proof that expressions are zero on a domain."""

from collections.abc import Sequence

import sympy as sp
from sympy.functions.special.polynomials import OrthogonalPolynomial

from derivations.claims.domain import Domain
from derivations.proof.closed_forms import WORKABLE, work_out
from derivations.proof.families.inverse_functions import exponentiated
from derivations.proof.field import NoNormalForm
from derivations.proof.normal_form import NormalForm
from derivations.proof.signs import Signs
from derivations.proof.subdivisions import Subdivide, Subdivisions

_RESTARTS = 12


def prove_zero(differences: Sequence[sp.Expr], domain: Domain, ask_sympy: bool = False) -> list[str] | None:
    """The evidence that each difference is zero wherever it has a value in the domain, or None if we find no proof.

    With ``ask_sympy``, it works out integrals, sums and limits first. SymPy does not vouch for special values
    of their parameters, so such a proof counts only for a claim that sampling has already confirmed.

    >>> x = sp.Symbol("x")
    >>> prove_zero([sp.cosh(x) ** 2 - sp.sinh(x) ** 2 - 1], Domain())
    ['the difference reduces to zero exactly, by exponentials']
    """
    signs = Signs(domain, set().union(*(difference.free_symbols for difference in differences)))
    if any(_misleads_sympy(call, signs) for d in differences for call in d.atoms(OrthogonalPolynomial)):
        return None
    methods: dict[str, None] = {}
    sources: list[str] = []
    for difference in map(signs.refine, differences):
        found = None if ask_sympy else _reduces_to_zero(difference, signs)
        if found is None and difference.has(*WORKABLE):
            difference, used = work_out(difference, signs, ask_sympy)
            sources += used
            found = _reduces_to_zero(difference, signs) if used else None
        if found is None and (image := exponentiated(difference, signs)) is not None:
            found = _reduces_to_zero(image, signs)
            methods["the ranges of the inverse functions"] = None
        if found is None:
            return None
        methods |= found
    how = "; ".join(methods) or "rational arithmetic"
    return [f"the difference reduces to zero exactly, by {how}", *dict.fromkeys(sources)]


def _misleads_sympy(call: OrthogonalPolynomial, signs: Signs) -> bool:
    """SymPy turns P_ν(−x) into (−1)^ν P_ν(x) on sight, which holds for a whole degree only."""
    return not signs.refine(call.args[0]).is_integer and not call.args[-1].is_Symbol


def _reduces_to_zero(difference: sp.Expr, signs: Signs) -> dict[str, None] | None:
    if difference == 0:
        return {}
    subdivisions = Subdivisions()
    for _ in range(_RESTARTS):
        try:
            normal = NormalForm(signs, subdivisions)
            return normal.methods if normal(difference).is_zero() else None
        except Subdivide:
            continue
        except (NoNormalForm, RecursionError):
            break
    return None
