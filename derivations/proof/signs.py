"""What a domain surely says about the sign of an expression."""

from collections.abc import Iterable
from functools import cached_property

import sympy as sp
from sympy.core.facts import InconsistentAssumptions

from derivations.claims.constants import at_point, enclosures, sign_of
from derivations.claims.domain import INEQUALITIES, Bound, Domain
from numerics.errors import InputError

_LARGEST_TO_EXPAND = 60
_ODD_AND_RISING = (sp.sinh, sp.tanh, sp.asinh, sp.atan, sp.erf)
_CYLINDER = (sp.besselj, sp.bessely, sp.besseli, sp.besselk)


class Signs:
    """Answers True only for what holds on the whole domain; False means "not known".

    It works on refined expressions, whose symbols carry all that the domain says of each one alone.

    >>> k = sp.Symbol("k")
    >>> signs = Signs(Domain(k > 0, k < 1), [k])
    >>> signs.positive(signs.refine(1 - k**2)), signs.positive(signs.refine(1 - 2 * k))
    (True, False)
    """

    def __init__(self, domain: Domain, symbols: Iterable[sp.Symbol]) -> None:
        self._domain = domain
        self._refined = {s: _refined(s, domain) for s in domain.linked(symbols) if s not in domain.pinned}
        self._known: dict[tuple[sp.Expr, bool], bool] = {}

    def refine(self, expression: sp.Basic) -> sp.Basic:
        """The expression in symbols that know their kind and sign, with pinned ones filled in."""
        pinned = {s: value for s, value in self._domain.pinned.items() if s in expression.free_symbols}
        expression = at_point(expression, pinned)
        return _rename(expression, {s: new for s, new in self._refined.items() if s != new})

    @cached_property
    def domain(self) -> Domain:
        """The domain in the refined symbols."""
        usable = (r for r in self._domain.relations if r.free_symbols <= self._refined.keys())
        return Domain(*(r.func(*map(self.refine, r.args), evaluate=False) for r in usable))

    def positive(self, expression: sp.Expr) -> bool:
        """Whether the expression is real and above zero."""
        return self._above_zero(expression, strict=True)

    def nonnegative(self, expression: sp.Expr) -> bool:
        """Whether the expression is real and not below zero."""
        return self._above_zero(expression, strict=False)

    def nonzero(self, expression: sp.Expr) -> bool:
        """Whether the expression has no zero."""
        if expression.is_Mul:
            return all(map(self.nonzero, expression.args))
        if expression.is_number:
            return any(ball.is_finite() and not ball.contains(0) for [ball] in enclosures(expression))
        if expression.is_zero is False or self.positive(expression) or self.positive(-expression):
            return True
        unequal = [self.refine(r.lhs - r.rhs) for r in self._domain.relations if isinstance(r, sp.Ne)]
        return any(sp.cancel(expression / gap).is_nonzero for gap in unequal)

    def real(self, expression: sp.Expr) -> bool:
        """Whether the expression is real wherever it has a value."""
        if expression.is_extended_real:
            return True
        if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_integer):
            return all(map(self.real, expression.args))
        if expression.is_Pow:
            return self.nonnegative(expression.base) and self.real(expression.exp)
        if isinstance(expression, _CYLINDER):
            return self.real(expression.order) and self.nonnegative(expression.argument)
        if isinstance(expression, (sp.sin, sp.cos, sp.tan, sp.cot, sp.sinc, sp.exp, sp.cosh, *_ODD_AND_RISING)):
            return self.real(expression.args[0])
        return isinstance(expression, sp.log) and self.nonnegative(expression.args[0])

    def _above_zero(self, expression: sp.Expr, strict: bool) -> bool:
        if expression.is_number and not expression.is_infinite:
            return sign_of(expression) in ((1,) if strict else (0, 1))
        key = (expression, strict)
        if key not in self._known:
            self._known[key] = False  # A question that leads back to itself has no answer.
            own = expression.is_extended_positive if strict else expression.is_extended_nonnegative
            self._known[key] = bool(own) or (
                own is None and (self._by_parts(expression, strict) or self._by_conditions(expression, strict))
            )
        return self._known[key]

    def _by_parts(self, expression: sp.Expr, strict: bool) -> bool:
        if expression.is_Add:
            return self._by_terms(expression, strict)
        if expression.is_Mul:
            rest = [factor for factor in expression.args if not self._above_zero(factor, strict)]
            return len(rest) % 2 == 0 and all(self._above_zero(-factor, strict) for factor in rest)
        if expression.is_Pow:
            base, exponent = expression.args
            if exponent.is_even and self.real(base):
                return not strict or self.nonzero(base)
            if exponent.is_integer:
                return self._above_zero(base, strict)
            return self.real(exponent) and self._above_zero(base, strict)
        return (margins := _margins(expression)) is not None and all(self._above_zero(m, strict) for m in margins)

    def _by_terms(self, total: sp.Expr, strict: bool) -> bool:
        if all(map(self.nonnegative, total.args)):
            return any(self._above_zero(term, strict) for term in total.args)
        if moduli := [modulus for modulus in total.atoms(sp.Abs) if self.real(modulus.args[0])]:
            modulus = min(moduli, key=sp.default_sort_key)
            return all(self._above_zero(total.xreplace({modulus: way * modulus.args[0]}), strict) for way in (1, -1))
        if len(total.args) == 2 and any(abs(power.exp) == sp.S.Half for power in total.atoms(sp.Pow)):
            for plus, minus in (total.args, total.args[::-1]):
                if self.nonnegative(plus) and self.nonnegative(-minus):
                    return self._above_zero(sp.factor(sp.expand(plus**2 - minus**2)), strict)
        return False

    def _by_conditions(self, expression: sp.Expr, strict: bool) -> bool:
        if not self._margins or sp.count_ops(expression) > _LARGEST_TO_EXPAND:
            return False
        for margin, is_strict in self._margins:
            relevant = (is_strict or not strict) and margin.free_symbols & expression.free_symbols
            if relevant and (
                sp.expand(expression - margin).is_nonnegative or sp.cancel(expression / margin).is_positive
            ):
                return True
        # Inside its range a symbol is a rational function of a positive one, and SymPy can read off such signs.
        inside = expression
        for symbol, (value, is_open) in self._interiors.items():
            if inside.has(symbol) and (is_open or not strict):
                inside = inside.xreplace({symbol: value})
        if inside == expression or not expression.is_rational_function():
            return False
        inside = sp.factor(inside)
        return bool(inside.is_positive if strict else inside.is_nonnegative)

    @cached_property
    def _margins(self) -> list[tuple[sp.Expr, bool]]:
        return [
            (self.refine(relation.gts - relation.lts), isinstance(relation, (sp.Lt, sp.Gt)))
            for relation in self._domain.relations
            if isinstance(relation, INEQUALITIES) and relation.free_symbols <= self._refined.keys()
        ]

    @cached_property
    def _interiors(self) -> dict[sp.Symbol, tuple[sp.Expr, bool]]:
        """Each symbol inside its bounds, which may name only the symbols that come after it here."""
        interiors = {}
        symbols = sorted(self._refined, key=lambda s: -sum(not b.value.is_number for b in self._domain.bounds(s)))
        for place, symbol in enumerate(symbols):
            usable = [b for b in self._domain.bounds(symbol) if b.value.free_symbols <= set(symbols[place + 1 :])]
            ends = [_tightest([b for b in usable if b.is_upper == upper]) for upper in (False, True)]
            low, high = (end and self.refine(end.value) for end in ends)
            if usable:
                p = sp.Dummy(positive=True)
                value = low + p if high is None else high - p if low is None else (low + high * p) / (1 + p)
                interiors[self._refined[symbol]] = (value, all(end.is_strict for end in ends if end))
        return interiors


