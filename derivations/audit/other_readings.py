"""Another reading of one entry, typed by the user, held against the entry's derived result."""

import difflib
import re
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.kinds import Claim, Equality, Equivalence, Side
from derivations.claims.result import Result
from derivations.readers.notations.text import read_equation
from derivations.thesis import catalogue
from derivations.thesis.entry import Entry
from derivations.thesis.judging import judge_claim
from derivations.thesis.lines import Line
from derivations.thesis.ranges import Ranges, taken_apart
from derivations.thesis.statements import Checked, Column, Equation, Estimate, Formula, Number, Quantity
from numerics.errors import InputError

_DIGITS = re.compile(r"[=≈]\s*([+-]?\d+\.?\d*(?:[eE][+-]?\d{1,3})?)\s*$")


def judge_reading(entry: Entry, text: str) -> tuple[Line, Result]:
    """The equation as it was read, and the verdict on it."""
    statement = entry.statement
    if not isinstance(statement, Checked):
        raise InputError(f"{entry.id} is a premise: nothing is derived for a claim to be held against")
    own = _names(statement)
    read = read_equation(text, own)
    left, right = (_in_own_symbols(side, entry, own) for side in read)
    digits = _DIGITS.search(text.replace("−", "-"))
    if isinstance(statement, Number) and digits and left == statement.name:
        return statement.line(digits[1]), judge_claim(entry, statement.claim(digits[1]), (), advise=True)
    claim, ranges = _claim(entry.id, statement, left, right)
    return Line(read[0], "=", read[1]), judge_claim(entry, claim, ranges, advise=True)


def _forms(statement: Checked) -> list[sp.Basic]:
    shown = [statement.derived_line, statement.line(statement.printed)]
    forms = [side for line in shown for side in (line.left, line.right)] + [*statement.given, *statement.given.values()]
    return [form for form in forms if isinstance(form, (sp.Basic, sp.MatrixBase))]


def _names(statement: Checked) -> dict[str, Any]:
    forms = _forms(statement)
    functions = {call.func.__name__: call.func for form in forms for call in form.atoms(AppliedUndef)}
    return functions | {symbol.name: symbol for form in forms for symbol in form.atoms(sp.Symbol)}


def _in_own_symbols(side: Side, entry: Entry, own: dict[str, Any]) -> Side:
    """Symbols that the entry lacks are spelled out by what its section, or an entry that it rests on, says of them."""
    for _ in range(10):
        foreign = sorted((s for s in side.free_symbols if s.name not in own), key=str)
        if not foreign:
            return side
        meaning = _meaning(foreign[0].name, entry)
        if meaning is None:
            break
        side = side.subs(foreign[0], meaning.xreplace({s: own.get(s.name, s) for s in meaning.free_symbols}))
    near = difflib.get_close_matches(foreign[0].name, own, n=1)
    hint = f"did you mean {near[0]}? It has" if near else "it has"
    raise InputError(f"{entry.id} has no symbol {foreign[0]}; {hint} {', '.join(sorted(own))}")


def _meaning(name: str, entry: Entry) -> sp.Expr | None:
    neighbours = [other for other in catalogue.entries() if other.section == entry.section or other in entry.ancestors]
    for statement in (other.statement for other in reversed(neighbours)):
        meanings = dict(getattr(statement, "given", {}))
        if type(statement) is Formula and not statement.name.is_Matrix:
            meanings[statement.name] = statement.derived
        for short, long in meanings.items():
            if short.is_Symbol and short.name == name and not sp.S(long).is_Matrix:
                return sp.S(long)
    return None


def _claim(id: str, statement: Checked, left: Side, right: Side) -> tuple[Claim, Ranges]:
    """The claim on the term, and the sums and integrals that it stands under."""
    if isinstance(statement, Equation):
        if left.is_Matrix or right.is_Matrix:
            raise InputError(f"{id} is a scalar equation, but the claim holds a matrix")
        ranges, term = _term(left - right, statement.over)
        return statement.claim(term), ranges
    assert isinstance(statement, Quantity)
    if right == statement.name:
        left, right = right, left
    if left == statement.name and isinstance(statement, (Formula, Estimate)):
        ranges, term = _term(right, statement.over)
        return statement.claim(term), ranges
    return _rearranged(id, statement, left, right), statement.over


def _rearranged(id: str, statement: Quantity, left: Side, right: Side) -> Claim:
    name, derived, left, right = map(statement.spelled_out, (statement.name, statement.derived, left, right))
    domain = statement.domain
    if isinstance(statement, Column) or name.is_Matrix or derived.is_Matrix:
        raise InputError(f"a claim on {id} must have {statement.name} alone on one side, and is not for tables")
    unknowns = tuple(sorted(name.free_symbols - derived.free_symbols, key=str))
    filled = [side.subs(name, derived) for side in (left, right)]
    if not any(side.has(*unknowns) for side in filled) and filled != [left, right]:
        return Equality(*filled, domain=domain)
    if left in unknowns:
        return Equality(derived, name.subs(left, right), domain=domain)
    if not (left - right).has(*unknowns):
        raise InputError(f"the claim does not speak of {statement.name}, which is what {id} gives")
    return Equivalence(name - derived, left - right, unknowns, domain=domain)


def _term(form: Side, derived: Ranges) -> tuple[Ranges, Side]:
    """The ranges of a reading and what stands under them. A bare term is taken to stand under the derived ones."""
    if not derived or not form.has(sp.Sum, sp.Integral):
        return derived, form
    if isinstance(form, sp.MatrixBase):
        parts = [_term(cell, derived) for cell in form]
        odd = next((ranges for ranges, _ in parts if ranges != derived), derived)
        return odd, sp.Matrix(*form.shape, [term for _, term in parts])
    ranges, term = taken_apart(form)
    elements = {each.variable: each.element for each in derived}
    ranges = tuple(each._replace(element=elements.get(each.variable, sp.S.One)) for each in ranges)
    return ranges, term / sp.prod(each.element for each in ranges)
