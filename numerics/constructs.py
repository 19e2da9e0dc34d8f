"""Expressions that are more than a function of their operands' values: conditions, derivatives, bound variables."""

import operator
from collections.abc import Callable
from functools import lru_cache, partial, reduce

import sympy as sp
from flint import acb, ctx
from sympy.core.relational import Relational
from sympy.functions.combinatorial.factorials import CombinatorialFunction
from sympy.functions.special.polynomials import OrthogonalPolynomial

from numerics.calculus.derivatives import MAX_ORDER, by_differences, check_analytic, differentiated
from numerics.calculus.environment import Compiler, Environment, Point
from numerics.calculus.integrals import integral
from numerics.calculus.limits import limit
from numerics.calculus.operators import OperatorPower, PrincipalValue, Ray
from numerics.calculus.paths import along_rays, principal_value
from numerics.calculus.series import infinite_product, infinite_sum, partial_product, partial_sum
from numerics.decimals import exact_decimal
from numerics.errors import Divergent, NotConverged, Unsupported
from numerics.functions.elementary import NO_VALUE, as_integer, is_real
from numerics.functions.special import STEPS
from numerics.precision import LEAST_BITS_TO_COMPARE, working_precision

Operation = Callable[[Environment], acb]

_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_INFINITIES = (sp.oo, -sp.oo)
_UNFOLDING = (CombinatorialFunction, sp.gamma, sp.zeta, sp.harmonic, sp.bernoulli, sp.fibonacci)


def construct(expression: sp.Expr, compiled: Compiler) -> tuple[Operation, bool]:
    """How to evaluate the expression at a point, and whether the result is rigorous."""
    if expression.func in STEPS:
        return partial(_step, expression), _rigorous(compiled, *expression.args)
    if isinstance(expression, sp.Piecewise):
        sides = [side for _, condition in expression.args for r in condition.atoms(Relational) for side in r.args]
        return partial(_piecewise, expression), _rigorous(compiled, *sides, *(piece for piece, _ in expression.args))
    if isinstance(expression, sp.Derivative | OperatorPower):
        return _differentiation(expression, compiled)
    if isinstance(expression, PrincipalValue):
        _rigorous(compiled, *expression.args)
        return partial(_remembered, _principal_value, expression), False
    if isinstance(expression, sp.Subs):
        return partial(_substituted, expression), _rigorous(compiled, expression.expr, *expression.point)
    if isinstance(expression, sp.Limit):
        _rigorous(compiled, expression.args[0])
        return partial(_remembered, _limit, expression), False
    if isinstance(expression, sp.Integral | sp.Sum | sp.Product):
        body, _, *bounds = _outermost(expression)
        bounds = [part for bound in bounds for part in (bound.args if isinstance(bound, Ray) else [bound])]
        rigorous = _rigorous(compiled, body, *bounds) and not any(bound in _INFINITIES for bound in bounds)
        if isinstance(expression, sp.Integral):
            return partial(_remembered, _integral, expression), False
        return partial(_remembered, _accumulated, expression), rigorous
    raise Unsupported(f"there is no numerical method for {expression.func.__name__}")


def _rigorous(compiled: Compiler, *parts: sp.Expr) -> bool:
    """Compile the parts, so that what is unsupported shows at once, and say whether all are rigorous."""
    return min(compiled(part).rigorous for part in parts)


def exactly(expression: sp.Expr, point: Point) -> sp.Expr | None:
    """The expression as an exact constant, if its symbols are exact: balls cannot tell that 10 · (1/10) is 1."""
    # SymPy's own rules for the polynomials take their degree to be whole, and go wrong when it is not.
    if expression.has(
        sp.Integral, sp.Sum, sp.Product, sp.Limit, sp.Derivative, sp.Subs, OperatorPower, OrthogonalPolynomial
    ):
        return None
    values = {number: exact_decimal(number) for number in expression.atoms(sp.Float)}
    for symbol in expression.free_symbols:
        value = point[symbol]
        if isinstance(value, acb):
            if (whole := as_integer(value)) is None:
                return None
            value = sp.Integer(whole)
        values[symbol] = exact_decimal(value) if value.is_Float else value
    if any(not power.exp.is_Rational or abs(power.exp) > 1000 for power in expression.atoms(sp.Pow)):
        return None  # SymPy would multiply out powers of any size,
    if expression.has(*_UNFOLDING) and any(value.is_Rational and abs(value) > 300 for value in values.values()):
        return None  # and factorials likewise.
    return expression.xreplace(values)


