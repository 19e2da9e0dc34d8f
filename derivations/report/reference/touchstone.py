"""Two-ports over frequency as a Touchstone file, written by scikit-rf."""

from collections.abc import Sequence

from derivations.reference.models.networks import network
from derivations.reference.models.results import Array

SUFFIXES = (".s2p",)
#: scikit-rf holds doubles.
_MOST_DIGITS = 15


def touchstone(rows: Sequence[Array]) -> str:
    """The file for one matched row of slots at several frequencies."""
    number = f"{{:.{min(rows[0].S11.digits, _MOST_DIGITS) - 1}e}}"
    options = {"skrf_comment": False, "format_spec_A": number, "format_spec_B": number}
    return str(network(rows).write_touchstone(return_string=True, **options))
