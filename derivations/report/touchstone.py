"""Two-ports over frequency as a Touchstone file, written by scikit-rf."""

from collections.abc import Sequence
from importlib.util import find_spec

from derivations.reference.models.results import Array
from derivations.report.values import cell_text
from derivations.version import __version__
from numerics.errors import InputError

SUFFIXES = (".s2p",)
#: scikit-rf holds doubles.
_MOST_DIGITS = 15


def check_installed() -> None:
    """Refuse at once if the extra is missing."""
    if find_spec("skrf") is None:
        raise InputError('touchstone: it needs scikit-rf; in the project\'s directory, run pip install ".[touchstone]"')


def touchstone(rows: Sequence[Array]) -> str:
    """The file for one matched row of slots at several frequencies."""
    import skrf

    rising = sorted({row.frequency: row for row in rows}.values(), key=lambda row: row.frequency)
    matrices = [
        [[complex(row.S11), complex(row.S12 or 0)], [complex(row.S21), complex(row.S22 or 0)]] for row in rising
    ]
    frequency = skrf.Frequency.from_f([float(row.frequency) for row in rising], unit="Hz")
    network = skrf.Network(frequency=frequency, s=matrices, z0=1, name="slots", comments="\n".join(_comments(rising)))
    number = f"{{:.{min(rising[0].S11.digits, _MOST_DIGITS) - 1}e}}"
    return str(
        network.write_touchstone(return_string=True, skrf_comment=False, format_spec_A=number, format_spec_B=number)
    )


def _comments(rows: Sequence[Array]) -> list[str]:
    row = rows[0]
    return [
        f" Ring slots in a circular waveguide, by rederive {__version__} with the model {row.model}",
        f" Radius (m): {cell_text(row.radius)}",
        *(
            f" Slot (m): centre {cell_text(z)}, width {cell_text(d)}"
            for z, d in zip(row.positions, row.widths, strict=True)
        ),
        " The waves are TM01's transverse electric field at the first and the last centre; time goes as exp(+jwt).",
        " The reference impedance of both ports is the wave impedance Z_1 of TM01, so R 1 below stands for:",
        *(f"   {each.Z_1} ohm at {cell_text(each.frequency)} Hz" for each in rows),
    ]
