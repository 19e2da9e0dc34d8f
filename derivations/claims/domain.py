"""Where a claim is made: the conditions on its symbols."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import sympy as sp
from sympy.assumptions import AppliedPredicate
from sympy.core.relational import Relational

from derivations.claims.constants import at_point
from numerics.errors import InputError, NotConverged
from numerics.precision import working_precision
from numerics.program import Program

Point = Mapping[sp.Symbol, sp.Expr]

INEQUALITIES = (sp.Lt, sp.Le, sp.Gt, sp.Ge)
_REAL_VALUED = (sp.Abs, sp.re, sp.im, sp.arg)
SIGNS = {"positive": sp.Gt, "negative": sp.Lt, "nonnegative": sp.Ge, "nonpositive": sp.Le}
_RATIONAL_FACTS: dict[str, Callable[[int, int], bool]] = {
    "real": lambda p, q: True,
    "imaginary": lambda p, q: False,
    "integer": lambda p, q: q == 1,
    "even": lambda p, q: q == 1 and p % 2 == 0,
    "odd": lambda p, q: q == 1 and p % 2 == 1,
    "prime": lambda p, q: q == 1 and sp.isprime(p),
    "zero": lambda p, q: p == 0,
    "positive": lambda p, q: p > 0,
    "negative": lambda p, q: p < 0,
}
_NUMBER_SETS = {sp.S.Complexes: "complex", sp.S.Reals: "real", sp.S.Integers: "integer"}


@dataclass(frozen=True)
class Bound:
    """One end of a symbol's range; it may depend on other symbols."""

    value: sp.Expr
    is_upper: bool
    is_strict: bool


