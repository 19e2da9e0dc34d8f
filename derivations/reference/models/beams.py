"""The main beam and the side lobes of a row's gain.

Along the tube the gain is infinite, as 1/(θ ln θ)², though the power there is finite. That spike is no beam: a lobe
is a local maximum away from the axis.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from flint import arb
from numpy.typing import NDArray

from numerics.errors import NotConverged
from numerics.value import MIN_DIGITS, Value

Floats = NDArray[np.float64]
#: The pattern at angles in radians, in doubles.
Powers = Callable[[Floats], Floats]

_STEPS, _STEPS_PER_WAVELENGTH, _MOST_STEPS = 720, 30, 100_000
#: With ten steps to a lobe, a sample misses its top by far less than this factor.
_MISSED = 1.5
#: A maximum is placed to the square root of the rounding error, which this leaves room for.
_ERROR = 1e-7


class Beam(NamedTuple):
    """In degrees, dBi and dB. The width needs half the power on both sides, and a side lobe a second lobe."""

    angle: Value | None = None
    width: Value | None = None
    gain: Value | None = None
    side_lobe_level: Value | None = None


def sample_angles(wavelengths: float) -> Floats:
    """Angles off the axis, in radians, that resolve every lobe of a row of this length."""
    steps = _STEPS + 2 * math.ceil(_STEPS_PER_WAVELENGTH * wavelengths / 2)
    if steps > _MOST_STEPS:
        raise NotConverged(f"the row is {wavelengths:.0f} wavelengths long, and has too many lobes to go through")
    return np.linspace(0, math.pi, steps + 1)[1:-1]


def gain(powers: Powers, theta: Floats) -> Floats:
    """4π times the share of the incident power per steradian."""
    return 2 * powers(theta) / np.sin(theta)


def find_beam(powers: Powers, wavelengths: float, doubt: float) -> Beam:
    """The highest lobe, for a pattern whose field may be off by `doubt`, against an isotropic one."""
    from scipy.optimize import elementwise  # Slow to import.

    theta = sample_angles(wavelengths)
    gains = gain(powers, theta)
    tops = 1 + np.flatnonzero((gains[1:-1] > gains[:-2]) & (gains[1:-1] >= gains[2:]))
    if not tops.size:
        return Beam()
    tops = tops[gains[tops] * _MISSED >= np.sort(gains[tops])[-2:][0]]
    lobes = elementwise.find_minimum(lambda x: -gain(powers, x), (theta[tops - 1], theta[tops], theta[tops + 1]))
    main, *others = np.argsort(lobes.f_x, kind="stable")
    angle, peak = lobes.x[main], -lobes.f_x[main]
    width = _width(powers, theta, gains, angle, peak)

    def decibels(level: float) -> arb:
        return arb(10 * math.log10(level), 10 * (_ERROR + doubt / math.sqrt(level)))

    def degrees(radians: float) -> Value:
        return _value(arb(math.degrees(radians), math.degrees(width or 1) * (_ERROR + 2 * doubt / math.sqrt(peak))))

    return Beam(
        degrees(angle),
        None if width is None else degrees(width),
        _value(decibels(peak)),
        _value(decibels(-lobes.f_x[others[0]]) - decibels(peak)) if others else None,
    )


def _width(powers: Powers, theta: Floats, gains: Floats, angle: float, peak: float) -> float | None:
    """Between the nearest angles on either side where the gain is half its peak."""
    from scipy.optimize import elementwise

    low = np.flatnonzero(gains < peak / 2)
    before, after = low[theta[low] < angle], low[theta[low] > angle]
    if not (before.size and after.size):
        return None
    starts = np.array([before[-1], after[0] - 1])
    edges = elementwise.find_root(lambda x: gain(powers, x) - peak / 2, (theta[starts], theta[starts + 1])).x
    return float(edges[1] - edges[0])


def _value(ball: arb) -> Value:
    return Value.from_ball(ball, MIN_DIGITS, rigorous=False)
