"""The ladder of ever finer runs that decides which digits hold."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from flint import acb, arb

from numerics.antenna.arithmetic import Arithmetic, Balls, Doubles, Number
from numerics.errors import NotConverged
from numerics.precision import bits_for, working_precision
from numerics.value import is_settled

MAX_DIGITS = 100
DOUBLE_DIGITS = 12

_EPSILON = 2.0**-52
_GUARD_BITS = 30
#: The error of a run is taken as this many times its distance from the run before.
_SAFETY = 8


@dataclass(frozen=True)
class Level:
    """One rung of the ladder: an arithmetic, and the digits that every quadrature, series and basis aims at."""

    arithmetic: Arithmetic
    digits: int
    #: Basis functions on top of those that the digits call for, so that no two rungs share a basis.
    extra: int = 0

    @property
    def nepers(self) -> float:
        """What has decayed by exp(−nepers) is dropped."""
        return self.digits * math.log(10)

    @property
    def bits(self) -> int:
        return bits_for(max(self.digits, 17)) + _GUARD_BITS

    @property
    def is_double(self) -> bool:
        return isinstance(self.arithmetic, Doubles)

    def terms(self, ratio: float, phase: float) -> int:
        """The n at which both ratio⁻²ⁿ and ((phase/2)ⁿ/n!)² are negligible."""
        geometric = math.ceil(self.nepers / (2 * math.log(ratio)))
        rate = math.log(max(phase, 1e-300) / 2)
        return next(n for n in count(geometric) if 2 * (math.lgamma(n + 1) - n * rate) > self.nepers)


#: Good enough to steer a solution in Arb, which then only has to compute residuals.
STEERING = Level(Doubles(), 15)


def ladder(digits: int) -> Iterator[Level]:
    """Doubles as far as they reach, then Arb.

    >>> [(level.digits, level.is_double) for level in ladder(12)][:4]
    [(14, True), (16, True), (18, False), (21, False)]
    """
    if digits <= DOUBLE_DIGITS:
        for rung, aim in enumerate(range(digits + 2, 17, 2)):
            yield Level(Doubles(jitter=0.0 if rung % 2 else _EPSILON), aim, 2 * rung)
    for rung, more in enumerate((0, 3, 9, 21, 45)):
        yield Level(Balls(), max(digits + 3, 18) + more, 2 * rung)


def settle(
    run: Callable[[Level], Sequence[Number]],
    digits: int,
    wanted: Callable[[list[acb]], dict[str, acb | arb]],
) -> tuple[dict[str, acb | arb], list[acb]]:
    """Climb the ladder until all that is `wanted` from the results of `run` rounds to these digits beyond doubt.

    Returns what is wanted and the results of the last run, as balls whose radii are the estimated errors.
    """
    before: list[acb] = []
    doubtful: list[str] = []
    for level in ladder(digits):
        with working_precision(level.bits), np.errstate(all="ignore"):
            results = [acb(number).mid() for number in run(level)]
            if before:
                noise = arb(_EPSILON) if level.is_double else arb(2) ** (8 - level.bits)
                balls = [_ball(new, old, noise) for new, old in zip(results, before, strict=True)]
                values = wanted(balls)
                doubtful = [name for name, ball in values.items() if not is_settled(ball, digits)]
                if not doubtful:
                    return values, balls
        before = results
    raise NotConverged(
        f"{digits} digits of {' and '.join(doubtful)} do not settle, even when computed with {level.digits}: "
        "a part is zero or nearly so, or the geometry is singular"
    )


def _ball(new: acb, old: acb, noise: arb) -> acb:
    # Both parts get the larger error, since either difference alone may be small by chance.
    error = arb(0, (_SAFETY * abs(new - old) + 4 * noise * abs(new)).upper())
    return new + acb(error, error)
