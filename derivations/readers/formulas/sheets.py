"""The handbooks' way with many-valued functions: the phase of a product or a power is not brought back into (−π, π]."""

import sympy as sp

from derivations.readers.formulas.usage import INDEX_LETTERS
from numerics.functions.heads import turns
from numerics.functions.special import ROW_OF
from numerics.functions.table import elementary


def may_be_continued(*values: sp.Expr) -> bool:
    """Whether a letter for a complex number stands here, and a function beyond the elementary ones and Γ."""
    if all(symbol.name in ("x", "y", "t", *INDEX_LETTERS) for value in values for symbol in value.free_symbols):
        return False
    heads = {call.func for value in values for call in value.atoms(sp.Function)} - {sp.gamma, sp.factorial}
    return any(head in ROW_OF and ROW_OF[head] not in elementary.ROWS for head in heads)


def with_phases_added(value: sp.Expr) -> sp.Expr:
    """The value with each root, logarithm and function continued from where all factors of its argument are positive.

    >>> z = sp.Symbol("z")
    >>> with_phases_added(sp.sqrt(z**2))
    z
    """
    if not value.args or value.is_Matrix or isinstance(value, turns):
        return value
    parts = [with_phases_added(part) for part in value.args]
    if value.is_Pow and not value.exp.is_integer and _is_compound(value.base):
        return sp.Mul(*(base ** (power * parts[1]) for base, power in _factors(parts[0])))
    if isinstance(value, sp.log) and _is_compound(value.args[0]):
        return _logarithm(parts[0])
    row = ROW_OF.get(value.func)
    if row and row.continued and _is_compound(value.args[-1]) and not value.args[-1].has(sp.exp):
        return row.continued(turns(1, _logarithm(parts[-1]) / (sp.pi * sp.I)), *parts)
    return value if tuple(parts) == value.args else value.func(*parts)


def _factors(product: sp.Expr) -> list[tuple[sp.Expr, sp.Expr]]:
    """Bases and exponents, with all that is a number in one base."""
    product = sp.factor(product) if product.is_Add and product.is_polynomial() and not product.has(sp.I) else product
    number, rest = product.as_independent(*product.free_symbols, as_Add=False)
    return [(number, sp.S.One), *(part.args if part.is_Pow else (part, sp.S.One) for part in sp.Mul.make_args(rest))]


def _is_compound(argument: sp.Expr) -> bool:
    """Whether the phase can leave the principal range. A mere minus sign does not say which way it turns."""
    (number, _), *rest = _factors(argument)
    is_raised = any(power != 1 and not (power.is_Rational and abs(power) < 1) for _, power in rest)
    return bool(argument.free_symbols) and (len(rest) > 1 or is_raised or not number.is_real)


def _logarithm(product: sp.Expr) -> sp.Expr:
    return sp.Add(*(power * sp.log(base) for base, power in _factors(product)))
