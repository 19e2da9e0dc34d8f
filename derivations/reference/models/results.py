"""What `slot`, `array` and `dispersion` return. A quantity that a model does not have is None."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from derivations.reference.ranges import read_values
from numerics.errors import InputError
from numerics.quantities import Quantity
from numerics.value import Value


@dataclass(frozen=True, kw_only=True)
class _Result:
    model: str
    #: In m and Hz, exactly as they were read.
    radius: Fraction
    frequency: Fraction
    #: The phase constant (1/m) and the wave impedance (Ω) of TM01 in the closed tube.
    beta_1: Value
    Z_1: Value
    #: What a reader of these values has to be told.
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Array(_Result):
    """A row of slots as a two-port of transverse electric fields, with its ports at the first and the last centre."""

    #: In m, from left to right.
    positions: tuple[Fraction, ...]
    widths: tuple[Fraction, ...]
    #: The waves that leave the two ports, for a unit wave from the left; a load acts on both.
    S11: Value
    S21: Value
    #: None if the row ends in a load that is not matched.
    S12: Value | None = None
    S22: Value | None = None
    #: Shares of the incident power. What is transmitted ends in the load.
    radiated: Value
    reflected: Value | None = None
    transmitted: Value | None = None
    #: The input impedance over Z₁, as in (II.87); None also where it is infinite.
    Z_i: Value | None = None
    #: ∫E_z dz over each slot in peak volts, when 1 W arrives with its transverse fields positive at the first centre.
    voltages: tuple[Value, ...]
    _pattern: Callable[[Sequence[Fraction]], list[Value]] = field(repr=False, compare=False)

    def pattern(self, degrees: Quantity | Iterable[Quantity]) -> list[Value | None]:
        """The share of the incident power radiated per radian of θ, from +z; None on the axis, where it is infinite."""
        angles = read_angles(degrees)
        off_axis = iter(self._pattern([angle for angle in angles if angle % 180]))
        return [next(off_axis) if angle % 180 else None for angle in angles]


@dataclass(frozen=True, kw_only=True)
class Slot(Array):
    """An array of one, with the quantities of the thesis's line model."""

    #: The radiated power per peak volt squared (II.29), in A/V, and the amplitude of the launched waves (II.52).
    Y: Value | None = None
    a_1: Value | None = None
    #: The series admittance times Z₁ (II.67).
    Y_s: Value
    #: The phase of −voltage in radians, which (II.51) takes to be zero.
    zeta: Value

    @property
    def width(self) -> Fraction:
        """In m."""
        return self.widths[0]

    @property
    def voltage(self) -> Value:
        """The only one of `voltages`."""
        return self.voltages[0]


@dataclass(frozen=True, kw_only=True)
class Mode(_Result):
    """A wave on the endless periodic tube, which repeats with the factor exp(−γl)."""

    #: In m.
    width: Fraction
    period: Fraction
    #: α + jβ in 1/m.
    gamma: Value
    #: For each harmonic n that radiates, the angle of its cone from +z in radians.
    beams: Mapping[int, Value] = field(hash=False)
    #: What is left of the solver's equations at the root, relative to their size. (II.81) is solved in closed form.
    residual: float | None = None
    #: The slot's admittance, the T-section (II.72), (II.74) and its impedance (II.75), all reduced to Z₁.
    Y_s: Value | None = None
    Z_11: Value | None = None
    Z_12: Value | None = None
    Z_0: Value | None = None
    _slot_field: Callable[[Sequence[Fraction]], list[Value]] | None = field(default=None, repr=False, compare=False)

    def slot_field(self, z: Quantity | Iterable[Quantity]) -> list[Value]:
        """E_z in V/m at these distances from a slot's centre, scaled so that its largest Chebyshev term is 1 V."""
        if self._slot_field is None:
            raise InputError(f"model: {self.model} has no slot field, as it takes a slot for a point")
        places = read_values("z", z, "m")
        if any(abs(place) >= self.width / 2 for place in places):
            raise InputError(f"z: a point is not inside the slot, whose edges are at ±{float(self.width / 2):g} m")
        return self._slot_field(places)


def read_angles(degrees: Quantity | Iterable[Quantity]) -> list[Fraction]:
    """Exact angles from +z, in degrees.

    >>> [int(angle) for angle in read_angles("0:180:3") + read_angles("30, 45°")]
    [0, 90, 180, 30, 45]
    """
    angles = read_values("pattern", degrees.replace("deg", "°") if isinstance(degrees, str) else degrees, "°")
    if not all(0 <= angle <= 180 for angle in angles):
        raise InputError("pattern: an angle is not from 0 to 180; give degrees from the +z axis")
    return angles
