"""Equalities, also those with infinity for a side and those that hold up to a constant of integration."""

import re

import sympy as sp

from derivations.claims import kinds
from derivations.claims.kinds import Claim
from derivations.claims.written import Written
from derivations.readers.formulas import guards
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Unreadable, Unusual
from derivations.readers.formulas.terms import Term

_CONSTANTS_OF_INTEGRATION = re.compile(r"[CcK](?:_.*|'+)?|[ck]onst.*")


def equality(reader: Reader, left: sp.Expr, right: sp.Expr) -> tuple[list[Claim], str, str]:
    """The claims; what to add to the text of the reading; and what stands in the way of checking them."""
    if left in guards.INFINITIES or right in guards.INFINITIES:
        return _infinite(*((right, left) if left in guards.INFINITIES else (left, right)))
    variables = {
        limit[0] for part in sp.Tuple(left, right).atoms(sp.Integral) for limit in part.limits if len(limit) == 1
    }
    variables = variables or _variable_of_antiderivatives(reader, left, right)
    if not variables:
        return [kinds.Equality(left, right)], "", ""
    try:
        if len(variables) > 1 or left.is_Matrix:
            raise Unusual("integrals without limits can be checked only in one variable at a time")
        [variable] = variables
        slopes = _slope(left, variable), _slope(right, variable)
    except Unusual as failure:
        if not reader.scope.is_document:
            raise
        reader.opaque.add("an integral without limits")
        return [kinds.Equality(*map(_with_unknown_integrals, (left, right)))], "", str(failure)
    if left.has(sp.Abs) or right.has(sp.Abs):
        reader.implied.append(sp.Q.real(variable))
    primitive = _primitive(right, variable) - _primitive(left, variable)
    return [kinds.Antiderivative(*slopes, primitive, variable)], f", up to a constant in {variable}", ""


def _variable_of_antiderivatives(reader: Reader, left: sp.Expr, right: sp.Expr) -> set[sp.Symbol]:
    """Later in a chain that starts with an integral, each + C may take up a constant."""
    constants = [
        {term for term in sp.Add.make_args(side) if term.is_Symbol and _CONSTANTS_OF_INTEGRATION.fullmatch(term.name)}
        for side in (left, right)
    ]
    variables = {symbol for symbol in left.free_symbols if symbol.name in reader.usage.integration_variables}
    is_plain = left.free_symbols - constants[0] == right.free_symbols - constants[1] and not reader.varying.made
    return variables if reader.scope.is_document and constants[1] and is_plain and len(variables) == 1 else set()


def slope_as_written(side: Term, slope: sp.Expr, variable: sp.Symbol) -> Written | None:
    """The derivative of a side's own tree, where that tree shows its integrals as terms of their own."""
    try:
        return Written(slope, _slope(side.written, variable))
    except Unusual:
        return None


def _with_unknown_integrals(side: sp.Expr) -> sp.Expr:
    unknowns = {part: sp.Function(str(part))(*sorted(part.free_symbols, key=str)) for part in _indefinite(side)}
    return side.xreplace(unknowns)


def _slope(side: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """The derivative of a side, which undoes its integrals without limits."""
    slopes = []
    for term in sp.Add.make_args(side):
        factor, rest = term.as_independent(variable, as_Add=False)
        if isinstance(rest, sp.Integral) and rest.limits == ((variable,),):
            slopes.append(factor * rest.function)
        elif _indefinite(term):
            raise Unusual("an integral without limits can be checked only as a term of its own")
        elif term.has(variable):
            slopes.append(sp.Derivative(term, variable))
    return sp.Add(*slopes)


def _primitive(side: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """The terms of a side that vary and are no integrals without limits. Their slope would not show a jump."""
    return sp.Add(*(term for term in sp.Add.make_args(side) if term.has(variable) and not _indefinite(term)))


def _indefinite(side: sp.Expr) -> list[sp.Integral]:
    return [part for part in side.atoms(sp.Integral) if any(len(limit) == 1 for limit in part.limits)]


def _infinite(side: sp.Expr, infinity: sp.Expr) -> tuple[list[Claim], str, str]:
    """f tends to ±∞ exactly if 1/f tends to 0 and f/|f| to ±1."""
    if side in guards.INFINITIES:
        raise Unreadable("infinity is not a number to compare; write a limit")
    if not isinstance(side, sp.Limit):
        return [kinds.Equality(side, infinity)], "", ""
    body, *approach = side.args
    pairs = ((guards.checked(1 / body), sp.S.Zero), (body / sp.Abs(body), sp.sign(infinity)))
    return [kinds.Equality(sp.Limit(part, *approach), value) for part, value in pairs], "", ""
