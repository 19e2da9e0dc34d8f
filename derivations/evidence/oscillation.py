"""Bounds on an expression that oscillates on the way to a point. Samples along the way miss its crests and poles."""

from collections.abc import Iterable

import sympy as sp
from flint import acb, arb

from derivations.claims.domain import Point
from numerics.errors import NotConverged
from numerics.precision import working_precision
from numerics.program import Program, to_ball

#: Exponents of 2, for distances at which an envelope is taken.
NEAR, FAR, REMOTE = 40, 400, 10**7
_WAVES = (sp.sin, sp.cos, sp.exp, sp.floor, sp.ceiling, sp.frac, sp.besselj, sp.bessely)
_POLES_ALL_ALONG = (sp.tan, sp.cot, sp.sec, sp.csc)
_POLES_TO_THE_LEFT = (sp.gamma, sp.factorial, sp.polygamma, sp.zeta, sp.airyai, sp.airybi)
_BITS = 2000


class Envelope:
    """An expression as its variable tends to a target from one side, each wave being anywhere within its swing."""

    def __init__(self, body: sp.Expr, variable: sp.Symbol, target: sp.Expr, way: int, point: Point) -> None:
        self._approach = variable, target, way, point
        self._swings: dict[sp.Symbol, acb] = {}
        self._body = body.replace(lambda node: isinstance(node, sp.Function) and node.has(variable), self._swinging)

    @property
    def oscillates(self) -> bool:
        """Whether some function's argument runs through infinitely many periods."""
        return bool(self._swings)

    def at(self, exponent: int) -> acb:
        """An enclosure of all that the expression can be at about this distance; not finite near poles."""
        return self._value(self._body, exponent)

    def _value(self, expression: sp.Expr, exponent: int) -> acb:
        variable, target, way, point = self._approach
        with working_precision(_BITS):
            try:
                step = acb(arb((1, exponent)))
                x = step * int(sp.sign(target)) if target.is_infinite else to_ball(target.xreplace(point)) + way / step
                return Program([expression])({**point, **self._swings, variable: x})[0]
            except (NotConverged, KeyError):
                return acb("nan")

    def _swing(self, ball: acb) -> sp.Symbol:
        self._swings[name := sp.Dummy()] = ball
        return name

    def _swinging(self, call: sp.Expr) -> sp.Expr:
        if not isinstance(call, (*_WAVES, *_POLES_ALL_ALONG, *_POLES_TO_THE_LEFT, sp.Mod)):
            return call
        argument = call.args[0 if isinstance(call, (sp.Mod, sp.zeta)) else -1]
        near, far = (self._value(argument, exponent) for exponent in (NEAR, FAR))
        if isinstance(call, sp.exp):
            near, far = near * acb(0, 1), far * acb(0, 1)
        if not abs(far.real) > 1.2 * abs(near.real).upper() or abs(far.imag) > 1.2 * abs(near.imag).upper() + 1:
            return call
        if isinstance(call, _POLES_TO_THE_LEFT) and far.real > 0:
            return call
        return self._within_its_swing(call, argument, far.imag.is_zero())

    def _within_its_swing(self, call: sp.Expr, argument: sp.Expr, is_real: bool) -> sp.Expr:
        unit = arb(0, 1)
        if isinstance(call, sp.exp):
            return sp.exp(sp.re(argument, evaluate=False), evaluate=False) * self._swing(acb(unit, unit))
        if isinstance(call, (sp.sin, sp.cos, sp.besselj, sp.bessely)):
            height = sp.cosh(sp.im(argument, evaluate=False), evaluate=False)
            wave = self._swing(acb(unit)) if is_real else height * self._swing(acb(unit, unit))
            return wave if isinstance(call, (sp.sin, sp.cos)) else wave / sp.sqrt(argument)
        if isinstance(call, (*_POLES_ALL_ALONG, *_POLES_TO_THE_LEFT)):
            return self._swing(acb("nan"))
        share = self._swing(acb((unit + 1) / 2))
        if isinstance(call, (sp.floor, sp.ceiling)):
            return argument + share * (1 if isinstance(call, sp.ceiling) else -1)
        return share * (call.args[1] if isinstance(call, sp.Mod) else 1)


def unsteady_limit(expressions: Iterable[sp.Expr], point: Point) -> sp.Expr | None:
    """The body of a limit whose oscillation is not seen to die out."""
    for limit in sorted(set().union(*(e.atoms(sp.Limit) for e in expressions)), key=sp.default_sort_key):
        body, variable, target, sides = limit.args
        for way in ({"+": 1, "-": -1}[side] for side in str(sides)) if limit.free_symbols <= point.keys() else ():
            envelope = Envelope(body, variable, target, way, point)
            if envelope.oscillates and not any(_is_narrow(envelope.at(exponent)) for exponent in (REMOTE, FAR)):
                return body
    return None


def _is_narrow(ball: acb) -> bool:
    return ball.is_finite() and bool(ball.rad() < 1e-6 * abs(ball.mid()) or ball.rad() < 1e-6 * ball.contains(0))
