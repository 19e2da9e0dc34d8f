"""Scalar equations, solved one unknown at a time, with a note of which lines went into each solution."""

from collections.abc import Callable
from dataclasses import dataclass
from math import comb, prod

import sympy as sp
from sympy.core.function import AppliedUndef

from derivations.physics.nodes import OutOfReach
from derivations.physics.problem import Line

_MOST_TERMS = 120


@dataclass(frozen=True)
class Grounds:
    """The lines that something rests on, and what was divided by on the way."""

    lines: frozenset[Line] = frozenset()
    divisors: frozenset[sp.Expr] = frozenset()

    def __or__(self, other: "Grounds") -> "Grounds":
        return Grounds(self.lines | other.lines, self.divisors | other.divisors)


class Elimination:
    """Solutions on the generic branch: whatever is divided by is taken to be non-zero.

    ``weight`` is None for what is never solved for, 0 for a parameter, and higher for what should go first.

    >>> a, b, c = sp.symbols("a b c")
    >>> system = Elimination(lambda symbol: 1)
    >>> _ = system.add(a - 2 * b, Grounds()), system.add(b - c, Grounds())
    >>> system.reduced(a - 2 * c)[0]
    0
    """

    def __init__(self, weight: Callable[[sp.Expr], int | None]) -> None:
        self._weight = weight
        self.solved: dict[sp.Expr, sp.Expr] = {}
        #: The values of the squares of unknowns in which no equation was linear.
        self.squares: dict[sp.Expr, sp.Expr] = {}
        self._grounds: dict[sp.Expr, Grounds] = {}
        #: False once an equation was left out, so that a solution of the rest may not meet it.
        self.is_complete = True

    def reduced(self, expression: sp.Expr) -> tuple[sp.Expr, Grounds]:
        """The expression with the solutions put in, and what these rest on."""
        grounds = Grounds()
        if met := _unknowns(expression) & self.solved.keys():
            try:
                expression = expression.xreplace({unknown: self.solved[unknown] for unknown in met})
            except ValueError:
                raise OutOfReach("an earlier line fixes a variable of differentiation or integration") from None
        for unknown, square in self.squares.items():
            if expression.has(unknown):
                old = sp.expand(expression)
                powers = [p for p in old.atoms(sp.Pow) if p.base == unknown and p.exp.is_Integer and abs(p.exp) > 1]
                expression = old.xreplace({p: square ** (p.exp // 2) * unknown ** (p.exp % 2) for p in powers})
                met |= {unknown} if powers else set()
        for unknown in met:
            grounds |= self._grounds[unknown]
        return expression, grounds

    def add(self, zero: sp.Expr, grounds: Grounds) -> tuple[sp.Expr, Grounds] | None:
        """Take in an equation, and return what is new in it. One that contradicts those before it is left out."""
        reduced, more = self.reduced(zero)
        if reduced.has(sp.nan, sp.zoo) or _term_counts(reduced)[0] > 4 * _MOST_TERMS:
            self.is_complete = False
            return None
        if (numerator := _numerator(reduced)) == 0:
            return None
        factors = [factor for factor in _factors(numerator) if not factor.is_number and not isinstance(factor, sp.exp)]
        chosen = [factor for factor in factors if factor.is_Add] or [f for f in factors if self._is_main(f)]
        if not chosen and not more.lines:
            chosen = factors
        if len(chosen) != 1 or len(sp.Add.make_args(numerator)) > _MOST_TERMS:
            self.is_complete = False
            return None
        grounds = grounds | more | Grounds(divisors=frozenset(factors) - {chosen[0]})
        self._solve(chosen[0], grounds)
        return chosen[0], grounds

    def add_for(self, zero: sp.Expr, unknowns: set[sp.Expr], grounds: Grounds) -> None:
        """Take in an equation that may be solved only for one of these."""
        self._solve(sp.expand(zero), grounds, unknowns)

    def _is_main(self, expression: sp.Expr) -> bool:
        return any(self._weight(unknown) for unknown in _unknowns(expression))

    def _solve(self, zero: sp.Expr, grounds: Grounds, among: set[sp.Expr] | None = None) -> None:
        options = []
        terms = [(term, _unknowns(term), term.as_powers_dict()) for term in sp.Add.make_args(zero)]
        for unknown in _unknowns(zero) if among is None else among:
            if (weight := self._weight(unknown)) is None or unknown in self.squares:
                continue
            own = [
                powers for term, met, powers in terms if unknown in met or (not unknown.is_Symbol and term.has(unknown))
            ]
            power = own[0].get(unknown) if own else None
            others = [base**exponent for powers in own for base, exponent in powers.items() if base != unknown]
            if (
                power in (1, 2)
                and all(p.get(unknown) == power for p in own)
                and not any(o.has(unknown) for o in others)
            ):
                is_plain, is_number = not any(map(self._is_main, others)), all(other.is_number for other in others)
                order = (not weight, power, not is_plain, len(own) > 1, -weight, not is_number, _name(unknown))
                options.append((order, unknown, int(power)))
        if not options:
            self.is_complete = False
            return
        _, unknown, power = min(options, key=lambda option: option[0])
        factor = sp.Add(*(term / unknown**power for term, _, _ in terms if term.has(unknown)))
        rest = sp.Add(*(term for term, _, _ in terms if not term.has(unknown)))
        divisors = {part.as_base_exp()[0] for part in sp.Mul.make_args(factor) if not part.is_number}
        grounds = self._grounds[unknown] = grounds | Grounds(divisors=frozenset(divisors))
        value = -rest / factor if factor.is_Add else sp.expand_mul(-rest / factor)
        if power == 2:
            self.squares[unknown] = value
            return
        for table in (self.solved, self.squares):
            for other, old in table.items():
                if unknown in old.free_symbols if unknown.is_Symbol else old.has(unknown):
                    table[other] = old.xreplace({unknown: value})
                    self._grounds[other] |= grounds
        self.solved[unknown] = value


def _unknowns(expression: sp.Expr) -> set[sp.Expr]:
    if isinstance(expression, (sp.Symbol, AppliedUndef, sp.Derivative)):
        return {expression}
    if isinstance(expression, sp.conjugate) and expression.args[0].is_Symbol:
        return {expression, expression.args[0]}
    if isinstance(expression, (sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs)):
        return set(expression.free_symbols)
    return set().union(*map(_unknowns, expression.args))


def _term_counts(expression: sp.Expr) -> tuple[int, int]:
    """At most how many terms the numerator and the denominator have, once they are multiplied out."""
    if expression.is_Pow and expression.exp.is_Rational:
        power = min(abs(int(expression.exp)), 12)
        top, bottom = (comb(count + power - 1, power) for count in _term_counts(expression.base))
        return (top, bottom) if expression.exp > 0 else (bottom, top)
    if not (expression.is_Add or expression.is_Mul):
        return 1, 1
    tops, bottoms = zip(*map(_term_counts, expression.args), strict=True)
    if expression.is_Mul:
        return prod(tops), prod(bottoms)
    common = prod(set(bottoms))  # Terms with denominators of one size mostly have the same one.
    return sum(top * common // bottom for top, bottom in zip(tops, bottoms, strict=True)), common


def _numerator(expression: sp.Expr) -> sp.Expr:
    has_fraction = any(power.exp.is_negative and power.base.is_Add for power in expression.atoms(sp.Pow))
    if has_fraction or not all(
        factor.as_base_exp()[0].is_Atom for term in sp.Add.make_args(expression) for factor in sp.Mul.make_args(term)
    ):
        return sp.expand(sp.together(expression).as_numer_denom()[0] if has_fraction else expression)
    return expression


def _factors(expanded: sp.Expr) -> list[sp.Expr]:
    """The bases of what all terms share, and the sum that is left."""
    terms = sp.Add.make_args(expanded)
    powers = [{base: power for base, power in term.as_powers_dict().items() if not base.is_number} for term in terms]
    if len(terms) == 1:
        return list(powers[0])
    shared = {
        base: min(own[base] for own in powers)
        for base in powers[0]
        if all(base in own and sp.S(own[base]).is_Rational for own in powers)
    }
    common = sp.Mul(*(base**power for base, power in shared.items()))
    return [*shared, sp.Add(*(term / common for term in terms)) if shared else expanded]


def _name(unknown: sp.Expr) -> str:
    return unknown.name if unknown.is_Symbol else str(unknown)
