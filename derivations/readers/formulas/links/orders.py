"""Equalities with O(…), as claims on the order of a difference."""

import sympy as sp

from derivations.claims import kinds
from derivations.claims.domain import domain_of
from derivations.claims.kinds import Claim
from derivations.readers.formulas import guards
from derivations.readers.formulas.assumptions import Assumptions
from derivations.readers.formulas.reader import BIG_O, Reader
from derivations.readers.formulas.syntax import Unusual

_FAR = sp.Integer(10**9)


def without_orders(side: sp.Expr) -> sp.Expr:
    """A side less its O-terms."""
    return side.xreplace(dict.fromkeys(side.atoms(BIG_O), sp.S.Zero))


def _split(relation: str, difference: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """What is left of a difference without its O-terms, and the size that they allow it."""
    stand_ins = {term: sp.Dummy() for term in sorted(difference.atoms(BIG_O), key=sp.default_sort_key)}
    linear = difference.xreplace(stand_ins)
    sizes = [linear.diff(dummy) * term.args[0] for term, dummy in stand_ins.items()]
    is_hidden = any(part.has(BIG_O) for part in difference.atoms(sp.Derivative, *guards.CALCULUS))
    if relation not in ("=", "≈") or is_hidden or any(size.has(BIG_O, *stand_ins.values()) for size in sizes):
        raise Unusual("O(…) can be checked only in the terms of an equality")
    sizes = [-size if size.could_extract_minus_sign() else size for size in sizes]
    return without_orders(difference), sizes[0] if len(sizes) == 1 else sp.Add(*map(sp.Abs, sizes))


def orders(reader: Reader, relation: str, difference: sp.Expr, local: Assumptions) -> tuple[list[Claim], str]:
    """f = g + O(h) as claims on the order of f − g, one for each side of the point."""
    rest, size = _split(relation, difference)
    variable, point, side = local.approach or _natural_approach(reader, difference)
    domain = domain_of(reader.scope.conditions + reader.implied, {variable})
    if point == sp.oo and not local.approach and not domain.admits({variable: _FAR}):
        point = -sp.oo if domain.admits({variable: -_FAR}) else point
    bounds = domain.bounds(variable)
    side = side or next(("-" if bound.is_upper else "+" for bound in bounds if bound.value == point), "")
    mirrored = {variable: 2 * point - variable}
    pairs = [(rest, size)] * (side != "-" or bool(point.is_infinite))
    if side != "+" and not point.is_infinite:
        pairs.append((guards.substituted(rest, mirrored), guards.substituted(size, mirrored)))
    reader.implied.append(sp.Q.real(variable))
    return [kinds.Order(*pair, variable, point) for pair in pairs], f" as {variable} -> {point}{side}"


def _natural_approach(reader: Reader, difference: sp.Expr) -> tuple[sp.Symbol, sp.Expr, str]:
    """Where the O-term is the smallest of the powers beside it; if that does not tell, both 0 and ∞ are readings."""
    rest, size = without_orders(difference), min(difference.atoms(BIG_O), key=sp.default_sort_key).args[0]
    inside = {symbol for term in difference.atoms(BIG_O) for symbol in term.free_symbols}
    if len(inside) != 1:
        raise Unusual('it is not clear what tends where; add a clause such as "as x -> 0"')
    [variable] = inside
    base, exponent = size.as_base_exp()
    if exponent.is_positive and base.is_Add and (centre := variable - base).is_number:
        return variable, centre, ""
    splits = [term.as_coeff_exponent(variable) for term in (size, *sp.Add.make_args(rest))]
    own, *others = [power if power.is_Rational and not factor.has(variable) else None for factor, power in splits]
    powers = [power for power in others if power is not None]
    if (own is not None and own > 0 and variable.name[0] in "hΔδ") or "epsilon" in variable.name:
        return variable, sp.S.Zero, ""
    if variable.name in ("n", "N") or (own is not None and own < 0 and all(own < power for power in powers)):
        return variable, sp.oo, ""
    if own is not None and own > 0 and powers and all(own > power for power in powers):
        return variable, sp.S.Zero, ""
    return variable, sp.oo if reader.choices.pick("limit point", reader.formula[0].at) else sp.S.Zero, ""
