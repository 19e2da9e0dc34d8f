"""Angles from the +z axis, given in degrees or in radians."""

import math
from fractions import Fraction

from flint import arb

from derivations.reference.ranges import read_values
from numerics.errors import InputError
from numerics.precision import bits_for, working_precision
from numerics.quantities import Quantities

_GUARD_DIGITS = 40


def read_angles(degrees: Quantities | None, radians: Quantities | None = None, digits: int = 12) -> list[Fraction]:
    """The angles in degrees: exact, or to far more than these digits if they are given in radians.

    >>> [round(angle) for angle in read_angles("0:180:3") + read_angles("30, 45°") + read_angles(None, [1, math.pi])]
    [0, 90, 180, 30, 45, 57, 180]
    """
    if degrees is not None and radians is None:
        angles = read_values("pattern", degrees, "°")
    elif radians is not None and degrees is None:
        with working_precision(bits_for(digits + _GUARD_DIGITS)):
            mantissa, exponent = (180 / arb.pi()).mid().man_exp()
        radian = int(mantissa) * Fraction(2) ** int(exponent)
        # The double nearest to π stands for the axis.
        angles = [Fraction(180) if float(x) == math.pi else x * radian for x in read_values("pattern", radians, "rad")]
    else:
        raise InputError("pattern: give the angles either as degrees= or as radians=")
    if not all(0 <= angle <= 180 for angle in angles):
        end, unit = ("180", "degrees") if radians is None else ("π", "radians")
        raise InputError(f"pattern: an angle is not from 0 to {end}; give {unit} from the +z axis")
    return angles
