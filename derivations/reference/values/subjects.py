"""What an entry gives a value to: its derived formula, a whole sum or integral, or one term of that."""

from dataclasses import dataclass
from functools import lru_cache

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.kinds import Side
from derivations.reference.values.defaults import abbreviations
from derivations.thesis.entry import Entry
from derivations.thesis.statements import Checked, Equation, Premise, Quantity, Series
from numerics.errors import InputError


@dataclass(frozen=True)
class Subject:
    """What an entry gives a value to."""

    name: str
    expression: Side
    #: What a reader must know about the value, such as that it is one term of a sum.
    remark: str = ""


@lru_cache(maxsize=1024)
def subject_of(entry: Entry) -> Subject:
    """The derived formula, or the right side of a definition; an InputError if the entry has no number."""
    statement = entry.statement
    found = _checked_subject(entry, statement) if isinstance(statement, Checked) else _definition(entry, statement)
    if functions := sorted({call.func.__name__ for call in found.expression.atoms(AppliedUndef)}):
        raise InputError(
            f"{entry.id} has no number: it holds for any function {', '.join(functions)}; "
            f"`rederive show {entry.id}` gives the formula"
        )
    return found


def _checked_subject(entry: Entry, statement: Checked) -> Subject:
    form = sp.sympify(statement.derived, strict=True)
    for short, long in statement.given.items():
        form = form if short in abbreviations(entry) else form.subs(short, long)
    form = sp.ImmutableMatrix(form) if form.is_Matrix else form
    part = _part_of(statement)
    if not isinstance(statement, Quantity):
        where = f"{part} that the equation sets" if part else "what the equation sets"
        return Subject("term" if part else "residual", form, f"This is {where} to zero; its scale is arbitrary.")
    name = _name(statement)
    return Subject("term", form, f"This is {part} for {name}, not the whole.") if part else Subject(name, form)


@lru_cache(maxsize=1024)
def whole_of(entry: Entry) -> Subject:
    """The sum or the integral of the entry's term, for an entry that has `running` variables."""
    statement, term = entry.statement, subject_of(entry).expression
    assert isinstance(statement, Series | Equation)
    form = term.applyfunc(statement.under) if term.is_Matrix else statement.under(term)
    kind = "integral" if _operators(statement, sp.Integral) else "sum"
    hint = f"With {' and '.join(f'{variable}=' for variable in running(entry))} you get one term."
    if isinstance(statement, Quantity):
        return Subject(_name(statement), form, f"This is the whole {kind}. {hint}")
    remark = f"This is the whole {kind} that the equation sets to zero; its scale is arbitrary."
    return Subject(kind, form, f"{remark} {hint}")


def running(entry: Entry) -> list[sp.Symbol]:
    """The variables of the sums and integrals that the entry states term by term."""
    return _operators(entry.statement, sp.Sum) + _operators(entry.statement, sp.Integral)


def _name(statement: Quantity) -> str:
    name = statement.name
    return str((list(name) if name.cols == 1 else name.tolist()) if name.is_Matrix else name)


def _operators(statement: object, kind: type[sp.Expr]) -> list[sp.Symbol]:
    whole = statement.under(sp.Dummy()) if isinstance(statement, Series | Equation) else sp.S.Zero
    return sorted({limit[0] for part in whole.atoms(kind) for limit in part.limits}, key=str)


def _part_of(statement: Checked) -> str:
    kinds = {"the integrand": _operators(statement, sp.Integral), "one term of the sum": _operators(statement, sp.Sum)}
    return " in ".join(f"{part} over {' and '.join(map(str, names))}" for part, names in kinds.items() if names)


def _definition(entry: Entry, statement: object) -> Subject:
    if isinstance(statement, Premise) and isinstance(statement.derived, sp.Expr) and statement.derived.free_symbols:
        for line in statement.lines:
            if line.relation == "=" and line.right == statement.derived:
                return Subject(str(line.left), statement.derived, "This is a premise: it is given, not derived.")
    raise InputError(f"{entry.id} has no number: it is a premise, and nothing is derived in it")
