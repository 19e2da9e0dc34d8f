"""The ladder of ever finer runs that decides which digits hold."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np
from flint import acb, arb

from numerics.antenna.galerkin.arithmetic import Arithmetic, Balls, Doubles, LongDoubles, Number, as_ball
from numerics.errors import NotConverged
from numerics.precision import bits_for, working_precision
from numerics.value import is_settled

MAX_DIGITS = 100
#: The most digits that doubles and long doubles are tried for, and those that doubles settle nearly always.
DOUBLE_DIGITS, _LONG_DOUBLE_DIGITS, _SURE_IN_DOUBLES = 12, 15, 10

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

    @property
    def is_arb(self) -> bool:
        return isinstance(self.arithmetic, Balls)

    @property
    def noise(self) -> arb:
        """The relative error that rounding alone leaves."""
        return arb(2) ** (8 - self.bits) if isinstance(self.arithmetic, Balls) else arb(self.arithmetic.epsilon)

    def terms(self, ratio: float, phase: float) -> int:
        """The n at which both ratio⁻²ⁿ and ((phase/2)ⁿ/n!)² are negligible."""
        geometric = math.ceil(self.nepers / (2 * math.log(ratio)))
        rate = math.log(max(phase, 1e-300) / 2)
        return next(n for n in count(geometric) if 2 * (math.lgamma(n + 1) - n * rate) > self.nepers)


#: Good enough to steer a solution in a finer arithmetic, which then only has to compute residuals.
STEERING = Level(Doubles(), 15)


def ladder(digits: int, is_easy: bool = False) -> Iterator[Level]:
    """Doubles and long doubles as far as they reach, then Arb.

    Doubles seldom settle their last two digits, so for those they are tried only if the problem is an easy one.

    >>> [(level.digits, level.is_double) for level in ladder(10)][:3]
    [(12, True), (14, True), (16, True)]
    """
    if digits <= (DOUBLE_DIGITS if is_easy or not LongDoubles.is_available else _SURE_IN_DOUBLES):
        for rung, aim in enumerate(range(digits + 2, 17, 2)):
            yield Level(Doubles(jitter=0.0 if rung % 2 else Doubles.epsilon), aim, 2 * rung)
    if digits <= _LONG_DOUBLE_DIGITS and LongDoubles.is_available:
        yield Level(LongDoubles(jitter=LongDoubles.epsilon), 17, 1)
        yield Level(LongDoubles(), 19, 2)
        yield Level(LongDoubles(jitter=-LongDoubles.epsilon), 20, 3)
    first, extra = (21, 4) if digits <= _LONG_DOUBLE_DIGITS else (digits + 3, 0)  # Beyond every rung before it.
    for rung, more in enumerate((0, 3, 9, 21, 45)):
        yield Level(Balls(), first + more, extra + 2 * rung)


def settle(
    run: Callable[[Level], Sequence[Number]],
    digits: int,
    wanted: Callable[[list[acb]], dict[str, acb | arb]],
    is_easy: bool = False,
    is_steered: bool = False,
) -> tuple[dict[str, acb | arb], list[acb]]:
    """Climb the ladder until all that is `wanted` from the results of `run` rounds to these digits beyond doubt.

    Returns what is wanted and the results of the last run, as balls whose radii are the estimated errors.
    A run that `is_steered` solves at the level STEERING anyway, so that level is a first rung at no cost.
    """
    before: list[acb] = []
    doubtful: list[str] = []
    levels = list(ladder(digits, is_easy))
    if is_steered and not levels[0].is_double:
        levels.insert(0, STEERING)
    for level in levels:
        with working_precision(level.bits), np.errstate(all="ignore"):
            results = [as_ball(number).mid() for number in run(level)]
            if before:
                balls = [_ball(new, old, level.noise) for new, old in zip(results, before, strict=True)]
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
