"""Fields and their derivatives at one point, each as a symbol of its own."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import sympy as sp


@dataclass(frozen=True)
class Jet:
    """A derivative of a field, or its conjugate."""

    name: str
    variables: frozenset[sp.Symbol]
    taken: tuple[sp.Symbol, ...] = ()
    is_conjugate: bool = False

    @property
    def symbol(self) -> sp.Symbol:
        """The symbol that stands for it, such as ∂E_x/∂y∂z."""
        name = f"∂{self.name}/{''.join(f'∂{variable.name}' for variable in self.taken)}" if self.taken else self.name
        return sp.Symbol(name + "*" * self.is_conjugate)


class Jets:
    """The symbols of components and fields, with the total derivative.

    >>> jets, x = Jets(), sp.Symbol("x")
    >>> jets.derivative(x * jets.field("f", [x]), x)
    f + x*∂f/∂x
    """

    def __init__(self) -> None:
        self.known: dict[sp.Symbol, Jet] = {}

    def field(self, name: str, variables: Iterable[sp.Symbol]) -> sp.Symbol:
        """The symbol of something that depends on these variables."""
        return self._symbol(Jet(name, frozenset(variables)))

    def _symbol(self, jet: Jet) -> sp.Symbol:
        self.known.setdefault(symbol := jet.symbol, jet)
        return symbol

    def derivative(self, expression: sp.Expr, variable: sp.Symbol) -> sp.Expr:
        """The derivative, through the fields and by the variable itself."""
        terms = []
        for term in sp.Add.make_args(expression):
            for symbol in term.free_symbols:
                jet = self.known.get(symbol)
                if symbol == variable:
                    terms.append(_slope(term, symbol))
                if jet and variable in jet.variables:
                    further = replace(jet, taken=tuple(sorted((*jet.taken, variable), key=lambda x: x.name)))
                    terms.append(_slope(term, symbol) * self._symbol(further))
        return sp.Add(*terms)

    def conjugate(self, symbol: sp.Symbol) -> sp.Symbol:
        """The symbol of the conjugate, which is an unknown of its own."""
        jet = self.known.get(symbol) or Jet(symbol.name, frozenset())
        return self._symbol(replace(jet, is_conjugate=not jet.is_conjugate))

    def variables_of(self, expression: sp.Expr) -> set[sp.Symbol]:
        """What the fields in an expression depend on."""
        return set().union(*(self.known[symbol].variables for symbol in expression.free_symbols & self.known.keys()))

    def order(self, expression: sp.Expr) -> int:
        """The highest order of a derivative in an expression."""
        return max((len(self.known[s].taken) for s in expression.free_symbols & self.known.keys()), default=0)

    def with_conjugates(self, expression: sp.Expr) -> sp.Expr:
        """The expression with each conjugate tied to its symbol again."""
        twins = [symbol for symbol in expression.free_symbols & self.known.keys() if self.known[symbol].is_conjugate]
        return expression.xreplace({twin: sp.conjugate(sp.Symbol(twin.name[:-1])) for twin in twins})


def _slope(term: sp.Expr, symbol: sp.Symbol) -> sp.Expr:
    """Most terms are linear in a field, and for those SymPy's general rule is slow."""
    factors = sp.Mul.make_args(term)
    others = [factor for factor in factors if factor != symbol]
    is_linear = len(others) < len(factors) and not any(symbol in other.free_symbols for other in others)
    return sp.Mul(*others) if is_linear else term.diff(symbol)
