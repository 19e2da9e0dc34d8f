"""Entries of the thesis as facts that a user's line can follow from."""

import sympy as sp

from derivations.checker.steps import Fact
from derivations.claims.domain import SIGNS
from derivations.claims.kinds import cells
from derivations.thesis import catalogue, statements


def cited(name: str) -> Fact:
    """What an entry derives, which is its corrected form if it is an erratum, in plain symbols."""
    entry = catalogue.find(name)
    statement, title = entry.statement, f"{entry.id} of the thesis"
    if isinstance(statement, statements.Premise):
        lines = [line for line in statement.lines if line.relation == "="]
    elif isinstance(statement, (statements.Formula, statements.Equation, statements.Number)):
        lines = [statement.derived_line]
    else:
        lines = []
    pairs = [(line.left, line.right) for line in lines if isinstance(line.right, (sp.Expr, sp.MatrixBase))]
    zeros = [a - b for left, right in pairs for a, b in zip(cells(left), cells(right), strict=True)]
    if not zeros:
        return Fact(title, obstacle="states no equation that a step could use")
    conditions = list(getattr(statement, "where", ()))
    symbols = sorted(sp.Tuple(*zeros, *conditions).free_symbols, key=str)
    plain = {symbol: sp.Symbol(symbol.name.replace("_prime", "'")) for symbol in symbols}
    conditions = [condition.xreplace(plain) for condition in conditions if isinstance(condition, sp.Basic)]
    for symbol, stand_in in plain.items():
        conditions += [sp.Q.integer(stand_in)] if symbol.is_integer else [sp.Q.real(stand_in)] * bool(symbol.is_real)
        conditions += [relation(stand_in, 0) for sign, relation in SIGNS.items() if symbol.assumptions0.get(sign)][:1]
    return Fact(title, tuple(zero.xreplace(plain) for zero in zeros), tuple(conditions), is_partial=True)
