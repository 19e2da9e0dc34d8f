"""Conditions on real numbers, decided by z3.

For polynomials, roots, moduli and cases the answer is exact. Any other function becomes an unknown of which only a few
bounds are known, so a proof still holds, but a point that seems to break the condition may not.
"""

import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

import sympy as sp
import z3

from derivations.claims.constants import enclosures
from derivations.claims.domain import SIGNS, Domain, Point
from derivations.proof.bounds import IN_OTHER_TERMS, KNOWN_BOUNDS, RISING
from derivations.proof.signs import Signs

_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_HIGHEST_DEGREE = 40
_HIGHEST_ROOT = 6
# In z3's own units of work, so that the answer does not depend on the machine. The clock is only a backstop.
_EFFORT = 300_000
_MILLISECONDS = 1500


@dataclass(frozen=True)
class Answer:
    """Whether a condition surely holds, and else perhaps a point at which it seems not to."""

    holds: bool = False
    suspect: Point | None = None


class _OutOfReach(Exception):
    """The expression is not known to be real."""


def holds_throughout(condition: sp.Basic, domain: Domain, as_given: bool = True) -> Answer:
    """Whether a condition's sides are real and it holds: wherever they have a value, or else everywhere.

    >>> x, y = sp.symbols("x y", real=True)
    >>> holds_throughout(x**2 + y**2 >= 2 * x * y, Domain()).holds
    True
    """
    symbols = [symbol for symbol in domain.linked(condition.free_symbols) if symbol not in domain.pinned]
    answer = Answer()
    for counts in (False, True)[: 1 + any(domain.kind(symbol) == "integer" for symbol in symbols)]:
        try:
            answer = _Problem(domain, symbols, counts).solve(condition, as_given)
        except (_OutOfReach, z3.Z3Exception):
            break
        if answer.holds or (answer.suspect and domain.admits(answer.suspect)):
            break
    return answer


