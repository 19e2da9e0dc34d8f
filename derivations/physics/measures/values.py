"""The values that earlier lines, or else CODATA, give to symbols."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.physics import nodes
from derivations.physics.measures import units
from derivations.physics.problem import Line

#: Names that seldom mean anything else, with SciPy's key and the unit.
SURE_CONSTANTS = {
    **dict.fromkeys(("c", "c_0"), ("speed of light in vacuum", "m/s")),
    **dict.fromkeys(
        ("epsilon_0", "varepsilon_0", "eps_0", "epsilon0", "eps0"), ("vacuum electric permittivity", "F/m")
    ),
    **dict.fromkeys(("mu_0", "mu0"), ("vacuum mag. permeability", "H/m")),
    **dict.fromkeys(("k_B", "kB"), ("Boltzmann constant", "J/K")),
    "hbar": ("reduced Planck constant", "J s"),
    "m_e": ("electron mass", "kg"),
    "m_p": ("proton mass", "kg"),
    "N_A": ("Avogadro constant", "1/mol"),
}
#: These are tried, but nothing is refuted for them.
_LIKELY_CONSTANTS = {
    "h": ("Planck constant", "J s"),
    "k": ("Boltzmann constant", "J/K"),
    "G": ("Newtonian constant of gravitation", "m^3/kg s^2"),
    "R": ("molar gas constant", "J/mol K"),
    "g": ("standard acceleration of gravity", "m/s^2"),
    **dict.fromkeys(("e", "q_e"), ("elementary charge", "C")),
}
_DEEPEST = 6


@dataclass(frozen=True)
class Known:
    """A value without symbols, the lines that it comes from, and the constants of nature in it."""

    value: sp.Expr
    lines: frozenset[Line] = frozenset()
    constants: frozenset[str] = frozenset()


class Values:
    """Finds a symbol's value from the newest line that gives one, directly or through other symbols."""

    def __init__(self, lines: Sequence[Line], with_constants: bool = True) -> None:
        self.lines = [line for line in lines if _is_algebraic(line)]
        self.with_constants = with_constants
        self._known: dict[sp.Symbol, Known] = {}
        self._tries = 0

    def of(self, expression: sp.Expr, busy: frozenset[sp.Symbol] = frozenset()) -> Known:
        """The expression with the values put in that can be found."""
        found = {s: known for s in sorted(expression.free_symbols, key=str) if (known := self._symbol(s, busy))}
        return Known(
            expression.xreplace({symbol: known.value for symbol, known in found.items()}),
            frozenset().union(*(known.lines for known in found.values())),
            frozenset().union(*(known.constants for known in found.values())),
        )

    def _symbol(self, symbol: sp.Symbol, busy: frozenset[sp.Symbol]) -> Known | None:
        self._tries += 1
        if symbol in self._known or symbol in busy or len(busy) > _DEEPEST or self._tries > 400:
            return self._known.get(symbol)
        own = [line for line in self.lines if symbol.name in line.names]
        direct = [
            (line, b) for line in own for a, b in ((line.left, line.right), (line.right, line.left)) if a == symbol
        ]
        for line, formula in direct:
            if not (known := self.of(formula, busy | {symbol})).value.free_symbols:
                return self._keep(symbol, known, line)
        if self.with_constants and symbol.name in SURE_CONSTANTS:
            return _constant(symbol.name)
        for line in own:
            known = self.of(line.left - line.right, busy | {symbol})
            if known.value.free_symbols == {symbol} and (root := _root(known.value, symbol)) is not None:
                return self._keep(symbol, Known(root, known.lines, known.constants), line)
        return _constant(symbol.name) if self.with_constants and symbol.name in _LIKELY_CONSTANTS else None

    def _keep(self, symbol: sp.Symbol, known: Known, line: Line) -> Known:
        self._known[symbol] = Known(known.value, known.lines | {line}, known.constants)
        return self._known[symbol]


def _is_algebraic(line: Line) -> bool:
    both = sp.Tuple(line.left, line.right)
    return not (
        line.left.is_Matrix or line.right.is_Matrix or both.has(AppliedUndef, sp.Derivative, nodes.Rate, nodes.Del)
    )


def _root(zero: sp.Expr, symbol: sp.Symbol) -> sp.Expr | None:
    """The root of a x^n + b, positive where n is even."""
    rest, term = sp.expand_mul(zero).as_independent(symbol, as_Add=True)
    with suppress(ValueError):
        factor, power = sp.collect(term, symbol).as_coeff_exponent(symbol)
        if power.is_Rational and power != 0 and not factor.has(symbol):
            return (-rest / factor) ** (1 / power)
    return None


def _constant(name: str) -> Known:
    from scipy.constants import physical_constants  # Late: few claims need it.

    key, unit = {**SURE_CONSTANTS, **_LIKELY_CONSTANTS}[name]
    value, _, uncertainty = physical_constants[key]
    place = sp.Rational(repr(2 * uncertainty)) + sp.Rational(repr(value)) / 10**14
    number = nodes.Rounded(sp.Rational(repr(value)), place, f"{value:.10g}", 1)
    return Known(number * units.unit(unit), constants=frozenset([name]))
