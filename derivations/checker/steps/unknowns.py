"""Function values and derivatives as unknowns of their own, which makes a differential equation an algebraic one."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any

import sympy as sp
from sympy.core.cache import cacheit
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

RANGED = (sp.Integral, sp.Sum, sp.Product)
BINDING = (*RANGED, sp.Limit)
#: The derivatives by a real variable of |u| and the like, given that of u.
_NOT_ANALYTIC: dict[type, Callable[[sp.Expr, sp.Expr], sp.Expr]] = {
    sp.Abs: lambda u, slope: sp.Abs(u, evaluate=False) * sp.re(slope / u, evaluate=False),
    sp.re: lambda u, slope: sp.re(slope, evaluate=False),
    sp.im: lambda u, slope: sp.im(slope, evaluate=False),
    sp.conjugate: lambda u, slope: sp.conjugate(slope),
}


class Call(sp.Expr):
    """An unknown function, differentiated so many times by each of its arguments, at some arguments.

    >>> t = sp.Symbol("t")
    >>> derivative(Call.of("x", t**2), t)
    2*t*x'(t**2)
    """

    is_commutative = True

    @cacheit
    def __new__(cls, *parts: sp.Basic) -> "Call":
        """Equal calls are one object, so that SymPy works out what it knows of each only once."""
        call: Call = super().__new__(cls, *parts)
        return call

    @classmethod
    def of(cls, name: str, *arguments: sp.Expr) -> "Call":
        """The value of the function itself."""
        return cls(Str(name), sp.Tuple(*[0] * len(arguments)), *arguments)

    @cached_property
    def name(self) -> str:
        """The function's name."""
        return str(self.args[0].name)

    @cached_property
    def orders(self) -> tuple[int, ...]:
        """How often it is differentiated by each argument."""
        return tuple(int(order) for order in self.args[1])

    @cached_property
    def arguments(self) -> tuple[sp.Expr, ...]:
        """Where it is taken."""
        return tuple(self.args[2:])

    @cached_property
    def is_general(self) -> bool:
        """Whether it is taken at distinct variables, as f(x, t) is and f(x, 0) is not."""
        are_variables = all(a.is_Symbol or (isinstance(a, Call) and a.is_general) for a in self.arguments)
        return are_variables and len(set(self.arguments)) == len(self.arguments)

    def _eval_derivative(self, variable: sp.Symbol) -> sp.Expr:
        terms = []
        for place, argument in enumerate(self.arguments):
            orders = (order + (other == place) for other, order in enumerate(self.orders))
            terms.append(Call(self.args[0], sp.Tuple(*orders), *self.arguments) * derivative(argument, variable))
        return sp.Add(*terms)

    def _sympystr(self, printer: Any) -> str:
        arguments = ", ".join(map(str, self.arguments))
        marks = "'" * self.orders[0] if len(self.orders) == 1 else f"^{self.orders}" * any(self.orders)
        return f"{self.name}{marks}({arguments})"


class Unworked(sp.Expr):
    """An integral, a sum or a limit that is taken for an unknown, since it would take long to work out."""

    is_commutative = True

    def _sympystr(self, printer: Any) -> str:
        return str(self.args[0])


@lru_cache(maxsize=16384)
def flattened(expression: sp.Basic) -> sp.Basic:
    """The expression with its derivatives carried out, and a `Call` for each value of an unknown function."""
    if not expression.args:
        return expression
    if isinstance(expression, sp.Derivative) and all(count.is_Integer for _, count in expression.variable_count):
        inner = flattened(expression.expr)
        for variable, count in expression.variable_count:
            for _ in range(count):
                inner = derivative(inner, flattened(variable))
        return inner
    if isinstance(expression, sp.Subs):
        values = zip(map(flattened, expression.variables), map(flattened, expression.point), strict=True)
        with suppress(ValueError):  # A derivative that stays unworked cannot be taken by a value.
            return replaced(flattened(expression.expr), dict(values))
        return expression
    if isinstance(expression, sp.Derivative):
        return expression
    parts = [flattened(part) for part in expression.args]
    if isinstance(expression, AppliedUndef):
        return Call.of(expression.name, *parts)
    return expression if tuple(parts) == expression.args else expression.func(*parts)


def worked_out(expression: sp.Basic) -> sp.Basic:
    """A tree that was kept as it was written, with SymPy's rules applied."""
    is_plain = expression.is_Add or expression.is_Mul or expression.is_Pow or expression.is_Function
    return expression.func(*map(worked_out, expression.args)) if is_plain else expression


def restored(expression: sp.Basic) -> sp.Basic:
    """The expression with SymPy's own functions and derivatives again."""
    if not expression.has(Call, Unworked):
        return expression
    if isinstance(expression, Unworked):
        return restored(expression.args[0])
    if not isinstance(expression, Call):
        return expression.func(*map(restored, expression.args))
    arguments = [restored(argument) for argument in expression.arguments]
    function = sp.Function(expression.name)
    if not any(expression.orders):
        return function(*arguments)
    slots = arguments if expression.is_general else sp.symbols(f"xi_1:{len(arguments) + 1}")
    general = sp.Derivative(function(*slots), *(pair for pair in zip(slots, expression.orders, strict=True) if pair[1]))
    return general if expression.is_general else sp.Subs(general, slots, arguments)


