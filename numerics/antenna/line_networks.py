"""Two-ports in the TM01 line as chain matrices on Arb balls, with all impedances in units of Z₁."""

from collections.abc import Sequence

from flint import acb, acb_mat, arb

from numerics.antenna.line_slot import J


def line(phase: arb) -> acb_mat:
    """A piece of closed guide: the telegrapher's equations, integrated over this electrical length."""
    return acb_mat([[0, J * phase], [J * phase, 0]]).exp()


def series(admittance: arb) -> acb_mat:
    """An admittance in series."""
    return acb_mat([[1, 1 / admittance], [0, 1]])


def cell(admittance: arb, phase: arb) -> acb_mat:
    """One period, with the slot in its middle."""
    half = line(phase / 2)
    return half * series(admittance) * half


def cascade(admittances: Sequence[arb], phases: Sequence[arb]) -> acb_mat:
    """Slots with pieces of guide between them, from just before the first to just beyond the last."""
    parts = [series(admittances[0])]
    parts += [line(phase) * series(admittance) for phase, admittance in zip(phases, admittances[1:], strict=True)]
    while len(parts) > 1:  # In pairs, since a long running product of balls swells.
        parts = [parts[i] * parts[i + 1] if i + 1 < len(parts) else parts[i] for i in range(0, len(parts), 2)]
    return parts[0]


def fed(chain: acb_mat, load: acb) -> tuple[acb, acb]:
    """The voltage and the current at the input, when unit current flows into the load."""
    voltage, current = (chain * acb_mat([[load], [1]])).entries()
    return voltage, current


def input_impedance(chain: acb_mat, load: acb) -> acb:
    """What the load looks like through the two-port."""
    voltage, current = fed(chain, load)
    return voltage / current


def scattering(chain: acb_mat) -> acb_mat:
    """The S matrix of the voltage waves, from the chain matrix in the basis of those waves."""
    waves = acb_mat([[1, 1], [1, -1]])
    T = waves * chain * waves / 2
    return acb_mat([[T[1, 0], T.det()], [1, -T[0, 1]]]) / T[0, 0]


def impedances(chain: acb_mat) -> acb_mat:
    """The Z matrix."""
    return acb_mat([[chain[0, 0], chain.det()], [1, chain[1, 1]]]) / chain[1, 0]


def bloch_wave(chain: acb_mat, phase: arb) -> tuple[acb, acb]:
    """γl and the impedance of the wave that decays towards +z, with βl nearest to this phase.

    They are not finite while the precision cannot tell the two eigenvalues apart.
    """
    for factor in chain.eig(nonstop=True):
        if abs(factor) > 1:
            return J * phase + (factor * (-J * phase).exp()).log(), chain[0, 1] / (factor - chain[0, 0])
    return acb("nan"), acb("nan")
