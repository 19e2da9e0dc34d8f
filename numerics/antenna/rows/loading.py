"""A row of slots with a load inside the tube beyond it. The outside of the tube runs on for ever.

The load reflects TM01. What it does to the evanescent modes is unknown, so their size there counts as an error.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

from flint import acb, arb

from numerics.antenna.galerkin.accuracy import MAX_DIGITS, STEERING, Level, settle
from numerics.antenna.galerkin.arithmetic import Array, Balls, Number, as_ball, rounded
from numerics.antenna.galerkin.kernel import Spectrum
from numerics.antenna.geometry import Guide, Row, length_text
from numerics.antenna.rows.coupling import solve_row
from numerics.antenna.rows.far_field import FarField
from numerics.antenna.rows.scattering import one_watt
from numerics.errors import InputError
from numerics.precision import working_precision
from numerics.value import Value, check_digits

#: An echo of the evanescent modes above this share of the incident wave leaves nothing worth printing.
_MOST_ECHO = 1e-3


@dataclass(frozen=True)
class Load:
    """A voltage over Z₁ and a current that the load allows, to more digits than any run, and its distance in m."""

    voltage: acb
    current: acb
    #: From the last centre.
    distance: Fraction


@dataclass(frozen=True)
class LoadedScattering:
    """The waves with the load in place, for a unit wave from the left."""

    #: S11, S21, the shares radiated, reflected and transmitted, and Z_i.
    values: dict[str, Value]
    voltages: tuple[Value, ...]
    far_field: FarField
    #: How far the evanescent modes may move a wave.
    doubt: float


def echo(guide: Guide, row: Row, distance: Fraction) -> float:
    """What comes back of TM02 from a load at this distance, against the incident wave.

    A slot launches TM02 and TM01 in the ratio β₁/γ₂, and the factor 4 is for the slots before it and higher modes.
    """
    size, decay = _tm02(guide)
    return size * math.exp(-2 * decay * float(distance - row.widths[-1] / 2))


def place_for(guide: Guide, row: Row, share: float) -> Fraction:
    """A round position beyond which the echo is below this share."""
    size, decay = _tm02(guide)
    place = row.positions[-1] + row.widths[-1] / 2 + Fraction(math.log(size / share) / (2 * decay))
    step = Fraction(10) ** math.floor(math.log10(guide.radius / 2))
    return math.ceil(place / step) * step


def check_distance(guide: Guide, row: Row, distance: Fraction, digits: int) -> None:
    """Refuse a load that stands where the evanescent modes are strong."""
    if echo(guide, row, distance) > _MOST_ECHO:
        raise InputError(
            f"load-at: at {length_text(row.positions[-1] + distance)} the load is too near to the last slot for the "
            f"evanescent modes to have died, and the full-wave model lets it reflect only TM01; give at least "
            f"{length_text(place_for(guide, row, _MOST_ECHO))}, or about "
            f"{length_text(place_for_digits(guide, row, digits))} for {digits} digits"
        )


def place_for_digits(guide: Guide, row: Row, digits: int) -> Fraction:
    """The same as `place_for`, with room for small parts and for values near a rounding tie."""
    return place_for(guide, row, 0.1 ** (digits + 4))


def loaded_array(guide: Guide, row: Row, load: Load, digits: int = 12) -> LoadedScattering:
    """The full-wave solution, with only the digits that the evanescent modes cannot change."""
    digits = check_digits(digits, MAX_DIGITS)
    check_distance(guide, row, load.distance, digits)
    volts, fields = one_watt(guide, digits), list[Array]()

    def run(level: Level) -> list[Number]:
        matrix, coefficients = solve_row(guide, row, level)
        s11, s12, s21, s22 = map(as_ball, matrix.ravel())
        spectrum = Spectrum(guide, Level(Balls(), level.digits))
        delay = (-2 * spectrum.gamma_1 * spectrum.length(load.distance)).exp()
        reflection = delay * (load.voltage - load.current) / (load.voltage + load.current)
        resonance = 1 / (1 - s22 * reflection)
        back = reflection * s21 * resonance
        # A wave from the right with the same electric field has the opposite current, and so the opposite slot field.
        fields[:] = [rounded(each) @ [1, -complex(back)] for each in coefficients]
        voltages = (volts * (as_ball(each[0, 0]) - back * as_ball(each[0, 1])) for each in coefficients)
        return [s11 + s12 * back, s21 * resonance, resonance, *voltages]

    def wanted(results: list[acb]) -> dict[str, acb | arb]:
        s11, s21 = results[:2]
        absorbed = 4 * (load.voltage * load.current.conjugate()).real / _squared(load.voltage + load.current)
        reflected, transmitted = _squared(s11), _squared(s21) * absorbed
        shares = {"radiated": 1 - reflected - transmitted, "reflected": reflected, "transmitted": transmitted}
        return {"S11": s11, "S21": s21, **shares, "Z_i": (1 + s11) / (1 - s11)}

    s11, s21, resonance, *voltages = settle(run, digits, wanted)[1]
    doubt = echo(guide, row, load.distance) * max(1.0, abs(complex(resonance))) ** 2
    with working_precision(Level(Balls(), digits + 10).bits):
        blur = acb(arb(0, doubt), arb(0, doubt))
        balls = wanted([s11 + blur, s21 + blur])
        values = {
            name: Value.from_ball(ball, digits, rigorous=False) for name, ball in balls.items() if ball.is_finite()
        }
        blurred = tuple(Value.from_ball(ball + abs(volts) * blur, digits, rigorous=False) for ball in voltages)
    return LoadedScattering(values, blurred, FarField(guide, row, fields), doubt)


def _tm02(guide: Guide) -> tuple[float, float]:
    """The echo at no distance, and the attenuation in 1/m."""
    decay = complex(Spectrum(guide, STEERING).gamma_2).real / float(guide.radius)
    return 4 * max(1.0, guide.beta_1 / decay), decay


def _squared(wave: acb) -> arb:
    return (wave * wave.conjugate()).real
