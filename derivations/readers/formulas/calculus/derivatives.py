"""Derivatives and differentials, left unevaluated for the checker."""

from collections.abc import Callable, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.claims.written import put_in
from derivations.readers.formulas import guards, terms
from derivations.readers.formulas.calculus.variables import by_cell
from derivations.readers.formulas.reader import Reader
from derivations.readers.formulas.syntax import Unusual
from derivations.readers.formulas.terms import Term

HIGHEST_DERIVATIVE = 50


def derivative(
    reader: Reader, body: Callable[[], Term], orders: Sequence[tuple[str, Term]], is_partial: bool = True
) -> Term:
    """The derivative of a body, so many times by each variable."""
    names = [name for name, _ in orders]
    if defined := [name for name in names if name in reader.scope.definitions and name not in reader.bound]:
        raise Unusual(f"{defined[0]} is defined as an expression, so nothing can be differentiated by it")
    with reader.binding(*names, may_vary=True), reader.under_operator():
        inner = body()
    counts = [(name, _order(reader, order)) for name, order in orders]
    if reader.scope.is_document:
        _refuse_silent_zero(reader, inner, names, is_partial)
    else:
        reader.note_dependence(inner, [reader.symbol(name) for name in names])

    def differentiated(value: sp.Expr) -> sp.Expr:
        for name, count in counts:
            value = reader.varying.derivative(value, name, count, is_partial)
        return value

    by = ", ".join(name if order.value == 1 else f"({name}, {order.text})" for name, order in orders)
    whole = Term(by_cell(inner.value, differentiated), f"diff({inner.text}, {by})")
    return whole.written_as(by_cell(inner.written, differentiated))


def _refuse_silent_zero(reader: Reader, inner: Term, names: Sequence[str], is_partial: bool) -> None:
    """A derivative in a document vanishes only if its operand is plainly free of the variable."""
    value, quantities = inner.value, reader.quantities
    members = {call.name.rstrip("_,") for call in value.atoms(AppliedUndef) if call.name.endswith(("_", ","))}
    for name in names:
        variable = reader.varying.value(name)
        if "_" in name and name.partition("_")[0] in members:
            raise Unusual(f"a derivative by {name}, which is one of a sequence, cannot be checked")
        if isinstance(value, sp.Derivative) and not variable.is_Symbol and is_partial and not _holds(value, variable):
            raise Unusual(f"it is not written how this rate depends on {name}")
        if value.has(*reader.varying.made):
            reader.note_constant(inner, name, held=quantities.variables if is_partial and name != "t" else frozenset())
        is_along = not is_partial and not value.free_symbols.isdisjoint(variable.free_symbols)
        if value.has(variable) or is_along or not value.free_symbols:
            continue
        calls = value.atoms(AppliedUndef)
        is_spelled_out = not value.is_Symbol and value not in reader.varying.made and is_partial
        is_clear = all(call.name not in reader.opaque and call.name not in quantities.inferred for call in calls)
        is_constant = all(quantities.is_constant(symbol.name) for symbol in value.free_symbols)
        if not (is_constant or (is_clear and (is_spelled_out or reader.used))):
            raise Unusual(f"it is not written how this depends on {name}")
    arguments = value.args if is_partial and isinstance(value, AppliedUndef) else ()
    is_lagrangian = any(isinstance(x, sp.Derivative) for x in arguments)  # Its other coordinates and rates are held.
    if not is_lagrangian and any(not x.is_Symbol for x in arguments):
        reader.opaque.add(f"what is held fixed in the derivative of {inner.text}")


def _holds(rate: sp.Derivative, variable: sp.Expr) -> bool:
    """Whether a variable that itself varies is among the arguments of what a rate is taken of. ẋ does not hold x."""
    return rate == variable or (rate.expr != variable and rate.expr.has(variable))


def differential(reader: Reader, inner: Term) -> Term:
    """d of a term: its slope by each independent variable, times the differential of that variable."""
    value, quantities = inner.value, reader.quantities
    behind = {symbol for function in reader.varying.made for symbol in function.free_symbols}
    is_all = value.is_Symbol or not reader.scope.is_document
    roots = [s for s in value.free_symbols if is_all or s in behind or s.name in (*quantities.variables, "t")]
    if not roots or value.is_Matrix or (quantities.is_stochastic and value != reader.symbol("t")):
        raise Unusual("it is not clear what changes in this differential")
    reader.opaque.add(text := f"d{inner.within(terms.Rank.ATOM)}")
    slopes = [(1 if value == x else sp.Derivative(value, x)) * sp.Symbol(f"d{x}") for x in sorted(roots, key=str)]
    return Term(sp.Add(*slopes), text)


def derivative_at(reader: Reader, function: Callable[[Term], Term], argument: Term, order: Term) -> Term:
    """A function's derivative by its own argument, at this argument: what a prime means in J'(ka)."""
    slot = sp.Dummy("t")
    general = function(Term(slot, "\0"))
    count = _order(reader, order)
    by = "" if count == 1 else f", {order.text}"
    if argument.value.is_Symbol and argument.value not in general.value.free_symbols:
        value = guards.substituted(general.value, {slot: argument.value})
        text = f"diff({general.text}, \0{by})".replace("\0", argument.text)
        whole = Term(by_cell(value, lambda cell: sp.Derivative(cell, (argument.value, count))), text)
        tree = put_in(general.written, {slot: argument.value})
        return whole.written_as(by_cell(tree, lambda cell: sp.Derivative(cell, (argument.value, count))))
    primes = "'" * count if count in (1, 2, 3) else f"^({order.text})"
    text = general.text.replace("(", f"{primes}(", 1).replace("\0", argument.text)
    if not count.is_Integer:
        return Term(sp.Subs(sp.Derivative(general.value, (slot, count)), slot, argument.value), text)
    whole = Term(guards.substituted(general.value.diff((slot, count)), {slot: argument.value}), text)
    if general.value.is_Matrix or general.value.has(AppliedUndef):
        return whole
    return whole.written_as(sp.Subs(sp.Derivative(general.written, (slot, count)), slot, argument.written))


def _order(reader: Reader, order: Term) -> sp.Expr:
    if order.value.is_number and not (order.value.is_Integer and 0 <= order.value <= HIGHEST_DERIVATIVE):
        raise Unusual(f"the order of a derivative is a whole number from 0 to {HIGHEST_DERIVATIVE}")
    reader.counts_between(sp.S.Zero, order.value)
    return order.value
