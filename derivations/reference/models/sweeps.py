"""Several results that read as NumPy arrays."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeVar

from derivations.reference.models import listing, networks
from derivations.reference.models.results import Array, Mode
from numerics.errors import InputError
from numerics.value import Value

if TYPE_CHECKING:
    from numpy.typing import NDArray

Result = TypeVar("Result", bound=Array | Mode)


class Sweep(list[Result]):
    """A list of results. Each of their attributes is also one of the list, as an array of doubles with nan for None.

    >>> from derivations import slot
    >>> slots = slot(width=["1mm", "4mm"], digits=5)
    >>> print(slots.radiated.round(3), slots.width, slots[1].radiated)
    [0.196 0.369] [0.001 0.004] 0.36896
    """

    def __init__(self, results: Iterable[Result] = (), over: str | None = None) -> None:
        super().__init__(results)
        #: The name of the quantity that is swept; None for the roots in a region.
        self.over = over

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not hasattr(self[0] if self else _NO_MODE, name):
            raise AttributeError(f"{type(self[0]).__name__ if self else 'Mode'} has no attribute {name!r}")
        members = [getattr(result, name) for result in self]
        if members and callable(members[0]):
            return lambda *arguments, **named: _stacked([method(*arguments, **named) for method in members])
        return _joined(name, members)

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *(name for result in self[:1] for name in dir(result) if name[0] != "_")}

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return Sweep(found, self.over) if isinstance(index, slice) else found

    def to_network(self) -> Any:
        """A sweep in frequency as a `skrf.Network`, with both ports referred to Z₁ = 1."""
        if self.over != "frequency" or not (self and isinstance(self[0], Array)):
            raise InputError("to_network: a network is a slot or a row of slots over frequency, and this is not one")
        return networks.network(self)

    def _repr_html_(self) -> str:
        return listing.sweep_html(self, self.over)


#: An empty search still has the attributes of modes.
_NO_MODE = type("Mode", (Mode,), dict.fromkeys(Mode.__dataclass_fields__))


def _joined(name: str, members: Sequence[Any]) -> Any:
    if not members:
        return _stacked([])
    if name == "notes":
        return tuple(dict.fromkeys(note for notes in members for note in notes))
    if name in ("model", "load"):
        return members[0] if all(member == members[0] for member in members) else members
    if isinstance(members[0], Mapping):
        keys = sorted({key for member in members for key in member})
        return {key: _stacked([member.get(key) for member in members]) for key in keys}
    return None if all(member is None for member in members) else _stacked(members)


def _stacked(members: Sequence[Any]) -> "NDArray[Any]":
    import numpy as np

    def plain(member: Any) -> Any:
        if isinstance(member, list | tuple):
            return [*map(plain, member)]
        if isinstance(member, Value):
            return float(member) if member.im == "0" else complex(member)
        return np.nan if member is None else float(member) if isinstance(member, Fraction) else member

    return np.array(plain(members))