class Domain:
    """The conditions under which a claim is made, beside the assumptions that its symbols carry.

    Symbols are complex unless something says otherwise. An inequality makes its symbols real, except inside
    ``Abs``, ``re``, ``im`` and ``arg``. ``Eq(symbol, value)`` pins a symbol.

    >>> k, n = sp.symbols("k n")
    >>> Domain(k > 0, k < 1, sp.Q.integer(n)).describe([k, n])
    'k real, n integer, k > 0, k < 1'
    """

    def __init__(self, *conditions: sp.Basic | bool) -> None:
        self.conditions = conditions
        self.relations: list[sp.Basic] = []
        self.pinned: dict[sp.Symbol, sp.Expr] = {}
        self._kinds: dict[str, set[sp.Symbol]] = {"complex": set(), "real": set(), "integer": set()}
        for condition in conditions:
            self._add(condition)

    def __repr__(self) -> str:
        return f"Domain({', '.join(map(str, self.conditions))})"

    def narrowed(self, *conditions: sp.Basic) -> "Domain":
        """This domain with more conditions."""
        return Domain(*self.conditions, *conditions)

    def kind(self, symbol: sp.Symbol) -> str:
        """One of "integer", "real" and "complex"."""
        if symbol.is_integer or symbol in self._kinds["integer"]:
            return "integer"
        return "real" if symbol.is_extended_real or symbol in self._kinds["real"] else "complex"

    def bounds(self, symbol: sp.Symbol) -> list[Bound]:
        """The bounds that the symbol's own sign and the linear inequalities put on it."""
        own = [
            Bound(sp.S.Zero, is_upper=relation in (sp.Lt, sp.Le), is_strict=relation in (sp.Lt, sp.Gt))
            for sign, relation in SIGNS.items()
            if symbol.assumptions0.get(sign)
        ]
        return own + self._linear_bounds.get(symbol, [])

    def linked(self, symbols: Iterable[sp.Symbol]) -> list[sp.Symbol]:
        """These symbols and all that the conditions tie to them, in a fixed order."""
        groups = [r.free_symbols for r in self.relations] + [{s} | v.free_symbols for s, v in self.pinned.items()]
        return sorted(tied_to(symbols, groups), key=sp.default_sort_key)

    def admits(self, point: Point) -> bool:
        """Whether the point surely meets every condition that is about its symbols alone."""
        if not all(self._admits_value(symbol, value) for symbol, value in point.items()):
            return False
        try:
            return all(_is_met(r, point) for r, symbols in self._relation_symbols if symbols <= point.keys())
        except (TypeError, NotConverged):  # The first is SymPy's way to say that a side is not real here.
            return False

    def is_on_an_edge(self, point: Point) -> bool:
        """Whether the point meets some ≤ or ≥ with equality. The ends of a range of whole numbers do not count."""
        closed = (r for r in self.relations if isinstance(r, (sp.Le, sp.Ge)) and r.free_symbols <= point.keys())
        continuous = (r for r in closed if any(self.kind(symbol) != "integer" for symbol in r.free_symbols))
        return any(at_point(relation.lhs - relation.rhs, point) == 0 for relation in continuous)

    def describe(self, symbols: Iterable[sp.Symbol]) -> str:
        """The domain of these symbols in words."""
        linked = self.linked(symbols)
        by_kind: dict[str, list[str]] = {}
        for symbol in linked:
            if symbol not in self.pinned:
                sign = next((sign for sign in SIGNS if symbol.assumptions0.get(sign)), None)
                kind = self.kind(symbol)
                words = kind if sign is None else sign if kind == "real" else f"{sign} integer"
                by_kind.setdefault(words, []).append(symbol.name)
        return ", ".join(
            [f"{', '.join(names)} {words}" for words, names in by_kind.items()]
            + [f"{symbol} = {value}" for symbol, value in self.pinned.items() if symbol in linked]
            + [_spell(relation) for relation in self.relations if relation.free_symbols & set(linked)]
        )

    @cached_property
    def _relation_symbols(self) -> list[tuple[sp.Basic, set[sp.Symbol]]]:
        return [(relation, relation.free_symbols) for relation in self.relations]

    @cached_property
    def _linear_bounds(self) -> dict[sp.Symbol, list[Bound]]:
        bounds: dict[sp.Symbol, list[Bound]] = {}
        for relation in self.relations:
            if isinstance(relation, INEQUALITIES):
                for symbol, bound in _solve_linear(relation):
                    bounds.setdefault(symbol, []).append(bound)
        return bounds

    def _admits_value(self, symbol: sp.Symbol, value: sp.Expr) -> bool:
        facts = _facts(symbol, self.kind(symbol))
        if value.is_Rational:  # Spares SymPy's slow deductions on each new number.
            return all(_RATIONAL_FACTS[fact](value.p, value.q) == truth for fact, truth in facts)
        return all(getattr(value, f"is_{fact}") == truth for fact, truth in facts)

    def _add(self, condition: sp.Basic | bool) -> None:
        if condition == sp.true:
            return
        if condition == sp.false:
            raise InputError("the assumptions contradict each other")
        if isinstance(condition, sp.And):
            for part in condition.args:
                self._add(part)
        elif isinstance(condition, AppliedPredicate):
            self._add_property(condition.arguments[0], str(condition.function.name))
        elif isinstance(condition, sp.Contains):
            self._add_membership(*condition.args)
        elif isinstance(condition, sp.Eq):
            self._pin(condition)
        elif isinstance(condition, (Relational, sp.Or)):
            self.relations.append(condition)
            for inequality in condition.atoms(*INEQUALITIES):
                self._kinds["real"] |= compared_symbols(inequality)
        else:
            raise InputError(f"the assumption {condition} cannot be honoured: it is not a condition on symbols")

    def _add_property(self, subject: sp.Expr, name: str) -> None:
        if name in SIGNS:
            self._add(SIGNS[name](subject, 0))
        elif name == "nonzero":
            self._add(sp.Ne(subject, 0))
        elif name in self._kinds and subject.is_Symbol:
            self._kinds[name].add(subject)
        elif name in ("even", "odd") and subject.is_Symbol:
            self._kinds["integer"].add(subject)
            self.relations.append(sp.Ne(sp.Mod(subject, 2), int(name == "even")))
        else:
            raise InputError(f"the assumption that {subject} is {name} cannot be honoured")

    def _add_membership(self, subject: sp.Expr, numbers: sp.Set) -> None:
        if numbers in (sp.S.Naturals, sp.S.Naturals0):
            self._add_property(subject, "integer")
            self._add(subject >= numbers.inf)
        elif numbers in _NUMBER_SETS:
            self._add_property(subject, _NUMBER_SETS[numbers])
        elif isinstance(numbers, sp.Interval):
            self._add(numbers.as_relational(subject))
        else:
            raise InputError(f"the assumption that {subject} lies in {numbers} cannot be honoured")

    def _pin(self, equation: sp.Eq) -> None:
        symbol, value = equation.lhs, equation.rhs.xreplace(self.pinned)
        if self.pinned.get(symbol, value) != value:
            raise InputError(f"the assumptions contradict each other: {symbol} is {self.pinned[symbol]} and {value}")
        if not symbol.is_Symbol or value.has(symbol):
            raise InputError(f"the assumption {_spell(equation)} cannot be honoured: solve it for one symbol")
        self.pinned = {s: v.xreplace({symbol: value}) for s, v in self.pinned.items()} | {symbol: value}


