"""What `slot`, `array` and `dispersion` return. A quantity that a model does not have is None."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from flint import acb, arb

from derivations.reference.models import listing, networks
from derivations.reference.models.angles import read_angles
from derivations.reference.ranges import read_values
from numerics.antenna.geometry import C
from numerics.errors import InputError
from numerics.quantities import Quantities
from numerics.value import Value, computed

if TYPE_CHECKING:
    from derivations.reference.models.beams import Beam, Powers


def _in_decibels(port: str) -> Any:
    def decibels(row: "Array") -> Value | None:
        wave = getattr(row, port)
        return _unless_infinite(lambda z: 20 * abs(z).log() / arb.const_log10(), wave)

    return property(decibels, doc=f"20 log₁₀ |{port}|.")


def _in_degrees(port: str) -> Any:
    def degrees(row: "Array") -> Value | None:
        wave = getattr(row, port)
        if wave and wave.im == "0":  # Noise in the imaginary part would straddle the cut at ±180°.
            return computed(lambda _: arb(0 if wave > 0 else 180), wave)
        return computed(lambda z: z.arg() * 180 / arb.pi(), wave) if wave else None

    return property(degrees, doc=f"The phase of {port} in degrees, above −180 and up to 180.")


def _unless_infinite(function: Callable[..., acb | arb], value: Value | None, *more: Fraction) -> Value | None:
    try:
        return None if value is None else computed(function, value, *more)
    except ZeroDivisionError:
        return None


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

    def _repr_html_(self) -> str:
        return listing.result_html(self)


@dataclass(frozen=True, kw_only=True)
class Array(_Result):
    """A row of slots as a two-port of transverse electric fields, with its ports at the first and the last centre."""

    #: In m, from left to right.
    positions: tuple[Fraction, ...]
    widths: tuple[Fraction, ...]
    #: The load as it was given, and its position in m; None for a matched one.
    load: str | complex = "matched"
    load_at: Fraction | None = None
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
    #: Makes the pattern in doubles, and tells how far its field may be off.
    _far_field: Callable[[], tuple["Powers", float]] = field(repr=False, compare=False)

    S11_db, S21_db, S12_db, S22_db = map(_in_decibels, listing.PORTS)
    S11_deg, S21_deg, S12_deg, S22_deg = map(_in_degrees, listing.PORTS)

    @property
    def return_loss_db(self) -> Value | None:
        """−20 log₁₀ |S11|."""
        decibels = self.S11_db
        return None if decibels is None else -decibels

    @property
    def vswr(self) -> Value | None:
        """The voltage standing wave ratio, (1 + |S11|)/(1 − |S11|)."""
        return _unless_infinite(lambda z: (1 + abs(z)) / (1 - abs(z)), self.S11)

    def pattern(self, degrees: Quantities | None = None, *, radians: Quantities | None = None) -> list[Value | None]:
        """The share of the incident power radiated per radian of θ, from +z; None on the axis, where it is infinite."""
        return self._off_axis(read_angles(degrees, radians, self.beta_1.digits))

    def gain_dbi(self, degrees: Quantities | None = None, *, radians: Quantities | None = None) -> list[Value | None]:
        """The realized gain, 10 log₁₀(2·pattern/sin θ); None on the axis and in an exact null."""
        angles = read_angles(degrees, radians, self.beta_1.digits)
        return [*map(gain_of, self._off_axis(angles), angles)]

    @property
    def beam_angle_deg(self) -> Value | None:
        """From +z, at the highest local maximum of the gain; None if the gain only rises towards the axis."""
        return self._beam.angle

    @property
    def beam_width_deg(self) -> Value | None:
        """Between the half-power points of the beam; None if the gain does not fall that far on both sides."""
        return self._beam.width

    @property
    def beam_gain_dbi(self) -> Value | None:
        """The realized gain at the top of the beam."""
        return self._beam.gain

    @property
    def side_lobe_level_db(self) -> Value | None:
        """The next highest local maximum of the gain, against the beam."""
        return self._beam.side_lobe_level

    def to_network(self) -> Any:
        """A `skrf.Network` with this one frequency; see `Sweep.to_network`."""
        return networks.network([self])

    def _off_axis(self, angles: Sequence[Fraction]) -> list[Value | None]:
        powers = iter(self._pattern([angle for angle in angles if angle % 180]))
        return [next(powers) if angle % 180 else None for angle in angles]

    @cached_property
    def _beam(self) -> "Beam":
        from derivations.reference.models.beams import find_beam  # It needs NumPy.

        powers, doubt = self._far_field()
        return find_beam(powers, _wavelengths(self), doubt)


def gain_of(power: Value | None, degrees: Fraction) -> Value | None:
    """The gain in dBi, from the pattern at this angle."""
    return _unless_infinite(
        lambda p, turn: 10 * (2 * p.real / turn.real.sin_pi()).log() / arb.const_log10(), power, degrees / 180
    )


def sampled_gain(row: Array) -> tuple[Any, Any]:
    """For plots: angles in degrees that resolve every lobe, and the gain there as a ratio, as arrays."""
    import numpy as np

    from derivations.reference.models.beams import gain, sample_angles

    theta = sample_angles(_wavelengths(row))
    return np.degrees(theta), gain(row._far_field()[0], theta)


def _wavelengths(row: Array) -> float:
    return float((row.positions[-1] - row.positions[0]) * row.frequency / C)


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

    @property
    def beams_rad(self) -> Mapping[int, Value]:
        """The same as `beams`."""
        return self.beams

    @property
    def beams_deg(self) -> Mapping[int, Value]:
        """`beams` in degrees."""
        return {n: computed(lambda x: x * 180 / arb.pi(), angle) for n, angle in self.beams.items()}

    def slot_field(self, z: Quantities) -> list[Value]:
        """E_z in V/m at these distances from a slot's centre, scaled so that its largest Chebyshev term is 1 V."""
        if self._slot_field is None:
            raise InputError(f"model: {self.model} has no slot field, as it takes a slot for a point")
        places = read_values("z", z, "m")
        if any(abs(place) >= self.width / 2 for place in places):
            raise InputError(f"z: a point is not inside the slot, whose edges are at ±{float(self.width / 2):g} m")
        return self._slot_field(places)
