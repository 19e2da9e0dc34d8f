"""Rows of slots over frequency as a scikit-rf network."""

from collections.abc import Sequence
from importlib.util import find_spec
from typing import Any

from derivations.reference.cells import cell_text
from derivations.reference.models.listing import Result
from derivations.version import __version__

MISSING = 'it needs scikit-rf; in the project\'s directory, run pip install ".[touchstone]"'


def is_installed() -> bool:
    """Whether the extra is there."""
    return find_spec("skrf") is not None


def network(rows: Sequence[Result]) -> Any:
    """The `skrf.Network` of one row at several frequencies: a two-port, or a one-port if the row ends in a load."""
    if not is_installed():
        raise ImportError(f"to_network: {MISSING}")
    import skrf

    rising = sorted({row.frequency: row for row in rows}.values(), key=lambda row: row.frequency)
    ports = [["S11"]] if rising[0].S22 is None else [["S11", "S12"], ["S21", "S22"]]
    matrices = [[[complex(getattr(row, name)) for name in line] for line in ports] for row in rising]
    frequency = skrf.Frequency.from_f([float(row.frequency) for row in rising], unit="Hz")
    return skrf.Network(frequency=frequency, s=matrices, z0=1, name="slots", comments="\n".join(_comments(rising)))


def _comments(rows: Sequence[Result]) -> list[str]:
    row = rows[0]
    slots = zip(row.positions, row.widths, strict=True)
    return [
        f" Ring slots in a circular waveguide, by rederive {__version__} with the model {row.model}",
        f" Radius (m): {cell_text(row.radius)}",
        *(f" Slot (m): centre {cell_text(z)}, width {cell_text(d)}" for z, d in slots),
        *([] if row.load_at is None else [f" Load: {row.load} at {cell_text(row.load_at)} m"]),
        " The waves are TM01's transverse electric field at the first and the last centre; time goes as exp(+jwt).",
        " The reference impedance of both ports is the wave impedance Z_1 of TM01, so R 1 below stands for:",
        *(f"   {each.Z_1} ohm at {cell_text(each.frequency)} Hz" for each in rows),
    ]