def _sharp(expression: sp.Expr, point: Environment) -> acb:
    """The value, exactly if it is an integer."""
    ball = point.value(expression)
    if not ball.is_exact() and ball.contains_integer() and ball.rad() < 1e-6:
        exact = exactly(expression, point)
        return ball if exact is None else point.value(exact)
    return ball


def _step(call: sp.Expr, point: Environment) -> acb:
    if isinstance(call, sp.KroneckerDelta):
        return STEPS[call.func](_sharp(call.args[0] - call.args[1], point), acb(0))
    if isinstance(call, sp.Mod):
        return STEPS[call.func](_sharp(call.args[0] / call.args[1], point), acb(1)) * _sharp(call.args[1], point)
    return STEPS[call.func](*(_sharp(argument, point) for argument in call.args))


def _piecewise(expression: sp.Piecewise, point: Environment) -> acb:
    """The value of the piece that applies, or a ball around all that may."""
    possible = []
    for piece, condition in expression.args:
        try:
            holds = _holds(condition, point)
        except TypeError:
            return NO_VALUE
        if holds is not False:
            possible.append(point.value(piece))
        if holds:
            return reduce(acb.union, possible) if all(ball.is_finite() for ball in possible) else NO_VALUE
    return NO_VALUE


def _holds(condition: sp.Basic, point: Environment) -> bool | None:
    """The truth of a condition, or None if the balls leave it open. A TypeError if it compares what has no order."""
    if condition in (sp.true, sp.false):
        return bool(condition)
    if isinstance(condition, sp.And | sp.Or):
        decisive = isinstance(condition, sp.Or)
        truths = [_holds(part, point) for part in condition.args]
        return decisive if decisive in truths else None if None in truths else not decisive
    if isinstance(condition, Relational):
        return _compare(condition, point)
    if isinstance(condition, sp.Not | sp.ITE | sp.Xor | sp.Implies) and (plain := condition.to_nnf()) != condition:
        return _holds(plain, point)
    raise Unsupported(f"there is no numerical method for the condition {condition}")


def _compare(relation: Relational, point: Environment) -> bool | None:
    gap = _sharp(_gap(relation), point)
    if gap.real.is_nan():
        raise TypeError(relation)
    if relation.rel_op in ("==", "!="):
        return None if gap.contains(0) and not gap.is_zero() else gap.is_zero() == (relation.rel_op == "==")
    if not gap.imag.contains(0):
        raise TypeError(relation)
    undecided = not is_real(gap) or (gap.contains(0) and not gap.is_zero())
    return None if undecided else _ORDERINGS[relation.rel_op](gap.real, 0)


@lru_cache(maxsize=1024)
def _gap(relation: Relational) -> sp.Expr:
    return relation.lhs - relation.rhs


def _differentiation(derivative: sp.Derivative | OperatorPower, compiled: Compiler) -> tuple[Operation, bool]:
    """By a formula where there is one, and else by differences."""
    if isinstance(derivative, sp.Derivative):
        *inner, (x, order) = derivative.variable_count
        parts = (sp.Derivative(derivative.expr, *inner) if inner else derivative.expr, x, sp.S.One, sp.S.One, order)
    else:
        parts = derivative.args
    f, x, *_, order = parts
    if not x.is_Symbol or (order.is_number and not (order.is_Integer and order <= MAX_ORDER)):
        raise Unsupported(f"a derivative must be by a symbol, and of a whole order up to {MAX_ORDER}")
    check_analytic(f, x)
    if order.is_Integer and (formula := differentiated(f, x, int(order))) is not None:
        return partial(_derivative, formula), _rigorous(compiled, formula)
    _rigorous(compiled, *parts)
    return partial(_differenced, *parts), False


def _differenced(
    f: sp.Expr, x: sp.Symbol, inside: sp.Expr, outside: sp.Expr, order: sp.Expr, point: Environment
) -> acb:
    count = as_integer(_sharp(order, point))
    if count is None or count < 0:
        return NO_VALUE
    if (
        not order.is_Integer and count <= 8 and f.has(sp.Integral, sp.Sum)
    ):  # Differences of these would take too many digits.
        return point.value(OperatorPower(f, x, inside, outside, count))
    return by_differences(f, x, inside, outside, count, point)


def _derivative(derivative: sp.Expr, point: Environment) -> acb:
    try:
        return point.value(derivative)
    except Divergent as divergence:
        raise NotConverged(f"after differentiating under the sign, {divergence}") from None


