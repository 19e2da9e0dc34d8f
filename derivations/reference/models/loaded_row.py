"""Voltage and current along a row of slots that ends in a load, from the catalogue's chain matrices."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise

import sympy as sp
from flint import acb, acb_mat, arb

from derivations.reference.models.formulas import Formulas
from derivations.reference.models.loads import MATCHED
from derivations.thesis.chapter_2 import ii_3b_power_balance, ii_4a_line_model, ii_6_0_several_slots
from derivations.thesis.chapter_2.ii_3a_lorentz import A_1
from derivations.thesis.symbols import Z_1, a_1, l, z


class LoadedRow:
    """The row of a problem, fed from the left. A state is a column of the voltage over Z₁ and the current."""

    def __init__(self, formulas: Formulas, load: sp.ImmutableMatrix) -> None:
        self._formulas, self._row, self._is_matched = formulas, formulas.problem.row, load == MATCHED
        guide = formulas.guide
        line = cache(lambda length: guide.given({l: length}).matrix(ii_6_0_several_slots.line.derived))
        slot = cache(lambda width: formulas.slot(width).matrix(ii_6_0_several_slots.slot.derived))
        self._chains = [slot(self._row.widths[0])]
        for (left, right), width in zip(pairwise(self._row.positions), self._row.widths[1:], strict=True):
            self._chains += [line(right - left), slot(width)]
        self._to_waves = guide.matrix(_wave_amplitudes())
        self._load = guide.matrix(load)
        self._end = self._load if self._is_matched else line(formulas.problem.to_load) * self._load
        self._states = _states(self._chains, self._end)
        self._incident, self._returned = self._waves(self._states[0])

    def quantities(self) -> dict[str, acb | arb]:
        """The scattered waves, the shares of the power and the input impedance."""
        incident, (voltage, current) = _squared(self._incident), self._states[0].entries()
        slots = zip(self._chains[::2], self._states[::2], strict=True)
        values = {
            "S11": self._returned / self._incident,
            "S21": self._waves(self._end)[0] / self._incident,
            "radiated": sum(chain[0, 1].real * _squared(state[1, 0]) for chain, state in slots) / incident,
            "reflected": _squared(self._returned) / incident,
            "transmitted": (self._load[0, 0] * self._load[1, 0].conjugate()).real / incident,
        }
        if not current.is_zero():
            values["Z_i"] = voltage / current
        if self._is_matched:  # Slots and lines are symmetric, so the row is turned round by reversing their order.
            incident, returned = self._waves(_product(self._chains[::-1]) * self._end)
            values |= {"S12": self._waves(self._end)[0] / incident, "S22": returned / incident}
        return values

    def voltages(self) -> list[acb]:
        """The slot voltages for 1 W. A slot that carries the current A₁(1 + a₁) has the voltage of (II.52)."""
        amplitude = self._formulas.guide(ii_3b_power_balance.incident_power.derived / A_1**2).rsqrt()
        per_current = ii_3b_power_balance.slot_voltage.derived / (1 + a_1)

        @cache
        def scale(width: Fraction) -> acb:
            return self._formulas.slot(width)(per_current) * amplitude / self._incident

        return [scale(width) * state[1, 0] for width, state in zip(self._row.widths, self._states[::2], strict=True)]

    def _waves(self, state: acb_mat) -> tuple[acb, acb]:
        """The electric fields of the waves towards +z and −z; the thesis's amplitudes are those of the magnetic one."""
        onward, back = (self._to_waves * state).entries()
        return onward, -back


@cache
def _wave_amplitudes() -> sp.Matrix:
    """The matrix that splits a state into the two waves of (II.57)."""
    return ii_4a_line_model.unit_waves.derived.subs({z: 0, Z_1: 1}).inv()


def _squared(wave: acb) -> arb:
    return (wave * wave.conjugate()).real


def _product(chains: Sequence[acb_mat]) -> acb_mat:
    """By halves: multiplied one by one, the balls would lose a bit or two at every slot."""
    half = len(chains) // 2
    return _product(chains[:half]) * _product(chains[half:]) if half else chains[0]


def _states(chains: Sequence[acb_mat], end: acb_mat) -> list[acb_mat]:
    """The state before each two-port, given that beyond the last."""
    half = len(chains) // 2
    if not half:
        return [chains[0] * end]
    return _states(chains[:half], _product(chains[half:]) * end) + _states(chains[half:], end)