def _margins(call: sp.Expr) -> list[sp.Expr] | None:
    """Expressions that, when all are above zero, put this function value above zero."""
    if isinstance(call, (sp.besseli, sp.besselk)):
        return (
            [call.argument] if call.order.is_real and (call.order.is_nonnegative or call.func is sp.besselk) else None
        )
    if len(call.args) != 1:
        return None
    x = call.args[0]
    return {
        **{function: [x] for function in (*_ODD_AND_RISING, sp.coth, sp.gamma)},
        sp.sin: [x, sp.pi - x],
        sp.cos: [sp.pi / 2 + x, sp.pi / 2 - x],
        sp.tan: [x, sp.pi / 2 - x],
        sp.log: [x - 1],
    }.get(call.func)


def _tightest(bounds: list[Bound]) -> Bound | None:
    """Any bound is sound; one that names another symbol usually says most."""
    symbolic = [bound for bound in bounds if not bound.value.is_number]
    if symbolic or not bounds:
        return next(iter(symbolic), None)
    return min(bounds, key=lambda b: (b.value if b.is_upper else -b.value, not b.is_strict))


def _refined(symbol: sp.Symbol, domain: Domain) -> sp.Symbol:
    facts = {domain.kind(symbol): True}
    for bound in domain.bounds(symbol):
        inward = -bound.value if bound.is_upper else bound.value
        if inward.is_positive or (inward.is_nonnegative and bound.is_strict):
            facts["negative" if bound.is_upper else "positive"] = True
        elif inward.is_nonnegative:
            facts["nonpositive" if bound.is_upper else "nonnegative"] = True
    if sp.Ne(symbol, 0) in domain.relations:
        facts["zero"] = False
    for parity, other in (("even", 1), ("odd", 0)):
        if sp.Ne(sp.Mod(symbol, 2), other) in domain.relations:
            facts[parity] = True
    if all(symbol.assumptions0.get(fact) == truth for fact, truth in facts.items()):
        return symbol
    try:
        return sp.Dummy(symbol.name, **(symbol.assumptions0 | facts))
    except InconsistentAssumptions:
        raise InputError(f"the assumptions contradict each other: {domain.describe([symbol])}") from None


def _rename(expression: sp.Basic, names: dict[sp.Symbol, sp.Symbol]) -> sp.Basic:
    """Rename free symbols only: what the domain says of x says nothing of the x in ∫ f(x) dx."""
    if not names:
        return expression
    if expression.has(sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Subs):
        return expression.subs(names)
    return expression.xreplace(names)