def _substituted(expression: sp.Subs, point: Environment) -> acb:
    inner = point.extended({})
    for variable, value in zip(expression.variables, expression.point, strict=True):
        exact = exactly(value, point)
        inner[variable] = point.value(value) if exact is None else exact
    return inner.value(expression.expr)


def _remembered(compute: Callable[[sp.Expr, Environment], acb], expression: sp.Expr, point: Environment) -> acb:
    """Compute, or recall the result for the same expression, exact point and precision."""
    values = tuple((symbol, point[symbol]) for symbol in _symbols(expression))
    balls = [value for _, value in values if isinstance(value, acb)]
    if not all(ball.is_finite() for ball in balls):
        return NO_VALUE
    with working_precision(max(ctx.prec, LEAST_BITS_TO_COMPARE)):
        if balls:
            return compute(expression, Environment(dict(values), point.compiled))
        return _recalled(compute, expression, values, point.compiled, ctx.prec)


@lru_cache(maxsize=1024)
def _symbols(expression: sp.Expr) -> tuple[sp.Symbol, ...]:
    return tuple(expression.free_symbols)


@lru_cache(maxsize=1024)
def _recalled(
    compute: Callable[[sp.Expr, Environment], acb], expression: sp.Expr, values: tuple, compiled: Compiler, bits: int
) -> acb:
    return compute(expression, Environment(dict(values), compiled))


@lru_cache(maxsize=1024)
def _outermost(expression: sp.Expr) -> tuple[sp.Expr, sp.Symbol, sp.Expr, sp.Expr]:
    """The body, the variable and the two bounds of the outermost of several integrals, sums or products."""
    *inner, outer = expression.limits
    if len(outer) != 3:
        raise Unsupported("an integral needs both of its limits to have a value")
    if not inner:
        return expression.function, *outer
    if isinstance(expression, sp.Product):
        return sp.Product(expression.function, *inner), *outer
    # With the outer variable's factor taken out, the inner result is often the same throughout, and computed once.
    factors = sp.Mul(*(sp.expand_power_exp(factor, deep=False) for factor in sp.Mul.make_args(expression.function)))
    outside, inside = factors.as_independent(*(limit[0] for limit in inner), as_Add=False)
    return outside * expression.func(inside, *inner), *outer


def _integral(expression: sp.Integral, point: Environment) -> acb:
    f, x, a, b = _outermost(expression)
    if isinstance(a, Ray) or isinstance(b, Ray):
        return along_rays(f, x, a, b, point)
    try:
        return integral(f, x, a, b, point)
    except NotConverged as refusal:
        exact = {s: point[s] for s in (a.free_symbols | b.free_symbols) if not isinstance(point[s], acb)}
        if not exact or type(refusal) is not NotConverged:
            raise
    # A singular end may only show itself exactly once the limit is a number, as sin(b + δ) does at b = π.
    return integral(*_outermost(expression.subs(exact)), point)


def _principal_value(expression: PrincipalValue, point: Environment) -> acb:
    return principal_value(*_outermost(expression.args[0]), point)


def _limit(expression: sp.Limit, point: Environment) -> acb:
    f, x, target, side = expression.args
    return limit(f, x, target, str(side), point)


def _accumulated(expression: sp.Sum | sp.Product, point: Environment) -> acb:
    """A sum or a product; as in SymPy, bounds in reverse order undo the terms between them."""
    f, n, *bounds = _outermost(expression)
    is_sum = isinstance(expression, sp.Sum)
    low, high = (bound if bound in _INFINITIES else as_integer(_sharp(bound, point)) for bound in bounds)
    if low is None or high is None or low == sp.oo or high == -sp.oo:
        raise Unsupported("the bounds of a sum or a product must be whole numbers, or run from -oo or to oo")
    if low != -sp.oo and high != sp.oo:
        return (partial_sum if is_sum else partial_product)(f, n, low, high + 1, point)
    infinite, combine = (infinite_sum, operator.add) if is_sum else (infinite_product, operator.mul)
    halves = []
    if high == sp.oo:
        halves.append(infinite(f, n, 0 if low == -sp.oo else low, point))
    if low == -sp.oo:
        mirrored = sp.Dummy("n", integer=True)
        halves.append(infinite(f.subs(n, -mirrored), mirrored, 1 if high == sp.oo else -high, point))
    return reduce(combine, halves)
