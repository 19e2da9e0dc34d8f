"""An integral over all axial wavenumbers, on a path that leaves the real axis.

The path passes above k on the right and below −k on the left, as a slight loss would have it. Up to 2k it keeps within
1/|z| of the axis, so that exp(−jγz) does not grow. Beside the slot it then turns to where that factor decays.
"""

from collections.abc import Callable
from itertools import count

import sympy as sp
from flint import acb, arb

from derivations.claims.kinds import Side
from derivations.reference.values.harmonics import MAX_DIGITS, Exact, accurate
from derivations.thesis.symbols import d, gamma_n, k, z
from numerics.errors import InputError, NotConverged
from numerics.precision import bits_for, working_precision
from numerics.value import Value, is_settled

#: Runs from 0 to 1 along each leg of the path.
_ALONG = sp.Dummy("t", positive=True)
_SPARE_DIGITS, _MOST_HALVINGS = 12, 9


def round_the_poles(form: Side) -> Side:
    """The form with this path in place of the real axis, if it is such an integral."""
    if not (isinstance(form, sp.Integral) and form.limits == ((gamma_n, -sp.oo, sp.oo),)):
        return form
    t, corner = _ALONG, k + sp.I * k / sp.sqrt(4 + (k * z) ** 2)
    beside = z - (abs(z + d / 2) - abs(z - d / 2)) / 2
    slope = beside / (abs(beside) + d)
    rise, fall, out = corner * t, corner + (2 * k - corner) * t, k * t / (1 - t)

    def leg(case: int, path: sp.Expr) -> sp.Expr:
        """Off the axis the outgoing root of βₙ is also the decaying one. Each case serves away from its own cut."""
        term = form.function.replace(lambda part: part.is_Piecewise, lambda cases: cases.args[case].expr)
        return term.subs(gamma_n, path) * path.diff(t)

    right = leg(0, rise) + leg(-1, fall) + leg(-1, 2 * k + out * (1 - sp.I * slope))
    left = leg(0, -rise) + leg(-1, -fall) + leg(-1, -2 * k - out * (1 + sp.I * slope))
    return sp.Integral(right - left, (t, 0, 1))


def is_spectral_integral(form: sp.Basic) -> bool:
    """Whether `round_the_poles` has made this."""
    return isinstance(form, sp.Integral) and form.variables == [_ALONG]


def spectral_integral(form: sp.Integral, values: Exact, digits: int) -> Value:
    """By the tanh-sinh rule. The error is taken as the distance from the rule with twice the step."""
    if digits > MAX_DIGITS:
        raise InputError(f"digits: a whole integral over the wavenumbers is limited to {MAX_DIGITS}")
    aim = digits + _SPARE_DIGITS

    def weighted(u: arb) -> acb:
        t = 1 / (1 + (-arb.pi() * u.sinh()).exp())
        return accurate(form.function, {**values, _ALONG: acb(t.mid())}, aim) * arb.pi() * u.cosh() * t * (1 - t)

    with working_precision(3 * bits_for(aim)):
        middle = weighted(arb(0))
        tolerance, step = abs(middle) * arb(10) ** -aim, arb(1) / 4
        total = step * (middle + _both_ways(weighted, step, step, tolerance))
        for _ in range(_MOST_HALVINGS):
            coarse, total = total, (total + step * _both_ways(weighted, step / 2, step, tolerance)) / 2
            step /= 2
            error = arb(0, (abs(total - coarse) + 8 * tolerance).upper())
            if is_settled(ball := total + acb(error, error), digits):
                return Value.from_ball(ball, digits, rigorous=False)
    raise NotConverged("the integral does not settle: the point is too near the slot, or too far from the tube")


def _both_ways(function: Callable[[arb], acb], first: arb, step: arb, tolerance: arb) -> acb:
    total = acb(0)
    for sign in (1, -1):
        for node in count():
            u = first + node * step
            total += (part := function(sign * u))
            if u > 2 and abs(part) < tolerance:
                break
            if u > 6:
                raise NotConverged("the integrand does not decay")
    return total
