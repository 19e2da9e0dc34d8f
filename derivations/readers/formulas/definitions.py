"""Definitions: ``k = ω/c``, ``f(x) = x²`` and ``a_n = 1/n``."""

from dataclasses import replace

import sympy as sp

from derivations.readers.formulas import guards
from derivations.readers.formulas.assumptions import Assumptions
from derivations.readers.formulas.functions import CONSTANTS
from derivations.readers.formulas.reader import BIG_O
from derivations.readers.formulas.relations import Link
from derivations.readers.formulas.rows import reader_for
from derivations.readers.formulas.scope import Choices, Definition, Scope, every_reading
from derivations.readers.formulas.statements import Statement
from derivations.readers.formulas.syntax import Row, Unreadable, spelled, split
from derivations.readers.formulas.terms import Term
from derivations.readers.formulas.usage import INDEX_LETTERS


def head_of(row: Row) -> tuple[str, list[str]] | None:
    """The name and the parameters, if a row is a lone name or a name with a list of distinct variables."""
    if not 1 <= len(row) <= 2 or not row[0].is_name or row[0].without("sub", "prime").marks:
        return None
    if len(row) == 1:
        return row[0].name, []
    arguments = split(row[1].rows[0], "comma", "semicolon") if row[1].text == "(" and not row[1].marks else [()]
    heads = [head_of(argument) for argument in arguments]
    names = [head[0] for head in heads if head and not head[1] and head[0] not in CONSTANTS]
    return (row[0].name, names) if len(set(names)) == len(arguments) else None


def read_definition(link: Link, statement: Statement, scope: Scope, local: Assumptions, line: int) -> Definition:
    """The definition that a link makes."""
    head = head_of(link.left)
    if head is None or link.sign.text not in ("=", ":=", "≡"):
        raise Unreadable("a definition reads name = expression, or name(x, y) = expression", statement.start)
    name, parameters = head
    scope = replace(local.added_to(scope), quantities=scope.quantities.seen_from(statement.formula.row))
    scope = replace(scope, variables=scope.variables | set(parameters))
    if parameters:
        scope = replace(scope, definitions={n: d for n, d in scope.definitions.items() if n not in parameters})

    def read(choices: Choices) -> tuple[Term, list[sp.Basic]]:
        reader = reader_for(link.right, scope, choices, statement.formula.is_latex)
        term = reader.sides(link.right or (link.sign,))[0]
        if reader.has_two_signs or term.value.has(BIG_O):
            raise Unreadable("a definition cannot hold ± or O(…)", link.sign.at)
        if sp.Symbol(name) in term.value.free_symbols or term.value.has(sp.Function(name)):
            raise Unreadable(f"{name} is defined in terms of itself", link.sign.at)
        return term, reader.implied

    readings = [reading for reading, choices in every_reading(read) if not choices.unlikely]
    terms = {term.value: term for term, _ in reversed(readings)}
    ordered = tuple(terms[value] for value in dict.fromkeys(term.value for term, _ in readings))
    implied = (*readings[0][1], *local.conditions)
    return Definition(name, tuple(map(sp.Symbol, parameters)), ordered, line, implied)


def define(scope: Scope, definition: Definition, left: Row) -> None:
    """Put a definition in force, also in the earlier definitions and assumptions that mention its name."""
    symbol, value = sp.Symbol(definition.name), definition.readings[0].value
    users = [user for user in scope.definitions.values() if symbol in user.symbols]
    assumed = [condition for condition in scope.conditions if symbol in condition.free_symbols]
    if (users or assumed) and not definition.parameters:
        if len(definition.readings) > 1 or value.is_Matrix:
            raise Unreadable(
                f"{symbol} is in use already, so its definition must be a scalar with one reading", left[0].at
            )
        scope.conditions = [_rewritten(condition, symbol, value, left[0].at) for condition in scope.conditions]
        for user in users:
            readings = tuple(
                replace(term, value=guards.substituted(term.value, {symbol: value})) for term in user.readings
            )
            scope.definitions[user.name] = replace(user, readings=readings, implied=user.implied + definition.implied)
    scope.definitions[definition.name] = definition
    index = spelled(left[0].script("sub"))
    if index in INDEX_LETTERS and sp.Symbol(index) in value.free_symbols and not definition.parameters:
        scope.sequences[left[0].text] = definition.name, sp.Symbol(index)


def forget(scope: Scope, names: set[str]) -> None:
    """Drop all that was defined or assumed of these names."""
    scope.definitions = {name: d for name, d in scope.definitions.items() if name not in names}
    scope.conditions = [c for c in scope.conditions if names.isdisjoint(symbol.name for symbol in c.free_symbols)]
    scope.values = {symbol: value for symbol, value in scope.values.items() if symbol.name not in names}
    scope.variables -= names
    scope.functions -= names
    scope.kinds = {name: kind for name, kind in scope.kinds.items() if name not in names}
    scope.units = {name: unit for name, unit in scope.units.items() if name not in names}


def _rewritten(condition: sp.Basic, symbol: sp.Symbol, value: sp.Expr, at: int) -> sp.Basic:
    if symbol not in condition.free_symbols:
        return condition
    try:
        if not isinstance(condition, sp.assumptions.AppliedPredicate):
            rewritten = condition.xreplace({symbol: value})
        else:
            rewritten = sp.true if condition.function == sp.Q.complex or sp.ask(condition.function(value)) else None
    except TypeError:
        rewritten = sp.false
    if rewritten is None or rewritten == sp.false:
        raise Unreadable(f"this definition does not honour what was assumed of {symbol}", at)
    return rewritten