@dataclass
class _Problem:
    domain: Domain
    symbols: list[sp.Symbol]
    #: Whether integers are taken as such. As reals they are quicker, and often that is enough.
    counts: bool
    context: Any = field(default_factory=z3.Context)
    #: What is true of the unknowns; what it takes to have a value; and what it takes to be real.
    facts: list[Any] = field(default_factory=list)
    defined: list[Any] = field(default_factory=list)
    real_if: list[Any] = field(default_factory=list)
    unknowns: dict[sp.Basic, Any] = field(default_factory=dict)

    def solve(self, condition: sp.Basic, as_given: bool) -> Answer:
        self.signs = Signs(self.domain, self.symbols)
        goal = self.truth(condition.xreplace(self.domain.pinned))
        goal = z3.And(goal, *self.real_if, *([] if as_given else self.defined))
        solver = z3.Solver(ctx=self.context)
        solver.set(rlimit=_EFFORT, timeout=_MILLISECONDS)
        solver.add(*self.defined * as_given)
        for relation in (*self.domain.relations, *self._own_signs()):
            relation = relation.xreplace(self.domain.pinned)
            try:
                solver.add(*[self.truth(relation)] if relation.free_symbols <= set(self.symbols) else [])
            except _OutOfReach:  # To leave a condition out only widens the domain.
                continue
        solver.add(*self.facts, z3.Not(goal))
        outcome = solver.check()
        return Answer(suspect=self._point(solver.model())) if outcome == z3.sat else Answer(outcome == z3.unsat)

    def _own_signs(self) -> list[sp.Basic]:
        signs = [SIGNS[s](x, 0, evaluate=False) for x in self.symbols for s in SIGNS if x.assumptions0.get(s)]
        whole = [(x, b) for x in self.symbols if self.domain.kind(x) == "integer" for b in self.domain.bounds(x)]
        return signs + [
            sp.Le(x, b.value - 1, evaluate=False) if b.is_upper else sp.Ge(x, b.value + 1, evaluate=False)
            for x, b in whole
            if b.is_strict and b.value.is_Integer
        ]

    def _point(self, model: Any) -> Point:
        def value(unknown: Any) -> sp.Rational:
            number = model.eval(unknown, model_completion=True)
            number = number.approx(60) if z3.is_algebraic_value(number) else number
            return sp.Rational(number.numerator_as_long(), number.denominator_as_long())

        parts = {symbol: self.parts(symbol) for symbol in self.symbols}
        return {symbol: value(real) + sp.I * value(imag) for symbol, (real, imag) in parts.items()}

    def truth(self, condition: sp.Basic) -> Any:
        if condition in (sp.true, sp.false):
            return z3.BoolVal(bool(condition), self.context)
        if isinstance(condition, (sp.And, sp.Or, sp.Not)):
            return getattr(z3, type(condition).__name__)(*map(self.truth, condition.args))
        if not isinstance(condition, sp.Rel):
            raise _OutOfReach
        if condition.rel_op in ("==", "!="):
            same = z3.And(*map(operator.eq, self.parts(condition.lhs), self.parts(condition.rhs)))
            return same if condition.rel_op == "==" else z3.Not(same)
        return _RELATIONS[condition.rel_op](self.real(condition.lhs), self.real(condition.rhs))

    def parts(self, value: sp.Expr) -> tuple[Any, Any]:
        """The real and the imaginary part."""
        zero = self.real(sp.S.Zero)
        if not value.has(sp.I) and all(self.domain.kind(symbol) != "complex" for symbol in value.free_symbols):
            return self.real(value), zero
        if value is sp.I:
            return zero, zero + 1
        if value.is_Symbol:
            return self._unknown(value), self._unknown(sp.im(value, evaluate=False))
        if value.is_Add:
            real, imag = zip(*map(self.parts, value.args), strict=True)
            return z3.Sum(*real), z3.Sum(*imag)
        if value.is_Mul or (value.is_Pow and value.exp in range(1, 7)):
            factors = map(self.parts, value.args if value.is_Mul else [value.base] * int(value.exp))
            return reduce(lambda a, b: (a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]), factors)
        if isinstance(value, sp.conjugate):
            real, imag = self.parts(value.args[0])
            return real, -imag
        return self.real(value), zero

    def real(self, value: sp.Expr) -> Any:
        """A real expression."""
        if value.is_Rational:
            return z3.RealVal(f"{value.p}/{value.q}", self.context)
        if value.is_Symbol and self.domain.kind(value) != "complex":
            return self._unknown(value, self.counts and self.domain.kind(value) == "integer")
        if value.is_Add or value.is_Mul:
            return (z3.Sum if value.is_Add else z3.Product)(*map(self.real, value.args))
        if value.is_Pow:
            return self._power(value)
        if isinstance(value, (sp.re, sp.im)):
            return self.parts(value.args[0])[isinstance(value, sp.im)]
        if isinstance(value, (sp.Abs, sp.Max, sp.Min, sp.sign, sp.Heaviside, sp.Piecewise)):
            return self._cases(value)
        if value.func in IN_OTHER_TERMS:
            return self.real(IN_OTHER_TERMS[value.func](*value.args))
        return self._bounded(value)

    def _unknown(self, meaning: sp.Basic, is_whole: bool = False) -> Any:
        if meaning not in self.unknowns:
            name = f"u{len(self.unknowns)}"
            self.unknowns[meaning] = z3.ToReal(z3.Int(name, self.context)) if is_whole else z3.Real(name, self.context)
        return self.unknowns[meaning]

    def _power(self, power: sp.Pow) -> Any:
        base, exponent = power.args
        if not exponent.is_Rational or exponent.q > _HIGHEST_ROOT or abs(exponent.p) > _HIGHEST_DEGREE:
            if not self.signs.positive(self.signs.refine(base)):
                raise _OutOfReach
            return self.real(sp.exp(exponent * sp.log(base), evaluate=False))
        value = self.real(base)
        if exponent.q > 1:
            root = self._unknown(sp.Tuple(base, exponent.q))
            self.facts.append(z3.Implies(value >= 0, z3.And(root >= 0, z3.Product(*[root] * exponent.q) == value)))
            self.real_if.append(value >= 0)
            value = root
        if exponent < 0:
            inverse = self._unknown(sp.Tuple(base, -exponent.q))
            self.facts.append(z3.Implies(value != 0, inverse * value == 1))
            self.defined.append(value != 0)
            value = inverse
        return z3.Product(value * 0 + 1, *[value] * abs(exponent.p))

    def _cases(self, call: sp.Expr) -> Any:
        if isinstance(call, sp.Abs):
            real, imag = self.parts(call.args[0])
            if z3.is_rational_value(imag):
                return z3.If(real >= 0, real, -real)
            modulus = self._unknown(call)
            self.facts += [modulus >= 0, modulus * modulus == real * real + imag * imag]
            return modulus
        if isinstance(call, (sp.Max, sp.Min)):
            wins: Callable[[Any, Any], Any] = operator.ge if isinstance(call, sp.Max) else operator.le
            return reduce(lambda a, b: z3.If(wins(a, b), a, b), map(self.real, call.args))
        if not isinstance(call, sp.Piecewise):
            x, levels = self.real(call.args[0]), (0, call.args[1], 1) if call.args[1:] else (-1, 0, 1)
            below, at, above = (self.real(sp.S(level)) for level in levels)
            return z3.If(x < 0, below, z3.If(x > 0, above, at))
        value, outside = self._unknown(call), len(self.defined)
        for piece, condition in reversed(call.args):
            value = z3.If(self.truth(condition), self.real(piece), value)
        self.real_if += self.defined[outside:]  # A piece may have a pole where it does not apply.
        del self.defined[outside:]
        return value

    def _bounded(self, call: sp.Expr) -> Any:
        is_new, value = call not in self.unknowns, self._unknown(call, isinstance(call, (sp.floor, sp.ceiling)))
        if call.is_number and (ball := next(enclosures(call), [None])[0]) and ball.is_finite() and ball.imag.is_zero():
            low, high = (sp.Rational(str(end.fmpq())) for end in (ball.real.lower(), ball.real.upper()))
            self.facts += [self.real(low) <= value, value <= self.real(high)] * is_new
        elif call.func in KNOWN_BOUNDS:
            needs, bounds = KNOWN_BOUNDS[call.func](call, call.args[0])
            self.real(call.args[0])
            self.real_if.append(is_real := self.truth(needs))
            self.facts += [z3.Implies(is_real, self.truth(bound)) for bound in bounds] if is_new else []
            self._order_among_its_kind(call, is_new)
        elif call.is_Function and self.signs.real(refined := self.signs.refine(call)):
            self.facts += [value > 0] * self.signs.positive(refined)
        else:
            raise _OutOfReach
        return value

    def _order_among_its_kind(self, call: sp.Expr, is_new: bool) -> None:
        for other, value in list(self.unknowns.items()) if is_new and call.func in RISING else ():
            if other.func is call.func and other != call:
                a, b, own = self.real(call.args[0]), self.real(other.args[0]), self.unknowns[call]
                self.facts += [(a < b) == (own < value), (a == b) == (own == value)]
