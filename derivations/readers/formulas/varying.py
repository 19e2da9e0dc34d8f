"""The quantities of a document that vary, as SymPy functions of their variables, and their derivatives."""

from collections.abc import Callable, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.readers.formulas.patterns.differentials import RATE
from derivations.readers.formulas.quantities import Quantities
from derivations.readers.formulas.syntax import Unusual


class Varying:
    """Gives each name of one formula its value: x(t) for an x that depends on t, and otherwise a plain symbol."""

    def __init__(self, quantities: Quantities, symbol: Callable[[str], sp.Symbol]) -> None:
        self.quantities, self.symbol = quantities, symbol
        #: The variables of the integrals, sums and limits that are being read. They depend on nothing.
        self.dummies: list[str] = []
        #: The functions that stand for bare names.
        self.made: dict[sp.Expr, str] = {}
        self._open: set[str] = set()

    def value(self, name: str) -> sp.Expr:
        """The value of a name, which may end in the dots or primes of a derivative."""
        if name in self.dummies:
            return self.symbol(name)
        if name.endswith(RATE):
            return sp.Derivative(self.value(name[:-1]), self.value("t"))
        if name.endswith("'") and (variable := self.prime_variable(name.rstrip("'"))):
            return self.derivative(self.value(name[:-1]), variable, sp.S.One, is_partial=False)
        if name in self._open:
            raise Unusual(f"it is not clear what {name} depends on")
        self._open.add(name)
        try:
            arguments = self.arguments(name)
        finally:
            self._open.remove(name)
        if not arguments:
            return self.symbol(name)
        self.made[value := sp.Function(name)(*arguments)] = name
        return value

    def arguments(self, name: str) -> list[sp.Expr]:
        """The values of what a name depends on."""
        variables = self.quantities.depends_on(name)
        values = [self.value(f"{x}'" if f"{x}'" in self.dummies and x not in self.dummies else x) for x in variables]
        # Along an integral over x, where x and v both depend on t, v is no constant.
        roots = {symbol.name for value in values for symbol in value.free_symbols}
        along = (x for x in self.dummies if x not in roots and not roots.isdisjoint(self.quantities.depends_on(x)))
        return [*values, *map(self.symbol, dict.fromkeys(along))]

    def prime_variable(self, name: str) -> str:
        """What a prime on a name differentiates by; nothing if it only makes a new name."""
        variables = self.quantities.depends_on(name) if name in self.quantities.primed else ()
        return next((x for x in variables if x != "t"), variables[0] if variables else "")

    def derivative(self, value: sp.Expr, name: str, order: sp.Expr, is_partial: bool) -> sp.Expr:
        """A derivative by a variable that may itself vary."""
        variable = self.value(name)
        if not is_partial and not variable.is_Symbol and not _only_through(value, variable):
            if len(variable.free_symbols) != 1 or not order.is_Integer:
                raise Unusual(f"it is not clear how this depends on {name}")
            [root] = variable.free_symbols
            for _ in range(order):
                value = sp.Derivative(value, root) / sp.Derivative(variable, root)
            return value
        if is_partial and variable.is_Symbol and (held := self._held(value, variable)):
            stand_ins = {part: sp.Dummy() for part in held}
            slope = sp.diff(value.xreplace(stand_ins), (variable, order))
            return _with_slots(slope, variable).xreplace({dummy: part for part, dummy in stand_ins.items()})
        return sp.Derivative(value, (variable, order))

    def _held(self, value: sp.Expr, variable: sp.Symbol) -> list[sp.Expr]:
        """The parts that vary with a variable, but that a partial derivative by it holds fixed."""
        if isinstance(value, AppliedUndef) and variable in value.args:
            return [argument for argument in value.args if argument != variable and argument.has(variable)]
        moving = [f for f, name in self.made.items() if name in self.quantities.coordinates and f.has(variable)]
        held = [part for part in value.atoms(AppliedUndef, sp.Derivative) if getattr(part, "expr", part) in moving]
        return held if value.xreplace(dict.fromkeys(held, sp.Dummy())).has(variable) else []


def _only_through(value: sp.Expr, variable: sp.Expr) -> bool:
    """Whether a value varies only because this function in it does."""
    rates = {
        part: sp.Dummy() * part.variable_count[0][0] for part in value.atoms(sp.Derivative) if part.expr == variable
    }
    return value.xreplace({**rates, variable: sp.Dummy()}).free_symbols.isdisjoint(variable.free_symbols)


def _with_slots(slope: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """Each derivative by a variable as one by that argument alone, so that the others can be put back."""

    def by_slot(derivative: sp.Derivative) -> sp.Expr:
        slot = sp.Dummy("xi")
        return sp.Subs(derivative.xreplace({variable: slot}), slot, variable)

    return slope.replace(lambda part: isinstance(part, sp.Derivative), by_slot)


def plain_symbols(sides: Sequence[sp.Expr], made: dict[sp.Expr, str]) -> dict[sp.Expr, sp.Symbol]:
    """A symbol for each varying quantity that these sides never differentiate or integrate along its variables."""
    whole = sp.Tuple(*sides)
    binders = whole.atoms(sp.Derivative, sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs)
    rates = {x for part in binders for x in _variables(part) if isinstance(x, sp.Derivative) and x.expr in made}
    calls = whole.atoms(AppliedUndef)
    names = {rate: f"{made[rate.expr]}{RATE * int(rate.derivative_count)}" for rate in rates}
    names |= {f: name for f, name in made.items() if not any(other.func == f.func and other != f for other in calls)}
    symbols: dict[sp.Expr, sp.Symbol] = {}
    for part in sorted(names, key=lambda part: (-part.count(sp.Basic), str(part))):
        rest = [binder.xreplace(symbols) for binder in binders if binder != part and binder not in symbols]
        if not any(b.args[0].has(part) and any(x != part and part.has(x) for x in _variables(b)) for b in rest):
            symbols[part] = sp.Symbol(names[part])
    return symbols


def _variables(binder: sp.Expr) -> list[sp.Expr]:
    if isinstance(binder, sp.Derivative):
        return [variable for variable, _ in binder.variable_count]
    return [binder.args[1]] if isinstance(binder, sp.Limit) else list(getattr(binder, "variables", ()))
