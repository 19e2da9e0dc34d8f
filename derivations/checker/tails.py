"""What an expression does beyond the reach of samples, on the way out to the edge of the domain."""

from collections.abc import Iterable
from functools import partial

import sympy as sp

from derivations.checker.time_limits import attempt
from derivations.claims.constants import at_point, sign_of
from derivations.evidence.oscillation import FAR, NEAR, REMOTE, Envelope
from derivations.evidence.rays import Ray, T
from derivations.proof.closed_forms import GIVING_UP
from numerics.precision import working_precision
from numerics.program import compiled, to_ball

_LIMIT_SECONDS = 1.5
_WHOLE_PERIODS = (1, 2, 12)
_PERIODS = (2 * sp.pi, 4 * sp.pi, 12 * sp.pi, *_WHOLE_PERIODS)


def sign_far_out(margin: sp.Expr, ray: Ray) -> int | None:
    """The sign that the margin keeps from some point on; 1 also if it only repeats what the samples saw."""
    along = at_point(margin, ray.path)
    if not along.has(T) or (ray.is_unbounded and _is_periodic(along, _WHOLE_PERIODS if ray.counters else _PERIODS)):
        return 1
    if along.has(sp.Integral, sp.Sum, sp.Product, sp.Limit):
        return None
    envelope = Envelope(along, T, sp.oo, 1, {})
    if envelope.oscillates:  # SymPy's limits do not mind crests and poles.
        return 1 if all(envelope.at(exponent).real > 0 for exponent in (NEAR, FAR, REMOTE)) else None
    quotient = _as_logarithm(along) if ray.is_unbounded else None
    signs = (attempt(_LIMIT_SECONDS, partial(_by_limit, form)) for form in (quotient, along) if form is not None)
    return next(filter(None, signs), None)


def _as_logarithm(margin: sp.Expr) -> sp.Expr | None:
    """log a − log b for a − b, where a power or a factorial makes that much the easier limit."""
    if not (margin.is_Add and len(margin.args) == 2):
        return None
    plus, minus = sorted(margin.rewrite(sp.gamma).args, key=lambda term: term.could_extract_minus_sign())
    grows_fast = margin.has(sp.factorial, sp.gamma, sp.binomial) or any(p.exp.has(T) for p in margin.atoms(sp.Pow))
    if not (grows_fast and plus.is_positive and minus.is_negative):
        return None
    difference = sp.expand_log(sp.log(plus)) - sp.expand_log(sp.log(-minus))
    return difference.replace(
        lambda e: e.func is sp.log and e.args[0].func is sp.gamma, lambda e: sp.loggamma(*e.args[0].args)
    )


def suits_gruntz(calls: Iterable[sp.Expr]) -> bool:
    """Gruntz's algorithm for limits is at home in powers, exponentials and logarithms."""
    return all(isinstance(call, (sp.exp, sp.log, sp.Abs)) for call in calls)


def exact_limit(limit: sp.Limit) -> sp.Expr | None:
    """By Gruntz's algorithm, if it suits the limit and that has no parameters."""
    if limit.free_symbols or not suits_gruntz(limit.atoms(sp.Function)):
        return None
    try:
        value = attempt(2 * _LIMIT_SECONDS, limit.doit)
    except GIVING_UP:
        return None
    return value if value is not None and value.is_number and not value.has(sp.AccumBounds, sp.Limit, sp.nan) else None


def late_turn(expressions: Iterable[sp.Expr]) -> sp.Expr | None:
    """The body of a limit whose exact value is not the one that its samples settle on."""
    for limit in sorted(set().union(*(e.atoms(sp.Limit) for e in expressions)), key=sp.default_sort_key):
        if (value := exact_limit(limit)) is not None:
            with working_precision(128):
                if value.is_infinite or not compiled(limit)({})[0].overlaps(to_ball(value)):
                    return limit.args[0]
    return None


def _is_periodic(along: sp.Expr, periods: Iterable[sp.Expr]) -> bool:
    def spread(shift: sp.Expr) -> sp.Expr:
        return sp.expand_power_exp(sp.expand_mul(along.xreplace({T: T + shift})))

    return any(spread(period) == spread(sp.S.Zero) for period in periods)


def _by_limit(along: sp.Expr) -> int | None:
    try:
        if sp.cancel(along) == 0:
            return 1
        value = sp.limit(along, T, sp.oo)
        value = sp.limit(1 / along, T, sp.oo) if value == 0 else value
    except GIVING_UP:
        return None
    if value in (sp.oo, -sp.oo):
        return int(sp.sign(value))
    return sign_of(value) or None if value.is_number and not value.has(sp.AccumBounds, sp.Limit) else None
