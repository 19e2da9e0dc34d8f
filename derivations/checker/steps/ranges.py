"""Seeded values for the unknowns that no equation fixes, within the conditions of the text and our own."""

import cmath
import math
import random
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from derivations.checker.steps.doubles.tape import NoValue, tape_of
from derivations.checker.steps.unknowns import replaced, unknowns_in
from derivations.claims.domain import Domain, domain_of
from numerics.errors import InputError


@dataclass(frozen=True)
class Assumed:
    """What is taken for granted beyond the text."""

    is_real: bool = False
    positive: frozenset[sp.Expr] = frozenset()
    whole: frozenset[sp.Expr] = frozenset()
    #: Expressions that are positive, such as what stands under a root.
    margins: tuple[sp.Expr, ...] = ()


class Ranges:
    """Where the unknowns may lie. The conditions are on symbols, and ``meanings`` says which stand for a function."""

    def __init__(
        self, conditions: Sequence[sp.Basic], meanings: Mapping[sp.Basic, sp.Basic], running: Collection[sp.Expr] = ()
    ) -> None:
        #: The variables that must stay free, since a goal has been differentiated by them.
        self.running = running
        self.conditions, self.meanings = tuple(conditions), meanings
        self.domain = _domain(self.conditions)
        self._symbols = {meaning: symbol for symbol, meaning in meanings.items()}
        self.relations = [(relation, self._unknowns(relation)) for relation in self.domain.relations]
        self._ranges: dict[sp.Expr, tuple[str, float, float]] = {}

    def _unknowns(self, relation: sp.Basic) -> tuple[sp.Expr, ...]:
        return tuple(self.meanings.get(unknown, unknown) for unknown in unknowns_in(relation))

    def of(self, unknown: sp.Expr) -> tuple[str, float, float]:
        """The kind of number that an unknown is, and its constant bounds."""
        if unknown not in self._ranges:
            symbol = self._symbols.get(unknown, unknown)
            kind, bounds = (
                (self.domain.kind(symbol), self.domain.bounds(symbol)) if symbol.is_Symbol else ("complex", [])
            )
            ends = [(bound.is_upper, float(bound.value)) for bound in bounds if bound.value.is_number]
            low = max((value for is_upper, value in ends if not is_upper), default=-math.inf)
            self._ranges[unknown] = kind, low, min((value for is_upper, value in ends if is_upper), default=math.inf)
        return self._ranges[unknown]

    def draw(self, unknown: sp.Expr, seed: int, assumed: Assumed | None) -> complex:
        """A value of four digits. Without ``assumed`` it is positive if it may be."""
        kind, low, high = self.of(unknown)
        size, share, turn = _chances(unknown, seed)
        is_positive = high > 0 and (assumed is None or unknown in assumed.positive)
        low = max(low, 0) if is_positive else low
        if kind == "integer" or (assumed is not None and unknown in assumed.whole):
            first = math.ceil(low) + (high > low + 4) if low > -math.inf else min(-3, math.floor(min(high, 9)) - 6)
            return complex(first + int(share * (min(math.floor(min(high, 1e9)) - first, 5) + 1)))
        if low > -math.inf and high < math.inf:
            return complex(_short(low + (high - low) * (0.02 + 0.96 * share), high - low))
        if low > -math.inf or high < math.inf:
            end, sign = (low, 1) if low > -math.inf else (high, -1)
            return complex(_short(end + sign * size * max(abs(end), 1), size * max(abs(end), 1)))
        if kind == "real" or assumed is None or assumed.is_real or seed % 3 == 0:
            return complex(_short(size if turn < 0.5 else -size, size))
        z = cmath.rect(size, 2 * math.pi * turn)
        return complex(_short(z.real, size), _short(z.imag, size))

    def admits(self, values: Mapping[sp.Expr, complex], assumed: Assumed | None) -> bool:
        """Whether some values meet every condition that is about them alone."""
        for unknown, value in values.items() if self.conditions else ():
            kind = self.of(unknown)[0]
            if (kind != "complex" and value.imag) or (kind == "integer" and abs(value - round(value.real)) > 1e-9):
                return False
        if assumed is not None:
            if not all(is_positive(values[unknown]) for unknown in assumed.positive if unknown in values):
                return False
            if not all(self.meets(sp.Gt(margin, 0, evaluate=False), values) for margin in assumed.margins):
                return False
        about = (relation for relation, unknowns in self.relations if all(u in values for u in unknowns))
        return all(self.meets(relation, values) for relation in about)

    def meets(self, relation: sp.Basic, values: Mapping[sp.Expr, complex]) -> bool:
        """Whether some values meet one condition."""
        if isinstance(relation, (sp.And, sp.Or)):
            return (all if isinstance(relation, sp.And) else any)(self.meets(part, values) for part in relation.args)
        if relation.has(sp.oo, -sp.oo):
            return True
        tape = tape_of(*(replaced(side, self.meanings) for side in relation.args))
        try:
            found = tape.values([values[unknown] for unknown in tape.unknowns])
            if tape.agrees(found):
                return relation.rel_op in ("==", "<=", ">=")
        except NoValue:
            return False
        return relation.rel_op == "!=" or (
            relation.rel_op != "==" and is_positive(found[-1] * (-1) ** ("<" in relation.rel_op))
        )


def can_hold(conditions: Sequence[sp.Basic], symbols: set[sp.Symbol]) -> bool:
    """Whether seeded values meet the conditions that bear on some symbols."""
    try:
        ranges = Ranges(domain_of(list(conditions), symbols).conditions, {})
        unknowns = {unknown for _, about in ranges.relations for unknown in about}
        draws = ({u: ranges.draw(u, seed, Assumed(is_real=True)) for u in unknowns} for seed in range(64))
        return any(ranges.admits(values, None) for values in draws)
    except (InputError, TypeError):
        return False


def is_positive(z: complex) -> bool:
    """Whether a double is a positive number, but for rounding."""
    return z.real > 0 and abs(z.imag) <= 1e-12 * z.real


@lru_cache(maxsize=512)
def _domain(conditions: tuple[sp.Basic, ...]) -> Domain:
    return Domain(*conditions)


@lru_cache(maxsize=1 << 16)
def _chances(unknown: sp.Expr, seed: int) -> tuple[float, float, float]:
    """A size and two numbers in (0, 1). Some seeds give only sizes below 1, or above, where series converge."""
    seeded = random.Random(f"{_spelled(unknown)} {seed}")
    low, high = ((0.2, 0.9), (0.3, 3.0), (1.1, 4.0), (0.15, 7.0))[seed % 4]
    return low * (high / low) ** seeded.random(), seeded.random(), seeded.random()


@lru_cache(maxsize=8192)
def _spelled(unknown: sp.Expr) -> str:
    return str(unknown)


def _short(value: float, size: float) -> float:
    short = round(value, 3 - math.floor(math.log10(size))) if size else value
    return short if short != round(short) or size >= 1000 or not size else round(short + size / 500, 6)
