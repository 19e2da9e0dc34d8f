"""Where an expression does something that samples of its value can miss: kinks, poles, narrow peaks.

Such a feature shows in a part of the expression long before it shows in the whole. exp(−10¹²(x − c)²) is 0 at every
sample, but its exponent plainly dips towards c. So some parts are watched along with the value.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

import sympy as sp
from flint import acb, arb, ctx
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.relational import Relational

from numerics.calculus.curve import Curve
from numerics.calculus.environment import Environment
from numerics.errors import NotConverged
from numerics.precision import working_precision


class Kind(Enum):
    """What a watched part does at a feature."""

    ZERO = 1  # It vanishes or nearly so: a denominator, a radicand, the two sides of a condition.
    ARGUMENT = 2  # A function's argument passes quickly through the range where the function varies.
    PEAK = 3  # A term towers over its neighbourhood.


class Watch(NamedTuple):
    """A part of an expression to keep an eye on."""

    part: sp.Expr
    kind: Kind

    @property
    def recurs(self) -> bool:
        """Whether the part can oscillate, and so have features without end."""
        return self.part.has(*OSCILLATING)


OSCILLATING = (
    *(sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc, sp.sinc, sp.floor, sp.ceiling, sp.frac, sp.Mod),
    *(sp.besselj, sp.bessely, sp.jn, sp.yn, sp.airyai, sp.airybi, sp.Si, sp.Ci, sp.fresnels, sp.fresnelc),
)
_SINGULAR_AT_ZERO = (
    *(sp.Abs, sp.sign, sp.Heaviside, sp.log, sp.arg, sp.atan2, sp.coth, sp.csch, sp.acot, sp.acsch, sp.gamma),
    *(sp.bessely, sp.besselk, sp.hankel1, sp.hankel2, sp.yn, sp.Ei, sp.Ci, sp.Chi, sp.expint, sp.loggamma),
)
_SINGULAR_AT_ONE = (
    *(sp.asin, sp.acos, sp.acosh, sp.atanh, sp.asec, sp.acsc, sp.acoth, sp.asech),
    *(sp.elliptic_k, sp.elliptic_e, sp.polylog, sp.hyper, sp.li, sp.zeta),
)
_TOWERING = 2**12
_MAX_STEPS = 4000


@lru_cache(maxsize=1024)
def watches(expression: sp.Expr, x: sp.Symbol) -> tuple[Watch, ...]:
    """The parts to watch, inner ones and exact zeros first."""
    found = [Watch(expression, Kind.PEAK)]
    for node in sp.postorder_traversal(expression):
        if not node.has(x):
            continue
        found += [Watch(factor, Kind.ZERO) for part in _vanishing(node) for factor in _factors(part)]
        if isinstance(node, sp.Function) and not isinstance(node, sp.Piecewise):
            arguments = [part for part in node.args if isinstance(part, sp.Expr)]
            found += [Watch(part, Kind.ARGUMENT) for part in arguments]
            found += [Watch(_size(part) - 1, Kind.ZERO) for part in arguments if _has_high_power(part)]  # A steep step.
        elif node.is_Pow:
            found.append(Watch(node.exp, Kind.ARGUMENT))
        elif node.is_Add:
            found += [Watch(term.as_independent(x)[1], Kind.PEAK) for term in node.args if not term.is_polynomial(x)]
            found += [Watch(term, Kind.PEAK) for term in node.args if _has_high_power(term)]
    free = expression.free_symbols
    usable = [watch for watch in dict.fromkeys(found) if x in watch.part.free_symbols <= free]
    return tuple(sorted((w for w in usable if not isinstance(w.part, sp.Tuple)), key=lambda watch: watch.kind.value))


def _has_high_power(term: sp.Expr) -> bool:
    return any(power.exp.is_Rational and abs(power.exp) > 16 for power in term.atoms(sp.Pow))


def _size(part: sp.Expr) -> sp.Expr:
    return sp.Abs(part, evaluate=False)


def _vanishing(node: sp.Basic) -> list[sp.Expr]:
    """Expressions that vanish where this operation is not smooth."""
    if isinstance(node, Relational):
        return [node.lhs - node.rhs]
    if isinstance(node, sp.Min | sp.Max):
        return [a - b for a, b in itertools.combinations(node.args, 2)]
    if isinstance(node, ExprWithLimits):  # What happens inside is out of sight, so every sum in there is suspect.
        return sorted(node.atoms(sp.Add), key=sp.default_sort_key)
    if node.is_Pow and not (node.exp.is_Integer and node.exp > 0):
        return [node.base] if node.exp.is_Integer else [node.base, *_on_cut(node.base)]
    return _singular(node) if isinstance(node, sp.Function) else []


def _singular(call: sp.Function) -> list[sp.Expr]:
    z = call.args[0] if isinstance(call, sp.Heaviside | sp.atan2 | sp.log) else call.args[-1]
    if isinstance(call, sp.floor | sp.ceiling | sp.frac | sp.Mod):
        return [sp.sin(sp.pi * (call.args[0] / z if isinstance(call, sp.Mod) else z))]
    if isinstance(call, sp.KroneckerDelta):
        return [call.args[0] - z]
    if isinstance(call, sp.tan | sp.sec):
        return [sp.cos(z)]
    if isinstance(call, sp.cot | sp.csc):
        return [sp.sin(z)]
    if isinstance(call, sp.log | sp.arg):
        return [z, *_on_cut(z)]
    if isinstance(call, _SINGULAR_AT_ONE):
        return [z - 1, z + 1]
    return [z] if isinstance(call, _SINGULAR_AT_ZERO) else []


def _on_cut(z: sp.Expr) -> list[sp.Expr]:
    return [sp.im(z, evaluate=False)] if z.has(sp.I) else []


def _factors(part: sp.Expr) -> list[sp.Expr]:
    if part.is_Mul:
        return [factor for argument in part.args for factor in _factors(argument)]
    if part.is_Pow or isinstance(part, sp.Abs):
        return _factors(part.args[0])
    if isinstance(part, sp.RisingFactorial):
        return [part.args[0], sp.Add(*part.args)]
    # These have no zeros, though at a complex argument their real part changes its sign without end.
    return [] if isinstance(part, sp.exp | sp.gamma | sp.factorial) else [part]


def features(values: Sequence[acb], kind: Kind) -> Iterator[tuple[int, int]]:
    """Pairs of indices between which a watched part, sampled in order, has a feature that the samples miss."""
    known = [i for i, value in enumerate(values) if value.is_finite()]
    low, high = [values[i].abs_lower() for i in known], [values[i].abs_upper() for i in known]
    if kind is Kind.PEAK:  # A peak is a dip of the negative.
        low, high = [-size for size in high], [-size for size in low]
    crossed = set()
    if kind is not Kind.PEAK:
        signed = [(i, real > 0) for i in known if not (real := values[i].real).contains(0)]
        for (i, before), (j, after) in itertools.pairwise(signed):
            if before != after and _crosses(values[i], values[j], kind):
                crossed |= {i, j}
                yield i, j
    for k in range(1, len(known) - 1):
        least = high[k]
        if least <= high[k - 1] and least < high[k + 1] and _is_sharp(least, max(low[k - 1], low[k + 1]), kind):
            rises = max(low[max(k - 2, 0) : k]) > least < max(low[k + 1 : k + 3])
            if rises and crossed.isdisjoint(known[k - 1 : k + 2]):
                yield known[k - 1], known[k + 1]


def _crosses(before: acb, after: acb, kind: Kind) -> bool:
    return (before * after.conjugate()).real < 0 and (kind is Kind.ZERO or abs(after - before) > 8)


def _is_sharp(least: arb, neighbour: arb, kind: Kind) -> bool:
    if kind is Kind.PEAK:
        return least < _TOWERING * neighbour
    return neighbour > (2 * least if kind is Kind.ZERO else least + 8)


def locate(watch: Watch, x: sp.Symbol, point: Environment, left: acb, right: acb) -> acb:
    """The place of a feature between two others. A zero is enclosed very tightly, since the value may be singular."""
    curve = Curve([watch.part], x, point)
    exact = watch.kind is Kind.ZERO and curve.rigorous
    goal = 4 * ctx.prec if exact else 48
    with working_precision(max(5 * goal // 2, ctx.prec) + 64):
        left, span = left.mid(), right.mid() - left.mid()
        if left.imag.is_zero() and span.imag.is_zero() and left.real * (left + span).real < 0:
            return acb(0)  # The likeliest place, and any place will do for a split.

        def part(s: arb) -> acb:
            return curve.probe(left + span * s)[0]

        def slope(s: arb) -> arb:
            before, after = abs(part(s - nudge)), abs(part(s + nudge))
            return (before - after) / (before + after) if watch.kind is Kind.PEAK else after - before

        first, nudge = part(arb(0)).conjugate(), arb(2) ** -(goal + 16)
        crosses = watch.kind is not Kind.PEAK and (first * part(arb(1))).real < 0
        share = _upward_crossing((lambda s: -(first * part(s)).real) if crosses else slope, arb(2) ** -goal)
        return left + span * (share if watch.kind is Kind.ZERO else share.mid())


def _upward_crossing(function: Callable[[arb], arb], width: arb) -> arb:
    """Enclose a place in (0, 1) where the function turns positive, by Ridders' method."""
    low, high = arb(0), arb(1)
    below, above = function(low), function(high)
    if not below < 0 < above:
        return arb(0.5)  # Several features lie in there, and a split will tell them apart.
    for _ in range(_MAX_STEPS):
        middle = ((low + high) / 2).mid()
        centre = function(middle)
        guess = (middle - (middle - low) * centre / (centre * centre - below * above).sqrt()).mid()
        guess = guess if low <= guess <= high else middle
        for s in (middle, (guess - width).mid(), (guess + width).mid()):
            if low < s < high:
                value = centre if s is middle else function(s)
                if value < 0:
                    low, below = s, value
                elif value > 0:
                    high, above = s, value
        if high - low < 4 * width:
            return low.union(high)
        if low < middle < high:  # Rounding hides the sign, so ask for less.
            width *= 2**32
    raise NotConverged("a singular point could not be located")