def _is_met(relation: sp.Basic, point: Point) -> bool:
    if isinstance(relation, sp.Or):
        return any(_is_met(part, point) for part in relation.args)
    if (gap := _gap(relation)) is not None:
        with working_precision(128):
            [ball] = gap(point)
        if ball.is_finite() and not ball.imag.contains(0):
            return isinstance(relation, sp.Ne)
        if ball.is_finite() and not ball.contains(0) and (ball.imag.is_zero() or isinstance(relation, sp.Ne)):
            return isinstance(relation, sp.Ne) or bool(ball.real > 0)
    try:
        return bool(at_point(relation, point) == sp.true)  # On the edge it takes exact arithmetic.
    except ValueError:  # SymPy's word for a part without a value, such as the larger of two complex numbers.
        return False


@lru_cache(maxsize=1024)
def _gap(relation: sp.Basic) -> Program | None:
    """The larger side less the smaller, if Arb can enclose it."""
    if not isinstance(relation, (*INEQUALITIES, sp.Ne)) or relation.has(sp.oo, -sp.oo):
        return None
    try:
        program = Program([relation.lhs - relation.rhs if isinstance(relation, sp.Ne) else relation.gts - relation.lts])
    except NotConverged:
        return None
    return program if program.rigorous else None


def domain_of(conditions: list[sp.Basic], symbols: set[sp.Symbol]) -> Domain:
    """The domain that some conditions give these symbols, less the conditions on unrelated ones."""
    symbols = tied_to(symbols, [condition.free_symbols for condition in conditions])
    return Domain(*dict.fromkeys(c for c in conditions if c.free_symbols <= symbols))


def tied_to(symbols: Iterable[sp.Symbol], groups: Sequence[set[sp.Symbol]]) -> set[sp.Symbol]:
    """These symbols and all that share a group with them, directly or through each other."""
    found = set(symbols)
    while more := {symbol for group in groups if not group.isdisjoint(found) for symbol in group} - found:
        found |= more
    return found


@lru_cache(maxsize=1024)
def _facts(symbol: sp.Symbol, kind: str) -> list[tuple[str, bool]]:
    known = symbol.assumptions0 | {kind: True}
    return [(fact, known[fact]) for fact in _RATIONAL_FACTS if fact in known]


def compared_symbols(expression: sp.Basic) -> set[sp.Symbol]:
    """The symbols that are real if this is compared by size: all but those inside |z|, Re z and the like."""
    if isinstance(expression, _REAL_VALUED):
        return set()
    return {expression} if expression.is_Symbol else set().union(*map(compared_symbols, expression.args))


def _solve_linear(inequality: Relational) -> Iterator[tuple[sp.Symbol, Bound]]:
    margin = inequality.gts - inequality.lts
    if margin.has(sp.oo, -sp.oo):
        return
    for symbol in margin.free_symbols:
        rest, term = margin.as_independent(symbol, as_Add=True)
        slope, linear = term.as_independent(symbol, as_Add=False)
        if linear == symbol and (slope.is_positive or slope.is_negative):
            yield symbol, Bound(-rest / slope, slope.is_negative, isinstance(inequality, (sp.Lt, sp.Gt)))


def _spell(relation: sp.Basic) -> str:
    if isinstance(relation, Relational):
        return f"{relation.lhs} {relation.rel_op.replace('==', '=')} {relation.rhs}"
    return str(relation)
