"""The tube and its slots as exact numbers, checked once so that no solver has to."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from numerics.errors import InputError
from numerics.quantities import Quantities, Quantity, listed, read_quantities, read_quantity

#: The speed of light in m/s, and the permeability (H/m, CODATA 2022) and permittivity (F/m) of vacuum.
C = Fraction(299792458)
MU_0 = Fraction("1.25663706127e-6")
EPSILON_0 = 1 / (MU_0 * C**2)

DEFAULT_RADIUS, DEFAULT_FREQUENCY, DEFAULT_WIDTH = "14mm", "9250MHz", "1mm"
MAX_SLOTS = 2000
#: The ranges that the solvers are built for: a radius in metres, the others in radii.
RADIUS_RANGE = (Fraction(1, 10**9), Fraction(10**6))
WIDTH_RANGE = (Fraction(1, 10**9), Fraction(1))
MAX_PERIOD = 200
MAX_LENGTH = 10**5

# The first two zeros of J0 over 2π, which are the radius in wavelengths at the TM01 and TM02 cut-offs.
_TM01 = Fraction("0.38273987478100617842097420203307855087584172658851362100809")
_TM02 = Fraction("0.878547717505434916532066395174246414610455697623668632921677")


@dataclass(frozen=True, init=False)
class Guide:
    """A perfectly conducting tube without wall thickness, in vacuum, at a frequency where TM01 is its only TM0n mode.

    The radius (m) and the frequency (Hz) are exact. The properties are doubles, for estimates and plots.

    >>> Guide().radius, round(Guide().beta_1, 4)
    (Fraction(7, 500), 89.8768)
    """

    radius: Fraction
    frequency: Fraction

    def __init__(self, radius: Quantity = DEFAULT_RADIUS, frequency: Quantity = DEFAULT_FREQUENCY) -> None:
        object.__setattr__(self, "radius", read_quantity("radius", radius, "m"))
        object.__setattr__(self, "frequency", read_quantity("frequency", frequency, "Hz"))
        if not RADIUS_RANGE[0] <= self.radius <= RADIUS_RANGE[1]:
            cause = "is not positive" if self.radius <= 0 else "is out of range"
            raise InputError(f"radius: {length_text(self.radius)} {cause}; give 1 nm to 1000 km")
        lowest, highest = self.band
        if not lowest < self.frequency < highest:
            cause = (
                "is below the TM01 cut-off, so no wave travels"
                if self.frequency <= lowest
                else "is above the TM02 cut-off, so a second mode travels"
            )
            raise InputError(
                f"frequency: {frequency_text(self.frequency)} {cause}; a radius of {length_text(self.radius)} "
                f"needs a frequency between {frequency_text(lowest)} and {frequency_text(highest)}"
            )

    @property
    def band(self) -> tuple[Fraction, Fraction]:
        """The cut-off frequencies of TM01 and TM02 in Hz, to 60 digits."""
        return _TM01 * C / self.radius, _TM02 * C / self.radius

    @property
    def k(self) -> float:
        """The wavenumber of free space in 1/m."""
        return 2 * math.pi * float(self.frequency / C)

    @property
    def beta_1(self) -> float:
        """The phase constant of TM01 in the closed tube, in 1/m."""
        return self.k * math.sqrt(1 - (self.band[0] / self.frequency) ** 2)

    @property
    def wavelength(self) -> float:
        """The wavelength of free space in m."""
        return float(C / self.frequency)

    @property
    def guide_wavelength(self) -> float:
        """The wavelength of TM01 in the closed tube, in m."""
        return 2 * math.pi / self.beta_1


@dataclass(frozen=True)
class Row:
    """Slots that do not touch, from left to right: their centres and widths in m. Made by `read_row`."""

    positions: tuple[Fraction, ...]
    widths: tuple[Fraction, ...]

    def __len__(self) -> int:
        return len(self.positions)


def read_width(guide: Guide, width: Quantity = DEFAULT_WIDTH) -> Fraction:
    """The exact width of a slot in m.

    >>> read_width(Guide(), "0.5 mm")
    Fraction(1, 2000)
    """
    exact = read_quantity("width", width, "m")
    narrowest, widest = (guide.radius * share for share in WIDTH_RANGE)
    if not narrowest <= exact <= widest:
        cause = "is not positive" if exact <= 0 else "is out of range"
        raise InputError(
            f"width: {length_text(exact)} {cause}; give {length_text(narrowest)} to {length_text(widest)} "
            "(a billionth of the radius to the radius; a number without a unit is in metres)"
        )
    return exact


def read_period(guide: Guide, period: Quantity, width: Fraction) -> Fraction:
    """The exact period in m of a tube with slots of this width.

    >>> read_period(Guide(), "2cm", Fraction(1, 1000))
    Fraction(1, 50)
    """
    exact = read_quantity("period", period, "m")
    longest = MAX_PERIOD * guide.radius
    if not width < exact <= longest:
        cause = "is not above the width, so no wall is left" if exact <= width else "is out of range"
        raise InputError(
            f"period: {length_text(exact)} {cause}; give more than {length_text(width)} and at most "
            f"{length_text(longest)} ({MAX_PERIOD} radii; a number without a unit is in metres)"
        )
    return exact


def read_row(guide: Guide, positions: Quantities, width: Quantities = DEFAULT_WIDTH) -> Row:
    """Slots at these centres, sorted from left to right, each keeping its width. A text may list several with commas.

    >>> read_row(Guide(), "20mm, 0", ["2mm", "1mm"])
    Row(positions=(Fraction(0, 1), Fraction(1, 50)), widths=(Fraction(1, 1000), Fraction(1, 500)))
    """
    given = listed(positions)
    if not 1 <= len(given) <= MAX_SLOTS:
        raise InputError(f"positions: {len(given)} slots are given; give 1 to {MAX_SLOTS}")
    centres = read_quantities("positions", given, "m")
    widths = [read_width(guide, each) for each in read_quantities("width", width, "m")]
    if len(widths) == 1:
        widths *= len(centres)
    if len(widths) != len(centres):
        raise InputError(
            f"width: {len(widths)} widths are given for {len(centres)} positions; give one, or one each, "
            "or sweep the width with a range FIRST:LAST:COUNT (from Python, also sweep=('width', values))"
        )
    slots = sorted(zip(centres, widths, strict=True))
    for (left, left_width), (right, right_width) in pairwise(slots):
        needed = (left_width + right_width) / 2
        if right - left <= needed:
            raise InputError(
                f"positions: the slots at {length_text(left)} and {length_text(right)} "
                f"{'touch' if right - left == needed else 'overlap'}; "
                f"their centres must be more than {length_text(needed)} apart"
            )
    length = slots[-1][0] - slots[0][0]
    if length > MAX_LENGTH * guide.radius:
        raise InputError(
            f"positions: the row is {length_text(length)} long; give at most {length_text(MAX_LENGTH * guide.radius)} "
            f"({MAX_LENGTH} radii; a number without a unit is in metres)"
        )
    return Row(*zip(*slots, strict=True))


def length_text(metres: Fraction) -> str:
    """A length for a message.

    >>> length_text(Fraction(7, 500))
    '14 mm'
    """
    return f"{_short(metres * 1000)} mm" if abs(metres) < 1 else f"{_short(metres)} m"


def frequency_text(hertz: Fraction) -> str:
    """A frequency for a message.

    >>> frequency_text(Fraction(9250000000))
    '9.25 GHz'
    """
    return f"{_short(hertz / 10**9)} GHz" if abs(hertz) >= 10**6 else f"{_short(hertz)} Hz"


def _short(number: Fraction) -> str:
    if number == 0 or 1e-300 < abs(number) < 1e300:
        return f"{float(number):.9g}"
    return f"{Decimal(number.numerator) / number.denominator:.3e}"
