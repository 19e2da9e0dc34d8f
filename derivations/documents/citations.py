"""Entries of the thesis as facts that a user's line can follow from."""

import sympy as sp

from derivations.checker.steps.facts import Fact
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
    scalars = [pair for left, right in pairs for pair in zip(cells(left), cells(right), strict=True)]
    if not scalars:
        return Fact(name=title, obstacle="states no equation that a step could use")
    conditions = list(getattr(statement, "where", ()))
    symbols = sorted(sp.Tuple(*scalars, *conditions).free_symbols, key=str)
    plain = {symbol: sp.Symbol(symbol.name.replace("_prime", "'")) for symbol in symbols}
    conditions = [condition.xreplace(plain) for condition in conditions if isinstance(condition, sp.Basic)]
    for symbol, stand_in in plain.items():
        conditions += [sp.Q.integer(stand_in)] if symbol.is_integer else [sp.Q.real(stand_in)] * bool(symbol.is_real)
        conditions += [relation(stand_in, 0) for sign, relation in SIGNS.items() if symbol.assumptions0.get(sign)][:1]
    sides = tuple((sp.S(left).xreplace(plain), sp.S(right).xreplace(plain)) for left, right in scalars)
    return Fact(sides, tuple(conditions), name=title, is_partial=True)
