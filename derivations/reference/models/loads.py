"""What a row of slots ends in."""

import sympy as sp

from numerics.errors import InputError
from numerics.inputs import exact_number

#: Loads as a voltage over Z₁ and a current, so that an open end is no special case.
_LOADS = {"matched": (1, 1), "short": (0, 1), "open": (1, 0)}
MATCHED = sp.ImmutableMatrix(_LOADS["matched"])


def read_load(load: str | complex) -> sp.ImmutableMatrix:
    """A voltage and a current that the load allows.

    >>> list(read_load("short")), list(read_load("0.5-2j"))
    ([0, 1], [1/2 - 2*I, 1])
    """
    if isinstance(load, str) and load in _LOADS:
        return sp.ImmutableMatrix(_LOADS[load])
    try:
        impedance = exact_number("load", load)
    except InputError:
        raise InputError(
            f"load: {str(load)[:40]!r} is not {', '.join(_LOADS)} or an impedance over Z₁, such as 0.5-2j"
        ) from None
    if sp.re(impedance) < 0:
        raise InputError(f"load: {str(load)[:40]} has a negative resistance, so it is a source; give a real part ≥ 0")
    return sp.ImmutableMatrix([impedance, 1])