@lru_cache(maxsize=1 << 15)
def derivative(expression: sp.Expr, variable: sp.Expr) -> sp.Expr:
    """The derivative by a symbol, or by a `Call` while all else is held fixed."""
    # SymPy's own `diff` asks of every part whether it is zero, which takes most of its time.
    if expression == variable:
        return sp.S.One
    if variable not in (symbols_in(expression) if variable.is_Symbol else calls_in(expression)):
        return sp.S.Zero
    parts = expression.args
    if expression.is_Add:
        return sp.Add(*(derivative(part, variable) for part in parts))
    if expression.is_Mul:
        slopes = ((place, derivative(part, variable)) for place, part in enumerate(parts))
        return sp.Add(*(sp.Mul(*parts[:at], slope, *parts[at + 1 :]) for at, slope in slopes if slope != 0))
    if expression.is_Pow and derivative(expression.exp, variable) == 0:
        return sp.Mul(expression.exp, expression.base ** (expression.exp - 1), derivative(expression.base, variable))
    if isinstance(expression, Call):
        return expression._eval_derivative(variable)
    if expression.func in _NOT_ANALYTIC:
        return _NOT_ANALYTIC[expression.func](parts[0], derivative(parts[0], variable))
    is_unary = expression.is_Function and len(parts) == 1 and isinstance(parts[0], sp.Expr)  # A lone case is none.
    if is_unary and not (slope := expression.fdiff()).has(sp.Derivative):
        return slope * derivative(parts[0], variable)
    slot = variable if variable.is_Symbol else sp.Dummy()
    return expression.xreplace({variable: slot}).diff(slot).xreplace({slot: variable})


@lru_cache(maxsize=1 << 16)
def symbols_in(expression: sp.Basic) -> frozenset[sp.Symbol]:
    """The free symbols."""
    if expression.is_Add or expression.is_Mul or expression.is_Pow:
        return frozenset().union(*map(symbols_in, expression.args))
    return frozenset(expression.free_symbols)


def bound_in(expression: sp.Basic) -> tuple[sp.Symbol, ...]:
    """The variables that an integral, a sum, a product or a limit runs over."""
    if isinstance(expression, sp.Limit):
        return (expression.args[1],)
    return tuple(limit[0] for limit in expression.limits) if isinstance(expression, RANGED) else ()


@lru_cache(maxsize=1 << 15)
def _binds(expression: sp.Basic) -> bool:
    return isinstance(expression, BINDING) or any(map(_binds, expression.args))


def replaced(expression: sp.Basic, values: Mapping[sp.Basic, sp.Basic]) -> sp.Basic:
    """The expression with some parts replaced, except for a variable where it is bound."""
    if not values or not _binds(expression):
        return expression.xreplace(values) if values else expression
    if expression in values:
        return values[expression]
    if not isinstance(expression, BINDING):
        return expression.func(*(replaced(part, values) for part in expression.args))
    bound = bound_in(expression)
    body = replaced(expression.args[0], {old: new for old, new in values.items() if old not in bound})
    if isinstance(expression, sp.Limit):
        return sp.Limit(body, bound[0], replaced(expression.args[2], values), expression.args[3])
    return expression.func(body, *((v, *(replaced(end, values) for end in ends)) for v, *ends in expression.limits))


@lru_cache(maxsize=16384)
def is_unknown(part: sp.Basic) -> bool:
    """Whether a part has no value that could be computed from its own parts."""
    if part.is_Symbol or isinstance(part, (Call, Unworked, sp.Derivative, sp.Subs, AppliedUndef)):
        return True
    if not isinstance(part, BINDING):
        return False
    if isinstance(part, sp.Integral) and any(len(limit) < 3 for limit in part.limits):
        return True
    bound = bound_in(part)
    return any(not inner.is_Symbol and inner.has(*bound) for inner in unknowns_in(part.args[0]))


@lru_cache(maxsize=16384)
def unknowns_in(expression: sp.Basic) -> tuple[sp.Expr, ...]:
    """The unknowns from which an expression is computed, in a fixed order."""
    if is_unknown(expression):
        return (expression,)
    hidden = (*bound_in(expression), *expression.args[3:] * isinstance(expression, sp.Limit))
    inner = (u for part in expression.args for u in unknowns_in(part) if u not in hidden)
    is_ranged = isinstance(expression, (sp.Integral, sp.Sum, sp.Product))
    ends = expression.limits[-1][1:] if is_ranged else ()  # In ∫₀ʳ f dr the r is free too.
    return tuple(dict.fromkeys((*inner, *(u for end in ends for u in unknowns_in(end)))))


@lru_cache(maxsize=16384)
def calls_in(expression: sp.Basic) -> tuple[Call, ...]:
    """All values of unknown functions, inner ones too, in a fixed order."""
    own = (expression,) if isinstance(expression, Call) else ()
    return tuple(dict.fromkeys((*own, *(call for part in expression.args for call in calls_in(part)))))


def stand_ins(unknowns: Iterable[sp.Expr]) -> dict[sp.Expr, sp.Symbol]:
    """A symbol for each unknown that is none, named as the unknown is written."""
    return {unknown: sp.Symbol(str(unknown)) for unknown in unknowns if not unknown.is_Symbol}


def name_of(unknown: sp.Expr) -> str:
    """The name of the quantity behind an unknown; empty for an integral or the like."""
    return str(unknown.name) if unknown.is_Symbol or isinstance(unknown, Call) else ""


def outermost(expression: sp.Basic, kinds: tuple[type, ...]) -> Iterator[sp.Expr]:
    """The parts of these kinds that lie in no other such part."""
    if isinstance(expression, kinds):
        yield expression
    else:
        for part in expression.args:
            yield from outermost(part, kinds)
