"""A sum over all space harmonics, whose terms fall only as 1/n² or slower, and oscillate.

The first terms are added up. Each tail is a sum of waves A(n)·exp(jθn) with 0 ≤ θ < 2π, and is the integral of that
over exp(2πjn) − 1 round the remaining whole numbers. The path is a hyperbola, on which the trapezoidal rule converges
geometrically, however slowly the waves turn.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import count, product

import sympy as sp
from flint import acb, arb

from numerics.errors import InputError, NotConverged, Undefined
from numerics.precision import bits_for, working_precision
from numerics.program import compiled
from numerics.value import Value, is_settled

MAX_DIGITS = 100
_MOST_TERMS = 20_000
#: The integrand is analytic up to π/4 beside the path.
_STRIP = 0.7
#: Further digits for each try, for sums that cancel or lie near a rounding tie.
_SPARE_DIGITS = (5, 14, 32)

Exact = Mapping[sp.Symbol, sp.Expr]
#: An amplitude times its oscillation, and the rate at which that turns.
Wave = tuple[sp.Expr, sp.Expr]


def is_harmonic_sum(form: sp.Basic) -> bool:
    """Whether this is a sum over all whole numbers."""
    return isinstance(form, sp.Sum) and [tuple(ends) for _, *ends in form.limits] == [(-sp.oo, sp.oo)]


def harmonic_sum(form: sp.Sum, values: Exact, digits: int) -> Value:
    """The sum at these values of its symbols. Its error is estimated from the distance between two rules."""
    if digits > MAX_DIGITS:
        raise InputError(f"digits: a whole sum over the harmonics is limited to {MAX_DIGITS}")
    term, n = form.function, form.variables[0]
    last = _last_of_the_head(term, n, values)
    t = sp.Dummy("t")
    tails = sp.Add(*(_tail(term, n, sign * t, t, values) for sign in (1, -1)), evaluate=False)

    def tails_at(aim: int, z: acb) -> acb:
        return accurate(tails, {**values, t: z}, aim)

    for spare in _SPARE_DIGITS:
        aim = digits + spare
        terms = [accurate(term, {**values, n: sp.Integer(index)}, aim) for index in range(-last, last + 1)]
        with working_precision(bits_for(aim) + 64):
            tolerance = max(each.abs_upper() for each in terms) * arb(10) ** -aim
            ball = sum(terms) + _round_the_integers(partial(tails_at, aim), last, aim, tolerance)
            # Slow harmonics have real terms, or imaginary ones.
            if all(each.imag.contains(0) for each in terms):
                ball = acb(ball.real)
            elif all(each.real.contains(0) for each in terms):
                ball = acb(0, ball.imag)
        if is_settled(ball, digits):
            break
    value = Value.from_ball(ball, digits, rigorous=False)
    if value.digits < digits:
        raise NotConverged(f"only {value.digits} of {digits} digits of the sum hold, as its terms cancel")
    return value


def _last_of_the_head(term: sp.Expr, n: sp.Symbol, values: Exact) -> int:
    """Beyond this index every harmonic is slow, and the branch points of all roots lie well behind it."""
    reach = 0.0
    for square in {power.base for power in term.atoms(sp.Pow) if power.exp == sp.S.Half and power.base.has(n)}:
        with working_precision(256):
            before, at, after = (compiled(square)({**values, n: sp.Integer(index)})[0] for index in (-1, 0, 1))
            a, b = complex((after + before) / 2 - at), complex((after - before) / 2)
            if a == 0 or not at.is_finite():
                raise Undefined("the sum has no value here")
            reach = max(reach, abs(b / a) + math.sqrt(abs(complex(at) / a)))
    if not reach < _MOST_TERMS:
        raise NotConverged(f"more than {_MOST_TERMS} harmonics radiate or are nearly fast enough to")
    return math.ceil(2 * reach) + 2


def _tail(term: sp.Expr, n: sp.Symbol, index: sp.Expr, t: sp.Symbol, values: Exact) -> sp.Expr:
    """The term at index = ±t, continued to complex t with every wave turning forwards by less than a circle."""
    smooth, choices = [], []
    for factor in _factors(_replaced(term, n, index)):
        if (waves := _waves(factor, t)) is None:
            smooth.append(factor)
        else:
            choices.append(waves)
    turned = []
    for chosen in product(*choices):
        turns = sp.floor(sp.Add(*(rate for _, rate in chosen)).xreplace(values) / (2 * sp.pi))
        turned.append(sp.Mul(*(wave for wave, _ in chosen), sp.exp(-2 * sp.pi * sp.I * turns * t), evaluate=False))
    return sp.Mul(*smooth, sp.Add(*turned, evaluate=False), evaluate=False)


def _replaced(form: sp.Basic, n: sp.Symbol, index: sp.Expr) -> sp.Basic:
    """With the index put in as it stands, and the last of any cases, which is that of a slow harmonic."""
    if form == n or not form.has(n):
        return index if form == n else form
    if form.is_Piecewise:
        return _replaced(form.args[-1].expr, n, index)
    return form.func(*(_replaced(argument, n, index) for argument in form.args), evaluate=False)


def _factors(form: sp.Expr) -> Iterator[sp.Expr]:
    if form.is_Mul:
        for argument in form.args:
            yield from _factors(argument)
    elif form.is_Pow and form.exp == 2:
        yield from (form.base, form.base)
    else:
        yield form


def _waves(factor: sp.Expr, t: sp.Symbol) -> list[Wave] | None:
    """J₀, sinc or exp of a multiple of t as a sum of waves; None for any other factor."""
    is_j0 = isinstance(factor, sp.besselj) and factor.order == 0
    if not (is_j0 or isinstance(factor, sp.sinc | sp.exp)) or not factor.has(t):
        return None
    argument = factor.args[-1]
    if any(power.base.has(t) for power in argument.atoms(sp.Pow)):
        return None
    rate = argument.doit().diff(t)
    if isinstance(factor, sp.exp):
        return [(factor, sp.im(rate))]
    rate = abs(rate)  # Both are even.
    if is_j0:
        return [(sp.hankel1(0, rate * t) / 2, rate), (sp.hankel2(0, rate * t) / 2, -rate)]
    return [(sp.exp(sign * sp.I * rate * t) / (2 * sign * sp.I * rate * t), sign * rate) for sign in (1, -1)]


def accurate(form: sp.Expr, values: Mapping[sp.Symbol, sp.Expr | acb], digits: int) -> acb:
    """A term to these digits. Large arguments cost bits, and so does K at moderate ones."""
    bits, program = bits_for(digits), compiled(form)
    for factor in (2, 3, 6, 12):
        with working_precision(factor * bits + 64):
            ball = program(values)[0]
        if ball.is_finite() and (ball.rel_accuracy_bits() >= bits or (factor > 3 and ball.contains(0))):
            return ball
    raise Undefined("a term has no value: a wave grazes the tube, or is a mode of the closed tube")


def _round_the_integers(function: Callable[[acb], acb], last: int, digits: int, tolerance: arb) -> acb:
    """Σ function(n) over n > last. The midpoint rule and the trapezoidal rule each take every other node."""
    nepers = (digits - 2) * math.log(10)
    step = arb(math.pi * _STRIP / nepers)
    sums = [acb(0), acb(0)]
    for direction in (1, -1):
        for node in count(0 if direction > 0 else -1, direction):
            with working_precision(3 * bits_for(digits) + 64):
                v = node * step
                t = (last + acb(v.cosh(), v.sinh()) / 2).mid()
                part = function(t) * acb(v.sinh(), v.cosh()) / 2 / (1 - (2 * t).exp_pi_i())
            sums[node % 2] += 2 * step * part
            if abs(v) > 2 and abs(part) < tolerance:
                break
            if abs(v) > 2 * nepers + 30:
                raise Undefined("the sum diverges")
    error = arb(0, (abs(sums[0] - sums[1]) + 8 * tolerance).upper())
    return (sums[0] + sums[1]) / 2 + acb(error, error)