def horizon(expression: sp.Expr, x: sp.Symbol, point: Environment, start: float) -> float:
    """A place from the start onwards beyond which the expression has no features, other than those that recur."""
    watched = [watch for watch in (*watches(expression, x), *_balances(expression, x)) if not watch.recurs]
    watched = [watch for watch in watched if not watch.part.has(ExprWithLimits)]
    last = start
    for watch in watched:
        curve = Curve([watch.part], x, point)
        count = int(4 * curve.spread()) + 24
        places = [start + arb(2) ** k - 1 for k in (*range(count), *(count << j for j in range(1, 5)))]
        values = [curve.probe(acb(place.ceil()))[0] for place in places]
        last = max([last, *(float(places[j]) for _, j in features(values, watch.kind))])
    return last


@lru_cache(maxsize=1024)
def _balances(expression: sp.Expr, x: sp.Symbol) -> tuple[Watch, ...]:
    """Parts that change sign at the distance of poles and steps off the axis.

    That is where one term of a denominator overtakes the others, or an argument passes 1 faster than a square does.
    """
    watched = watches(expression, x)
    sums = [part for part, kind in watched if kind is Kind.ZERO and part.is_Add]
    overtaking = [Watch(_size(term) - _size(total - term), Kind.ZERO) for total in sums for term in total.args[1:]]
    logarithms = [sp.log(_size(part), evaluate=False) for part, kind in watched if kind is Kind.ARGUMENT]
    return (*overtaking, *(Watch(5 * logarithm, Kind.ARGUMENT) for logarithm in logarithms))
