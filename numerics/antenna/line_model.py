"""The thesis's line model with its errata corrected, to any digits, without the catalogue and without SymPy."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import pairwise

from flint import acb, acb_mat, arb

from numerics.antenna import line_networks as networks
from numerics.antenna.geometry import Guide, Row
from numerics.antenna.line_slot import Slot, ball
from numerics.errors import NotConverged
from numerics.precision import bits_for, working_precision
from numerics.value import Value, check_digits, is_settled

_ATTEMPTS = 5


def settled(compute: Callable[[], Mapping[str, acb | arb]], digits: int) -> dict[str, Value]:
    """Repeat a computation on balls at rising precision, until every result rounds to these digits beyond doubt."""
    bits = bits_for(check_digits(digits)) * 5 // 4 + 40
    for _ in range(_ATTEMPTS):
        with working_precision(bits):
            balls = compute()
            doubtful = [name for name, each in balls.items() if not is_settled(each, digits)]
            if not doubtful:
                return {name: Value.from_ball(each, digits, rigorous=False) for name, each in balls.items()}
        bits += max(bits // 2, 96)
    raise NotConverged(f"{digits} digits of {' and '.join(doubtful)} do not settle: a part is zero or nearly so")


def one_slot(guide: Guide, width: Fraction, digits: int = 12) -> dict[str, Value]:
    """beta_1, Z_1, Y, a_1, Y_s, S11, S21 and the radiated share.

    >>> print(one_slot(Guide(), Fraction(1, 1000))["Y_s"])
    0.371322567723
    """

    def compute() -> dict[str, acb | arb]:
        slot = Slot(guide, width)
        waves = _waves(networks.series(slot.Y_s), acb(1))
        line = {"beta_1": slot.beta_1, "Z_1": slot.Z_1, "Y": slot.Y, "a_1": -waves["S11"], "Y_s": slot.Y_s}
        return line | {name: waves[name] for name in ("S11", "S21", "radiated")}

    return settled(compute, digits)


def pattern(guide: Guide, width: Fraction, degrees: Fraction, digits: int = 12) -> Value:
    """X/V₀², the power per radian of θ and of φ, at an angle between 0° and 180° from the axis.

    >>> print(pattern(Guide(), Fraction(1, 1000), Fraction(90), 5))
    0.00058169
    """
    return settled(lambda: {"X": Slot(guide, width).pattern(arb.pi() * ball(degrees / 180))}, digits)["X"]


def slot_row(
    guide: Guide, row: Row, digits: int = 12, load: tuple[Fraction, Fraction] | None = None
) -> dict[str, Value]:
    """S11, S21, the radiated share and the reduced input impedance Z_i of a row of slots.

    The load is a reduced resistance and reactance just beyond the last slot, matched by default. S21 is the wave
    that runs into it.
    """

    def compute() -> dict[str, acb | arb]:
        slots = {width: Slot(guide, width) for width in set(row.widths)}
        beta_1 = slots[row.widths[0]].beta_1
        phases = [beta_1 * ball(right - left) for left, right in pairwise(row.positions)]
        chain = networks.cascade([slots[width].Y_s for width in row.widths], phases)
        return _waves(chain, acb(1) if load is None else acb(*map(ball, load)))

    return settled(compute, digits)


def periodic_line(guide: Guide, width: Fraction, period: Fraction, digits: int = 12) -> dict[str, Value]:
    """gamma of the decaying wave, with β nearest to β₁; its reduced impedance Z_0; Z_11 and Z_12 of the T-section.

    >>> print(periodic_line(Guide(), Fraction(1, 1000), Fraction(1, 50), 5)["gamma"])
    54.658 + 85.334j
    """

    def compute() -> dict[str, acb | arb]:
        slot = Slot(guide, width)
        phase = slot.beta_1 * ball(period)
        chain = networks.cell(slot.Y_s, phase)
        per_period, impedance = networks.bloch_wave(chain, phase)
        Z = networks.impedances(chain)
        return {"gamma": per_period / ball(period), "Z_0": impedance, "Z_11": Z[0, 0], "Z_12": Z[0, 1]}

    return settled(compute, digits)


def _waves(chain: acb_mat, load: acb) -> dict[str, acb | arb]:
    voltage, current = networks.fed(chain, load)
    incident = (voltage + current) / 2
    lost = (voltage * current.conjugate()).real - load.real
    return {
        "S11": (voltage - current) / 2 / incident,
        "S21": (load + 1) / 2 / incident,
        "radiated": lost / abs(incident) ** 2,
        "Z_i": voltage / current,
    }
